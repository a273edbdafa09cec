/* Changes to try on a network, as the options of `netdim whatif` give them. */
#ifndef ND_STUDY_CHANGES_CHANGES_H
#define ND_STUDY_CHANGES_CHANGES_H

#include "base/pool.h"
#include "model/edits/adjust.h"

typedef enum { ND_SET_KEY, ND_ADD_LINK, ND_ADD_FLOW, ND_REMOVE } nd_change_kind;

typedef struct {
    nd_change_kind kind;
    const char *text; /* the option's value */
} nd_change;

/* What a change did to one link, flow or node. */
typedef struct {
    const char *action; /* "set", "add" or "remove" */
    const char *kind;   /* "link", "flow" or "node" */
    const char *id;
    const char *key, *before, *after; /* as people read them; NULL where there is none */
} nd_edit;

/* Zeroed is empty. */
typedef struct {
    ND_ARRAY(nd_edit) list;
    nd_pool pool;
} nd_edits;

void nd_edits_free(nd_edits *edits);

/* Makes the changes in order, and lists them in `edits`. Weights that came from a `weighting`
 * (else NULL) follow them. After a failure the network is fit only to be freed. */
nd_status nd_changes_apply(nd_network *network, const nd_change *changes, int count,
                           const nd_weighting *weighting, nd_edits *edits, nd_error *error);

#endif
