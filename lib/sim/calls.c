/* One replication of the calls. A link's tally is of every call that tries a route over it, and it
 * loses those for which it has no room, whether or not another link also has none. */
#include <stdlib.h>

#include "numeric/heap.h"
#include "sim/call_model.h"

/* With so many calls waiting at once, the longest queue is taken to grow without end. */
enum { MOST_WAITING = 1 << 20 };

typedef struct {
    double busy;
    double most_busy[2]; /* with a call on its first route; with an overflow call */
    double refused;
    /* Trunk-seconds: a seizure takes off its time and a release adds its own, so that a link needs
     * no clock. The calls still in progress are added when the stretch ends. */
    double busy_s;
    int queued, head, tail; /* in `waiters` */
} trunk_group;

typedef struct {
    double since_s;
    int route;
    int next; /* in its queue, or among the vacant */
} waiter;

/* Of the calls that tried a route in this stretch. */
typedef struct {
    double carried, refused, waited, wait_s;
} route_tally;

typedef struct {
    const nd_call_model *model;
    nd_random random;
    double stretch_start_s;
    double next_s; /* of the next event under a common holding time, else of the next arrival */
    trunk_group *groups;
    route_tally *tallies;
    /* The calls in progress: their routes under a common holding time, else a heap of their ends.
     */
    nd_ints calls;
    ND_ARRAY(nd_heap_entry) ends;
    ND_ARRAY(waiter) waiters;
    int vacant;
    bool is_out_of_memory;
    nd_pool pool;
} call_run;

static double events_per_s(const void *model) {
    return 2 * ((const nd_call_model *)model)->calls_per_s;
}

static void free_run(void *replication) {
    call_run *run = replication;
    if (run != NULL) {
        free(run->calls.items);
        free(run->ends.items);
        free(run->waiters.items);
        nd_pool_free(&run->pool);
    }
}

static void *start(const void *prepared, uint64_t seed) {
    const nd_call_model *model = prepared;
    nd_pool pool = {0};
    call_run *run = ND_NEW(&pool, call_run, 1);
    trunk_group *groups = ND_NEW(&pool, trunk_group, model->network->links.count);
    route_tally *tallies = ND_NEW(&pool, route_tally, model->route_count);
    if (pool.failed) {
        nd_pool_free(&pool);
        return NULL;
    }
    *run = (call_run){.model = model,
                      .random = {seed},
                      .groups = groups,
                      .tallies = tallies,
                      .vacant = ND_NONE,
                      .pool = pool};
    for (int index = 0; index < model->network->links.count; index++) {
        const nd_link *link = &model->network->links.items[index];
        const double trunks = isnan(link->trunks) ? INFINITY : link->trunks;
        groups[index].most_busy[0] = trunks;
        groups[index].most_busy[1] = trunks - link->reserve;
    }
    run->next_s = model->calls_per_s > 0 ? nd_random_exponential(&run->random) / model->calls_per_s
                                         : INFINITY;
    return run;
}

/* Seizes trunks along the route, or with a negative number releases them. */
static inline void occupy(call_run *run, const nd_sim_route *route, double trunks, double now_s) {
    const double trunk_s = trunks * (now_s - run->stretch_start_s);
    for (const int *link = route->links; link < route->links_end; link++) {
        run->groups[*link].busy += trunks;
        run->groups[*link].busy_s -= trunk_s;
    }
}

static inline bool is_full(const trunk_group *group, const nd_sim_route *route) {
    return group->busy + route->width > group->most_busy[route->is_overflow];
}

static inline bool has_room(const call_run *run, const nd_sim_route *route) {
    for (const int *link = route->links; link < route->links_end; link++) {
        if (is_full(&run->groups[*link], route)) {
            return false;
        }
    }
    return true;
}

static void join_queue(call_run *run, int route, double now_s) {
    const waiter newcomer = {now_s, route, ND_NONE};
    int place = run->vacant;
    if (place != ND_NONE) {
        run->vacant = run->waiters.items[place].next;
        run->waiters.items[place] = newcomer;
    } else if (ND_PUSH(&run->waiters, newcomer)) {
        place = run->waiters.count - 1;
    } else {
        run->is_out_of_memory = true;
        return;
    }
    trunk_group *group = &run->groups[run->model->routes[route].waiting_link];
    if (group->queued++ == 0) {
        group->head = place;
    } else {
        run->waiters.items[group->tail].next = place;
    }
    group->tail = place;
}

/* Gives the route of the call that has waited longest, which now has the trunk. */
static int leave_queue(call_run *run, trunk_group *group, double now_s) {
    waiter *first = &run->waiters.items[group->head];
    const int place = group->head;
    group->head = first->next;
    group->queued--;
    first->next = run->vacant;
    run->vacant = place;
    route_tally *tally = &run->tallies[first->route];
    tally->carried++;
    tally->waited++;
    tally->wait_s += now_s - first->since_s;
    return first->route;
}

/* The overflow route with room for a call that `index` has none for, or ND_NONE. */
static int overflow_from(call_run *run, int index) {
    const nd_sim_route *route = &run->model->routes[index];
    do {
        run->tallies[index].refused++;
        for (const int *link = route->links; link < route->links_end; link++) {
            run->groups[*link].refused += is_full(&run->groups[*link], route);
        }
        if (!route->has_overflow) {
            return ND_NONE;
        }
        index++;
    } while (!has_room(run, ++route));
    return index;
}

/* A new call, whose first route `unit` picks. Gives the route that carries it, or ND_NONE. */
__attribute__((always_inline)) static inline int arrive(call_run *run, double unit, double now_s) {
    const nd_call_model *model = run->model;
    int index = nd_alias_at(model->first_tries, model->route_count, unit);
    if (!has_room(run, &model->routes[index])) {
        if (model->routes[index].waiting_link != ND_NONE) {
            join_queue(run, index, now_s);
            return ND_NONE;
        }
        index = overflow_from(run, index);
        if (index == ND_NONE) {
            return ND_NONE;
        }
    }
    occupy(run, &model->routes[index], model->routes[index].width, now_s);
    run->tallies[index].carried++;
    return index;
}

/* Ends a call. Gives the route of a waiting call that takes over its trunk, or ND_NONE. */
static inline int depart(call_run *run, int index, double now_s) {
    const nd_sim_route *route = &run->model->routes[index];
    if (route->waiting_link != ND_NONE && run->groups[route->waiting_link].queued > 0) {
        return leave_queue(run, &run->groups[route->waiting_link], now_s);
    }
    occupy(run, route, -route->width, now_s);
    return ND_NONE;
}

static inline bool can_go_on(const call_run *run) {
    return !run->is_out_of_memory && run->waiters.count < MOST_WAITING;
}

/* The Markov chain: events come at the rate of arrivals plus that of endings, and one draw tells
 * which kind it is and which route or call. Rates are per holding time. Each state lasts its mean
 * time, which leaves every long-run mean as it is and only takes noise away (Hordijk, Iglehart and
 * Schassberger, 1976). Gives the events. */
static int64_t run_memoryless(call_run *run, double until_s) {
    const double hold_s = run->model->common_hold_s;
    const double erlangs = run->model->calls_per_s * hold_s;
    const double per_erlang = 1 / erlangs;
    nd_ints *calls = &run->calls;
    nd_random random = run->random;
    double now_s = run->next_s;
    int64_t events = 0;
    /* Each draw is made an event ahead, so that it is ready when the branch on it was guessed
     * wrong. */
    nd_random ahead = random;
    double unit = nd_random_unit(&ahead);
    for (; now_s < until_s && can_go_on(run); events++) {
        const double draw = unit * (erlangs + calls->count);
        random = ahead;
        unit = nd_random_unit(&ahead);
        int begun;
        if (draw < erlangs) {
            begun = arrive(run, draw * per_erlang, now_s);
        } else {
            const int last = --calls->count;
            const int call = (int)(draw - erlangs) < last ? (int)(draw - erlangs) : last;
            begun = depart(run, calls->items[call], now_s);
            calls->items[call] = calls->items[last];
        }
        if (begun != ND_NONE && !ND_PUSH(calls, begun)) {
            run->is_out_of_memory = true;
        }
        now_s += hold_s / (erlangs + calls->count);
    }
    run->random = random;
    run->next_s = now_s;
    return events;
}

static void schedule_end(call_run *run, int route, double now_s) {
    const nd_call_model *model = run->model;
    double hold_s = model->routes[route].hold_s;
    if (model->holding == ND_HOLD_EXPONENTIAL) {
        hold_s *= nd_random_exponential(&run->random);
    } else if (model->holding == ND_HOLD_LOGNORMAL) {
        hold_s *= nd_random_lognormal(&run->random, model->sigma);
    }
    if (!ND_RESERVE(&run->ends, 2)) {
        run->is_out_of_memory = true;
        return;
    }
    nd_heap heap = {run->ends.items, run->ends.count++};
    nd_heap_push(&heap, now_s + hold_s, route);
}

/* For any holding times. Gives the events. */
static int64_t run_scheduled(call_run *run, double until_s) {
    const double mean_gap_s = 1 / run->model->calls_per_s;
    int64_t events = 0;
    for (; can_go_on(run); events++) {
        const bool is_end = run->ends.count > 0 && run->ends.items[0].distance <= run->next_s;
        const double now_s = is_end ? run->ends.items[0].distance : run->next_s;
        if (now_s >= until_s) {
            break;
        }
        int begun;
        if (is_end) {
            nd_heap heap = {run->ends.items, run->ends.count--};
            begun = depart(run, nd_heap_pop(&heap).node, now_s);
        } else {
            run->next_s += nd_random_exponential(&run->random) * mean_gap_s;
            begun = arrive(run, nd_random_unit(&run->random), now_s);
        }
        if (begun != ND_NONE) {
            schedule_end(run, begun, now_s);
        }
    }
    return events;
}

static void add_calls(nd_sim_tally *sum, const route_tally *tally, double refused) {
    sum->offered += tally->carried + refused;
    sum->waited += tally->waited;
    sum->time_s += tally->wait_s;
}

static void hand_over_routes(call_run *run, nd_sim_tallies *tallies) {
    for (int index = 0; index < run->model->route_count; index++) {
        const nd_sim_route *route = &run->model->routes[index];
        route_tally *tally = &run->tallies[index];
        if (route->flow != ND_NONE) {
            const double lost = route->has_overflow ? 0 : tally->refused;
            add_calls(&tallies->flows[route->flow], tally, lost);
            tallies->flows[route->flow].lost += lost;
        }
        for (const int *link = route->links; link < route->links_end; link++) {
            add_calls(&tallies->links[*link], tally, tally->refused);
        }
        *tally = (route_tally){0};
    }
}

static void hand_over_links(call_run *run, double until_s, nd_sim_tallies *tallies) {
    for (int link = 0; link < run->model->network->links.count; link++) {
        trunk_group *group = &run->groups[link];
        tallies->links[link].lost += group->refused;
        tallies->links[link].busy += group->busy_s + group->busy * (until_s - run->stretch_start_s);
        group->refused = group->busy_s = 0;
    }
    run->stretch_start_s = until_s;
}

static int longest_queue(const call_run *run) {
    int longest = 0;
    for (int link = 1; link < run->model->network->links.count; link++) {
        longest = run->groups[link].queued > run->groups[longest].queued ? link : longest;
    }
    return longest;
}

static nd_status advance(void *replication, double until_s, nd_sim_tallies *tallies,
                         int *flooded_link, nd_error *error) {
    call_run *run = replication;
    if (run->model->calls_per_s == 0) {
        return ND_OK;
    }
    tallies->events += (double)(run->model->common_hold_s > 0 ? run_memoryless(run, until_s)
                                                              : run_scheduled(run, until_s));
    ND_TRY_MEMORY(!run->is_out_of_memory, error);
    if (!can_go_on(run)) {
        *flooded_link = longest_queue(run);
        until_s = fmin(until_s, run->next_s);
    }
    hand_over_routes(run, tallies);
    hand_over_links(run, until_s, tallies);
    return ND_OK;
}

const nd_sim_engine ND_CALL_ENGINE = {nd_call_model_prepare, events_per_s, start, advance,
                                      free_run};
