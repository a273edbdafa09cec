#include <math.h>
#include <string.h>

#include "scenario/sweep.h"
#include "support/check.h"
#include "support/networks.h"

static const nd_watch UNWATCHED = {0};

static void vary_link(nd_network *network, nd_random *random, nd_link *link) {
    static const double CAPACITIES[] = {NAN, 0, 2e6, 4e6, 8e6, 8e6, 2e7, 2e7, 2e7, 2e7, 2e7, 2e7};
    link->capacity_bps = CAPACITIES[nd_random_below(random, ND_COUNT_OF(CAPACITIES))];
    link->delay_s = 1e-3 * nd_random_unit(random);
    link->weight /= 10;
    link->mode = nd_random_below(random, 4) > 0 ? ND_DUPLEX : 1 + nd_random_below(random, 2);
    if (nd_random_below(random, 3) == 0) {
        const char *group = nd_random_below(random, 2) ? "duct" : "bridge";
        REQUIRE_OK(nd_link_add_srlg(network, link, group, &test_error));
    }
}

/* With ties, parallel links, bridges, links of every mode and state, classes and listed paths. */
static nd_network *tangled_network(nd_random *random) {
    nd_network *network =
        random_topology(random, 3 + nd_random_below(random, 10), nd_random_below(random, 16));
    for (int link = 0; link < network->links.count; link++) {
        vary_link(network, random, &network->links.items[link]);
    }
    add_random_flows(network, random, ND_PACKETS, 1 + nd_random_below(random, 20), 1e6);
    for (int flow = 0; flow < own_flows(network)->flows.count; flow++) {
        own_flows(network)->profiles.items[flow].priority = 1 + nd_random_below(random, 2);
        own_flows(network)->profiles.items[flow].packet_size = flow % 3 == 0 ? 200 : NAN;
        own_flows(network)->flows.items[flow].amount *= flow % 7 != 6;
    }
    add_link(network, "n0", "n1")->capacity_bps = 2e6;
    add_link(network, "n0", "n1")->capacity_bps = 2e6;
    add_packets(network, "n0", "n1", 2e6);
    add_path(network, 0.75, (const int[]){network->links.count - 1, ND_NONE});
    add_path(network, 0.25, (const int[]){network->links.count - 2, ND_NONE});
    network->targets.max_delay_s = nd_random_below(random, 2) ? 4e-3 : NAN;
    network->targets.max_utilization = nd_random_below(random, 2) ? 0.9 : NAN;
    return network;
}

static void check_same_totals(const nd_totals *got, const nd_totals *want) {
    CHECK_NEAR(got->max_utilization, want->max_utilization, TO_FORMULA);
    CHECK_NEAR(got->mean_delay_s, want->mean_delay_s, TO_ITERATION);
    CHECK_NEAR(got->worst_delay_s, want->worst_delay_s, TO_ITERATION);
    CHECK_NEAR(got->unrouted_bps, want->unrouted_bps, TO_FORMULA);
    CHECK_NEAR(got->failed_node_bps, want->failed_node_bps, TO_FORMULA);
    CHECK(memcmp(got->flow_counts, want->flow_counts, sizeof got->flow_counts) == 0);
    CHECK(memcmp(got->link_counts, want->link_counts, sizeof got->link_counts) == 0);
    CHECK(got->ok == want->ok);
}

static void check_same_worst(const nd_sweep *got, const nd_sweep *want, double tolerance) {
    for (size_t item = 0; item < want->worst.count; item++) {
        CHECK_NEAR(got->worst.items[item].value, want->worst.items[item].value, tolerance);
        CHECK(got->worst.items[item].scenario == want->worst.items[item].scenario);
        CHECK(got->worst.items[item].exhausted_year == want->worst.items[item].exhausted_year);
    }
}

/* Some flows rise, some fall, and some keep the study's growth. */
static void give_own_growth(nd_network *network, nd_random *random) {
    static const double GROWTHS[] = {NAN, 0, -0.4, 0.15, 1.3};
    for (int index = 0; index < network->matrices.count; index++) {
        nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            nd_profile profile = *nd_flow_profile(matrix, flow);
            profile.growth = GROWTHS[nd_random_below(random, ND_COUNT_OF(GROWTHS))];
            REQUIRE_OK(nd_matrix_add_profile(matrix, &profile, &matrix->flows.items[flow].profile,
                                             &test_error));
        }
    }
}

TEST(repaired_routes_give_what_full_recomputation_gives) {
    for (uint64_t seed = 0; seed < 150; seed++) {
        nd_random random = {seed};
        nd_network *network = tangled_network(&random);
        if (seed % 4 > 1) {
            give_own_growth(network, &random);
        }
        const nd_scenario_options options = {.fail_each = {true, seed % 2, true},
                                             .depth = seed % 5 == 0 ? 2 : 1,
                                             .growth = 0.7,
                                             .years = (int)(seed % 3)};
        nd_scenarios scenarios;
        nd_sweep quick;
        nd_sweep plain;
        REQUIRE_OK(nd_scenarios_create(&scenarios, network, &options, &test_error));
        REQUIRE_OK(nd_sweep_create(&quick, &scenarios, 1, &test_error));
        REQUIRE_OK(nd_sweep_create(&plain, &scenarios, 1, &test_error));
        REQUIRE(quick.lanes != NULL);
        plain.lanes = NULL;
        REQUIRE_OK(nd_sweep_run(&quick, ND_WHOLE, &UNWATCHED, &test_error));
        REQUIRE_OK(nd_sweep_run(&plain, ND_WHOLE, &UNWATCHED, &test_error));
        for (int scenario = 0; scenario < plain.count; scenario++) {
            check_same_totals(&quick.totals[scenario], &plain.totals[scenario]);
        }
        check_same_worst(&quick, &plain, TO_ITERATION);
        nd_sweep_free(&quick);
        nd_sweep_free(&plain);
        nd_scenarios_free(&scenarios);
        nd_network_free(network);
    }
}

TEST(threads_and_shards_change_nothing) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        nd_random random = {seed};
        nd_network *network = tangled_network(&random);
        if (seed % 2) {
            add_random_flows(network, &random, ND_CALLS, 5, 3);
        }
        const nd_scenario_options options = {.fail_each = {true, true, true}, .depth = 2};
        nd_scenarios scenarios;
        nd_sweep whole;
        nd_sweep cut;
        REQUIRE_OK(nd_scenarios_create(&scenarios, network, &options, &test_error));
        REQUIRE_OK(nd_sweep_create(&whole, &scenarios, 1, &test_error));
        REQUIRE_OK(nd_sweep_create(&cut, &scenarios, 3, &test_error));
        REQUIRE_OK(nd_sweep_run(&whole, ND_WHOLE, &UNWATCHED, &test_error));
        for (int shard = 4; shard >= 0; shard--) {
            REQUIRE_OK(nd_sweep_run(&cut, (nd_shard){shard, 5}, &UNWATCHED, &test_error));
        }
        for (int scenario = 0; scenario < whole.count; scenario++) {
            CHECK_NEAR(cut.totals[scenario].mean_delay_s, whole.totals[scenario].mean_delay_s, 0);
            CHECK(cut.is_done[scenario]);
        }
        check_same_worst(&cut, &whole, 0);
        nd_sweep_free(&whole);
        nd_sweep_free(&cut);
        nd_scenarios_free(&scenarios);
        nd_network_free(network);
    }
}

TEST(every_set_of_risks_comes_once) {
    nd_random random = {1};
    nd_network *network = random_topology(&random, 5, 3);
    const nd_scenario_options options = {.fail_each = {true}, .depth = 7};
    nd_scenarios scenarios;
    REQUIRE_OK(nd_scenarios_create(&scenarios, network, &options, &test_error));
    REQUIRE(scenarios.count == 128);
    int seen[128] = {0};
    for (int number = 0; number < 128; number++) {
        const nd_scenario scenario = nd_scenario_at(&scenarios, number);
        int set = 0;
        for (int at = 0; at < scenario.risk_count; at++) {
            set |= 1 << scenario.risks[at];
        }
        CHECK(seen[set]++ == 0);
    }
    nd_scenarios_free(&scenarios);
    nd_network_free(network);
}
