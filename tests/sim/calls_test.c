/* The simulator of calls against exact answers. Each tolerance is four or more standard errors. */
#include <math.h>

#include "sim/engine.h"
#include "support/check.h"
#include "support/networks.h"

enum { MOST = 4 };

typedef struct {
    nd_sim_tally flows[MOST], links[MOST];
    double events;
    int flooded_link;
} outcome;

/* Runs for so many default holding times, in equal stretches, and frees the network. */
static outcome run_in(nd_network *network, nd_holding holding, double holds, int stretches) {
    nd_call_routes routes;
    nd_pool pool = {0};
    const void *model;
    const nd_sim_setup setup = {.calls = &routes, .holding = holding, .holding_cv2 = 2};
    REQUIRE_OK(nd_call_routes_find(ND_INTACT(network, own_flows(network)), &routes, &test_error));
    REQUIRE_OK(ND_CALL_ENGINE.prepare(&setup, &pool, &model, &test_error));
    void *replication = ND_CALL_ENGINE.start(model, 1);
    REQUIRE(replication != NULL);
    outcome found = {.flooded_link = ND_NONE};
    nd_sim_tallies tallies = {.flows = found.flows, .links = found.links};
    for (int stretch = 1; stretch <= stretches; stretch++) {
        const double until_s = ND_SIM_DEFAULT_HOLD_S * holds * stretch / stretches;
        CHECK(ND_CALL_ENGINE.advance(replication, until_s, &tallies, &found.flooded_link,
                                     &test_error) == ND_OK);
    }
    found.events = tallies.events;
    ND_CALL_ENGINE.free(replication);
    nd_pool_free(&pool);
    nd_call_routes_free(&routes);
    nd_network_free(network);
    return found;
}

static outcome run(nd_network *network, double holds) {
    return run_in(network, ND_HOLD_EXPONENTIAL, holds, 1);
}

static double blocking(nd_sim_tally tally) {
    return tally.lost / tally.offered;
}

static nd_network *one_group(double trunks, bool waiting) {
    nd_network *network = new_network();
    nd_link *link = add_link(network, "A", "B");
    link->trunks = trunks;
    link->waiting = waiting;
    return network;
}

/* Makes the newest flow's last paths its overflow. */
static void overflow_on_last(nd_profile *profile, int count) {
    profile->paths.count -= count;
    profile->overflow = (nd_span){profile->paths.first + profile->paths.count, count};
}

TEST(one_group_follows_erlang_b_whatever_the_holding_times) {
    const nd_holding holdings[] = {ND_HOLD_EXPONENTIAL, ND_HOLD_FIXED, ND_HOLD_LOGNORMAL};
    for (int at = 0; at < ND_COUNT_OF(holdings); at++) {
        nd_network *network = one_group(3, false);
        add_calls(network, "A", "B", 2);
        const outcome found = run_in(network, holdings[at], 2e5, 1);
        CHECK_NEAR(blocking(found.flows[0]), 4.0 / 19, 0.02);
        CHECK_NEAR(found.flows[0].offered, 4e5, 0.01);
        CHECK_NEAR(found.links[0].busy / (2e5 * ND_SIM_DEFAULT_HOLD_S), 2 * 15.0 / 19, 0.01);
        CHECK(found.links[0].lost == found.flows[0].lost);
    }
}

/* The chance that a call of each flow is refused, by the product form (Kelly 1991): flows 0 and 1
 * have a link each, and flow 2, of that width, crosses both. */
static void enumerate_line(int trunks, const double *erlangs, int width, double *refused) {
    double sum = 0;
    refused[0] = refused[1] = refused[2] = 0;
    for (int both = 0; both * width <= trunks; both++) {
        const int left = trunks - both * width;
        for (int state = 0; state < (left + 1) * (left + 1); state++) {
            const int calls[] = {state / (left + 1), state % (left + 1), both};
            double weight = 1;
            for (int flow = 0; flow < 3; flow++) {
                weight *= pow(erlangs[flow], calls[flow]) / tgamma(calls[flow] + 1);
            }
            sum += weight;
            refused[0] += weight * (calls[0] == left);
            refused[1] += weight * (calls[1] == left);
            refused[2] += weight * (calls[0] + width > left || calls[1] + width > left);
        }
    }
    for (int flow = 0; flow < 3; flow++) {
        refused[flow] /= sum;
    }
}

static nd_network *line(int trunks, const double *erlangs, int width, double through_hold_s) {
    nd_network *network = one_group(trunks, false);
    add_link(network, "B", "C")->trunks = trunks;
    add_calls(network, "A", "B", erlangs[0]);
    add_calls(network, "C", "B", erlangs[1]);
    nd_profile *through = add_calls(network, "A", "C", erlangs[2]);
    through->width = width;
    through->hold_s = through_hold_s;
    return network;
}

TEST(wide_calls_on_a_line_follow_the_product_form) {
    const double erlangs[] = {3, 4, 1};
    const double holds_s[] = {NAN, 60};
    double exact[3];
    enumerate_line(7, erlangs, 3, exact);
    for (int at = 0; at < ND_COUNT_OF(holds_s); at++) {
        const outcome found = run(line(7, erlangs, 3, holds_s[at]), 1e5);
        for (int flow = 0; flow < 3; flow++) {
            CHECK_NEAR(blocking(found.flows[flow]), exact[flow], 0.04);
        }
    }
}

/* The fixed point says 19.6%. */
TEST(two_t1s_in_a_line_block_less_than_the_fixed_point_says) {
    const double erlangs[] = {0, 6, 20};
    double exact[3];
    enumerate_line(24, erlangs, 1, exact);
    CHECK_NEAR(exact[2], 0.18940153923137, TO_FORMULA);
    CHECK_NEAR(blocking(run(line(24, erlangs, 1, NAN), 1e5).flows[2]), exact[2], 0.015);
}

TEST(calls_split_over_paths_by_share) {
    nd_network *network = one_group(1, false);
    add_link(network, "A", "B")->trunks = 1;
    add_calls(network, "A", "B", 4);
    add_path(network, 0.25, (int[]){0, ND_NONE});
    add_path(network, 0.75, (int[]){1, ND_NONE});
    const outcome found = run(network, 5e4);
    CHECK_NEAR(blocking(found.links[0]), 1.0 / 2, 0.02);
    CHECK_NEAR(blocking(found.links[1]), 3.0 / 4, 0.02);
    CHECK_NEAR(blocking(found.flows[0]), 0.25 / 2 + 0.75 * 3 / 4, 0.01);
}

/* Hunting in order, the first n trunks together are an Erlang group: B(2, n) = 2/3, 2/5, 4/19. */
TEST(overflow_paths_are_tried_in_order) {
    nd_network *network = one_group(1, false);
    add_link(network, "A", "B")->trunks = 1;
    add_link(network, "A", "B")->trunks = 1;
    nd_profile *profile = add_calls(network, "A", "B", 2);
    for (int link = 0; link < 3; link++) {
        add_path(network, 1, (int[]){link, ND_NONE});
    }
    overflow_on_last(profile, 2);
    const outcome found = run(network, 2e5);
    CHECK_NEAR(found.links[1].offered / found.flows[0].offered, 2.0 / 3, 0.01);
    CHECK_NEAR(found.links[2].offered / found.flows[0].offered, 2.0 / 5, 0.015);
    CHECK_NEAR(blocking(found.flows[0]), 4.0 / 19, 0.02);
}

/* The chain of the busy trunks of a direct group (0 to 2; 3 E) and of a final one (0 to 4; 2 E of
 * its own) that takes overflow while more than one is idle, run to its steady state. */
static void solve_reserved_chain(double chances[3][5]) {
    chances[0][0] = 1;
    for (int step = 0; step < 15 * 2000; step++) {
        const int direct = step % 3;
        const int final = step / 3 % 5;
        const double to_final = 2 * (final < 4) + 3 * (direct == 2 && final < 3);
        const double from_below = 2 + 3 * (direct == 2 && final < 4);
        const double inflow = (direct > 0 ? 3 * chances[direct - 1][final] : 0) +
                              (direct < 2 ? (direct + 1) * chances[direct + 1][final] : 0) +
                              (final > 0 ? from_below * chances[direct][final - 1] : 0) +
                              (final < 4 ? (final + 1) * chances[direct][final + 1] : 0);
        const double outflow = 3 * (direct < 2) + to_final + direct + final;
        chances[direct][final] += (inflow / outflow - chances[direct][final]) / 2;
    }
}

TEST(a_reserve_is_kept_from_overflow_calls) {
    double chances[3][5] = {{0}};
    solve_reserved_chain(chances);
    double sum = 0;
    for (int state = 0; state < 15; state++) {
        sum += chances[state % 3][state / 3];
    }
    nd_network *network = one_group(4, false);
    network->links.items[0].reserve = 1;
    add_link(network, "A", "B")->trunks = 2;
    add_calls(network, "A", "B", 2);
    nd_profile *profile = add_calls(network, "A", "B", 3);
    add_path(network, 1, (int[]){1, ND_NONE});
    add_path(network, 1, (int[]){0, ND_NONE});
    overflow_on_last(profile, 1);
    const outcome found = run(network, 2e5);
    CHECK_NEAR(blocking(found.flows[0]), (chances[0][4] + chances[1][4] + chances[2][4]) / sum,
               0.025);
    CHECK_NEAR(blocking(found.flows[1]), (chances[2][3] + chances[2][4]) / sum, 0.02);
}

/* C(2, 3) = 4/9, and the mean wait is C / (3 - 2) holding times. */
TEST(a_waiting_group_follows_erlang_c) {
    nd_network *network = one_group(3, true);
    add_calls(network, "A", "B", 2)->hold_s = 90;
    const outcome found = run(network, 2e5);
    CHECK(found.flows[0].lost == 0 && found.flooded_link == ND_NONE);
    CHECK_NEAR(found.flows[0].waited / found.flows[0].offered, 4.0 / 9, 0.02);
    CHECK_NEAR(found.links[0].time_s / found.links[0].offered, 90 * 4.0 / 9, 0.05);
}

/* Pollaczek-Khinchine: half the sum of load times hold times (1 + cv2), over the idle share. Served
 * in order of arrival, short calls wait as long as long ones. */
TEST(waits_at_one_trunk_depend_on_the_holding_times) {
    const nd_holding holdings[] = {ND_HOLD_FIXED, ND_HOLD_EXPONENTIAL, ND_HOLD_LOGNORMAL};
    for (int cv2 = 0; cv2 < ND_COUNT_OF(holdings); cv2++) {
        nd_network *network = one_group(1, true);
        add_calls(network, "A", "B", 0.2)->hold_s = 20;
        add_calls(network, "B", "A", 0.3)->hold_s = 60;
        const outcome found = run_in(network, holdings[cv2], 3e5, 1);
        const double wait_s = (0.2 * 20 + 0.3 * 60) * (1 + cv2) / 2 / 0.5;
        CHECK_NEAR(found.flows[0].time_s / found.flows[0].offered, wait_s, 0.06);
        CHECK_NEAR(found.flows[1].time_s / found.flows[1].offered, wait_s, 0.06);
    }
}

TEST(an_overloaded_waiting_group_stops_the_run) {
    nd_network *network = one_group(5, true);
    nd_link *link = add_link(network, "B", "C");
    link->trunks = 2;
    link->waiting = true;
    add_calls(network, "A", "B", 1);
    add_calls(network, "B", "C", 100);
    const outcome found = run_in(network, ND_HOLD_EXPONENTIAL, 1e9, 2);
    CHECK(found.flooded_link == 1 && found.events < 2e6);
}

TEST(calls_over_an_unsized_link_are_not_counted_but_load_the_others) {
    nd_network *network = one_group(3, false);
    add_link(network, "B", "C");
    add_calls(network, "A", "B", 1);
    add_calls(network, "A", "C", 1);
    add_calls(network, "B", "A", 0);
    const outcome found = run(network, 1e5);
    CHECK_NEAR(blocking(found.flows[0]), 4.0 / 19, 0.04);
    CHECK(found.flows[1].offered == 0 && found.flows[2].offered == 0);
}

TEST(where_the_stretches_of_calls_are_cut_changes_nothing) {
    const double erlangs[] = {3, 4, 1};
    const double holds_s[] = {NAN, 60};
    for (int at = 0; at < ND_COUNT_OF(holds_s); at++) {
        const outcome whole = run(line(7, erlangs, 2, holds_s[at]), 1e3);
        const outcome cut = run_in(line(7, erlangs, 2, holds_s[at]), ND_HOLD_EXPONENTIAL, 1e3, 500);
        CHECK(whole.events == cut.events && whole.flows[2].lost == cut.flows[2].lost);
        CHECK_NEAR(cut.links[1].busy, whole.links[1].busy, TO_ITERATION);
    }
}
