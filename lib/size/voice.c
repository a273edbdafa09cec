#include "size/voice.h"

#include <math.h>

#include "eval/judge.h"
#include "model/voice.h"
#include "numeric/gap.h"
#include "route/call_routes.h"

static bool is_open_to_voice(const nd_link *link) {
    return nd_has_codec(link) && !link->fixed && nd_link_is_built(link, ND_CALLS);
}

void nd_open_voice_links(nd_network *network) {
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        if (is_open_to_voice(link) && link->capacity_bps == 0) {
            link->capacity_bps = NAN;
        }
    }
}

/* Of modules, at the best value. */
static double cost_per_bps(const nd_network *network, const nd_link *link) {
    double least = link->modules.count > 0 ? INFINITY : link->cost_per_mbps / 1e6;
    for (int at = 0; at < link->modules.count; at++) {
        const nd_module *module = &network->modules.items[link->modules.first + at];
        least = fmin(least, module->cost / module->capacity_bps);
    }
    return least;
}

void nd_price_voice(nd_network *network) {
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        const double target = nd_link_max_utilization(network, link);
        if (is_open_to_voice(link)) {
            link->cost_per_trunk += nd_trunk_bps(link) * cost_per_bps(network, link) /
                                    (target > 0 ? fmin(target, 1) : 1);
        }
    }
}

/* Whether every trunk adds to the cost of the capacities just what nd_price_voice says. Then the
 * two sizings are one problem in two parts. */
static bool is_priced_exactly(const nd_network *network, const nd_cases *cases,
                              const nd_plan *plan) {
    const nd_targets *targets = &network->targets;
    const bool has_delay_targets =
        !isnan(targets->mean_delay_s) || !isnan(targets->failure_max_delay_s) ||
        !isnan(nd_tightest_delay_s(network, network->matrices.items, network->matrices.count));
    bool is_exact = !plan->keeps_installed && isnan(targets->failure_max_utilization);
    for (int index = 0; is_exact && index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        is_exact = !is_open_to_voice(link) ||
                   (link->modules.count == 0 && cases->halves[index] == ND_NONE &&
                    !(has_delay_targets && nd_link_max_utilization(network, link) < 1));
    }
    return is_exact;
}

static bool are_single_hops(const nd_call_routes *routes) {
    bool are_single = true;
    for (int at = 0; are_single && at < routes->routes.count; at++) {
        const nd_call_route *route = &routes->routes.items[at];
        const nd_profile *profile = nd_flow_profile(routes->matrix, route->flow);
        are_single = route->hops.count == 1 && route->share == 1 && profile->width == 1 &&
                     profile->overflow.count == 0;
    }
    return are_single;
}

/* Whether each call takes one group, so that the cheapest trunks are the fewest on every link. */
static nd_status are_groups_apart(const nd_cases *cases, bool *are_apart, nd_error *error) {
    nd_status status = ND_OK;
    *are_apart = true;
    for (int number = 0; status == ND_OK && *are_apart && number < cases->count; number++) {
        nd_pool pool = {0};
        nd_call_routes routes = {0};
        const nd_state state = nd_case_state(cases, number, &pool);
        status =
            pool.failed ? ND_OUT_OF_MEMORY(error) : nd_call_routes_find(&state, &routes, error);
        *are_apart = status == ND_OK && are_single_hops(&routes);
        nd_call_routes_free(&routes);
        nd_pool_free(&pool);
    }
    return status;
}

nd_status nd_settle_voice(nd_network *network, const nd_cases *cases, nd_plan *plan,
                          nd_error *error) {
    nd_layer_plan *calls = &plan->layers[ND_CALLS];
    const double priced_cost = nd_layer_plan_cost(network, calls);
    bool is_proven = is_priced_exactly(network, cases, plan);
    if (!is_proven && calls->feasible && nd_gap(priced_cost, calls->lower_bound) <= ND_CLOSED_GAP) {
        ND_TRY(are_groups_apart(cases, &is_proven, error));
    }
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        link->cost_per_trunk = plan->installed[index].cost_per_trunk;
        if (calls->feasible && is_open_to_voice(link)) {
            calls->costs[index] = nd_plan_bought(plan, index, ND_CALLS) * link->cost_per_trunk;
            link->trunks = calls->sizes[index];
        }
    }
    const double bandwidth_cost = priced_cost - nd_layer_plan_cost(network, calls);
    calls->lower_bound = is_proven ? calls->lower_bound - bandwidth_cost : NAN;
    calls->baseline_cost = NAN;
    return ND_OK;
}
