/* Linear and mixed-integer programs, minimized by GLPK. Only lp.c knows that.
 *
 * Rows and costs may have any scale. Callers keep the values of columns near 1, and recheck every
 * solution: the solver's tolerances are absolute. Problems are independent of each other and of
 * threads. Building never fails on the spot: lack of memory or a non-finite number sticks, and the
 * next solve reports it. */
#ifndef ND_LP_LP_H
#define ND_LP_LP_H

#include "base/error.h"
#include "base/system/watch.h"

typedef struct nd_lp nd_lp;

typedef struct {
    int column;
    double coefficient;
} nd_term;

typedef enum {
    ND_LP_OPTIMAL,
    ND_LP_FEASIBLE,   /* stopped with a solution */
    ND_LP_INFEASIBLE, /* proven */
    ND_LP_UNKNOWN,    /* stopped without one, or in numerical trouble */
} nd_lp_state;

typedef struct {
    nd_lp_state state;
    double objective; /* of the solution; INFINITY without one */
    double bound;     /* no solution costs less; -INFINITY if nothing is proven */
} nd_lp_outcome;

/* Zeroed: to optimality, without rows added on the way. */
typedef struct {
    double relative_gap;
    int node_limit;      /* a limit on work that, unlike time, gives the same answer every run */
    const double *start; /* a feasible solution by column, which is not checked; or NULL */
    bool pseudocosts;    /* branch by past gains: slow to start, but often far fewer nodes */
    bool rounding_cuts;  /* let the solver add its own (mixed-integer rounding and Gomory) */
    /* Sees each relaxed solution, and may add rows that it violates. A whole solution is accepted
     * only if it adds none. Such rows last for this search alone, and in it for one branch, so one
     * may be needed again. Rows that fail to cut off a whole solution stop the search. */
    void (*separate)(void *context, nd_lp *lp, const double *values, bool is_whole);
    void *context;
} nd_lp_search;

/* NULL if memory runs out. */
nd_lp *nd_lp_new(void);
void nd_lp_free(nd_lp *lp);

/* Columns and rows are numbered from 0. Bounds may be infinite. Terms of one column are summed. */
int nd_lp_add_column(nd_lp *lp, double cost, double lower, double upper, bool is_integer);
int nd_lp_add_row(nd_lp *lp, const nd_term *terms, int term_count, double lower, double upper);
void nd_lp_set_bounds(nd_lp *lp, int column, double lower, double upper);
void nd_lp_set_cost(nd_lp *lp, int column, double cost);
int nd_lp_column_count(const nd_lp *lp);

/* A row can also be given term by term, and then ended. */
void nd_lp_add_term(nd_lp *lp, int column, double coefficient);
int nd_lp_end_row(nd_lp *lp, double lower, double upper);

/* Adds a row that keeps the objective to `most`. */
void nd_lp_limit_objective(nd_lp *lp, double most);

/* Removes the rows from `first` on that did not bind in the last relaxation; later ones move up. */
void nd_lp_drop_slack_rows(nd_lp *lp, int first);
int nd_lp_row_count(const nd_lp *lp);

/* A head start for the next relaxation. After a reset no row binds and every column is at a bound;
 * each pivot then lets a column settle an equation. A poor start costs only time. */
void nd_lp_reset_basis(nd_lp *lp);
void nd_lp_pivot(nd_lp *lp, int column, int row);

/* Names the column or row that was added last, for nd_lp_write: letters, digits and '_', unique. */
void nd_lp_name(nd_lp *lp, const char *format, ...) ND_PRINTF(2, 3);

/* In CPLEX LP format, whole or not at all, under the lines of `comment`. */
nd_status nd_lp_write(const nd_lp *lp, const char *comment, const char *path, nd_error *error);

/* The relaxation, from the last basis; and the integer program. */
nd_status nd_lp_relax(nd_lp *lp, const nd_watch *watch, nd_lp_outcome *outcome, nd_error *error);
nd_status nd_lp_solve(nd_lp *lp, const nd_lp_search *search, const nd_watch *watch,
                      nd_lp_outcome *outcome, nd_error *error);

/* Of the last solution, by column (integer ones whole after nd_lp_solve); and a row's multiplier
 * after nd_lp_relax. */
const double *nd_lp_values(const nd_lp *lp);
double nd_lp_dual(const nd_lp *lp, int row);

#endif
