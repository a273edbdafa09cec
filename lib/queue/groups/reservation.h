/* A multirate group in which some classes must leave trunks free. It has no product form, so its
 * Markov chain is solved, for exponential holding times of one mean. Where that is too large,
 * nd_multirate_loss stands in. Without reserves that is exact, and these only pass the call on. */
#ifndef ND_QUEUE_GROUPS_RESERVATION_H
#define ND_QUEUE_GROUPS_RESERVATION_H

#include "base/error.h"
#include "queue/groups/multirate.h"

typedef struct {
    const nd_call_class *classes;
    size_t count;
    double *workspace; /* as for nd_multirate_loss */
    nd_loss *losses;   /* by class */
    bool is_exact;     /* of those losses */
} nd_reserved_group;

/* Fills in the losses. It fails only for want of memory. */
nd_status nd_reserved_loss(nd_reserved_group *group, size_t trunks, nd_error *error);

/* As nd_multirate_trunks, by the losses above, which it overwrites. */
nd_status nd_reserved_trunks(nd_reserved_group *group, double blocking, size_t least, size_t step,
                             size_t most, double *trunks, nd_error *error);

#endif
