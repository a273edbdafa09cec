/* Taking a link or a flow out of a network. Those after it move up by one. */
#ifndef ND_MODEL_EDITS_REMOVAL_H
#define ND_MODEL_EDITS_REMOVAL_H

#include "model/network.h"

/* Listed paths over the link go with it, and their shares move to the others. */
nd_status nd_network_remove_link(nd_network *network, int link, nd_error *error);

/* An unnamed flow's id comes from its ends and its place among the flows between them. Before
 * either changes, this gives those flows their ids as names, which files then keep. */
nd_status nd_matrix_pin_flow_ids(const nd_network *network, nd_matrix *matrix, int flow,
                                 nd_error *error);

nd_status nd_matrix_remove_flow(nd_matrix *matrix, int flow, nd_error *error);

nd_status nd_network_remove_tunnel(nd_network *network, int tunnel, nd_error *error);

#endif
