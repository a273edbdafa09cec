/* netdim's loss fixed point beside damped substitution, on one seeded network and the same routes.
 *
 * usage: fixed_point LOAD_FACTOR DAMPING
 * Prints the CPU seconds of each, the erlangs that each finds lost, and the peer's rounds. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/random.h"
#include "eval/calls/blocking.h"

enum { NODES = 200, LINKS = 2 * NODES - 3, RUNS = 3, MOST_ROUNDS = 20000 };

#define DESIGN_BLOCKING 0.01
#define TOLERANCE 1e-10

static nd_error error;

static void require(bool is_done) {
    if (!is_done) {
        fprintf(stderr, "fixed_point: %s\n", error.message);
        exit(2);
    }
}

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

/* Places in a square, each joined to the two nearest of those before it. */
static void add_topology(nd_network *network, nd_random *random) {
    double x[NODES];
    double y[NODES];
    for (int node = 0; node < NODES; node++) {
        char id[16];
        int added = ND_NONE;
        snprintf(id, sizeof id, "n%d", node);
        require(nd_network_add_node(network, id, &added, &error) == ND_OK);
        x[node] = nd_random_unit(random);
        y[node] = nd_random_unit(random);
        double last = 0;
        for (int joined = 0; joined < 2 && joined < node; joined++) {
            nd_link link = nd_link_between(node, 0);
            link.weight = INFINITY;
            for (int other = 0; other < node; other++) {
                const double distance = hypot(x[node] - x[other], y[node] - y[other]);
                if (distance > last && distance < link.weight) {
                    link.to = other;
                    link.weight = distance;
                }
            }
            last = link.weight;
            require(nd_network_add_link(network, NULL, &link, &error) == ND_OK);
        }
    }
}

/* Up to 2 erlangs from each node to each other. */
static void add_full_matrix(nd_matrix *matrix, nd_random *random) {
    require(ND_PUSH(&matrix->profiles, nd_profile_of(ND_CALLS)));
    for (int pair = 0; pair < NODES * NODES; pair++) {
        const nd_flow flow = {.amount = 2 * nd_random_unit(random),
                              .from = pair / NODES,
                              .to = pair % NODES,
                              .profile = matrix->profiles.count - 1};
        require(flow.from == flow.to || nd_matrix_add_flow(matrix, NULL, flow, &error) == ND_OK);
    }
    require(nd_matrix_finish(matrix, NODES, &error) == ND_OK);
}

/* The load of each link's routes, thinned by their other links. Returns the erlangs lost. */
static double reduce_loads(const nd_call_routes *routes, const double *erlangs,
                           const double *passing, double *loads) {
    double lost = 0;
    memset(loads, 0, LINKS * sizeof *loads);
    for (int route = 0; route < routes->routes.count; route++) {
        const nd_span hops = routes->routes.items[route].hops;
        const int *links = routes->links.items + hops.first;
        double carried = erlangs[route];
        for (int hop = 0; hop < hops.count; hop++) {
            carried *= passing[links[hop]];
        }
        for (int hop = 0; hop < hops.count; hop++) {
            loads[links[hop]] += carried;
        }
        lost += erlangs[route] - carried;
    }
    for (int link = 0; link < LINKS; link++) {
        loads[link] /= passing[link];
    }
    return lost;
}

static double textbook_erlang_b(double load, int trunks) {
    double blocking = 1;
    for (int trunk = 1; trunk <= trunks; trunk++) {
        blocking = load * blocking / (trunk + load * blocking);
    }
    return blocking;
}

/* Each round moves every link's blocking the part `damping` of the way to Erlang B of its load. */
static double substitute(const nd_call_routes *routes, const double *erlangs, const double *trunks,
                         double damping, int *rounds) {
    double passing[LINKS];
    double loads[LINKS];
    for (int link = 0; link < LINKS; link++) {
        passing[link] = 1;
    }
    for (*rounds = 1; *rounds <= MOST_ROUNDS; ++*rounds) {
        const double lost = reduce_loads(routes, erlangs, passing, loads);
        double residual = 0;
        for (int link = 0; link < LINKS; link++) {
            const double move =
                1 - textbook_erlang_b(loads[link], (int)trunks[link]) - passing[link];
            residual = fmax(residual, fabs(move) / passing[link]);
            passing[link] += damping * move;
        }
        if (residual <= TOLERANCE) {
            return lost;
        }
    }
    return NAN;
}

/* Sizes each link for its unthinned load, then scales the matrix, and `erlangs` (by route). */
static void size_and_load(nd_matrix *matrix, const nd_call_routes *routes, double factor,
                          double *erlangs, double *trunks) {
    double passing[LINKS];
    for (int link = 0; link < LINKS; link++) {
        passing[link] = 1;
    }
    for (int route = 0; route < routes->routes.count; route++) {
        erlangs[route] = nd_route_erlangs(routes, &routes->routes.items[route]);
    }
    reduce_loads(routes, erlangs, passing, trunks);
    for (int link = 0; link < LINKS; link++) {
        trunks[link] = fmax(nd_erlang_b_servers(trunks[link], DESIGN_BLOCKING), 1);
    }
    for (int route = 0; route < routes->routes.count; route++) {
        erlangs[route] *= factor;
        matrix->flows.items[routes->routes.items[route].flow].amount *= factor;
    }
}

static void race(const nd_call_routes *routes, const double *erlangs, const double *trunks,
                 double damping) {
    double own_s = INFINITY;
    double peer_s = INFINITY;
    double own_lost = 0;
    double peer_lost = 0;
    int rounds = 0;
    for (int run = 0; run < RUNS; run++) {
        nd_blocking blocking;
        double started = cpu_seconds();
        require(nd_blocking_create(&blocking, routes, &error) == ND_OK &&
                nd_blocking_solve(&blocking, trunks, &error) == ND_OK);
        own_s = fmin(own_s, cpu_seconds() - started);
        own_lost = nd_lost_erlangs(&blocking);
        nd_blocking_free(&blocking);
        started = cpu_seconds();
        peer_lost = substitute(routes, erlangs, trunks, damping, &rounds);
        peer_s = fmin(peer_s, cpu_seconds() - started);
    }
    if (isnan(peer_lost)) {
        fprintf(stderr, "fixed_point: substitution does not converge; damp it more\n");
        exit(2);
    }
    printf("%.6f %.6f %.17g %.17g %d\n", own_s, peer_s, own_lost, peer_lost, rounds);
}

int main(int argc, char **argv) {
    static double erlangs[NODES * NODES];
    static double trunks[LINKS];
    nd_network *network = argc == 3 ? nd_network_new() : NULL;
    if (network == NULL) {
        fprintf(stderr, "usage: fixed_point LOAD_FACTOR DAMPING\n");
        return 2;
    }
    nd_random random = {1};
    nd_matrix *matrix = &network->matrices.items[0];
    nd_call_routes routes;
    add_topology(network, &random);
    add_full_matrix(matrix, &random);
    require(nd_call_routes_find(ND_INTACT(network, matrix), &routes, &error) == ND_OK);
    size_and_load(matrix, &routes, strtod(argv[1], NULL), erlangs, trunks);
    race(&routes, erlangs, trunks, strtod(argv[2], NULL));
    nd_call_routes_free(&routes);
    nd_network_free(network);
    return 0;
}
