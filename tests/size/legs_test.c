/* The sizer of capacity on a route that crosses a link twice. */
#include "size/capacity/model.h"
#include "support/check.h"
#include "support/networks.h"
#include "support/routes.h"

TEST(a_link_that_a_path_crosses_twice_counts_twice_in_its_row) {
    nd_network *network = new_network();
    add_link(network, "A", "B");
    add_link(network, "B", "C");
    add_link(network, "C", "A");
    for (int link = 0; link < 3; link++) {
        network->links.items[link].mode = ND_ONE_WAY;
        network->links.items[link].cost_per_mbps = 1;
        network->links.items[link].delay_s = 1e-3;
    }
    /* These load the links as the first flow will, once round the ring and on to B. */
    add_packets(network, "A", "B", 1e6)->max_delay_s = 20e-3;
    add_packets(network, "B", "A", 1e6);
    add_packets(network, "A", "B", 1e6);
    const nd_leg legs[] = {{ND_FORWARDED, 1, &(int){2}}, {ND_FORWARDED, 1, &(int){1}}};
    const flow_route round = {0, {1, 0, 2, legs}};
    const nd_size_problem problem = {.network = network,
                                     .cases = ND_INTACT(network, own_flows(network)),
                                     .case_count = 1,
                                     .threads = 1};
    nd_capacity_model model;
    nd_notes reasons = {0};
    REQUIRE_OK(nd_capacity_model_create(&model, &problem, &test_error));
    replace_routes(&model.cases[0].routes, &round, 1);
    model.place_count = nd_place_count(&model.cases[0].routes);
    model.onward = ND_NEW(&model.pool, nd_onward_delay, model.place_count);
    model.next_steps = ND_NEW(&model.pool, int, model.place_count);
    /* Four hops share 16 ms, and a packet of 8000 bits takes 4 ms at 2 Mb/s to spare. */
    REQUIRE(nd_capacity_find_limits(&model, &reasons));
    CHECK_NEAR(model.links[0].baseline_bps, 4e6, 1e-6);
    CHECK_NEAR(model.links[1].baseline_bps, 3e6, 1e-6);
    CHECK(nd_capacity_check(&model, (const double[]){4e6, 3e6, 3e6}));
    const double short_bps[] = {3e6, 3e6, 3e6};
    REQUIRE(!nd_capacity_check(&model, short_bps) && model.rows.items[0].terms.count == 4);
    CHECK(nd_row_terms(&model, 0)[0].link == 0 && nd_row_terms(&model, 0)[1].link == 0);
    CHECK_NEAR(nd_row_spare_s(&model, 0, short_bps), -8e-3, TO_FORMULA);
    nd_capacity_model_free(&model);
    nd_network_free(network);
}
