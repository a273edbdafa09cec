/* One state of the network: all that routing and evaluation are told of a scenario. */
#ifndef ND_ROUTE_STATE_H
#define ND_ROUTE_STATE_H

#include "base/pool.h"
#include "model/forwarding/service.h"

/* It owns nothing. To change capacities, weights or demands, give it a shallow copy of the network
 * or matrix with links or flows of its own. */
typedef struct {
    const nd_network *network;
    const nd_matrix *matrix;
    const bool *down_links; /* by link, those of down nodes too; NULL unless it is a failure */
    const bool *down_nodes; /* by node, or NULL: traffic from or to them is not offered */
    /* Routes of the same flows in a like state, or NULL. What this state leaves untouched is taken
     * from them, to the same digits; so they must outlive the routes that are found. */
    const struct nd_packet_routes *known_packets;
    const struct nd_call_routes *known_calls;
} nd_state;

/* A pointer to the state with nothing down, good until the end of the block. */
#define ND_INTACT(of_network, of_matrix)                                                           \
    (&(const nd_state){.network = (of_network), .matrix = (of_matrix)})

/* What is down in every scenario is no failure. */
static inline bool nd_state_has_failure(const nd_state *state) {
    return state->down_links != NULL;
}

/* The same state, on a network whose targets are those that hold in it. Any copy that this takes
 * lives in `pool`, whose `failed` tells of a failure. */
nd_state nd_state_with_targets(nd_state state, nd_pool *pool);

/* The same state, in which a failed link keeps nothing for calls. Its copy is made likewise. */
nd_state nd_state_without_failed_voice(nd_state state, nd_pool *pool);

static inline bool nd_link_is_down(const nd_state *state, int link) {
    return (state->down_links != NULL && state->down_links[link]) ||
           nd_link_is_out(state->network, link);
}

static inline bool nd_node_is_down(const nd_state *state, int node) {
    return (state->down_nodes != NULL && state->down_nodes[node]) ||
           state->network->nodes.items[node].is_down;
}

/* The same state of a copy of its network that has other sizes or prices. */
static inline nd_state nd_state_on(nd_state state, const nd_network *network) {
    state.network = network;
    return state;
}

#endif
