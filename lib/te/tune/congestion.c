#include "te/tune/congestion.h"

#include "te/tune/free_flow.h"

#define LEAST_LENGTH 1e-15 /* of the longest: a search needs lengths above 0 */
#define TIE_LENGTH 1e-6    /* among free arcs, the emptier are shorter */
#define STIFFNESS 6.0      /* the price, in the highest, of a load as high as the peak */
#define GAP 2e-5
#define GAP_WHILE_CHEAP 1e-7
#define CHEAP_WORK 3e5 /* in visits to an arc for a destination */
#define MOST_WORK 4e8

enum { PASSES_A_PROOF = 4, MOST_PASSES = 2000, LEVELINGS_A_PASS = 16 };

typedef struct {
    nd_free_flow flow;
    int count;           /* of arcs */
    double *multipliers; /* by queue, at most 1 */
    double *lengths;     /* scratch, by queue */
    double budget;       /* the sum of capacity * price, which is held constant */
    double stiffness;    /* price for a unit of utilization */
    double level;        /* the utilization at which a price equals its multiplier */
    int passes;
    nd_congestion *found;
} solver;

static double find_peak(const solver *work) {
    double peak = 0;
    for (int at = 0; at < work->count; at++) {
        const nd_free_queue *queue = &work->flow.queues[at];
        peak = queue->capacity > 0 ? fmax(peak, queue->load / queue->capacity) : peak;
    }
    return peak;
}

/* Sets the level at which the prices use up the budget. Their sum is convex in it and piecewise
 * linear, so Newton's method ends in a few steps. */
static void set_level(solver *work) {
    for (int last_count = -1, turn = 0; turn < work->count + 2; turn++) {
        double spent = 0;
        double capacity = 0;
        int count = 0;
        for (int at = 0; at < work->count; at++) {
            nd_free_queue *queue = &work->flow.queues[at];
            queue->base = work->multipliers[at] - work->stiffness * work->level;
            const double price = queue->capacity > 0 ? nd_free_price(queue, 0) : 0;
            spent += price * queue->capacity;
            capacity += price > 0 ? queue->capacity : 0;
            count += price > 0;
        }
        if (count == last_count && count > 0) {
            return;
        }
        last_count = count;
        work->level +=
            count > 0 ? (spent - work->budget) / (work->stiffness * capacity) : -work->level;
    }
}

static void set_lengths(solver *work) {
    const double scale = 1 / work->found->peak;
    for (int at = 0; at < work->count; at++) {
        const nd_free_queue *queue = &work->flow.queues[at];
        const double fullness = queue->capacity > 0 ? scale * queue->load / queue->capacity : 0;
        const double squared = fullness * fullness;
        work->lengths[at] = nd_free_price(queue, 0) + TIE_LENGTH * (0.01 + squared * squared);
    }
    nd_free_flow_set_lengths(&work->flow, work->lengths);
}

static void set_slopes(solver *work) {
    work->stiffness = STIFFNESS / work->found->peak;
    for (int at = 0; at < work->count; at++) {
        nd_free_queue *queue = &work->flow.queues[at];
        queue->slope = queue->capacity > 0 ? work->stiffness / queue->capacity : 0;
    }
}

/* The multipliers move towards the prices. One pass does not settle the flows, so a whole step
 * could go round in circles. */
static void update_multipliers(solver *work) {
    const double step = 0.5 / (1 + work->passes / 100.0);
    set_level(work);
    double highest = 0;
    for (int at = 0; at < work->count; at++) {
        const nd_free_queue *queue = &work->flow.queues[at];
        const double price = queue->capacity > 0 ? nd_free_price(queue, 0) : 0;
        work->multipliers[at] += step * (price - work->multipliers[at]);
        highest = fmax(highest, work->multipliers[at]);
    }
    work->budget /= highest;
    for (int at = 0; at < work->count; at++) {
        work->multipliers[at] /= highest;
    }
}

/* With the multipliers rounded to so many steps; 0 for as they are. The best lengths are often
 * those of a cut or two, which rounding finds long before they converge. */
static void prove(solver *work, int steps) {
    double room = 0;
    for (int at = 0; at < work->count; at++) {
        const double length = work->multipliers[at];
        work->lengths[at] = fmax(steps > 0 ? round(length * steps) / steps : length, LEAST_LENGTH);
        room += work->lengths[at] * work->flow.queues[at].capacity;
    }
    nd_free_flow_set_lengths(&work->flow, work->lengths);
    const double bound = nd_free_flow_least_cost(&work->flow) / room;
    if (bound > work->found->bound) {
        work->found->bound = bound;
        for (int arc = 0; arc < work->count; arc++) {
            const double length = work->lengths[work->flow.queue_of[arc]];
            work->found->prices[arc] = length > LEAST_LENGTH ? length : 0;
        }
    }
}

/* Wide links are short, and grow longer as they fill. */
static bool load(solver *work) {
    nd_free_flow *flow = &work->flow;
    for (int index = 0; index < flow->commodities.count; index++) {
        const double peak = find_peak(work);
        for (int at = 0; at < work->count; at++) {
            const nd_free_queue *queue = &flow->queues[at];
            const double fullness = queue->load > 0 ? queue->load / queue->capacity / peak : 0;
            work->lengths[at] = (0.1 + fullness * fullness) / fmax(queue->capacity, LEAST_LENGTH);
        }
        nd_free_flow_set_lengths(flow, work->lengths);
        if (!nd_free_flow_improve(flow, &flow->commodities.items[index])) {
            return false;
        }
    }
    work->found->peak = find_peak(work);
    for (int at = 0; at < work->count; at++) {
        const nd_free_queue *queue = &flow->queues[at];
        work->multipliers[at] =
            queue->load > 0 ? pow(queue->load / queue->capacity / work->found->peak, 4) : 0;
        work->budget += work->multipliers[at] * queue->capacity;
    }
    return true;
}

static bool pass(solver *work, const nd_watch *watch) {
    nd_free_flow *flow = &work->flow;
    const int stride = 1 + flow->commodities.count / LEVELINGS_A_PASS;
    set_slopes(work);
    for (int index = 0; index < flow->commodities.count; index++) {
        if (index % stride == 0) {
            if (nd_watch_expired(watch)) {
                break;
            }
            set_level(work);
        }
        set_lengths(work);
        if (!nd_free_flow_improve(flow, &flow->commodities.items[index])) {
            return false;
        }
    }
    work->found->peak = fmin(work->found->peak, find_peak(work));
    update_multipliers(work);
    return true;
}

static nd_status solve(solver *work, double enough, const nd_watch *watch, nd_error *error) {
    static const int ROUNDINGS[] = {1, 0, 2, 0, 12, 0};
    nd_congestion *found = work->found;
    const double pass_work = (double)work->flow.commodities.count * work->count;
    ND_TRY_MEMORY(load(work), error);
    bool is_done = found->peak <= enough;
    while (!is_done && work->passes < MOST_PASSES && work->passes * pass_work < MOST_WORK &&
           !nd_watch_expired(watch)) {
        ND_TRY_MEMORY(pass(work, watch), error);
        if (++work->passes % PASSES_A_PROOF == 0 && found->peak > enough) {
            prove(work, ROUNDINGS[(work->passes / PASSES_A_PROOF - 1) % ND_COUNT_OF(ROUNDINGS)]);
        }
        const double gap = work->passes * pass_work < CHEAP_WORK ? GAP_WHILE_CHEAP : GAP;
        is_done = found->peak <= enough || found->peak * (1 - gap) <= found->bound;
    }
    if (!is_done) {
        prove(work, 0);
    }
    found->stop = nd_stop_reason(watch, is_done, false);
    return ND_OK;
}

nd_status nd_congestion_find(const nd_state *state, double enough, const nd_watch *watch,
                             nd_congestion *found, nd_error *error) {
    *found = (nd_congestion){.prices = found->prices};
    solver work = {.count = nd_arc_count(state->network), .found = found};
    nd_status status = nd_free_flow_create(&work.flow, state, error);
    work.multipliers = ND_NEW(&work.flow.pool, double, work.count);
    work.lengths = ND_NEW(&work.flow.pool, double, work.count);
    if (status == ND_OK) {
        status =
            work.flow.pool.failed ? ND_OUT_OF_MEMORY(error) : solve(&work, enough, watch, error);
    }
    nd_free_flow_free(&work.flow);
    return status;
}
