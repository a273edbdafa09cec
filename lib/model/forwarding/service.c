#include "model/forwarding/service.h"

bool nd_has_node_out(const nd_network *network) {
    for (int node = 0; node < network->nodes.count; node++) {
        if (network->nodes.items[node].is_down) {
            return true;
        }
    }
    return false;
}

bool nd_has_link_out(const nd_network *network) {
    for (int link = 0; link < network->links.count; link++) {
        if (nd_link_is_out(network, link)) {
            return true;
        }
    }
    return false;
}
