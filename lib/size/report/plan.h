/* The result of a sizing. */
#ifndef ND_SIZE_REPORT_PLAN_H
#define ND_SIZE_REPORT_PLAN_H

#include "size/report/bill.h"

/* Starts a result, for the caller to add to and finish. `bill` is what the tables show as bought,
 * or NULL for the sizing's own plan. */
nd_status nd_sizing_report(const nd_sizing *sizing, const nd_bill *bill,
                           const nd_size_options *options, nd_result **built, nd_error *error);

/* Every key and table of a result with a plan, null and without rows, for one that has none. */
void nd_plan_report_blank(const nd_network *network, const nd_size_options *options,
                          nd_result *result);

#endif
