#include "queue/single/sharing.h"

#include <float.h>
#include <math.h>

#include "base/text/number.h"
#include "queue/single/figures.h"

enum { SERIES_TERMS = 64 };

static double load_of(const nd_customer_class *kind) {
    return kind->arrival_per_s * kind->service_s;
}

/* The mean rest of a service that is met in progress. */
static double residual_s(const nd_customer_class *kind) {
    return kind->service_s * (1 + kind->service_cv2) / 2;
}

static void set_wait(const nd_customer_class *kind, double wait_s, nd_class_figures *figures) {
    figures->mean_wait_s = wait_s;
    figures->mean_in_system =
        kind->arrival_per_s > 0 ? kind->arrival_per_s * (wait_s + kind->service_s) : 0;
}

/* Cobham (1954). A service in progress counts by the time that its class really gets, which for an
 * overloaded class is what the higher ones leave. */
static void solve_without_waste(const nd_customer_class *classes, int count, bool preempts,
                                nd_class_figures *figures) {
    double left = 1;
    double in_progress_s = 0;
    for (int at = 0; at < count; at++) {
        const double share = fmin(load_of(&classes[at]), left);
        figures[at].utilization = share;
        figures[at].throughput_per_s =
            share < left ? classes[at].arrival_per_s : share / classes[at].service_s;
        in_progress_s += preempts ? 0 : share * residual_s(&classes[at]);
        left -= share;
    }
    double above = 0;
    for (int at = 0; at < count; at++) {
        const nd_customer_class *kind = &classes[at];
        const double with = above + load_of(kind);
        in_progress_s += preempts ? load_of(kind) * residual_s(kind) : 0;
        const double interrupted_s = preempts ? kind->service_s * above : 0;
        const double wait_s = nd_queue_saturated(with, 1)
                                  ? INFINITY
                                  : (in_progress_s / (1 - with) + interrupted_s) / (1 - above);
        set_wait(kind, wait_s, &figures[at]);
        above = with;
    }
}

/* With x the service time times the rate r of interruptions: */
typedef struct {
    double served_s;  /* E[e^x - 1] / r, the service that is given over all tries */
    double square_s2; /* E[(e^x - 1)^2] / r^2 */
    double cross_s2;  /* E[x e^x - e^x + 1] / r^2 */
} tries;

/* By the moments of x, where the closed forms would cancel. Each term is under half the last. */
static tries rare_tries(const nd_customer_class *kind, double interruptions_per_s) {
    tries sums = {kind->service_s, 0, 0};
    double term = kind->service_s * residual_s(kind);
    for (int power = 2; power < SERIES_TERMS; power++) {
        sums.served_s += interruptions_per_s * term;
        sums.square_s2 += (ldexp(1, power) - 2) * term;
        sums.cross_s2 += (power - 1) * term;
        term *=
            interruptions_per_s * kind->service_s * (1 + power * kind->service_cv2) / (power + 1);
    }
    return sums;
}

/* E[e^x] - 1 for a gamma variable x. */
static double gamma_growth(double mean, double cv2) {
    if (mean * cv2 >= 1) {
        return INFINITY;
    }
    return expm1(cv2 > 0 ? -log1p(-mean * cv2) / cv2 : mean);
}

static tries count_tries(const nd_customer_class *kind, double interruptions_per_s) {
    const double mean = interruptions_per_s * kind->service_s;
    if (mean * fmax(1, kind->service_cv2) < 0.25) {
        return rare_tries(kind, interruptions_per_s);
    }
    const double once = gamma_growth(mean, kind->service_cv2);
    const double twice = gamma_growth(2 * mean, kind->service_cv2);
    if (isinf(twice)) {
        return (tries){once / interruptions_per_s, INFINITY, 0};
    }
    const double rate_squared = interruptions_per_s * interruptions_per_s;
    const double cross = mean * (1 + once) / (1 - mean * kind->service_cv2) - once;
    return (tries){once / interruptions_per_s, (twice - 2 * once) / rate_squared,
                   cross / rate_squared};
}

/* The busy periods B of the classes above one, which begin at the rate r while there is none. */
typedef struct {
    double rate_per_s;
    double stretch;  /* 1 + r E[B]: one over the share of time that they leave */
    double spread_s; /* r E[B^2] */
} interruptions;

/* Gaver (1962), preemptive repeat-identical: the class is an M/G/1 queue whose service is the time
 * from first start to completion. It then joins those above. */
static void solve_restarted(const nd_customer_class *kind, interruptions *above,
                            nd_class_figures *figures) {
    const double rate = kind->arrival_per_s;
    const double stretch = above->stretch;
    const tries given = count_tries(kind, above->rate_per_s);
    const double completion_s = stretch * given.served_s;
    const double load = rate > 0 ? rate * completion_s : 0;
    if (nd_queue_saturated(load, 1) || isinf(completion_s)) {
        figures->throughput_per_s = fmin(rate, 1 / completion_s);
        figures->utilization = fmin(load, 1) / stretch;
        set_wait(kind, INFINITY, figures);
        above->stretch = rate > 0 ? INFINITY : stretch;
        return;
    }
    const double square_s2 = 2 * stretch * (stretch * given.square_s2 - given.cross_s2) +
                             above->spread_s * given.served_s;
    const double idle = 1 - load;
    const double queued_s = rate > 0 ? rate * square_s2 / (2 * idle) : 0;
    figures->throughput_per_s = rate;
    figures->utilization = load / stretch;
    set_wait(kind, queued_s + above->spread_s / (2 * stretch) + (completion_s - kind->service_s),
             figures);
    *above = (interruptions){above->rate_per_s + rate, stretch / idle,
                             (above->spread_s + 2 * queued_s * stretch) / (idle * idle)};
}

void nd_priority_solve(const nd_customer_class *classes, int count, nd_preemption preemption,
                       nd_class_figures *figures) {
    if (preemption != ND_PREEMPT_RESTART) {
        solve_without_waste(classes, count, preemption == ND_PREEMPT_RESUME, figures);
        return;
    }
    interruptions above = {0, 1, 0};
    for (int at = 0; at < count; at++) {
        solve_restarted(&classes[at], &above, &figures[at]);
    }
}

/* Below the least normal double a product can stick, and is slow. */
static double flushed(double value) {
    return value < DBL_MIN ? 0 : value;
}

/* The product form of Kamoun and Kleinrock (1980), a place at a time and in ratios, so that nothing
 * overflows. Until the end, `utilization` holds each queue's mean given that the buffer is full.
 * Returns the share that is admitted. */
static double add_place(const nd_customer_class *classes, int count, nd_shared_buffer *buffer,
                        nd_class_figures *figures) {
    double weight = 0;
    for (int at = 0; at < count; at++) {
        weight += load_of(&classes[at]) * (1 + figures[at].utilization);
    }
    buffer->places++;
    const double odds = buffer->blocking * weight / buffer->places;
    const double passing = 1 / (1 + odds);
    buffer->blocking = flushed(odds * passing);
    buffer->empty_probability = flushed(buffer->empty_probability * passing);
    const double scale = weight > 0 ? buffer->places / weight : 0;
    for (int at = 0; at < count; at++) {
        nd_class_figures *own = &figures[at];
        /* An admitted arrival sees the buffer with one place less. */
        own->mean_wait_s = own->mean_in_system * classes[at].service_s;
        own->utilization = scale * load_of(&classes[at]) * (1 + own->utilization);
        own->mean_in_system = passing * own->mean_in_system + buffer->blocking * own->utilization;
    }
    return passing;
}

nd_shared_buffer nd_shared_buffer_solve(const nd_customer_class *classes, int count,
                                        int most_places, double blocking,
                                        nd_class_figures *figures) {
    nd_shared_buffer buffer = {0, 1, 1};
    for (int at = 0; at < count; at++) {
        figures[at] = (nd_class_figures){0};
    }
    double passing = add_place(classes, count, &buffer, figures);
    while (buffer.places < most_places &&
           (isnan(blocking) || nd_exceeds(buffer.blocking, blocking))) {
        passing = add_place(classes, count, &buffer, figures);
    }
    for (int at = 0; at < count; at++) {
        figures[at].throughput_per_s = passing * classes[at].arrival_per_s;
        figures[at].utilization = fmin(1, passing * load_of(&classes[at]));
    }
    return buffer;
}

/* With at most n taken, the buffer is as one of n places: so just n are, as often as that is full.
 */
bool nd_shared_buffer_states(const nd_customer_class *classes, int count, int places, nd_pool *pool,
                             nd_distribution *taken) {
    nd_class_figures *figures = ND_NEW(pool, nd_class_figures, count);
    if (figures == NULL || !nd_distribution_start(taken, 0, places + 1, pool)) {
        return false;
    }
    double *passing = taken->tails;
    nd_shared_buffer buffer = {0, 1, 1};
    taken->probabilities[0] = 1;
    for (int size = 1; size <= places; size++) {
        passing[size - 1] = add_place(classes, count, &buffer, figures);
        taken->probabilities[size] = buffer.blocking;
    }
    double at_most = 1;
    for (int size = places - 1; size >= 0; size--) {
        at_most = flushed(at_most * passing[size]);
        taken->probabilities[size] *= at_most;
    }
    nd_distribution_sum_tails(taken);
    return true;
}

double nd_shared_buffer_floor(const nd_customer_class *classes, int count) {
    double most = 1;
    for (int at = 0; at < count; at++) {
        most = fmax(most, load_of(&classes[at]));
    }
    return (most - 1) / most;
}

/* The wait is the pseudo-conservation law of Boxma and Groenendijk (1987). */
nd_polling nd_polling_solve(const nd_customer_class *classes, int count) {
    double load = 0;
    double load_pairs = 0;
    double overhead_s = 0;
    double in_progress_s = 0;
    for (int at = 0; at < count; at++) {
        load_pairs += load * load_of(&classes[at]);
        load += load_of(&classes[at]);
        overhead_s += classes[at].overhead_s;
        in_progress_s += load_of(&classes[at]) * residual_s(&classes[at]);
    }
    if (nd_queue_saturated(load, 1)) {
        return (nd_polling){load, INFINITY, INFINITY};
    }
    const double cycle_s = overhead_s / (1 - load);
    const double elsewhere_s = load > 0 ? cycle_s * load_pairs / load : 0;
    return (nd_polling){load, cycle_s, in_progress_s / (1 - load) + overhead_s / 2 + elsewhere_s};
}
