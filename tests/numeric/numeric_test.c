#include <math.h>

#include "numeric/anderson.h"
#include "numeric/conjugate.h"
#include "numeric/gcd.h"
#include "numeric/heap.h"
#include "numeric/order.h"
#include "numeric/search.h"
#include "numeric/sets.h"
#include "support/check.h"

enum { COUNT = 60 };

static bool square_reaches(double value, const void *square) {
    return value * value >= *(const double *)square;
}

static bool square_stays_under(double value, const void *square) {
    return !square_reaches(value, square);
}

TEST(searches_for_whole_numbers_find_a_square_root_rounded_up) {
    for (int number = 0; number < 300; number++) {
        const double square = number;
        const double root = ceil(sqrt(square));
        CHECK(nd_least_whole(square_reaches, &square, number % 40) == root);
        CHECK(nd_bisect_whole(square_reaches, &square, -1, square) == root);
    }
    CHECK_NEAR(nd_least_whole(square_reaches, &(double){1e60}, 1), 1e30, TO_ROUNDING);
    CHECK(isinf(nd_least_whole(square_reaches, &(double){NAN}, 1)));
}

TEST(searches_for_real_numbers_end_on_neighbouring_doubles) {
    for (int power = -200; power <= 200; power += 25) {
        const double square = 2 * pow(10, power);
        const double above = nd_least_real(square_reaches, &square, 0, 1, INFINITY);
        CHECK_NEAR(above, sqrt(square), TO_ROUNDING);
        CHECK(nd_greatest_real(square_stays_under, &square) == nextafter(above, 0));
    }
    CHECK(nd_least_real(square_reaches, &(double){4}, 3, 1, INFINITY) == 3);
    CHECK(nd_least_real(square_reaches, &(double){NAN}, 0, 1, 100) >= 100);
}

/* Second differences of -2, with 0 beyond both ends, give the parabola i (n + 1 - i). */
TEST(conjugate_gradients_solve_a_system_in_as_many_steps_as_it_has_unknowns) {
    nd_unknown unknowns[COUNT];
    for (int at = 0; at < COUNT; at++) {
        unknowns[at] = (nd_unknown){.diagonal = 2, .residual = 2};
    }
    nd_conjugate solver = nd_conjugate_start(unknowns, COUNT);
    for (int step = 0; step < COUNT && solver.error > 1e-20; step++) {
        for (int at = 0; at < COUNT; at++) {
            unknowns[at].product = 2 * unknowns[at].direction -
                                   (at > 0 ? unknowns[at - 1].direction : 0) -
                                   (at + 1 < COUNT ? unknowns[at + 1].direction : 0);
        }
        REQUIRE(nd_conjugate_step(&solver));
    }
    for (int at = 0; at < COUNT; at++) {
        CHECK_NEAR(unknowns[at].solution, (at + 1) * (COUNT - at), TO_ITERATION);
    }
    CHECK_NEAR(solver.gain, COUNT * (COUNT + 1) * (COUNT + 2) / 3.0, TO_ITERATION);
}

TEST(conjugate_gradients_refuse_a_system_that_curves_down) {
    nd_unknown unknown = {.diagonal = 1, .residual = 1, .product = -1};
    nd_conjugate solver = nd_conjugate_start(&unknown, 1);
    CHECK(!nd_conjugate_step(&solver) && unknown.solution == 0);
}

TEST(acceleration_finds_a_fixed_point_that_plain_iteration_creeps_to) {
    nd_pool pool = {0};
    nd_anderson history;
    nd_anderson_create(&history, 2, &pool);
    REQUIRE(!pool.failed);
    double point[] = {0, 0};
    for (int step = 0; step < 12; step++) {
        const double image[] = {0.999 * point[0] + 1, 0.99 * point[1] + 2};
        nd_anderson_step(&history, point, image, 1e6);
    }
    CHECK_NEAR(point[0], 1000, 1e-6);
    CHECK_NEAR(point[1], 200, 1e-6);
    nd_pool_free(&pool);
}

TEST(joining_numbers_a_stride_apart_round_a_ring_leaves_the_residues_of_the_gcd) {
    for (int stride = 0; stride <= COUNT; stride++) {
        int parents[COUNT];
        nd_sets_reset(parents, COUNT);
        for (int member = COUNT - 1; member >= 0; member--) {
            nd_sets_join(parents, member, (member + stride) % COUNT);
        }
        for (int member = 0; member < COUNT; member++) {
            CHECK(nd_set_of(parents, member) == member % (int)nd_gcd(stride, COUNT));
        }
    }
}

TEST(only_whole_numbers_have_a_whole_gcd) {
    CHECK(nd_gcd(2.5, 1.5) == 0.5);
    CHECK(nd_whole_gcd(45, (0.1 + 0.2) * 100) == 15);
    CHECK(nd_whole_gcd(45, 0) == 45);
    CHECK(isnan(nd_whole_gcd(45, 1.5)));
    CHECK(isnan(nd_whole_gcd(45, 1e17)));
    CHECK(isnan(nd_whole_gcd(NAN, 3)));
}

TEST(the_heap_and_the_sort_both_undo_a_shuffle) {
    double keys[COUNT];
    nd_heap_entry entries[COUNT + 1];
    nd_heap heap = {entries, 0};
    for (int at = 0; at < COUNT; at++) {
        keys[at] = at * 37 % COUNT;
        nd_heap_push(&heap, keys[at], at);
    }
    qsort(keys, COUNT, sizeof *keys, nd_ascending);
    for (int rank = 0; rank < COUNT; rank++) {
        const nd_heap_entry least = nd_heap_pop(&heap);
        CHECK(keys[rank] == rank && least.distance == rank && least.node * 37 % COUNT == rank);
    }
}
