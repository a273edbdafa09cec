/* Capacity at linear prices, by the Lagrangian dual.
 *
 * With a multiplier on each row, each link has a best capacity of its own (for one row and one
 * queue a link, Kleinrock's square-root assignment), and the sum of their costs is a lower bound.
 * The multipliers follow the central path of a logarithmic barrier, by Newton steps that conjugate
 * gradients solve, so that time and memory grow only with the terms. Rows are scaled to a budget of
 * 1, which gives multipliers the unit of cost. */
#include <math.h>
#include <stdlib.h>

#include "numeric/conjugate.h"
#include "size/capacity/model.h"

enum {
    MOST_NEWTON_STEPS = 5000,
    MOST_STEPS_TO_CENTRE = 40,
    MOST_HALVINGS = 40,
    MOST_LINK_STEPS = 60
};

/* Slopes are measured over this share of a queue's headroom. */
#define DIFFERENCE 2e-4

typedef struct {
    double value, slope, curvature;
} local_shape;

typedef struct {
    double weight; /* of its wait, over all rows */
    local_shape wait;
} dual_queue;

typedef struct {
    bool moves;
    double bits;     /* the weight of 1 / capacity, over all rows */
    double response; /* 1 / the curvature at its best capacity; 0 at its floor */
    double pull;     /* scratch */
} dual_link;

typedef struct {
    double multiplier, before; /* 0 for a row in which no link moves */
    double excess;             /* over the budget */
    double damping;
} dual_row;

typedef struct {
    nd_capacity_model *model;
    double *plan_bps;
    dual_link *links;
    ND_ARRAY(dual_queue) queues;
    ND_ARRAY(dual_row) rows;
    ND_ARRAY(nd_unknown) steps; /* of the multipliers, by row */
    nd_doubles slopes;          /* by term */
    double barrier;
    double floor_cost; /* of the links that move, at their lowest */
    double value;      /* of the dual, over `floor_cost` */
} dual_solver;

static local_shape wait_shape(const nd_queue_load *load, double capacity_bps) {
    const double above_bps = capacity_bps + DIFFERENCE * (capacity_bps - load->through_bps);
    const double width = above_bps - capacity_bps;
    const double here = nd_queue_wait_s(load, capacity_bps);
    const double above = nd_queue_wait_s(load, above_bps);
    const double below = nd_queue_wait_s(load, capacity_bps - width);
    return (local_shape){here, (above - below) / (2 * width),
                         (above - 2 * here + below) / (width * width)};
}

/* Of the weighted delay of a link. Leaves each queue's shape at this capacity. */
static local_shape link_shape(dual_solver *solver, int link, double capacity_bps) {
    const nd_capacity_model *model = solver->model;
    capacity_bps -= model->links[link].voice_bps;
    const double sending = solver->links[link].bits / capacity_bps;
    local_shape sum = {sending, -sending / capacity_bps, 2 * sending / capacity_bps / capacity_bps};
    for (int at = model->links[link].first_queue; at != ND_NONE;
         at = model->queues.items[at].next) {
        dual_queue *queue = &solver->queues.items[at];
        queue->wait = wait_shape(&model->queues.items[at].load, capacity_bps);
        sum.slope += queue->weight * queue->wait.slope;
        sum.curvature += queue->weight * queue->wait.curvature;
    }
    return sum;
}

/* Finds where more capacity saves just what it costs. The saving is close to the inverse square of
 * the headroom, so Newton's method is applied to its inverse root, inside a bracket. */
static void settle_link(dual_solver *solver, int link) {
    const nd_sized_link *sized = &solver->model->links[link];
    double low_bps = sized->lowest_bps;
    double high_bps = INFINITY;
    double capacity_bps = low_bps;
    local_shape shape = link_shape(solver, link, capacity_bps);
    const bool is_at_floor = -shape.slope <= sized->cost_per_bps;
    for (int step = 0; step < MOST_LINK_STEPS && !is_at_floor; step++) {
        const double ratio = sqrt(-shape.slope / sized->cost_per_bps);
        *(ratio > 1 ? &low_bps : &high_bps) = capacity_bps;
        double next_bps = capacity_bps - 2 * (ratio - 1) * shape.slope / shape.curvature;
        if (fabs(ratio - 1) < 1e-11 || next_bps == capacity_bps) {
            break;
        }
        if (!(next_bps > low_bps && next_bps < high_bps)) {
            next_bps = isinf(high_bps) ? 2 * low_bps : (low_bps + high_bps) / 2;
        }
        capacity_bps = next_bps;
        shape = link_shape(solver, link, capacity_bps);
    }
    solver->plan_bps[link] = capacity_bps;
    solver->links[link].response = is_at_floor ? 0 : 1 / shape.curvature;
}

static void weigh_queues(dual_solver *solver) {
    const nd_capacity_model *model = solver->model;
    for (int at = 0; at < solver->queues.count; at++) {
        solver->queues.items[at].weight = 0;
    }
    for (int link = 0; link < model->link_count; link++) {
        solver->links[link].bits = 0;
    }
    for (int at = 0; at < solver->slopes.count; at++) {
        const nd_delay_term *term = &model->terms.items[at];
        const double price =
            solver->rows.items[term->row].multiplier / model->rows.items[term->row].budget_s;
        solver->queues.items[term->queue].weight += price * term->weight;
        solver->links[term->link].bits += price * term->bits;
    }
}

/* Sets the plan and the dual's value for the multipliers, and gives the value with the barrier. */
static double evaluate(dual_solver *solver) {
    const nd_capacity_model *model = solver->model;
    double logarithms = 0;
    solver->value = 0;
    weigh_queues(solver);
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        if (solver->links[link].moves) {
            settle_link(solver, link);
            solver->value += sized->cost_per_bps * (solver->plan_bps[link] - sized->lowest_bps);
        }
    }
    for (int at = 0; at < solver->rows.count; at++) {
        dual_row *row = &solver->rows.items[at];
        if (row->multiplier > 0) {
            row->excess =
                -nd_row_spare_s(model, at, solver->plan_bps) / model->rows.items[at].budget_s;
            solver->value += row->multiplier * row->excess;
            logarithms += log(row->multiplier);
        }
    }
    return solver->value + solver->barrier * logarithms;
}

/* Takes in the rows that the model has made since the last call. False if there are none. */
static bool adopt_rows(dual_solver *solver) {
    nd_capacity_model *model = solver->model;
    const int known = solver->rows.count;
    model->failed |= !ND_RESERVE(&solver->rows, model->rows.count - known) ||
                     !ND_RESERVE(&solver->steps, model->rows.count - known) ||
                     !ND_RESERVE(&solver->queues, model->queues.count - solver->queues.count) ||
                     !ND_RESERVE(&solver->slopes, model->terms.count - solver->slopes.count);
    if (model->failed) {
        return false;
    }
    for (int at = known; at < model->rows.count; at++) {
        solver->rows.items[at] = (dual_row){0};
    }
    for (int at = solver->slopes.count; at < model->terms.count; at++) {
        if (solver->links[model->terms.items[at].link].moves) {
            solver->rows.items[model->terms.items[at].row].multiplier = solver->barrier;
        }
    }
    solver->rows.count = solver->steps.count = model->rows.count;
    solver->queues.count = model->queues.count;
    solver->slopes.count = model->terms.count;
    return solver->rows.count > known;
}

static void linearize(dual_solver *solver) {
    const nd_capacity_model *model = solver->model;
    for (int at = 0; at < solver->rows.count; at++) {
        dual_row *row = &solver->rows.items[at];
        const bool counts = row->multiplier > 0;
        const double centred_spare = counts ? solver->barrier / row->multiplier : 0;
        row->damping = counts ? fmax(-row->excess, centred_spare) / row->multiplier : 1;
        solver->steps.items[at] =
            (nd_unknown){.diagonal = row->damping, .residual = row->excess + centred_spare};
    }
    for (int at = 0; at < solver->slopes.count; at++) {
        const nd_delay_term *term = &model->terms.items[at];
        const double capacity_bps =
            solver->plan_bps[term->link] - model->links[term->link].voice_bps;
        const double response = solver->links[term->link].response;
        double slope = 0;
        if (response > 0) {
            slope = (term->weight * solver->queues.items[term->queue].wait.slope -
                     term->bits / capacity_bps / capacity_bps) /
                    model->rows.items[term->row].budget_s;
        }
        solver->slopes.items[at] = slope;
        solver->steps.items[term->row].diagonal += slope * slope * response;
    }
}

/* By the Newton matrix. */
static void multiply(dual_solver *solver) {
    const nd_delay_term *terms = solver->model->terms.items;
    nd_unknown *steps = solver->steps.items;
    for (int link = 0; link < solver->model->link_count; link++) {
        solver->links[link].pull = 0;
    }
    for (int at = 0; at < solver->slopes.count; at++) {
        solver->links[terms[at].link].pull +=
            solver->slopes.items[at] * steps[terms[at].row].direction;
    }
    for (int row = 0; row < solver->rows.count; row++) {
        const nd_span span = solver->model->rows.items[row].terms;
        double product = solver->rows.items[row].damping * steps[row].direction;
        for (int at = span.first; at < span.first + span.count; at++) {
            const dual_link *link = &solver->links[terms[at].link];
            product += solver->slopes.items[at] * link->response * link->pull;
        }
        steps[row].product = product;
    }
}

/* Solves for `steps`, and gives the rise that the whole of them promises. */
static double find_step(dual_solver *solver, const nd_watch *watch) {
    const int count = solver->rows.count;
    nd_conjugate newton = nd_conjugate_start(solver->steps.items, count);
    const double small = 1e-6 * fmin(newton.error, solver->barrier * count);
    for (int round = 0; round < 2 * count + 20 && newton.error > small && !nd_watch_expired(watch);
         round++) {
        multiply(solver);
        if (!nd_conjugate_step(&newton)) {
            break;
        }
    }
    return newton.gain;
}

/* One damped Newton step. True if the multipliers were already near the central path. */
static bool improve(dual_solver *solver, const nd_watch *watch) {
    const double start = evaluate(solver);
    const double noise = 1e-13 * fabs(solver->value);
    linearize(solver);
    const double rise = find_step(solver, watch);
    for (int at = 0; at < solver->rows.count; at++) {
        solver->rows.items[at].before = solver->rows.items[at].multiplier;
    }
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
        const double length = halvings < MOST_HALVINGS ? ldexp(1, -halvings) : 0;
        for (int at = 0; at < solver->rows.count; at++) {
            dual_row *row = &solver->rows.items[at];
            const double step = length * solver->steps.items[at].solution;
            row->multiplier = fmin(fmax(row->before + step, row->before / 20), row->before * 1000);
        }
        if (evaluate(solver) >= start - noise) {
            return length == 0 || rise <= solver->barrier * (0.5 + 0.02 * solver->rows.count);
        }
    }
    return true;
}

/* Gives what the best plan spends over the floor, as the scale of the multipliers. */
static double start_links(dual_solver *solver, const double *held_bps) {
    const nd_capacity_model *model = solver->model;
    double scale = 0;
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        const bool is_held = held_bps != NULL && sized->pricing == ND_PRICE_MODULAR;
        const bool is_free = sized->cost_per_bps == 0 && sized->pricing != ND_PRICE_FIXED;
        solver->links[link].moves = sized->cost_per_bps > 0 && !is_held;
        solver->plan_bps[link] = is_held   ? held_bps[link]
                                 : is_free ? fmin(sized->most_bps, ND_AMPLE_BPS)
                                           : sized->lowest_bps;
        if (solver->links[link].moves) {
            solver->floor_cost += sized->cost_per_bps * (sized->lowest_bps - sized->kept_bps);
            scale += sized->cost_per_bps * (sized->baseline_bps - sized->lowest_bps);
        }
    }
    return scale;
}

/* A row with a tiny multiplier can be far over its budget while the dual hardly feels it. */
static bool rows_hold(const dual_solver *solver) {
    for (int at = 0; at < solver->rows.count; at++) {
        if (solver->rows.items[at].excess > 1e-9) {
            return false;
        }
    }
    return true;
}

static void follow_path(dual_solver *solver, bool proves, double precision, const nd_watch *watch) {
    nd_capacity_model *model = solver->model;
    const double least_value = 1e-6 * solver->barrier;
    int steps_here = 0;
    for (int step = 0; step < MOST_NEWTON_STEPS && !model->failed && !nd_watch_expired(watch);
         step++) {
        const bool is_centred = improve(solver, watch);
        const bool is_stuck = ++steps_here >= MOST_STEPS_TO_CENTRE;
        if (proves) {
            nd_capacity_raise_bound(model, solver->floor_cost + solver->value);
        }
        if (!is_centred && !is_stuck) {
            continue;
        }
        nd_capacity_check(model, solver->plan_bps);
        if (adopt_rows(solver)) {
            steps_here = 0;
            continue;
        }
        if (!is_stuck && !rows_hold(solver)) {
            continue;
        }
        steps_here = 0;
        if (solver->barrier * solver->rows.count <= precision * fmax(solver->value, least_value)) {
            return;
        }
        solver->barrier /= 5;
    }
}

void nd_capacity_solve_convex(nd_capacity_model *model, const double *held_bps, double precision,
                              const nd_watch *watch) {
    nd_pool pool = {0};
    dual_solver solver = {.model = model,
                          .plan_bps = ND_NEW(&pool, double, model->link_count),
                          .links = ND_NEW(&pool, dual_link, model->link_count)};
    model->failed |= pool.failed;
    if (!pool.failed) {
        const double scale = start_links(&solver, held_bps);
        solver.barrier = fmax(scale, 1e-9 * solver.floor_cost) / model->link_count;
        nd_capacity_check(model, solver.plan_bps);
        if (solver.barrier > 0 && adopt_rows(&solver)) {
            follow_path(&solver, held_bps == NULL, precision, watch);
        }
        nd_capacity_offer_trimmed(model, solver.plan_bps);
    }
    free(solver.queues.items);
    free(solver.rows.items);
    free(solver.steps.items);
    free(solver.slopes.items);
    nd_pool_free(&pool);
}
