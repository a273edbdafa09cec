/* States are taken in batches. Each becomes one risk of a study that the scenario engine runs, and
 * the findings are added up in their order, so that the threads do not matter. */
#include "study/availability.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/parallel.h"
#include "scenario/snapshot.h"

/* What is left cannot move the answer once it is below a double's digits; or, after so many
 * scenarios, below a thousandth of every flow's downtime, or 0.03 seconds a year. */
#define IMPERCEPTIBLE 1e-16
#define CHEAP_SCENARIOS 20000
#define SHARE_OF_DOWNTIME 1e-3
#define NEGLIGIBLE 1e-9

/* A state keeps some 50 bytes. The work is in the units of nd_scenario_work. */
#define MOST_STATES 2e7
#define USUAL_MOST_SCENARIOS 2e6
#define USUAL_MOST_WORK 5e10
#define FROM_SCRATCH_SLOWDOWN 30

enum { FIRST_BATCH = 64, LARGEST_BATCH = 1 << 16, MOST_VERDICT_BYTES = 1 << 25 };

typedef struct {
    nd_lane_work *lanes;
    nd_worst_cases worst; /* the lanes need its arcs */
} examiner;

/* A level is one matrix at one scale in one year. A task is ND_LANES scenarios of it. */
typedef struct {
    nd_availability *found;
    const nd_watch *watch;
    nd_scenarios scenarios; /* its risks are the states of the batch, after the intact one */
    const nd_lane_plan *lanes;
    examiner *workers;
    int worker_count;
    int level_count, level;
    nd_downtime **levels; /* by level and flow */
    double *skipped;      /* by level: the probability of the states that the deadline cut off */
    /* The batch, by scenario of a level. */
    int batch_room;
    int *outages;
    double *probabilities;
    int *struck;
    /* By task. */
    bool *is_done;
    unsigned char *verdicts; /* and by flow: the set of lanes in which it is down */
    size_t most_flows;
    nd_pool pool;
} examination;

static int batch_size(const examination *job) {
    return (int)job->scenarios.outage_count;
}

static int matrix_of(const examination *job, int level) {
    return level / (job->level_count / job->scenarios.network->matrices.count);
}

static const nd_matrix *matrix_at(const examination *job, int level) {
    return &job->scenarios.network->matrices.items[matrix_of(job, level)];
}

/* Adds a risk that takes down all that the parts do. */
static bool join_risks(nd_risks *joined, const nd_risks *risks, const int *parts, int count) {
    nd_risk whole = {
        .links.first = joined->links.count, .nodes.first = joined->nodes.count, .most_strikes = 1};
    for (int at = 0; at < count; at++) {
        const nd_risk *part = &risks->list.items[parts[at]];
        if ((part->links.count > 0 &&
             !ND_APPEND(&joined->links, risks->links.items + part->links.first,
                        part->links.count)) ||
            (part->nodes.count > 0 &&
             !ND_APPEND(&joined->nodes, risks->nodes.items + part->nodes.first,
                        part->nodes.count))) {
            return false;
        }
        whole.links.count += part->links.count;
        whole.nodes.count += part->nodes.count;
    }
    return ND_PUSH(&joined->list, whole);
}

/* Scenario 0 is the intact network in every batch, and has a probability in just one. */
static bool fill_batch(examination *job, int state_count) {
    nd_outages *outages = &job->found->outages;
    nd_risks *batch = &job->scenarios.risks;
    batch->list.count = batch->links.count = batch->nodes.count = 0;
    job->probabilities[0] = 0;
    for (int taken = 0; taken < state_count && outages->waiting.count > 0; taken++) {
        const int outage = nd_outages_next(outages);
        const int count = outage == ND_NONE ? 0 : nd_outage_risks(outages, outage, job->struck);
        if (outage == ND_NONE ||
            (count > 0 && !join_risks(batch, &outages->risks, job->struck, count))) {
            return false;
        }
        const int scenario = count > 0 ? batch->list.count : 0;
        job->outages[scenario] = outage;
        job->probabilities[scenario] = nd_outage_probability(outages, outage);
    }
    return true;
}

static bool is_served(const nd_snapshot *snapshot, int flow) {
    const nd_flow *item = &snapshot->state.matrix->flows.items[flow];
    return snapshot->evaluation.standings[flow] == ND_FINE &&
           !nd_node_is_down(&snapshot->state, item->from) &&
           !nd_node_is_down(&snapshot->state, item->to);
}

static nd_status examine_in_full(const examination *job, int number, int lane,
                                 unsigned char *verdicts, nd_error *error) {
    const nd_scenario scenario = nd_scenario_at(&job->scenarios, number);
    nd_snapshot snapshot;
    const nd_status status = nd_snapshot_take(&snapshot, &job->scenarios, &scenario, 1, error);
    for (int flow = 0; status == ND_OK && flow < snapshot.state.matrix->flows.count; flow++) {
        verdicts[flow] |= (unsigned char)(!is_served(&snapshot, flow) << lane);
    }
    nd_snapshot_free(&snapshot);
    return status;
}

static int lane_count(const examination *job, int task) {
    return (int)fmin(ND_LANES, batch_size(job) - task * ND_LANES);
}

static nd_status run_task(void *context, int task, int worker, nd_error *error) {
    const examination *job = context;
    ND_TRY(nd_watch_check(job->watch, error));
    job->is_done[task] =
        (job->found->state_count == 0 && task == 0) || !nd_watch_expired(job->watch);
    if (!job->is_done[task]) {
        return ND_OK;
    }
    unsigned char *verdicts = job->verdicts + (size_t)task * job->most_flows;
    const int first = job->level * batch_size(job) + task * ND_LANES;
    examiner *own = &job->workers[worker];
    memset(verdicts, 0, job->most_flows);
    if (own->lanes != NULL) {
        nd_totals totals[ND_LANES];
        nd_lanes_tell_unserved(own->lanes, verdicts);
        return nd_lanes_run(own->lanes, first, lane_count(job, task), totals, &own->worst, error);
    }
    for (int lane = 0; lane < lane_count(job, task); lane++) {
        ND_TRY(examine_in_full(job, first + lane, lane, verdicts, error));
    }
    return ND_OK;
}

static void add_downtime(nd_downtime *sum, nd_downtime more) {
    sum->down += more.down;
    if (more.costliest > sum->costliest) {
        sum->costliest = more.costliest;
        sum->outage = more.outage;
    }
}

/* Returns how many states the task examined. */
static int add_up_task(examination *job, int task) {
    nd_downtime by_set[1 << ND_LANES] = {{0}};
    int state_count = 0;
    for (int lane = 0; lane < ND_LANES; lane++) {
        const int scenario = task * ND_LANES + lane;
        const double probability = scenario < batch_size(job) ? job->probabilities[scenario] : 0;
        const nd_downtime own = {probability, probability, job->outages[scenario]};
        state_count += probability > 0;
        for (int set = 0; set < 1 << lane; set++) {
            by_set[set | 1 << lane] = by_set[set];
            add_downtime(&by_set[set | 1 << lane], own);
        }
    }
    if (!job->is_done[task]) {
        job->skipped[job->level] += by_set[ND_COUNT_OF(by_set) - 1].down;
        return 0;
    }
    const unsigned char *verdicts = job->verdicts + (size_t)task * job->most_flows;
    nd_downtime *flows = job->levels[job->level];
    const int flow_count = matrix_at(job, job->level)->flows.count;
    for (int flow = 0; flow < flow_count; flow++) {
        if (verdicts[flow] != 0) {
            add_downtime(&flows[flow], by_set[verdicts[flow]]);
        }
    }
    return state_count;
}

static nd_status run_batch(examination *job, nd_error *error) {
    const int task_count = (batch_size(job) - 1) / ND_LANES + 1;
    double fewest_states = INFINITY;
    double most_skipped = 0;
    for (job->level = 0; job->level < job->level_count; job->level++) {
        ND_TRY(nd_parallel_for(task_count, nd_worker_count(job->worker_count, task_count), run_task,
                               job, error));
        int state_count = 0;
        for (int task = 0; task < task_count; task++) {
            state_count += add_up_task(job, task);
        }
        fewest_states = fmin(fewest_states, state_count);
        most_skipped = fmax(most_skipped, job->skipped[job->level]);
    }
    job->found->state_count += fewest_states;
    job->found->unexamined = fmin(1, nd_outages_left(&job->found->outages) + most_skipped);
    return ND_OK;
}

static bool is_settled(const examination *job) {
    const double left = job->found->unexamined;
    if (left <= IMPERCEPTIBLE || job->found->state_count * job->level_count < CHEAP_SCENARIOS) {
        return left <= IMPERCEPTIBLE;
    }
    for (int level = 0; level < job->level_count && left > NEGLIGIBLE; level++) {
        const nd_matrix *matrix = matrix_at(job, level);
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            if (matrix->flows.items[flow].amount > 0 &&
                left > SHARE_OF_DOWNTIME * job->levels[level][flow].down) {
                return false;
            }
        }
    }
    return true;
}

static void report_progress(const examination *job, double most_states) {
    char text[128];
    snprintf(text, sizeof text, "%s states, %s of the time left",
             nd_show(ND_COUNT, job->found->state_count).text,
             nd_show(ND_PROBABILITY, job->found->unexamined).text);
    nd_watch_report(job->watch, job->found->state_count / most_states, text);
}

static nd_status examine(examination *job, double most_states, nd_error *error) {
    nd_availability *found = job->found;
    for (double taken = 0; !is_settled(job);) {
        if (taken >= most_states || (taken > 0 && nd_watch_expired(job->watch))) {
            found->end = nd_watch_expired(job->watch) ? ND_STATES_TIMED_OUT : ND_STATES_COUNTED_OUT;
            break;
        }
        const double wanted = fmin(job->batch_room, fmax(FIRST_BATCH, floor(taken / 4))) - 1;
        const double state_count = fmin(wanted, most_states - taken);
        ND_TRY_MEMORY(fill_batch(job, (int)state_count), error);
        ND_TRY(nd_scenarios_count(&job->scenarios, error));
        ND_TRY(run_batch(job, error));
        taken += state_count;
        report_progress(job, most_states);
    }
    return nd_watch_check(job->watch, error);
}

static void make_room(examination *job, int threads) {
    const nd_network *network = job->scenarios.network;
    nd_pool *pool = &job->pool;
    job->most_flows = 1;
    job->levels = ND_NEW(pool, nd_downtime *, job->level_count);
    for (int level = 0; job->levels != NULL && level < job->level_count; level++) {
        const size_t flow_count = (size_t)matrix_at(job, level)->flows.count;
        job->levels[level] = ND_NEW(&job->found->pool, nd_downtime, flow_count);
        job->most_flows = flow_count > job->most_flows ? flow_count : job->most_flows;
    }
    const double states = ldexp(1, (int)fmin(job->found->outages.hazards.count, 30));
    const double most = fmin(fmin(states, LARGEST_BATCH), (double)(1 << 30) / job->level_count);
    const int task_count =
        (int)fmax(2, fmin(most / ND_LANES + 1, MOST_VERDICT_BYTES / (double)job->most_flows));
    job->batch_room = task_count * ND_LANES;
    job->skipped = ND_NEW(pool, double, job->level_count);
    job->outages = ND_NEW(pool, int, job->batch_room);
    job->probabilities = ND_NEW(pool, double, job->batch_room);
    job->struck = ND_NEW(pool, int, job->found->outages.hazards.count + 1);
    job->is_done = ND_NEW(pool, bool, task_count);
    job->verdicts = ND_NEW(pool, unsigned char, (size_t)task_count * job->most_flows);
    const int worker_count = nd_worker_count(threads, task_count);
    job->workers = ND_NEW(pool, examiner, worker_count);
    pool->failed |= job->found->pool.failed;
    while (!pool->failed && job->worker_count < worker_count) {
        examiner *own = &job->workers[job->worker_count++];
        if (job->lanes != NULL) {
            own->lanes = nd_lane_work_new(job->lanes);
            own->worst.arcs = ND_NEW(pool, nd_worst, nd_arc_count(network));
            pool->failed |= own->lanes == NULL;
        }
    }
}

static nd_status prepare(examination *job, const nd_network *network,
                         const nd_scenario_options *options, int threads, nd_error *error) {
    const nd_scenario_options levels = {.scales = options->scales,
                                        .scale_count = options->scale_count,
                                        .growth = options->growth,
                                        .years = options->years};
    ND_TRY(nd_outages_create(&job->found->outages, network, error));
    ND_TRY(nd_scenarios_create(&job->scenarios, network, &levels, error));
    job->level_count = (int)job->scenarios.count;
    /* The engine prepares for many scenarios only if it is told of them. */
    for (int lane = 0; lane < ND_LANES; lane++) {
        ND_TRY_MEMORY(join_risks(&job->scenarios.risks, NULL, NULL, 0), error);
    }
    ND_TRY(nd_scenarios_count(&job->scenarios, error));
    ND_TRY(nd_lane_plan_create(&job->scenarios, threads, &job->pool, &job->lanes, error));
    ND_TRY(job->lanes == NULL ? nd_scenarios_keep_routes(&job->scenarios, threads, error) : ND_OK);
    make_room(job, threads);
    return ND_MEMORY_STATUS(!job->pool.failed, error);
}

static double state_limit(const examination *job, double max_scenarios) {
    const double work =
        nd_scenario_work(job->scenarios.network) * (job->lanes == NULL ? FROM_SCRATCH_SLOWDOWN : 1);
    if (max_scenarios > 0) {
        return fmin(MOST_STATES, fmax(1, floor(max_scenarios / job->level_count)));
    }
    /* Never fewer than take in each failure alone. */
    return fmax(job->found->outages.hazards.count + 1,
                floor(fmin(USUAL_MOST_SCENARIOS, USUAL_MOST_WORK / work) / job->level_count));
}

/* Into the first level of each matrix. */
static void keep_worst_levels(const examination *job) {
    nd_downtime **by_matrix = job->found->flows;
    for (int level = 0; level < job->level_count; level++) {
        nd_downtime **kept = &by_matrix[matrix_of(job, level)];
        *kept = *kept == NULL ? job->levels[level] : *kept;
        for (int flow = 0; flow < matrix_at(job, level)->flows.count; flow++) {
            if (job->levels[level][flow].down > (*kept)[flow].down) {
                (*kept)[flow] = job->levels[level][flow];
            }
        }
    }
}

nd_status nd_availability_find(nd_availability *availability, const nd_network *network,
                               const nd_scenario_options *options, double max_scenarios,
                               int threads, const nd_watch *watch, nd_error *error) {
    *availability = (nd_availability){.unexamined = 1};
    availability->flows = ND_NEW(&availability->pool, nd_downtime *, network->matrices.count);
    examination job = {.found = availability, .watch = watch};
    nd_status status = prepare(&job, network, options, threads, error);
    if (status == ND_OK) {
        status = examine(&job, state_limit(&job, max_scenarios), error);
    }
    if (status == ND_OK) {
        keep_worst_levels(&job);
    }
    for (int worker = 0; worker < job.worker_count; worker++) {
        nd_lane_work_free(job.workers[worker].lanes);
    }
    nd_scenarios_free(&job.scenarios);
    nd_pool_free(&job.pool);
    return status;
}

void nd_availability_free(nd_availability *availability) {
    nd_outages_free(&availability->outages);
    nd_pool_free(&availability->pool);
}
