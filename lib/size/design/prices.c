#include "size/design/prices.h"

#include <math.h>
#include <stdlib.h>

#include "numeric/order.h"

/* The solver tells costs apart down to about 1e-10 of the largest, and gaps close at 1e-6. */
#define PROHIBITIVE 1e3

/* What is bought by the unit is priced for all the demands together. */
typedef struct {
    double price, most_spent;
} item;

static item *list_items(const nd_design *design, const nd_design_link *link, double total,
                        item *next) {
    const double prices[] = {link->setup_cost, link->routing_cost * total,
                             fmax(link->unit_cost, 0) * total};
    for (int at = 0; at < ND_COUNT_OF(prices); at++) {
        *next++ = (item){prices[at], prices[at]};
    }
    for (int type = 0; type < link->module_count; type++) {
        const nd_breakpoint module = link->modules[type];
        const double most = design->is_one_module ? 1 : ceil(total / module.load);
        *next++ = (item){module.cost, most * module.cost};
    }
    return next;
}

double nd_design_ordinary_spend(const nd_design *design, double above, nd_pool *pool) {
    size_t count = 0;
    for (int link = 0; link < design->link_count; link++) {
        count += 3 + (size_t)design->links[link].module_count;
    }
    item *items = ND_NEW(pool, item, count);
    if (items == NULL) {
        return INFINITY;
    }
    const double total = nd_design_total(design);
    item *next = items;
    for (int link = 0; link < design->link_count; link++) {
        next = list_items(design, &design->links[link], total, next);
    }
    qsort(items, count, sizeof *items, nd_ascending);
    double spend = 0;
    for (size_t at = 0; at < count; at++) {
        if (spend > above && items[at].price > PROHIBITIVE * spend) {
            return spend;
        }
        spend += items[at].most_spent;
    }
    return INFINITY;
}

const nd_design *nd_design_capped(const nd_design *design, double ordinary_spend, nd_pool *pool) {
    if (isinf(ordinary_spend)) {
        return design;
    }
    const double cap = PROHIBITIVE * ordinary_spend;
    const double unit_cap = cap / nd_design_total(design);
    nd_design *capped = ND_NEW(pool, nd_design, 1);
    nd_design_link *links = ND_NEW(pool, nd_design_link, design->link_count);
    for (int index = 0; !pool->failed && index < design->link_count; index++) {
        nd_design_link *link = &links[index];
        *link = design->links[index];
        link->setup_cost = fmin(link->setup_cost, cap);
        link->routing_cost = fmin(link->routing_cost, unit_cap);
        link->unit_cost = link->unit_cost > unit_cap ? unit_cap : link->unit_cost;
        nd_breakpoint *modules = ND_NEW(pool, nd_breakpoint, link->module_count);
        for (int type = 0; modules != NULL && type < link->module_count; type++) {
            modules[type] =
                (nd_breakpoint){link->modules[type].load, fmin(link->modules[type].cost, cap)};
        }
        link->modules = modules;
    }
    if (pool->failed) {
        return NULL;
    }
    *capped = *design;
    capped->links = links;
    return capped;
}
