/* Call blocking by trunk group, route and flow, under the network's loss model. */
#ifndef ND_EVAL_BLOCKING_H
#define ND_EVAL_BLOCKING_H

#include "queue/erlang.h"
#include "route/call_routes.h"

typedef struct {
    const nd_call_routes *routes;
    /* The answer, by link. A link without a trunk count blocks nothing. */
    double *offered_erlangs; /* reduced by the blocking elsewhere, as the model has it */
    nd_loss *loss;
    double residual; /* the largest relative mismatch left in an offered load */
    int iterations;
    /* The routes over link l are users[user_starts[l]] up to users[user_starts[l + 1]]. */
    int *user_starts, *users;
    struct nd_blocking_work *work;
    nd_pool pool;
} nd_blocking;

/* Prepares for any number of solves on these routes, which must outlive it. Free it even after a
 * failure. */
nd_status nd_blocking_create(nd_blocking *blocking, const nd_call_routes *routes, nd_error *error);

/* Solves for `trunks` (by link; NAN for none), starting from the last answer, so that a small
 * change is quick. Does not allocate. Fails rather than leave an unconverged answer. Each iteration
 * is O(hops of all routes). */
nd_status nd_blocking_solve(nd_blocking *blocking, const double *trunks, nd_error *error);

/* End to end. O(hops). */
double nd_route_blocking(const nd_blocking *blocking, const nd_call_route *route);

/* Sets `by_flow` for each routed call flow: the mean over its routes, by share. */
void nd_flow_blocking(const nd_blocking *blocking, double *by_flow);

/* After a solve: Kelly's implied cost of each link, the calls that are lost elsewhere for each that
 * it accepts (Routing in circuit-switched networks, 1988). One more erlang on a route adds
 * (1 - its blocking) * (1 - the sum of its links' costs) to the carried traffic. NAN except under
 * the fixed point. */
void nd_blocking_implied_costs(nd_blocking *blocking, double *costs);

void nd_blocking_free(nd_blocking *blocking);

#endif
