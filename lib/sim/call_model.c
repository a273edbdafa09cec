#include "sim/call_model.h"

/* Each call in progress takes memory, in each replication. */
#define MOST_CALLS_AT_ONCE 1e7

static nd_status check_route(const nd_call_routes *calls, const nd_call_route *route,
                             nd_error *error) {
    const int link = nd_route_waiting_link(calls, route);
    const char *why = link == ND_NONE ? NULL : nd_why_cannot_wait(calls, route);
    nd_flow_name room;
    return why == NULL ? ND_OK
                       : ND_FAIL(error, "flow %s %s, and so cannot wait at link %s",
                                 nd_flow_id(calls->network, calls->matrix, route->flow, &room), why,
                                 nd_link_id(calls->network, link));
}

static nd_status check_routes(const nd_call_routes *calls, nd_error *error) {
    double erlangs = 0;
    double trunks = 0;
    for (int index = 0; index < calls->routes.count; index++) {
        ND_TRY(check_route(calls, &calls->routes.items[index], error));
        erlangs += nd_route_erlangs(calls, &calls->routes.items[index]);
    }
    for (int hop = 0; hop < calls->links.count; hop++) {
        trunks += calls->network->links.items[calls->links.items[hop]].trunks;
    }
    if (fmin(erlangs, trunks) > MOST_CALLS_AT_ONCE) {
        return ND_FAIL(error,
                       "%.3g erlangs are too many to simulate call by call (at most %.0f): use "
                       "eval, or simulate a part of the network",
                       erlangs, MOST_CALLS_AT_ONCE);
    }
    return ND_OK;
}

static nd_sim_route describe(const nd_call_routes *calls, int index) {
    const nd_call_route *route = &calls->routes.items[index];
    const nd_profile *profile = nd_flow_profile(calls->matrix, route->flow);
    const int *links = calls->links.items + route->hops.first;
    return (nd_sim_route){
        .links = links,
        .links_end = links + route->hops.count,
        .width = profile->width,
        .hold_s = nd_sim_hold_s(profile),
        .flow = route->flow,
        .waiting_link = nd_route_waiting_link(calls, route),
        .is_overflow = route->is_overflow,
        .has_overflow = index + 1 < calls->routes.count && route[1].is_overflow,
    };
}

/* The evaluator too lets such calls through an unsized link, and gives them no blocking figure. */
static void leave_out_unsized(nd_call_model *model, bool *is_unsized) {
    nd_sim_route *const end = model->routes + model->route_count;
    for (const nd_sim_route *route = model->routes; route < end; route++) {
        for (const int *link = route->links; link < route->links_end; link++) {
            is_unsized[route->flow] |= isnan(model->network->links.items[*link].trunks) != 0;
        }
    }
    for (nd_sim_route *route = model->routes; route < end; route++) {
        route->flow = is_unsized[route->flow] ? ND_NONE : route->flow;
    }
}

static double find_common_hold_s(const nd_call_model *model, const double *rates) {
    double hold_s = 0;
    for (int index = 0; index < model->route_count; index++) {
        if (rates[index] > 0) {
            if (hold_s != 0 && hold_s != model->routes[index].hold_s) {
                return 0;
            }
            hold_s = model->routes[index].hold_s;
        }
    }
    return model->holding == ND_HOLD_EXPONENTIAL ? hold_s : 0;
}

nd_status nd_call_model_prepare(const nd_sim_setup *setup, nd_pool *pool, const void **prepared,
                                nd_error *error) {
    const nd_call_routes *calls = setup->calls;
    const int count = calls->routes.count;
    ND_TRY(check_routes(calls, error));
    nd_call_model *model = ND_NEW(pool, nd_call_model, 1);
    nd_sim_route *routes = ND_NEW(pool, nd_sim_route, count);
    nd_alias *first_tries = ND_NEW(pool, nd_alias, count);
    double *rates = ND_NEW(pool, double, count);
    bool *is_unsized = ND_NEW(pool, bool, calls->matrix->flows.count);
    ND_TRY_MEMORY(!pool->failed, error);
    *model = (nd_call_model){.network = calls->network,
                             .routes = routes,
                             .route_count = count,
                             .first_tries = first_tries,
                             .holding = setup->holding,
                             .sigma = nd_lognormal_sigma(setup->holding_cv2)};
    for (int index = 0; index < count; index++) {
        routes[index] = describe(calls, index);
        rates[index] = nd_route_erlangs(calls, &calls->routes.items[index]) / routes[index].hold_s;
        model->calls_per_s += rates[index];
    }
    if (model->calls_per_s > 0) {
        nd_alias_fill(first_tries, rates, count);
    }
    model->common_hold_s = find_common_hold_s(model, rates);
    leave_out_unsized(model, is_unsized);
    *prepared = model;
    return ND_OK;
}
