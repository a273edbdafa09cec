/* A tuning for people and scripts. A failure sticks in the result. */
#ifndef ND_TE_TUNE_REPORT_H
#define ND_TE_TUNE_REPORT_H

#include "eval/report/eval.h"
#include "te/tune/bound.h"
#include "te/tune/order.h"

typedef struct {
    const nd_tune_problem *problem;
    nd_bound_proof proof;
    nd_tuning found; /* by the search; `changes` may keep only a part of it */
    nd_change_order changes;
    nd_network *tuned;
    nd_tune_score score;
} nd_tune_outcome;

nd_status nd_tune_report(const nd_tune_outcome *outcome, const nd_eval_options *options,
                         nd_result *result, nd_error *error);

/* changes.c: of metrics of one direction, or of policies. */
int nd_count_changes(const nd_change_order *changes);

/* changes.c: the count in the summary, the table unless `summary_only`, and a word on any step that
 * goes above the start. */
void nd_report_changes(const nd_change_order *changes, bool summary_only, nd_result *result);

#endif
