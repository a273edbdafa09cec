#include <math.h>
#include <string.h>

#include "eval/judge.h"
#include "scenario/snapshot.h"
#include "size/audit.h"
#include "support/check.h"
#include "support/networks.h"

typedef enum { PLAIN, CALLS, BUFFERS, BURSTS, PERCENTILES, MODEL_COUNT } model;

/* With ties, bridges, one-way and unbuilt links, two classes and a standby path. */
static nd_network *network_for(model kind, nd_random *random) {
    nd_network *network =
        random_topology(random, 4 + nd_random_below(random, 12), nd_random_below(random, 20));
    add_link(network, "n0", "n1");
    add_link(network, "n0", "n1");
    const int count = network->links.count;
    for (int index = 0; index < count; index++) {
        nd_link *link = &network->links.items[index];
        const bool is_built = nd_random_below(random, 20) > 0;
        link->capacity_bps = is_built * (2e7 + 2e7 * nd_random_unit(random));
        link->trunks = is_built * (20 + nd_random_below(random, 20));
        link->buffer = kind == BUFFERS ? 5 : NAN;
        link->weight /= 10;
        link->mode = index < count - 2 && nd_random_below(random, 8) == 0
                         ? 1 + nd_random_below(random, 2)
                         : ND_DUPLEX;
    }
    add_random_flows(network, random, ND_PACKETS, 40, 1e6);
    for (int flow = 0; flow < 40; flow += 3) {
        own_flows(network)->profiles.items[flow].packet_size = 200;
        own_flows(network)->profiles.items[flow].arrival_cv2 = kind == BURSTS ? 4 : 1;
    }
    if (kind == CALLS) {
        add_random_flows(network, random, ND_CALLS, 30, 4);
    }
    (kind == CALLS ? add_calls : add_packets)(network, "n0", "n1", 3);
    add_path(network, 1, (const int[]){count - 1, ND_NONE});
    add_path(network, 0, (const int[]){count - 2, ND_NONE});
    network->models.delay = kind == BURSTS ? ND_QNA : ND_KLEINROCK;
    network->targets.most[ND_PERCENTILE_DELAY] = kind == PERCENTILES ? 5e-3 : NAN;
    return network;
}

static bool same_digits(const double *one, const double *other, int count) {
    for (int at = 0; at < count; at++) {
        if (one[at] != other[at] && !(isnan(one[at]) && isnan(other[at]))) {
            return false;
        }
    }
    return true;
}

/* Gives how many aggregates were taken from the known routes. */
static int check_as_from_scratch(nd_state state) {
    const nd_packet_routes *known = state.known_packets;
    const int flow_count = state.matrix->flows.count;
    nd_evaluation got;
    nd_evaluation want;
    REQUIRE(known != NULL && state.known_calls != NULL);
    REQUIRE_OK(nd_evaluate(&state, 1, &got, &test_error));
    state.known_packets = NULL;
    state.known_calls = NULL;
    REQUIRE_OK(nd_evaluate(&state, 1, &want, &test_error));
    CHECK(same_digits(got.loads.bps, want.loads.bps, want.loads.arc_count));
    CHECK(same_digits(got.mean, want.mean, flow_count));
    CHECK(same_digits(got.worst, want.worst, flow_count));
    CHECK(memcmp(got.standings, want.standings, (size_t)flow_count) == 0);
    for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        CHECK(want.measures[measure] == NULL ||
              same_digits(got.measures[measure], want.measures[measure], flow_count));
    }
    int taken = 0;
    for (int at = 0; at < got.packet_routes.aggregates.count && at < known->aggregates.count;
         at++) {
        taken += got.packet_routes.aggregates.items[at].steps == known->aggregates.items[at].steps;
    }
    nd_evaluation_free(&got);
    nd_evaluation_free(&want);
    return taken;
}

TEST(kept_routes_give_the_digits_of_fresh_ones_under_every_model) {
    int taken = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        nd_random random = {seed};
        nd_network *network = network_for((model)(seed % MODEL_COUNT), &random);
        const nd_scenario_options options = {.fail_each = {true, true}};
        nd_scenarios scenarios;
        nd_pool pool = {0};
        REQUIRE_OK(nd_scenarios_create(&scenarios, network, &options, &test_error));
        REQUIRE_OK(nd_scenarios_keep_routes(&scenarios, 1, &test_error));
        for (int number = 0; number < scenarios.count; number++) {
            const nd_scenario scenario = nd_scenario_at(&scenarios, number);
            const nd_state state = nd_scenario_state(&scenarios, &scenario, &pool);
            REQUIRE(!pool.failed);
            taken += check_as_from_scratch(state);
            /* And with a link made heavier, lighter, or built. */
            nd_link *link = &network->links.items[nd_random_below(&random, network->links.count)];
            const nd_link given = *link;
            link->weight *= number % 2 ? 2 : 0.5;
            link->capacity_bps = 3e7;
            link->trunks = 30;
            check_as_from_scratch(state);
            *link = given;
        }
        nd_pool_free(&pool);
        nd_scenarios_free(&scenarios);
        nd_network_free(network);
    }
    CHECK(taken > 1000);
}

/* The audit evaluates only the cases that the screen leaves it. */
TEST(a_screened_audit_finds_the_worst_figures_of_all_scenarios) {
    for (uint64_t seed = 0; seed < 30; seed++) {
        nd_random random = {seed};
        nd_network *network = network_for(PLAIN, &random);
        network->targets.max_utilization = seed % 2 ? 0.9 : NAN;
        network->targets.max_delay_s = seed % 3 ? 1 : NAN;
        network->targets.survives[ND_LINK_RISK] = true;
        network->targets.survives[ND_NODE_RISK] = seed % 4 == 0;
        nd_cases cases;
        nd_audit audit;
        REQUIRE_OK(nd_cases_create(&cases, network, 1 + (int)(seed % 3), &test_error));
        REQUIRE_OK(nd_audit_plan(&cases, (const bool[2]){false, false}, &audit, &test_error));
        nd_totals want = nd_totals_of_nothing();
        bool is_used[64] = {false};
        for (int number = 0; number < cases.count; number++) {
            const nd_scenario scenario = nd_scenario_at(&cases.scenarios, number);
            nd_snapshot snapshot;
            REQUIRE_OK(nd_snapshot_take(&snapshot, &cases.scenarios, &scenario, 1, &test_error));
            nd_totals_raise(&want, &snapshot.evaluation.totals);
            for (int arc = 0; arc < nd_arc_count(network); arc++) {
                is_used[nd_arc_link(arc)] |= snapshot.evaluation.loads.bps[arc] > 0;
            }
            nd_snapshot_free(&snapshot);
        }
        CHECK_NEAR(audit.worst.max_utilization, want.max_utilization, 0);
        CHECK_NEAR(audit.worst.mean_delay_s, want.mean_delay_s, 0);
        CHECK_NEAR(audit.worst.worst_delay_s, want.worst_delay_s, 0);
        CHECK_NEAR(audit.worst.unrouted_bps, want.unrouted_bps, 0);
        CHECK(memcmp(audit.is_used, is_used, (size_t)network->links.count) == 0);
        nd_audit_free(&audit);
        nd_cases_free(&cases);
        nd_network_free(network);
    }
}
