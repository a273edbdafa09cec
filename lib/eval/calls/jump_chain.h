/* The Markov chain of the calls in progress, an event at a time. It has no clock: holding times are
 * exponential with one mean, so one draw tells whether a call comes or ends, and which. */
#ifndef ND_EVAL_CALLS_JUMP_CHAIN_H
#define ND_EVAL_CALLS_JUMP_CHAIN_H

#include "base/random.h"
#include "numeric/alias.h"
#include "route/call_routes.h"

typedef struct {
    int link;
    int reserve; /* the call needs more idle trunks than these */
} nd_chain_hop;

typedef struct {
    const nd_chain_hop *hops, *end;
    bool is_last;
} nd_chain_route;

typedef struct {
    int link_count, first_count;
    nd_chain_hop *hops;     /* as routes->links */
    nd_chain_route *routes; /* as routes->routes */
    int *firsts;            /* the routes that calls try first */
    nd_alias *arrivals;     /* picks among `firsts` */
    double erlangs;
    int most_calls;   /* more are in progress too seldom to matter */
    int *trunks;      /* by link */
    double *per_root; /* by link: 1 over the root of its trunks */
} nd_jump_chain;

typedef struct {
    int call_count;
    int *calls; /* the route of each */
    int *idle;  /* trunks, by link */
} nd_chain_state;

/* `trunks` is by link, NAN for no limit. The routes must offer some calls, each one trunk wide. In
 * `pool`, whose `failed` tells of a failure. */
nd_jump_chain nd_chain_new(const nd_call_routes *routes, const double *trunks, nd_pool *pool);

/* An empty network. */
nd_chain_state nd_chain_state_new(const nd_jump_chain *chain, nd_pool *pool);

void nd_chain_state_copy(const nd_jump_chain *chain, nd_chain_state *copy,
                         const nd_chain_state *state);

/* `load` is a multiple of the traffic. */
void nd_chain_advance(const nd_jump_chain *chain, nd_chain_state *state, double load, int events,
                      nd_random *random);

/* From 0 to 1: how near the links are to full, each on the scale of its own swings. */
double nd_chain_crowding(const nd_jump_chain *chain, const nd_chain_state *state);

static inline bool nd_chain_hop_is_closed(const nd_chain_hop *hop, const int *idle) {
    return idle[hop->link] <= hop->reserve;
}

static inline bool nd_chain_route_is_closed(const nd_chain_route *route, const int *idle) {
    bool is_closed = false;
    for (const nd_chain_hop *hop = route->hops; hop < route->end; hop++) {
        is_closed |= nd_chain_hop_is_closed(hop, idle);
    }
    return is_closed;
}

#endif
