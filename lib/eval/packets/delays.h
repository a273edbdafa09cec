/* Packet delays by hop, path and flow, for given capacities. */
#ifndef ND_EVAL_PACKETS_DELAYS_H
#define ND_EVAL_PACKETS_DELAYS_H

#include "eval/packets/loads.h"

/* A delay that is unbounded, or unknown for want of a capacity, is INFINITY. */
typedef struct {
    int arc_count;
    double *latency_s;       /* [level * arc_count + arc]: wait and propagation */
    double *seconds_per_bit; /* by arc */
} nd_hop_delays;

/* In `pool`, whose `failed` tells of a failure. */
void nd_hop_delays_create(nd_hop_delays *hops, const nd_loads *loads, nd_pool *pool);

/* Sets both arcs of a link. A capacity of NAN is none. */
void nd_hop_delays_set(nd_hop_delays *hops, const nd_loads *loads, const nd_network *network,
                       int link, double capacity_bps);

/* The same for every link, at its own capacity. Also fills `utilization` by arc: NAN without a
 * capacity above 0. */
void nd_hop_delays_set_all(nd_hop_delays *hops, const nd_loads *loads, const nd_network *network,
                           double *utilization);

static inline double nd_hop_delay_s(const nd_hop_delays *hops, const nd_packet_class *packets,
                                    int arc) {
    return hops->latency_s[packets->level * hops->arc_count + arc] +
           packets->bits * hops->seconds_per_bit[arc];
}

/* From a place to the end of an aggregate. */
typedef struct {
    double mean_s, worst_s;
} nd_onward_delay;

/* Fills `onward`, for the places of the aggregate. O(steps). */
void nd_aggregate_delays(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                         const nd_hop_delays *hops, nd_onward_delay *onward);

/* After nd_aggregate_delays: for each such place, the step by which its slowest path leaves it.
 * Follow `next_steps` from a flow's entry to the end. O(steps). */
void nd_aggregate_slowest_steps(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                                const nd_hop_delays *hops, const nd_onward_delay *onward,
                                int *next_steps);

#endif
