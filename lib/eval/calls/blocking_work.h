/* What the solvers of the loss models share. For use inside eval/. */
#ifndef ND_EVAL_CALLS_BLOCKING_WORK_H
#define ND_EVAL_CALLS_BLOCKING_WORK_H

#include "eval/calls/blocking.h"
#include "eval/calls/route_forest.h"
#include "numeric/conjugate.h"

/* A solve ends at the first residual, or at the second once rounding stops all progress. */
#define ND_FINE_RESIDUAL 1e-12
#define ND_ACCEPTED_RESIDUAL 1e-10

struct nd_blocking_work {
    int link_count, route_count;
    const double *trunks;
    nd_route_forest forest;
    double *carried; /* by route, during a sweep */
    /* By link. */
    double *link_carried;
    double *mismatch; /* the log of the load that reaches it over the load that it was solved for */
    struct nd_newton_link *newton;
    nd_unknown *unknowns;
    double *operand, *product;
};

/* What a Newton step keeps for each link. */
struct nd_newton_link {
    double stiffness, scale;
    double step;
};

/* Sets the link's offered load, and the blocking that follows. */
void nd_blocking_offer(nd_blocking *blocking, int link, double erlangs);

/* Sets `link_carried`, and the forest, from the blocking of the links. */
void nd_blocking_carry(nd_blocking *blocking);

/* Whether the fixed point was reached. */
bool nd_solve_fixed_point(nd_blocking *blocking);

/* Moves every offered load by a Newton step on `mismatch`, none by more than the factor e^reach.
 * It may leave the share `slack` of its linear system unsolved. Needs a fresh nd_blocking_carry. */
void nd_newton_step(nd_blocking *blocking, double reach, double slack);

#endif
