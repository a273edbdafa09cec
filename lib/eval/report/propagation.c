#include "eval/report/propagation.h"

#include "eval/bottleneck.h"
#include "model/geometry.h"

/* As if every link were infinitely fast. */
static void set_bare_hops(const nd_evaluation *evaluation, nd_hop_delays *hops) {
    const nd_network *network = evaluation->network;
    for (int arc = 0; arc < hops->arc_count; arc++) {
        const double delay_s =
            nd_link_propagation_s(network, &network->links.items[nd_arc_link(arc)]);
        for (int level = 0; level < evaluation->loads.level_count; level++) {
            hops->latency_s[level * hops->arc_count + arc] = delay_s;
        }
    }
}

double *nd_flow_propagations_s(const nd_evaluation *evaluation, nd_pool *pool) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    double *delays_s = ND_NEW(pool, double, evaluation->matrix->flows.count);
    nd_hop_delays hops;
    nd_bottleneck_search search;
    nd_hop_delays_create(&hops, &evaluation->loads, pool);
    nd_bottleneck_search_create(&search, routes, pool);
    if (pool->failed) {
        return NULL;
    }
    set_bare_hops(evaluation, &hops);
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        delays_s[flow] = NAN;
    }
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        nd_aggregate_delays(routes, aggregate, &hops, search.onward);
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            const int entry = nd_entry_place(routes, aggregate, flow);
            delays_s[flow] = fmax(delays_s[flow], search.onward[entry].worst_s);
        }
    }
    return delays_s;
}

void nd_add_worst_propagation(const nd_evaluation *evaluation, nd_result *result) {
    if (!nd_has_unbounded_delay(&evaluation->totals)) {
        return;
    }
    nd_pool scratch = {0};
    const double *delays_s = nd_flow_propagations_s(evaluation, &scratch);
    double longest_s = NAN;
    for (int flow = 0; delays_s != NULL && flow < evaluation->matrix->flows.count; flow++) {
        if (isinf(evaluation->worst[flow]) && evaluation->matrix->flows.items[flow].amount > 0) {
            longest_s = fmax(longest_s, delays_s[flow]);
        }
    }
    nd_summary_number(result, "worst_propagation_s", longest_s > 0 ? "its propagation" : NULL,
                      ND_TIME, longest_s);
    result->pool.failed |= scratch.failed;
    nd_pool_free(&scratch);
}
