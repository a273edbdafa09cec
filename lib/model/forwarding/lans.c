#include "model/forwarding/lans.h"

static bool is_lan(const nd_network *network, int node) {
    return network->nodes.items[node].role == ND_LAN;
}

int nd_count_nodes(const nd_network *network, nd_node_role role) {
    int count = 0;
    for (int node = 0; node < network->nodes.count; node++) {
        count += network->nodes.items[node].role == role;
    }
    return count;
}

nd_status nd_check_not_lan(const nd_network *network, int node, nd_error *error) {
    return is_lan(network, node)
               ? ND_FAIL(error,
                         "\"%s\" is a LAN, where no traffic starts or ends: name a router on it",
                         nd_node_id(network, node))
               : ND_OK;
}

nd_status nd_check_lan_link(const nd_network *network, const nd_link *link, nd_error *error) {
    return is_lan(network, link->from) && is_lan(network, link->to)
               ? ND_FAIL(error,
                         "it joins the LANs \"%s\" and \"%s\": make them one if they are bridged, "
                         "or put a router between them",
                         nd_node_id(network, link->from), nd_node_id(network, link->to))
               : ND_OK;
}

static nd_status check_ends(const nd_network *network, int from, int to, nd_error *error) {
    ND_TRY(nd_check_not_lan(network, from, error));
    return nd_check_not_lan(network, to, error);
}

static nd_status check_waypoints(const nd_network *network, const nd_matrix *matrix, nd_span via,
                                 nd_error *error) {
    for (int at = via.first; at < via.first + via.count; at++) {
        ND_TRY(nd_check_not_lan(network, matrix->waypoints.items[at], error));
    }
    return ND_OK;
}

static nd_status check_flows(const nd_network *network, const nd_matrix *matrix, nd_error *error) {
    for (int index = 0; index < matrix->flows.count; index++) {
        const nd_flow *flow = &matrix->flows.items[index];
        if (check_ends(network, flow->from, flow->to, error) != ND_OK ||
            check_waypoints(network, matrix, nd_flow_profile(matrix, index)->via, error) != ND_OK) {
            nd_flow_name room;
            nd_error_place(error, "flow \"%s\"", nd_flow_id(network, matrix, index, &room));
            return ND_BAD_INPUT;
        }
    }
    return ND_OK;
}

static nd_status check_members(const nd_network *network, int group, nd_error *error) {
    const nd_span members = network->nodes.items[group].members;
    for (int at = members.first; at < members.first + members.count; at++) {
        if (nd_check_not_lan(network, network->group_members.items[at].node, error) != ND_OK) {
            nd_error_place(error, "group \"%s\"", nd_node_id(network, group));
            return ND_BAD_INPUT;
        }
    }
    return ND_OK;
}

nd_status nd_check_lans(const nd_network *network, nd_error *error) {
    if (nd_count_nodes(network, ND_LAN) == 0) {
        return ND_OK;
    }
    for (int link = 0; link < network->links.count; link++) {
        if (nd_check_lan_link(network, &network->links.items[link], error) != ND_OK) {
            nd_error_place(error, "link \"%s\"", nd_link_id(network, link));
            return ND_BAD_INPUT;
        }
    }
    for (int at = 0; at < network->tunnels.count; at++) {
        const nd_tunnel *tunnel = &network->tunnels.items[at];
        if (check_ends(network, tunnel->from, tunnel->to, error) != ND_OK) {
            nd_error_place(error, "tunnel \"%s\"", nd_name(&network->tunnel_ids, at));
            return ND_BAD_INPUT;
        }
    }
    for (int node = 0; node < network->nodes.count; node++) {
        ND_TRY(check_members(network, node, error));
    }
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        ND_TRY(check_flows(network, &network->matrices.items[matrix], error));
    }
    return ND_OK;
}
