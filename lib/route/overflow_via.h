/* Overflow for all flows of calls at once, through one node: a tandem, or a carrier. */
#ifndef ND_ROUTE_OVERFLOW_VIA_H
#define ND_ROUTE_OVERFLOW_VIA_H

#include "model/network.h"

/* Gives each flow of calls that has no overflow paths the shortest one through the node. If the
 * node has a link with unlimited trunks, flows that list no path get one that avoids it. */
nd_status nd_network_overflow_via(nd_network *network, const char *id, nd_error *error);

#endif
