/* Balance equations: what passes a station is what enters there plus its shares of what passes the
 * others, x = b + x P. */
#ifndef ND_QUEUE_NETWORKS_BALANCE_H
#define ND_QUEUE_NETWORKS_BALANCE_H

#include "base/pool.h"

typedef struct {
    int count;
    double *shares;  /* P, row by row */
    double *leaving; /* 1 less the sum of the row */
    double *flow;    /* b, and once solved x */
} nd_balance;

/* The pool fails if memory runs out. Clear it before each use. */
nd_balance nd_balance_new(nd_pool *pool, int count);
void nd_balance_clear(nd_balance *balance);

void nd_balance_route(nd_balance *balance, int from, int to, double share);

/* Returns ND_NONE, or a station from which nothing ever leaves. Takes up to count^3 / 3 steps, and
 * about count^2 if the routes are few and local. */
int nd_balance_solve(nd_balance *balance);

#endif
