/* netdim's Erlang B beside dpois / ppois of R's math library.
 *
 * Prints a line for each size and load: servers, erlangs, the CPU nanoseconds of a call on each
 * side, and each side's blocking. */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "netdim.h"

/* As in Rmath.h, so that this file can be linted without R. */
double dpois(double count, double mean, int gives_log);
double ppois(double count, double mean, int is_lower_tail, int gives_log);

enum { CALLS = 10000, RUNS = 5, MOST_DEVIATIONS = 3 };

static double by_r(double load, double servers) {
    return dpois(servers, load, 0) / ppois(servers, load, 1, 0);
}

static double call_ns(double (*erlang_b)(double, double), double load, double servers) {
    const clock_t started = clock();
    for (int call = 0; call < CALLS; call++) {
        erlang_b(load, servers);
    }
    return (double)(clock() - started) / CLOCKS_PER_SEC / CALLS * 1e9;
}

static void race(double load, double servers) {
    double own_ns = INFINITY;
    double peer_ns = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        own_ns = fmin(own_ns, call_ns(nd_erlang_b, load, servers));
        peer_ns = fmin(peer_ns, call_ns(by_r, load, servers));
    }
    printf("%.0f %.17g %.1f %.1f %.17g %.17g\n", servers, load, own_ns, peer_ns,
           nd_erlang_b(load, servers), by_r(load, servers));
}

int main(void) {
    /* 64 and 65 lie on either side of a change of method. */
    static const double SERVERS[] = {10, 20, 30, 50, 64, 65, 100, 300, 1e3, 1e4, 1e5, 1e6, 1e7};
    for (size_t size = 0; size < sizeof SERVERS / sizeof *SERVERS; size++) {
        for (int deviations = -MOST_DEVIATIONS; deviations <= MOST_DEVIATIONS; deviations++) {
            /* Whole erlangs: with others the dpois of R 4.2 is off by up to 7e-12. */
            race(round(SERVERS[size] + deviations * sqrt(SERVERS[size])), SERVERS[size]);
        }
    }
    return 0;
}
