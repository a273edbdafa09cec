/* `netdim eval --routing optimal`: the best routes for packets over the capacities that there are.
 */
#ifndef ND_TE_REROUTE_H
#define ND_TE_REROUTE_H

#include "base/system/watch.h"
#include "eval/report/eval.h"

typedef enum { ND_LEAST_DELAY, ND_LEAST_UTILIZATION } nd_routing_aim;

/* Zeroed: the least mean delay, with no time limit. */
typedef struct {
    nd_watch watch;
    nd_eval_options report;
    nd_routing_aim aim;
} nd_reroute_options;

/* Lists the best paths for the flows of the first matrix, and evaluates them. Where every routing
 * fills a link, it takes that of least utilization. Refuses by name what it does not cover. */
nd_status nd_reroute(nd_network *network, const nd_reroute_options *options, nd_result **result,
                     nd_error *error);

#endif
