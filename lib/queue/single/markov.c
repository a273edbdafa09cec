/* The chain is a Poisson distribution cut off at the m servers, which Erlang B sums, joined to a
 * geometric series of ratio load / m (Kleinrock, Queueing Systems, volume 1, chapter 3). */
#include "queue/single/markov.h"

#include <assert.h>
#include <float.h>
#include <math.h>

#include "numeric/search.h"
#include "queue/groups/erlang.h"
#include "queue/groups/poisson.h"
#include "queue/single/finite.h"

/* Near a full load the quotient would round away the digits that a long buffer raises to a power.
 */
static double decay_of(double load, double servers) {
    return load > servers / 2 ? -log1p((load - servers) / servers) : -log(load / servers);
}

/* The weight of one of the terms of a geometric series, over the greatest. */
static double geometric_term(double decay, double terms, double term) {
    const double steps = decay < 0 ? terms - 1 - term : term;
    return steps == 0 ? 1 : exp(-fabs(decay) * steps);
}

/* The share of the series from a term on. */
static double geometric_tail(double decay, double terms, double from) {
    if (from >= terms) {
        return 0;
    }
    const double greatest = decay < 0 ? 1 : geometric_term(decay, terms, from);
    return greatest * nd_geometric_sum(decay, terms - from) / nd_geometric_sum(decay, terms);
}

nd_markov_queue nd_mmmn(double load_erlangs, double servers, double places) {
    assert(!(load_erlangs < 0) && servers >= 1);
    nd_markov_queue queue = {.load = load_erlangs, .servers = servers};
    if (isinf(servers) || load_erlangs == 0) {
        queue.servers = INFINITY;
        queue.not_queued = queue.passing = 1;
        return queue;
    }
    const double room = queue.room = places - servers;
    const double decay = queue.decay = decay_of(load_erlangs, servers);
    const nd_loss loss = nd_erlang_b_loss(load_erlangs, servers);
    const double scale = geometric_term(decay, room + 1, 0);
    const double served = loss.passing * scale;
    const double delayed = loss.blocking * nd_geometric_sum(decay, room) * exp(fmin(decay, 0));
    const double lost = loss.blocking * geometric_term(decay, room + 1, room);
    const double total = served + delayed + lost;
    queue.not_queued = scale / total;
    queue.busy = (delayed + lost) / total;
    queue.blocking = lost / total;
    queue.passing = (served + delayed) / total;
    if (room > 0) {
        queue.wait_probability = delayed / (served + delayed);
        queue.mean_wait = queue.wait_probability * (1 + nd_geometric_mean(decay, room)) / servers;
    }
    return queue;
}

/* The probability of a count up to the servers, given that nobody waits. */
static double cut_poisson_term(const nd_markov_queue *queue, double count) {
    const double load = queue->load;
    const double servers = queue->servers;
    if (load <= servers) {
        return nd_poisson_term(load, count) / nd_poisson_at_most(load, servers);
    }
    /* In overload the plain terms underflow, so those of a mean of `servers` are tilted. */
    return nd_erlang_b(load, servers) * exp(queue->decay * (servers - count)) *
           (nd_poisson_term(servers, count) / nd_poisson_term(servers, servers));
}

double nd_markov_state(const nd_markov_queue *queue, double count) {
    if (isinf(queue->servers)) {
        return nd_poisson_term(queue->load, count);
    }
    const double waiting = count - queue->servers;
    if (waiting < 0) {
        return queue->not_queued * cut_poisson_term(queue, count);
    }
    if (waiting > queue->room) {
        return 0;
    }
    return queue->busy * geometric_term(queue->decay, queue->room + 1, waiting) /
           nd_geometric_sum(queue->decay, queue->room + 1);
}

static double cut_poisson_above(const nd_markov_queue *queue, double count) {
    const double load = queue->load;
    if (load > queue->servers) {
        return 1 - cut_poisson_term(queue, count) / nd_erlang_b(load, count);
    }
    return (nd_poisson_above(load, count) - nd_poisson_above(load, queue->servers)) /
           nd_poisson_at_most(load, queue->servers);
}

double nd_markov_above(const nd_markov_queue *queue, double count) {
    if (isinf(queue->servers)) {
        return nd_poisson_above(queue->load, count);
    }
    const double waiting = fmax(count - queue->servers, 0);
    const double queued = queue->busy * geometric_tail(queue->decay, queue->room + 1, waiting + 1);
    if (count >= queue->servers) {
        return queued;
    }
    return fmin(queued + queue->not_queued * cut_poisson_above(queue, count), 1);
}

/* Adds up, from `ended` on in one direction, the chance that just so many services end in the time
 * while at least so many were waiting ahead. The terms have one peak. */
static double late_terms(const nd_markov_queue *queue, double mean_ended, double ended, int step) {
    double sum = 0;
    while (ended >= 0 && ended < queue->room) {
        const double term =
            nd_poisson_term(mean_ended, ended) * geometric_tail(queue->decay, queue->room, ended);
        if (term <= sum * (DBL_EPSILON / 1024)) {
            break;
        }
        sum += term;
        ended += step;
    }
    return sum;
}

double nd_markov_late(const nd_markov_queue *queue, double time) {
    const double mean_ended = queue->servers * time;
    if (queue->wait_probability == 0 || isinf(mean_ended)) {
        return 0;
    }
    if (isinf(queue->room)) {
        return queue->wait_probability * exp(-(queue->servers - queue->load) * time);
    }
    /* The closed form of this sum cancels near a full load. */
    const double peak = fmin(floor(fmin(queue->load, queue->servers) * time), queue->room - 1);
    const double late =
        late_terms(queue, mean_ended, peak, -1) + late_terms(queue, mean_ended, peak + 1, 1);
    return queue->wait_probability * fmin(late, 1);
}

typedef struct {
    const nd_markov_queue *queue;
    double late;
} percentile;

static bool leaves_more_late(double time, const void *context) {
    const percentile *wanted = context;
    return nd_markov_late(wanted->queue, time) > wanted->late;
}

double nd_markov_wait_percentile(const nd_markov_queue *queue, double share) {
    const percentile wanted = {queue, 1 - share};
    return queue->wait_probability <= wanted.late ? 0 : nd_greatest_real(leaves_more_late, &wanted);
}
