/* A network of queues with one class of customers: open, or closed with a fixed population. */
#ifndef ND_QUEUE_NETWORKS_STATIONS_H
#define ND_QUEUE_NETWORKS_STATIONS_H

#include "base/error.h"
#include "base/names.h"

/* The flow equations are solved in a dense matrix. */
enum { ND_MOST_STATIONS = 2000 };

typedef struct {
    double arrival_per_s, arrival_cv2; /* from outside */
    double service_s, service_cv2;
    double servers; /* may be INFINITY */
    int line;       /* in the file that described it */
} nd_station;

/* A station's shares add up to 1 at most, and the rest leaves the network. */
typedef struct {
    int from, to;
    double share;
} nd_station_route;

/* Zeroed is empty. */
typedef struct {
    nd_names ids; /* by station */
    ND_ARRAY(nd_station) stations;
    ND_ARRAY(nd_station_route) routes; /* at most one for a pair of stations */
    double population;                 /* 0 if the network is open */
} nd_stations;

void nd_stations_free(nd_stations *network);

/* The queue and the wait of an unstable station are INFINITY. */
typedef struct {
    double throughput_per_s; /* of visits */
    double visits;           /* for each arrival; if closed, for each visit to the first station */
    double utilization;      /* offered, for each server; 0 with infinitely many */
    double arrival_cv2;      /* NAN if the network is closed */
    double mean_in_queue;
    double mean_wait_s; /* of a visit */
} nd_station_figures;

/* Each fills in the figures of every station. If the failure is one station's, `culprit` is set.
 *
 * Open: exact for a Jackson network, also beside overloaded stations, and else Whitt's QNA.
 * Closed: exact, for exponential service wherever customers can queue. */
nd_status nd_stations_solve_open(const nd_stations *network, nd_station_figures *figures,
                                 int *culprit, nd_error *error);
nd_status nd_stations_solve_closed(const nd_stations *network, nd_station_figures *figures,
                                   int *culprit, nd_error *error);

/* The asymptotic bounds on the first station's throughput, which hold for any service times. */
typedef struct {
    double least_per_s, most_per_s;
    double saturation_population; /* where the two upper bounds cross */
} nd_throughput_bounds;

nd_throughput_bounds nd_stations_bounds(const nd_stations *network,
                                        const nd_station_figures *figures);

#endif
