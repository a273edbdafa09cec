/* M/M/m/n/N, the queue of a finite population: each source that is not in the system arrives at
 * random, as machines fail and wait for repair. Exact. Times are in mean service times, and waits
 * are those of admitted customers, served in order. */
#ifndef ND_QUEUE_SINGLE_POPULATION_H
#define ND_QUEUE_SINGLE_POPULATION_H

/* The work grows with them, and an answer should come at once. */
#define ND_MOST_SOURCES 1e6

typedef struct {
    double idle_load; /* of one source that is not in the system */
    double servers, sources;
    int top;               /* the last state */
    int first, last;       /* the states that a double can tell from never */
    double first_share;    /* of time */
    double idle, admitted; /* the mean of sources outside, and of those who would find a place */
    double busy, queued;   /* the mean of customers in service, and waiting */
    double blocking;       /* of arrivals */
    double wait_probability;
} nd_population;

/* `places` counts those in service. They and the servers may be INFINITY. */
nd_population nd_population_solve(double idle_load, double servers, double places, double sources);

/* The share of time with from `least` to `most` in the system. */
double nd_population_between(const nd_population *queue, double least, double most);

/* The share who wait longer than `time`. */
double nd_population_late(const nd_population *queue, double time);

/* The least wait that `share` (below 1) of the customers do not exceed. */
double nd_population_wait_percentile(const nd_population *queue, double share);

#endif
