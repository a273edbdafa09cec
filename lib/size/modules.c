#include "size/modules.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/forwarding/bundles.h"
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

/* Takes those of `types`, which go by value, that are no larger than `largest_bps`. */
static void choose_types(nd_catalogue *catalogue, const nd_module_type *types, int count,
                         double largest_bps, bool keeps_outdone) {
    catalogue->type_count = 0;
    for (int at = 0; at < count; at++) {
        if (types[at].capacity_bps <= largest_bps &&
            (keeps_outdone || !is_outdone(catalogue, &types[at]))) {
            catalogue->types[catalogue->type_count++] = types[at];
        }
    }
    double gcd_bps = 0;
    for (int at = catalogue->type_count - 1; at >= 0; at--) {
        gcd_bps = nd_gcd(catalogue->types[at].capacity_bps, gcd_bps);
        catalogue->types[at].gcd_bps = gcd_bps >= 1 ? gcd_bps : 0;
    }
}

static void list_types(nd_catalogue *catalogue, const nd_network *network, const nd_link *link,
                       bool keeps_outdone) {
    nd_module_type *types = catalogue->types;
    for (int at = 0; at < link->modules.count; at++) {
        const nd_module *module = &network->modules.items[link->modules.first + at];
        types[at] = (nd_module_type){.capacity_bps = module->capacity_bps,
                                     .cost = module->cost,
                                     .cost_per_bps = module->cost / module->capacity_bps,
                                     .number = at};
    }
    qsort(types, (size_t)link->modules.count, sizeof *types, by_value);
    choose_types(catalogue, types, link->modules.count, INFINITY, keeps_outdone);
}

static void count_kept_members(nd_catalogue *catalogue, const nd_network *network,
                               const nd_link *link) {
    nd_bundle kept;
    nd_link_members(network, link, &kept);
    catalogue->kept_members = link->members;
    catalogue->kept_largest_bps = kept.kinds[0].capacity_bps;
}

/* Whether what is kept, with one more module of this capacity or with none (0), will do as members.
 */
static bool will_do(const nd_catalogue *catalogue, double added_bps) {
    const double members = catalogue->kept_members + (added_bps > 0);
    const double left_bps =
        fmax(0, catalogue->kept_bps + added_bps - fmax(catalogue->kept_largest_bps, added_bps));
    if (members == 0) {
        return catalogue->need.left_bps == 0;
    }
    return (members == 1 && catalogue->need.may_be_single) ||
           (members >= catalogue->least_members &&
            left_bps >= catalogue->need.left_bps * (1 - ROUNDING));
}

void nd_catalogue_for(nd_catalogue *catalogue, const nd_size_problem *problem, int link,
                      nd_pool *pool) {
    const nd_link *own = &problem->network->links.items[link];
    const nd_member_need need = nd_member_need_of(problem, link);
    *catalogue = (nd_catalogue){.types = ND_NEW(pool, nd_module_type, own->modules.count),
                                .module_count = own->modules.count,
                                .kept_bps = nd_kept_size(problem, link, ND_PACKETS),
                                .need = need,
                                .least_members = own->min_members + (need.left_bps > 0),
                                .most_bps = INFINITY};
    if (catalogue->least_members > 1) {
        catalogue->narrowed = ND_NEW(pool, nd_module_type, own->modules.count);
    }
    if (pool->failed) {
        return;
    }
    list_types(catalogue, problem->network, own,
               problem->is_one_module || catalogue->narrowed != NULL);
    if (catalogue->kept_bps > 0) {
        count_kept_members(catalogue, problem->network, own);
    }
    if (problem->is_one_module) {
        double largest_bps = 0;
        for (int at = 0; at < catalogue->type_count; at++) {
            const double capacity_bps = catalogue->types[at].capacity_bps;
            largest_bps = fmax(largest_bps, will_do(catalogue, capacity_bps) ? capacity_bps : 0);
        }
        catalogue->most_bps = catalogue->kept_bps + largest_bps;
    }
}

typedef struct {
    const nd_catalogue *catalogue;
    double need_bps;
    double least_count;           /* of modules; a mix with fewer is made up with `filler` */
    const nd_module_type *filler; /* the cheapest type */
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
    double lacking = search->least_count;
    for (int at = 0; at <= last && lacking > 0; at++) {
        lacking -= search->catalogue->types[at].count;
    }
    if (lacking > 0) {
        capacity_bps += lacking * search->filler->capacity_bps;
        cost += lacking * search->filler->cost;
    }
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
        if (lacking > 0) {
            search->counts[search->filler->number] += lacking;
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
        if (type->capacity_bps >= search->need_bps && will_do(catalogue, type->capacity_bps)) {
            keep_if_cheaper(search, at, type->capacity_bps, type->cost);
        }
        type->count = 0;
    }
}

/* Among modules up to this capacity, as if one of them were bought and lost. A mix without one has
 * more left, so it does too, and its own largest gets a turn. */
static void search_up_to(mix_search *search, const nd_catalogue *whole, double need_bps,
                         double largest_bps) {
    const double left_bps = whole->need.left_bps * (1 - ROUNDING);
    const double lost_bps = left_bps > 0 ? fmax(whole->kept_largest_bps, largest_bps) : 0;
    nd_catalogue narrowed = *whole;
    narrowed.types = whole->narrowed;
    /* A type that another outdoes may still make up the number; a spare alone does that itself. */
    choose_types(&narrowed, whole->types, whole->type_count, largest_bps,
                 whole->least_members > 1 + (left_bps > 0));
    search->catalogue = &narrowed;
    search->need_bps = fmax(need_bps, left_bps + lost_bps - whole->kept_bps);
    search->least_count = whole->least_members - whole->kept_members;
    search->filler = narrowed.types;
    for (int at = 1; at < narrowed.type_count; at++) {
        search->filler =
            narrowed.types[at].cost < search->filler->cost ? &narrowed.types[at] : search->filler;
    }
    if (search->need_bps > 0) {
        branch(search, 0, 0, 0);
    } else {
        keep_if_cheaper(search, ND_NONE, 0, 0);
    }
    search->catalogue = whole;
}

static void search_members(mix_search *search) {
    const nd_catalogue *whole = search->catalogue;
    const double need_bps = search->need_bps;
    choose_one(search);
    if (whole->need.left_bps == 0) {
        search_up_to(search, whole, need_bps, INFINITY);
    }
    for (int at = 0; whole->need.left_bps > 0 && at < whole->type_count; at++) {
        search_up_to(search, whole, need_bps, whole->types[at].capacity_bps);
    }
    search->need_bps = fmax(need_bps, 0);
}

nd_mix nd_cheapest_mix(const nd_catalogue *catalogue, double need_bps, double *counts) {
    mix_search search = {.catalogue = catalogue,
                         .need_bps = need_bps * (1 - ROUNDING) - catalogue->kept_bps,
                         .branches_left = MOST_BRANCHES,
                         .best = {INFINITY, INFINITY, INFINITY}};
    search.counts = counts;
    search.filler = catalogue->types;
    if (search.need_bps <= 0 && will_do(catalogue, 0)) {
        keep_if_cheaper(&search, ND_NONE, 0, 0);
    } else if (isfinite(catalogue->most_bps)) {
        choose_one(&search);
    } else if (catalogue->narrowed != NULL) {
        search_members(&search);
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
