/* The worst case of each link, trunk group and flow over the scenarios seen so far. Its size does
 * not depend on their number, and neither their order nor their division among threads matters. */
#ifndef ND_SCENARIO_WORST_H
#define ND_SCENARIO_WORST_H

#include "eval/evaluation.h"
#include "scenario/scenarios.h"

/* A flow's severity is its delay or blocking, or one of these. They lie so far apart that a sum of
 * hops along a path stays in the class of its worst. */
#define ND_SEVERITY_UNKNOWN 1e100
#define ND_SEVERITY_FULL 1e150
#define ND_SEVERITY_OVERLOADED 1e200
#define ND_SEVERITY_UNROUTED 1e250

typedef struct {
    double value;       /* an arc's queue load, a trunk group's blocking, a flow's severity */
    int scenario;       /* the first that gives it; ND_NONE until one does */
    int exhausted_year; /* the first in which it fails; or ND_NONE */
} nd_worst;

typedef struct {
    nd_worst *items; /* all of those below */
    size_t count;
    nd_worst *arcs, *trunks;
    nd_worst **flows;                      /* by matrix */
    nd_worst **measures[ND_MEASURE_COUNT]; /* the same; NULL for one that is not used */
} nd_worst_cases;

/* In `pool`, whose `failed` tells of a failure. */
void nd_worst_cases_create(nd_worst_cases *cases, const nd_network *network, nd_pool *pool);

/* Values that differ by rounding alone tie, and then the earlier scenario stays. */
void nd_worst_merge(nd_worst *worst, nd_worst other);

static inline void nd_worst_see(nd_worst *worst, double value, bool fails,
                                const nd_scenario *scenario) {
    nd_worst_merge(worst, (nd_worst){value, scenario->number, fails ? scenario->year : ND_NONE});
}

void nd_worst_see_loads(nd_worst_cases *cases, const nd_network *network, const nd_loads *loads,
                        const nd_scenario *scenario);

/* A sum of severities, put back on its class. */
double nd_severity_of_sum(double sum);

/* The delay that a severity stands for: NAN if unknown, INFINITY if unbounded. */
double nd_severity_value(double severity);

#endif
