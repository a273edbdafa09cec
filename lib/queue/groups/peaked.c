#include "queue/groups/peaked.h"

#include <math.h>

#include "numeric/search.h"

/* Less would let the equivalent group's blocking underflow. */
#define LEAST_ERLANGS 1e-30

typedef struct {
    double erlangs, peakedness;
    double servers;
} stream;

/* Riordan's formula for the peakedness of an overflow, solved for the first group's load. */
static double equivalent_erlangs(const stream *calls, double trunks) {
    return (trunks + calls->erlangs + 1) *
           ((calls->erlangs + (calls->peakedness - 1)) / (calls->erlangs + calls->peakedness));
}

static bool overflows_no_more(double trunks, const void *context) {
    const stream *calls = context;
    const double erlangs = equivalent_erlangs(calls, trunks);
    return erlangs * nd_erlang_b_loss(erlangs, trunks).blocking <= calls->erlangs;
}

nd_loss nd_peaked_loss(double load_erlangs, double peakedness, double servers) {
    if (load_erlangs > 100 * ND_MOST_PEAKED_ERLANGS) {
        /* Only a search comes here, with so few servers that they are always busy. */
        return nd_erlang_b_loss(load_erlangs / peakedness, servers / peakedness);
    }
    const stream calls = {fmax(load_erlangs, LEAST_ERLANGS), peakedness, servers};
    const double trunks = nd_least_real(overflows_no_more, &calls, 0, peakedness, 1e18);
    const double erlangs = equivalent_erlangs(&calls, trunks);
    const double blocking = fmin(nd_erlang_b_loss(erlangs, trunks + servers).blocking /
                                     nd_erlang_b_loss(erlangs, trunks).blocking,
                                 1);
    return (nd_loss){blocking, 1 - blocking};
}

static bool carries_as_much(double load_erlangs, const void *context) {
    const stream *carried = context;
    const nd_loss loss = nd_peaked_loss(load_erlangs, carried->peakedness, carried->servers);
    return load_erlangs * loss.passing >= carried->erlangs;
}

double nd_peaked_offered(double carried_erlangs, double peakedness, double servers) {
    if (carried_erlangs > 0 && carried_erlangs >= servers) {
        return INFINITY;
    }
    const stream carried = {carried_erlangs, peakedness, servers};
    return nd_least_real(carries_as_much, &carried, carried_erlangs, carried_erlangs, 1e30);
}
