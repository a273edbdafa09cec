/* The evaluator's last word on a plan as it is saved, in every case. */
#ifndef ND_SIZE_AUDIT_H
#define ND_SIZE_AUDIT_H

#include "size/cases.h"
#include "size/report/plan.h"

/* For the network of the cases, with the plan installed. Fails if the plan does not hold. Else adds
 * the costs of use to the plan, and reports it, with the worst figures over the cases and the
 * failures that it does not protect against. */
nd_status nd_audit_plan(nd_cases *cases, nd_plan *plan, const nd_eval_options *options,
                        nd_result *result, nd_error *error);

#endif
