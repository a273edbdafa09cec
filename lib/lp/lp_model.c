#include "lp/lp_model.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

static const char NO_MEMORY[] = "out of memory";
static const char NOT_FINITE[] = "a number given to the solver is not finite";
static const char NO_COLUMN[] = "the solver was given a column that it does not have";

nd_lp *nd_lp_new(void) {
    return calloc(1, sizeof(nd_lp));
}

void nd_lp_free(nd_lp *lp) {
    if (lp != NULL) {
        free(lp->columns.items);
        free(lp->rows.items);
        free(lp->terms.items);
        free(lp->values.items);
        nd_pool_free(&lp->names);
        free(lp);
    }
}

/* Whether the problem is still sound. */
static bool require(nd_lp *lp, bool holds, const char *fault) {
    if (!holds && lp->fault == NULL) {
        lp->fault = fault;
    }
    return lp->fault == NULL;
}

static bool require_range(nd_lp *lp, double lower, double upper) {
    return require(lp, lower < INFINITY && upper > -INFINITY, NOT_FINITE);
}

static bool require_column(nd_lp *lp, int column) {
    return require(lp, column >= 0 && column < lp->columns.count, NO_COLUMN);
}

int nd_lp_add_column(nd_lp *lp, double cost, double lower, double upper, bool is_integer) {
    const nd_lp_column column = {cost, lower, upper, is_integer, 0, ND_NONE, NULL};
    lp->is_row_last = false;
    const bool added =
        require(lp, isfinite(cost), NOT_FINITE) && require_range(lp, lower, upper) &&
        require(lp, ND_PUSH(&lp->values, 0) && ND_PUSH(&lp->columns, column), NO_MEMORY);
    return added ? lp->columns.count - 1 : 0;
}

void nd_lp_set_bounds(nd_lp *lp, int column, double lower, double upper) {
    if (require_column(lp, column) && require_range(lp, lower, upper)) {
        lp->columns.items[column].lower = lower;
        lp->columns.items[column].upper = upper;
    }
}

void nd_lp_set_cost(nd_lp *lp, int column, double cost) {
    if (require_column(lp, column) && require(lp, isfinite(cost), NOT_FINITE)) {
        lp->columns.items[column].cost = cost;
    }
}

int nd_lp_column_count(const nd_lp *lp) {
    return lp->columns.count;
}

void nd_lp_add_term(nd_lp *lp, int column, double coefficient) {
    if (!require_column(lp, column) || !require(lp, ND_RESERVE(&lp->terms, 1), NO_MEMORY)) {
        return;
    }
    int *term = &lp->columns.items[column].term;
    if (*term == ND_NONE) {
        *term = lp->terms.count++;
        lp->terms.items[*term] = (nd_term){column, 0};
    }
    lp->terms.items[*term].coefficient += coefficient;
}

/* Drops the terms that summed to zero. */
int nd_lp_end_row(nd_lp *lp, double lower, double upper) {
    if (!require_range(lp, lower, upper) || !require(lp, ND_RESERVE(&lp->rows, 1), NO_MEMORY)) {
        return 0;
    }
    nd_lp_row row = {.first = nd_lp_ended_terms(lp), .lower = lower, .upper = upper};
    for (int i = row.first; i < lp->terms.count; i++) {
        const nd_term term = lp->terms.items[i];
        lp->columns.items[term.column].term = ND_NONE;
        if (require(lp, isfinite(term.coefficient), NOT_FINITE) && term.coefficient != 0) {
            lp->terms.items[row.first + row.count++] = term;
        }
    }
    lp->terms.count = row.first + row.count;
    lp->rows.items[lp->rows.count] = row;
    lp->is_row_last = true;
    return lp->rows.count++;
}

int nd_lp_add_row(nd_lp *lp, const nd_term *terms, int term_count, double lower, double upper) {
    for (int i = 0; i < term_count; i++) {
        nd_lp_add_term(lp, terms[i].column, terms[i].coefficient);
    }
    return nd_lp_end_row(lp, lower, upper);
}

void nd_lp_limit_objective(nd_lp *lp, double most) {
    for (int j = 0; j < lp->columns.count; j++) {
        nd_lp_add_term(lp, j, lp->columns.items[j].cost);
    }
    nd_lp_end_row(lp, -INFINITY, most);
}

void nd_lp_drop_slack_rows(nd_lp *lp, int first) {
    if (first >= lp->rows.count) {
        return;
    }
    int kept = first;
    lp->terms.count = lp->rows.items[first].first;
    for (int i = first; i < lp->rows.count; i++) {
        nd_lp_row row = lp->rows.items[i];
        if (row.is_slack) {
            continue;
        }
        for (int at = 0; at < row.count; at++) {
            lp->terms.items[lp->terms.count++] = lp->terms.items[row.first + at];
        }
        row.first = lp->terms.count - row.count;
        lp->rows.items[kept++] = row;
    }
    lp->rows.count = kept;
}

int nd_lp_row_count(const nd_lp *lp) {
    return lp->rows.count;
}

void nd_lp_name(nd_lp *lp, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *name = nd_pool_vformat(&lp->names, format, arguments);
    va_end(arguments);
    if (!require(lp, name != NULL, NO_MEMORY)) {
        return;
    }
    assert(lp->is_row_last || lp->columns.count > 0);
    if (lp->is_row_last) {
        lp->rows.items[lp->rows.count - 1].name = name;
    } else {
        lp->columns.items[lp->columns.count - 1].name = name;
    }
}

const double *nd_lp_values(const nd_lp *lp) {
    return lp->values.items;
}

double nd_lp_dual(const nd_lp *lp, int row) {
    assert(row >= 0);
    return row < lp->rows.count ? lp->rows.items[row].dual : 0;
}
