/* A Newton step for the Erlang fixed point, by conjugate gradients, without forming a matrix.
 *
 * For each link let x be the log of its offered load, y = -log(1 - B), s = dy/dx, c its carried
 * load and r its mismatch; and let M[i][j] be the load carried by routes over both i and j. The
 * step solves dx = r - (M - C) dy / c. With dy = D u and D = sqrt(s / c), that is (1 - S + D M D) u
 * = D C r, which is positive definite with a unit diagonal. */
#include "eval/calls/blocking_work.h"

#include <math.h>

/* How far the squared residual must fall, and in how many rounds. The outer iteration mends what a
 * Newton step leaves. */
typedef struct {
    double reduction;
    int most_rounds;
} effort;

enum { MOST_ROUNDS_OF_A_STEP = 200 };
static const effort FOR_COSTS = {1e-24, 20000};

#define DEEP_OVERLOAD 1e-7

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

static nd_conjugate set_up(const nd_blocking *blocking) {
    struct nd_blocking_work *work = blocking->work;
    for (int link = 0; link < work->link_count; link++) {
        struct nd_newton_link *own = &work->newton[link];
        const nd_loss loss = blocking->loss[link];
        const double carried = work->link_carried[link];
        *own = (struct nd_newton_link){0};
        work->unknowns[link] = (nd_unknown){.diagonal = 1};
        if (carried > 0 && loss.blocking > 0) {
            own->stiffness =
                stiffness_of(work->trunks[link], blocking->offered_erlangs[link], loss);
            own->scale = sqrt((1 - own->stiffness) / carried);
            work->unknowns[link].residual = own->scale * carried * work->mismatch[link];
        }
    }
    return nd_conjugate_start(work->unknowns, work->link_count);
}

static void apply_system(struct nd_blocking_work *work) {
    for (int link = 0; link < work->link_count; link++) {
        work->operand[link] = work->newton[link].scale * work->unknowns[link].direction;
    }
    nd_forest_multiply(&work->forest, work->operand, work->product);
    for (int link = 0; link < work->link_count; link++) {
        const struct nd_newton_link *own = &work->newton[link];
        work->unknowns[link].product =
            own->stiffness * work->unknowns[link].direction + own->scale * work->product[link];
    }
}

/* Whether it got that far. */
static bool descend(const nd_blocking *blocking, effort wanted) {
    nd_conjugate solver = set_up(blocking);
    const double enough = solver.error * wanted.reduction;
    for (int round = 0; round < wanted.most_rounds && solver.error > enough; round++) {
        apply_system(blocking->work);
        if (!nd_conjugate_step(&solver)) {
            return false;
        }
    }
    return solver.error <= enough;
}

/* Leaves dx in each link's `step`. */
static bool solve_system(const nd_blocking *blocking, effort wanted) {
    struct nd_blocking_work *work = blocking->work;
    const bool converged = descend(blocking, wanted);
    for (int link = 0; link < work->link_count; link++) {
        work->operand[link] = work->newton[link].scale * work->unknowns[link].solution;
    }
    nd_forest_multiply(&work->forest, work->operand, work->product);
    for (int link = 0; link < work->link_count; link++) {
        const double carried = work->link_carried[link];
        work->newton[link].step =
            carried > 0 ? work->mismatch[link] + work->operand[link] - work->product[link] / carried
                        : 0;
    }
    return converged;
}

void nd_newton_step(nd_blocking *blocking, double reach, double slack) {
    struct nd_blocking_work *work = blocking->work;
    double longest = 0;
    solve_system(blocking, (effort){slack * slack, MOST_ROUNDS_OF_A_STEP});
    for (int link = 0; link < work->link_count; link++) {
        longest = fmax(longest, fabs(work->newton[link].step));
    }
    const double part = longest > reach ? reach / longest : 1;
    for (int link = 0; link < work->link_count; link++) {
        const double factor = exp(part * work->newton[link].step);
        nd_blocking_offer(blocking, link, blocking->offered_erlangs[link] * factor);
    }
}

/* Kelly's equations are this system with r = 1, and the costs are dy = s dx. */
void nd_blocking_implied_costs(nd_blocking *blocking, double *costs) {
    struct nd_blocking_work *work = blocking->work;
    for (int link = 0; link < work->link_count; link++) {
        work->mismatch[link] = 1;
    }
    const bool is_solved = blocking->routes->network->models.loss == ND_FIXED_POINT &&
                           solve_system(blocking, FOR_COSTS);
    for (int link = 0; link < work->link_count; link++) {
        const nd_loss loss = blocking->loss[link];
        const double stiffness = work->newton[link].stiffness;
        const double idle = work->trunks[link] - blocking->offered_erlangs[link] * loss.passing;
        /* Whichever form of s keeps its digits. */
        const double slope = stiffness < 0.5 ? 1 - stiffness : loss.blocking * idle / loss.passing;
        const bool blocks = work->link_carried[link] > 0 && loss.blocking > 0;
        costs[link] = !is_solved ? NAN : blocks ? slope * work->newton[link].step : 0;
    }
}
