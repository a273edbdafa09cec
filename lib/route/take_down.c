#include "route/take_down.h"

#include "base/text/words.h"
#include "model/forwarding/service.h"
#include "route/risks.h"

/* A node's links are not marked, so that they return with it. */
static void mark(nd_network *network, const nd_risks *risks) {
    for (int at = 0; at < risks->nodes.count; at++) {
        network->nodes.items[risks->nodes.items[at]].is_down = true;
    }
    for (int at = 0; at < risks->links.count; at++) {
        const int link = risks->links.items[at];
        network->links.items[link].is_down |= !nd_link_is_out(network, link);
    }
}

nd_status nd_network_take_down(nd_network *network, const char *text, nd_error *error) {
    nd_risks risks = {0};
    nd_status status = nd_risks_add_named(&risks, network, text, error);
    if (status == ND_BAD_INPUT && nd_is_listed(text, ND_RISK_NAMES)) {
        status = ND_FAIL(error, "give the id of one %s", text);
    } else if (status == ND_OK && risks.bundles.count > 0) {
        status = ND_FAIL(error, "a member cannot be down alone: give its link less \"capacity\" "
                                "and fewer \"members\"");
    } else if (status == ND_OK) {
        mark(network, &risks);
    }
    nd_risks_free(&risks);
    return status;
}
