/* Puts the rows of several zones on one clock: that of the first row, with its changes to and from
 * summer time, since people keep their hours when the clock moves; or that of a given place. */
#ifndef ND_TRAFFIC_ZONES_H
#define ND_TRAFFIC_ZONES_H

#include "io/text/source.h"
#include "io/time/zoneinfo.h"
#include "report/result.h"
#include "traffic/files.h"
#include "traffic/spells.h"
#include "traffic/spool.h"

typedef nd_status nd_call_taker(void *context, const nd_call *call, nd_error *error);

/* Start with the first three set, and the rest zeroed. */
typedef struct {
    nd_call_taker *take;
    void *context;
    const nd_record_files *files;
    ND_ARRAY(nd_place *) places; /* that have been looked up */
    const nd_place *clock;       /* if it is that of a place */
    const nd_place *usual;       /* of the times that name no zone, or NULL */
    bool is_clock_given;
    double moved_count; /* of the rows, on the clock of a place */
    nd_zone_list list;
    nd_spells spells;
    int64_t first_ms;  /* the start of the first row with a zone */
    int zoneless_line; /* of the first row without */
    FILE *held;        /* the calls since a second zone was met */
    int64_t held_count;
    bool uses_column;
    char unread[2][ND_ZONE_NAME_SIZE]; /* the first two cells of that column that tell no offset */
} nd_zones;

/* For --timezone and --from-timezone. Either may be NULL. */
nd_status nd_zones_choose(nd_zones *zones, const char *clock, const char *usual, nd_error *error);

/* Gives a time in a place the offset that the place has on that day since 1970. */
nd_status nd_zones_locate(nd_zones *zones, int day, nd_stamp *stamp, nd_error *error);

/* Gives a time without a zone the one in its row's column of zones. `cell` is "" without that. */
void nd_zones_complete(nd_zones *zones, const char *cell, nd_stamp *stamp);

/* Gives a row's start and end their offsets where one settles the other's. Fails if they are in two
 * zones and the time between them stays unknown. */
nd_status nd_zones_join(nd_stamp *start, nd_stamp *end, nd_error *error);

/* The call starts at the time that its stamp shows. It is taken at once, or by nd_zones_finish. */
nd_status nd_zones_add(nd_zones *zones, const nd_call *call, const nd_stamp *start,
                       nd_error *error);

/* Says in the result what was moved. A failure blames its line in the source. */
nd_status nd_zones_finish(nd_zones *zones, nd_source *source, nd_result *result, nd_error *error);

void nd_zones_free(nd_zones *zones);

#endif
