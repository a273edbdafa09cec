/* The groups in which a call counts. */
#ifndef ND_TRAFFIC_RECORDS_GROUPS_H
#define ND_TRAFFIC_RECORDS_GROUPS_H

#include "traffic/records/legs.h"
#include "traffic/records/records.h"

/* From the row at hand. A group that is new is added to those of the records. */
nd_status nd_call_groups_read(const nd_table_reader *table, const nd_call_layout *layout,
                              const nd_legs *legs, nd_records *records, nd_call *call,
                              nd_error *error);

/* Warns if two names differ only by their case. */
nd_status nd_call_groups_check(const nd_names *groups, nd_notes *warnings, nd_error *error);

/* The names of a group's one or two columns. The second is NULL if there is one. */
void nd_call_group_names(const nd_names *groups, int group, bool is_pair, nd_pool *pool,
                         const char *names[2]);

#endif
