#ifndef ND_NUMERIC_ORDER_H
#define ND_NUMERIC_ORDER_H

/* For qsort: doubles, or structs that begin with one, the least first. */
static inline int nd_ascending(const void *left, const void *right) {
    const double one = *(const double *)left;
    const double other = *(const double *)right;
    return (one > other) - (one < other);
}

#endif
