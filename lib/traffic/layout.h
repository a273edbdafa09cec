/* Which column of a table of calls is which. */
#ifndef ND_TRAFFIC_LAYOUT_H
#define ND_TRAFFIC_LAYOUT_H

#include "traffic/traffic.h"

typedef struct {
    int columns[ND_COLUMN_ROLES];        /* or ND_NONE */
    bool is_named[ND_COLUMN_ROLES];      /* by the user */
    double duration_unit_s, hold_unit_s; /* that their headings give, or 0 */
    bool is_counts;
    bool is_by_trunk; /* the groups come from the names of the channels */
} nd_call_layout;

/* Reads up to the first row of data, and lists what it took for granted. */
nd_status nd_call_layout_find(nd_table_reader *table, const nd_traffic_options *options,
                              nd_call_layout *layout, nd_notes *assumptions, nd_error *error);

#endif
