/* Where to spend next: what a little more of each link would gain. */
#ifndef ND_STUDY_UPGRADES_H
#define ND_STUDY_UPGRADES_H

#include "eval/evaluation.h"

/* Adds the tables `capacity_gains` and `trunk_gains`. */
nd_status nd_upgrades_report(const nd_evaluation *evaluation, nd_result *result, nd_error *error);

/* capacity_gains.c: adds the first of them. */
nd_status nd_add_capacity_gains(const nd_evaluation *evaluation, nd_result *result,
                                nd_error *error);

#endif
