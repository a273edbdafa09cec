/* Placement against a search of every path without a loop. */
#include "route/tunnels.h"

#include "model/forwarding/tunnels.h"
#include "route/packet_routes.h"
#include "support/check.h"
#include "support/networks.h"

enum { MOST_NODES = 8, MOST_ARCS = 48, PRIORITIES = 3 };

typedef struct {
    double weight, room;
    int hops;
} merit;

typedef struct {
    const nd_state *state;
    const nd_tunnel *tunnel;
    double room[MOST_ARCS];
    bool is_on_path[MOST_NODES];
    merit best;
} walk;

static const merit NO_HOPS = {0, INFINITY, 0};

/* False if the tunnel may not go on over the arc. */
static bool extend(const walk *search, int arc, merit *so_far) {
    const nd_network *network = search->state->network;
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    const int tail = nd_arc_tail(network, arc);
    const nd_node *node = &network->nodes.items[tail];
    if (node->role != ND_LAN) {
        so_far->weight += arc & 1 ? link->reverse_weight : link->weight;
        so_far->hops++;
    }
    so_far->room = fmin(so_far->room, search->room[arc]);
    return nd_arc_exists(network, arc) && !nd_link_is_down(search->state, nd_arc_link(arc)) &&
           link->reservable > 0 && search->room[arc] >= search->tunnel->bandwidth_bps &&
           (tail == search->tunnel->from || !node->bars_transit);
}

static bool is_better(merit one, merit other) {
    if (fabs(one.weight - other.weight) > 1e-9) {
        return one.weight < other.weight;
    }
    return one.hops != other.hops ? one.hops < other.hops : one.room > other.room;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as there are nodes */
static void try_paths(walk *search, int node, merit so_far) {
    const nd_network *network = search->state->network;
    if (node == search->tunnel->to) {
        search->best = is_better(so_far, search->best) ? so_far : search->best;
        return;
    }
    search->is_on_path[node] = true;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        merit longer = so_far;
        if (nd_arc_tail(network, arc) == node && !search->is_on_path[nd_arc_head(network, arc)] &&
            extend(search, arc, &longer)) {
            try_paths(search, nd_arc_head(network, arc), longer);
        }
    }
    search->is_on_path[node] = false;
}

static void check_tunnel(walk *search, const nd_placed_tunnel *placed) {
    const nd_network *network = search->state->network;
    search->best = (merit){INFINITY, 0, 0};
    try_paths(search, search->tunnel->from, NO_HOPS);
    REQUIRE((placed->arc_count > 0) == (search->best.hops > 0));
    merit own = NO_HOPS;
    int node = search->tunnel->from;
    for (int hop = 0; hop < placed->arc_count; hop++) {
        const int arc = placed->arcs[hop];
        REQUIRE(nd_arc_tail(network, arc) == node && extend(search, arc, &own));
        node = nd_arc_head(network, arc);
        search->room[arc] -= search->tunnel->bandwidth_bps;
        if (network->links.items[nd_arc_link(arc)].mode == ND_SHARED) {
            search->room[arc ^ 1] = search->room[arc];
        }
    }
    REQUIRE(placed->arc_count == 0 ||
            (node == search->tunnel->to && !is_better(search->best, own) &&
             fabs(placed->weight - own.weight) < 1e-9));
}

/* Tenths tie only to rounding. Node 0 may be a LAN. */
static nd_network *random_network(nd_random *random) {
    const int node_count = 4 + nd_random_below(random, MOST_NODES - 3);
    nd_network *network = random_topology(random, node_count, 2 + nd_random_below(random, 8));
    for (int at = 0; at < network->links.count; at++) {
        nd_link *link = &network->links.items[at];
        const int oddity = nd_random_below(random, 12);
        link->weight *= 0.1;
        link->reverse_weight = 0.1 * (1 + nd_random_below(random, 3));
        link->capacity_bps = oddity == 0 ? NAN : 4.0 * (1 + nd_random_below(random, 4));
        link->mode = oddity == 1 ? ND_ONE_WAY : oddity < 4 ? ND_SHARED : ND_DUPLEX;
        link->reservable = oddity == 4 ? 0 : oddity == 5 ? 0.5 : 1;
    }
    network->nodes.items[0].role = nd_random_below(random, 2) ? ND_LAN : ND_ROUTER;
    network->nodes.items[1].bars_transit = nd_random_below(random, 2);
    for (int count = 0; count < 20; count++) {
        const int from = nd_random_below(random, node_count - 1);
        const int to = (from + 1 + nd_random_below(random, node_count - 2)) % (node_count - 1);
        nd_tunnel tunnel = nd_tunnel_between(1 + from, 1 + to);
        tunnel.bandwidth_bps = nd_random_below(random, 6);
        tunnel.priority = nd_random_below(random, PRIORITIES);
        REQUIRE_OK(nd_network_add_tunnel(network, NULL, &tunnel, &test_error));
    }
    return network;
}

static void check_placement(const nd_state *state, const nd_placement *placement) {
    const nd_network *network = state->network;
    walk search = {.state = state};
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        search.room[arc] =
            isnan(link->capacity_bps) ? INFINITY : link->capacity_bps * link->reservable;
    }
    for (int priority = 0; priority < PRIORITIES; priority++) {
        for (int at = 0; at < network->tunnels.count; at++) {
            search.tunnel = &network->tunnels.items[at];
            if (search.tunnel->priority == priority) {
                check_tunnel(&search, &placement->tunnels[at]);
            }
        }
    }
}

TEST(each_tunnel_takes_the_best_path_that_is_left) {
    int unplaced_count = 0;
    nd_random random = {15};
    for (int round = 0; round < 400; round++) {
        nd_network *network = random_network(&random);
        bool down[MOST_ARCS / 2] = {false};
        down[nd_random_below(&random, network->links.count)] = round % 2;
        const nd_state state = {
            .network = network, .matrix = own_flows(network), .down_links = down};
        nd_packet_routes routes;
        REQUIRE_OK(nd_packet_routes_find(&state, 1, &routes, &test_error));
        check_placement(&state, routes.graph.placement);
        unplaced_count += routes.graph.placement->unplaced_count;
        nd_packet_routes_free(&routes);
        nd_network_free(network);
    }
    REQUIRE(unplaced_count > 100 && unplaced_count < 4000);
}
