/* Where calls go: on their listed paths, else on one shortest path, ties going to the link that is
 * first in the file. */
#ifndef ND_ROUTE_CALL_ROUTES_H
#define ND_ROUTE_CALL_ROUTES_H

#include "route/graph.h"

typedef struct {
    int flow;
    double share; /* of the flow's erlangs */
    nd_span hops; /* in routes->links, from the source on */
} nd_call_route;

typedef struct {
    const nd_network *network;
    const nd_matrix *matrix;
    ND_ARRAY(nd_call_route) routes; /* those of one flow stand together */
    nd_ints links;
    nd_ints unrouted; /* call flows with no path */
} nd_call_routes;

/* Routes the call flows of `matrix` around the links that are `down` (by link; may be NULL). Free
 * `routes` even after a failure. */
nd_status nd_call_routes_find(const nd_network *network, const nd_matrix *matrix, const bool *down,
                              nd_call_routes *routes, nd_error *error);

void nd_call_routes_free(nd_call_routes *routes);

static inline double nd_route_erlangs(const nd_call_routes *routes, const nd_call_route *route) {
    return routes->matrix->flows.items[route->flow].amount * route->share;
}

#endif
