#include "eval/calls/blocking_work.h"

#include <math.h>
#include <string.h>

#include "eval/calls/attempts.h"
#include "model/tariff.h"

enum { MOST_THINNING_ROUNDS = 20000, THINNING_PATIENCE = 20 };

static void list_users(nd_blocking *blocking) {
    const nd_call_routes *routes = blocking->routes;
    for (int hop = 0; hop < routes->links.count; hop++) {
        blocking->user_starts[routes->links.items[hop]]++;
    }
    for (int link = 1; link <= blocking->work->link_count; link++) {
        blocking->user_starts[link] += blocking->user_starts[link - 1];
    }
    for (int route = routes->routes.count - 1; route >= 0; route--) {
        const nd_span hops = routes->routes.items[route].hops;
        for (int hop = hops.first; hop < hops.first + hops.count; hop++) {
            blocking->users[--blocking->user_starts[routes->links.items[hop]]] = route;
        }
    }
}

nd_status nd_blocking_create(nd_blocking *blocking, const nd_call_routes *routes, nd_error *error) {
    const int links = routes->network->links.count;
    nd_pool pool = {0};
    struct nd_blocking_work work = {.link_count = links, .route_count = routes->routes.count};
    nd_forest_create(&work.forest, routes, &pool);
    work.carried = ND_NEW(&pool, double, work.route_count);
    work.link_carried = ND_NEW(&pool, double, links);
    work.mismatch = ND_NEW(&pool, double, links);
    work.newton = ND_NEW(&pool, struct nd_newton_link, links);
    work.unknowns = ND_NEW(&pool, nd_unknown, links);
    work.operand = ND_NEW(&pool, double, links);
    work.product = ND_NEW(&pool, double, links);
    *blocking = (nd_blocking){.routes = routes};
    blocking->offered_erlangs = ND_NEW(&pool, double, links);
    blocking->loss = ND_NEW(&pool, nd_loss, links);
    blocking->user_starts = ND_NEW(&pool, int, links + 1);
    blocking->users = ND_NEW(&pool, int, routes->links.count);
    blocking->work = ND_NEW(&pool, struct nd_blocking_work, 1);
    blocking->pool = pool;
    ND_TRY_MEMORY(!pool.failed, error);
    *blocking->work = work;
    list_users(blocking);
    return nd_attempts_create(blocking, error);
}

void nd_losing_trunks(const nd_network *network, double *trunks) {
    for (int link = 0; link < network->links.count; link++) {
        const nd_link *item = &network->links.items[link];
        trunks[link] = item->waiting || nd_has_unlimited_trunks(item) ? NAN : item->trunks;
    }
}

void nd_blocking_free(nd_blocking *blocking) {
    nd_pool_free(&blocking->pool);
    *blocking = (nd_blocking){0};
}

void nd_blocking_offer(nd_blocking *blocking, int link, double erlangs) {
    const double trunks = blocking->work->trunks[link];
    blocking->offered_erlangs[link] = erlangs;
    blocking->loss[link] = isnan(trunks) ? (nd_loss){0, 1} : nd_erlang_b_loss(erlangs, trunks);
}

void nd_blocking_carry(nd_blocking *blocking) {
    struct nd_blocking_work *work = blocking->work;
    for (int link = 0; link < work->link_count; link++) {
        work->operand[link] = blocking->loss[link].passing;
    }
    nd_forest_carry(&work->forest, work->operand, work->link_carried);
}

/* Sums what reaches each link into `arriving`, thinned on the way or not. */
static void send_calls(const nd_blocking *blocking, bool thinned, double *arriving) {
    const nd_call_routes *routes = blocking->routes;
    memset(arriving, 0, (size_t)blocking->work->link_count * sizeof *arriving);
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        double erlangs = nd_route_erlangs(routes, route);
        for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
            arriving[routes->links.items[hop]] += erlangs;
            erlangs *= thinned ? blocking->loss[routes->links.items[hop]].passing : 1;
        }
    }
}

static bool solve_independent(nd_blocking *blocking) {
    send_calls(blocking, false, blocking->work->product);
    for (int link = 0; link < blocking->work->link_count; link++) {
        nd_blocking_offer(blocking, link, blocking->work->product[link]);
    }
    return true;
}

/* Moves each offered load a part of the way, on a log scale, to what reaches the link. */
static void thin_once(nd_blocking *blocking, double part) {
    double *arriving = blocking->work->product;
    send_calls(blocking, true, arriving);
    blocking->residual = 0;
    for (int link = 0; link < blocking->work->link_count; link++) {
        const double offered = blocking->offered_erlangs[link];
        if (arriving[link] != offered) {
            const double mismatch = fabs(arriving[link] - offered) / fmax(arriving[link], offered);
            const bool is_damped = part < 1 && offered > 0 && arriving[link] > 0;
            blocking->residual = fmax(blocking->residual, mismatch);
            nd_blocking_offer(blocking, link,
                              is_damped ? offered * pow(arriving[link] / offered, part)
                                        : arriving[link]);
        }
    }
}

/* Routes that run round a ring make links depend on each other, so this too is a fixed point. It is
 * damped more whenever it stops improving. */
static bool solve_thinned(nd_blocking *blocking) {
    double part = 1;
    double mark = INFINITY;
    solve_independent(blocking);
    do {
        thin_once(blocking, part);
        if (++blocking->iterations % THINNING_PATIENCE == 0) {
            if (blocking->residual > mark / 2 && blocking->residual <= ND_ACCEPTED_RESIDUAL) {
                break;
            }
            part = blocking->residual > mark / 2 ? fmax(part / 2, 1.0 / 64) : part;
            mark = blocking->residual;
        }
    } while (blocking->residual > ND_FINE_RESIDUAL && blocking->iterations < MOST_THINNING_ROUNDS);
    return blocking->residual <= ND_ACCEPTED_RESIDUAL;
}

nd_status nd_blocking_solve(nd_blocking *blocking, const double *trunks, nd_error *error) {
    const nd_loss_model model = blocking->routes->network->models.loss;
    blocking->work->trunks = trunks;
    blocking->residual = 0;
    blocking->iterations = 0;
    const bool converged = blocking->attempts != NULL ? nd_attempts_solve(blocking)
                           : model == ND_INDEPENDENT  ? solve_independent(blocking)
                           : model == ND_THINNED      ? solve_thinned(blocking)
                                                      : nd_solve_fixed_point(blocking);
    blocking->is_unsettled = !converged;
    if (!converged) {
        return ND_FAIL_SYSTEM(error,
                              "the blocking did not converge (residual %.2g after %d iterations); "
                              "%s",
                              blocking->residual, blocking->iterations,
                              blocking->attempts != NULL && blocking->attempts->has_overflow
                                  ? "netdim simulate measures it"
                                  : "try another --loss-model");
    }
    return ND_OK;
}

static const nd_attempt *attempt_of(const nd_blocking *blocking, const nd_call_route *route) {
    return &blocking->attempts->routes[route - blocking->routes->routes.items];
}

double nd_route_tried(const nd_blocking *blocking, const nd_call_route *route) {
    return route->is_overflow ? attempt_of(blocking, route)->tried : route->share;
}

bool nd_route_is_last(const nd_call_routes *routes, const nd_call_route *route) {
    return route + 1 == routes->routes.items + routes->routes.count || !route[1].is_overflow;
}

nd_loss nd_hop_loss(const nd_blocking *blocking, int hop) {
    return blocking->attempts == NULL ? blocking->loss[blocking->routes->links.items[hop]]
                                      : blocking->attempts->hops[hop].loss;
}

/* Summed hop by hop, so that a tiny blocking keeps its digits. */
double nd_route_blocking(const nd_blocking *blocking, const nd_call_route *route) {
    const bool is_sampled = blocking->attempts != NULL && attempt_of(blocking, route)->is_sampled;
    if ((route->is_overflow || is_sampled) && attempt_of(blocking, route)->tried > 0) {
        return fmin(attempt_of(blocking, route)->refused / attempt_of(blocking, route)->tried, 1);
    }
    double blocked = 0;
    double passing = 1;
    for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
        const nd_loss loss = nd_hop_loss(blocking, hop);
        blocked += passing * loss.blocking;
        passing *= loss.passing;
    }
    return blocked < 1 ? blocked : 1;
}

static double lost_share(const nd_blocking *blocking, const nd_call_route *route) {
    return nd_route_is_last(blocking->routes, route)
               ? nd_route_tried(blocking, route) * nd_route_blocking(blocking, route)
               : 0;
}

double nd_lost_erlangs(const nd_blocking *blocking) {
    const nd_call_routes *routes = blocking->routes;
    double lost = 0;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        lost += routes->matrix->flows.items[route->flow].amount * lost_share(blocking, route);
    }
    return lost;
}

void nd_flow_blocking(const nd_blocking *blocking, double *by_flow) {
    const nd_call_route *routes = blocking->routes->routes.items;
    for (int index = 0; index < blocking->routes->routes.count; index++) {
        const nd_call_route *route = &routes[index];
        const bool is_first = index == 0 || routes[index - 1].flow != route->flow;
        by_flow[route->flow] = (is_first ? 0 : by_flow[route->flow]) + lost_share(blocking, route);
    }
}
