#include "model/forwarding/tunnels.h"

#include <stdio.h>

const nd_key ND_TUNNEL_KEYS[] = {
    {"bandwidth", offsetof(nd_tunnel, bandwidth_bps), ND_RATE, false},
    {"priority", offsetof(nd_tunnel, priority), ND_COUNT, false},
    {0},
};

static nd_status check_end(const nd_network *network, int node, nd_error *error) {
    const nd_node_role role = network->nodes.items[node].role;
    return role == ND_ROUTER ? ND_OK
                             : ND_FAIL(error, "\"%s\" is a %s, and a tunnel joins two routers",
                                       nd_node_id(network, node), role == ND_LAN ? "LAN" : "group");
}

static const char *make_id(const nd_network *network, const nd_tunnel *tunnel, nd_flow_name *room) {
    const size_t length =
        (size_t)snprintf(room->text, sizeof room->text, "%.120s-to-%.120s",
                         nd_node_id(network, tunnel->from), nd_node_id(network, tunnel->to));
    for (int number = 2; nd_names_find(&network->tunnel_ids, room->text) != ND_NONE; number++) {
        snprintf(room->text + length, sizeof room->text - length, "#%d", number);
    }
    return room->text;
}

nd_status nd_network_add_tunnel(nd_network *network, const char *id, const nd_tunnel *tunnel,
                                nd_error *error) {
    if (tunnel->from == tunnel->to) {
        return ND_FAIL(error, "a tunnel must join two different nodes, not \"%s\" to itself",
                       nd_node_id(network, tunnel->from));
    }
    ND_TRY(check_end(network, tunnel->from, error));
    ND_TRY(check_end(network, tunnel->to, error));
    nd_flow_name room;
    id = id == NULL ? make_id(network, tunnel, &room) : id;
    ND_TRY(nd_id_check(id, error));
    if (nd_names_find(&network->tunnel_ids, id) != ND_NONE) {
        return ND_FAIL(error, "another tunnel has the id \"%s\"", id);
    }
    ND_TRY_MEMORY(ND_RESERVE(&network->tunnels, 1) &&
                      nd_names_add(&network->tunnel_ids, id) != ND_NONE,
                  error);
    network->tunnels.items[network->tunnels.count++] = *tunnel;
    return ND_OK;
}
