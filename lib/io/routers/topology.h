/* The steps from a link-state database to a network, and what they share. */
#ifndef ND_IO_ROUTERS_TOPOLOGY_H
#define ND_IO_ROUTERS_TOPOLOGY_H

#include "base/pool.h"
#include "io/read.h"
#include "io/routers/link_state.h"

/* A router or a LAN, as a number that sorts the routers first. */
typedef int nd_vertex;
enum { ND_LAN_VERTEX = 1 << 30 };

static inline nd_vertex nd_vertex_of(nd_word name, bool is_lan) {
    return is_lan ? name + ND_LAN_VERTEX : name;
}

static inline bool nd_is_lan_vertex(nd_vertex vertex) {
    return vertex >= ND_LAN_VERTEX;
}

static inline nd_word nd_vertex_word(nd_vertex vertex) {
    return vertex % ND_LAN_VERTEX;
}

/* An adjacency that both ends list. A LAN is always the second end. */
typedef struct {
    nd_vertex ends[2];
    nd_adjacency *sides[2]; /* what each end says; NULL once the pair is part of another */
    int levels;             /* the sum of those that it is in */
    nd_word area;
} nd_pair;

/* The first few of the things that one warning is about. */
typedef struct {
    int count;
    char text[320];
} nd_examples;

void nd_examples_add(nd_examples *examples, const char *format, ...) ND_PRINTF(2, 3);

/* "WHAT: 7 (a, b, c, ...)", unless there are none. */
void nd_examples_note(const nd_examples *examples, nd_notes *notes, const char *what);

typedef struct {
    nd_link_state *state;
    const nd_read_options *options;
    nd_network *network;
    nd_error *error;
    nd_pool pool;
    nd_pair *pairs;
    int pair_count;
} nd_topology;

static inline const char *nd_vertex_name(const nd_topology *topology, nd_vertex vertex) {
    return nd_link_state_text(topology->state, nd_vertex_word(vertex));
}

/* What the protocol calls an advert. */
static inline const char *nd_advert_noun(const nd_topology *topology) {
    return topology->state->protocol == ND_ISIS ? "LSP" : "LSA";
}

/* Whether --instance NAME would choose anything. */
bool nd_has_instance(const nd_link_state *state, const char *name);

/* In their order. The first four leave only the adverts that count, under one name for each
 * router; the next three make the pairs. */
nd_status nd_choose_adverts(nd_topology *topology);
nd_status nd_infer_system_ids(nd_topology *topology);
nd_status nd_settle_names(nd_topology *topology);
nd_status nd_keep_newest(nd_topology *topology);
nd_status nd_pair_adjacencies(nd_topology *topology);
nd_status nd_merge_levels(nd_topology *topology);
void nd_shorten_lans(nd_topology *topology);

/* Orders and turns the pairs by name, so that links get the same ids from any router's capture. */
nd_status nd_sort_pairs_by_name(nd_topology *topology);

/* Of OSPF alone: before nd_keep_newest, and before nd_shorten_lans. */
nd_status nd_infer_lans(nd_topology *topology);
nd_status nd_place_virtual_links(nd_topology *topology);

/* All the steps: fills a new network from the part of the database that the options choose. */
nd_status nd_topology_build(nd_link_state *state, const nd_read_options *options,
                            nd_network *network, nd_error *error);

/* For qsort: the first difference between two lists of keys. */
int nd_compare_keys(const int *one, const int *other, int count);

#endif
