/* The routes of packets, laid out for the simulator: a packet finds its next hop by one index. */
#ifndef ND_SIM_PACKET_MODEL_H
#define ND_SIM_PACKET_MODEL_H

#include "sim/engine.h"
#include "sim/variates.h"

/* The sending end of an arc. Both arcs of a shared link use the port of the first. */
typedef struct {
    double seconds_per_bit, propagation_s;
    double places; /* with the packet being sent; INFINITY without a buffer */
    double offered_packets_per_s;
    double longest_sending_s; /* the greatest mean among its classes */
    int level;                /* of one of its classes, or ND_NONE */
    bool holds_packets;       /* it has a buffer or several levels, so it must know who waits */
} nd_port;

/* A step of an aggregate. */
typedef struct {
    int port, level;
    int tally;      /* in nd_sim_tallies.links */
    nd_span onward; /* the hops that may follow, all as likely; none at the destination */
} nd_packet_hop;

/* How a share of a flow enters the network. */
typedef struct {
    double share;
    nd_span hops;
} nd_packet_entry;

typedef struct {
    double packets_per_s; /* 0 for a flow that is left out */
    double bits, size_cv2, arrival_cv2;
    nd_span entries;
    double least_delay_s, bin_floor_s;
} nd_packet_source;

typedef struct {
    int port_count, level_count;
    nd_port *ports; /* by arc */
    nd_packet_hop *hops;
    nd_packet_entry *entries;
    nd_packet_source *sources; /* by flow */
    /* Poisson flows merge into one stream. Each other flow keeps a clock of its own. */
    int poisson_count, clocked_count;
    int *poisson_flows, *clocked_flows;
    nd_alias *poisson_choice;
    double poisson_packets_per_s;
    double events_per_s;
} nd_packet_model;

/* The engine's `prepare`. O(steps + flows). */
nd_status nd_packet_model_prepare(const nd_sim_setup *setup, nd_pool *pool, const void **prepared,
                                  nd_error *error);

/* The bin that a delay falls in: the inverse of nd_bin_delay_s. */
static inline int nd_delay_bin(const nd_packet_source *source, double delay_s) {
    const double ratio = (delay_s - source->least_delay_s) / source->bin_floor_s;
    const double bin = ratio > 1 ? nd_fast_log(ratio) * (ND_BINS_PER_OCTAVE / ND_LN_2) : 0;
    return bin < ND_DELAY_BINS ? (int)bin : ND_DELAY_BINS - 1;
}

#endif
