/* What is left of a delay without its queues: the answer where overload makes it unbounded. */
#ifndef ND_EVAL_REPORT_PROPAGATION_H
#define ND_EVAL_REPORT_PROPAGATION_H

#include "eval/evaluation.h"

static inline bool nd_has_unbounded_delay(const nd_totals *totals) {
    return isinf(totals->worst_delay_s);
}

/* By flow, on its longest path; NAN for calls and without a path. NULL if memory runs out. */
double *nd_flow_propagations_s(const nd_evaluation *evaluation, nd_pool *pool);

/* If the worst delay is unbounded: the summary's longest propagation among such flows. */
void nd_add_worst_propagation(const nd_evaluation *evaluation, nd_result *result);

#endif
