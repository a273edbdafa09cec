#include "te/waypoints/balance.h"

#include <string.h>

#include "base/system/vector.h"

/* What the prices add to, as a multiple of the peak. It falls, so that they gather on the queues
 * that matter. */
#define FIRST_MASS 100.0
#define LAST_MASS 8.0
#define HOP_PRICE 0.001 /* of the mean price */
#define FEE 0.001       /* of the mean cost of a flow */

enum { MOST_NODES = 1024, HALVINGS = 40, SWEEPS = 50 };

typedef struct {
    nd_walker *walker;
    nd_layout *layout;
    const nd_views *views;
    int width; /* of a row: the nodes, in whole blocks */
    /* By slot, as utilizations. A queue's price is how far it is over its threshold, which is below
     * the common level by its multiplier. */
    double *multipliers, *thresholds;
    double hop_price; /* of a b/s on any queue */
    double fee;       /* that a new policy must earn */
    float *prices;    /* by queue */
    float *table;     /* [to * width + from] */
    float *costs; /* [waypoints * width + node]: to the destination in hand, with at most so many */
    int *nexts;   /* the same: the first of them, or ND_NONE if fewer are as good */
    const int *starts; /* by destination, in the views' `by_end` */
    nd_pool pool;
} balance;

bool nd_can_balance(const nd_views *views) {
    return views->node_count <= MOST_NODES && views->problem->options.max_waypoints > 0;
}

static double utilization_of(const nd_layout *layout, int slot) {
    return layout->bps[slot] * layout->per_capacity[slot];
}

/* Sets the thresholds for a level, and gives the sum of the prices. The limits are the ceilings. */
static double set_level(const balance *run, double level) {
    const nd_layout *layout = run->layout;
    double sum = 0;
    for (int slot = 0; slot < layout->slot_count; slot++) {
        const double most = layout->limit_bps[slot] * layout->per_capacity[slot];
        run->thresholds[slot] = (level < most ? level : most) - run->multipliers[slot];
        const double price = utilization_of(layout, slot) - run->thresholds[slot];
        sum += price > 0 ? price : 0;
    }
    return sum;
}

/* Finds the level at which the prices add to `mass`. */
static void find_level(const balance *run, double peak, double mass) {
    double low = 0;
    double high = peak + mass;
    for (int turn = 0; turn < HALVINGS; turn++) {
        *(set_level(run, (low + high) / 2) > mass ? &low : &high) = (low + high) / 2;
    }
}

static void update_multipliers(balance *run, double peak, double mass) {
    const nd_layout *layout = run->layout;
    find_level(run, peak, mass);
    double price_per_bps = 0;
    for (int slot = 0; slot < layout->slot_count; slot++) {
        const double price = fmax(utilization_of(layout, slot) - run->thresholds[slot], 0);
        run->multipliers[slot] = price;
        price_per_bps += price * layout->per_capacity[slot];
    }
    run->hop_price = HOP_PRICE * price_per_bps / layout->slot_count;
    find_level(run, peak, mass);
}

/* A leg with no path costs nothing in that view, where its waypoints are skipped. */
static void fill_table(const balance *run) {
    const nd_views *views = run->views;
    nd_tracer *tracer = &run->layout->tracer;
    memset(run->table, 0, (size_t)views->node_count * (size_t)run->width * sizeof *run->table);
    for (int view = 0; view < views->views.count; view++) {
        for (int queue = 0, slot = view * views->stride; queue < views->stride; queue++, slot++) {
            const double price = utilization_of(run->layout, slot) - run->thresholds[slot];
            run->prices[queue] = (float)(1 + (price > 0 ? price : 0) *
                                                 run->layout->per_capacity[slot] / run->hop_price);
        }
        for (int to = 0; to < views->node_count; to++) {
            const nd_fan *fan = nd_tracer_fan(tracer, view, to, ND_INWARD);
            float *row = run->table + (ptrdiff_t)to * run->width;
            nd_fan_price(fan, views->node_count, run->prices, view == 0 ? row : run->costs);
            for (int from = 0; view > 0 && from < views->node_count; from++) {
                row[from] += run->costs[from] < INFINITY ? run->costs[from] : 0;
            }
            tracer->work += fan->hop_count + views->node_count;
        }
    }
}

ND_VECTORIZED
static void relax(const float *restrict legs, float onward, int waypoint, int width,
                  float *restrict costs, int *restrict nexts) {
    for (int block = 0; block < width; block += ND_SLOT_BLOCK) {
        for (int lane = 0; lane < ND_SLOT_BLOCK; lane++) {
            const float cost = legs[block + lane] + onward;
            const int is_lower = -(cost < costs[block + lane]);
            nexts[block + lane] = (waypoint & is_lower) | (nexts[block + lane] & ~is_lower);
            costs[block + lane] = cost < costs[block + lane] ? cost : costs[block + lane];
        }
    }
}

/* Bellman and Ford's method over legs. A waypoint is charged as half a hop, to break ties. */
static void plan_routes(const balance *run, int to) {
    const nd_tune_problem *problem = run->views->problem;
    const size_t row_size = (size_t)run->width * sizeof *run->costs;
    memcpy(run->costs, run->table + (ptrdiff_t)to * run->width, row_size);
    for (int count = 1; count <= problem->options.max_waypoints; count++) {
        float *costs = run->costs + (ptrdiff_t)count * run->width;
        int *nexts = run->nexts + (ptrdiff_t)count * run->width;
        const float *fewer = costs - run->width;
        memcpy(costs, fewer, row_size);
        for (int node = 0; node < run->width; node++) {
            nexts[node] = ND_NONE;
        }
        for (int node = 0; node < run->views->node_count; node++) {
            if (problem->may_be_waypoint[node] && node != to &&
                (count == 1 || nexts[node - run->width] != ND_NONE)) {
                relax(run->table + (ptrdiff_t)node * run->width, fewer[node] * 1.00001F + 0.5F,
                      node, run->width, costs, nexts);
                run->layout->tracer.work += run->width / 8;
            }
        }
    }
}

static nd_steering planned_steering(const balance *run, int policy, int from) {
    nd_steering steering = {.policy = policy};
    for (int count = run->views->problem->options.max_waypoints; count > 0; count--) {
        const int next = run->nexts[count * run->width + from];
        if (next != ND_NONE) {
            from = steering.nodes[steering.count++] = next;
        }
    }
    return steering;
}

/* The integral of the prices, over a footprint that is not on the network. */
static double cost_of(const balance *run, const nd_footprint *footprint) {
    double cost = 0;
    for (int at = 0; at < footprint->count; at++) {
        const nd_slot_load *load = &footprint->items[at];
        const double before = utilization_of(run->layout, load->slot) - run->thresholds[load->slot];
        const double after = before + load->bps * run->layout->per_capacity[load->slot];
        cost += run->hop_price * load->bps +
                ((after > 0 ? after * after : 0) - (before > 0 ? before * before : 0)) / 2;
    }
    return cost;
}

static void offer(const balance *run, const nd_steering *steering, const nd_steering *given) {
    nd_layout *layout = run->layout;
    const nd_steering now = nd_layout_steering(layout, steering->policy);
    const bool was_given = layout->places[steering->policy] == 0;
    const bool is_given = nd_steerings_match(steering, given);
    if (nd_steerings_match(steering, &now) ||
        (was_given && layout->changes.count >= run->views->problem->options.max_changes)) {
        return;
    }
    nd_layout_lift(layout, steering->policy);
    nd_trace(&layout->tracer, steering, &layout->tried);
    const bool pays = cost_of(run, &layout->tried) + (is_given ? 0 : run->fee) <
                          cost_of(run, &layout->lifted) + (was_given ? 0 : run->fee) &&
                      (is_given || nd_keeps_delay(&run->walker->detours, steering));
    nd_layout_put_back(layout);
    if (pays) {
        nd_layout_steer(layout, steering);
    }
}

static void serve(const balance *run, int to) {
    const nd_tune_problem *problem = run->views->problem;
    nd_detours *detours = &run->walker->detours;
    plan_routes(run, to);
    for (int rank = run->starts[to]; rank < run->starts[to + 1]; rank++) {
        const int policy = run->views->by_end[rank];
        const int from = nd_draw_start(detours, nd_policy_flow(problem, policy)->from);
        const nd_steering given = nd_given_steering(problem, policy);
        const nd_steering planned = planned_steering(run, policy, from);
        offer(run, &planned, &given);
        offer(run, &given, &given);
        detours->priced += run->views->node_count;
    }
}

/* The table is made afresh whenever the moves since have taken as long as that does. */
static void sweep(const balance *run, const nd_watch *watch) {
    const int nodes = run->views->node_count;
    const int64_t *work = &run->layout->tracer.work;
    const int first = nd_random_below(&run->walker->random, nodes);
    int64_t stale_at = 0;
    for (int turn = 0; turn < nodes && !nd_watch_expired(watch); turn++) {
        const int to = (first + turn) % nodes;
        if (run->starts[to] < run->starts[to + 1]) {
            if (*work >= stale_at) {
                const int64_t before = *work;
                fill_table(run);
                stale_at = *work + (*work - before);
            }
            serve(run, to);
        }
    }
}

static void create(balance *run) {
    const nd_views *views = run->views;
    const size_t layers = (size_t)views->problem->options.max_waypoints + 1;
    run->width = (views->node_count + ND_SLOT_BLOCK - 1) / ND_SLOT_BLOCK * ND_SLOT_BLOCK;
    run->multipliers = ND_NEW(&run->pool, double, run->layout->slot_count);
    run->thresholds = ND_NEW(&run->pool, double, run->layout->slot_count);
    run->prices = ND_NEW(&run->pool, float, views->stride);
    run->table = ND_NEW(&run->pool, float, (size_t)views->node_count *(size_t)run->width);
    run->costs = ND_NEW(&run->pool, float, (size_t)run->width *layers);
    run->nexts = ND_NEW(&run->pool, int, (size_t)run->width *layers);
    run->starts = views->end_starts;
    run->layout->pool.failed |= run->pool.failed;
}

void nd_balance(nd_walker *walker, double supple, const nd_errand *errand) {
    nd_layout *layout = &walker->layout;
    const nd_tune_problem *problem = layout->views->problem;
    balance run = {.walker = walker, .layout = layout, .views = layout->views};
    create(&run);
    nd_layout_set(layout, &(nd_steerings){0});
    nd_layout_aim(layout, 2 * problem->given.peak);
    const int64_t start = layout->tracer.work;
    const double scale = fmax(problem->bound, fmin(walker->best.peak, problem->given.peak) / 2);
    double done = 0;
    for (int turn = 1; done < 1 && !layout->pool.failed && !nd_watch_expired(errand->watch) &&
                       walker->best.peak > errand->enough;
         turn++) {
        const double peak = nd_layout_survey(layout, walker->strained, &walker->strained_count);
        const double mass = supple * scale * FIRST_MASS * pow(LAST_MASS / FIRST_MASS, done);
        update_multipliers(&run, peak, mass);
        run.fee = FEE * mass * scale / problem->policy_count;
        sweep(&run, errand->watch);
        nd_walker_look(walker, errand->enough);
        done = fmax((double)turn / SWEEPS,
                    (double)(layout->tracer.work - start) / (double)errand->work);
    }
    nd_pool_free(&run.pool);
    nd_layout_set(layout, &walker->best.changes);
}
