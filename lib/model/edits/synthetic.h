/* Traffic for a bare topology. */
#ifndef ND_MODEL_EDITS_SYNTHETIC_H
#define ND_MODEL_EDITS_SYNTHETIC_H

#include "model/network.h"

typedef enum { ND_UNIFORM, ND_GRAVITY } nd_pattern;

/* Replaces all the network's matrices with one that has a flow for each ordered pair of nodes.
 * `amount`, in b/s or erlangs, is that of each flow for ND_UNIFORM, and of all for ND_GRAVITY.
 * Refuses more than ND_MAX_FLOWS before it changes anything. O(nodes^2 + links). */
nd_status nd_network_make_traffic(nd_network *network, nd_pattern pattern, nd_traffic traffic,
                                  double amount, nd_error *error);

#endif
