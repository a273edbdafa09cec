/* One state of the network: all that routing and evaluation are told of a scenario. */
#ifndef ND_ROUTE_STATE_H
#define ND_ROUTE_STATE_H

#include "model/network.h"

/* It owns nothing. To change capacities, weights or demands, give it a shallow copy of the network
 * or matrix with links or flows of its own. */
typedef struct {
    const nd_network *network;
    const nd_matrix *matrix;
    const bool *down_links; /* by link, those of down nodes too; NULL with nothing down */
    const bool *down_nodes; /* by node, or NULL: traffic from or to them is not offered */
    /* Routes of the same flows in a like state, or NULL. What this state leaves untouched is taken
     * from them, to the same digits; so they must outlive the routes that are found. */
    const struct nd_packet_routes *known_packets;
    const struct nd_call_routes *known_calls;
} nd_state;

/* A pointer to the state with nothing down, good until the end of the block. */
#define ND_INTACT(of_network, of_matrix)                                                           \
    (&(const nd_state){.network = (of_network), .matrix = (of_matrix)})

static inline bool nd_link_is_down(const nd_state *state, int link) {
    return state->down_links != NULL && state->down_links[link];
}

static inline bool nd_node_is_down(const nd_state *state, int node) {
    return state->down_nodes != NULL && state->down_nodes[node];
}

/* The same state of a copy of its network that has other sizes or prices. */
static inline nd_state nd_state_on(nd_state state, const nd_network *network) {
    state.network = network;
    return state;
}

#endif
