/* The greatest common divisor of capacities or costs. */
#ifndef ND_NUMERIC_GCD_H
#define ND_NUMERIC_GCD_H

#include <math.h>
#include <stdbool.h>

/* The greatest common divisor, by Euclid's algorithm. Where one is 0, the other. */
static inline double nd_gcd(double one, double other) {
    while (other > 0) {
        const double rest = fmod(one, other);
        one = other;
        other = rest;
    }
    return one;
}

/* The same for a value that is whole but for rounding. NAN if it is not, or if `so_far` is NAN. */
static inline double nd_whole_gcd(double so_far, double value) {
    const double whole = round(value);
    const bool is_whole = whole <= 0x1p53 && fabs(value - whole) <= 1e-14 * whole;
    return is_whole && !isnan(so_far) ? nd_gcd(so_far, whole) : NAN;
}

#endif
