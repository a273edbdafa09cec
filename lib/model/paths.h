/* Building the paths that a user lists for a flow. */
#ifndef ND_MODEL_PATHS_H
#define ND_MODEL_PATHS_H

#include "model/network.h"

/* Appends a path of `flow` over the links, in order, to matrix->paths. `path` gives its share (NAN
 * for none) and label. Refuses a gap, a loop, a wrong end and a one-way link taken backwards. */
nd_status nd_matrix_add_path(const nd_network *network, nd_matrix *matrix, const nd_flow *flow,
                             const int *links, int link_count, nd_path path, nd_error *error);

/* Finds links by their ends. It holds for the links that there were when it was made. */
typedef struct {
    struct nd_hop *hops;
    int count;
} nd_link_finder;

nd_status nd_link_finder_create(nd_link_finder *finder, const nd_network *network, nd_error *error);
void nd_link_finder_free(nd_link_finder *finder);

/* The one link that leads from a node to another. Refuses none, and parallel ones. O(log links). */
nd_status nd_link_finder_find(const nd_link_finder *finder, const nd_network *network, int from,
                              int to, int *link, nd_error *error);

/* Whether any flow lists a path over the arc. */
bool nd_matrix_lists_arc(const nd_matrix *matrix, int arc);

/* Paths without a share divide what the others leave. Refuses shares that do not add to 1. */
nd_status nd_matrix_settle_shares(nd_matrix *matrix, nd_span paths, nd_error *error);

#endif
