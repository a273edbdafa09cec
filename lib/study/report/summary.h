/* The summary and the verdict of a what-if study. A failure sticks in the result. */
#ifndef ND_STUDY_REPORT_SUMMARY_H
#define ND_STUDY_REPORT_SUMMARY_H

#include "study/availability.h"
#include "study/headroom.h"
#include "study/moves.h"

/* A study of one network, finished. */
typedef struct {
    nd_scenarios scenarios;
    nd_sweep sweep;
    bool has_headroom;
    nd_headroom headroom;
    nd_availability availability; /* zeroed if it is not asked for, as are the moves */
    nd_moves moves;
} nd_study;

/* `before` is the study without the changes, or NULL. `worst` is the evaluation of nd_sweep_worst.
 */
void nd_add_whatif_summary(const nd_study *study, const nd_study *before,
                           const nd_evaluation *worst, nd_result *result);

/* If the study adds failures, growth or other scales to a network that fails as it is, starts the
 * verdict with that, and its cause. */
nd_status nd_say_if_intact_fails(const nd_sweep *sweep, nd_result *result, nd_error *error);

/* For a sweep of which one shard is done. */
void nd_add_shard_summary(const nd_sweep *sweep, nd_shard shard, nd_result *result);

#endif
