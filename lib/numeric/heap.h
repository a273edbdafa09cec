/* A binary heap of nodes, nearest first. A node whose distance falls is pushed again, and whoever
 * pops an entry checks that it is still current. */
#ifndef ND_NUMERIC_HEAP_H
#define ND_NUMERIC_HEAP_H

#include <math.h>

typedef struct {
    double distance;
    int node;
} nd_heap_entry;

/* `entries` needs room for every push and one more. */
typedef struct {
    nd_heap_entry *entries;
    int count;
} nd_heap;

static inline void nd_heap_rise(nd_heap *heap, int hole, nd_heap_entry entry) {
    while (hole > 0 && entry.distance < heap->entries[(hole - 1) / 2].distance) {
        heap->entries[hole] = heap->entries[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    heap->entries[hole] = entry;
}

static inline void nd_heap_push(nd_heap *heap, double distance, int node) {
    nd_heap_rise(heap, heap->count++, (nd_heap_entry){distance, node});
}

/* The hole sinks to the bottom with no branch to mispredict, and the last entry rises from there.
 */
static inline nd_heap_entry nd_heap_pop(nd_heap *heap) {
    nd_heap_entry *entries = heap->entries;
    const nd_heap_entry nearest = entries[0];
    const nd_heap_entry last = entries[--heap->count];
    entries[heap->count].distance = INFINITY;
    int hole = 0;
    for (int child = 1; child < heap->count; child = 2 * hole + 1) {
        child += entries[child + 1].distance < entries[child].distance;
        entries[hole] = entries[child];
        hole = child;
    }
    nd_heap_rise(heap, hole, last);
    return nearest;
}

#endif
