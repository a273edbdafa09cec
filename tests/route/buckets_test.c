#include "route/paths/buckets.h"

#include "support/check.h"
#include "support/networks.h"

/* `ranks` is scratch, by node. */
static void check_order(const nd_graph *graph, const nd_shortest *shortest, int *ranks) {
    for (int node = 0; node < graph->node_count; node++) {
        ranks[node] = graph->node_count;
    }
    for (int rank = 0; rank < shortest->reached_count; rank++) {
        const int node = shortest->order[rank];
        REQUIRE(ranks[node] == graph->node_count && isfinite(shortest->distances[node]));
        ranks[node] = rank;
        for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
            const nd_edge *edge = &graph->out.edges[at];
            REQUIRE(
                !nd_edge_forwards(graph, shortest->distances, shortest->distances[node], edge) ||
                ranks[edge->node] < rank);
        }
    }
}

/* Returns whether buckets were used. */
static bool compare_with_heap(const nd_network *network) {
    nd_pool pool = {0};
    nd_graph graph;
    nd_shortest plain;
    nd_shortest quick;
    nd_buckets buckets;
    REQUIRE_OK(nd_graph_build(ND_INTACT(network, NULL), ND_PACKETS, &pool, &graph, &test_error));
    nd_shortest_create(&plain, &graph, &pool);
    nd_shortest_create(&quick, &graph, &pool);
    nd_buckets_create(&buckets, &graph, &pool);
    int *ranks = ND_NEW(&pool, int, graph.node_count);
    REQUIRE(!pool.failed);
    for (int destination = 0; destination < graph.node_count; destination++) {
        nd_shortest_find(&plain, &graph, destination);
        nd_buckets_find(&buckets, &quick, &graph, &destination, 1);
        REQUIRE(quick.reached_count == plain.reached_count);
        for (int node = 0; node < graph.node_count; node++) {
            REQUIRE(quick.distances[node] == plain.distances[node]);
        }
        check_order(&graph, &quick, ranks);
    }
    nd_pool_free(&pool);
    return buckets.count > 0;
}

TEST(buckets_find_the_distances_of_the_heap) {
    static const double FACTORS[] = {1, 0.1, 19, 57.3, 5000, 1e7};
    nd_random random = {8};
    for (int trial = 0; trial < 120; trial++) {
        const double factor = FACTORS[trial % ND_COUNT_OF(FACTORS)];
        nd_network *network = random_topology(&random, 20 + trial / 4, trial / 2);
        for (int link = 0; link < network->links.count; link++) {
            network->links.items[link].weight *= link % 3 == 0 ? factor : 1;
            network->links.items[link].capacity_bps = link % 11 == 10 ? 0 : 1;
        }
        network->nodes.items[trial % 20].bars_transit = trial % 4 == 1;
        network->nodes.items[trial % 17].role = factor < 100 && trial % 5 < 2 ? ND_LAN : ND_ROUTER;
        CHECK(compare_with_heap(network) == (factor < 1e7));
        nd_network_free(network);
    }
}
