#include "route/paths/buckets.h"

enum { WORD_BITS = 64, MOST_BUCKETS = 16384 };

/* Over 1 by far more than rounding or a tie could take away, so every arc leaves its bucket. */
#define BUCKETS_PER_LIGHTEST 1.0625

void nd_buckets_create(nd_buckets *buckets, const nd_graph *graph, nd_pool *pool) {
    double lightest = INFINITY;
    double heaviest = 0;
    for (int at = 0; at < graph->in.starts[graph->node_count]; at++) {
        lightest = fmin(lightest, graph->in.edges[at].weight);
        heaviest = fmax(heaviest, graph->in.edges[at].weight);
    }
    *buckets = (nd_buckets){.per_weight = BUCKETS_PER_LIGHTEST / lightest};
    /* The ring is so long that no arc reaches round to the bucket that it starts from. */
    const double needed = heaviest * buckets->per_weight + 3;
    if (!(needed <= MOST_BUCKETS && isfinite(heaviest * graph->node_count))) {
        return;
    }
    buckets->count = WORD_BITS;
    while (buckets->count < needed) {
        buckets->count *= 2;
    }
    buckets->firsts = ND_NEW(pool, int, buckets->count);
    buckets->occupied = ND_NEW(pool, uint64_t, buckets->count / WORD_BITS);
    buckets->entries = ND_NEW(pool, nd_bucket_entry, graph->arc_count + 2);
    buckets->is_settled = ND_NEW(pool, bool, graph->node_count);
}

/* Puts each node that `node` brings nearer in its bucket, and returns the next free entry. Which
 * those are cannot be predicted, so there is no branch on it. */
static int relax_edges(nd_buckets ring, const nd_adjacency *in, int node, double *distances,
                       int entry) {
    const double onward = distances[node];
    const nd_edge *end = in->edges + in->starts[node + 1];
    for (const nd_edge *edge = in->edges + in->starts[node]; edge < end; edge++) {
        const double known = distances[edge->node];
        const double distance = onward + edge->weight;
        const double least = distance < known ? distance : known;
        const int is_nearer = isless(least, known);
        const unsigned bucket = (unsigned)(int64_t)(distance * ring.per_weight) & (ring.count - 1);
        const int first = ring.firsts[bucket];
        distances[edge->node] = least;
        ring.entries[entry] = (nd_bucket_entry){edge->node, first};
        ring.firsts[bucket] = first + is_nearer * (entry - first);
        ring.occupied[bucket / WORD_BITS] |= (uint64_t)is_nearer << bucket % WORD_BITS;
        entry += is_nearer;
    }
    return entry;
}

/* The first occupied bucket from `bucket` on, round the ring. There must be one. */
static unsigned next_occupied(const nd_buckets *ring, unsigned bucket) {
    uint64_t bits = ring->occupied[bucket / WORD_BITS] >> bucket % WORD_BITS;
    while (bits == 0) {
        bucket = (bucket / WORD_BITS + 1) * WORD_BITS & (ring->count - 1);
        bits = ring->occupied[bucket / WORD_BITS];
    }
    return bucket + (unsigned)__builtin_ctzll(bits);
}

/* Empties a bucket into `order`, but for nodes that have been in a nearer one. Returns how many
 * entries it held. */
static int settle_bucket(const nd_buckets *ring, unsigned bucket, nd_shortest *shortest,
                         int node_count) {
    int held = 0;
    int reached_count = shortest->reached_count;
    for (int entry = ring->firsts[bucket]; entry != 0; entry = ring->entries[entry].next) {
        const int node = ring->entries[entry].node;
        if (reached_count < node_count) {
            shortest->order[reached_count] = node;
        }
        reached_count += !ring->is_settled[node];
        ring->is_settled[node] = true;
        held++;
    }
    shortest->reached_count = reached_count;
    ring->firsts[bucket] = 0;
    ring->occupied[bucket / WORD_BITS] &= ~(UINT64_C(1) << bucket % WORD_BITS);
    return held;
}

void nd_buckets_find(const nd_buckets *buckets, nd_shortest *shortest, const nd_graph *graph,
                     const int *members, int member_count) {
    if (buckets->count == 0) {
        nd_shortest_find_nearest(shortest, graph, members, member_count);
        return;
    }
    for (int node = 0; node < graph->node_count; node++) {
        shortest->distances[node] = INFINITY;
        buckets->is_settled[node] = false;
    }
    for (int at = 0; at < member_count; at++) {
        shortest->distances[members[at]] = 0;
        shortest->order[at] = members[at];
    }
    shortest->reached_count = member_count;
    unsigned bucket = 0;
    int free_entry = 1;
    int taken_count = 0;
    for (int rank = 0; rank < shortest->reached_count; rank++) {
        const int node = shortest->order[rank];
        if (nd_graph_has_transit(graph, node) || rank < member_count) {
            free_entry = relax_edges(*buckets, &graph->in, node, shortest->distances, free_entry);
        }
        while (rank + 1 == shortest->reached_count && taken_count + 1 < free_entry) {
            bucket = next_occupied(buckets, bucket);
            taken_count += settle_bucket(buckets, bucket, shortest, graph->node_count);
        }
    }
}
