/* Shortest paths after a failure, mended from those of the intact network.
 *
 * A node keeps its distance as long as one of its shortest paths survives, and never routes through
 * a node that has lost them all. So only those cut-off nodes need new steps, and they come first.
 */
#ifndef ND_ROUTE_REPAIR_H
#define ND_ROUTE_REPAIR_H

#include "route/shortest.h"

/* The shortest paths of every node to one destination. */
typedef struct {
    const double *distances; /* by node */
    const nd_step *steps;
    int step_count;
} nd_shortest_graph;

/* Finds `graphs` (by node, zeroed) for the destinations that are `wanted`, in `pool`.
 * O(destinations * arcs * log nodes) time and O(destinations * nodes) memory. */
nd_status nd_shortest_graphs_find(const nd_graph *graph, const bool *wanted, int threads,
                                  nd_pool *pool, nd_shortest_graph *graphs, nd_error *error);

/* Writes the steps of the `cut_off` nodes on `failed`, a copy of the graph with fewer arcs usable,
 * and returns how many there are; a node that is stranded gets none. They are in reverse: nearest
 * first. `work->distances` must hold those of `intact`, and is left so. `steps` needs room for one
 * more than all arcs. O(arcs at the cut-off nodes * log nodes); does not allocate. */
int nd_repair(const nd_graph *failed, const nd_shortest_graph *intact, const int *cut_off,
              int cut_off_count, nd_shortest *work, nd_step *steps);

#endif
