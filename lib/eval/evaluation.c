#include "eval/evaluation.h"

#include <math.h>

#include "base/number.h"
#include "eval/bottleneck.h"
#include "eval/judge.h"

static const char *unmodelled_key(const nd_profile *profile) {
    if (profile->overflow.count > 0) {
        return "overflow";
    }
    return profile->width != 1 ? "width" : NULL;
}

nd_status nd_check_modelled(const nd_network *network, const nd_matrix *matrix, nd_error *error) {
    if (network->models.delay == ND_QNA) {
        return ND_FAIL(error, "the delay model \"qna\" is not supported");
    }
    for (int link = 0; link < network->links.count; link++) {
        if (!isnan(network->links.items[link].buffer)) {
            return ND_FAIL(error, "link \"%s\": no model covers \"buffer\"",
                           nd_link_id(network, link));
        }
    }
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const char *key = unmodelled_key(nd_flow_profile(matrix, flow));
        if (key != NULL) {
            nd_flow_name name;
            return ND_FAIL(error, "flow \"%s\": no model covers \"%s\"",
                           nd_flow_id(network, matrix, flow, &name), key);
        }
    }
    return ND_OK;
}

bool nd_is_plain_packets(const nd_network *network, const nd_matrix *matrix) {
    return !nd_matrix_has(matrix, ND_CALLS) && nd_check_modelled(network, matrix, NULL) == ND_OK;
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

static void mark_unrouted(nd_evaluation *evaluation, const nd_ints *flows, double value) {
    for (int at = 0; at < flows->count; at++) {
        evaluation->standings[flows->items[at]] = ND_UNROUTED;
        evaluation->mean[flows->items[at]] = evaluation->worst[flows->items[at]] = value;
    }
}

static nd_status evaluate_packets(nd_evaluation *evaluation, nd_error *error) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    nd_pool *pool = &evaluation->pool;
    nd_bottleneck_search search;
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
    mark_unrouted(evaluation, &routes->unrouted, NAN);
    return ND_OK;
}

static nd_status evaluate_calls(nd_evaluation *evaluation, nd_error *error) {
    const nd_network *network = evaluation->network;
    nd_blocking *blocking = &evaluation->blocking;
    double *trunks = ND_NEW(&evaluation->pool, double, network->links.count);
    if (trunks == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int link = 0; link < network->links.count; link++) {
        trunks[link] = network->links.items[link].trunks;
    }
    ND_TRY(nd_blocking_create(blocking, &evaluation->call_routes, error));
    ND_TRY(nd_blocking_solve(blocking, trunks, error));
    nd_flow_blocking(blocking, evaluation->mean);
    for (int link = 0; link < network->links.count; link++) {
        for (int user = blocking->user_starts[link];
             isnan(trunks[link]) && user < blocking->user_starts[link + 1]; user++) {
            evaluation->mean[evaluation->call_routes.routes.items[blocking->users[user]].flow] =
                NAN;
        }
    }
    mark_unrouted(evaluation, &evaluation->call_routes.unrouted, 1);
    return ND_OK;
}

nd_status nd_evaluate(const nd_network *network, const nd_matrix *matrix, const bool *down,
                      int threads, nd_evaluation *evaluation, nd_error *error) {
    *evaluation = (nd_evaluation){.network = network, .matrix = matrix};
    ND_TRY(nd_check_modelled(network, matrix, error));
    evaluation->mean = ND_NEW(&evaluation->pool, double, matrix->flows.count);
    evaluation->worst = ND_NEW(&evaluation->pool, double, matrix->flows.count);
    evaluation->standings = ND_NEW(&evaluation->pool, unsigned char, matrix->flows.count);
    if (evaluation->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    ND_TRY(
        nd_packet_routes_find(network, matrix, down, threads, &evaluation->packet_routes, error));
    ND_TRY(evaluate_packets(evaluation, error));
    ND_TRY(nd_call_routes_find(network, matrix, down, &evaluation->call_routes, error));
    ND_TRY(evaluate_calls(evaluation, error));
    nd_judge(evaluation, NULL);
    return ND_OK;
}

void nd_evaluation_free(nd_evaluation *evaluation) {
    nd_packet_routes_free(&evaluation->packet_routes);
    nd_call_routes_free(&evaluation->call_routes);
    nd_blocking_free(&evaluation->blocking);
    nd_pool_free(&evaluation->pool);
}
