#include "queue/single/figures.h"

#include <float.h>
#include <math.h>

bool nd_queue_saturated(double load_erlangs, double servers) {
    return load_erlangs >= servers * (1 - 4 * DBL_EPSILON);
}

nd_queue_figures nd_queue_from_wait(double arrival_rate, double service_time_s, double servers,
                                    double mean_wait_s) {
    const double load = arrival_rate * service_time_s;
    const bool unstable = isinf(mean_wait_s);
    const double in_queue = unstable ? INFINITY : arrival_rate * mean_wait_s;
    return (nd_queue_figures){
        .utilization = load / servers,
        .mean_in_system = in_queue + load,
        .mean_in_queue = in_queue,
        .mean_time_s = mean_wait_s + service_time_s,
        .mean_wait_s = mean_wait_s,
        .empty_probability = servers == 1 && !unstable ? 1 - load : NAN,
        .throughput_per_s = fmin(arrival_rate, servers / service_time_s),
        .unstable = unstable,
    };
}
