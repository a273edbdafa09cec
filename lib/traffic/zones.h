/* Puts the rows of several zones on one clock: that of the first row, with its changes to and from
 * summer time, since people keep their hours when the clock moves. */
#ifndef ND_TRAFFIC_ZONES_H
#define ND_TRAFFIC_ZONES_H

#include "io/text/source.h"
#include "report/result.h"
#include "traffic/spells.h"
#include "traffic/spool.h"

typedef nd_status nd_call_taker(void *context, const nd_call *call, nd_error *error);

/* Start with `take` and its context, and the rest zeroed. */
typedef struct {
    nd_call_taker *take;
    void *context;
    nd_zone_list list;
    nd_spells spells;
    int64_t first_ms;  /* the start of the first row with a zone */
    int zoneless_line; /* of the first row without */
    FILE *held;        /* the calls since a second zone was met */
    int64_t held_count;
    bool uses_column;
    char unread[2][ND_ZONE_NAME_SIZE]; /* the first two cells of that column that tell no offset */
} nd_zones;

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
