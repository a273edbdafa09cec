#include "queue/single/distribution.h"

#include <math.h>

bool nd_distribution_start(nd_distribution *listed, double first, int count, nd_pool *pool) {
    *listed =
        (nd_distribution){first, count, ND_NEW(pool, double, count), ND_NEW(pool, double, count)};
    return listed->probabilities != NULL && listed->tails != NULL;
}

void nd_distribution_sum_tails(nd_distribution *listed) {
    for (int at = listed->count - 1; at > 0; at--) {
        listed->tails[at - 1] = fmin(listed->tails[at] + listed->probabilities[at], 1);
    }
}

double nd_distribution_state(const nd_distribution *listed, double number) {
    const double at = number - listed->first;
    return at >= 0 && at < listed->count ? listed->probabilities[(int)at] : 0;
}

double nd_distribution_above(const nd_distribution *listed, double number) {
    const double at = number - listed->first;
    return at < 0 ? 1 : at < listed->count ? listed->tails[(int)at] : 0;
}
