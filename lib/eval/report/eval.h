/* The result of `netdim eval`, which other commands extend. */
#ifndef ND_EVAL_REPORT_EVAL_H
#define ND_EVAL_REPORT_EVAL_H

#include "eval/evaluation.h"

/* Zeroed: all cores, every table but the paths. */
typedef struct {
    int threads;
    bool summary_only;
    bool for_page;          /* with the routes among the exhibits */
    bool has_own_map;       /* the caller adds the exhibits */
    int max_paths;          /* listed for each flow */
    const nd_totals *worst; /* maxima over many cases, for the summary to show; or NULL */
} nd_eval_options;

/* Adds the summary, tables, assumptions and warnings, and sets `ok` and the verdict. A failure
 * sticks in the result. */
void nd_evaluation_report(const nd_evaluation *evaluation, const nd_eval_options *options,
                          nd_result *result);

/* The same keys and tables where there is nothing to evaluate: null, and without rows. */
void nd_blank_report(const nd_network *network, const nd_eval_options *options, nd_result *result);

/* nd_eval, with options. */
nd_status nd_eval_with(const nd_network *network, const nd_eval_options *options,
                       nd_result **result, nd_error *error);

#endif
