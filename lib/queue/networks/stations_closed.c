/* Closed networks. Mean value analysis loses every digit at a busy station with several servers,
 * where it finds the chance of an empty queue by subtraction. So the throughput at each population
 * comes from Buzen's convolution, which only adds and multiplies. A single server's queue then
 * follows by the recursion of Reiser and Lavenberg (1980), and any other from the convolution. */
#include <math.h>
#include <string.h>

#include "queue/networks/balance.h"
#include "queue/networks/stations.h"

/* A few seconds, and 200 MB. */
#define MOST_STEPS 2e8
#define MOST_WEIGHTS 1.2e7

/* fraction * 2^exponent, since the weights of states span far more than a double does. */
typedef struct {
    double fraction;
    long long exponent;
} weight;

static weight normalized(double fraction, long long exponent) {
    int shift = 0;
    const double rest = frexp(fraction, &shift);
    return (weight){rest, exponent + shift};
}

static double shifted(double fraction, long long exponent) {
    return ldexp(fraction, (int)fmax(-4096, fmin(4096, (double)exponent)));
}

static weight scaled(weight value, double factor) {
    return normalized(value.fraction * factor, value.exponent);
}

static weight product(weight one, weight other) {
    return normalized(one.fraction * other.fraction, one.exponent + other.exponent);
}

static weight sum(weight one, weight other) {
    if (one.fraction == 0 || other.fraction == 0) {
        return one.fraction == 0 ? other : one;
    }
    const weight large = one.exponent > other.exponent ? one : other;
    const weight small = one.exponent > other.exponent ? other : one;
    return normalized(large.fraction + shifted(small.fraction, small.exponent - large.exponent),
                      large.exponent);
}

static double ratio(weight one, weight other) {
    return shifted(one.fraction / other.fraction, one.exponent - other.exponent);
}

typedef struct {
    const nd_stations *network;
    nd_station_figures *figures;
    int population;
    /* Each of these has a weight for every population from 0. */
    weight *before; /* of the stations that have been added */
    weight *own;    /* of one station alone, up to its servers */
    weight *busy;   /* of the states in which the newest station has no idle server */
    weight **after; /* by station with several servers: of such stations later in the list */
} convolution;

static bool can_queue(const nd_stations *network, int station) {
    return network->stations.items[station].servers < network->population;
}

static bool has_several(const nd_stations *network, int station) {
    return can_queue(network, station) && network->stations.items[station].servers > 1;
}

static double demand_s(const nd_stations *network, const nd_station_figures *figures, int station) {
    return figures[station].visits * network->stations.items[station].service_s;
}

static void fill_unqueued(weight *weights, int most, double demand) {
    weights[0] = normalized(1, 0);
    for (int present = 1; present <= most; present++) {
        weights[present] = scaled(weights[present - 1], demand / present);
    }
}

/* Once all servers are busy the station's weights are geometric, so the cost is population times
 * servers. */
static void add_station(convolution *work, int station, weight *weights) {
    const int servers = (int)work->network->stations.items[station].servers;
    const double demand = demand_s(work->network, work->figures, station);
    fill_unqueued(work->own, servers, demand);
    memset(work->busy, 0, (size_t)servers * sizeof(weight));
    for (int total = servers; total <= work->population; total++) {
        work->busy[total] = sum(product(work->own[servers], weights[total - servers]),
                                scaled(work->busy[total - 1], demand / servers));
    }
    for (int total = work->population; total > 0; total--) {
        weight all = sum(weights[total], work->busy[total]);
        for (int here = 1; here < servers && here <= total; here++) {
            all = sum(all, product(work->own[here], weights[total - here]));
        }
        weights[total] = all;
    }
}

/* The weight of all states, each times the queue at the station that was just added. */
static weight queued_weight(const convolution *work, int station) {
    const double step = demand_s(work->network, work->figures, station) /
                        work->network->stations.items[station].servers;
    weight queued = {0};
    weight all = {0};
    for (int total = 1; total <= work->population; total++) {
        queued = scaled(sum(queued, work->busy[total - 1]), step);
        all = sum(all, product(queued, work->after[station][work->population - total]));
    }
    return all;
}

static bool convolve_backward(convolution *work, nd_pool *pool) {
    int later = ND_NONE;
    for (int at = work->network->stations.count - 1; at >= 0; at--) {
        if (!has_several(work->network, at)) {
            continue;
        }
        weight *weights = ND_NEW(pool, weight, work->population + 1);
        if (weights == NULL) {
            return false;
        }
        if (later == ND_NONE) {
            weights[0] = normalized(1, 0);
        } else {
            memcpy(weights, work->after[later], ((size_t)work->population + 1) * sizeof(weight));
            add_station(work, later, weights);
        }
        work->after[at] = weights;
        later = at;
    }
    return true;
}

static void convolve_forward(convolution *work, weight *queued) {
    const nd_stations *network = work->network;
    double unqueued_s = 0;
    for (int at = 0; at < network->stations.count; at++) {
        unqueued_s += can_queue(network, at) ? 0 : demand_s(network, work->figures, at);
    }
    fill_unqueued(work->before, work->population, unqueued_s);
    for (int at = 0; at < network->stations.count; at++) {
        if (can_queue(network, at) && work->after[at] == NULL) {
            add_station(work, at, work->before);
        }
    }
    for (int at = 0; at < network->stations.count; at++) {
        if (work->after[at] != NULL) {
            add_station(work, at, work->before);
            queued[at] = queued_weight(work, at);
        }
    }
}

static double cycles_per_s(const convolution *work, int population) {
    return ratio(work->before[population - 1], work->before[population]);
}

/* An arrival finds the network as it is with one customer less. */
static double single_server_queue(const convolution *work, int station) {
    const double demand = demand_s(work->network, work->figures, station);
    double found = 0;
    for (int population = 1; population < work->population; population++) {
        found = demand * cycles_per_s(work, population) * (1 + found);
    }
    return demand * cycles_per_s(work, work->population) * found;
}

static void fill_figures(const convolution *work, const weight *queued) {
    for (int at = 0; at < work->network->stations.count; at++) {
        const nd_station *station = &work->network->stations.items[at];
        nd_station_figures *own = &work->figures[at];
        own->throughput_per_s = own->visits * cycles_per_s(work, work->population);
        own->utilization = fmin(1, own->throughput_per_s * station->service_s / station->servers);
        own->arrival_cv2 = NAN;
        own->mean_in_queue = station->servers == 1
                                 ? single_server_queue(work, at)
                                 : ratio(queued[at], work->before[work->population]);
        own->mean_wait_s = own->mean_in_queue / own->throughput_per_s;
    }
}

static nd_status check_size(const nd_stations *network, nd_error *error) {
    double steps = 1;
    double arrays = 3;
    for (int at = 0; at < network->stations.count; at++) {
        steps += can_queue(network, at) ? network->stations.items[at].servers : 0;
        arrays += has_several(network, at);
    }
    const double most = floor(fmin(MOST_STEPS / steps, MOST_WEIGHTS / arrays));
    if (network->population > most) {
        return ND_FAIL(error, "the population is too large: with these servers the most is %.0f",
                       most);
    }
    return ND_OK;
}

/* A cycle is a trip from the first station back to it. */
static nd_status count_visits(const nd_stations *network, nd_balance *balance,
                              nd_station_figures *figures, int *culprit, nd_error *error) {
    nd_balance_clear(balance);
    balance->flow[0] = 1;
    for (int at = 0; at < network->routes.count; at++) {
        const nd_station_route *route = &network->routes.items[at];
        if (route->to != 0) {
            nd_balance_route(balance, route->from, route->to, route->share);
        }
    }
    *culprit = nd_balance_solve(balance);
    if (*culprit != ND_NONE) {
        return ND_FAIL(error, "no route leads from it back to \"%s\": add one to a \"next\"",
                       nd_name(&network->ids, 0));
    }
    for (int at = 0; at < network->stations.count; at++) {
        figures[at].visits = balance->flow[at];
        if (figures[at].visits == 0) {
            *culprit = at;
            return ND_FAIL(error, "no route leads to it from \"%s\": add one to a \"next\"",
                           nd_name(&network->ids, 0));
        }
    }
    return ND_OK;
}

static nd_status solve(const nd_stations *network, nd_pool *pool, nd_station_figures *figures,
                       int *culprit, nd_error *error) {
    ND_TRY(check_size(network, error));
    const int count = network->stations.count;
    const int population = (int)network->population;
    nd_balance balance = nd_balance_new(pool, count);
    weight *queued = ND_NEW(pool, weight, count);
    convolution work = {network,
                        figures,
                        population,
                        ND_NEW(pool, weight, population + 1),
                        ND_NEW(pool, weight, population + 1),
                        ND_NEW(pool, weight, population + 1),
                        ND_NEW(pool, weight *, count)};
    ND_TRY_MEMORY(!pool->failed, error);
    ND_TRY(count_visits(network, &balance, figures, culprit, error));
    ND_TRY_MEMORY(convolve_backward(&work, pool), error);
    convolve_forward(&work, queued);
    fill_figures(&work, queued);
    return ND_OK;
}

nd_status nd_stations_solve_closed(const nd_stations *network, nd_station_figures *figures,
                                   int *culprit, nd_error *error) {
    for (int at = 0; at < network->stations.count; at++) {
        if (can_queue(network, at) && network->stations.items[at].service_cv2 != 1) {
            *culprit = at;
            return ND_FAIL(error, "no model covers a closed network with a queue whose service is "
                                  "not exponential: leave \"service_cv2\" out");
        }
    }
    nd_pool pool = {0};
    const nd_status status = solve(network, &pool, figures, culprit, error);
    nd_pool_free(&pool);
    return status;
}

/* Muntz and Wong (1974): at best nobody waits, and at worst each waits for all the others. */
nd_throughput_bounds nd_stations_bounds(const nd_stations *network,
                                        const nd_station_figures *figures) {
    double best_cycle_s = 0;
    double worst_cycle_s = 0;
    double bottleneck_s = 0;
    for (int at = 0; at < network->stations.count; at++) {
        const double demand = demand_s(network, figures, at);
        best_cycle_s += demand;
        worst_cycle_s += can_queue(network, at) ? demand * network->population : demand;
        bottleneck_s = fmax(bottleneck_s, demand / network->stations.items[at].servers);
    }
    return (nd_throughput_bounds){network->population / worst_cycle_s,
                                  1 / fmax(best_cycle_s / network->population, bottleneck_s),
                                  bottleneck_s > 0 ? best_cycle_s / bottleneck_s : INFINITY};
}
