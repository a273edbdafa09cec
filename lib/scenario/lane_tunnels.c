/* Tunnels are placed for each lane apart, and the flows on them are then like those with listed
 * paths. */
#include "scenario/lane_work.h"

#include <stdlib.h>

#include "route/tunnels.h"

static int64_t key_of(int from, int to) {
    return (int64_t)from << 32 | to;
}

static int compare_keys(const void *one, const void *other) {
    const int64_t left = *(const int64_t *)one;
    const int64_t right = *(const int64_t *)other;
    return (left > right) - (left < right);
}

void nd_lanes_find_riders(nd_lane_matrix *lanes, nd_pool *pool) {
    const nd_network *network = lanes->routes.network;
    const nd_matrix *matrix = lanes->routes.matrix;
    const size_t count = (size_t)network->tunnels.count;
    if (count == 0) {
        return;
    }
    int64_t *keys = ND_NEW(pool, int64_t, count);
    lanes->may_ride = ND_NEW(pool, bool, matrix->flows.count);
    lanes->riders = ND_NEW(pool, int, matrix->flows.count);
    if (pool->failed) {
        return;
    }
    for (size_t at = 0; at < count; at++) {
        keys[at] = key_of(network->tunnels.items[at].from, network->tunnels.items[at].to);
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const int64_t key = key_of(matrix->flows.items[flow].from, matrix->flows.items[flow].to);
        if (bsearch(&key, keys, count, sizeof key, compare_keys) != NULL) {
            lanes->may_ride[flow] = true;
            lanes->riders[lanes->rider_count++] = flow;
        }
    }
}

nd_status nd_lanes_place_tunnels(nd_lane_work *work, int lane, nd_state state, nd_error *error) {
    const nd_lane_matrix *lanes = work->matrix;
    if (lanes->riders == NULL) {
        return ND_OK;
    }
    if (lane >= work->lane_count) {
        work->failed[lane].placement = work->failed[0].placement;
        return ND_OK;
    }
    nd_matrix riders = *state.matrix;
    riders.flows.count = lanes->rider_count;
    riders.flows.items = ND_NEW(&work->states, nd_flow, lanes->rider_count);
    ND_TRY_MEMORY(!work->states.failed, error);
    for (int at = 0; at < lanes->rider_count; at++) {
        riders.flows.items[at] = state.matrix->flows.items[lanes->riders[at]];
        riders.flows.items[at].amount *= nd_lane_factors(work, lanes->riders[at])->at[lane];
    }
    state.matrix = &riders;
    return nd_place_tunnels(&state, &work->failed[lane], &work->states, error);
}
