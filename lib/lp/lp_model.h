/* A program as its caller described it. For this folder alone.
 *
 * The solver gets a fresh copy for each solve. So when it aborts, and all its memory on the thread
 * must go, no problem is lost. */
#ifndef ND_LP_LP_MODEL_H
#define ND_LP_LP_MODEL_H

#include "base/array.h"
#include "base/pool.h"
#include "lp/lp.h"

typedef struct {
    double cost, lower, upper;
    bool is_integer;
    int basis;        /* the solver's status after the last relaxation, or 0 */
    int term;         /* while a row is being added: where its term for this column is */
    const char *name; /* or NULL */
} nd_lp_column;

typedef struct {
    int first, count; /* in lp->terms: no column twice, and no zero */
    double lower, upper;
    double dual;
    int basis;
    bool is_slack;    /* in the last relaxation */
    const char *name; /* or NULL */
} nd_lp_row;

struct nd_lp {
    ND_ARRAY(nd_lp_column) columns;
    ND_ARRAY(nd_lp_row) rows;
    ND_ARRAY(nd_term) terms;
    nd_doubles values; /* by column */
    const char *fault; /* why building failed, or NULL */
    nd_pool names;
    bool is_row_last; /* a row was added after the last column */
};

/* Any further terms are those of a row that is still being given. */
static inline int nd_lp_ended_terms(const nd_lp *lp) {
    const int last = lp->rows.count - 1;
    return last < 0 ? 0 : lp->rows.items[last].first + lp->rows.items[last].count;
}

#endif
