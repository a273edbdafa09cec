#include <math.h>

#include "lp/lp.h"
#include "support/check.h"
#include "support/networks.h"
#include "te/reroute.h"

#define TO_GAP 1e-6
#define PACKET_BITS 8000.0

enum { NODES = 7, MOST_TERMS = 128 };

static nd_result *reroute(nd_network *network, nd_reroute_options options) {
    nd_result *result = NULL;
    REQUIRE_OK(nd_reroute(network, &options, &result, &test_error));
    return result;
}

static double figure(const nd_result *result, const char *key) {
    return nd_result_number(result, "summary", 0, key);
}

static nd_network *parallel_links(const double *capacities_bps, int count, double rate_bps) {
    nd_network *network = new_network();
    for (int link = 0; link < count; link++) {
        add_link(network, "A", "B")->capacity_bps = capacities_bps[link];
    }
    add_packets(network, "A", "B", rate_bps);
    return network;
}

/* Each link in use keeps spare capacity in proportion to the root of its own. The thinnest is too
 * slow to be used, and the last is not built. */
TEST(parallel_links_follow_the_square_root_rule) {
    static const double RATES_BPS[] = {11e6, 13e6, 13.5e6};
    for (int at = 0; at < ND_COUNT_OF(RATES_BPS); at++) {
        const double rate_bps = RATES_BPS[at];
        nd_network *network = parallel_links((double[]){9e6, 4e6, 1e6, 1e3, 0}, 5, rate_bps);
        nd_result *result = reroute(network, (nd_reroute_options){0});
        const double least_s = PACKET_BITS / rate_bps * (6e3 * 6e3 / (14e6 - rate_bps) - 3);
        CHECK_NEAR(figure(result, "mean_delay_s"), least_s, TO_GAP);
        CHECK(figure(result, "mean_delay_bound_s") <= least_s * (1 + TO_FORMULA));
        CHECK_TEXT(nd_result_text(result, "summary", 0, "status"), "optimal");
        CHECK(nd_flow_profile(own_flows(network), 0)->paths.count == 3);
        nd_result_free(result);
        nd_network_free(network);
    }
}

static double evaluated_delay_s(const nd_network *network) {
    nd_result *result = NULL;
    REQUIRE_OK(nd_eval(network, NULL, &result, &test_error));
    const double delay_s = figure(result, "mean_delay_s");
    nd_result_free(result);
    return delay_s;
}

TEST(propagation_and_fixed_packet_sizes_agree_with_a_search_over_shares) {
    nd_network *network = parallel_links((double[]){9e6, 4e6}, 2, 8e6);
    network->links.items[0].delay_s = 3e-3;
    own_flows(network)->profiles.items[own_flows(network)->flows.items[0].profile].size_cv2 = 0;
    add_path(network, 0.5, (int[]){0, ND_NONE});
    add_path(network, 0.5, (int[]){1, ND_NONE});
    double least_s = INFINITY;
    for (int step = 1; step < 2000; step++) {
        own_flows(network)->paths.items[0].share = 1 - step / 4000.0;
        own_flows(network)->paths.items[1].share = step / 4000.0;
        least_s = fmin(least_s, evaluated_delay_s(network));
    }
    nd_result *result = reroute(network, (nd_reroute_options){0});
    CHECK_NEAR(figure(result, "mean_delay_s"), least_s, TO_GAP);
    CHECK(figure(result, "mean_delay_bound_s") <= least_s);
    nd_result_free(result);
    nd_network_free(network);
}

/* Column 0 is the peak, and then come each flow's Mb/s on each arc. */
static int column_of(const nd_network *network, int flow, int arc) {
    return 1 + flow * nd_arc_count(network) + arc;
}

static void conserve_flow(const nd_network *network, int index, nd_lp *lp) {
    const nd_flow *flow = &own_flows(network)->flows.items[index];
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        nd_lp_add_column(lp, 0, 0, nd_arc_exists(network, arc) ? INFINITY : 0, false);
    }
    for (int node = 0; node < network->nodes.count; node++) {
        nd_term terms[MOST_TERMS];
        int count = 0;
        for (int arc = 0; arc < nd_arc_count(network); arc++) {
            if (nd_arc_tail(network, arc) == node) {
                terms[count++] = (nd_term){column_of(network, index, arc), 1};
                terms[count++] = (nd_term){column_of(network, index, arc ^ 1), -1};
            }
        }
        const double sent = flow->amount / 1e6 * ((node == flow->from) - (node == flow->to));
        nd_lp_add_row(lp, terms, count, sent, sent);
    }
}

/* By the textbook program over nodes and arcs, which knows nothing of paths. */
static double least_peak(const nd_network *network) {
    const int flows = own_flows(network)->flows.count;
    nd_lp *lp = nd_lp_new();
    nd_lp_add_column(lp, 1, 0, INFINITY, false);
    for (int flow = 0; flow < flows; flow++) {
        conserve_flow(network, flow, lp);
    }
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        nd_term terms[MOST_TERMS] = {{0, -link->capacity_bps / 1e6}};
        int count = 1;
        for (int flow = 0; flow < flows; flow++) {
            terms[count++] = (nd_term){column_of(network, flow, arc), 1};
            if (link->mode == ND_SHARED) {
                terms[count++] = (nd_term){column_of(network, flow, arc ^ 1), 1};
            }
        }
        nd_lp_add_row(lp, terms, count, -INFINITY, 0);
    }
    nd_lp_outcome outcome;
    REQUIRE_OK(nd_lp_relax(lp, &(nd_watch){0}, &outcome, &test_error));
    nd_lp_free(lp);
    return outcome.objective;
}

static nd_network *random_network(nd_random *random) {
    nd_network *network = random_topology(random, NODES, 7);
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        link->capacity_bps = 1e6 * (2 + nd_random_below(random, 20));
        link->delay_s = 5e-3 * nd_random_unit(random);
        link->mode = (nd_link_mode)nd_random_below(random, 3);
    }
    add_random_flows(network, random, ND_PACKETS, 12, 3e6);
    return network;
}

TEST(random_networks_reach_the_least_peak_and_have_a_delay_if_it_is_under_1) {
    int counts[2] = {0};
    for (int seed = 0; seed < 80; seed++) {
        nd_random random = {seed};
        nd_network *network = random_network(&random);
        const double peak = least_peak(network);
        const nd_routing_aim aim = seed % 2 ? ND_LEAST_DELAY : ND_LEAST_UTILIZATION;
        nd_result *result = reroute(network, (nd_reroute_options){.aim = aim});
        CHECK(result->ok == (peak <= 1));
        CHECK(isinf(peak) == (figure(result, "unrouted") > 0));
        if (aim == ND_LEAST_DELAY && peak < 1) {
            CHECK_NEAR(figure(result, "mean_delay_bound_s"), evaluated_delay_s(network), TO_GAP);
            counts[0]++;
        } else if (isfinite(peak)) {
            CHECK_NEAR(figure(result, "max_utilization"), peak, TO_GAP);
            CHECK_NEAR(figure(result, "max_utilization_bound"), peak, TO_GAP);
            counts[1]++;
        }
        nd_result_free(result);
        nd_network_free(network);
    }
    CHECK(counts[0] >= 10 && counts[1] >= 10);
}

TEST(an_interrupted_search_claims_no_optimum_and_keeps_better_given_routes) {
    static const atomic_bool INTERRUPT = true;
    nd_network *network = parallel_links((double[]){9e6, 8e6}, 2, 12e6);
    nd_result *result = reroute(network, (nd_reroute_options){.watch.interrupt = &INTERRUPT});
    CHECK_TEXT(nd_result_text(result, "summary", 0, "status"), "feasible");
    CHECK_NEAR(figure(result, "max_utilization"), 0.75, TO_FORMULA);
    CHECK(figure(result, "minimized_gap") > TO_GAP);
    nd_result_free(result);
    nd_network_free(network);
}
