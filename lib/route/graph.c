#include "route/graph.h"

#include <math.h>

/* Beyond this spread a light link would vanish in the rounding of a long path's weight. */
#define WIDEST_WEIGHT_SPREAD 1e15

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
    *graph = (nd_graph){.node_count = nodes, .arc_count = arcs};
    graph->tails = ND_NEW(pool, int, arcs);
    graph->usable = ND_NEW(pool, bool, arcs);
    graph->out = (nd_adjacency){ND_NEW(pool, int, nodes + 1), ND_NEW(pool, nd_edge, arcs)};
    graph->in = (nd_adjacency){ND_NEW(pool, int, nodes + 1), ND_NEW(pool, nd_edge, arcs)};
    ND_TRY_MEMORY(!pool->failed, error);
    for (int arc = 0; arc < arcs; arc++) {
        const int link = nd_arc_link(arc);
        graph->tails[arc] = nd_arc_tail(network, arc);
        graph->usable[arc] = nd_arc_exists(network, arc) && !nd_link_is_down(state, link) &&
                             nd_link_is_built(&network->links.items[link], traffic);
    }
    fill_adjacency(network, graph, 0, &graph->out);
    fill_adjacency(network, graph, 1, &graph->in);
    return check_weights(network, graph, error);
}
