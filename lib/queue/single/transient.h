/* An M/M queue at a given time after a known start, stable or not. Every probability is right to
 * an absolute 1e-9. */
#ifndef ND_QUEUE_SINGLE_TRANSIENT_H
#define ND_QUEUE_SINGLE_TRANSIENT_H

#include "queue/single/distribution.h"
#include "queue/single/kendall.h"

typedef struct {
    nd_distribution present; /* lives in the pool */
    /* Blocking and the times are those of a customer who arrives then, and NAN if none can. The
     * throughput is the rate of departures. */
    nd_queue_figures figures;
    double wait_probability;
} nd_transient;

/* For a queue with nothing unknown, whose places and sources hold `initial`. Refuses a time by
 * which the queue has seen too many events to follow, and has not settled. */
nd_status nd_transient_solve(const nd_kendall *queue, double initial, double time_s, nd_pool *pool,
                             nd_transient *found, nd_error *error);

#endif
