/* Uniformization (Jensen 1953): the chain steps at the ticks of one Poisson clock, so its state at
 * a time is a Poisson mixture of its states after each step. Only a window of likely states is
 * kept. A step never takes the chain further from its steady state, so once there it may stop. */
#include "queue/single/transient.h"

#include <math.h>

#include "queue/groups/poisson.h"

/* States times steps. */
#define MOST_WORK 4e8
/* The error is what is dropped, what is left to settle, and 1e-16 of rounding in each step. */
#define NEGLIGIBLE 1e-22
#define SETTLED 2e-10
enum { MOST_REACH = 1000000, MOST_STEPS = 4000000, STEPS_PER_CHECK = 512 };

typedef struct {
    const nd_kendall *queue;
    double top;       /* the most that are present, but for a negligible chance */
    double tick_rate; /* above every state's rate of leaving */
    double first;     /* the number present at index 0 */
    int count;
    double *now, *up, *down; /* the probabilities, and the chances of a step */
    int low, high;           /* the window */
} walk;

/* A Poisson count is further than this from its mean with a chance below 1e-21. */
static double poisson_reach(double mean) {
    return 10 * sqrt(mean) + 40;
}

static double arrival_rate(const nd_kendall *queue, double present) {
    return queue->arrival_rate * (isinf(queue->sources) ? 1 : queue->sources - present);
}

static double departure_rate(const nd_kendall *queue, double present) {
    return fmin(present, queue->servers) / queue->service_time_s;
}

/* No more come than arrive in all that time; nor, if none waits, than unlimited servers hold. */
static double most_present(const nd_kendall *queue, double initial, double time_s) {
    const double arrivals = arrival_rate(queue, 0) * time_s;
    const double load = arrival_rate(queue, 0) * queue->service_time_s;
    const double unqueued = initial + load + poisson_reach(load);
    const double most = fmin(initial + arrivals + poisson_reach(arrivals),
                             unqueued <= queue->servers ? unqueued : INFINITY);
    return fmin(ceil(most), fmin(nd_kendall_places(queue), queue->sources));
}

static void set_chances(walk *chain, int at) {
    const double present = chain->first + at;
    chain->up[at] =
        present < chain->top ? arrival_rate(chain->queue, present) / chain->tick_rate : 0;
    chain->down[at] = departure_rate(chain->queue, present) / chain->tick_rate;
}

/* False if the window would leave the arrays. */
static bool widen(walk *chain) {
    if (chain->down[chain->low] > 0) {
        if (chain->low == 0) {
            return false;
        }
        set_chances(chain, --chain->low);
    }
    if (chain->up[chain->high] > 0) {
        if (chain->high == chain->count - 1) {
            return false;
        }
        set_chances(chain, ++chain->high);
    }
    return true;
}

/* By the net flow between neighbours, so that what leaves one is just what enters the other. */
static void step(walk *chain) {
    double *now = chain->now;
    double entering = 0;
    for (int at = chain->low; at < chain->high; at++) {
        const double leaving = now[at] * chain->up[at] - now[at + 1] * chain->down[at + 1];
        now[at] += entering - leaving;
        entering = leaving;
    }
    now[chain->high] += entering;
    while (now[chain->low] < NEGLIGIBLE) {
        now[chain->low++] = 0;
    }
    while (now[chain->high] < NEGLIGIBLE) {
        now[chain->high--] = 0;
    }
}

/* Whether the probabilities exceed the steady ones by next to nothing in all. */
static bool is_settled(const walk *chain, const nd_kendall_answer *steady) {
    int peak = chain->low;
    for (int at = chain->low; at <= chain->high; at++) {
        peak = chain->now[at] > chain->now[peak] ? at : peak;
    }
    const double at_peak = nd_kendall_state(steady, chain->first + peak);
    double excess = fabs(chain->now[peak] - at_peak);
    double share = at_peak;
    for (int at = peak + 1; at <= chain->high && excess < SETTLED; at++) {
        share *= chain->up[at - 1] / chain->down[at];
        excess += fmax(chain->now[at] - share, 0);
    }
    share = at_peak;
    for (int at = peak - 1; at >= chain->low && excess < SETTLED; at--) {
        share = chain->up[at] > 0 ? share * chain->down[at + 1] / chain->up[at] : 0;
        excess += fmax(chain->now[at] - share, 0);
    }
    return excess < SETTLED;
}

static void mix_in(const walk *chain, double weight, double *mixture) {
    for (int at = chain->low; at <= chain->high; at++) {
        mixture[at] += weight * chain->now[at];
    }
}

/* False if it is too much work. */
static bool follow(walk *chain, double ticks, double *mixture) {
    const nd_kendall_answer steady = nd_kendall_solve(chain->queue);
    const double least = isinf(ticks) ? ticks : ticks - poisson_reach(ticks);
    double work = 0;
    for (int steps = 0; steps < MOST_STEPS && work < MOST_WORK; steps++) {
        if (steps > ticks + poisson_reach(ticks)) {
            return true;
        }
        if (steps >= least) {
            mix_in(chain, nd_poisson_term(ticks, steps), mixture);
        }
        if (steady.has_chain && steps % STEPS_PER_CHECK == 0 && is_settled(chain, &steady)) {
            mix_in(chain, steps < least ? 1 : nd_poisson_above(ticks, steps), mixture);
            return true;
        }
        if (!widen(chain)) {
            return false;
        }
        step(chain);
        work += chain->high - chain->low;
    }
    return false;
}

static void take_figures(const nd_kendall *queue, nd_transient *found) {
    double busy = 0;
    double queued = 0;
    double lost = 0;
    double admitted = 0;
    double waiting = 0;
    double turns = 0; /* the services that must end before an arrival's starts */
    for (int at = 0; at < found->present.count; at++) {
        const double present = found->present.first + at;
        const double share = found->present.probabilities[at];
        const double arriving = share * (isinf(queue->sources) ? 1 : queue->sources - present);
        const bool is_full = present >= nd_kendall_places(queue);
        busy += share * fmin(present, queue->servers);
        queued += share * fmax(present - queue->servers, 0);
        *(is_full ? &lost : &admitted) += arriving;
        if (!is_full && present >= queue->servers) {
            waiting += arriving;
            turns += arriving * (present - queue->servers + 1);
        }
    }
    const double wait_s = turns / admitted / queue->servers * queue->service_time_s;
    found->wait_probability = waiting / admitted;
    found->figures =
        (nd_queue_figures){.utilization = fmin(busy / queue->servers, 1),
                           .mean_in_system = busy + queued,
                           .mean_in_queue = queued,
                           .mean_time_s = wait_s + queue->service_time_s,
                           .mean_wait_s = wait_s,
                           .blocking = lost / (lost + admitted),
                           .empty_probability = fmin(nd_distribution_state(&found->present, 0), 1),
                           .throughput_per_s = busy / queue->service_time_s};
}

nd_status nd_transient_solve(const nd_kendall *queue, double initial, double time_s, nd_pool *pool,
                             nd_transient *found, nd_error *error) {
    walk chain = {.queue = queue, .top = most_present(queue, initial, time_s)};
    /* The margin keeps the steps from alternating between odd and even for ever. */
    chain.tick_rate = 1.05 * (arrival_rate(queue, 0) + departure_rate(queue, chain.top));
    if (!isnormal(chain.tick_rate)) {
        return ND_FAIL(error, "the rates are too large or too small to compute with");
    }
    const double ticks = chain.tick_rate * time_s;
    const double reach = fmin(ceil(ticks + poisson_reach(ticks)) + 1, MOST_REACH);
    chain.first = fmax(initial - reach, 0);
    chain.count = (int)(fmin(initial + reach, chain.top) - chain.first) + 1;
    chain.now = ND_NEW(pool, double, chain.count);
    chain.up = ND_NEW(pool, double, chain.count);
    chain.down = ND_NEW(pool, double, chain.count);
    ND_TRY_MEMORY(nd_distribution_start(&found->present, chain.first, chain.count, pool) &&
                      !pool->failed,
                  error);
    chain.low = chain.high = (int)(initial - chain.first);
    chain.now[chain.low] = 1;
    set_chances(&chain, chain.low);
    if (!follow(&chain, ticks, found->present.probabilities)) {
        return ND_FAIL(error, "by then the queue has seen too many events to follow, and has not "
                              "settled; give an earlier time, or none for the long run");
    }
    nd_distribution_sum_tails(&found->present);
    take_figures(queue, found);
    return ND_OK;
}
