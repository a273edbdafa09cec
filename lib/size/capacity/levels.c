#include "size/capacity/levels.h"

#include <math.h>
#include <stdlib.h>

#include "numeric/order.h"

enum { PIECES = 4, NEIGHBOURS = 2 };

/* Of the headroom from one mark to the next, at first. */
#define GROWTH 1.4

/* A line over this share of the headroom is within 2e-7 of a delay that goes as its inverse. */
#define FINE_STEP 6e-4

static double headroom_bps(const nd_sized_link *link, double capacity_bps) {
    /* Where only urgent packets have a target, a link may be full, and their delay still smooth. */
    const double over_bps = capacity_bps - link->load_bps;
    return over_bps > 1e-10 * link->load_bps ? over_bps : 1e-4 * link->load_bps;
}

static bool mark_up_to(nd_level_list *list, const nd_sized_link *link, double from_bps,
                       double top_bps) {
    double mark_bps = from_bps;
    while (mark_bps < top_bps) {
        mark_bps += (GROWTH - 1) * headroom_bps(link, mark_bps);
        if (!ND_PUSH(&list->marks_bps, mark_bps)) {
            return false;
        }
    }
    return true;
}

static bool add_linear_levels(nd_level_list *list, const nd_sized_link *link, double top_cost) {
    for (int at = 0; at < list->marks_bps.count; at++) {
        const nd_level last = list->levels.items[list->levels.count - 1];
        const double mark_bps = list->marks_bps.items[at];
        const nd_level level = {mark_bps, nd_capacity_buy(link, mark_bps).cost,
                                mark_bps - last.capacity_bps <=
                                    FINE_STEP * headroom_bps(link, last.capacity_bps)};
        if (last.cost <= top_cost && mark_bps > last.capacity_bps &&
            !ND_PUSH(&list->levels, level)) {
            return false;
        }
    }
    return true;
}

/* The last level stands for all that lies beyond the marks. */
static bool add_modular_levels(nd_level_list *list, const nd_sized_link *link, double top_cost) {
    const nd_doubles *marks = &list->marks_bps;
    double last_bps = list->levels.items[0].capacity_bps;
    for (int at = 0; last_bps < ND_AMPLE_BPS;) {
        const nd_mix next = nd_next_mix(&link->catalogue, last_bps);
        if (next.least_cost > top_cost) {
            break;
        }
        while (at < marks->count && marks->items[at] <= last_bps * (1 + 1e-12)) {
            at++;
        }
        nd_mix top = {ND_AMPLE_BPS, INFINITY, INFINITY};
        if (isfinite(link->most_bps)) {
            top = next; /* single modules are few enough to list */
        } else if (at < marks->count) {
            top = marks->items[at] <= next.capacity_bps ? next
                                                        : nd_capacity_buy(link, marks->items[at]);
        }
        const nd_level level = {top.capacity_bps, next.least_cost, top.cost <= next.cost};
        if (!ND_PUSH(&list->levels, level)) {
            return false;
        }
        last_bps = top.capacity_bps;
    }
    return true;
}

bool nd_level_list_build(nd_level_list *list, const nd_sized_link *link, double spend) {
    const nd_mix first = nd_capacity_buy(link, link->lowest_bps);
    const nd_level level = {link->pricing == ND_PRICE_FREE ? ND_AMPLE_BPS : first.capacity_bps,
                            first.least_cost, true};
    list->levels.count = 0;
    if (!ND_PUSH(&list->levels, level)) {
        return false;
    }
    if (link->pricing == ND_PRICE_FIXED || link->pricing == ND_PRICE_FREE || link->load_bps == 0) {
        return true;
    }
    const bool is_linear = link->pricing == ND_PRICE_LINEAR;
    const double top_cost = (first.least_cost + spend) * (1 + 1e-9);
    if (list->marks_bps.count == 0) {
        const double top_bps = is_linear
                                   ? link->kept_bps + top_cost / link->cost_per_bps
                                   : nd_next_mix(&link->catalogue, link->baseline_bps).capacity_bps;
        if (!mark_up_to(list, link, first.capacity_bps, top_bps)) {
            return false;
        }
    } else {
        qsort(list->marks_bps.items, (size_t)list->marks_bps.count, sizeof(double), nd_ascending);
    }
    return is_linear ? add_linear_levels(list, link, top_cost)
                     : add_modular_levels(list, link, top_cost);
}

static bool split_step(nd_level_list *list, const nd_sized_link *link, int level) {
    const double low_bps = list->levels.items[level - 1].capacity_bps;
    double high_bps = list->levels.items[level].capacity_bps;
    if (high_bps >= ND_AMPLE_BPS) {
        high_bps = nd_next_mix(&link->catalogue, low_bps).capacity_bps;
        return mark_up_to(list, link, low_bps, high_bps + headroom_bps(link, high_bps));
    }
    for (int piece = 1; piece < PIECES; piece++) {
        if (!ND_PUSH(&list->marks_bps, low_bps + (high_bps - low_bps) * piece / PIECES)) {
            return false;
        }
    }
    return link->pricing != ND_PRICE_MODULAR ||
           ND_PUSH(&list->marks_bps, nd_next_mix(&link->catalogue, low_bps).capacity_bps);
}

bool nd_level_list_refine(nd_level_list *list, const nd_sized_link *link, int level, bool *failed) {
    const nd_level *levels = list->levels.items;
    const int count = list->levels.count;
    bool is_exact = levels[level].is_exact;
    if (link->pricing == ND_PRICE_LINEAR) {
        /* A corner is lowered for the steps on both of its sides. */
        is_exact &= (level == 0 || levels[level - 1].is_exact) &&
                    (level + 1 == count || levels[level + 1].is_exact);
    }
    for (int at = level - NEIGHBOURS; at <= level + NEIGHBOURS && !is_exact; at++) {
        if (at > 0 && at < count && !levels[at].is_exact) {
            *failed |= !split_step(list, link, at);
        }
    }
    return !is_exact;
}

static double delay_s(const nd_capacity_model *model, const nd_delay_term *terms, int term_count,
                      double capacity_bps) {
    double sum_s = 0;
    for (int at = 0; at < term_count; at++) {
        sum_s += nd_term_delay_s(model, &terms[at], capacity_bps);
    }
    return sum_s;
}

void nd_level_list_delays(const nd_level_list *list, const nd_capacity_model *model,
                          const nd_delay_term *terms, int term_count, double *delays_s) {
    const nd_level *levels = list->levels.items;
    const int count = list->levels.count;
    for (int at = 0; at < count; at++) {
        delays_s[at] = delay_s(model, terms, term_count, levels[at].capacity_bps);
    }
    if (model->links[terms->link].pricing != ND_PRICE_LINEAR) {
        return;
    }
    /* A chord is nowhere above a convex curve by more than twice what it is at its middle. */
    double sag_before_s = 0;
    for (int at = 0; at < count; at++) {
        double sag_s = 0;
        if (at + 1 < count) {
            const double middle_bps = (levels[at].capacity_bps + levels[at + 1].capacity_bps) / 2;
            sag_s =
                delays_s[at] + delays_s[at + 1] - 2 * delay_s(model, terms, term_count, middle_bps);
        }
        delays_s[at] =
            fmin(delays_s[at] - fmax(sag_s, sag_before_s), at > 0 ? delays_s[at - 1] : INFINITY);
        sag_before_s = sag_s;
    }
}
