#include "queue/single/general.h"

#include <math.h>

#include "queue/groups/erlang.h"
#include "queue/single/figures.h"

double nd_gg1_wait(double utilization, double arrival_cv2, double service_cv2) {
    if (nd_queue_saturated(utilization, 1)) {
        return INFINITY;
    }
    const double variability = arrival_cv2 + service_cv2;
    if (utilization == 0 || variability == 0) {
        return 0;
    }
    const double idle = 1 - utilization;
    const double excess = arrival_cv2 - 1;
    const double exponent = excess < 0 ? 2 * idle * excess * excess / 3 / utilization / variability
                                       : idle * excess / (arrival_cv2 + 4 * service_cv2);
    return utilization / idle * variability / 2 * exp(-exponent);
}

double nd_ggm_wait(double load_erlangs, double servers, double arrival_cv2, double service_cv2) {
    if (isinf(servers)) {
        return 0;
    }
    if (servers == 1) {
        return nd_gg1_wait(load_erlangs, arrival_cv2, service_cv2);
    }
    if (nd_queue_saturated(load_erlangs, servers)) {
        return INFINITY;
    }
    return (arrival_cv2 + service_cv2) / 2 * nd_wait_mean(nd_erlang_c_wait(load_erlangs, servers));
}
