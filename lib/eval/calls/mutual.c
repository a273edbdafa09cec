/* docs/call-accuracy.md has the measurements behind each threshold. */
#include "eval/calls/mutual.h"

#include <math.h>
#include <string.h>

#include "eval/calls/attempts.h"
#include "eval/calls/chain_sample.h"

/* A share of calls under this closes no circle by overflowing, and draws no warning by being lost,
 * unless a target asks for less. */
#define NEGLIGIBLE 1e-4
/* Standard errors. The rounds of a run are not quite independent, so this is about 95%. */
#define MARGIN 2.5
/* The factor of doubt from which a figure is called rough. */
#define ROUGH 1.5

static const int *links_of(const nd_call_routes *routes, const nd_call_route *route) {
    return routes->links.items + route->hops.first;
}

static bool crosses(const nd_call_routes *routes, const nd_call_route *route, int link) {
    for (int hop = 0; hop < route->hops.count; hop++) {
        if (links_of(routes, route)[hop] == link) {
            return true;
        }
    }
    return false;
}

/* Whether the route takes overflow from a link that is `among` those marked, and not its own. */
static bool is_fed_from(const nd_blocking *blocking, const nd_call_route *route,
                        const bool *among) {
    const nd_call_routes *routes = blocking->routes;
    if (!route->is_overflow || routes->matrix->flows.items[route->flow].amount == 0 ||
        nd_route_tried(blocking, route) < NEGLIGIBLE) {
        return false;
    }
    for (int hop = 0; hop < route[-1].hops.count; hop++) {
        const int link = links_of(routes, route - 1)[hop];
        if (among[link] && !crosses(routes, route, link)) {
            return true;
        }
    }
    return false;
}

/* Leaves marked the links that a circle of overflow feeds. Each round clears a level of a
 * hierarchy, and the first that clears nothing is the last. */
static void find_circles(const nd_blocking *blocking, bool *is_fed, bool *was_fed) {
    const nd_call_routes *routes = blocking->routes;
    const size_t size = (size_t)routes->network->links.count * sizeof *is_fed;
    memset(is_fed, true, size);
    do {
        memcpy(was_fed, is_fed, size);
        memset(is_fed, false, size);
        for (int index = 0; index < routes->routes.count; index++) {
            const nd_call_route *route = &routes->routes.items[index];
            const int hops = is_fed_from(blocking, route, was_fed) ? route->hops.count : 0;
            for (int hop = 0; hop < hops; hop++) {
                const int link = links_of(routes, route)[hop];
                is_fed[link] |= !crosses(routes, route - 1, link);
            }
        }
    } while (memcmp(is_fed, was_fed, size) != 0);
}

/* Marks every route of a sequence that crosses a link that is fed. Gives the first, or ND_NONE. */
static int mark_routes(const nd_blocking *blocking, const bool *is_fed, bool *wanted) {
    const nd_call_routes *routes = blocking->routes;
    int first = ND_NONE;
    for (int hop = 0; hop < routes->links.count; hop++) {
        const nd_span sequence =
            blocking->attempts->routes[blocking->attempts->hops[hop].route].sequence;
        if (is_fed[routes->links.items[hop]] && !wanted[sequence.first]) {
            memset(wanted + sequence.first, true, (size_t)sequence.count * sizeof *wanted);
            first = first == ND_NONE ? sequence.first : first;
        }
    }
    return first;
}

static void adopt_route(nd_blocking *blocking, const nd_chain_sample *sample, int index,
                        double margin) {
    const nd_call_routes *routes = blocking->routes;
    const nd_call_route *route = &routes->routes.items[index];
    nd_attempt *attempt = &blocking->attempts->routes[index];
    const double share = routes->routes.items[attempt->sequence.first].share;
    const double seen = sample->refused[index];
    const double doubt = nd_route_is_last(routes, route) ? margin * sample->noise[index] : 0;
    attempt->is_sampled = true;
    attempt->tried = route->is_overflow ? attempt[-1].refused : share;
    /* What the run never saw is left to the model, rather than called impossible. */
    attempt->refused = fmin(seen > 0 ? share * (seen + doubt) : attempt->refused, attempt->tried);
    attempt->carried = attempt->tried - attempt->refused;
    const double amount = routes->matrix->flows.items[route->flow].amount;
    for (int at = route->hops.first; at < route->hops.first + route->hops.count; at++) {
        nd_hop *hop = &blocking->attempts->hops[at];
        if (sample->closed[at] > 0 && attempt->tried > 0) {
            const double closed = fmin(share * sample->closed[at] / attempt->tried, 1);
            hop->loss = (nd_loss){closed, 1 - closed};
        }
        hop->erlangs = amount * (attempt->carried < attempt->tried * hop->loss.passing
                                     ? attempt->carried / hop->loss.passing
                                     : attempt->tried);
    }
}

static const char *flow_of(const nd_call_routes *routes, int route, nd_flow_name *room) {
    return nd_flow_id(routes->network, routes->matrix, routes->routes.items[route].flow, room);
}

/* Names the most blocked flow whose figure matters and is in doubt. */
static void warn_of_noise(const nd_blocking *blocking, const nd_chain_sample *sample,
                          const bool *wanted, nd_notes *warnings) {
    const nd_call_routes *routes = blocking->routes;
    int worst = ND_NONE;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const double seen = sample->refused[index];
        const double target =
            nd_flow_max_blocking(routes->network, nd_flow_profile(routes->matrix, route->flow));
        const double high = seen + MARGIN * sample->noise[index];
        if (wanted[index] && nd_route_is_last(routes, route) && high >= ROUGH * seen &&
            (high >= NEGLIGIBLE || target < NEGLIGIBLE) &&
            (worst == ND_NONE || seen > sample->refused[worst])) {
            worst = index;
        }
    }
    nd_flow_name room;
    if (worst != ND_NONE && sample->refused[worst] > 0) {
        nd_notes_add(warnings,
                     "links overflow onto each other and jam too seldom to sample well, so the "
                     "blocking of flows such as %s may be out by a factor of %.1f (a long netdim "
                     "simulate measures it)",
                     flow_of(routes, worst, &room),
                     exp(MARGIN * sample->noise[worst] / sample->refused[worst]));
    } else if (worst != ND_NONE) {
        nd_notes_add(warnings,
                     "links overflow onto each other, and flows such as %s are blocked too seldom "
                     "to sample: their figures may be hundreds of times too low",
                     flow_of(routes, worst, &room));
    }
}

static void sample_routes(nd_blocking *blocking, const double *trunks, const bool *wanted,
                          double margin, nd_notes *warnings, nd_pool *scratch) {
    const nd_call_routes *routes = blocking->routes;
    const nd_jump_chain chain = nd_chain_new(routes, trunks, scratch);
    const nd_sample_aim aim = {wanted, blocking->has_two_states, margin > 0};
    const nd_chain_sample sample = nd_chain_sample_take(&chain, routes, aim, scratch);
    if (scratch->failed) {
        return;
    }
    const double jammed_erlangs = nd_lost_erlangs(blocking);
    for (int index = 0; index < routes->routes.count; index++) {
        if (wanted[index]) {
            adopt_route(blocking, &sample, index, margin);
        }
    }
    for (int link = 0; link < routes->network->links.count; link++) {
        nd_attempts_sum_link(blocking, link);
    }
    /* A jam that clears by itself is no stable state. */
    blocking->has_two_states &= nd_lost_erlangs(blocking) > jammed_erlangs / 2;
    blocking->attempts->sampled_events = sample.events;
    warn_of_noise(blocking, &sample, wanted, warnings);
}

static double offered_erlangs(const nd_call_routes *routes) {
    double erlangs = 0;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        erlangs += route->is_overflow ? 0 : nd_route_erlangs(routes, route);
    }
    return erlangs;
}

static void correct(nd_blocking *blocking, const double *trunks, nd_mutual_method method,
                    nd_notes *warnings, nd_pool *scratch) {
    const nd_call_routes *routes = blocking->routes;
    const int link_count = routes->network->links.count;
    bool *is_fed = ND_NEW(scratch, bool, 2 * link_count);
    bool *wanted = ND_NEW(scratch, bool, routes->routes.count);
    if (scratch->failed) {
        return;
    }
    find_circles(blocking, is_fed, is_fed + link_count);
    const int first = mark_routes(blocking, is_fed, wanted);
    blocking->attempts->has_circle = first != ND_NONE;
    if (first == ND_NONE || method == ND_MUTUAL_MODELLED) {
        return;
    }
    if (offered_erlangs(routes) <= ND_MOST_SAMPLED_ERLANGS) {
        sample_routes(blocking, trunks, wanted, method == ND_MUTUAL_CAUTIOUS ? MARGIN : 0, warnings,
                      scratch);
        return;
    }
    nd_flow_name room;
    nd_notes_add(
        warnings,
        "links overflow onto each other, with too much traffic to sample (over %.0f E), so "
        "light blocking of flows such as %s may be hundreds of times that shown (netdim "
        "simulate measures it)",
        ND_MOST_SAMPLED_ERLANGS, flow_of(routes, first, &room));
}

nd_status nd_mutual_correct(nd_blocking *blocking, const double *trunks, nd_mutual_method method,
                            nd_notes *warnings, nd_error *error) {
    if (blocking->attempts == NULL || !blocking->attempts->has_overflow) {
        return ND_OK;
    }
    nd_pool scratch = {0};
    correct(blocking, trunks, method, warnings, &scratch);
    const bool failed = scratch.failed;
    nd_pool_free(&scratch);
    return ND_MEMORY_STATUS(!failed, error);
}

bool nd_has_mutual_overflow(const nd_blocking *blocking) {
    return blocking->attempts != NULL && blocking->attempts->has_circle;
}

double nd_mutual_events(const nd_blocking *blocking) {
    return blocking->attempts == NULL ? 0 : blocking->attempts->sampled_events;
}
