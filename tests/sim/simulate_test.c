#include "sim/simulate.h"

#include <math.h>

#include "sim/interval.h"
#include "support/check.h"
#include "support/networks.h"

static double flow_number(const nd_result *result, int row, const char *key) {
    const nd_table *flows = nd_result_table(result, "flows");
    REQUIRE(flows != NULL && nd_table_column(flows, key) != ND_NONE);
    return nd_table_cell(flows, row, nd_table_column(flows, key)).number;
}

/* The share of seeds whose interval covers the exact value. Frees the network. */
static double coverage(nd_network *network, double precision, int runs, const char *low,
                       const char *high, double exact) {
    int covered = 0;
    for (int seed = 0; seed < runs; seed++) {
        const nd_simulate_options options = {
            .precision = precision, .seed = (uint64_t)seed, .threads = 1};
        nd_result *result = NULL;
        REQUIRE_OK(nd_simulate(network, &options, &result, &test_error));
        covered += flow_number(result, 0, low) <= exact && exact <= flow_number(result, 0, high);
        nd_result_free(result);
    }
    nd_network_free(network);
    printf("# %d of %d intervals cover\n", covered, runs);
    return (double)covered / runs;
}

/* M/M/1 with a service of 1 ms. */
static nd_network *one_queue(double load) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->capacity_bps = 8e6;
    add_packets(network, "A", "B", load * 8e6);
    return network;
}

TEST(intervals_cover_erlang_b) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->trunks = 2;
    add_calls(network, "A", "B", 2);
    const double share = coverage(network, 0.02, 200, "blocking_low", "blocking_high", 0.4);
    CHECK(share >= 0.9 && share <= 0.99);
}

TEST(intervals_cover_the_delay_of_one_queue) {
    const double share = coverage(one_queue(0.5), 0.05, 200, "delay_low_s", "delay_high_s", 0.002);
    CHECK(share >= 0.9 && share <= 0.99);
}

TEST(intervals_cover_it_at_heavy_load) {
    CHECK(coverage(one_queue(0.9), 0.1, 100, "delay_low_s", "delay_high_s", 0.01) >= 0.88);
}

TEST(intervals_cover_a_percentile) {
    CHECK(coverage(one_queue(0.5), 0.05, 100, "percentile_delay_low_s", "percentile_delay_high_s",
                   0.002 * log(100)) >= 0.88);
}

TEST(what_is_never_seen_has_a_bound_that_grows_with_the_bursts) {
    const nd_ratio_sample none = {ND_FEW_REPLICATIONS, {0}, {200, 200, 200, 200, 200}};
    const nd_interval single = nd_share_interval(&none, 1);
    CHECK(isnan(single.value) && single.low == 0);
    CHECK(single.high >= -log(0.025) / 1000 && single.high < 0.004);
    CHECK_NEAR(nd_share_interval(&none, 10).high, 10 * single.high, TO_FORMULA);
}

TEST(a_drift_is_told_from_noise) {
    const nd_ratio_sample before = {ND_FEW_REPLICATIONS, {10, 11, 9, 10, 12}, {1, 1, 1, 1, 1}};
    const nd_ratio_sample alike = {ND_FEW_REPLICATIONS, {11, 9, 10, 12, 9}, {1, 1, 1, 1, 1}};
    const nd_ratio_sample grown = {ND_FEW_REPLICATIONS, {21, 19, 20, 22, 19}, {1, 1, 1, 1, 1}};
    CHECK(nd_ratios_agree(&before, &alike));
    CHECK(!nd_ratios_agree(&before, &grown));
}
