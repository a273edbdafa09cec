/* The largest factor on all demands at which every scenario still meets its targets. */
#ifndef ND_STUDY_HEADROOM_H
#define ND_STUDY_HEADROOM_H

#include "scenario/sweep.h"

typedef struct {
    /* 0 if no traffic is little enough, as when some is stranded; INFINITY if nothing limits it. */
    double factor;
    const char *scenario; /* the one that gives first, or NULL */
    const char *limit;    /* what gives in it: "link AB", "flow web" or "mean delay" */
} nd_headroom;

/* Over the matrices and failures of `options`; its scales and growth are ignored. To 1e-9. It takes
 * more traffic never to help, which holds for loads and delays, and for the worst blocking in
 * practice. Texts are put in `pool`. */
nd_status nd_headroom_find(const nd_network *network, const nd_scenario_options *options,
                           int threads, const nd_watch *watch, nd_pool *pool, nd_headroom *headroom,
                           nd_error *error);

#endif
