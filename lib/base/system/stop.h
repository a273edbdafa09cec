/* Why a search, or a simulation, stopped. */
#ifndef ND_BASE_SYSTEM_STOP_H
#define ND_BASE_SYSTEM_STOP_H

#include <stddef.h>

#include "base/system/watch.h"

/* From best to worst. */
typedef enum {
    ND_NOT_RUN,
    ND_CONVERGED,   /* it met its bound, or the precision that was asked for */
    ND_STALLED,     /* it has no more moves: time would not help */
    ND_OUT_OF_TIME, /* it, or a step of it, used up its time */
    ND_INTERRUPTED
} nd_stop;

/* Whether a longer run might have ended otherwise. */
static inline bool nd_was_cut_short(nd_stop stop) {
    return stop >= ND_OUT_OF_TIME;
}

/* Of work in two parts. */
static inline nd_stop nd_worse_stop(nd_stop one, nd_stop other) {
    return one > other ? one : other;
}

/* For a search that has just ended. A step that `was_cut` used up its own share of the watch. */
static inline nd_stop nd_stop_reason(const nd_watch *watch, bool has_converged, bool was_cut) {
    if (has_converged) {
        return ND_CONVERGED;
    }
    if (watch->interrupt != NULL && atomic_load(watch->interrupt)) {
        return ND_INTERRUPTED;
    }
    return was_cut || nd_watch_expired(watch) ? ND_OUT_OF_TIME : ND_STALLED;
}

#endif
