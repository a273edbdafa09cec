/* Any finite birth-death chain. */
#ifndef ND_QUEUE_SINGLE_BIRTH_DEATH_H
#define ND_QUEUE_SINGLE_BIRTH_DEATH_H

#include "queue/single/figures.h"

typedef struct {
    const double *births; /* a second, from each state to the next */
    const double *deaths; /* and back: all above 0 */
    int steps;            /* of each; the states are 0 to `steps` */
    double servers;       /* tells those who wait from those in service */
} nd_birth_death;

/* Fills the steps + 1 state probabilities. The rates may span the whole range of a double. Blocking
 * is unknown, as the chain does not say how many arrive in its last state. */
nd_queue_figures nd_birth_death_solve(const nd_birth_death *chain, double *probabilities);

#endif
