/* How far the counters can be trusted: their noise, and those that are plainly wrong. */
#include "te/estimate/work.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ASSUMED_NOISE 0.005
#define MOST_NOISE 0.1
#define NORMAL_MEDIAN 0.6745 /* of the size of a standard normal number */
#define SMALL_READING 1e-3   /* of the largest: below it, noise stops falling */

/* A suspect is off by so many times the noise around it, and by this share of itself. */
#define SUSPECT_DEVIATIONS 5.0
#define SUSPECT_SHARE 0.1
#define LEAST_SUSPECT_NOISE 0.01

enum { MOST_REWEIGHINGS = 12, ENOUGH_CHECKS = 10 };

static void add_counter(nd_estimation *work, int gauge, double bps) {
    if (!isnan(bps)) {
        work->counters[work->counter_count++] = (nd_counter){.gauge = gauge, .reading = bps};
        work->unit_bps = fmax(work->unit_bps, bps);
    }
}

nd_status nd_take_counters(nd_estimation *work, const nd_measured *measured) {
    work->counters = ND_NEW(&work->pool, nd_counter, work->gauge_count + work->arc_count);
    work->unknowns = ND_NEW(&work->pool, nd_unknown, work->gauge_count + work->arc_count);
    ND_TRY_MEMORY(!work->pool.failed, work->error);
    for (int arc = 0; arc < work->arc_count; arc++) {
        add_counter(work, arc, measured->arc_bps[ND_AT_TAIL][arc]);
        add_counter(work, arc, measured->arc_bps[ND_AT_HEAD][arc]);
    }
    for (int node = 0; node < work->network->nodes.count; node++) {
        add_counter(work, nd_sent_gauge(work, node), measured->sent_bps[node]);
        add_counter(work, nd_received_gauge(work, node), measured->received_bps[node]);
    }
    if (work->unit_bps == 0) {
        return ND_FAIL(work->error, "--loads: %s, so there is nothing to estimate from",
                       work->counter_count == 0 ? "no link has a load" : "every load is 0");
    }
    for (int at = 0; at < work->counter_count; at++) {
        work->counters[at].reading /= work->unit_bps;
    }
    return ND_OK;
}

/* By node: what arrives less what leaves, which is NAN unless all of it is measured; and the sum of
 * the squares of those readings. */
static void balance_nodes(nd_estimation *work, double *balances, double *squares) {
    double *readings = work->by_gauge;
    nd_gauges_of(work, work->prior, readings);
    for (int gauge = 0; gauge < work->gauge_count; gauge++) {
        readings[gauge] = readings[gauge] > 0 ? NAN : 0;
    }
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        readings[counter->gauge] = counter->is_suspect ? NAN : counter->reading;
    }
    memset(balances, 0, (size_t)work->network->nodes.count * sizeof(double));
    memset(squares, 0, (size_t)work->network->nodes.count * sizeof(double));
    for (int gauge = 0; gauge < work->gauge_count; gauge++) {
        int ends[2];
        nd_gauge_ends(work, gauge, ends);
        for (int end = 0; end < 2; end++) {
            if (ends[end] != ND_NONE) {
                balances[ends[end]] += end == 0 ? -readings[gauge] : readings[gauge];
                squares[ends[end]] += readings[gauge] * readings[gauge];
            }
        }
    }
}

static int by_size(const void *one, const void *other) {
    const double left = *(const double *)one;
    const double right = *(const double *)other;
    return (left > right) - (left < right);
}

/* The median passes over a few wrong counters. */
static double noise_of(double *gaps, int count) {
    qsort(gaps, (size_t)count, sizeof *gaps, by_size);
    return count == 0 ? 0 : fmin(gaps[(count - 1) / 2] / NORMAL_MEDIAN, MOST_NOISE);
}

/* The counter and the next, if they read one arc; else NULL. */
static nd_counter *both_ends(const nd_estimation *work, int at) {
    nd_counter *pair = &work->counters[at];
    return at + 1 < work->counter_count && pair[0].gauge == pair[1].gauge ? pair : NULL;
}

/* The greater of two measures: the ends of an arc may agree on peaks that fall at different times
 * from link to link, which only the nodes' sums show. */
void nd_measure_noise(nd_estimation *work) {
    double *gaps = work->by_node[0];
    double *squares = work->by_node[1];
    balance_nodes(work, gaps, squares);
    int node_count = 0;
    for (int node = 0; node < work->network->nodes.count; node++) {
        if (squares[node] > 0) {
            gaps[node_count++] = fabs(gaps[node]) / sqrt(squares[node]);
        }
    }
    int pair_count = 0;
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *pair = both_ends(work, at);
        const double size = pair == NULL ? 0 : hypot(pair[0].reading, pair[1].reading);
        if (size > 0 && !pair[0].is_suspect && !pair[1].is_suspect) {
            work->by_gauge[pair_count++] = fabs(pair[0].reading - pair[1].reading) / size;
        }
    }
    work->noise_checks = node_count + pair_count;
    work->noise = work->noise_checks == 0
                      ? ASSUMED_NOISE
                      : fmax(noise_of(gaps, node_count), noise_of(work->by_gauge, pair_count));
}

/* A measure from few checks may be low by chance. */
static double suspect_noise(const nd_estimation *work) {
    return fmax(work->noise, LEAST_SUSPECT_NOISE * (work->noise_checks < ENOUGH_CHECKS ? 2 : 1));
}

void nd_allow_noise(nd_estimation *work, double noise) {
    for (int at = 0; at < work->counter_count; at++) {
        nd_counter *counter = &work->counters[at];
        counter->variance = pow(noise * fmax(counter->reading, SMALL_READING), 2);
        counter->price = 0;
    }
}

/* By node: the largest traffic there on which a counter and the fit agree. */
static void find_scales(nd_estimation *work, bool has_fit) {
    double *scales = work->by_node[0];
    for (int node = 0; node < work->network->nodes.count; node++) {
        scales[node] = SMALL_READING;
    }
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        const double rate = fmin(counter->reading, has_fit ? work->fitted[counter->gauge] : 1);
        int ends[2];
        nd_gauge_ends(work, counter->gauge, ends);
        for (int end = 0; end < 2; end++) {
            if (ends[end] != ND_NONE) {
                scales[ends[end]] = fmax(scales[ends[end]], rate);
            }
        }
    }
}

/* The noise of the sums that a counter is part of. Its own would let a reading that is far too low
 * outweigh all that contradict it. */
static double noise_around(const nd_estimation *work, const nd_counter *counter) {
    int ends[2];
    nd_gauge_ends(work, counter->gauge, ends);
    return suspect_noise(work) * fmax(ends[0] == ND_NONE ? 0 : work->by_node[0][ends[0]],
                                      ends[1] == ND_NONE ? 0 : work->by_node[0][ends[1]]);
}

/* Lets go of the counters that are far from the fit. False once that changes little. */
static bool reweigh(nd_estimation *work) {
    bool has_changed = false;
    for (int at = 0; at < work->counter_count; at++) {
        nd_counter *counter = &work->counters[at];
        const double residual = counter->reading - work->fitted[counter->gauge];
        const double variance = pow(noise_around(work, counter), 2) + residual * residual;
        has_changed |= variance > 1.5 * counter->variance || counter->variance > 1.5 * variance;
        counter->variance = variance;
    }
    return has_changed;
}

static bool is_far_off(const nd_estimation *work, const nd_counter *counter, double deviations) {
    const double fitted = work->fitted[counter->gauge];
    const double gap = fabs(counter->reading - fitted);
    if (fitted == 0) {
        return gap > SMALL_READING;
    }
    return gap > deviations * noise_around(work, counter) &&
           gap > SUSPECT_SHARE * fmax(counter->reading, fitted) * deviations / SUSPECT_DEVIATIONS;
}

static bool is_any_off(const nd_estimation *work) {
    for (int at = 0; at < work->counter_count; at++) {
        if (!work->counters[at].is_suspect && is_far_off(work, &work->counters[at], 1)) {
            return true;
        }
    }
    return false;
}

/* Counters that stick, wrap or count bytes all read too little. So where the ends of an arc
 * disagree, the higher is tried first. */
static void doubt_lower_ends(nd_estimation *work) {
    for (int at = 0; at < work->counter_count; at++) {
        nd_counter *pair = both_ends(work, at);
        if (pair != NULL) {
            const double noise = suspect_noise(work) * hypot(pair[0].reading, pair[1].reading);
            pair[pair[1].reading < pair[0].reading].is_suspect =
                fabs(pair[0].reading - pair[1].reading) >
                fmax(SUSPECT_DEVIATIONS * noise, SMALL_READING);
        }
    }
}

static void accuse(nd_estimation *work) {
    for (int at = 0; at < work->counter_count; at++) {
        nd_counter *counter = &work->counters[at];
        const bool is_off = is_far_off(work, counter, SUSPECT_DEVIATIONS);
        if (both_ends(work, at) == NULL) {
            counter->is_suspect = is_off;
            continue;
        }
        const bool is_next_off = is_far_off(work, counter + 1, SUSPECT_DEVIATIONS);
        counter[0].is_suspect = is_off || (counter[0].is_suspect && !is_next_off);
        counter[1].is_suspect = is_next_off || (counter[1].is_suspect && !is_off);
        at++;
    }
    /* Too much sent and too little received look alike, so a node's totals are judged together. */
    for (int at = 0; at + 1 < work->counter_count; at++) {
        nd_counter *pair = &work->counters[at];
        if (pair[0].gauge >= work->arc_count && (pair[0].gauge ^ 1) == pair[1].gauge) {
            pair[0].is_suspect = pair[1].is_suspect = pair[0].is_suspect || pair[1].is_suspect;
        }
    }
}

/* Fits with a prior that hardly binds, so what is left over no traffic could explain; and with
 * Cauchy's weights, so that it falls on few counters. */
nd_status nd_find_suspects(nd_estimation *work) {
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->looseness[flow] = work->origins[flow] == ND_HELD ? 0 : 10 * suspect_noise(work);
    }
    doubt_lower_ends(work);
    find_scales(work, false);
    for (int at = 0; at < work->counter_count; at++) {
        work->counters[at].variance = pow(noise_around(work, &work->counters[at]), 2);
        work->counters[at].price = 0;
    }
    bool goes_on = true;
    for (int round = 0; goes_on && round < MOST_REWEIGHINGS; round++) {
        bool has_converged = false;
        ND_TRY(nd_fit(work, 0.5, &has_converged));
        if (!has_converged) {
            return ND_OK; /* it accuses none; the fit that counts is judged in its turn */
        }
        find_scales(work, true);
        goes_on = is_any_off(work) && reweigh(work);
    }
    accuse(work);
    return ND_OK;
}
