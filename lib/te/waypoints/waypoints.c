#include "te/waypoints/waypoints.h"

#include "te/tune/judge.h"

/* Gives the policy the one waypoint that lowers the peak most, if any does. */
static nd_status steer(const nd_tune_problem *problem, int policy, nd_tuning *tuning,
                       nd_tune_score *best, nd_error *error) {
    ND_TRY_MEMORY(ND_PUSH(&tuning->steerings, ((nd_steering){policy, 1, {0}})), error);
    int *waypoint = tuning->steerings.items[tuning->steerings.count - 1].nodes;
    const nd_policy *first = &problem->policies[policy];
    const nd_flow *flow = &problem->network->matrices.items[first->matrix].flows.items[first->flow];
    int chosen = ND_NONE;
    for (; *waypoint < problem->network->nodes.count && !nd_watch_expired(&problem->options.watch);
         ++*waypoint) {
        if (problem->may_be_waypoint[*waypoint] && *waypoint != flow->from &&
            *waypoint != flow->to) {
            nd_tune_score score;
            ND_TRY(nd_tune_judge(problem, tuning, problem->options.threads, &score, error));
            tuning->moves++;
            if (nd_tune_is_better(&score, best)) {
                *best = score;
                chosen = *waypoint;
            }
        }
    }
    *waypoint = chosen;
    tuning->steerings.count -= chosen == ND_NONE;
    return ND_OK;
}

nd_status nd_search_waypoints(const nd_tune_problem *problem, nd_tuning *tuning, nd_error *error) {
    nd_tune_score best = problem->given;
    for (int policy = 0;
         policy < problem->policy_count && tuning->steerings.count < problem->options.max_changes &&
         !nd_tune_is_at_bound(problem, best.peak);
         policy++) {
        ND_TRY(steer(problem, policy, tuning, &best, error));
    }
    tuning->stop =
        nd_stop_reason(&problem->options.watch, nd_tune_is_at_bound(problem, best.peak), false);
    return ND_OK;
}
