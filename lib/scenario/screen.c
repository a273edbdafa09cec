#include "scenario/screen.h"

#include <assert.h>
#include <math.h>

#include "base/system/parallel.h"

typedef struct nd_screener {
    nd_lane_work *lanes;
    nd_worst_cases worst; /* of the arcs alone */
} screener;

nd_status nd_screen_create(nd_screen *screen, const nd_scenarios *scenarios,
                           const nd_network *sized, int threads, nd_error *error) {
    *screen = (nd_screen){.scenarios = *scenarios};
    screen->scenarios.network = sized;
    if (sized->tunnels.count > 0) {
        return ND_OK; /* they move with the sizes, so no scenario stays cleared */
    }
    ND_TRY(nd_lane_plan_create(&screen->scenarios, threads, &screen->pool, &screen->lanes, error));
    if (screen->lanes == NULL) {
        return ND_OK;
    }
    const int worker_count = nd_worker_count(threads, (int)scenarios->count / ND_LANES);
    screen->totals = ND_NEW(&screen->pool, nd_totals, (int)scenarios->count);
    screen->workers = ND_NEW(&screen->pool, screener, worker_count);
    while (!screen->pool.failed && screen->worker_count < worker_count) {
        screener *own = &screen->workers[screen->worker_count++];
        own->lanes = nd_lane_work_new(screen->lanes);
        own->worst.arcs = ND_NEW(&screen->pool, nd_worst, nd_arc_count(sized));
        screen->pool.failed |= own->lanes == NULL;
    }
    return ND_MEMORY_STATUS(!screen->pool.failed, error);
}

/* The lanes take one matrix at a time, so a task that spans several runs them in turn. */
static nd_status run_task(void *context, int task, int worker, nd_error *error) {
    const nd_screen *screen = context;
    screener *own = &screen->workers[worker];
    const int per_matrix = (int)screen->scenarios.count / screen->scenarios.network->matrices.count;
    int first = screen->first + task * ND_LANES;
    for (int left = (int)fmin(ND_LANES, screen->end - first); left > 0;) {
        const int count = (int)fmin(left, per_matrix - first % per_matrix);
        ND_TRY(nd_lanes_run(own->lanes, first, count, screen->totals + first, &own->worst, error));
        first += count;
        left -= count;
    }
    return ND_OK;
}

nd_status nd_screen_run(nd_screen *screen, int first, int end, nd_error *error) {
    assert(0 <= first && first < end && end <= screen->scenarios.count);
    if (screen->lanes == NULL) {
        return ND_OK;
    }
    screen->first = first;
    screen->end = end;
    const int task_count = (end - first - 1) / ND_LANES + 1;
    return nd_parallel_for(task_count, nd_worker_count(screen->worker_count, task_count), run_task,
                           screen, error);
}

bool nd_screen_clears(const nd_screen *screen, int scenario) {
    if (screen->lanes == NULL) {
        return false;
    }
    const nd_totals *totals = &screen->totals[scenario];
    return totals->flow_counts[ND_MISSED] + totals->flow_counts[ND_OVERLOADED] == 0 &&
           totals->link_counts[ND_FINE] == screen->scenarios.network->links.count &&
           !totals->mean_delay_missed && isfinite(totals->worst_delay_s);
}

bool nd_screen_has_loaded(const nd_screen *screen, int link) {
    for (int worker = 0; worker < screen->worker_count; worker++) {
        const nd_worst *arcs = screen->workers[worker].worst.arcs + 2 * (size_t)link;
        if (arcs[0].value > 0 || arcs[1].value > 0) {
            return true;
        }
    }
    return false;
}

void nd_screen_free(nd_screen *screen) {
    for (int worker = 0; worker < screen->worker_count; worker++) {
        nd_lane_work_free(screen->workers[worker].lanes);
    }
    nd_pool_free(&screen->pool);
}
