#include "queue/networks/stations.h"

#include <math.h>

#include "base/random.h"
#include "queue/networks/qna.h"
#include "queue/single/protocols.h"
#include "support/check.h"

enum { MOST = 3 };

/* Solves stations that are joined by a matrix of shares. */
static void solve(nd_station *stations, int count, const double shares[MOST][MOST],
                  double population, nd_station_figures *figures) {
    nd_station_route routes[MOST * MOST];
    nd_stations network = {
        .stations = {stations, count, count}, .routes = {routes, 0, 0}, .population = population};
    for (int from = 0; from < count; from++) {
        for (int to = 0; to < count; to++) {
            routes[network.routes.count++] = (nd_station_route){from, to, shares[from][to]};
        }
    }
    int culprit = ND_NONE;
    REQUIRE_OK(population > 0 ? nd_stations_solve_closed(&network, figures, &culprit, &test_error)
                              : nd_stations_solve_open(&network, figures, &culprit, &test_error));
}

static nd_station exponential(double arrival_per_s, double service_s, double servers) {
    return (nd_station){arrival_per_s, 1, service_s, 1, servers, 0};
}

static const double RING[MOST][MOST] = {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
static const double PAIR[MOST][MOST] = {{0, 1}, {1, 0}};

TEST(an_overloaded_station_passes_on_what_it_serves) {
    nd_station stations[] = {exponential(5, 1, 1), exponential(0, 0.25, 1), exponential(0, 1, 2)};
    const double shares[MOST][MOST] = {{0, 1, 0}, {0.5, 0, 0.5}};
    nd_station_figures figures[MOST];
    solve(stations, 3, shares, 0, figures);
    CHECK(isinf(figures[0].mean_wait_s));
    CHECK_NEAR(figures[0].utilization, 5.5, TO_FORMULA);
    CHECK_NEAR(figures[1].mean_in_queue, 0.25 * 0.25 / 0.75, TO_FORMULA);
    CHECK_NEAR(figures[2].mean_in_queue, 2 * pow(0.25, 3) / (1 - 0.25 * 0.25), TO_FORMULA);
}

/* Takacs (1963): the mean time over all visits, for constant service of 1 s. */
TEST(immediate_feedback_is_exact_for_any_service) {
    nd_station station = {0.3, 1, 1, 0, 1, 0};
    const double shares[MOST][MOST] = {{0.4}};
    nd_station_figures figures;
    solve(&station, 1, shares, 0, &figures);
    CHECK_NEAR(figures.visits * (figures.mean_wait_s + 1), (0.3 + 2 * 0.7) / (2 * (0.6 - 0.3)),
               TO_FORMULA);
}

TEST(variability_is_a_fixed_point_of_the_formulas) {
    nd_station stations[] = {{1, 4, 0.3, 0.5, 1, 0}, {0.5, 0, 0.8, 3, 2, 0}, {0, 1, 0.4, 0, 1, 0}};
    const double shares[MOST][MOST] = {{0, 0.5, 0.3}, {0.2, 0, 0.4}, {0.3, 0.1, 0}};
    nd_station_figures figures[MOST];
    solve(stations, MOST, shares, 0, figures);
    for (int to = 0; to < MOST; to++) {
        nd_qna_merge merge = {0};
        nd_qna_merge_add(&merge, stations[to].arrival_per_s, stations[to].arrival_cv2);
        for (int from = 0; from < MOST; from++) {
            const double cv2 =
                nd_qna_departure_cv2(figures[from].arrival_cv2, stations[from].service_cv2,
                                     figures[from].utilization, stations[from].servers);
            nd_qna_merge_add(&merge, shares[from][to] * figures[from].throughput_per_s,
                             nd_qna_split_cv2(cv2, shares[from][to]));
        }
        CHECK_NEAR(figures[to].throughput_per_s, merge.rate, TO_FORMULA);
        CHECK_NEAR(figures[to].arrival_cv2, nd_qna_merge_cv2(&merge, figures[to].utilization),
                   TO_FORMULA);
    }
}

static double state_weight(const nd_station *stations, const int *present) {
    double weight = 1;
    for (int at = 0; at < MOST; at++) {
        for (int count = 1; count <= present[at]; count++) {
            weight *= stations[at].service_s / fmin(count, stations[at].servers);
        }
    }
    return weight;
}

static void check_ring(nd_station *stations, int population) {
    double all = 0;
    double queued[MOST] = {0};
    double busy = 0;
    for (int first = 0; first <= population; first++) {
        for (int second = 0; first + second <= population; second++) {
            const int present[MOST] = {first, second, population - first - second};
            const double weight = state_weight(stations, present);
            all += weight;
            busy += weight * fmin(first, stations[0].servers);
            for (int at = 0; at < MOST; at++) {
                queued[at] += weight * fmax(0, present[at] - stations[at].servers);
            }
        }
    }
    nd_station_figures figures[MOST];
    solve(stations, MOST, RING, population, figures);
    CHECK_NEAR(figures[0].throughput_per_s, busy / all / stations[0].service_s, TO_FORMULA);
    for (int at = 0; at < MOST; at++) {
        CHECK_NEAR(figures[at].mean_in_queue, queued[at] / all, TO_FORMULA);
    }
    const nd_stations network = {.stations = {stations, MOST, MOST}, .population = population};
    const nd_throughput_bounds bounds = nd_stations_bounds(&network, figures);
    CHECK(bounds.least_per_s <= figures[0].throughput_per_s * (1 + TO_FORMULA));
    CHECK(bounds.most_per_s >= figures[0].throughput_per_s * (1 - TO_FORMULA));
}

TEST(closed_networks_agree_with_their_states) {
    const double servers[] = {1, 2, 3, 16, INFINITY};
    nd_random random = {3};
    for (int trial = 0; trial < 100; trial++) {
        nd_station stations[MOST];
        for (int at = 0; at < MOST; at++) {
            stations[at] = exponential(0, 0.1 + 5 * nd_random_unit(&random),
                                       servers[nd_random_below(&random, ND_COUNT_OF(servers))]);
        }
        check_ring(stations, 1 + nd_random_below(&random, 60));
    }
}

/* The machine repair chain, summed by mpmath. */
TEST(a_thousand_busy_servers_keep_their_digits) {
    nd_station stations[] = {exponential(0, 4, INFINITY), exponential(0, 1, 1000)};
    nd_station_figures figures[2];
    solve(stations, 2, PAIR, 5000, figures);
    CHECK_NEAR(figures[1].mean_in_queue, 34.786537588394545, TO_FORMULA);
}

TEST(a_window_is_a_closed_network) {
    nd_station stations[] = {exponential(0, 7, INFINITY), exponential(0, 0.5, 1),
                             exponential(0, 0.5, 1)};
    nd_station_figures figures[MOST];
    solve(stations, MOST, RING, 20, figures);
    const nd_window_path path = {2, 0.5, 7, false};
    CHECK_NEAR(nd_window_at(&path, 20).throughput_per_s, figures[0].throughput_per_s, TO_FORMULA);
    CHECK(nd_window_for(&path, figures[0].throughput_per_s).window == 20);
}
