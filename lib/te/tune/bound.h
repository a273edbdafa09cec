/* The peak that no routing can go below, even one that is chosen afresh in each scenario. */
#ifndef ND_TE_TUNE_BOUND_H
#define ND_TE_TUNE_BOUND_H

#include "te/tune/problem.h"

typedef struct {
    int scenario; /* that gives the bound */
    /* The best splitting that was found, in the worst scenario: the true least peak is between the
     * bound and this. */
    double reachable;
    nd_stop stop;
} nd_bound_proof;

/* Sets the problem's `bound` and `prices`. The bound holds whenever the watch ends the work. */
nd_status nd_tune_find_bound(nd_tune_problem *problem, const nd_watch *watch, nd_bound_proof *proof,
                             nd_error *error);

#endif
