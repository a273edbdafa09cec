#include <math.h>
#include <string.h>

#include "eval/report/eval.h"
#include "support/check.h"
#include "support/networks.h"

static nd_result *evaluated(nd_network *network, int max_paths) {
    nd_result *result = NULL;
    const nd_eval_options options = {.max_paths = max_paths};
    REQUIRE_OK(nd_eval_with(network, &options, &result, &test_error));
    nd_network_free(network);
    return result;
}

static nd_network *line_of(double first_bps, double second_bps, double rate_bps) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->capacity_bps = first_bps;
    add_link(network, "B", "C")->capacity_bps = second_bps;
    add_packets(network, "A", "C", rate_bps);
    return network;
}

TEST(delay_is_size_over_spare_capacity_plus_propagation) {
    nd_network *network = line_of(10e6, 20e6, 8e6);
    network->links.items[1].length_km = 200;
    nd_result *result = evaluated(network, 0);
    CHECK_NEAR(nd_result_number(result, "flows", 0, "delay_s"), 8000 / 2e6 + 8000 / 12e6 + 1e-3,
               TO_ROUNDING);
    CHECK_NEAR(nd_result_number(result, "links", 0, "delay_s"), 8000 / 2e6, TO_ROUNDING);
    CHECK_TEXT(nd_result_text(result, "flows", 0, "bottleneck"), "A-B");
    nd_result_free(result);
}

TEST(a_quarter_of_the_equator_takes_fifty_milliseconds) {
    nd_network *network = line_of(1e9, 1e9, 1);
    network->nodes.items[0] = (nd_node){.lat = 0, .lon = 135};
    network->nodes.items[1] = (nd_node){.lat = 0, .lon = -135};
    nd_result *result = evaluated(network, 0);
    CHECK_NEAR(nd_result_number(result, "links", 0, "propagation_s"), M_PI / 2 * 6371 * 5e-6,
               TO_ROUNDING);
    nd_result_free(result);
}

TEST(a_shared_link_queues_both_directions_together) {
    nd_network *network = line_of(10e6, 1e9, 3e6);
    network->links.items[0].mode = ND_SHARED;
    add_packets(network, "B", "A", 5e6);
    nd_result *result = evaluated(network, 0);
    CHECK_NEAR(nd_result_number(result, "links", 0, "utilization"), 0.8, TO_ROUNDING);
    CHECK_NEAR(nd_result_number(result, "links", 0, "load_bps"), 3e6, 0);
    CHECK_NEAR(nd_result_number(result, "flows", 1, "delay_s"), 8000 / 2e6, TO_ROUNDING);
    nd_result_free(result);
}

TEST(a_full_link_or_one_without_capacity_fails_only_a_target_that_depends_on_it) {
    const double capacities[] = {8e6 * (1 + 1e-12), NAN};
    const double delays[] = {INFINITY, NAN};
    for (int round = 0; round < 4; round++) {
        const bool has_target = round >= 2;
        nd_network *network = line_of(1e9, capacities[round % 2], 8e6);
        network->targets.max_delay_s = has_target ? 1 : NAN;
        nd_result *result = evaluated(network, 0);
        CHECK(nd_result_ok(result) == !has_target);
        CHECK_TEXT(nd_result_text(result, "flows", 0, "status"), has_target ? "missed" : "ok");
        CHECK_TEXT(nd_result_text(result, "flows", 0, "bottleneck"), "B-C");
        CHECK_NEAR(nd_result_number(result, "summary", 0, "mean_delay_s"), delays[round % 2], 0);
        nd_result_free(result);
    }
}

TEST(an_overload_behind_an_unsized_link_is_still_an_overload) {
    nd_result *result = evaluated(line_of(NAN, 4e6, 8e6), 0);
    CHECK_TEXT(nd_result_text(result, "flows", 0, "status"), "overloaded");
    CHECK_MENTIONS(result->verdict, "B-C is at 200%");
    nd_result_free(result);
}

TEST(a_flow_without_traffic_needs_no_path) {
    nd_result *result = evaluated(line_of(1e9, 0, 0), 0);
    CHECK(nd_result_ok(result));
    CHECK(isnan(nd_result_number(result, "flows", 0, "delay_s")));
    nd_result_free(result);
}

TEST(a_trillion_paths_are_counted_but_not_listed) {
    nd_network *network = new_network();
    char from[16];
    char to[16];
    for (int link = 0; link < 80; link++) {
        snprintf(from, sizeof from, "%d", link / 2);
        snprintf(to, sizeof to, "%d", link / 2 + 1);
        add_link(network, from, to)->capacity_bps = link % 2 ? 2e6 : 3e6;
    }
    add_packets(network, "0", "40", 2e6);
    nd_result *result = evaluated(network, 5);
    CHECK_NEAR(nd_result_number(result, "flows", 0, "path_count"), 0x1p40, 0);
    CHECK_NEAR(nd_result_number(result, "flows", 0, "delay_s"), 40 * 0.006, TO_ROUNDING);
    CHECK_NEAR(nd_result_number(result, "flows", 0, "worst_delay_s"), 40 * 0.008, TO_ROUNDING);
    CHECK(nd_result_rows(result, "paths") == 5);
    nd_result_free(result);
}

/* The reference: Floyd and Warshall's distances, and every path walked. */
enum { NODES = 9, MOST_ARCS = 64 };

typedef struct {
    const nd_network *network;
    double distances[NODES][NODES];
    double loads[MOST_ARCS];
    double mean_s, worst_s;
    int path_count;
} reference;

static void find_distances(reference *truth) {
    for (int pair = 0; pair < NODES * NODES; pair++) {
        truth->distances[pair / NODES][pair % NODES] = pair / NODES == pair % NODES ? 0 : INFINITY;
    }
    for (int arc = 0; arc < nd_arc_count(truth->network); arc++) {
        double *distance =
            &truth->distances[nd_arc_tail(truth->network, arc)][nd_arc_head(truth->network, arc)];
        *distance = fmin(*distance, truth->network->links.items[arc / 2].weight);
    }
    for (int via = 0; via < NODES; via++) {
        for (int pair = 0; pair < NODES * NODES; pair++) {
            double *row = truth->distances[pair / NODES];
            row[pair % NODES] =
                fmin(row[pair % NODES], row[via] + truth->distances[via][pair % NODES]);
        }
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the plainest form, no deeper than the nodes */
static void walk(reference *truth, int node, int to, double share, double bps, double delay_s) {
    const nd_network *network = truth->network;
    int arcs[MOST_ARCS];
    int count = 0;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const double via =
            network->links.items[arc / 2].weight + truth->distances[nd_arc_head(network, arc)][to];
        if (nd_arc_tail(network, arc) == node && via == truth->distances[node][to]) {
            arcs[count++] = arc;
        }
    }
    if (node == to) {
        truth->mean_s += share * delay_s;
        truth->worst_s = fmax(truth->worst_s, delay_s);
        truth->path_count++;
    }
    for (int at = 0; at < count; at++) {
        const nd_link *link = &network->links.items[arcs[at] / 2];
        truth->loads[arcs[at]] += bps * share / count;
        walk(truth, nd_arc_head(network, arcs[at]), to, share / count, bps,
             delay_s + link->delay_s + 8000 / (link->capacity_bps - truth->loads[arcs[at]]));
    }
}

static void check_flows(reference *truth, const nd_result *result) {
    const nd_matrix *matrix = own_flows(truth->network);
    int path = 0;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        truth->mean_s = truth->worst_s = truth->path_count = 0;
        walk(truth, matrix->flows.items[flow].from, matrix->flows.items[flow].to, 1, 0, 0);
        CHECK_NEAR(nd_result_number(result, "flows", flow, "delay_s"), truth->mean_s, TO_FORMULA);
        CHECK_NEAR(nd_result_number(result, "flows", flow, "worst_delay_s"), truth->worst_s,
                   TO_FORMULA);
        double listed_mean_s = 0;
        for (const int end = path + truth->path_count; path < end; path++) {
            listed_mean_s += nd_result_number(result, "paths", path, "share") *
                             nd_result_number(result, "paths", path, "delay_s");
        }
        CHECK_NEAR(listed_mean_s, truth->mean_s, TO_FORMULA);
    }
    CHECK(path == nd_result_rows(result, "paths"));
}

TEST(loads_and_delays_agree_with_walking_every_path) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        nd_random random = {seed};
        nd_network *network = random_topology(&random, NODES, (int)seed % 20);
        add_random_flows(network, &random, ND_PACKETS, 25, 1e6);
        for (int link = 0; link < network->links.count; link++) {
            network->links.items[link].capacity_bps = 25e6 * (1 + nd_random_unit(&random));
            network->links.items[link].delay_s = 1e-3 * nd_random_unit(&random);
        }
        reference truth = {.network = network};
        find_distances(&truth);
        for (int index = 0; index < own_flows(network)->flows.count; index++) {
            const nd_flow *flow = &own_flows(network)->flows.items[index];
            walk(&truth, flow->from, flow->to, 1, flow->amount, 0);
        }
        nd_result *result = evaluated(nd_network_copy(network), 1000);
        for (int arc = 0; arc < nd_arc_count(network); arc++) {
            CHECK_NEAR(nd_result_number(result, "links", arc, "load_bps"), truth.loads[arc],
                       TO_FORMULA);
        }
        check_flows(&truth, result);
        nd_result_free(result);
        nd_network_free(network);
    }
}

TEST(flow_is_conserved_at_every_node) {
    enum { MANY = 60 };
    nd_random random = {7};
    nd_network *network = random_topology(&random, MANY, 90);
    add_random_flows(network, &random, ND_PACKETS, 400, 1e6);
    double surplus[MANY] = {0};
    for (int flow = 0; flow < own_flows(network)->flows.count; flow++) {
        const nd_flow *item = &own_flows(network)->flows.items[flow];
        own_flows(network)->profiles.items[flow].packet_size = 100 * (1 + flow % 3);
        surplus[item->from] += item->amount;
        surplus[item->to] -= item->amount;
    }
    nd_result *result = evaluated(nd_network_copy(network), 0);
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        surplus[nd_arc_tail(network, arc)] -= nd_result_number(result, "links", arc, "load_bps");
        surplus[nd_arc_head(network, arc)] += nd_result_number(result, "links", arc, "load_bps");
    }
    for (int node = 0; node < MANY; node++) {
        CHECK(fabs(surplus[node]) < 1e-6);
    }
    nd_result_free(result);
    nd_network_free(network);
}
