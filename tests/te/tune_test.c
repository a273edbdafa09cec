#include "te/tune/tune.h"

#include <limits.h>

#include "lp/lp.h"
#include "support/check.h"
#include "support/networks.h"
#include "te/tune/judge.h"
#include "te/tune/report.h"

static const nd_tune_options USUAL = {.max_changes = INT_MAX,
                                      .max_weight = ND_USUAL_MAX_WEIGHT,
                                      .max_waypoints = 1,
                                      .seed = 1,
                                      .threads = 1};

static nd_network *random_network(nd_random *random, int nodes, int extra_links, int flows) {
    nd_network *network = random_topology(random, nodes, extra_links);
    for (int link = 0; link < network->links.count; link++) {
        network->links.items[link].capacity_bps = 1e6 * (1 << nd_random_below(random, 4));
    }
    add_random_flows(network, random, ND_PACKETS, flows, 1e6);
    return network;
}

static void complicate(nd_network *network, nd_random *random) {
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        const int kind = nd_random_below(random, 12);
        link->mode = kind < 2 ? ND_SHARED : kind == 2 ? ND_ONE_WAY : ND_DUPLEX;
        link->is_down = kind == 3;
        link->members = kind > 9 ? 2 : 1;
    }
    network->nodes.items[nd_random_below(random, network->nodes.count)].bars_transit = true;
    network->targets.survives[nd_random_below(random, ND_RISK_KINDS)] = true;
}

static bool may_take(const nd_state *state, const nd_flow *flow, int arc) {
    const int head = nd_arc_head(state->network, arc);
    return nd_arc_exists(state->network, arc) && !nd_link_is_down(state, nd_arc_link(arc)) &&
           (head == flow->to || !state->network->nodes.items[head].bars_transit);
}

/* A share of the flow on each arc, conserved at each node. */
static void add_flow(nd_lp *lp, const nd_state *state, const nd_flow *flow, bool is_routed) {
    const nd_network *network = state->network;
    const int first = nd_lp_column_count(lp);
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        nd_lp_add_column(lp, 0, 0, may_take(state, flow, arc), false);
    }
    for (int node = 0; is_routed && node < network->nodes.count; node++) {
        for (int arc = 0; arc < nd_arc_count(network); arc++) {
            nd_lp_add_term(lp, first + arc,
                           (nd_arc_tail(network, arc) == node) -
                               (nd_arc_head(network, arc) == node));
        }
        const double out = (node == flow->from) - (node == flow->to);
        nd_lp_end_row(lp, out, out);
    }
}

static double least_peak_by_lp(const nd_state *state) {
    const int arcs = nd_arc_count(state->network);
    const nd_matrix *matrix = state->matrix;
    nd_evaluation evaluation;
    REQUIRE_OK(nd_evaluate(state, 1, &evaluation, &test_error));
    nd_lp *lp = nd_lp_new();
    nd_lp_add_column(lp, 1, 0, INFINITY, false);
    for (int index = 0; index < matrix->flows.count; index++) {
        const nd_flow *flow = &matrix->flows.items[index];
        add_flow(lp, state, flow,
                 evaluation.standings[index] != ND_UNROUTED &&
                     !nd_node_is_down(state, flow->from) && !nd_node_is_down(state, flow->to));
    }
    for (int arc = 0; arc < arcs; arc++) {
        const nd_link *link = &state->network->links.items[nd_arc_link(arc)];
        for (int flow = 0; link->capacity_bps > 0 && flow < matrix->flows.count; flow++) {
            const double share = matrix->flows.items[flow].amount / link->capacity_bps;
            nd_lp_add_term(lp, 1 + flow * arcs + arc, share);
            nd_lp_add_term(lp, 1 + flow * arcs + (arc ^ 1), link->mode == ND_SHARED ? share : 0);
        }
        nd_lp_add_term(lp, 0, -1);
        nd_lp_end_row(lp, -INFINITY, 0);
    }
    nd_lp_outcome outcome;
    REQUIRE_OK(nd_lp_relax(lp, &(nd_watch){0}, &outcome, &test_error));
    CHECK(outcome.state == ND_LP_OPTIMAL);
    nd_lp_free(lp);
    nd_evaluation_free(&evaluation);
    return outcome.objective;
}

TEST(the_bound_is_the_optimum_of_the_linear_program) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        nd_random random = {seed};
        nd_network *network = random_network(&random, 7, 8, 14);
        if (seed % 2 == 1) {
            complicate(network, &random);
        }
        nd_tune_problem problem;
        nd_bound_proof proof;
        REQUIRE_OK(nd_tune_problem_create(&problem, network, &USUAL, &test_error));
        REQUIRE_OK(nd_tune_find_bound(&problem, &(nd_watch){0}, &proof, &test_error));
        double least = 0;
        for (int number = 0; number < problem.scenario_count; number++) {
            const nd_scenario scenario = nd_scenario_at(&problem.scenarios, number);
            const nd_state state = nd_scenario_state(&problem.scenarios, &scenario, &problem.pool);
            least = fmax(least, least_peak_by_lp(&state));
        }
        CHECK(problem.bound <= least * (1 + 1e-7));
        CHECK(proof.reachable >= least * (1 - 1e-7));
        CHECK_NEAR(problem.bound, least, 1e-4);
        nd_tune_problem_free(&problem);
        nd_network_free(network);
    }
}

static double peak_of(const nd_network *network) {
    nd_tune_problem problem;
    REQUIRE_OK(nd_tune_problem_create(&problem, network, &USUAL, &test_error));
    const double peak = problem.given.peak;
    nd_tune_problem_free(&problem);
    return peak;
}

/* Of every setting of one metric for both directions, from 1 to 3. */
static double best_of_all_metrics(nd_network *network) {
    double best = INFINITY;
    for (int code = 0; code < pow(3, network->links.count); code++) {
        for (int link = 0, rest = code; link < network->links.count; link++, rest /= 3) {
            network->links.items[link].weight = 1 + rest % 3;
        }
        best = fmin(best, peak_of(network));
    }
    return best;
}

/* Of every choice of one waypoint or none for each flow. */
static double best_of_all_waypoints(const nd_network *network, const nd_tune_options *options) {
    const int nodes = network->nodes.count;
    nd_tune_problem problem;
    REQUIRE_OK(nd_tune_problem_create(&problem, network, options, &test_error));
    double best = INFINITY;
    for (int code = 0; code < pow(nodes, problem.policy_count); code++) {
        nd_tuning tuning = {0};
        for (int policy = 0, rest = code; policy < problem.policy_count; policy++, rest /= nodes) {
            const nd_flow *flow = &own_flows(network)->flows.items[problem.policies[policy].flow];
            if (rest % nodes != flow->from && rest % nodes != flow->to) {
                REQUIRE(ND_PUSH(&tuning.steerings, ((nd_steering){policy, 1, {rest % nodes}})));
            }
        }
        double peak = 0;
        REQUIRE_OK(nd_tune_find_peak(&problem, &tuning, &peak, &test_error));
        best = fmin(best, peak);
        nd_tuning_free(&tuning);
    }
    nd_tune_problem_free(&problem);
    return best;
}

static double figure(const nd_result *result, const char *key) {
    return nd_result_number(result, "summary", 0, key);
}

TEST(results_and_bounds_agree_with_brute_force) {
    for (uint64_t seed = 0; seed < 16; seed++) {
        nd_random random = {seed};
        nd_network *network = random_network(&random, 4, 3, 4);
        nd_tune_options options = USUAL;
        options.method = seed % 2 ? ND_TUNE_WAYPOINTS : ND_TUNE_WEIGHTS;
        options.is_symmetric = true;
        options.max_weight = 3;
        nd_network *tuned = nd_network_copy(network);
        nd_result *result = NULL;
        REQUIRE_OK(nd_tune(tuned, &options, &(nd_eval_options){0}, &result, &test_error));
        const double peak = figure(result, "max_utilization");
        CHECK_NEAR(figure(result, "max_utilization_before"), peak_of(network), TO_FORMULA);
        CHECK_NEAR(peak, peak_of(tuned), TO_FORMULA);
        CHECK(peak <= peak_of(network));
        const double best =
            seed % 2 ? best_of_all_waypoints(network, &options) : best_of_all_metrics(network);
        CHECK(figure(result, "lower_bound") <= best * (1 + TO_FORMULA));
        CHECK(peak >= best * (1 - TO_FORMULA));
        nd_result_free(result);
        nd_network_free(tuned);
        nd_network_free(network);
    }
}

enum { STEPS = 4 };

static void choose_changes(const nd_tune_problem *problem, nd_random *random, nd_tuning *tuning) {
    const nd_network *network = problem->network;
    if (problem->options.method == ND_TUNE_WEIGHTS) {
        REQUIRE_OK(nd_tuning_start_weights(tuning, network, &test_error));
        for (int step = 0; step < STEPS; step++) {
            tuning->weights[nd_random_below(random, nd_arc_count(network))] += 1 + step;
        }
    }
    for (int policy = 0; policy < problem->policy_count && policy < STEPS; policy++) {
        const nd_flow *flow = &own_flows(network)->flows.items[problem->policies[policy].flow];
        int node = nd_random_below(random, network->nodes.count);
        while (node == flow->from || node == flow->to) {
            node = (node + 1) % network->nodes.count;
        }
        REQUIRE(ND_PUSH(&tuning->steerings, ((nd_steering){policy, 1, {node}})));
    }
}

static double judged_peak(const nd_steps *steps) {
    nd_tuning part = {0};
    nd_tune_score score;
    REQUIRE_OK(nd_steps_tuning(steps, &part, &test_error));
    REQUIRE_OK(nd_tune_judge(steps->problem, &part, 1, &score, &test_error));
    nd_tuning_free(&part);
    return score.peak;
}

/* The lowest that the highest step can be, over every order. */
static double safest_of_all_orders(nd_steps *steps) {
    double highest[1 << STEPS] = {steps->problem->given.peak};
    for (int set = 1; set < 1 << steps->count; set++) {
        highest[set] = INFINITY;
        for (int step = 0; step < steps->count; step++) {
            nd_steps_set(steps, step, set >> step & 1);
            highest[set] = fmin(highest[set], highest[set & ~(1 << step)]);
        }
        highest[set] = fmax(highest[set], judged_peak(steps));
    }
    return highest[(1 << steps->count) - 1];
}

TEST(each_step_has_the_evaluators_peak_and_no_order_is_safer) {
    for (uint64_t seed = 0; seed < 24; seed++) {
        nd_random random = {seed};
        nd_network *network = random_network(&random, 6, 6, 12);
        if (seed % 3 == 0) {
            complicate(network, &random);
        }
        nd_tune_options options = USUAL;
        options.method = seed % 2 ? ND_TUNE_WAYPOINTS : ND_TUNE_WEIGHTS;
        nd_tune_problem problem;
        nd_tuning tuning = {0};
        nd_change_order changes;
        REQUIRE_OK(nd_tune_problem_create(&problem, network, &options, &test_error));
        choose_changes(&problem, &random, &tuning);
        REQUIRE_OK(nd_order_changes(&changes, &problem, &tuning, &(nd_watch){0}, &test_error));
        double highest = problem.given.peak;
        for (int step = 0; step < changes.count; step++) {
            nd_steps_set(&changes.steps, step, false);
        }
        for (int place = 0; place < changes.count; place++) {
            nd_steps_set(&changes.steps, changes.order[place], true);
            CHECK_NEAR(nd_change_at(&changes, place)->peak, judged_peak(&changes.steps),
                       TO_ITERATION);
            highest = fmax(highest, nd_change_at(&changes, place)->peak);
        }
        CHECK_NEAR(highest, safest_of_all_orders(&changes.steps), 1e-8);
        nd_steps_free(&changes.steps);
        nd_tuning_free(&tuning);
        nd_tune_problem_free(&problem);
        nd_network_free(network);
    }
}
