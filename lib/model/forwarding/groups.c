#include "model/forwarding/groups.h"

#include "model/voice.h"

/* Thirds may be written as 33.3%. */
#define SHARE_SLACK 2e-3

enum { MOST_MEMBERS = 10000 }; /* each new one is compared with the others */

int nd_nodes_before_groups(const nd_network *network) {
    int count = network->nodes.count;
    while (count > 0 && nd_is_group(network, count - 1)) {
        count--;
    }
    for (int node = 0; nd_has_groups(network) && node < count; node++) {
        if (nd_is_group(network, node)) {
            return 0;
        }
    }
    return count;
}

bool nd_group_has(const nd_network *network, int group, int node) {
    const nd_span members = network->nodes.items[group].members;
    for (int at = members.first; at < members.first + members.count; at++) {
        if (network->group_members.items[at].node == node) {
            return true;
        }
    }
    return false;
}

nd_status nd_network_add_group(nd_network *network, const char *id, int *group, nd_error *error) {
    *group = nd_names_find(&network->node_ids, id);
    if (*group != ND_NONE && !nd_is_group(network, *group)) {
        return ND_FAIL(error,
                       "\"%s\" is a node, or the end of a link: a group needs a name of its own, "
                       "and links end at its members",
                       id);
    }
    ND_TRY(nd_network_add_node(network, id, group, error));
    network->nodes.items[*group].role = ND_NODE_GROUP;
    return ND_OK;
}

static nd_status require_router(const nd_network *network, int node, const char *part,
                                nd_error *error) {
    return network->nodes.items[node].role == ND_ROUTER
               ? ND_OK
               : ND_FAIL(error, "\"%s\" is a %s, and %s must be a router",
                         nd_node_id(network, node), nd_is_group(network, node) ? "group" : "LAN",
                         part);
}

nd_status nd_group_add_member(nd_network *network, int group, int node, double share,
                              nd_error *error) {
    nd_span *members = &network->nodes.items[group].members;
    ND_TRY(require_router(network, node, "a member of a group", error));
    if (nd_group_has(network, group, node)) {
        return ND_FAIL(error, "\"%s\" is in the group \"%s\" twice", nd_node_id(network, node),
                       nd_node_id(network, group));
    }
    if (members->count == MOST_MEMBERS) {
        return ND_FAIL(error, "a group has more than %d nodes, which is the limit", MOST_MEMBERS);
    }
    ND_TRY_MEMORY(ND_RESERVE(&network->group_members, members->count + 1), error);
    nd_group_member *all = network->group_members.items;
    if (members->first + members->count != network->group_members.count) {
        /* A span can grow only at the end of its array. */
        for (int at = 0; at < members->count; at++) {
            all[network->group_members.count++] = all[members->first + at];
        }
        members->first = network->group_members.count - members->count;
    }
    all[network->group_members.count++] = (nd_group_member){node, share};
    members->count++;
    return ND_OK;
}

nd_status nd_group_finish(nd_network *network, int group, nd_error *error) {
    const nd_span span = network->nodes.items[group].members;
    if (span.count == 0) {
        return ND_FAIL(error, "a group needs at least one node");
    }
    nd_group_member *members = network->group_members.items + span.first;
    double given = 0;
    int open = 0;
    for (int at = 0; at < span.count; at++) {
        open += isnan(members[at].share) ? 1 : 0;
        given += isnan(members[at].share) ? 0 : members[at].share;
    }
    if (given > 1 + SHARE_SLACK || (open == 0 && given < 1 - SHARE_SLACK)) {
        return ND_FAIL(error, "the shares add to %g%%, not to 100%%", 100 * given);
    }
    for (int at = 0; open < span.count && at < span.count; at++) {
        if (isnan(members[at].share)) {
            members[at].share = fmax(0, 1 - given) / open;
        }
    }
    return ND_OK;
}

nd_status nd_check_link_end(const nd_network *network, int node, nd_error *error) {
    return nd_is_group(network, node)
               ? ND_FAIL(error, "\"%s\" is a group, where no link can end: name one of its nodes",
                         nd_node_id(network, node))
               : ND_OK;
}

nd_status nd_matrix_add_waypoint(const nd_network *network, nd_matrix *matrix, nd_span *via,
                                 int node, nd_error *error) {
    ND_TRY(require_router(network, node, "a waypoint", error));
    if (via->count == ND_MOST_WAYPOINTS) {
        return ND_FAIL(error, "more than %d waypoints, which is the limit: list its \"paths\"",
                       ND_MOST_WAYPOINTS);
    }
    ND_TRY_MEMORY(ND_PUSH(&matrix->waypoints, node), error);
    via->first = matrix->waypoints.count - ++via->count;
    return ND_OK;
}

nd_status nd_flow_check_steering(const nd_network *network, const nd_flow *flow,
                                 const nd_profile *profile, nd_error *error) {
    if (profile->traffic != ND_CALLS) {
        return ND_OK;
    }
    if (profile->via.count > 0) {
        return ND_FAIL(error, "\"via\" is for a flow of packets: give calls their \"paths\"");
    }
    if (nd_is_group(network, flow->from)) {
        return ND_FAIL(error, "calls cannot come from a group: give each node of \"%s\" its flow",
                       nd_node_id(network, flow->from));
    }
    if (nd_group_has(network, flow->to, flow->from)) {
        return ND_FAIL(error,
                       "\"%s\" is in the group \"%s\", so these calls take no trunk: leave "
                       "them out",
                       nd_node_id(network, flow->from), nd_node_id(network, flow->to));
    }
    return ND_OK;
}

int nd_first_grouped_or_waypointed(const nd_network *network, const nd_matrix *matrix) {
    const bool is_possible = nd_has_groups(network) || matrix->waypoints.count > 0;
    for (int flow = 0; is_possible && flow < matrix->flows.count; flow++) {
        const nd_flow *item = &matrix->flows.items[flow];
        if (nd_is_group(network, item->from) || nd_is_group(network, item->to) ||
            nd_flow_profile(matrix, flow)->via.count > 0) {
            return flow;
        }
    }
    return ND_NONE;
}

nd_status nd_check_routes_are_free(const nd_network *network, nd_error *error) {
    ND_TRY(nd_refuse_voice(network, "optimal routing", error));
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        const int flow = nd_first_grouped_or_waypointed(network, matrix);
        if (flow != ND_NONE) {
            const bool has_via = nd_flow_profile(matrix, flow)->via.count > 0;
            nd_flow_name room;
            return ND_FAIL(error,
                           "--routing optimal does not cover %s (flow \"%s\"): %s, or leave the "
                           "option out",
                           has_via ? "\"via\"" : "a group of nodes",
                           nd_flow_id(network, matrix, flow, &room),
                           has_via ? "remove the waypoints" : "name one of its nodes");
        }
    }
    return ND_OK;
}
