#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text/number.h"
#include "eval/calls/blocking.h"
#include "size/layer.h"
#include "support/check.h"
#include "support/networks.h"

enum { MOST_LINKS = 256, MOST_FLOWS = 128 };

typedef struct {
    nd_layer_plan plan;
    double sizes[MOST_LINKS], costs[MOST_LINKS];
    double cost;
    char warning[400];
} answer;

static answer size_cases(const nd_network *network, const nd_state *cases, int count,
                         nd_watch watch) {
    answer got = {0};
    nd_notes warnings = {0};
    got.plan = (nd_layer_plan){.sizes = got.sizes, .costs = got.costs, .warnings = &warnings};
    const nd_size_problem problem = {
        .network = network, .cases = cases, .case_count = count, .watch = watch};
    REQUIRE_OK(nd_size_trunks(&problem, &got.plan, &test_error));
    for (int link = 0; link < network->links.count; link++) {
        got.cost += got.costs[link];
    }
    if (nd_names_count(&warnings.lines) > 0) {
        strncpy(got.warning, nd_name(&warnings.lines, 0), sizeof got.warning - 1);
    }
    nd_notes_free(&warnings);
    got.plan.sizes = got.plan.costs = NULL;
    got.plan.warnings = NULL;
    return got;
}

static answer size_network(const nd_network *network) {
    return size_cases(network, &(nd_state){.matrix = own_flows(network)}, 1, (nd_watch){0});
}

typedef struct {
    nd_call_routes routes;
    nd_blocking blocking;
} judge;

static void judge_open(judge *court, const nd_network *network) {
    *court = (judge){0};
    REQUIRE_OK(
        nd_call_routes_find(ND_INTACT(network, own_flows(network)), &court->routes, &test_error));
    REQUIRE_OK(nd_blocking_create(&court->blocking, &court->routes, &test_error));
}

static void judge_close(judge *court) {
    nd_blocking_free(&court->blocking);
    nd_call_routes_free(&court->routes);
}

static bool meets_targets(judge *court, const double *trunks) {
    const nd_matrix *matrix = court->routes.matrix;
    double blocking[MOST_FLOWS] = {0};
    REQUIRE_OK(nd_blocking_solve(&court->blocking, trunks, &test_error));
    nd_flow_blocking(&court->blocking, blocking);
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        if (nd_exceeds(blocking[flow], nd_flow_max_blocking(court->routes.network,
                                                            nd_flow_profile(matrix, flow)))) {
            return false;
        }
    }
    return true;
}

static bool is_open(const judge *court, int link) {
    return !court->routes.network->links.items[link].fixed &&
           court->blocking.user_starts[link + 1] > court->blocking.user_starts[link];
}

/* Counts through every plan of up to `most` trunks a link. */
static bool next_plan(const judge *court, double *trunks, double most) {
    const nd_network *network = court->routes.network;
    for (int link = 0; link < network->links.count; link++) {
        if (is_open(court, link)) {
            trunks[link] += network->links.items[link].trunk_step;
            if (trunks[link] <= most) {
                return true;
            }
            trunks[link] = network->links.items[link].trunk_step;
        }
    }
    return false;
}

/* The least cost under `best` of a plan that meets the targets, else `best`. */
static double brute_force(judge *court, double best) {
    const nd_network *network = court->routes.network;
    double trunks[MOST_LINKS] = {0};
    for (int link = 0; link < network->links.count; link++) {
        const nd_link *given = &network->links.items[link];
        trunks[link] = given->fixed ? given->trunks : given->trunk_step;
    }
    do {
        double cost = 0;
        for (int link = 0; link < network->links.count; link++) {
            cost +=
                is_open(court, link) ? trunks[link] * network->links.items[link].cost_per_trunk : 0;
        }
        if (nd_exceeds(best, cost) && meets_targets(court, trunks)) {
            best = cost;
        }
    } while (next_plan(court, trunks, 12));
    return best;
}

/* A triangle, with flows on one side and split over both ways round. */
static nd_network *random_triangle(nd_random *random) {
    static const double PRICES[] = {0, 1, 1, 2.5, 0.7310585786300049, 9};
    static const double TARGETS[] = {NAN, 0.01, 0.05, 0.2, 0.5};
    static const char *const NODES[] = {"A", "B", "C", "A"};
    nd_network *network = new_network();
    network->models.loss = (nd_loss_model)nd_random_below(random, 3);
    for (int i = 0; i < 3; i++) {
        nd_link *link = add_link(network, NODES[i], NODES[i + 1]);
        link->cost_per_trunk = PRICES[nd_random_below(random, ND_COUNT_OF(PRICES))];
        link->trunk_step = nd_random_below(random, 4) == 0 ? 3 : 1;
        link->fixed = nd_random_below(random, 5) == 0;
        link->trunks = link->fixed ? 4.0 + nd_random_below(random, 6) : NAN;
    }
    for (int flow = 0; flow < 4; flow++) {
        const int side = nd_random_below(random, 3);
        add_calls(network, NODES[side], NODES[side + 1], 0.1 + 2.5 * nd_random_unit(random))
            ->max_blocking = flow == 0 ? 0.1 : TARGETS[nd_random_below(random, 5)];
        const double direct = nd_random_below(random, 2) == 0 ? 0 : nd_random_unit(random);
        add_path(network, 1 - direct, (int[]){(side + 2) % 3, (side + 1) % 3, ND_NONE});
        if (direct > 0) {
            add_path(network, direct, (int[]){side, ND_NONE});
        }
    }
    return network;
}

TEST(trunks_match_brute_force) {
    nd_random random = {7};
    int infeasible = 0;
    for (int trial = 0; trial < 120; trial++) {
        nd_network *network = random_triangle(&random);
        const answer got = size_network(network);
        judge court;
        judge_open(&court, network);
        if (got.plan.feasible) {
            CHECK(meets_targets(&court, got.sizes));
            CHECK(brute_force(&court, got.cost) == got.cost);
            CHECK_NEAR(got.plan.lower_bound, got.cost, TO_ITERATION);
            CHECK(!(got.plan.baseline_cost < got.cost));
        } else {
            infeasible++;
            CHECK(isinf(brute_force(&court, INFINITY)));
            CHECK_MENTIONS(got.warning, "no trunk plan meets the targets");
        }
        judge_close(&court);
        nd_network_free(network);
    }
    CHECK(infeasible > 0 && infeasible < 60);
}

/* Erlang's tables: 20 E at 1% need 30 trunks. */
TEST(trunks_come_in_steps_and_only_where_calls_go) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->trunk_step = 24;
    add_link(network, "B", "C");
    add_link(network, "C", "D")->trunk_step = 30;
    add_link(network, "D", "E");
    add_calls(network, "A", "B", 20)->max_blocking = 0.01;
    add_calls(network, "B", "C", 20)->max_blocking = 0.01;
    add_calls(network, "C", "D", 500);
    const answer got = size_network(network);
    CHECK(got.sizes[0] == 48 && got.sizes[1] == 30 && got.sizes[2] == 30 && got.sizes[3] == 0);
    CHECK(got.plan.lower_bound == 108 && got.plan.baseline_cost == 108);
    nd_network_free(network);
}

TEST(trunks_name_the_fixed_link_that_is_too_small) {
    nd_network *network = new_network();
    nd_link *small = add_link(network, "A", "B");
    small->fixed = true;
    small->trunks = 24;
    add_link(network, "B", "C");
    add_calls(network, "A", "C", 20)->max_blocking = 0.01;
    const answer got = size_network(network);
    CHECK(!got.plan.feasible && got.sizes[0] == 24 && got.sizes[1] == 30);
    CHECK_MENTIONS(got.warning, "fixed link A-B, which has 24 trunks");
    nd_network_free(network);
}

TEST(trunks_hold_in_every_case) {
    nd_network *network = new_network();
    add_link(network, "A", "B");
    add_link(network, "A", "B");
    add_calls(network, "A", "B", 20)->max_blocking = 0.01;
    const nd_state cases[] = {{.matrix = own_flows(network)},
                              {.matrix = own_flows(network), .down_links = (bool[]){true, false}}};
    const answer got = size_cases(network, cases, 2, (nd_watch){0});
    CHECK(got.sizes[0] == 30 && got.sizes[1] == 30 && got.plan.lower_bound == 60);
    nd_network_free(network);
}

TEST(trunks_repeat_and_have_a_plan_without_time) {
    nd_random random = {3};
    nd_network *network = random_topology(&random, 6, 2);
    add_random_flows(network, &random, ND_CALLS, 20, 10);
    network->targets.max_blocking = 0.01;
    const atomic_bool interrupt = true;
    const answer hasty = size_cases(network, &(nd_state){.matrix = own_flows(network)}, 1,
                                    (nd_watch){.interrupt = &interrupt});
    const answer first = size_network(network);
    const answer second = size_network(network);
    judge court;
    judge_open(&court, network);
    CHECK(meets_targets(&court, hasty.sizes) && meets_targets(&court, first.sizes));
    CHECK(hasty.plan.lower_bound <= first.cost && first.cost <= hasty.cost);
    CHECK_MENTIONS(hasty.warning, "stopped early");
    for (int link = 0; link < network->links.count; link++) {
        CHECK(first.sizes[link] == second.sizes[link]);
    }
    judge_close(&court);
    nd_network_free(network);
}

/* Separate pairs of links, with one flow over each. */
static nd_network *tandems(int count) {
    nd_network *network = new_network();
    for (int i = 0; i < count; i++) {
        char nodes[3][16];
        for (int k = 0; k < 3; k++) {
            snprintf(nodes[k], sizeof nodes[k], "n%d", 3 * i + k);
        }
        add_link(network, nodes[0], nodes[1])->cost_per_trunk = 3;
        add_link(network, nodes[1], nodes[2]);
        add_calls(network, nodes[0], nodes[2], 4)->max_blocking = 0.02;
    }
    return network;
}

TEST(trunks_of_a_large_network_have_a_valid_bound) {
    enum { COUNT = 101 };
    nd_network *one = tandems(1);
    nd_network *many = tandems(COUNT);
    judge court;
    judge_open(&court, one);
    const double optimum = COUNT * brute_force(&court, INFINITY);
    judge_close(&court);
    const answer got = size_network(many);
    judge_open(&court, many);
    CHECK(meets_targets(&court, got.sizes));
    CHECK(got.plan.lower_bound <= optimum && got.plan.lower_bound > 0.97 * optimum);
    CHECK_NEAR(got.cost, optimum, 0.01);
    judge_close(&court);
    nd_network_free(one);
    nd_network_free(many);
}
