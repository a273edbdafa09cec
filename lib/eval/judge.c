#include "eval/judge.h"

#include <math.h>

#include "base/text/number.h"
#include "model/targets.h"
#include "model/voice.h"
#include "route/tunnels.h"

const char *const ND_STANDING_NAMES[] = {"ok", "missed", "overloaded", "unrouted"};

bool nd_misses(double value, double target) {
    return !isnan(target) && (isnan(value) || nd_exceeds(value, target));
}

nd_standing nd_link_standing(const nd_network *network, const nd_link *link, double load_bps) {
    load_bps += nd_voice_bps(network, link);
    if (load_bps == 0) {
        return ND_FINE;
    }
    if (nd_exceeds(load_bps, link->capacity_bps)) {
        return ND_OVERLOADED;
    }
    return nd_misses(load_bps / link->capacity_bps, nd_link_max_utilization(network, link))
               ? ND_MISSED
               : ND_FINE;
}

nd_totals nd_totals_of_nothing(void) {
    return (nd_totals){.max_utilization = NAN,
                       .mean_delay_s = NAN,
                       .worst_delay_s = NAN,
                       .mean_blocking = NAN,
                       .max_blocking = NAN,
                       .worst_measures = ND_NO_MEASURES,
                       .busiest_arc = ND_NONE,
                       .slowest_flow = ND_NONE,
                       .most_blocked_flow = ND_NONE};
}

nd_totals nd_judge_links(const nd_network *network, const nd_loads *loads,
                         const double *utilization) {
    nd_totals totals = nd_totals_of_nothing();
    for (int link = 0; link < network->links.count; link++) {
        nd_standing standing = ND_FINE;
        for (int arc = 2 * link; arc <= 2 * link + 1; arc++) {
            const nd_standing own = nd_link_standing(network, &network->links.items[link],
                                                     nd_queue_bps(loads, network, arc));
            standing = own > standing ? own : standing;
            if (!isnan(utilization[arc]) && !(utilization[arc] <= totals.max_utilization)) {
                totals.max_utilization = utilization[arc];
                totals.busiest_arc = utilization[arc] > 0 ? arc : ND_NONE; /* it may be down */
            }
        }
        totals.link_counts[standing]++;
    }
    return totals;
}

void nd_judge_whole(const nd_network *network, bool has_routed_packets, nd_totals *totals) {
    totals->mean_delay_missed =
        has_routed_packets && nd_misses(totals->mean_delay_s, network->targets.mean_delay_s);
    totals->ok = !totals->mean_delay_missed;
    for (int standing = ND_MISSED; standing <= ND_UNROUTED; standing++) {
        totals->ok &= totals->flow_counts[standing] == 0 && totals->link_counts[standing] == 0;
    }
}

/* A weighted mean and a maximum over flows, some of whose values may be unknown. */
typedef struct {
    double weight, weighted_sum;
    double highest;
    int highest_flow;
    bool has_unknown;
} tally;

static void count_in(tally *sums, int flow, double weight, double mean, double worst) {
    if (isnan(worst)) {
        sums->has_unknown = true;
        return;
    }
    sums->weight += weight;
    sums->weighted_sum += weight * mean;
    if (sums->highest_flow == ND_NONE || worst > sums->highest) {
        sums->highest = worst;
        sums->highest_flow = flow;
    }
}

/* What is unknown spoils a total, unless that is unbounded anyway. */
static double known_total(const tally *sums, double total) {
    return sums->highest_flow == ND_NONE || (sums->has_unknown && !isinf(total)) ? NAN : total;
}

static nd_standing judge_packets(nd_evaluation *evaluation, int flow, tally *delays) {
    const nd_flow *item = &evaluation->matrix->flows.items[flow];
    const nd_standing standing = evaluation->standings[flow];
    evaluation->totals.packet_bps += item->amount;
    const double routed_bps = item->amount * nd_routed_share(evaluation, flow);
    evaluation->totals.unrouted_bps += standing == ND_UNROUTED ? item->amount - routed_bps : 0;
    if (routed_bps == 0) {
        return standing;
    }
    const nd_packet_routes *routes = &evaluation->packet_routes;
    const double bits = routes->classes[routes->class_of_profile[item->profile]].bits;
    const double target_s =
        nd_flow_max_delay_s(evaluation->network, nd_flow_profile(evaluation->matrix, flow));
    count_in(delays, flow, routed_bps / bits, evaluation->mean[flow], evaluation->worst[flow]);
    return standing == ND_FINE && nd_misses(evaluation->worst[flow], target_s) ? ND_MISSED
                                                                               : standing;
}

static nd_standing judge_calls(nd_evaluation *evaluation, int flow, tally *losses) {
    const double erlangs = evaluation->matrix->flows.items[flow].amount;
    const double blocking = evaluation->mean[flow];
    evaluation->totals.call_erlangs += erlangs;
    count_in(losses, flow, erlangs, blocking, blocking);
    if (evaluation->standings[flow] == ND_UNROUTED) {
        evaluation->totals.unrouted_erlangs += erlangs;
        return ND_UNROUTED;
    }
    const double target =
        nd_flow_max_blocking(evaluation->network, nd_flow_profile(evaluation->matrix, flow));
    const nd_standing standing = evaluation->standings[flow];
    return standing == ND_FINE && nd_misses(blocking, target) ? ND_MISSED : standing;
}

static nd_strain strain_of(const char *label, nd_quantity quantity, double value, double target) {
    const double ratio = isnan(target) ? 0 : isnan(value) ? INFINITY : value / target;
    return (nd_strain){label, quantity, value, target, ratio};
}

nd_strain nd_flow_strain(const nd_evaluation *evaluation, int flow) {
    const nd_network *network = evaluation->network;
    const nd_profile *profile = nd_flow_profile(evaluation->matrix, flow);
    nd_strain most = profile->traffic == ND_CALLS
                         ? strain_of("blocking", ND_PROBABILITY, evaluation->mean[flow],
                                     nd_flow_max_blocking(network, profile))
                         : strain_of("delay", ND_TIME, evaluation->worst[flow],
                                     nd_flow_max_delay_s(network, profile));
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        if (evaluation->measures[measure] != NULL) {
            const nd_strain own =
                strain_of(ND_MEASURES[measure].label, ND_MEASURES[measure].quantity,
                          nd_flow_measure(evaluation, flow, measure),
                          nd_measure_target(network, profile, measure));
            most = own.ratio > most.ratio ? own : most;
        }
    }
    return most;
}

static bool is_counted(const nd_network *network, const nd_flow *flow, const bool *down_nodes) {
    return !nd_flow_is_out(network, flow) &&
           (down_nodes == NULL || !(down_nodes[flow->from] || down_nodes[flow->to]));
}

static void judge_measure(nd_evaluation *evaluation, const bool *down_nodes, nd_measure measure) {
    const nd_matrix *matrix = evaluation->matrix;
    tally values = {.highest_flow = ND_NONE};
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        if (profile->traffic != ND_MEASURES[measure].traffic ||
            matrix->flows.items[flow].amount == 0 || evaluation->standings[flow] == ND_UNROUTED ||
            !is_counted(evaluation->network, &matrix->flows.items[flow], down_nodes)) {
            continue;
        }
        const double value = evaluation->measures[measure][flow];
        count_in(&values, flow, 1, value, value);
        if (evaluation->standings[flow] == ND_FINE &&
            nd_misses(value, nd_measure_target(evaluation->network, profile, measure))) {
            evaluation->standings[flow] = ND_MISSED;
        }
    }
    evaluation->totals.worst_measures[measure] = known_total(&values, values.highest);
}

void nd_judge(nd_evaluation *evaluation, const bool *down_nodes) {
    const nd_matrix *matrix = evaluation->matrix;
    nd_totals *totals = &evaluation->totals;
    *totals = nd_judge_links(evaluation->network, &evaluation->loads, evaluation->utilization);
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        if (evaluation->measures[measure] != NULL) {
            judge_measure(evaluation, down_nodes, measure);
        }
    }
    tally delays = {.highest_flow = ND_NONE};
    tally losses = {.highest_flow = ND_NONE};
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_flow *item = &matrix->flows.items[flow];
        const bool is_call = nd_flow_profile(matrix, flow)->traffic == ND_CALLS;
        nd_standing standing = ND_FINE;
        if (!is_counted(evaluation->network, item, down_nodes)) {
            *(is_call ? &totals->failed_node_erlangs : &totals->failed_node_bps) += item->amount;
        } else if (item->amount > 0) {
            standing = is_call ? judge_calls(evaluation, flow, &losses)
                               : judge_packets(evaluation, flow, &delays);
        }
        evaluation->standings[flow] = (unsigned char)standing;
        totals->flow_counts[standing]++;
    }
    totals->mean_delay_s = known_total(&delays, delays.weighted_sum / delays.weight);
    totals->worst_delay_s = known_total(&delays, delays.highest);
    totals->slowest_flow = delays.highest_flow;
    totals->mean_blocking = known_total(&losses, losses.weighted_sum / losses.weight);
    totals->max_blocking = known_total(&losses, losses.highest);
    totals->most_blocked_flow = losses.highest_flow;
    totals->has_unknown_delay = delays.has_unknown;
    totals->has_unknown_blocking = losses.has_unknown;
    const nd_placement *placement = evaluation->packet_routes.graph.placement;
    totals->unplaced_tunnels = placement == NULL ? 0 : placement->unplaced_count;
    nd_judge_whole(evaluation->network, delays.weight > 0 || delays.has_unknown, totals);
}

void nd_totals_raise(nd_totals *most, const nd_totals *totals) {
    most->max_utilization = fmax(most->max_utilization, totals->max_utilization);
    most->mean_delay_s = fmax(most->mean_delay_s, totals->mean_delay_s);
    most->worst_delay_s = fmax(most->worst_delay_s, totals->worst_delay_s);
    most->mean_blocking = fmax(most->mean_blocking, totals->mean_blocking);
    most->max_blocking = fmax(most->max_blocking, totals->max_blocking);
    most->unrouted_bps = fmax(most->unrouted_bps, totals->unrouted_bps);
    most->unrouted_erlangs = fmax(most->unrouted_erlangs, totals->unrouted_erlangs);
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        most->worst_measures[measure] =
            fmax(most->worst_measures[measure], totals->worst_measures[measure]);
    }
    if (totals->unplaced_tunnels > most->unplaced_tunnels) {
        most->unplaced_tunnels = totals->unplaced_tunnels;
    }
    most->has_unknown_delay |= totals->has_unknown_delay;
    most->has_unknown_blocking |= totals->has_unknown_blocking;
    if (totals->flow_counts[ND_UNROUTED] > most->flow_counts[ND_UNROUTED]) {
        most->flow_counts[ND_UNROUTED] = totals->flow_counts[ND_UNROUTED];
    }
}

static bool has_link_or_mean_target(const nd_network *network) {
    for (int link = 0; link < network->links.count; link++) {
        if (!isnan(nd_link_max_utilization(network, &network->links.items[link]))) {
            return true;
        }
    }
    return !isnan(network->targets.mean_delay_s);
}

static void find_layers(const nd_network *network, bool has_traffic[2], bool has_target[2]) {
    bool is_used[ND_MEASURE_COUNT];
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        is_used[measure] = nd_measure_is_used(network, measure);
    }
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const nd_profile *profile = nd_flow_profile(matrix, flow);
            const double target = profile->traffic == ND_CALLS
                                      ? nd_flow_max_blocking(network, profile)
                                      : nd_flow_max_delay_s(network, profile);
            has_traffic[profile->traffic] = true;
            has_target[profile->traffic] |= !isnan(target);
            for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
                has_target[profile->traffic] |=
                    is_used[measure] && !isnan(nd_measure_target(network, profile, measure));
            }
        }
    }
    has_target[ND_PACKETS] |=
        (has_traffic[ND_PACKETS] || nd_has_voice(network)) && has_link_or_mean_target(network);
}

void nd_find_layers(const nd_network *network, bool has_traffic[2], bool has_target[2]) {
    /* The targets in a failure include every usual one that they do not replace. */
    const nd_network in_failure = nd_network_in_failure(network);
    find_layers(nd_has_failures_to_survive(network) ? &in_failure : network, has_traffic,
                has_target);
}

bool nd_has_targets(const nd_network *network) {
    bool has_traffic[2] = {false, false};
    bool has_target[2] = {false, false};
    find_layers(network, has_traffic, has_target);
    return has_target[ND_PACKETS] || has_target[ND_CALLS];
}

double nd_tightest_delay_s(const nd_network *network, const nd_matrix *matrices, int count) {
    double least_s = NAN;
    for (const nd_matrix *matrix = matrices; matrix < matrices + count; matrix++) {
        for (int at = 0; at < matrix->profiles.count; at++) {
            least_s = fmin(least_s, nd_flow_max_delay_s(network, &matrix->profiles.items[at]));
        }
    }
    return least_s;
}
