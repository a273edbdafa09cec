/* What the kinds of change share. Others use study/changes/changes.h. */
#ifndef ND_STUDY_CHANGES_CHANGER_H
#define ND_STUDY_CHANGES_CHANGER_H

#include "model/forwarding/classes.h"
#include "model/names/keys.h"
#include "study/changes/changes.h"

typedef struct {
    nd_network *network;
    nd_edits *edits;
    nd_pool *pool;
    bool derives_weights;
    nd_names *weighed; /* the links whose weights the changes give */
    nd_names *gone_halves;
} nd_changer;

typedef struct {
    const char *key, *value;
} nd_change_pair;

/* A link, or with ND_NONE the flows of that id in every matrix. */
typedef struct {
    const char *id;
    int link;
    bool is_circuit; /* named as one; `link` is its first */
} nd_change_subject;

/* subjects.c */

const char *nd_edits_keep(nd_edits *edits, const char *text);

void nd_note_edit(const nd_changer *job, const char *action, const char *kind, const char *id,
                  const char *after);

int nd_change_find_flow(const nd_network *network, const nd_matrix *matrix, const char *id);

bool nd_change_has_flow(const nd_network *network, const char *id);

const nd_key *nd_numeric_flow_key(nd_traffic traffic, const char *key);

/* Where a link and a flow share the id, the key (or NULL) may tell which is meant. */
nd_status nd_change_find_subject(const nd_network *network, const char *text, const char *key,
                                 nd_change_subject *found, nd_error *error);

/* The other direction of the link's circuit, or ND_NONE. */
nd_status nd_change_find_half(const nd_changer *job, nd_change_subject found, int *half,
                              nd_error *error);

bool nd_is_weight_key(const char *key);

nd_status nd_change_keep_weight(const nd_changer *job, int link, nd_error *error);

nd_status nd_change_link_key(const nd_changer *job, nd_link *link, nd_change_pair setting,
                             nd_error *error);

nd_status nd_change_flow_key(const nd_changer *job, nd_matrix *matrix, nd_flow *flow,
                             nd_profile *profile, nd_change_pair setting, nd_error *error);

/* ND_NONE unless a tunnel is meant. A link or flow of the same id comes first, but for a key (or
 * NULL) that only tunnels have. */
nd_status nd_change_find_tunnel(const nd_network *network, const char *text, const char *key,
                                int *tunnel, nd_error *error);

/* Each has a file of its own, and may cut up the text. */
nd_status nd_change_set(const nd_changer *job, char *text, nd_error *error);
nd_status nd_change_remove(const nd_changer *job, const char *text, nd_error *error);
nd_status nd_change_add(const nd_changer *job, const nd_change *change, char *text,
                        nd_error *error);

#endif
