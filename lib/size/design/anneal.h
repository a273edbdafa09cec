/* One run of the search over the routings of a design. */
#ifndef ND_SIZE_DESIGN_ANNEAL_H
#define ND_SIZE_DESIGN_ANNEAL_H

#include <stdint.h>

#include "size/design/cost_curves.h"

typedef struct {
    uint64_t seed;
    double work;             /* arcs to look at: some 10^8 a second */
    const nd_routing *start; /* or NULL */
    nd_watch watch;
    /* Is told the least cost so far, many times a second, and says whether to go on. May be NULL.
     */
    bool (*on_stage)(void *context, double cost);
    void *context;
} nd_annealing;

/* Leaves the cheapest routing that it met in `best`, which is empty if some demand has no path
 * within its limits, or time ran out before each had one. Free it even after a failure. */
nd_status nd_anneal(const nd_design_costs *costs, const nd_annealing *plan, nd_routing *best,
                    nd_error *error);

#endif
