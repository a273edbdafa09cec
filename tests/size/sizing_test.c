#include "size/sizing.h"

#include <math.h>

#include "support/check.h"
#include "support/networks.h"

static nd_network *two_links(void) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->mode = ND_ONE_WAY;
    add_link(network, "C", "D")->mode = ND_ONE_WAY;
    add_packets(network, "A", "B", 9e6);
    add_packets(network, "C", "D", 16e6);
    network->targets.mean_delay_s = 0.001;
    return network;
}

/* Frees the network. */
static nd_sizing *sized(nd_network *network, nd_watch watch) {
    nd_sizing *sizing = nd_sizing_new(network);
    REQUIRE_OK(nd_sizing_run(&sizing, &(nd_size_options){.watch = watch}, &test_error));
    CHECK(isnan(network->links.items[1].capacity_bps));
    nd_network_free(network);
    return sizing;
}

/* The square-root assignment: spare capacity = L (sum of sqrt f)^2 / (total f * T). */
TEST(a_search_that_meets_its_bound_has_converged) {
    nd_sizing *sizing = sized(two_links(), (nd_watch){0});
    CHECK(sizing->status == ND_PLAN_OPTIMAL && sizing->stop == ND_CONVERGED);
    CHECK_NEAR(sizing->cost, 25 + 8000 * 49e6 / (25e6 * 0.001) / 1e6, 1e-6);
    CHECK(sizing->lower_bound <= sizing->cost && nd_sizing_serves_all(sizing));
    nd_sizing_free(sizing);
}

TEST(a_deadline_is_told_from_an_interrupt) {
    const atomic_bool interrupt = true;
    nd_sizing *late = sized(two_links(), (nd_watch){.deadline_s = nd_clock_s()});
    nd_sizing *stopped = sized(two_links(), (nd_watch){.interrupt = &interrupt});
    CHECK(late->status == ND_PLAN_FEASIBLE && late->stop == ND_OUT_OF_TIME);
    CHECK(stopped->status == ND_PLAN_FEASIBLE && stopped->stop == ND_INTERRUPTED);
    nd_sizing_free(late);
    nd_sizing_free(stopped);
}

TEST(each_bridge_is_an_unprotected_failure) {
    nd_network *network = two_links();
    network->targets.survives[ND_LINK_RISK] = true;
    nd_sizing *sizing = sized(network, (nd_watch){0});
    CHECK(sizing->status == ND_PLAN_OPTIMAL && sizing->stop == ND_CONVERGED);
    CHECK(sizing->audit.unprotected_count == 2 && !nd_sizing_serves_all(sizing));
    nd_sizing_free(sizing);
}

TEST(an_overloaded_fixed_link_leaves_no_plan) {
    nd_network *network = two_links();
    network->links.items[0].fixed = true;
    network->links.items[0].capacity_bps = 8e6;
    nd_sizing *sizing = sized(network, (nd_watch){0});
    CHECK(sizing->status == ND_PLAN_INFEASIBLE && isinf(sizing->cost));
    CHECK(!nd_was_cut_short(sizing->stop));
    nd_sizing_free(sizing);
}
