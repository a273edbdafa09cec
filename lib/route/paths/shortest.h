/* Shortest distances to a destination: one node, or the nearest of several. */
#ifndef ND_ROUTE_PATHS_SHORTEST_H
#define ND_ROUTE_PATHS_SHORTEST_H

#include "numeric/heap.h"
#include "route/paths/graph.h"

typedef struct {
    double *distances; /* by node; INFINITY without a path */
    int *order;        /* the nodes that have one, nearest first */
    int *next_arcs;    /* by node: the start of one such path; set by nd_shortest_find alone */
    int reached_count;
    nd_heap heap;
} nd_shortest;

/* In `pool`, whose `failed` tells of a failure. */
void nd_shortest_create(nd_shortest *shortest, const nd_graph *graph, nd_pool *pool);

/* Dijkstra's method, from distinct nodes. No path passes a node that bars transit.
 * O(arcs * log nodes); does not allocate. */
void nd_shortest_find_nearest(nd_shortest *shortest, const nd_graph *graph, const int *members,
                              int member_count);

static inline void nd_shortest_find(nd_shortest *shortest, const nd_graph *graph, int destination) {
    nd_shortest_find_nearest(shortest, graph, &destination, 1);
}

/* Path weights that differ by rounding alone are a tie: 0.1 + 0.2 and 0.3. */
#define ND_TIE_TOLERANCE 1e-12

/* Whether an edge that leaves a node at `distance` starts a shortest path. It must lead strictly
 * nearer, so that near ties cannot form a loop. */
static inline bool nd_edge_is_tight(const double *distances, double distance, const nd_edge *edge) {
    const double onward = distances[edge->node];
    return (onward < distance) & (onward + edge->weight <= distance * (1 + ND_TIE_TOLERANCE));
}

/* Whether traffic that enters a node may go on, or has arrived. */
static inline bool nd_node_accepts(const nd_graph *graph, const double *distances, int node) {
    return nd_graph_has_transit(graph, node) || distances[node] == 0;
}

/* Whether the node at `distance` that the edge leaves forwards traffic over it. */
static inline bool nd_edge_forwards(const nd_graph *graph, const double *distances, double distance,
                                    const nd_edge *edge) {
    return nd_edge_is_tight(distances, distance, edge) && graph->usable[edge->arc] &&
           nd_node_accepts(graph, distances, edge->node);
}

/* An arc on the way to a destination. In a list of steps, the `ways` that leave one node stand
 * together, split its traffic equally, and come after every step that enters it. An arc into a LAN
 * is there once for each way out of the LAN, in a row, since each is a next hop of its own. */
typedef struct {
    int arc;
    int ways;
} nd_step;

/* How many of the `count` steps from this one on are over its arc, before any other. */
static inline int nd_step_repeats(const nd_step *step, int count) {
    int repeats = 1;
    while (repeats < count && step[repeats].arc == step->arc) {
        repeats++;
    }
    return repeats;
}

/* nd_steps_from, in a graph with LANs or nodes that bar transit. */
int nd_steps_by_next_hop(const nd_graph *graph, const double *distances, int node, nd_step *steps);

/* Writes the steps that leave a node, and returns how many. `steps` needs room for one more. */
static inline int nd_steps_from(const nd_graph *graph, const double *distances, int node,
                                nd_step *steps) {
    if (graph->bars_transit != NULL || graph->is_lan != NULL) {
        return nd_steps_by_next_hop(graph, distances, node, steps);
    }
    const nd_edge *end = graph->out.edges + graph->out.starts[node + 1];
    int ways = 0;
    for (const nd_edge *edge = graph->out.edges + graph->out.starts[node]; edge < end; edge++) {
        steps[ways].arc = edge->arc;
        ways += nd_edge_is_tight(distances, distances[node], edge) & graph->usable[edge->arc];
    }
    for (int way = 0; way < ways; way++) {
        steps[way].ways = ways;
    }
    return ways;
}

#endif
