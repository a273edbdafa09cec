#include "route/call_routes.h"

#include <stdlib.h>

#include "route/shortest.h"

typedef struct {
    nd_call_routes *routes;
    nd_graph graph;
    nd_shortest shortest;
    int *next_arcs;  /* by node, towards `destination` */
    int destination; /* or ND_NONE */
} call_router;

static void aim_at(call_router *router, int destination) {
    const nd_graph *graph = &router->graph;
    const double *distances = router->shortest.distances;
    nd_shortest_find(&router->shortest, graph, destination);
    router->destination = destination;
    for (int rank = 1; rank < router->shortest.reached_count; rank++) {
        const int node = router->shortest.order[rank];
        const nd_edge *edge = graph->out.edges + graph->out.starts[node];
        while (!nd_edge_is_tight(distances, distances[node], edge)) {
            edge++;
        }
        router->next_arcs[node] = edge->arc;
    }
}

/* Makes a route of the links from `first` on. */
static bool end_route(nd_call_routes *routes, int flow, double share, int first) {
    const nd_call_route route = {flow, share, {first, routes->links.count - first}};
    return ND_PUSH(&routes->routes, route);
}

static bool route_shortest(call_router *router, int flow) {
    nd_call_routes *routes = router->routes;
    const nd_flow *ends = &routes->matrix->flows.items[flow];
    if (router->destination != ends->to) {
        aim_at(router, ends->to);
    }
    if (isinf(router->shortest.distances[ends->from])) {
        return ND_PUSH(&routes->unrouted, flow);
    }
    const int first = routes->links.count;
    for (int node = ends->from; node != ends->to;
         node = nd_graph_head(&router->graph, router->next_arcs[node])) {
        if (!ND_PUSH(&routes->links, nd_arc_link(router->next_arcs[node]))) {
            return false;
        }
    }
    return end_route(routes, flow, 1, first);
}

static bool route_listed(nd_call_routes *routes, int flow, const nd_path *path, double share) {
    const int *arcs = routes->matrix->path_arcs.items + path->arcs.first;
    const int first = routes->links.count;
    for (int hop = 0; hop < path->arcs.count; hop++) {
        if (!ND_PUSH(&routes->links, nd_arc_link(arcs[hop]))) {
            return false;
        }
    }
    return end_route(routes, flow, share, first);
}

static bool route_flow(call_router *router, int flow) {
    const nd_matrix *matrix = router->routes->matrix;
    const nd_profile *profile = nd_flow_profile(matrix, flow);
    if (profile->traffic != ND_CALLS) {
        return true;
    }
    const nd_survivors survivors = nd_surviving_paths(&router->graph, matrix, profile);
    for (int at = 0; at < profile->paths.count; at++) {
        const nd_path *path = &matrix->paths.items[profile->paths.first + at];
        const double share = nd_listed_share(&router->graph, matrix, survivors, path);
        if (share > 0 && !route_listed(router->routes, flow, path, share)) {
            return false;
        }
    }
    return survivors.count > 0 || route_shortest(router, flow);
}

static nd_status route_all(nd_call_routes *routes, const bool *down, nd_pool *scratch,
                           nd_error *error) {
    const int node_count = routes->network->nodes.count;
    call_router router = {.routes = routes, .destination = ND_NONE};
    ND_TRY(nd_graph_build(routes->network, ND_CALLS, down, scratch, &router.graph, error));
    nd_shortest_create(&router.shortest, &router.graph, scratch);
    router.next_arcs = ND_NEW(scratch, int, node_count);
    int *starts = ND_NEW(scratch, int, node_count + 1);
    int *flows = ND_NEW(scratch, int, routes->matrix->flows.count);
    if (scratch->failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    nd_matrix_by_destination(routes->matrix, node_count, starts, flows);
    for (int at = 0; at < routes->matrix->flows.count; at++) {
        if (!route_flow(&router, flows[at])) {
            return ND_OUT_OF_MEMORY(error);
        }
    }
    return ND_OK;
}

nd_status nd_call_routes_find(const nd_network *network, const nd_matrix *matrix, const bool *down,
                              nd_call_routes *routes, nd_error *error) {
    *routes = (nd_call_routes){.network = network, .matrix = matrix};
    if (!nd_matrix_has(matrix, ND_CALLS)) {
        return ND_OK;
    }
    nd_pool scratch = {0};
    const nd_status status = route_all(routes, down, &scratch, error);
    nd_pool_free(&scratch);
    return status;
}

void nd_call_routes_free(nd_call_routes *routes) {
    free(routes->routes.items);
    free(routes->links.items);
    free(routes->unrouted.items);
    *routes = (nd_call_routes){0};
}
