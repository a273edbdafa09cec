#include <math.h>

#include "eval/evaluation.h"
#include "size/layer.h"
#include "size/modules.h"
#include "support/check.h"
#include "support/networks.h"

enum { MOST_LINKS = 40, MOST_TYPES = 4 };

#define PACKET_BITS 8000.0

typedef struct {
    double sizes[MOST_LINKS], costs[MOST_LINKS];
    double counts[MOST_LINKS][MOST_TYPES];
    double *counts_of[MOST_LINKS];
    nd_notes warnings;
    nd_layer_plan plan;
    double cost;
} sizing;

static void size_problem(const nd_size_problem *problem, sizing *sized) {
    *sized = (sizing){0};
    for (int link = 0; link < MOST_LINKS; link++) {
        sized->counts_of[link] = sized->counts[link];
    }
    sized->plan = (nd_layer_plan){.sizes = sized->sizes,
                                  .costs = sized->costs,
                                  .module_counts = sized->counts_of,
                                  .warnings = &sized->warnings};
    REQUIRE_OK(nd_size_capacities(problem, &sized->plan, &test_error));
    for (int link = 0; link < problem->network->links.count; link++) {
        sized->cost += sized->costs[link];
    }
}

static void size(const nd_network *network, sizing *sized) {
    const nd_state intact = {.matrix = own_flows(network)};
    size_problem(
        &(nd_size_problem){.network = network, .cases = &intact, .case_count = 1, .threads = 1},
        sized);
}

static bool meets_targets(nd_network *network, const double *sizes, const bool *down) {
    double own[MOST_LINKS];
    const int count = network->links.count;
    for (int link = 0; link < count; link++) {
        own[link] = network->links.items[link].capacity_bps;
        network->links.items[link].capacity_bps = sizes[link];
    }
    nd_evaluation evaluation;
    REQUIRE_OK(nd_evaluate(&(nd_state){network, own_flows(network), .down_links = down}, 1,
                           &evaluation, &test_error));
    const bool ok = evaluation.totals.ok;
    nd_evaluation_free(&evaluation);
    for (int link = 0; link < count; link++) {
        network->links.items[link].capacity_bps = own[link];
    }
    return ok;
}

static void check_optimal(nd_network *network, sizing *sized) {
    REQUIRE(sized->plan.feasible);
    CHECK(meets_targets(network, sized->sizes, NULL));
    CHECK_NEAR(sized->plan.lower_bound, sized->cost, 1e-6);
    CHECK(sized->cost <= sized->plan.baseline_cost * (1 + TO_FORMULA));
    CHECK(nd_names_count(&sized->warnings.lines) == 0);
    nd_notes_free(&sized->warnings);
}

static void add_module(nd_network *network, nd_link *link, double capacity_bps, double cost) {
    REQUIRE_OK(nd_link_add_module(
        network, link, (nd_module){.capacity_bps = capacity_bps, .cost = cost}, &test_error));
}

/* A to B to C at prices 1 and 4, with 10 Mb/s from end to end. */
static nd_network *two_hops(void) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->delay_s = 1e-3;
    add_link(network, "B", "C")->cost_per_mbps = 4;
    add_packets(network, "A", "C", 10e6);
    network->targets.max_delay_s = 2e-3;
    return network;
}

TEST(mean_delay_gives_the_square_root_assignment) {
    const double loads_bps[] = {3e6, 80e6, 9e9};
    const double prices[] = {7, 2, 0.1};
    const char *const ends[] = {"A", "B", "C"};
    nd_network *network = new_network();
    double packets_per_s = 0;
    double roots = 0;
    for (int link = 0; link < 3; link++) {
        add_link(network, "hub", ends[link])->cost_per_mbps = prices[link];
        add_packets(network, "hub", ends[link], loads_bps[link]);
        packets_per_s += loads_bps[link] / PACKET_BITS;
        roots += sqrt(loads_bps[link] * prices[link]);
    }
    network->targets.mean_delay_s = 1e-4;
    sizing sized;
    size(network, &sized);
    check_optimal(network, &sized);
    for (int link = 0; link < 3; link++) {
        CHECK_NEAR(sized.sizes[link] - loads_bps[link],
                   sqrt(loads_bps[link] / prices[link]) * roots / (packets_per_s * 1e-4), 1e-7);
    }
    nd_network_free(network);
}

TEST(a_path_budget_is_split_by_the_roots_of_the_prices) {
    nd_network *network = two_hops();
    sizing sized;
    size(network, &sized);
    check_optimal(network, &sized);
    CHECK_NEAR(sized.sizes[0], 10e6 + PACKET_BITS / (1e-3 / 3), 1e-8);
    CHECK_NEAR(sized.sizes[1], 10e6 + PACKET_BITS / (2e-3 / 3), 1e-8);
    CHECK_NEAR(sized.plan.baseline_cost, 5 * (10 + 16), TO_ITERATION);
    nd_network_free(network);
}

TEST(a_free_link_leaves_the_budget_to_the_others) {
    nd_network *network = two_hops();
    network->links.items[0].cost_per_mbps = 0;
    sizing sized;
    size(network, &sized);
    check_optimal(network, &sized);
    CHECK_NEAR(sized.cost, 4 * (10 + 8), 1e-6);
    nd_network_free(network);
}

TEST(a_link_that_no_target_touches_gets_its_load) {
    nd_network *network = two_hops();
    network->targets.max_delay_s = NAN;
    network->links.items[0].max_utilization = 0.5;
    add_link(network, "C", "D");
    sizing sized;
    size(network, &sized);
    check_optimal(network, &sized);
    CHECK(sized.sizes[0] == 20e6 && sized.sizes[1] == 10e6 && sized.sizes[2] == 0);
    nd_network_free(network);
}

static void check_infeasible(nd_network *network, const char *reason) {
    sizing sized;
    size(network, &sized);
    CHECK(!sized.plan.feasible);
    REQUIRE(nd_names_count(&sized.warnings.lines) > 0);
    CHECK_MENTIONS(nd_name(&sized.warnings.lines, 0), reason);
    nd_notes_free(&sized.warnings);
}

TEST(an_infeasible_problem_says_why) {
    nd_network *network = two_hops();
    nd_link *second = &network->links.items[1];
    network->targets.max_delay_s = 0.5e-3;
    check_infeasible(network, "propagation alone takes 1 ms from A to C, over the target");
    network->targets.max_delay_s = 1e-3;
    check_infeasible(network, "all of the target");
    network->targets.max_delay_s = 2e-3;
    second->fixed = true;
    check_infeasible(network, "link B-C is fixed and has no capacity");
    second->capacity_bps = 9e6;
    check_infeasible(network, "overloads it");
    second->capacity_bps = 10e6;
    check_infeasible(network, "no room for a bounded delay");
    second->capacity_bps = 11e6;
    check_infeasible(network, "fixed links and propagation alone take 9 ms");
    network->targets.max_delay_s = NAN;
    network->targets.mean_delay_s = 2e-3;
    check_infeasible(network, "9 ms on average");
    nd_network_free(network);
}

TEST(the_plan_holds_in_every_case_and_with_no_time) {
    nd_network *network = two_hops();
    add_link(network, "A", "C");
    const bool down[] = {false, false, true};
    const nd_state cases[] = {{.matrix = own_flows(network)},
                              {.matrix = own_flows(network), .down_links = down}};
    for (int hurried = 0; hurried < 2; hurried++) {
        sizing sized;
        size_problem(&(nd_size_problem){.network = network,
                                        .cases = cases,
                                        .case_count = 2,
                                        .threads = 1,
                                        .watch.deadline_s = hurried * 1e-9},
                     &sized);
        CHECK(meets_targets(network, sized.sizes, NULL));
        CHECK(meets_targets(network, sized.sizes, down));
        CHECK_NEAR(sized.cost, hurried ? 130 + 14 : 34 + 88 + 14, 1e-8);
        CHECK(sized.plan.lower_bound <= 136 * (1 + TO_ITERATION));
        nd_notes_free(&sized.warnings);
    }
    nd_network_free(network);
}

TEST(thousands_of_small_modules_reach_the_optimum) {
    nd_network *network = two_hops();
    add_module(network, &network->links.items[0], 7e3, 1);
    add_module(network, &network->links.items[1], 11e3, 5);
    double least = INFINITY;
    for (int first = 2600; first < 20000; first++) {
        const double left_s = 1e-3 - PACKET_BITS / (first * 7e3 - 10e6);
        least = fmin(least, first + 5 * ceil((10e6 + PACKET_BITS / left_s) / 11e3));
    }
    sizing sized;
    size(network, &sized);
    check_optimal(network, &sized);
    CHECK(sized.cost == least);
    CHECK(sized.counts[0][0] + 5 * sized.counts[1][0] == least);
    nd_network_free(network);
}

TEST(the_cheapest_mix_agrees_with_dynamic_programming) {
    nd_random random = {1};
    for (int trial = 0; trial < 40; trial++) {
        nd_network *network = new_network();
        nd_link *link = add_link(network, "A", "B");
        for (int type = 0; type <= trial; type++) {
            const double units = 1 + nd_random_below(&random, 90);
            add_module(network, link, units * 1e6,
                       floor(10 * pow(units, 0.9)) + nd_random_below(&random, 9));
        }
        nd_pool pool = {0};
        nd_catalogue catalogue;
        nd_catalogue_for(&catalogue, &(nd_size_problem){.network = network},
                         (int)(link - network->links.items), &pool);
        double least[400] = {0};
        for (int need = 1; need < ND_COUNT_OF(least); need++) {
            least[need] = INFINITY;
            for (int type = 0; type <= trial; type++) {
                const nd_module *module = &network->modules.items[type];
                const int rest = need - (int)(module->capacity_bps / 1e6);
                least[need] = fmin(least[need], module->cost + least[rest > 0 ? rest : 0]);
            }
            const nd_mix mix = nd_cheapest_mix(&catalogue, need * 1e6, NULL);
            CHECK(mix.cost == least[need] && mix.least_cost == mix.cost);
            CHECK(mix.capacity_bps >= need * 1e6);
        }
        nd_pool_free(&pool);
        nd_network_free(network);
    }
}

static nd_network *random_problem(nd_random *random, int node_count, int extra_link_count) {
    nd_network *network = random_topology(random, node_count, extra_link_count);
    add_random_flows(network, random, ND_PACKETS, 2 * node_count, 8e6);
    for (int link = 0; link < network->links.count; link++) {
        nd_link *own = &network->links.items[link];
        own->mode = nd_random_below(random, 3) == 0 ? ND_SHARED : ND_DUPLEX;
        own->delay_s = 1e-4 * nd_random_unit(random);
        own->cost_per_mbps = pow(10, 2 * nd_random_unit(random) - 1);
    }
    for (int flow = 0; flow < own_flows(network)->profiles.count; flow++) {
        nd_profile *profile = &own_flows(network)->profiles.items[flow];
        profile->priority = 1 + nd_random_below(random, 2);
        profile->packet_size = nd_random_below(random, 2) ? 200 : 1500;
        profile->max_delay_s =
            nd_random_below(random, 2) ? 1.5e-3 + 3e-3 * nd_random_unit(random) : NAN;
    }
    network->targets.mean_delay_s = nd_random_below(random, 2) ? 1.5e-3 : NAN;
    network->targets.max_utilization = nd_random_below(random, 2) ? 0.8 : NAN;
    return network;
}

/* Tries every count of each link's one module that costs less than `limit` in all. */
static bool a_cheaper_plan_exists(nd_network *network, double limit) {
    const int count = network->links.count;
    double sizes[MOST_LINKS] = {0};
    double cost = 0;
    for (int link = 0; link < count;) {
        const nd_module *module = &network->modules.items[link];
        cost += module->cost;
        sizes[link] += module->capacity_bps;
        if (cost >= limit - 0.5) {
            cost -= module->cost * sizes[link] / module->capacity_bps;
            sizes[link++] = 0;
            continue;
        }
        /* More never hurts, so only plans that cannot afford another first module are judged. */
        double trial[MOST_LINKS];
        for (int at = 0; at < count; at++) {
            trial[at] = fmax(sizes[at], 1); /* 0 would change the routes */
        }
        if (cost + network->modules.items[0].cost >= limit - 0.5 &&
            meets_targets(network, trial, NULL)) {
            return true;
        }
        link = 0;
    }
    return false;
}

TEST(module_plans_agree_with_brute_force) {
    nd_random random = {2};
    for (int trial = 0; trial < 40; trial++) {
        nd_network *network = random_problem(&random, 4, trial % 2);
        if (trial % 3 == 0) { /* tight enough to be the one row that binds */
            network->targets.mean_delay_s = 0.7e-3;
        }
        for (int link = 0; link < network->links.count; link++) {
            add_module(network, &network->links.items[link],
                       1e6 * (5 + nd_random_below(&random, 9)), 5 + nd_random_below(&random, 9));
        }
        sizing sized;
        size(network, &sized);
        check_optimal(network, &sized);
        CHECK(!a_cheaper_plan_exists(network, sized.cost));
        nd_network_free(network);
    }
}

TEST(a_module_beside_a_linear_price_agrees_with_enumeration) {
    for (int price = 1; price < 30; price += 4) {
        nd_network *network = two_hops();
        add_module(network, &network->links.items[0], 5e6, price);
        double least = INFINITY;
        for (int count = 4; count < 100; count++) {
            const double left_s = 1e-3 - PACKET_BITS / (count * 5e6 - 10e6);
            least = fmin(least, count * price + 4e-6 * (10e6 + PACKET_BITS / left_s));
        }
        sizing sized;
        size(network, &sized);
        check_optimal(network, &sized);
        CHECK_NEAR(sized.cost, least, 1e-6);
        nd_network_free(network);
    }
}

TEST(plans_with_every_kind_of_link_close_their_gap) {
    nd_random random = {3};
    for (int trial = 0; trial < 60; trial++) {
        nd_network *network = random_problem(&random, 3 + trial % 8, trial % 5);
        for (int link = 0; link < network->links.count; link++) {
            nd_link *own = &network->links.items[link];
            const int kind = nd_random_below(&random, 8);
            own->fixed = kind == 0;
            own->capacity_bps = own->fixed ? 1e9 : NAN;
            own->cost_per_mbps *= kind != 1;
            if (kind > 4 && trial % 3 == 0) {
                add_module(network, own, 10e6, 10);
                add_module(network, own, 34e6, 25);
            }
        }
        sizing sized;
        size(network, &sized);
        check_optimal(network, &sized);
        nd_network_free(network);
    }
}
