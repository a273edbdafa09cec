/* Calls of several widths that share one group of trunks, and are lost when too few are free.
 *
 * Exact for Poisson arrivals and any holding times (Kaufman 1981, Roberts 1981), at any load. The
 * cost is trunks times classes. Nothing here allocates.
 *
 * With reserves it is Roberts's approximation (1983), which reservation.h improves on. */
#ifndef ND_QUEUE_GROUPS_MULTIRATE_H
#define ND_QUEUE_GROUPS_MULTIRATE_H

#include <stddef.h>

#include "queue/groups/erlang.h"

typedef struct {
    double load_erlangs; /* in calls, not trunks; may be 0, to ask what such a call would meet */
    size_t width;        /* trunks that one call holds, 1 or more */
    size_t reserve;      /* trunks that must stay free after it */
} nd_call_class;

/* Fills in losses[count]. A class wider than the group is always blocked. `workspace` holds as many
 * doubles as the greatest width, or with reserves twice the greatest width and reserve. */
void nd_multirate_loss(const nd_call_class *classes, size_t count, size_t trunks, double *workspace,
                       nd_loss *losses);

/* The fewest trunks, from `least` in steps of `step`, with which no class that has load exceeds
 * `blocking`; NAN if there are none up to `most`. One more trunk can block a narrow class more, by
 * letting a wide call in, so every count is tried. */
double nd_multirate_trunks(const nd_call_class *classes, size_t count, double blocking,
                           size_t least, size_t step, size_t most, double *workspace);

#endif
