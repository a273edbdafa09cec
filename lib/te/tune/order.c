#include "te/tune/order.h"

#include <string.h>

#include "te/tune/judge.h"

#define ORDER_WORK 4e7 /* in the units of nd_scenario_work: under a second */
#define SAME_PEAK 1e-9

enum { MOST_STEPS_IN_EVERY_ORDER = 12, MORE_TRIES_FOR_SAFETY = 16 };

static nd_status try_step(nd_steps *steps, int step, nd_steps_load *load, nd_error *error) {
    const bool was_made = steps->items[step].is_made;
    nd_steps_set(steps, step, !was_made);
    const nd_status status = nd_steps_peak(steps, load, error);
    nd_steps_set(steps, step, was_made);
    return status;
}

static void move(int *order, int from, int to) {
    const int step = order[from];
    if (from < to) {
        memmove(order + from, order + from + 1, (size_t)(to - from) * sizeof *order);
    } else {
        memmove(order + to + 1, order + to, (size_t)(from - to) * sizeof *order);
    }
    order[to] = step;
}

/* The soft peak finds the steps that gain nothing yet, but clear the way for others. */
static bool is_preferred(const nd_tune_problem *problem, nd_steps_load load, nd_steps_load than) {
    const bool rises = nd_is_above_start(problem, load.peak);
    if (rises != nd_is_above_start(problem, than.peak)) {
        return !rises;
    }
    return load.peak + load.soft_peak < (than.peak + than.soft_peak) * (1 - SAME_PEAK);
}

/* Those that are tried go to the back, so that each gets its turn. */
static nd_status choose_next(nd_change_order *changes, int place, double tries,
                             const nd_watch *watch, double *peak, nd_error *error) {
    nd_steps *steps = &changes->steps;
    const int last = changes->count - 1;
    int best = ND_NONE;
    nd_steps_load least = {0};
    for (int tried = 0; tried <= last - place; tried++) {
        const double most =
            nd_is_above_start(steps->problem, *peak) ? MORE_TRIES_FOR_SAFETY * tries : tries;
        if (tried >= most || (tried > 0 && nd_watch_expired(watch))) {
            break;
        }
        nd_steps_load own = {0};
        ND_TRY(try_step(steps, changes->order[place], &own, error));
        move(changes->order, place, last);
        if (best == ND_NONE || is_preferred(steps->problem, own, least)) {
            least = own;
            *peak = own.peak;
            best = last;
        } else {
            best--;
        }
    }
    move(changes->order, best, place);
    return ND_OK;
}

/* Makes the steps or, if they are made, undoes them, in about that share of the time. */
static nd_status order_greedily(nd_change_order *changes, const nd_watch *watch, double share,
                                nd_error *error) {
    nd_steps *steps = &changes->steps;
    const double tries = fmax(1, floor(ORDER_WORK / (steps->peak_work * changes->count)));
    for (int place = 0; place < changes->count; place++) {
        if (nd_watch_expired(watch)) {
            break;
        }
        nd_watch_report(watch, (double)place / changes->count, "putting the changes in order");
        const nd_watch for_step = nd_watch_share(watch, share / (changes->count - place));
        double peak = NAN;
        ND_TRY(choose_next(changes, place, tries, &for_step, &peak, error));
        nd_change_at(changes, place)->peak = peak;
        nd_steps_set(steps, changes->order[place], !nd_change_at(changes, place)->is_made);
    }
    return ND_OK;
}

static void make_first(nd_change_order *changes, int count) {
    for (int place = 0; place < changes->steps.count; place++) {
        nd_steps_set(&changes->steps, changes->order[place], place < count);
    }
}

/* NAN if a step has no peak. */
static double highest_step(const nd_change_order *changes) {
    double highest = 0;
    for (int step = 0; step < changes->count && !isnan(highest); step++) {
        const double peak = changes->steps.items[step].peak;
        highest = peak <= highest ? highest : peak;
    }
    return highest;
}

/* Going forwards leaves the awkward steps to the end, where there is no choice. So undo the steps
 * from the end, and keep that order if it stays lower. */
static nd_status order_backwards(nd_change_order *changes, const nd_watch *watch, nd_error *error) {
    const int count = changes->count;
    nd_change_order back = *changes;
    back.order = ND_NEW(&changes->steps.pool, int, count);
    back.steps.items = ND_NEW(&changes->steps.pool, nd_change_step, count);
    ND_TRY_MEMORY(!changes->steps.pool.failed, error);
    for (int place = 0; place < count; place++) {
        back.order[place] = changes->order[count - 1 - place];
        back.steps.items[place] = changes->steps.items[place];
        back.steps.items[place].peak = NAN;
    }
    ND_TRY(order_greedily(&back, watch, 0.9, error));
    const bool is_safer = highest_step(&back) < highest_step(changes) * (1 - SAME_PEAK);
    double peak = nd_change_at(changes, count - 1)->peak;
    for (int place = 0; place < count; place++) {
        changes->steps.items[place].is_made = back.steps.items[place].is_made;
        if (is_safer) {
            changes->order[count - 1 - place] = back.order[place];
            changes->steps.items[back.order[place]].peak = peak;
            peak = nd_change_at(&back, place)->peak;
        }
    }
    return ND_OK;
}

/* By set of steps, one bit for each. */
typedef struct {
    double peak;
    double highest; /* on the safest way to it */
    int last;       /* of that way */
} waypost;

static nd_status order_exactly(nd_change_order *changes, const nd_watch *watch, nd_error *error) {
    nd_steps *steps = &changes->steps;
    const unsigned all = (1U << changes->count) - 1;
    waypost *sets = ND_NEW(&steps->pool, waypost, all + 1);
    ND_TRY_MEMORY(sets != NULL, error);
    for (unsigned set = 1; set <= all; set++) {
        if (nd_watch_expired(watch)) {
            return ND_OK;
        }
        sets[set].highest = INFINITY;
        for (int step = 0; step < changes->count; step++) {
            const unsigned before = set & ~(1U << step);
            nd_steps_set(steps, step, before != set);
            if (before != set && sets[before].highest < sets[set].highest) {
                sets[set] = (waypost){.highest = sets[before].highest, .last = step};
            }
        }
        nd_steps_load load;
        ND_TRY(nd_steps_peak(steps, &load, error));
        sets[set].peak = load.peak;
        sets[set].highest = fmax(sets[set].highest, sets[set].peak);
    }
    unsigned set = all;
    for (int place = changes->count - 1; place >= 0; place--) {
        changes->order[place] = sets[set].last;
        nd_change_at(changes, place)->peak = sets[set].peak;
        set &= ~(1U << sets[set].last);
    }
    changes->is_safest = true;
    return ND_OK;
}

nd_status nd_order_changes(nd_change_order *changes, const nd_tune_problem *problem,
                           const nd_tuning *tuning, const nd_watch *watch, nd_error *error) {
    *changes = (nd_change_order){0};
    nd_steps *steps = &changes->steps;
    ND_TRY(nd_steps_create(steps, problem, tuning, error));
    changes->order = ND_NEW(&steps->pool, int, steps->count);
    ND_TRY_MEMORY(!steps->pool.failed, error);
    for (; changes->count < steps->count; changes->count++) {
        changes->order[changes->count] = changes->count;
    }
    ND_TRY(nd_steps_prepare(steps, watch, error));
    ND_TRY(order_greedily(changes, watch, 0.6, error));
    if (nd_is_above_start(problem, highest_step(changes))) {
        const bool are_few = steps->count <= MOST_STEPS_IN_EVERY_ORDER &&
                             ldexp(steps->peak_work, steps->count) <= 2 * ORDER_WORK;
        ND_TRY(are_few ? order_exactly(changes, watch, error)
                       : order_backwards(changes, watch, error));
    }
    nd_steps_drop_loads(steps);
    make_first(changes, changes->count);
    return ND_OK;
}

static nd_status judge_first(nd_change_order *changes, int count, nd_tune_score *score,
                             nd_error *error) {
    const nd_tune_problem *problem = changes->steps.problem;
    nd_tuning part = {0};
    make_first(changes, count);
    nd_status status = nd_steps_tuning(&changes->steps, &part, error);
    if (status == ND_OK) {
        status = nd_tune_judge(problem, &part, problem->options.threads, score, error);
    }
    nd_tuning_free(&part);
    return status;
}

/* The place of the first of the lowest steps below the start that is not yet tried. The last step
 * counts as the lowest while its peak is unknown. */
static int lowest_untried(const nd_change_order *changes, const bool *is_tried) {
    const int last = changes->count - 1;
    if (last >= 0 && !is_tried[last] && isnan(nd_change_at(changes, last)->peak)) {
        return last;
    }
    int lowest = ND_NONE;
    double peak = changes->steps.problem->given.peak;
    for (int place = 0; place <= last; place++) {
        if (!is_tried[place] && nd_change_at(changes, place)->peak < peak * (1 - SAME_PEAK)) {
            lowest = place;
            peak = nd_change_at(changes, place)->peak;
        }
    }
    return lowest;
}

nd_status nd_end_changes(nd_change_order *changes, const nd_watch *watch, nd_tune_score *score,
                         nd_error *error) {
    const nd_tune_score *given = &changes->steps.problem->given;
    bool *is_tried = ND_NEW(&changes->steps.pool, bool, changes->count);
    ND_TRY_MEMORY(!changes->steps.pool.failed, error);
    int place = lowest_untried(changes, is_tried);
    while (place != ND_NONE) {
        ND_TRY(judge_first(changes, place + 1, score, error));
        if (nd_tune_is_better(score, given)) {
            nd_change_at(changes, place)->peak = score->peak;
            changes->is_safest &= place + 1 == changes->count;
            changes->count = place + 1;
            return ND_OK;
        }
        is_tried[place] = true;
        place = lowest_untried(changes, is_tried);
        if (place != ND_NONE && nd_watch_expired(watch)) { /* the whole is the likeliest to hold */
            place = is_tried[changes->count - 1] ? ND_NONE : changes->count - 1;
        }
    }
    make_first(changes, 0);
    changes->count = 0;
    *score = *given;
    return ND_OK;
}
