/* The greatest common divisor of capacities or costs. */
#ifndef ND_NUMERIC_GCD_H
#define ND_NUMERIC_GCD_H

#include <math.h>

/* The greatest common divisor, by Euclid's algorithm. Where one is 0, the other. */
static inline double nd_gcd(double one, double other) {
    while (other > 0) {
        const double rest = fmod(one, other);
        one = other;
        other = rest;
    }
    return one;
}

#endif
