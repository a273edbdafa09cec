/* The reduced-load fixed point for calls of several widths, or with overflow: a link at a time,
 * accelerated where that creeps, and damped in turns in case it cycles. */
#include "eval/calls/attempts.h"

#include <float.h>
#include <math.h>

#include "eval/calls/blocking_work.h"

enum { MOST_SWEEPS = 20000, PLAIN_SWEEPS = 12, TURN = 40, DAMPED_SWEEPS = 6 };

/* Rounding in a large group can keep the residual above ND_FINE_RESIDUAL. */
#define ACCEPTED_RESIDUAL 1e-9
#define NEGLIGIBLE 1e-100
#define SAME_STATE 1e-4

static double offered_to(const nd_blocking *blocking, int hop) {
    const struct nd_attempts *work = blocking->attempts;
    const nd_call_routes *routes = blocking->routes;
    const nd_loss_model model = routes->network->models.loss;
    const int index = work->hops[hop].route;
    const nd_call_route *route = &routes->routes.items[index];
    const nd_attempt *attempt = &work->routes[index];
    const double erlangs = routes->matrix->flows.items[route->flow].amount;
    if (route->is_overflow) {
        nd_attempts_follow(blocking, index);
        if (attempt->has_shared_link && work->hops[hop].loss.passing > 0) {
            return erlangs * attempt->carried / work->hops[hop].loss.passing;
        }
    }
    double share = route->is_overflow ? attempt->tried : route->share;
    const int end = model == ND_THINNED ? hop : route->hops.first + route->hops.count;
    for (int other = route->hops.first; model != ND_INDEPENDENT && other < end; other++) {
        share *= other == hop ? 1 : work->hops[other].loss.passing;
    }
    return erlangs * share;
}

static double log_passing(nd_loss loss) {
    return loss.blocking < 0.5 ? log1p(-loss.blocking) : log(fmax(loss.passing, DBL_MIN));
}

/* Takes the hops from `point` to `image`. The residual is the largest relative change in a blocking
 * or, where that is the smaller, a passing. */
static void sweep(nd_blocking *blocking) {
    struct nd_attempts *work = blocking->attempts;
    const int hop_count = blocking->routes->links.count;
    for (int hop = 0; hop < hop_count; hop++) {
        work->point[hop] = log_passing(work->hops[hop].loss);
    }
    for (int link = 0; link < blocking->work->link_count; link++) {
        for (int at = blocking->user_starts[link]; at < blocking->user_starts[link + 1]; at++) {
            work->hops[work->link_hops[at]].erlangs = offered_to(blocking, work->link_hops[at]);
        }
        nd_attempts_solve_link(blocking, link);
    }
    blocking->iterations++;
    blocking->residual = 0;
    for (int hop = 0; hop < hop_count; hop++) {
        work->image[hop] = log_passing(work->hops[hop].loss);
        const double change = fabs(work->image[hop] - work->point[hop]) /
                              fmin(NEGLIGIBLE - fmin(work->image[hop], work->point[hop]), 1);
        blocking->residual =
            isnan(work->hops[hop].loss.passing) ? INFINITY : fmax(blocking->residual, change);
    }
}

/* Each turn begins with damped sweeps, and every few turns the leaps are shorter. */
static void steer(const nd_blocking *blocking, int round) {
    struct nd_attempts *work = blocking->attempts;
    const bool is_damped = round > TURN && round % TURN < DAMPED_SWEEPS;
    if (is_damped || round == PLAIN_SWEEPS) {
        work->history.seen = 0;
    }
    if (!is_damped) {
        nd_anderson_step(&work->history, work->point, work->image, pow(0.25, round / TURN % 6));
    }
    for (int hop = 0; hop < blocking->routes->links.count; hop++) {
        const double wanted =
            is_damped ? (work->point[hop] + work->image[hop]) / 2 : work->point[hop];
        const double next = fmin(wanted, work->image[hop] / 4);
        if (work->hops[hop].loss.passing > 0) {
            work->hops[hop].loss = (nd_loss){-expm1(next), exp(next)};
        }
    }
}

/* Empty, nothing is blocked. Full, every route is offered all its flow's calls. */
static void start(nd_blocking *blocking, bool is_full) {
    struct nd_attempts *work = blocking->attempts;
    const nd_call_routes *routes = blocking->routes;
    for (int index = 0; index < routes->links.count; index++) {
        nd_hop *hop = &work->hops[index];
        const int first = work->routes[hop->route].sequence.first;
        hop->loss = (nd_loss){0, 1};
        hop->erlangs = nd_route_erlangs(routes, &routes->routes.items[first]);
    }
    for (int link = 0; link < blocking->work->link_count; link++) {
        work->spills[link] = (nd_spill){0};
    }
    for (int link = 0; is_full && link < blocking->work->link_count; link++) {
        nd_attempts_solve_link(blocking, link);
    }
}

static bool solve_from(nd_blocking *blocking, bool is_full) {
    start(blocking, is_full);
    for (int round = 1; round <= MOST_SWEEPS; round++) {
        sweep(blocking);
        if (isinf(blocking->residual)) {
            return false;
        }
        if (blocking->residual <= (round < TURN ? ND_FINE_RESIDUAL : ACCEPTED_RESIDUAL)) {
            for (int route = 0; route < blocking->work->route_count;
                 route += blocking->attempts->routes[route].sequence.count) {
                nd_attempts_follow(blocking, route);
            }
            return true;
        }
        if (round >= PLAIN_SWEEPS) {
            steer(blocking, round);
        }
    }
    return false;
}

bool nd_attempts_solve(nd_blocking *blocking) {
    blocking->has_two_states = false;
    if (!solve_from(blocking, false)) {
        return false;
    }
    if (!blocking->attempts->has_overflow) {
        return true;
    }
    const double from_empty = nd_lost_erlangs(blocking);
    if (!solve_from(blocking, true)) {
        return false;
    }
    const double from_full = nd_lost_erlangs(blocking);
    blocking->has_two_states =
        fabs(from_full - from_empty) > SAME_STATE * fmax(from_full, from_empty) + NEGLIGIBLE;
    blocking->better_lost_erlangs = fmin(from_empty, from_full);
    return !blocking->has_two_states || from_full > from_empty || solve_from(blocking, false);
}
