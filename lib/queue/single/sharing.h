/* Classes of customers that share something: a server by priority or by turns, or a buffer.
 * Every class arrives as a Poisson stream. */
#ifndef ND_QUEUE_SINGLE_SHARING_H
#define ND_QUEUE_SINGLE_SHARING_H

#include <stdbool.h>

#include "queue/single/distribution.h"

typedef struct {
    double arrival_per_s;
    double service_s; /* mean, above 0 */
    double service_cv2;
    double overhead_s; /* of polling the class */
} nd_customer_class;

/* The mean time and number are INFINITY for a class whose queue has no finite mean. */
typedef struct {
    double throughput_per_s;
    double utilization; /* the share of a server's time that the class takes */
    double mean_in_system;
    double mean_wait_s; /* the time in the system, less one service time */
} nd_class_figures;

typedef enum {
    ND_PREEMPT_NONE,
    ND_PREEMPT_RESUME,
    ND_PREEMPT_RESTART, /* the same service again from its start; its time is gamma distributed */
} nd_preemption;

/* M/G/1 with the first class served first. Exact, also for the classes above an overloaded one. */
void nd_priority_solve(const nd_customer_class *classes, int count, nd_preemption preemption,
                       nd_class_figures *figures);

enum { ND_MOST_SHARED_PLACES = 10000000 };

typedef struct {
    double places;
    double blocking; /* the same for every class */
    double empty_probability;
} nd_shared_buffer;

/* An exponential server for each class, and one pool of places, those in service included. Adds
 * places, at least one, until there are `most_places` or `blocking` is met (NAN: no target).
 * Takes time in proportion to places times classes. */
nd_shared_buffer nd_shared_buffer_solve(const nd_customer_class *classes, int count,
                                        int most_places, double blocking,
                                        nd_class_figures *figures);

/* Of the places that are taken, in a buffer of so many. False if memory ran out. */
bool nd_shared_buffer_states(const nd_customer_class *classes, int count, int places, nd_pool *pool,
                             nd_distribution *taken);

/* The blocking that is approached as the buffer grows: above 0 if a server is overloaded. */
double nd_shared_buffer_floor(const nd_customer_class *classes, int count);

typedef struct {
    double utilization; /* by service alone */
    double cycle_s;
    double load_weighted_wait_s; /* each class's mean wait, weighted by its share of the load */
} nd_polling;

/* One server visits the classes in turn, and empties each queue. The overheads are constant. Times
 * are INFINITY from a utilization of 1. */
nd_polling nd_polling_solve(const nd_customer_class *classes, int count);

#endif
