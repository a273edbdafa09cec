/* Networks for tests, built without a file. A failure ends the test. */
#ifndef ND_TESTS_NETWORKS_H
#define ND_TESTS_NETWORKS_H

#include "base/random.h"
#include "model/network.h"

nd_network *new_network(void);

/* Each gives the new item, to be changed before the next is added. A link is named FROM-TO. */
nd_link *add_link(nd_network *network, const char *from, const char *to);
nd_profile *add_packets(nd_network *network, const char *from, const char *to, double rate_bps);
nd_profile *add_calls(nd_network *network, const char *from, const char *to, double erlangs);

/* Lists a path for the newest flow, by link numbers that end with ND_NONE. */
void add_path(nd_network *network, double share, const int *links);

static inline nd_matrix *own_flows(const nd_network *network) {
    return &network->matrices.items[0];
}

/* Connected, with unsized duplex links of weight 1 to 3: ties, bridges and parallel links occur. */
nd_network *random_topology(nd_random *random, int node_count, int extra_link_count);

/* Between random nodes, each of a tenth of `most` up to `most`. */
void add_random_flows(nd_network *network, nd_random *random, nd_traffic traffic, int count,
                      double most);

#endif
