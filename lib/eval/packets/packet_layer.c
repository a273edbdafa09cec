/* The packets of an evaluation. */
#include "eval/layers.h"

#include <math.h>

#include "base/system/prefetch.h"
#include "base/text/number.h"
#include "eval/bottleneck.h"
#include "eval/packets/packet_models.h"
#include "model/forwarding/groups.h"
#include "model/geometry.h"
#include "model/voice.h"

bool nd_has_plain_packets(const nd_network *network, const nd_matrix *matrix) {
    return !nd_matrix_has(matrix, ND_PACKETS) ||
           (network->models.delay == ND_KLEINROCK && !nd_measure_is_used(network, ND_PACKET_LOSS) &&
            !nd_measure_is_used(network, ND_PERCENTILE_DELAY));
}

static int first_buffered_link(const nd_network *network) {
    for (int link = 0; link < network->links.count; link++) {
        if (!isnan(network->links.items[link].buffer)) {
            return link;
        }
    }
    return ND_NONE;
}

/* A packet flow whose priority is not that of the first, or ND_NONE. */
static int flow_of_other_priority(const nd_matrix *matrix) {
    const nd_profile *first = NULL;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        if (profile->traffic == ND_PACKETS) {
            first = first == NULL ? profile : first;
            if (profile->priority != first->priority) {
                return flow;
            }
        }
    }
    return ND_NONE;
}

nd_status nd_check_packets(const nd_network *network, const nd_matrix *matrix, nd_error *error) {
    if (nd_has_plain_packets(network, matrix)) {
        return ND_OK;
    }
    if (!(nd_percentile(network) > 0 && nd_percentile(network) < 1)) {
        return ND_FAIL(error, "the percentile must be above 0 and under 100%%, such as 99.9%%");
    }
    const bool is_qna = network->models.delay == ND_QNA;
    const int link = first_buffered_link(network);
    if (is_qna && link != ND_NONE) {
        return ND_FAIL(error,
                       "no model covers \"buffer\" (link \"%s\") with the delay model \"qna\"; "
                       "leave one of them out",
                       nd_link_id(network, link));
    }
    const int flow = is_qna || link != ND_NONE ? flow_of_other_priority(matrix) : ND_NONE;
    if (flow == ND_NONE) {
        return ND_OK;
    }
    nd_flow_name name;
    return ND_FAIL(
        error, "no model covers \"priority\" (flow \"%s\") with %s\"%s\"; leave one of them out",
        nd_flow_id(network, matrix, flow, &name),
        is_qna ? "the delay model " : "the \"buffer\" of link ",
        is_qna ? "qna" : nd_link_id(network, link));
}

double nd_arc_wait_s(const nd_evaluation *evaluation, int arc, int level) {
    const nd_network *network = evaluation->network;
    if (evaluation->queues != NULL) {
        return evaluation->queues[arc].wait_s;
    }
    const double capacity_bps =
        nd_data_capacity_bps(network, &network->links.items[nd_arc_link(arc)]);
    const nd_queue_load load =
        nd_served_load_of(&evaluation->loads, network, arc, level, capacity_bps);
    return nd_queue_wait_s(&load, capacity_bps);
}

/* Adds one aggregate's part to a flow. An unbounded delay outranks an unknown one. */
static void add_delay(nd_evaluation *evaluation, int flow, double share, nd_onward_delay delay) {
    double *mean_s = &evaluation->mean[flow];
    double *worst_s = &evaluation->worst[flow];
    if (isinf(*worst_s) || isinf(delay.worst_s)) {
        *mean_s = *worst_s = INFINITY;
        return;
    }
    *mean_s += share * delay.mean_s;
    *worst_s = isnan(delay.worst_s) || delay.worst_s > *worst_s ? delay.worst_s : *worst_s;
}

static void time_aggregate(nd_evaluation *evaluation, const nd_aggregate *aggregate,
                           nd_bottleneck_search *search) {
    bool has_bottlenecks = false;
    nd_aggregate_delays(&evaluation->packet_routes, aggregate, &evaluation->hops, search->onward);
    for (int at = 0; at < aggregate->flow_count; at++) {
        const int flow = aggregate->flows[at];
        if (at + ND_FETCH_AHEAD < aggregate->flow_count) {
            const int later = aggregate->flows[at + ND_FETCH_AHEAD];
            ND_PREFETCH(&evaluation->matrix->flows.items[later]);
            ND_PREFETCH(&evaluation->mean[later]);
            ND_PREFETCH(&evaluation->worst[later]);
        }
        const int entry = nd_entry_place(&evaluation->packet_routes, aggregate, flow);
        nd_onward_delay delay = search->onward[entry];
        if (isinf(delay.worst_s)) {
            if (!has_bottlenecks) {
                nd_aggregate_bottlenecks(evaluation, aggregate, search);
                has_bottlenecks = true;
            }
            const double utilization = evaluation->utilization[search->worst_arcs[entry]];
            if (isnan(utilization)) {
                delay = (nd_onward_delay){NAN, NAN};
            } else if (nd_exceeds(utilization, 1)) {
                evaluation->standings[flow] = ND_OVERLOADED;
            }
        }
        add_delay(evaluation, flow, aggregate->share, delay);
    }
}

/* Buffers and bursty arrivals have one priority level, and never come together. */
static nd_status solve_queues(nd_evaluation *evaluation, nd_error *error) {
    const bool is_qna = evaluation->network->models.delay == ND_QNA;
    if (evaluation->packet_routes.aggregates.count == 0 ||
        (!is_qna && evaluation->measures[ND_PACKET_LOSS] == NULL)) {
        return ND_OK;
    }
    evaluation->queues = ND_NEW(&evaluation->pool, nd_link_queue, evaluation->loads.arc_count);
    ND_TRY_MEMORY(evaluation->queues != NULL, error);
    for (int arc = 0; arc < evaluation->loads.arc_count; arc++) {
        evaluation->queues[arc] = (nd_link_queue){.passing = 1, .arrival_cv2 = 1};
    }
    return is_qna ? nd_solve_burstiness(evaluation, error) : nd_solve_buffers(evaluation, error);
}

static nd_status find_delays(nd_evaluation *evaluation, nd_error *error) {
    const nd_network *network = evaluation->network;
    const nd_packet_routes *routes = &evaluation->packet_routes;
    nd_pool *pool = &evaluation->pool;
    nd_bottleneck_search search;
    nd_hop_delays_create(&evaluation->hops, &evaluation->loads, pool);
    nd_bottleneck_search_create(&search, routes, pool);
    evaluation->utilization = ND_NEW(pool, double, routes->graph.arc_count);
    ND_TRY_MEMORY(!pool->failed, error);
    nd_hop_delays_set_all(&evaluation->hops, &evaluation->loads, network, evaluation->utilization);
    for (int arc = 0; evaluation->queues != NULL && arc < routes->graph.arc_count; arc++) {
        const int level = routes->classes[routes->aggregates.items[0].packet_class].level;
        evaluation->hops.latency_s[level * routes->graph.arc_count + arc] =
            evaluation->queues[arc].wait_s +
            nd_link_propagation_s(network, &network->links.items[nd_arc_link(arc)]);
    }
    for (int aggregate = 0; aggregate < routes->aggregates.count; aggregate++) {
        time_aggregate(evaluation, &routes->aggregates.items[aggregate], &search);
    }
    return ND_OK;
}

static nd_status find_routed_shares(nd_evaluation *evaluation, nd_error *error) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    if (routes->unrouted.count == 0 || !nd_has_groups(evaluation->network)) {
        return ND_OK;
    }
    evaluation->routed_shares = ND_NEW(&evaluation->pool, double, evaluation->matrix->flows.count);
    ND_TRY_MEMORY(evaluation->routed_shares != NULL, error);
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        for (int at = 0; at < aggregate->flow_count; at++) {
            evaluation->routed_shares[aggregate->flows[at]] += aggregate->share;
        }
    }
    return ND_OK;
}

nd_status nd_time_packets(nd_evaluation *evaluation, nd_error *error) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    ND_TRY(nd_loads_find(&evaluation->loads, routes, &evaluation->pool, error));
    ND_TRY(find_routed_shares(evaluation, error));
    ND_TRY(solve_queues(evaluation, error));
    ND_TRY(find_delays(evaluation, error));
    if (routes->aggregates.count > 0 && evaluation->measures[ND_PACKET_LOSS] != NULL) {
        ND_TRY(nd_find_losses(evaluation, error));
    }
    if (routes->aggregates.count > 0 && evaluation->measures[ND_PERCENTILE_DELAY] != NULL) {
        ND_TRY(nd_find_percentiles(evaluation, error));
    }
    nd_mark_unrouted(evaluation, &routes->unrouted, NAN);
    return ND_OK;
}

nd_status nd_evaluate_packets(nd_evaluation *evaluation, const nd_state *state, int threads,
                              nd_error *error) {
    ND_TRY(nd_packet_routes_find(state, threads, &evaluation->packet_routes, error));
    return nd_time_packets(evaluation, error);
}
