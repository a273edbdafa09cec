/* Engset, multirate, retries and call centres, each against a value found another way. */
#include <math.h>

#include "base/random.h"
#include "queue/groups/centre.h"
#include "queue/groups/engset.h"
#include "queue/groups/group.h"
#include "queue/groups/multirate.h"
#include "support/check.h"

/* Every state of two classes, by its product-form weight. */
static double enumerated_blocking(const nd_call_class classes[2], size_t trunks, size_t width) {
    double all = 0;
    double blocked = 0;
    for (size_t one = 0; one * classes[0].width <= trunks; one++) {
        for (size_t two = 0; one * classes[0].width + two * classes[1].width <= trunks; two++) {
            const double weight =
                pow(classes[0].load_erlangs, (double)one) / tgamma((double)one + 1) *
                pow(classes[1].load_erlangs, (double)two) / tgamma((double)two + 1);
            all += weight;
            blocked +=
                one * classes[0].width + two * classes[1].width + width > trunks ? weight : 0;
        }
    }
    return blocked / all;
}

TEST(multirate_and_its_inverse_match_enumeration) {
    nd_random random = {5};
    for (int trial = 0; trial < 60; trial++) {
        const nd_call_class classes[] = {
            {0.1 + 8 * nd_random_unit(&random), (size_t)1 + (size_t)nd_random_below(&random, 2), 0},
            {0.1 + nd_random_unit(&random), (size_t)2 + (size_t)nd_random_below(&random, 7), 0}};
        const size_t trunks = (size_t)nd_random_below(&random, 30);
        double workspace[8];
        nd_loss losses[2];
        nd_multirate_loss(classes, 2, trunks, workspace, losses);
        for (int at = 0; at < 2; at++) {
            CHECK_NEAR(losses[at].blocking, enumerated_blocking(classes, trunks, classes[at].width),
                       TO_FORMULA);
        }
        size_t fewest = 0;
        while (enumerated_blocking(classes, fewest, classes[1].width) > 0.2) {
            fewest++;
        }
        CHECK(nd_multirate_trunks(classes, 2, 0.2, 0, 1, 1000, workspace) == (double)fewest);
    }
}

TEST(one_width_is_erlang_b_at_any_load) {
    static const double LOADS[] = {0.99e6, 1e6, 1e12};
    for (int at = 0; at < 3; at++) {
        const nd_call_class class = {LOADS[at], 2, 0};
        double workspace[2];
        nd_loss loss;
        nd_multirate_loss(&class, 1, 2000001, workspace, &loss);
        CHECK_NEAR(loss.blocking, nd_erlang_b(LOADS[at], 1e6), TO_ITERATION);
        CHECK_NEAR(loss.passing, nd_erlang_b_loss(LOADS[at], 1e6).passing, TO_ITERATION);
    }
}

TEST(engset_lies_between_the_binomial_and_erlang_b) {
    CHECK_NEAR(nd_engset_time_loss(0.5, 4, 2).blocking, 1.5 / 4.5, TO_ROUNDING);
    CHECK_NEAR(nd_engset_time_loss(3, 20, 20).blocking, pow(0.75, 20), TO_FORMULA);
    CHECK(nd_engset_call_loss(3, 20, 20).blocking == 0);
    CHECK_NEAR(nd_engset_call_loss(1e-12, 1e18, 1e6).blocking, nd_erlang_b(1e6, 1e6), 1e-8);
    CHECK_NEAR(nd_engset_load(nd_engset_idle_load(1e6, 3e6, 1e6), 3e6, 1e6), 1e6, TO_FORMULA);
}

/* One trunk: attempts x solve x (1 - r x / (1 + x)) = a. */
TEST(retries_on_one_trunk) {
    CHECK_NEAR(nd_erlang_b_attempts(1, 1, 0.5), sqrt(2), TO_ROUNDING);
    CHECK_NEAR(nd_erlang_b_attempts(0.9, 1, 1), 9, TO_FORMULA);
    CHECK(isinf(nd_erlang_b_attempts(1, 1, 1)));
}

enum { MOST_PLACES = 12 };

/* Follows one caller up the queue, by uniformization of the chain of places. */
static double answered_in_time(const nd_centre *centre, int place) {
    const double rate = centre->servers + place * centre->impatience;
    double at[MOST_PLACES + 1] = {0};
    at[place] = 1;
    double poisson = exp(-rate * centre->within);
    double answered = 0;
    for (int step = 1; step < 200; step++) {
        for (int k = 1; k <= place; k++) {
            const double forward = (centre->servers + (k - 1) * centre->impatience) / rate;
            at[k - 1] += at[k] * forward;
            at[k] *= 1 - forward - centre->impatience / rate;
        }
        poisson *= rate * centre->within / step;
        answered += poisson * at[0];
    }
    return answered;
}

static void check_against_chain(const nd_centre *centre) {
    const int servers = (int)centre->servers;
    double weight = 1;
    double admitted = 0;
    double in_time = 0;
    double queued = 0;
    for (int present = 0; present < servers + (int)centre->places; present++) {
        const int place = present < servers ? 0 : present + 1 - servers;
        admitted += weight;
        in_time += weight * (place == 0 ? 1 : answered_in_time(centre, place));
        weight *= centre->load_erlangs / (present + 1 - place + place * centre->impatience);
        queued += weight * place;
    }
    const nd_centre_figures found = nd_centre_solve(*centre);
    CHECK_NEAR(found.blocking, weight / (admitted + weight), TO_FORMULA);
    CHECK_NEAR(found.mean_wait, queued / admitted / centre->load_erlangs, TO_FORMULA);
    CHECK_NEAR(found.service_level, in_time / admitted, TO_ITERATION);
}

TEST(finite_lines_match_the_chain) {
    nd_random random = {7};
    for (int trial = 0; trial < 100; trial++) {
        const nd_centre centre = {0.1 + 12 * nd_random_unit(&random),
                                  1 + nd_random_below(&random, 8),
                                  nd_random_below(&random, MOST_PLACES),
                                  trial % 2 * 3 * nd_random_unit(&random), nd_random_unit(&random)};
        check_against_chain(&centre);
    }
}

TEST(erlang_a_is_the_limit_of_many_lines) {
    nd_random random = {9};
    for (int trial = 0; trial < 200; trial++) {
        const double servers = ceil(pow(1e6, nd_random_unit(&random)));
        const double load = servers * exp((6 * nd_random_unit(&random) - 3) / sqrt(servers));
        nd_centre centre = {load, servers, INFINITY, pow(1e5, nd_random_unit(&random)) / 100,
                            nd_random_unit(&random) / sqrt(servers)};
        const nd_centre_figures integrated = nd_centre_solve(centre);
        centre.places = 1e7;
        const nd_centre_figures summed = nd_centre_solve(centre);
        CHECK_NEAR(integrated.waiting, summed.waiting, TO_ITERATION);
        CHECK_NEAR(integrated.abandonment, summed.abandonment, TO_ITERATION);
        CHECK_NEAR(integrated.carried_erlangs, summed.carried_erlangs, TO_ITERATION);
        CHECK(fabs(integrated.service_level - summed.service_level) < TO_ITERATION);
    }
}

TEST(erlang_a_at_its_limits) {
    const nd_centre_figures patient = nd_centre_solve((nd_centre){10, 12, INFINITY, 1e-12, 0.5});
    CHECK_NEAR(patient.service_level, nd_wait_within(nd_erlang_c_wait(10, 12), 0.5), TO_ITERATION);
    const nd_centre_figures hasty = nd_centre_solve((nd_centre){10, 12, INFINITY, 1e12, 0.5});
    CHECK_NEAR(hasty.abandonment, nd_erlang_b(10, 12), TO_ITERATION);
    const nd_centre_figures swamped = nd_centre_solve((nd_centre){1e9, 1e6, INFINITY, 0.1, 0.5});
    CHECK_NEAR(swamped.abandonment, 0.999, TO_FORMULA);
    CHECK_NEAR(swamped.carried_erlangs, 1e6, TO_ITERATION);
}

TEST(shrinkage_matches_whole_number_arithmetic) {
    nd_group group = nd_group_blank();
    group.load_erlangs = 0;
    for (int percent = 0; percent < 100; percent++) {
        for (int servers = 1; servers <= 200; servers++) {
            group.servers = servers;
            group.shrinkage = percent / 100.0;
            const int rostered = (100 * servers + 99 - percent) / (100 - percent);
            CHECK(nd_group_erlang_c(&group).value[ND_GROUP_ROSTERED] == rostered);
        }
    }
}
