#include <math.h>

#include "study/availability.h"
#include "support/check.h"
#include "support/networks.h"

enum { MOST_PARTS = 9, MOST_FLOWS = 8 };

static const nd_watch UNWATCHED = {0};
static const nd_scenario_options AS_IT_IS = {0};

static double some_availability(nd_random *random) {
    static const double SHARES[] = {0.3, 0.5, 0.9, 0.9, 0.99, 0.999, 0.99999};
    return SHARES[nd_random_below(random, ND_COUNT_OF(SHARES))];
}

/* Its parts are the first six links, the nodes n0 and n1, and a duct. Links 5 and 6 are a circuit.
 */
static nd_network *frail_network(nd_random *random, bool has_calls) {
    nd_network *network = random_topology(random, 5 + nd_random_below(random, 2), 4);
    REQUIRE(network->links.count > 6);
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        link->capacity_bps = 1e6 * (1 + nd_random_below(random, 4));
        link->trunks = has_calls ? 10 : NAN;
        link->delay_s = 5e-3 * nd_random_unit(random);
        link->availability = index < 6 ? some_availability(random) : NAN;
    }
    REQUIRE_OK(nd_link_add_srlg(network, &network->links.items[0], "duct", &test_error));
    REQUIRE_OK(nd_link_add_srlg(network, &network->links.items[3], "Duct", &test_error));
    REQUIRE(ND_PUSH(&network->srlg_availabilities, some_availability(random)));
    network->links.items[5].circuit = network->links.items[6].circuit =
        nd_names_add(&network->circuit_ids, "pair");
    network->nodes.items[0].availability = some_availability(random);
    network->nodes.items[1].availability = some_availability(random);
    add_random_flows(network, random, ND_PACKETS, MOST_FLOWS / 2, 1e6);
    add_random_flows(network, random, has_calls ? ND_CALLS : ND_PACKETS, MOST_FLOWS / 2,
                     has_calls ? 4 : 1e6);
    network->targets.max_blocking = 0.02;
    network->targets.max_delay_s = nd_random_below(random, 2) ? 0.02 : NAN;
    return network;
}

static double part_availability(const nd_network *network, int part) {
    return part < 6   ? network->links.items[part].availability
           : part < 8 ? network->nodes.items[part - 6].availability
                      : network->srlg_availabilities.items[0];
}

/* Evaluates from scratch the state in which that set of parts is down. */
static void add_state(const nd_network *network, unsigned parts, double down[MOST_FLOWS]) {
    bool nodes[8] = {parts >> 6 & 1, parts >> 7 & 1};
    bool links[16] = {0};
    double probability = 1;
    for (int part = 0; part < MOST_PARTS; part++) {
        const double up = part_availability(network, part);
        probability *= parts >> part & 1 ? 1 - up : up;
    }
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        links[index] = (index <= 6 && parts >> (index == 6 ? 5 : index) & 1) || nodes[link->from] ||
                       nodes[link->to] || ((index == 0 || index == 3) && parts >> 8 & 1);
    }
    nd_network judged = *network;
    if (parts != 0 && !isnan(judged.targets.failure_max_delay_s)) {
        judged.targets.max_delay_s = judged.targets.failure_max_delay_s;
    }
    judged.targets.failure_max_delay_s = NAN;
    const nd_state state = {
        .network = &judged, .matrix = own_flows(network), .down_links = links, .down_nodes = nodes};
    nd_evaluation evaluation;
    REQUIRE_OK(nd_evaluate(&state, 1, &evaluation, &test_error));
    for (int flow = 0; flow < MOST_FLOWS; flow++) {
        const nd_flow *item = &own_flows(network)->flows.items[flow];
        if (evaluation.standings[flow] != ND_FINE || nodes[item->from] || nodes[item->to]) {
            down[flow] += probability;
        }
    }
    nd_evaluation_free(&evaluation);
}

static void check_bound(const nd_network *network, double max_scenarios, const double *down) {
    nd_availability found;
    REQUIRE_OK(nd_availability_find(&found, network, &AS_IT_IS, max_scenarios, 2, &UNWATCHED,
                                    &test_error));
    CHECK(max_scenarios > 0 ? found.state_count == max_scenarios : found.unexamined <= 1e-16);
    for (int flow = 0; flow < MOST_FLOWS; flow++) {
        CHECK(found.flows[0][flow].down <= down[flow] * (1 + TO_FORMULA));
        CHECK(nd_most_down(&found, &found.flows[0][flow]) >= down[flow] * (1 - TO_FORMULA));
    }
    nd_availability_free(&found);
}

TEST(availability_is_that_of_all_states_and_a_bound_from_fewer) {
    for (uint64_t seed = 0; seed < 30; seed++) {
        nd_random random = {seed};
        nd_network *network = frail_network(&random, seed % 6 == 0);
        network->targets.failure_max_delay_s = seed % 3 == 1 ? 0.03 : NAN;
        double down[MOST_FLOWS] = {0};
        for (unsigned parts = 0; parts < 1 << MOST_PARTS; parts++) {
            add_state(network, parts, down);
        }
        check_bound(network, 0, down);
        check_bound(network, 1 + nd_random_below(&random, 100), down);
        nd_network_free(network);
    }
}

TEST(states_come_once_each_in_falling_order_and_the_rest_is_known) {
    nd_random random = {7};
    nd_network *network = frail_network(&random, false);
    nd_outages outages;
    REQUIRE_OK(nd_outages_create(&outages, network, &test_error));
    double seen = 0;
    double last = 1;
    int count = 0;
    for (; outages.waiting.count > 0; count++) {
        CHECK_NEAR(seen + nd_outages_left(&outages), 1, TO_FORMULA);
        const double probability = nd_outage_probability(&outages, nd_outages_next(&outages));
        CHECK(probability <= last);
        seen += last = probability;
    }
    CHECK(count == 1 << MOST_PARTS);
    CHECK_NEAR(seen, 1, TO_FORMULA);
    nd_outages_free(&outages);
    nd_network_free(network);
}

TEST(a_deadline_that_has_passed_still_gives_a_bound) {
    nd_random random = {3};
    nd_network *network = frail_network(&random, false);
    double down[MOST_FLOWS] = {0};
    for (unsigned parts = 0; parts < 1 << MOST_PARTS; parts++) {
        add_state(network, parts, down);
    }
    nd_availability found;
    REQUIRE_OK(nd_availability_find(&found, network, &AS_IT_IS, 0, 2,
                                    &(nd_watch){.deadline_s = 1e-9}, &test_error));
    CHECK(found.end == ND_STATES_TIMED_OUT && found.state_count > 0 && found.unexamined < 1);
    for (int flow = 0; flow < MOST_FLOWS; flow++) {
        CHECK(nd_most_down(&found, &found.flows[0][flow]) >= down[flow] * (1 - TO_FORMULA));
    }
    nd_availability_free(&found);
    nd_network_free(network);
}

TEST(availability_does_not_depend_on_the_threads) {
    nd_random random = {5};
    nd_network *network = frail_network(&random, false);
    nd_availability found[2];
    for (int at = 0; at < 2; at++) {
        REQUIRE_OK(nd_availability_find(&found[at], network, &AS_IT_IS, 0, 1 + 3 * at, &UNWATCHED,
                                        &test_error));
    }
    for (int flow = 0; flow < MOST_FLOWS; flow++) {
        CHECK(found[0].flows[0][flow].down == found[1].flows[0][flow].down);
    }
    nd_availability_free(&found[0]);
    nd_availability_free(&found[1]);
    nd_network_free(network);
}
