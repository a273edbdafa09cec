/* What the sizers of trunks and of capacity are given, and what they give back. */
#ifndef ND_SIZE_LAYER_H
#define ND_SIZE_LAYER_H

#include "base/pool.h"
#include "base/system/stop.h"
#include "lp/lp.h"
#include "route/state.h"

/* A program that a sizer solved, kept for export. Its plans cost base_cost + cost_unit times its
 * objective. */
typedef struct {
    nd_lp *lp;
    double base_cost, cost_unit;
    nd_traffic traffic;
} nd_solved_program;

/* What a link needs if the plan is to survive the loss of a member. Zeroed: nothing. */
typedef struct {
    double left_bps;    /* without its largest member */
    double floor_bps;   /* of a link without modules: the capacity that leaves so much */
    bool may_be_single; /* a link of one member need leave nothing */
} nd_member_need;

typedef struct {
    const nd_network *network;
    const nd_state *cases; /* in which the targets must hold; taken on `network` */
    int case_count;
    int threads;
    nd_watch watch;
    bool keeps_installed, is_one_module;
    bool loses_spans;     /* each intact case must hold without a span of any one trunk group */
    const double *floors; /* by link: sizes that the plan must reach, and pay for; or NULL */
    const int *halves;    /* by link: the link that is to have the same size, or ND_NONE; or NULL */
    const nd_member_need *member_needs; /* by link; or NULL */
    nd_solved_program *last_program;    /* or NULL */
} nd_size_problem;

static inline int nd_half_of(const nd_size_problem *problem, int link) {
    return problem->halves == NULL ? ND_NONE : problem->halves[link];
}

/* The link whose size this one has: itself, or the first half of its circuit. */
static inline int nd_leader_of(const nd_size_problem *problem, int link) {
    const int half = nd_half_of(problem, link);
    return half != ND_NONE && half < link ? half : link;
}

/* Takes over a program that a sizer is done with, and keeps it if the problem asks for that. */
void nd_size_hand_over(const nd_size_problem *problem, nd_solved_program program);

/* Refuses if there is none. */
nd_status nd_solved_program_write(const nd_solved_program *program, const char *path,
                                  nd_error *error);

/* Of its load: the least capacity that the evaluator is asked to try for a link. */
#define ND_LEAST_TRIAL_SHARE 1e-3

/* A capacity for the evaluator at which no packet waits or is lost. */
#define ND_AMPLE_TRIAL_BPS 1e30

static inline double *nd_size_in(nd_link *link, nd_traffic traffic) {
    return traffic == ND_CALLS ? &link->trunks : &link->capacity_bps;
}

/* The size that a link has for nothing. */
double nd_kept_size(const nd_size_problem *problem, int link, nd_traffic traffic);

/* That of the link, and of the half that is to have its size. */
nd_member_need nd_member_need_of(const nd_size_problem *problem, int link);

/* The size that no plan may go under, whatever the traffic. */
double nd_floor_size(const nd_size_problem *problem, int link, nd_traffic traffic);

/* Tells the watch the cost, the bound (NAN for none) and the gap. */
void nd_size_progress(const nd_watch *watch, nd_traffic traffic, double cost, double bound);

/* The plan for one kind of traffic. The caller makes the arrays, zeroed. A link that carries none
 * of it gets its floor, and a fixed link keeps its own at no cost. Costs here are those of the
 * sizes alone: set-up and routing costs follow from the routing, and the caller adds them. */
typedef struct {
    bool feasible;
    nd_stop stop;
    double *sizes; /* by link: trunks, or b/s */
    double *costs; /* by link */
    /* By link, a count for each of its modules; links may not share these. Unused for trunks. */
    double **module_counts;
    double lower_bound; /* proven; NAN if there is no proof */
    double
        baseline_cost;  /* of sizing link by link, each with an equal part of the targets; or NAN */
    nd_notes *warnings; /* say here why no plan exists, or that time ran out */
} nd_layer_plan;

/* Zeroed arrays in `pool`, whose `failed` tells of a failure. */
nd_layer_plan nd_layer_plan_new(const nd_network *network, nd_notes *warnings, nd_pool *pool);

/* Takes the sizes, costs and modules of another plan. */
void nd_layer_plan_copy(const nd_network *network, nd_layer_plan *copy, const nd_layer_plan *plan);

double nd_layer_plan_cost(const nd_network *network, const nd_layer_plan *plan);

/* Each ignores unrouted flows, and has a plan that meets the targets however little time it has. */
nd_status nd_size_trunks(const nd_size_problem *problem, nd_layer_plan *plan, nd_error *error);
nd_status nd_size_capacities(const nd_size_problem *problem, nd_layer_plan *plan, nd_error *error);

/* The same for any model that the evaluator has. The plan is a good one, but seldom has a bound. */
nd_status nd_size_by_trial(const nd_size_problem *problem, nd_traffic traffic, nd_layer_plan *plan,
                           nd_error *error);

#endif
