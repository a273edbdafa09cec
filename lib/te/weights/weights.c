#include "te/weights/weights.h"

#include "te/tune/judge.h"

enum { MOST_RISE = 16 };

static int count_changes(const nd_network *network, const double *weights) {
    int count = 0;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        count += weights[arc] != nd_arc_weight(network, arc);
    }
    return count;
}

/* Raises the busiest arc by the least that lowers the peak. */
static nd_status raise_busiest(const nd_tune_problem *problem, nd_tuning *tuning,
                               nd_tune_score *best, bool *has_gained, nd_error *error) {
    const int arc = best->arc;
    const int twin = problem->twins[arc] == ND_NONE ? arc : problem->twins[arc];
    const double former[] = {tuning->weights[arc], tuning->weights[twin]};
    for (int rise = 1; rise <= MOST_RISE && problem->may_change[arc]; rise++) {
        tuning->weights[arc] = tuning->weights[twin] = floor(former[0]) + rise;
        if (tuning->weights[arc] > problem->options.max_weight ||
            count_changes(problem->network, tuning->weights) > problem->options.max_changes ||
            nd_watch_expired(&problem->options.watch)) {
            break;
        }
        nd_tune_score score;
        ND_TRY(nd_tune_judge(problem, tuning, problem->options.threads, &score, error));
        tuning->moves++;
        if (nd_tune_is_better(&score, best)) {
            *best = score;
            *has_gained = true;
            return ND_OK;
        }
    }
    tuning->weights[arc] = former[0];
    tuning->weights[twin] = former[1];
    return ND_OK;
}

nd_status nd_search_weights(const nd_tune_problem *problem, nd_tuning *tuning, nd_error *error) {
    ND_TRY(nd_tuning_start_weights(tuning, problem->network, error));
    nd_tune_score best = problem->given;
    for (bool has_gained = true; has_gained && !nd_tune_is_at_bound(problem, best.peak);) {
        has_gained = false;
        ND_TRY(raise_busiest(problem, tuning, &best, &has_gained, error));
    }
    tuning->stop =
        nd_stop_reason(&problem->options.watch, nd_tune_is_at_bound(problem, best.peak), false);
    return ND_OK;
}
