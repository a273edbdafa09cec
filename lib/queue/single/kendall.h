/* A queue in Kendall's notation: which model answers it, and what meets its targets. */
#ifndef ND_QUEUE_SINGLE_KENDALL_H
#define ND_QUEUE_SINGLE_KENDALL_H

#include "base/error.h"
#include "queue/single/figures.h"
#include "queue/single/markov.h"
#include "queue/single/population.h"

#define ND_MOST_PLACES 1e9
/* Beyond this a double cannot count customers one by one. */
#define ND_MOST_CUSTOMERS 1e15

/* What a target can limit. Each is a most, but for the service level. */
typedef enum {
    ND_QUEUE_BLOCKING,
    ND_QUEUE_MEAN_TIME_S,
    ND_QUEUE_MEAN_WAIT_S,
    ND_QUEUE_UTILIZATION,
    ND_QUEUE_WAIT_PROBABILITY,
    ND_QUEUE_SERVICE_LEVEL,
    ND_QUEUE_TARGET_COUNT,
} nd_queue_target;

/* NAN is what is not known, or has no target. */
typedef struct {
    bool poisson, exponential; /* the arrivals, and the service, are M */
    double arrival_cv2, service_cv2;
    double arrival_rate, service_time_s;
    double servers, places; /* may be INFINITY; places count those in service */
    double sources;         /* INFINITY, or else the arrival rate is that of one which is outside */
    bool no_waiting;        /* the places are the servers, however many */
    double within_s;        /* the wait that the service level allows */
    double targets[ND_QUEUE_TARGET_COUNT];
} nd_kendall;

/* Reads ARRIVALS/SERVICE/SERVERS[/PLACES[/SOURCES]]. Leaves unknown the rates, the cv2 of a G, and
 * a count that is written as a letter. */
nd_status nd_kendall_parse(const char *notation, nd_kendall *queue, nd_error *error);

/* With those in service. */
double nd_kendall_places(const nd_kendall *queue);

/* Whether M/M/m/n answers it: where nobody waits, only the mean of the service time matters. */
bool nd_kendall_is_markov(const nd_kendall *queue);

typedef struct {
    nd_queue_figures figures;
    double value[ND_QUEUE_TARGET_COUNT]; /* NAN if the model does not give it */
    bool has_chain;                      /* it is Markov, and stable */
    bool is_closed;                      /* its sources are finite */
    nd_markov_queue chain;               /* if it is not closed */
    nd_population population;            /* if it is */
} nd_kendall_answer;

/* For a queue with nothing unknown. One with limited places must be Markov. */
nd_kendall_answer nd_kendall_solve(const nd_kendall *queue);

/* Of an answer with a chain: the share of time with exactly `count` in the system, and with more;
 * and in mean service times, the least wait that `share` of the customers do not exceed. */
double nd_kendall_state(const nd_kendall_answer *answer, double count);
double nd_kendall_above(const nd_kendall_answer *answer, double count);
double nd_kendall_wait_percentile(const nd_kendall_answer *answer, double share);

bool nd_kendall_misses(const nd_kendall *queue, const nd_kendall_answer *answer,
                       nd_queue_target target);

/* Each fills in one unknown so that the queue is stable and meets its targets, and returns it. The
 * most arrivals and the longest service are 0 if none will do, and INFINITY if any will. The fewest
 * servers or places are INFINITY if ND_MOST_PLACES will not do. Places are found for the blocking
 * target alone, as more of them make every other figure worse. */
double nd_kendall_find_arrival_rate(nd_kendall *queue);
double nd_kendall_find_service_time(nd_kendall *queue);
double nd_kendall_find_servers(nd_kendall *queue);
double nd_kendall_find_places(nd_kendall *queue);

#endif
