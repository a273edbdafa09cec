/* The least peak utilization that any splitting of one state's traffic can have, from below.
 *
 * Give each queue any length. Traffic must cover at least its shortest distances, and the queues
 * can take only peak * capacity * length of that; the ratio is the bound. Good lengths come from
 * the method of multipliers. docs/methods.md has it. */
#ifndef ND_TE_TUNE_CONGESTION_H
#define ND_TE_TUNE_CONGESTION_H

#include "base/system/stop.h"
#include "route/state.h"

typedef struct {
    double bound;
    double peak;    /* of a routing that was found, so no bound is higher */
    double *prices; /* by arc, the caller's: the lengths that give the bound, at most 1 */
    nd_stop stop;
} nd_congestion;

/* Ends early once the peak is down to `enough`. Traffic that has no path is left out. */
nd_status nd_congestion_find(const nd_state *state, double enough, const nd_watch *watch,
                             nd_congestion *found, nd_error *error);

#endif
