/* The Erlang fixed point: each link is offered its routes' loads, thinned by their other links.
 *
 * Solving one link at a time is coordinate descent on a strictly convex function (Kelly, Blocking
 * probabilities in large circuit-switched networks, 1986), so it converges, to the only solution.
 * Newton steps are far quicker near that solution, and in overload, where the sweeps creep. They
 * go alone while they do well, and after that in turn with the sweeps. */
#include "eval/calls/blocking_work.h"

#include <math.h>

enum { MOST_ITERATIONS = 2000, SWEEPS_BEFORE_NEWTON = 3 };

/* A sweep that leaves more than this share of the residual is slow. */
#define SLOW_SWEEP 0.25
/* And so is a step of hurry() that leaves more than this. */
#define SLOW_STEP 0.75
/* From here Newton's method can be tried alone. */
#define NEAR_RESIDUAL 0.25
/* The share of its linear system that a Newton step may leave unsolved. */
#define ROUGH_STEP 0.03
#define CAREFUL_STEP 1e-4
#define WIDEST_REACH 4.0
#define NARROWEST_REACH 1e-5

static void start(nd_blocking *blocking) {
    struct nd_blocking_work *work = blocking->work;
    nd_forest_offer(&work->forest, blocking->routes);
    for (int link = 0; link < work->link_count; link++) {
        const bool is_closed = work->trunks[link] == 0;
        nd_blocking_offer(blocking, link, is_closed ? 0 : blocking->offered_erlangs[link]);
    }
}

/* Needs a fresh nd_blocking_carry. */
static void sweep(nd_blocking *blocking) {
    const nd_call_routes *routes = blocking->routes;
    struct nd_blocking_work *work = blocking->work;
    for (int route = 0; route < work->route_count; route++) {
        work->carried[route] = nd_route_erlangs(routes, &routes->routes.items[route]) *
                               work->forest.passing[work->forest.route_tails[route]];
    }
    for (int link = 0; link < work->link_count; link++) {
        const int *first = blocking->users + blocking->user_starts[link];
        const int *end = blocking->users + blocking->user_starts[link + 1];
        const double passing = blocking->loss[link].passing;
        if (first == end || passing == 0) {
            continue;
        }
        double carried = 0;
        for (const int *user = first; user < end; user++) {
            carried += work->carried[*user];
        }
        nd_blocking_offer(blocking, link, carried / passing);
        const double change = blocking->loss[link].passing / passing;
        for (const int *user = first; change != 1 && user < end; user++) {
            work->carried[*user] *= change;
        }
    }
}

static void measure(nd_blocking *blocking) {
    struct nd_blocking_work *work = blocking->work;
    nd_blocking_carry(blocking);
    blocking->residual = 0;
    for (int link = 0; link < work->link_count; link++) {
        const double assumed = blocking->offered_erlangs[link] * blocking->loss[link].passing;
        const double carried = work->link_carried[link];
        work->mismatch[link] = carried > 0 && assumed > 0 ? log(carried / assumed) : 0;
        const bool only_one_is_idle = (carried > 0) != (assumed > 0);
        blocking->residual =
            fmax(blocking->residual, only_one_is_idle ? 1 : fabs(work->mismatch[link]));
    }
}

/* Rough Newton steps alone are the quickest way, for as long as each gains enough. */
static void hurry(nd_blocking *blocking) {
    double before = INFINITY;
    while (blocking->residual > ND_FINE_RESIDUAL && blocking->residual < SLOW_STEP * before) {
        before = blocking->residual;
        blocking->iterations++;
        if (before > NEAR_RESIDUAL) {
            sweep(blocking);
        } else {
            const double needed = fmax(before, ND_FINE_RESIDUAL / before / 10);
            nd_newton_step(blocking, 1, fmin(needed, ROUGH_STEP));
        }
        measure(blocking);
    }
}

bool nd_solve_fixed_point(nd_blocking *blocking) {
    bool uses_newton = false;
    double reach = 1;
    start(blocking);
    measure(blocking);
    hurry(blocking);
    while (blocking->residual > ND_FINE_RESIDUAL && blocking->iterations++ < MOST_ITERATIONS) {
        const double before = blocking->residual;
        if (uses_newton) {
            nd_newton_step(blocking, reach, CAREFUL_STEP);
            nd_blocking_carry(blocking);
        }
        sweep(blocking);
        measure(blocking);
        if (uses_newton && blocking->residual >= before && before <= ND_ACCEPTED_RESIDUAL &&
            blocking->residual <= ND_ACCEPTED_RESIDUAL) {
            break;
        }
        /* Newton overshoots where a link is just full. Should it stall, it starts afresh. */
        if (uses_newton) {
            reach = blocking->residual < before ? fmin(reach * 1.5, WIDEST_REACH) : reach / 4;
            reach = reach < NARROWEST_REACH ? 1 : reach;
        }
        uses_newton |= blocking->iterations >= SWEEPS_BEFORE_NEWTON &&
                       blocking->residual > SLOW_SWEEP * before;
    }
    return blocking->residual <= ND_ACCEPTED_RESIDUAL;
}
