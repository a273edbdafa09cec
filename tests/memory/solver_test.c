/* GLPK aborts when memory runs out. The next solve must find it as good as new. */
#include <math.h>
#include <string.h>

#include "lp/lp.h"
#include "memory/heap.h"
#include "support/check.h"

static const nd_watch NO_LIMIT = {0};

/* Least 3x + 5y in whole numbers, with 2x + 4y >= 7: 10 at y = 2; with y at most 1, 11. */
static nd_lp *small_cover(void) {
    nd_lp *lp = nd_lp_new();
    REQUIRE(lp != NULL);
    const int x = nd_lp_add_column(lp, 3, 0, INFINITY, true);
    const int y = nd_lp_add_column(lp, 5, 0, INFINITY, true);
    nd_lp_add_row(lp, (nd_term[]){{x, 2}, {y, 4}}, 2, 7, INFINITY);
    return lp;
}

typedef struct {
    nd_lp *outer, *inner;
    int inner_aborts;
} nested_solves;

/* Holds y to 1, and meanwhile solves the inner problem, whose abort frees the outer one too. */
static void limit_y(void *context, nd_lp *lp, const double *values, bool is_whole) {
    nested_solves *solves = context;
    nd_lp_outcome outcome;
    nd_error error;
    if (nd_lp_solve(solves->inner, NULL, &NO_LIMIT, &outcome, &error) == ND_OK) {
        CHECK(outcome.objective == 10);
    } else {
        solves->inner_aborts += strstr(error.message, "GLPK") != NULL;
    }
    if (is_whole && values[1] > 1.5) {
        nd_lp_add_row(lp, &(nd_term){1, 1}, 1, -INFINITY, 1);
    }
}

static nd_status solve_nested(nested_solves *solves) {
    const nd_lp_search search = {.separate = limit_y, .context = solves};
    nd_lp_outcome outcome;
    const nd_status status = nd_lp_solve(solves->outer, &search, &NO_LIMIT, &outcome, &test_error);
    CHECK(status == ND_OK ? outcome.objective == 11 : status == ND_SYSTEM_FAILURE);
    return status;
}

static bool refuse_one(void *chosen, int request, size_t total_size) {
    (void)total_size;
    return request == *(const int *)chosen;
}

TEST(the_solver_works_again_after_each_abort) {
    nested_solves solves = {small_cover(), small_cover(), 0};
    REQUIRE_OK(solve_nested(&solves)); /* after which its rows have room, and never fail */
    int abort_count = 0;
    for (int chosen = 1, request_count = 1; chosen <= request_count; chosen++) {
        heap_watch(refuse_one, &chosen);
        const nd_status status = solve_nested(&solves);
        const heap_account account = heap_stop_watching();
        abort_count += status != ND_OK && strstr(test_error.message, "GLPK") != NULL;
        request_count = account.request_count + (status != ND_OK);
        CHECK(account.leaked_blocks == 0);
        REQUIRE_OK(solve_nested(&solves));
    }
    CHECK(solves.inner_aborts > 0 && abort_count > solves.inner_aborts);
    nd_lp_free(solves.outer);
    nd_lp_free(solves.inner);
}
