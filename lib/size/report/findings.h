/* What the audit of a plan found, in a result. */
#ifndef ND_SIZE_REPORT_FINDINGS_H
#define ND_SIZE_REPORT_FINDINGS_H

#include "eval/report/eval.h"
#include "size/audit.h"

/* Adds the evaluation of the plan, with the worst figures over the cases and the failures that it
 * does not protect against. Sets `ok`, and a verdict that starts with the sentence `lead`. */
void nd_audit_report(const nd_audit *audit, const char *lead, const nd_eval_options *options,
                     nd_result *result);

#endif
