/* What the files that report a tally share. */
#ifndef ND_TRAFFIC_WORK_H
#define ND_TRAFFIC_WORK_H

#include "io/time/stamp.h"
#include "traffic/records/groups.h"
#include "traffic/tally.h"

typedef struct {
    const nd_traffic_options *options;
    nd_records records;
    nd_tally tally;
    nd_result *result;
} nd_traffic_work;

static inline bool nd_groups_are_pairs(const nd_traffic_work *work) {
    return work->options->columns[ND_SECOND_GROUP_COLUMN] != NULL;
}

static inline void nd_group_names(const nd_traffic_work *work, int group, const char *names[2]) {
    nd_call_group_names(&work->records.groups, group, nd_groups_are_pairs(work),
                        &work->result->pool, names);
}

/* Warns of what makes the load look less than it is. */
void nd_traffic_warn(const nd_traffic_work *work);

/* The caller frees the network, even after a failure. */
nd_status nd_traffic_flows(const nd_traffic_work *work, nd_network **flows, nd_error *error);

#endif
