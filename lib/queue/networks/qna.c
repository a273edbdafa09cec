#include "queue/networks/qna.h"

#include <math.h>

/* Regular service smooths a stream less than the plain formula says, so Whitt puts a floor under
 * the service time's cv2. */
#define LEAST_SERVICE_CV2 0.2

void nd_qna_merge_add(nd_qna_merge *merge, double rate, double cv2) {
    if (rate > 0) {
        merge->rate += rate;
        merge->rate_squared += rate * rate;
        merge->rate_times_cv2 += rate * cv2;
    }
}

/* Many thin streams look Poisson over short times, which is all that a lightly loaded queue sees;
 * a busy one feels their mean cv2. */
double nd_qna_merge_weight(const nd_qna_merge *merge, double utilization) {
    if (!(merge->rate_squared > 0)) {
        return 0;
    }
    const double streams = merge->rate * merge->rate / merge->rate_squared;
    const double idle = 1 - fmin(utilization, 1);
    return 1 / (1 + 4 * idle * idle * (streams - 1));
}

double nd_qna_merge_cv2(const nd_qna_merge *merge, double utilization) {
    const double weight = nd_qna_merge_weight(merge, utilization);
    return weight > 0 ? 1 + weight * (merge->rate_times_cv2 / merge->rate - 1) : 1;
}

double nd_qna_split_cv2(double cv2, double share) {
    return 1 + share * (cv2 - 1);
}

double nd_qna_departure_cv2(double arrival_cv2, double service_cv2, double utilization,
                            double servers) {
    double busy = fmin(utilization, 1);
    double from_service = (fmax(service_cv2, LEAST_SERVICE_CV2) - 1) / sqrt(servers);
    return 1 + (1 - busy * busy) * (arrival_cv2 - 1) + busy * busy * from_service;
}
