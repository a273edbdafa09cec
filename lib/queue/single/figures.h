/* What every model of one queue tells. */
#ifndef ND_QUEUE_SINGLE_FIGURES_H
#define ND_QUEUE_SINGLE_FIGURES_H

#include <stdbool.h>

/* NAN is a figure that the model does not give, and INFINITY one that grows without end. Times are
 * those of admitted customers. */
typedef struct {
    double utilization; /* of a server; for an unstable queue, what is asked of it */
    double mean_in_system, mean_in_queue;
    double mean_time_s, mean_wait_s;
    double blocking;
    double empty_probability;
    double throughput_per_s;
    bool unstable;
} nd_queue_figures;

/* Whether a queue without a limit grows without end. A load within rounding of the servers counts:
 * ten arrivals of 0.1 s a second fill a server, however 0.1 was rounded. */
bool nd_queue_saturated(double load_erlangs, double servers);

/* The figures that Little's law gives a queue that loses nobody, from its mean wait: INFINITY if it
 * is unstable. Only for one server is the empty probability known. */
nd_queue_figures nd_queue_from_wait(double arrival_rate, double service_time_s, double servers,
                                    double mean_wait_s);

#endif
