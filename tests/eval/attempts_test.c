#include <math.h>

#include "eval/layers.h"
#include "support/check.h"
#include "support/networks.h"

/* Evaluates by the model alone, and frees the evaluation and the network of the call before. */
static const nd_evaluation *evaluated(nd_network *network) {
    static nd_evaluation evaluation;
    static nd_network *last;
    nd_evaluation_free(&evaluation);
    nd_network_free(last);
    last = network;
    REQUIRE_OK(nd_evaluate_by(ND_INTACT(network, own_flows(network)), ND_MUTUAL_MODELLED, 1,
                              &evaluation, &test_error));
    return &evaluation;
}

/* Of the paths just listed, all but the first become overflow paths. */
static void overflow_after_first(nd_profile *profile) {
    profile->overflow = (nd_span){profile->paths.first + 1, profile->paths.count - 1};
    profile->paths.count = 1;
}

enum { MOST = 32 };

typedef struct {
    int direct, final, reserve;
    double erlangs, own_erlangs;
} two_groups;

/* The balance equation of the state with i direct and j final trunks busy; indices are one up. */
static double balance(two_groups net, double chance[MOST][MOST], int i, int j) {
    const double spill = i == net.direct ? net.erlangs : 0;
    const int limit = net.final - net.reserve;
    const double out = i + j + net.erlangs - spill + (j < limit ? spill : 0) +
                       (j < net.final ? net.own_erlangs : 0);
    return (chance[i][j + 1] * net.erlangs + chance[i + 2][j + 1] * (i + 1) +
            chance[i + 1][j] * (net.own_erlangs + (j <= limit ? spill : 0)) +
            chance[i + 1][j + 2] * (j + 1)) /
           out;
}

static void solve_chain(two_groups net, double *blocking) {
    double chance[MOST][MOST] = {{0}};
    const int states = (net.direct + 1) * (net.final + 1);
    double sum = 0;
    for (int step = 0; step < 1000 * states; step++) {
        const int i = step % states / (net.final + 1);
        const int j = step % (net.final + 1);
        chance[i + 1][j + 1] = step < states ? 1 : balance(net, chance, i, j);
        if (step >= 999 * states) {
            sum += chance[i + 1][j + 1];
            blocking[0] += chance[i + 1][j + 1] * (i == net.direct && j >= net.final - net.reserve);
            blocking[1] += chance[i + 1][j + 1] * (j == net.final);
        }
    }
    blocking[0] /= sum;
    blocking[1] /= sum;
}

TEST(overflow_and_reservation_are_near_the_exact_chain) {
    const two_groups cases[] = {{10, 5, 0, 10, 0},  {10, 12, 2, 10, 5}, {10, 12, 0, 10, 5},
                                {24, 24, 0, 30, 8}, {2, 6, 1, 3, 1},    {10, 10, 3, 40, 6},
                                {5, 4, 4, 5, 2}};
    for (int at = 0; at < ND_COUNT_OF(cases); at++) {
        nd_network *network = new_network();
        add_link(network, "A", "B")->trunks = cases[at].direct;
        add_link(network, "A", "B")->trunks = cases[at].final;
        network->links.items[1].reserve = cases[at].reserve;
        nd_profile *profile = add_calls(network, "A", "B", cases[at].erlangs);
        add_path(network, 1, (int[]){0, ND_NONE});
        add_path(network, 1, (int[]){1, ND_NONE});
        overflow_after_first(profile);
        add_calls(network, "A", "B", cases[at].own_erlangs);
        add_path(network, 1, (int[]){1, ND_NONE});
        double exact[2] = {0, 0};
        solve_chain(cases[at], exact);
        const nd_evaluation *evaluation = evaluated(network);
        CHECK_NEAR(evaluation->mean[0], exact[0], 0.12);
        CHECK_NEAR(evaluation->mean[1], exact[1], 0.06);
    }
}

TEST(a_link_that_blocks_the_first_route_blocks_the_overflow_that_shares_it) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->trunks = 10;
    add_link(network, "B", "C")->trunks = 3;
    add_link(network, "B", "C")->trunks = 1e9;
    nd_profile *profile = add_calls(network, "A", "C", 8);
    add_path(network, 1, (int[]){0, 1, ND_NONE});
    add_path(network, 1, (int[]){0, 2, ND_NONE});
    overflow_after_first(profile);
    CHECK_NEAR(evaluated(network)->mean[0], nd_erlang_b(8, 10), TO_ITERATION);
}

/* Five nodes, and each pair overflows to all its paths of two links, in an order that is the same
 * under rotation. */
static nd_network *mesh(double trunks, double erlangs, double reserve) {
    static const char *const IDS[] = {"A", "B", "C", "D", "E"};
    nd_network *network = new_network();
    int links[5][5] = {{0}};
    for (int from = 0; from < 5; from++) {
        for (int to = from + 1; to < 5; to++) {
            links[from][to] = links[to][from] = network->links.count;
            nd_link *link = add_link(network, IDS[from], IDS[to]);
            link->trunks = trunks;
            link->reserve = reserve;
        }
    }
    for (int link = 0; link < network->links.count; link++) {
        const int from = network->links.items[link].from;
        const int to = network->links.items[link].to;
        nd_profile *profile = add_calls(network, IDS[from], IDS[to], erlangs);
        add_path(network, 1, (int[]){link, ND_NONE});
        for (int turn = 0; turn < 5; turn++) {
            const int via = (3 * (from + to) + turn) % 5;
            if (via != from && via != to) {
                add_path(network, 1, (int[]){links[from][via], links[via][to], ND_NONE});
            }
        }
        overflow_after_first(profile);
    }
    return network;
}

TEST(a_mesh_has_two_states_until_trunks_are_reserved) {
    const nd_evaluation *evaluation = evaluated(mesh(500, 445, 0));
    CHECK(evaluation->blocking.has_two_states);
    CHECK_MENTIONS(nd_name(&evaluation->warnings.lines, 0), "two stable states");
    CHECK(evaluation->mean[0] > 0.01 && evaluation->blocking.better_lost_erlangs < 1);
    CHECK(!evaluated(mesh(500, 445, 10))->blocking.has_two_states);
    CHECK(!evaluated(mesh(500, 300, 0))->blocking.has_two_states);
}

TEST(a_mesh_converges_at_any_load_and_carries_no_more_than_its_trunks) {
    const double loads[] = {1e-3, 0.5, 0.8, 0.85, 0.9, 1, 2, 100, 1e6};
    for (int round = 0; round < 54; round++) {
        const double trunks = pow(15, round % 3);
        const double erlangs = trunks * loads[round / 6];
        const nd_evaluation *evaluation = evaluated(mesh(trunks, erlangs, round % 2 * 2));
        CHECK(erlangs * (1 - evaluation->mean[0]) <= trunks * 1.001);
        CHECK_NEAR(evaluation->mean[9], evaluation->mean[0], 1e-5);
    }
}

TEST(widths_on_one_link_match_the_product_form) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->trunks = 10;
    add_calls(network, "A", "B", 4);
    add_calls(network, "A", "B", 1.5)->width = 3;
    add_calls(network, "A", "B", 1)->width = 11;
    double sums[3] = {0, 0, 0};
    for (int wide = 0; wide <= 3; wide++) {
        for (int narrow = 0; narrow + 3 * wide <= 10; narrow++) {
            const double weight =
                pow(4, narrow) / tgamma(narrow + 1) * pow(1.5, wide) / tgamma(wide + 1);
            sums[0] += weight * (narrow + 3 * wide == 10);
            sums[1] += weight * (narrow + 3 * wide > 7);
            sums[2] += weight;
        }
    }
    const nd_evaluation *evaluation = evaluated(network);
    for (int flow = 0; flow < 3; flow++) {
        CHECK_NEAR(evaluation->mean[flow], sums[flow] / sums[2], TO_FORMULA);
    }
}

TEST(calls_of_one_width_are_plain_calls_on_fewer_trunks_at_any_overload) {
    const double overloads[] = {0.7, 1.05, 2, 100, 1e4};
    for (int round = 0; round < 90; round++) {
        double blocking[2];
        for (int width = 1; width <= 2; width++) {
            nd_random random = {(uint64_t)round + 1};
            nd_network *network = random_topology(&random, 8, round % 2 * 3);
            const double trunks = round % 4 < 2 ? 10 : 300;
            add_random_flows(network, &random, ND_CALLS, 6, trunks * overloads[round % 5]);
            network->models.loss = (nd_loss_model)(round < 80 ? 0 : round % 3);
            for (int link = 0; link < network->links.count; link++) {
                network->links.items[link].trunks = width * (trunks + link % 3);
            }
            for (int at = 0; at < own_flows(network)->profiles.count; at++) {
                own_flows(network)->profiles.items[at].width = width;
            }
            blocking[width - 1] = evaluated(network)->totals.mean_blocking;
        }
        CHECK_NEAR(blocking[1], blocking[0], 1e-6);
    }
}
