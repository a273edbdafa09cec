#include "lp/lp.h"

#include <math.h>

#include "base/random.h"
#include "base/system/parallel.h"
#include "support/check.h"

static const nd_watch NO_LIMIT = {0};

/* Least 3x + 5y with 2x + 4y >= 7, in the given units: 8.75 at y = 1.75; whole, 10 at y = 2. */
static nd_lp *small_cover(double row_unit, double cost_unit) {
    nd_lp *lp = nd_lp_new();
    REQUIRE(lp != NULL);
    const int x = nd_lp_add_column(lp, 3 * cost_unit, 0, INFINITY, true);
    const int y = nd_lp_add_column(lp, 5 * cost_unit, 0, INFINITY, true);
    nd_lp_add_row(lp, (nd_term[]){{x, 2 * row_unit}, {y, 4 * row_unit}}, 2, 7 * row_unit, INFINITY);
    return lp;
}

static nd_lp_outcome solved(nd_lp *lp, nd_lp_search search) {
    nd_lp_outcome outcome;
    REQUIRE_OK(nd_lp_solve(lp, &search, &NO_LIMIT, &outcome, &test_error));
    return outcome;
}

TEST(lp_answers_alike_in_any_units) {
    const double units[] = {1e-12, 1, 1e12};
    for (int i = 0; i < 9; i++) {
        const double row_unit = units[i % 3];
        const double cost_unit = units[i / 3];
        nd_lp *lp = small_cover(row_unit, cost_unit);
        nd_lp_outcome outcome;
        REQUIRE_OK(nd_lp_relax(lp, &NO_LIMIT, &outcome, &test_error));
        CHECK_NEAR(outcome.objective, 8.75 * cost_unit, TO_FORMULA);
        CHECK_NEAR(nd_lp_dual(lp, 0), 1.25 * cost_unit / row_unit, TO_FORMULA);
        outcome = solved(lp, (nd_lp_search){0});
        CHECK(outcome.state == ND_LP_OPTIMAL && nd_lp_values(lp)[1] == 2);
        CHECK_NEAR(outcome.bound, 10 * cost_unit, TO_FORMULA);
        nd_lp_free(lp);
    }
}

TEST(lp_takes_a_row_term_by_term_and_a_limit_on_the_objective) {
    nd_lp *lp = small_cover(1, 1);
    nd_lp_add_term(lp, 0, 1);
    nd_lp_add_term(lp, nd_lp_add_column(lp, 9, 0, 1, true), 1);
    nd_lp_add_term(lp, 0, 1);
    CHECK(nd_lp_end_row(lp, 3, INFINITY) == 1 && nd_lp_column_count(lp) == 3);
    nd_lp_limit_objective(lp, 11);
    CHECK(solved(lp, (nd_lp_search){0}).objective == 11); /* x = 2, y = 1 */
    nd_lp_limit_objective(lp, 10.5);
    CHECK(solved(lp, (nd_lp_search){0}).state == ND_LP_INFEASIBLE);
    nd_lp_free(lp);
}

TEST(lp_small_demand_does_not_ride_on_no_module) {
    nd_lp *lp = nd_lp_new();
    const int module = nd_lp_add_column(lp, 7, 0, INFINITY, true);
    nd_lp_add_row(lp, &(nd_term){module, 1e11}, 1, 1, INFINITY);
    nd_lp_add_column(lp, 1, 1e-6, 2.5, true);
    CHECK(solved(lp, (nd_lp_search){0}).objective == 8);
    nd_lp_free(lp);
}

TEST(lp_takes_repeated_terms_and_empty_parts) {
    nd_lp *lp = nd_lp_new();
    CHECK(solved(lp, (nd_lp_search){0}).objective == 0);
    const int x = nd_lp_add_column(lp, 1, 1, INFINITY, false);
    CHECK(solved(lp, (nd_lp_search){0}).objective == 1);
    nd_lp_add_row(lp, (nd_term[]){{x, 1}, {x, 3}}, 2, 10, INFINITY);
    nd_lp_add_row(lp, (nd_term[]){{x, 1}, {x, -1}}, 2, 0, 0);
    CHECK(solved(lp, (nd_lp_search){0}).objective == 2.5);
    nd_lp_add_row(lp, NULL, 0, 1, 2);
    CHECK(solved(lp, (nd_lp_search){0}).state == ND_LP_INFEASIBLE);
    nd_lp_free(lp);
}

TEST(lp_tells_infeasible_from_unbounded) {
    nd_lp *lp = small_cover(1, 1);
    nd_lp_set_bounds(lp, 0, 0.2, 0.8);
    CHECK(solved(lp, (nd_lp_search){0}).state == ND_LP_INFEASIBLE);
    nd_lp_set_bounds(lp, 0, -INFINITY, INFINITY);
    const nd_lp_outcome outcome = solved(lp, (nd_lp_search){0});
    CHECK(outcome.state == ND_LP_UNKNOWN && outcome.bound == -INFINITY);
    nd_lp_free(lp);
}

TEST(lp_refuses_nan) {
    for (int place = 0; place < 3; place++) {
        nd_lp *lp = small_cover(place == 0 ? NAN : 1, place == 1 ? NAN : 1);
        nd_lp_set_bounds(lp, 0, 0, place == 2 ? NAN : 9);
        nd_lp_outcome outcome;
        CHECK(nd_lp_relax(lp, &NO_LIMIT, &outcome, &test_error) == ND_SYSTEM_FAILURE);
        CHECK_MENTIONS(test_error.message, "not finite");
        nd_lp_free(lp);
    }
}

/* Holds y to 1, and meanwhile solves another problem. */
static void limit_y(void *other, nd_lp *lp, const double *values, bool is_whole) {
    CHECK(solved(other, (nd_lp_search){0}).objective == 10);
    if (is_whole && values[1] > 1.5) {
        nd_lp_add_row(lp, &(nd_term){1, 1}, 1, -INFINITY, 1);
    }
}

TEST(lp_lazy_rows_bind_for_one_search) {
    nd_lp *lp = small_cover(1, 1);
    nd_lp *other = small_cover(1, 1);
    CHECK(solved(lp, (nd_lp_search){.separate = limit_y, .context = other}).objective == 11);
    nd_lp_free(other);
    CHECK(solved(lp, (nd_lp_search){0}).objective == 10);
    nd_lp_free(lp);
}

static void add_idle_row(void *context, nd_lp *lp, const double *values, bool is_whole) {
    (void)context, (void)values, (void)is_whole;
    nd_lp_add_row(lp, &(nd_term){0, 1}, 1, -1, INFINITY);
}

TEST(lp_rows_that_cut_nothing_end_the_search) {
    nd_lp *lp = small_cover(1, 1);
    const nd_lp_outcome outcome = solved(lp, (nd_lp_search){.separate = add_idle_row});
    CHECK(outcome.state == ND_LP_UNKNOWN && outcome.bound >= 8.75 && outcome.bound <= 10);
    nd_lp_free(lp);
}

TEST(lp_interrupt_leaves_the_start) {
    nd_lp *lp = small_cover(1, 1);
    const atomic_bool interrupt = true;
    const nd_lp_search search = {.start = (double[]){4, 0}};
    nd_lp_outcome outcome;
    REQUIRE_OK(
        nd_lp_solve(lp, &search, &(nd_watch){.interrupt = &interrupt}, &outcome, &test_error));
    CHECK(outcome.state == ND_LP_FEASIBLE && outcome.objective == 12 && outcome.bound <= 10);
    CHECK(nd_lp_values(lp)[0] == 4);
    nd_lp_free(lp);
}

TEST(lp_node_limit_keeps_a_bound) {
    nd_lp *lp = nd_lp_new();
    nd_random random = {1};
    nd_term terms[16];
    for (int j = 0; j < 16; j++) {
        const double size = 100 + 50 * nd_random_unit(&random);
        terms[j] = (nd_term){nd_lp_add_column(lp, size + 10, 0, 1, true), size};
    }
    nd_lp_add_row(lp, terms, 16, 1001, INFINITY);
    const nd_lp_outcome cut_short = solved(lp, (nd_lp_search){.node_limit = 3});
    const nd_lp_outcome full =
        solved(lp, (nd_lp_search){.pseudocosts = true, .rounding_cuts = true});
    CHECK(cut_short.state != ND_LP_OPTIMAL && full.state == ND_LP_OPTIMAL);
    CHECK(cut_short.bound > 1001 && cut_short.bound <= full.objective);
    nd_lp_free(lp);
}

static nd_status solve_one(void *problems, int task, int worker, nd_error *error) {
    (void)worker;
    nd_lp_outcome outcome;
    return nd_lp_solve(((nd_lp **)problems)[task], NULL, &NO_LIMIT, &outcome, error);
}

TEST(lp_problems_solve_on_any_thread) {
    nd_lp *problems[8];
    for (int i = 0; i < 8; i++) {
        problems[i] = small_cover(1, 1 + i);
    }
    REQUIRE_OK(nd_parallel_for(8, 3, solve_one, problems, &test_error));
    for (int i = 0; i < 8; i++) {
        CHECK(nd_lp_values(problems[i])[1] == 2);
        nd_lp_free(problems[i]);
    }
}
