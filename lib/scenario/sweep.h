/* Running the scenarios of a study on all cores. The answer does not depend on the threads, nor on
 * how the work is cut into shards. */
#ifndef ND_SCENARIO_SWEEP_H
#define ND_SCENARIO_SWEEP_H

#include "base/system/watch.h"
#include "scenario/lanes.h"
#include "scenario/shard.h"

typedef struct {
    const nd_scenarios *scenarios;
    const nd_lane_plan *lanes; /* NULL: a snapshot of each scenario */
    int threads;
    int count;
    nd_totals *totals; /* by scenario */
    bool *is_done;     /* by scenario */
    nd_worst_cases worst;
    nd_pool pool;
} nd_sweep;

/* Prepares, with no scenario done. Their count must fit an int. Free it even after a failure. */
nd_status nd_sweep_create(nd_sweep *sweep, nd_scenarios *scenarios, int threads, nd_error *error);

/* Runs those scenarios of the shard that are not yet done. */
nd_status nd_sweep_run(nd_sweep *sweep, nd_shard shard, const nd_watch *watch, nd_error *error);

void nd_sweep_free(nd_sweep *sweep);

/* For ranking: stranded traffic first, by its amount; then overloads, misses and the rest, each by
 * how near its fullest link, slowest or most blocked flow comes to the network's target. */
double nd_scenario_harm(const nd_sweep *sweep, int scenario);

/* The first scenario of the greatest harm. */
int nd_sweep_worst(const nd_sweep *sweep);

/* The scenarios from the most harmful, as `row`. In `pool`; NULL if memory runs out. */
const nd_ranked_row *nd_sweep_rank(const nd_sweep *sweep, nd_pool *pool);

/* What one scenario takes, in units of a flow or of a destination's step over a link. */
double nd_scenario_work(const nd_network *network);

/* The worst standing of any of its flows or links. */
nd_standing nd_totals_standing(const nd_totals *totals);

#endif
