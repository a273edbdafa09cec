/* M/M/m/n, with M/M/m, M/M/m/m and M/M/inf as its cases: exact, at any load and size. Times are in
 * mean service times, and waits are those of admitted customers, served in order. */
#ifndef ND_QUEUE_SINGLE_MARKOV_H
#define ND_QUEUE_SINGLE_MARKOV_H

typedef struct {
    double load, servers;
    double room;              /* places to wait in */
    double decay;             /* log(servers / load) */
    double not_queued;        /* the share of time with nobody waiting */
    double busy;              /* with every server busy */
    double blocking, passing; /* each to full relative precision */
    double wait_probability, mean_wait;
} nd_markov_queue;

/* `places` counts those in service, and is at least `servers`, which is at least 1. Either may be
 * INFINITY; with unlimited places the load must be below the servers. */
nd_markov_queue nd_mmmn(double load_erlangs, double servers, double places);

/* The share of time with exactly `count` in the system, and with more than that. */
double nd_markov_state(const nd_markov_queue *queue, double count);
double nd_markov_above(const nd_markov_queue *queue, double count);

/* The share who wait longer than `time`. Costs about the square root of the places. */
double nd_markov_late(const nd_markov_queue *queue, double time);

/* The least wait that `share` (below 1) of the customers do not exceed. */
double nd_markov_wait_percentile(const nd_markov_queue *queue, double share);

#endif
