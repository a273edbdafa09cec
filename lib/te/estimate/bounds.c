/* The least and the most that each flow can be, over all matrices that fit: two linear programs
 * for each, the largest flows first. */
#include "te/estimate/work.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "lp/lp.h"

#define NOISE_WIDTH 3.0 /* a matrix fits if it is within so many deviations of every counter */
#define NO_NOISE 1e-9

typedef struct {
    nd_estimation *work;
    nd_lp *lp;
    nd_watch watch;
    double scale; /* which makes a mean flow 1 */
} bounder;

/* With `takes_in_fit` each row is widened to hold the estimate, so that there is a solution. */
static void add_row(const bounder *job, const nd_counter *counter, bool takes_in_fit) {
    nd_estimation *work = job->work;
    memset(work->by_gauge, 0, (size_t)work->gauge_count * sizeof(double));
    work->by_gauge[counter->gauge] = 1;
    nd_prices_of(work, work->by_gauge, work->by_flow);
    for (int flow = 0; flow < work->flow_count; flow++) {
        if (work->by_flow[flow] > 0) {
            nd_lp_add_term(job->lp, flow, work->by_flow[flow]);
            work->high[flow] = NAN;
        }
    }
    const double width = takes_in_fit && work->noise_checks > 0 ? NOISE_WIDTH * work->noise : 0;
    const double fitted = takes_in_fit ? work->fitted[counter->gauge] : counter->reading;
    nd_lp_end_row(job->lp, fmin(counter->reading * (1 - width), fitted) * job->scale,
                  fmax(counter->reading * (1 + width), fitted) * job->scale);
}

/* Leaves NAN in the bounds that are to be found. */
static nd_status build(bounder *job, bool takes_in_fit, nd_lp_outcome *outcome) {
    nd_estimation *work = job->work;
    nd_lp_free(job->lp);
    job->lp = nd_lp_new();
    ND_TRY_MEMORY(job->lp != NULL, work->error);
    for (int flow = 0; flow < work->flow_count; flow++) {
        const double rate = work->rates[flow] * job->scale;
        const bool is_held = work->origins[flow] == ND_HELD;
        nd_lp_add_column(job->lp, 0, is_held ? rate : 0, is_held ? rate : INFINITY, false);
        work->high[flow] = INFINITY;
    }
    for (int at = 0; at < work->counter_count; at++) {
        if (!work->counters[at].is_suspect) {
            add_row(job, &work->counters[at], takes_in_fit);
        }
    }
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->low[flow] = isinf(work->high[flow]) ? 0 : NAN;
        if (work->origins[flow] == ND_HELD) {
            work->low[flow] = work->high[flow] = work->rates[flow];
        }
    }
    return nd_lp_relax(job->lp, &job->watch, outcome, work->error);
}

/* `sign` is 1 for the least, and -1 for the most. Any flow that a solution leaves at 0 has that for
 * its least. */
static nd_status find_bound(const bounder *job, int flow, double sign, double *bound) {
    nd_estimation *work = job->work;
    nd_lp_outcome outcome;
    if (!isnan(*bound)) {
        return ND_OK;
    }
    nd_lp_set_cost(job->lp, flow, sign);
    ND_TRY(nd_lp_relax(job->lp, &job->watch, &outcome, work->error));
    nd_lp_set_cost(job->lp, flow, 0);
    if (outcome.state == ND_LP_OPTIMAL) {
        const double *values = nd_lp_values(job->lp);
        *bound = fmax(values[flow], 0) / job->scale;
        for (int other = 0; other < work->flow_count; other++) {
            work->low[other] = isnan(work->low[other]) && values[other] <= 0 ? 0 : work->low[other];
        }
    }
    return ND_OK;
}

static nd_status bound_flows(bounder *job, nd_ranked_row *order) {
    nd_estimation *work = job->work;
    double total = 0;
    for (int flow = 0; flow < work->flow_count; flow++) {
        order[flow] = (nd_ranked_row){work->rates[flow], flow};
        total += work->rates[flow];
    }
    qsort(order, (size_t)work->flow_count, sizeof *order, nd_by_rank);
    job->scale = total > 0 ? work->flow_count / total : 1;
    nd_lp_outcome outcome = {.state = ND_LP_INFEASIBLE};
    if (work->noise_checks == 0 || work->noise < NO_NOISE) {
        ND_TRY(build(job, false, &outcome));
    }
    if (outcome.state == ND_LP_INFEASIBLE) {
        ND_TRY(build(job, true, &outcome));
    }
    for (int at = 0; at < work->flow_count && !nd_watch_expired(&job->watch); at++) {
        const int flow = order[at].row;
        nd_watch_report(&job->watch, (double)at / work->flow_count, "bounding flows");
        ND_TRY(find_bound(job, flow, -1, &work->high[flow]));
        ND_TRY(find_bound(job, flow, 1, &work->low[flow]));
    }
    return ND_OK;
}

nd_status nd_find_flow_bounds(nd_estimation *work) {
    work->low = ND_NEW(&work->pool, double, work->flow_count);
    work->high = ND_NEW(&work->pool, double, work->flow_count);
    nd_ranked_row *order = ND_NEW(&work->pool, nd_ranked_row, work->flow_count);
    ND_TRY_MEMORY(!work->pool.failed, work->error);
    bounder job = {.work = work, .watch = work->options->watch};
    job.watch.deadline_s = nd_clock_s() + work->options->bounds_limit_s;
    const nd_status status = bound_flows(&job, order);
    nd_lp_free(job.lp);
    return status;
}
