/* The packets of an evaluation. */
#include "eval/layers.h"

#include <math.h>

#include "base/number.h"
#include "eval/bottleneck.h"

bool nd_has_plain_packets(const nd_network *network, const nd_matrix *matrix) {
    return !nd_matrix_has(matrix, ND_PACKETS) ||
           (network->models.delay == ND_KLEINROCK && !nd_measure_is_used(network, ND_PACKET_LOSS) &&
            !nd_measure_is_used(network, ND_PERCENTILE_DELAY));
}

nd_status nd_check_packets(const nd_network *network, const nd_matrix *matrix, nd_error *error) {
    return nd_has_plain_packets(network, matrix)
               ? ND_OK
               : ND_FAIL(error, "no model covers buffers, percentiles or qna");
}

/* Adds one bundle's part to a flow. An unbounded delay outranks an unknown one. */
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

static void time_bundle(nd_evaluation *evaluation, const nd_bundle *bundle,
                        nd_bottleneck_search *search) {
    bool has_bottlenecks = false;
    nd_bundle_delays(&evaluation->packet_routes, bundle, &evaluation->hops, search->onward);
    for (int at = 0; at < bundle->flow_count; at++) {
        const int flow = bundle->flows[at];
        const int source = evaluation->matrix->flows.items[flow].from;
        nd_onward_delay delay = search->onward[source];
        if (isinf(delay.worst_s)) {
            if (!has_bottlenecks) {
                nd_bundle_bottlenecks(evaluation, bundle, search);
                has_bottlenecks = true;
            }
            const double utilization = evaluation->utilization[search->worst_arcs[source]];
            if (isnan(utilization)) {
                delay = (nd_onward_delay){NAN, NAN};
            } else if (nd_exceeds(utilization, 1)) {
                evaluation->standings[flow] = ND_OVERLOADED;
            }
        }
        add_delay(evaluation, flow, bundle->share, delay);
    }
}

nd_status nd_evaluate_packets(nd_evaluation *evaluation, const bool *down, int threads,
                              nd_error *error) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    nd_pool *pool = &evaluation->pool;
    nd_bottleneck_search search;
    ND_TRY(nd_packet_routes_find(evaluation->network, evaluation->matrix, down, threads,
                                 &evaluation->packet_routes, error));
    ND_TRY(nd_loads_find(&evaluation->loads, routes, pool, error));
    nd_hop_delays_create(&evaluation->hops, &evaluation->loads, pool);
    nd_bottleneck_search_create(&search, routes->graph.node_count, pool);
    evaluation->utilization = ND_NEW(pool, double, routes->graph.arc_count);
    if (pool->failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    nd_hop_delays_set_all(&evaluation->hops, &evaluation->loads, evaluation->network,
                          evaluation->utilization);
    for (int bundle = 0; bundle < routes->bundles.count; bundle++) {
        time_bundle(evaluation, &routes->bundles.items[bundle], &search);
    }
    nd_mark_unrouted(evaluation, &routes->unrouted, NAN);
    return ND_OK;
}
