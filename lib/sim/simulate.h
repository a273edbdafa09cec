/* The result of `netdim simulate`. */
#ifndef ND_SIM_SIMULATE_H
#define ND_SIM_SIMULATE_H

#include "base/system/watch.h"
#include "report/result.h"
#include "sim/engine.h"

/* By nd_holding; ends with NULL. */
extern const char *const ND_HOLDING_NAMES[];

typedef struct {
    double precision; /* the relative half-width of the 95% intervals at which to stop */
    uint64_t seed;
    nd_holding holding;
    double holding_cv2; /* of the lognormal */
    int threads;        /* 0: all cores */
    bool summary_only;
    bool for_page; /* with exhibits */
    nd_watch watch;
} nd_simulate_options;

/* Simulates the network's own flows: its calls in one run, and its packets in another. */
nd_status nd_simulate(const nd_network *network, const nd_simulate_options *options,
                      nd_result **result, nd_error *error);

#endif
