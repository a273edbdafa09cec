#include "route/paths/trees.h"

/* Of 16 bytes each, for every thread. */
enum { MOST_KEPT_NODES = 8 << 20 };

static bool serves(const nd_tree *tree, const nd_leg *leg) {
    bool is_same = tree->end_count == leg->count;
    for (int at = 0; is_same && at < leg->count; at++) {
        const int rank = tree->ranks[leg->items[at]];
        is_same = rank != ND_NONE && rank < leg->count;
    }
    return is_same;
}

static void grow(nd_tree *tree, nd_trees *trees, const nd_graph *graph, const nd_buckets *buckets,
                 const nd_leg *leg) {
    nd_shortest *shortest = &trees->shortest;
    shortest->distances = tree->distances;
    shortest->order = tree->order;
    if (trees->areas != NULL) {
        nd_areas_find(trees->areas, leg, shortest, tree->forwards);
    } else {
        nd_buckets_find(buckets, shortest, graph, leg->items, leg->count);
    }
    for (int node = 0; node < graph->node_count; node++) {
        tree->ranks[node] = ND_NONE;
    }
    for (int rank = 0; rank < shortest->reached_count; rank++) {
        tree->ranks[tree->order[rank]] = rank;
    }
    tree->end_count = leg->count;
}

const nd_tree *nd_tree_of(nd_trees *trees, const nd_graph *graph, const nd_buckets *buckets,
                          const nd_leg *leg, nd_pool *pool) {
    const int node_count = graph->node_count;
    if (trees->slots == NULL) {
        trees->slot_count = (int)fmin(node_count + 1, (double)MOST_KEPT_NODES / node_count);
        trees->slots = ND_NEW(pool, nd_tree, trees->slot_count);
        nd_shortest_create(&trees->shortest, graph, pool);
    }
    if (pool->failed) {
        return NULL;
    }
    /* Flows come by destination, so one slot serves all groups. */
    nd_tree *tree = &trees->slots[leg->count > 1 ? 0 : (leg->items[0] + 1) % trees->slot_count];
    if (tree->end_count == 0) {
        tree->distances = ND_NEW(pool, double, node_count);
        tree->order = ND_NEW(pool, int, node_count);
        tree->ranks = ND_NEW(pool, int, node_count);
        tree->forwards = trees->areas == NULL ? NULL : ND_NEW(pool, bool, graph->arc_count);
    }
    if (pool->failed) {
        return NULL;
    }
    if (!serves(tree, leg)) {
        grow(tree, trees, graph, buckets, leg);
    }
    return tree;
}
