/* An evaluation in words. A failure sticks in the result or the pool. */
#ifndef ND_EVAL_REPORT_VERDICT_H
#define ND_EVAL_REPORT_VERDICT_H

#include "eval/evaluation.h"

/* Adds to the result's verdict the worst things that are wrong, and where; or that all is well. */
void nd_say_verdict(const nd_evaluation *evaluation, nd_result *result);

/* The worst thing that is wrong: "link AB", "flow web" or "mean delay". NULL if nothing is. */
const char *nd_first_fault(const nd_evaluation *evaluation, nd_pool *pool);

/* For a study of failures or growth whose starting point fails: says so. `matrix`
 * names the traffic, or is NULL if there is only one. */
void nd_say_intact_fails(const nd_totals *totals, const char *matrix, nd_result *result);

#endif
