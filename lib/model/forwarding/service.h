/* What is out of service in every scenario, as for maintenance. That is no failure. */
#ifndef ND_MODEL_FORWARDING_SERVICE_H
#define ND_MODEL_FORWARDING_SERVICE_H

#include "model/network.h"

/* Itself, or with one of its ends. */
static inline bool nd_link_is_out(const nd_network *network, int link) {
    const nd_link *own = &network->links.items[link];
    return own->is_down || network->nodes.items[own->from].is_down ||
           network->nodes.items[own->to].is_down;
}

/* Such a flow is not offered. */
static inline bool nd_flow_is_out(const nd_network *network, const nd_flow *flow) {
    return network->nodes.items[flow->from].is_down || network->nodes.items[flow->to].is_down;
}

bool nd_has_node_out(const nd_network *network);
bool nd_has_link_out(const nd_network *network);

#endif
