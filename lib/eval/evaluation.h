/* One matrix on one state of the network: routed, evaluated, and judged against the targets. */
#ifndef ND_EVAL_EVALUATION_H
#define ND_EVAL_EVALUATION_H

#include "eval/calls/blocking.h"
#include "eval/packets/delays.h"
#include "model/measures.h"
#include "queue/single/quantile.h"
#include "report/result.h"

/* From best to worst. */
typedef enum { ND_FINE, ND_MISSED, ND_OVERLOADED, ND_UNROUTED } nd_standing;

/* "ok", "missed", "overloaded", "unrouted". */
extern const char *const ND_STANDING_NAMES[];

/* A flow with no traffic is never judged, and counts in none of these. Means and maxima are NAN
 * when there is nothing to take them over, or a size that they need is not given. */
typedef struct {
    double max_utilization;
    double mean_delay_s, worst_delay_s;
    double mean_blocking, max_blocking; /* an unrouted call flow is wholly blocked */
    double worst_measures[ND_MEASURE_COUNT];
    double packet_bps, call_erlangs; /* offered */
    double unrouted_bps, unrouted_erlangs;
    double failed_node_bps, failed_node_erlangs;      /* not offered, as an end of it is down */
    int busiest_arc, slowest_flow, most_blocked_flow; /* or ND_NONE */
    int flow_counts[ND_UNROUTED + 1];                 /* by standing */
    int link_counts[ND_UNROUTED + 1];
    int unplaced_tunnels;
    bool has_unknown_delay, has_unknown_blocking; /* of some flow, for want of a size */
    bool mean_delay_missed;
    bool ok;
} nd_totals;

/* The queue of an arc, where buffers or bursty arrivals take the place of the plain formulas. */
typedef struct {
    double wait_s;
    double loss, passing;
    double arrival_cv2;
} nd_link_queue;

typedef struct {
    const nd_network *network;
    const nd_matrix *matrix;
    nd_packet_routes packet_routes;
    nd_loads loads;
    nd_hop_delays hops;
    double *utilization;   /* by arc; NAN without a capacity above 0 */
    nd_link_queue *queues; /* by arc; NULL if the plain formulas give the mean delays */
    nd_cumulants *waits_s; /* as hops.latency_s; only for percentiles */
    double *propagation_s; /* by link; the same */
    nd_call_routes call_routes;
    nd_blocking blocking;
    /* By flow. Packets: the delays in seconds, NAN if unrouted. Calls: `mean` is the blocking, NAN
     * if a link on its way has no trunk count. */
    double *mean, *worst;
    /* By flow, of those that stand as unrouted: the part that has a path, to which the delays then
     * apply. Only a flow from a group has one; NULL if there can be none. */
    double *routed_shares;
    /* By flow; NULL for a measure that is not used. NAN is unknown. Read them with
     * nd_flow_measure. */
    double *measures[ND_MEASURE_COUNT];
    nd_notes warnings;        /* of the models, about this answer */
    unsigned char *standings; /* nd_standing */
    nd_totals totals;
    bool is_blank; /* it has only a network, a matrix and unknown totals, to report with no rows */
    nd_pool pool;
} nd_evaluation;

/* Refuses by name what no model covers. Free it even after a failure. */
nd_status nd_evaluate(const nd_state *state, int threads, nd_evaluation *evaluation,
                      nd_error *error);

void nd_evaluation_free(nd_evaluation *evaluation);

static inline double nd_routed_share(const nd_evaluation *evaluation, int flow) {
    if (evaluation->standings[flow] != ND_UNROUTED) {
        return 1;
    }
    return evaluation->routed_shares == NULL ? 0 : evaluation->routed_shares[flow];
}

/* NAN for a flow of the other kind of traffic, or with no path. */
double nd_flow_measure(const nd_evaluation *evaluation, int flow, nd_measure measure);

/* Whether the formulas of loads.h and delays.h cover the matrix's packets, and those of blocking.h
 * its calls; and whether it has no calls and plain packets. */
bool nd_has_plain_packets(const nd_network *network, const nd_matrix *matrix);
bool nd_has_plain_calls(const nd_network *network, const nd_matrix *matrix);
bool nd_is_plain_packets(const nd_network *network, const nd_matrix *matrix);

/* The refusal alone, for a caller that uses the parts. */
nd_status nd_check_modelled(const nd_network *network, const nd_matrix *matrix, nd_error *error);

#endif
