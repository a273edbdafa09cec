/* A Newton step for the Erlang fixed point, by conjugate gradients, without forming a matrix.
 *
 * For each link let x be the log of its offered load, y = -log(1 - B), s = dy/dx, c its carried
 * load and r its mismatch; and let M[i][j] be the load carried by routes over both i and j. The
 * step solves dx = r - (M - C) dy / c. With dy = D u and D = sqrt(s / c), that is (1 - S + D M D) u
 * = D C r, which is positive definite with a unit diagonal. */
#include "eval/blocking_work.h"

#include <math.h>
#include <string.h>

enum { MOST_GRADIENT_STEPS = 200 };

/* Of the squared remainder. The outer iteration mends the rest. */
#define GRADIENT_REDUCTION 1e-8
#define DEEP_OVERLOAD 1e-7

/* product = M operand */
static void multiply_by_shared_loads(const nd_blocking *blocking) {
    const nd_call_routes *routes = blocking->routes;
    struct nd_blocking_work *work = blocking->work;
    memset(work->product, 0, (size_t)work->link_count * sizeof *work->product);
    for (int route = 0; route < work->route_count; route++) {
        const nd_span hops = routes->routes.items[route].hops;
        const int *links = routes->links.items + hops.first;
        double along = 0;
        for (int hop = 0; hop < hops.count; hop++) {
            along += work->operand[links[hop]];
        }
        along *= work->carried[route];
        for (int hop = 0; hop < hops.count; hop++) {
            work->product[links[hop]] += along;
        }
    }
}

/* 1 - s, the variance of the busy trunks over their mean. In deep overload the exact form cancels,
 * but there the idle trunks are geometric. */
static double stiffness_of(double trunks, double offered, nd_loss loss) {
    const double carried = offered * loss.passing;
    const double ratio = trunks / offered;
    const double geometric = ratio / ((1 - ratio) * (1 - ratio) * carried);
    if (ratio < 1 && geometric < DEEP_OVERLOAD) {
        return geometric;
    }
    return fmin(fmax(1 - loss.blocking * (trunks - carried) / loss.passing, DEEP_OVERLOAD), 1);
}

/* Returns the squared size of the right-hand side. */
static double set_up(const nd_blocking *blocking) {
    struct nd_blocking_work *work = blocking->work;
    double size = 0;
    for (int link = 0; link < work->link_count; link++) {
        struct nd_newton_link *own = &work->newton[link];
        const nd_loss loss = blocking->loss[link];
        const double carried = work->link_carried[link];
        *own = (struct nd_newton_link){0};
        if (carried > 0 && loss.blocking > 0) {
            own->stiffness =
                stiffness_of(work->trunks[link], blocking->offered_erlangs[link], loss);
            own->scale = sqrt((1 - own->stiffness) / carried);
            own->remainder = own->direction = own->scale * carried * work->mismatch[link];
            size += own->remainder * own->remainder;
        }
    }
    return size;
}

/* Leaves the system times `direction` in `product`, and returns the curvature along it. */
static double apply_system(const nd_blocking *blocking) {
    struct nd_blocking_work *work = blocking->work;
    for (int link = 0; link < work->link_count; link++) {
        work->operand[link] = work->newton[link].scale * work->newton[link].direction;
    }
    multiply_by_shared_loads(blocking);
    double curvature = 0;
    for (int link = 0; link < work->link_count; link++) {
        const struct nd_newton_link *own = &work->newton[link];
        work->product[link] = own->stiffness * own->direction + own->scale * work->product[link];
        curvature += own->direction * work->product[link];
    }
    return curvature;
}

static void solve_system(const nd_blocking *blocking) {
    struct nd_blocking_work *work = blocking->work;
    double size = set_up(blocking);
    const double enough = size * GRADIENT_REDUCTION;
    for (int round = 0; round < MOST_GRADIENT_STEPS && size > enough; round++) {
        const double curvature = apply_system(blocking);
        if (!(curvature > 0)) {
            return;
        }
        const double length = size / curvature;
        double next_size = 0;
        for (int link = 0; link < work->link_count; link++) {
            struct nd_newton_link *own = &work->newton[link];
            own->step += length * own->direction;
            own->remainder -= length * work->product[link];
            next_size += own->remainder * own->remainder;
        }
        for (int link = 0; link < work->link_count; link++) {
            struct nd_newton_link *own = &work->newton[link];
            own->direction = own->remainder + next_size / size * own->direction;
        }
        size = next_size;
    }
}

void nd_newton_step(nd_blocking *blocking, double reach) {
    struct nd_blocking_work *work = blocking->work;
    solve_system(blocking);
    for (int link = 0; link < work->link_count; link++) {
        work->operand[link] = work->newton[link].scale * work->newton[link].step;
    }
    multiply_by_shared_loads(blocking);
    double longest = 0;
    for (int link = 0; link < work->link_count; link++) {
        const double carried = work->link_carried[link];
        const double step =
            carried > 0 ? work->mismatch[link] + work->operand[link] - work->product[link] / carried
                        : 0;
        work->newton[link].step = step;
        longest = fmax(longest, fabs(step));
    }
    const double part = longest > reach ? reach / longest : 1;
    for (int link = 0; link < work->link_count; link++) {
        const double factor = exp(part * work->newton[link].step);
        nd_blocking_offer(blocking, link, blocking->offered_erlangs[link] * factor);
    }
}
