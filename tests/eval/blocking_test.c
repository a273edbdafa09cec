#include <math.h>

#include "eval/evaluation.h"
#include "support/check.h"
#include "support/networks.h"

/* The textbook recursion, for 1 - B. */
static double passing(double erlangs, double trunks) {
    double blocking = 1;
    for (int trunk = 1; trunk < trunks; trunk++) {
        blocking = erlangs * blocking / (trunk + erlangs * blocking);
    }
    return trunks / (trunks + erlangs * blocking);
}

static nd_evaluation *evaluated(const nd_network *network) {
    static nd_evaluation evaluation;
    REQUIRE_OK(nd_evaluate(ND_INTACT(network, own_flows(network)), 1, &evaluation, &test_error));
    return &evaluation;
}

static nd_network *line_of(int link_count, double trunks, double erlangs) {
    nd_network *network = new_network();
    char ids[2][16] = {"0", "0"};
    for (int link = 0; link < link_count; link++) {
        snprintf(ids[0], sizeof ids[0], "%d", link);
        snprintf(ids[1], sizeof ids[1], "%d", link + 1);
        add_link(network, ids[0], ids[1])->trunks = trunks;
    }
    add_calls(network, "0", ids[1], erlangs);
    return network;
}

/* By symmetry one load solves a = A (1 - B(a))^(links - 1), which bisection finds. */
static double passing_on_a_line(int link_count, double trunks, double erlangs) {
    double low = 0;
    double high = erlangs;
    for (int round = 0; round < 100; round++) {
        const double load = (low + high) / 2;
        *(load > erlangs * pow(passing(load, trunks), link_count - 1) ? &high : &low) = load;
    }
    return passing(low, trunks);
}

TEST(a_line_of_equal_links_converges_at_any_overload) {
    const double sizes[] = {1, 10, 1000, 20000};
    const double overloads[] = {1, 1.05, 2, 100, 1e6};
    for (int round = 0; round < 60; round++) {
        const int link_count = 2 + round / 20 * 4;
        const double trunks = sizes[round % 4];
        const double erlangs = trunks * overloads[round / 4 % 5];
        nd_network *network = line_of(link_count, trunks, erlangs);
        nd_evaluation *evaluation = evaluated(network);
        const double want = passing_on_a_line(link_count, trunks, erlangs);
        CHECK_NEAR(evaluation->mean[0], 1 - pow(want, link_count), TO_ITERATION);
        CHECK_NEAR(evaluation->blocking.loss[0].passing, want, 1e-5);
        nd_evaluation_free(evaluation);
        nd_network_free(network);
    }
}

/* Works the model's equations afresh from the loads that the solver gives. */
static void check_equations(const nd_evaluation *evaluation) {
    const nd_call_routes *routes = &evaluation->call_routes;
    const nd_network *network = evaluation->network;
    const double *offered = evaluation->blocking.offered_erlangs;
    double passes[64] = {0};
    double loads[64] = {0};
    for (int link = 0; link < network->links.count; link++) {
        passes[link] = passing(offered[link], network->links.items[link].trunks);
    }
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const int *links = routes->links.items + route->hops.first;
        for (int hop = 0; hop < route->hops.count; hop++) {
            double erlangs = nd_route_erlangs(routes, route);
            for (int other = 0; other < route->hops.count; other++) {
                const bool thins = network->models.loss == ND_FIXED_POINT
                                       ? other != hop
                                       : network->models.loss == ND_THINNED && other < hop;
                erlangs *= thins ? passes[links[other]] : 1;
            }
            loads[links[hop]] += erlangs;
        }
    }
    for (int link = 0; link < network->links.count; link++) {
        CHECK_NEAR(offered[link], loads[link], TO_ITERATION);
    }
}

TEST(each_model_satisfies_its_equations_on_random_networks) {
    for (uint64_t seed = 0; seed < 600; seed++) {
        nd_random random = {seed};
        nd_network *network = random_topology(&random, 20, nd_random_below(&random, 12));
        const int size = (int)pow(10, 0.5 + 3 * nd_random_unit(&random));
        const double overload = pow(10, 6 * pow(nd_random_unit(&random), 2) - 1.5);
        add_random_flows(network, &random, ND_CALLS, 1 + nd_random_below(&random, 40),
                         size * overload);
        for (int link = 0; link < network->links.count; link++) {
            network->links.items[link].trunks =
                seed % 2 ? size : 1 + nd_random_below(&random, size);
        }
        network->models.loss = seed % 10 < 7   ? ND_FIXED_POINT
                               : seed % 10 < 9 ? ND_THINNED
                                               : ND_INDEPENDENT;
        nd_evaluation *evaluation = evaluated(network);
        check_equations(evaluation);
        nd_evaluation_free(evaluation);
        nd_network_free(network);
    }
}

TEST(thinning_converges_round_a_ring) {
    enum { SIZE = 30 };
    for (int erlangs = 2; erlangs < 100000; erlangs *= 5) {
        nd_network *network = line_of(SIZE - 1, 100, 0);
        add_link(network, "29", "0")->trunks = 90;
        for (int node = 0; node < SIZE; node++) {
            network->links.items[node].mode = ND_ONE_WAY;
            add_calls(network, nd_node_id(network, (node + 1) % SIZE), nd_node_id(network, node),
                      erlangs);
        }
        network->models.loss = ND_THINNED;
        nd_evaluation *evaluation = evaluated(network);
        check_equations(evaluation);
        nd_evaluation_free(evaluation);
        nd_network_free(network);
    }
}

TEST(a_tiny_blocking_keeps_its_digits_along_a_path) {
    nd_network *network = line_of(3, 100, 10);
    nd_evaluation *evaluation = evaluated(network);
    CHECK_NEAR(evaluation->mean[0], 3 * 4.8646491820676e-63, TO_FORMULA);
    nd_evaluation_free(evaluation);
    nd_network_free(network);
}

TEST(blocking_over_a_link_without_trunks_is_unknown) {
    nd_network *network = line_of(2, 1, 1);
    network->links.items[1].trunks = NAN;
    add_calls(network, "0", "1", 2);
    nd_evaluation *evaluation = evaluated(network);
    CHECK(isnan(evaluation->mean[0]) && isnan(evaluation->totals.max_blocking));
    CHECK_NEAR(evaluation->mean[1], 0.75, TO_FORMULA);
    CHECK(evaluation->totals.ok);
    nd_evaluation_free(evaluation);
    nd_network_free(network);
}
