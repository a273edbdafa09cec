/* Shortest paths after failures and changes of weight, mended from those of the intact network.
 *
 * A node is cut off if each of its shortest paths has an arc that failed or changed, or if a change
 * gives it a new one. Any other node keeps its distance, and those of its steps that are unchanged
 * and lead to no cut-off node. So only cut-off nodes need new steps, and they come first.
 * But a step into a LAN is repeated for each way out that the LAN has left. */
#ifndef ND_ROUTE_PATHS_REPAIR_H
#define ND_ROUTE_PATHS_REPAIR_H

#include "route/legs.h"
#include "route/paths/shortest.h"

/* The shortest paths of every node to one destination. */
typedef struct {
    const double *distances; /* by node */
    const nd_step *steps;
    int step_count;
} nd_shortest_graph;

/* Finds in `pool` the graph of each of `count` forwarded legs, but for those with no node to go to.
 * O(legs * arcs * log nodes) time and O(legs * nodes) memory. */
nd_status nd_shortest_graphs_find(const nd_graph *graph, const nd_leg *legs, int count, int threads,
                                  nd_pool *pool, nd_shortest_graph *graphs, nd_error *error);

/* What a change does to the paths to one destination. */
typedef struct {
    /* The nodes that have lost all their paths, if the reweighted arcs are taken to have failed.
     * The repair adds those that gain one, so there must be room for all nodes. */
    int *cut_off;
    int cut_off_count;
    const int *reweighted; /* arcs, raised or lowered */
    int reweighted_count;
    bool *is_cut_off; /* zeroed scratch by node, left so; needed only with reweighted arcs */
} nd_damage;

/* Writes the steps of the cut-off nodes on the `changed` graph, and returns how many there are; a
 * node that is stranded gets none. They are in reverse: nearest first. `work->distances` must hold
 * those of `intact`, and is left so. `steps` needs the graph's `step_room`. O(arcs at the
 * cut-off nodes * log nodes); does not allocate. */
int nd_repair(const nd_graph *changed, const nd_shortest_graph *intact, nd_damage *damage,
              nd_shortest *work, nd_step *steps);

#endif
