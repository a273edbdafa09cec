#include "queue/single/quantile.h"

#include <math.h>

#include "queue/groups/erlang.h"

/* From this shape on, the cube root of a gamma variable is as good as normal. */
#define NEARLY_NORMAL_SHAPE 150
/* Newton's method leaves the square of its last step. */
#define LAST_STEP 1e-7
#define NEGLIGIBLE 1e-12
enum { MOST_STEPS = 100 };

nd_cumulants nd_gamma_cumulants(double mean, double cv2) {
    const double scale = mean * cv2;
    return (nd_cumulants){mean, mean * scale, 2 * mean * scale * scale};
}

/* Newton's method on the logarithm of the smaller tail, which is concave, from beyond the root. */
nd_quantile nd_quantile_at(double share) {
    const double tail = fmin(share, 1 - share);
    double normal = sqrt(-2 * log(tail));
    double step = 1;
    for (int count = 0; count < MOST_STEPS && fabs(step) > LAST_STEP; count++) {
        const double beyond = erfc(normal / M_SQRT2) / 2;
        step = log(beyond / tail) * beyond * sqrt(2 * M_PI) * exp(normal * normal / 2);
        normal += step;
    }
    return (nd_quantile){share, share < 0.5 ? -normal : normal};
}

/* Wilson and Hilferty (1931), in standard deviations from the mean, for either sign of the skew. */
static double cube_root_deviate(double normal, double skew) {
    const double root = normal - skew / 6;
    const double excess = root * skew / 6;
    return root * (1 + excess + excess * excess / 3);
}

/* Of scale 1. The tail is the Poisson term times (1 - B) / B, with Erlang's B for `shape` servers.
 * Its logarithm is concave in that of the value, so Newton's method converges. */
static double gamma_quantile(double shape, double share, double guess) {
    const double log_factorial = log(tgamma(shape + 1));
    const double least = exp((log(share) + log_factorial) / shape);
    if (least < NEGLIGIBLE) {
        return least;
    }
    double value = fmax(guess, least);
    double step = 1;
    for (int count = 0; count < MOST_STEPS && fabs(step) > LAST_STEP; count++) {
        const nd_loss loss = nd_erlang_b_loss(value, shape);
        const double odds = loss.passing / loss.blocking;
        const double log_tail = shape * log(value) - value - log_factorial + log(odds);
        step = fmax(fmin((log_tail - log1p(-share)) * odds / shape, 1), -1);
        value *= exp(step);
    }
    return value;
}

double nd_quantile_of(nd_quantile quantile, nd_cumulants delay) {
    const double deviation = sqrt(delay.variance);
    if (!(delay.variance * deviation > 0) || !isfinite(delay.mean)) {
        return delay.mean;
    }
    const double skew = delay.third / (delay.variance * deviation);
    const double deviate = cube_root_deviate(quantile.normal, skew);
    if (skew * skew * NEARLY_NORMAL_SHAPE < 4) {
        return delay.mean + deviate * deviation;
    }
    const double shape = 4 / (skew * skew);
    const double share = skew > 0 ? quantile.share : 1 - quantile.share;
    const double value = gamma_quantile(shape, share, shape + deviate * 2 / skew);
    return delay.mean + (value - shape) * deviation * skew / 2;
}
