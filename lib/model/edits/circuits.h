/* Circuits for the formats that list each direction of a link apart. */
#ifndef ND_MODEL_EDITS_CIRCUITS_H
#define ND_MODEL_EDITS_CIRCUITS_H

#include "model/network.h"

/* Joins opposite one-way links that have no circuit, two by two, in one named after the first. Of
 * parallel links those that are alike pair first, then those of one size, then the rest, each in
 * file order. O(links log links). */
nd_status nd_network_pair_circuits(nd_network *network, nd_error *error);

/* Fills `halves`, by link, with the one-way link of the same circuit that runs the other way, or
 * ND_NONE. O(links log links). */
nd_status nd_find_halves(const nd_network *network, int *halves, nd_error *error);

#endif
