#include "numeric/anderson.h"

#include <assert.h>
#include <math.h>

enum { SLOTS = ND_ANDERSON_DEPTH + 1 };

/* A difference that keeps less of its square, beside the newer ones, says nothing new. */
#define LEAST_NOVELTY 1e-14

void nd_anderson_create(nd_anderson *history, int size, nd_pool *pool) {
    *history = (nd_anderson){.size = size};
    for (int slot = 0; slot < SLOTS; slot++) {
        history->moves[slot] = ND_NEW(pool, double, size);
        history->images[slot] = ND_NEW(pool, double, size);
    }
    for (int slot = 0; slot < ND_ANDERSON_DEPTH; slot++) {
        history->basis[slot] = ND_NEW(pool, double, size);
        history->effects[slot] = ND_NEW(pool, double, size);
    }
}

static double dot(const double *one, const double *other, int size) {
    double sum = 0;
    for (int at = 0; at < size; at++) {
        sum += one[at] * other[at];
    }
    return sum;
}

/* Adds the difference between two steps to an orthogonal basis of `count`, if it is new. */
static bool extend_basis(nd_anderson *history, int count, int newer, int older, double *squares) {
    const int size = history->size;
    double *vector = history->basis[count];
    double *effect = history->effects[count];
    for (int at = 0; at < size; at++) {
        vector[at] = history->moves[newer][at] - history->moves[older][at];
        effect[at] = history->images[newer][at] - history->images[older][at];
    }
    const double whole = dot(vector, vector, size);
    for (int known = 0; known < count; known++) {
        const double part = dot(vector, history->basis[known], size) / squares[known];
        for (int at = 0; at < size; at++) {
            vector[at] -= part * history->basis[known][at];
            effect[at] -= part * history->effects[known][at];
        }
    }
    squares[count] = dot(vector, vector, size);
    return squares[count] > LEAST_NOVELTY * whole;
}

void nd_anderson_step(nd_anderson *history, double *point, const double *image, double reach) {
    assert(reach > 0 && isfinite(reach));
    const int size = history->size;
    const int step = history->seen++;
    double *move = history->moves[step % SLOTS];
    double *leap = point;
    for (int at = 0; at < size; at++) {
        move[at] = image[at] - point[at];
        history->images[step % SLOTS][at] = image[at];
        leap[at] = 0;
    }
    double squares[ND_ANDERSON_DEPTH] = {0};
    for (int age = 0;
         age < step && age < ND_ANDERSON_DEPTH &&
         extend_basis(history, age, (step - age) % SLOTS, (step - age - 1) % SLOTS, squares);
         age++) {
        const double part = dot(move, history->basis[age], size) / squares[age];
        for (int at = 0; at < size; at++) {
            leap[at] -= part * history->effects[age][at];
        }
    }
    double longest = reach;
    for (int at = 0; at < size; at++) {
        longest = fmax(longest, fabs(leap[at]));
    }
    const bool is_onward = dot(leap, move, size) + dot(move, move, size) > 0;
    for (int at = 0; at < size; at++) {
        point[at] = image[at] + (is_onward ? leap[at] * reach / longest : 0);
    }
}
