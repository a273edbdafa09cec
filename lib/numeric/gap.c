#include "numeric/gap.h"

#include <math.h>

/* A wider gap mostly tells of a weak bound, and as a percentage it would read as a poor plan. */
#define TELLING_GAP 0.05

double nd_gap(double value, double lower_bound) {
    return value == 0 || lower_bound > value ? 0 : (value - lower_bound) / value;
}

const char *nd_gap_status(double gap) {
    return gap <= ND_CLOSED_GAP ? "optimal" : "feasible";
}

const char *nd_gap_label(double gap) {
    return gap > ND_CLOSED_GAP ? "gap" : NULL;
}

const char *nd_gap_words(nd_pool *pool, nd_currency_name currency, nd_quantity quantity,
                         double value, double lower_bound) {
    const double gap = nd_gap(value, lower_bound);
    if (isnan(gap) || gap <= ND_CLOSED_GAP) {
        return isnan(gap) ? "with no proof of how good that is" : "proven to be the least";
    }
    const char *words =
        gap <= TELLING_GAP
            ? nd_pool_format(pool, "proven within %s of the least",
                             nd_show(ND_PROBABILITY, gap).text)
            : nd_pool_format(pool,
                             "the least that was found; the lower bound of %s may be out of reach",
                             nd_show_in(currency, quantity, lower_bound).text);
    return words == NULL ? "" : words;
}
