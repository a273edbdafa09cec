#include "support/networks.h"

#include "model/paths.h"
#include "support/check.h"

nd_network *new_network(void) {
    nd_network *network = nd_network_new();
    REQUIRE(network != NULL);
    return network;
}

static int node_named(nd_network *network, const char *id) {
    int node = ND_NONE;
    REQUIRE_OK(nd_network_add_node(network, id, &node, &test_error));
    return node;
}

static nd_link *join(nd_network *network, int from, int to) {
    const nd_link link = nd_link_between(from, to);
    REQUIRE_OK(nd_network_add_link(network, NULL, &link, &test_error));
    return &network->links.items[network->links.count - 1];
}

nd_link *add_link(nd_network *network, const char *from, const char *to) {
    const int start = node_named(network, from);
    return join(network, start, node_named(network, to));
}

/* With a profile of its own, so that changing it touches no other flow. */
static nd_profile *add_flow(nd_network *network, nd_traffic traffic, int from, int to,
                            double amount) {
    nd_matrix *matrix = own_flows(network);
    const nd_flow flow = {
        .amount = amount, .from = from, .to = to, .profile = matrix->profiles.count};
    REQUIRE(ND_PUSH(&matrix->profiles, nd_profile_of(traffic)));
    REQUIRE_OK(nd_matrix_add_flow(matrix, NULL, flow, &test_error));
    REQUIRE_OK(nd_matrix_finish(matrix, network->nodes.count, &test_error));
    return &matrix->profiles.items[flow.profile];
}

nd_profile *add_packets(nd_network *network, const char *from, const char *to, double rate_bps) {
    const int source = node_named(network, from);
    return add_flow(network, ND_PACKETS, source, node_named(network, to), rate_bps);
}

nd_profile *add_calls(nd_network *network, const char *from, const char *to, double erlangs) {
    const int source = node_named(network, from);
    return add_flow(network, ND_CALLS, source, node_named(network, to), erlangs);
}

void add_path(nd_network *network, double share, const int *links) {
    nd_matrix *matrix = own_flows(network);
    const nd_flow *flow = &matrix->flows.items[matrix->flows.count - 1];
    int count = 0;
    while (links[count] != ND_NONE) {
        count++;
    }
    REQUIRE_OK(nd_matrix_add_path(network, matrix, flow, links, count, (nd_path){.share = share},
                                  &test_error));
    nd_span *paths = &matrix->profiles.items[flow->profile].paths;
    paths->first = matrix->paths.count - ++paths->count;
}

static int other_node(nd_random *random, int node_count, int node) {
    return (node + 1 + nd_random_below(random, node_count - 1)) % node_count;
}

nd_network *random_topology(nd_random *random, int node_count, int extra_link_count) {
    REQUIRE(node_count >= 2);
    nd_network *network = new_network();
    for (int node = 0; node < node_count; node++) {
        char id[16];
        snprintf(id, sizeof id, "n%d", node);
        node_named(network, id);
    }
    for (int at = 1; at < node_count + extra_link_count; at++) {
        const bool grows_tree = at < node_count;
        const int from = grows_tree ? at : nd_random_below(random, node_count);
        const int to =
            grows_tree ? nd_random_below(random, at) : other_node(random, node_count, from);
        join(network, from, to)->weight = 1 + nd_random_below(random, 3);
    }
    return network;
}

void add_random_flows(nd_network *network, nd_random *random, nd_traffic traffic, int count,
                      double most) {
    for (int flow = 0; flow < count; flow++) {
        const int from = nd_random_below(random, network->nodes.count);
        const int to = other_node(random, network->nodes.count, from);
        add_flow(network, traffic, from, to, most * (0.1 + 0.9 * nd_random_unit(random)));
    }
}
