/* Plans that the evaluator alone judges, for the models that no optimizer here can see into. */
#ifndef ND_SIZE_TRIAL_PLAN_H
#define ND_SIZE_TRIAL_PLAN_H

#include "base/array.h"
#include "eval/calls/mutual.h"
#include "size/layer.h"
#include "size/modules.h"

typedef struct {
    bool is_free;  /* to be sized: it is used, and not fixed */
    bool is_final; /* on the last route that some call tries */
    double load;   /* the most that it is offered: b/s, or trunks */
    double kept;   /* the size that costs nothing */
    double lowest; /* no smaller size can do */
    bool is_short; /* in the last plan judged, a flow that it serves best missed its target */
    nd_catalogue catalogue;
} nd_trial_link;

typedef struct {
    const nd_size_problem *problem;
    nd_traffic traffic;
    nd_network network; /* the problem's, with links of its own */
    nd_trial_link *links;
    int *unrouted; /* by case: the flows that have no path whatever is built */
    nd_mutual_method method;
    double sampled_events; /* in all judgements */
    /* Of the last plan judged. */
    bool has_mutual_overflow;
    double excess;    /* the sum of the logs of its misses: 0 if it meets every target */
    nd_ints suspects; /* links whose growth may mend the worst miss */
    nd_pool pool;
} nd_trial_planner;

/* Finds which links are used, and their loads. Free it even after a failure. */
nd_status nd_trial_planner_create(nd_trial_planner *planner, const nd_size_problem *problem,
                                  nd_traffic traffic, nd_error *error);
void nd_trial_planner_free(nd_trial_planner *planner);

/* The cheapest size of at least `need` that the link can be given; its unit is trunks for calls. */
nd_mix nd_trial_buy(const nd_trial_planner *planner, int link, double need);

/* Gives the planner's network those sizes, by link. */
void nd_trial_install(nd_trial_planner *planner, const double *sizes);

/* Sizes at which the blocking does not converge miss the targets.
 * Evaluates `sizes`, by link, in every case. If `reasons` is not NULL it gets what is wrong. */
nd_status nd_trial_judge(nd_trial_planner *planner, const double *sizes, nd_notes *reasons,
                         nd_error *error);

#endif
