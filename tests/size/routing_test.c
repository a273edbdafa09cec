#include <math.h>

#include "size/size.h"
#include "support/check.h"
#include "support/networks.h"

enum { NODES = 4, LINKS = 6, FLOWS = 4, SUBSETS = 1 << LINKS };

static nd_network *tiny_network(uint64_t seed) {
    nd_random random = {seed};
    nd_network *network = random_topology(&random, NODES, LINKS - NODES + 1);
    for (int index = 0; index < LINKS; index++) {
        nd_link *link = &network->links.items[index];
        const nd_module module = {.capacity_bps = 1e7, .cost = 2 + nd_random_below(&random, 5)};
        link->mode = ND_SHARED;
        link->setup_cost = nd_random_below(&random, 3);
        REQUIRE_OK(nd_link_add_module(network, link, module, &test_error));
    }
    add_random_flows(network, &random, ND_PACKETS, FLOWS, 9e6);
    network->targets.max_utilization = 1;
    return network;
}

/* Whether the links of a set hold a path for the flow, and perhaps some loops. */
static bool joins(const nd_network *network, const nd_flow *flow, int set) {
    int odd_nodes = 0;
    for (int link = 0; link < LINKS; link++) {
        const nd_link *own = &network->links.items[link];
        odd_nodes ^= (set >> link & 1) * (1 << own->from ^ 1 << own->to);
    }
    return odd_nodes == (1 << flow->from | 1 << flow->to);
}

static double cheapest_single_paths(const nd_network *network) {
    const nd_flow *flows = own_flows(network)->flows.items;
    int sets[FLOWS][SUBSETS] = {{0}};
    int counts[FLOWS] = {0};
    int combinations = 1;
    for (int flow = 0; flow < FLOWS; flow++) {
        for (int set = 0; set < SUBSETS; set++) {
            sets[flow][counts[flow]] = set;
            counts[flow] += joins(network, &flows[flow], set);
        }
        REQUIRE(counts[flow] > 0);
        combinations *= counts[flow];
    }
    double least = INFINITY;
    for (int combination = 0; combination < combinations; combination++) {
        double cost = 0;
        for (int link = 0; link < LINKS; link++) {
            double load = 0;
            for (int flow = 0, rest = combination; flow < FLOWS; rest /= counts[flow++]) {
                load += (sets[flow][rest % counts[flow]] >> link & 1) * flows[flow].amount;
            }
            cost += ceil(load / 1e7) * network->modules.items[link].cost +
                    (load > 0) * network->links.items[link].setup_cost;
        }
        least = fmin(least, cost);
    }
    return least;
}

static nd_result *routed(uint64_t seed, bool is_single_path, int threads) {
    nd_network *network = tiny_network(seed);
    const nd_size_options options = {
        .report.threads = threads, .chooses_routes = true, .is_single_path = is_single_path};
    nd_size_answer answer = {0};
    nd_result *check = NULL;
    REQUIRE_OK(nd_size_with(network, &options, &answer, &test_error));
    REQUIRE_OK(nd_eval(network, NULL, &check, &test_error));
    CHECK(nd_result_ok(answer.result) && nd_result_ok(check));
    nd_result_free(check);
    nd_network_free(network);
    return answer.result;
}

TEST(chosen_routes_reach_the_brute_force_optimum_and_bounds_stay_under_it) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        nd_network *network = tiny_network(seed);
        const double optimum = cheapest_single_paths(network);
        nd_result *single = routed(seed, true, 1);
        nd_result *split = routed(seed, false, 1);
        CHECK_NEAR(nd_result_number(single, "summary", 0, "cost"), optimum, TO_FORMULA);
        CHECK(nd_result_number(split, "summary", 0, "cost") <= optimum);
        CHECK_TEXT(nd_result_text(split, "summary", 0, "status"), "optimal");
        nd_result_free(single);
        nd_result_free(split);
        nd_network_free(network);
    }
}

TEST(chosen_routes_do_not_depend_on_the_threads) {
    nd_result *one = routed(7, true, 1);
    nd_result *two = routed(7, true, 2);
    for (int row = 0; row < 2 * LINKS; row++) {
        CHECK(nd_result_number(one, "links", row, "load_bps") ==
              nd_result_number(two, "links", row, "load_bps"));
    }
    nd_result_free(one);
    nd_result_free(two);
}
