/* Preparing what the lanes of every thread share. */
#include "scenario/lane_work.h"

#include "model/targets.h"
#include "route/classes.h"
#include "route/paths/areas.h"

/* Each class walks every node, and each destination keeps some 20 bytes for each. A leg takes some
 * 70 bytes in each thread. */
enum { MOST_CLASSES = 16, MOST_NODE_PAIRS = 30000000, MOST_LEGS = 2000000 };

static bool lanes_serve(const nd_scenarios *scenarios) {
    const nd_network *network = scenarios->network;
    for (int index = 0; index < network->matrices.count; index++) {
        if (!nd_is_plain_packets(network, &network->matrices.items[index])) {
            return false;
        }
    }
    return nd_hierarchy_of(network) == ND_FLAT && scenarios->count > network->matrices.count;
}

/* Gives a leg to each node at which one ends. False if there are too many. */
static bool find_destinations(const nd_lane_plan *plan, nd_leg *legs) {
    const nd_network *network = plan->scenarios->network;
    double count = 0;
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int at = 0; at < matrix->flows.count + matrix->waypoints.count; at++) {
            const int *end = at < matrix->flows.count
                                 ? &matrix->flows.items[at].to
                                 : &matrix->waypoints.items[at - matrix->flows.count];
            if (legs[*end].count == 0) {
                legs[*end] = nd_leg_to(&plan->graph, end);
                count++;
            }
        }
    }
    return count * network->nodes.count <= MOST_NODE_PAIRS;
}

/* False if one has too many legs. */
static bool fill_matrices(nd_lane_plan *plan, nd_lane_matrix *matrices, nd_pool *pool) {
    for (int index = 0; index < plan->scenarios->network->matrices.count; index++) {
        int journey_count = 0;
        const double leg_count = nd_lane_leg_count(&matrices[index], &journey_count);
        if (leg_count > MOST_LEGS) {
            return false;
        }
        nd_lane_matrix_fill(&matrices[index], journey_count, (int)leg_count, pool);
        plan->most_legs = (int)fmax(plan->most_legs, leg_count);
    }
    return true;
}

/* A flow's limit is the same in every lane, so other targets in failures take a second set. */
static void add_failure_matrices(nd_lane_plan *plan, nd_pool *pool) {
    const nd_network *network = plan->scenarios->network;
    plan->failure_matrices = plan->matrices;
    if (isnan(network->targets.failure_max_delay_s)) {
        return;
    }
    nd_network *in_failure = ND_NEW(pool, nd_network, 1);
    plan->failure_matrices = ND_NEW(pool, nd_lane_matrix, network->matrices.count);
    if (pool->failed) {
        return;
    }
    *in_failure = nd_network_in_failure(network);
    for (int index = 0; index < network->matrices.count; index++) {
        plan->failure_matrices[index].routes = plan->matrices[index].routes;
        plan->failure_matrices[index].routes.network = in_failure;
    }
    fill_matrices(plan, plan->failure_matrices, pool);
}

static nd_status find_classes(nd_lane_plan *plan, nd_pool *pool, nd_error *error) {
    const nd_network *network = plan->scenarios->network;
    const bool has_own_growth = plan->scenarios->options.years > 0 && nd_has_own_growth(network);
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
        if (has_own_growth) {
            plan->most_profiles = (int)fmax(plan->most_profiles, routes->matrix->profiles.count);
        }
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
    if (!lanes_serve(scenarios)) {
        return ND_OK;
    }
    *made = (nd_lane_plan){.scenarios = scenarios, .intact = intact, .matrices = matrices};
    ND_TRY(nd_graph_build(ND_INTACT(network, NULL), ND_PACKETS, pool, &made->graph, error));
    ND_TRY(find_classes(made, pool, error));
    if (made->most_classes > MOST_CLASSES || !find_destinations(made, legs) ||
        !fill_matrices(made, matrices, pool)) {
        return ND_MEMORY_STATUS(!pool->failed, error);
    }
    add_failure_matrices(made, pool);
    ND_TRY(nd_shortest_graphs_find(&made->graph, legs, network->nodes.count, threads, pool, intact,
                                   error));
    *plan = made;
    return ND_MEMORY_STATUS(!pool->failed, error);
}
