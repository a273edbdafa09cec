/* Sizing capacities under tunnels, whose paths depend on those capacities. */
#ifndef ND_SIZE_TUNNELS_H
#define ND_SIZE_TUNNELS_H

#include "size/cases.h"

/* As nd_size_for_cases, for packets. `network` is that of the cases and the terms, and is left as
 * it was. The plan has room for every tunnel that can have it, and no bound. */
nd_status nd_size_with_tunnels(nd_network *network, nd_cases *cases, const nd_size_problem *terms,
                               nd_layer_plan *plan, nd_error *error);

#endif
