/* Tables that list a link once in each direction, as routers and their monitors do. */
#ifndef ND_IO_LISTS_BOTH_WAYS_H
#define ND_IO_LISTS_BOTH_WAYS_H

#include "io/read.h"

typedef struct {
    const char *file;
    int first; /* of its links, which are the network's last */
    bool has_ids, has_modes;
    /* Netdim wrote the table with that column, so that a row says all there is to say. */
    bool states_modes, states_circuits;
} nd_link_table;

/* Makes one duplex link, or one circuit of one-way links, of two rows that are the directions of a
 * link. Refuses rows that could as well be parallel links. O(links log links). */
nd_status nd_join_directions(nd_network *network, const nd_link_table *table,
                             const nd_read_options *options, nd_error *error);

/* If the options make every link two-way, makes one link of two opposite one-way links, which would
 * else be each other's spare. For a network of any format. */
nd_status nd_join_one_way_links(nd_network *network, const char *file,
                                const nd_read_options *options, nd_error *error);

/* Whether there are two-way links from `first` on, and as many run each way between any nodes. */
bool nd_links_are_mirrored(const nd_network *network, int first);

#endif
