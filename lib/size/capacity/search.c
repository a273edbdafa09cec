/* Searches for the cheapest levels. The program of steps is a relaxation, so its bound holds; each
 * solution is repaired, and its levels are made finer. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "size/capacity/knapsack.h"
#include "size/capacity/steps.h"

/* The search ends at this gap. */
#define AIMED_GAP 5e-7

static bool lies_in_group(const nd_level_search *search, int row) {
    const nd_delay_term *terms = nd_row_terms(search->model, row);
    for (int at = 0; at < search->model->rows.items[row].terms.count; at++) {
        if (search->groups[terms[at].link] != search->group) {
            return false;
        }
    }
    return true;
}

/* A new row that joins groups waits for the next program. */
static void separate(void *context, nd_lp *lp, const double *values, bool is_whole) {
    nd_level_search *search = context;
    nd_capacity_model *model = search->model;
    (void)lp;
    nd_steps_read_plan(search, values, is_whole ? 0.5 : 1 - ND_STEP_VIOLATION);
    nd_capacity_check(model, search->plan_bps);
    for (int at = 0; at < model->violated.count; at++) {
        if (lies_in_group(search, model->violated.items[at]) &&
            !nd_steps_add_if_violated(search, model->violated.items[at], values) && is_whole) {
            nd_steps_add_cut(search, model->violated.items[at], values);
        }
    }
}

static void raise_bound(nd_level_search *search, double objective) {
    nd_capacity_raise_bound(search->model, search->base_cost + search->cost_unit * objective);
}

/* Adds the known rows that a solution violates, after looking for new ones. */
static bool add_violated_rows(nd_level_search *search, const double *values) {
    nd_capacity_model *model = search->model;
    const int kept = search->kept_rows.count;
    nd_steps_read_plan(search, values, 0.5);
    nd_capacity_check(model, search->plan_bps);
    nd_steps_read_plan(search, values, 1 - ND_STEP_VIOLATION);
    nd_capacity_check(model, search->plan_bps);
    for (int row = 0; row < model->rows.count; row++) {
        if (nd_steps_add_if_violated(search, row, values)) {
            model->failed |= !ND_PUSH(&search->kept_rows, row);
        }
    }
    return search->kept_rows.count > kept && !model->failed;
}

static nd_status relax(nd_level_search *search, nd_lp_outcome *outcome, nd_error *error) {
    const nd_watch *watch = &search->model->problem->watch;
    do {
        ND_TRY(nd_lp_relax(search->lp, watch, outcome, error));
        if (outcome->state != ND_LP_OPTIMAL) {
            return ND_OK;
        }
        raise_bound(search, outcome->bound);
    } while (!nd_watch_expired(watch) && add_violated_rows(search, nd_lp_values(search->lp)));
    return ND_OK;
}

/* Tells whether the solution used a level that is not exact. */
static bool refine(nd_level_search *search, const double *values) {
    nd_capacity_model *model = search->model;
    bool refined = false;
    for (int link = 0; link < model->link_count; link++) {
        const double *steps = &values[search->first_column[link]];
        const int count = search->level_lists[link].levels.count;
        for (int level = 0; level < count; level++) {
            const double used =
                (level > 0 ? steps[level - 1] : 1) - (level + 1 < count ? steps[level] : 0);
            refined |= used > ND_STEP_VIOLATION &&
                       nd_level_list_refine(&search->level_lists[link], &model->links[link], level,
                                            &model->failed);
        }
    }
    return refined;
}

static void offer_solution(nd_level_search *search, const double *values, double part) {
    nd_capacity_model *model = search->model;
    nd_steps_read_plan(search, values, part);
    for (int link = 0; link < model->link_count; link++) {
        const nd_level_list *list = &search->level_lists[link];
        if (nd_is_modular(search, link) && search->plan_bps[link] >= ND_AMPLE_BPS) {
            search->plan_bps[link] = list->levels.items[list->levels.count - 2].capacity_bps;
        }
    }
    nd_capacity_offer_trimmed(model, search->plan_bps);
    if (search->has_linear && !model->failed) {
        nd_capacity_solve_convex(model, search->plan_bps, 1e-9, &model->problem->watch);
    }
}

/* Takes in a whole solution, and tells whether a finer program could do better. */
static bool use_solution(nd_level_search *search, const double *values) {
    offer_solution(search, values, 0.5);
    const bool refined = refine(search, values);
    return add_violated_rows(search, values) || refined;
}

/* For a program of modules and one row, just relaxed. False if it is left unsolved. */
static bool solve_one_row(nd_level_search *search, bool *again) {
    nd_capacity_model *model = search->model;
    const int step_count = search->start.count;
    double *savings = calloc(2 * (size_t)step_count, sizeof *savings);
    if (savings == NULL) {
        return false;
    }
    double *taken = savings + step_count;
    const double need = nd_steps_write_row(search, search->kept_rows.items[0]);
    for (int at = 0; at < search->entries.count; at++) {
        savings[search->entries.items[at].column] = search->entries.items[at].coefficient;
    }
    const nd_knapsack knapsack = {.group_count = model->link_count,
                                  .first_step = search->first_column,
                                  .costs = search->costs.items,
                                  .savings = savings,
                                  .need = need * (1 - 1e-14),
                                  .price = fmax(0, nd_lp_dual(search->lp, search->newest_row)),
                                  .limit =
                                      (model->best_cost - search->base_cost) / search->cost_unit};
    const double cost = nd_knapsack_solve(&knapsack, &model->problem->watch, taken);
    if (!isnan(cost)) {
        raise_bound(search, cost);
        *again = use_solution(search, taken);
    }
    free(savings);
    return *again || nd_capacity_gap_within(model, AIMED_GAP);
}

/* Counts the steps of each group that has a row or a step to decide, and gives their number. At
 * continuous prices all links are one group. */
static int open_groups(nd_level_search *search) {
    const nd_capacity_model *model = search->model;
    int count = 0;
    nd_capacity_group_links(model, search->groups);
    memset(search->open_steps, 0, (size_t)model->link_count * sizeof(int));
    for (int link = 0; link < model->link_count; link++) {
        const int group = search->groups[link] = search->has_linear ? 0 : search->groups[link];
        const int steps = search->first_column[link + 1] - search->first_column[link];
        if (steps > 0 && (search->has_linear || model->links[link].first_term != ND_NONE)) {
            count += search->open_steps[group] == 0;
            search->open_steps[group] += steps;
        }
    }
    return count;
}

static void take_smallest_group(nd_level_search *search) {
    const int *steps = search->open_steps;
    search->group = ND_NONE;
    for (int group = 0; group < search->model->link_count; group++) {
        if (steps[group] > 0 && (search->group == ND_NONE || steps[group] < steps[search->group])) {
            search->group = group;
        }
    }
    assert(search->group != ND_NONE);
    search->open_steps[search->group] = 0;
}

/* Holds the other groups as in the best plan. Gives what they cost so, and what the group in hand
 * costs in `chosen`. */
static double hold_other_groups(nd_level_search *search) {
    double cost = 0;
    for (int link = 0; link < search->model->link_count; link++) {
        const bool is_free = search->groups[link] == search->group;
        for (int at = search->first_column[link]; at < search->first_column[link + 1]; at++) {
            const double held = search->start.items[at];
            nd_lp_set_bounds(search->lp, at, is_free ? 0 : held, is_free ? 1 : held);
            cost += search->costs.items[at] * (is_free ? search->chosen.items[at] : held);
        }
    }
    return cost;
}

/* Makes the group in hand whole in `chosen`, and adds to `bound` what that is proven to cost. */
static nd_status branch(nd_level_search *search, double time_share, int group_count, double *bound,
                        nd_error *error) {
    nd_capacity_model *model = search->model;
    const double relaxed = hold_other_groups(search);
    const nd_watch watch = nd_watch_share(&model->problem->watch, time_share);
    const nd_lp_search options = {.relative_gap = 0.5 * AIMED_GAP / group_count * model->best_cost /
                                                  (model->best_cost - search->base_cost),
                                  .start = search->start.items,
                                  .rounding_cuts = !search->has_linear,
                                  .separate = separate,
                                  .context = search};
    nd_lp_outcome outcome;
    ND_TRY(nd_lp_solve(search->lp, &options, &watch, &outcome, error));
    model->cut_short |= outcome.state == ND_LP_FEASIBLE || nd_watch_expired(&watch);
    if (outcome.state != ND_LP_INFEASIBLE) {
        *bound += fmax(0, outcome.bound - relaxed);
    }
    const bool is_solved = outcome.state == ND_LP_OPTIMAL || outcome.state == ND_LP_FEASIBLE;
    const double *values = is_solved ? nd_lp_values(search->lp) : search->start.items;
    for (int link = 0; link < model->link_count; link++) {
        for (int at = search->first_column[link];
             search->groups[link] == search->group && at < search->first_column[link + 1]; at++) {
            search->chosen.items[at] = values[at];
        }
    }
    return ND_OK;
}

/* For a program just relaxed. Groups that share no row are searched apart, since one tree for all
 * would be the product of theirs. */
static nd_status branch_by_group(nd_level_search *search, double bound, bool *again,
                                 nd_error *error) {
    const nd_watch *watch = &search->model->problem->watch;
    const int count = open_groups(search);
    memcpy(search->chosen.items, nd_lp_values(search->lp),
           (size_t)search->chosen.count * sizeof(double));
    for (int left = count; left > 0 && !nd_watch_expired(watch); left--) {
        take_smallest_group(search);
        ND_TRY(branch(search, left > 1 ? 0.5 : 0.95, count, &bound, error));
    }
    raise_bound(search, bound);
    *again = use_solution(search, search->chosen.items);
    return ND_OK;
}

/* One program. Sets `again` if a finer one could do better. */
static nd_status solve_program(nd_level_search *search, bool *again, nd_error *error) {
    nd_capacity_model *model = search->model;
    nd_lp_outcome outcome;
    ND_TRY(relax(search, &outcome, error));
    if (outcome.state != ND_LP_OPTIMAL) {
        return ND_OK;
    }
    const double cost_before = model->best_cost;
    offer_solution(search, nd_lp_values(search->lp), 0.5);
    *again = refine(search, nd_lp_values(search->lp)) ||
             model->best_cost < cost_before * (1 - AIMED_GAP);
    if (*again || nd_capacity_gap_within(model, AIMED_GAP)) {
        return ND_OK;
    }
    if (!search->has_linear && search->kept_rows.count == 1 && solve_one_row(search, again)) {
        return ND_OK;
    }
    return branch_by_group(search, outcome.bound, again, error);
}

/* With no group held any longer. */
static void hand_over(const nd_level_search *search) {
    for (int column = 0; search->lp != NULL && column < search->start.count; column++) {
        nd_lp_set_bounds(search->lp, column, 0, 1);
    }
    nd_size_hand_over(search->model->problem, (nd_solved_program){search->lp, search->base_cost,
                                                                  search->cost_unit, ND_PACKETS});
}

nd_status nd_capacity_search_modules(nd_capacity_model *model, nd_error *error) {
    nd_level_search search = {.model = model,
                              .level_lists = ND_NEW(&model->pool, nd_level_list, model->link_count),
                              .first_column = ND_NEW(&model->pool, int, model->link_count + 1),
                              .groups = ND_NEW(&model->pool, int, model->link_count),
                              .open_steps = ND_NEW(&model->pool, int, model->link_count),
                              .plan_bps = ND_NEW(&model->pool, double, model->link_count)};
    if (model->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        search.has_linear |= sized->pricing == ND_PRICE_LINEAR && sized->load_bps > 0;
    }
    nd_status status = ND_OK;
    bool again = true;
    while (again && status == ND_OK && !nd_capacity_gap_within(model, AIMED_GAP)) {
        again = false;
        if (nd_steps_build(&search)) {
            status = solve_program(&search, &again, error);
        }
    }
    for (int link = 0; link < model->link_count; link++) {
        free(search.level_lists[link].levels.items);
        free(search.level_lists[link].marks_bps.items);
    }
    hand_over(&search);
    free(search.kept_rows.items);
    free(search.entries.items);
    free(search.delays_s.items);
    free(search.start.items);
    free(search.costs.items);
    free(search.chosen.items);
    return status;
}
