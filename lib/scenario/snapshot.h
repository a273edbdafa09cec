/* One scenario, evaluated in full. It serves every model, and is the reference for the quicker way
 * of lanes.h. */
#ifndef ND_SCENARIO_SNAPSHOT_H
#define ND_SCENARIO_SNAPSHOT_H

#include "scenario/worst.h"

typedef struct {
    nd_scenario scenario;
    const nd_network *whole; /* with every member of its bundles */
    nd_matrix scaled;        /* with flows of its own, unless they are as given */
    nd_state state;
    nd_evaluation evaluation;
    nd_pool pool;
} nd_snapshot;

/* Free it even after a failure. */
nd_status nd_snapshot_take(nd_snapshot *snapshot, const nd_scenarios *scenarios,
                           const nd_scenario *scenario, int threads, nd_error *error);

nd_status nd_snapshot_record(const nd_snapshot *snapshot, nd_worst_cases *worst, nd_error *error);

void nd_snapshot_free(nd_snapshot *snapshot);

#endif
