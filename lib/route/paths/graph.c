#include "route/paths/graph.h"

#include <math.h>

/* Beyond this spread a light link would vanish in the rounding of a long path's weight. */
#define WIDEST_WEIGHT_SPREAD 1e15

enum { MOST_STEPS = 100000000 };

/* A power of 2, so that moving it rounds nothing. It is the same whatever is down. */
static double lan_exit_weight(const nd_network *network) {
    double lightest = INFINITY;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        if (nd_arc_exists(network, arc) &&
            network->nodes.items[nd_arc_tail(network, arc)].role != ND_LAN) {
            lightest = fmin(lightest, nd_arc_weight(network, arc));
        }
    }
    return isinf(lightest) ? 1 : ldexp(1, ilogb(lightest) - 1);
}

static void shift_lan_weights(const nd_network *network, const nd_graph *graph) {
    const double exit_weight = lan_exit_weight(network);
    for (int at = 0; at < 2 * graph->out.starts[graph->node_count]; at++) {
        nd_edge *edge = &(at % 2 ? graph->in : graph->out).edges[at / 2];
        if (graph->is_lan[graph->tails[edge->arc]]) {
            edge->weight = exit_weight;
        } else if (graph->is_lan[nd_graph_head(graph, edge->arc)]) {
            edge->weight -= exit_weight;
        }
    }
}

/* An arc into a LAN is a step for each arc out of it. */
static nd_status make_room_for_lans(const nd_network *network, nd_graph *graph, nd_error *error) {
    for (int node = 0; node < graph->node_count; node++) {
        const int64_t ways_in = graph->in.starts[node + 1] - graph->in.starts[node];
        const int64_t ways_out = graph->out.starts[node + 1] - graph->out.starts[node];
        const int64_t steps = graph->is_lan[node] ? ways_in * ways_out : 0;
        if (graph->step_room + steps > MOST_STEPS) {
            return ND_FAIL(error, "the LAN \"%s\" has too many links: split it",
                           nd_node_id(network, node));
        }
        graph->step_room += (int)steps;
    }
    return ND_OK;
}

static void mark_nodes(const nd_network *network, nd_pool *pool, nd_graph *graph) {
    bool *bars_transit = ND_NEW(pool, bool, graph->node_count);
    bool *is_lan = ND_NEW(pool, bool, graph->node_count);
    for (int node = 0; !pool->failed && node < graph->node_count; node++) {
        bars_transit[node] = network->nodes.items[node].bars_transit;
        is_lan[node] = network->nodes.items[node].role == ND_LAN;
        graph->bars_transit = bars_transit[node] ? bars_transit : graph->bars_transit;
        graph->is_lan = is_lan[node] ? is_lan : graph->is_lan;
    }
}

/* `reverse` is 0 for the arcs that leave each node, and 1 for those that enter it. */
static void fill_adjacency(const nd_network *network, const nd_graph *graph, int reverse,
                           nd_adjacency *adjacency) {
    for (int arc = 0; arc < graph->arc_count; arc++) {
        adjacency->starts[graph->tails[arc ^ reverse]] += graph->usable[arc];
    }
    for (int node = 1; node <= graph->node_count; node++) {
        adjacency->starts[node] += adjacency->starts[node - 1];
    }
    for (int arc = graph->arc_count - 1; arc >= 0; arc--) {
        if (graph->usable[arc]) {
            adjacency->edges[--adjacency->starts[graph->tails[arc ^ reverse]]] =
                (nd_edge){.weight = nd_arc_weight(network, arc),
                          .node = graph->tails[arc ^ reverse ^ 1],
                          .arc = arc};
        }
    }
}

static nd_status check_weights(const nd_network *network, const nd_graph *graph, nd_error *error) {
    const nd_edge *lightest = NULL;
    double total = 0;
    for (int at = 0; at < graph->out.starts[graph->node_count]; at++) {
        const nd_edge *edge = &graph->out.edges[at];
        total += edge->weight;
        lightest = lightest == NULL || edge->weight < lightest->weight ? edge : lightest;
    }
    if (lightest != NULL && total > lightest->weight * WIDEST_WEIGHT_SPREAD) {
        return ND_FAIL(error, "link \"%s\": a weight of %g is too small beside the others to count",
                       nd_link_id(network, nd_arc_link(lightest->arc)), lightest->weight);
    }
    return ND_OK;
}

nd_status nd_graph_build(const nd_state *state, nd_traffic traffic, nd_pool *pool, nd_graph *graph,
                         nd_error *error) {
    const nd_network *network = state->network;
    const int nodes = network->nodes.count;
    const int arcs = nd_arc_count(network);
    *graph = (nd_graph){.node_count = nodes, .arc_count = arcs, .step_room = arcs + 1};
    mark_nodes(network, pool, graph);
    graph->tails = ND_NEW(pool, int, arcs);
    graph->usable = ND_NEW(pool, bool, arcs);
    graph->out = (nd_adjacency){ND_NEW(pool, int, nodes + 1), ND_NEW(pool, nd_edge, arcs)};
    graph->in = (nd_adjacency){ND_NEW(pool, int, nodes + 1), ND_NEW(pool, nd_edge, arcs)};
    graph->network = network;
    graph->down_nodes = state->down_nodes;
    graph->member_nodes = ND_NEW(pool, int, network->group_members.count);
    ND_TRY_MEMORY(!pool->failed, error);
    for (int at = 0; at < network->group_members.count; at++) {
        graph->member_nodes[at] = network->group_members.items[at].node;
    }
    for (int arc = 0; arc < arcs; arc++) {
        const int link = nd_arc_link(arc);
        graph->tails[arc] = nd_arc_tail(network, arc);
        graph->usable[arc] = nd_arc_exists(network, arc) && !nd_link_is_down(state, link) &&
                             nd_link_is_built(&network->links.items[link], traffic);
    }
    fill_adjacency(network, graph, 0, &graph->out);
    fill_adjacency(network, graph, 1, &graph->in);
    if (graph->is_lan != NULL) {
        shift_lan_weights(network, graph);
        ND_TRY(make_room_for_lans(network, graph, error));
    }
    return check_weights(network, graph, error);
}

bool nd_graph_lets_through(const nd_graph *graph, const int *arcs, int count) {
    for (int hop = 1; graph->bars_transit != NULL && hop < count; hop++) {
        if (graph->bars_transit[graph->tails[arcs[hop]]]) {
            return false;
        }
    }
    return true;
}
