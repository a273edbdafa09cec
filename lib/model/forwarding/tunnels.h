/* Adding RSVP-TE tunnels to a network. */
#ifndef ND_MODEL_FORWARDING_TUNNELS_H
#define ND_MODEL_FORWARDING_TUNNELS_H

#include "model/names/keys.h"

extern const nd_key ND_TUNNEL_KEYS[];

/* A tunnel with every default. Its priority is RSVP's last, as on routers. */
static inline nd_tunnel nd_tunnel_between(int from, int to) {
    return (nd_tunnel){.from = from, .to = to, .bandwidth_bps = NAN, .priority = 7};
}

/* Appends the tunnel. Without an id (NULL) it is named FROM-to-TO, then FROM-to-TO#2. Refuses a
 * repeated id, and ends that are not two routers. */
nd_status nd_network_add_tunnel(nd_network *network, const char *id, const nd_tunnel *tunnel,
                                nd_error *error);

static inline const char *nd_tunnel_id(const nd_network *network, int tunnel) {
    return nd_name(&network->tunnel_ids, tunnel);
}

#endif
