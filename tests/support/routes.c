#include "support/routes.h"

#include "route/aggregator.h"
#include "support/check.h"

void replace_routes(nd_packet_routes *routes, const flow_route *given, int count) {
    nd_aggregator made;
    REQUIRE(nd_aggregator_create(&made, routes));
    for (int at = 0; at < count; at++) {
        REQUIRE(nd_aggregator_add(&made, &given[at].flow, &given[at].route));
    }
    routes->aggregates.count = routes->unrouted.count = 0;
    for (int at = 0; at < made.aggregates.count; at++) {
        REQUIRE(ND_PUSH(&routes->aggregates, made.aggregates.items[at]));
    }
    for (int at = 0; at < made.unrouted.count; at++) {
        REQUIRE(ND_PUSH(&routes->unrouted, made.unrouted.items[at]));
    }
    nd_pool_adopt(&routes->pool, &made.kept);
    nd_aggregator_free(&made);
}
