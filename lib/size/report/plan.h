/* A whole plan, of trunks and capacities, and its part of the result. */
#ifndef ND_SIZE_REPORT_PLAN_H
#define ND_SIZE_REPORT_PLAN_H

#include "report/result.h"
#include "size/layer.h"
#include "size/size.h"

typedef struct {
    const nd_link *installed; /* the links as they were */
    bool keeps_installed;
    bool is_sized[2]; /* by nd_traffic: whether a target asked for that layer */
    nd_layer_plan layers[2];
    const nd_size_proof *proof; /* or NULL */
    double *use_costs;          /* by link: set-up and routing */
} nd_plan;

/* The trunks or b/s that a link pays for; NAN in a layer that is not sized. */
double nd_plan_bought(const nd_plan *plan, int link, nd_traffic traffic);

/* Adds the status, cost, bound and saving to the summary, and the tables `plan` and
 * `materials` unless `summary_only`. Returns a sentence for the verdict, or NULL if memory ran out.
 */
const char *nd_plan_report(const nd_network *network, const nd_plan *plan, bool summary_only,
                           nd_result *result);

/* Every key and table of a result with a plan, null and without rows, for one that has none. */
void nd_plan_report_infeasible(const nd_network *network, const nd_size_options *options,
                               nd_result *result);

/* Ends either report. */
void nd_plan_drop_keys(const nd_network *network, const nd_size_options *options,
                       nd_result *result);

#endif
