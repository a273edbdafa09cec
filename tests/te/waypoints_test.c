#include <limits.h>

#include "support/check.h"
#include "support/networks.h"
#include "te/tune/judge.h"
#include "te/waypoints/layout.h"
#include "te/waypoints/waypoints.h"

#define CAPACITY_BPS 1e7

static nd_tune_problem pose(const nd_network *network, int max_waypoints, int max_changes) {
    const nd_tune_options options = {.method = ND_TUNE_WAYPOINTS,
                                     .max_changes = max_changes,
                                     .max_waypoints = max_waypoints,
                                     .threads = 1};
    nd_tune_problem problem;
    REQUIRE_OK(nd_tune_problem_create(&problem, network, &options, &test_error));
    return problem;
}

static nd_tune_score judge(const nd_tune_problem *problem, const nd_tuning *tuning) {
    nd_tune_score score;
    REQUIRE_OK(nd_tune_judge(problem, tuning, 1, &score, &test_error));
    return score;
}

static nd_network *random_network(nd_random *random, int nodes, int flows) {
    nd_network *network = random_topology(random, nodes, nodes);
    for (int at = 0; at < network->links.count; at++) {
        nd_link *link = &network->links.items[at];
        link->capacity_bps = CAPACITY_BPS * (1 + nd_random_below(random, 3));
        link->mode = nd_random_below(random, 5) == 0 ? ND_SHARED : ND_DUPLEX;
        link->delay_s = 0.001 * (1 + nd_random_below(random, 5));
    }
    add_random_flows(network, random, ND_PACKETS, flows, CAPACITY_BPS / 2);
    return network;
}

/* A LAN, a group, a bundle, a router with no transit, a link that is out and a given waypoint. */
static void complicate(nd_network *network) {
    for (int node = 0; node < 3; node++) {
        add_link(network, nd_node_id(network, node), "lan")->capacity_bps = CAPACITY_BPS;
    }
    network->nodes.items[network->nodes.count - 1].role = ND_LAN;
    network->nodes.items[3].bars_transit = true;
    network->links.items[0].members = 2;
    network->links.items[1].is_down = true;
    int group = 0;
    REQUIRE_OK(nd_network_add_group(network, "exits", &group, &test_error));
    REQUIRE_OK(nd_group_add_member(network, group, 4, NAN, &test_error));
    REQUIRE_OK(nd_group_add_member(network, group, 5, NAN, &test_error));
    REQUIRE_OK(nd_group_finish(network, group, &test_error));
    add_packets(network, "exits", nd_node_id(network, 0), CAPACITY_BPS / 3);
    nd_profile *steered = add_packets(network, nd_node_id(network, 1), "exits", CAPACITY_BPS / 3);
    REQUIRE_OK(nd_matrix_add_waypoint(network, own_flows(network), &steered->via, 3, &test_error));
    REQUIRE_OK(nd_matrix_finish(own_flows(network), network->nodes.count, &test_error));
    network->targets.survives[ND_LINK_RISK] = network->targets.survives[ND_NODE_RISK] = true;
    network->targets.survives[ND_MEMBER_RISK] = true;
}

static void check_loads(const nd_layout *layout) {
    const nd_tune_problem *problem = layout->views->problem;
    const nd_steerings *changes = &layout->changes;
    nd_network *tuned = nd_network_copy(problem->network);
    const nd_tuning tuning = {.steerings = {changes->items, changes->count, changes->count}};
    REQUIRE_OK(nd_tuning_apply(problem, &tuning, tuned, &test_error));
    double *bps = calloc((size_t)layout->views->stride, sizeof *bps);
    REQUIRE(bps != NULL);
    for (int view = 0; view < layout->views->views.count; view++) {
        nd_state state = layout->views->views.items[view].state;
        state.matrix = own_flows(tuned);
        state.known_packets = NULL;
        REQUIRE_OK(nd_find_queue_loads(&state, bps, &test_error));
        for (int queue = 0; queue < layout->views->stride; queue++) {
            CHECK(fabs(layout->bps[view * layout->views->stride + queue] - bps[queue]) < 1e-3);
        }
    }
    free(bps);
    nd_network_free(tuned);
}

/* On odd seeds there is no room to keep fans, as in a very large network. */
TEST(waypoint_moves_keep_the_loads_of_the_evaluator) {
    enum { NODES = 8 };
    for (uint64_t seed = 0; seed < 12; seed++) {
        nd_random random = {seed};
        nd_network *network = random_network(&random, NODES, 15);
        complicate(network);
        nd_tune_problem problem = pose(network, 3, INT_MAX);
        nd_views views;
        REQUIRE_OK(nd_views_create(&views, &problem, &test_error));
        views.fan_room = seed % 2 ? 0 : views.fan_room;
        for (int scenario = 0; scenario < problem.scenario_count; scenario++) {
            REQUIRE_OK(nd_views_add(&views, &scenario, 1, &problem.options.watch, &test_error));
        }
        nd_layout layout;
        nd_layout_create(&layout, &views);
        for (int move = 0; move < 100; move++) {
            nd_steering steering = {.policy = nd_random_below(&random, problem.policy_count)};
            for (int left = nd_random_below(&random, 4); left > 0; left--) {
                steering.nodes[steering.count++] = nd_random_below(&random, NODES);
            }
            nd_layout_steer(&layout, &steering);
        }
        check_loads(&layout);
        nd_layout_free(&layout);
        nd_views_free(&views);
        nd_tune_problem_free(&problem);
        nd_network_free(network);
    }
}

/* The least peak of every choice of at most one waypoint a flow, and the fewest changes for it. */
static double try_everything(const nd_tune_problem *problem, int *fewest) {
    const int ways = problem->network->nodes.count + 1;
    double least = INFINITY;
    for (int choice = 0; choice < (int)pow(ways, problem->policy_count); choice++) {
        nd_tuning tuning = {0};
        for (int policy = 0, rest = choice; rest > 0; policy++, rest /= ways) {
            const nd_steering steering = {policy, 1, {rest % ways - 1}};
            REQUIRE(rest % ways == 0 || ND_PUSH(&tuning.steerings, steering));
        }
        const int count = tuning.steerings.count;
        const nd_tune_score score =
            count <= problem->options.max_changes ? judge(problem, &tuning) : (nd_tune_score){0};
        const double peak = score.keeps_targets ? score.peak : INFINITY;
        if (peak < least * (1 - 1e-9) || (peak < least * (1 + 1e-9) && count < *fewest)) {
            least = peak;
            *fewest = count;
        }
        nd_tuning_free(&tuning);
    }
    return least;
}

TEST(waypoints_match_brute_force) {
    int improved = 0;
    for (uint64_t seed = 0; seed < 16; seed++) {
        nd_random random = {seed};
        const bool survives = seed % 4 == 3;
        nd_network *network = random_network(&random, 5, survives ? 3 : 4);
        network->targets.survives[ND_LINK_RISK] = survives;
        network->targets.max_delay_s = seed % 4 == 2 ? 0.009 : NAN;
        nd_tune_problem problem = pose(network, 1, seed % 4 == 1 ? 1 : INT_MAX);
        nd_tuning tuning = {0};
        int fewest = 0;
        REQUIRE_OK(nd_search_waypoints(&problem, &tuning, &test_error));
        CHECK_NEAR(judge(&problem, &tuning).peak, try_everything(&problem, &fewest), 1e-8);
        CHECK(tuning.steerings.count == fewest);
        improved += fewest > 0;
        nd_tuning_free(&tuning);
        nd_tune_problem_free(&problem);
        nd_network_free(network);
    }
    CHECK(improved >= 8);
}

/* The least peak that one waypoint on one flow gives, with the targets kept. */
static double try_each_alone(const nd_tune_problem *problem) {
    double least = problem->given.peak;
    for (int policy = 0; policy < problem->policy_count; policy++) {
        for (int node = 0; node < problem->network->nodes.count; node++) {
            if (problem->may_be_waypoint[node]) {
                nd_steering steering = {policy, 1, {node}};
                const nd_tuning tuning = {.steerings = {&steering, 1, 1}};
                const nd_tune_score score = judge(problem, &tuning);
                least = score.keeps_targets ? fmin(least, score.peak) : least;
            }
        }
    }
    return least;
}

TEST(waypoints_keep_delay_targets_with_any_threads) {
    int improved = 0;
    for (uint64_t seed = 0; seed < 6; seed++) {
        nd_random random = {seed};
        nd_network *network = random_network(&random, 7, 10);
        network->targets.max_delay_s = 0.016;
        if (seed == 1) {
            complicate(network);
        }
        nd_tune_problem problem = pose(network, 2, INT_MAX);
        nd_tuning alone = {0};
        nd_tuning shared = {0};
        REQUIRE_OK(nd_search_waypoints(&problem, &alone, &test_error));
        problem.options.threads = 3;
        REQUIRE_OK(nd_search_waypoints(&problem, &shared, &test_error));
        const nd_tune_score score = judge(&problem, &alone);
        CHECK(score.keeps_targets && score.peak <= try_each_alone(&problem) * (1 + 1e-4));
        CHECK(alone.moves == shared.moves && judge(&problem, &shared).peak == score.peak);
        improved += score.peak < problem.given.peak;
        nd_tuning_free(&alone);
        nd_tuning_free(&shared);
        nd_tune_problem_free(&problem);
        nd_network_free(network);
    }
    CHECK(improved >= 2);
}
