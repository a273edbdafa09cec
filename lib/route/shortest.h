/* Shortest distances to one destination. */
#ifndef ND_ROUTE_SHORTEST_H
#define ND_ROUTE_SHORTEST_H

#include "route/graph.h"
#include "route/heap.h"

typedef struct {
    double *distances; /* by node; INFINITY without a path */
    int *order;        /* the nodes that have one, nearest first */
    int reached_count;
    nd_heap heap;
} nd_shortest;

/* In `pool`, whose `failed` tells of a failure. */
void nd_shortest_create(nd_shortest *shortest, const nd_graph *graph, nd_pool *pool);

/* Dijkstra's method. O(arcs * log nodes); does not allocate. */
void nd_shortest_find(nd_shortest *shortest, const nd_graph *graph, int destination);

/* Path weights that differ by rounding alone are a tie: 0.1 + 0.2 and 0.3. */
#define ND_TIE_TOLERANCE 1e-12

/* Whether an edge that leaves a node at `distance` starts a shortest path. It must lead strictly
 * nearer, so that near ties cannot form a loop. */
static inline bool nd_edge_is_tight(const double *distances, double distance, const nd_edge *edge) {
    const double onward = distances[edge->node];
    return (onward < distance) & (onward + edge->weight <= distance * (1 + ND_TIE_TOLERANCE));
}

#endif
