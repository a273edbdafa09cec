#include <math.h>

#include "size/layer.h"
#include "support/check.h"
#include "support/networks.h"

enum { MOST_LINKS = 12 };

typedef struct {
    double cost, lower_bound;
    bool feasible;
} outcome;

static outcome sized(const nd_network *network, nd_traffic traffic, bool by_trial) {
    double sizes[MOST_LINKS] = {0};
    double costs[MOST_LINKS] = {0};
    double counts[MOST_LINKS][2] = {{0}};
    double *count_lists[MOST_LINKS];
    for (int link = 0; link < MOST_LINKS; link++) {
        count_lists[link] = counts[link];
    }
    nd_notes warnings = {0};
    const nd_state intact = {.matrix = own_flows(network)};
    const nd_size_problem problem = {
        .network = network, .cases = &intact, .case_count = 1, .threads = 1};
    nd_layer_plan plan = {
        .sizes = sizes, .costs = costs, .module_counts = count_lists, .warnings = &warnings};
    REQUIRE_OK(by_trial              ? nd_size_by_trial(&problem, traffic, &plan, &test_error)
               : traffic == ND_CALLS ? nd_size_trunks(&problem, &plan, &test_error)
                                     : nd_size_capacities(&problem, &plan, &test_error));
    outcome found = {0, plan.lower_bound, plan.feasible};
    for (int link = 0; link < MOST_LINKS; link++) {
        found.cost += costs[link];
    }
    nd_notes_free(&warnings);
    return found;
}

static nd_network *priced_network(uint64_t seed, nd_traffic traffic) {
    nd_random random = {seed};
    nd_network *network = random_topology(&random, 6, 2);
    add_random_flows(network, &random, traffic, 10, traffic == ND_CALLS ? 15 : 1e7);
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        link->cost_per_trunk = 1 + nd_random_below(&random, 5);
        if (seed % 4 == 3) {
            const nd_module small = {.capacity_bps = 2e6, .cost = link->cost_per_trunk};
            const nd_module large = {.capacity_bps = 1e7, .cost = 4 * link->cost_per_trunk};
            REQUIRE_OK(nd_link_add_module(network, link, small, &test_error));
            REQUIRE_OK(nd_link_add_module(network, link, large, &test_error));
        } else {
            link->cost_per_mbps = link->cost_per_trunk;
        }
    }
    network->targets.max_blocking = 0.02;
    *(seed % 4 == 1 ? &network->targets.mean_delay_s : &network->targets.max_delay_s) = 3e-3;
    return network;
}

TEST(on_plain_models_trial_comes_near_the_optimum_and_never_under_its_bound) {
    for (uint64_t seed = 0; seed < 16; seed++) {
        const nd_traffic traffic = seed % 4 == 0 ? ND_CALLS : ND_PACKETS;
        nd_network *network = priced_network(seed, traffic);
        const outcome exact = sized(network, traffic, false);
        const outcome trial = sized(network, traffic, true);
        CHECK(trial.feasible && isnan(trial.lower_bound));
        CHECK(trial.cost >= exact.lower_bound * (1 - 1e-8) && trial.cost <= exact.cost * 1.02);
        nd_network_free(network);
    }
}

TEST(trial_finds_no_plan_below_the_speed_of_light) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->delay_s = 0.01;
    add_packets(network, "A", "B", 1e6)->max_delay_s = 0.005;
    CHECK(!sized(network, ND_PACKETS, true).feasible);
    nd_network_free(network);
}
