#include "route/legs.h"

bool nd_graph_carries(const nd_graph *graph, const nd_matrix *matrix, const nd_path *path) {
    for (int hop = 0; hop < path->arcs.count; hop++) {
        if (!graph->usable[matrix->path_arcs.items[path->arcs.first + hop]]) {
            return false;
        }
    }
    return nd_graph_lets_through(graph, matrix->path_arcs.items + path->arcs.first,
                                 path->arcs.count);
}

nd_resolver nd_resolve(const nd_graph *graph, const nd_matrix *matrix, int flow) {
    nd_resolver resolver = {.graph = graph, .matrix = matrix, .flow = &matrix->flows.items[flow]};
    const nd_span paths = nd_flow_profile(matrix, flow)->paths;
    for (int at = paths.first; at < paths.first + paths.count; at++) {
        if (nd_graph_carries(graph, matrix, &matrix->paths.items[at])) {
            resolver.surviving_count++;
            resolver.surviving_share += matrix->paths.items[at].share;
        }
    }
    resolver.is_direct = resolver.surviving_count == 0;
    return resolver;
}

/* The share of a path that is not usable moves to those that are. One with a share of 0 is a
 * standby, which carries only when no other survives. */
static bool next_listed(nd_resolver *resolver, nd_route *route) {
    const nd_matrix *matrix = resolver->matrix;
    const nd_span paths = matrix->profiles.items[resolver->flow->profile].paths;
    while (resolver->turn < paths.count) {
        const nd_path *path = &matrix->paths.items[paths.first + resolver->turn++];
        route->share = resolver->surviving_share > 0 ? path->share / resolver->surviving_share
                                                     : 1.0 / resolver->surviving_count;
        if (route->share > 0 && nd_graph_carries(resolver->graph, matrix, path)) {
            resolver->leg = nd_listed_leg(matrix, path);
            return true;
        }
    }
    return false;
}

bool nd_next_route(nd_resolver *resolver, nd_route *route) {
    *route = (nd_route){
        .share = 1, .entry = resolver->flow->from, .leg_count = 1, .legs = &resolver->leg};
    if (!resolver->is_direct) {
        return next_listed(resolver, route);
    }
    resolver->leg = (nd_leg){ND_FORWARDED, 1, &resolver->flow->to};
    return resolver->turn++ == 0;
}
