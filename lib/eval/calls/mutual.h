/* Links that overflow onto each other fill together, which a model of independent links misses by
 * a factor of hundreds. The blocking of the calls over them is sampled from their chain instead. */
#ifndef ND_EVAL_CALLS_MUTUAL_H
#define ND_EVAL_CALLS_MUTUAL_H

#include "base/notes.h"
#include "eval/calls/blocking.h"

typedef enum {
    ND_MUTUAL_SAMPLED,
    ND_MUTUAL_CAUTIOUS, /* a flow's blocking is the most that the sample makes likely */
    ND_MUTUAL_MODELLED, /* quick, and too low: to steer a search */
} nd_mutual_method;

/* After a solve for `trunks`: finds the circles of overflow, and corrects the figures of the routes
 * and links that they feed. Any other network is left as it is. */
nd_status nd_mutual_correct(nd_blocking *blocking, const double *trunks, nd_mutual_method method,
                            nd_notes *warnings, nd_error *error);

bool nd_has_mutual_overflow(const nd_blocking *blocking);

/* The work that the sample took; 0 if none was taken. */
double nd_mutual_events(const nd_blocking *blocking);

#endif
