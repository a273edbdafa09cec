/* Call routes with their common ends merged. The shortest paths to one destination form a tree, so
 * a pass over a full matrix costs O(routes), however long they are. Any other routes are right too,
 * and cost at most O(hops). */
#ifndef ND_EVAL_CALLS_ROUTE_FOREST_H
#define ND_EVAL_CALLS_ROUTE_FOREST_H

#include "route/call_routes.h"

/* The end of one or more routes: a link, and then an earlier tail. Tail 0 is empty. */
typedef struct {
    int link, rest;
} nd_tail;

typedef struct {
    int link_count, tail_count;
    nd_tail *tails;
    int *route_tails; /* by route: the whole of it */
    /* By tail. */
    double *erlangs; /* offered to the routes that are just this tail */
    double *passing; /* the share that all its links let through */
    double *sums;    /* scratch */
} nd_route_forest;

/* In `pool`, whose `failed` tells of a failure. */
void nd_forest_create(nd_route_forest *forest, const nd_call_routes *routes, nd_pool *pool);

/* Takes the routes' present loads. */
void nd_forest_offer(nd_route_forest *forest, const nd_call_routes *routes);

/* From the share that each link lets through, finds the load that each carries. */
void nd_forest_carry(nd_route_forest *forest, const double *link_passing, double *link_carried);

/* product = M operand, by link, where M[i][j] is the load of the last nd_forest_carry on the routes
 * over both i and j. */
void nd_forest_multiply(nd_route_forest *forest, const double *operand, double *product);

#endif
