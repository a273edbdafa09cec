/* An estimate as it is being made. For this folder alone; docs/methods.md has the mathematics.
 *
 * A gauge is a sum of flows that could be measured: the load of an arc, or what a node's customers
 * send or receive. A counter is one reading of a gauge. Rates are in units of the largest reading.
 */
#ifndef ND_TE_ESTIMATE_WORK_H
#define ND_TE_ESTIMATE_WORK_H

#include "numeric/conjugate.h"
#include "report/result.h"
#include "route/packet_routes.h"
#include "te/estimate/estimate.h"

typedef struct {
    int gauge;
    double reading;
    double variance; /* that the fit allows it */
    double price;    /* its multiplier in the fit */
    bool is_suspect; /* no traffic explains it with the others, so the fit leaves it out */
} nd_counter;

/* A share of what is at `from` passes a gauge. */
typedef struct {
    double share;
    int from, to, gauge;
} nd_gauged_move;

typedef ND_ARRAY(nd_gauged_move) nd_gauged_moves;

/* Where a flow's rate comes from before the fit. */
typedef enum {
    ND_MODELLED, /* gravity */
    ND_GIVEN,    /* the user's figure, to be corrected */
    ND_HELD      /* it stays: it is known, has no path, or is of calls */
} nd_flow_origin;

typedef struct {
    nd_network *network;
    nd_matrix *matrix;
    const nd_estimate_options *options;
    nd_error *error;
    nd_gauged_moves entries, moves; /* of flows to places, and between places */
    int place_count, unrouted_count;
    int flow_count, listed_count; /* the user's flows come first */
    int arc_count, gauge_count, counter_count;
    double unit_bps;
    nd_counter *counters;
    double noise;     /* of a reading, as a share of it */
    int noise_checks; /* the sums that showed it; with none, it is assumed */
    bool is_list_known, is_list_whole;

    /* By flow. */
    nd_flow_origin *origins;
    double *listed, *prior, *rates;
    double *looseness; /* its variance before the fit, over its rate */
    double *log_distances;
    double *deviations; /* standard, after the fit */
    double *low, *high; /* NAN where not found; NULL without bounds */
    double *exponents, *by_flow;

    double *sending, *receiving; /* by node: its masses in the gravity model */
    double decay;                /* traffic falls with this power of distance */
    bool is_by_length;           /* and not by hops */

    double *fitted, *by_gauge, *prior_gauges;
    double *at_place, *by_node[2];
    nd_unknown *unknowns; /* by counter */
    nd_pool pool;
} nd_estimation;

static inline int nd_sent_gauge(const nd_estimation *work, int node) {
    return work->arc_count + 2 * node;
}

static inline int nd_received_gauge(const nd_estimation *work, int node) {
    return work->arc_count + 2 * node + 1;
}

/* gauges.c: the routing matrix and its transpose, each in O(flows + steps) */

/* Routes the matrix as it stands. */
nd_status nd_route_past_gauges(nd_estimation *work);

void nd_gauges_of(const nd_estimation *work, const double *rates, double *gauges);

/* By flow: the prices of the gauges that it passes, each by the share of it that does. */
void nd_prices_of(const nd_estimation *work, const double *prices, double *sums);

/* The nodes whose traffic leaves and arrives by a gauge; ND_NONE stands for the customers. */
void nd_gauge_ends(const nd_estimation *work, int gauge, int ends[2]);

/* fit.c */

/* Finds `rates` and `fitted` from the prior, starting at the counters' prices, to within
 * `tolerance` of each counter's standard deviation. */
nd_status nd_fit(nd_estimation *work, double tolerance, bool *has_converged);

/* After a fit. */
nd_status nd_find_deviations(nd_estimation *work);

/* counters.c */

nd_status nd_take_counters(nd_estimation *work, const nd_measured *measured);

/* Sets `noise`, from the sums that must agree. */
void nd_measure_noise(nd_estimation *work);

/* Readies the counters for a fit that allows them that much noise. */
void nd_allow_noise(nd_estimation *work, double noise);

nd_status nd_find_suspects(nd_estimation *work);

/* prior.c */

/* Settles the origins, and makes a first prior from the counters that are not suspect. */
void nd_start_prior(nd_estimation *work);

/* Fits the prior's own few parameters to `rates`. */
void nd_refit_prior(nd_estimation *work);

/* Sets `looseness`, as that power of each flow's prior, by how far the prior is from the counters.
 */
void nd_loosen_prior(nd_estimation *work, double power);

/* bounds.c */

nd_status nd_find_flow_bounds(nd_estimation *work);

/* report.c. A failure sticks in the result. */

void nd_report_estimate(nd_estimation *work, bool has_settled_tunnels, nd_result *result);

/* One that was added for a pair of routers, and got no traffic. */
static inline bool nd_is_idle_pair(const nd_estimation *work, int flow) {
    return flow >= work->listed_count && work->rates[flow] == 0;
}

#endif
