/* Conjugate gradients for A x = b, with A symmetric and positive definite, and its diagonal as the
 * preconditioner. The caller multiplies by A and decides when to stop. */
#ifndef ND_NUMERIC_CONJUGATE_H
#define ND_NUMERIC_CONJUGATE_H

#include <stdbool.h>

/* One unknown. */
typedef struct {
    double diagonal, residual; /* given at the start: of A, and b */
    double direction, product; /* before each step the caller sets product = A direction */
    double solution;
} nd_unknown;

typedef struct {
    nd_unknown *unknowns;
    int count;
    double error; /* the sum of residual^2 / diagonal */
    double gain;  /* b . x */
} nd_conjugate;

/* From x = 0. */
nd_conjugate nd_conjugate_start(nd_unknown *unknowns, int count);

/* False, with nothing changed, if A proves not to be positive definite. */
bool nd_conjugate_step(nd_conjugate *solver);

#endif
