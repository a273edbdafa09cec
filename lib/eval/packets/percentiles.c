/* Percentiles of delay. Waits are taken to be independent, so their cumulants add along a path. */
#include "eval/packets/packet_models.h"

#include <math.h>

#include "model/geometry.h"
#include "model/voice.h"

/* The packet rate times the second and third moments of the size, which is taken to be gamma. */
typedef struct {
    double squared, cubed;
} size_moments;

/* Gives them by arc, for the whole queue of a shared link; NULL if memory runs out. They are
 * unthinned, and serve only in their ratio. */
static size_moments *find_size_moments(nd_evaluation *evaluation) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    nd_pool *pool = &evaluation->pool;
    size_moments *moments = ND_NEW(pool, size_moments, routes->graph.arc_count);
    double *at_place = ND_NEW(pool, double, nd_place_count(routes));
    double *step_bps = ND_NEW(pool, double, nd_most_steps(routes));
    for (int index = 0; !pool->failed && index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        const nd_packet_class *packets = &routes->classes[aggregate->packet_class];
        nd_aggregate_spread(routes, aggregate, NULL, at_place, step_bps);
        for (int at = 0; at < aggregate->step_count; at++) {
            const int arc = aggregate->steps[at].arc;
            const double squared = step_bps[at] * packets->bits * (1 + packets->size_cv2);
            moments[arc].squared += squared;
            moments[arc].cubed += squared * packets->bits * (1 + 2 * packets->size_cv2);
            if (evaluation->network->links.items[nd_arc_link(arc)].mode == ND_SHARED) {
                moments[arc ^ 1] = moments[arc];
            }
        }
    }
    return pool->failed ? NULL : moments;
}

/* The second moment of the wait over its squared mean, for Poisson arrivals: Kesten and Runnenburg
 * (1957), which for one level is Takacs's formula. */
static double wait_moment_ratio(const nd_evaluation *evaluation, const size_moments *moments,
                                int arc, int level, const nd_queue_load *load) {
    const nd_network *network = evaluation->network;
    const double capacity_bps =
        nd_data_capacity_bps(network, &network->links.items[nd_arc_link(arc)]);
    const double spare_bps = capacity_bps - load->through_bps;
    const double own = nd_level_bits_squared_per_s(&evaluation->loads, network, arc, level);
    double ahead = 0;
    for (int earlier = 0; earlier < level; earlier++) {
        ahead += nd_level_bits_squared_per_s(&evaluation->loads, network, arc, earlier);
    }
    const double from_residual = 4.0 / 3 * moments[arc].cubed / moments[arc].squared * spare_bps;
    const double from_overtaking = 2 * ahead * spare_bps / (capacity_bps - load->ahead_bps);
    return (from_residual + 2 * (ahead + own) + from_overtaking) / load->bits_squared_per_s;
}

/* Kraemer and Langenbach-Belz (1976). It is the utilization for Poisson arrivals. */
static double waiting_share(double busy, double arrival_cv2, double size_cv2) {
    const double common = busy * busy * (4 * arrival_cv2 + size_cv2);
    const double slope = arrival_cv2 > 1 ? 4 * busy / (arrival_cv2 + common)
                                         : (1 + arrival_cv2 + busy * size_cv2) /
                                               (1 + busy * (size_cv2 - 1) + common);
    return busy + (arrival_cv2 - 1) * busy * (1 - busy) * slope;
}

/* A wait is none, or else gamma. As in QNA, the cv2 of that is the one for Poisson arrivals. */
static nd_cumulants wait_of(const nd_evaluation *evaluation, const size_moments *moments, int arc,
                            int level) {
    const nd_link *link = &evaluation->network->links.items[nd_arc_link(arc)];
    const double mean_s = nd_arc_wait_s(evaluation, arc, level);
    if (mean_s == 0 || isinf(mean_s)) {
        return (nd_cumulants){mean_s, 0, 0};
    }
    const double capacity_bps = nd_data_capacity_bps(evaluation->network, link);
    const nd_queue_load load =
        nd_served_load_of(&evaluation->loads, evaluation->network, arc, level, capacity_bps);
    if (!isnan(link->buffer)) {
        return nd_buffer_wait_s(&load, capacity_bps, link->buffer);
    }
    const double busy = fmin(load.bps / capacity_bps, 1);
    const double cv2 =
        fmax(busy * wait_moment_ratio(evaluation, moments, arc, level, &load) - 1, 0);
    const double waiting =
        evaluation->network->models.delay == ND_QNA
            ? waiting_share(busy, evaluation->queues[arc].arrival_cv2, nd_queue_size_cv2(&load))
            : busy;
    const double scale_s = waiting > 0 ? mean_s / waiting : mean_s;
    const double second = mean_s * scale_s * (1 + cv2);
    const double third = second * scale_s * (1 + 2 * cv2);
    return (nd_cumulants){mean_s, second - mean_s * mean_s,
                          third - mean_s * (3 * second - 2 * mean_s * mean_s)};
}

nd_path_delay nd_path_delay_via(const nd_evaluation *evaluation, const nd_packet_class *packets,
                                int arc, nd_path_delay rest) {
    const nd_hop_delays *hops = &evaluation->hops;
    const nd_cumulants wait_s = evaluation->waits_s[packets->level * hops->arc_count + arc];
    return (nd_path_delay){nd_cumulants_sum(rest.waits_s, wait_s),
                           rest.sending_s + packets->bits * hops->seconds_per_bit[arc],
                           packets->size_cv2,
                           rest.propagation_s + evaluation->propagation_s[nd_arc_link(arc)]};
}

/* A packet that is long on one hop is long on all, so its sending times are one gamma variable. */
double nd_path_percentile_s(nd_quantile quantile, nd_path_delay delay) {
    const double fixed_sending_s = delay.size_cv2 > 0 ? 0 : delay.sending_s;
    const nd_cumulants varying_s = nd_cumulants_sum(
        delay.waits_s, nd_gamma_cumulants(delay.sending_s - fixed_sending_s, delay.size_cv2));
    return delay.propagation_s + fixed_sending_s + fmax(nd_quantile_of(quantile, varying_s), 0);
}

/* A long idle path can have the greater mean, and a short busy one the greater percentile. Each
 * place keeps one of either kind, from among those that its next hops kept. */
typedef struct {
    nd_path_delay by_mean, by_percentile;
    bool differ;
    double percentile_s;
} slowest_paths;

static double mean_of(nd_path_delay delay) {
    return delay.propagation_s + delay.sending_s + delay.waits_s.mean;
}

static void offer(slowest_paths *kept, nd_quantile quantile, nd_path_delay delay) {
    const double percentile_s = nd_path_percentile_s(quantile, delay);
    const bool leads_in_mean = mean_of(delay) >= mean_of(kept->by_mean);
    const bool leads_in_percentile = percentile_s >= kept->percentile_s;
    if (leads_in_mean) {
        kept->by_mean = delay;
    }
    if (leads_in_percentile) {
        kept->by_percentile = delay;
        kept->percentile_s = percentile_s;
    }
    if (leads_in_mean || leads_in_percentile) {
        kept->differ = leads_in_mean != leads_in_percentile;
    }
}

static void find_slowest(const nd_evaluation *evaluation, const nd_aggregate *aggregate,
                         nd_quantile quantile, slowest_paths *onward) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    const nd_packet_class *packets = &routes->classes[aggregate->packet_class];
    onward[aggregate->end] = (slowest_paths){0};
    for (int end = aggregate->step_count; end > 0;) {
        const nd_step last = aggregate->steps[end - 1];
        slowest_paths here = {0};
        for (const int first = end - last.ways; end > first; end--) {
            const int arc = aggregate->steps[end - 1].arc;
            const slowest_paths *next = &onward[nd_step_head(routes, aggregate, end - 1)];
            offer(&here, quantile, nd_path_delay_via(evaluation, packets, arc, next->by_mean));
            if (next->differ) {
                offer(&here, quantile,
                      nd_path_delay_via(evaluation, packets, arc, next->by_percentile));
            }
        }
        onward[nd_step_tail(routes, aggregate, end)] = here;
    }
}

static bool describe_hops(nd_evaluation *evaluation) {
    const nd_network *network = evaluation->network;
    const nd_loads *loads = &evaluation->loads;
    evaluation->waits_s = ND_NEW(&evaluation->pool, nd_cumulants,
                                 (size_t)loads->arc_count * (size_t)loads->level_count);
    evaluation->propagation_s = ND_NEW(&evaluation->pool, double, network->links.count);
    const size_moments *moments = find_size_moments(evaluation);
    if (moments == NULL) {
        return false;
    }
    for (int link = 0; link < network->links.count; link++) {
        evaluation->propagation_s[link] =
            nd_link_propagation_s(network, &network->links.items[link]);
    }
    for (int level = 0; level < loads->level_count; level++) {
        for (int arc = 0; arc < loads->arc_count; arc++) {
            evaluation->waits_s[level * loads->arc_count + arc] =
                wait_of(evaluation, moments, arc, level);
        }
    }
    return true;
}

nd_status nd_find_percentiles(nd_evaluation *evaluation, nd_error *error) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    const nd_quantile quantile = nd_quantile_at(nd_percentile(evaluation->network));
    double *percentiles_s = evaluation->measures[ND_PERCENTILE_DELAY];
    slowest_paths *onward = ND_NEW(&evaluation->pool, slowest_paths, nd_place_count(routes));
    ND_TRY_MEMORY(onward != NULL && describe_hops(evaluation), error);
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        find_slowest(evaluation, aggregate, quantile, onward);
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            const double found_s = onward[nd_entry_place(routes, aggregate, flow)].percentile_s;
            percentiles_s[flow] = isfinite(evaluation->worst[flow])
                                      ? fmax(percentiles_s[flow], found_s)
                                      : evaluation->worst[flow];
        }
    }
    return ND_OK;
}
