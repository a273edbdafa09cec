#include "te/waypoints/walker.h"

#include <stdlib.h>
#define SAME_PEAK 1e-9
#define LEAST_STRIDE 1e-7 /* of the peak */

#define GAIN 0.6        /* in the weight of a queue that stays over its limit */
#define FADE 0.93       /* what is left of such gains after STEPS_PER_FADE */
#define GUEST_SHARE 0.5 /* of the flows tried: those that were changed already */
#define GUEST_FAVOR 3   /* moving one of them again adds no change */

enum { FLOWS_TRIED = 6, CHANGES_WEIGHED = 24, MOST_REST = 3 };
enum { STEPS_PER_LOOK = 8, STEPS_PER_FADE = 64 };

void nd_walker_create(nd_walker *walker, const nd_views *views, uint64_t seed) {
    *walker = (nd_walker){.random = {seed}};
    nd_layout_create(&walker->layout, views);
    nd_detours_create(&walker->detours, &walker->layout, &walker->random);
    walker->strained = ND_NEW(&walker->layout.pool, int, nd_slot_count(views));
    walker->free_at = ND_NEW(&walker->layout.pool, int64_t, views->problem->policy_count);
}

void nd_walker_free(nd_walker *walker) {
    nd_layout_free(&walker->layout);
    free(walker->best.changes.items);
    *walker = (nd_walker){0};
}

bool nd_record_is_better(double peak, int count, const nd_record *than, double enough) {
    const double own = fmax(peak, enough);
    const double other = fmax(than->peak, enough);
    return own < other * (1 - SAME_PEAK) ||
           (own <= other * (1 + SAME_PEAK / 16) && count < than->changes.count);
}

bool nd_record_set(nd_record *record, const nd_steerings *changes, double peak) {
    record->changes.count = 0;
    record->peak = peak;
    return changes->count == 0 || ND_APPEND(&record->changes, changes->items, changes->count);
}

/* Finds what is strained, and gives the peak as a record has it. */
static double survey(nd_walker *walker) {
    nd_layout *layout = &walker->layout;
    const double peak = nd_layout_survey(layout, walker->strained, &walker->strained_count);
    const int stride = layout->views->stride;
    for (int at = 0; at < walker->strained_count; at++) {
        const int slot = walker->strained[at];
        const nd_view *view = &layout->views->views.items[slot / stride];
        if (layout->bps[slot] > view->ceiling_bps[slot % stride] * (1 + SAME_PEAK / 16)) {
            return INFINITY;
        }
    }
    return peak;
}

static void note_best(nd_walker *walker, double peak) {
    walker->layout.pool.failed |= !nd_record_set(&walker->best, &walker->layout.changes, peak);
}

bool nd_walker_look(nd_walker *walker, double enough) {
    const int count = walker->layout.changes.count;
    const double peak = survey(walker);
    const bool is_better = count <= walker->layout.views->problem->options.max_changes &&
                           !isinf(peak) && nd_record_is_better(peak, count, &walker->best, enough);
    if (is_better) {
        note_best(walker, peak);
    }
    return is_better;
}

void nd_walker_start(nd_walker *walker, const nd_steerings *changes) {
    nd_layout_set(&walker->layout, changes);
    nd_layout_aim(&walker->layout, walker->layout.views->problem->given.peak);
    note_best(walker, survey(walker));
}

/* A policy that crosses the slot, or ND_NONE. Of those as given, each doubling of the rank is as
 * likely as the last, so large flows come first but none is left out. */
static int draw_policy(nd_walker *walker, int slot) {
    const nd_layout *layout = &walker->layout;
    const int stride = layout->views->stride;
    const nd_users *users = &layout->views->views.items[slot / stride].users[slot % stride];
    const nd_ints *guests = &layout->guests[slot];
    if (guests->count > 0 && nd_random_unit(&walker->random) < GUEST_SHARE) {
        return guests->items[nd_random_below(&walker->random, guests->count)];
    }
    int doublings = 0;
    while (users->count >> doublings > 1) {
        doublings++;
    }
    const int span = 2 << nd_random_below(&walker->random, doublings + 1);
    int rank = nd_random_below(&walker->random, span);
    for (int at = 0; at < users->count; at++) {
        if (layout->places[users->items[at].policy] == 0 && rank-- == 0) {
            return users->items[at].policy;
        }
    }
    return ND_NONE;
}

static void move(nd_walker *walker, const nd_steering *steering) {
    nd_layout_steer(&walker->layout, steering);
    walker->free_at[steering->policy] =
        walker->step + 1 + nd_random_below(&walker->random, MOST_REST);
}

static bool is_among(const int *policies, int count, int policy) {
    while (count > 0 && policies[count - 1] != policy) {
        count--;
    }
    return count > 0;
}

/* False if it could at most shorten a route. */
static bool relieve(nd_walker *walker, int slot) {
    nd_detour best = {0};
    int tried[FLOWS_TRIED];
    int count = 0;
    for (int turn = 0; turn < FLOWS_TRIED; turn++) {
        const int policy = draw_policy(walker, slot);
        if (policy == ND_NONE || walker->free_at[policy] > walker->step ||
            is_among(tried, count, policy)) {
            continue;
        }
        tried[count++] = policy;
        nd_detour detour = nd_find_detour(&walker->detours, policy);
        const bool is_guest = walker->layout.places[policy] > 0;
        detour.merit *= is_guest ? GUEST_FAVOR : 1;
        if (detour.merit > best.merit && (detour.relief > 0 || is_guest)) {
            best = detour;
        }
    }
    if (best.merit > 0) {
        move(walker, &best.steering);
    }
    return best.relief > 0;
}

/* The strain that would come of steering so. */
static double loss_of(nd_layout *layout, const nd_steering *steering) {
    nd_layout_lift(layout, steering->policy);
    nd_trace(&layout->tracer, steering, &layout->tried);
    const double loss =
        nd_layout_strain(layout, &layout->tried) - nd_layout_strain(layout, &layout->lifted);
    nd_layout_put_back(layout);
    return loss;
}

/* Of a run of the changes. One that was just made goes only if there is no other. */
static void undo_least(nd_walker *walker) {
    nd_layout *layout = &walker->layout;
    const int count = layout->changes.count;
    const int start = nd_random_below(&walker->random, count);
    int chosen = layout->changes.items[start].policy;
    double least = INFINITY;
    for (int turn = 0; turn < count && turn < CHANGES_WEIGHED; turn++) {
        const int policy = layout->changes.items[(start + turn) % count].policy;
        if (walker->free_at[policy] <= walker->step) {
            const nd_steering given = nd_given_steering(layout->views->problem, policy);
            const double loss = loss_of(layout, &given);
            chosen = loss < least ? policy : chosen;
            least = fmin(least, loss);
        }
    }
    const nd_steering given = nd_given_steering(layout->views->problem, chosen);
    move(walker, &given);
}

static void take_step(nd_walker *walker, int most_changes) {
    nd_layout *layout = &walker->layout;
    walker->step++;
    if (walker->strained_count > 0) {
        const int slot = walker->strained[nd_random_below(&walker->random, walker->strained_count)];
        if (!relieve(walker, slot) || layout->changes.count > most_changes) {
            layout->weights[slot] += GAIN;
        }
    }
    if (layout->changes.count > most_changes) {
        undo_least(walker);
    }
    for (int slot = 0; walker->step % STEPS_PER_FADE == 0 && slot < layout->slot_count; slot++) {
        layout->weights[slot] = 1 + (layout->weights[slot] - 1) * FADE;
    }
}

/* Aims at the next thing that would beat its best, and gives the most changes for that. */
static int aim(nd_walker *walker, const nd_errand *errand) {
    const nd_tune_problem *problem = walker->layout.views->problem;
    const double peak = fmin(walker->best.peak, problem->given.peak);
    if (walker->best.peak <= errand->enough * (1 + SAME_PEAK / 16)) {
        nd_layout_aim(&walker->layout, errand->enough);
        return walker->best.changes.count - 1;
    }
    nd_layout_aim(&walker->layout,
                  peak - fmax(errand->reach * (peak - errand->enough), LEAST_STRIDE * peak));
    return problem->options.max_changes;
}

void nd_walk(nd_walker *walker, const nd_errand *errand) {
    nd_layout *layout = &walker->layout;
    const int64_t end = layout->tracer.work + errand->work;
    int most_changes = aim(walker, errand);
    while (most_changes >= 0 && layout->tracer.work < end && !layout->pool.failed &&
           (walker->step % STEPS_PER_LOOK != 0 || !nd_watch_expired(errand->watch))) {
        if (nd_walker_look(walker, errand->enough) &&
            (walker->strained_count == 0 || walker->best.peak <= errand->enough)) {
            most_changes = aim(walker, errand);
        } else {
            take_step(walker, most_changes);
        }
    }
}

/* As given if that will do, or else with one waypoint fewer. */
static bool simplify(nd_layout *layout, const nd_steering now) {
    for (int dropped = -1; dropped < now.count; dropped++) {
        nd_steering simpler = dropped < 0 ? nd_given_steering(layout->views->problem, now.policy)
                                          : (nd_steering){.policy = now.policy};
        for (int at = 0; dropped >= 0 && at < now.count; at++) {
            if (at != dropped) {
                simpler.nodes[simpler.count++] = now.nodes[at];
            }
        }
        if (loss_of(layout, &simpler) <= 0) {
            nd_layout_steer(layout, &simpler);
            return true;
        }
    }
    return false;
}

void nd_walker_tidy(nd_walker *walker, double enough, const nd_watch *watch) {
    nd_layout *layout = &walker->layout;
    nd_layout_set(layout, &walker->best.changes);
    nd_layout_aim(layout, enough);
    for (bool has_changed = true; has_changed && !layout->pool.failed;) {
        has_changed = false;
        for (int at = layout->changes.count - 1; at >= 0 && !nd_watch_expired(watch); at--) {
            has_changed |= simplify(layout, layout->changes.items[at]);
        }
    }
    note_best(walker, survey(walker));
}
