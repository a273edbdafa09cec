/* The worst case of each link, trunk group and flow over the scenarios seen so far. Its size does
 * not depend on their number, and neither their order nor their division among threads matters. */
#ifndef ND_SCENARIO_WORST_H
#define ND_SCENARIO_WORST_H

#include "eval/evaluation.h"
#include "scenario/scenarios.h"

/* Its bytes are saved in the parts of a sweep. */
typedef struct {
    double value;       /* an arc's queue load or a trunk group's blocking; for a flow, see below */
    int scenario;       /* the first that gives it; ND_NONE until one does */
    int exhausted_year; /* the first in which it fails; or ND_NONE */
} nd_worst;

#define ND_WORST_OF_NONE ((nd_worst){-1, ND_NONE, ND_NONE})

typedef struct {
    nd_worst *items; /* all of those below */
    size_t count;
    nd_worst *arcs, *trunks;
    nd_worst *tunnels;                     /* the weight of the path, or ND_SEVERITY_UNROUTED */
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

/* `left` is the scenario's network. Where it has less capacity than `network`, an arc's value is
 * the load that would fill the whole link as much; so the worst case is that of the utilization. */
void nd_worst_see_loads(nd_worst_cases *cases, const nd_network *network, const nd_network *left,
                        const nd_loads *loads, const nd_scenario *scenario);

/* The load that an arc carries in its worst case. A failure sticks in `pool`. */
double nd_worst_load_bps(const nd_worst_cases *cases, const nd_scenarios *scenarios, int arc,
                         nd_pool *pool);

/* `placement` is NULL only without tunnels. Does nothing if `cases` has no room for them. */
void nd_worst_see_tunnels(nd_worst_cases *cases, const nd_network *network,
                          const struct nd_placement *placement, const nd_scenario *scenario);

/* A flow's worst case goes by standing, if it is overloaded or unrouted, and then by its figure:
 * unbounded (INFINITY) is worse than unknown (NAN), and that than any number. */
void nd_worst_see_flow(nd_worst *worst, nd_standing standing, double figure,
                       const nd_scenario *scenario);

/* NAN if it is unknown, the flow is unrouted, or no scenario has given one. */
double nd_worst_figure(const nd_worst *worst);

nd_standing nd_worst_standing(const nd_worst *flow);

#endif
