#include <math.h>

#include "size/size.h"
#include "support/check.h"
#include "support/networks.h"

enum { CHOICES = 5, MOST_LINKS = 5, SMALL = 4000000, LARGE = 10000000 };

static double figure(const nd_result *result, const char *key) {
    return nd_result_number(result, "summary", 0, key);
}

static nd_result *sized(nd_network *network, nd_size_options options) {
    nd_size_answer answer = {0};
    options.report.threads = 1;
    REQUIRE_OK(nd_size_with(network, &options, &answer, &test_error));
    return answer.result;
}

static void add_module(nd_network *network, nd_link *link, double capacity_bps, double cost) {
    const nd_module module = {.capacity_bps = capacity_bps, .cost = cost};
    REQUIRE_OK(nd_link_add_module(network, link, module, &test_error));
}

/* With nothing down, and with each link down. Flows that are cut off do not count. */
static bool holds_through_cuts(const nd_network *network) {
    bool holds = true;
    for (int cut = ND_NONE; holds && cut < network->links.count; cut++) {
        bool down[MOST_LINKS + 1] = {false};
        down[cut + 1] = true;
        nd_evaluation evaluation;
        REQUIRE_OK(nd_evaluate(&(nd_state){network, own_flows(network), .down_links = down + 1}, 1,
                               &evaluation, &test_error));
        const nd_totals *totals = &evaluation.totals;
        holds = totals->flow_counts[ND_MISSED] + totals->flow_counts[ND_OVERLOADED] == 0 &&
                totals->link_counts[ND_FINE] == network->links.count;
        nd_evaluation_free(&evaluation);
    }
    return holds;
}

/* What each link may be given. A size of 0 stands as one too small for any traffic, so that the
 * routes stay. */
typedef struct {
    int count;
    double sizes[MOST_LINKS][CHOICES], costs[MOST_LINKS][CHOICES];
} menu;

/* The least cost under `limit` of the plans on the menu that hold; else INFINITY. */
static double brute_force(nd_network *network, nd_traffic traffic, const menu *choices,
                          double limit) {
    double least = INFINITY;
    const int plan_count = (int)pow(choices->count, network->links.count);
    for (int plan = 0; plan < plan_count; plan++) {
        double cost = 0;
        for (int link = 0, rest = plan; link < network->links.count;
             link++, rest /= choices->count) {
            nd_link *own = &network->links.items[link];
            *(traffic == ND_CALLS ? &own->trunks : &own->capacity_bps) =
                fmax(choices->sizes[link][rest % choices->count], 1);
            cost += choices->costs[link][rest % choices->count];
        }
        if (cost < fmin(least, limit) && holds_through_cuts(network)) {
            least = cost;
        }
    }
    return least;
}

static void check_against_brute_force(nd_network *network, nd_traffic traffic, const menu *choices,
                                      nd_size_options options) {
    nd_network *planned = nd_network_copy(network);
    REQUIRE(planned != NULL);
    planned->targets.survives[ND_LINK_RISK] = true;
    nd_result *result = sized(planned, options);
    const double cost = figure(result, "cost");
    const bool claims_all = !isnan(cost) && holds_through_cuts(planned);
    const double least = brute_force(network, traffic, choices, claims_all ? cost + 1 : INFINITY);
    if (claims_all) {
        CHECK_NEAR(cost, least, TO_ITERATION);
        CHECK_NEAR(figure(result, "lower_bound"), least, 1e-6);
    } else {
        CHECK(!result->ok && isinf(least));
    }
    nd_result_free(result);
    nd_network_free(planned);
}

TEST(single_modules_on_what_is_kept_match_brute_force_through_failures) {
    for (uint64_t seed = 0; seed < 120; seed++) {
        nd_random random = {seed};
        nd_network *network = random_topology(&random, 4, 2);
        add_random_flows(network, &random, ND_PACKETS, 5, 5e6);
        network->targets.max_delay_s = seed % 3 == 0 ? 4e-3 : 6e-3;
        const nd_size_options options = {.keeps_installed = seed % 2 == 0, .is_one_module = true};
        menu choices = {.count = 4};
        for (int index = 0; index < network->links.count; index++) {
            nd_link *link = &network->links.items[index];
            const double kept_bps = 2e6 * nd_random_below(&random, 4);
            link->capacity_bps = kept_bps > 0 ? kept_bps : NAN;
            for (int at = 0; at < choices.count; at++) {
                choices.sizes[index][at] = (options.keeps_installed ? kept_bps : 0) + 5e6 * at;
                if (at > 0) {
                    choices.costs[index][at] = 3 * (at - 1) + nd_random_below(&random, 5);
                    add_module(network, link, 5e6 * at, choices.costs[index][at]);
                }
            }
        }
        check_against_brute_force(network, ND_PACKETS, &choices, options);
        nd_network_free(network);
    }
}

TEST(steps_of_trunks_on_what_is_kept_match_brute_force_through_failures) {
    for (uint64_t seed = 0; seed < 30; seed++) {
        nd_random random = {seed};
        nd_network *network = random_topology(&random, 3, 2);
        add_random_flows(network, &random, ND_CALLS, 4, 2);
        network->targets.max_blocking = 0.02;
        menu choices = {.count = CHOICES};
        for (int index = 0; index < network->links.count; index++) {
            nd_link *link = &network->links.items[index];
            link->trunks = 1 + nd_random_below(&random, 8);
            link->trunk_step = 4;
            link->cost_per_trunk = 1 + nd_random_below(&random, 4);
            for (int at = 0; at < CHOICES; at++) {
                choices.sizes[index][at] = link->trunks + 4 * at;
                choices.costs[index][at] = 4 * at * link->cost_per_trunk;
            }
        }
        check_against_brute_force(network, ND_CALLS, &choices,
                                  (nd_size_options){.keeps_installed = true});
        nd_network_free(network);
    }
}

static nd_network *triangle(void) {
    nd_network *network = new_network();
    add_link(network, "A", "B");
    add_link(network, "A", "C");
    add_link(network, "B", "C");
    add_packets(network, "A", "B", 60e6);
    add_packets(network, "A", "C", 50e6);
    network->targets.max_utilization = 1;
    return network;
}

TEST(a_bridge_is_named_and_the_rest_is_sized) {
    nd_network *network = triangle();
    add_link(network, "C", "D");
    add_packets(network, "C", "D", 5e6);
    network->targets.survives[ND_LINK_RISK] = network->targets.survives[ND_NODE_RISK] = true;
    nd_result *result = sized(network, (nd_size_options){0});
    CHECK(!result->ok && figure(result, "unprotected") == 1);
    CHECK_MENTIONS(result->verdict, "failure of link C-D.");
    CHECK_NEAR(figure(result, "cost"), 110 + 110 + 60 + 5, TO_ITERATION);
    nd_result_free(result);
    nd_network_free(network);
}

TEST(a_detour_too_long_for_the_target_is_named_and_still_carries_its_load) {
    nd_network *network = triangle();
    network->links.items[2].delay_s = 0.02;
    network->targets.max_delay_s = 0.01;
    network->targets.survives[ND_LINK_RISK] = true;
    nd_result *result = sized(network, (nd_size_options){0});
    CHECK(!result->ok && figure(result, "unprotected") == 2);
    CHECK_MENTIONS(nd_name(&result->warnings.lines, 0), "link A-B: propagation alone takes 20 ms");
    CHECK_NEAR(network->links.items[2].capacity_bps, 60e6, TO_ITERATION);
    CHECK(figure(result, "worst_delay_s") > 0.02);
    nd_result_free(result);
    nd_network_free(network);
}

TEST(only_additions_and_new_links_are_paid_for_under_every_sizer) {
    for (int by_trial = 0; by_trial < 2; by_trial++) {
        nd_network *network = triangle();
        for (int link = 0; link < 3; link++) {
            network->links.items[link].capacity_bps = link < 2 ? 100e6 : NAN;
            network->links.items[link].setup_cost = 1000;
            add_module(network, &network->links.items[link], 30e6, 1);
        }
        network->models.delay = by_trial ? ND_QNA : ND_KLEINROCK;
        network->targets.max_utilization = 0.9;
        network->targets.survives[ND_LINK_RISK] = true;
        nd_result *result = sized(network, (nd_size_options){.keeps_installed = true});
        CHECK_NEAR(figure(result, "cost"), 1 + 1 + 3 + 1000, TO_ITERATION);
        CHECK_NEAR(nd_result_number(result, "plan", 0, "added_capacity_bps"), 30e6, TO_ROUNDING);
        CHECK_NEAR(figure(result, "max_utilization"), 110.0 / 130, TO_ITERATION);
        nd_result_free(result);
        nd_network_free(network);
    }
}

TEST(one_module_is_enough_for_a_load_that_fits_but_for_rounding) {
    for (int is_over = 0; is_over < 2; is_over++) {
        nd_network *network = new_network();
        nd_link *link = add_link(network, "A", "B");
        add_module(network, link, SMALL, 1);
        add_module(network, link, LARGE, 5);
        add_packets(network, "A", "B", LARGE * (is_over ? 1.01 : 1 + 1e-12));
        network->targets.max_utilization = 1;
        nd_result *result = sized(network, (nd_size_options){.is_one_module = true});
        CHECK_NEAR(figure(result, "cost"), is_over ? NAN : 5, TO_ROUNDING);
        CHECK_MENTIONS(result->verdict, is_over ? "link A-B needs 10.1 Mb/s" : "is met");
        nd_result_free(result);
        nd_network_free(network);
    }
}

TEST(a_plan_for_several_matrices_costs_no_more_than_one_for_every_peak) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        nd_random random = {seed};
        const nd_traffic traffic = seed % 2 == 0 ? ND_CALLS : ND_PACKETS;
        nd_network *peaks = random_topology(&random, 5, 2);
        add_random_flows(peaks, &random, traffic, 8, traffic == ND_CALLS ? 10 : 1e7);
        peaks->targets.max_blocking = 0.01;
        peaks->targets.max_delay_s = 3e-3;
        nd_network *hours = nd_network_copy(peaks);
        REQUIRE(hours != NULL);
        REQUIRE_OK(nd_network_add_matrix(hours, "night", &test_error));
        nd_matrix *night = nd_last_matrix(hours);
        const int name = night->name;
        REQUIRE(nd_matrix_copy(night, own_flows(hours)));
        night->name = name;
        for (int flow = 0; flow < night->flows.count; flow++) {
            hours->matrices.items[flow % 2].flows.items[flow].amount *= 0.3;
        }
        nd_result *for_peaks = sized(peaks, (nd_size_options){0});
        nd_result *for_hours = sized(hours, (nd_size_options){0});
        CHECK(for_hours->ok && figure(for_hours, "scenarios") == 2);
        CHECK(figure(for_hours, "cost") <= figure(for_peaks, "cost") * (1 + 1e-6));
        nd_result_free(for_peaks);
        nd_result_free(for_hours);
        nd_network_free(peaks);
        nd_network_free(hours);
    }
}

TEST(an_interrupted_search_gives_a_plan_that_holds) {
    static const atomic_bool interrupted = true;
    for (uint64_t seed = 0; seed < 20; seed++) {
        nd_random random = {seed};
        const nd_traffic traffic = seed % 2 == 0 ? ND_CALLS : ND_PACKETS;
        nd_network *network = random_topology(&random, 4, 2);
        add_random_flows(network, &random, traffic, 6, traffic == ND_CALLS ? 10 : 1e7);
        network->targets.max_blocking = 0.01;
        network->targets.max_delay_s = 3e-3;
        network->models.delay = seed % 4 == 1 ? ND_QNA : ND_KLEINROCK;
        network->targets.survives[ND_LINK_RISK] = true;
        nd_result *result = sized(network, (nd_size_options){.watch.interrupt = &interrupted});
        CHECK(figure(result, "cost") > 0 && holds_through_cuts(network));
        nd_result_free(result);
        nd_network_free(network);
    }
}
