/* What ties trunks to capacity where calls go over IP. The trunks are sized first, at a price that
 * includes their bandwidth, and then the capacity that holds them beside the data. */
#ifndef ND_SIZE_VOICE_H
#define ND_SIZE_VOICE_H

#include "size/cases.h"
#include "size/sizing.h"

/* A link that may carry calls over IP needs a capacity, even if it has 0. */
void nd_open_voice_links(nd_network *network);

/* Adds to the price of each trunk that of its bandwidth. */
void nd_price_voice(nd_network *network);

/* Puts back the prices of the trunks, in the network and in their plan, and gives the links those
 * trunks. The bound of the plan becomes one to which that of the capacities can be added, or NAN.
 */
nd_status nd_settle_voice(nd_network *network, const nd_cases *cases, nd_plan *plan,
                          nd_error *error);

#endif
