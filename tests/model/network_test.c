#include <math.h>

#include "model/geometry.h"
#include "support/check.h"
#include "support/networks.h"

TEST(propagation_comes_from_delay_then_length_then_the_great_circle) {
    nd_network *network = new_network();
    nd_link *link = add_link(network, "equator", "pole");
    CHECK(nd_link_propagation_s(network, link) == 0);
    network->nodes.items[0] = (nd_node){.lat = 0, .lon = 20};
    network->nodes.items[1] = (nd_node){.lat = 90, .lon = -70};
    CHECK_NEAR(nd_link_propagation_s(network, link), 6371 * M_PI / 2 * 5e-6, TO_FORMULA);
    link->length_km = 200;
    CHECK_NEAR(nd_link_propagation_s(network, link), 1e-3, TO_FORMULA);
    link->delay_s = 0.25;
    CHECK(nd_link_propagation_s(network, link) == 0.25);
    nd_network_free(network);
}

TEST(parallel_links_and_flows_are_told_apart_in_a_copy) {
    nd_network *network = new_network();
    for (int count = 0; count < 6; count++) {
        add_link(network, "A", "B");
        add_calls(network, "A", "B", 1);
    }
    nd_network *copy = nd_network_copy(network);
    nd_network_free(network);
    REQUIRE(copy != NULL);
    nd_flow_name room;
    CHECK_TEXT(nd_link_id(copy, 5), "A-B#6");
    CHECK_TEXT(nd_flow_id(copy, own_flows(copy), 5, &room), "A-to-B#6");
    nd_network_free(copy);
}
