/* The length of the intervals that a table counts calls in. */
#ifndef ND_TRAFFIC_RECORDS_PERIOD_H
#define ND_TRAFFIC_RECORDS_PERIOD_H

#include "traffic/records/records.h"

/* Holds a period that was given against the rows. Without one, it is the shortest step between the
 * starts, of which every other step must be a multiple. A failure blames its line in the source. */
nd_status nd_period_settle(nd_records *records, nd_source *source, nd_result *result,
                           nd_error *error);

#endif
