/* How far a value is from its lower bound, for scripts and for people. */
#ifndef ND_NUMERIC_GAP_H
#define ND_NUMERIC_GAP_H

#include "base/pool.h"
#include "base/text/quantity.h"

/* A gap that counts as none. Continuous optima are reached only in the limit. */
#define ND_CLOSED_GAP 1e-6

/* The share of `value` that the bound leaves open; NAN without a bound. */
double nd_gap(double value, double lower_bound);

/* "optimal" or "feasible". */
const char *nd_gap_status(double gap);

/* Its label in a summary; NULL if there is no gap to speak of. */
const char *nd_gap_label(double gap);

/* What follows the value in a verdict: "proven to be the least". Empty if memory runs out. */
const char *nd_gap_words(nd_pool *pool, nd_currency_name currency, nd_quantity quantity,
                         double value, double lower_bound);

#endif
