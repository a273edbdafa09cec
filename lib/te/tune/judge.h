/* Holding a setting to the evaluator, in every scenario.
 *
 * A setting keeps the targets if, in each scenario:
 * - a flow that meets its delay targets as given still does, and so does the mean delay;
 * - a flow whose slowest path would meet `max_delay` on idle links as given still has such a path,
 *   even if it is overloaded;
 * and if a network that met every target everywhere still does. */
#ifndef ND_TE_TUNE_JUDGE_H
#define ND_TE_TUNE_JUDGE_H

#include "te/tune/problem.h"

/* Sets `given` and `kept`. */
nd_status nd_tune_judge_given(nd_tune_problem *problem, nd_error *error);

/* An evaluation of each scenario, so it is for a search's best settings and not for its moves.
 * Threads may call it at once. */
nd_status nd_tune_judge(const nd_tune_problem *problem, const nd_tuning *tuning, int threads,
                        nd_tune_score *score, nd_error *error);

/* The peak alone, by the quickest way. */
nd_status nd_tune_find_peak(const nd_tune_problem *problem, const nd_tuning *tuning, double *peak,
                            nd_error *error);

/* The same, by scenario. */
nd_status nd_tune_find_peaks(const nd_tune_problem *problem, const nd_tuning *tuning, double *peaks,
                             nd_error *error);

/* What of a flow must stay so in a scenario. */
enum { ND_KEEPS_PATH_DELAY = 1, ND_KEEPS_DELAY = 2 };

static inline unsigned nd_tune_kept(const nd_tune_problem *problem, int scenario, int flow) {
    return problem->has_delay_targets ? problem->kept[scenario][flow] : 0;
}

static inline bool nd_tune_is_better(const nd_tune_score *score, const nd_tune_score *than) {
    return score->keeps_targets && score->peak < than->peak * (1 - 1e-9);
}

#endif
