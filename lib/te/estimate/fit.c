/* The rates that are nearest to the prior in relative entropy, and to the counters in squares.
 *
 * Each is its prior times exp(looseness * the prices on its way). The prices make a convex function
 * least, by Newton's method with conjugate gradients. */
#include "te/estimate/work.h"

#include <math.h>
#include <string.h>

#include "base/random.h"

enum { MOST_NEWTON_STEPS = 200, MOST_INNER_STEPS = 2000, MOST_HALVINGS = 60 };

/* Small networks can afford more samples. */
enum { LEAST_SAMPLES = 12, MOST_SAMPLES = 200, SAMPLED_FLOWS = 200000 };

#define NEWTON_PRECISION 0.15
#define SAMPLE_PRECISION 0.05

typedef enum { PRICES, DIRECTION, SOLUTION } counter_values;

/* Sums those values along each flow. */
static void sum_along_flows(nd_estimation *work, counter_values which, double *sums) {
    memset(work->by_gauge, 0, (size_t)work->gauge_count * sizeof(double));
    for (int at = 0; at < work->counter_count; at++) {
        const nd_unknown *unknown = &work->unknowns[at];
        work->by_gauge[work->counters[at].gauge] += which == PRICES      ? work->counters[at].price
                                                    : which == DIRECTION ? unknown->direction
                                                                         : unknown->solution;
    }
    nd_prices_of(work, work->by_gauge, sums);
}

static double variance_of(const nd_estimation *work, int flow) {
    return work->looseness[flow] * work->rates[flow];
}

static void set_diagonal(nd_estimation *work) {
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->by_flow[flow] = variance_of(work, flow);
    }
    nd_gauges_of(work, work->by_flow, work->by_gauge);
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        work->unknowns[at].diagonal = work->by_gauge[counter->gauge] + counter->variance;
    }
}

/* Against the Hessian, for the unknowns' residuals. Leaves the solution's sums in `by_flow`. */
static nd_status solve(nd_estimation *work, double precision) {
    nd_conjugate solver = nd_conjugate_start(work->unknowns, work->counter_count);
    const double enough = solver.error * precision * precision;
    for (int step = 0; step < MOST_INNER_STEPS && solver.error > enough; step++) {
        ND_TRY(nd_watch_check(&work->options->watch, work->error));
        sum_along_flows(work, DIRECTION, work->by_flow);
        for (int flow = 0; flow < work->flow_count; flow++) {
            work->by_flow[flow] *= variance_of(work, flow);
        }
        nd_gauges_of(work, work->by_flow, work->by_gauge);
        for (int at = 0; at < work->counter_count; at++) {
            const nd_counter *counter = &work->counters[at];
            nd_unknown *unknown = &work->unknowns[at];
            unknown->product = counter->is_suspect ? 0
                                                   : work->by_gauge[counter->gauge] +
                                                         counter->variance * unknown->direction;
        }
        if (!nd_conjugate_step(&solver)) {
            break;
        }
    }
    sum_along_flows(work, SOLUTION, work->by_flow);
    return ND_OK;
}

static void follow_prices(nd_estimation *work) {
    sum_along_flows(work, PRICES, work->exponents);
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->exponents[flow] *= work->looseness[flow];
        work->rates[flow] =
            work->prior[flow] > 0 ? work->prior[flow] * exp(work->exponents[flow]) : 0;
    }
    nd_gauges_of(work, work->rates, work->fitted);
}

static double shortfall(const nd_estimation *work, const nd_counter *counter) {
    return counter->is_suspect ? 0
                               : counter->reading - work->fitted[counter->gauge] -
                                     counter->variance * counter->price;
}

/* Whether that much of Newton's step gains enough. The change is summed apart from its linear
 * part, so that rounding does not drown it. */
static bool gains(const nd_estimation *work, double length) {
    double slope = 0;
    double bend = 0;
    for (int at = 0; at < work->counter_count; at++) {
        const double move = length * work->unknowns[at].solution;
        slope += move * shortfall(work, &work->counters[at]);
        bend += work->counters[at].variance * move * move / 2;
    }
    for (int flow = 0; flow < work->flow_count; flow++) {
        const double move = length * work->looseness[flow] * work->by_flow[flow];
        if (move != 0 && work->prior[flow] > 0) {
            const double rate = work->rates[flow];
            const double rise = move < 1
                                    ? rate * expm1(move)
                                    : work->prior[flow] * exp(work->exponents[flow] + move) - rate;
            bend += (rise - rate * move) / work->looseness[flow];
        }
    }
    return bend <= 0.9 * slope;
}

nd_status nd_fit(nd_estimation *work, double tolerance, bool *has_converged) {
    for (int step = 0;; step++) {
        follow_prices(work);
        *has_converged = true;
        for (int at = 0; at < work->counter_count; at++) {
            const double gap = work->unknowns[at].residual = shortfall(work, &work->counters[at]);
            *has_converged &= gap * gap <= tolerance * tolerance * work->counters[at].variance;
        }
        if (*has_converged || step == MOST_NEWTON_STEPS) {
            return ND_OK;
        }
        set_diagonal(work);
        ND_TRY(solve(work, NEWTON_PRECISION));
        int halvings = 0;
        while (!gains(work, ldexp(1, -halvings))) {
            if (++halvings > MOST_HALVINGS) {
                return ND_OK;
            }
        }
        for (int at = 0; at < work->counter_count; at++) {
            work->counters[at].price += ldexp(work->unknowns[at].solution, -halvings);
        }
    }
}

static double either_way(nd_random *random, double variance) {
    return nd_random_bits(random) >> 63 ? sqrt(variance) : -sqrt(variance);
}

/* Shakes the flows and the counters as far as they are in doubt, and sees how much of each flow's
 * shake a fit finds, and how much it misses. The two parts add to its variance. */
nd_status nd_find_deviations(nd_estimation *work) {
    double *shakes = work->exponents;
    double *missed = work->deviations;
    double *found = ND_NEW(&work->pool, double, work->flow_count);
    ND_TRY_MEMORY(!work->pool.failed, work->error);
    nd_random random = {1};
    set_diagonal(work);
    const double count =
        fmin(LEAST_SAMPLES + SAMPLED_FLOWS / (work->flow_count + 1.0), MOST_SAMPLES);
    for (int sample = 0; sample < count; sample++) {
        for (int flow = 0; flow < work->flow_count; flow++) {
            shakes[flow] = either_way(&random, variance_of(work, flow));
        }
        nd_gauges_of(work, shakes, work->by_gauge);
        for (int at = 0; at < work->counter_count; at++) {
            const nd_counter *counter = &work->counters[at];
            const double shake = work->by_gauge[counter->gauge];
            work->unknowns[at].residual =
                counter->is_suspect ? 0 : shake + either_way(&random, counter->variance);
        }
        ND_TRY(solve(work, SAMPLE_PRECISION));
        for (int flow = 0; flow < work->flow_count; flow++) {
            const double seen = variance_of(work, flow) * work->by_flow[flow];
            found[flow] += seen * seen;
            missed[flow] += (shakes[flow] - seen) * (shakes[flow] - seen);
        }
    }
    for (int flow = 0; flow < work->flow_count; flow++) {
        const double whole = missed[flow] + found[flow];
        work->deviations[flow] =
            whole > 0 ? sqrt(variance_of(work, flow) * missed[flow] / whole) : 0;
    }
    return ND_OK;
}
