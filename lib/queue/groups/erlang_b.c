/* Erlang B for a load a and n servers, whole or not.
 *
 * With the Poisson term p = a^n e^-a / Gamma(n + 1) and the regularized upper incomplete gamma
 * function Q = Q(n, a), B = p / (p + Q) and 1 - B = Q / (p + Q). Each regime below finds p and Q,
 * or only their ratio, in a bounded number of steps and without subtracting near equals. */
#include "queue/groups/erlang.h"

#include <float.h>
#include <math.h>

#include "queue/groups/poisson.h"

#define SQRT_TWO_PI 2.5066282746310002

/* Up to here the plain sum is the quickest way for whole servers. */
#define MOST_SUMMED_SERVERS 64
/* From here Stirling's series and the uniform expansion are exact to rounding. */
#define LEAST_ASYMPTOTIC_SERVERS 20
/* Below here 1 - B is so small that it needs a series of its own. */
#define SLIVER_OF_A_SERVER 0.02

static nd_loss in_ratio(double blocked, double passed) {
    if (isinf(passed)) {
        return (nd_loss){0, 1};
    }
    return (nd_loss){blocked / (blocked + passed), passed / (blocked + passed)};
}

/* Q/p = n/a + n(n-1)/a^2 + ... + n!/a^n, for whole n. */
static nd_loss by_finite_sum(double load, int servers) {
    const double per_erlang = 1 / load;
    double term = 1;
    double odds = 0;
    for (int k = servers; k > 0; k--) {
        term *= k * per_erlang;
        odds += term;
    }
    return in_ratio(1, odds);
}

/* Legendre's continued fraction for Q/p (DLMF 8.9.2, its even part), summed by Steed's method.
 * For a >= n + 1; the deeper the overload, the fewer the steps. */
static nd_loss by_continued_fraction(double load, double servers) {
    double denominator = load - servers + 1;
    double ratio = 1 / denominator;
    double term = servers * ratio;
    double odds = term;
    for (int k = 1; fabs(term) > odds * (DBL_EPSILON / 2); k++) {
        const double numerator = k * ((servers - k) * ratio);
        denominator += 2;
        ratio = 1 / (denominator + numerator);
        term *= -numerator * ratio;
        odds += term;
    }
    return in_ratio(1, odds);
}

/* a - n - n log(a/n), which is -log p but for Stirling's factor. It reaches 700 before p
 * underflows, so it has few digits to spare: near a = n it is summed as a series in
 * (a - n)/(a + n), as in Loader's "Fast and accurate computation of binomial probabilities". */
static double deviance(double load, double servers) {
    const double excess = load - servers;
    const double skew = (excess / 2) / (load / 2 + servers / 2);
    if (fabs(skew) > 0.5) {
        return servers * log(servers / load) + excess;
    }
    const double square = skew * skew;
    double power = square;
    double series = 0;
    for (int k = 3; power > DBL_EPSILON / 4; k += 2) {
        series += power / k;
        power *= square;
    }
    return skew * (excess - 2 * series * servers);
}

/* p from its deviance, by Stirling's series (DLMF 5.11.1). For n >= LEAST_ASYMPTOTIC_SERVERS. */
static double stirling_poisson_term(double servers, double exponent) {
    const double x = 1 / (servers * servers);
    const double correction =
        (1.0 / 12 - x * (1.0 / 360 - x * (1.0 / 1260 - x * (1.0 / 1680 - x / 1188)))) / servers;
    return exp(-exponent - correction) / (SQRT_TWO_PI * sqrt(servers));
}

static double poisson_term(double load, double servers) {
    if (servers < LEAST_ASYMPTOTIC_SERVERS) {
        return pow(load, servers) * exp(-load) / tgamma(servers + 1);
    }
    return stirling_poisson_term(servers, deviance(load, servers));
}

/* 1 - Q = p (1 + a/(n+1) + a^2/((n+1)(n+2)) + ...) (DLMF 8.7.1). For a < n + 1. */
static nd_loss by_poisson_tail(double load, double servers) {
    const double blocked = poisson_term(load, servers);
    double term = blocked;
    double tail = 0;
    for (int k = 1; term > DBL_EPSILON / 256; k++) {
        tail += term;
        term *= load / (servers + k);
    }
    return in_ratio(blocked, 1 - tail);
}

/* Q/p = e^a (Gamma(n+1)/a^n - 1 - n sum (-a)^k / (k! (n+k))) (DLMF 8.7.3), in which every part is
 * of the order of n. For n < SLIVER_OF_A_SERVER and a < n + 1. */
static nd_loss by_sliver_series(double load, double servers) {
    /* log Gamma(1 + n) / n: minus Euler's constant, then (-1)^k zeta(k) / k (DLMF 5.7.3). */
    static const double LOG_GAMMA[] = {
        -0.5772156649015329,  0.8224670334241132,  -0.40068563438653143,
        0.27058080842778454,  -0.207385551028674,  0.16955717699740822,
        -0.14404989676884614, 0.12550966952474304, -0.11133426586956469,
    };
    double log_gamma = 0;
    for (int k = (int)(sizeof LOG_GAMMA / sizeof *LOG_GAMMA) - 1; k >= 0; k--) {
        log_gamma = (log_gamma + LOG_GAMMA[k]) * servers;
    }
    double term = 1;
    double series = 0;
    for (int k = 1; fabs(term) > DBL_EPSILON; k++) {
        term *= -load / k;
        series += term / (servers + k);
    }
    return in_ratio(1, exp(load) * (expm1(log_gamma - servers * log(load)) - servers * series));
}

/* The sum of b_m eta^m, where b_(m-1) = f_m + (m+1) b_(m+1) / n, and f_m are the Taylor
 * coefficients of eta / (a/n - 1) in eta. The odd and the even terms recur apart. */
static double uniform_remainder(double eta, double servers) {
    static const double F_FROM_1[] = {
        -0.3333333333333333,     0.08333333333333333,     -0.014814814814814815,
        0.0011574074074074073,   0.0003527336860670194,   -0.0001787551440329218,
        3.919263178522438e-05,   -2.185448510679992e-06,  -1.85406221071516e-06,
        8.296711340953087e-07,   -1.7665952736826078e-07, 6.707853543401498e-09,
        1.0261809784240309e-08,  -4.382036018453353e-09,  9.14769958223679e-10,
        -2.5514193994946248e-11, -5.830772132550426e-11,  2.4361948020667415e-11,
        -5.0276692801141755e-12, 1.1004392031956135e-13,  3.371763262400985e-13,
        -1.392388722418162e-13,  2.8534893807047445e-14,  -5.139111834242572e-16,
        -1.9752288294349442e-15, 8.099521156704561e-16,
    };
    const double per_server = 1 / servers;
    double odd = 0;
    double even = 0;
    double sum = 0;
    for (int m = (int)(sizeof F_FROM_1 / sizeof *F_FROM_1) - 2; m >= 0; m -= 2) {
        odd = F_FROM_1[m + 1] + (m + 3) * per_server * odd;
        even = F_FROM_1[m] + (m + 2) * per_server * even;
        sum = sum * (eta * eta) + (even + odd * eta);
    }
    return sum;
}

/* Temme's uniform expansion (DLMF 8.12), Q = erfc(eta sqrt(n/2)) / 2 + p sum b_m eta^m, where
 * n eta^2 / 2 is the deviance. For n >= LEAST_ASYMPTOTIC_SERVERS and |eta| <= 1. */
static nd_loss by_uniform_expansion(double load, double servers) {
    const double exponent = deviance(load, servers);
    const double blocked = stirling_poisson_term(servers, exponent);
    if (load < servers && exponent > 40) {
        return (nd_loss){blocked, 1}; /* 1 - Q < e^-40 */
    }
    const double root = copysign(sqrt(exponent), load - servers);
    const double eta = root * sqrt(2 / servers);
    return in_ratio(blocked, erfc(root) / 2 + blocked * uniform_remainder(eta, servers));
}

/* |eta| <= 1, and not so deep in overload that erfc loses digits. */
static bool suits_uniform_expansion(double load, double servers) {
    return servers >= LEAST_ASYMPTOTIC_SERVERS && load >= 0.31 * servers && load <= 2.3 * servers &&
           load - servers <= 14 * sqrt(servers);
}

nd_loss nd_erlang_b_loss(double load_erlangs, double servers) {
    if (!(load_erlangs >= 0 && load_erlangs <= DBL_MAX && servers >= 0 && servers <= DBL_MAX)) {
        return (nd_loss){NAN, NAN};
    }
    if (servers == 0) {
        return (nd_loss){1, 0};
    }
    if (load_erlangs == 0) {
        return (nd_loss){0, 1};
    }
    if (servers <= MOST_SUMMED_SERVERS && servers == (int)servers) {
        return by_finite_sum(load_erlangs, (int)servers);
    }
    if (suits_uniform_expansion(load_erlangs, servers)) {
        return by_uniform_expansion(load_erlangs, servers);
    }
    if (load_erlangs - servers >= 1) {
        return by_continued_fraction(load_erlangs, servers);
    }
    if (servers < SLIVER_OF_A_SERVER) {
        return by_sliver_series(load_erlangs, servers);
    }
    return by_poisson_tail(load_erlangs, servers);
}

double nd_erlang_b(double load_erlangs, double servers) {
    return nd_erlang_b_loss(load_erlangs, servers).blocking;
}

double nd_poisson_term(double mean, double count) {
    if (mean == 0) {
        return count == 0;
    }
    return poisson_term(mean, count);
}

/* 1 - Q(count + 1, mean), by the same two methods, where it is the small one. */
double nd_poisson_above(double mean, double count) {
    const double first = count + 1;
    if (mean >= first) {
        return 1 - nd_poisson_at_most(mean, count);
    }
    double term = nd_poisson_term(mean, first);
    if (suits_uniform_expansion(mean, first)) {
        const double root = sqrt(deviance(mean, first));
        return erfc(root) / 2 - term * uniform_remainder(-root * sqrt(2 / first), first);
    }
    double tail = 0;
    for (int k = 1; term > tail * (DBL_EPSILON / 4); k++) {
        tail += term;
        term *= mean / (first + k);
    }
    return tail;
}

double nd_poisson_at_most(double mean, double count) {
    const double blocking = nd_erlang_b(mean, count);
    return blocking < DBL_MIN ? 1 : fmin(nd_poisson_term(mean, count) / blocking, 1);
}
