#include "model/voice.h"

double nd_utilization_with_voice(const nd_network *network, const nd_link *link, double busy) {
    return nd_has_codec(link)
               ? (busy * nd_data_capacity_bps(network, link) + nd_voice_bps(network, link)) /
                     link->capacity_bps
               : busy;
}

double nd_busy_beside_voice(const nd_network *network, const nd_link *link, double utilization) {
    return nd_has_codec(link) ? (utilization * link->capacity_bps - nd_voice_bps(network, link)) /
                                    nd_data_capacity_bps(network, link)
                              : utilization;
}

int nd_first_voice_link(const nd_network *network) {
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (nd_has_codec(link) && nd_link_is_built(link, ND_CALLS) &&
            !nd_link_is_out(network, index)) {
            return index;
        }
    }
    return ND_NONE;
}

nd_status nd_check_voice(const nd_network *network, nd_error *error) {
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (nd_has_codec(link) && isinf(link->trunks)) {
            return ND_FAIL(error,
                           "link \"%s\" has a \"codec\" and unlimited trunks, which no capacity "
                           "holds: give it a number of trunks, or leave one of the two out",
                           nd_link_id(network, index));
        }
    }
    return ND_OK;
}

nd_status nd_refuse_voice(const nd_network *network, const char *method, nd_error *error) {
    const int link = nd_first_voice_link(network);
    return link == ND_NONE ? ND_OK
                           : ND_FAIL(error,
                                     "%s does not cover \"codec\" (link \"%s\"): leave it out, and "
                                     "count the calls' bandwidth as packets",
                                     method, nd_link_id(network, link));
}
