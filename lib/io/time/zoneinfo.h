/* The clock of a place, from the system's time zone database (TZif, RFC 9636). The C library would
 * need TZ, which belongs to the whole process. */
#ifndef ND_IO_TIME_ZONEINFO_H
#define ND_IO_TIME_ZONEINFO_H

#include "base/array.h"
#include "base/error.h"
#include "io/time/stamp.h"

typedef struct {
    int64_t utc_s;
    int offset_s; /* from then on */
} nd_offset_change;

typedef struct {
    char name[ND_ZONE_NAME_SIZE];
    char abbreviation[8];               /* of its standard time today, or "" */
    ND_ARRAY(nd_offset_change) changes; /* the first is at the beginning of time */
} nd_place;

/* A name such as Europe/Paris, under TZDIR or /usr/share/zoneinfo; or an offset such as +05:30.
 * Into a zeroed place; free(place.changes.items) releases it, also after a failure. */
nd_status nd_place_load(const char *name, nd_place *place, nd_error *error);

/* Ahead of UTC. */
int nd_place_minutes(const nd_place *place, int64_t utc_ms);

/* The same for a time that the clock shows. Of one that it shows twice, the first. */
int nd_place_minutes_shown(const nd_place *place, int64_t shown_ms);

#endif
