/* The trunk program of a large network, by Lagrangian relaxation in place of the simplex method.
 *
 * With a price on each demand every link is sized alone, and any prices give a bound. A price grows
 * while its demand is missed, and shrinks while it has slack. */
#include "numeric/search.h"
#include "size/trunks/program.h"

enum { ROUNDS = 240, ROUNDS_PER_FULL_PASS = 12 };

/* Between full passes, demands priced under this share of the mean are left alone. */
#define DORMANT 0.05

typedef struct {
    nd_trunk_program *model;
    double *by_demand, *by_group;
    double total;
    int link; /* in hand */
} prices;

static double priced_size(const prices *at, double steps) {
    const int link = at->link;
    const nd_trunk_sizer *sizer = at->model->sizer;
    double value = (steps - at->model->box->least[link]) * sizer->links[link].step_cost;
    for (int group = link; group < sizer->group_count; group += sizer->link_count) {
        if (at->model->curves[group].count > 0) {
            value += at->by_group[group] * nd_trunk_height(at->model, group, steps);
        }
    }
    return value;
}

static bool more_gains_nothing(double steps, const void *at) {
    return !(priced_size(at, steps + 1) < priced_size(at, steps));
}

/* The priced size is convex in the steps, so bisection on its slope finds the least. */
static double size_link(const prices *at) {
    const int link = at->link;
    const nd_trunk_program *model = at->model;
    const nd_trunk_sizer *sizer = model->sizer;
    const double steps = nd_bisect_whole(more_gains_nothing, at, model->box->least[link] - 1,
                                         model->box->most[link]);
    model->values[link] = steps - model->box->least[link];
    for (int group = link; group < sizer->group_count; group += sizer->link_count) {
        model->values[sizer->link_count + group] =
            model->curves[group].count > 0 ? nd_trunk_height(model, group, steps) : 0;
    }
    return priced_size(at, steps);
}

/* Multiplies each price by its demand's use of its limit, to the power `pace`. A price under
 * `dormant` counts as 0 in this round. */
static void reprice(prices *at, double pace, double dormant) {
    const nd_trunk_program *model = at->model;
    const nd_trunk_sizer *sizer = model->sizer;
    at->total = 0;
    for (int group = 0; group < sizer->group_count; group++) {
        at->by_group[group] = 0;
    }
    for (int demand = 0; demand < sizer->demands.count; demand++) {
        if (at->by_demand[demand] < dormant) {
            continue;
        }
        const int count = nd_trunk_write_demand(model, demand);
        double use = 0;
        for (int i = 0; i < count; i++) {
            use += model->row[i].coefficient * model->values[model->row[i].column];
        }
        const double price = at->by_demand[demand] *= pow(fmin(fmax(use, 0.25), 2), pace);
        at->total += price;
        for (int i = 0; i < count; i++) {
            at->by_group[model->row[i].column - sizer->link_count] +=
                price * model->row[i].coefficient;
        }
    }
}

/* The prices add up to about what the best plan costs above the least sizes. */
static double first_price(const nd_trunk_program *model) {
    const nd_trunk_sizer *sizer = model->sizer;
    const double least = nd_trunk_cost(sizer, model->box->least);
    const double above = isfinite(sizer->best_cost) ? sizer->best_cost - least : 0;
    return fmax(above, 0.01 * least) / fmax(1, sizer->demands.count);
}

double nd_trunk_ascend(nd_trunk_program *model, const nd_watch *watch) {
    nd_trunk_sizer *sizer = model->sizer;
    prices at = {model, ND_NEW(&model->pool, double, sizer->demands.count),
                 ND_NEW(&model->pool, double, sizer->group_count), 0, 0};
    if (model->pool.failed) {
        sizer->status = ND_OUT_OF_MEMORY(sizer->error);
        return -INFINITY;
    }
    const double first = first_price(model);
    for (int demand = 0; demand < sizer->demands.count; demand++) {
        at.by_demand[demand] = first;
    }
    double bound = -INFINITY;
    for (int round = 0; round < ROUNDS && !nd_watch_expired(watch); round++) {
        const double pace = round == 0 ? 0 : 1.02 - (double)round / ROUNDS;
        reprice(&at, pace, round % ROUNDS_PER_FULL_PASS == 0 ? 0 : DORMANT * first);
        double value = -at.total;
        for (at.link = 0; at.link < sizer->link_count; at.link++) {
            value += size_link(&at);
        }
        bound = fmax(bound, value);
    }
    sizer->cut_short = sizer->cut_short || nd_watch_expired(watch);
    return bound;
}
