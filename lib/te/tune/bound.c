#include "te/tune/bound.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/parallel.h"
#include "report/result.h"
#include "te/tune/congestion.h"

/* Scenarios are taken so many at a time, whatever the threads, so that the answer is the same. */
enum { BATCH = 8 };

#define SAME_BOUND 2e-5 /* a scenario that could add no more than this share is left */

typedef struct {
    const nd_tune_problem *problem;
    const nd_watch *watch;
    const nd_ranked_row *scenarios;
    nd_congestion found[BATCH];
} batch;

static nd_status bound_scenario(void *context, int task, int worker, nd_error *error) {
    (void)worker;
    batch *work = context;
    const nd_scenarios *scenarios = &work->problem->scenarios;
    const nd_scenario scenario = nd_scenario_at(scenarios, work->scenarios[task].row);
    const double enough = work->problem->bound * (1 + SAME_BOUND);
    nd_congestion *found = &work->found[task];
    if (work->scenarios[task].rank <= enough || (enough > 0 && nd_watch_expired(work->watch))) {
        *found = (nd_congestion){.peak = work->scenarios[task].rank, .prices = found->prices};
        found->stop = nd_stop_reason(work->watch, found->peak <= enough, false);
        return ND_OK;
    }
    nd_pool pool = {0};
    const nd_state state = nd_scenario_state(scenarios, &scenario, &pool);
    const nd_status status = pool.failed
                                 ? ND_OUT_OF_MEMORY(error)
                                 : nd_congestion_find(&state, enough, work->watch, found, error);
    nd_pool_free(&pool);
    return status;
}

/* Brings forward the scenarios that take capacity from the links that set the bound. */
static nd_status bring_forward(const nd_tune_problem *problem, nd_ranked_row *ranked, int count,
                               nd_error *error) {
    const nd_link *links = problem->network->links.items;
    for (int at = 0, front = 0; at < count; at++) {
        nd_pool pool = {0};
        const nd_scenario scenario = nd_scenario_at(&problem->scenarios, ranked[at].row);
        const nd_state state = nd_scenario_state(&problem->scenarios, &scenario, &pool);
        const bool has_room = !pool.failed;
        bool bites = false;
        for (int arc = 0; has_room && !bites && arc < nd_arc_count(problem->network); arc++) {
            const int link = nd_arc_link(arc);
            bites = problem->prices[arc] > 0 && !nd_link_is_out(problem->network, link) &&
                    links[link].capacity_bps > 0 &&
                    (nd_link_is_down(&state, link) ||
                     state.network->links.items[link].capacity_bps < links[link].capacity_bps);
        }
        nd_pool_free(&pool);
        ND_TRY_MEMORY(has_room, error);
        if (bites) {
            const nd_ranked_row moved = ranked[at];
            memmove(ranked + front + 1, ranked + front, (size_t)(at - front) * sizeof *ranked);
            ranked[front++] = moved;
        }
    }
    return ND_OK;
}

/* The fullest as given come first: they are the likeliest to set the bound, and then the others
 * end as soon as they are routed below it. */
nd_status nd_tune_find_bound(nd_tune_problem *problem, const nd_watch *watch, nd_bound_proof *proof,
                             nd_error *error) {
    const int arcs = nd_arc_count(problem->network);
    const int total = problem->scenario_count;
    nd_ranked_row *ranked = ND_NEW(&problem->pool, nd_ranked_row, total);
    double *prices = ND_NEW(&problem->pool, double, arcs);
    batch work = {.problem = problem, .watch = watch};
    for (int task = 0; task < BATCH && task < total; task++) {
        work.found[task].prices = ND_NEW(&problem->pool, double, arcs);
    }
    ND_TRY_MEMORY(!problem->pool.failed, error);
    for (int number = 0; number < total; number++) {
        ranked[number] = (nd_ranked_row){problem->given_peaks[number], number};
    }
    qsort(ranked, (size_t)total, sizeof *ranked, nd_by_rank);
    problem->prices = prices;
    *proof = (nd_bound_proof){0};
    for (int first = 0, count = 1; first < total; first += count) {
        count = first == 0 ? 1 : total - first < BATCH ? total - first : BATCH;
        work.scenarios = ranked + first;
        nd_watch_report(watch, (double)first / total, "finding the bound");
        ND_TRY(nd_parallel_for(count, nd_worker_count(problem->options.threads, count),
                               bound_scenario, &work, error));
        const double former = problem->bound;
        for (int task = 0; task < count; task++) {
            const nd_congestion *found = &work.found[task];
            if (found->bound > problem->bound) {
                problem->bound = found->bound;
                proof->scenario = work.scenarios[task].row;
                memcpy(prices, found->prices, (size_t)arcs * sizeof *prices);
            }
            proof->reachable = fmax(proof->reachable, fmin(found->peak, work.scenarios[task].rank));
            proof->stop = nd_worse_stop(proof->stop, found->stop);
        }
        if (problem->bound > former * (1 + SAME_BOUND) && !nd_watch_expired(watch)) {
            ND_TRY(bring_forward(problem, ranked + first + count, total - first - count, error));
        }
    }
    return ND_OK;
}
