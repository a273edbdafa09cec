/* Groups without a closed form, against Markov chains that are written out in full. */
#include <math.h>
#include <string.h>

#include "base/random.h"
#include "queue/groups/group.h"
#include "queue/groups/peaked.h"
#include "queue/groups/reservation.h"
#include "support/check.h"

enum { MOST_STATES = 160 };

static double rates[MOST_STATES][MOST_STATES];
static double shares[MOST_STATES];

/* Solves the balance of `rates` into `shares`, and clears them. State 0 must be reachable. */
static void balance(int count) {
    for (int last = count - 1; last > 0; last--) {
        double leaving = 0;
        for (int to = 0; to < last; to++) {
            leaving += rates[last][to];
        }
        for (int from = 0; from < last; from++) {
            const double share = rates[from][last] /= leaving;
            for (int to = 0; share > 0 && to < last; to++) {
                rates[from][to] += share * rates[last][to];
            }
        }
    }
    double total = shares[0] = 1;
    for (int state = 1; state < count; state++) {
        shares[state] = 0;
        for (int from = 0; from < state; from++) {
            shares[state] += shares[from] * rates[from][state];
        }
        total += shares[state];
    }
    for (int state = 0; state < count; state++) {
        shares[state] /= total;
    }
    memset(rates, 0, sizeof rates);
}

/* A state counts the calls of each of three classes, in a box that has impossible states too. */
static void reserved_blocking(const nd_call_class *classes, size_t trunks, double *blocking) {
    int strides[4] = {1};
    for (int k = 0; k < 3; k++) {
        strides[k + 1] = strides[k] * (int)(trunks / classes[k].width + 1);
    }
    REQUIRE(strides[3] <= MOST_STATES);
    size_t busy[MOST_STATES] = {0};
    for (int state = 0; state < strides[3]; state++) {
        for (int k = 0; k < 3; k++) {
            const int held = state % strides[k + 1] / strides[k];
            busy[state] += (size_t)held * classes[k].width;
            rates[state][held > 0 ? state - strides[k] : state] = held;
        }
        for (int k = 0; k < 3; k++) {
            if (busy[state] + classes[k].width + classes[k].reserve <= trunks) {
                rates[state][state + strides[k]] = classes[k].load_erlangs;
            }
        }
    }
    balance(strides[3]);
    for (int k = 0; k < 3; k++) {
        blocking[k] = 0;
        for (int state = 0; state < strides[3]; state++) {
            blocking[k] +=
                busy[state] + classes[k].width + classes[k].reserve > trunks ? shares[state] : 0;
        }
    }
}

static void draw_classes(nd_random *random, nd_call_class *classes) {
    for (int k = 0; k < 3; k++) {
        classes[k].load_erlangs = 3 * nd_random_unit(random);
        classes[k].width = (k == 1 ? 1 : 2) + (size_t)nd_random_below(random, 3);
        classes[k].reserve = (size_t)nd_random_below(random, 4);
    }
}

TEST(reserved_classes_are_blocked_as_their_chain_says) {
    nd_random random = {5};
    for (int trial = 0; trial < 100; trial++) {
        nd_call_class classes[3];
        draw_classes(&random, classes);
        const size_t trunks = (size_t)nd_random_below(&random, 8);
        double workspace[16];
        nd_loss losses[3];
        nd_reserved_group group = {classes, 3, workspace, losses, false};
        REQUIRE_OK(nd_reserved_loss(&group, trunks, &test_error));
        CHECK(group.is_exact);
        double blocking[3];
        reserved_blocking(classes, trunks, blocking);
        for (int k = 0; k < 3; k++) {
            CHECK_NEAR(losses[k].blocking, blocking[k], TO_FORMULA);
        }
    }
}

TEST(trunks_for_reserved_classes_match_counting_up) {
    nd_random random = {6};
    for (int trial = 0; trial < 12; trial++) {
        nd_call_class classes[3];
        draw_classes(&random, classes);
        classes[2].width = classes[0].width *= 2;
        classes[1].width *= 1 + (size_t)trial % 2;
        double workspace[24];
        nd_loss losses[3];
        nd_reserved_group group = {classes, 3, workspace, losses, false};
        double found = 0;
        REQUIRE_OK(nd_reserved_trunks(&group, 0.05, 0, 1, 1000, &found, &test_error));
        for (size_t trunks = 0; (double)trunks <= found; trunks++) {
            REQUIRE_OK(nd_reserved_loss(&group, trunks, &test_error));
            const double worst =
                fmax(losses[0].blocking, fmax(losses[1].blocking, losses[2].blocking));
            CHECK((worst <= 0.05) == ((double)trunks == found));
        }
        CHECK(found > 0);
    }
}

/* The share of one group's overflow that a second group loses. */
static double second_blocking(double load, int first, int second) {
    const int row = first + 1;
    for (int state = 0; state < row * (second + 1); state++) {
        const int in_first = state % row;
        const int in_second = state / row;
        rates[state][in_first < first     ? state + 1
                     : in_second < second ? state + row
                                          : state] = load;
        rates[state][in_first > 0 ? state - 1 : state] = in_first;
        rates[state][in_second > 0 ? state - row : state] = in_second;
    }
    balance(row * (second + 1));
    return shares[row * (second + 1) - 1] / nd_erlang_b_loss(load, first).blocking;
}

TEST(peaked_calls_are_lost_as_an_overflow_is_for_every_unknown) {
    nd_random random = {7};
    for (int trial = 0; trial < 8; trial++) {
        const int first = 1 + nd_random_below(&random, 10);
        const int second = 2 + nd_random_below(&random, 9);
        const double load = first + 5 * nd_random_unit(&random);
        const double mean = load * nd_erlang_b_loss(load, first).blocking;
        const double blocking = second_blocking(load, first, second);
        nd_group group = nd_group_blank();
        group.peakedness = 1 - mean + load / (first + 1 + mean - load);
        group.targets[ND_GROUP_BLOCKING] = blocking;
        group.load_erlangs = mean;
        const nd_group_figures figures = nd_group_solve(nd_group_erlang_b, &group);
        CHECK(group.servers == second);
        CHECK_NEAR(figures.value[ND_GROUP_BLOCKING], blocking, TO_ITERATION);
        group.load_erlangs = NAN;
        nd_group_solve(nd_group_erlang_b, &group);
        CHECK_NEAR(group.load_erlangs, mean, TO_ITERATION);
        CHECK_NEAR(nd_peaked_offered(mean * (1 - blocking), group.peakedness, second), mean,
                   TO_ITERATION);
    }
}

/* Whether a centre, as a birth-death chain, meets its targets of blocking and mean wait. */
static bool centre_meets(const nd_group *group, int agents, int lines) {
    const double impatience = isnan(group->patience_s) ? 0 : 1 / group->patience_s;
    double weight = 1;
    double total = 1;
    double queued = 0;
    for (int present = 1; present <= lines; present++) {
        const double waiting = fmax(present - agents, 0);
        weight *= group->load_erlangs / (present - waiting + waiting * impatience);
        total += weight;
        queued += waiting * weight;
    }
    return weight / total <= group->targets[ND_GROUP_BLOCKING] &&
           queued / (group->load_erlangs * (total - weight)) <=
               group->targets[ND_GROUP_MEAN_WAIT_S];
}

TEST(agents_and_lines_are_the_fewest_of_all_pairs) {
    nd_random random = {8};
    for (int trial = 0; trial < 60; trial++) {
        nd_group group = nd_group_blank();
        group.load_erlangs = 1 + 20 * nd_random_unit(&random);
        group.hold_s = 1;
        group.patience_s = trial % 2 == 0 ? NAN : 0.3 + 2 * nd_random_unit(&random);
        group.targets[ND_GROUP_BLOCKING] = 0.2 * pow(0.01, nd_random_unit(&random));
        group.targets[ND_GROUP_MEAN_WAIT_S] = 0.2 * nd_random_unit(&random);
        int agents = 1;
        int lines = 1;
        while (!centre_meets(&group, agents, lines)) {
            lines = lines < agents + 60 ? lines + 1 : ++agents;
        }
        const nd_group_figures figures = nd_group_solve(nd_group_erlang_c, &group);
        CHECK(group.servers == agents && figures.value[ND_GROUP_LINES] == lines);
    }
}
