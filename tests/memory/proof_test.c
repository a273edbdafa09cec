/* A proof that runs out of time. It is tested here because this program's clock is its own. */
#include "size/design/design.h"
#include "size/size.h"
#include "support/check.h"
#include "support/networks.h"

__typeof__(nd_design_prove) real_prove __asm__("__real_nd_design_prove");
__typeof__(nd_design_prove) wrap_prove __asm__("__wrap_nd_design_prove");

static int stalls_left;
static double stalled_bound;

/* Each reading of the clock takes a second, so watching it uses up the time. */
nd_status wrap_prove(const nd_design *design, double upper_bound, const nd_watch *watch,
                     nd_design_proof *proof, nd_error *error) {
    if (stalls_left == 0) {
        return real_prove(design, upper_bound, watch, proof, error);
    }
    stalls_left--;
    while (!nd_watch_expired(watch)) {
    }
    const nd_status status = real_prove(design, upper_bound, watch, proof, error);
    stalled_bound = proof->lower_bound;
    return status;
}

/* One module carries all three flows, so the best plan is a tree: two links. */
TEST(a_proof_that_was_cut_short_gets_the_time_that_the_search_leaves) {
    static const char *const NODES[] = {"A", "B", "C", "A"};
    nd_network *network = new_network();
    for (int at = 0; at < 3; at++) {
        nd_link *link = add_link(network, NODES[at], NODES[at + 1]);
        const nd_module module = {.capacity_bps = 1e7, .cost = 10};
        REQUIRE_OK(nd_link_add_module(network, link, module, &test_error));
        add_packets(network, NODES[at], NODES[at + 1], 1e6);
    }
    network->targets.max_utilization = 1;
    const nd_size_options options = {
        .report.threads = 1, .chooses_routes = true, .watch.deadline_s = nd_clock_s() + 1e6};
    nd_size_answer answer = {0};
    stalls_left = 1;
    REQUIRE_OK(nd_size_with(network, &options, &answer, &test_error));
    CHECK(stalls_left == 0 && stalled_bound < 20);
    CHECK(nd_result_number(answer.result, "summary", 0, "cost") == 20);
    CHECK(nd_result_number(answer.result, "summary", 0, "lower_bound") == 20);
    nd_result_free(answer.result);
    nd_network_free(network);
}
