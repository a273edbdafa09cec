/* A mesh loses its calls in rare jams. So whenever the run rises to a level of crowding it is split
 * in two, each of half the weight, and the copy ends when it falls below that level (RESTART:
 * Villen-Altamirano and Villen-Altamirano, 1991). The levels are learnt as the run goes. */
#include "eval/calls/chain_sample.h"

#include <math.h>

enum { BINS = 2048, MOST_LEVELS = 16, LEAST_VISITS = 50, LEAST_ROUNDS = 32, MOST_ROUNDS = 512 };

#define MOST_EVENTS 3.2e7
#define MOST_HOLDS 1e5 /* holding times: the limit for a small network */
#define SETTLING_HOLDS 10.0
/* Of the time above one level, the share above the next. Under a half, so that the work shrinks. */
#define LEVEL_SHARE 0.42
/* The standard errors, over the blocking, at which a run ends: for the flows that are blocked most,
 * and for the others unless they are blocked too seldom to matter. */
#define FINE_NOISE 0.025
#define FAIR_NOISE 0.1
#define SLIGHT_BLOCKING 3e-5
#define SURE 4.0 /* standard errors */

/* What was seen at one degree of crowding. */
typedef struct {
    double time, loss, visits;
    int level;
} bin;

/* Over the rounds, for the variance of a ratio. */
typedef struct {
    double before; /* this round */
    double squares, products;
} moments;

typedef struct {
    const nd_jump_chain *chain;
    const nd_call_routes *routes;
    nd_sample_aim aim;
    nd_chain_sample sums;
    nd_random random;
    int stride; /* events between looks; odd, as the number of calls is odd and even in turn */
    double most_events;
    double time, time_squares;
    bin *bins;
    moments *losses;                        /* by route */
    nd_chain_state states[MOST_LEVELS + 1]; /* by the level at which the copy was made */
} sampler;

static bin *bin_of(const sampler *run, const nd_chain_state *state) {
    return &run->bins[(int)(nd_chain_crowding(run->chain, state) * (BINS - 1))];
}

/* Whether a call for this first route would be lost. */
static bool tally_routes(sampler *run, int index, const int *idle, double time) {
    const nd_chain_route *route = &run->chain->routes[index];
    for (; nd_chain_route_is_closed(route, idle); route++, index++) {
        run->sums.refused[index] += time;
        for (const nd_chain_hop *hop = route->hops; hop < route->end; hop++) {
            run->sums.closed[hop - run->chain->hops] += time * nd_chain_hop_is_closed(hop, idle);
        }
        if (route->is_last) {
            return true;
        }
    }
    return false;
}

/* A state counts for the mean time that it lasts. */
static void tally(sampler *run, const nd_chain_state *state, bin *seen) {
    const nd_jump_chain *chain = run->chain;
    const double time =
        chain->erlangs / ((chain->erlangs + state->call_count) * (1 << seen->level));
    for (int at = 0; at < chain->first_count; at++) {
        if (tally_routes(run, chain->firsts[at], state->idle, time)) {
            seen->loss += run->aim.wanted[chain->firsts[at]] ? time : 0;
        }
    }
    seen->time += time;
    seen->visits++;
    run->time += time;
}

static bin *advance(sampler *run, nd_chain_state *state) {
    nd_chain_advance(run->chain, state, 1, run->stride, &run->random);
    run->sums.events += run->stride;
    return bin_of(run, state);
}

/* Follows the run that was copied at level `born` (0 for the original), which has been split up to
 * `level` and is now in the bin `seen`, for so many looks at most. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_LEVELS deep */
static void follow(sampler *run, int born, int level, bin *seen, int looks) {
    nd_chain_state *state = &run->states[born];
    while (seen->level >= born && run->sums.events < run->most_events && looks-- > 0) {
        while (level++ < seen->level) {
            nd_chain_state_copy(run->chain, &run->states[level], state);
            follow(run, level, level, seen, (int)MOST_EVENTS);
        }
        level = seen->level;
        tally(run, state, seen);
        seen = advance(run, state);
    }
}

/* Sets a level wherever the time above has shrunk enough, while most of the loss is still above. */
static void set_levels(sampler *run) {
    bin above = {0};
    for (const bin *at = run->bins; at < run->bins + BINS; at++) {
        above = (bin){above.time + at->time, above.loss + at->loss, above.visits + at->visits, 0};
    }
    const double half_loss = above.loss / 2;
    double next_time = LEVEL_SHARE * above.time;
    for (bin *at = run->bins; at < run->bins + BINS; at++) {
        if (above.time <= next_time && above.loss >= half_loss && above.visits >= LEAST_VISITS &&
            above.level < MOST_LEVELS) {
            above.level++;
            next_time *= LEVEL_SHARE;
        }
        at->level = above.level;
        above.time -= at->time;
        above.loss -= at->loss;
        above.visits -= at->visits;
    }
}

static void close_round(sampler *run, double time) {
    run->time_squares += time * time;
    for (int route = 0; route < run->routes->routes.count; route++) {
        moments *loss = &run->losses[route];
        const double lost = run->sums.refused[route] - loss->before;
        const double mean = run->sums.refused[route] / run->time;
        *loss = (moments){run->sums.refused[route], loss->squares + lost * lost,
                          loss->products + lost * time};
        const double scatter =
            loss->squares - 2 * mean * loss->products + mean * mean * run->time_squares;
        run->sums.noise[route] = sqrt(fmax(scatter, 0)) / run->time;
    }
}

static double blocking_of(const sampler *run, int route) {
    return run->aim.wanted[route] && run->chain->routes[route].is_last
               ? run->sums.refused[route] / run->time
               : 0;
}

static bool is_precise(const sampler *run) {
    double worst = 0;
    for (int route = 0; route < run->routes->routes.count; route++) {
        worst = fmax(worst, blocking_of(run, route));
    }
    for (int route = 0; route < run->routes->routes.count; route++) {
        const double blocking = blocking_of(run, route);
        const double allowed = blocking > worst / 2 ? FINE_NOISE : FAIR_NOISE;
        if (blocking >= fmin(SLIGHT_BLOCKING, worst) &&
            run->sums.noise[route] > allowed * blocking) {
            return false;
        }
    }
    return worst > 0;
}

/* Whether some flow surely misses its target, or all are so far under theirs that a longer run
 * would hardly say otherwise. */
static bool is_decided(const sampler *run) {
    const nd_call_routes *routes = run->routes;
    bool are_met = run->aim.seeks_verdict && run->sums.events >= run->most_events / 8;
    for (int index = 0; run->aim.seeks_verdict && index < routes->routes.count; index++) {
        const nd_profile *profile =
            nd_flow_profile(routes->matrix, routes->routes.items[index].flow);
        const double target = nd_flow_max_blocking(routes->network, profile);
        const double blocking = blocking_of(run, index);
        const double doubt = blocking > 0 ? SURE * run->sums.noise[index] : 0;
        if (blocking - doubt > target) {
            return true;
        }
        are_met &= !(blocking + doubt > target / 4);
    }
    return are_met;
}

static void run_rounds(sampler *run) {
    nd_chain_state *state = &run->states[0];
    const double events_per_hold = 2 * fmax(run->chain->erlangs, 1);
    const double settling = SETTLING_HOLDS * events_per_hold;
    run->most_events = fmin(MOST_HOLDS * events_per_hold, MOST_EVENTS);
    if (run->aim.may_jam) {
        nd_chain_advance(run->chain, state, 2, (int)settling, &run->random);
        nd_chain_advance(run->chain, state, 1, (int)(run->most_events / 8), &run->random);
    }
    nd_chain_advance(run->chain, state, 1, (int)settling, &run->random);
    const int looks = 1 + (int)(fmax(run->most_events / MOST_ROUNDS, settling) / run->stride);
    for (int round = 1; run->sums.events < run->most_events; round++) {
        const double before = run->time;
        bin *seen = bin_of(run, state);
        follow(run, 0, seen->level, seen, looks);
        close_round(run, run->time - before);
        if (round >= LEAST_ROUNDS && !run->aim.may_jam && (is_precise(run) || is_decided(run))) {
            return;
        }
        set_levels(run);
    }
}

nd_chain_sample nd_chain_sample_take(const nd_jump_chain *chain, const nd_call_routes *routes,
                                     nd_sample_aim aim, nd_pool *pool) {
    sampler run = {.chain = chain, .routes = routes, .aim = aim, .random = {1}};
    /* A look, and a copy, should cost less than the events between two. */
    run.stride = (chain->first_count + chain->link_count + chain->most_calls / 16) | 1;
    run.sums.refused = ND_NEW(pool, double, routes->routes.count);
    run.sums.noise = ND_NEW(pool, double, routes->routes.count);
    run.sums.closed = ND_NEW(pool, double, routes->links.count);
    run.bins = ND_NEW(pool, bin, BINS);
    run.losses = ND_NEW(pool, moments, routes->routes.count);
    for (int level = 0; level <= MOST_LEVELS; level++) {
        run.states[level] = nd_chain_state_new(chain, pool);
    }
    if (pool->failed) {
        return run.sums;
    }
    run_rounds(&run);
    for (int route = 0; route < routes->routes.count; route++) {
        run.sums.refused[route] /= run.time;
    }
    for (int hop = 0; hop < routes->links.count; hop++) {
        run.sums.closed[hop] /= run.time;
    }
    return run.sums;
}
