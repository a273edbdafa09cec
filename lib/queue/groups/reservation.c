/* A state is the number of calls of each width. In dictionary order, with the narrowest first, the
 * rates form a band, which is solved without a subtraction (Grassmann, Taksar and Heyman 1985). */
#include "queue/groups/reservation.h"

#include <math.h>
#include <string.h>

#include "base/pool.h"
#include "base/text/number.h"
#include "numeric/gcd.h"

enum { MOST_WIDTHS = 8, MOST_TRUNKS = 100000 };
/* States times the square of the band; and 40 MB. */
#define MOST_WORK 3e8
#define MOST_RATES 5e6
#define HEAVIEST 1e100
/* A size is passed over if the approximation misses the target by more than this factor. */
#define HOPELESS 2.0

typedef struct {
    nd_reserved_group *group;
    size_t trunks;
    size_t widths[MOST_WIDTHS]; /* of the classes with load, rising */
    int depth;                  /* their number */
    /* By depth and by trunks: the states that the widths from there on have in so many. */
    double *ways[MOST_WIDTHS + 1];
    size_t states, band;
    double *rates;
    double *weights;
    size_t *idle; /* by state */
} chain;

static bool has_reserves(const nd_reserved_group *group) {
    bool any = false;
    for (size_t k = 0; k < group->count; k++) {
        any = any || (group->classes[k].reserve > 0 && group->classes[k].load_erlangs > 0);
    }
    return any;
}

/* False if there are too many. */
static bool list_widths(chain *calls) {
    for (size_t last = 0;;) {
        size_t next = calls->trunks + 1;
        for (size_t k = 0; k < calls->group->count; k++) {
            const nd_call_class *class = &calls->group->classes[k];
            if (class->load_erlangs > 0 && class->width > last && class->width < next) {
                next = class->width;
            }
        }
        if (next > calls->trunks || calls->depth == MOST_WIDTHS) {
            return next > calls->trunks;
        }
        calls->widths[calls->depth++] = last = next;
    }
}

static bool count_states(chain *calls, nd_pool *pool) {
    for (int at = calls->depth; at >= 0; at--) {
        double *ways = calls->ways[at] = ND_NEW(pool, double, calls->trunks + 1);
        if (ways == NULL) {
            return false;
        }
        for (size_t room = 0; room <= calls->trunks; room++) {
            ways[room] = at == calls->depth ? 1 : calls->ways[at + 1][room];
            if (at < calls->depth && room >= calls->widths[at]) {
                ways[room] += ways[room - calls->widths[at]];
            }
        }
    }
    return true;
}

static size_t place_of(const chain *calls, const size_t *held) {
    double place = 0;
    size_t room = calls->trunks;
    for (int at = 0; at < calls->depth; at++) {
        const size_t left = room - held[at] * calls->widths[at];
        place += calls->ways[at][room] - calls->ways[at][left];
        room = left;
    }
    return (size_t)place;
}

/* Indexed by the state that is entered, which must be within the band. */
static double *rates_from(const chain *calls, size_t state) {
    return calls->rates + calls->band * (2 * state + 1);
}

static bool admits(const nd_call_class *class, size_t idle) {
    return idle >= class->width + class->reserve;
}

/* Between this state and each that has one more call. */
static void add_rates(chain *calls, size_t state, size_t *held) {
    const size_t idle = calls->idle[state];
    for (int at = 0; at < calls->depth && calls->widths[at] <= idle; at++) {
        held[at]++;
        const size_t above = place_of(calls, held);
        rates_from(calls, above)[state] = (double)held[at];
        held[at]--;
        for (size_t k = 0; k < calls->group->count; k++) {
            const nd_call_class *class = &calls->group->classes[k];
            if (class->width == calls->widths[at] && admits(class, idle)) {
                rates_from(calls, state)[above] += class->load_erlangs;
            }
        }
    }
}

static void build(chain *calls) {
    size_t held[MOST_WIDTHS] = {0};
    size_t idle = calls->trunks;
    for (size_t state = 0; state < calls->states; state++) {
        calls->idle[state] = idle;
        add_rates(calls, state, held);
        int at = calls->depth - 1;
        for (; at > 0 && idle < calls->widths[at]; at--) {
            idle += held[at] * calls->widths[at];
            held[at] = 0;
        }
        held[at]++;
        idle -= idle < calls->widths[at] ? idle : calls->widths[at];
    }
}

static size_t band_start(const chain *calls, size_t state) {
    return state > calls->band ? state - calls->band : 0;
}

/* Takes the state out, and sends what entered it to where it would go next. */
static void eliminate(chain *calls, size_t state) {
    const double *leaving = rates_from(calls, state);
    size_t first = band_start(calls, state);
    while (leaving[first] == 0) {
        first++;
    }
    double total = 0;
    for (size_t to = first; to < state; to++) {
        total += leaving[to];
    }
    for (size_t from = band_start(calls, state); from < state; from++) {
        double *rates = rates_from(calls, from);
        const double share = rates[state] /= total;
        for (size_t to = share > 0 ? first : state; to < state; to++) {
            rates[to] += share * leaving[to];
        }
    }
}

static void weigh(chain *calls, size_t state) {
    const nd_reserved_group *group = calls->group;
    const size_t first = band_start(calls, state);
    double weight = state == 0 ? 1 : 0;
    for (size_t from = first; from < state; from++) {
        weight += calls->weights[from] * rates_from(calls, from)[state];
    }
    calls->weights[state] = weight;
    const double scale = weight > HEAVIEST ? 1 / weight : 1;
    for (size_t from = first; scale < 1 && from <= state; from++) {
        calls->weights[from] *= scale;
    }
    for (size_t k = 0; k < group->count; k++) {
        nd_loss *sum = &group->losses[k];
        *(admits(&group->classes[k], calls->idle[state]) ? &sum->passing : &sum->blocking) +=
            weight;
        *sum = (nd_loss){sum->blocking * scale, sum->passing * scale};
    }
}

static void solve(chain *calls) {
    nd_reserved_group *group = calls->group;
    build(calls);
    for (size_t state = calls->states - 1; state > 0; state--) {
        eliminate(calls, state);
    }
    memset(group->losses, 0, group->count * sizeof *group->losses);
    for (size_t state = 0; state < calls->states; state++) {
        weigh(calls, state);
    }
    for (size_t k = 0; k < group->count; k++) {
        const nd_loss sum = group->losses[k];
        const double all = sum.blocking + sum.passing;
        group->losses[k] = (nd_loss){sum.blocking / all, sum.passing / all};
    }
    group->is_exact = true;
}

static void solve_if_small(chain *calls, nd_pool *pool) {
    if (calls->trunks > MOST_TRUNKS || !count_states(calls, pool)) {
        return;
    }
    const double states = calls->ways[0][calls->trunks];
    const double band = calls->ways[1][calls->trunks];
    if (states * band * band > MOST_WORK || states * (2 * band + 1) > MOST_RATES) {
        return;
    }
    calls->states = (size_t)states;
    calls->band = (size_t)band;
    calls->rates = ND_NEW(pool, double, calls->states *(2 * calls->band + 1));
    calls->weights = ND_NEW(pool, double, calls->states);
    calls->idle = ND_NEW(pool, size_t, calls->states);
    if (!pool->failed) {
        solve(calls);
    }
}

nd_status nd_reserved_loss(nd_reserved_group *group, size_t trunks, nd_error *error) {
    nd_multirate_loss(group->classes, group->count, trunks, group->workspace, group->losses);
    chain calls = {.group = group, .trunks = trunks};
    const bool has_few_widths = list_widths(&calls);
    /* With one width, the recursion is the chain. */
    group->is_exact = !has_reserves(group) || calls.depth <= 1;
    if (group->is_exact || !has_few_widths) {
        return ND_OK;
    }
    nd_pool pool = {0};
    solve_if_small(&calls, &pool);
    const bool has_room = !pool.failed;
    nd_pool_free(&pool);
    return ND_MEMORY_STATUS(has_room, error);
}

static bool meets(const nd_reserved_group *group, double blocking) {
    for (size_t k = 0; k < group->count; k++) {
        if (group->classes[k].load_erlangs > 0 && nd_exceeds(group->losses[k].blocking, blocking)) {
            return false;
        }
    }
    return true;
}

/* The next size that can differ from `tried`: trunks are of use only in multiples of
 * what divides every width. */
static size_t next_to_differ(const nd_reserved_group *group, size_t tried, size_t step) {
    double divisor = 0;
    for (size_t k = 0; k < group->count; k++) {
        divisor = nd_gcd(divisor, (double)group->classes[k].width);
    }
    const size_t unit = (size_t)fmax(divisor, 1);
    size_t gap = unit;
    for (size_t k = 0; k < group->count; k++) {
        const size_t own = unit - (tried + unit - group->classes[k].reserve % unit) % unit;
        gap = own < gap ? own : gap;
    }
    return tried + (gap + step - 1) / step * step;
}

nd_status nd_reserved_trunks(nd_reserved_group *group, double blocking, size_t least, size_t step,
                             size_t most, double *trunks, nd_error *error) {
    double screen = has_reserves(group) ? HOPELESS * blocking : blocking;
    for (;;) {
        *trunks = nd_multirate_trunks(group->classes, group->count, screen, least, step, most,
                                      group->workspace);
        if (isnan(*trunks) || screen == blocking) {
            return ND_OK;
        }
        ND_TRY(nd_reserved_loss(group, (size_t)*trunks, error));
        if (meets(group, blocking)) {
            return ND_OK;
        }
        least = next_to_differ(group, (size_t)*trunks, step);
        /* Once the chain is too large, so are those of all greater groups. */
        screen = group->is_exact && *trunks <= MOST_TRUNKS ? screen : blocking;
    }
}
