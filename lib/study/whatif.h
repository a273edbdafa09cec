/* `netdim whatif`: a network under failures, growth and changes. */
#ifndef ND_STUDY_WHATIF_H
#define ND_STUDY_WHATIF_H

#include "scenario/sweep.h"
#include "study/changes/changes.h"

/* Zeroed: each matrix as it is, on all cores. */
typedef struct {
    nd_scenario_options scenarios;
    const nd_change *changes;
    int change_count;
    const nd_weighting *weighting; /* that gave the weights, or NULL */
    bool headroom;
    bool availability;
    double time_limit_s;  /* of the search for that; 0 for none */
    int max_paths;        /* listed for each flow in a failure; 0 for none */
    double max_scenarios; /* in one shard; 0 for as many as take some minutes */
    const char *folder;   /* where shards keep their parts, or NULL */
    nd_shard shard;       /* with a count above 1, only that part is run and kept */
    int threads;
    bool summary_only;
    bool for_page; /* with exhibits */
    nd_watch watch;
} nd_whatif_options;

/* The changes are made in `network`. After a failure it is fit only to be freed. */
nd_status nd_whatif(nd_network *network, const nd_whatif_options *options, nd_result **result,
                    nd_error *error);

#endif
