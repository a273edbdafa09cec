#include "queue/single/sharing.h"

#include <math.h>

#include "base/random.h"
#include "support/check.h"

enum { CLASSES = 3 };

/* Kleinrock's law: no order of service changes the load-weighted wait. With preemption it holds
 * for exponential service. */
TEST(priorities_obey_the_conservation_law) {
    nd_random random = {5};
    for (int trial = 0; trial < 200; trial++) {
        const nd_preemption rule = trial % 2 == 0 ? ND_PREEMPT_NONE : ND_PREEMPT_RESUME;
        nd_customer_class classes[CLASSES];
        double load = 0;
        double residual_s = 0;
        for (int at = 0; at < CLASSES; at++) {
            const double share = nd_random_unit(&random) / CLASSES;
            const double service_s = 0.1 + nd_random_unit(&random);
            const double cv2 = rule == ND_PREEMPT_NONE ? 4 * nd_random_unit(&random) : 1;
            classes[at] = (nd_customer_class){share / service_s, service_s, cv2, 0};
            load += share;
            residual_s += share * service_s * (1 + cv2) / 2;
        }
        nd_class_figures figures[CLASSES];
        nd_priority_solve(classes, CLASSES, rule, figures);
        double weighted_s = 0;
        for (int at = 0; at < CLASSES; at++) {
            weighted_s += figures[at].utilization * figures[at].mean_wait_s;
        }
        CHECK_NEAR(weighted_s, load * residual_s / (1 - load), TO_FORMULA);
    }
}

TEST(a_high_class_is_finite_above_an_overloaded_one) {
    const nd_customer_class classes[CLASSES] = {{0.5, 1, 1, 0}, {1e6, 2, 0, 0}, {1, 50, 1, 0}};
    nd_class_figures figures[CLASSES];
    /* M/M/1 with vacations of 2 s; the third class never starts. */
    nd_priority_solve(classes, CLASSES, ND_PREEMPT_NONE, figures);
    CHECK_NEAR(figures[0].mean_wait_s, 1 + 2.0 / 2, TO_ROUNDING);
    CHECK_NEAR(figures[1].throughput_per_s, 0.25, TO_ROUNDING);
    for (nd_preemption rule = ND_PREEMPT_RESUME; rule <= ND_PREEMPT_RESTART; rule++) {
        nd_priority_solve(classes, CLASSES, rule, figures);
        CHECK_NEAR(figures[0].mean_wait_s, 1, TO_ROUNDING);
        CHECK(isinf(figures[1].mean_wait_s) && isinf(figures[2].mean_in_system));
        CHECK(figures[2].throughput_per_s == 0);
    }
}

/* The mean numbers present, with constant service times that restart. */
static void simulate_restarts(const nd_customer_class *classes, double *mean) {
    nd_random random = {11};
    double rate = 0;
    for (int at = 0; at < CLASSES; at++) {
        rate += classes[at].arrival_per_s;
    }
    int present[CLASSES] = {0};
    double left_s = INFINITY;
    int served = CLASSES;
    const double span_s = 2e6;
    for (double now_s = 0; now_s < span_s;) {
        const double step_s = fmin(left_s, -log1p(-nd_random_unit(&random)) / rate);
        now_s += step_s;
        left_s -= step_s;
        for (int at = 0; at < CLASSES; at++) {
            mean[at] += present[at] * step_s / span_s;
        }
        if (left_s == 0 && served < CLASSES) {
            present[served]--;
        } else {
            present[nd_random_below(&random, CLASSES)]++;
        }
        int first = 0;
        while (first < CLASSES && present[first] == 0) {
            first++;
        }
        if (first != served || left_s == 0) {
            left_s = first < CLASSES ? classes[first].service_s : INFINITY;
        }
        served = first;
    }
}

TEST(restarts_agree_with_a_simulation) {
    const nd_customer_class classes[CLASSES] = {{0.1, 1, 0, 0}, {0.1, 2, 0, 0}, {0.1, 1.5, 0, 0}};
    nd_class_figures figures[CLASSES];
    double simulated[CLASSES] = {0};
    nd_priority_solve(classes, CLASSES, ND_PREEMPT_RESTART, figures);
    simulate_restarts(classes, simulated);
    for (int at = 0; at < CLASSES; at++) {
        CHECK_NEAR(figures[at].mean_in_system, simulated[at], 0.02);
    }
}

static double restarted_wait_s(double interruptions_per_s, double cv2) {
    const nd_customer_class classes[] = {{interruptions_per_s, 0.5, 1, 0}, {0.3, 1, cv2, 0}};
    nd_class_figures figures[2];
    nd_priority_solve(classes, 2, ND_PREEMPT_RESTART, figures);
    return figures[1].mean_wait_s;
}

TEST(restarts_of_random_services) {
    /* mpmath: the moments for a given service, integrated over its density. */
    CHECK_NEAR(restarted_wait_s(0.2, 0.5), 1.27960020205391, TO_FORMULA);
    /* Rare interruptions leave M/G/1, and the series meets the closed form. */
    CHECK_NEAR(restarted_wait_s(1e-14, 3), 0.3 * 2 / 0.7, TO_FORMULA);
    CHECK_NEAR(restarted_wait_s(0.25 - 1e-15, 0.5), restarted_wait_s(0.25, 0.5), TO_FORMULA);
    CHECK_NEAR(restarted_wait_s(0.125 - 1e-15, 2), restarted_wait_s(0.125, 2), TO_FORMULA);
    /* Long services restart so often that their time has no variance. */
    CHECK(isinf(restarted_wait_s(0.25, 2)));
}

TEST(a_shared_buffer_agrees_with_its_states) {
    const nd_customer_class classes[] = {{0.5, 1, 1, 0}, {0.65, 2, 1, 0}};
    const int places = 9;
    double all = 0;
    double full = 0;
    double second = 0;
    for (int one = 0; one <= places; one++) {
        for (int other = 0; one + other <= places; other++) {
            const double weight = pow(0.5, one) * pow(1.3, other);
            all += weight;
            full += one + other == places ? weight : 0;
            second += other * weight;
        }
    }
    nd_class_figures figures[2];
    const nd_shared_buffer buffer = nd_shared_buffer_solve(classes, 2, places, NAN, figures);
    CHECK_NEAR(buffer.blocking, full / all, TO_FORMULA);
    CHECK_NEAR(buffer.empty_probability, 1 / all, TO_FORMULA);
    CHECK_NEAR(figures[1].mean_in_system, second / all, TO_FORMULA);
    CHECK_NEAR(figures[1].mean_wait_s, second / (all - full) / 0.65 - 2, TO_FORMULA);
    CHECK(nd_shared_buffer_solve(classes, 2, 99, full / all, figures).places == places);
}

TEST(a_large_shared_buffer_keeps_its_digits) {
    nd_class_figures figures;
    const double loads[] = {0.5, 1, 1000};
    const int places[] = {900, 99999, 99999};
    const double blocking[] = {0x1p-901, 1e-5, 0.999};
    for (int at = 0; at < 3; at++) {
        const nd_customer_class only = {loads[at], 1, 1, 0};
        CHECK_NEAR(nd_shared_buffer_solve(&only, 1, places[at], NAN, &figures).blocking,
                   blocking[at], TO_ITERATION);
    }
}

/* Bertsekas and Gallager, equation 3.69, for m equal users with exhaustive service. */
TEST(polling_of_equal_queues) {
    const nd_customer_class one = {0.2, 1, 1, 0.5};
    const nd_customer_class classes[CLASSES] = {one, one, one};
    const nd_polling polling = nd_polling_solve(classes, CLASSES);
    CHECK_NEAR(polling.cycle_s, 1.5 / 0.4, TO_FORMULA);
    CHECK_NEAR(polling.load_weighted_wait_s, 0.6 * 2 / 0.8 + (3 - 0.6) * 0.5 / 0.8, TO_FORMULA);
}
