#include "queue/groups/group.h"

#include <math.h>

#include "base/random.h"
#include "support/check.h"

static bool is_acceptable(nd_group group, double servers) {
    group.servers = servers;
    const nd_group_figures figures = nd_group_erlang_c(&group);
    bool acceptable = !figures.unstable;
    for (nd_group_figure figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        acceptable = acceptable && !nd_group_misses(&group, &figures, figure);
    }
    return acceptable;
}

TEST(staffing_matches_counting_up_from_none) {
    nd_random random = {3};
    for (int trial = 0; trial < 300; trial++) {
        nd_group group = nd_group_blank();
        group.load_erlangs = 200 * nd_random_unit(&random);
        group.step = 1 + nd_random_below(&random, 4);
        group.hold_s = 180;
        group.within_s = 20;
        group.targets[ND_GROUP_WAIT_PROBABILITY] = nd_random_unit(&random);
        group.targets[ND_GROUP_MEAN_WAIT_S] = 30 * nd_random_unit(&random);
        group.targets[ND_GROUP_SERVICE_LEVEL] = nd_random_unit(&random);
        int steps = 0;
        while (!is_acceptable(group, steps * group.step)) {
            steps++;
        }
        nd_group_solve(nd_group_erlang_c, &group);
        CHECK(group.servers == steps * group.step);
    }
}

/* One agent at load a: C = a, and the mean wait is a / (1 - a) holding times. */
TEST(the_tightest_target_limits_the_load) {
    nd_group group = nd_group_blank();
    group.servers = 1;
    group.hold_s = 60;
    group.targets[ND_GROUP_WAIT_PROBABILITY] = 0.5;
    group.targets[ND_GROUP_MEAN_WAIT_S] = 20;
    const nd_group_figures figures = nd_group_solve(nd_group_erlang_c, &group);
    CHECK_NEAR(group.load_erlangs, 0.25, TO_ROUNDING);
    CHECK_NEAR(figures.value[ND_GROUP_MEAN_WAIT_S], 20, TO_ROUNDING);
}

TEST(an_idle_group_needs_no_servers) {
    nd_group group = nd_group_blank();
    group.load_erlangs = 0;
    group.targets[ND_GROUP_BLOCKING] = 0.01;
    const nd_group_figures figures = nd_group_solve(nd_group_erlang_b, &group);
    CHECK(group.servers == 0 && figures.value[ND_GROUP_BLOCKING] == 0);
}
