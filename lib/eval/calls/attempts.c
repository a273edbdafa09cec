/* How a flow's calls fare on a first route and its overflow routes, links being independent. A link
 * that two of these routes share is in the same state for both. */
#include "eval/calls/attempts.h"

#include <math.h>
#include <string.h>

/* The work doubles with each route of a sequence that has a shared link. */
enum { MOST_SHARING_ROUTES = 12, WIDEST_CALL = 1000000 };

static nd_status refuse(const nd_call_routes *routes, int route, const char *what, int most,
                        nd_error *error) {
    nd_flow_name room;
    return ND_FAIL(
        error, "flow %s has %s: the model of blocking takes at most %d",
        nd_flow_id(routes->network, routes->matrix, routes->routes.items[route].flow, &room), what,
        most);
}

/* Joins the hops of a sequence that are on one link. `latest` is by link: its last hop, plus 1. */
static bool join_hops(const nd_blocking *blocking, nd_span sequence, int *latest) {
    const nd_call_routes *routes = blocking->routes;
    nd_hop *hops = blocking->attempts->hops;
    const int start = routes->routes.items[sequence.first].hops.first;
    bool is_shared = false;
    for (int route = sequence.first; route < sequence.first + sequence.count; route++) {
        const nd_span span = routes->routes.items[route].hops;
        for (int hop = span.first; hop < span.first + span.count; hop++) {
            const int before = latest[routes->links.items[hop]] - 1;
            latest[routes->links.items[hop]] = hop + 1;
            hops[hop] = (nd_hop){.route = route, .earlier = ND_NONE, .later = ND_NONE};
            if (before >= start) {
                hops[before].later = hop;
                hops[hop].earlier = hops[before].earlier == ND_NONE ? before : hops[before].earlier;
                is_shared = true;
            }
        }
    }
    return is_shared;
}

static nd_span hops_of(const nd_call_routes *routes, nd_span sequence) {
    const int first = routes->routes.items[sequence.first].hops.first;
    const nd_span last = routes->routes.items[sequence.first + sequence.count - 1].hops;
    return (nd_span){first, last.first + last.count - first};
}

static void mark_sharers(const nd_blocking *blocking, nd_span sequence) {
    nd_hop *hops = blocking->attempts->hops;
    const nd_span span = hops_of(blocking->routes, sequence);
    for (int hop = span.first; hop < span.first + span.count; hop++) {
        if (hops[hop].earlier != ND_NONE) {
            hops[hop].sharers = hops[hops[hop].earlier].sharers;
        } else if (hops[hop].later != ND_NONE) {
            for (int same = hop; same != ND_NONE; same = hops[same].later) {
                hops[hop].sharers |= 1U << (hops[same].route - sequence.first);
            }
        }
    }
}

/* `scratch` is by link, and zeroed. */
static nd_status index_routes(const nd_blocking *blocking, int *scratch, nd_error *error) {
    const nd_call_routes *routes = blocking->routes;
    for (nd_span sequence = {0, 1}; sequence.first < routes->routes.count;
         sequence = (nd_span){sequence.first + sequence.count, 1}) {
        while (sequence.first + sequence.count < routes->routes.count &&
               routes->routes.items[sequence.first + sequence.count].is_overflow) {
            sequence.count++;
        }
        const bool is_shared = join_hops(blocking, sequence, scratch);
        if (is_shared && sequence.count > MOST_SHARING_ROUTES) {
            return refuse(routes, sequence.first, "too many overflow paths, as some share a link",
                          MOST_SHARING_ROUTES - 1, error);
        }
        mark_sharers(blocking, sequence);
        for (int route = sequence.first; route < sequence.first + sequence.count; route++) {
            blocking->attempts->routes[route] =
                (nd_attempt){.sequence = sequence, .has_shared_link = is_shared};
        }
    }
    memcpy(scratch, blocking->user_starts, (size_t)routes->network->links.count * sizeof *scratch);
    for (int hop = 0; hop < routes->links.count; hop++) {
        blocking->attempts->link_hops[scratch[routes->links.items[hop]]++] = hop;
    }
    return ND_OK;
}

nd_status nd_attempts_create(nd_blocking *blocking, nd_error *error) {
    const nd_call_routes *routes = blocking->routes;
    struct nd_attempts work = {0};
    double widest = 1;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        work.has_overflow |= route->is_overflow;
        widest = fmax(widest, nd_flow_profile(routes->matrix, route->flow)->width);
        if (widest > WIDEST_CALL) {
            return refuse(routes, index, "too great a width", WIDEST_CALL, error);
        }
    }
    if (!work.has_overflow && widest == 1) {
        return ND_OK;
    }
    nd_pool *pool = &blocking->pool;
    work.hops = ND_NEW(pool, nd_hop, routes->links.count);
    work.link_hops = ND_NEW(pool, int, routes->links.count);
    work.routes = ND_NEW(pool, nd_attempt, routes->routes.count);
    work.spills = ND_NEW(pool, nd_spill, routes->network->links.count);
    work.chances = ND_NEW(pool, double, 1U << MOST_SHARING_ROUTES);
    work.classes = ND_NEW(pool, nd_call_class, widest);
    work.class_losses = ND_NEW(pool, nd_loss, widest);
    work.weights = ND_NEW(pool, double, widest);
    work.point = ND_NEW(pool, double, routes->links.count);
    work.image = ND_NEW(pool, double, routes->links.count);
    nd_anderson_create(&work.history, routes->links.count, pool);
    int *scratch = ND_NEW(pool, int, routes->network->links.count);
    blocking->attempts = ND_NEW(pool, struct nd_attempts, 1);
    ND_TRY_MEMORY(!pool->failed, error);
    *blocking->attempts = work;
    return index_routes(blocking, scratch, error);
}

/* A shared link is closed to all its routes, or by its reserve to all but the first, or to none. */
static void weigh_shared_links(const nd_blocking *blocking, nd_span sequence, unsigned set_count) {
    const nd_hop *hops = blocking->attempts->hops;
    double *chances = blocking->attempts->chances;
    const nd_span span = hops_of(blocking->routes, sequence);
    for (const nd_hop *hop = hops + span.first; hop < hops + span.first + span.count; hop++) {
        if (hop->earlier != ND_NONE || hop->later == ND_NONE) {
            continue;
        }
        const nd_loss again = hops[hop->later].loss;
        const double reserved = fmax(again.blocking - hop->loss.blocking, 0);
        for (unsigned set = set_count; set-- > 0;) {
            const double chance = chances[set];
            chances[set] = chance * again.passing;
            chances[set | hop->sharers] += chance * hop->loss.blocking;
            chances[set | (hop->sharers & ~1U)] += chance * reserved;
        }
    }
}

static nd_loss loss_on_own_links(const nd_hop *hops, nd_span span) {
    nd_loss loss = {0, 1};
    for (const nd_hop *hop = hops + span.first; hop < hops + span.first + span.count; hop++) {
        if (hop->sharers == 0) {
            loss.blocking += loss.passing * hop->loss.blocking;
            loss.passing *= hop->loss.passing;
        }
    }
    return loss;
}

void nd_attempts_follow(const nd_blocking *blocking, int route) {
    struct nd_attempts *work = blocking->attempts;
    const nd_span sequence = work->routes[route].sequence;
    const nd_call_route *routes = blocking->routes->routes.items + sequence.first;
    const unsigned set_count = work->routes[route].has_shared_link ? 1U << sequence.count : 1;
    work->chances[0] = routes[0].share;
    if (set_count > 1) {
        memset(work->chances + 1, 0, (set_count - 1) * sizeof *work->chances);
        weigh_shared_links(blocking, sequence, set_count);
    }
    for (int rank = 0; rank < sequence.count; rank++) {
        const nd_loss open = loss_on_own_links(work->hops, routes[rank].hops);
        nd_attempt *attempt = &work->routes[sequence.first + rank];
        attempt->carried = attempt->refused = 0;
        for (unsigned set = 0; set < set_count; set++) {
            const nd_loss loss = set > 0 && (set >> rank & 1U) ? (nd_loss){1, 0} : open;
            attempt->carried += work->chances[set] * loss.passing;
            work->chances[set] *= loss.blocking;
            attempt->refused += work->chances[set];
        }
        attempt->tried = rank == 0 ? routes[0].share : attempt[-1].refused;
    }
}
