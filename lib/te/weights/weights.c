/* Annealing in rounds, each twice as long as the last, so that an easy network is soon done and no
 * schedule depends on the clock. Only a last round is fitted to the time that is left. */
#include "te/weights/weights.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/system/parallel.h"
#include "te/weights/search.h"

/* Over a round, each goes from the first to the last by equal factors. See nd_stage. */
#define FIRST_TEMPERATURE 0.005
#define LAST_TEMPERATURE 0.0003
#define FIRST_SHARPNESS 10.0
#define LAST_SHARPNESS 32.0
#define FIRST_STRESS 0.3
#define LAST_STRESS 0.03
#define POLISH_SHARE 0.1 /* of a round, at its end: the best setting is taken up at each stage */
#define POLISH_SHARPNESS 64.0

#define FRESH_METRIC 30.0  /* large enough for fine steps, and small enough for ties */
#define DEAREST_METRIC 5.0 /* as a multiple of that, on the arc that the bound prices highest */
#define TIDYING_SHARE 0.02 /* of the time */
#define TIDYING_GRACE_S 0.2

enum {
    FIRST_WORK = 20000,
    FIRST_ROUTINGS = 100, /* the first round's work, beside that of routing afresh */
    FEWEST_STAGES = 8,
    MOST_STAGES = 48,
    CHECKS_PER_STAGE = 10, /* a stage is worth at least so many */
    ROUNDS_IN_LAST = 8,    /* the last round starts once fewer like the next would fit */
    IDLE_ROUNDS = 3,
    FEWEST_TURNS_PER_ARC = 1000, /* in a round, before the search may be given up */
    MOST_TURNS_PER_ARC = 50000
};

typedef struct {
    nd_search *search;
    nd_watch watch;
    double start_s;
    int number;
    int64_t work; /* of a chain, for each scenario that it sees; 0 to use all the time */
    nd_stage stage;
    double *fresh; /* by arc: metrics to start from that owe nothing to those given; or NULL */
} round_plan;

static int count_free_arcs(const nd_tune_problem *problem) {
    int count = 0;
    for (int arc = 0; arc < nd_arc_count(problem->network); arc++) {
        count += problem->may_change[arc];
    }
    return count;
}

/* The geometric mean of the metrics that must stay, or 0 if none must. */
static double frozen_metric(const nd_tune_problem *problem) {
    const nd_network *network = problem->network;
    double logs = 0;
    int count = 0;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const int link = nd_arc_link(arc);
        if (!problem->may_change[arc] && nd_arc_exists(network, arc) &&
            !nd_link_is_out(network, link) && network->links.items[link].capacity_bps > 0 &&
            network->nodes.items[nd_arc_tail(network, arc)].role != ND_LAN) {
            logs += log(nd_arc_weight(network, arc));
            count++;
        }
    }
    return count > 0 ? exp(logs / count) : 0;
}

/* Equal metrics have the most ties and the shortest paths, and the bound's prices steer those off
 * the bottleneck. Limits on delay need the given paths, so there the metrics are only made finer.
 */
static void find_fresh_start(round_plan *plan) {
    const nd_tune_problem *problem = plan->search->problem;
    const double *given = plan->search->chains[0].given;
    const double most = problem->options.max_weight;
    const double frozen = frozen_metric(problem);
    const double usual = frozen > 0 ? frozen : fmin(FRESH_METRIC, most / DEAREST_METRIC);
    const double factor = frozen > 0 ? 1 : floor(usual / nd_largest_weight(problem->network));
    for (int arc = 0; arc < nd_arc_count(problem->network); arc++) {
        const int twin = problem->twins[arc] == ND_NONE ? arc : problem->twins[arc];
        const double price = fmax(problem->prices[arc], problem->prices[twin]);
        const double metric = problem->has_delay_targets
                                  ? factor * fmax(given[arc], given[twin])
                                  : usual * (1 + (DEAREST_METRIC - 1) * price);
        plan->fresh[arc] =
            problem->may_change[arc] ? fmin(fmax(1, round(metric)), most) : given[arc];
    }
    if (count_free_arcs(problem) > problem->options.max_changes ||
        (problem->has_delay_targets && factor < 2)) {
        plan->fresh = NULL;
    }
}

/* The first round tries what a few changes can do. After it, half of the chains go on from the best
 * setting, and half start again. */
static void start_chains(const round_plan *plan) {
    nd_search *search = plan->search;
    for (int at = 0; at < search->chain_count; at++) {
        nd_chain *chain = &search->chains[at];
        const bool may_be_fresh = plan->fresh != NULL && !search->is_strict;
        const double *again = may_be_fresh ? plan->fresh : chain->given;
        nd_chain_place(chain, at % 2 == 1 && (plan->number > 0 || plan->work == 0)
                                  ? again
                                  : search->best.weights);
    }
}

static nd_status anneal_chain(void *context, int task, int worker, nd_error *error) {
    (void)worker;
    const round_plan *plan = context;
    return nd_chain_anneal(&plan->search->chains[task], &plan->stage, error);
}

/* The chain that is furthest behind takes up the setting of the one that leads. */
static void follow_leader(nd_search *search) {
    nd_chain *leader = search->chains;
    nd_chain *last = search->chains;
    for (nd_chain *chain = search->chains; chain < search->chains + search->chain_count; chain++) {
        leader = chain->best.peak < leader->best.peak ? chain : leader;
        last = chain->best.peak > last->best.peak ? chain : last;
    }
    nd_chain_place(last, leader->now.weights);
}

static void return_to_best(nd_search *search) {
    for (int at = 0; at < search->chain_count; at++) {
        nd_chain_place(&search->chains[at], search->best.weights);
    }
}

static nd_status submit_best(nd_search *search, nd_error *error) {
    const nd_setting *best = &search->chains[0].best;
    for (int at = 1; at < search->chain_count; at++) {
        best =
            nd_setting_is_better(&search->chains[at].best, best) ? &search->chains[at].best : best;
    }
    const int refusals = search->refusals;
    ND_TRY(nd_search_submit(search, best, false, error));
    if (search->refusals > refusals) {
        return_to_best(search);
    }
    return ND_OK;
}

static void report(const round_plan *plan) {
    const nd_search *search = plan->search;
    const double spent_s = nd_clock_s() - plan->start_s;
    char text[96];
    snprintf(text, sizeof text, "highest utilization %.1f%%, bound %.1f%%", 100 * search->best.peak,
             100 * search->problem->bound);
    nd_watch_report(&plan->watch, spent_s / (spent_s + nd_watch_left_s(&plan->watch) + 1e-9), text);
}

/* Time is kept back for a last check, and for tidying. */
static double search_left_s(const round_plan *plan) {
    return nd_watch_left_s(&plan->watch) - 3 * plan->search->check_s;
}

static bool is_over(const round_plan *plan) {
    return nd_tune_is_at_bound(plan->search->problem, plan->search->best.peak) ||
           search_left_s(plan) <= 0;
}

static int count_stages(const round_plan *plan) {
    const nd_search *search = plan->search;
    const double checks = plan->work > 0
                              ? (double)plan->work / (double)(nd_search_routing_work(search) + 1)
                              : search_left_s(plan) / (search->check_s + 1e-9);
    return (int)fmax(FEWEST_STAGES, fmin(checks / CHECKS_PER_STAGE, MOST_STAGES));
}

static void plan_stage(round_plan *plan, int index, int count) {
    const nd_search *search = plan->search;
    const double done = index / (count - 1.0);
    const int workers = nd_worker_count(search->problem->options.threads, search->chain_count);
    plan->stage = (nd_stage){
        .sharpness = FIRST_SHARPNESS * pow(LAST_SHARPNESS / FIRST_SHARPNESS, done),
        .temperature = FIRST_TEMPERATURE * pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, done),
        .stress = FIRST_STRESS * pow(LAST_STRESS / FIRST_STRESS, done),
        .work = plan->work > 0 ? plan->work / count * search->working_count : INT64_MAX,
        .seconds = search_left_s(plan) * workers / search->chain_count /
                   (plan->work > 0 ? 1 : count - index),
        .judged_below = search->is_strict ? search->best.peak : 0,
        .watch = plan->watch};
}

static nd_status run_round(round_plan *plan, nd_error *error) {
    nd_search *search = plan->search;
    const int workers = nd_worker_count(search->problem->options.threads, search->chain_count);
    const int count = count_stages(plan);
    start_chains(plan);
    for (int index = 0; index < count && !is_over(plan); index++) {
        plan_stage(plan, index, count);
        if (index + 1 > count * (1 - POLISH_SHARE)) {
            return_to_best(search);
            plan->stage.sharpness = POLISH_SHARPNESS;
        }
        ND_TRY(nd_parallel_for(search->chain_count, workers, anneal_chain, plan, error));
        if (2 * index >= count) {
            follow_leader(search);
        }
        ND_TRY(submit_best(search, error));
        report(plan);
    }
    return ND_OK;
}

static nd_status run_rounds(round_plan *plan, bool *was_cut, nd_error *error) {
    nd_search *search = plan->search;
    const int64_t arcs = count_free_arcs(search->problem);
    plan->work = FIRST_WORK + FIRST_ROUTINGS * nd_search_routing_work(search);
    for (int idle = 0; arcs > 0 && !is_over(plan); plan->number++, plan->work *= 2) {
        const double former_peak = search->best.peak;
        const double start_s = nd_clock_s();
        search->chains[0].turns = 0;
        ND_TRY(run_round(plan, error));
        idle = search->best.peak < former_peak * (1 - ND_TUNE_GAP) ? 0 : idle + 1;
        const int64_t turns = search->chains[0].turns;
        if (!is_over(plan) &&
            (turns == 0 ||
             turns >= arcs * (idle >= IDLE_ROUNDS ? FEWEST_TURNS_PER_ARC : MOST_TURNS_PER_ARC))) {
            return ND_OK;
        }
        if (search_left_s(plan) < 2 * (nd_clock_s() - start_s) * ROUNDS_IN_LAST) {
            break;
        }
    }
    *was_cut = arcs > 0;
    plan->work = 0;
    ND_TRY(nd_search_use_every_thread(search, error));
    return *was_cut && !is_over(plan) ? run_round(plan, error) : ND_OK;
}

static nd_status search_and_tidy(nd_search *search, nd_tuning *tuning, nd_error *error) {
    const nd_tune_problem *problem = search->problem;
    const nd_watch *watch = &problem->options.watch;
    round_plan plan = {.search = search,
                       .watch = nd_watch_share(watch, 1 - TIDYING_SHARE),
                       .start_s = nd_clock_s(),
                       .fresh = ND_NEW(&search->pool, double, nd_arc_count(problem->network))};
    ND_TRY_MEMORY(!search->pool.failed, error);
    find_fresh_start(&plan);
    bool was_cut = false;
    ND_TRY(run_rounds(&plan, &was_cut, error));
    const double left_s = fmax(nd_watch_left_s(watch), TIDYING_GRACE_S);
    const nd_watch tidying = {.deadline_s = isinf(left_s) ? 0 : nd_clock_s() + left_s};
    ND_TRY(nd_search_tidy(search, &tidying, error));
    for (int arc = 0; arc < nd_arc_count(problem->network); arc++) {
        tuning->weights[arc] = search->best.weights[arc];
    }
    for (int at = 0; at < search->chain_count; at++) {
        tuning->moves += search->chains[at].moves;
    }
    tuning->stop = nd_stop_reason(watch, nd_tune_is_at_bound(problem, search->best.peak), was_cut);
    return ND_OK;
}

nd_status nd_search_weights(const nd_tune_problem *problem, nd_tuning *tuning, nd_error *error) {
    ND_TRY(nd_tuning_start_weights(tuning, problem->network, error));
    nd_search *search = malloc(sizeof *search);
    ND_TRY_MEMORY(search != NULL, error);
    nd_status status = nd_search_create(search, problem, error);
    status = status == ND_OK ? search_and_tidy(search, tuning, error) : status;
    nd_search_free(search);
    free(search);
    return status;
}
