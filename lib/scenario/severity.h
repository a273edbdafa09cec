/* How lanes keep a flow's standing and delay in one number, so that a vector's sums and maxima
 * serve for both. Private to the lanes, and to worst.c, which stores what they find. */
#ifndef ND_SCENARIO_SEVERITY_H
#define ND_SCENARIO_SEVERITY_H

#include <math.h>

/* A severity is a delay, or one of these. They lie so far apart that a sum of hops along a path
 * stays in the class of its worst. */
#define ND_SEVERITY_UNKNOWN 1e100
#define ND_SEVERITY_FULL 1e150
#define ND_SEVERITY_OVERLOADED 1e200
#define ND_SEVERITY_UNROUTED 1e250

/* A sum of severities, put back on its class. */
static inline double nd_severity_of_sum(double sum) {
    if (sum >= ND_SEVERITY_FULL) {
        return sum >= ND_SEVERITY_OVERLOADED ? ND_SEVERITY_OVERLOADED : ND_SEVERITY_FULL;
    }
    return sum >= ND_SEVERITY_UNKNOWN ? ND_SEVERITY_UNKNOWN : sum;
}

/* The delay that a severity stands for: NAN if unknown, INFINITY if unbounded. */
static inline double nd_severity_value(double severity) {
    if (severity < 0 || severity == ND_SEVERITY_UNKNOWN || severity == ND_SEVERITY_UNROUTED) {
        return NAN;
    }
    return severity > ND_SEVERITY_UNKNOWN ? INFINITY : severity;
}

#endif
