#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "support/check.h"
#include "support/networks.h"
#include "te/tune/judge.h"
#include "te/weights/igp.h"
#include "te/weights/weights.h"

enum { MOST_ARCS = 512, TINY_MOST_WEIGHT = 3 };

static const nd_tune_options USUAL = {
    .max_changes = INT_MAX, .max_weight = ND_USUAL_MAX_WEIGHT, .seed = 1, .threads = 1};

static bool one_in(nd_random *random, int count) {
    return nd_random_below(random, count) == 0;
}

static void give_capacities(nd_network *network, nd_random *random) {
    for (int link = 0; link < network->links.count; link++) {
        network->links.items[link].capacity_bps = 1e6 * (1 + nd_random_below(random, 3));
    }
}

static nd_network *loaded_network(nd_random *random, int nodes, int extra_links, double most_bps) {
    nd_network *network = random_topology(random, nodes, extra_links);
    give_capacities(network, random);
    add_random_flows(network, random, ND_PACKETS, 3 * nodes, most_bps);
    return network;
}

static const char *any_node(const nd_network *network, nd_random *random, int count, char *id) {
    snprintf(id, ND_MAX_ID_LENGTH, "%s", nd_node_id(network, nd_random_below(random, count)));
    return id;
}

static void add_star(nd_network *network, nd_random *random, int routers, const char *hub,
                     nd_node_role role, int arms) {
    for (int arm = 0; arm < arms; arm++) {
        char id[ND_MAX_ID_LENGTH];
        nd_link *link = add_link(network, any_node(network, random, routers, id), hub);
        link->weight = 1 + nd_random_below(random, 3);
        link->reverse_weight = role == ND_LAN ? 0 : link->weight;
    }
    network->nodes.items[network->nodes.count - 1].role = role;
}

static void add_group_flows(nd_network *network, nd_random *random, int routers) {
    int group = 0;
    REQUIRE_OK(nd_network_add_node(network, "exits", &group, &test_error));
    network->nodes.items[group].role = ND_NODE_GROUP;
    network->nodes.items[group].members = (nd_span){0, 2};
    REQUIRE(ND_PUSH(&network->group_members, ((nd_group_member){1, NAN})));
    REQUIRE(ND_PUSH(&network->group_members, ((nd_group_member){routers - 1, NAN})));
    char id[ND_MAX_ID_LENGTH];
    add_packets(network, any_node(network, random, routers, id), "exits", 3e5);
    add_packets(network, "exits", any_node(network, random, routers, id), 2e5);
}

static void add_steered_flows(nd_network *network, nd_random *random, int routers) {
    nd_matrix *matrix = own_flows(network);
    const nd_link *first = &network->links.items[0];
    add_packets(network, nd_node_id(network, first->from), nd_node_id(network, first->to), 1e5);
    add_path(network, 1, (const int[]){0, ND_NONE});
    add_packets(network, nd_node_id(network, 0), nd_node_id(network, 2), 4e5)->via =
        (nd_span){0, 2};
    REQUIRE(ND_PUSH(&matrix->waypoints, 3));
    REQUIRE(ND_PUSH(&matrix->waypoints, 4 + nd_random_below(random, routers - 4)));
}

static void vary_links(nd_network *network, nd_random *random, int count) {
    const bool has_fractions = one_in(random, 3);
    const bool has_areas = one_in(random, 5);
    for (int index = 0; index < count; index++) {
        nd_link *link = &network->links.items[index];
        link->mode = one_in(random, 6) ? ND_SHARED : one_in(random, 8) ? ND_ONE_WAY : ND_DUPLEX;
        link->weight = has_fractions ? 0.1 * (1 + nd_random_below(random, 20)) : link->weight;
        link->members = one_in(random, 4) ? 2 : 1;
        link->is_down = index > 0 && one_in(random, 20);
        if (has_areas) {
            REQUIRE_OK(nd_network_add_text(network, one_in(random, 3) ? "0.0.0.1" : "0.0.0.0",
                                           &link->area, &test_error));
        }
    }
}

/* Each part of forwarding occurs in some: also LANs and routers with more than 64 links. */
static nd_network *varied_network(nd_random *random) {
    const int routers = 6 + nd_random_below(random, 6);
    nd_network *network = loaded_network(random, routers, 8, 1e6);
    vary_links(network, random, network->links.count);
    network->nodes.items[5].bars_transit = one_in(random, 3);
    if (one_in(random, 2)) {
        add_star(network, random, routers, "lan", ND_LAN, one_in(random, 4) ? 70 : 4);
    }
    if (one_in(random, 4)) {
        add_star(network, random, routers, "hub", ND_ROUTER, 130);
        add_packets(network, "hub", nd_node_id(network, 1), 1e6);
    }
    give_capacities(network, random);
    add_group_flows(network, random, routers);
    add_steered_flows(network, random, routers);
    for (int kind = 0; kind < ND_RISK_KINDS; kind++) {
        network->targets.survives[kind] = network->links.count < 30 && one_in(random, 2);
    }
    return network;
}

static void check_loads(const nd_tune_problem *problem, const nd_igp *igp, nd_tuning tuning) {
    nd_network *tuned = NULL;
    REQUIRE_OK(nd_tuned_copy(problem, &tuning, &tuned, &test_error));
    nd_scenarios scenarios;
    REQUIRE_OK(nd_scenarios_create(&scenarios, tuned, &problem->scenarios.options, &test_error));
    nd_pool pool = {0};
    const nd_scenario scenario = nd_scenario_at(&scenarios, igp->offer->scenario);
    const nd_state state = nd_scenario_state(&scenarios, &scenario, &pool);
    nd_evaluation evaluation;
    REQUIRE_OK(nd_evaluate(&state, 1, &evaluation, &test_error));
    double worst_error = 0;
    for (int arc = 0; arc < nd_arc_count(tuned); arc++) {
        const int queue = igp->offer->queues[arc];
        worst_error = fmax(worst_error, fabs(igp->bps[queue] * igp->offer->per_bps[queue] -
                                             fmax(evaluation.utilization[arc], 0)));
    }
    nd_evaluation_free(&evaluation);
    nd_pool_free(&pool);
    nd_scenarios_free(&scenarios);
    nd_network_free(tuned);
    REQUIRE(worst_error < 1e-12);
}

static void make_random_moves(const nd_tune_problem *problem, nd_igp *igp, nd_random *random) {
    const int arcs = nd_arc_count(problem->network);
    nd_tuning tuning = {0};
    REQUIRE_OK(nd_tuning_start_weights(&tuning, problem->network, &test_error));
    nd_igp_set(igp, tuning.weights);
    for (int turn = 0; turn < 200; turn++) {
        nd_move move = {0};
        for (int arc = nd_random_below(random, arcs); arc < arcs && move.count < ND_MOST_EDITS;
             arc += 1 + nd_random_below(random, arcs)) {
            move.edits[move.count] = (nd_edit){arc, 1 + nd_random_below(random, 4)};
            move.count += problem->may_change[arc];
        }
        if (nd_igp_attempt(igp, &move, one_in(random, 4) ? 1 : INFINITY) && !one_in(random, 3)) {
            nd_igp_keep(igp);
            for (int at = 0; at < move.count; at++) {
                tuning.weights[move.edits[at].arc] = move.edits[at].weight;
            }
        } else {
            nd_igp_take_back(igp);
        }
        if (turn % 40 == 0 || turn == 199) {
            check_loads(problem, igp, tuning);
        }
    }
    nd_tuning_free(&tuning);
}

TEST(mended_loads_are_those_of_the_evaluator) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        nd_random random = {seed};
        nd_network *network = varied_network(&random);
        nd_tune_problem problem;
        nd_offer offer;
        nd_igp igp;
        REQUIRE_OK(nd_tune_problem_create(&problem, network, &USUAL, &test_error));
        const int scenario = nd_random_below(&random, problem.scenario_count);
        REQUIRE_OK(nd_offer_create(&offer, &problem, scenario, &test_error));
        REQUIRE_OK(nd_igp_create(&igp, &offer, seed % 10 > 0, &test_error));
        make_random_moves(&problem, &igp, &random);
        nd_igp_free(&igp);
        nd_offer_free(&offer);
        nd_tune_problem_free(&problem);
        nd_network_free(network);
    }
}

static nd_tune_score judge(const nd_tune_problem *problem, const nd_tuning *tuning) {
    nd_tune_score score;
    REQUIRE_OK(nd_tune_judge(problem, tuning, 1, &score, &test_error));
    return score;
}

static bool keeps_to_options(const nd_tune_problem *problem, const double *weights) {
    int changes = 0;
    bool keeps = true;
    for (int arc = 0; arc < nd_arc_count(problem->network); arc++) {
        if (weights[arc] != nd_arc_weight(problem->network, arc)) {
            changes++;
            keeps &= problem->may_change[arc] && weights[arc] == floor(weights[arc]) &&
                     weights[arc] >= 1 && weights[arc] <= problem->options.max_weight &&
                     (!problem->options.is_symmetric || weights[arc] == weights[arc ^ 1]);
        }
    }
    return keeps && changes <= problem->options.max_changes;
}

/* Over every setting of metrics from 1 to 3, counted through like an odometer. */
static double least_peak(const nd_tune_problem *problem) {
    const int arcs = nd_arc_count(problem->network);
    const int width = problem->options.is_symmetric ? 2 : 1;
    double weights[MOST_ARCS];
    double least = problem->given.peak;
    for (int code = 0; code < pow(TINY_MOST_WEIGHT, (double)arcs / width); code++) {
        for (int arc = 0, rest = code; arc < arcs; arc += width, rest /= TINY_MOST_WEIGHT) {
            weights[arc] = weights[arc + width - 1] = 1 + rest % TINY_MOST_WEIGHT;
        }
        if (keeps_to_options(problem, weights)) {
            const nd_tune_score score = judge(problem, &(nd_tuning){.weights = weights});
            least = score.keeps_targets ? fmin(least, score.peak) : least;
        }
    }
    return least;
}

static void check_each_change_earns(const nd_tune_problem *problem, nd_tuning *tuning,
                                    double peak) {
    const int width = problem->options.is_symmetric ? 2 : 1;
    for (int arc = 0; arc < nd_arc_count(problem->network); arc += width) {
        const double found = tuning->weights[arc];
        const double given = nd_arc_weight(problem->network, arc);
        if (found != given) {
            tuning->weights[arc] = tuning->weights[arc + width - 1] = given;
            const nd_tune_score without = judge(problem, tuning);
            CHECK(without.peak > peak || !without.keeps_targets);
            tuning->weights[arc] = tuning->weights[arc + width - 1] = found;
        }
    }
}

/* Gives whether anything was to be gained, and frees the network. */
static bool check_against_every_setting(nd_network *network, nd_tune_options options) {
    options.max_weight = TINY_MOST_WEIGHT;
    nd_tune_problem problem;
    nd_tuning tuning = {0};
    REQUIRE_OK(nd_tune_problem_create(&problem, network, &options, &test_error));
    REQUIRE_OK(nd_search_weights(&problem, &tuning, &test_error));
    const nd_tune_score score = judge(&problem, &tuning);
    CHECK(tuning.stop == ND_STALLED);
    CHECK(score.keeps_targets && keeps_to_options(&problem, tuning.weights));
    CHECK_NEAR(score.peak, least_peak(&problem), TO_ITERATION);
    check_each_change_earns(&problem, &tuning, score.peak);
    const bool has_gained = score.peak < problem.given.peak;
    nd_tuning_free(&tuning);
    nd_tune_problem_free(&problem);
    nd_network_free(network);
    return has_gained;
}

static nd_network *tiny_ring(nd_random *random) {
    nd_network *network = new_network();
    for (const char *const *ends = (const char *const[]){"A", "B", "C", "D", "A", NULL};
         ends[1] != NULL; ends++) {
        add_link(network, ends[0], ends[1])->weight = 1 + nd_random_below(random, 3);
    }
    give_capacities(network, random);
    add_random_flows(network, random, ND_PACKETS, 8, 3e5);
    return network;
}

TEST(tiny_networks_get_the_best_metrics_within_the_options) {
    int gains = 0;
    for (uint64_t seed = 0; seed < 9; seed++) {
        nd_random random = {seed};
        nd_tune_options options = USUAL;
        options.is_symmetric = seed % 3 == 0;
        options.max_changes = seed % 3 == 1 ? 2 : INT_MAX;
        options.frozen = (const char *const[]){"A-B"};
        options.frozen_count = seed % 3 == 2;
        gains += check_against_every_setting(
            options.is_symmetric ? loaded_network(&random, 5, 2, 1e6) : tiny_ring(&random),
            options);
    }
    CHECK(gains >= 5);
}

TEST(tiny_networks_get_the_best_metrics_through_failures) {
    int gains = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        nd_random random = {seed};
        nd_tune_options options = USUAL;
        options.is_symmetric = true;
        nd_network *network = loaded_network(&random, 3, 4, 1e6);
        network->targets.survives[ND_LINK_RISK] = true;
        gains += check_against_every_setting(network, options);
    }
    CHECK(gains >= 2);
}

TEST(tiny_networks_get_the_best_metrics_that_keep_delay_targets) {
    int gains = 0;
    for (uint64_t seed = 0; seed < 8; seed++) {
        nd_random random = {seed};
        nd_tune_options options = USUAL;
        options.is_symmetric = true;
        nd_network *network = loaded_network(&random, 4, 3, 4e5);
        for (int link = 0; link < network->links.count; link++) {
            network->links.items[link].delay_s = 0.01 * nd_random_below(&random, 4);
        }
        network->targets.max_delay_s = 0.04;
        gains += check_against_every_setting(network, options);
    }
    CHECK(gains >= 3);
}

TEST(the_metrics_found_do_not_depend_on_the_threads) {
    nd_random random = {7};
    nd_network *network = loaded_network(&random, 7, 5, 1e6);
    nd_tune_problem problem;
    nd_tuning found[2] = {{0}};
    REQUIRE_OK(nd_tune_problem_create(&problem, network, &USUAL, &test_error));
    for (int run = 0; run < 2; run++) {
        problem.options.threads = 1 + 2 * run;
        REQUIRE_OK(nd_search_weights(&problem, &found[run], &test_error));
    }
    CHECK(judge(&problem, &found[0]).peak < problem.given.peak);
    CHECK(found[0].moves == found[1].moves);
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        CHECK(found[0].weights[arc] == found[1].weights[arc]);
    }
    nd_tuning_free(&found[0]);
    nd_tuning_free(&found[1]);
    nd_tune_problem_free(&problem);
    nd_network_free(network);
}
