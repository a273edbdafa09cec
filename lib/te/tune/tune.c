#include "te/tune/tune.h"

#include "te/tune/judge.h"
#include "te/waypoints/waypoints.h"
#include "te/weights/weights.h"

#define SEARCH_SHARE 0.95 /* of the time; the rest is for checking */

static int count_changes(const nd_network *network, const nd_tuning *tuning) {
    int count = tuning->steerings.count;
    for (int arc = 0; tuning->weights != NULL && arc < nd_arc_count(network); arc++) {
        count += tuning->weights[arc] != nd_arc_weight(network, arc);
    }
    return count;
}

static nd_status tune(nd_tune_problem *problem, nd_tuning *tuning, nd_network *network,
                      const nd_eval_options *report, nd_result **built, nd_error *error) {
    problem->options.watch = nd_watch_share(&problem->options.watch, SEARCH_SHARE);
    nd_tune_search *search =
        problem->options.method == ND_TUNE_WEIGHTS ? nd_search_weights : nd_search_waypoints;
    ND_TRY(search(problem, tuning, error));
    const int64_t moves = tuning->moves;
    nd_tune_score score;
    ND_TRY(nd_tune_judge(problem, tuning, problem->options.threads, &score, error));
    if (!nd_tune_is_better(&score, &problem->given)) {
        nd_tuning_free(tuning);
        score = problem->given;
    }
    const int changes = count_changes(network, tuning);
    ND_TRY(nd_tuning_apply(problem, tuning, network, error));
    ND_TRY(nd_eval_with(network, report, built, error));
    (*built)->command = "tune";
    (*built)->ok = score.ok;
    nd_summary_number(*built, "max_utilization", "highest utilization", ND_UTILIZATION, score.peak);
    nd_summary_number(*built, "max_utilization_before", "before tuning", ND_UTILIZATION,
                      problem->given.peak);
    nd_summary_number(*built, "changes", "changes", ND_COUNT, changes);
    nd_summary_number(*built, "moves", NULL, ND_COUNT, (double)moves);
    return ND_OK;
}

nd_status nd_tune(nd_network *network, const nd_tune_options *options,
                  const nd_eval_options *report, nd_result **result, nd_error *error) {
    nd_tune_problem problem;
    nd_tuning tuning = {0};
    nd_result *built = NULL;
    nd_status status = nd_tune_problem_create(&problem, network, options, error);
    status = status == ND_OK ? tune(&problem, &tuning, network, report, &built, error) : status;
    nd_tuning_free(&tuning);
    nd_tune_problem_free(&problem);
    return nd_result_finish(built, status, result, error);
}
