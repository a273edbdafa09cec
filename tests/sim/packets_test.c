/* The packet engine against queues whose answers are known. Packets have 8000 bits on average, and
 * a link sends one in a second. */
#include "sim/engine.h"

#include <math.h>

#include "support/check.h"
#include "support/networks.h"

#define LINK_BPS 8000.0
#define RUN_S 5e5
#define TO_SAMPLING 0.03
enum { MOST_FLOWS = 4, MOST_QUEUES = 16 };

typedef struct {
    nd_sim_tally flows[MOST_FLOWS], links[MOST_QUEUES];
    double median_s, tail_s; /* of the first flow; the tail is its 99th percentile */
    double events, expected_events;
    int flooded_link;
} outcome;

static double percentile_s(const void *model, const uint32_t *bins, double packets) {
    int bin = 0;
    for (; bin < ND_DELAY_BINS - 1 && packets > bins[bin]; bin++) {
        packets -= bins[bin];
    }
    return nd_bin_delay_s(model, 0, bin + packets / fmax(bins[bin], 1));
}

/* Frees the network. */
static outcome run_in_stretches(nd_network *network, double run_s, int stretch_count) {
    nd_packet_routes routes;
    nd_pool pool = {0};
    const void *model = NULL;
    outcome seen = {.flooded_link = ND_NONE};
    uint32_t bins[MOST_FLOWS * ND_DELAY_BINS] = {0};
    nd_sim_tallies tallies = {seen.flows, seen.links, bins, 0};
    REQUIRE_OK(
        nd_packet_routes_find(ND_INTACT(network, own_flows(network)), 1, &routes, &test_error));
    REQUIRE_OK(
        ND_PACKET_ENGINE.prepare(&(nd_sim_setup){.packets = &routes}, &pool, &model, &test_error));
    void *replication = ND_PACKET_ENGINE.start(model, 1);
    REQUIRE(replication != NULL);
    for (int stretch = 1; stretch <= stretch_count; stretch++) {
        REQUIRE_OK(ND_PACKET_ENGINE.advance(replication, run_s * stretch / stretch_count, &tallies,
                                            &seen.flooded_link, &test_error));
    }
    const double delivered = seen.flows[0].offered - seen.flows[0].lost;
    seen.median_s = percentile_s(model, bins, 0.5 * delivered);
    seen.tail_s = percentile_s(model, bins, 0.99 * delivered);
    seen.events = tallies.events;
    seen.expected_events = run_s * ND_PACKET_ENGINE.events_per_s(model);
    ND_PACKET_ENGINE.free(replication);
    nd_pool_free(&pool);
    nd_packet_routes_free(&routes);
    nd_network_free(network);
    return seen;
}

static outcome run(nd_network *network) {
    return run_in_stretches(network, RUN_S, 1);
}

static double mean_s(nd_sim_tally tally) {
    return tally.time_s / (tally.offered - tally.lost);
}

static nd_link *add_sized(nd_network *network, const char *from, const char *to) {
    nd_link *link = add_link(network, from, to);
    link->capacity_bps = LINK_BPS;
    return link;
}

static nd_network *one_queue(double load, double arrival_cv2, double size_cv2) {
    nd_network *network = new_network();
    add_sized(network, "A", "B");
    nd_profile *profile = add_packets(network, "A", "B", load * LINK_BPS);
    profile->arrival_cv2 = arrival_cv2;
    profile->size_cv2 = size_cv2;
    return network;
}

static nd_network *tandem(double load, double size_cv2) {
    nd_network *network = new_network();
    add_sized(network, "A", "B");
    add_sized(network, "B", "C");
    add_packets(network, "A", "C", load * LINK_BPS)->size_cv2 = size_cv2;
    return network;
}

TEST(the_delay_of_mm1_is_exponential_after_propagation) {
    nd_network *network = one_queue(0.5, 1, 1);
    network->links.items[0].delay_s = 1000;
    const outcome seen = run(network);
    CHECK_NEAR(mean_s(seen.flows[0]) - 1000, 2, TO_SAMPLING);
    CHECK_NEAR(seen.median_s - 1000, 2 * log(2), TO_SAMPLING);
    CHECK_NEAR(seen.tail_s - 1000, 2 * log(100), TO_SAMPLING);
    CHECK_NEAR(mean_s(seen.links[0]), 1, TO_SAMPLING);
    CHECK_NEAR(seen.links[0].busy / RUN_S, 0.5, 0.01);
    CHECK(seen.flooded_link == ND_NONE);
}

TEST(waits_follow_pollaczek_and_khinchine) {
    const double cv2s[] = {0, 0.3, 3};
    for (int at = 0; at < ND_COUNT_OF(cv2s); at++) {
        CHECK_NEAR(mean_s(run(one_queue(0.5, 1, cv2s[at])).links[0]), (1 + cv2s[at]) / 2, 0.05);
    }
}

/* The delay is 1 / (1 - root), where the root is the gaps' Laplace transform at 1 - root. */
TEST(delays_follow_gi_m_1) {
    const double cv2s[] = {0, 0.25, 3};
    for (int at = 0; at < ND_COUNT_OF(cv2s); at++) {
        const double cv2 = cv2s[at];
        double root = 0;
        for (int round = 0; round < 1000; round++) {
            root = cv2 > 0 ? pow(1 + 2 * cv2 * (1 - root), -1 / cv2) : exp(-2 * (1 - root));
        }
        CHECK_NEAR(mean_s(run(one_queue(0.5, cv2, 1)).flows[0]), 1 / (1 - root), TO_SAMPLING);
    }
}

TEST(priorities_follow_cobham) {
    nd_network *network = one_queue(0.2, 1, 0);
    add_packets(network, "A", "B", 0.4 * LINK_BPS)->priority = 2;
    const outcome seen = run(network);
    const double residual_s = (0.2 * 1 + 0.4 * 2) / 2;
    CHECK_NEAR(mean_s(seen.flows[0]), 1 + residual_s / 0.8, TO_SAMPLING);
    CHECK_NEAR(mean_s(seen.links[2]), residual_s / (0.8 * 0.4), TO_SAMPLING);
}

TEST(a_buffer_counts_the_packet_in_service) {
    for (int places = 1; places <= 5; places += 4) {
        nd_network *network = one_queue(1.25, 1, 1);
        network->links.items[0].buffer = places;
        const outcome seen = run(network);
        double weights = 0;
        double turns = 0;
        for (int found = 0; found < places; found++) {
            weights += pow(1.25, found);
            turns += pow(1.25, found) * (found + 1);
        }
        CHECK_NEAR(seen.flows[0].lost / seen.flows[0].offered,
                   pow(1.25, places) / (weights + pow(1.25, places)), 0.02);
        CHECK_NEAR(mean_s(seen.flows[0]), turns / weights, 0.02);
        CHECK(seen.links[0].lost == seen.flows[0].lost);
    }
}

/* Alone in the network, a packet takes twice one exponential time. */
TEST(a_packet_keeps_its_length) {
    const outcome seen = run_in_stretches(tandem(1e-4, 1), 1e9, 1);
    CHECK_NEAR(seen.tail_s, 2 * log(100), TO_SAMPLING); /* two fresh sizes would give 6.64 */
    CHECK_NEAR(seen.events, seen.expected_events, 0.01);
}

TEST(fixed_packets_from_an_equal_link_neither_wait_nor_drop) {
    nd_network *network = tandem(0.5, 0);
    network->links.items[0].capacity_bps = network->links.items[1].capacity_bps = 7000;
    network->links.items[0].delay_s = 12345.678;
    network->links.items[1].buffer = 1;
    const outcome seen = run(network);
    CHECK(seen.flows[0].offered > 0.4 * RUN_S && seen.flows[0].lost == 0);
    CHECK(mean_s(seen.links[2]) < 1e-9);
}

TEST(both_directions_of_a_shared_link_are_one_queue) {
    nd_network *network = one_queue(0.2, 1, 1);
    network->links.items[0].mode = ND_SHARED;
    add_packets(network, "B", "A", 0.3 * LINK_BPS);
    const outcome seen = run(network);
    CHECK_NEAR(mean_s(seen.flows[0]), 2, TO_SAMPLING);
    CHECK_NEAR(seen.links[1].busy / RUN_S, 0.3, 0.02);
}

/* From A to D by B, which has two links to D, and by C. */
static nd_network *diamond(void) {
    nd_network *network = new_network();
    add_sized(network, "A", "B");
    add_sized(network, "A", "C");
    add_sized(network, "B", "D");
    add_sized(network, "B", "D");
    add_sized(network, "C", "D");
    add_packets(network, "A", "D", 0.8 * LINK_BPS);
    return network;
}

TEST(equal_costs_split_at_each_hop) {
    const outcome seen = run(diamond());
    const double loads[] = {0.4, 0, 0.4, 0, 0.2, 0, 0.2, 0, 0.4, 0};
    for (int arc = 0; arc < ND_COUNT_OF(loads); arc++) {
        CHECK_NEAR(seen.links[arc].offered / RUN_S, loads[arc], 0.02);
    }
    CHECK_NEAR(mean_s(seen.links[0]), 0.4 / 0.6, TO_SAMPLING);
}

TEST(listed_paths_take_their_shares) {
    nd_network *network = diamond();
    add_path(network, 0.25, (const int[]){0, 3, ND_NONE});
    add_path(network, 0.75, (const int[]){1, 4, ND_NONE});
    const outcome seen = run(network);
    CHECK(seen.links[4].offered == 0);
    CHECK_NEAR(seen.links[6].offered / RUN_S, 0.2, 0.02);
    CHECK_NEAR(seen.links[8].offered / RUN_S, 0.6, 0.02);
}

TEST(a_flow_that_may_meet_an_unsized_link_is_left_out) {
    nd_network *network = diamond();
    network->links.items[3].capacity_bps = NAN;
    add_packets(network, "A", "B", 0.5 * LINK_BPS);
    const outcome seen = run(network);
    CHECK(seen.flows[0].offered == 0);
    CHECK_NEAR(mean_s(seen.flows[1]), 2, TO_SAMPLING);
}

TEST(where_stretches_are_cut_changes_nothing) {
    outcome seen[2];
    for (int at = 0; at < 2; at++) {
        nd_network *network = diamond();
        network->links.items[0].buffer = 3;
        add_packets(network, "A", "D", 0.3 * LINK_BPS)->arrival_cv2 = 2;
        seen[at] = run_in_stretches(network, 1e4, at == 0 ? 1 : 1000);
    }
    CHECK(seen[0].flows[0].lost > 0 && seen[0].flows[0].lost == seen[1].flows[0].lost);
    CHECK(seen[0].flows[1].time_s == seen[1].flows[1].time_s);
}

TEST(a_flooded_queue_ends_the_run) {
    for (int priority = 1; priority <= 2; priority++) {
        nd_network *network = tandem(0.5, 1);
        add_packets(network, "B", "C", 3 * LINK_BPS)->priority = priority;
        CHECK(run_in_stretches(network, 1e12, 2).flooded_link == 1);
    }
}

TEST(packets_in_flight_are_no_flood) {
    nd_network *network = tandem(0.5, 0);
    network->links.items[0].delay_s = 6e5;
    const outcome seen = run_in_stretches(network, 8e5, 1);
    CHECK(seen.flooded_link == ND_NONE);
    CHECK_NEAR(mean_s(seen.flows[0]) - 6e5, 2.5, 0.01);
}
