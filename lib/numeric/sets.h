/* Disjoint sets of the numbers from 0 (union-find), each named by its least member. */
#ifndef ND_NUMERIC_SETS_H
#define ND_NUMERIC_SETS_H

/* Makes each number a set of its own. */
static inline void nd_sets_reset(int *parents, int count) {
    for (int member = 0; member < count; member++) {
        parents[member] = member;
    }
}

static inline int nd_set_of(int *parents, int member) {
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return member;
}

static inline void nd_sets_join(int *parents, int one, int other) {
    one = nd_set_of(parents, one);
    other = nd_set_of(parents, other);
    parents[one] = parents[other] = one < other ? one : other;
}

#endif
