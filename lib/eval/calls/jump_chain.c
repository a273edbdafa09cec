#include "eval/calls/jump_chain.h"

#include <math.h>
#include <string.h>

#include "eval/calls/blocking.h"

/* More than are ever busy. */
#define AMPLE_TRUNKS 1e9

static void describe_routes(nd_jump_chain *chain, const nd_call_routes *routes, double *erlangs) {
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        nd_chain_hop *hops = chain->hops + route->hops.first;
        for (int hop = 0; hop < route->hops.count; hop++) {
            const int link = routes->links.items[route->hops.first + hop];
            const double reserve = routes->network->links.items[link].reserve;
            const bool is_held = route->is_overflow && chain->trunks[link] < AMPLE_TRUNKS;
            hops[hop] = (nd_chain_hop){link, is_held ? (int)fmin(reserve, AMPLE_TRUNKS) : 0};
        }
        chain->routes[index] =
            (nd_chain_route){hops, hops + route->hops.count, nd_route_is_last(routes, route)};
        if (!route->is_overflow) {
            erlangs[chain->first_count] = nd_route_erlangs(routes, route);
            chain->erlangs += erlangs[chain->first_count];
            chain->firsts[chain->first_count++] = index;
        }
    }
}

nd_jump_chain nd_chain_new(const nd_call_routes *routes, const double *trunks, nd_pool *pool) {
    nd_jump_chain chain = {.link_count = routes->network->links.count};
    chain.hops = ND_NEW(pool, nd_chain_hop, routes->links.count);
    chain.routes = ND_NEW(pool, nd_chain_route, routes->routes.count);
    chain.firsts = ND_NEW(pool, int, routes->routes.count);
    chain.arrivals = ND_NEW(pool, nd_alias, routes->routes.count);
    chain.trunks = ND_NEW(pool, int, chain.link_count);
    chain.per_root = ND_NEW(pool, double, chain.link_count);
    double *erlangs = ND_NEW(pool, double, routes->routes.count);
    if (pool->failed) {
        return chain;
    }
    for (int link = 0; link < chain.link_count; link++) {
        chain.trunks[link] = (int)fmin(trunks[link], AMPLE_TRUNKS);
        chain.per_root[link] = 1 / sqrt(fmax(chain.trunks[link], 1));
    }
    describe_routes(&chain, routes, erlangs);
    nd_alias_fill(chain.arrivals, erlangs, chain.first_count);
    chain.most_calls = (int)(chain.erlangs + 12 * sqrt(chain.erlangs) + 50);
    return chain;
}

nd_chain_state nd_chain_state_new(const nd_jump_chain *chain, nd_pool *pool) {
    nd_chain_state state = {0};
    state.calls = ND_NEW(pool, int, chain->most_calls);
    state.idle = ND_NEW(pool, int, chain->link_count);
    if (!pool->failed) {
        memcpy(state.idle, chain->trunks, (size_t)chain->link_count * sizeof *state.idle);
    }
    return state;
}

void nd_chain_state_copy(const nd_jump_chain *chain, nd_chain_state *copy,
                         const nd_chain_state *state) {
    copy->call_count = state->call_count;
    memcpy(copy->calls, state->calls, (size_t)state->call_count * sizeof *copy->calls);
    memcpy(copy->idle, state->idle, (size_t)chain->link_count * sizeof *copy->idle);
}

static inline void add_idle(const nd_chain_route *route, int *idle, int trunks) {
    for (const nd_chain_hop *hop = route->hops; hop < route->end; hop++) {
        idle[hop->link] += trunks;
    }
}

/* The first open route from this one on, or NULL. */
static inline const nd_chain_route *find_open(const nd_chain_route *route, const int *idle) {
    for (; nd_chain_route_is_closed(route, idle); route++) {
        if (route->is_last) {
            return NULL;
        }
    }
    return route;
}

void nd_chain_advance(const nd_jump_chain *chain, nd_chain_state *state, double load, int events,
                      nd_random *random) {
    const double erlangs = load * chain->erlangs;
    const double per_erlang = 1 / erlangs;
    int count = state->call_count;
    /* Each draw is made an event ahead, to be ready when the branch on it was guessed wrong. */
    double unit = nd_random_unit(random);
    for (int event = 0; event < events; event++) {
        const double draw = unit * (erlangs + count);
        unit = nd_random_unit(random);
        if (draw < erlangs || count == 0) {
            const int first = nd_alias_at(chain->arrivals, chain->first_count, draw * per_erlang);
            const nd_chain_route *route =
                find_open(&chain->routes[chain->firsts[first]], state->idle);
            if (route != NULL && count < chain->most_calls) {
                add_idle(route, state->idle, -1);
                state->calls[count++] = (int)(route - chain->routes);
            }
        } else {
            const int drawn = (int)(draw - erlangs);
            const int call = drawn < count ? drawn : count - 1;
            add_idle(&chain->routes[state->calls[call]], state->idle, 1);
            state->calls[call] = state->calls[--count];
        }
    }
    state->call_count = count;
}

double nd_chain_crowding(const nd_jump_chain *chain, const nd_chain_state *state) {
    double sum = 0;
    for (int link = 0; link < chain->link_count; link++) {
        const double room = 1 + 0.5 * state->idle[link] * chain->per_root[link];
        sum += 1 / (room * room);
    }
    return sum / chain->link_count;
}
