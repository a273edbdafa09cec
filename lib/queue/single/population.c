/* The states have one peak, so they are summed outwards from it, and no weight overflows. */
#include "queue/single/population.h"

#include <math.h>

#include "numeric/search.h"

/* The weight, beside the peak's, of a state that no longer counts. */
#define FAINT 1e-280

/* p(count + 1) / p(count) */
static double step_up(const nd_population *queue, int count) {
    return (queue->sources - count) * queue->idle_load / fmin(count + 1, queue->servers);
}

static bool is_past_the_peak(double count, const void *context) {
    const nd_population *queue = context;
    return count >= queue->top || step_up(queue, (int)count) < 1;
}

static void find_states(nd_population *queue) {
    const int peak = (int)nd_least_whole(is_past_the_peak, queue, 0);
    double total = 1;
    double weight = 1;
    for (queue->last = peak; queue->last < queue->top && weight > FAINT; queue->last++) {
        weight *= step_up(queue, queue->last);
        total += weight;
    }
    weight = 1;
    for (queue->first = peak; queue->first > 0 && weight > FAINT; queue->first--) {
        weight /= step_up(queue, queue->first - 1);
        total += weight;
    }
    queue->first_share = weight / total;
}

nd_population nd_population_solve(double idle_load, double servers, double places, double sources) {
    nd_population queue = {.idle_load = idle_load,
                           .servers = fmin(servers, sources),
                           .sources = sources,
                           .top = (int)fmin(places, sources)};
    find_states(&queue);
    double blocked = 0;
    double waiting = 0;
    double share = queue.first_share;
    for (int count = queue.first; count <= queue.last; share *= step_up(&queue, count++)) {
        /* An arrival sees a state in proportion to the sources that are then outside. */
        const double outside = share * (sources - count);
        *(count == queue.top ? &blocked : &queue.admitted) += outside;
        waiting += count < queue.top && count >= queue.servers ? outside : 0;
        queue.busy += share * fmin(count, queue.servers);
        queue.queued += share * fmax(count - queue.servers, 0);
    }
    queue.idle = queue.admitted + blocked;
    queue.blocking = blocked / queue.idle;
    queue.wait_probability = waiting / queue.admitted;
    return queue;
}

double nd_population_between(const nd_population *queue, double least, double most) {
    double sum = 0;
    double share = queue->first_share;
    for (int count = queue->first; count <= queue->last && count <= most; count++) {
        sum += count >= least ? share : 0;
        share *= step_up(queue, count);
    }
    return fmin(sum, 1);
}

/* One who finds j waiting is late if at most j services end in that time. */
double nd_population_late(const nd_population *queue, double time) {
    const double mean_ends = queue->servers * time;
    if (isinf(mean_ends)) {
        return 0;
    }
    double log_term = -mean_ends;
    double at_most = 0;
    double late = 0;
    double share = queue->first_share;
    for (int count = 0; count <= queue->last && count < queue->top; count++) {
        if (count >= queue->servers) {
            at_most += exp(log_term);
            log_term += log(mean_ends / (count - queue->servers + 1));
        }
        if (count >= queue->first) {
            late += share * (queue->sources - count) * at_most;
            share *= step_up(queue, count);
        }
    }
    return fmin(late / queue->admitted, 1);
}

typedef struct {
    const nd_population *queue;
    double late;
} percentile;

static bool are_more_late(double time, const void *context) {
    const percentile *sought = context;
    return nd_population_late(sought->queue, time) > sought->late;
}

double nd_population_wait_percentile(const nd_population *queue, double share) {
    const percentile sought = {queue, 1 - share};
    return nd_greatest_real(are_more_late, &sought);
}
