#include "sim/variates.h"
#include "support/check.h"

enum { DRAWS = 200000 };

TEST(fast_log_and_exp_agree_with_the_c_library) {
    nd_random random = {1};
    for (int draw = 0; draw < 2000; draw++) {
        const double unit = nd_random_open_unit(&random);
        const double power = 1398 * (unit - 0.5);
        CHECK_NEAR(nd_fast_log(unit), log(unit), 2e-12);
        CHECK_NEAR(nd_fast_log(exp(power)), log(exp(power)), 2e-12);
        CHECK_NEAR(nd_fast_exp(power), exp(power), 1e-12);
    }
    CHECK(nd_fast_log(1) == 0 && nd_fast_exp(-1e9) == 0);
}

static double draw_exponential(nd_random *random, double cv2) {
    return cv2 * nd_random_exponential(random);
}

static double draw_lognormal(nd_random *random, double cv2) {
    return nd_random_lognormal(random, nd_lognormal_sigma(cv2));
}

static void check_moments(double (*variate)(nd_random *, double), double cv2, double under_mean) {
    nd_random random = {2};
    double sums[3] = {0};
    for (int draw = 0; draw < DRAWS; draw++) {
        const double value = variate(&random, cv2);
        sums[0] += value < 1;
        sums[1] += value;
        sums[2] += (value - 1) * (value - 1);
    }
    CHECK_NEAR(sums[0] / DRAWS, under_mean, 0.01);
    CHECK_NEAR(sums[1] / DRAWS, 1, 0.015);
    CHECK_NEAR(sums[2] / DRAWS, cv2, 0.04);
}

/* Gamma of shape 2 is Erlang's, and of shape 1/2 a normal's square. */
TEST(variates_have_their_mean_variance_and_shape) {
    check_moments(draw_exponential, 1, 1 - exp(-1));
    check_moments(draw_lognormal, 0.5, erfc(-sqrt(log(1.5) / 8)) / 2);
    check_moments(nd_random_gamma, 0.5, 1 - 3 * exp(-2));
    check_moments(nd_random_gamma, 2, erf(sqrt(0.5)));
}

TEST(an_alias_table_gives_each_choice_its_weight) {
    nd_random random = {3};
    for (int trial = 0; trial < 300; trial++) {
        enum { MOST = 20 };
        const int count = 1 + trial % MOST;
        double weights[MOST];
        double chances[MOST] = {0};
        nd_alias cells[MOST];
        double sum = 0;
        for (int at = 0; at < count; at++) {
            weights[at] = pow(nd_random_below(&random, 4) + (at == 0), trial % 7 + 1);
            sum += weights[at];
        }
        nd_alias_fill(cells, weights, count);
        for (int at = 0; at < count; at++) {
            chances[at] += cells[at].keep / count;
            chances[cells[at].other] += (1 - cells[at].keep) / count;
        }
        for (int at = 0; at < count; at++) {
            CHECK(fabs(chances[at] - weights[at] / sum) < 1e-14);
        }
        CHECK(weights[nd_alias_pick(cells, count, &random)] > 0);
    }
}
