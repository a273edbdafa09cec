/* The availabilities of shared-risk groups, each kept under the group's first spelling. */
#ifndef ND_MODEL_FORWARDING_SRLG_AVAILABILITY_H
#define ND_MODEL_FORWARDING_SRLG_AVAILABILITY_H

#include "model/names/keys.h"
#include "model/names/srlg_names.h"

/* Its item is the number itself. */
extern const nd_key ND_SRLG_AVAILABILITY_KEY;

/* Finds the group in any spelling, and makes room for its availability. Refuses an unknown one. */
nd_status nd_srlg_availability_place(nd_network *network, const nd_srlg_index *index,
                                     const char *name, double **availability, nd_error *error);

/* Lists the groups that have an availability and still have a link. False if memory runs out. */
bool nd_list_rated_srlgs(const nd_network *network, nd_ints *groups);

#endif
