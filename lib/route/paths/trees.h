/* The shortest distances to the ends of forwarded legs, found once for all the legs that end there.
 */
#ifndef ND_ROUTE_PATHS_TREES_H
#define ND_ROUTE_PATHS_TREES_H

#include "route/legs.h"
#include "route/paths/areas.h"
#include "route/paths/buckets.h"

typedef struct {
    double *distances; /* by node */
    int *order;        /* the leg's ends, and then the other nodes with a path, as in nd_shortest */
    int *ranks;        /* by node: where it is in `order`, or ND_NONE */
    bool *forwards;    /* by arc, as in areas.h; NULL in a flat network */
    int end_count;     /* 0 until it is found */
} nd_tree;

/* Zeroed, it has none. In a very large network several ends take turns in one slot. */
typedef struct {
    nd_tree *slots;
    int slot_count;
    nd_shortest shortest;
    nd_areas *areas; /* set by its owner; NULL in a flat network */
} nd_trees;

/* The tree of a forwarded leg, good until the next call. Pass the same graph, buckets and pool each
 * time. NULL if memory runs out. */
const nd_tree *nd_tree_of(nd_trees *trees, const nd_graph *graph, const nd_buckets *buckets,
                          const nd_leg *leg, nd_pool *pool);

#endif
