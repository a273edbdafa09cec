/* The length of the intervals that a table counts calls in, where nothing states it. */
#ifndef ND_TRAFFIC_PERIOD_H
#define ND_TRAFFIC_PERIOD_H

#include "traffic/records.h"

/* It is the shortest step between the starts, of which every other step must be a multiple. A
 * failure blames its line in the source. */
nd_status nd_period_find(nd_records *records, nd_source *source, nd_notes *assumptions,
                         nd_error *error);

#endif
