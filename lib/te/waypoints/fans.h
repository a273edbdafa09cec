/* The equal-cost paths between one node and all others, laid out for two quick passes: one prices
 * every path of the fan at once, and one spreads a leg's traffic. No table of pairs is kept. */
#ifndef ND_TE_WAYPOINTS_FANS_H
#define ND_TE_WAYPOINTS_FANS_H

#include "route/legs.h"
#include "route/paths/shortest.h"

/* Traffic splits on its way to a node, so only an inward fan has the true shares. An outward one
 * has the right arcs, with the shares of traffic that would go backwards: it is for estimates. */
typedef enum { ND_INWARD, ND_OUTWARD } nd_fan_way;

typedef struct {
    int node, nearer; /* to the root */
    int queue;        /* the arc, or the first of a shared link's */
    float share;
} nd_fan_hop;

enum { ND_FAN_ROOT = -2 };

/* The hops of a node stand together, after those of every nearer node. */
typedef struct {
    int hop_count;
    nd_fan_hop *hops;
    int *firsts; /* by node: its first hop, ND_FAN_ROOT, or ND_NONE without a path */
} nd_fan;

/* One thread's workspace, for one graph. */
typedef struct {
    const nd_graph *graph;
    nd_shortest shortest;
    nd_step *steps;
    nd_fan fan;
} nd_fan_maker;

/* In `pool`, whose `failed` tells of a failure. */
void nd_fan_maker_create(nd_fan_maker *maker, const nd_graph *graph, nd_pool *pool);

/* Of a node or a group. Good until the next call. O(arcs * log nodes). */
const nd_fan *nd_fan_make(nd_fan_maker *maker, int root, nd_fan_way way);

/* A copy in `pool`, whose `failed` tells of a failure. */
nd_fan nd_fan_keep(const nd_fan *fan, int node_count, nd_pool *pool);

/* Sets, by node, the mean price of its paths; INFINITY without one. O(hops + nodes). */
void nd_fan_price(const nd_fan *fan, int node_count, const float *prices, float *costs);

static inline int nd_queue_of(const nd_network *network, int arc) {
    return network->links.items[nd_arc_link(arc)].mode == ND_SHARED ? arc & ~1 : arc;
}

#endif
