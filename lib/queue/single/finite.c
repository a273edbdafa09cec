#include "queue/single/finite.h"

#include <assert.h>
#include <math.h>

/* Below this, 1/(e^x - 1) is mostly its pole 1/x. */
#define NEAR_POLE 0.25

/* 1/(e^x - 1) - 1/x by its Bernoulli series, for x up to NEAR_POLE. */
static double without_pole(double x) {
    const double square = x * x;
    const double late = 1.0 / 30240 - square * (1.0 / 1209600 - square / 47900160);
    return x * (1.0 / 12 - square * (1.0 / 720 - square * late)) - 0.5;
}

double nd_geometric_sum(double decay, double terms) {
    return decay == 0 || terms == 0 ? terms : expm1(-fabs(decay) * terms) / expm1(-fabs(decay));
}

/* 1/(e^x - 1) - n/(e^nx - 1), whose two poles cancel. */
static double falling_mean(double decay, double terms) {
    if (decay * terms < NEAR_POLE) {
        return without_pole(decay) - terms * without_pole(decay * terms);
    }
    return 1 / expm1(decay) - (isinf(terms) ? 0 : terms / expm1(decay * terms));
}

double nd_geometric_mean(double decay, double terms) {
    return decay < 0 ? terms - 1 - falling_mean(-decay, terms) : falling_mean(decay, terms);
}

nd_finite_queue nd_mm1k(double load, double places) {
    assert(!(load < 0) && !(places < 1));
    const double decay = -log(load);
    const double sum = nd_geometric_sum(decay, places + 1);
    const double likeliest = 1 / sum;
    const double rarest = pow(load, load > 1 ? -places : places) / sum;
    return (nd_finite_queue){
        .blocking = load > 1 ? likeliest : rarest,
        .passing = nd_geometric_sum(decay, places) / sum / fmax(load, 1),
        .mean_in_system = nd_geometric_mean(decay, places + 1),
        /* An admitted packet finds 0 to K - 1 others, and waits a service time for each. */
        .mean_wait = nd_geometric_mean(decay, places),
    };
}
