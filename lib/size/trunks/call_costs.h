/* What the calls that links carry cost, and the trunks that pay for themselves by saving it. */
#ifndef ND_SIZE_TRUNKS_CALL_COSTS_H
#define ND_SIZE_TRUNKS_CALL_COSTS_H

#include "size/cases.h"

/* By link. Calls are paid for on the intact network, in the matrix in which the link carries most.
 */
nd_status nd_find_call_costs(const nd_network *network, double *costs, nd_error *error);

/* No sizes that meet the targets make the calls cost less. */
nd_status nd_least_call_cost(const nd_network *network, double *least, nd_error *error);

/* Whether the sizes of trunk groups decide which of the priced links calls take. */
bool nd_trunks_can_save(const nd_network *network);

/* economy.c: changes a plan that meets the targets so that trunks and calls together cost less.
 * If it proves the plan the cheapest, it says so, and the plan's bound is the cost of its trunks.
 */
nd_status nd_buy_trunks_that_pay(const nd_cases *cases, const nd_size_problem *terms,
                                 nd_layer_plan *plan, bool *is_proven, nd_error *error);

#endif
