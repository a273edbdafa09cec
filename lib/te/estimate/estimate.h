/* `netdim estimate`: the traffic matrix that explains what the counters say. */
#ifndef ND_TE_ESTIMATE_ESTIMATE_H
#define ND_TE_ESTIMATE_ESTIMATE_H

#include "base/system/watch.h"
#include "io/measured/loads.h"

typedef struct {
    nd_watch watch;
    double bounds_limit_s; /* for the least and most that each flow can be; 0 for no bounds */
    bool has_demands;      /* the flows were given for this run, so they may be known ones */
    bool for_page;
    int threads;
} nd_estimate_options;

/* Gives the first matrix a packet flow for each pair of routers that has none, and sets the rates.
 * A fit that does not converge is a failure. */
nd_status nd_estimate(nd_network *network, const nd_measured *measured,
                      const nd_estimate_options *options, nd_result **result, nd_error *error);

#endif
