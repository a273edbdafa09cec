/* Groups of nodes as the ends of flows, and the waypoints between them. */
#ifndef ND_MODEL_FORWARDING_GROUPS_H
#define ND_MODEL_FORWARDING_GROUPS_H

#include "model/network.h"

/* More than routers can push labels for. */
enum { ND_MOST_WAYPOINTS = 16 };

static inline bool nd_is_group(const nd_network *network, int node) {
    return network->nodes.items[node].role == ND_NODE_GROUP;
}

static inline bool nd_has_groups(const nd_network *network) {
    return network->group_members.count > 0;
}

/* The nodes that a matrix without labels runs over: those before the groups. If any comes after
 * a group, their order is in doubt, and it is 0. */
int nd_nodes_before_groups(const nd_network *network);

/* Whether `node` is one of the members of `group`, which may be any node. */
bool nd_group_has(const nd_network *network, int group, int node);

/* Finds the group, or adds it without members. Refuses the id of a node. */
nd_status nd_network_add_group(nd_network *network, const char *id, int *group, nd_error *error);

/* Refuses what is no router, and a member that the group has. `share` is NAN for none. */
nd_status nd_group_add_member(nd_network *network, int group, int node, double share,
                              nd_error *error);

/* After the last member. Those without a share divide what the others leave. Refuses an empty
 * group, and shares that do not add to 1. */
nd_status nd_group_finish(nd_network *network, int group, nd_error *error);

/* Refuses a group. */
nd_status nd_check_link_end(const nd_network *network, int node, nd_error *error);

/* Extends `via`, which must be empty or the last span that was extended. */
nd_status nd_matrix_add_waypoint(const nd_network *network, nd_matrix *matrix, nd_span *via,
                                 int node, nd_error *error);

/* Refuses a group or a waypoint that means nothing for such a flow. */
nd_status nd_flow_check_steering(const nd_network *network, const nd_flow *flow,
                                 const nd_profile *profile, nd_error *error);

/* Refuses such a flow in any matrix, for a search that chooses each flow's paths. */
nd_status nd_check_routes_are_free(const nd_network *network, nd_error *error);

/* The first flow that has a group for an end or has waypoints, or ND_NONE. */
int nd_first_grouped_or_waypointed(const nd_network *network, const nd_matrix *matrix);

#endif
