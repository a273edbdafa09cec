#include <math.h>

#include "queue/single/kendall.h"
#include "support/check.h"

enum { MOST = 12 };

static nd_kendall queue_of(const char *notation, double arrival_rate) {
    nd_kendall queue;
    REQUIRE_OK(nd_kendall_parse(notation, &queue, &test_error));
    queue.arrival_rate = arrival_rate;
    queue.service_time_s = 1;
    queue.within_s = 0.75;
    return queue;
}

/* The chance that `ends` services, at that rate, take longer than the time allowed. */
static double erlang_tail(int ends, double rate) {
    double sum = 0;
    for (int k = 0; k < ends; k++) {
        sum += exp(-rate * 0.75) * pow(rate * 0.75, k) / tgamma(k + 1);
    }
    return sum;
}

static void check_against_the_chain(int servers, int places, int sources, double rate) {
    double weights[MOST + 1] = {1};
    double total = 0, present = 0, admitted = 0, late = 0;
    for (int k = 0; k <= places; k++) {
        if (k > 0) {
            weights[k] = weights[k - 1] * (sources - k + 1) * rate / fmin(k, servers);
        }
        const double arrivals = k < places ? weights[k] * (sources - k) * rate : 0;
        total += weights[k];
        present += k * weights[k];
        admitted += arrivals;
        late += arrivals * erlang_tail(k - servers + 1, servers);
    }
    char notation[48];
    snprintf(notation, sizeof notation, "M/M/%d/%d/%d", servers, places, sources);
    const nd_kendall queue = queue_of(notation, rate);
    const nd_kendall_answer answer = nd_kendall_solve(&queue);
    const double lost = weights[places] * (sources - places) * rate;
    CHECK_NEAR(answer.figures.mean_in_system, present / total, 1e-12);
    CHECK_NEAR(answer.figures.throughput_per_s, admitted / total, 1e-12);
    CHECK_NEAR(answer.figures.mean_time_s, present / admitted, 1e-12);
    CHECK_NEAR(answer.figures.blocking, lost / (lost + admitted), 1e-12);
    CHECK_NEAR(answer.value[ND_QUEUE_SERVICE_LEVEL], 1 - late / admitted, 1e-9);
    CHECK_NEAR(nd_kendall_state(&answer, places), weights[places] / total, 1e-12);
    if (late / admitted > 1e-3) {
        CHECK_NEAR(nd_kendall_wait_percentile(&answer, 1 - late / admitted), 0.75, 1e-8);
    }
}

TEST(every_small_population_matches_its_chain) {
    for (int sources = 1; sources <= MOST; sources++) {
        for (int places = 1; places <= sources; places++) {
            for (int servers = 1; servers <= places; servers++) {
                check_against_the_chain(servers, places, sources, 0.05);
                check_against_the_chain(servers, places, sources, 1.5);
            }
        }
    }
}

TEST(a_large_population_is_nearly_poisson_and_overload_is_finite) {
    nd_kendall queue = queue_of("M/M/1//1000000", 0.5e-6);
    CHECK_NEAR(nd_kendall_solve(&queue).figures.mean_time_s, 2, 1e-4);
    /* The server never rests, so one source is outside on average. */
    queue.arrival_rate = 1;
    CHECK_NEAR(nd_kendall_solve(&queue).figures.mean_in_system, 999999, 1e-9);
    queue.arrival_rate = 0;
    CHECK_NEAR(nd_kendall_solve(&queue).figures.mean_time_s, 1, 0);
}

/* Two sources on one server wait a / (1 + a). */
TEST(what_is_left_out_is_found_for_a_population) {
    nd_kendall queue = queue_of("M/M/1/2/2", NAN);
    queue.targets[ND_QUEUE_MEAN_WAIT_S] = 0.25;
    CHECK_NEAR(nd_kendall_find_arrival_rate(&queue), 1.0 / 3, 1e-12);
    queue.arrival_rate = 1;
    CHECK(nd_kendall_find_servers(&queue) == 2);
    queue = queue_of("M/M/1/K/2", 1);
    queue.targets[ND_QUEUE_BLOCKING] = 0.1;
    CHECK(nd_kendall_find_places(&queue) == 2);
}
