#include <math.h>

#include "eval/report/eval.h"
#include "study/upgrades.h"
#include "support/check.h"
#include "support/networks.h"

#define VALUE(table, row, key) nd_result_number(result, table, row, key)

static nd_result *evaluated(nd_network *network) {
    nd_result *result = NULL;
    REQUIRE_OK(nd_eval_with(network, &(nd_eval_options){.max_paths = 9}, &result, &test_error));
    nd_network_free(network);
    return result;
}

/* It sends a packet of the default size in a second. */
static nd_link *add_hop(nd_network *network, const char *from, const char *to, double buffer) {
    nd_link *link = add_link(network, from, to);
    link->capacity_bps = 8000;
    link->buffer = buffer;
    return link;
}

TEST(an_overloaded_buffer_loses_and_has_a_finite_delay) {
    nd_network *network = new_network();
    add_hop(network, "A", "B", 2); /* its states weigh 1, 2 and 4 */
    add_hop(network, "B", "C", NAN);
    add_packets(network, "A", "C", 16000);
    nd_result *result = evaluated(network);
    CHECK_NEAR(VALUE("flows", 0, "loss"), 4.0 / 7, TO_FORMULA);
    CHECK_NEAR(VALUE("paths", 0, "loss"), 4.0 / 7, TO_FORMULA);
    CHECK_NEAR(VALUE("flows", 0, "delay_s"), 5.0 / 3 + 7, TO_ITERATION);
    CHECK_TEXT(nd_result_text(result, "flows", 0, "status"), "overloaded");
    CHECK_TEXT(nd_result_text(result, "flows", 0, "bottleneck"), "A-B");
    nd_result_free(result);
}

TEST(a_ring_settles_where_each_link_is_offered_what_those_before_it_pass) {
    enum { HOPS = 20 };
    for (int round = 0; round < 12; round++) {
        const double places = (double[]){1, 10, 1000}[round % 3];
        const double each = (double[]){0.9, 1.02, 1.5, 20}[round / 3] / (HOPS - 1);
        nd_network *network = new_network();
        for (int step = 0; step < 2 * HOPS; step++) {
            const char from[] = {(char)('a' + step % HOPS), 0};
            const char to[] = {(char)('a' + (step + (step < HOPS ? 1 : -1)) % HOPS), 0};
            if (step < HOPS) {
                add_hop(network, from, to, places)->mode = ND_ONE_WAY;
            } else {
                add_packets(network, from, to, 8000 * each);
            }
        }
        nd_result *result = evaluated(network);
        const double load = VALUE("links", 0, "utilization");
        const double loss = VALUE("links", 0, "loss");
        CHECK_NEAR(loss, (1 - load) / (pow(load, -places) - load), TO_ITERATION);
        CHECK_NEAR(load, -each * expm1((HOPS - 1) * log1p(-loss)) / loss, TO_ITERATION);
        CHECK_NEAR(VALUE("flows", 0, "loss"), load * loss / each, TO_ITERATION);
        nd_result_free(result);
    }
}

TEST(priorities_conserve_work_and_only_served_packets_are_in_the_way) {
    for (int overloads = 0; overloads < 2; overloads++) {
        nd_network *network = new_network();
        add_hop(network, "A", "B", NAN);
        add_packets(network, "A", "B", 2000)->packet_size = 500;
        add_packets(network, "A", "B", overloads ? 80000 : 4000)->priority = 2;
        nd_result *result = evaluated(network);
        const double high_s = VALUE("flows", 0, "delay_s") - 0.5;
        const double low_s = VALUE("flows", 1, "delay_s") - 1;
        CHECK_NEAR(overloads ? high_s : 0.25 * high_s + 0.5 * low_s,
                   overloads ? (0.125 + 0.75) / 0.75 : 0.75 * (0.125 + 0.5) / 0.25, TO_FORMULA);
        nd_result_free(result);
    }
}

TEST(burstiness_is_smoothed_by_a_link_and_by_splitting) {
    nd_network *network = new_network();
    network->models.delay = ND_QNA;
    add_hop(network, "A", "B", NAN);
    add_hop(network, "B", "C", NAN);
    add_hop(network, "B", "C", NAN);
    add_packets(network, "A", "C", 4000)->arrival_cv2 = 5;
    nd_result *result = evaluated(network);
    CHECK_NEAR(VALUE("links", 0, "mean_wait_s"), 3 * exp(-2.0 / 9), TO_FORMULA);
    CHECK_NEAR(VALUE("links", 2, "arrival_cv2"), 1 + (0.75 * 5 + 0.25 - 1) / 2, TO_FORMULA);
    nd_result_free(result);
}

TEST(a_short_busy_path_sets_the_percentile_though_a_long_one_is_slower_on_average) {
    nd_network *network = new_network();
    network->targets.percentile = 0.99;
    add_hop(network, "A", "B", NAN);
    nd_link *far = add_link(network, "A", "B");
    far->capacity_bps = 1e9;
    far->delay_s = 3;
    add_packets(network, "A", "B", 8000);
    nd_result *result = evaluated(network);
    CHECK_NEAR(VALUE("flows", 0, "percentile_delay_s"), 2 * log(100), TO_ITERATION);
    CHECK_NEAR(VALUE("paths", 0, "percentile_delay_s"), 2 * log(100), TO_ITERATION);
    nd_result_free(result);
}

TEST(tried_gains_are_the_slope_of_the_delay_and_a_mix_without_a_model_is_refused) {
    nd_network *network = new_network();
    add_hop(network, "A", "B", 1); /* the delay is 8000/C, and the loss 8000/(8000 + C) */
    add_packets(network, "A", "B", 8000);
    nd_evaluation evaluation;
    nd_upgrades gains;
    REQUIRE_OK(nd_evaluate(ND_INTACT(network, own_flows(network)), 1, &evaluation, &test_error));
    REQUIRE_OK(nd_upgrades_find(&evaluation, &gains, &test_error));
    CHECK_NEAR(gains.capacities.items[0].saved_s_per_bps, 1.0 / 8000, 1e-6);
    CHECK_NEAR(gains.capacities.items[0].by_a_tenth.loss, 0.5 - 1 / 2.1, TO_FORMULA);
    nd_evaluation_free(&evaluation);
    nd_upgrades_free(&gains);
    add_packets(network, "A", "B", 1)->priority = 2;
    CHECK_REFUSED(nd_check_modelled(network, own_flows(network), &test_error), "\"priority\"");
    network->models.delay = ND_QNA;
    CHECK_REFUSED(nd_check_modelled(network, own_flows(network), &test_error), "\"qna\"");
    nd_network_free(network);
}

static nd_network *two_in_line(double through_load, double crossing_load, double size_cv2) {
    nd_network *network = new_network();
    add_hop(network, "A", "B", NAN);
    add_hop(network, "B", "C", NAN);
    add_packets(network, "A", "C", 8000 * through_load)->size_cv2 = size_cv2;
    add_packets(network, "A", "B", 8000 * crossing_load)->size_cv2 = size_cv2;
    add_packets(network, "B", "C", 8000 * crossing_load)->size_cv2 = size_cv2;
    return network;
}

TEST(a_long_packet_is_long_on_every_hop) {
    nd_network *network = two_in_line(1e-9, 0, 1);
    network->targets.percentile = 0.99;
    nd_result *result = evaluated(network);
    CHECK_NEAR(VALUE("flows", 0, "percentile_delay_s"), 2 * log(100), 1e-6);
    CHECK_NEAR(VALUE("paths", 0, "percentile_delay_s"), 2 * log(100), 1e-6);
    nd_result_free(result);
}

/* `part` is NULL where no warning is due. */
static void check_doubt(nd_network *network, const char *part) {
    nd_result *result = evaluated(network);
    REQUIRE(nd_names_count(&result->warnings.lines) == (part != NULL));
    if (part != NULL) {
        CHECK_MENTIONS(nd_name(&result->warnings.lines, 0), part);
    }
    nd_result_free(result);
}

TEST(busy_links_in_line_are_doubted) {
    check_doubt(two_in_line(0.8, 0, 1), "\"B-C\" gets most of its packets from \"A-B\"");
    check_doubt(two_in_line(0.5, 0, 0), "not at random");
    check_doubt(two_in_line(0.7, 0, 1), NULL);
    check_doubt(two_in_line(0.45, 0.45, 1), NULL);
    nd_network *network = two_in_line(0.9, 0, 1);
    network->links.items[1].delay_s = 100;
    check_doubt(network, NULL);
}

TEST(bursts_under_qna_are_doubted) {
    for (int cv2 = 1; cv2 <= 4; cv2 += 3) {
        nd_network *network = new_network();
        network->models.delay = ND_QNA;
        add_hop(network, "A", "B", NAN);
        add_packets(network, "A", "B", 4000)->arrival_cv2 = cv2;
        check_doubt(network, cv2 > 1 ? "in bursts" : NULL);
    }
}
