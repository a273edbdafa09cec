/* Least-cost steps when each group's attenuation is a known curve of its link's size.
 *
 * The columns are the steps of each link, then the attenuation of each group as a share of its
 * ceiling. Secants of the curves and rows of the demands come in only as they are violated. */
#include <assert.h>
#include <stdlib.h>

#include "size/trunks/program.h"

/* A curve ends at this share of its ceiling. */
#define CURVE_END 1e-5
#define VIOLATED 1e-6
/* What a bound gives up for the solver's tolerances. */
#define SOLVER_ERROR 1e-7
#define TIME_SHARE 0.45

enum { CURVE_POINTS = 256, MOST_ROUNDS = 100, MOST_LINKS_FOR_SIMPLEX = 200 };

typedef nd_trunk_point point;
typedef nd_trunk_program program;

static bool has_curve(const program *model, int group) {
    return model->sizer->user_starts[group + 1] > model->sizer->user_starts[group] &&
           model->box->ceiling[group] > 1e-290;
}

static void add_to_hull(program *model, nd_span *curve, point next) {
    point *hull = model->points.items + curve->first;
    while (curve->count >= 2) {
        const point a = hull[curve->count - 2];
        const point b = hull[curve->count - 1];
        if ((b.height - a.height) * (next.steps - a.steps) <
            (next.height - a.height) * (b.steps - a.steps)) {
            break;
        }
        curve->count--;
    }
    hull[curve->count++] = next;
}

/* A long curve is sampled. For a proof each sample then takes the height of the last size before
 * the next, so that the hull stays under every size between. */
static bool draw_curve(program *model, int group) {
    nd_trunk_sizer *sizer = model->sizer;
    const nd_trunk_box *box = model->box;
    const int link = group % sizer->link_count;
    const double ceiling = box->ceiling[group];
    const double first = box->least[link];
    const double erlangs = box->offered[group] + box->carried[group];
    const double end = nd_trunk_steps_for(sizer, link, erlangs, CURVE_END * fmin(ceiling, 1));
    const double length = fmax(0, fmin(end, box->most[link]) - first) + 1;
    const double stride = ceil(length / CURVE_POINTS);
    const int count = (int)ceil(length / stride);
    if (!ND_RESERVE(&model->points, count + 1)) {
        return false;
    }
    nd_span *curve = &model->curves[group];
    curve->first = model->points.count;
    for (int i = 0; i < count; i++) {
        const double steps = first + i * stride;
        const double sampled = model->limits == NULL ? steps + stride - 1 : steps;
        add_to_hull(model, curve,
                    (point){steps, nd_trunk_box_floor(sizer, box, group, sampled) / ceiling});
    }
    add_to_hull(model, curve, (point){first + count * stride, box->floor[group] / ceiling});
    model->points.count += curve->count;
    return true;
}

/* The left end of the segment that spans `steps`, or of the nearest. */
static const point *segment_at(const program *model, int group, double steps) {
    assert(model->curves[group].count >= 2);
    const point *left = model->points.items + model->curves[group].first;
    const point *last = left + model->curves[group].count - 2;
    while (left < last && left[1].steps <= steps) {
        left++;
    }
    return left;
}

static double slope_of(const point *left) {
    return (left[1].height - left->height) / (left[1].steps - left->steps);
}

double nd_trunk_height(const program *model, int group, double steps) {
    const point *left = segment_at(model, group, steps);
    return fmax(left->height + slope_of(left) * (steps - left->steps), left[1].height);
}

/* Steps are counted from the least, which keeps the numbers small. */
static void add_secant(const program *model, int group, const point *left) {
    const int link = group % model->sizer->link_count;
    const double slope = slope_of(left);
    const nd_term terms[] = {{model->sizer->link_count + group, 1}, {link, -slope}};
    nd_lp_add_row(model->lp, terms, 2,
                  left->height - slope * (left->steps - model->box->least[link]), INFINITY);
}

static double weight_of(const program *model, const nd_trunk_term *term) {
    return model->limits != NULL ? term->share : term->least_slope;
}

static double limit_of(const program *model, int demand) {
    return model->limits != NULL ? model->limits[demand]
                                 : model->sizer->demands.items[demand].target * ND_LENIENT;
}

int nd_trunk_write_demand(const program *model, int demand) {
    const nd_trunk_sizer *sizer = model->sizer;
    const nd_span terms = sizer->demands.items[demand].terms;
    const double scale = 1 / limit_of(model, demand);
    for (int i = 0; i < terms.count; i++) {
        const nd_trunk_term *term = &sizer->terms.items[terms.first + i];
        model->row[i] =
            (nd_term){sizer->link_count + term->group,
                      weight_of(model, term) * model->box->ceiling[term->group] * scale};
    }
    return terms.count;
}

static void find_worst_demands(const program *model, const double *values) {
    const int link_count = model->sizer->link_count;
    for (int link = 0; link < link_count; link++) {
        model->worst_demand[link] = ND_NONE;
        model->worst_miss[link] = VIOLATED;
    }
    for (int demand = 0; demand < model->sizer->demands.count; demand++) {
        const int count = nd_trunk_write_demand(model, demand);
        double miss = -1;
        for (int i = 0; i < count; i++) {
            miss += model->row[i].coefficient * values[model->row[i].column];
        }
        for (int i = 0; miss > VIOLATED && i < count; i++) {
            const int link = model->row[i].column % link_count;
            if (miss > model->worst_miss[link]) {
                model->worst_miss[link] = miss;
                model->worst_demand[link] = demand;
            }
        }
    }
}

/* For each link, the demand over it that is missed by most. */
static int add_demands(const program *model, const double *values) {
    const int link_count = model->sizer->link_count;
    find_worst_demands(model, values);
    int added = 0;
    for (int link = 0; link < link_count; link++) {
        const int demand = model->worst_demand[link];
        if (demand == ND_NONE || model->row_of_demand[demand] != 0) {
            continue;
        }
        const int count = nd_trunk_write_demand(model, demand);
        const int row = nd_lp_add_row(model->lp, model->row, count, -INFINITY, 1);
        model->row_of_demand[demand] = model->searching ? 0 : row + 1;
        added++;
        for (int i = 0; i < count; i++) {
            int *worst = &model->worst_demand[model->row[i].column % link_count];
            *worst = *worst == demand ? ND_NONE : *worst;
        }
    }
    return added;
}

static int add_violated(const program *model, const double *values) {
    const nd_trunk_sizer *sizer = model->sizer;
    int added = add_demands(model, values);
    for (int group = 0; group < sizer->group_count; group++) {
        const int link = group % sizer->link_count;
        const double steps = model->box->least[link] + values[link];
        if (has_curve(model, group) &&
            nd_trunk_height(model, group, steps) > values[sizer->link_count + group] + VIOLATED) {
            add_secant(model, group, segment_at(model, group, steps));
            added++;
        }
    }
    return added;
}

static void separate(void *context, nd_lp *lp, const double *values, bool is_whole) {
    (void)lp;
    (void)is_whole;
    add_violated(context, values);
}

/* Sets model->values to the nearest point of the program. */
static void place_plan(const program *model, const double *steps) {
    const nd_trunk_sizer *sizer = model->sizer;
    for (int group = 0; group < sizer->group_count; group++) {
        const int link = group % sizer->link_count;
        const double size = fmax(steps[link], model->box->least[link]);
        model->values[link] = size - model->box->least[link];
        model->values[sizer->link_count + group] =
            has_curve(model, group) ? nd_trunk_height(model, group, size) : 0;
    }
}

static bool build(program *model) {
    nd_trunk_sizer *sizer = model->sizer;
    const nd_trunk_box *box = model->box;
    model->lp = nd_lp_new();
    model->curves = ND_NEW(&model->pool, nd_span, sizer->group_count);
    model->worst_demand = ND_NEW(&model->pool, int, sizer->link_count);
    model->worst_miss = ND_NEW(&model->pool, double, sizer->link_count);
    model->row_of_demand = ND_NEW(&model->pool, int, sizer->demands.count);
    model->row = ND_NEW(&model->pool, nd_term, sizer->link_count);
    model->values = ND_NEW(&model->pool, double, sizer->link_count + sizer->group_count);
    bool built = model->lp != NULL && !model->pool.failed;
    for (int link = 0; built && link < sizer->link_count; link++) {
        /* A step dearer than the best plan is never bought, and would hide the other prices. */
        nd_lp_add_column(model->lp, fmin(sizer->links[link].step_cost, 2 * sizer->best_cost), 0,
                         box->most[link] - box->least[link], true);
    }
    for (int group = 0; built && group < sizer->group_count; group++) {
        if (nd_trunk_stopped(sizer)) {
            return false;
        }
        const bool curved = has_curve(model, group);
        const double least = curved ? box->floor[group] / box->ceiling[group] : 0;
        nd_lp_add_column(model->lp, 0, least, INFINITY, false);
        built = !curved || draw_curve(model, group);
    }
    if (!built) {
        sizer->status = ND_OUT_OF_MEMORY(sizer->error);
    }
    return built;
}

static void release(program *model) {
    const double base_cost = nd_trunk_cost(model->sizer, model->box->least);
    nd_size_hand_over(model->sizer->problem,
                      (nd_solved_program){model->lp, base_cost, 1, ND_CALLS});
    free(model->points.items);
    nd_pool_free(&model->pool);
}

static void keep_solution(const program *model) {
    for (int j = 0; j < model->sizer->link_count + model->sizer->group_count; j++) {
        model->values[j] = nd_lp_values(model->lp)[j];
    }
}

/* The answer lies near the best plan, so secants around it save most rounds. */
static void add_first_secants(const program *model) {
    static const double PLACES[] = {0.25, 0.6, 1, 1.6};
    const nd_trunk_sizer *sizer = model->sizer;
    for (int group = 0; group < sizer->group_count; group++) {
        const int link = group % sizer->link_count;
        const double least = model->box->least[link];
        const point *last = NULL;
        for (int i = 0; has_curve(model, group) && i < ND_COUNT_OF(PLACES); i++) {
            const point *left =
                segment_at(model, group, least + PLACES[i] * (sizer->best_steps[link] - least));
            if (left != last) {
                add_secant(model, group, left);
            }
            last = left;
        }
    }
}

/* Adds rows until the relaxation violates none. Gives the last one solved: its cost is a bound, if
 * a weak one, however early it ends. */
static nd_lp_outcome relax(program *model, const nd_watch *watch) {
    nd_trunk_sizer *sizer = model->sizer;
    nd_lp_outcome last = {ND_LP_UNKNOWN, INFINITY, -INFINITY};
    if (nd_trunk_is_large(sizer, MOST_LINKS_FOR_SIMPLEX)) {
        last.bound = nd_trunk_ascend(model, watch);
        last.state = isfinite(last.bound) ? ND_LP_FEASIBLE : ND_LP_UNKNOWN;
        return last;
    }
    add_first_secants(model);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        nd_lp_outcome outcome;
        sizer->status = nd_lp_relax(model->lp, watch, &outcome, sizer->error);
        if (sizer->status != ND_OK || outcome.state != ND_LP_OPTIMAL) {
            break;
        }
        last = outcome;
        keep_solution(model);
        if (add_violated(model, model->values) == 0) {
            break;
        }
    }
    sizer->cut_short = sizer->cut_short || nd_watch_expired(watch);
    return last;
}

/* The integer program, from the best plan. Leaves its solution, if any, in model->values. */
static nd_lp_outcome branch(program *model, const nd_watch *watch, int node_limit) {
    nd_trunk_sizer *sizer = model->sizer;
    nd_lp_search search = {.node_limit = node_limit, .separate = separate, .context = model};
    if (model->limits == NULL && isfinite(sizer->best_cost)) {
        place_plan(model, sizer->best_steps);
        search.start = model->values;
    }
    nd_lp_outcome outcome = {ND_LP_UNKNOWN, INFINITY, -INFINITY};
    model->searching = true;
    sizer->status = nd_lp_solve(model->lp, &search, watch, &outcome, sizer->error);
    if (sizer->status == ND_OK && isfinite(outcome.objective)) {
        keep_solution(model);
    }
    sizer->cut_short = sizer->cut_short || nd_watch_expired(watch);
    return outcome;
}

/* Makes the box that of the plan's loads, held still. False if a target is out of reach at them. */
static bool hold_loads(nd_trunk_sizer *sizer, nd_trunk_plan *plan, nd_trunk_box *box) {
    double *limits = plan->slack;
    for (int i = 0; i < sizer->terms.count; i++) {
        const nd_trunk_term *term = &sizer->terms.items[i];
        limits[term->demand] += term->share * plan->attenuation[term->group];
    }
    for (int link = 0; link < sizer->link_count; link++) {
        box->least[link] = sizer->links[link].least;
    }
    for (int group = 0; group < sizer->group_count; group++) {
        const int link = group % sizer->link_count;
        double ceiling = INFINITY;
        for (int i = sizer->user_starts[group]; i < sizer->user_starts[group + 1]; i++) {
            ceiling = fmin(ceiling, limits[sizer->users[i].demand] / sizer->users[i].share);
        }
        if (!(ceiling > 0)) {
            return false;
        }
        box->ceiling[group] = ceiling;
        box->offered[group] = plan->offered[group];
        box->least[link] =
            fmax(box->least[link], nd_trunk_steps_for(sizer, link, plan->offered[group], ceiling));
    }
    return true;
}

bool nd_trunk_propose(nd_trunk_sizer *sizer, nd_trunk_plan *plan, nd_trunk_box *box,
                      int node_limit) {
    const nd_watch watch = nd_watch_share(&sizer->problem->watch, TIME_SHARE);
    program model = {.sizer = sizer, .box = box, .limits = plan->slack};
    const bool solved = hold_loads(sizer, plan, box) && build(&model) &&
                        relax(&model, &watch).state != ND_LP_UNKNOWN;
    if (solved && node_limit > 0 && sizer->status == ND_OK) {
        branch(&model, &watch, node_limit);
    }
    for (int link = 0; solved && link < sizer->link_count; link++) {
        plan->steps[link] = fmin(box->least[link] + round(model.values[link]), box->most[link]);
    }
    release(&model);
    return solved;
}

/* Any multipliers that are not negative are valid, so the solver's accuracy does not matter. */
static void read_prices(const program *model, nd_trunk_prices *prices) {
    const nd_trunk_sizer *sizer = model->sizer;
    for (int demand = 0; demand < sizer->demands.count; demand++) {
        const int row = model->row_of_demand[demand] - 1;
        const double multiplier = row >= 0 ? fmax(0, -nd_lp_dual(model->lp, row)) : 0;
        const nd_span terms = sizer->demands.items[demand].terms;
        prices->allowance += multiplier;
        for (int i = terms.first; i < terms.first + terms.count; i++) {
            const nd_trunk_term *term = &sizer->terms.items[i];
            prices->by_group[term->group] +=
                multiplier * term->least_slope / limit_of(model, demand);
        }
    }
}

void nd_trunk_prove(nd_trunk_sizer *sizer, const nd_trunk_box *box, int node_limit,
                    nd_trunk_prices *prices) {
    const nd_watch watch = nd_watch_share(&sizer->problem->watch, 2 * TIME_SHARE);
    program model = {.sizer = sizer, .box = box};
    if (build(&model)) {
        const double base = nd_trunk_cost(sizer, box->least);
        const double relaxed = relax(&model, &watch).bound;
        read_prices(&model, prices);
        nd_trunk_record_bound(sizer, base + relaxed * (1 - SOLVER_ERROR));
        if (node_limit > 0 && !nd_trunk_stopped(sizer)) {
            const double whole = branch(&model, &watch, node_limit).bound;
            /* That no plan exists is left for the exact search to prove, free of tolerances. */
            nd_trunk_record_bound(sizer, isfinite(whole) ? base + whole * (1 - SOLVER_ERROR) : 0);
        }
    }
    release(&model);
}
