/* A switch's report on its trunk groups: for each interval the usage, which is the carried load,
 * and perhaps the peg count of attempts and the overflow of those that found no trunk. */
#ifndef ND_TRAFFIC_RECORDS_USAGE_H
#define ND_TRAFFIC_RECORDS_USAGE_H

#include "traffic/records/cells.h"
#include "traffic/records/makers.h"

/* The first column with a usual heading of usage, or ND_NONE. */
int nd_usage_find(const nd_call_header *head);

/* Settles the unit and the meaning of the count, and says how the offered load is found. */
nd_status nd_usage_settle(const nd_call_header *head, const nd_traffic_options *options,
                          nd_call_layout *layout, nd_notes *assumptions, nd_error *error);

/* The offered calls and load of the row at hand. The calls are NAN if it lacks a figure. */
nd_status nd_usage_read(nd_call_cells *in, nd_call *call, nd_error *error);

#endif
