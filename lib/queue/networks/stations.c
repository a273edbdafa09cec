/* Open networks: Jackson (1957) for the flows, and Whitt's QNA (1983) for their variability.
 *
 * As in QNA, a customer who goes straight back to the same station is taken to have one longer
 * service, since such returns are far from a renewal stream. */
#include "queue/networks/stations.h"

#include <math.h>
#include <stdlib.h>

#include "queue/networks/balance.h"
#include "queue/networks/qna.h"
#include "queue/single/figures.h"
#include "queue/single/general.h"

/* A station with its immediate returns folded into the service. */
typedef struct {
    double moving; /* the share of visits that are not followed by another here */
    double service_s, service_cv2, servers;
    double offered_per_s, served_per_s;
    bool saturated;
    nd_qna_merge merge;
} folded;

typedef struct {
    const nd_stations *network;
    folded *nodes;
    nd_balance balance;
} solver;

void nd_stations_free(nd_stations *network) {
    nd_names_free(&network->ids);
    free(network->stations.items);
    free(network->routes.items);
    *network = (nd_stations){0};
}

/* Returns ND_NONE, or a station that nobody leaves. */
static int fold_returns(solver *work) {
    const nd_stations *network = work->network;
    for (int at = 0; at < network->stations.count; at++) {
        const nd_station *station = &network->stations.items[at];
        work->nodes[at] = (folded){.moving = 1,
                                   .service_s = station->service_s,
                                   .service_cv2 = station->service_cv2,
                                   .servers = station->servers};
    }
    for (int at = 0; at < network->routes.count; at++) {
        const nd_station_route *route = &network->routes.items[at];
        folded *node = &work->nodes[route->from];
        if (route->from == route->to) {
            if (route->share >= 1) {
                return route->from;
            }
            node->moving = 1 - route->share;
            node->service_s /= node->moving;
            node->service_cv2 = nd_qna_split_cv2(node->service_cv2, node->moving);
        }
    }
    return ND_NONE;
}

static double onward_share(const solver *work, const nd_station_route *route) {
    return route->from == route->to ? 0 : route->share / work->nodes[route->from].moving;
}

static double utilization_of(const folded *node) {
    return node->offered_per_s * node->service_s / node->servers;
}

/* The flows if the stations that are marked saturated serve all that they can. */
static int solve_flows(solver *work) {
    const nd_stations *network = work->network;
    nd_balance_clear(&work->balance);
    for (int at = 0; at < network->stations.count; at++) {
        work->balance.flow[at] = network->stations.items[at].arrival_per_s;
    }
    for (int at = 0; at < network->routes.count; at++) {
        const nd_station_route *route = &network->routes.items[at];
        const folded *from = &work->nodes[route->from];
        if (from->saturated) {
            work->balance.flow[route->to] += onward_share(work, route) * from->served_per_s;
        } else {
            nd_balance_route(&work->balance, route->from, route->to, onward_share(work, route));
        }
    }
    return nd_balance_solve(&work->balance);
}

/* An overloaded station passes on only what it can serve (Goodman and Massey 1984). The flows fall
 * from those without limits, so after the first round stations only cease to be saturated. */
static int settle_flows(solver *work) {
    bool changed = true;
    for (int round = 0; changed; round++) {
        const int trap = solve_flows(work);
        if (trap != ND_NONE) {
            return trap;
        }
        changed = false;
        for (int at = 0; at < work->balance.count; at++) {
            folded *node = &work->nodes[at];
            node->offered_per_s = work->balance.flow[at];
            const bool saturated =
                (round == 0 || node->saturated) && nd_queue_saturated(utilization_of(node), 1);
            changed = changed || saturated != node->saturated;
            node->saturated = saturated;
            node->served_per_s = saturated ? node->servers / node->service_s : node->offered_per_s;
        }
    }
    return ND_NONE;
}

static double departure_cv2(const folded *node, double arrival_cv2) {
    return nd_qna_departure_cv2(arrival_cv2, node->service_cv2, utilization_of(node),
                                node->servers);
}

/* Merges each station's streams as they would be if every station's arrivals were Poisson. */
static void merge_streams(solver *work) {
    const nd_stations *network = work->network;
    for (int at = 0; at < network->stations.count; at++) {
        const nd_station *station = &network->stations.items[at];
        nd_qna_merge_add(&work->nodes[at].merge, station->arrival_per_s, station->arrival_cv2);
    }
    for (int at = 0; at < network->routes.count; at++) {
        const nd_station_route *route = &network->routes.items[at];
        const folded *from = &work->nodes[route->from];
        const double share = onward_share(work, route);
        nd_qna_merge_add(&work->nodes[route->to].merge, share * from->served_per_s,
                         nd_qna_split_cv2(departure_cv2(from, 1), share));
    }
}

/* QNA's formulas are linear, so rate * (cv2 - 1) obeys balance equations as a flow does. A share
 * of it is never more than the flow's, so these can be solved if those could. */
static void solve_variability(solver *work) {
    nd_balance_clear(&work->balance);
    merge_streams(work);
    for (int at = 0; at < work->balance.count; at++) {
        const folded *node = &work->nodes[at];
        work->balance.flow[at] =
            node->offered_per_s * (nd_qna_merge_cv2(&node->merge, utilization_of(node)) - 1);
    }
    for (int at = 0; at < work->network->routes.count; at++) {
        const nd_station_route *route = &work->network->routes.items[at];
        const folded *from = &work->nodes[route->from];
        const folded *to = &work->nodes[route->to];
        const double share = onward_share(work, route);
        const double passed = departure_cv2(from, 2) - departure_cv2(from, 1);
        const double kept = nd_qna_merge_weight(&to->merge, utilization_of(to));
        nd_balance_route(&work->balance, route->from, route->to, passed * share * share * kept);
    }
    nd_balance_solve(&work->balance);
}

static void fill_figures(const solver *work, nd_station_figures *figures) {
    double arrivals_per_s = 0;
    for (int at = 0; at < work->balance.count; at++) {
        arrivals_per_s += work->network->stations.items[at].arrival_per_s;
    }
    for (int at = 0; at < work->balance.count; at++) {
        const folded *node = &work->nodes[at];
        const double rate = node->offered_per_s;
        const double cv2 = rate > 0 ? fmax(0, 1 + work->balance.flow[at] / rate) : 1;
        const double wait_s =
            node->saturated ? INFINITY
                            : node->service_s * nd_ggm_wait(rate * node->service_s, node->servers,
                                                            cv2, node->service_cv2);
        figures[at] = (nd_station_figures){
            .throughput_per_s = node->served_per_s / node->moving,
            .visits = node->served_per_s / node->moving / arrivals_per_s,
            .utilization = utilization_of(node),
            .arrival_cv2 = cv2,
            .mean_in_queue = rate * wait_s,
            .mean_wait_s = wait_s * node->moving,
        };
    }
}

static nd_status solve(solver *work, nd_station_figures *figures, int *culprit, nd_error *error) {
    *culprit = fold_returns(work);
    if (*culprit == ND_NONE) {
        *culprit = settle_flows(work);
    }
    if (*culprit != ND_NONE) {
        return ND_FAIL(error, "its customers never leave the network: make a \"next\" on their way "
                              "add up to less than 1");
    }
    solve_variability(work);
    fill_figures(work, figures);
    return ND_OK;
}

nd_status nd_stations_solve_open(const nd_stations *network, nd_station_figures *figures,
                                 int *culprit, nd_error *error) {
    nd_pool pool = {0};
    solver work = {network, ND_NEW(&pool, folded, network->stations.count),
                   nd_balance_new(&pool, network->stations.count)};
    const nd_status status =
        pool.failed ? ND_OUT_OF_MEMORY(error) : solve(&work, figures, culprit, error);
    nd_pool_free(&pool);
    return status;
}
