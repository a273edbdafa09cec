/* Changes to a whole network, as the options of the network commands ask for them. */
#ifndef ND_MODEL_EDITS_ADJUST_H
#define ND_MODEL_EDITS_ADJUST_H

#include "model/network.h"

typedef enum { ND_BY_HOPS, ND_BY_LENGTH, ND_BY_INVERSE_CAPACITY } nd_weighting;

extern const char *const ND_WEIGHTING_NAMES[];

/* Fails, naming the link, if one lacks the length or capacity that its weight needs. */
nd_status nd_network_set_weights(nd_network *network, nd_weighting weighting, nd_error *error);

/* The same, but for the links whose ids are `kept`. */
nd_status nd_network_reweigh(nd_network *network, nd_weighting weighting, const nd_names *kept,
                             nd_error *error);

/* Fails if a listed path would run against a one-way link. */
nd_status nd_network_set_link_mode(nd_network *network, nd_link_mode mode, nd_error *error);

void nd_network_set_capacity(nd_network *network, double capacity_bps);

/* For every packet flow that has none of its own. */
void nd_network_set_packet_size(nd_network *network, double bytes);

void nd_matrix_scale(nd_matrix *matrix, double factor);

#endif
