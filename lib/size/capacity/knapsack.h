/* One row alone, as a mean delay target gives, is a multiple-choice knapsack. Dynamic programming
 * solves it where branching would drown in ties. */
#ifndef ND_SIZE_CAPACITY_KNAPSACK_H
#define ND_SIZE_CAPACITY_KNAPSACK_H

#include "base/system/watch.h"

/* Each group takes its steps in order, and together they must save `need`. */
typedef struct {
    int group_count;
    const int *first_step;         /* by group, and one more */
    const double *costs, *savings; /* by step */
    double need;
    double price; /* of a unit of saving: any from 0 up will do, the relaxation's is quickest */
    double limit; /* some solution costs no more */
} nd_knapsack;

/* Sets `taken`, by step, to 0 or 1, and gives the least cost. NAN if that takes too much time or
 * memory. */
double nd_knapsack_solve(const nd_knapsack *knapsack, const nd_watch *watch, double *taken);

#endif
