#include "model/edits/synthetic.h"

#include <math.h>

#include "base/pool.h"
#include "base/text/quantity.h"
#include "model/forwarding/lans.h"

/* 0 if some link is not sized, or unlimited, since some would then draw all the traffic. */
static double largest_size(const nd_network *network, nd_traffic traffic) {
    double largest = 0;
    for (int link = 0; link < network->links.count; link++) {
        const double size = nd_size_of(&network->links.items[link], traffic);
        if (!isfinite(size)) {
            return 0;
        }
        largest = fmax(largest, size);
    }
    return largest;
}

/* Fills the zeroed masses, and says what they are. Two one-way links weigh as one duplex link. */
static const char *weigh_nodes(const nd_network *network, nd_traffic traffic, double *masses) {
    const double largest = largest_size(network, traffic);
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        const double mass = (largest > 0 ? nd_size_of(link, traffic) / largest : 1) *
                            (link->mode == ND_ONE_WAY ? 0.5 : 1);
        masses[link->from] += network->nodes.items[link->from].role == ND_ROUTER ? mass : 0;
        masses[link->to] += network->nodes.items[link->to].role == ND_ROUTER ? mass : 0;
    }
    if (largest == 0) {
        return "number of links, as not every link is sized";
    }
    return traffic == ND_CALLS ? "attached trunks" : "attached capacity";
}

/* The sum of the products of two masses, over ordered pairs of different nodes. */
static double sum_of_products(const double *masses, int count) {
    double before = 0;
    double sum = 0;
    for (int node = 0; node < count; node++) {
        sum += 2 * masses[node] * before;
        before += masses[node];
    }
    return sum;
}

static nd_status clear_matrices(nd_network *network, nd_error *error) {
    while (network->matrices.count > 0) {
        nd_matrix *matrix = nd_last_matrix(network);
        nd_notes_add_if(&network->assumptions, matrix->flows.count > 0,
                        "the network's own flows are replaced");
        nd_matrix_free(matrix);
        network->matrices.count--;
    }
    return nd_network_add_matrix(network, ND_BASE_MATRIX, error);
}

/* The flow from i to j is factor * m(i) * m(j). A node without mass has none. */
static nd_status fill_matrix(nd_network *network, nd_traffic traffic, const double *masses,
                             double factor, nd_error *error) {
    const int count = network->nodes.count;
    const int router_count = nd_count_nodes(network, ND_ROUTER);
    const nd_profile profile = nd_profile_of(traffic);
    nd_flow flow = {0};
    ND_TRY(clear_matrices(network, error));
    nd_matrix *matrix = nd_last_matrix(network);
    ND_TRY(nd_matrix_add_profile(matrix, &profile, &flow.profile, error));
    ND_TRY_MEMORY(ND_RESERVE(&matrix->flows, router_count * (router_count - 1)), error);
    for (flow.from = 0; flow.from < count; flow.from++) {
        for (flow.to = 0; masses[flow.from] > 0 && flow.to < count; flow.to++) {
            if (flow.to != flow.from && masses[flow.to] > 0) {
                flow.amount = factor * (masses[flow.from] * masses[flow.to]);
                ND_TRY(nd_matrix_add_flow(matrix, NULL, flow, error));
            }
        }
    }
    return nd_matrix_finish(matrix, count, error);
}

static nd_status make_traffic(nd_network *network, nd_pattern pattern, nd_traffic traffic,
                              double amount, double *masses, nd_error *error) {
    const nd_shown shown = nd_show(traffic == ND_CALLS ? ND_LOAD : ND_RATE, amount);
    if (pattern == ND_UNIFORM) {
        for (int node = 0; node < network->nodes.count; node++) {
            masses[node] = network->nodes.items[node].role == ND_ROUTER;
        }
        nd_notes_add(&network->assumptions, "uniform traffic: every node sends %s to every other",
                     shown.text);
        return fill_matrix(network, traffic, masses, amount, error);
    }
    if (network->links.count == 0) {
        return ND_FAIL(error, "the network has no links to weigh its nodes by");
    }
    nd_notes_add(&network->assumptions,
                 "gravity traffic: %s in all, shared among the pairs of nodes by the product of "
                 "their masses; a node's mass is its %s",
                 shown.text, weigh_nodes(network, traffic, masses));
    const double products = sum_of_products(masses, network->nodes.count);
    return products > 0 ? fill_matrix(network, traffic, masses, amount / products, error)
                        : ND_FAIL(error, "traffic needs at least two nodes that have links");
}

nd_status nd_network_make_traffic(nd_network *network, nd_pattern pattern, nd_traffic traffic,
                                  double amount, nd_error *error) {
    const int count = nd_count_nodes(network, ND_ROUTER);
    const double pair_count = (double)count * (count - 1);
    if (count < 2) {
        return ND_FAIL(error, "traffic needs at least two nodes");
    }
    if (pair_count > ND_MAX_FLOWS) {
        return ND_FAIL(error,
                       "%d nodes would make %.0f flows, and the limit is %d: list the flows that "
                       "matter, with --demands",
                       count, pair_count, ND_MAX_FLOWS);
    }
    nd_pool pool = {0};
    double *masses = ND_NEW(&pool, double, network->nodes.count);
    const nd_status status = pool.failed
                                 ? ND_OUT_OF_MEMORY(error)
                                 : make_traffic(network, pattern, traffic, amount, masses, error);
    nd_pool_free(&pool);
    return status == ND_OK && network->assumptions.failed ? ND_OUT_OF_MEMORY(error) : status;
}
