#include "route/legs.h"

#include "route/tunnels.h"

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
    resolver.is_listed = resolver.surviving_count > 0;
    const nd_span members = graph->network->nodes.items[resolver.flow->from].members;
    for (int at = members.first; at < members.first + members.count; at++) {
        const nd_group_member *member = &graph->network->group_members.items[at];
        if (!nd_graph_node_is_down(graph, member->node)) {
            resolver.surviving_count++;
            resolver.surviving_share += member->share;
        }
    }
    if (graph->placement != NULL) {
        resolver.tunnels = nd_tunnels_of_flow(graph->placement, matrix, flow);
    }
    resolver.is_direct = resolver.tunnels.count == 0 && !resolver.is_listed && members.count == 0 &&
                         nd_flow_profile(matrix, flow)->via.count == 0;
    return resolver;
}

/* The share of a path or member that is lost moves to those that survive. One with a share of 0 is
 * a standby, which carries only when no other survives. Without shares the parts are equal. */
static double share_now(const nd_resolver *resolver, double share) {
    return resolver->surviving_share > 0 ? share / resolver->surviving_share
                                         : 1.0 / resolver->surviving_count;
}

static bool next_listed(nd_resolver *resolver, nd_route *route) {
    const nd_matrix *matrix = resolver->matrix;
    const nd_span paths = matrix->profiles.items[resolver->flow->profile].paths;
    while (resolver->turn < paths.count) {
        const nd_path *path = &matrix->paths.items[paths.first + resolver->turn++];
        route->share = share_now(resolver, path->share);
        if (route->share > 0 && nd_graph_carries(resolver->graph, matrix, path)) {
            resolver->legs[0] = nd_listed_leg(matrix, path);
            return true;
        }
    }
    return false;
}

static bool next_tunnel(nd_resolver *resolver, nd_route *route) {
    if (resolver->turn == resolver->tunnels.count) {
        return false;
    }
    const nd_placement *placement = resolver->graph->placement;
    const int tunnel = placement->ends[resolver->tunnels.first + resolver->turn++].tunnel;
    const nd_placed_tunnel *placed = &placement->tunnels[tunnel];
    resolver->legs[0] = (nd_leg){ND_LISTED, placed->arc_count, placed->arcs};
    route->share = 1.0 / resolver->tunnels.count;
    return true;
}

static bool next_entry(nd_resolver *resolver, nd_route *route) {
    const nd_network *network = resolver->graph->network;
    const nd_span members = network->nodes.items[resolver->flow->from].members;
    if (members.count == 0) {
        return resolver->turn++ == 0;
    }
    while (resolver->turn < members.count) {
        const nd_group_member *member =
            &network->group_members.items[members.first + resolver->turn++];
        if (!nd_graph_node_is_down(resolver->graph, member->node) &&
            share_now(resolver, member->share) > 0) {
            route->share = share_now(resolver, member->share);
            route->entry = member->node;
            return true;
        }
    }
    return false;
}

bool nd_next_route(nd_resolver *resolver, nd_route *route) {
    *route = (nd_route){
        .share = 1, .entry = resolver->flow->from, .leg_count = 1, .legs = resolver->legs};
    if (resolver->is_listed) {
        return next_listed(resolver, route);
    }
    if (resolver->tunnels.count > 0) {
        return next_tunnel(resolver, route);
    }
    const nd_matrix *matrix = resolver->matrix;
    const nd_span via = matrix->profiles.items[resolver->flow->profile].via;
    for (int at = 0; at < via.count; at++) {
        resolver->legs[at] = (nd_leg){ND_FORWARDED, 1, &matrix->waypoints.items[via.first + at]};
    }
    resolver->legs[via.count] = nd_leg_to(resolver->graph, &resolver->flow->to);
    route->leg_count += via.count;
    route->has_waypoints = via.count > 0;
    return next_entry(resolver, route);
}
