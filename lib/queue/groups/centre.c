/* With load a, n servers and impatience h. The states with a server free are those of Erlang B, so
 * only the queue is summed here: state by state if it is finite, else as an integral. */
#include "queue/groups/centre.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

#include "base/array.h"
#include "queue/groups/erlang.h"

/* Weights are scaled back from here, and no figure tells a greater load from this one. */
#define HEAVIEST 1e100
/* The logarithm of a density that no longer counts beside its peak. */
#define FAINT (-60.0)
/* After so many mean patiences, the callers who remain are lost in rounding. */
#define ALL_GONE 40.0

/* What becomes of arriving calls, in proportion. */
typedef struct {
    double immediate, waiting, blocked;
    double answered, in_time; /* of those that wait */
    double wait;              /* their number times their mean wait */
} weights;

/* The mean of the lesser of a caller's patience and `time`. */
static double time_endured(double impatience, double time) {
    return impatience == 0 ? time : -expm1(-impatience * time) / impatience;
}

static weights scaled(weights sum, double factor) {
    return (weights){sum.immediate * factor, sum.waiting * factor, sum.blocked * factor,
                     sum.answered * factor,  sum.in_time * factor, sum.wait * factor};
}

/* The number of places that a caller who stays moves up in the time allowed is negative binomial,
 * or Poisson if nobody hangs up. Its terms are kept apart from their scale, which may underflow. */
typedef struct {
    double term, log_scale, scale;
    double beyond; /* the chance of more moves than those counted so far */
} moves;

static void count_move(moves *made, double ratio) {
    made->beyond = fmax(made->beyond - made->term * made->scale, 0);
    made->term = made->term < DBL_MIN ? 0 : made->term * fmin(ratio, HEAVIEST);
    if (made->term > HEAVIEST) {
        made->log_scale += log(made->term);
        made->scale = exp(made->log_scale);
        made->term = 1;
    }
}

/* A call that takes place k is answered with chance n / (n + k h), and waits k / (n + k h). */
static weights by_places(const nd_centre *centre, nd_loss loss) {
    const double endured = time_endured(centre->impatience, centre->within);
    const double log_still = -(centre->servers + centre->impatience) * centre->within;
    moves made = {.term = 1, .log_scale = log_still, .scale = exp(log_still), .beyond = 1};
    weights sum = {.immediate = loss.passing, .blocked = loss.blocking};
    for (long long taken = 1; (double)taken <= centre->places && sum.blocked > 0; taken++) {
        const double place = (double)taken;
        const double leaving = centre->servers + place * centre->impatience;
        const double share = sum.blocked / leaving;
        count_move(&made, leaving * endured / place);
        sum.waiting += sum.blocked;
        sum.answered += share * centre->servers;
        sum.in_time += share * centre->servers * made.beyond;
        sum.wait += share * place;
        sum.blocked = sum.blocked < DBL_MIN ? 0 : share * centre->load_erlangs;
        if (sum.blocked > HEAVIEST) {
            sum = scaled(sum, 1 / sum.blocked);
        }
    }
    return sum;
}

/* e^x - 1 - x, with its digits near 0. */
static double exp_excess(double x) {
    if (fabs(x) > 0.5) {
        return expm1(x) - x;
    }
    double term = x * x / 2;
    double sum = 0;
    for (int k = 3; fabs(term) > sum * DBL_EPSILON; k++) {
        sum += term;
        term *= x / k;
    }
    return sum;
}

/* A caller who never hung up would wait t with a density in proportion to
 * n exp(a (1 - e^-ht) / h - n t) (Baccelli and Hebuterne, 1981). It has one peak, and times are
 * taken as offsets from there. */
typedef struct {
    const nd_centre *centre;
    double peak;
    double staying; /* a e^-ht at the peak */
} density;

static double log_density(const density *wait, double offset) {
    const double impatience = wait->centre->impatience;
    return (wait->staying - wait->centre->servers) * offset -
           wait->staying / impatience * exp_excess(-impatience * offset);
}

/* A stretch over which nothing that is integrated changes by much more than a factor of e. */
static double panel_width(const density *wait, double offset) {
    const double impatience = wait->centre->impatience;
    const double staying = wait->staying * exp(-impatience * offset);
    return 1 / (fabs(staying - wait->centre->servers) + sqrt(staying * impatience) +
                (impatience * offset < ALL_GONE ? impatience : 0));
}

/* Gauss-Legendre quadrature on eight points (DLMF 3.5.v). */
static void add_panel(const density *wait, double from, double to, bool in_time, weights *sum) {
    static const double NODES[] = {0.1834346424956498, 0.525532409916329, 0.7966664774136267,
                                   0.9602898564975363};
    static const double WEIGHTS[] = {0.362683783378362, 0.31370664587788727, 0.22238103445337448,
                                     0.10122853629037626};
    const nd_centre *centre = wait->centre;
    const double half = fabs(to - from) / 2;
    for (int point = 0; point < 2 * ND_COUNT_OF(NODES); point++) {
        const double offset = (from + to) / 2 + (point % 2 == 0 ? half : -half) * NODES[point / 2];
        const double calls =
            half * WEIGHTS[point / 2] * centre->servers * exp(log_density(wait, offset));
        const double answered = calls * exp(-centre->impatience * (wait->peak + offset));
        sum->waiting += calls;
        sum->answered += answered;
        sum->in_time += in_time ? answered : 0;
        sum->wait += calls * time_endured(centre->impatience, wait->peak + offset);
    }
}

/* From the peak towards `end`. No panel straddles the time allowed. */
static void add_side(const density *wait, double end, weights *sum) {
    const double allowed = wait->centre->within - wait->peak;
    double from = 0;
    while (from != end && log_density(wait, from) > FAINT) {
        const double width = panel_width(wait, from);
        double to = end > 0 ? from + width : fmax(from - width, end);
        if (fmin(from, to) < allowed && allowed < fmax(from, to)) {
            to = allowed;
        }
        add_panel(wait, from, to, fmax(from, to) <= allowed, sum);
        from = to;
    }
}

static weights by_integral(const nd_centre *centre, nd_loss loss) {
    const double servers = centre->servers;
    if (servers == 0) {
        return (weights){.waiting = 1, .wait = 1 / centre->impatience};
    }
    const double log_overload = log1p(fmax(centre->load_erlangs - servers, 0) / servers);
    const density wait = {centre, log_overload / centre->impatience,
                          fmin(centre->load_erlangs, servers)};
    weights sum = {0};
    add_side(&wait, INFINITY, &sum);
    add_side(&wait, -wait.peak, &sum);
    sum = scaled(sum, loss.blocking);
    sum.immediate = loss.passing * exp(-servers / centre->impatience * exp_excess(log_overload));
    return sum;
}

nd_centre_figures nd_centre_solve(nd_centre centre) {
    centre.load_erlangs = fmin(centre.load_erlangs, HEAVIEST);
    const nd_loss loss = nd_erlang_b_loss(centre.load_erlangs, centre.servers);
    const weights sum =
        isinf(centre.places) ? by_integral(&centre, loss) : by_places(&centre, loss);
    const double admitted = sum.immediate + sum.waiting;
    const double all = admitted + sum.blocked;
    return (nd_centre_figures){
        .blocking = sum.blocked / all,
        .carried_erlangs = centre.load_erlangs * ((sum.immediate + sum.answered) / all),
        .waiting = sum.waiting / admitted,
        .mean_wait = sum.wait / admitted,
        .abandonment = fmin(centre.impatience * sum.wait / admitted, 1),
        .service_level = fmin((sum.immediate + sum.in_time) / admitted, 1),
    };
}
