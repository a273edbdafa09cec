/* What the kinds of cut share: the solution in hand, and the terms of a rounded row. */
#ifndef ND_SIZE_DESIGN_BOUND_CUTTER_H
#define ND_SIZE_DESIGN_BOUND_CUTTER_H

#include <math.h>

#include "base/random.h"
#include "size/design/bound/program.h"

enum { ND_MOST_DIVISORS = 6, ND_SEEN_SLOTS = 1 << 14 };
#define ND_LEAST_VIOLATION 2e-3

struct nd_cutter {
    nd_program *program;
    const nd_graph *graph;
    const double *values;
    int nodes, links;
    double *matrix;          /* [source * nodes + destination], in the program's unit */
    double *sent, *received; /* by node: to and from all others */
    bool *is_open;           /* by arc */
    bool is_shared;          /* most links are */
    double divisors[ND_MOST_DIVISORS];
    int divisor_count;
    /* The set of nodes on one side of the cut. */
    bool *is_inside, *best_inside;
    double *to_inside, *from_inside; /* by node: its demands */
    double outward, inward;
    uint64_t key, *node_keys, *seen;
    int *free_at;    /* by node: the step from which it may change sides again */
    double *weights; /* by link */
    int *parts;      /* disjoint sets of nodes */
    bool *is_terminal;
    nd_random random;
};

/* Divides a row by `divisor` and rounds its right side up to `need`. */
typedef struct {
    double divisor, fraction, need;
} nd_rounding;

static inline double nd_flow_coefficient(const nd_rounding *rule) {
    return 1 / (rule->divisor * rule->fraction);
}

static inline double nd_supply_coefficient(const nd_rounding *rule, nd_supply supply, int times) {
    if (!supply.is_whole) {
        return times * supply.load * nd_flow_coefficient(rule);
    }
    const double units = times * supply.load / rule->divisor;
    return fmin(floor(units) + fmin((units - floor(units)) / rule->fraction, 1), rule->need);
}

static inline double nd_cut_term(nd_cutter *cutter, int column, double coefficient, bool writes) {
    if (writes) {
        nd_lp_add_term(cutter->program->lp, column, coefficient);
    }
    return coefficient * cutter->values[column];
}

/* This and the like return the value of some terms, and if `writes` put them in the row. */
static inline double nd_supply_terms(nd_cutter *cutter, int link, const nd_rounding *rule,
                                     int times, bool writes) {
    const nd_span span = cutter->program->links[link].supplies;
    double sum = 0;
    for (int at = span.first; at < span.first + span.count; at++) {
        const nd_supply supply = cutter->program->supplies.items[at];
        if (writes || cutter->values[supply.column] > 0) {
            sum += nd_cut_term(cutter, supply.column, nd_supply_coefficient(rule, supply, times),
                               writes);
        }
    }
    return sum;
}

/* A link's set-up alone meets the need, if its capacity does no better. */
static inline double nd_capacity_terms(nd_cutter *cutter, int link, const nd_rounding *rule,
                                       int times, bool writes) {
    const int setup = cutter->program->links[link].setup;
    if (setup != ND_NONE &&
        rule->need * cutter->values[setup] < nd_supply_terms(cutter, link, rule, times, false)) {
        return nd_cut_term(cutter, setup, rule->need, writes);
    }
    return nd_supply_terms(cutter, link, rule, times, writes);
}

/* cut_sets.c: adds the violated rows of cut sets, and returns how many. */
int nd_cut_sets(nd_cutter *cutter, const nd_watch *watch);

#endif
