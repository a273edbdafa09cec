#include "size/layer.h"

#include <math.h>
#include <stdio.h>

#include "base/quantity.h"

double nd_kept_size(const nd_size_problem *problem, int link, nd_traffic traffic) {
    const nd_link *own = &problem->network->links.items[link];
    const double installed = traffic == ND_CALLS ? own->trunks : own->capacity_bps;
    return problem->keeps_installed && installed > 0 ? installed : 0;
}

double nd_floor_size(const nd_size_problem *problem, int link, nd_traffic traffic) {
    return fmax(nd_kept_size(problem, link, traffic),
                problem->floors == NULL ? 0 : problem->floors[link]);
}

void nd_size_progress(const nd_watch *watch, nd_traffic traffic, double cost, double bound) {
    if (watch->progress == NULL || !isfinite(cost) || cost <= 0) {
        return;
    }
    const double proven = isnan(bound) ? 0 : fmin(1, bound / cost);
    char text[200];
    const int length =
        snprintf(text, sizeof text, "%s: cost %s", traffic == ND_CALLS ? "trunks" : "capacity",
                 nd_show(ND_NUMBER, cost).text);
    if (!isnan(bound)) {
        snprintf(text + length, sizeof text - (size_t)length, ", bound %s, gap %s",
                 nd_show(ND_NUMBER, fmin(bound, cost)).text,
                 nd_show(ND_PROBABILITY, 1 - proven).text);
    }
    nd_watch_report(watch, proven, text);
}

nd_layer_plan nd_layer_plan_new(const nd_network *network, nd_notes *warnings, nd_pool *pool) {
    const nd_layer_plan plan = {.feasible = true,
                                .sizes = ND_NEW(pool, double, network->links.count),
                                .costs = ND_NEW(pool, double, network->links.count),
                                .module_counts = ND_NEW(pool, double *, network->links.count),
                                .warnings = warnings};
    for (int link = 0; !pool->failed && link < network->links.count; link++) {
        plan.module_counts[link] = ND_NEW(pool, double, network->links.items[link].modules.count);
    }
    return plan;
}

void nd_layer_plan_copy(const nd_network *network, nd_layer_plan *copy, const nd_layer_plan *plan) {
    for (int link = 0; link < network->links.count; link++) {
        copy->sizes[link] = plan->sizes[link];
        copy->costs[link] = plan->costs[link];
        for (int at = 0; at < network->links.items[link].modules.count; at++) {
            copy->module_counts[link][at] = plan->module_counts[link][at];
        }
    }
}

double nd_layer_plan_cost(const nd_network *network, const nd_layer_plan *plan) {
    double cost = 0;
    for (int link = 0; link < network->links.count; link++) {
        cost += plan->costs[link];
    }
    return cost;
}
