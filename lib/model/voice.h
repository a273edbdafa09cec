/* Calls over IP. Each trunk of a link with a codec is one call, whose bandwidth is kept for it
 * whether or not it is in use. Packets queue for the rest. */
#ifndef ND_MODEL_VOICE_H
#define ND_MODEL_VOICE_H

#include "base/text/number.h"
#include "model/forwarding/service.h"

static inline bool nd_has_codec(const nd_link *link) {
    return link->call_bps > 0;
}

/* What each trunk takes of the link's capacity. On a shared link both ends of a call take it. */
static inline double nd_trunk_bps(const nd_link *link) {
    return link->mode == ND_SHARED ? 2 * link->call_bps : link->call_bps;
}

/* What all its trunks take. */
static inline double nd_voice_bps(const nd_network *network, const nd_link *link) {
    const bool has_calls = nd_has_codec(link) && link->trunks > 0 && !link->is_down &&
                           !network->nodes.items[link->from].is_down &&
                           !network->nodes.items[link->to].is_down;
    return has_calls ? link->trunks * nd_trunk_bps(link) : 0;
}

static inline double nd_arc_voice_bps(const nd_network *network, int arc) {
    return nd_arc_exists(network, arc)
               ? nd_voice_bps(network, &network->links.items[nd_arc_link(arc)])
               : 0;
}

/* What voice would leave of that capacity. A link that it fills keeps a sliver, so that it is
 * overloaded and not taken for unbuilt. */
static inline double nd_beside_voice_bps(const nd_network *network, const nd_link *link,
                                         double capacity_bps) {
    return nd_has_codec(link) && capacity_bps > 0
               ? fmax(capacity_bps - nd_voice_bps(network, link), ND_TOLERANCE * capacity_bps)
               : capacity_bps;
}

/* The rate at which the link sends packets. */
static inline double nd_data_capacity_bps(const nd_network *network, const nd_link *link) {
    return nd_beside_voice_bps(network, link, link->capacity_bps);
}

static inline bool nd_is_full_of_voice(const nd_network *network, const nd_link *link) {
    return nd_has_codec(link) && link->capacity_bps > 0 &&
           !nd_exceeds(link->capacity_bps, nd_voice_bps(network, link));
}

/* The utilization of a link whose packets take the share `busy` of what voice leaves. */
double nd_utilization_with_voice(const nd_network *network, const nd_link *link, double busy);

/* The other way round. */
double nd_busy_beside_voice(const nd_network *network, const nd_link *link, double utilization);

/* The first link with a codec that has trunks or may be given some, or ND_NONE. */
int nd_first_voice_link(const nd_network *network);

static inline bool nd_has_voice(const nd_network *network) {
    return nd_first_voice_link(network) != ND_NONE;
}

/* Refuses a codec on trunks without a limit. */
nd_status nd_check_voice(const nd_network *network, nd_error *error);

/* For a method that does not cover voice; `method` starts the sentence. */
nd_status nd_refuse_voice(const nd_network *network, const char *method, nd_error *error);

#endif
