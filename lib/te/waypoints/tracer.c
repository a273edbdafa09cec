#include "te/waypoints/tracer.h"

enum { WORD_BITS = 64, WORK_OF_A_HOP = 6, WORK_OF_AN_ARC_SEARCHED = 20 };

/* A route in one view, as far as it has been followed. */
typedef struct {
    nd_tracer *tracer;
    int view;
    const float *delays_s;
    nd_footprint *footprint;
    double delay_s;
} trace;

void nd_tracer_create(nd_tracer *tracer, const nd_views *views, nd_pool *pool) {
    const int count = views->views.count;
    *tracer = (nd_tracer){.views = views,
                          .makers = ND_NEW(pool, nd_fan_maker, count),
                          .made = ND_NEW(pool, int, count),
                          .waiting = ND_NEW(pool, double, views->node_count),
                          .arrivals_s = ND_NEW(pool, double, views->node_count),
                          .places = ND_NEW(pool, int, views->stride)};
    int most_hops = 0;
    for (int at = 0; at < count && !pool->failed; at++) {
        const nd_view *view = &views->views.items[at];
        most_hops = view->graph.step_room > most_hops ? view->graph.step_room : most_hops;
        if (view->fans[2 * views->node_count - 1].firsts == NULL) {
            nd_fan_maker_create(&tracer->makers[at], &view->graph, pool);
        }
    }
    tracer->pending = ND_NEW(pool, uint64_t, most_hops / WORD_BITS + 1);
}

const nd_fan *nd_tracer_fan(nd_tracer *tracer, int view, int root, nd_fan_way way) {
    const int number = 2 * root + (int)way;
    const nd_fan *kept = &tracer->views->views.items[view].fans[number];
    if (kept->firsts != NULL) {
        return kept;
    }
    if (tracer->made[view] != number + 1) {
        tracer->made[view] = number + 1;
        tracer->work += (int64_t)WORK_OF_AN_ARC_SEARCHED * tracer->views->stride;
        nd_fan_make(&tracer->makers[view], root, way);
    }
    return &tracer->makers[view].fan;
}

static inline void carry(const trace *route, int queue, double bps) {
    nd_footprint *footprint = route->footprint;
    const int slot = route->view * route->tracer->views->stride + queue;
    int *place = &route->tracer->places[queue];
    if (*place < footprint->count && footprint->items[*place].slot == slot) {
        footprint->items[*place].bps += bps;
    } else {
        *place = footprint->count;
        footprint->items[footprint->count++] = (nd_slot_load){slot, bps};
    }
}

static inline void arrive(const nd_tracer *tracer, const nd_fan *fan, int node, double bps) {
    if (fan->firsts[node] >= 0) {
        const unsigned first = (unsigned)fan->firsts[node];
        tracer->waiting[node] += bps;
        tracer->pending[first / WORD_BITS] |= UINT64_C(1) << first % WORD_BITS;
    }
}

static void time_hops(trace *route, const nd_fan *fan, const nd_fan_hop *hops, int ways) {
    double *arrivals_s = route->tracer->arrivals_s;
    for (const nd_fan_hop *hop = hops; hop < hops + ways; hop++) {
        double *latest_s =
            fan->firsts[hop->nearer] >= 0 ? &arrivals_s[hop->nearer] : &route->delay_s;
        *latest_s = fmax(*latest_s, arrivals_s[hop->node] + route->delays_s[hop->queue]);
    }
    arrivals_s[hops->node] = 0;
}

static inline void leave(trace *route, const nd_fan *fan, int first) {
    nd_tracer *tracer = route->tracer;
    const nd_fan_hop *hops = fan->hops + first;
    int ways = 1;
    while (first + ways < fan->hop_count && hops[ways].node == hops->node) {
        ways++;
    }
    const double bps = ways == 1 ? tracer->waiting[hops->node] : tracer->waiting[hops->node] / ways;
    tracer->waiting[hops->node] = 0;
    for (const nd_fan_hop *hop = hops; hop < hops + ways; hop++) {
        carry(route, hop->queue, bps);
        arrive(tracer, fan, hop->nearer, bps);
    }
    if (route->delays_s != NULL) {
        time_hops(route, fan, hops, ways);
    }
    tracer->work += (int64_t)WORK_OF_A_HOP * ways;
}

/* Visits only the nodes that the traffic reaches, the furthest first. */
static void follow_leg(trace *route, int from, int to, double bps) {
    nd_tracer *tracer = route->tracer;
    const nd_fan *fan = nd_tracer_fan(tracer, route->view, to, ND_INWARD);
    if (fan->firsts[from] < 0) {
        return;
    }
    arrive(tracer, fan, from, bps);
    tracer->arrivals_s[from] = route->delays_s != NULL ? route->delay_s : 0;
    for (int word = fan->firsts[from] / WORD_BITS; word >= 0; word--) {
        while (tracer->pending[word] != 0) {
            const int bit = WORD_BITS - 1 - __builtin_clzll(tracer->pending[word]);
            tracer->pending[word] ^= UINT64_C(1) << bit;
            leave(route, fan, word * WORD_BITS + bit);
        }
    }
}

static bool reaches_all(const trace *route, int from, const nd_steering *steering, int to) {
    for (int leg = 0; leg <= steering->count; leg++) {
        const int end = leg < steering->count ? steering->nodes[leg] : to;
        if (nd_tracer_fan(route->tracer, route->view, end, ND_INWARD)->firsts[from] == ND_NONE) {
            return false;
        }
        from = end;
    }
    return true;
}

static void follow(trace *route, int from, const nd_steering *steering, int to, double bps) {
    if (steering->count > 0 && reaches_all(route, from, steering, to)) {
        for (int leg = 0; leg < steering->count; leg++) {
            follow_leg(route, from, steering->nodes[leg], bps);
            from = steering->nodes[leg];
        }
    }
    follow_leg(route, from, to, bps);
}

double nd_trace_view(nd_tracer *tracer, int view, const nd_steering *steering,
                     const float *delays_s, nd_footprint *footprint) {
    const nd_view *own = &tracer->views->views.items[view];
    const double bps = nd_policy_bps(tracer->views, own, steering->policy);
    if (bps == 0) {
        return 0;
    }
    const int number = tracer->views->flows[own->matrix][steering->policy];
    const nd_flow *flow = &own->state.matrix->flows.items[number];
    trace route = {tracer, view, delays_s, footprint, 0};
    if (!nd_is_group(own->state.network, flow->from)) {
        follow(&route, flow->from, steering, flow->to, bps);
        return route.delay_s;
    }
    double slowest_s = 0;
    nd_resolver resolver = nd_resolve(&own->graph, own->state.matrix, number);
    for (nd_route part; nd_next_route(&resolver, &part); route.delay_s = 0) {
        follow(&route, part.entry, steering, flow->to, bps * part.share);
        slowest_s = fmax(slowest_s, route.delay_s);
    }
    return slowest_s;
}

void nd_trace(nd_tracer *tracer, const nd_steering *steering, nd_footprint *footprint) {
    footprint->count = 0;
    for (int view = 0; view < tracer->views->views.count; view++) {
        nd_trace_view(tracer, view, steering, NULL, footprint);
    }
}
