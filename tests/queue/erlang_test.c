#include "queue/groups/erlang.h"

#include <float.h>
#include <math.h>

#include "base/random.h"
#include "base/text/number.h"
#include "queue/groups/group.h"
#include "support/check.h"

/* From mpmath at 40 digits: every regime, and both sides of the borders between them. */
static const struct {
    double load, servers, blocking, passing;
} KNOWN[] = {
    {1e-05, 1e-09, 0.9999999890641709, 1.0935829098814062e-08},
    {0.9, 1e-06, 0.9999993600508802, 6.399491198104835e-07},
    {1, 0.019, 0.9887018262610426, 0.011298173738957345},
    {1.01, 0.021, 0.9875998115357907, 0.012400188464209295},
    {5, 1e-06, 0.9999998295778272, 1.7042217286029902e-07},
    {1e-30, 0.5, 1.1283791670955127e-15, 0.9999999999999989},
    {0.3, 0.5, 0.5107516873292122, 0.4892483126707878},
    {1.5, 0.5, 0.7873872219953667, 0.21261277800463324},
    {1000000000, 0.5, 0.9999999995, 4.999999995e-10},
    {10, 12.5, 0.10102942320293891, 0.898970576797061},
    {13.5, 12.5, 0.23266815782532513, 0.7673318421746749},
    {2, 19.5, 1.856095810950055e-13, 0.9999999999998144},
    {19, 19.5, 0.14779243902307238, 0.8522075609769276},
    {40, 19.5, 0.5328931603308574, 0.4671068396691426},
    {1e-100, 3, 1.6666666666666667e-301, 1.0},
    {1e+12, 3, 0.999999999997, 2.999999999997e-12},
    {20, 24, 0.06609671700418833, 0.9339032829958117},
    {0.01, 64, 7.802614632520131e-218, 1.0},
    {64, 64, 0.09340747551016712, 0.9065925244898329},
    {6.3, 20.5, 4.034384759110308e-06, 0.9999959656152408},
    {6.4, 20.5, 5.041459300890934e-06, 0.9999949585406991},
    {47, 20.5, 0.578508502873026, 0.4214914971269739},
    {47.2, 20.5, 0.5802002501297854, 0.4197997498702146},
    {10, 100, 4.864649182067611e-63, 1.0},
    {720, 770, 0.0027174814606653963, 0.9972825185393346},
    {210, 935, 3.5087250987036996e-294, 1.0},
    {1e+15, 10000000, 0.99999999, 9.99999999999999e-09},
    {0.5, 65, 1.9933005514648743e-111, 1.0},
    {56.9, 65, 0.03267559485082638, 0.9673244051491736},
    {65, 65, 0.09273241365449762, 0.9072675863455024},
    {89.2, 65, 0.2955623726517083, 0.7044376273482917},
    {177.1, 65, 0.6361620332235961, 0.3638379667764039},
    {178.7, 65, 0.6393767983462992, 0.36062320165370076},
    {548.7, 65, 0.8817819486889706, 0.11821805131102939},
    {161.6, 300.25, 6.269308353692155e-23, 1.0},
    {282.9, 300.25, 0.01597233452327357, 0.9840276654767264},
    {300.2, 300.25, 0.04456373566362608, 0.955436264336374},
    {352.2, 300.25, 0.1610915471512212, 0.8389084528487788},
    {541.1, 300.25, 0.4473742640764752, 0.5526257359235248},
    {544.6, 300.25, 0.4508945098483033, 0.5491054901516967},
    {1339.9, 300.25, 0.7761311188441525, 0.22386888115584747},
    {4434.3, 5000, 5.0949875740005326e-18, 1.0},
    {4929.3, 5000, 0.004032310401013113, 0.9959676895989868},
    {5000, 5000, 0.011199358278505486, 0.9888006417214945},
    {5212.1, 5000, 0.044511115455369885, 0.9554888845446301},
    {5982.9, 5000, 0.1651248942606292, 0.8348751057393707},
    {5997, 5000, 0.1670762328929589, 0.8329237671070411},
    {9242.6, 5000, 0.45915405998523895, 0.540845940014761},
    {111158.3, 123456, 8.928647799355837e-289, 1.0},
    {120645.1, 123456, 8.773194150580012e-18, 1.0},
    {123104.6, 123456, 0.0008169688300604598, 0.9991830311699396},
    {123456, 123456, 0.002267392437266781, 0.9977326075627332},
    {124510.1, 123456, 0.009263866778331766, 0.9907361332216682},
    {128339.9, 123456, 0.03824931353872724, 0.9617506864612727},
    {128410.2, 123456, 0.03877312850247411, 0.961226871497526},
    {144537.8, 123456, 0.14589714416130475, 0.8541028558386953},
    {9889320.3, 10000000, 1.3074632995422159e-272, 1.0},
    {9974701.8, 10000000, 1.5136548170664276e-18, 1.0},
    {9996837.7, 10000000, 9.092841053338719e-05, 0.9999090715894666},
    {10000000, 10000000, 0.0002522708159199475, 0.9997477291840801},
    {10009486.8, 10000000, 0.001037207426853253, 0.9989627925731468},
    {10043955.7, 10000000, 0.004398754525538829, 0.9956012454744612},
    {10044588.1, 10000000, 0.004461125087049066, 0.9955388749129509},
    {10189736.7, 10000000, 0.018625542583684967, 0.981374457416315},

};

static double log_uniform(nd_random *random, double least, double most) {
    return least * pow(most / least, nd_random_unit(random));
}

TEST(erlang_b_matches_high_precision_values) {
    for (size_t i = 0; i < sizeof KNOWN / sizeof *KNOWN; i++) {
        const nd_loss loss = nd_erlang_b_loss(KNOWN[i].load, KNOWN[i].servers);
        CHECK_NEAR(loss.blocking, KNOWN[i].blocking, TO_FORMULA);
        CHECK_NEAR(loss.passing, KNOWN[i].passing, TO_FORMULA);
    }
}

/* B(n + 1) = a B(n) / (n + 1 + a B(n)), which carries a value from one regime into the next. */
TEST(erlang_b_follows_the_textbook_recursion) {
    nd_random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        const double load = log_uniform(&random, 0.01, 2000);
        const double first = trial % 2 ? log_uniform(&random, 1e-4, 1) : 0;
        double blocking = nd_erlang_b(load, first);
        for (int more = 1; blocking > 1e-100; more++) {
            blocking = load * blocking / (first + more + load * blocking);
            CHECK_NEAR(nd_erlang_b(load, first + more), blocking, TO_FORMULA);
        }
    }
}

TEST(erlang_b_is_a_probability_at_any_magnitude) {
    static const double SIZES[] = {5e-324, 1e-300, 1e-9, 0.5,  1,     19.5,
                                   64,     65,     1e7,  1e17, 1e300, DBL_MAX};
    enum { COUNT = sizeof SIZES / sizeof *SIZES };
    for (int i = 0; i < COUNT * COUNT; i++) {
        const nd_loss loss = nd_erlang_b_loss(SIZES[i / COUNT], SIZES[i % COUNT]);
        CHECK(loss.blocking >= 0 && loss.passing >= 0);
        CHECK_NEAR(loss.blocking + loss.passing, 1, TO_ROUNDING);
    }
}

TEST(erlang_edges) {
    CHECK(nd_erlang_b(3, 0) == 1 && nd_erlang_b(0, 0) == 1 && nd_erlang_b(0, 2) == 0);
    CHECK(nd_erlang_c(3, 3) == 1 && nd_erlang_c(0, 2) == 0);
    CHECK(isnan(nd_erlang_b(-1, 2)) && isnan(nd_erlang_b(1, -2)) && isnan(nd_erlang_b(NAN, 2)));
    CHECK(isnan(nd_erlang_b(1, INFINITY)) && isnan(nd_erlang_c(INFINITY, 2)));
    CHECK(nd_erlang_b_servers(0, 0.01) == 0 && nd_erlang_b_servers(5, 1) == 0);
    CHECK(isnan(nd_erlang_b_servers(5, 0)));
}

TEST(erlang_b_servers_are_the_fewest) {
    nd_random random = {2};
    for (int trial = 0; trial < 5000; trial++) {
        const double load = log_uniform(&random, 1e-6, 1e7);
        const double target = log_uniform(&random, trial % 2 ? 1e-4 : 1e-200, 0.99);
        const double servers = nd_erlang_b_servers(load, target);
        CHECK(servers == floor(servers));
        CHECK(!nd_exceeds(nd_erlang_b(load, servers), target));
        CHECK(nd_exceeds(nd_erlang_b(load, servers - 1), target));
    }
    CHECK(nd_erlang_b_servers(1, 0.2) == 2); /* met exactly */
    CHECK_NEAR(nd_erlang_b_servers(1e300, 0.5), 5e299, 1e-8);
}

static double most_load(double servers, double blocking) {
    nd_group group = nd_group_blank();
    group.servers = servers;
    group.targets[ND_GROUP_BLOCKING] = blocking;
    nd_group_solve(nd_group_erlang_b, &group);
    return group.load_erlangs;
}

TEST(erlang_b_load_inverts_the_formula) {
    for (size_t i = 0; i < sizeof KNOWN / sizeof *KNOWN; i++) {
        if (KNOWN[i].blocking < 0.9) {
            CHECK_NEAR(most_load(KNOWN[i].servers, KNOWN[i].blocking), KNOWN[i].load, TO_FORMULA);
        }
    }
    /* One server: a = B / (1 - B). */
    CHECK_NEAR(most_load(1, 1 - 0x1p-40), 0x1p40 - 1, TO_FORMULA);
}

TEST(erlang_c_matches_closed_forms) {
    for (int percent = 1; percent < 100; percent++) {
        const double busy = percent / 100.0;
        const nd_wait one = nd_erlang_c_wait(busy, 1);
        CHECK_NEAR(one.waiting, busy, TO_ROUNDING);
        CHECK_NEAR(nd_wait_mean(one), busy / (1 - busy), TO_ROUNDING);
        CHECK_NEAR(nd_wait_within(one, 2), 1 - busy * exp(-2 * (1 - busy)), TO_FORMULA);
        CHECK_NEAR(nd_erlang_c(2 * busy, 2), 2 * busy * busy / (1 + busy), TO_ROUNDING);
    }
}

TEST(erlang_c_at_the_edge_of_stability) {
    CHECK_NEAR(nd_wait_within(nd_erlang_c_wait(1 - 0x1p-45, 1), 0), 0x1p-45, TO_FORMULA);
    const nd_wait unstable = nd_erlang_c_wait(14, 14);
    CHECK(isinf(nd_wait_mean(unstable)) && nd_wait_within(unstable, 100) == 0);
}
