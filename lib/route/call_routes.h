/* Where calls go: on their listed paths, else on one shortest path, ties going to the link that is
 * first in the file. Calls to a group take one such path, to its nearest member. Each such route is
 * followed by the flow's overflow paths that are in service, in order. */
#ifndef ND_ROUTE_CALL_ROUTES_H
#define ND_ROUTE_CALL_ROUTES_H

#include "route/paths/graph.h"

typedef struct {
    int flow;
    bool is_overflow; /* tried by the calls that the route before it blocks */
    double share;     /* of the flow's erlangs that try it first */
    nd_span hops;     /* in routes->links, from the source on */
} nd_call_route;

typedef struct nd_call_routes {
    const nd_network *network;
    const nd_matrix *matrix;
    ND_ARRAY(nd_call_route) routes; /* those of one flow stand together */
    nd_ints links;
    nd_ints unrouted; /* call flows with no path */
    nd_graph graph;
    nd_pool pool;
} nd_call_routes;

/* Routes the call flows around the links that are down; or, if the network holds its calls, on
 * what is left of their intact routes. Free `routes` even after a failure. */
nd_status nd_call_routes_find(const nd_state *state, nd_call_routes *routes, nd_error *error);

void nd_call_routes_free(nd_call_routes *routes);

/* A link of the route whose calls wait, or ND_NONE. */
int nd_route_waiting_link(const nd_call_routes *routes, const nd_call_route *route);

/* Why the route's calls could not queue for trunks, to follow "flow X"; or NULL if they could.
 * After a failure such calls are rerouted around the links whose calls wait. */
const char *nd_why_cannot_wait(const nd_call_routes *routes, const nd_call_route *route);

static inline double nd_route_erlangs(const nd_call_routes *routes, const nd_call_route *route) {
    return routes->matrix->flows.items[route->flow].amount * route->share;
}

#endif
