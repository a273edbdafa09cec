/* Plans that survive the loss of a member, against every mix of modules. */
#include <math.h>

#include "size/modules.h"
#include "size/sizing.h"
#include "support/check.h"
#include "support/networks.h"

enum { TYPES = 3, MOST_OF_A_TYPE = 14, MIXES = MOST_OF_A_TYPE * MOST_OF_A_TYPE * MOST_OF_A_TYPE };

#define PACKET_BITS 8000.0

typedef struct {
    double total_bps, left_bps, members, bought, cost;
} mix;

static double draw(nd_random *random, int low, int high) {
    return low + nd_random_below(random, high - low + 1);
}

static void add_modules(nd_network *network, nd_link *link, nd_random *random) {
    for (int type = 0; type < TYPES; type++) {
        const nd_module module = {.capacity_bps = 1e6 * draw(random, 3, 20),
                                  .cost = draw(random, 2, 15)};
        REQUIRE_OK(nd_link_add_module(network, link, module, &test_error));
    }
}

/* On top of what the link has. The digits of `number` are the counts. */
static mix mix_of(const nd_network *network, const nd_link *link, int number) {
    const bool has_some = link->capacity_bps > 0;
    double largest_bps = has_some ? link->capacity_bps / link->members : 0;
    mix made = {.total_bps = has_some ? link->capacity_bps : 0};
    for (int type = 0; type < TYPES; type++, number /= MOST_OF_A_TYPE) {
        const nd_module *module = &network->modules.items[link->modules.first + type];
        const int count = number % MOST_OF_A_TYPE;
        made.total_bps += count * module->capacity_bps;
        made.cost += count * module->cost;
        made.bought += count;
        largest_bps = count > 0 ? fmax(largest_bps, module->capacity_bps) : largest_bps;
    }
    made.members = made.bought + (has_some ? link->members : 0);
    made.left_bps = made.total_bps - largest_bps;
    return made;
}

static bool will_do(mix made, const nd_size_problem *problem, double need_bps) {
    const nd_member_need *need = problem->member_needs;
    const double least = problem->network->links.items[0].min_members + (need->left_bps > 0);
    return made.total_bps >= need_bps && (made.bought <= 1 || !problem->is_one_module) &&
           ((made.members == 1 && need->may_be_single) ||
            (made.members >= least && made.left_bps >= need->left_bps));
}

static void check_mix(const nd_size_problem *problem, double need_bps) {
    const nd_network *network = problem->network;
    double cheapest = INFINITY;
    for (int number = 0; number < MIXES; number++) {
        const mix made = mix_of(network, network->links.items, number);
        cheapest = will_do(made, problem, need_bps) ? fmin(cheapest, made.cost) : cheapest;
    }
    nd_pool pool = {0};
    nd_catalogue catalogue;
    double counts[TYPES] = {0};
    nd_catalogue_for(&catalogue, problem, 0, &pool);
    const nd_mix found = nd_cheapest_mix(&catalogue, need_bps, counts);
    CHECK(found.cost == cheapest && found.least_cost == cheapest);
    const mix made =
        mix_of(network, network->links.items,
               (int)(counts[0] + MOST_OF_A_TYPE * (counts[1] + MOST_OF_A_TYPE * counts[2])));
    CHECK(isinf(cheapest) || (will_do(made, problem, need_bps) && made.cost == cheapest &&
                              made.total_bps == found.capacity_bps));
    nd_pool_free(&pool);
}

TEST(the_mix_is_the_cheapest_that_leaves_enough) {
    nd_random random = {1};
    for (int round = 0; round < 600; round++) {
        nd_network *network = new_network();
        nd_link *link = add_link(network, "A", "B");
        add_modules(network, link, &random);
        link->min_members = fmax(1, draw(&random, -1, 4));
        if (round % 3 == 0) {
            link->members = link->min_members + draw(&random, 0, 2);
            link->capacity_bps = link->members * 1e6 * draw(&random, 1, 12);
        }
        const nd_member_need need = {.left_bps = 1e6 * fmax(0, draw(&random, -4, 30)),
                                     .may_be_single = link->min_members == 1 && round % 4 == 0};
        check_mix(&(nd_size_problem){.network = network,
                                     .keeps_installed = true,
                                     .is_one_module = round % 5 == 0,
                                     .member_needs = &need},
                  1e6 * draw(&random, 1, 36));
        nd_network_free(network);
    }
}

static double delay_s(double capacity_bps, double load_bps) {
    return capacity_bps > load_bps ? PACKET_BITS / (capacity_bps - load_bps) : INFINITY;
}

/* Of two links in a row under one flow, each an M/M/1 queue; no plan costs over `most`. */
static double cheapest_pair(const nd_network *network, double load_bps, double most) {
    const double target_s = network->targets.max_delay_s * (1 + 1e-10);
    double cheapest = INFINITY;
    for (int first = 0; first < MIXES; first++) {
        const mix one = mix_of(network, &network->links.items[0], first);
        for (int second = 0; one.cost < most && one.left_bps > load_bps && second < MIXES;
             second++) {
            const mix other = mix_of(network, &network->links.items[1], second);
            if (delay_s(one.left_bps, load_bps) + delay_s(other.total_bps, load_bps) <= target_s &&
                delay_s(one.total_bps, load_bps) + delay_s(other.left_bps, load_bps) <= target_s) {
                cheapest = fmin(cheapest, one.cost + other.cost);
            }
        }
    }
    return cheapest;
}

TEST(under_a_shared_delay_target_the_optimum_lies_between_bound_and_cost) {
    nd_random random = {2};
    for (int round = 0; round < 25; round++) {
        nd_network *network = new_network();
        add_modules(network, add_link(network, "A", "B"), &random);
        add_modules(network, add_link(network, "B", "C"), &random);
        const double load_bps = 1e6 * draw(&random, 1, 12);
        add_packets(network, "A", "C", load_bps);
        network->targets.max_delay_s = 1e-4 * draw(&random, 10, 60);
        network->targets.survives[ND_MEMBER_RISK] = true;
        nd_sizing *sizing = nd_sizing_new(network);
        REQUIRE_OK(nd_sizing_run(&sizing, &(nd_size_options){0}, &test_error));
        const double cheapest = cheapest_pair(network, load_bps, sizing->cost);
        CHECK(nd_sizing_serves_all(sizing) && sizing->audit.case_count == 3);
        CHECK(sizing->lower_bound <= cheapest * (1 + 1e-9) && cheapest <= sizing->cost);
        CHECK(sizing->cost <= 1.25 * cheapest);
        nd_sizing_free(sizing);
        nd_network_free(network);
    }
}

/* The audit evaluates each loss afresh, and fails the run if one is not survived. */
TEST(random_networks_get_a_spare_wherever_they_carry_traffic) {
    nd_random random = {3};
    for (int round = 0; round < 24; round++) {
        nd_network *network = random_topology(&random, 5, 3);
        for (int link = 0; link < network->links.count; link++) {
            add_modules(network, &network->links.items[link], &random);
            network->links.items[link].buffer = round % 8 == 7 ? 20 : NAN;
        }
        add_random_flows(network, &random, ND_PACKETS, 6, 1e7);
        network->targets.max_utilization = 0.8;
        network->targets.max_delay_s = round % 2 == 1 ? 0.004 : NAN;
        network->targets.survives[ND_MEMBER_RISK] = true;
        network->targets.survives[ND_NODE_RISK] = round % 3 == 0;
        nd_sizing *sizing = nd_sizing_new(network);
        REQUIRE_OK(nd_sizing_run(&sizing, &(nd_size_options){0}, &test_error));
        REQUIRE(sizing->status != ND_PLAN_INFEASIBLE);
        CHECK(sizing->status == ND_PLAN_OPTIMAL || round % 2 == 1);
        CHECK(sizing->audit.unprotected_count == 0 || round % 3 == 0);
        for (int arc = 0; arc < nd_arc_count(network); arc++) {
            CHECK(sizing->audit.first.loads.bps[arc] == 0 ||
                  sizing->network->links.items[nd_arc_link(arc)].members >= 2);
        }
        nd_sizing_free(sizing);
        nd_network_free(network);
    }
}
