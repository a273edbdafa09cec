/* Trunk groups without a limit, and the price of the calls that a link carries. */
#ifndef ND_MODEL_TARIFF_H
#define ND_MODEL_TARIFF_H

#include "model/network.h"

/* A month of 22 working days, each with six times the calls of its busy hour. */
#define ND_USUAL_MINUTES_PER_ERLANG (22 * 6 * 60.0)

#define ND_UNLIMITED "unlimited"

static inline bool nd_has_unlimited_trunks(const nd_link *link) {
    return link->trunks == INFINITY;
}

static inline double nd_minutes_per_erlang(const nd_link *link) {
    return isnan(link->minutes_per_erlang) ? ND_USUAL_MINUTES_PER_ERLANG : link->minutes_per_erlang;
}

/* For each erlang that it carries in the busy hour. */
static inline double nd_erlang_price(const nd_link *link) {
    return link->cost_per_erlang + link->cost_per_minute * nd_minutes_per_erlang(link);
}

static inline bool nd_has_call_prices(const nd_network *network) {
    for (int link = 0; link < network->links.count; link++) {
        if (nd_erlang_price(&network->links.items[link]) > 0) {
            return true;
        }
    }
    return false;
}

#endif
