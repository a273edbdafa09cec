/* Independent replications of one engine, kept in step and advanced on all cores.
 *
 * Time is cut into eras, each ending four times as late as the last. The first is the warm-up, and
 * only the latest two count: so what is dropped grows with the run, and memory does not. */
#ifndef ND_SIM_REPLICATIONS_H
#define ND_SIM_REPLICATIONS_H

#include "base/system/watch.h"
#include "sim/engine.h"
#include "sim/interval.h"

typedef struct {
    void *state;
    nd_sim_tallies older, newer;
    int flooded_link;
} nd_replication;

typedef struct {
    /* The caller sets these, and zeroes the rest. */
    const nd_sim_engine *engine;
    int flow_count, link_tally_count;
    bool has_bins;
    int threads;

    const void *model;
    int count;
    nd_replication items[ND_MOST_REPLICATIONS];
    double now_s, era_end_s;
    double older_from_s, newer_from_s; /* what lies before the first is dropped */
    double warm_up_s;
    int flooded_link; /* or ND_NONE */
    nd_pool pool;
} nd_replications;

/* The first `warm_up_s` are dropped, at the least. Free them even after a failure. */
nd_status nd_replications_start(nd_replications *runs, const nd_sim_setup *setup, double warm_up_s,
                                uint64_t seed, nd_error *error);

/* Runs a fraction of a second's work towards `until_s`. The cuts do not depend on the clock. */
nd_status nd_replications_step(nd_replications *runs, double until_s, nd_error *error);

/* What is seen during the warm-up is no answer. */
static inline bool nd_replications_are_warm(const nd_replications *runs) {
    return runs->newer_from_s > 0;
}

/* In all replications, the warm-up included. */
double nd_replications_events(const nd_replications *runs);

void nd_replications_free(nd_replications *runs);

#endif
