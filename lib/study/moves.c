/* Paths can be far too many to compare one by one. So each arc gets a scattered number, and a flow
 * the mean over its paths of their sums, which one pass back along an aggregate gives for all. */
#include "study/moves.h"

#include <stdint.h>

/* Well above the rounding of such a mean. */
#define SAME_WITHIN 1e-12

/* From 0 to 1, by the mixing of SplitMix64. */
static double mark_of(int arc) {
    uint64_t bits = ((uint64_t)arc + 1) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

/* `onward` is scratch, by place. */
static void sign_aggregate(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                           double *onward, double *signatures) {
    onward[aggregate->end] = 0;
    for (int end = aggregate->step_count; end > 0;) {
        const int ways = aggregate->steps[end - 1].ways;
        double sum = 0;
        for (int step = end - ways; step < end; step++) {
            sum +=
                mark_of(aggregate->steps[step].arc) + onward[nd_step_head(routes, aggregate, step)];
        }
        end -= ways;
        onward[nd_step_tail(routes, aggregate, end)] = sum / ways;
    }
    for (int at = 0; at < aggregate->flow_count; at++) {
        const int flow = aggregate->flows[at];
        signatures[flow] += aggregate->share * onward[nd_entry_place(routes, aggregate, flow)];
    }
}

/* The loss of an overflow path moves calls too. Its odd weight keeps it apart from a first choice.
 */
static void sign_calls(const nd_call_routes *routes, double *signatures) {
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const double weight = route->is_overflow ? mark_of(ND_NONE - 1) : route->share;
        for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
            signatures[route->flow] += weight * mark_of(routes->links.items[hop]);
        }
    }
}

/* By flow. NULL if memory runs out. */
static double *signatures_of(const nd_evaluation *evaluation, nd_pool *pool) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    double *signatures = ND_NEW(pool, double, evaluation->matrix->flows.count);
    double *onward = ND_NEW(pool, double, nd_place_count(routes));
    if (pool->failed) {
        return NULL;
    }
    for (int at = 0; at < routes->aggregates.count; at++) {
        sign_aggregate(routes, &routes->aggregates.items[at], onward, signatures);
    }
    sign_calls(&evaluation->call_routes, signatures);
    return signatures;
}

static nd_status compare(nd_moves *moves, nd_error *error) {
    const nd_evaluation *failed = &moves->failed.evaluation;
    const double *before = signatures_of(&moves->intact.evaluation, &moves->pool);
    const double *after = signatures_of(failed, &moves->pool);
    moves->has_moved = ND_NEW(&moves->pool, bool, failed->matrix->flows.count + 1);
    ND_TRY_MEMORY(!moves->pool.failed, error);
    for (int flow = 0; flow < failed->matrix->flows.count; flow++) {
        moves->has_moved[flow] = after[flow] > 0 && failed->standings[flow] != ND_UNROUTED &&
                                 fabs(after[flow] - before[flow]) > SAME_WITHIN * after[flow];
        moves->moved_count +=
            moves->has_moved[flow] && failed->matrix->flows.items[flow].amount > 0;
    }
    return ND_OK;
}

static int worst_failure(const nd_sweep *sweep, int outage_count) {
    int worst = 1;
    for (int number = 2; number < sweep->count; number++) {
        if (number % outage_count > 0 &&
            nd_scenario_harm(sweep, number) > nd_scenario_harm(sweep, worst)) {
            worst = number;
        }
    }
    return worst;
}

nd_status nd_moves_find(nd_moves *moves, const nd_sweep *sweep, nd_error *error) {
    const nd_scenarios *scenarios = sweep->scenarios;
    const int outage_count = (int)scenarios->outage_count;
    *moves = (nd_moves){0};
    if (outage_count == 1) {
        return ND_OK;
    }
    const nd_scenario failed = nd_scenario_at(scenarios, worst_failure(sweep, outage_count));
    const nd_scenario intact =
        nd_scenario_at(scenarios, failed.number - failed.number % outage_count);
    ND_TRY(nd_snapshot_take(&moves->intact, scenarios, &intact, sweep->threads, error));
    ND_TRY(nd_snapshot_take(&moves->failed, scenarios, &failed, sweep->threads, error));
    return compare(moves, error);
}

void nd_moves_free(nd_moves *moves) {
    nd_snapshot_free(&moves->intact);
    nd_snapshot_free(&moves->failed);
    nd_pool_free(&moves->pool);
}
