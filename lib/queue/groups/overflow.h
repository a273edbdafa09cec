/* A trunk group that is offered random calls, and peaked ones that have overflowed from elsewhere.
 */
#ifndef ND_QUEUE_GROUPS_OVERFLOW_H
#define ND_QUEUE_GROUPS_OVERFLOW_H

#include "queue/groups/erlang.h"

typedef struct {
    double trunks;
    double reserve; /* an overflow call is taken only if more than these are idle */
    double first_erlangs, overflow_erlangs;
    double excess; /* the overflow's peakedness (variance over mean), less 1 */
} nd_overflow_group;

typedef struct {
    nd_loss first, overflow;
    nd_loss closed; /* the share of the time that overflow calls are refused */
} nd_overflow_losses;

/* Exact without excess, and at any load. O(trunks that are ever busy). */
nd_overflow_losses nd_overflow_loss(const nd_overflow_group *group);

/* What one parcel of the overflow meets, whose excess is `ratio` times that of the whole. */
nd_loss nd_parcel_loss(const nd_overflow_losses *losses, double ratio);

/* The excess of all the calls that the group refuses. */
double nd_refused_excess(const nd_overflow_group *group);

#endif
