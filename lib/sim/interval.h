/* Estimates with 95% intervals, from independent replications. */
#ifndef ND_SIM_INTERVAL_H
#define ND_SIM_INTERVAL_H

#include <stdbool.h>

/* The counts of replications that are used, by the size of the network. */
enum { ND_FEW_REPLICATIONS = 5, ND_SOME_REPLICATIONS = 10, ND_MOST_REPLICATIONS = 20 };

/* NAN is unknown. What was never seen has bounds but no value. */
typedef struct {
    double value, low, high;
} nd_interval;

/* What each replication summed, and what it summed over. */
typedef struct {
    int count;
    double sums[ND_MOST_REPLICATIONS], bases[ND_MOST_REPLICATIONS];
} nd_ratio_sample;

static inline nd_interval nd_exactly(double value) {
    return (nd_interval){value, value, value};
}

/* All sums over all bases, which are not negative. Without bounds if the bases are too sparse. */
nd_interval nd_ratio_interval(const nd_ratio_sample *sample);

/* The same for a share of trials, whose hits may be rare and come `burst` at a time. */
nd_interval nd_share_interval(const nd_ratio_sample *sample, double burst);

/* Whether two stretches of the same replications differ by no more than chance explains. */
bool nd_ratios_agree(const nd_ratio_sample *one, const nd_ratio_sample *other);

/* The half-width over the value; INFINITY if either is unknown. */
double nd_relative_half_width(nd_interval interval);

#endif
