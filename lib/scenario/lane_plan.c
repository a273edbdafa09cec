/* Preparing what the lanes of every thread share. */
#include "scenario/lane_work.h"

#include <stdlib.h>

#include "base/text/number.h"
#include "route/classes.h"

/* Each class walks every node, and each destination keeps some 20 bytes for each. */
enum { MOST_CLASSES = 16, MOST_NODE_PAIRS = 30000000 };

static bool lanes_serve(const nd_scenarios *scenarios, nd_leg *legs) {
    const nd_network *network = scenarios->network;
    if (network->tunnels.count > 0) {
        return false; /* a failure may move any of them */
    }
    double destination_count = 0;
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        if (nd_first_grouped_or_waypointed(network, matrix) != ND_NONE ||
            !nd_is_plain_packets(network, matrix)) {
            return false;
        }
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const int *to = &matrix->flows.items[flow].to;
            destination_count += legs[*to].count == 0;
            legs[*to] = (nd_leg){ND_FORWARDED, 1, to};
        }
    }
    return scenarios->count > network->matrices.count &&
           isnan(network->targets.failure_max_delay_s) &&
           destination_count * network->nodes.count <= MOST_NODE_PAIRS;
}

/* Appends those of `flows` that are of the group's class, and list paths or do not. */
static void take_flows(const nd_packet_routes *routes, const int *flows, int count, bool listed,
                       nd_lane_group *group, nd_lane_flow *taken) {
    for (int at = 0; at < count; at++) {
        const nd_flow *flow = &routes->matrix->flows.items[flows[at]];
        const nd_profile *profile = nd_flow_profile(routes->matrix, flows[at]);
        if (routes->class_of_profile[flow->profile] == group->packet_class && flow->amount > 0 &&
            nd_may_be_steered(profile) == listed) {
            const double target_s = nd_flow_max_delay_s(routes->network, profile);
            taken[group->flow_count++] = (nd_lane_flow){
                flow->amount, isnan(target_s) ? INFINITY : target_s * (1 + ND_TOLERANCE), flows[at],
                flow->from};
        }
    }
}

static void group_flows(nd_lane_matrix *lanes, nd_pool *pool) {
    const nd_packet_routes *routes = &lanes->routes;
    const int node_count = routes->graph.node_count;
    nd_pool scratch = {0};
    int *starts = ND_NEW(&scratch, int, node_count + 1);
    int *order = ND_NEW(&scratch, int, routes->matrix->flows.count);
    nd_lane_flow *next = ND_NEW(pool, nd_lane_flow, routes->matrix->flows.count);
    lanes->groups = ND_NEW(pool, nd_lane_group, node_count * routes->class_count);
    lanes->flows = next;
    pool->failed |= scratch.failed;
    if (!pool->failed) {
        nd_matrix_by_destination(routes->matrix, node_count, starts, order);
    }
    for (int pair = 0; !pool->failed && pair < node_count * routes->class_count; pair++) {
        const int node = pair / routes->class_count;
        const int count = starts[node + 1] - starts[node];
        nd_lane_group group = {node, pair % routes->class_count, .flows = next};
        take_flows(routes, order + starts[node], count, false, &group, next);
        group.first_listed = group.flow_count;
        take_flows(routes, order + starts[node], count, true, &group, next);
        if (group.flow_count > 0) {
            lanes->groups[lanes->group_count++] = group;
            next += group.flow_count;
        }
    }
    for (int flow = 0; flow < routes->matrix->flows.count; flow++) {
        lanes->total_bps += routes->matrix->flows.items[flow].amount;
    }
    nd_pool_free(&scratch);
}

static nd_status find_classes(nd_lane_plan *plan, nd_pool *pool, nd_error *error) {
    const nd_network *network = plan->scenarios->network;
    plan->most_levels = &plan->matrices[0].routes;
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        nd_packet_routes *routes = &plan->matrices[matrix].routes;
        *routes = (nd_packet_routes){
            .network = network, .matrix = &network->matrices.items[matrix], .graph = plan->graph};
        const nd_status status = nd_packet_classes_find(routes, error);
        nd_pool_adopt(pool, &routes->pool);
        ND_TRY(status);
        plan->most_classes =
            routes->class_count > plan->most_classes ? routes->class_count : plan->most_classes;
        plan->most_flows = (int)fmax(plan->most_flows, routes->matrix->flows.count);
        plan->most_levels =
            routes->level_count > plan->most_levels->level_count ? routes : plan->most_levels;
    }
    return ND_OK;
}

nd_status nd_lane_plan_create(const nd_scenarios *scenarios, int threads, nd_pool *pool,
                              const nd_lane_plan **plan, nd_error *error) {
    const nd_network *network = scenarios->network;
    nd_lane_plan *made = ND_NEW(pool, nd_lane_plan, 1);
    nd_leg *legs = ND_NEW(pool, nd_leg, network->nodes.count);
    nd_shortest_graph *intact = ND_NEW(pool, nd_shortest_graph, network->nodes.count);
    nd_lane_matrix *matrices = ND_NEW(pool, nd_lane_matrix, network->matrices.count);
    *plan = NULL;
    ND_TRY_MEMORY(!pool->failed, error);
    if (!lanes_serve(scenarios, legs)) {
        return ND_OK;
    }
    *made = (nd_lane_plan){.scenarios = scenarios, .intact = intact, .matrices = matrices};
    ND_TRY(nd_graph_build(ND_INTACT(network, NULL), ND_PACKETS, pool, &made->graph, error));
    ND_TRY(find_classes(made, pool, error));
    if (made->most_classes > MOST_CLASSES || made->graph.is_lan != NULL) {
        return ND_OK;
    }
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        group_flows(&matrices[matrix], pool);
    }
    ND_TRY(nd_shortest_graphs_find(&made->graph, legs, network->nodes.count, threads, pool, intact,
                                   error));
    *plan = made;
    return ND_MEMORY_STATUS(!pool->failed, error);
}
