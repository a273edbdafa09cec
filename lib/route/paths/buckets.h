/* Shortest distances without a heap, where weights are of like size (Dial 1969, Dinitz 1978).
 *
 * Nodes wait in buckets of distance that are narrower than the lightest arc. None can bring another
 * of its bucket nearer, so a bucket needs no order. */
#ifndef ND_ROUTE_PATHS_BUCKETS_H
#define ND_ROUTE_PATHS_BUCKETS_H

#include <stdint.h>

#include "route/paths/shortest.h"

typedef struct {
    int node;
    int next; /* in its bucket, or 0 */
} nd_bucket_entry;

typedef struct {
    unsigned count; /* in the ring, a power of 2; or 0 if the weights are too unlike */
    double per_weight;
    int *firsts;        /* by bucket: an entry, or 0 */
    uint64_t *occupied; /* a bit for each bucket */
    nd_bucket_entry *entries;
    bool *is_settled; /* by node */
} nd_buckets;

/* In `pool`, whose `failed` tells of a failure. */
void nd_buckets_create(nd_buckets *buckets, const nd_graph *graph, nd_pool *pool);

/* The very distances of nd_shortest_find_nearest, which it calls if there are no buckets. `order`
 * is looser: a node comes after all those on its shortest paths. O(arcs); does not allocate. */
void nd_buckets_find(const nd_buckets *buckets, nd_shortest *shortest, const nd_graph *graph,
                     const int *members, int member_count);

#endif
