/* Changes to try on a network, as the options of `netdim whatif` give them. */
#ifndef ND_STUDY_CHANGES_H
#define ND_STUDY_CHANGES_H

#include "model/adjust.h"
#include "report/result.h"

typedef enum { ND_SET_KEY, ND_ADD_LINK, ND_ADD_FLOW, ND_REMOVE } nd_change_kind;

typedef struct {
    nd_change_kind kind;
    const char *text; /* the option's value */
} nd_change;

nd_table *nd_add_changes_table(nd_result *result);

/* Makes the changes in order, and lists them in that table. Weights that came from a `weighting`
 * (else NULL) follow them. After a failure the network is fit only to be freed. */
nd_status nd_changes_apply(nd_network *network, const nd_change *changes, int count,
                           const nd_weighting *weighting, nd_table *table, nd_error *error);

#endif
