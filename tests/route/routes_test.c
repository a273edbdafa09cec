#include <math.h>

#include "route/call_routes.h"
#include "route/packet_routes.h"
#include "support/check.h"
#include "support/networks.h"

static nd_call_routes call_routes_of(const nd_network *network, const bool *down) {
    nd_call_routes routes;
    REQUIRE_OK(nd_call_routes_find(&(nd_state){network, own_flows(network), .down_links = down},
                                   &routes, &test_error));
    return routes;
}

TEST(calls_in_both_directions_take_the_first_of_parallel_links) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->trunks = 0;
    add_link(network, "B", "A");
    add_link(network, "A", "B");
    add_calls(network, "A", "B", 1);
    add_calls(network, "B", "A", 1);
    nd_call_routes routes = call_routes_of(network, NULL);
    REQUIRE(routes.links.count == 2);
    CHECK(routes.links.items[0] == 1 && routes.links.items[1] == 1);
    nd_call_routes_free(&routes);
    nd_network_free(network);
}

TEST(a_failed_path_gives_its_share_to_survivors_then_standbys_then_shortest_paths) {
    nd_network *network = new_network();
    for (int link = 0; link < 5; link++) {
        add_link(network, "A", "B");
    }
    add_calls(network, "A", "B", 1);
    const double shares[] = {0.5, 0.3, 0.2, 0};
    for (int link = 0; link < 4; link++) {
        add_path(network, shares[link], (const int[]){link, ND_NONE});
    }
    const int route_counts[] = {3, 2, 1, 1, 1};
    const double first_shares[] = {0.5, 0.6, 1, 1, 1};
    bool down[5] = {false};
    for (int failed = 0; failed < 5; down[failed++] = true) {
        nd_call_routes routes = call_routes_of(network, down);
        REQUIRE(routes.routes.count == route_counts[failed]);
        CHECK(routes.links.items[0] == failed);
        CHECK_NEAR(routes.routes.items[0].share, first_shares[failed], TO_ROUNDING);
        nd_call_routes_free(&routes);
    }
    nd_call_routes routes = call_routes_of(network, down);
    CHECK(routes.routes.count == 0 && routes.unrouted.count == 1);
    nd_call_routes_free(&routes);
    nd_network_free(network);
}

TEST(weights_that_differ_by_rounding_tie) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->weight = 0.1;
    add_link(network, "B", "C")->weight = 0.2;
    add_link(network, "A", "C")->weight = 0.3;
    add_link(network, "A", "C")->weight = 0.3000001;
    add_packets(network, "A", "C", 1);
    nd_packet_routes routes;
    REQUIRE_OK(
        nd_packet_routes_find(ND_INTACT(network, own_flows(network)), 1, &routes, &test_error));
    REQUIRE(routes.aggregates.count == 1);
    CHECK(routes.aggregates.items[0].step_count == 3 &&
          routes.aggregates.items[0].steps[0].ways == 2);
    nd_packet_routes_free(&routes);
    nd_network_free(network);
}

TEST(a_weight_that_rounding_would_swallow_is_refused) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->weight = 1e-10;
    add_link(network, "B", "C")->weight = 1e10;
    add_packets(network, "A", "C", 1);
    nd_packet_routes routes;
    CHECK_REFUSED(
        nd_packet_routes_find(ND_INTACT(network, own_flows(network)), 1, &routes, &test_error),
        "A-B");
    nd_packet_routes_free(&routes);
    nd_network_free(network);
}

TEST(routes_do_not_depend_on_the_threads) {
    nd_random random = {5};
    nd_network *network = random_topology(&random, 200, 300);
    add_random_flows(network, &random, ND_PACKETS, 600, 1e6);
    nd_packet_routes one;
    nd_packet_routes many;
    REQUIRE_OK(nd_packet_routes_find(ND_INTACT(network, own_flows(network)), 1, &one, &test_error));
    REQUIRE_OK(
        nd_packet_routes_find(ND_INTACT(network, own_flows(network)), 3, &many, &test_error));
    REQUIRE(one.aggregates.count == many.aggregates.count && one.aggregates.count > 100);
    for (int index = 0; index < one.aggregates.count; index++) {
        const nd_aggregate *aggregate = &one.aggregates.items[index];
        REQUIRE(aggregate->step_count == many.aggregates.items[index].step_count);
        for (int step = 0; step < aggregate->step_count; step++) {
            CHECK(aggregate->steps[step].arc == many.aggregates.items[index].steps[step].arc);
        }
    }
    nd_packet_routes_free(&one);
    nd_packet_routes_free(&many);
    nd_network_free(network);
}
