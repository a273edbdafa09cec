#include "te/waypoints/detours.h"

#include <string.h>

#include "base/system/vector.h"
#include "te/tune/judge.h"

/* Of two routes with room the shorter wins, and the one that spares queues which have been full. */
#define HOP_TOLL 0.01
#define WEIGHT_TOLL 0.3

enum { PIVOTS = 2, MOST_DRAWN_FOR_PIVOT = 12, SINGLES_TRACED = 2, SMALL_NETWORK = 12 };

/* The search for one policy, which is lifted. */
typedef struct {
    nd_detours *detours;
    const nd_views *views;
    nd_steering now;
    int from, to;
    double strain, cost; /* of the route that it has */
    float most_delay_s;  /* in the first view, or INFINITY */
    nd_detour best;
} inquiry;

void nd_detours_create(nd_detours *detours, nd_layout *layout, nd_random *random) {
    const nd_views *views = layout->views;
    const size_t in_layers = (size_t)(views->views.count + 1) * (size_t)views->node_count;
    nd_pool *pool = &layout->pool;
    *detours = (nd_detours){.layout = layout,
                            .random = random,
                            .prices = ND_NEW(pool, float, nd_slot_count(views)),
                            .from_start = ND_NEW(pool, float, in_layers),
                            .to_end = ND_NEW(pool, float, in_layers),
                            .outward = ND_NEW(pool, float, views->node_count),
                            .inward = ND_NEW(pool, float, views->node_count),
                            .sum = ND_NEW(pool, float, views->node_count),
                            .barred = ND_NEW(pool, float, views->node_count),
                            .timed = ND_NEW(pool, nd_slot_load, views->stride),
                            .delays_s = ND_NEW(pool, float, views->stride)};
    for (int node = 0; !pool->failed && node < views->node_count; node++) {
        detours->barred[node] = views->problem->may_be_waypoint[node] ? 0 : INFINITY;
    }
}

/* INFINITY if no target binds it there. */
static double allowed_delay_s(const nd_views *views, const nd_view *view, int policy,
                              unsigned *kept) {
    const int flow = views->flows[view->matrix][policy];
    *kept = flow == ND_NONE ? 0 : nd_tune_kept(views->problem, view->scenario, flow);
    if (*kept == 0) {
        return INFINITY;
    }
    const nd_profile *profile = nd_flow_profile(view->state.matrix, flow);
    const double most_s = nd_flow_max_delay_s(view->state.network, profile);
    return views->delay_cuts[policy] >= 1 ? -1
           : isnan(most_s)                ? INFINITY
                                          : most_s * (1 - views->delay_cuts[policy]);
}

/* An estimate, with M/M/1 queues that are no fuller than their limits. The evaluator has the last
 * word. */
static void estimate_delays(const nd_detours *detours, int policy, int number, bool has_queues) {
    const nd_layout *layout = detours->layout;
    const nd_view *view = &layout->views->views.items[number];
    const int flow = layout->views->flows[view->matrix][policy];
    const double bits = 8 * nd_packet_bytes(nd_flow_profile(view->state.matrix, flow));
    for (int at = 0; at < layout->tried.count; at++) {
        const nd_slot_load *load = &layout->tried.items[at];
        const int queue = load->slot - number * layout->views->stride;
        if (queue >= 0 && queue < layout->views->stride) {
            const double bps =
                fmin(layout->bps[load->slot] + load->bps, layout->limit_bps[load->slot]);
            const double spare_bps = fmax(view->capacity_bps[queue] - bps, 1);
            detours->delays_s[queue] =
                view->propagation_s[queue] + (float)(has_queues ? bits / spare_bps : 0);
        }
    }
}

bool nd_keeps_delay(const nd_detours *detours, const nd_steering *steering) {
    nd_layout *layout = detours->layout;
    for (int number = 0;
         layout->views->problem->has_delay_targets && number < layout->views->views.count;
         number++) {
        unsigned kept = 0;
        const double most_s = allowed_delay_s(layout->views, &layout->views->views.items[number],
                                              steering->policy, &kept);
        if (!isinf(most_s)) {
            estimate_delays(detours, steering->policy, number, (kept & ND_KEEPS_DELAY) != 0);
            nd_footprint unused = {detours->timed, 0};
            if (nd_trace_view(&layout->tracer, number, steering, detours->delays_s, &unused) >
                most_s * (1 + 1e-6)) {
                return false;
            }
        }
    }
    return true;
}

static inline double toll_of(double weight) {
    return HOP_TOLL + WEIGHT_TOLL * (weight - 1);
}

static double length_cost(const nd_layout *layout, const nd_footprint *footprint) {
    double bps = 0;
    for (int at = 0; at < footprint->count; at++) {
        bps += footprint->items[at].bps * toll_of(layout->weights[footprint->items[at].slot]);
    }
    return bps;
}

/* On a tie the earlier stays, so try shorter lists first. */
static void try_steering(inquiry *ask, const nd_steering *steering, bool is_given) {
    nd_layout *layout = ask->detours->layout;
    if (nd_steerings_match(steering, &ask->now)) {
        return;
    }
    nd_trace(&layout->tracer, steering, &layout->tried);
    const double strain = nd_layout_strain(layout, &layout->tried);
    const double merit = ask->cost - strain - length_cost(layout, &layout->tried);
    const double relief = ask->strain - strain;
    if (fabs(merit) > 1e-9 * ask->cost && merit > ask->best.merit + 1e-9 * ask->cost &&
        (is_given || nd_keeps_delay(ask->detours, steering))) {
        ask->best = (nd_detour){*steering, relief > 1e-9 * ask->strain ? relief : 0, merit};
    }
}

ND_VECTORIZED
static void price_queues(const nd_layout *layout, int first, int count, double bps,
                         float *restrict prices) {
    const double *restrict loads = layout->bps + first;
    const double *restrict limits = layout->limit_bps + first;
    const double *restrict weights = layout->weights + first;
    for (int block = 0; block < count; block += ND_SLOT_BLOCK) {
        for (int lane = 0; lane < ND_SLOT_BLOCK; lane++) {
            const double over = loads[block + lane] + bps - limits[block + lane];
            const double part = over < bps ? over : bps;
            /* The mean of a number and its size is its part above 0, with no branch. */
            prices[block + lane] = (float)(bps * toll_of(weights[block + lane]) +
                                           weights[block + lane] * 0.5 * (part + fabs(part)));
        }
    }
}

static int layer_count(const inquiry *ask) {
    return ask->views->views.count + !isinf(ask->most_delay_s);
}

static void price_fan(const inquiry *ask, int layer, int root, nd_fan_way way, float *costs) {
    const nd_views *views = ask->views;
    nd_tracer *tracer = &ask->detours->layout->tracer;
    const bool is_view = layer < views->views.count;
    const nd_fan *fan = nd_tracer_fan(tracer, is_view ? layer : 0, root, way);
    nd_fan_price(fan, views->node_count,
                 is_view ? ask->detours->prices + (ptrdiff_t)layer * views->stride
                         : views->views.items[0].propagation_s,
                 costs);
    tracer->work += fan->hop_count + 2 * views->node_count;
}

/* A flow that splits puts less than all of itself on a queue, so it is often priced as a part. */
static void price_ends(const inquiry *ask) {
    const nd_views *views = ask->views;
    nd_detours *detours = ask->detours;
    const double part = nd_random_below(detours->random, 3) > 0 ? 1 : 0.5;
    for (int layer = 0; layer < layer_count(ask); layer++) {
        if (layer < views->views.count) {
            price_queues(detours->layout, layer * views->stride, views->stride,
                         part * nd_policy_bps(views, &views->views.items[layer], ask->now.policy),
                         detours->prices + (ptrdiff_t)layer * views->stride);
            detours->layout->tracer.work += views->stride / 4;
        }
        const ptrdiff_t first = (ptrdiff_t)layer * views->node_count;
        price_fan(ask, layer, ask->from, ND_OUTWARD, detours->from_start + first);
        price_fan(ask, layer, ask->to, ND_INWARD, detours->to_end + first);
    }
}

/* Adds to `sum` what a layer asks for each new waypoint before the one at `gap`. Legs between two
 * old waypoints cost the same whichever it is, and are left out. */
static void price_gap(const inquiry *ask, int layer, const nd_steering *base, int gap) {
    const nd_detours *detours = ask->detours;
    const int nodes = ask->views->node_count;
    const float *outward = detours->from_start + (ptrdiff_t)layer * nodes;
    const float *inward = detours->to_end + (ptrdiff_t)layer * nodes;
    const float direct = isinf(inward[ask->from]) ? 0 : inward[ask->from];
    float rest = 0;
    if (gap > 0) {
        rest += outward[base->nodes[0]];
        price_fan(ask, layer, base->nodes[gap - 1], ND_OUTWARD, detours->outward);
        outward = detours->outward;
    }
    if (gap < base->count) {
        rest += inward[base->nodes[base->count - 1]];
        price_fan(ask, layer, base->nodes[gap], ND_INWARD, detours->inward);
        inward = detours->inward;
    }
    float *sum = detours->sum;
    if (layer < ask->views->views.count) {
        for (int node = 0; node < nodes; node++) {
            const float cost = rest + outward[node] + inward[node];
            sum[node] += cost < INFINITY ? cost : direct; /* waypoints out of reach are skipped */
        }
    } else {
        for (int node = 0; node < nodes; node++) {
            sum[node] += rest + outward[node] + inward[node] > ask->most_delay_s ? INFINITY : 0;
        }
    }
}

/* Takes it out of `sum`. Ties go to the first from a random start. */
static int take_cheapest(const inquiry *ask) {
    float *sum = ask->detours->sum;
    const int nodes = ask->views->node_count;
    const int start = nd_random_below(ask->detours->random, nodes);
    int cheapest = ND_NONE;
    float least = INFINITY;
    for (int turn = start; turn < start + nodes; turn++) {
        const int node = turn < nodes ? turn : turn - nodes;
        if (sum[node] < least) {
            least = sum[node];
            cheapest = node;
        }
    }
    if (cheapest != ND_NONE) {
        sum[cheapest] = INFINITY;
    }
    return cheapest;
}

static void try_inserting(inquiry *ask, const nd_steering *base, int gap, int traced) {
    nd_detours *detours = ask->detours;
    const int nodes = ask->views->node_count;
    memcpy(detours->sum, detours->barred, (size_t)nodes * sizeof *detours->sum);
    for (int layer = 0; layer < layer_count(ask); layer++) {
        price_gap(ask, layer, base, gap);
    }
    detours->priced += nodes;
    detours->sum[nd_policy_flow(ask->views->problem, base->policy)->from] = INFINITY;
    detours->sum[ask->to] = INFINITY;
    nd_steering longer = {.policy = base->policy, .count = base->count + 1};
    for (int at = 0; at < base->count; at++) {
        longer.nodes[at + (at >= gap)] = base->nodes[at];
        detours->sum[base->nodes[at]] = INFINITY;
    }
    /* An estimate misleads most where there are few ways to go, and there tracing is cheap. */
    for (int left = nodes <= SMALL_NETWORK ? nodes : traced; left > 0; left--) {
        longer.nodes[gap] = take_cheapest(ask);
        if (longer.nodes[gap] == ND_NONE) {
            break;
        }
        try_steering(ask, &longer, false);
    }
}

/* The best of a few nodes to be a first waypoint, or a last: the way to it is clear, and the rest
 * of the way, which another waypoint is to mend, counts for less. */
static int draw_pivot(const inquiry *ask, bool is_first) {
    const nd_detours *detours = ask->detours;
    const int nodes = ask->views->node_count;
    const float *near = is_first ? detours->from_start : detours->to_end;
    const float *far = is_first ? detours->to_end : detours->from_start;
    const int from = nd_policy_flow(ask->views->problem, ask->now.policy)->from;
    int pivot = ND_NONE;
    float least = INFINITY;
    for (int left = nd_random_below(detours->random, MOST_DRAWN_FOR_PIVOT); left >= 0; left--) {
        const int node = nd_random_below(detours->random, nodes);
        float cost = node == from || node == ask->to ? INFINITY : detours->barred[node];
        for (int at = node; at < ask->views->views.count * nodes; at += nodes) {
            const float own = near[at] + 0.2F * far[at];
            cost += own < INFINITY ? own : 0;
        }
        if (cost < least) {
            least = cost;
            pivot = node;
        }
    }
    return pivot;
}

static bool may_reuse(const inquiry *ask) {
    bool may = ask->now.count <= ask->views->problem->options.max_waypoints;
    for (int at = 0; may && at < ask->now.count; at++) {
        may = ask->views->problem->may_be_waypoint[ask->now.nodes[at]];
    }
    return may && ask->now.count > 0;
}

/* Drops a waypoint, replaces one, or adds one. */
static void try_editing(inquiry *ask) {
    nd_random *random = ask->detours->random;
    nd_steering base = ask->now;
    if (base.count > 1 && (base.count == ask->views->problem->options.max_waypoints ||
                           nd_random_below(random, 2) == 0)) {
        base.count--;
        for (int at = nd_random_below(random, base.count + 1); at < base.count; at++) {
            base.nodes[at] = base.nodes[at + 1];
        }
        try_steering(ask, &base, false);
    }
    try_inserting(ask, &base, nd_random_below(random, base.count + 1), 1);
}

static void try_all(inquiry *ask) {
    const nd_tune_problem *problem = ask->views->problem;
    const nd_steering given = nd_given_steering(problem, ask->now.policy);
    const nd_steering direct = {.policy = ask->now.policy};
    try_steering(ask, &given, true);
    if (given.count > 0) {
        try_steering(ask, &direct, false);
    }
    if (problem->options.max_waypoints < 1) {
        return;
    }
    price_ends(ask);
    try_inserting(ask, &direct, 0, SINGLES_TRACED);
    if (problem->options.max_waypoints < 2) {
        return;
    }
    if (may_reuse(ask)) {
        try_editing(ask);
    }
    for (int turn = 0; turn < PIVOTS; turn++) {
        const bool is_first = turn % 2 == 0;
        const nd_steering base = {ask->now.policy, 1, {draw_pivot(ask, is_first)}};
        if (base.nodes[0] != ND_NONE) {
            try_inserting(ask, &base, is_first, 1);
        }
    }
}

int nd_draw_start(const nd_detours *detours, int from) {
    const nd_network *network = detours->layout->views->problem->network;
    const nd_span members = network->nodes.items[from].members;
    return members.count == 0
               ? from
               : network->group_members
                     .items[members.first + nd_random_below(detours->random, members.count)]
                     .node;
}

nd_detour nd_find_detour(nd_detours *detours, int policy) {
    nd_layout *layout = detours->layout;
    const nd_views *views = layout->views;
    const nd_flow *flow = nd_policy_flow(views->problem, policy);
    unsigned kept = 0;
    nd_layout_lift(layout, policy);
    inquiry ask = {.detours = detours,
                   .views = views,
                   .now = nd_layout_steering(layout, policy),
                   .from = nd_draw_start(detours, flow->from),
                   .to = flow->to,
                   .strain = nd_layout_strain(layout, &layout->lifted),
                   .most_delay_s = 1.0001F * (float)allowed_delay_s(views, &views->views.items[0],
                                                                    policy, &kept),
                   .best = {.merit = -INFINITY}};
    ask.cost = ask.strain + length_cost(layout, &layout->lifted);
    try_all(&ask);
    nd_layout_put_back(layout);
    return ask.best;
}
