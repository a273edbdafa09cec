/* Flow deviation (Fratta, Gerla and Kleinrock, 1973) in its path-based form: gradient projection
 * (Bertsekas and Gallager, Data Networks, section 5.7). */
#include "te/deviation.h"

enum { SPREAD_ROUNDS = 60, SPREAD_SWEEPS = 8, DELAY_SWEEPS = 40, PATIENCE_ROUNDS = 100 };

#define SPREAD_GAP 5e-3   /* from here the linear program is the faster way */
#define SLIVER_SHARE 0.01 /* of a flow: less is worth a path only if it shortens the delay */

/* What is minimized: the sum over queues of the load f times its delay, which by Pollaczek and
 * Khinchine is e + r f / (C (C - f)), for the delay e of an empty link and the residual bits r. */
typedef struct {
    nd_deviation *state;
    double stretch;   /* of every capacity, so that an overloaded routing has a finite cost */
    bool only_queues; /* e is r / C: no propagation holds traffic on a full link */
} objective;

static double spare_bps(const objective *goal, const nd_priced_queue *queue) {
    return goal->stretch * queue->capacity_bps - queue->load_bps;
}

static void set_price(const objective *goal, nd_priced_queue *queue) {
    const double bits = goal->state->residual_bits;
    const double capacity_bps = goal->stretch * queue->capacity_bps;
    const double spare = spare_bps(goal, queue);
    queue->price = bits * (capacity_bps / spare) / spare;
    if (!goal->only_queues) {
        queue->price += queue->empty_s - bits / capacity_bps;
    }
}

static double curvature(const objective *goal, const nd_priced_queue *queue) {
    const double spare = spare_bps(goal, queue);
    return 2 * goal->state->residual_bits * goal->stretch * queue->capacity_bps /
           (spare * spare * spare);
}

static void set_prices(const objective *goal) {
    for (int arc = 0; arc < goal->state->graph.arc_count; arc++) {
        if (goal->state->queues[arc].capacity_bps > 0) {
            set_price(goal, &goal->state->queues[arc]);
        }
    }
}

/* The two path flows must be the last that were compared. */
static void move(const objective *goal, nd_path_flow *from, nd_path_flow *to, double bps) {
    nd_deviation *state = goal->state;
    from->amount -= bps;
    to->amount += bps;
    for (int at = 0; at < state->losing_count; at++) {
        state->queues[state->losing[at]].load_bps -= bps;
        set_price(goal, &state->queues[state->losing[at]]);
    }
    for (int at = 0; at < state->gaining_count; at++) {
        state->queues[state->gaining[at]].load_bps += bps;
        set_price(goal, &state->queues[state->gaining[at]]);
    }
}

/* A Newton step. One that takes at most a quarter of what a queue has left always descends. */
static void deviate(const objective *goal, nd_path_flow *from, nd_path_flow *to) {
    nd_deviation *state = goal->state;
    double gain = 0;
    double bend = 0;
    double most_bps = from->amount;
    nd_deviation_compare(state, from, to);
    for (int at = 0; at < state->losing_count; at++) {
        gain += state->queues[state->losing[at]].price;
        bend += curvature(goal, &state->queues[state->losing[at]]);
    }
    for (int at = 0; at < state->gaining_count; at++) {
        const nd_priced_queue *queue = &state->queues[state->gaining[at]];
        gain -= queue->price;
        bend += curvature(goal, queue);
        most_bps = fmin(most_bps, spare_bps(goal, queue) / 4);
    }
    if (gain > 0) {
        move(goal, from, to, fmin(gain / bend, most_bps));
    }
}

static void balance_flow(const objective *goal, nd_path_flow *path_flows, int count) {
    int cheapest = 0;
    double least_price = INFINITY;
    for (int at = 0; at < count; at++) {
        const double price = nd_path_flow_price(goal->state, &path_flows[at]);
        if (price < least_price) {
            least_price = price;
            cheapest = at;
        }
    }
    for (int at = 0; at < count; at++) {
        if (at != cheapest && path_flows[at].amount > 0) {
            deviate(goal, &path_flows[at], &path_flows[cheapest]);
        }
    }
}

static void balance(const objective *goal, int sweeps) {
    const nd_routing *routing = &goal->state->routing;
    for (int sweep = 0; sweep < sweeps && !nd_watch_expired(goal->state->watch); sweep++) {
        for (int first = 0; first < routing->path_flows.count;) {
            const int count = nd_path_flows_at(routing, first).count;
            if (count > 1) {
                balance_flow(goal, routing->path_flows.items + first, count);
            }
            first += count;
        }
    }
}

/* The stretched capacities close in on the peak as its gap shrinks, like a barrier. */
nd_status nd_deviation_spread(nd_deviation *state, double enough, nd_error *error) {
    for (int round = 0; round < SPREAD_ROUNDS && !nd_watch_expired(state->watch); round++) {
        const double peak = nd_deviation_load(state);
        if (peak < enough || peak - state->peak_bound <= SPREAD_GAP * peak) {
            break;
        }
        const objective goal = {state, peak + (peak - state->peak_bound) / 3, true};
        double least_cost = 0;
        set_prices(&goal);
        balance(&goal, SPREAD_SWEEPS / 2);
        ND_TRY(nd_deviation_extend(state, 0, false, &least_cost, error));
        balance(&goal, SPREAD_SWEEPS);
    }
    return ND_OK;
}

/* With `extra_bps` more load. */
static double queue_cost(const nd_deviation *state, int arc, double extra_bps) {
    const nd_priced_queue *queue = &state->queues[arc];
    const double load_bps = queue->load_bps + extra_bps;
    const double spare = queue->capacity_bps - load_bps;
    if (load_bps <= 0) {
        return 0;
    }
    const double wait_s = state->residual_bits * (load_bps / queue->capacity_bps) / spare;
    return spare > 0 ? load_bps * (queue->empty_s + wait_s) : INFINITY;
}

static double cost_of_move(const nd_deviation *state, double bps) {
    double change = 0;
    for (int at = 0; at < state->losing_count; at++) {
        const int arc = state->losing[at];
        change += queue_cost(state, arc, -bps) - queue_cost(state, arc, 0);
    }
    for (int at = 0; at < state->gaining_count; at++) {
        const int arc = state->gaining[at];
        change += queue_cost(state, arc, bps) - queue_cost(state, arc, 0);
    }
    return change;
}

/* Moves thin path flows to their flow's fullest, while that costs less than `allowance` in all. */
static void merge_slivers(const objective *goal, double allowance) {
    const nd_routing *routing = &goal->state->routing;
    for (int first = 0; first < routing->path_flows.count;) {
        const nd_span path_flows = nd_path_flows_at(routing, first);
        nd_path_flow *fullest = nd_fullest_path_flow(routing, path_flows);
        for (; first < path_flows.first + path_flows.count; first++) {
            nd_path_flow *path_flow = &routing->path_flows.items[first];
            if (path_flow->amount > 0 && path_flow->amount < SLIVER_SHARE * fullest->amount) {
                nd_deviation_compare(goal->state, path_flow, fullest);
                const double change = cost_of_move(goal->state, path_flow->amount);
                if (change <= allowance) {
                    allowance -= change;
                    move(goal, path_flow, fullest, path_flow->amount);
                }
            }
        }
    }
}

/* Adds the cheapest paths, and gives the gap. The cost is convex, so no routing lies under its
 * tangent: the bound of Frank and Wolfe. */
static nd_status extend_and_bound(const objective *goal, double *gap, nd_error *error) {
    nd_deviation *state = goal->state;
    double cost = 0;
    double paid = 0;
    double least_paid = 0;
    nd_deviation_load(state);
    set_prices(goal);
    for (int arc = 0; arc < state->graph.arc_count; arc++) {
        cost += queue_cost(state, arc, 0);
        paid += state->queues[arc].price * state->queues[arc].load_bps;
    }
    ND_TRY(nd_deviation_extend(state, 0, false, &least_paid, error));
    state->delay_bound_s =
        fmax(state->delay_bound_s, (cost - (paid - least_paid)) / state->routed_bps);
    *gap = 1 - state->delay_bound_s * state->routed_bps / cost;
    return ND_OK;
}

nd_status nd_deviation_least_delay(nd_deviation *state, nd_error *error) {
    const objective goal = {state, 1, false};
    double marked_gap = INFINITY;
    for (int idle = 0; idle < PATIENCE_ROUNDS; idle++) {
        double gap = 0;
        ND_TRY(extend_and_bound(&goal, &gap, error));
        if (gap <= ND_ROUTING_GAP / 10 || nd_watch_expired(state->watch)) {
            break;
        }
        if (gap < 0.9 * marked_gap) {
            marked_gap = gap;
            idle = 0;
        }
        nd_watch_report(state->watch, log(gap) / log(ND_ROUTING_GAP / 10), "lowering the delay");
        balance(&goal, DELAY_SWEEPS);
    }
    merge_slivers(&goal, ND_ROUTING_GAP / 10 * state->delay_bound_s * state->routed_bps);
    return ND_OK;
}
