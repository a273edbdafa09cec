#include "queue/single/kendall.h"

#include <math.h>

#include "base/random.h"
#include "queue/groups/poisson.h"
#include "queue/single/birth_death.h"
#include "queue/single/finite.h"
#include "queue/single/general.h"
#include "support/check.h"

enum { MOST_STEPS = 1200 };

static const double UTILIZATIONS[] = {1e-5, 0.3, 0.97, 1 - 1e-9, 1, 1 + 1e-9, 1.02, 4, 1e9};
enum { UTILIZATION_COUNT = sizeof UTILIZATIONS / sizeof *UTILIZATIONS };

/* M/M/m/n from its balance equations, state by state. */
static nd_queue_figures solve_chain(double load, int servers, int places, double *states) {
    double births[MOST_STEPS];
    double deaths[MOST_STEPS];
    for (int step = 0; step < places; step++) {
        births[step] = load;
        deaths[step] = fmin(step + 1, servers);
    }
    return nd_birth_death_solve(&(nd_birth_death){births, deaths, places, servers}, states);
}

static void check_unless_underflowing(double got, double want) {
    if (want > 1e-280 || !(got < 1e-270)) {
        CHECK_NEAR(got, want, 10 * TO_FORMULA);
    }
}

static void compare_with_chain(double load, int servers, int places) {
    double states[MOST_STEPS + 1];
    const nd_queue_figures chain = solve_chain(load, servers, places, states);
    const nd_markov_queue queue = nd_mmmn(load, servers, places);
    check_unless_underflowing(queue.blocking, states[places]);
    check_unless_underflowing(queue.mean_wait, chain.mean_wait_s);
    CHECK_NEAR(load * queue.passing, chain.throughput_per_s, TO_FORMULA);
    double above = 0;
    for (int count = places; count >= 0; count--) {
        check_unless_underflowing(nd_markov_state(&queue, count), states[count]);
        check_unless_underflowing(nd_markov_above(&queue, count), above);
        above += states[count];
    }
}

TEST(markov_queues_match_their_solved_chains) {
    static const int SIZES[][2] = {{1, 1}, {1, 9}, {3, 3}, {3, 4}, {30, 200}, {800, 1200}};
    for (size_t size = 0; size < sizeof SIZES / sizeof *SIZES; size++) {
        for (int at = 0; at < UTILIZATION_COUNT; at++) {
            compare_with_chain(UTILIZATIONS[at] * SIZES[size][0], SIZES[size][0], SIZES[size][1]);
        }
    }
}

TEST(one_finite_server_matches_its_solved_chain) {
    double states[MOST_STEPS + 1];
    for (int places = 1; places < MOST_STEPS; places *= 3) {
        for (int at = 0; at < UTILIZATION_COUNT; at++) {
            const double load = UTILIZATIONS[at];
            const nd_queue_figures chain = solve_chain(load, 1, places, states);
            const nd_finite_queue queue = nd_mm1k(load, places);
            check_unless_underflowing(queue.blocking, states[places]);
            CHECK_NEAR(load * queue.passing, chain.throughput_per_s, TO_FORMULA);
            CHECK_NEAR(queue.mean_in_system, chain.mean_in_system, TO_FORMULA);
            CHECK_NEAR(queue.mean_wait, chain.mean_wait_s, TO_FORMULA);
        }
    }
    const nd_finite_queue idle = nd_mm1k(0, 5);
    CHECK(idle.blocking == 0 && idle.passing == 1 && idle.mean_wait == 0);
}

TEST(a_chain_may_pass_through_weights_that_no_double_holds) {
    const double births[] = {1e-300, 1e-300, 1e300, 1e300, 0};
    const double deaths[] = {1e300, 1e300, 1e-300, 1e-300, 1};
    double states[6];
    const nd_queue_figures figures =
        nd_birth_death_solve(&(nd_birth_death){births, deaths, 5, 1}, states);
    CHECK_NEAR(states[0], 0.5, TO_ROUNDING);
    CHECK_NEAR(figures.mean_in_system, 2, TO_ROUNDING);
    CHECK(states[5] == 0);
}

TEST(the_tail_of_the_wait_integrates_to_its_mean) {
    enum { PANELS = 1000 };
    const double width = 30.0 / PANELS;
    for (int at = 0; at < UTILIZATION_COUNT; at++) {
        const nd_markov_queue queue = nd_mmmn(3 * UTILIZATIONS[at], 3, 20);
        double simpson = nd_markov_late(&queue, 0);
        for (int panel = 1; panel < PANELS; panel++) {
            simpson += (panel % 2 == 1 ? 4 : 2) * nd_markov_late(&queue, panel * width);
        }
        CHECK_NEAR(simpson * width / 3, queue.mean_wait, 1e-6);
    }
}

TEST(a_long_buffer_at_a_million_servers_is_an_unlimited_one) {
    const nd_markov_queue limited = nd_mmmn(999000, 1e6, 2e6);
    const nd_markov_queue unlimited = nd_mmmn(999000, 1e6, INFINITY);
    const double waiting = nd_erlang_c(999000, 1e6);
    CHECK_NEAR(unlimited.wait_probability, waiting, TO_FORMULA);
    CHECK_NEAR(limited.mean_wait, waiting / 1000, TO_FORMULA);
    CHECK_NEAR(nd_markov_wait_percentile(&unlimited, 0.99), log(100 * waiting) / 1000, TO_FORMULA);
    CHECK_NEAR(nd_markov_wait_percentile(&limited, 0.99), log(100 * waiting) / 1000, TO_FORMULA);
    CHECK(nd_markov_wait_percentile(&limited, 0.5) == 0);
}

TEST(a_million_places_at_full_load_are_equally_likely) {
    const nd_markov_queue queue = nd_mmmn(1, 1, 1e6);
    CHECK_NEAR(queue.blocking, 1 / 1000001.0, TO_ROUNDING);
    CHECK_NEAR(queue.mean_wait, 499999.5, TO_ROUNDING);
    CHECK_NEAR(nd_markov_late(&queue, 250000), 0.749999, 1e-8);
}

TEST(poisson_tails_are_sums_of_terms) {
    static const double MEANS[] = {1e-6, 0.7, 19.5, 165, 600};
    for (size_t at = 0; at < sizeof MEANS / sizeof *MEANS; at++) {
        double terms[2 * MOST_STEPS] = {exp(-MEANS[at])};
        double below = 0;
        for (int count = 1; count < 2 * MOST_STEPS; count++) {
            below += terms[count - 1];
            check_unless_underflowing(nd_poisson_at_most(MEANS[at], count - 1), below);
            terms[count] = terms[count - 1] * MEANS[at] / count;
        }
        double above = 0;
        for (int count = 2 * MOST_STEPS - 1; count >= 0; count--) {
            check_unless_underflowing(nd_poisson_term(MEANS[at], count), terms[count]);
            check_unless_underflowing(nd_poisson_above(MEANS[at], count), above);
            above += terms[count];
        }
    }
}

TEST(two_moments_are_near_the_exact_wait_of_constant_arrivals) {
    /* D/M/1 waits s / (1 - s), where s = exp(-(1 - s) / utilization). */
    for (int tenths = 5; tenths < 10; tenths++) {
        double root = 0;
        for (int round = 0; round < 1000; round++) {
            root = exp(-(1 - root) * 10 / tenths);
        }
        CHECK_NEAR(nd_gg1_wait(tenths / 10.0, 0, 1), root / (1 - root), 0.01);
    }
    CHECK_NEAR(nd_ggm_wait(1.5, 2, 1, 1), 9.0 / 7, TO_ROUNDING);
    CHECK(nd_gg1_wait(0.9, 0, 0) == 0 && nd_gg1_wait(0, 0.5, 1) == 0);
    CHECK(isinf(nd_gg1_wait(49 * (1.0 / 49), 1, 1)));
}

static nd_kendall queue_of(const char *notation, double load) {
    nd_kendall queue;
    REQUIRE_OK(nd_kendall_parse(notation, &queue, &test_error));
    queue.arrival_rate = load;
    queue.service_time_s = 1;
    return queue;
}

TEST(the_fewest_servers_and_places_match_counting_up) {
    nd_random random = {5};
    for (int trial = 0; trial < 100; trial++) {
        const double load = 0.1 + 3.8 * nd_random_unit(&random);
        const double target = pow(10, -1 - 5 * nd_random_unit(&random));
        double states[MOST_STEPS + 1];
        int places = 3;
        do {
            solve_chain(load, 4, ++places, states);
        } while (states[places] > target);
        nd_kendall queue = queue_of("M/M/4/K", load);
        queue.targets[ND_QUEUE_BLOCKING] = target;
        CHECK(nd_kendall_find_places(&queue) == places);
        int servers = 1;
        while (solve_chain(load, servers, 30, states).mean_wait_s > target) {
            servers++;
        }
        queue = queue_of("M/M/m/30", load);
        queue.targets[ND_QUEUE_MEAN_WAIT_S] = target;
        CHECK(nd_kendall_find_servers(&queue) == servers);
    }
}
