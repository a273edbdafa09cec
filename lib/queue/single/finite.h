/* One exponential server with a finite buffer, M/M/1/K, and the cut-off geometric series behind it.
 * All keep their digits at a load near, at and far from 1, and cost the same for any buffer. */
#ifndef ND_QUEUE_SINGLE_FINITE_H
#define ND_QUEUE_SINGLE_FINITE_H

typedef struct {
    double blocking, passing; /* each to full relative precision */
    double mean_in_system;
    double mean_wait; /* of admitted packets, in mean service times; their service adds 1 */
} nd_finite_queue;

/* `load` is offered, finite and may be above 1. `places` counts the one in service: at least 1. */
nd_finite_queue nd_mm1k(double load, double places);

/* Of the weights exp(-decay i) for i from 0 to terms - 1: their sum over the greatest of them,
 * and the mean of i. `decay` may have either sign; `terms` may be INFINITY if it is positive. */
double nd_geometric_sum(double decay, double terms);
double nd_geometric_mean(double decay, double terms);

#endif
