#include "scenario/sweep.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/system/parallel.h"
#include "eval/report/parts.h"
#include "model/targets.h"
#include "scenario/snapshot.h"

typedef struct {
    nd_worst_cases worst;
    nd_lane_work *lanes;
} sweeper;

/* A task is a run of scenarios of one matrix. */
typedef struct {
    nd_sweep *sweep;
    const nd_watch *watch;
    nd_shard shard;
    int task_width, tasks_per_matrix, task_count;
    int threads_per_task;
    sweeper *sweepers;
    atomic_int done_count;
} sweep_job;

nd_status nd_sweep_create(nd_sweep *sweep, nd_scenarios *scenarios, int threads, nd_error *error) {
    *sweep = (nd_sweep){.scenarios = scenarios, .threads = threads, .count = (int)scenarios->count};
    sweep->totals = ND_NEW(&sweep->pool, nd_totals, sweep->count);
    sweep->is_done = ND_NEW(&sweep->pool, bool, sweep->count);
    nd_worst_cases_create(&sweep->worst, scenarios->network, &sweep->pool);
    ND_TRY(nd_lane_plan_create(scenarios, threads, &sweep->pool, &sweep->lanes, error));
    return sweep->lanes == NULL ? nd_scenarios_keep_routes(scenarios, threads, error) : ND_OK;
}

void nd_sweep_free(nd_sweep *sweep) {
    nd_pool_free(&sweep->pool);
}

static nd_status run_snapshot(const sweep_job *job, int number, nd_worst_cases *worst,
                              nd_error *error) {
    const nd_scenarios *scenarios = job->sweep->scenarios;
    const nd_scenario scenario = nd_scenario_at(scenarios, number);
    nd_snapshot snapshot;
    nd_status status =
        nd_snapshot_take(&snapshot, scenarios, &scenario, job->threads_per_task, error);
    if (status == ND_OK) {
        job->sweep->totals[number] = snapshot.evaluation.totals;
        status = nd_snapshot_record(&snapshot, worst, error);
    }
    nd_snapshot_free(&snapshot);
    return status;
}

static void report_progress(const sweep_job *job, int done_count) {
    const double count = ceil((double)job->sweep->count / job->shard.count);
    char text[128];
    snprintf(text, sizeof text, "%s of %s scenarios",
             nd_show(ND_COUNT, fmin(done_count, count)).text, nd_show(ND_COUNT, count).text);
    nd_watch_report(job->watch, fmin(1, done_count / count), text);
}

static nd_status run_task(void *context, int place, int worker, nd_error *error) {
    sweep_job *job = context;
    nd_sweep *sweep = job->sweep;
    sweeper *own = &job->sweepers[worker];
    const int task = place * job->shard.count + job->shard.index;
    const int per_matrix = sweep->count / sweep->scenarios->network->matrices.count;
    const int within = task % job->tasks_per_matrix * job->task_width;
    const int first = task / job->tasks_per_matrix * per_matrix + within;
    const int count = per_matrix - within < job->task_width ? per_matrix - within : job->task_width;
    if (nd_watch_expired(job->watch)) {
        return ND_FAIL_SYSTEM(error, "stopped before all %d scenarios were run", sweep->count);
    }
    if (!sweep->is_done[first]) {
        ND_TRY(own->lanes == NULL ? run_snapshot(job, first, &own->worst, error)
                                  : nd_lanes_run(own->lanes, first, count, sweep->totals + first,
                                                 &own->worst, error));
    }
    for (int number = first; number < first + count; number++) {
        sweep->is_done[number] = true;
    }
    const int done_count = atomic_fetch_add(&job->done_count, count) + count;
    if (worker == 0) {
        report_progress(job, done_count);
    }
    return ND_OK;
}

static nd_status run_tasks(sweep_job *job, int worker_count, nd_pool *scratch, nd_error *error) {
    nd_sweep *sweep = job->sweep;
    for (int worker = 0; worker < worker_count; worker++) {
        sweeper *own = &job->sweepers[worker];
        nd_worst_cases_create(&own->worst, sweep->scenarios->network, scratch);
        own->lanes = sweep->lanes == NULL ? NULL : nd_lane_work_new(sweep->lanes);
        ND_TRY_MEMORY(!scratch->failed && (sweep->lanes == NULL || own->lanes != NULL), error);
    }
    report_progress(job, 0);
    ND_TRY(nd_parallel_for(job->task_count, worker_count, run_task, job, error));
    for (int worker = 0; worker < worker_count; worker++) {
        for (size_t item = 0; item < sweep->worst.count; item++) {
            nd_worst_merge(&sweep->worst.items[item], job->sweepers[worker].worst.items[item]);
        }
    }
    return ND_OK;
}

nd_status nd_sweep_run(nd_sweep *sweep, nd_shard shard, const nd_watch *watch, nd_error *error) {
    const int matrix_count = sweep->scenarios->network->matrices.count;
    sweep_job job = {.sweep = sweep, .watch = watch, .shard = shard};
    job.task_width = sweep->lanes == NULL ? 1 : ND_LANES;
    job.tasks_per_matrix = (sweep->count / matrix_count - 1) / job.task_width + 1;
    const int all_tasks = job.tasks_per_matrix * matrix_count;
    job.task_count = all_tasks / shard.count + (shard.index < all_tasks % shard.count);
    const int worker_count = nd_worker_count(sweep->threads, job.task_count);
    job.threads_per_task = worker_count == 1 ? sweep->threads : 1;
    nd_pool scratch = {0};
    job.sweepers = ND_NEW(&scratch, sweeper, worker_count);
    const nd_status status =
        scratch.failed ? ND_OUT_OF_MEMORY(error) : run_tasks(&job, worker_count, &scratch, error);
    for (int worker = 0; job.sweepers != NULL && worker < worker_count; worker++) {
        nd_lane_work_free(job.sweepers[worker].lanes);
    }
    nd_pool_free(&scratch);
    return status;
}

nd_standing nd_totals_standing(const nd_totals *totals) {
    for (nd_standing standing = ND_UNROUTED; standing > ND_MISSED; standing--) {
        if (totals->flow_counts[standing] > 0 || totals->link_counts[standing] > 0) {
            return standing;
        }
    }
    return totals->ok ? ND_FINE : ND_MISSED;
}

static double against(double value, double target) {
    return isnan(target) ? value : value / target;
}

double nd_scenario_harm(const nd_sweep *sweep, int scenario) {
    const nd_targets *usual = &sweep->scenarios->network->targets;
    const nd_targets in_failure = nd_targets_in_failure(usual);
    const bool is_intact = scenario % (int)sweep->scenarios->outage_count == 0;
    const nd_targets *targets = is_intact ? usual : &in_failure;
    const nd_totals *totals = &sweep->totals[scenario];
    const nd_standing standing = nd_totals_standing(totals);
    double size = totals->max_utilization;
    if (standing == ND_UNROUTED) {
        /* As shares of the first scenario's traffic, so that packets and calls can be added. */
        size = totals->unrouted_bps / fmax(sweep->totals[0].packet_bps, 1) +
               totals->unrouted_erlangs / fmax(sweep->totals[0].call_erlangs, 1);
    } else if (standing != ND_OVERLOADED) {
        size = fmax(fmax(against(size, targets->max_utilization),
                         against(totals->max_blocking, targets->max_blocking)),
                    fmax(totals->worst_delay_s / targets->max_delay_s,
                         totals->mean_delay_s / targets->mean_delay_s));
        for (int measure = 0; measure < ND_MEASURE_COUNT; measure++) {
            size = fmax(size, totals->worst_measures[measure] / targets->most[measure]);
        }
    }
    /* Rounded, so that equal scenarios stay in their order. */
    return round(nd_rank(standing, size) * 1e12);
}

int nd_sweep_worst(const nd_sweep *sweep) {
    int worst = 0;
    double worst_harm = nd_scenario_harm(sweep, 0);
    for (int scenario = 1; scenario < sweep->count; scenario++) {
        const double harm = nd_scenario_harm(sweep, scenario);
        if (harm > worst_harm) {
            worst = scenario;
            worst_harm = harm;
        }
    }
    return worst;
}

const nd_ranked_row *nd_sweep_rank(const nd_sweep *sweep, nd_pool *pool) {
    nd_ranked_row *ranked = ND_NEW(pool, nd_ranked_row, sweep->count);
    if (ranked != NULL) {
        for (int number = 0; number < sweep->count; number++) {
            ranked[number] = (nd_ranked_row){nd_scenario_harm(sweep, number), number};
        }
        qsort(ranked, (size_t)sweep->count, sizeof *ranked, nd_by_rank);
    }
    return ranked;
}

double nd_scenario_work(const nd_network *network) {
    const int flow_count = network->matrices.items[0].flows.count;
    return fmin(network->nodes.count, flow_count) * network->links.count + flow_count + 1;
}
