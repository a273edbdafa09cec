/* The calls of an evaluation. */
#include "eval/layers.h"

#include <math.h>

#include "model/names/keys.h"
#include "model/tariff.h"

/* With widths or overflow a link's work grows with the trunks that are ever busy. */
#define MOST_BUSY_TRUNKS 1e7

/* The first call flows with a width and with overflow paths, or ND_NONE. */
typedef struct {
    int wide, overflowing;
    double trunk_erlangs;
} call_survey;

static call_survey survey(const nd_matrix *matrix) {
    call_survey found = {ND_NONE, ND_NONE, 0};
    for (int flow = matrix->flows.count - 1; flow >= 0; flow--) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        if (profile->traffic == ND_CALLS) {
            found.wide = profile->width != 1 ? flow : found.wide;
            found.overflowing = profile->overflow.count > 0 ? flow : found.overflowing;
            found.trunk_erlangs += matrix->flows.items[flow].amount * profile->width;
        }
    }
    return found;
}

bool nd_has_plain_calls(const nd_network *network, const nd_matrix *matrix) {
    const call_survey found = survey(matrix);
    return found.wide == ND_NONE && found.overflowing == ND_NONE &&
           (!nd_measure_is_used(network, ND_WAIT) || !nd_matrix_has(matrix, ND_CALLS));
}

static nd_status check_queues(const nd_call_routes *routes, nd_error *error) {
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const int link = nd_route_waiting_link(routes, route);
        const char *why = link == ND_NONE ? NULL : nd_why_cannot_wait(routes, route);
        if (why != NULL) {
            nd_flow_name room;
            return ND_FAIL(error,
                           "flow %s %s and crosses the waiting link %s, which no model covers: "
                           "route it elsewhere, or drop \"waiting\"",
                           nd_flow_id(routes->network, routes->matrix, route->flow, &room), why,
                           nd_link_id(routes->network, link));
        }
    }
    return ND_OK;
}

static nd_status check_sizes(const nd_network *network, double trunk_erlangs, nd_error *error) {
    for (int link = 0; trunk_erlangs > MOST_BUSY_TRUNKS && link < network->links.count; link++) {
        if (network->links.items[link].trunks > MOST_BUSY_TRUNKS &&
            !nd_has_unlimited_trunks(&network->links.items[link])) {
            return ND_FAIL(error,
                           "link %s is too large for the models of width and overflow, which take "
                           "up to %.0f busy trunks: count in larger units",
                           nd_link_id(network, link), MOST_BUSY_TRUNKS);
        }
    }
    return ND_OK;
}

nd_status nd_check_calls(const nd_network *network, const nd_matrix *matrix, nd_error *error) {
    const call_survey found = survey(matrix);
    nd_flow_name rooms[2];
    if (found.overflowing != ND_NONE && found.wide != ND_NONE) {
        return ND_FAIL(error,
                       "no model covers overflow (flow %s) together with a width above 1 (flow "
                       "%s): drop one of them",
                       nd_flow_id(network, matrix, found.overflowing, &rooms[0]),
                       nd_flow_id(network, matrix, found.wide, &rooms[1]));
    }
    if (found.overflowing != ND_NONE && network->models.loss != ND_FIXED_POINT) {
        return ND_FAIL(error,
                       "the loss model %s does not cover overflow (flow %s): use fixed-point",
                       ND_LOSS_MODEL_NAMES[network->models.loss],
                       nd_flow_id(network, matrix, found.overflowing, &rooms[0]));
    }
    if (found.overflowing != ND_NONE || found.wide != ND_NONE) {
        ND_TRY(check_sizes(network, found.trunk_erlangs, error));
    }
    if (!nd_measure_is_used(network, ND_WAIT)) {
        return ND_OK;
    }
    nd_call_routes routes;
    nd_status status = nd_call_routes_find(ND_INTACT(network, matrix), &routes, error);
    status = status == ND_OK ? check_queues(&routes, error) : status;
    nd_call_routes_free(&routes);
    return status;
}

/* The mean holding time of a link's calls, weighted by load: with it Erlang C's wait has the factor
 * (1 + cv2) / 2 of Lee and Longton (1959) for a mix of times. Refuses a target that it leaves
 * unknown. */
static nd_status find_hold(const nd_evaluation *evaluation, int link, double *hold_s,
                           nd_error *error) {
    const nd_blocking *blocking = &evaluation->blocking;
    int lacking = ND_NONE;
    bool has_target = false;
    *hold_s = 0;
    for (int user = blocking->user_starts[link]; user < blocking->user_starts[link + 1]; user++) {
        const nd_call_route *route = &blocking->routes->routes.items[blocking->users[user]];
        const nd_profile *profile = nd_flow_profile(evaluation->matrix, route->flow);
        const double erlangs = nd_route_erlangs(blocking->routes, route);
        if (erlangs > 0) {
            *hold_s += erlangs / blocking->offered_erlangs[link] * profile->hold_s;
            lacking = lacking == ND_NONE && isnan(profile->hold_s) ? route->flow : lacking;
            has_target |= !isnan(nd_measure_target(evaluation->network, profile, ND_WAIT));
        }
    }
    if (has_target && lacking != ND_NONE) {
        nd_flow_name room;
        return ND_FAIL(
            error,
            "a max_mean_wait target at link %s needs the holding time of its calls: give "
            "flow %s a \"hold\"",
            nd_link_id(evaluation->network, link),
            nd_flow_id(evaluation->network, evaluation->matrix, lacking, &room));
    }
    return ND_OK;
}

static nd_status queue_calls(nd_evaluation *evaluation, int link, nd_error *error) {
    nd_blocking *blocking = &evaluation->blocking;
    const double trunks = evaluation->network->links.items[link].trunks;
    const double erlangs = blocking->offered_erlangs[link];
    double hold_s;
    ND_TRY(find_hold(evaluation, link, &hold_s, error));
    nd_group_wait *group = &blocking->waits[link];
    *group = (nd_group_wait){NAN, NAN};
    if (isinf(trunks)) {
        *group = (nd_group_wait){0, 0};
    } else if (trunks > 0) {
        const nd_wait wait = nd_erlang_c_wait(erlangs, trunks);
        *group = (nd_group_wait){wait.waiting,
                                 erlangs >= trunks ? INFINITY : hold_s * nd_wait_mean(wait)};
    }
    for (int user = blocking->user_starts[link]; user < blocking->user_starts[link + 1]; user++) {
        const nd_call_route *route = &blocking->routes->routes.items[blocking->users[user]];
        evaluation->measures[ND_WAIT][route->flow] += route->share * group->mean_s;
        evaluation->measures[ND_WAIT_PROBABILITY][route->flow] += route->share * group->probability;
        if (erlangs >= trunks) {
            evaluation->standings[route->flow] = ND_OVERLOADED;
        }
    }
    return ND_OK;
}

static nd_status queue_all(nd_evaluation *evaluation, nd_error *error) {
    const nd_network *network = evaluation->network;
    evaluation->blocking.waits = ND_NEW(&evaluation->pool, nd_group_wait, network->links.count);
    ND_TRY_MEMORY(!evaluation->pool.failed, error);
    for (int link = 0; link < network->links.count; link++) {
        if (network->links.items[link].waiting) {
            ND_TRY(queue_calls(evaluation, link, error));
        }
    }
    return ND_OK;
}

static void mark_unsized(nd_evaluation *evaluation) {
    const nd_blocking *blocking = &evaluation->blocking;
    for (int link = 0; link < evaluation->network->links.count; link++) {
        const nd_link *item = &evaluation->network->links.items[link];
        for (int user = blocking->user_starts[link];
             isnan(item->trunks) && !item->waiting && user < blocking->user_starts[link + 1];
             user++) {
            evaluation->mean[blocking->routes->routes.items[blocking->users[user]].flow] = NAN;
        }
    }
}

static void warn_of_two_states(nd_evaluation *evaluation) {
    const nd_call_routes *routes = &evaluation->call_routes;
    double erlangs = 0;
    for (int route = 0; route < routes->routes.count; route++) {
        erlangs += nd_route_erlangs(routes, &routes->routes.items[route]);
    }
    nd_notes_add(&evaluation->warnings,
                 "the network has two stable states, which lose %.3g%% and %.3g%% of the calls; "
                 "the worse is shown (a \"reserve\" on the links keeps overflow from taking over)",
                 100 * evaluation->blocking.better_lost_erlangs / erlangs,
                 100 * nd_lost_erlangs(&evaluation->blocking) / erlangs);
}

nd_status nd_evaluate_calls(nd_evaluation *evaluation, const nd_state *state,
                            nd_mutual_method method, nd_error *error) {
    const nd_network *network = evaluation->network;
    nd_blocking *blocking = &evaluation->blocking;
    double *trunks = ND_NEW(&evaluation->pool, double, network->links.count);
    ND_TRY_MEMORY(trunks != NULL, error);
    nd_losing_trunks(network, trunks);
    ND_TRY(nd_call_routes_find(state, &evaluation->call_routes, error));
    ND_TRY(nd_blocking_create(blocking, &evaluation->call_routes, error));
    ND_TRY(nd_blocking_solve(blocking, trunks, error));
    ND_TRY(nd_mutual_correct(blocking, trunks, method, &evaluation->warnings, error));
    nd_flow_blocking(blocking, evaluation->mean);
    mark_unsized(evaluation);
    if (blocking->has_two_states) {
        warn_of_two_states(evaluation);
    }
    nd_mark_unrouted(evaluation, &evaluation->call_routes.unrouted, 1);
    return evaluation->measures[ND_WAIT] == NULL ? ND_OK : queue_all(evaluation, error);
}
