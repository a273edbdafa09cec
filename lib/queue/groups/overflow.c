/* Peaked traffic is taken as the overflow of one equivalent random group (Wilkinson 1956), and that
 * as a Poisson stream which is switched on and off (Kuczura 1973). The chain of busy trunks and the
 * switch is then solved a level at a time, without a subtraction. */
#include "queue/groups/overflow.h"

#include <math.h>

/* Less load is none, and a heavier weight is scaled back: together they keep within DBL_MAX. */
#define LEAST_ERLANGS 1e-100
#define HEAVIEST 1e50

enum { OFF, ON };

typedef struct {
    double at[2][2];
} square;

/* The levels below the one at hand, as seen from each of its two states. */
typedef struct {
    double switching[2]; /* the rate of leaving each state for the other, by any way below */
    square open, closed; /* the weight of the states that take overflow, and of the rest */
    double unit;         /* the weight of a state of this level */
} chain;

/* Rapp (1964). */
static double equivalent_erlangs(double erlangs, double excess) {
    return erlangs + excess * (erlangs + 3 * (1 + excess));
}

static square product(const square *left, const square *right) {
    square result;
    for (int row = OFF; row <= ON; row++) {
        for (int column = OFF; column <= ON; column++) {
            result.at[row][column] = left->at[row][OFF] * right->at[OFF][column] +
                                     left->at[row][ON] * right->at[ON][column];
        }
    }
    return result;
}

static void rescale(chain *below) {
    const double weight = below->open.at[ON][ON] + below->closed.at[ON][ON] +
                          below->open.at[OFF][OFF] + below->closed.at[OFF][OFF];
    if (weight > HEAVIEST) {
        const square shrink = {{{1 / weight, 0}, {0, 1 / weight}}};
        below->open = product(&shrink, &below->open);
        below->closed = product(&shrink, &below->closed);
        below->unit /= weight;
    }
}

/* From `busy` trunks to one more. `arrivals` and `switching` are rates, by state. */
static void climb(chain *below, double busy, bool is_open, const double *arrivals,
                  const double *switching) {
    const double to_on = below->switching[OFF];
    const double to_off = below->switching[ON];
    const double scale =
        (busy + 1) / (arrivals[OFF] * (arrivals[ON] + to_off) + arrivals[ON] * to_on);
    const square stay = {{{scale * (arrivals[ON] + to_off), scale * to_on},
                          {scale * to_off, scale * (arrivals[OFF] + to_on)}}};
    square *own = is_open ? &below->open : &below->closed;
    own->at[OFF][OFF] += below->unit;
    own->at[ON][ON] += below->unit;
    below->open = product(&stay, &below->open);
    below->closed = product(&stay, &below->closed);
    below->switching[OFF] = switching[OFF] + stay.at[OFF][ON] * arrivals[ON];
    below->switching[ON] = switching[ON] + stay.at[ON][OFF] * arrivals[OFF];
    rescale(below);
}

static nd_loss odds(double blocked, double passed) {
    return (nd_loss){blocked / (blocked + passed), passed / (blocked + passed)};
}

static nd_overflow_losses losses_at_top(const chain *below, bool is_full) {
    const double sum = below->switching[OFF] + below->switching[ON];
    const double top[] = {below->switching[ON] / sum, below->switching[OFF] / sum};
    double open[2];
    double closed[2];
    for (int state = OFF; state <= ON; state++) {
        open[state] = top[OFF] * below->open.at[OFF][state] + top[ON] * below->open.at[ON][state];
        closed[state] =
            top[OFF] * below->closed.at[OFF][state] + top[ON] * below->closed.at[ON][state];
    }
    return (nd_overflow_losses){
        .first = odds(is_full ? below->unit : 0, open[OFF] + open[ON] + closed[OFF] + closed[ON] +
                                                     (is_full ? 0 : below->unit)),
        .overflow = odds(closed[ON] + below->unit * top[ON], open[ON]),
        .closed = odds(closed[OFF] + closed[ON] + below->unit, open[OFF] + open[ON])};
}

nd_overflow_losses nd_overflow_loss(const nd_overflow_group *group) {
    const double first = group->first_erlangs > LEAST_ERLANGS ? group->first_erlangs : 0;
    const double mean = group->overflow_erlangs > LEAST_ERLANGS ? group->overflow_erlangs : 0;
    const double limit = fmax(group->trunks - group->reserve, 0);
    if ((mean == 0 && first == 0) || (group->excess == 0 && group->reserve == 0)) {
        const nd_loss loss = nd_erlang_b_loss(first + mean, group->trunks);
        const nd_loss refused = limit == 0 ? (nd_loss){1, 0} : loss;
        return (nd_overflow_losses){loss, refused, refused};
    }
    const double burst = mean > 0 ? equivalent_erlangs(mean, group->excess) : 0;
    const double on_share = mean > 0 ? mean / burst : 1;
    const double pace = mean + 2 + 3 * group->excess;
    const double switching[] = {pace * on_share, pace * (1 - on_share)};
    const double top = first > 0 ? group->trunks : limit;
    chain below = {.switching = {switching[OFF], switching[ON]}, .unit = 1};
    for (long busy = 0; (double)busy < top && below.unit > 0; busy++) {
        const bool is_open = (double)busy < limit;
        const double arrivals[] = {first, is_open ? first + burst : first};
        climb(&below, (double)busy, is_open, arrivals, switching);
    }
    return losses_at_top(&below, top == group->trunks);
}

/* Linear in the excess, as Katz (1967) found; above the mean it bends, so as to stay below 1. */
nd_loss nd_parcel_loss(const nd_overflow_losses *losses, double ratio) {
    const nd_loss mean = losses->overflow;
    const nd_loss calm = losses->closed;
    if (ratio <= 1 || mean.passing == 0) {
        const double part = fmin(ratio, 1);
        return (nd_loss){part * mean.blocking + (1 - part) * calm.blocking,
                         part * mean.passing + (1 - part) * calm.passing};
    }
    const double gap =
        mean.blocking < 0.5 ? mean.blocking - calm.blocking : calm.passing - mean.passing;
    const double more = (ratio - 1) * fmax(gap, 0) / mean.passing;
    return odds(mean.blocking + more, mean.passing);
}

/* Riordan's formula, for the equivalent group and this one as a whole. */
double nd_refused_excess(const nd_overflow_group *group) {
    const double mean = group->first_erlangs + group->overflow_erlangs;
    if (mean <= LEAST_ERLANGS) {
        return 0;
    }
    const double overflow_share = group->overflow_erlangs / mean;
    const double excess = group->excess * overflow_share;
    const double erlangs = equivalent_erlangs(mean, excess);
    const double trunks = erlangs - mean + excess * (mean + 2 + 3 * excess) / (mean + excess) +
                          group->trunks - overflow_share * fmin(group->reserve, group->trunks);
    const nd_loss loss = nd_erlang_b_loss(erlangs, trunks);
    return fmax(erlangs / (trunks + 1 - erlangs * loss.passing) - erlangs * loss.blocking, 0);
}
