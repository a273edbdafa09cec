/* The arcs that one kind of traffic may use, as adjacency in compressed rows.
 *
 * Leaving a LAN costs nothing, but searches need weights above 0. So a part of the metric of each
 * arc into a LAN is moved to each arc out of it, which leaves the weight of every path the same. */
#ifndef ND_ROUTE_PATHS_GRAPH_H
#define ND_ROUTE_PATHS_GRAPH_H

#include "base/pool.h"
#include "route/state.h"

/* An arc as one of its ends sees it. */
typedef struct {
    double weight;
    int node; /* the other end */
    int arc;
} nd_edge;

/* The edges of node n are edges[starts[n]] up to edges[starts[n + 1]], in file order. */
typedef struct {
    int *starts;
    nd_edge *edges;
} nd_adjacency;

typedef struct {
    int node_count, arc_count;
    int *tails;   /* by arc; the head of an arc is the tail of arc ^ 1 */
    bool *usable; /* by arc. A copy of the graph may clear more: see repair.h */
    nd_adjacency out, in;
    const struct nd_placement *placement; /* of tunnels, for packets; NULL without them */
    const bool *bars_transit, *is_lan;    /* by node; each is NULL if no node is such */
    int step_room;                        /* enough for the steps to any destination: shortest.h */
    /* For legs.h. They are the state's, so they serve only while flows are being routed. */
    const nd_network *network;
    const bool *down_nodes;
    int *member_nodes; /* as network->group_members */
} nd_graph;

/* Leaves out links that are not built for `traffic`, and those that are down. It reads no
 * matrix. The graph lives in `pool`. O(nodes + links). */
nd_status nd_graph_build(const nd_state *state, nd_traffic traffic, nd_pool *pool, nd_graph *graph,
                         nd_error *error);

static inline int nd_graph_head(const nd_graph *graph, int arc) {
    return graph->tails[arc ^ 1];
}

/* Whether a path may go on from a node that it did not start at. */
static inline bool nd_graph_has_transit(const nd_graph *graph, int node) {
    return graph->bars_transit == NULL || !graph->bars_transit[node];
}

/* Whether none of the nodes within a path bars transit. */
bool nd_graph_lets_through(const nd_graph *graph, const int *arcs, int count);

#endif
