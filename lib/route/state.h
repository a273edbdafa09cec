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
} nd_state;

/* A pointer to the state with nothing down, good until the end of the block. */
#define ND_INTACT(of_network, of_matrix)                                                           \
    (&(const nd_state){.network = (of_network), .matrix = (of_matrix)})

static inline bool nd_link_is_down(const nd_state *state, int link) {
    return state->down_links != NULL && state->down_links[link];
}

/* The same state of a copy of its network that has other sizes or prices. */
static inline nd_state nd_state_on(nd_state state, const nd_network *network) {
    state.network = network;
    return state;
}

#endif
