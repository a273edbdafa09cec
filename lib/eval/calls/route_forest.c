#include "eval/calls/route_forest.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int tail, rest;
} newest_tail;

/* The routes to one destination stand together, so only a link's newest tail is worth a look. */
static int add_route(nd_route_forest *forest, const int *links, int count,
                     newest_tail *newest_tails) {
    int tail = 0;
    for (int hop = count - 1; hop >= 0; hop--) {
        newest_tail *newest = &newest_tails[links[hop]];
        if (newest->tail == 0 || newest->rest != tail) {
            *newest = (newest_tail){forest->tail_count++, tail};
            forest->tails[newest->tail] = (nd_tail){links[hop], tail};
        }
        tail = newest->tail;
    }
    return tail;
}

/* Room for the worst case is borrowed and not zeroed, since most of it stays untouched. */
static void find_tails(nd_route_forest *forest, const nd_call_routes *routes, nd_pool *pool) {
    newest_tail *newest_tails = ND_NEW(pool, newest_tail, forest->link_count);
    nd_tail *room = malloc(((size_t)routes->links.count + 1) * sizeof *room);
    pool->failed |= room == NULL;
    if (room != NULL && !pool->failed) {
        forest->tails = room;
        room[0] = (nd_tail){0};
        for (int route = 0; route < routes->routes.count; route++) {
            const nd_span hops = routes->routes.items[route].hops;
            forest->route_tails[route] =
                add_route(forest, routes->links.items + hops.first, hops.count, newest_tails);
        }
        forest->tails = ND_NEW(pool, nd_tail, forest->tail_count);
        if (forest->tails != NULL) {
            memcpy(forest->tails, room, (size_t)forest->tail_count * sizeof *room);
        }
    }
    free(room);
}

void nd_forest_create(nd_route_forest *forest, const nd_call_routes *routes, nd_pool *pool) {
    *forest = (nd_route_forest){.link_count = routes->network->links.count, .tail_count = 1};
    forest->route_tails = ND_NEW(pool, int, routes->routes.count);
    find_tails(forest, routes, pool);
    forest->erlangs = ND_NEW(pool, double, forest->tail_count);
    forest->passing = ND_NEW(pool, double, forest->tail_count);
    forest->sums = ND_NEW(pool, double, forest->tail_count);
}

void nd_forest_offer(nd_route_forest *forest, const nd_call_routes *routes) {
    memset(forest->erlangs, 0, (size_t)forest->tail_count * sizeof *forest->erlangs);
    for (int route = 0; route < routes->routes.count; route++) {
        forest->erlangs[forest->route_tails[route]] +=
            nd_route_erlangs(routes, &routes->routes.items[route]);
    }
}

/* Adds each tail's item of `sums` to every link of the tail. */
static void gather(nd_route_forest *forest, double *by_link) {
    double *sums = forest->sums;
    memset(by_link, 0, (size_t)forest->link_count * sizeof *by_link);
    for (int at = forest->tail_count - 1; at > 0; at--) {
        const nd_tail tail = forest->tails[at];
        const double sum = sums[at];
        by_link[tail.link] += sum;
        sums[tail.rest] += sum;
    }
}

void nd_forest_carry(nd_route_forest *forest, const double *link_passing, double *link_carried) {
    forest->passing[0] = 1;
    for (int at = 1; at < forest->tail_count; at++) {
        const nd_tail tail = forest->tails[at];
        const double passing = link_passing[tail.link] * forest->passing[tail.rest];
        forest->passing[at] = passing;
        forest->sums[at] = passing * forest->erlangs[at];
    }
    gather(forest, link_carried);
}

void nd_forest_multiply(nd_route_forest *forest, const double *operand, double *product) {
    double *sums = forest->sums;
    sums[0] = 0;
    for (int at = 1; at < forest->tail_count; at++) {
        sums[at] = operand[forest->tails[at].link] + sums[forest->tails[at].rest];
    }
    for (int at = 1; at < forest->tail_count; at++) {
        sums[at] *= forest->passing[at] * forest->erlangs[at];
    }
    gather(forest, product);
}
