/* Anderson's acceleration of a slow iteration x -> g(x) (Walker and Ni, 2011). */
#ifndef ND_NUMERIC_ANDERSON_H
#define ND_NUMERIC_ANDERSON_H

#include "base/pool.h"

enum { ND_ANDERSON_DEPTH = 6 };

typedef struct {
    int size;
    int seen; /* steps remembered; set it to 0 to start afresh */
    double *moves[ND_ANDERSON_DEPTH + 1], *images[ND_ANDERSON_DEPTH + 1]; /* g - x, and g */
    double *basis[ND_ANDERSON_DEPTH], *effects[ND_ANDERSON_DEPTH];
} nd_anderson;

/* In `pool`, whose `failed` tells of a failure. */
void nd_anderson_create(nd_anderson *history, int size, nd_pool *pool);

/* Replaces `point` with the next to try, no item of it further than `reach` from `image`. It never
 * goes against the iteration, which would lead to the solutions that are not stable. */
void nd_anderson_step(nd_anderson *history, double *point, const double *image, double reach);

#endif
