/* The share of time in which each flow is served, when links, nodes and groups fail independently.
 *
 * States are examined from the likeliest on, and all the others count as down. So the answer is a
 * lower bound, and the truth is at most `unexamined` above it. */
#ifndef ND_STUDY_AVAILABILITY_H
#define ND_STUDY_AVAILABILITY_H

#include "scenario/sweep.h"
#include "study/outages.h"

/* Over the states that were examined. */
typedef struct {
    double down;
    double costliest; /* the probability of the likeliest of them in which it is down, or 0 */
    int outage;       /* that one */
} nd_downtime;

typedef enum { ND_STATES_SETTLED, ND_STATES_COUNTED_OUT, ND_STATES_TIMED_OUT } nd_states_end;

typedef struct {
    nd_outages outages;
    nd_downtime **flows; /* by matrix, each at its worst scale and year; NULL if not asked for */
    double unexamined;
    double state_count;
    nd_states_end end;
    nd_pool pool;
} nd_availability;

/* Over the matrices, scales and years of `options`, whose failures are ignored. Runs at most about
 * `max_scenarios`; 0 is what takes a core a minute. At the deadline it ends with what it has.
 * Free it even after a failure. */
nd_status nd_availability_find(nd_availability *availability, const nd_network *network,
                               const nd_scenario_options *options, double max_scenarios,
                               int threads, const nd_watch *watch, nd_error *error);
void nd_availability_free(nd_availability *availability);

/* At most this share of the time is a flow down. */
static inline double nd_most_down(const nd_availability *availability, const nd_downtime *flow) {
    return fmin(1, flow->down + availability->unexamined);
}

#endif
