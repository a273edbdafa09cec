/* A percentile of a sum of independent delays, from its first three cumulants. */
#ifndef ND_QUEUE_SINGLE_QUANTILE_H
#define ND_QUEUE_SINGLE_QUANTILE_H

/* Those of independent delays add. `third` is the third central moment. */
typedef struct {
    double mean, variance, third;
} nd_cumulants;

static inline nd_cumulants nd_cumulants_sum(nd_cumulants one, nd_cumulants other) {
    return (nd_cumulants){one.mean + other.mean, one.variance + other.variance,
                          one.third + other.third};
}

/* Of a gamma distribution: constant at a cv2 of 0, exponential at 1. */
nd_cumulants nd_gamma_cumulants(double mean, double cv2);

/* A share strictly between 0 and 1, and the standard normal value that it lies under. */
typedef struct {
    double share, normal;
} nd_quantile;

nd_quantile nd_quantile_at(double share);

/* That of the shifted gamma distribution with these cumulants (Pearson's type III). Exact for a
 * constant plus any number of exponential delays of one mean. */
double nd_quantile_of(nd_quantile quantile, nd_cumulants delay);

#endif
