#include "size/capacity/knapsack.h"

#include <math.h>
#include <stdlib.h>

#include "base/array.h"

enum { MOST_STATES = 4000000 };

/* A choice for the groups so far. */
typedef struct {
    double cost, saving;
    int parent, step_count;
} state;

typedef ND_ARRAY(state) state_list;

static int by_cost_then_saving(const void *left, const void *right) {
    const state *a = left;
    const state *b = right;
    if (a->cost != b->cost) {
        return a->cost < b->cost ? -1 : 1;
    }
    if (a->saving != b->saving) {
        return a->saving > b->saving ? -1 : 1;
    }
    return a->parent != b->parent ? a->parent - b->parent : a->step_count - b->step_count;
}

/* The least that a group can cost, with its saving paid for at the price. */
static double least_net_cost(const nd_knapsack *knapsack, int group) {
    double net = 0;
    double least = 0;
    for (int step = knapsack->first_step[group]; step < knapsack->first_step[group + 1]; step++) {
        net += knapsack->costs[step] - knapsack->price * knapsack->savings[step];
        least = fmin(least, net);
    }
    return least;
}

/* Extends the states from `first` on by a group, keeping those within a net cost. */
static bool extend(const nd_knapsack *knapsack, state_list *states, int first, int group,
                   double most_net) {
    const int end = states->count;
    const int first_step = knapsack->first_step[group];
    const int step_count = knapsack->first_step[group + 1] - first_step;
    for (int parent = first; parent < end; parent++) {
        state next = states->items[parent];
        next.parent = parent;
        for (next.step_count = 0; next.step_count <= step_count; next.step_count++) {
            if (next.step_count > 0) {
                next.cost += knapsack->costs[first_step + next.step_count - 1];
                next.saving += knapsack->savings[first_step + next.step_count - 1];
            }
            if (next.cost - knapsack->price * next.saving <= most_net &&
                (states->count == MOST_STATES || !ND_PUSH(states, next))) {
                return false;
            }
        }
    }
    return states->count > end;
}

/* Of the states from `first` on, keeps those that save more than any cheaper one. */
static void keep_pareto(state_list *states, int first) {
    state *items = states->items;
    qsort(items + first, (size_t)(states->count - first), sizeof *items, by_cost_then_saving);
    int last = first;
    for (int at = first + 1; at < states->count; at++) {
        if (items[at].saving > items[last].saving) {
            last += items[at].cost > items[last].cost * (1 + 1e-13);
            items[last] = items[at];
        }
    }
    states->count = last + 1;
}

static double read_cheapest(const nd_knapsack *knapsack, const state_list *states, int at,
                            double *taken) {
    while (at < states->count && states->items[at].saving < knapsack->need) {
        at++;
    }
    if (at == states->count) {
        return NAN;
    }
    const double cost = states->items[at].cost;
    for (int group = knapsack->group_count - 1; group >= 0; group--) {
        const int first = knapsack->first_step[group];
        for (int step = first; step < knapsack->first_step[group + 1]; step++) {
            taken[step] = step - first < states->items[at].step_count;
        }
        at = states->items[at].parent;
    }
    return cost;
}

double nd_knapsack_solve(const nd_knapsack *knapsack, const nd_watch *watch, double *taken) {
    /* The Lagrangian bound of the groups still to come prunes each state. */
    double most_net = knapsack->limit * (1 + 1e-9) - knapsack->price * knapsack->need;
    for (int group = 0; group < knapsack->group_count; group++) {
        most_net -= least_net_cost(knapsack, group);
    }
    state_list states = {0};
    bool ok = ND_PUSH(&states, (state){0});
    int first = 0;
    for (int group = 0; group < knapsack->group_count && ok; group++) {
        const int end = states.count;
        most_net += least_net_cost(knapsack, group);
        ok = !nd_watch_expired(watch) && extend(knapsack, &states, first, group, most_net);
        first = end;
        if (ok) {
            keep_pareto(&states, first);
        }
    }
    const double cost = ok ? read_cheapest(knapsack, &states, first, taken) : NAN;
    free(states.items);
    return cost;
}
