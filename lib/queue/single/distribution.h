/* The probabilities of the number in a system, written out. */
#ifndef ND_QUEUE_SINGLE_DISTRIBUTION_H
#define ND_QUEUE_SINGLE_DISTRIBUTION_H

#include "base/pool.h"

/* Numbers outside the list have no probability. */
typedef struct {
    double first; /* the least number that is listed */
    int count;
    double *probabilities;
    double *tails; /* of more */
} nd_distribution;

/* All zeros. False if memory ran out. */
bool nd_distribution_start(nd_distribution *listed, double first, int count, nd_pool *pool);

/* Once the probabilities are filled in. */
void nd_distribution_sum_tails(nd_distribution *listed);

double nd_distribution_state(const nd_distribution *listed, double number);
double nd_distribution_above(const nd_distribution *listed, double number);

#endif
