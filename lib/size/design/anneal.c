/* A shake softens the steps of the cost, so that loads flow as if capacity came by the unit, and
 * hardens them again while the temperature falls. A run shakes the whole network a few times, and
 * then patches of the best routing, one after another. */
#include "size/design/anneal.h"

#include "size/design/moves.h"

/* A gentle shake packs many small modules well. A rough one opens and shuts links, which matters
 * most where modules are large. A run learns which serves it. */
typedef struct {
    double first_ramp;
    double first_heat; /* in steps of cost */
    double resize_share, shut_share;
} manner;

enum { GENTLE, ROUGH, MANNERS };

static const manner MANNER_OF[] = {
    [GENTLE] = {0.35, 0.08, 0.12, 0.02}, [ROUGH] = {3, 0.4, 0.5, 0.1}};

#define MOST_WHOLE_SHAKES 16
#define WHOLE_SHARE 0.75 /* of the run */
#define LEAST_PATCH 6.0
#define LARGEST_PATCH 30.0
/* Work for each link in focus: of a whole shake at the least, of a patch's, and of one stage. */
#define WHOLE_WORK 1e5
#define PATCH_WORK 2e4
#define STAGE_WORK 120.0
#define HARD_RAMP 13.0
#define RESTING_RAMP 3.0
#define LAST_HEAT 0.015
#define PATCH_HEAT 0.5 /* for keeping a patch's shake that costs more */
#define HIGHEST_LINEAR_PRICE 1.5
#define LOWEST_LINEAR_PRICE 0.25
#define LINEAR_PRICE_LEFT 0.3 /* at the end of a shake */

typedef struct {
    nd_mover mover;
    const nd_annealing *plan;
    double time_s, first_work;
    double step;
    double successes[MANNERS], tries[MANNERS];
    nd_routing *best;
    nd_routing current, found;
    bool is_stopped;
} annealer;

/* What a first breakpoint costs on a link in use, or what its steps waste if that is more: the
 * height of the hills that the search must cross. */
static double typical_step(const nd_design_state *state) {
    double sum = 0;
    int count = 0;
    for (int link = 0; link < state->design->link_count; link++) {
        const nd_cost_curve *curve = &state->costs->curves[link];
        const nd_link_state *own = &state->links[link];
        if (own->breakpoint > 0 && curve->breakpoint_count > 1) {
            const int first =
                curve->breakpoints[1].cost > 0 || curve->breakpoint_count == 2 ? 1 : 2;
            sum += fmax(curve->breakpoints[first].cost,
                        own->true_cost - curve->unit_price * nd_link_load(own));
            count++;
        }
    }
    return sum > 0 ? sum / count : 1e-3 * state->true_cost / state->design->link_count;
}

static double between(double first, double last, double progress) {
    return first * pow(last / first, progress);
}

static double any_between(annealer *run, double least, double most) {
    return between(least, most, nd_random_unit(&run->mover.state.random));
}

/* How far the run is, from 0 to 1: by its work, or by the clock if that is what limits it. */
static double progress_of(annealer *run) {
    const nd_annealing *plan = run->plan;
    const double left_s = nd_watch_left_s(&plan->watch);
    const double cost = fmin(run->best->cost, run->found.cost);
    run->is_stopped |= left_s <= 0 || run->mover.state.failed ||
                       (plan->on_stage != NULL && !plan->on_stage(plan->context, cost));
    if (run->is_stopped) {
        return 1;
    }
    return isinf(plan->work) ? 1 - left_s / run->time_s
                             : (run->mover.state.work - run->first_work) / plan->work;
}

static void note(nd_design_state *state, nd_routing *cheapest) {
    if (state->overloaded_count == 0 && state->true_cost < cheapest->cost * (1 - 1e-12)) {
        nd_design_save(state, cheapest);
    }
}

/* Lasts for `work`, or for a `share` of the run. Leaves the cheapest routing that it met, once well
 * under way, in `found`. */
static void shake(annealer *run, int kind, double work, double share) {
    nd_mover *mover = &run->mover;
    nd_design_state *state = &mover->state;
    const manner way = MANNER_OF[kind];
    const double first_work = state->work;
    const double first_progress = progress_of(run);
    const double linear_price = any_between(run, LOWEST_LINEAR_PRICE, HIGHEST_LINEAR_PRICE);
    mover->resize_share = way.resize_share;
    mover->shut_share = way.shut_share;
    run->found.cost = INFINITY;
    for (double done = 0; done < 1 && !run->is_stopped;) {
        const double temperature = run->step * between(way.first_heat, LAST_HEAT, done);
        nd_design_smooth(state,
                         (nd_smoothing){between(way.first_ramp, HARD_RAMP, done * done * done),
                                        RESTING_RAMP, mover->in_focus,
                                        linear_price * between(1, LINEAR_PRICE_LEFT, done)});
        const double stage_end = state->work + STAGE_WORK * mover->focus_count;
        while (state->work < stage_end && !state->failed) {
            /* Saving is dear, and a routing far above the best is of no use. */
            if (nd_mover_try(mover, temperature) && done > 0.3 &&
                state->true_cost < run->best->cost + 8 * run->step) {
                note(state, &run->found);
            }
        }
        done = fmax((state->work - first_work) / work, (progress_of(run) - first_progress) / share);
    }
    note(state, &run->found);
}

static int choose_manner(annealer *run) {
    const double gentle = run->successes[GENTLE] / run->tries[GENTLE];
    const double rough = run->successes[ROUGH] / run->tries[ROUGH];
    return nd_random_unit(&run->mover.state.random) < fmin(fmax(rough / (gentle + rough), 0.1), 0.9)
               ? ROUGH
               : GENTLE;
}

static void swap(nd_routing *one, nd_routing *other) {
    const nd_routing held = *one;
    *one = *other;
    *other = held;
}

/* Both manners by turns at first, and then that of the cheapest. */
static void shake_whole(annealer *run) {
    const int link_count = run->mover.state.design->link_count;
    const double affordable = WHOLE_SHARE * run->plan->work / (WHOLE_WORK * link_count);
    const int count = (int)fmax(fmin(affordable, MOST_WHOLE_SHAKES), 1);
    double least[MANNERS] = {INFINITY, INFINITY};
    nd_mover_focus(&run->mover, link_count);
    for (int number = 0; number < count && !run->is_stopped; number++) {
        const int kind = number < count / 4 || number < MANNERS ? number % MANNERS
                                                                : least[ROUGH] < least[GENTLE];
        shake(run, kind, INFINITY, WHOLE_SHARE / count);
        least[kind] = fmin(least[kind], run->found.cost);
        if (run->found.cost < run->best->cost) {
            swap(run->best, &run->found);
        }
    }
}

static void shake_patches(annealer *run) {
    nd_design_state *state = &run->mover.state;
    if (run->best->cost < INFINITY) {
        nd_design_load(state, run->best);
    }
    nd_design_save(state, &run->current);
    while (progress_of(run) < 1) {
        const int kind = choose_manner(run);
        nd_mover_focus(&run->mover, (int)any_between(run, LEAST_PATCH, LARGEST_PATCH));
        shake(run, kind, PATCH_WORK * run->mover.focus_count, INFINITY);
        const double rise = run->found.cost - run->current.cost;
        run->tries[kind] = 0.99 * run->tries[kind] + 1;
        run->successes[kind] = 0.99 * run->successes[kind] + (rise < -1e-9 * run->step) + 0.003;
        if (rise < -PATCH_HEAT * run->step * log(1 - nd_random_unit(&state->random))) {
            swap(&run->current, &run->found);
        }
        if (run->current.cost < INFINITY && !state->failed) {
            nd_design_load(state, &run->current);
            note(state, run->best);
        }
    }
}

static bool start(annealer *run) {
    nd_design_state *state = &run->mover.state;
    nd_design_smooth(state, (nd_smoothing){1, 1, run->mover.in_focus, 1});
    if (run->plan->start != NULL) {
        nd_design_load(state, run->plan->start);
    } else if (!nd_mover_start(&run->mover, &run->plan->watch)) {
        return false;
    }
    nd_design_save(state, run->best);
    run->step = typical_step(state);
    run->time_s = nd_watch_left_s(&run->plan->watch);
    run->first_work = state->work;
    return !state->failed;
}

nd_status nd_anneal(const nd_design_costs *costs, const nd_annealing *plan, nd_routing *best,
                    nd_error *error) {
    annealer run = {
        .plan = plan, .successes = {1, 1}, .tries = {1, 1}, .best = best, .found.cost = INFINITY};
    *best = (nd_routing){.cost = INFINITY};
    const bool is_made = nd_mover_create(&run.mover, costs, plan->seed);
    if (is_made && start(&run)) {
        shake_whole(&run);
        shake_patches(&run);
    }
    const bool failed = !is_made || run.mover.state.failed;
    nd_design_state_free(&run.mover.state);
    nd_routing_free(&run.current);
    nd_routing_free(&run.found);
    return ND_MEMORY_STATUS(!failed, error);
}
