/* Two chains of ever longer runs, each from its best so far, which know nothing of each other. The
 * first proves the bound before it starts; a proof that was cut short gets the time that is left.
 */
#include "size/design/search.h"

#include <math.h>
#include <pthread.h>

#include "base/system/parallel.h"
#include "base/text/quantity.h"
#include "size/design/anneal.h"
#include "size/design/prices.h"

enum { CHAINS = 2, OPENING_RUNS = 3, PATIENCE = 4 };

#define FIRST_WORK_PER_DEMAND 3000.0
#define LEAST_FIRST_WORK 1e5
#define GROWTH 3.0
#define MOST_WORK_PER_PAIR 2e5 /* of a demand and a link: a longer run finds no more */
#define PROOF_SHARE 0.25
#define NEARLY_OUT 0.05 /* the solver stops a little before its time */
#define AIMED_GAP 1e-7  /* at which the search ends */

typedef struct {
    nd_routing best;
    int runs, fruitless_runs;
    double last_run_s;
    bool cut_short; /* time, not work, ended a run */
} chain;

typedef struct {
    const nd_design *relaxed;
    nd_design_costs costs;
    const nd_watch *watch;
    double time_s;
    int worker_count;
    double cut_proof_s; /* how long the proof ran, if its time ran out; else 0 */
    chain opening, chains[CHAINS];
    pthread_mutex_t lock; /* over the rest */
    double least_cost, lower_bound;
    bool is_settled; /* the first chain has closed the gap, so the other does not matter */
} search;

static bool is_closed(double cost, double lower_bound) {
    return isinf(lower_bound) || (cost < INFINITY && cost - lower_bound <= AIMED_GAP * cost);
}

/* Shows how far the search is, and tells whether to go on. */
static bool on_stage(void *context, double cost) {
    search *job = context;
    char text[192];
    pthread_mutex_lock(&job->lock);
    job->least_cost = fmin(job->least_cost, cost);
    if (job->watch->progress != NULL) {
        const bool is_exact = job->relaxed == job->costs.design;
        const double gap = 1 - job->lower_bound / job->least_cost;
        snprintf(text, sizeof text, "cost %s%s, bound %s, gap %s", is_exact ? "" : "about ",
                 nd_show(ND_NUMBER, job->least_cost).text,
                 nd_show(ND_NUMBER, job->lower_bound).text, nd_show(ND_PROBABILITY, gap).text);
        nd_watch_report(job->watch, 1 - nd_watch_left_s(job->watch) / job->time_s, text);
    }
    const bool goes_on = !job->is_settled;
    pthread_mutex_unlock(&job->lock);
    return goes_on;
}

static const nd_routing *best_of(const search *job, const chain *own) {
    return own->best.cost < job->opening.best.cost ? &own->best : &job->opening.best;
}

static void take_if_better(chain *own, const nd_routing *known, nd_routing *found) {
    const bool is_better = found->path_flows.count > 0 &&
                           (known->path_flows.count == 0 || found->cost < known->cost * (1 - 1e-9));
    own->fruitless_runs = is_better ? 0 : own->fruitless_runs + 1;
    if (is_better) {
        nd_routing_free(&own->best);
        own->best = *found;
    } else {
        nd_routing_free(found);
    }
}

static double next_work(const search *job, const chain *own) {
    const double first =
        fmax(FIRST_WORK_PER_DEMAND * job->costs.design->demand_count, LEAST_FIRST_WORK);
    return first * pow(GROWTH, own->runs);
}

static bool is_worth_a_run(const search *job, const chain *own) {
    const nd_design *design = job->costs.design;
    return own->fruitless_runs < PATIENCE &&
           next_work(job, own) <= MOST_WORK_PER_PAIR * design->demand_count * design->link_count;
}

/* If there is no time for this run and the next, this one takes all that is left. */
static nd_status run_once(search *job, chain *own, int number, const nd_watch *watch,
                          nd_error *error) {
    const bool is_last = own->last_run_s * GROWTH * (1 + GROWTH / 2) > nd_watch_left_s(watch);
    const nd_routing *known = best_of(job, own);
    const nd_annealing run = {.seed = (uint64_t)own->runs * (CHAINS + 1) + (uint64_t)number,
                              .work = is_last ? INFINITY : next_work(job, own),
                              .start = known->path_flows.count > 0 ? known : NULL,
                              .watch = *watch,
                              .on_stage = on_stage,
                              .context = job};
    const double started_s = nd_clock_s();
    nd_routing found;
    const nd_status status = nd_anneal(&job->costs, &run, &found, error);
    own->last_run_s = nd_clock_s() - started_s;
    own->cut_short |= is_last || nd_watch_expired(watch);
    own->runs++;
    take_if_better(own, known, &found);
    return status;
}

static nd_status prove(search *job, chain *own, const nd_watch *watch, nd_error *error) {
    const bool is_exact = job->relaxed == job->costs.design;
    const nd_routing *known = best_of(job, own);
    const double started_s = nd_clock_s();
    nd_design_proof proof = {0};
    const nd_status status =
        nd_design_prove(job->relaxed, is_exact ? known->cost : INFINITY, watch, &proof, error);
    const double taken_s = nd_clock_s() - started_s;
    job->cut_proof_s = nd_watch_left_s(watch) < taken_s * NEARLY_OUT ? taken_s : 0;
    if (status == ND_OK && is_exact && proof.routing.path_flows.count > 0) {
        take_if_better(own, known, &proof.routing);
    } else {
        nd_routing_free(&proof.routing);
    }
    pthread_mutex_lock(&job->lock);
    job->lower_bound = fmax(job->lower_bound, proof.lower_bound);
    pthread_mutex_unlock(&job->lock);
    return status;
}

/* Only the first chain may look at the bound, since the other cannot know when it will come. */
static bool settles(search *job, const chain *own) {
    pthread_mutex_lock(&job->lock);
    job->is_settled |= own == job->chains && job->relaxed == job->costs.design &&
                       is_closed(best_of(job, own)->cost, job->lower_bound);
    const bool is_settled = job->is_settled;
    pthread_mutex_unlock(&job->lock);
    return is_settled;
}

static nd_status run_chain(void *context, int number, int worker, nd_error *error) {
    search *job = context;
    chain *own = &job->chains[number];
    nd_watch watch = nd_watch_share(job->watch, job->worker_count == 1 && number == 0 ? 0.5 : 1);
    (void)worker;
    watch.progress = NULL;
    *own = (chain){
        .best.cost = INFINITY, .runs = job->opening.runs, .last_run_s = job->opening.last_run_s};
    if (number == 0 && job->relaxed != NULL) {
        const nd_watch part = nd_watch_share(&watch, PROOF_SHARE);
        ND_TRY(prove(job, own, &part, error));
    }
    while (job->opening.best.path_flows.count > 0 && !settles(job, own) &&
           is_worth_a_run(job, own) && !nd_watch_expired(&watch)) {
        ND_TRY(run_once(job, own, number, &watch, error));
    }
    return ND_OK;
}

static nd_status open_search(search *job, const nd_design *design, nd_pool *pool, nd_error *error) {
    const nd_watch watch = nd_watch_share(job->watch, 0.5);
    nd_routing_free(&job->opening.best);
    job->opening = (chain){.best.cost = INFINITY};
    job->least_cost = INFINITY;
    ND_TRY(nd_design_costs_create(&job->costs, design, pool, error));
    do {
        ND_TRY(run_once(job, &job->opening, CHAINS, &watch, error));
    } while (job->opening.runs < OPENING_RUNS && job->opening.best.path_flows.count > 0 &&
             !nd_watch_expired(&watch));
    return ND_OK;
}

/* Opens under the lowest cap on prices at which a routing pays none that is capped. */
static nd_status open_under_cap(search *job, const nd_design *design, nd_pool *pool,
                                nd_error *error) {
    const nd_design *relaxed = job->relaxed;
    double spend = 0;
    do {
        spend = nd_design_ordinary_spend(design, spend, pool);
        const nd_design *capped = nd_design_capped(design, spend, pool);
        if (relaxed != NULL) {
            job->relaxed = relaxed == design ? capped : nd_design_capped(relaxed, spend, pool);
        }
        ND_TRY(pool->failed ? ND_OUT_OF_MEMORY(error) : open_search(job, capped, pool, error));
    } while (isfinite(job->opening.best.cost) && job->opening.best.cost > 2 * spend);
    return ND_OK;
}

static nd_status run(search *job, nd_error *error) {
    ND_TRY(nd_parallel_for(CHAINS, job->worker_count, run_chain, job, error));
    /* A proof starts afresh, so it gains only with more time than it had. */
    if (job->cut_proof_s == 0 || job->is_settled ||
        nd_watch_left_s(job->watch) < job->cut_proof_s) {
        return ND_OK;
    }
    nd_watch rest = *job->watch;
    rest.progress = NULL;
    return prove(job, &job->chains[job->chains[1].best.cost < job->chains[0].best.cost], &rest,
                 error);
}

nd_status nd_design_search(const nd_design *design, const nd_design *relaxed, int threads,
                           const nd_watch *watch, nd_routing *best, double *lower_bound,
                           nd_stop *stop, nd_error *error) {
    nd_pool pool = {0};
    search job = {.relaxed = relaxed,
                  .watch = watch,
                  .time_s = nd_watch_left_s(watch),
                  .worker_count = nd_worker_count(threads, CHAINS),
                  .opening.best.cost = INFINITY,
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .least_cost = INFINITY,
                  .lower_bound = NAN};
    nd_status status = open_under_cap(&job, design, &pool, error);
    if (status == ND_OK) {
        status = run(&job, error);
    }
    nd_routing *winner = &job.opening.best;
    for (int number = 0; number < (job.is_settled ? 1 : CHAINS); number++) {
        nd_routing *own = &job.chains[number].best;
        winner = own->path_flows.count > 0 && own->cost < winner->cost ? own : winner;
    }
    *best = *winner;
    *winner = (nd_routing){0};
    *lower_bound = job.lower_bound;
    *stop = nd_stop_reason(watch, job.is_settled,
                           job.cut_proof_s > 0 || job.opening.cut_short ||
                               job.chains[0].cut_short || job.chains[1].cut_short);
    nd_routing_free(&job.opening.best);
    for (int number = 0; number < CHAINS; number++) {
        nd_routing_free(&job.chains[number].best);
    }
    nd_pool_free(&pool);
    return status;
}
