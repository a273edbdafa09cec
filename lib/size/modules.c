#include "size/modules.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "numeric/gcd.h"

enum { MOST_BRANCHES = 100000 };

/* Sums that differ by this share differ by rounding alone. */
#define ROUNDING 1e-14

static int by_value(const void *left, const void *right) {
    const nd_module_type *a = left;
    const nd_module_type *b = right;
    if (a->cost_per_bps != b->cost_per_bps) {
        return a->cost_per_bps < b->cost_per_bps ? -1 : 1;
    }
    if (a->capacity_bps != b->capacity_bps) {
        return a->capacity_bps > b->capacity_bps ? -1 : 1;
    }
    return a->number - b->number;
}

/* Whether some number of one better type does the same for no more. */
static bool is_outdone(const nd_catalogue *catalogue, const nd_module_type *type) {
    for (int at = 0; at < catalogue->type_count; at++) {
        const nd_module_type *better = &catalogue->types[at];
        if (ceil(type->capacity_bps / better->capacity_bps) * better->cost <= type->cost) {
            return true;
        }
    }
    return false;
}

static void list_types(nd_catalogue *catalogue, const nd_network *network, const nd_link *link,
                       bool is_one_module, nd_pool *pool) {
    const int count = link->modules.count;
    nd_module_type *types = ND_NEW(pool, nd_module_type, count);
    *catalogue = (nd_catalogue){.types = types, .module_count = count, .most_bps = INFINITY};
    if (types == NULL) {
        return;
    }
    for (int at = 0; at < count; at++) {
        const nd_module *module = &network->modules.items[link->modules.first + at];
        types[at] = (nd_module_type){.capacity_bps = module->capacity_bps,
                                     .cost = module->cost,
                                     .cost_per_bps = module->cost / module->capacity_bps,
                                     .number = at};
    }
    qsort(types, (size_t)count, sizeof *types, by_value);
    for (int at = 0; at < count; at++) {
        if (is_one_module || !is_outdone(catalogue, &types[at])) {
            types[catalogue->type_count++] = types[at];
        }
    }
    double gcd_bps = 0;
    for (int at = catalogue->type_count - 1; at >= 0; at--) {
        gcd_bps = nd_gcd(types[at].capacity_bps, gcd_bps);
        types[at].gcd_bps = gcd_bps >= 1 ? gcd_bps : 0;
    }
}

void nd_catalogue_for(nd_catalogue *catalogue, const nd_size_problem *problem, int link,
                      nd_pool *pool) {
    const nd_network *network = problem->network;
    list_types(catalogue, network, &network->links.items[link], problem->is_one_module, pool);
    catalogue->kept_bps = nd_kept_size(problem, link, ND_PACKETS);
    if (problem->is_one_module) {
        double largest_bps = 0;
        for (int at = 0; at < catalogue->type_count; at++) {
            largest_bps = fmax(largest_bps, catalogue->types[at].capacity_bps);
        }
        catalogue->most_bps = catalogue->kept_bps + largest_bps;
    }
}

typedef struct {
    const nd_catalogue *catalogue;
    double need_bps;
    int branches_left;
    nd_mix best;
    double *counts;
} mix_search;

/* Of making up a shortfall from this type and the later ones. */
static double least_cost_from(const nd_module_type *type, double short_bps) {
    const double gcd_bps = type->gcd_bps;
    return type->cost_per_bps * (gcd_bps > 0 ? ceil(short_bps / gcd_bps) * gcd_bps : short_bps);
}

static void keep_if_cheaper(mix_search *search, int last, double capacity_bps, double cost) {
    if (cost >= search->best.cost * (1 - ROUNDING)) {
        return;
    }
    search->best = (nd_mix){capacity_bps, cost, cost};
    if (search->counts != NULL) {
        const nd_catalogue *catalogue = search->catalogue;
        memset(search->counts, 0, (size_t)catalogue->module_count * sizeof *search->counts);
        for (int at = 0; at <= last; at++) {
            search->counts[catalogue->types[at].number] = catalogue->types[at].count;
        }
    }
}

/* Tries each count of one type, the most first, on top of what the earlier types give. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than there are types, nor than MOST_BRANCHES */
static void branch(mix_search *search, int at, double capacity_bps, double cost) {
    nd_module_type *type = &search->catalogue->types[at];
    const double least = cost + least_cost_from(type, search->need_bps - capacity_bps);
    type->count = ceil((search->need_bps - capacity_bps) / type->capacity_bps);
    keep_if_cheaper(search, at, capacity_bps + type->count * type->capacity_bps,
                    cost + type->count * type->cost);
    if (at + 1 == search->catalogue->type_count) {
        return;
    }
    while (type->count-- > 0 && least < search->best.cost * (1 - ROUNDING)) {
        const double have_bps = capacity_bps + type->count * type->capacity_bps;
        const double paid = cost + type->count * type->cost;
        const double short_bps = search->need_bps - have_bps;
        /* With still fewer of this type, more would be bought at a worse price. */
        if (paid + short_bps * type[1].cost_per_bps >= search->best.cost ||
            --search->branches_left < 0) {
            return;
        }
        branch(search, at + 1, have_bps, paid);
    }
}

/* Of two at one price the larger comes first, as the better value. */
static void choose_one(mix_search *search) {
    const nd_catalogue *catalogue = search->catalogue;
    for (int at = 0; at < catalogue->type_count; at++) {
        nd_module_type *type = &catalogue->types[at];
        type->count = 1;
        if (type->capacity_bps >= search->need_bps) {
            keep_if_cheaper(search, at, type->capacity_bps, type->cost);
        }
        type->count = 0;
    }
}

nd_mix nd_cheapest_mix(const nd_catalogue *catalogue, double need_bps, double *counts) {
    mix_search search = {.catalogue = catalogue,
                         .need_bps = need_bps * (1 - ROUNDING) - catalogue->kept_bps,
                         .branches_left = MOST_BRANCHES,
                         .best = {INFINITY, INFINITY, INFINITY}};
    search.counts = counts;
    if (search.need_bps <= 0) {
        keep_if_cheaper(&search, ND_NONE, 0, 0);
    } else if (isfinite(catalogue->most_bps)) {
        choose_one(&search);
    } else {
        assert(catalogue->type_count > 0);
        branch(&search, 0, 0, 0);
    }
    if (search.branches_left < 0) {
        search.best.least_cost = least_cost_from(catalogue->types, search.need_bps);
    }
    search.best.capacity_bps =
        fmin(catalogue->kept_bps + search.best.capacity_bps, catalogue->most_bps);
    return search.best;
}

nd_mix nd_next_mix(const nd_catalogue *catalogue, double capacity_bps) {
    return nd_cheapest_mix(catalogue, capacity_bps * (1 + 100 * ROUNDING), NULL);
}
