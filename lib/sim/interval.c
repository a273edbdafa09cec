#include "sim/interval.h"

#include <math.h>

/* The 97.5% point of Student's t, with count - 1 degrees of freedom. */
static double student(int count) {
    return count >= ND_MOST_REPLICATIONS ? 2.093 : count >= ND_SOME_REPLICATIONS ? 2.262 : 2.776;
}

static double total(const double *values, int count) {
    double sum = 0;
    for (int at = 0; at < count; at++) {
        sum += values[at];
    }
    return sum;
}

/* Student's interval needs most replications to have seen something. */
static bool is_sparse(const double *values, int count) {
    int seen = 0;
    for (int at = 0; at < count; at++) {
        seen += values[at] > 0;
    }
    return 4 * seen < 3 * count;
}

/* Gives the ratio, and fills in each replication's part of its error (the delta method). */
static double linearize(const nd_ratio_sample *sample, double *errors) {
    const double base = total(sample->bases, sample->count);
    const double ratio = total(sample->sums, sample->count) / base;
    for (int at = 0; at < sample->count; at++) {
        errors[at] = (sample->sums[at] - ratio * sample->bases[at]) / base;
    }
    return ratio;
}

static double half_width(const double *errors, int count) {
    double squares = 0;
    for (int at = 0; at < count; at++) {
        squares += errors[at] * errors[at];
    }
    return student(count) * sqrt(squares * count / (count - 1));
}

nd_interval nd_ratio_interval(const nd_ratio_sample *sample) {
    double errors[ND_MOST_REPLICATIONS] = {0};
    const double ratio = linearize(sample, errors);
    if (is_sparse(sample->bases, sample->count)) {
        return (nd_interval){ratio, NAN, NAN};
    }
    const double half = half_width(errors, sample->count);
    return (nd_interval){ratio, fmax(0, ratio - half), ratio + half};
}

/* Bursts are taken as Poisson, so that the root of their count has a deviation of 1/2. For none
 * seen that allows 3.9, where the exact bound is 3.7. */
static nd_interval rare_interval(double hits, double trials, double burst) {
    const double low = fmax(0, sqrt(hits / burst) - 0.98);
    const double high = sqrt(hits / burst + 1) + 0.98;
    return (nd_interval){hits > 0 ? hits / trials : NAN, low * low * burst / trials,
                         high * high * burst / trials};
}

nd_interval nd_share_interval(const nd_ratio_sample *sample, double burst) {
    const double hits = total(sample->sums, sample->count);
    const double trials = total(sample->bases, sample->count);
    if (trials == 0) {
        return nd_exactly(NAN);
    }
    nd_interval share = nd_ratio_interval(sample);
    if (hits == trials) {
        share.low = fmax(0, 1 - rare_interval(0, trials, burst).high);
    } else if (is_sparse(sample->sums, sample->count) || isnan(share.high)) {
        const nd_interval rare = rare_interval(hits, trials, burst);
        share = (nd_interval){rare.value, fmin(share.low, rare.low), fmax(share.high, rare.high)};
    }
    share.high = fmin(share.high, 1);
    return share;
}

bool nd_ratios_agree(const nd_ratio_sample *one, const nd_ratio_sample *other) {
    if (is_sparse(one->sums, one->count) || is_sparse(other->sums, other->count)) {
        return true;
    }
    double errors[ND_MOST_REPLICATIONS] = {0};
    double other_errors[ND_MOST_REPLICATIONS] = {0};
    const double ratio = linearize(one, errors);
    const double drift = ratio - linearize(other, other_errors);
    for (int at = 0; at < one->count; at++) {
        errors[at] -= other_errors[at];
    }
    /* Twice the 95% width, as the question is put many times in a run. */
    return fabs(drift) <= 2 * half_width(errors, one->count) + 1e-4 * ratio;
}

double nd_relative_half_width(nd_interval interval) {
    if (interval.low == interval.high) {
        return 0;
    }
    const double relative = (interval.high - interval.low) / (2 * interval.value);
    return isnan(relative) ? INFINITY : relative;
}
