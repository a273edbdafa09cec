/* What a network with LANs must keep to. */
#ifndef ND_MODEL_FORWARDING_LANS_H
#define ND_MODEL_FORWARDING_LANS_H

#include "model/network.h"

int nd_count_nodes(const nd_network *network, nd_node_role role);

/* Refuses a LAN as the end of a flow. */
nd_status nd_check_not_lan(const nd_network *network, int node, nd_error *error);

/* Refuses a link between two LANs. */
nd_status nd_check_lan_link(const nd_network *network, const nd_link *link, nd_error *error);

/* Both, for every item, since a node may become a LAN after they are read. */
nd_status nd_check_lans(const nd_network *network, nd_error *error);

#endif
