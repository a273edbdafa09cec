#include "route/state.h"

#include "model/targets.h"
#include "model/voice.h"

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

nd_state nd_state_without_failed_voice(nd_state state, nd_pool *pool) {
    if (!nd_state_has_failure(&state) || !nd_has_voice(state.network)) {
        return state;
    }
    nd_network *network = ND_NEW(pool, nd_network, 1);
    nd_link *links = ND_NEW(pool, nd_link, state.network->links.count);
    if (pool->failed) {
        return state;
    }
    *network = *state.network;
    for (int link = 0; link < network->links.count; link++) {
        links[link] = network->links.items[link];
        links[link].call_bps = state.down_links[link] ? 0 : links[link].call_bps;
    }
    network->links.items = links;
    return nd_state_on(state, network);
}
