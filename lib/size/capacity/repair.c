/* Turns a candidate plan into one that meets the targets, and takes away what they do not need. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "numeric/search.h"
#include "size/capacity/model.h"

enum { MOST_REPAIR_ROUNDS = 1000, MOST_TRIM_ROUNDS = 50 };

/* Free capacity is best unbounded. It is given this share of a budget that others compete for. */
#define FREE_SHARE 1e-7

/* A step up in modules adds at least this share of the headroom, lest small ones take long. */
#define LEAST_STEP 0.02

typedef struct {
    const nd_capacity_model *model;
    double *plan_bps;
    const nd_delay_term *terms;
    int term_count;
    nd_pricing pricing; /* of the links that are being raised */
    double allowed_s;   /* to those links together */
} row_repair;

/* The capacity of a term's link with its headroom, or a little of its load, grown by a share. */
static double stretched_bps(const row_repair *repair, int link, double growth) {
    const double capacity_bps = repair->plan_bps[link];
    const double load_bps = repair->model->links[link].load_bps;
    return capacity_bps + growth * fmax(capacity_bps - load_bps, 1e-6 * load_bps);
}

static bool is_raised(const row_repair *repair, int at) {
    return repair->model->links[repair->terms[at].link].pricing == repair->pricing;
}

static double raised_delay_s(const row_repair *repair, double growth) {
    double sum_s = 0;
    for (int at = 0; at < repair->term_count; at++) {
        if (is_raised(repair, at)) {
            sum_s += nd_term_delay_s(repair->model, &repair->terms[at],
                                     stretched_bps(repair, repair->terms[at].link, growth));
        }
    }
    return sum_s;
}

static bool stretch_fits(double factor, const void *context) {
    const row_repair *repair = context;
    return raised_delay_s(repair, factor - 1) <= repair->allowed_s;
}

static void stretch(row_repair *repair) {
    const double growth = nd_least_real(stretch_fits, repair, 1, 1e-3, ND_AMPLE_BPS) - 1;
    for (int at = 0; at < repair->term_count; at++) {
        const int link = repair->terms[at].link;
        if (is_raised(repair, at) && (at == 0 || repair->terms[at - 1].link != link)) {
            repair->plan_bps[link] = stretched_bps(repair, link, growth);
        }
    }
}

/* Buys the step that removes the most of `excess_s` for its cost. False if none helps. */
static bool buy_best_step(row_repair *repair, double excess_s) {
    const nd_capacity_model *model = repair->model;
    int best_link = ND_NONE;
    double best_bps = 0;
    double best_price = INFINITY;
    for (int at = 0; at < repair->term_count;) {
        const int link = repair->terms[at].link;
        if (!is_raised(repair, at)) {
            at++;
            continue;
        }
        const nd_sized_link *sized = &model->links[link];
        const double now_bps = repair->plan_bps[link];
        const double least_step = isinf(sized->most_bps) ? LEAST_STEP : 0;
        const nd_mix step = nd_next_mix(&sized->catalogue,
                                        now_bps + least_step * fmax(0, now_bps - sized->load_bps));
        double gain_s = 0;
        for (; at < repair->term_count && repair->terms[at].link == link; at++) {
            gain_s += nd_term_delay_s(model, &repair->terms[at], now_bps) -
                      nd_term_delay_s(model, &repair->terms[at], step.capacity_bps);
        }
        const double price =
            (step.cost - nd_capacity_buy(sized, now_bps).cost) / fmin(gain_s, excess_s);
        if (price < best_price) {
            best_link = link;
            best_bps = step.capacity_bps;
            best_price = price;
        }
    }
    if (best_link != ND_NONE) {
        repair->plan_bps[best_link] = best_bps;
    }
    return best_link != ND_NONE;
}

static bool must_stop(const nd_capacity_model *model) {
    return model->failed ||
           (isfinite(model->best_cost) && nd_watch_expired(&model->problem->watch));
}

/* Modules first, then priced capacity, then free: each leaves a little for those after it. */
static void repair_row(const nd_capacity_model *model, int number, double *plan_bps) {
    const nd_delay_row *row = &model->rows.items[number];
    row_repair repair = {model,         NULL, nd_row_terms(model, number), row->terms.count,
                         ND_PRICE_FREE, 0};
    repair.plan_bps = plan_bps;
    const double free_s = raised_delay_s(&repair, 0);
    repair.pricing = ND_PRICE_LINEAR;
    const double linear_s = raised_delay_s(&repair, 0);
    const double kept_s = FREE_SHARE * row->budget_s;

    repair.pricing = ND_PRICE_MODULAR;
    repair.allowed_s = row->budget_s + (free_s + linear_s > 0 ? -2 * kept_s : row->grace_s);
    double modular_s = raised_delay_s(&repair, 0);
    while (modular_s > repair.allowed_s) {
        if (must_stop(model) || !buy_best_step(&repair, modular_s - repair.allowed_s)) {
            return;
        }
        modular_s = raised_delay_s(&repair, 0);
    }
    if (linear_s > 0) {
        repair.pricing = ND_PRICE_LINEAR;
        repair.allowed_s = row->budget_s - modular_s - fmin(free_s, kept_s);
        stretch(&repair);
    }
    if (free_s > 0) {
        repair.pricing = ND_PRICE_LINEAR;
        repair.allowed_s = row->budget_s - modular_s - raised_delay_s(&repair, 0);
        repair.pricing = ND_PRICE_FREE;
        stretch(&repair);
    }
}

static bool repair_plan(nd_capacity_model *model, double *plan_bps) {
    for (int round = 0; !nd_capacity_check(model, plan_bps); round++) {
        if (must_stop(model) || round == MOST_REPAIR_ROUNDS + model->network->nodes.count) {
            return false;
        }
        for (int at = 0; at < model->violated.count; at++) {
            const int row = model->violated.items[at];
            if (nd_row_spare_s(model, row, plan_bps) < -model->rows.items[row].grace_s) {
                repair_row(model, row, plan_bps);
            }
        }
    }
    return true;
}

static void keep_if_best(nd_capacity_model *model, const double *plan_bps) {
    double cost = 0;
    for (int link = 0; link < model->link_count; link++) {
        cost += nd_capacity_buy(&model->links[link], plan_bps[link]).cost;
    }
    if (cost < model->best_cost) {
        model->best_cost = cost;
        memcpy(model->best_bps, plan_bps, (size_t)model->link_count * sizeof *plan_bps);
        nd_size_progress(&model->problem->watch, ND_PACKETS, cost, model->lower_bound);
    }
}

bool nd_capacity_offer(nd_capacity_model *model, double *plan_bps) {
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        const bool is_open = sized->pricing == ND_PRICE_FREE && plan_bps[link] >= ND_AMPLE_BPS;
        const double need_bps =
            is_open ? sized->baseline_bps : fmax(plan_bps[link], sized->lowest_bps);
        plan_bps[link] = nd_capacity_buy(sized, need_bps).capacity_bps;
    }
    if (!repair_plan(model, plan_bps)) {
        return false;
    }
    keep_if_best(model, plan_bps);
    return true;
}

typedef struct {
    const nd_capacity_model *model;
    int link;
    double *spare_s; /* by row, without what this link takes */
} link_trim;

static bool trim_fits(double capacity_bps, const void *context) {
    const link_trim *trim = context;
    const nd_capacity_model *model = trim->model;
    const bool is_modular = model->links[trim->link].pricing == ND_PRICE_MODULAR;
    for (int at = model->links[trim->link].first_term; at != ND_NONE;) {
        const int row = model->terms.items[at].row;
        double used_s = is_modular ? -model->rows.items[row].grace_s : 0;
        for (; at != ND_NONE && model->terms.items[at].row == row;
             at = model->terms.items[at].next) {
            used_s += nd_term_delay_s(model, &model->terms.items[at], capacity_bps);
        }
        if (used_s > trim->spare_s[row]) {
            return false;
        }
    }
    return true;
}

static void give_back(link_trim *trim, double capacity_bps, double sign) {
    const nd_capacity_model *model = trim->model;
    for (int at = model->links[trim->link].first_term; at != ND_NONE;
         at = model->terms.items[at].next) {
        const nd_delay_term *term = &model->terms.items[at];
        trim->spare_s[term->row] += sign * nd_term_delay_s(model, term, capacity_bps);
    }
}

/* Lowers each priced link in turn as far as the rows that are known allow. */
static void trim_plan(nd_capacity_model *model, double *plan_bps) {
    link_trim trim = {model, 0, calloc((size_t)model->rows.count + 1, sizeof(double))};
    if (trim.spare_s == NULL) {
        model->failed = true;
        return;
    }
    for (int row = 0; row < model->rows.count; row++) {
        trim.spare_s[row] = nd_row_spare_s(model, row, plan_bps);
    }
    for (; trim.link < model->link_count && !must_stop(model); trim.link++) {
        const nd_sized_link *sized = &model->links[trim.link];
        double *capacity_bps = &plan_bps[trim.link];
        if (sized->cost_per_bps > 0 && *capacity_bps > sized->lowest_bps) {
            give_back(&trim, *capacity_bps, 1);
            if (trim_fits(*capacity_bps, &trim)) {
                const double need_bps =
                    nd_least_real(trim_fits, &trim, sized->lowest_bps,
                                  *capacity_bps - sized->lowest_bps, ND_AMPLE_BPS);
                *capacity_bps = nd_capacity_buy(sized, need_bps).capacity_bps;
            }
            give_back(&trim, *capacity_bps, -1);
        }
    }
    free(trim.spare_s);
}

void nd_capacity_offer_trimmed(nd_capacity_model *model, double *plan_bps) {
    int known_rows = ND_NONE;
    if (!nd_capacity_offer(model, plan_bps)) {
        return;
    }
    /* A trim that violates paths without a row has found their rows for the next. */
    for (int round = 0; round < MOST_TRIM_ROUNDS && known_rows != model->rows.count; round++) {
        known_rows = model->rows.count;
        trim_plan(model, plan_bps);
        if (!nd_capacity_offer(model, plan_bps)) {
            return;
        }
    }
}
