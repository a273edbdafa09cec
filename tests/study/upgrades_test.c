#include <math.h>

#include "study/upgrades.h"
#include "support/check.h"
#include "support/networks.h"

static nd_totals totals_of(const nd_network *network, nd_upgrades *gains) {
    nd_evaluation evaluation;
    REQUIRE_OK(nd_evaluate(ND_INTACT(network, own_flows(network)), 1, &evaluation, &test_error));
    if (gains != NULL) {
        REQUIRE_OK(nd_upgrades_find(&evaluation, gains, &test_error));
    }
    const nd_totals totals = evaluation.totals;
    nd_evaluation_free(&evaluation);
    return totals;
}

static double carried_with(nd_network *network, double *number, double change) {
    *number += change;
    const nd_totals totals = totals_of(network, NULL);
    *number -= change;
    return totals.call_erlangs * (1 - totals.mean_blocking);
}

TEST(implied_costs_and_savings_match_finite_differences) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        nd_random random = {seed};
        nd_network *network = random_topology(&random, 7, 0);
        add_random_flows(network, &random, ND_CALLS, 12, seed % 2 ? 4 : 40);
        for (int link = 0; link < 6; link++) {
            nd_link *own = &network->links.items[link];
            own->trunks = 5 + nd_random_below(&random, 10);
            add_calls(network, nd_node_id(network, own->from), nd_node_id(network, own->to), 3);
        }
        nd_upgrades gains;
        totals_of(network, &gains);
        for (int link = 0; link < 6; link++) {
            double *erlangs = &own_flows(network)->flows.items[12 + link].amount;
            double *trunks = &network->links.items[link].trunks;
            const double slope =
                (carried_with(network, erlangs, 1e-3) - carried_with(network, erlangs, -1e-3)) /
                2e-3;
            const double passing = 1 - gains.trunks.items[link].blocking;
            const double cost = gains.trunks.items[link].implied_cost;
            CHECK(fabs(passing * (1 - cost) - slope) < 1e-6);
            const double saved =
                carried_with(network, trunks, 1) - carried_with(network, trunks, 0);
            CHECK(fabs(gains.trunks.items[link].saved_erlangs - saved) < 1e-6);
        }
        nd_upgrades_free(&gains);
        nd_network_free(network);
    }
}

static double delay_at(nd_network *network, int link, double capacity_bps) {
    network->links.items[link].capacity_bps = capacity_bps;
    const double delay_s = totals_of(network, NULL).mean_delay_s;
    network->links.items[link].capacity_bps = 1e7;
    return delay_s;
}

TEST(delay_saved_by_capacity_matches_finite_differences) {
    nd_random random = {3};
    nd_network *network = random_topology(&random, 6, 0);
    add_random_flows(network, &random, ND_PACKETS, 20, 5e5);
    for (int flow = 0; flow < 20; flow++) {
        own_flows(network)->profiles.items[flow].priority = 1 + flow % 2;
        own_flows(network)->profiles.items[flow].packet_size = 100 + 700 * (flow % 3);
    }
    for (int link = 0; link < 5; link++) {
        network->links.items[link].capacity_bps = 1e7;
        network->links.items[link].mode = link % 2 ? ND_SHARED : ND_DUPLEX;
    }
    nd_upgrades gains;
    const double delay_s = totals_of(network, &gains).mean_delay_s;
    for (int link = 0; link < 5; link++) {
        CHECK_NEAR(gains.capacities.items[link].saved_s_per_bps,
                   (delay_at(network, link, 1e7 - 500) - delay_at(network, link, 1e7 + 500)) / 1000,
                   1e-6);
        CHECK_NEAR(gains.capacities.items[link].by_a_tenth.delay_s,
                   delay_s - delay_at(network, link, 1.1e7), TO_ITERATION);
    }
    nd_upgrades_free(&gains);
    nd_network_free(network);
}
