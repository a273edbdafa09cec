/* The cheapest mix of modules that gives a capacity: an unbounded covering knapsack. Each module
 * is a member, and a mix may have to have so many, or to leave so much without its largest. */
#ifndef ND_SIZE_MODULES_H
#define ND_SIZE_MODULES_H

#include "base/pool.h"
#include "size/layer.h"

typedef struct {
    double capacity_bps, cost;
    double cost_per_bps;
    double gcd_bps; /* divides the capacity of this type and of all later ones; or 0 */
    int number;     /* among the link's modules */
    double count;   /* scratch */
} nd_module_type;

/* The types that are worth buying on one link, the best value first. */
typedef struct {
    nd_module_type *types;
    int type_count;
    int module_count; /* of the link */
    double kept_bps;  /* comes free with every mix */
    nd_member_need need;
    double least_members; /* of a link that has any */
    double kept_members, kept_largest_bps;
    nd_module_type *narrowed; /* scratch; NULL if members do not matter */
    double most_bps; /* with the largest module, where only one may be bought; else INFINITY */
} nd_catalogue;

typedef struct {
    double capacity_bps, cost;
    /* No mix that meets the need costs less. It is `cost` unless the search was cut short. */
    double least_cost;
} nd_mix;

/* For a link with modules, on the terms of a problem: what is kept, how many modules a link may
 * take, and what it needs of them as members. In `pool`, whose `failed` tells of a failure.
 * O(types^2). */
void nd_catalogue_for(nd_catalogue *catalogue, const nd_size_problem *problem, int link,
                      nd_pool *pool);

/* A need over `most_bps` gets that capacity at an infinite cost.
 * Branch and bound, with a limit on its work that does not grow with the need. `counts` is by the
 * link's module, or NULL. */
nd_mix nd_cheapest_mix(const nd_catalogue *catalogue, double need_bps, double *counts);

/* The cheapest mix with more than this capacity. */
nd_mix nd_next_mix(const nd_catalogue *catalogue, double capacity_bps);

#endif
