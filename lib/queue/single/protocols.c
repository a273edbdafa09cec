#include "queue/single/protocols.h"

#include <math.h>

#include "base/text/number.h"

/* The failures of a frame are geometric (Bertsekas and Gallager, Data Networks, section 3.5). */
nd_arq_service nd_arq_service_of(double frame_s, double retry_s, double error) {
    const double mean_s = frame_s + retry_s * error / (1 - error);
    const double deviation = retry_s * sqrt(error) / (1 - error) / mean_s;
    return (nd_arq_service){mean_s, deviation * deviation};
}

/* A step of mean value analysis: a packet finds the path as it is with one packet less. Packets of
 * constant length do not wait until the path is full. */
static nd_window widened(const nd_window_path *path, nd_window last) {
    const double window = last.window + 1;
    const double sending_s = path->hops * path->service_s;
    const double empty_s = sending_s + path->propagation_s;
    const double at_hops = last.throughput_per_s * (last.wait_s + sending_s);
    const double wait_s =
        path->is_constant ? fmax(0, window * path->service_s - empty_s) : at_hops * path->service_s;
    return (nd_window){window, window / (empty_s + wait_s), wait_s, empty_s + wait_s};
}

nd_window nd_window_at(const nd_window_path *path, double window) {
    nd_window found = widened(path, (nd_window){0});
    while (found.window < window && found.window < ND_MOST_WINDOW) {
        found = widened(path, found);
    }
    return found;
}

nd_window nd_window_for(const nd_window_path *path, double throughput_per_s) {
    nd_window found = widened(path, (nd_window){0});
    while (nd_exceeds(throughput_per_s, found.throughput_per_s) && found.window < ND_MOST_WINDOW) {
        found = widened(path, found);
    }
    return found;
}

nd_window nd_window_best(const nd_window_path *path) {
    nd_window found = widened(path, (nd_window){0});
    while (found.window < ND_MOST_WINDOW) {
        const nd_window next = widened(path, found);
        if (next.throughput_per_s / found.throughput_per_s <=
            next.round_trip_s / found.round_trip_s) {
            break;
        }
        found = next;
    }
    return found;
}

/* The time in an M/M/1 queue is exponential, and so is each gap between the parts' arrivals. */
double nd_dispersity_factor(int channels, int needed) {
    double factor = 0;
    for (int arrived = 0; arrived < needed; arrived++) {
        factor += 1.0 / (channels - arrived);
    }
    return factor;
}
