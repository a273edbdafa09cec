#include <math.h>

#include "eval/layers.h"
#include "support/check.h"
#include "support/networks.h"

/* Two groups, each with a flow that overflows to the other. */
static nd_network *pair(int trunks, int reserve, double erlangs) {
    nd_network *network = new_network();
    for (int link = 0; link < 2; link++) {
        add_link(network, "A", "B")->trunks = trunks;
        network->links.items[link].reserve = reserve;
    }
    for (int link = 0; link < 2; link++) {
        nd_profile *profile = add_calls(network, "A", "B", erlangs);
        add_path(network, 1, (int[]){link, ND_NONE});
        add_path(network, 1, (int[]){1 - link, ND_NONE});
        profile->overflow = (nd_span){profile->paths.first + 1, 1};
        profile->paths.count = 1;
    }
    return network;
}

static double blocking_by(const nd_network *network, nd_mutual_method method) {
    nd_evaluation evaluation;
    REQUIRE_OK(nd_evaluate_by(ND_INTACT(network, &network->matrices.items[0]), method, 1,
                              &evaluation, &test_error));
    const double blocking = evaluation.mean[0];
    nd_evaluation_free(&evaluation);
    return blocking;
}

TEST(groups_that_overflow_both_ways_block_as_one) {
    const double loads[] = {4, 6, 10};
    for (int at = 0; at < ND_COUNT_OF(loads); at++) {
        nd_network *network = pair(10, 0, loads[at]);
        CHECK_NEAR(blocking_by(network, ND_MUTUAL_SAMPLED), nd_erlang_b(2 * loads[at], 20), 0.15);
        nd_network_free(network);
    }
}

enum { TRUNKS = 8, RESERVE = 2 };

/* The rate at which a group with `own` busy trunks takes calls. */
static double taking(double erlangs, int own, int other) {
    return erlangs * ((own < TRUNKS) + (other == TRUNKS && own < TRUNKS - RESERVE));
}

/* Gauss-Seidel on the balance equations; indices are one up. */
static double exact_blocking(double erlangs) {
    double chance[TRUNKS + 3][TRUNKS + 3] = {{0}};
    double sum = 0;
    double blocked = 0;
    for (int sweep = 0; sweep < 1000; sweep++) {
        sum = blocked = 0;
        for (int state = 0; state < (TRUNKS + 1) * (TRUNKS + 1); state++) {
            const int i = state / (TRUNKS + 1);
            const int j = state % (TRUNKS + 1);
            const double in = chance[i][j + 1] * taking(erlangs, i - 1, j) +
                              chance[i + 1][j] * taking(erlangs, j - 1, i) +
                              chance[i + 2][j + 1] * (i + 1) + chance[i + 1][j + 2] * (j + 1);
            const double out = i + j + taking(erlangs, i, j) + taking(erlangs, j, i);
            chance[i + 1][j + 1] = sweep == 0 ? 1 : in / out;
            sum += chance[i + 1][j + 1];
            blocked += chance[i + 1][j + 1] * (i == TRUNKS && j >= TRUNKS - RESERVE);
        }
    }
    return blocked / sum;
}

TEST(reservation_matches_the_exact_chain_and_the_sample_repeats) {
    nd_network *network = pair(TRUNKS, RESERVE, 4);
    const double sampled = blocking_by(network, ND_MUTUAL_SAMPLED);
    CHECK_NEAR(sampled, exact_blocking(4), 0.08);
    CHECK(blocking_by(network, ND_MUTUAL_SAMPLED) == sampled);
    CHECK(blocking_by(network, ND_MUTUAL_CAUTIOUS) > sampled);
    nd_network_free(network);
}

TEST(a_link_carries_what_its_flows_do_not_lose) {
    nd_network *network = pair(10, 1, 8);
    nd_evaluation evaluation;
    REQUIRE_OK(nd_evaluate(ND_INTACT(network, own_flows(network)), 1, &evaluation, &test_error));
    const nd_blocking *blocking = &evaluation.blocking;
    CHECK_NEAR(blocking->offered_erlangs[0] * blocking->loss[0].passing +
                   blocking->offered_erlangs[1] * blocking->loss[1].passing,
               8 * (2 - evaluation.mean[0] - evaluation.mean[1]), TO_ITERATION);
    nd_evaluation_free(&evaluation);
    nd_network_free(network);
}
