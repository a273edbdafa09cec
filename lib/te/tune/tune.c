#include "te/tune/tune.h"

#include "te/tune/judge.h"
#include "te/tune/report.h"
#include "te/waypoints/waypoints.h"
#include "te/weights/weights.h"

#define BOUND_SHARE 0.25   /* of the time, at most */
#define CLOSING_SHARE 0.25 /* the same, for ordering and checking */
#define ORDERING_S 0.5
#define GRACE_S 0.4 /* past the limit, or an interrupt */

enum { CLOSING_JUDGMENTS = 3 };

/* What the search must leave, where a judgment takes so long. Each metric needs one more. */
static double closing_s(const nd_tune_problem *problem, double judging_s) {
    const nd_tune_options *options = &problem->options;
    const double steps = options->method == ND_TUNE_WEIGHTS
                             ? fmin(options->max_changes, problem->network->links.count / 4.0)
                             : CLOSING_JUDGMENTS;
    return CLOSING_JUDGMENTS * judging_s +
           fmin(ORDERING_S + steps * judging_s, CLOSING_SHARE * nd_watch_left_s(&options->watch));
}

nd_watch nd_tune_closing_watch(const nd_watch *watch) {
    nd_watch closing = *watch;
    closing.interrupt = nd_watch_expired(watch) ? NULL : watch->interrupt;
    closing.deadline_s = nd_clock_s() + nd_watch_left_s(watch) + GRACE_S;
    return closing;
}

static nd_status search(nd_tune_problem *problem, double judging_s, nd_tune_outcome *outcome,
                        nd_error *error) {
    nd_watch *watch = &problem->options.watch;
    if (watch->deadline_s != 0) {
        watch->deadline_s -= fmin(closing_s(problem, judging_s), nd_watch_left_s(watch) / 2);
    }
    const nd_watch for_bound = nd_watch_share(watch, BOUND_SHARE);
    ND_TRY(nd_tune_find_bound(problem, &for_bound, &outcome->proof, error));
    if (problem->options.max_changes == 0 || nd_tune_is_at_bound(problem, problem->given.peak)) {
        return ND_OK;
    }
    return problem->options.method == ND_TUNE_WEIGHTS
               ? nd_search_weights(problem, &outcome->found, error)
               : nd_search_waypoints(problem, &outcome->found, error);
}

static nd_status conclude(nd_tune_outcome *outcome, const nd_watch *watch, nd_error *error) {
    const nd_watch closing = nd_tune_closing_watch(watch);
    ND_TRY(nd_order_changes(&outcome->changes, outcome->problem, &outcome->found, &closing, error));
    ND_TRY(nd_end_changes(&outcome->changes, &closing, &outcome->score, error));
    nd_tuning kept = {0};
    nd_status status = nd_steps_tuning(&outcome->changes.steps, &kept, error);
    if (status == ND_OK) {
        status = nd_tuned_copy(outcome->problem, &kept, &outcome->tuned, error);
    }
    nd_tuning_free(&kept);
    return status;
}

nd_status nd_tune(nd_network *network, const nd_tune_options *options,
                  const nd_eval_options *report, nd_result **result, nd_error *error) {
    nd_tune_problem problem;
    nd_tune_outcome outcome = {.problem = &problem};
    const double start_s = nd_clock_s();
    nd_status status = nd_tune_problem_create(&problem, network, options, error);
    const double judging_s = nd_clock_s() - start_s;
    status = status == ND_OK ? search(&problem, judging_s, &outcome, error) : status;
    status = status == ND_OK ? conclude(&outcome, &options->watch, error) : status;
    nd_result *built = status == ND_OK ? nd_result_new("tune") : NULL;
    if (built != NULL) {
        status = nd_tune_report(&outcome, report, built, error);
    }
    nd_steps_free(&outcome.changes.steps);
    nd_tuning_free(&outcome.found);
    nd_tune_problem_free(&problem);
    status = nd_result_finish(built, status, result, error);
    if (status == ND_OK) {
        const nd_network given = *network;
        *network = *outcome.tuned;
        *outcome.tuned = given;
    }
    nd_network_free(outcome.tuned);
    return status;
}
