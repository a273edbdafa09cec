/* How long work is kept in hand: a time limit, an interrupt, and progress for whoever looks on. */
#ifndef ND_BASE_SYSTEM_WATCH_H
#define ND_BASE_SYSTEM_WATCH_H

#include <stdatomic.h>
#include <stdbool.h>

#include "base/error.h"

/* Zeroed, it has no limit and no onlooker. */
typedef struct {
    double deadline_s;            /* on nd_clock_s; 0 for none */
    const atomic_bool *interrupt; /* set, perhaps by a signal handler, to end the work early */
    /* `done` runs from 0 to 1. Called from one thread at a time, and may be called often. */
    void (*progress)(void *context, double done, const char *text);
    void *context;
} nd_watch;

/* Seconds on a clock that never steps back. */
double nd_clock_s(void);

/* 0 once the time is up or the work is interrupted; INFINITY without a limit. */
double nd_watch_left_s(const nd_watch *watch);

static inline bool nd_watch_expired(const nd_watch *watch) {
    return nd_watch_left_s(watch) <= 0;
}

/* For work that has no best so far to give: fails once it is interrupted. */
static inline nd_status nd_watch_check(const nd_watch *watch, nd_error *error) {
    return watch->interrupt != NULL && atomic_load(watch->interrupt)
               ? ND_FAIL_SYSTEM(error, "stopped before the work was done")
               : ND_OK;
}

/* A watch for one step of the work, with a share of the time that is left. */
nd_watch nd_watch_share(const nd_watch *watch, double share);

void nd_watch_report(const nd_watch *watch, double done, const char *text);

#endif
