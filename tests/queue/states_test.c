/* State probabilities: of a queue at a given time, and of a shared buffer. */
#include <math.h>

#include "base/random.h"
#include "queue/single/sharing.h"
#include "queue/single/transient.h"
#include "support/check.h"

enum { MOST_PLACES = 8 };

static nd_kendall queue_of(const char *notation, double arrival_rate) {
    nd_kendall queue;
    REQUIRE_OK(nd_kendall_parse(notation, &queue, &test_error));
    queue.arrival_rate = arrival_rate;
    queue.service_time_s = 1;
    return queue;
}

/* Kolmogorov's forward equations, by their Taylor series over short times. */
static void integrate(const nd_kendall *queue, double time_s, double *shares) {
    enum { STRETCHES = 100, TERMS = 20 };
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
        double terms[TERMS + 1][MOST_PLACES + 1] = {{0}};
        for (int order = 1; order <= TERMS; order++) {
            const double *last = order == 1 ? shares : terms[order - 1];
            for (int at = 0; at < queue->places; at++) {
                const double callers = isinf(queue->sources) ? 1 : queue->sources - at;
                const double flow = last[at] * queue->arrival_rate * callers -
                                    last[at + 1] * fmin(at + 1, queue->servers);
                terms[order][at] -= flow * time_s / STRETCHES / order;
                terms[order][at + 1] += flow * time_s / STRETCHES / order;
            }
            for (int at = 0; at <= MOST_PLACES; at++) {
                shares[at] += terms[order][at];
            }
        }
    }
}

TEST(the_state_at_a_time_solves_the_forward_equations) {
    nd_random random = {9};
    for (int trial = 0; trial < 30; trial++) {
        nd_kendall queue = queue_of("M/M/m/K", 3 * nd_random_unit(&random));
        queue.servers = 1 + nd_random_below(&random, 3);
        queue.places = queue.servers + nd_random_below(&random, 6);
        queue.sources = trial % 2 == 0 ? INFINITY : queue.places + nd_random_below(&random, 3);
        const int initial = nd_random_below(&random, (int)queue.places + 1);
        const double time_s = trial == 0 ? 0 : 4 * nd_random_unit(&random);
        double shares[MOST_PLACES + 1] = {0};
        shares[initial] = 1;
        integrate(&queue, time_s, shares);
        nd_pool pool = {0};
        nd_transient found;
        REQUIRE_OK(nd_transient_solve(&queue, initial, time_s, &pool, &found, &test_error));
        for (int at = 0; at <= MOST_PLACES; at++) {
            CHECK(fabs(nd_distribution_state(&found.present, at) - shares[at]) < 1e-12);
        }
        nd_pool_free(&pool);
    }
}

static double mean_at(const char *notation, double arrival_rate, double initial, double time_s) {
    const nd_kendall queue = queue_of(notation, arrival_rate);
    nd_pool pool = {0};
    nd_transient found;
    REQUIRE_OK(nd_transient_solve(&queue, initial, time_s, &pool, &found, &test_error));
    nd_pool_free(&pool);
    return found.figures.mean_in_system;
}

TEST(unlimited_queues_follow_their_closed_forms) {
    CHECK_NEAR(mean_at("M/M/inf", 50, 300, 2), 50 + 250 * exp(-2), TO_ITERATION);
    CHECK_NEAR(mean_at("M/M/1", 3, 1e9, 100), 1e9 + 200, TO_FORMULA);
    /* In overload the server is idle for 1 / (3 - 1) in all. */
    CHECK_NEAR(mean_at("M/M/1", 3, 0, 200), 400.5, TO_ITERATION);
    CHECK_NEAR(mean_at("M/M/1", 0.5, 20, 1e300), 1, 1e-8);
    CHECK_NEAR(mean_at("M/M/2/2/2", 1, 0, 1e9), 1, 1e-8);
}

TEST(a_shared_buffer_s_states_are_sums_of_products) {
    const nd_customer_class classes[] = {{0.5, 1, 1, 0}, {1.5, 1, 1, 0}, {0.4, 2, 1, 0}};
    double weights[MOST_PLACES + 1] = {0};
    double total = 0;
    for (int one = 0; one <= MOST_PLACES; one++) {
        for (int two = 0; one + two <= MOST_PLACES; two++) {
            for (int three = 0; one + two + three <= MOST_PLACES; three++) {
                const double weight = pow(0.5, one) * pow(1.5, two) * pow(0.8, three);
                weights[one + two + three] += weight;
                total += weight;
            }
        }
    }
    nd_pool pool = {0};
    nd_distribution taken;
    REQUIRE(nd_shared_buffer_states(classes, 3, MOST_PLACES, &pool, &taken));
    double above = 0;
    for (int count = MOST_PLACES; count >= 0; count--) {
        CHECK_NEAR(nd_distribution_state(&taken, count), weights[count] / total, TO_FORMULA);
        CHECK_NEAR(nd_distribution_above(&taken, count), above, TO_FORMULA);
        above += weights[count] / total;
    }
    nd_pool_free(&pool);
}
