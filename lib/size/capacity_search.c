/* Chooses a level for each link by integer programming.
 *
 * A column says that a link takes the step from one level to the next, which branches more evenly
 * than a column for each level would. A row then asks that the steps save enough delay. The program
 * is a relaxation, so its bound holds; each solution is repaired, and its levels are made finer. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "size/capacity_knapsack.h"
#include "size/capacity_levels.h"
#include "size/lp.h"

/* The search ends at this gap. */
#define CLOSED_GAP 5e-7

/* In a row scaled to its budget, and in a column: less is within the solver's tolerance. */
#define VIOLATION 1e-6

typedef struct {
    nd_capacity_model *model;
    nd_ladder *ladders; /* by link */
    int *first_column;  /* by link, and one more */
    double *plan_bps;
    bool has_linear;
    nd_lp *lp;
    int newest_row;              /* of `lp` */
    double base_cost, cost_unit; /* a plan costs base_cost + cost_unit * objective */
    nd_ints kept_rows;           /* those that each new program starts with */
    ND_ARRAY(nd_term) entries;   /* of the row in hand */
    nd_doubles delays_s, start;
    nd_doubles costs, chosen; /* by column */
    int *groups, *open_steps; /* by link; and by group, 0 if it needs no branching */
    int group;                /* in hand */
} level_search;

static bool is_modular(const level_search *search, int link) {
    return search->model->links[link].pricing == ND_PRICE_MODULAR;
}

/* Puts a row's entries in `entries`, and gives the share of its budget that they must save. */
static double write_row(level_search *search, int row) {
    const nd_capacity_model *model = search->model;
    const nd_delay_row *own = &model->rows.items[row];
    const nd_delay_term *terms = nd_row_terms(model, row);
    double *delays_s = search->delays_s.items;
    double need = -1 - own->grace_s / own->budget_s;
    search->entries.count = 0;
    for (int at = 0, end = 0; at < own->terms.count; at = end) {
        const int link = terms[at].link;
        while (end < own->terms.count && terms[end].link == link) {
            end++;
        }
        nd_ladder_delays(&search->ladders[link], model, &terms[at], end - at, delays_s);
        need += delays_s[0] / own->budget_s;
        for (int level = 1; level < search->ladders[link].levels.count; level++) {
            const nd_term entry = {search->first_column[link] + level - 1,
                                   (delays_s[level - 1] - delays_s[level]) / own->budget_s};
            search->model->failed |= !ND_PUSH(&search->entries, entry);
        }
    }
    /* Whole steps gain nothing by saving more than is needed, and the relaxation is the tighter. */
    nd_term *entry = search->entries.items;
    for (int at = 0; at < own->terms.count && !model->failed; at++) {
        const int link = terms[at].link;
        double left = fmax(need, 0);
        const bool is_first = at == 0 || terms[at - 1].link != link;
        for (int level = 1; is_first && level < search->ladders[link].levels.count; level++) {
            if (is_modular(search, link)) {
                entry->coefficient = fmin(entry->coefficient, left);
                left -= entry->coefficient;
            }
            entry++;
        }
    }
    return need;
}

/* With `values` NULL, adds the row unless the lowest levels meet it. */
static bool add_if_violated(level_search *search, int row, const double *values) {
    const double need = write_row(search, row);
    double saved = 0;
    for (int at = 0; values != NULL && at < search->entries.count; at++) {
        saved += search->entries.items[at].coefficient * values[search->entries.items[at].column];
    }
    if (need - saved <= VIOLATION) {
        return false;
    }
    search->newest_row =
        nd_lp_add_row(search->lp, search->entries.items, search->entries.count, need, INFINITY);
    return true;
}

/* The highest level whose step is taken by more than `part`. */
static int level_reached(const level_search *search, int link, const double *values, double part) {
    const int first = search->first_column[link];
    int level = 0;
    while (first + level < search->first_column[link + 1] && values[first + level] > part) {
        level++;
    }
    return level;
}

/* Sets `plan_bps` from a solution, with the steps in modules that are taken by more than `part`. */
static void read_plan(level_search *search, const double *values, double part) {
    for (int link = 0; link < search->model->link_count; link++) {
        const nd_ladder *ladder = &search->ladders[link];
        const nd_level *levels = ladder->levels.items;
        const int reached =
            is_modular(search, link) ? level_reached(search, link, values, part) : 0;
        search->plan_bps[link] = levels[reached].capacity_bps;
        for (int level = 1; !is_modular(search, link) && level < ladder->levels.count; level++) {
            search->plan_bps[link] += fmax(0, values[search->first_column[link] + level - 1]) *
                                      (levels[level].capacity_bps - levels[level - 1].capacity_bps);
        }
    }
}

/* A row of modules that is missed by too little for the solver to see needs one more step. */
static void add_step_cut(level_search *search, int row, const double *values) {
    const nd_delay_term *terms = nd_row_terms(search->model, row);
    search->entries.count = 0;
    for (int at = 0; at < search->model->rows.items[row].terms.count; at++) {
        const int link = terms[at].link;
        if (search->model->links[link].pricing == ND_PRICE_LINEAR) {
            return;
        }
        const int column = search->first_column[link] + level_reached(search, link, values, 0.5);
        if (column < search->first_column[link + 1] && (at == 0 || terms[at - 1].link != link)) {
            search->model->failed |= !ND_PUSH(&search->entries, ((nd_term){column, 1}));
        }
    }
    if (search->entries.count > 0) {
        nd_lp_add_row(search->lp, search->entries.items, search->entries.count, 1, INFINITY);
    }
}

static bool lies_in_group(const level_search *search, int row) {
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
    level_search *search = context;
    nd_capacity_model *model = search->model;
    (void)lp;
    read_plan(search, values, is_whole ? 0.5 : 1 - VIOLATION);
    nd_capacity_check(model, search->plan_bps);
    for (int at = 0; at < model->violated.count; at++) {
        if (lies_in_group(search, model->violated.items[at]) &&
            !add_if_violated(search, model->violated.items[at], values) && is_whole) {
            add_step_cut(search, model->violated.items[at], values);
        }
    }
}

static bool build_ladders(level_search *search) {
    nd_capacity_model *model = search->model;
    search->base_cost = 0;
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        search->base_cost += nd_capacity_buy(sized, sized->lowest_bps).least_cost;
    }
    const double spend = model->best_cost - search->base_cost;
    search->cost_unit = spend / model->link_count;
    for (int link = 0; link < model->link_count; link++) {
        nd_ladder *ladder = &search->ladders[link];
        model->failed |= !nd_ladder_build(ladder, &model->links[link], spend) ||
                         !ND_RESERVE(&search->delays_s, ladder->levels.count);
        if (model->failed || nd_watch_expired(&model->problem->watch)) {
            return false;
        }
        search->first_column[link + 1] = search->first_column[link] + ladder->levels.count - 1;
    }
    return true;
}

/* Also notes in `start` how the best plan takes the steps. */
static void add_steps(level_search *search, int link) {
    const nd_level *levels = search->ladders[link].levels.items;
    for (int level = 1; level < search->ladders[link].levels.count; level++) {
        const nd_level *below = &levels[level - 1];
        const double cost = (levels[level].cost - below->cost) / search->cost_unit;
        const int column = nd_lp_add_column(search->lp, cost, 0, 1, is_modular(search, link));
        if (level > 1) {
            nd_lp_add_row(search->lp, (nd_term[]){{column - 1, 1}, {column, -1}}, 2, 0, INFINITY);
        }
        const double over_bps = search->model->best_bps[link] - below->capacity_bps;
        const double taken =
            is_modular(search, link)
                ? over_bps > 1e-13 * below->capacity_bps
                : fmin(1, fmax(0, over_bps / (levels[level].capacity_bps - below->capacity_bps)));
        search->model->failed |= !ND_PUSH(&search->start, taken) ||
                                 !ND_PUSH(&search->costs, cost) || !ND_PUSH(&search->chosen, 0);
    }
}

static bool build_program(level_search *search) {
    nd_capacity_model *model = search->model;
    if (!build_ladders(search)) {
        return false;
    }
    nd_lp_free(search->lp);
    search->lp = nd_lp_new();
    search->start.count = search->costs.count = search->chosen.count = 0;
    model->failed |= search->lp == NULL;
    for (int link = 0; link < model->link_count && !model->failed; link++) {
        add_steps(search, link);
    }
    for (int at = 0; at < search->kept_rows.count && !model->failed; at++) {
        add_if_violated(search, search->kept_rows.items[at], NULL);
    }
    return !model->failed && search->start.count > 0;
}

static void raise_bound(level_search *search, double objective) {
    nd_capacity_raise_bound(search->model, search->base_cost + search->cost_unit * objective);
}

/* Adds the known rows that a solution violates, after looking for new ones. */
static bool add_violated_rows(level_search *search, const double *values) {
    nd_capacity_model *model = search->model;
    const int kept = search->kept_rows.count;
    read_plan(search, values, 0.5);
    nd_capacity_check(model, search->plan_bps);
    read_plan(search, values, 1 - VIOLATION);
    nd_capacity_check(model, search->plan_bps);
    for (int row = 0; row < model->rows.count; row++) {
        if (add_if_violated(search, row, values)) {
            model->failed |= !ND_PUSH(&search->kept_rows, row);
        }
    }
    return search->kept_rows.count > kept && !model->failed;
}

static nd_status relax(level_search *search, nd_lp_outcome *outcome, nd_error *error) {
    const nd_watch *watch = &search->model->problem->watch;
    do {
        ND_TRY(nd_lp_relax(search->lp, watch, outcome, error));
        if (outcome->state != ND_LP_OPTIMAL) {
            return ND_OK;
        }
        raise_bound(search, outcome->objective);
    } while (!nd_watch_expired(watch) && add_violated_rows(search, nd_lp_values(search->lp)));
    return ND_OK;
}

/* Tells whether the solution used a level that is not exact. */
static bool refine(level_search *search, const double *values) {
    nd_capacity_model *model = search->model;
    bool refined = false;
    for (int link = 0; link < model->link_count; link++) {
        const double *steps = &values[search->first_column[link]];
        const int count = search->ladders[link].levels.count;
        for (int level = 0; level < count; level++) {
            const double used =
                (level > 0 ? steps[level - 1] : 1) - (level + 1 < count ? steps[level] : 0);
            refined |=
                used > VIOLATION && nd_ladder_refine(&search->ladders[link], &model->links[link],
                                                     level, &model->failed);
        }
    }
    return refined;
}

static void offer_solution(level_search *search, const double *values, double part) {
    nd_capacity_model *model = search->model;
    read_plan(search, values, part);
    for (int link = 0; link < model->link_count; link++) {
        const nd_ladder *ladder = &search->ladders[link];
        if (is_modular(search, link) && search->plan_bps[link] >= ND_AMPLE_BPS) {
            search->plan_bps[link] = ladder->levels.items[ladder->levels.count - 2].capacity_bps;
        }
    }
    nd_capacity_offer_trimmed(model, search->plan_bps);
    if (search->has_linear && !model->failed) {
        nd_capacity_solve_convex(model, search->plan_bps, 1e-9, &model->problem->watch);
    }
}

/* Takes in a whole solution, and tells whether a finer program could do better. */
static bool use_solution(level_search *search, const double *values) {
    offer_solution(search, values, 0.5);
    const bool refined = refine(search, values);
    return add_violated_rows(search, values) || refined;
}

/* For a program of modules and one row, just relaxed. False if it is left unsolved. */
static bool solve_one_row(level_search *search, bool *again) {
    nd_capacity_model *model = search->model;
    const int step_count = search->start.count;
    double *savings = calloc(2 * (size_t)step_count, sizeof *savings);
    if (savings == NULL) {
        return false;
    }
    double *taken = savings + step_count;
    const double need = write_row(search, search->kept_rows.items[0]);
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
    return *again || nd_capacity_gap_within(model, CLOSED_GAP);
}

/* Counts the steps of each group that has a row or a step to decide, and gives their number. At
 * continuous prices all links are one group. */
static int open_groups(level_search *search) {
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

static void take_smallest_group(level_search *search) {
    const int *steps = search->open_steps;
    search->group = ND_NONE;
    for (int group = 0; group < search->model->link_count; group++) {
        if (steps[group] > 0 && (search->group == ND_NONE || steps[group] < steps[search->group])) {
            search->group = group;
        }
    }
    search->open_steps[search->group] = 0;
}

/* Holds the other groups as in the best plan. Gives what they cost so, and what the group in hand
 * costs in `chosen`. */
static double hold_other_groups(level_search *search) {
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
static nd_status branch(level_search *search, double time_share, int group_count, double *bound,
                        nd_error *error) {
    const nd_capacity_model *model = search->model;
    const double relaxed = hold_other_groups(search);
    const nd_watch watch = nd_watch_share(&model->problem->watch, time_share);
    const nd_lp_search options = {.relative_gap = 0.5 * CLOSED_GAP / group_count *
                                                  model->best_cost /
                                                  (model->best_cost - search->base_cost),
                                  .start = search->start.items,
                                  .rounding_cuts = !search->has_linear,
                                  .separate = separate,
                                  .context = search};
    nd_lp_outcome outcome;
    ND_TRY(nd_lp_solve(search->lp, &options, &watch, &outcome, error));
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
static nd_status branch_by_group(level_search *search, double bound, bool *again, nd_error *error) {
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
static nd_status solve_program(level_search *search, bool *again, nd_error *error) {
    nd_capacity_model *model = search->model;
    nd_lp_outcome outcome;
    ND_TRY(relax(search, &outcome, error));
    if (outcome.state != ND_LP_OPTIMAL) {
        return ND_OK;
    }
    const double cost_before = model->best_cost;
    offer_solution(search, nd_lp_values(search->lp), 0.5);
    *again = refine(search, nd_lp_values(search->lp)) ||
             model->best_cost < cost_before * (1 - CLOSED_GAP);
    if (*again || nd_capacity_gap_within(model, CLOSED_GAP)) {
        return ND_OK;
    }
    if (!search->has_linear && search->kept_rows.count == 1 && solve_one_row(search, again)) {
        return ND_OK;
    }
    return branch_by_group(search, outcome.objective, again, error);
}

/* With no group held any longer. */
static void hand_over(const level_search *search) {
    for (int column = 0; search->lp != NULL && column < search->start.count; column++) {
        nd_lp_set_bounds(search->lp, column, 0, 1);
    }
    nd_size_hand_over(search->model->problem, (nd_solved_program){search->lp, search->base_cost,
                                                                  search->cost_unit, ND_PACKETS});
}

nd_status nd_capacity_search_modules(nd_capacity_model *model, nd_error *error) {
    level_search search = {.model = model,
                           .ladders = ND_NEW(&model->pool, nd_ladder, model->link_count),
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
    while (again && status == ND_OK && !nd_capacity_gap_within(model, CLOSED_GAP)) {
        again = false;
        if (build_program(&search)) {
            status = solve_program(&search, &again, error);
        }
    }
    for (int link = 0; link < model->link_count; link++) {
        nd_ladder_free(&search.ladders[link]);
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
