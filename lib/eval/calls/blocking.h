/* Call blocking by trunk group, route and flow, under the network's loss model. */
#ifndef ND_EVAL_CALLS_BLOCKING_H
#define ND_EVAL_CALLS_BLOCKING_H

#include "queue/groups/erlang.h"
#include "route/call_routes.h"

typedef struct {
    double probability, mean_s;
} nd_group_wait;

typedef struct {
    const nd_call_routes *routes;
    /* The answer, by link. A link without a trunk count blocks nothing. */
    double *offered_erlangs; /* reduced by the blocking elsewhere, as the model has it */
    nd_loss *loss;
    double residual;   /* the largest relative mismatch left in an offered load */
    bool is_unsettled; /* the last solve failed to converge */
    int iterations;
    bool has_two_states; /* the answer is then the worse, and the other loses: */
    double better_lost_erlangs;
    nd_group_wait *waits;         /* by link, set by nd_evaluate; NULL if no link is `waiting` */
    struct nd_attempts *attempts; /* NULL unless calls have widths or overflow */
    /* The routes over link l are users[user_starts[l]] up to users[user_starts[l + 1]]. */
    int *user_starts, *users;
    struct nd_blocking_work *work;
    nd_pool pool;
} nd_blocking;

/* Prepares for any number of solves on these routes, which must outlive it. Free it even after a
 * failure. */
nd_status nd_blocking_create(nd_blocking *blocking, const nd_call_routes *routes, nd_error *error);

/* Fills `trunks`, by link, with those that the network holds: none where calls wait. */
void nd_losing_trunks(const nd_network *network, double *trunks);

/* Solves for `trunks` (by link; NAN for none), starting from the last answer, so that a small
 * change is quick (with widths or overflow, from scratch). Does not allocate. Fails rather than
 * leave an unconverged answer. Each iteration is O(hops of all routes). */
nd_status nd_blocking_solve(nd_blocking *blocking, const double *trunks, nd_error *error);

/* The share of its flow's calls that try the route. */
double nd_route_tried(const nd_blocking *blocking, const nd_call_route *route);

/* Whether the calls that the route blocks are lost, having no other to try. */
bool nd_route_is_last(const nd_call_routes *routes, const nd_call_route *route);

/* What the calls of one route meet on one link; `hop` is in routes->links. */
nd_loss nd_hop_loss(const nd_blocking *blocking, int hop);

/* Of all routed flows. */
double nd_lost_erlangs(const nd_blocking *blocking);

/* End to end, of the calls that try it. O(hops). */
double nd_route_blocking(const nd_blocking *blocking, const nd_call_route *route);

/* Sets `by_flow` for each routed call flow: the mean over its routes, by share. */
void nd_flow_blocking(const nd_blocking *blocking, double *by_flow);

/* After a solve: Kelly's implied cost of each link, the calls that are lost elsewhere for each that
 * it accepts (Routing in circuit-switched networks, 1988). One more erlang on a route adds
 * (1 - its blocking) * (1 - the sum of its links' costs) to the carried traffic. NAN except under
 * the fixed point of plain calls. */
void nd_blocking_implied_costs(nd_blocking *blocking, double *costs);

void nd_blocking_free(nd_blocking *blocking);

#endif
