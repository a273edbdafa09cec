#include "route/call_routes.h"

#include <assert.h>
#include <stdlib.h>

#include "route/change.h"
#include "route/legs.h"
#include "route/paths/buckets.h"

typedef struct call_router {
    nd_call_routes *routes;
    nd_graph graph;
    nd_shortest shortest;
    nd_buckets buckets;
    int *next_arcs;             /* by node, towards `destination`; ND_NONE there */
    int destination;            /* or ND_NONE */
    struct call_router *detour; /* one that avoids the links whose calls wait, or NULL */
    const nd_call_routes *known;
    const bool *worsened; /* by arc, since the known routes; NULL if they do not serve */
    int next_known;       /* the first of them that is of a flow still to come */
} call_router;

static void aim_at(call_router *router, int destination) {
    const nd_graph *graph = &router->graph;
    const double *distances = router->shortest.distances;
    const nd_leg leg = nd_leg_to(graph, &destination);
    nd_buckets_find(&router->buckets, &router->shortest, graph, leg.items, leg.count);
    for (int at = 0; at < leg.count; at++) {
        router->next_arcs[leg.items[at]] = ND_NONE;
    }
    router->destination = destination;
    for (int rank = leg.count; rank < router->shortest.reached_count; rank++) {
        const int node = router->shortest.order[rank];
        const nd_edge *edge = graph->out.edges + graph->out.starts[node];
        while (!nd_edge_forwards(graph, distances, distances[node], edge)) {
            edge++;
        }
        router->next_arcs[node] = edge->arc;
    }
}

int nd_route_waiting_link(const nd_call_routes *routes, const nd_call_route *route) {
    for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
        if (routes->network->links.items[routes->links.items[hop]].waiting) {
            return routes->links.items[hop];
        }
    }
    return ND_NONE;
}

const char *nd_why_cannot_wait(const nd_call_routes *routes, const nd_call_route *route) {
    const nd_profile *profile = nd_flow_profile(routes->matrix, route->flow);
    if (profile->overflow.count > 0) {
        return "has overflow paths";
    }
    if (profile->width != 1) {
        return "has a width above 1";
    }
    return route->hops.count > 1 ? "takes a route of several links" : NULL;
}

/* Appends the links of the shortest path, and sets `hops` to them: none if there is no path. */
static bool trace_shortest(call_router *router, nd_call_route *route) {
    nd_call_routes *routes = router->routes;
    const nd_flow *ends = &routes->matrix->flows.items[route->flow];
    if (router->destination != ends->to) {
        aim_at(router, ends->to);
    }
    route->hops = (nd_span){routes->links.count, 0};
    if (isinf(router->shortest.distances[ends->from])) {
        return true;
    }
    for (int node = ends->from; router->next_arcs[node] != ND_NONE;
         node = nd_graph_head(&router->graph, router->next_arcs[node])) {
        if (!ND_PUSH(&routes->links, nd_arc_link(router->next_arcs[node]))) {
            return false;
        }
        route->hops.count++;
    }
    return true;
}

static bool add_listed(nd_call_routes *routes, nd_call_route route, nd_leg leg) {
    assert(leg.kind == ND_LISTED);
    route.hops = (nd_span){routes->links.count, leg.count};
    for (int hop = 0; hop < leg.count; hop++) {
        if (!ND_PUSH(&routes->links, nd_arc_link(leg.items[hop]))) {
            return false;
        }
    }
    return ND_PUSH(&routes->routes, route);
}

static bool add_overflow(call_router *router, int flow) {
    const nd_matrix *matrix = router->routes->matrix;
    const nd_span overflow = nd_flow_profile(matrix, flow)->overflow;
    const nd_call_route route = {.flow = flow, .is_overflow = true};
    for (int at = 0; at < overflow.count; at++) {
        const nd_path *path = &matrix->paths.items[overflow.first + at];
        if (nd_graph_carries(&router->graph, matrix, path) &&
            !add_listed(router->routes, route, nd_listed_leg(matrix, path))) {
            return false;
        }
    }
    return true;
}

static bool route_shortest(call_router *router, int flow) {
    nd_call_routes *routes = router->routes;
    nd_call_route route = {.flow = flow, .share = 1};
    if (!trace_shortest(router, &route)) {
        return false;
    }
    if (router->detour != NULL && nd_route_waiting_link(routes, &route) != ND_NONE &&
        nd_why_cannot_wait(routes, &route) != NULL) {
        routes->links.count = route.hops.first;
        if (!trace_shortest(router->detour, &route)) {
            return false;
        }
    }
    return route.hops.count == 0 ? ND_PUSH(&routes->unrouted, flow)
                                 : ND_PUSH(&routes->routes, route) && add_overflow(router, flow);
}

/* The known route of a flow that lists no path, if it still serves. Flows must come in turn. */
static const nd_call_route *take_known(call_router *router, int flow) {
    const nd_call_routes *known = router->known;
    if (known == NULL || router->worsened == NULL) {
        return NULL;
    }
    const int first = router->next_known;
    while (router->next_known < known->routes.count &&
           known->routes.items[router->next_known].flow == flow) {
        router->next_known++;
    }
    if (router->next_known == first || nd_flow_profile(known->matrix, flow)->paths.count > 0) {
        return NULL;
    }
    const nd_call_route *route = &known->routes.items[first];
    for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
        const int arc = 2 * known->links.items[hop];
        if (router->worsened[arc] || router->worsened[arc + 1]) {
            return NULL;
        }
    }
    return route;
}

static bool add_known(call_router *router, const nd_call_route *known) {
    nd_call_routes *routes = router->routes;
    nd_call_route route = *known;
    route.hops.first = routes->links.count;
    return ND_APPEND(&routes->links, router->known->links.items + known->hops.first,
                     known->hops.count) &&
           ND_PUSH(&routes->routes, route) && add_overflow(router, route.flow);
}

static bool route_flow(call_router *router, int flow) {
    const nd_call_route *known = take_known(router, flow);
    if (known != NULL) {
        return add_known(router, known);
    }
    const nd_matrix *matrix = router->routes->matrix;
    if (nd_flow_profile(matrix, flow)->traffic != ND_CALLS) {
        return true;
    }
    nd_resolver resolver = nd_resolve(&router->graph, matrix, flow);
    if (resolver.is_direct) {
        return route_shortest(router, flow);
    }
    bool kept = true;
    for (nd_route listed; kept && nd_next_route(&resolver, &listed);) {
        const nd_call_route route = {.flow = flow, .share = listed.share};
        kept = add_listed(router->routes, route, *listed.legs) && add_overflow(router, flow);
    }
    return kept;
}

static nd_status open_router(call_router *router, nd_call_routes *routes, const nd_state *state,
                             nd_pool *scratch, nd_error *error) {
    *router = (call_router){.routes = routes, .destination = ND_NONE};
    ND_TRY(nd_graph_build(state, ND_CALLS, &routes->pool, &router->graph, error));
    nd_shortest_create(&router->shortest, &router->graph, scratch);
    nd_buckets_create(&router->buckets, &router->graph, scratch);
    router->next_arcs = ND_NEW(scratch, int, routes->network->nodes.count);
    return scratch->failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

static nd_status open_detour(call_router *router, const nd_state *state, nd_pool *scratch,
                             nd_error *error) {
    const nd_network *network = router->routes->network;
    bool *avoided = ND_NEW(scratch, bool, network->links.count);
    call_router *detour = ND_NEW(scratch, call_router, 1);
    if (scratch->failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int link = 0; link < network->links.count; link++) {
        avoided[link] = nd_link_is_down(state, link) || network->links.items[link].waiting;
        router->detour = avoided[link] != nd_link_is_down(state, link) ? detour : router->detour;
    }
    return router->detour == NULL
               ? ND_OK
               : open_router(detour, router->routes, &(nd_state){network, .down_links = avoided},
                             scratch, error);
}

static bool is_in_service(const nd_state *state, const nd_call_routes *intact, nd_span hops) {
    for (int hop = hops.first; hop < hops.first + hops.count; hop++) {
        const int link = intact->links.items[hop];
        if (nd_link_is_down(state, link) ||
            !nd_link_is_built(&state->network->links.items[link], ND_CALLS)) {
            return false;
        }
    }
    return true;
}

/* Keeps what is left of one flow's intact routes, which start at `*next`. An overflow path takes
 * the place of a first choice that is down; with none, the flow's other first choices share it. */
static bool hold_flow(nd_call_routes *routes, const nd_state *state, const nd_call_routes *intact,
                      int *next) {
    const int flow = intact->routes.items[*next].flow;
    const int first = routes->routes.count;
    double placed = 0;
    double unplaced = 0;
    bool needs_first = false;
    for (; *next < intact->routes.count && intact->routes.items[*next].flow == flow; ++*next) {
        const nd_call_route *own = &intact->routes.items[*next];
        needs_first |= !own->is_overflow;
        unplaced = own->is_overflow ? unplaced : own->share;
        if (!is_in_service(state, intact, own->hops)) {
            continue;
        }
        const nd_call_route route = {
            flow, !needs_first, unplaced, {routes->links.count, own->hops.count}};
        if (!ND_APPEND(&routes->links, intact->links.items + own->hops.first, own->hops.count) ||
            !ND_PUSH(&routes->routes, route)) {
            return false;
        }
        placed += unplaced;
        unplaced = 0;
        needs_first = false;
    }
    routes->routes.count = placed > 0 ? routes->routes.count : first;
    for (int at = first; at < routes->routes.count; at++) {
        routes->routes.items[at].share /= placed;
    }
    return placed > 0 || ND_PUSH(&routes->unrouted, flow);
}

static nd_status hold_all(nd_call_routes *routes, const nd_state *state,
                          const nd_call_routes *intact, nd_error *error) {
    ND_TRY(nd_graph_build(state, ND_CALLS, &routes->pool, &routes->graph, error));
    for (int at = 0; at < intact->unrouted.count; at++) {
        ND_TRY_MEMORY(ND_PUSH(&routes->unrouted, intact->unrouted.items[at]), error);
    }
    for (int next = 0; next < intact->routes.count;) {
        ND_TRY_MEMORY(hold_flow(routes, state, intact, &next), error);
    }
    return ND_OK;
}

static nd_status route_all(nd_call_routes *routes, const nd_state *state, nd_pool *scratch,
                           nd_error *error) {
    const int node_count = routes->network->nodes.count;
    call_router router;
    ND_TRY(open_router(&router, routes, state, scratch, error));
    routes->graph = router.graph;
    router.known = state->known_calls;
    if (router.known != NULL && router.known->routes.count > 0) {
        router.worsened = nd_worsened_arcs(&router.known->graph, &router.graph, scratch);
        scratch->failed |= !ND_RESERVE(&routes->routes, router.known->routes.count) ||
                           !ND_RESERVE(&routes->links, router.known->links.count + node_count);
    }
    if (nd_state_has_failure(state) || nd_has_link_out(routes->network)) {
        ND_TRY(open_detour(&router, state, scratch, error));
    }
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

/* Readers refuse these by line; changes to a network come here. */
static nd_status check_steering(const nd_network *network, const nd_matrix *matrix,
                                nd_error *error) {
    const int first = nd_first_grouped_or_waypointed(network, matrix);
    for (int flow = first; first != ND_NONE && flow < matrix->flows.count; flow++) {
        if (nd_flow_check_steering(network, &matrix->flows.items[flow],
                                   nd_flow_profile(matrix, flow), error) != ND_OK) {
            nd_flow_name room;
            nd_error_place(error, "flow \"%s\"", nd_flow_id(network, matrix, flow, &room));
            return ND_BAD_INPUT;
        }
    }
    return ND_OK;
}

nd_status nd_call_routes_find(const nd_state *state, nd_call_routes *routes, nd_error *error) {
    *routes = (nd_call_routes){.network = state->network, .matrix = state->matrix};
    if (!nd_matrix_has(state->matrix, ND_CALLS)) {
        return ND_OK;
    }
    ND_TRY(check_steering(state->network, state->matrix, error));
    nd_pool scratch = {0};
    nd_call_routes intact = {.network = state->network, .matrix = state->matrix};
    const bool is_held = state->network->models.holds_calls && nd_state_has_failure(state);
    nd_status status =
        is_held ? route_all(&intact, ND_INTACT(state->network, state->matrix), &scratch, error)
                : route_all(routes, state, &scratch, error);
    status = status == ND_OK && is_held ? hold_all(routes, state, &intact, error) : status;
    nd_call_routes_free(&intact);
    nd_pool_free(&scratch);
    return status;
}

void nd_call_routes_free(nd_call_routes *routes) {
    free(routes->routes.items);
    free(routes->links.items);
    free(routes->unrouted.items);
    nd_pool_free(&routes->pool);
    *routes = (nd_call_routes){0};
}
