/* One link's blocking of each kind of call that it is offered. */
#include "eval/calls/attempts.h"

#include <float.h>
#include <math.h>

#include "eval/calls/blocking_work.h"
#include "queue/groups/overflow.h"

/* The hops on one link. */
typedef struct {
    const int *first, *end;
} crossing;

static crossing crossing_of(const nd_blocking *blocking, int link) {
    const int *hops = blocking->attempts->link_hops;
    return (crossing){hops + blocking->user_starts[link], hops + blocking->user_starts[link + 1]};
}

static double width_of(const nd_blocking *blocking, const nd_hop *hop) {
    const nd_call_routes *routes = blocking->routes;
    return nd_flow_profile(routes->matrix, routes->routes.items[hop->route].flow)->width;
}

/* The class of that width, or the place for it. */
static size_t find_class(const nd_call_class *classes, size_t count, double width) {
    size_t at = 0;
    while (at < count && classes[at].width != (size_t)width) {
        at++;
    }
    return at;
}

static void block_by_width(const nd_blocking *blocking, crossing on, double trunks) {
    struct nd_attempts *work = blocking->attempts;
    size_t count = 0;
    double mean = 0;
    double widest = 1;
    for (const int *at = on.first; at < on.end; at++) {
        const double width = width_of(blocking, &work->hops[*at]);
        const size_t class = find_class(work->classes, count, width);
        if (class == count) {
            work->classes[count++] = (nd_call_class){.width = (size_t)width};
        }
        work->classes[class].load_erlangs += work->hops[*at].erlangs;
        mean += work->hops[*at].erlangs * width;
        widest = fmax(widest, width);
    }
    /* By Bernstein's inequality, more trunks than these block less than DBL_MIN. */
    const bool is_ample = trunks > mean + 40 * sqrt(mean * widest) + 500 * widest;
    if (!is_ample) {
        nd_multirate_loss(work->classes, count, (size_t)trunks, work->weights, work->class_losses);
    }
    for (const int *at = on.first; at < on.end; at++) {
        const size_t class = find_class(work->classes, count, width_of(blocking, &work->hops[*at]));
        work->hops[*at].loss = is_ample ? (nd_loss){0, 1} : work->class_losses[class];
    }
}

typedef enum { FORGET, GATHER, WEIGH } spill_pass;

/* Shares an overflow hop's calls among the links of the route before, by their blocking. A part p
 * of what a link refuses has p times its excess, so parts that meet again are taken together.
 * Returns the hop's excess once all have been gathered. */
static double trace_spills(const nd_blocking *blocking, const nd_hop *hop, spill_pass pass) {
    const struct nd_attempts *work = blocking->attempts;
    const nd_span before = blocking->routes->routes.items[hop->route - 1].hops;
    double sum = 0;
    for (int at = before.first; at < before.first + before.count; at++) {
        sum += work->hops[at].loss.blocking;
    }
    double excess = 0;
    for (int at = before.first; sum > 0 && at < before.first + before.count; at++) {
        nd_spill *spill = &work->spills[blocking->routes->links.items[at]];
        const double part = work->hops[at].loss.blocking / sum;
        if (pass != WEIGH) {
            spill->arriving = pass == GATHER ? spill->arriving + part * hop->erlangs : 0;
        } else if (spill->erlangs > 0) {
            excess += part * spill->excess * fmin(spill->arriving / spill->erlangs, 1);
        }
    }
    return excess;
}

static bool is_overflow(const nd_blocking *blocking, const nd_hop *hop) {
    return blocking->routes->routes.items[hop->route].is_overflow;
}

static void add_parcels(const nd_blocking *blocking, crossing on, nd_overflow_group *group) {
    nd_hop *hops = blocking->attempts->hops;
    for (spill_pass pass = FORGET; pass <= WEIGH; pass++) {
        for (const int *at = on.first; at < on.end; at++) {
            if (is_overflow(blocking, &hops[*at]) && hops[*at].earlier == ND_NONE) {
                hops[*at].excess = trace_spills(blocking, &hops[*at], pass);
            }
        }
    }
    double weighted = 0;
    for (const int *at = on.first; at < on.end; at++) {
        *(is_overflow(blocking, &hops[*at]) ? &group->overflow_erlangs : &group->first_erlangs) +=
            hops[*at].erlangs;
        weighted += hops[*at].erlangs * hops[*at].excess;
    }
    group->excess = weighted > 0 ? weighted / group->overflow_erlangs : 0;
}

static void block_by_parcel(const nd_blocking *blocking, crossing on, int link) {
    nd_hop *hops = blocking->attempts->hops;
    nd_overflow_group group = {.trunks = blocking->work->trunks[link],
                               .reserve = blocking->routes->network->links.items[link].reserve};
    add_parcels(blocking, on, &group);
    const nd_overflow_losses losses = nd_overflow_loss(&group);
    nd_spill *spill = &blocking->attempts->spills[link];
    *spill = (nd_spill){.excess = nd_refused_excess(&group)};
    for (const int *at = on.first; at < on.end; at++) {
        nd_hop *hop = &hops[*at];
        if (!is_overflow(blocking, hop)) {
            hop->loss = losses.first;
        } else if (hop->earlier != ND_NONE && is_overflow(blocking, &hops[hop->earlier])) {
            hop->loss = hops[hop->earlier].loss;
        } else {
            hop->loss = nd_parcel_loss(&losses, group.excess > 0 ? hop->excess / group.excess : 0);
        }
        spill->erlangs += hop->erlangs * hop->loss.blocking;
    }
}

/* A wide call counts once for each trunk that it needs. The load of a link that calls can reach is
 * kept above 0, however seldom they do. */
void nd_attempts_sum_link(nd_blocking *blocking, int link) {
    const crossing on = crossing_of(blocking, link);
    const nd_call_routes *routes = blocking->routes;
    double offered = 0;
    nd_loss sum = {0, 0};
    bool is_reached = false;
    for (const int *at = on.first; at < on.end; at++) {
        const nd_hop *hop = &blocking->attempts->hops[*at];
        const double erlangs = hop->erlangs * width_of(blocking, hop);
        offered += erlangs;
        sum.blocking += erlangs * hop->loss.blocking;
        sum.passing += erlangs * hop->loss.passing;
        is_reached |= routes->matrix->flows.items[routes->routes.items[hop->route].flow].amount > 0;
    }
    blocking->offered_erlangs[link] = is_reached ? fmax(offered, DBL_MIN) : 0;
    blocking->loss[link] =
        offered > 0 ? (nd_loss){sum.blocking / offered, sum.passing / offered} : (nd_loss){0, 1};
}

void nd_attempts_solve_link(nd_blocking *blocking, int link) {
    const struct nd_attempts *work = blocking->attempts;
    const crossing on = crossing_of(blocking, link);
    const double trunks = blocking->work->trunks[link];
    if (on.first == on.end || isnan(trunks)) {
        for (const int *at = on.first; at < on.end; at++) {
            work->hops[*at].loss = (nd_loss){0, 1};
        }
    } else if (work->has_overflow) {
        block_by_parcel(blocking, on, link);
    } else {
        block_by_width(blocking, on, trunks);
    }
    nd_attempts_sum_link(blocking, link);
}
