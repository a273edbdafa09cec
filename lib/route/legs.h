/* What a flow asks of the network: shares of routes, each a sequence of legs from an entry node.
 *
 * This is the one place that reads how a flow is to be routed. All that comes after sees legs, or
 * the aggregates that are made of them. */
#ifndef ND_ROUTE_LEGS_H
#define ND_ROUTE_LEGS_H

#include "model/forwarding/groups.h"
#include "route/paths/graph.h"

typedef enum {
    ND_LISTED,   /* over the arcs in `items`, which start where the traffic is and form no loop */
    ND_FORWARDED /* to the nearest of the distinct nodes in `items`, splitting at each hop */
} nd_leg_kind;

typedef struct {
    nd_leg_kind kind;
    int count;
    const int *items;
} nd_leg;

/* Each leg starts wherever the one before it ends, so a route may cross a node or an arc twice. */
typedef struct {
    double share; /* of the flow; above 0 */
    int entry;    /* a node */
    int leg_count;
    const nd_leg *legs;
    bool has_waypoints; /* if a leg has no path, the last leg alone is taken from the entry */
} nd_route;

/* Gives the routes of one flow in turn, without allocating. */
typedef struct {
    const nd_graph *graph;
    const nd_matrix *matrix;
    const nd_flow *flow;
    /* Its one route is forwarded from `from` to `to`, so it can go with the like of other flows. */
    bool is_direct;
    int turn;
    bool is_listed;
    nd_span tunnels;     /* that it rides on; see tunnels.h */
    int surviving_count; /* of its listed paths if it takes those, else of its source's members */
    double surviving_share;
    nd_leg legs[ND_MOST_WAYPOINTS + 1];
} nd_resolver;

/* False only if the flows of a profile are direct whatever fails, unless they come from a group or
 * ride on tunnels: a test for hot loops. */
static inline bool nd_may_be_steered(const nd_profile *profile) {
    return profile->paths.count > 0 || profile->via.count > 0;
}

static inline bool nd_graph_node_is_down(const nd_graph *graph, int node) {
    return (graph->down_nodes != NULL && graph->down_nodes[node]) ||
           graph->network->nodes.items[node].is_down;
}

/* To a node, or to the members of a group; those that are down are out of reach. The leg may point
 * to `node`. */
static inline nd_leg nd_leg_to(const nd_graph *graph, const int *node) {
    const nd_span members = graph->network->nodes.items[*node].members;
    return members.count == 0
               ? (nd_leg){ND_FORWARDED, 1, node}
               : (nd_leg){ND_FORWARDED, members.count, graph->member_nodes + members.first};
}

/* Starts on a flow, over the arcs of `graph` that are usable. */
nd_resolver nd_resolve(const nd_graph *graph, const nd_matrix *matrix, int flow);

/* False after the last. The shares add to 1, but a flow from a group whose members are all down has
 * no route. The legs last until the next call. */
bool nd_next_route(nd_resolver *resolver, nd_route *route);

/* Whether every arc of a listed path is usable. */
bool nd_graph_carries(const nd_graph *graph, const nd_matrix *matrix, const nd_path *path);

static inline nd_leg nd_listed_leg(const nd_matrix *matrix, const nd_path *path) {
    return (nd_leg){ND_LISTED, path->arcs.count, matrix->path_arcs.items + path->arcs.first};
}

#endif
