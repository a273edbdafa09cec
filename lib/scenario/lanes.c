#include "scenario/lane_work.h"

#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"
#include "eval/judge.h"
#include "route/tunnels.h"

/* Each on a cache line of its own. */
static nd_lanes *new_lanes(nd_pool *pool, size_t count) {
    char *bytes = (char *)ND_NEW(pool, nd_lanes, count + 1);
    return bytes == NULL ? NULL
                         : (nd_lanes *)(bytes + (-(uintptr_t)bytes & (sizeof(nd_lanes) - 1)));
}

nd_lane_work *nd_lane_work_new(const nd_lane_plan *plan) {
    const int nodes = plan->graph.node_count;
    const int arcs = plan->graph.arc_count;
    nd_lane_work *work = calloc(1, sizeof *work);
    if (work == NULL) {
        return NULL;
    }
    nd_pool *pool = &work->pool;
    work->plan = plan;
    ND_EACH_LANE(lane) {
        work->failed[lane] = plan->graph;
        work->failed[lane].usable = ND_NEW(pool, bool, arcs);
        work->cut_off[lane] = ND_NEW(pool, int, nodes);
    }
    work->usable_lanes = ND_NEW(pool, unsigned char, arcs);
    work->up_lanes = ND_NEW(pool, unsigned char, nodes);
    work->kept_lanes = ND_NEW(pool, unsigned char, nodes);
    work->at_node = new_lanes(pool, (size_t)nodes);
    work->repairs = ND_NEW(pool, nd_span, ND_LANES * nodes);
    work->next_hops = plan->graph.is_lan == NULL ? NULL : new_lanes(pool, (size_t)nodes);
    work->entry_shares = new_lanes(pool, (size_t)plan->scenarios->network->group_members.count);
    work->own_factors =
        plan->most_profiles == 0 ? NULL : new_lanes(pool, (size_t)plan->most_profiles);
    work->leg_values = new_lanes(pool, (size_t)plan->most_legs);
    work->leg_lanes = ND_NEW(pool, unsigned char, plan->most_legs);
    work->bps = new_lanes(pool, (size_t)plan->most_classes * (size_t)arcs);
    work->hop_severities = new_lanes(pool, (size_t)plan->most_classes * (size_t)arcs);
    work->bars = ND_NEW(pool, double, plan->most_flows);
    work->utilization = ND_NEW(pool, double, arcs);
    nd_shortest_create(&work->shortest, &plan->graph, pool);
    nd_loads_create(&work->loads, plan->most_levels, pool);
    nd_hop_delays_create(&work->hops, &work->loads, pool);
    if (pool->failed) {
        nd_lane_work_free(work);
        return NULL;
    }
    for (int node = 0; work->next_hops != NULL && node < nodes; node++) {
        work->next_hops[node].all += 1;
    }
    return work;
}

void nd_lane_work_free(nd_lane_work *work) {
    if (work != NULL) {
        free(work->repair_steps.items);
        nd_pool_free(&work->states);
        nd_pool_free(&work->pool);
        free(work);
    }
}

/* The plan's graph lacks already what is down in every scenario. */
static void set_usable(nd_lane_work *work, int lane, const bool *down_links) {
    const nd_graph graph = work->plan->graph;
    bool *usable = work->failed[lane].usable;
    unsigned char *usable_lanes = work->usable_lanes;
    for (int arc = 0; arc < graph.arc_count; arc++) {
        usable[arc] = graph.usable[arc] && (down_links == NULL || !down_links[nd_arc_link(arc)]);
        usable_lanes[arc] |= (unsigned char)(usable[arc] << lane);
    }
}

/* Call it while the lane still holds its last scenario: own factors are kept for as long as the
 * matrix, the year and the scale stay the same. A new lane has the scale 0, as no scenario does. */
static void set_factors(nd_lane_work *work, int lane, const nd_scenario *scenario) {
    const nd_scenario *last = &work->scenarios[lane];
    const nd_matrix *matrix = work->matrix->routes.matrix;
    work->factors.at[lane] = scenario->factor;
    if (work->own_factors == NULL) {
        work->offered_bps.at[lane] = work->matrix->total_bps * scenario->factor;
    } else if (last->matrix != scenario->matrix || last->year != scenario->year ||
               last->scale != scenario->scale) {
        for (int profile = 0; profile < matrix->profiles.count; profile++) {
            work->own_factors[profile].at[lane] =
                nd_flow_factor(scenario, &matrix->profiles.items[profile]);
        }
        work->offered_bps.at[lane] = 0;
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            work->offered_bps.at[lane] +=
                matrix->flows.items[flow].amount * nd_lane_factors(work, flow)->at[lane];
        }
    }
}

static nd_status set_scenario(nd_lane_work *work, int lane, int number, nd_error *error) {
    const nd_graph *graph = &work->plan->graph;
    const nd_scenario scenario = nd_scenario_at(work->plan->scenarios, number);
    set_factors(work, lane, &scenario);
    work->scenarios[lane] = scenario;
    const nd_state state =
        nd_scenario_state(work->plan->scenarios, &work->scenarios[lane], &work->states);
    ND_TRY_MEMORY(!work->states.failed, error);
    work->networks[lane] = state.network;
    work->failed[lane].down_nodes = state.down_nodes;
    set_usable(work, lane, state.down_links);
    for (int node = 0; node < graph->node_count; node++) {
        work->up_lanes[node] |= (unsigned char)(!nd_node_is_down(&state, node) << lane);
    }
    return nd_lanes_place_tunnels(work, lane, state, error);
}

static double severity_of_hop(double delay_s, double utilization) {
    if (delay_s < ND_SEVERITY_UNKNOWN) {
        return delay_s;
    }
    if (isnan(utilization)) {
        return ND_SEVERITY_UNKNOWN;
    }
    return nd_exceeds(utilization, 1) ? ND_SEVERITY_OVERLOADED : ND_SEVERITY_FULL;
}

/* Judges a lane's links, and sets the severities of its hops. The mean delay, by Little's law, is
 * right unless some flow's is unknown or unbounded. */
static nd_totals time_hops(nd_lane_work *work, int lane) {
    const nd_packet_routes *routes = &work->matrix->routes;
    const int arc_count = routes->graph.arc_count;
    nd_loads_clear(&work->loads);
    for (int packets = 0; packets < routes->class_count; packets++) {
        for (int arc = 0; arc < arc_count; arc++) {
            nd_loads_add_arc(&work->loads, &routes->classes[packets], arc,
                             work->bps[packets * arc_count + arc].at[lane]);
        }
    }
    nd_hop_delays_set_all(&work->hops, &work->loads, work->networks[lane], work->utilization);
    double packets_in_flight = 0;
    for (int packets = 0; packets < routes->class_count; packets++) {
        double bits_in_flight = 0;
        for (int arc = 0; arc < arc_count; arc++) {
            const double severity =
                severity_of_hop(nd_hop_delay_s(&work->hops, &routes->classes[packets], arc),
                                work->utilization[arc]);
            work->hop_severities[packets * arc_count + arc].at[lane] =
                work->failed[lane].usable[arc] ? severity : ND_NO_WAY;
            bits_in_flight += work->bps[packets * arc_count + arc].at[lane] * severity;
        }
        packets_in_flight += bits_in_flight / routes->classes[packets].bits;
    }
    nd_totals totals = nd_judge_links(work->networks[lane], &work->loads, work->utilization);
    totals.mean_delay_s = packets_in_flight / work->routed_packets_per_s.at[lane];
    return totals;
}

static void end_totals(const nd_lane_work *work, int lane, nd_totals *totals) {
    const nd_packet_routes *routes = &work->matrix->routes;
    const bool has_routed_packets = totals->worst_delay_s >= 0;
    totals->has_unknown_delay = totals->worst_delay_s == ND_SEVERITY_UNKNOWN;
    totals->worst_delay_s = nd_severity_value(totals->worst_delay_s);
    if (!isfinite(totals->worst_delay_s)) {
        totals->mean_delay_s = totals->worst_delay_s;
    }
    totals->packet_bps = work->offered_bps.at[lane] - totals->failed_node_bps;
    totals->flow_counts[ND_FINE] = routes->matrix->flows.count - totals->flow_counts[ND_MISSED] -
                                   totals->flow_counts[ND_OVERLOADED] -
                                   totals->flow_counts[ND_UNROUTED];
    const nd_placement *placement = work->failed[lane].placement;
    totals->unplaced_tunnels = placement == NULL ? 0 : placement->unplaced_count;
    nd_judge_whole(routes->network, has_routed_packets, totals);
}

static const nd_lane_matrix *matrix_of(const nd_lane_plan *plan, int number) {
    const nd_scenario scenario = nd_scenario_at(plan->scenarios, number);
    return (scenario.risk_count > 0 ? plan->failure_matrices : plan->matrices) + scenario.matrix;
}

static void turn_to(nd_lane_work *work, const nd_lane_matrix *matrix, const nd_worst_cases *worst) {
    if (work->matrix != matrix) {
        work->matrix = matrix;
        for (int flow = 0; flow < matrix->routes.matrix->flows.count; flow++) {
            work->bars[flow] = worst->flows == NULL ? -ND_NO_WAY : ND_WORST_OF_NONE.value;
        }
    }
}

static nd_status run_together(nd_lane_work *work, int first, int count, nd_totals *totals,
                              nd_worst_cases *worst, nd_error *error) {
    const nd_graph *graph = &work->plan->graph;
    memset(work->usable_lanes, 0, (size_t)graph->arc_count);
    memset(work->up_lanes, 0, (size_t)graph->node_count);
    work->lane_count = count;
    nd_pool_free(&work->states);
    ND_EACH_LANE(lane) {
        ND_TRY(set_scenario(work, lane, first + (lane < count ? lane : 0), error));
    }
    ND_TRY_MEMORY(nd_lanes_find_loads(work), error);
    ND_EACH_LANE(lane) {
        const nd_totals of_links = time_hops(work, lane);
        if (lane < count) {
            totals[lane] = of_links;
            nd_worst_see_loads(worst, work->plan->scenarios->network, work->networks[lane],
                               &work->loads, &work->scenarios[lane]);
            nd_worst_see_tunnels(worst, work->networks[lane], work->failed[lane].placement,
                                 &work->scenarios[lane]);
        }
    }
    nd_lanes_find_delays(work, totals,
                         worst->flows == NULL ? NULL : worst->flows[work->scenarios[0].matrix]);
    for (int lane = 0; lane < count; lane++) {
        end_totals(work, lane, &totals[lane]);
    }
    return ND_OK;
}

nd_status nd_lanes_run(nd_lane_work *work, int first, int count, nd_totals *totals,
                       nd_worst_cases *worst, nd_error *error) {
    for (int start = 0, end = 0; start < count; start = end) {
        turn_to(work, matrix_of(work->plan, first + start), worst);
        do {
            end++;
        } while (end < count && matrix_of(work->plan, first + end) == work->matrix);
        work->lanes_before = start;
        ND_TRY(run_together(work, first + start, end - start, totals + start, worst, error));
    }
    return ND_OK;
}
