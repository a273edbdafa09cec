#include "route/state.h"

#include "model/targets.h"

nd_state nd_state_with_targets(nd_state state, nd_pool *pool) {
    if (nd_state_has_failure(&state) && nd_has_failure_targets(&state.network->targets)) {
        nd_network *network = ND_NEW(pool, nd_network, 1);
        if (network != NULL) {
            *network = nd_network_in_failure(state.network);
            state.network = network;
        }
    }
    return state;
}
