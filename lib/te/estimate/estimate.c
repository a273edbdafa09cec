#include "te/estimate/work.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "eval/report/exhibit.h"
#include "model/forwarding/lans.h"

enum { PRIOR_ROUNDS = 4, MOST_PLACEMENTS = 6 };

#define ROUGH_NOISE 0.02 /* while the prior is being fitted */
#define LEAST_NOISE 1e-4
#define ROUGH_TOLERANCE 1.0
#define FINAL_TOLERANCE 0.05
/* Entropy takes a variance to go with the rate. That fits well, but overstates the doubt of small
 * flows. */
#define DOUBT_POWER 0.5

static bool has_customers(const nd_network *network, int node) {
    return network->nodes.items[node].role == ND_ROUTER && !network->nodes.items[node].is_down;
}

/* A flow for each pair of routers that no packet flow joins. They come by destination, which is
 * the order in which every pass reads them. */
static nd_status add_pairs(nd_estimation *work) {
    const int count = work->network->nodes.count;
    nd_matrix *matrix = work->matrix;
    if ((double)count * count + matrix->flows.count > ND_MAX_FLOWS) {
        return ND_FAIL(work->error,
                       "%d nodes would make more than %d flows: estimate a part of the network",
                       count, ND_MAX_FLOWS);
    }
    bool *is_listed = ND_NEW(&work->pool, bool, (size_t)count *(size_t)count);
    ND_TRY_MEMORY(!work->pool.failed, work->error);
    work->listed_count = matrix->flows.count;
    for (int at = 0; at < work->listed_count; at++) {
        is_listed[matrix->flows.items[at].from * count + matrix->flows.items[at].to] |=
            nd_flow_profile(matrix, at)->traffic == ND_PACKETS;
    }
    const nd_profile profile = nd_profile_of(ND_PACKETS);
    nd_flow flow = {0};
    ND_TRY(nd_matrix_add_profile(matrix, &profile, &flow.profile, work->error));
    for (flow.to = 0; flow.to < count; flow.to++) {
        for (flow.from = 0; has_customers(work->network, flow.to) && flow.from < count;
             flow.from++) {
            if (flow.to != flow.from && has_customers(work->network, flow.from) &&
                !is_listed[flow.from * count + flow.to]) {
                ND_TRY(nd_matrix_add_flow(matrix, NULL, flow, work->error));
            }
        }
    }
    work->flow_count = matrix->flows.count;
    return nd_matrix_finish(matrix, count, work->error);
}

static nd_status prepare(nd_estimation *work, const nd_measured *measured) {
    const int node_count = work->network->nodes.count;
    work->arc_count = nd_arc_count(work->network);
    work->gauge_count = work->arc_count + 2 * node_count;
    ND_TRY(nd_take_counters(work, measured));
    ND_TRY(add_pairs(work));
    double **const by_flow[] = {&work->listed,    &work->prior,         &work->rates,
                                &work->looseness, &work->log_distances, &work->deviations,
                                &work->exponents, &work->by_flow};
    for (int at = 0; at < ND_COUNT_OF(by_flow); at++) {
        *by_flow[at] = ND_NEW(&work->pool, double, work->flow_count);
    }
    double **const by_node[] = {&work->sending, &work->receiving, &work->by_node[0],
                                &work->by_node[1]};
    for (int at = 0; at < ND_COUNT_OF(by_node); at++) {
        *by_node[at] = ND_NEW(&work->pool, double, node_count);
    }
    work->origins = ND_NEW(&work->pool, nd_flow_origin, work->flow_count);
    work->fitted = ND_NEW(&work->pool, double, work->gauge_count);
    work->prior_gauges = ND_NEW(&work->pool, double, work->gauge_count);
    work->by_gauge = ND_NEW(&work->pool, double, work->gauge_count);
    ND_TRY_MEMORY(!work->pool.failed, work->error);
    for (int flow = 0; flow < work->listed_count; flow++) {
        if (nd_flow_profile(work->matrix, flow)->traffic == ND_PACKETS) {
            work->listed[flow] = work->matrix->flows.items[flow].amount / work->unit_bps;
        }
    }
    return ND_OK;
}

/* What passes a counter that reads 0 is 0, which the fit would only draw near to. */
static void silence_idle_flows(nd_estimation *work) {
    memset(work->by_gauge, 0, (size_t)work->gauge_count * sizeof(double));
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        work->by_gauge[counter->gauge] += counter->reading == 0 && !counter->is_suspect;
    }
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        work->by_gauge[counter->gauge] *= counter->reading == 0 || counter->is_suspect;
    }
    nd_prices_of(work, work->by_gauge, work->by_flow);
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->prior[flow] *= work->by_flow[flow] == 0 || work->origins[flow] == ND_HELD;
    }
}

static nd_status fit_with(nd_estimation *work, double noise, double tolerance,
                          bool *has_converged) {
    nd_allow_noise(work, noise);
    nd_loosen_prior(work, 0);
    return nd_fit(work, tolerance, has_converged);
}

/* On the routes at hand. Leaves the rates in the matrix. */
static nd_status fit_matrix(nd_estimation *work) {
    for (int at = 0; at < work->counter_count; at++) {
        work->counters[at].is_suspect = false;
    }
    nd_watch_report(&work->options->watch, 0, "checking the counters");
    nd_start_prior(work);
    nd_measure_noise(work);
    ND_TRY(nd_find_suspects(work));
    nd_start_prior(work);
    nd_measure_noise(work);
    silence_idle_flows(work);
    bool has_converged = false;
    for (int round = 0; round < PRIOR_ROUNDS; round++) {
        nd_watch_report(&work->options->watch, (round + 1.0) / (PRIOR_ROUNDS + 2), "fitting");
        ND_TRY(fit_with(work, fmax(work->noise, ROUGH_NOISE), ROUGH_TOLERANCE, &has_converged));
        nd_refit_prior(work);
    }
    ND_TRY(fit_with(work, fmax(work->noise, LEAST_NOISE), FINAL_TOLERANCE, &has_converged));
    if (!has_converged && work->noise < ROUGH_NOISE) {
        work->noise = ROUGH_NOISE; /* the counters disagree in ways that no node's sum shows */
        ND_TRY(fit_with(work, work->noise, FINAL_TOLERANCE, &has_converged));
    }
    if (!has_converged) {
        return ND_FAIL(work->error, "the fit did not converge, so there is no estimate: check the "
                                    "units of --loads, --totals and --demands");
    }
    for (int flow = 0; flow < work->flow_count; flow++) {
        if (work->origins[flow] != ND_HELD) {
            work->matrix->flows.items[flow].amount = work->rates[flow] * work->unit_bps;
        }
    }
    return ND_OK;
}

/* Places the tunnels for the new rates, and tells whether that leaves the loads as they were. */
static nd_status place_tunnels(nd_estimation *work, bool *has_settled) {
    ND_TRY(nd_route_past_gauges(work));
    nd_gauges_of(work, work->rates, work->by_gauge);
    *has_settled = true;
    for (int gauge = 0; gauge < work->gauge_count; gauge++) {
        *has_settled &= fabs(work->by_gauge[gauge] - work->fitted[gauge]) <= 1e-9;
        work->fitted[gauge] = work->by_gauge[gauge];
    }
    return ND_OK;
}

static void drop_idle_pairs(nd_estimation *work) {
    nd_matrix *matrix = work->matrix;
    matrix->flows.count = 0;
    for (int flow = 0; flow < work->flow_count; flow++) {
        if (!nd_is_idle_pair(work, flow)) {
            matrix->flows.items[matrix->flows.count++] = matrix->flows.items[flow];
        }
    }
}

static nd_status exhibit(const nd_estimation *work, nd_result *result) {
    nd_evaluation evaluation;
    const nd_status status = nd_evaluate(ND_INTACT(work->network, work->matrix),
                                         work->options->threads, &evaluation, work->error);
    if (status == ND_OK) {
        nd_exhibit_evaluation(&evaluation, true, result);
    }
    nd_evaluation_free(&evaluation);
    return status;
}

static nd_status estimate(nd_estimation *work, const nd_measured *measured, nd_result *result) {
    ND_TRY(prepare(work, measured));
    ND_TRY(nd_route_past_gauges(work));
    bool has_settled = false;
    for (int turn = 0; !has_settled && turn < MOST_PLACEMENTS; turn++) {
        ND_TRY(fit_matrix(work));
        has_settled = work->network->tunnels.count == 0;
        ND_TRY(has_settled ? ND_OK : place_tunnels(work, &has_settled));
    }
    nd_loosen_prior(work, DOUBT_POWER);
    ND_TRY(nd_find_deviations(work));
    ND_TRY(work->options->bounds_limit_s > 0 ? nd_find_flow_bounds(work) : ND_OK);
    nd_report_estimate(work, has_settled, result);
    drop_idle_pairs(work);
    return work->options->for_page ? exhibit(work, result) : ND_OK;
}

nd_status nd_estimate(nd_network *network, const nd_measured *measured,
                      const nd_estimate_options *options, nd_result **result, nd_error *error) {
    nd_estimation work = {
        .network = network, .matrix = network->matrices.items, .options = options, .error = error};
    nd_result *built = nd_result_new("estimate");
    const nd_status status = built == NULL ? ND_OK : estimate(&work, measured, built);
    free(work.entries.items);
    free(work.moves.items);
    nd_pool_free(&work.pool);
    return nd_result_finish(built, status, result, error);
}
