/* The scenarios that the search has in view, and what a policy puts on them.
 *
 * A slot is a queue in a view: view * stride + queue. Threads share the views, which change only
 * between rounds. */
#ifndef ND_TE_WAYPOINTS_VIEWS_H
#define ND_TE_WAYPOINTS_VIEWS_H

#include "te/tune/problem.h"
#include "te/waypoints/fans.h"

/* The stride is a multiple of this, so that loops over slots fill whole vectors. */
enum { ND_SLOT_BLOCK = 16 };

typedef struct {
    int policy;
    float bps;
} nd_user;

typedef ND_ARRAY(nd_user) nd_users;

typedef struct {
    int scenario, matrix;
    nd_state state;
    nd_graph graph;
    nd_fan *fans; /* [2 * root + way]; one with no `firsts` is made each time that it is used */
    double *given_bps;    /* by queue, as are the rest */
    double *capacity_bps; /* 0 if it is no queue */
    double *ceiling_bps;  /* for the sake of a target; else INFINITY */
    float *propagation_s;
    nd_users *users; /* the largest that cross it as given, in falling order */
} nd_view;

typedef struct {
    const nd_tune_problem *problem;
    int node_count, stride;
    ND_ARRAY(nd_view) views;
    int **flows;       /* [matrix][policy]; ND_NONE where it has none */
    int *by_end;       /* the policies in the order of their destinations */
    int *end_starts;   /* by node: where those to it start in `by_end` */
    float *delay_cuts; /* by policy: the part of its delay target that it may not count on */
    size_t fan_room;   /* bytes that are left for keeping fans */
    nd_pool pool;
} nd_views;

/* None is in view yet. Free them even after a failure. */
nd_status nd_views_create(nd_views *views, const nd_tune_problem *problem, nd_error *error);
void nd_views_free(nd_views *views);

/* If the watch ends the work, some users are missing. */
nd_status nd_views_add(nd_views *views, const int *scenarios, int count, const nd_watch *watch,
                       nd_error *error);

/* The view of a scenario, or ND_NONE. */
int nd_view_of(const nd_views *views, int scenario);

/* Sets, by queue, what the state's own routes put on it. */
nd_status nd_find_queue_loads(const nd_state *state, double *bps, nd_error *error);

static inline int nd_slot_count(const nd_views *views) {
    return views->views.count * views->stride;
}

/* Its first flow, which has the ends and the given waypoints of all. */
static inline const nd_flow *nd_policy_flow(const nd_tune_problem *problem, int policy) {
    const nd_policy *first = &problem->policies[policy];
    return &problem->network->matrices.items[first->matrix].flows.items[first->flow];
}

static inline double nd_policy_bps(const nd_views *views, const nd_view *view, int policy) {
    const int flow = views->flows[view->matrix][policy];
    return flow == ND_NONE ? 0 : view->state.matrix->flows.items[flow].amount;
}

nd_steering nd_given_steering(const nd_tune_problem *problem, int policy);
bool nd_steerings_match(const nd_steering *one, const nd_steering *other);

#endif
