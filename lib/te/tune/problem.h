/* What tuning is asked, and what a search answers.
 *
 * The aim is the least peak: the highest utilization of any arc in any scenario. The two directions
 * of a shared link load one queue. There are only packets, with no tunnels or finite
 * buffers, and every link has a capacity. All else in forwarding may occur. */
#ifndef ND_TE_TUNE_PROBLEM_H
#define ND_TE_TUNE_PROBLEM_H

#include "base/system/stop.h"
#include "eval/evaluation.h"
#include "model/forwarding/groups.h"
#include "scenario/scenarios.h"

typedef enum { ND_TUNE_WEIGHTS, ND_TUNE_WAYPOINTS } nd_tune_method;

enum { ND_USUAL_MAX_WEIGHT = 65535, ND_USUAL_MAX_WAYPOINTS = 2 };

typedef struct {
    nd_tune_method method;
    int max_changes;   /* of arcs' metrics, or of policies; INT_MAX for no limit */
    int max_weight;    /* a changed metric is whole, from 1 to this. One that stays may be any */
    int max_waypoints; /* of a changed policy; up to ND_MOST_WAYPOINTS */
    bool is_symmetric;
    const char *const *frozen; /* ids of the links, nodes, flows and classes to leave alone */
    int frozen_count;
    uint64_t seed;
    int threads; /* 0: all cores */
    nd_watch watch;
} nd_tune_options;

/* The flows that one list of waypoints steers: those of one id and the same ends, at most one in
 * each matrix. As given they have the same waypoints, and list no paths. */
typedef struct {
    int matrix, flow; /* the first of them */
} nd_policy;

/* Of a setting, by the evaluator, over all scenarios. */
typedef struct {
    double peak;
    int scenario, arc;    /* the first that has it; the arc is ND_NONE if nothing is loaded */
    bool ok;              /* every target is met, and all traffic has a path */
    bool keeps_targets;   /* see judge.h */
    int failing_scenario; /* unless it is ok: that of the peak if it fails, else the first */
    int broken_scenario;  /* unless it keeps the targets: one in which it does not */
    nd_totals worst;      /* its maxima alone are set */
} nd_tune_score;

typedef struct {
    const nd_network *network; /* as given */
    nd_tune_options options;
    nd_scenarios scenarios; /* each matrix, intact and through each failure; every factor is 1 */
    int scenario_count;

    /* By arc. Not for one that is frozen, absent, unbuilt or out of service, or leaves a LAN. */
    const bool *may_change;
    /* By arc: ND_NONE, or with `is_symmetric` the way back, which may change too. If either
     * changes, both end with one metric. Each that differs from the given counts as a change. */
    const int *twins;

    int policy_count;
    const nd_policy *policies;
    const int *const *policy_of; /* [matrix][flow]; ND_NONE for a flow that is to be left alone */
    const bool *may_be_waypoint; /* by node */

    nd_tune_score given;
    double *given_peaks; /* by scenario */
    /* Whether a flow or the network has a target for delay, which a search must then mind. */
    bool has_delay_targets;
    unsigned char **kept; /* judge.h reads it */

    double bound;         /* no routing has a lower peak, so a search can stop there */
    const double *prices; /* by arc: the lengths that prove it, at most 1. Many are 0 */
    nd_pool pool;
} nd_tune_problem;

/* New waypoints for a policy. A count of 0 takes away those that it was given. */
typedef struct {
    int policy;
    int count;
    int nodes[ND_MOST_WAYPOINTS];
} nd_steering;

/* A setting. Zeroed, it is the network as given. */
typedef struct {
    double *weights;                 /* by arc, from malloc; or NULL */
    ND_ARRAY(nd_steering) steerings; /* at most one for a policy */
    int64_t moves;                   /* that the search tried */
    nd_stop stop;
} nd_tuning;

/* Fills a zeroed `tuning`, which the caller frees even after a failure. It keeps to the watch, and
 * reports progress to it. The caller checks the answer and puts its changes in order. */
typedef nd_status nd_tune_search(const nd_tune_problem *problem, nd_tuning *tuning,
                                 nd_error *error);

/* For the failures that the network is to survive. Refuses by name what tuning does not cover. The
 * bound starts at 0: see bound.h. Free it even after a failure. */
nd_status nd_tune_problem_create(nd_tune_problem *problem, const nd_network *network,
                                 const nd_tune_options *options, nd_error *error);
void nd_tune_problem_free(nd_tune_problem *problem);

/* A peak within this share of the bound has reached it. */
#define ND_TUNE_GAP 1e-4

static inline bool nd_tune_is_at_bound(const nd_tune_problem *problem, double peak) {
    return peak * (1 - ND_TUNE_GAP) <= problem->bound;
}

/* Sets `weights` to those given. */
nd_status nd_tuning_start_weights(nd_tuning *tuning, const nd_network *network, nd_error *error);

/* The metric of each direction; that of the way back counts only if there is one. */
void nd_set_link_weights(nd_link *link, double there, double back);

/* Writes the setting into `network`: the problem's own, or a copy of it. */
nd_status nd_tuning_apply(const nd_tune_problem *problem, const nd_tuning *tuning,
                          nd_network *network, nd_error *error);

/* A copy of the problem's network with the setting. Leaves NULL if it fails. */
nd_status nd_tuned_copy(const nd_tune_problem *problem, const nd_tuning *tuning, nd_network **tuned,
                        nd_error *error);

void nd_tuning_free(nd_tuning *tuning);

#endif
