/* Finding the node or the link that another file means, however it spells them: see spellings.h.
 * The closest spelling wins, and nothing is guessed. Each search takes a few look-ups in hashes. */
#ifndef ND_MODEL_NAMES_MATCH_H
#define ND_MODEL_NAMES_MATCH_H

#include "model/network.h"

/* Beside ND_NONE: several fit equally well. */
#define ND_AMBIGUOUS (-2)

typedef struct {
    nd_names keys;
    nd_ints items; /* by key; ND_AMBIGUOUS where several have it */
} nd_match_index;

/* Start with {.network = network}. Nodes may be added between searches. */
typedef struct {
    const nd_network *network;
    nd_match_index nodes, arcs;
    int indexed_nodes;
    bool has_arcs;
    nd_ints next_parallel; /* by arc */
} nd_matcher;

void nd_matcher_free(nd_matcher *matcher);

/* After links were added or removed, or their interfaces or addresses changed. */
void nd_matcher_forget_links(nd_matcher *matcher);

/* These give an index, ND_NONE or ND_AMBIGUOUS, and fail only for want of memory. */

/* By its id alone, in spite of case and spacing. */
nd_status nd_match_node_id(nd_matcher *matcher, const char *name, int *node, nd_error *error);

/* Also in spite of a domain on either side; and by its router id, system id or name, or the address
 * of one of its interfaces. */
nd_status nd_match_node(nd_matcher *matcher, const char *name, int *node, nd_error *error);

/* What a row says of a link. Any of it may be NULL or empty. */
typedef struct {
    const char *device, *interface, *address;
} nd_end_clues;

typedef struct {
    const char *id;
    nd_end_clues ends[2];
} nd_link_clues;

/* The arc that leaves by ends[0]: by id, else by an address, else by a device's interface, else by
 * the two devices, among the links that have no other interface or address there. An id alone gives
 * the link's own direction. On a one-way link the arc may not exist: see nd_arc_exists. */
nd_status nd_match_arc(nd_matcher *matcher, const nd_link_clues *clues, int *arc, nd_error *error);

/* The first of the arcs from one node to another, existing or not, or ND_NONE. */
nd_status nd_match_first_arc(nd_matcher *matcher, int from, int to, int *arc, nd_error *error);

static inline int nd_match_next_arc(const nd_matcher *matcher, int arc) {
    return matcher->next_parallel.items[arc];
}

/* Whether the arc leaves by another interface or address than the clues give. */
bool nd_end_contradicts(const nd_network *network, int arc, const nd_end_clues *end);

#endif
