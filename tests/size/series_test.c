#include "size/series/series.h"

#include <math.h>

#include "eval/evaluation.h"
#include "support/check.h"
#include "support/networks.h"

static double figure(const nd_result *result, const char *key) {
    return nd_result_number(result, "summary", 0, key);
}

static nd_network *random_line_of_calls(nd_random *random) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->cost_per_trunk = 2;
    add_link(network, "B", "C");
    add_random_flows(network, random, ND_CALLS, 4, 3);
    add_calls(network, "A", "C", 1);
    return network;
}

/* Over every way to spend the budget on the two links. */
static double least_blocking(nd_network *network, int budget) {
    double least = 1;
    for (int first = 1; 2 * first < budget; first++) {
        for (int second = 1; 2 * first + second <= budget; second++) {
            network->links.items[0].trunks = first;
            network->links.items[1].trunks = second;
            nd_evaluation evaluation;
            REQUIRE_OK(
                nd_evaluate(ND_INTACT(network, own_flows(network)), 1, &evaluation, &test_error));
            least = fmin(least, evaluation.totals.max_blocking);
            nd_evaluation_free(&evaluation);
        }
    }
    return least;
}

TEST(a_budget_buys_the_least_blocking_of_any_plan) {
    nd_random random = {6};
    for (int budget = 12; budget < 48; budget += 5) {
        nd_network *network = random_line_of_calls(&random);
        const double least = least_blocking(network, budget);
        nd_size_answer answer = {0};
        REQUIRE_OK(nd_size_for_budget(network, &(nd_size_options){0}, ND_AIM_BLOCKING, budget,
                                      &answer, &test_error));
        CHECK(figure(answer.result, "cost") <= budget);
        CHECK_NEAR(figure(answer.result, "target_blocking"), least, 1e-6);
        CHECK(figure(answer.result, "max_blocking_bound") <= least);
        CHECK(figure(answer.result, "max_blocking_bound") >= 0.9 * least);
        nd_result_free(answer.result);
        nd_network_free(network);
    }
}

static nd_network *two_one_way_links(void) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->mode = ND_ONE_WAY;
    add_link(network, "C", "D")->mode = ND_ONE_WAY;
    add_packets(network, "A", "B", 9e6);
    add_packets(network, "C", "D", 16e6);
    return network;
}

/* Kleinrock's square-root assignment: T = L (sum of sqrt f)^2 / (total f * spare capacity). */
TEST(a_budget_buys_the_square_root_assignment) {
    for (int spare_mbps = 1; spare_mbps < 1000; spare_mbps *= 9) {
        nd_network *network = two_one_way_links();
        nd_size_answer answer = {0};
        REQUIRE_OK(nd_size_for_budget(network, &(nd_size_options){0}, ND_AIM_MEAN_DELAY,
                                      25 + spare_mbps, &answer, &test_error));
        const double least_s = 8000 * 49e6 / (25e6 * spare_mbps * 1e6);
        CHECK_NEAR(figure(answer.result, "mean_delay_s"), least_s, 1e-6);
        CHECK(figure(answer.result, "mean_delay_bound_s") <= least_s);
        CHECK_TEXT(nd_result_text(answer.result, "summary", 0, "status"), "optimal");
        CHECK_NEAR(network->targets.mean_delay_s, least_s, 1e-6);
        nd_result_free(answer.result);
        nd_network_free(network);
    }
}

TEST(an_interrupted_series_still_has_a_plan) {
    const atomic_bool interrupt = true;
    const nd_size_options options = {.watch.interrupt = &interrupt};
    nd_network *network = two_one_way_links();
    nd_size_answer answer = {0};
    network->targets.max_utilization = 0.5;
    REQUIRE_OK(nd_size_for_budget(network, &options, ND_AIM_DELAY, 99, &answer, &test_error));
    CHECK(nd_result_ok(answer.result) && figure(answer.result, "cost") <= 99);
    CHECK_TEXT(nd_result_text(answer.result, "summary", 0, "status"), "feasible");
    nd_result_free(answer.result);

    REQUIRE_OK(nd_size_tradeoff(network, &options, ND_AIM_UTILIZATION, (const double[]){0.1}, 1,
                                &answer, &test_error));
    CHECK_TEXT(nd_result_text(answer.result, "tradeoff", 1, "status"), "skipped");
    nd_result_free(answer.result);

    REQUIRE_OK(nd_size_by_year(network, &options, 1, 3, &answer, &test_error));
    CHECK_NEAR(nd_result_number(answer.result, "years", 0, "cost"), 400, 1e-6);
    CHECK_NEAR(nd_result_number(answer.result, "years", 3, "cumulative_cost"), 400, 1e-6);
    nd_result_free(answer.result);
    nd_network_free(network);
}
