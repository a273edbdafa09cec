/* What each link of a design costs at each load, as a table. */
#ifndef ND_SIZE_DESIGN_COST_CURVES_H
#define ND_SIZE_DESIGN_COST_CURVES_H

#include "size/design/design.h"

/* Breakpoints rise in load and in cost, from {0, 0}. Past the last, each unit costs `slope`. */
typedef struct {
    const nd_breakpoint *breakpoints;
    int breakpoint_count;
    double slope;      /* INFINITY if nothing more can be bought */
    double unit_price; /* the best that any load gets; if it has none, that of other links */
    double ramp_price; /* of a unit on its first breakpoint that costs anything */
} nd_cost_curve;

typedef struct {
    const nd_design *design;
    nd_cost_curve *curves; /* by link */
    /* Every amount and breakpoint is a multiple of this power of two, so that sums are exact. */
    double quantum;
    double total_amount;
    /* [destination * stride + node]: the least sum of unit prices on the way. With a stride of 0,
     * as on a very large network, they are all 0. */
    float *estimates;
    size_t estimate_stride;
} nd_design_costs;

nd_status nd_design_costs_create(nd_design_costs *costs, const nd_design *design, nd_pool *pool,
                                 nd_error *error);

double nd_design_quantize(const nd_design_costs *costs, double amount);

/* The lowest breakpoint that carries the load, or `breakpoint_count`. `near` is a guess. */
static inline int nd_breakpoint_for(const nd_cost_curve *curve, double load, int near) {
    int low = 0;
    int high = curve->breakpoint_count;
    if (near < high && curve->breakpoints[near].load < load) {
        low = ++near;
    }
    if (near < high && curve->breakpoints[near].load >= load) {
        high = near;
        low = near > 0 && curve->breakpoints[near - 1].load < load ? near : low;
    }
    while (low < high) {
        const int middle = (low + high) / 2;
        if (curve->breakpoints[middle].load < load) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

#endif
