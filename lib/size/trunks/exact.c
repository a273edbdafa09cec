/* Branch and bound over boxes of sizes, on the loss model itself. For small networks. */
#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"
#include "size/trunks/trunks.h"

/* A range of more sizes than this is halved before they are priced one by one. */
enum { MOST_PRICED = 48 };

typedef struct {
    nd_trunk_sizer *sizer;
    const nd_trunk_prices *prices;
    ND_ARRAY(nd_trunk_box) stack; /* boxes past `depth` are kept for reuse */
    int depth;
    double *values; /* [link * MOST_PRICED + size]: cost and priced attenuation */
    double *least_values;
    nd_trunk_plan plan;
} search;

/* The most that a better plan can cost. */
static double cutoff(const nd_trunk_sizer *sizer) {
    return fmin(sizer->best_cost * (1 - ND_TOLERANCE), sizer->best_cost - 0.999 * sizer->cost_step);
}

static bool is_priced(const search *run, const nd_trunk_box *box, int link) {
    const double range = box->most[link] - box->least[link];
    return range > 0 && range < MOST_PRICED && run->sizer->links[link].step_cost > 0;
}

/* The least, over the link's sizes, of its cost and its attenuation at the prices. */
static double price_link(const search *run, const nd_trunk_box *box, int link) {
    nd_trunk_sizer *sizer = run->sizer;
    const bool each = is_priced(run, box, link);
    const int count = each ? (int)(box->most[link] - box->least[link]) + 1 : 1;
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        const double steps = box->least[link] + i;
        double value = steps * sizer->links[link].step_cost;
        for (int group = link; group < sizer->group_count; group += sizer->link_count) {
            const double price = run->prices->by_group[group];
            value += price * (each && price > 0 ? nd_trunk_box_floor(sizer, box, group, steps)
                                                : box->floor[group]);
        }
        run->values[link * MOST_PRICED + i] = value;
        least = fmin(least, value);
    }
    return least;
}

/* Takes off the ends of a range the sizes that would raise the bound by more than `spare`. */
static void cut_range(const search *run, nd_trunk_box *box, int link, double spare) {
    const double *values = &run->values[(size_t)link * MOST_PRICED];
    const double most = run->least_values[link] + spare;
    int low = 0;
    int high = (int)(box->most[link] - box->least[link]);
    while (low < high && values[low] > most) {
        low++;
    }
    while (high > low && values[high] > most) {
        high--;
    }
    box->most[link] = box->least[link] + high;
    box->least[link] += low;
}

/* By the Lagrangian bound, then by cost alone. False if the box holds no better plan. */
static bool cut_by_cost(const search *run, nd_trunk_box *box) {
    const nd_trunk_sizer *sizer = run->sizer;
    double spare = cutoff(sizer) + run->prices->allowance;
    for (int link = 0; link < sizer->link_count; link++) {
        run->least_values[link] = price_link(run, box, link);
        spare -= run->least_values[link];
    }
    for (int link = 0; spare >= 0 && link < sizer->link_count; link++) {
        if (is_priced(run, box, link)) {
            cut_range(run, box, link, spare);
        }
    }
    const double money = cutoff(sizer) - nd_trunk_cost(sizer, box->least);
    for (int link = 0; money >= 0 && link < sizer->link_count; link++) {
        const double price = sizer->links[link].step_cost;
        if (price > 0) {
            box->most[link] = fmin(box->most[link], box->least[link] + floor(money / price));
        }
    }
    return spare >= 0 && money >= 0;
}

/* The link whose size leaves most in doubt, or ND_NONE if the box is one plan. */
static int link_to_split(const nd_trunk_sizer *sizer, const nd_trunk_box *box) {
    int best = ND_NONE;
    double best_doubt = -1;
    for (int group = 0; group < sizer->group_count; group++) {
        const int link = group % sizer->link_count;
        const double doubt =
            fmax(0, box->ceiling[group] - box->floor[group]) * sizer->full_erlangs[group];
        if (box->least[link] < box->most[link] && doubt > best_doubt) {
            best = link;
            best_doubt = doubt;
        }
    }
    return best;
}

/* The new top of the stack, a copy of `box`; or NULL if memory runs out. */
static nd_trunk_box *push(search *run, nd_trunk_box box) {
    nd_trunk_sizer *sizer = run->sizer;
    if (run->depth == run->stack.count && !ND_PUSH(&run->stack, nd_trunk_box_new(sizer))) {
        sizer->status = ND_OUT_OF_MEMORY(sizer->error);
    }
    if (sizer->status != ND_OK || sizer->pool.failed) {
        return NULL;
    }
    nd_trunk_box *top = &run->stack.items[run->depth++];
    nd_trunk_box_copy(sizer, top, &box);
    return top;
}

static void visit_top(search *run) {
    nd_trunk_sizer *sizer = run->sizer;
    nd_trunk_box box = run->stack.items[run->depth - 1];
    if (!nd_trunk_box_narrow(sizer, &box, 2) || !cut_by_cost(run, &box)) {
        run->depth--;
        return;
    }
    const int link = link_to_split(sizer, &box);
    if (link == ND_NONE) {
        memcpy(run->plan.steps, box.least, (size_t)sizer->link_count * sizeof(double));
        nd_trunk_evaluate(sizer, &run->plan);
        run->depth--;
        return;
    }
    const double middle = floor((box.least[link] + box.most[link]) / 2);
    nd_trunk_box *first = push(run, box);
    if (first != NULL) {
        const bool larger_first = sizer->links[link].step_cost == 0;
        (larger_first ? &box : first)->most[link] = middle;
        (larger_first ? first : &box)->least[link] = middle + 1;
    }
}

void nd_trunk_search(nd_trunk_sizer *sizer, const nd_trunk_box *box, const nd_trunk_prices *prices,
                     double work_limit) {
    search run = {
        .sizer = sizer,
        .prices = prices,
        .values = ND_NEW(&sizer->pool, double, sizer->link_count *MOST_PRICED),
        .least_values = ND_NEW(&sizer->pool, double, sizer->link_count),
        .plan = nd_trunk_plan_new(sizer),
    };
    const double end = sizer->work + work_limit;
    if (push(&run, *box) != NULL) {
        while (run.depth > 0 && sizer->work < end && !nd_trunk_stopped(sizer)) {
            visit_top(&run);
        }
        if (run.depth == 0) {
            nd_trunk_record_bound(sizer, sizer->best_cost);
        }
    }
    free(run.stack.items);
}
