/* Random variates for the simulators. They use only + - * / and square roots, which IEEE 754 rounds
 * in one way, so that a seed gives the same run whatever the C library's log and exp. */
#ifndef ND_SIM_VARIATES_H
#define ND_SIM_VARIATES_H

#include <math.h>
#include <string.h>

#include "base/random.h"
#include "numeric/alias.h"

#define ND_LN_2 0.6931471805599453

/* The logarithm of a positive normal double, to 2e-12 of its value, without a branch: x = m 2^e
 * with m within a factor of sqrt(2) of 1, and log m = 2 atanh((m - 1) / (m + 1)) by its series. */
static inline double nd_fast_log(double x) {
    const uint64_t root_half = 0x3fe6a09e667f3bcdU;
    const uint64_t one = 0x3ff0000000000000U;
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits += one - root_half;
    int exponent = (int)(bits >> 52) - 1023;
    bits = (bits & 0x000fffffffffffffU) + root_half;
    double m;
    memcpy(&m, &bits, sizeof m);
    double s = (m - 1) / (m + 1);
    double s2 = s * s;
    double s4 = s2 * s2;
    double low = 2 + s2 * (2.0 / 3) + s4 * (2.0 / 5 + s2 * (2.0 / 7));
    double high = 2.0 / 9 + s2 * (2.0 / 11) + s4 * (2.0 / 13);
    return exponent * ND_LN_2 + s * (low + s4 * s4 * high);
}

/* e^x to 1e-12 of its value, for x under 700; 0 below -700. Taylor's series on x mod log 2. */
static inline double nd_fast_exp(double x) {
    if (x < -700) {
        return 0;
    }
    int biased = (int)(x * (1 / ND_LN_2) + 1023.5);
    double r = x - (biased - 1023) * ND_LN_2;
    double r2 = r * r;
    double r4 = r2 * r2;
    double low = 1 + r + r2 * (1.0 / 2 + r * (1.0 / 6));
    double middle = 1.0 / 24 + r * (1.0 / 120) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    double high = 1.0 / 40320 + r * (1.0 / 362880) + r2 * (1.0 / 3628800);
    uint64_t bits = (uint64_t)biased << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power * (low + r4 * (middle + r4 * high));
}

/* Uniform in (0, 1), so that its logarithm is finite and not 0. */
static inline double nd_random_open_unit(nd_random *random) {
    return ((double)(int64_t)(nd_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* Mean 1. */
static inline double nd_random_exponential(nd_random *random) {
    return -nd_fast_log(nd_random_open_unit(random));
}

/* Mean 0, variance 1: Marsaglia's polar method. */
static inline double nd_random_normal(nd_random *random) {
    for (;;) {
        double x = 2 * nd_random_open_unit(random) - 1;
        double y = 2 * nd_random_open_unit(random) - 1;
        double square = x * x + y * y;
        if (square < 1) {
            return x * sqrt(-2 * nd_fast_log(square) / square);
        }
    }
}

/* The `sigma` of a lognormal with that squared coefficient of variation. */
static inline double nd_lognormal_sigma(double cv2) {
    return sqrt(nd_fast_log(1 + cv2));
}

/* Mean 1. */
static inline double nd_random_lognormal(nd_random *random, double sigma) {
    return nd_fast_exp(sigma * (nd_random_normal(random) - sigma / 2));
}

/* Mean 1, and a squared coefficient of variation `cv2` > 0: Marsaglia and Tsang (2000). A shape
 * under 1 is raised by 1, and the variate scaled by U^(1 / shape). */
static inline double nd_random_gamma(nd_random *random, double cv2) {
    double d = 1 / cv2 + (cv2 > 1 ? 2.0 / 3 : -1.0 / 3);
    double c = 1 / sqrt(9 * d);
    double scale = cv2 > 1 ? cv2 * nd_fast_exp(-cv2 * nd_random_exponential(random)) : cv2;
    for (;;) {
        double x = nd_random_normal(random);
        double root = 1 + c * x;
        if (root <= 0) {
            continue;
        }
        double v = root * root * root;
        double u = nd_random_open_unit(random);
        double x2 = x * x;
        if (u < 1 - 0.0331 * x2 * x2 || nd_fast_log(u) < x2 / 2 + d * (1 - v + nd_fast_log(v))) {
            return scale * d * v;
        }
    }
}

#endif
