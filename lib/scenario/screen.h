/* A quick look at many scenarios, on all cores, to learn which need no closer one.
 *
 * It runs the lanes, whose sums differ from those of an evaluation by rounding. Where they do not
 * serve it clears no scenario. */
#ifndef ND_SCENARIO_SCREEN_H
#define ND_SCENARIO_SCREEN_H

#include "scenario/lanes.h"

/* Far more than the rounding, as a share of any figure. */
#define ND_SCREEN_MARGIN 1e-6

typedef struct {
    nd_scenarios scenarios;    /* a copy that owns nothing, on the sized network */
    const nd_lane_plan *lanes; /* or NULL */
    int worker_count;
    struct nd_screener *workers;
    nd_totals *totals; /* by scenario, from its last run */
    int first, end;    /* of the run in hand */
    nd_pool pool;
} nd_screen;

/* `sized` is the scenarios' network, or a copy whose capacities may change between runs, but not to
 * or from 0. The screen must not move. Free it even after a failure. */
nd_status nd_screen_create(nd_screen *screen, const nd_scenarios *scenarios,
                           const nd_network *sized, int threads, nd_error *error);

/* Runs the scenarios from `first` up to `end`. */
nd_status nd_screen_run(nd_screen *screen, int first, int end, nd_error *error);

/* Whether, in its last run, every link and every flow with a path met its targets, with a delay
 * that is known and bounded. */
bool nd_screen_clears(const nd_screen *screen, int scenario);

/* Whether any run has put traffic on the link. */
bool nd_screen_has_loaded(const nd_screen *screen, int link);

void nd_screen_free(nd_screen *screen);

#endif
