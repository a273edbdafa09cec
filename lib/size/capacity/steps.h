/* The integer program that chooses a level for each link.
 *
 * A column says that a link takes the step from one level to the next, which branches more evenly
 * than a column for each level would. A row then asks that the steps save enough delay. */
#ifndef ND_SIZE_CAPACITY_STEPS_H
#define ND_SIZE_CAPACITY_STEPS_H

#include "lp/lp.h"
#include "size/capacity/levels.h"

/* In a row scaled to its budget, and in a column: less is within the solver's tolerance. */
#define ND_STEP_VIOLATION 1e-6

typedef struct {
    nd_capacity_model *model;
    nd_level_list *level_lists; /* by link */
    int *first_column;          /* by link, and one more */
    double *plan_bps;
    bool has_linear;
    nd_lp *lp;
    int newest_row;              /* of `lp` */
    double base_cost, cost_unit; /* a plan costs base_cost + cost_unit * objective */
    nd_ints kept_rows;           /* those that each new program starts with */
    ND_ARRAY(nd_term) entries;   /* of the row in hand */
    nd_doubles delays_s, start;
    nd_doubles costs, chosen; /* by column */
    int *groups, *open_steps; /* by link; and by group, 0 if it needs no branching */
    int group;                /* in hand */
} nd_level_search;

static inline bool nd_is_modular(const nd_level_search *search, int link) {
    return search->model->links[link].pricing == ND_PRICE_MODULAR;
}

/* Makes `lp` anew. False if there is no step to decide, or time or memory ran out. */
bool nd_steps_build(nd_level_search *search);

/* Puts a row's entries in `entries`, and gives the share of its budget that they must save. */
double nd_steps_write_row(nd_level_search *search, int row);

/* With `values` NULL, adds the row unless the lowest levels meet it. */
bool nd_steps_add_if_violated(nd_level_search *search, int row, const double *values);

/* Sets `plan_bps` from a solution, with the steps in modules that are taken by more than `part`. */
void nd_steps_read_plan(nd_level_search *search, const double *values, double part);

/* A row of modules that is missed by too little for the solver to see needs one more step. */
void nd_steps_add_cut(nd_level_search *search, int row, const double *values);

#endif
