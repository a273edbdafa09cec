/* Bisection on one scenario gives a candidate, and a sweep at that factor finds a scenario that
 * fails sooner, if there is one. A few sweeps settle it.
 *
 * More traffic can move a tunnel off a link, so with tunnels a factor may hold above one that
 * fails. Then the way up to the candidate is swept too, in steps. */
#include "study/headroom.h"

#include <math.h>

#include "eval/report/verdict.h"
#include "scenario/snapshot.h"

#define LEAST_FACTOR 1e-12
#define GREATEST_FACTOR 1e12
#define PRECISION 1e-10

/* Keeps a sweep's rounding from failing the scenario that gave the candidate. */
#define MARGIN 1e-9

enum { TUNNEL_STEPS = 20 };

typedef struct {
    nd_scenarios scenarios;
    double factor; /* the scenarios' one scale */
    int threads;
} search;

static nd_status holds_at(const search *job, int number, double factor, bool *holds,
                          nd_error *error) {
    nd_scenario scenario = nd_scenario_at(&job->scenarios, number);
    nd_snapshot snapshot;
    scenario.factor = factor;
    const nd_status status =
        nd_snapshot_take(&snapshot, &job->scenarios, &scenario, job->threads, error);
    *holds = status == ND_OK && snapshot.evaluation.totals.ok;
    nd_snapshot_free(&snapshot);
    return status;
}

/* Leaves the factor at the most that the scenario takes. The bracket widens from `start`. */
static nd_status bisect(search *job, int number, double start, nd_error *error) {
    double good = 0;
    double bad = INFINITY;
    double stride = 2;
    for (double factor = start; good < GREATEST_FACTOR && bad > LEAST_FACTOR;) {
        bool holds = false;
        ND_TRY(holds_at(job, number, factor, &holds, error));
        *(holds ? &good : &bad) = factor;
        if (good > 0 && bad <= good * (1 + PRECISION)) {
            break;
        }
        factor = good == 0 ? bad / stride : isinf(bad) ? good * stride : sqrt(good * bad);
        factor = fmin(factor, GREATEST_FACTOR);
        stride = fmin(stride * stride, 1e3);
    }
    job->factor = good >= GREATEST_FACTOR ? GREATEST_FACTOR : good * (1 - MARGIN);
    return ND_OK;
}

/* The failing scenario that is harmed most at the present factor, or ND_NONE. */
static nd_status find_failing(search *job, const nd_watch *watch, int *worst, nd_error *error) {
    nd_sweep sweep;
    nd_status status = nd_sweep_create(&sweep, &job->scenarios, job->threads, error);
    if (status == ND_OK) {
        status = nd_sweep_run(&sweep, ND_WHOLE, watch, error);
    }
    *worst = status == ND_OK ? nd_sweep_worst(&sweep) : ND_NONE;
    if (*worst != ND_NONE && sweep.totals[*worst].ok) {
        *worst = ND_NONE;
    }
    nd_sweep_free(&sweep);
    return status;
}

/* Lowers the factor to the first step that fails, if one does. The steps start from today's
 * traffic, if the factor is above that. */
static nd_status find_failing_step(search *job, const nd_watch *watch, int *worst,
                                   nd_error *error) {
    const double top = job->factor;
    const double bottom = top > 1 ? 1 : top / TUNNEL_STEPS;
    for (int step = 0; step < TUNNEL_STEPS; step++) {
        job->factor = bottom + (top - bottom) * step / TUNNEL_STEPS;
        ND_TRY(find_failing(job, watch, worst, error));
        if (*worst != ND_NONE) {
            return ND_OK;
        }
    }
    job->factor = top;
    return ND_OK;
}

static nd_status explain(const search *job, int number, nd_pool *pool, nd_headroom *headroom,
                         nd_error *error) {
    nd_scenario scenario = nd_scenario_at(&job->scenarios, number);
    scenario.scale = 1;
    headroom->scenario = nd_scenario_name(&job->scenarios, &scenario, pool);
    scenario.factor = job->factor == 0 ? LEAST_FACTOR : job->factor * (1 + 10 * MARGIN);
    nd_snapshot snapshot;
    const nd_status status =
        nd_snapshot_take(&snapshot, &job->scenarios, &scenario, job->threads, error);
    if (status == ND_OK) {
        headroom->limit = nd_first_fault(&snapshot.evaluation, pool);
    }
    nd_snapshot_free(&snapshot);
    return status;
}

static nd_status run(search *job, const nd_watch *watch, nd_pool *pool, nd_headroom *headroom,
                     nd_error *error) {
    const bool has_tunnels = job->scenarios.network->tunnels.count > 0;
    int limiting = 0;
    ND_TRY(bisect(job, limiting, 1, error));
    while (job->factor > 0) {
        int failing = ND_NONE;
        ND_TRY(find_failing(job, watch, &failing, error));
        if (failing == ND_NONE && has_tunnels) {
            ND_TRY(find_failing_step(job, watch, &failing, error));
        }
        const double tried = job->factor;
        if (failing == ND_NONE) {
            break;
        }
        limiting = failing;
        ND_TRY(bisect(job, limiting, has_tunnels ? tried : fmin(tried, 1), error));
        job->factor = fmin(job->factor, tried * (1 - MARGIN));
    }
    *headroom = (nd_headroom){.factor = job->factor >= GREATEST_FACTOR ? INFINITY : job->factor};
    return isinf(headroom->factor) ? ND_OK : explain(job, limiting, pool, headroom, error);
}

nd_status nd_headroom_find(const nd_network *network, const nd_scenario_options *options,
                           int threads, const nd_watch *watch, nd_pool *pool, nd_headroom *headroom,
                           nd_error *error) {
    search job = {.factor = 1, .threads = threads};
    nd_scenario_options own = *options;
    own.scales = &job.factor;
    own.scale_count = 1;
    own.years = 0;
    nd_status status = nd_scenarios_create(&job.scenarios, network, &own, error);
    if (status == ND_OK) {
        status = run(&job, watch, pool, headroom, error);
    }
    nd_scenarios_free(&job.scenarios);
    return status;
}
