/* Where the models of calls are known to be poor. docs/call-accuracy.md has the measurements behind
 * each threshold. Each check is O(hops of all routes). */
#include <math.h>

#include "eval/layers.h"

/* A blocking under this draws no warning. */
#define NEGLIGIBLE 1e-3
/* The estimated share of a figure that is error, from which it is called poor. */
#define POOR 0.3

static const int *links_of(const nd_call_routes *routes, const nd_call_route *route) {
    return routes->links.items + route->hops.first;
}

static void sum_carried(const nd_blocking *blocking, double *by_route, double *by_link) {
    const nd_call_routes *routes = blocking->routes;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        by_route[index] = routes->matrix->flows.items[route->flow].amount *
                          nd_flow_profile(routes->matrix, route->flow)->width *
                          nd_route_tried(blocking, route) *
                          (1 - nd_route_blocking(blocking, route));
        for (int hop = 0; hop < route->hops.count; hop++) {
            by_link[links_of(routes, route)[hop]] += by_route[index];
        }
    }
}

/* At one end of a link: the link that most of its calls go on to, if there is one. */
typedef struct {
    int link;
    double lead_erlangs, shared_erlangs;
} sequel;

static sequel *sequel_towards(const nd_network *network, sequel *sequels, int link, int next) {
    const int end = network->links.items[link].to;
    const nd_link *other = &network->links.items[next];
    return &sequels[2 * link + (other->from == end || other->to == end)];
}

/* Boyer and Moore's majority vote, with weights. */
static void vote(sequel *end, int link, double erlangs) {
    if (end->link != link && erlangs > end->lead_erlangs) {
        *end = (sequel){link, erlangs - end->lead_erlangs, 0};
    } else {
        end->lead_erlangs += end->link == link ? erlangs : -erlangs;
    }
}

static void count_shared(sequel *end, int link, double erlangs) {
    end->shared_erlangs += end->link == link ? erlangs : 0;
}

static void visit_sequels(const nd_call_routes *routes, const double *route_erlangs,
                          sequel *sequels, void (*visit)(sequel *, int, double)) {
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const int *links = links_of(routes, route);
        for (int hop = 1; hop < route->hops.count; hop++) {
            for (int way = 0; way < 2; way++) {
                const int next = links[hop - 1 + way];
                visit(sequel_towards(routes->network, sequels, links[hop - way], next), next,
                      route_erlangs[index]);
            }
        }
    }
}

/* About what share of a route's blocking is counted twice. The busy trunks of two links have the
 * correlation r = shared load / sqrt(product of loads); 1 - sqrt(1 - r^2) of the lesser blocking is
 * an empirical overlap that is right at r = 0 and r = 1. */
static double counted_twice(const nd_blocking *blocking, const nd_call_route *route,
                            sequel *sequels, const double *link_erlangs) {
    const int *links = links_of(blocking->routes, route);
    double sum = blocking->loss[links[0]].blocking;
    double twice = 0;
    for (int hop = 1; hop < route->hops.count; hop++) {
        const int link = links[hop - 1];
        const int next = links[hop];
        const sequel *end = sequel_towards(blocking->routes->network, sequels, link, next);
        sum += blocking->loss[next].blocking;
        if (end->link == next && end->shared_erlangs > 0) {
            const double r2 = end->shared_erlangs / link_erlangs[link] *
                              (end->shared_erlangs / link_erlangs[next]);
            twice += (1 - sqrt(fmax(1 - r2, 0))) *
                     fmin(blocking->loss[link].blocking, blocking->loss[next].blocking);
        }
    }
    return sum > 0 ? twice / sum : 0;
}

static void warn_of_series(const nd_evaluation *evaluation, sequel *sequels,
                           const double *link_erlangs, nd_notes *warnings) {
    const nd_call_routes *routes = &evaluation->call_routes;
    int worst = ND_NONE;
    double most = POOR;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        if (evaluation->mean[route->flow] >= NEGLIGIBLE && nd_route_erlangs(routes, route) > 0 &&
            nd_route_is_last(routes, route)) {
            const double share = counted_twice(&evaluation->blocking, route, sequels, link_erlangs);
            worst = share > most ? route->flow : worst;
            most = fmax(most, share);
        }
    }
    if (worst != ND_NONE) {
        nd_flow_name room;
        nd_notes_add(warnings,
                     "flow %s crosses links that carry much the same calls and fill together, so "
                     "its blocking is overstated (netdim simulate measures it)",
                     nd_flow_id(evaluation->network, evaluation->matrix, worst, &room));
    }
}

/* The simpler models offer a link calls that are lost elsewhere. Erlang B's elasticity in the load
 * is the mean number of idle trunks, which gives the error to first order. */
static void warn_of_unthinned_load(const nd_evaluation *evaluation, const double *link_erlangs,
                                   nd_notes *warnings) {
    const nd_network *network = evaluation->network;
    const nd_blocking *blocking = &evaluation->blocking;
    double lost_erlangs = 0;
    double excess_erlangs = 0;
    for (int link = 0; link < network->links.count; link++) {
        const double lost = blocking->offered_erlangs[link] * blocking->loss[link].blocking;
        const double passed = blocking->offered_erlangs[link] * blocking->loss[link].passing;
        if (lost > 0 && passed > 0) {
            const double idle = network->links.items[link].trunks - passed;
            lost_erlangs += lost;
            excess_erlangs += lost * (1 - pow(link_erlangs[link] / passed, idle));
        }
    }
    if (evaluation->totals.max_blocking >= NEGLIGIBLE && excess_erlangs > POOR * lost_erlangs) {
        nd_notes_add(warnings, "this loss model offers links many calls that are lost elsewhere, "
                               "so blocking is overstated (--loss-model fixed-point does not)");
    }
}

void nd_warn_of_call_models(const nd_evaluation *evaluation, nd_result *result) {
    const nd_call_routes *routes = &evaluation->call_routes;
    const int link_count = evaluation->network->links.count;
    if (routes->routes.count == 0) {
        return;
    }
    nd_notes_add_if(&result->assumptions, nd_mutual_events(&evaluation->blocking) > 0,
                    "where links overflow onto each other, blocking is sampled from a seeded run "
                    "of the calls instead; under 0.01%% it is rough, and may be far too low");
    double *route_erlangs = ND_NEW(&result->pool, double, routes->routes.count);
    double *link_erlangs = ND_NEW(&result->pool, double, link_count);
    sequel *sequels = ND_NEW(&result->pool, sequel, 2 * link_count);
    if (result->pool.failed) {
        return;
    }
    sum_carried(&evaluation->blocking, route_erlangs, link_erlangs);
    visit_sequels(routes, route_erlangs, sequels, vote);
    visit_sequels(routes, route_erlangs, sequels, count_shared);
    warn_of_series(evaluation, sequels, link_erlangs, &result->warnings);
    if (evaluation->network->models.loss != ND_FIXED_POINT) {
        warn_of_unthinned_load(evaluation, link_erlangs, &result->warnings);
    }
}
