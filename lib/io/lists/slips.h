/* Slips in typing a list of links that leave a valid network, but not the one that was meant. Each
 * check warns, and names `file`. */
#ifndef ND_IO_LISTS_SLIPS_H
#define ND_IO_LISTS_SLIPS_H

#include "model/network.h"

/* Links from `first` on that carry both ways, and are listed both ways. O(links log links). */
nd_status nd_check_mirrored_links(nd_network *network, int first, const char *file,
                                  nd_error *error);

/* Flows without ids, in the matrices from `first` on, that differ only by their amounts. */
nd_status nd_check_repeated_flows(nd_network *network, int first, const char *file,
                                  nd_error *error);

/* A `circuit` that is more than the two directions of one link, as a type of line would be. Unless
 * it `is_meant` or its links are one-way, all the links from `first` on lose their circuits. */
nd_status nd_check_circuits(nd_network *network, int first, bool is_meant, const char *file,
                            nd_error *error);

/* A node from `first` on whose name is nearly another's, and which ends only one link or has no
 * path to that other. Quadratic, and so skipped in a network too large to have been typed. */
nd_status nd_check_spellings(nd_network *network, int first, const char *file, nd_error *error);

#endif
