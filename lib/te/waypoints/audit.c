#include "te/waypoints/audit.h"

#include <stdlib.h>

#include "base/system/parallel.h"
#include "eval/judge.h"
#include "model/geometry.h"
#include "te/tune/judge.h"

#define SAME_PEAK 1e-9
#define DELAY_CUT 0.0625F /* of a target, the first time that an estimate of delay proves low */
#define RISE_KEPT 0.75    /* of the load that a queue has gained, if that makes a flow late */

enum { ALL_IN_VIEW = 8, ADDED_AT_ONCE = 6 };

typedef struct {
    double peak;
    int arc;
    bool loses_target;
} finding;

typedef struct {
    const nd_views *views;
    nd_network *tuned;
    nd_scenarios scenarios;
    finding *findings; /* by scenario */
    bool minds_targets;
    const nd_watch *watch;
    nd_pool pool;
} inspection;

/* Those above `seen`, the worst first; but of those that peak on one arc only the worst, since
 * relieving it tends to relieve the rest. Gives how many. */
static int choose_worst(const nd_views *views, finding *findings, double seen, int *chosen) {
    int count = 0;
    while (count < ADDED_AT_ONCE) {
        int worst = ND_NONE;
        for (int at = 0; at < views->problem->scenario_count; at++) {
            const bool is_due = findings[at].loses_target || findings[at].peak > seen;
            if (is_due && (worst == ND_NONE || findings[at].peak > findings[worst].peak) &&
                nd_view_of(views, at) == ND_NONE) {
                worst = at;
            }
        }
        if (worst == ND_NONE) {
            break;
        }
        chosen[count++] = worst;
        const int arc = findings[worst].arc;
        for (int at = 0; at < views->problem->scenario_count; at++) {
            findings[at].peak = findings[at].arc == arc ? -1 : findings[at].peak;
        }
        findings[worst].loses_target = false;
    }
    return count;
}

nd_status nd_audit_start(nd_views *views, const nd_watch *watch, nd_error *error) {
    const nd_tune_problem *problem = views->problem;
    int chosen[ALL_IN_VIEW] = {problem->given.scenario};
    int count = 1;
    if (problem->scenario_count <= ALL_IN_VIEW) {
        for (count = 0; count < problem->scenario_count; count++) {
            chosen[count] = count;
        }
    } else {
        /* Most failures are much like the intact network, so it stands for them. */
        const int intact = problem->given.scenario -
                           problem->given.scenario % (int)problem->scenarios.outage_count;
        chosen[0] = intact;
        chosen[1] = problem->given.scenario;
        count = chosen[1] == intact ? 1 : 2;
    }
    return nd_views_add(views, chosen, count, watch, error);
}

static bool is_late(const nd_tune_problem *problem, const nd_evaluation *evaluation, int scenario,
                    int flow) {
    return (nd_tune_kept(problem, scenario, flow) & ND_KEEPS_DELAY) != 0 &&
           (flow < evaluation->matrix->flows.count ? evaluation->standings[flow] != ND_FINE
                                                   : evaluation->totals.mean_delay_missed);
}

static bool has_slow_path(const nd_tune_problem *problem, const nd_evaluation *evaluation,
                          int scenario, int flow, const double *paths_s) {
    return (nd_tune_kept(problem, scenario, flow) & ND_KEEPS_PATH_DELAY) != 0 &&
           nd_misses(paths_s[flow], nd_flow_max_delay_s(evaluation->network,
                                                        nd_flow_profile(evaluation->matrix, flow)));
}

/* By flow, the propagation on its slowest path. NULL if memory runs out. */
static double *time_paths(nd_evaluation *evaluation) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    nd_pool *pool = &evaluation->pool;
    double *paths_s = ND_NEW(pool, double, evaluation->matrix->flows.count);
    nd_onward_delay *onward = ND_NEW(pool, nd_onward_delay, nd_place_count(routes));
    nd_hop_delays idle;
    nd_hop_delays_create(&idle, &evaluation->loads, pool);
    if (pool->failed) {
        return NULL;
    }
    for (int at = 0; at < routes->level_count * idle.arc_count; at++) {
        idle.latency_s[at] = nd_link_propagation_s(
            evaluation->network,
            &evaluation->network->links.items[nd_arc_link(at % idle.arc_count)]);
        idle.seconds_per_bit[at % idle.arc_count] = 0;
    }
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        nd_aggregate_delays(routes, aggregate, &idle, onward);
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            paths_s[flow] =
                fmax(paths_s[flow], onward[nd_entry_place(routes, aggregate, flow)].worst_s);
        }
    }
    return paths_s;
}

/* Lists the flows that have lost a target. The mean delay comes after the last flow. */
static nd_status find_late(const inspection *check, int scenario, nd_evaluation *evaluation,
                           nd_ints *late, nd_error *error) {
    const nd_tune_problem *problem = check->views->problem;
    if (!problem->has_delay_targets) {
        return ND_OK;
    }
    const double *paths_s = time_paths(evaluation);
    ND_TRY_MEMORY(paths_s != NULL, error);
    for (int flow = 0; flow <= evaluation->matrix->flows.count; flow++) {
        if (is_late(problem, evaluation, scenario, flow) ||
            has_slow_path(problem, evaluation, scenario, flow, paths_s)) {
            ND_TRY_MEMORY(ND_PUSH(late, flow), error);
        }
    }
    return ND_OK;
}

static nd_status evaluate(const inspection *check, int number, const nd_state *state,
                          finding *found, nd_ints *late, nd_error *error) {
    nd_evaluation evaluation;
    nd_status status = nd_evaluate(state, 1, &evaluation, error);
    status = status == ND_OK ? find_late(check, number, &evaluation, late, error) : status;
    *found =
        (finding){fmax(evaluation.totals.max_utilization, 0), evaluation.totals.busiest_arc,
                  late->count > 0 || (check->views->problem->given.ok && !evaluation.totals.ok)};
    nd_evaluation_free(&evaluation);
    return status;
}

static nd_status weigh(const nd_state *state, nd_pool *pool, finding *found, nd_error *error) {
    double *bps = ND_NEW(pool, double, nd_arc_count(state->network));
    ND_TRY_MEMORY(!pool->failed, error);
    ND_TRY(nd_find_queue_loads(state, bps, error));
    *found = (finding){0, ND_NONE, false};
    for (int arc = 0; arc < nd_arc_count(state->network); arc++) {
        const double capacity_bps = state->network->links.items[nd_arc_link(arc)].capacity_bps;
        if (bps[arc] > found->peak * capacity_bps) {
            *found = (finding){bps[arc] / capacity_bps, arc, false};
        }
    }
    return ND_OK;
}

static nd_status inspect(const inspection *check, int number, nd_ints *late, nd_error *error) {
    const nd_scenario scenario = nd_scenario_at(&check->scenarios, number);
    nd_pool pool = {0};
    const nd_state state = nd_scenario_state(&check->scenarios, &scenario, &pool);
    finding *found = &check->findings[number];
    const nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error)
                             : check->minds_targets
                                 ? evaluate(check, number, &state, found, late, error)
                                 : weigh(&state, &pool, found, error);
    nd_pool_free(&pool);
    return status;
}

static nd_status inspect_task(void *context, int number, int worker, nd_error *error) {
    (void)worker;
    const inspection *check = context;
    nd_ints late = {0};
    check->findings[number].peak = INFINITY;
    const nd_status status =
        nd_watch_expired(check->watch) ? ND_OK : inspect(check, number, &late, error);
    free(late.items);
    return status;
}

static nd_status inspect_all(inspection *check, const nd_steerings *changes, nd_error *error) {
    const nd_tune_problem *problem = check->views->problem;
    const int count = problem->scenario_count;
    const nd_tuning tuning = {.steerings = {changes->items, changes->count, changes->count}};
    check->tuned = nd_network_copy(problem->network);
    check->findings = ND_NEW(&check->pool, finding, count);
    ND_TRY_MEMORY(check->tuned != NULL && !check->pool.failed, error);
    ND_TRY(nd_tuning_apply(problem, &tuning, check->tuned, error));
    ND_TRY(
        nd_scenarios_create(&check->scenarios, check->tuned, &problem->scenarios.options, error));
    ND_TRY(nd_scenarios_keep_routes(&check->scenarios, problem->options.threads, error));
    return nd_parallel_for(count, nd_worker_count(problem->options.threads, count), inspect_task,
                           check, error);
}

/* Marks the queues that a flow crosses as given. */
static nd_status mark_queues(const nd_view *view, const bool *is_late_flow, bool *is_marked,
                             nd_error *error) {
    nd_packet_routes routes;
    const nd_status status = nd_packet_routes_find(&view->state, 1, &routes, error);
    bool *is_reached = status == ND_OK ? ND_NEW(&routes.pool, bool, nd_place_count(&routes)) : NULL;
    for (int index = 0; is_reached != NULL && index < routes.aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes.aggregates.items[index];
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            is_reached[nd_entry_place(&routes, aggregate, flow)] |= is_late_flow[flow];
        }
        for (int step = 0; step < aggregate->step_count; step++) {
            if (is_reached[nd_step_tail(&routes, aggregate, step)]) {
                is_reached[nd_step_head(&routes, aggregate, step)] = true;
                is_marked[nd_queue_of(routes.network, aggregate->steps[step].arc)] = true;
            }
        }
        for (int step = 0; step < aggregate->step_count; step++) {
            is_reached[nd_step_tail(&routes, aggregate, step)] = false;
        }
        is_reached[aggregate->end] = false;
    }
    nd_packet_routes_free(&routes);
    return status == ND_OK ? ND_MEMORY_STATUS(is_reached != NULL, error) : status;
}

static void cut_delay(const nd_views *views, int policy, bool *is_undone) {
    if (!is_undone[policy]) {
        views->delay_cuts[policy] = fmaxf(2 * views->delay_cuts[policy], DELAY_CUT);
    }
    is_undone[policy] = true;
}

/* A late flow that was moved goes back, and is allowed less from now on. One that was not is late
 * for the load that others have brought, so its queues get ceilings; for the mean delay all do. */
static nd_status learn(inspection *check, const nd_layout *layout, int number, const nd_ints *late,
                       bool *is_undone, nd_error *error) {
    const nd_views *views = check->views;
    const nd_view *view = &views->views.items[number];
    const int flow_count = view->state.matrix->flows.count;
    bool *is_late_flow = ND_NEW(&check->pool, bool, flow_count + 1);
    bool *is_marked = ND_NEW(&check->pool, bool, views->stride);
    ND_TRY_MEMORY(!check->pool.failed, error);
    for (int at = 0; at < late->count; at++) {
        const int flow = late->items[at];
        const int policy =
            flow < flow_count ? views->problem->policy_of[view->matrix][flow] : ND_NONE;
        if (policy != ND_NONE && layout->places[policy] > 0) {
            cut_delay(views, policy, is_undone);
        } else {
            is_late_flow[flow] = true;
        }
    }
    ND_TRY(mark_queues(view, is_late_flow, is_marked, error));
    const double *bps = layout->bps + (ptrdiff_t)number * views->stride;
    for (int queue = 0; queue < views->stride; queue++) {
        const double given_bps = view->given_bps[queue];
        if ((is_marked[queue] || is_late_flow[flow_count]) &&
            bps[queue] > given_bps * (1 + SAME_PEAK)) {
            view->ceiling_bps[queue] =
                fmin(view->ceiling_bps[queue], given_bps + RISE_KEPT * (bps[queue] - given_bps));
        }
    }
    return ND_OK;
}

static nd_status learn_in_views(inspection *check, nd_layout *layout, nd_error *error) {
    const nd_views *views = check->views;
    bool *is_undone = ND_NEW(&check->pool, bool, views->problem->policy_count);
    nd_status status = ND_MEMORY_STATUS(!check->pool.failed, error);
    for (int view = 0; status == ND_OK && view < views->views.count; view++) {
        const int scenario = views->views.items[view].scenario;
        if (check->findings[scenario].loses_target && !nd_watch_expired(check->watch)) {
            nd_ints late = {0};
            status = inspect(check, scenario, &late, error);
            status = status == ND_OK ? learn(check, layout, view, &late, is_undone, error) : status;
            free(late.items);
        }
    }
    for (int at = layout->changes.count - 1; status == ND_OK && at >= 0; at--) {
        const nd_steering given =
            nd_given_steering(views->problem, layout->changes.items[at].policy);
        if (is_undone[given.policy]) {
            nd_layout_steer(layout, &given);
        }
    }
    return status == ND_OK ? ND_MEMORY_STATUS(!layout->pool.failed, error) : status;
}

static nd_status conclude(inspection *check, nd_views *views, nd_layout *layout, double seen,
                          nd_audit *audit, nd_error *error) {
    bool loses_target = false;
    audit->peak = 0;
    for (int at = 0; at < views->problem->scenario_count; at++) {
        audit->peak = fmax(audit->peak, check->findings[at].peak);
        loses_target |= check->findings[at].loses_target;
    }
    audit->peak = loses_target ? INFINITY : audit->peak;
    if (nd_watch_expired(check->watch)) {
        return ND_OK;
    }
    ND_TRY(loses_target ? learn_in_views(check, layout, error) : ND_OK);
    int chosen[ADDED_AT_ONCE];
    const int count = choose_worst(views, check->findings, seen * (1 + SAME_PEAK), chosen);
    audit->has_taught = loses_target || count > 0;
    return count > 0 ? nd_views_add(views, chosen, count, check->watch, error) : ND_OK;
}

/* Whether a lower peak could still lose a target. */
static bool has_targets_at_stake(const nd_tune_problem *problem) {
    return problem->has_delay_targets || (problem->given.ok && nd_has_targets(problem->network));
}

nd_status nd_audit_layout(nd_views *views, nd_layout *layout, double seen, const nd_watch *watch,
                          nd_audit *audit, nd_error *error) {
    const nd_tune_problem *problem = views->problem;
    *audit = (nd_audit){.peak = seen};
    if (views->views.count == problem->scenario_count && !problem->has_delay_targets) {
        return ND_OK;
    }
    inspection check = {
        .views = views, .minds_targets = has_targets_at_stake(problem), .watch = watch};
    nd_status status = inspect_all(&check, &layout->changes, error);
    status = status == ND_OK ? conclude(&check, views, layout, seen, audit, error) : status;
    nd_scenarios_free(&check.scenarios);
    nd_network_free(check.tuned);
    nd_pool_free(&check.pool);
    return status;
}
