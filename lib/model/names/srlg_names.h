/* The names of shared-risk groups, which many hands type and seldom alike. */
#ifndef ND_MODEL_NAMES_SRLG_NAMES_H
#define ND_MODEL_NAMES_SRLG_NAMES_H

#include "model/network.h"

/* What may part the names in one text. */
#define ND_SRLG_SEPARATORS ";,|/\n\r\t"

/* Puts the link in each group of a list such as "duct 7, bridge". Words for none are no groups. */
nd_status nd_link_add_srlgs(nd_network *network, nd_link *link, const char *list, nd_error *error);

/* Whether a list that holds the name would give it back. */
bool nd_srlg_is_listable(const char *name);

typedef struct {
    char text[4 * ND_MAX_ID_LENGTH];
} nd_srlg_key;

/* The same for all the spellings of one group: "Duct 7", "duct-7", "DUCT_7" and "duct7". */
nd_srlg_key nd_srlg_key_of(const char *name);

/* Zeroed is empty. */
typedef struct {
    nd_names keys;
    nd_ints firsts; /* by key: the first of network->srlg_ids that has it */
} nd_srlg_index;

/* False if memory runs out; free the index either way. */
bool nd_srlg_index_fill(nd_srlg_index *index, const nd_network *network);
void nd_srlg_index_free(nd_srlg_index *index);

/* The first spelling of the group of that name, or ND_NONE. */
int nd_srlg_find(const nd_srlg_index *index, const char *name);

/* Names the spellings that are taken as one group, and the names that may be lists of groups. */
nd_status nd_srlg_warn_of_names(const nd_network *network, nd_notes *warnings, nd_error *error);

#endif
