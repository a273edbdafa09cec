#include "size/capacity/steps.h"

#include <assert.h>
#include <math.h>

double nd_steps_write_row(nd_level_search *search, int row) {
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
        nd_level_list_delays(&search->level_lists[link], model, &terms[at], end - at, delays_s);
        need += delays_s[0] / own->budget_s;
        for (int level = 1; level < search->level_lists[link].levels.count; level++) {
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
        for (int level = 1; is_first && level < search->level_lists[link].levels.count; level++) {
            if (nd_is_modular(search, link)) {
                entry->coefficient = fmin(entry->coefficient, left);
                left -= entry->coefficient;
            }
            entry++;
        }
    }
    return need;
}

bool nd_steps_add_if_violated(nd_level_search *search, int row, const double *values) {
    const double need = nd_steps_write_row(search, row);
    double saved = 0;
    for (int at = 0; values != NULL && at < search->entries.count; at++) {
        saved += search->entries.items[at].coefficient * values[search->entries.items[at].column];
    }
    if (need - saved <= ND_STEP_VIOLATION) {
        return false;
    }
    search->newest_row =
        nd_lp_add_row(search->lp, search->entries.items, search->entries.count, need, INFINITY);
    return true;
}

/* The highest level whose step is taken by more than `part`. */
static int level_reached(const nd_level_search *search, int link, const double *values,
                         double part) {
    const int first = search->first_column[link];
    int level = 0;
    while (first + level < search->first_column[link + 1] && values[first + level] > part) {
        level++;
    }
    return level;
}

void nd_steps_read_plan(nd_level_search *search, const double *values, double part) {
    for (int link = 0; link < search->model->link_count; link++) {
        const nd_level_list *list = &search->level_lists[link];
        const nd_level *levels = list->levels.items;
        const int reached =
            nd_is_modular(search, link) ? level_reached(search, link, values, part) : 0;
        search->plan_bps[link] = levels[reached].capacity_bps;
        for (int level = 1; !nd_is_modular(search, link) && level < list->levels.count; level++) {
            search->plan_bps[link] += fmax(0, values[search->first_column[link] + level - 1]) *
                                      (levels[level].capacity_bps - levels[level - 1].capacity_bps);
        }
    }
}

void nd_steps_add_cut(nd_level_search *search, int row, const double *values) {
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

static bool build_level_lists(nd_level_search *search) {
    nd_capacity_model *model = search->model;
    search->base_cost = 0;
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        search->base_cost += nd_capacity_buy(sized, sized->lowest_bps).least_cost;
    }
    const double spend = model->best_cost - search->base_cost;
    search->cost_unit = spend / model->link_count;
    for (int link = 0; link < model->link_count; link++) {
        nd_level_list *list = &search->level_lists[link];
        model->failed |= !nd_level_list_build(list, &model->links[link], spend) ||
                         !ND_RESERVE(&search->delays_s, list->levels.count);
        if (model->failed || nd_watch_expired(&model->problem->watch)) {
            return false;
        }
        search->first_column[link + 1] = search->first_column[link] + list->levels.count - 1;
    }
    return true;
}

/* Also notes in `start` how the best plan takes the steps. */
static void add_steps(nd_level_search *search, int link) {
    const nd_level *levels = search->level_lists[link].levels.items;
    for (int level = 1; level < search->level_lists[link].levels.count; level++) {
        const nd_level *below = &levels[level - 1];
        assert(levels[level].capacity_bps >= below->capacity_bps);
        const double cost = (levels[level].cost - below->cost) / search->cost_unit;
        const int column = nd_lp_add_column(search->lp, cost, 0, 1, nd_is_modular(search, link));
        if (level > 1) {
            nd_lp_add_row(search->lp, (nd_term[]){{column - 1, 1}, {column, -1}}, 2, 0, INFINITY);
        }
        const double over_bps = search->model->best_bps[link] - below->capacity_bps;
        const double taken =
            nd_is_modular(search, link)
                ? over_bps > 1e-13 * below->capacity_bps
                : fmin(1, fmax(0, over_bps / (levels[level].capacity_bps - below->capacity_bps)));
        search->model->failed |= !ND_PUSH(&search->start, taken) ||
                                 !ND_PUSH(&search->costs, cost) || !ND_PUSH(&search->chosen, 0);
    }
}

bool nd_steps_build(nd_level_search *search) {
    nd_capacity_model *model = search->model;
    if (!build_level_lists(search)) {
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
        nd_steps_add_if_violated(search, search->kept_rows.items[at], NULL);
    }
    return !model->failed && search->start.count > 0;
}
