/* Repaired paths against those that Dijkstra's method finds from scratch. */
#include "route/paths/repair.h"

#include <string.h>

#include "support/check.h"
#include "support/networks.h"

enum { MOST_NODES = 24, MOST_ARCS = 128 };

typedef struct {
    nd_graph intact, changed;
    bool is_changed[MOST_ARCS]; /* failed or reweighted */
    int reweighted[MOST_ARCS], reweighted_count;
    nd_pool pool;
} change;

/* Tenths tie only to rounding. */
static double random_weight(nd_random *random) {
    return 0.1 * (1 + nd_random_below(random, 5));
}

static void make_change(nd_random *random, nd_network *network, change *made) {
    bool down[MOST_ARCS / 2] = {false};
    const nd_state state = {.network = network, .down_links = down};
    for (int link = 0; link < network->links.count; link++) {
        network->links.items[link].weight = random_weight(random);
        network->links.items[link].reverse_weight = random_weight(random);
        network->links.items[link].mode = link % 5 == 4 ? ND_ONE_WAY : ND_DUPLEX;
    }
    for (int count = nd_random_below(random, 3); count > 0; count--) {
        network->nodes.items[nd_random_below(random, network->nodes.count)].bars_transit = true;
    }
    REQUIRE_OK(nd_graph_build(&state, ND_PACKETS, &made->pool, &made->intact, &test_error));
    for (int count = 1 + nd_random_below(random, 5); count > 0; count--) {
        const int arc = nd_random_below(random, nd_arc_count(network));
        nd_link *link = &network->links.items[nd_arc_link(arc)];
        made->is_changed[arc] = true;
        if (nd_random_below(random, 3) == 0) {
            down[nd_arc_link(arc)] = made->is_changed[arc ^ 1] = true;
        } else {
            *(arc & 1 ? &link->reverse_weight : &link->weight) = random_weight(random);
            made->reweighted[made->reweighted_count++] = arc;
        }
    }
    REQUIRE_OK(nd_graph_build(&state, ND_PACKETS, &made->pool, &made->changed, &test_error));
}

/* Marks the intact steps that stay, and the nodes that have none. */
static void keep_steps(const change *made, const nd_shortest_graph *intact, bool *is_cut_off,
                       bool *is_step) {
    for (int end = intact->step_count; end > 0;) {
        const int tail = made->intact.tails[intact->steps[end - 1].arc];
        bool has_way = false;
        for (const int first = end - intact->steps[end - 1].ways; end > first; end--) {
            const int arc = intact->steps[end - 1].arc;
            is_step[arc] = !is_cut_off[tail] && !made->is_changed[arc] &&
                           !is_cut_off[nd_graph_head(&made->intact, arc)];
            has_way |= is_step[arc];
        }
        is_cut_off[tail] = !has_way;
    }
}

/* Marks the steps after the repair, and returns how many nodes gained a path. */
static int repair(const change *made, const nd_shortest_graph *intact, nd_shortest *work,
                  bool *is_step) {
    const int node_count = made->intact.node_count;
    bool is_cut_off[MOST_NODES] = {false};
    bool scratch[MOST_NODES] = {false};
    int cut_off[MOST_NODES];
    nd_step steps[MOST_ARCS + 1] = {{0}};
    nd_damage damage = {cut_off, 0, made->reweighted, made->reweighted_count, scratch};
    keep_steps(made, intact, is_cut_off, is_step);
    for (int node = 0; node < node_count; node++) {
        work->distances[node] = intact->distances[node];
        if (is_cut_off[node]) {
            cut_off[damage.cut_off_count++] = node;
        }
    }
    const int lost_count = damage.cut_off_count;
    const int step_count = nd_repair(&made->changed, intact, &damage, work, steps);
    for (int at = 0; at < damage.cut_off_count; at++) {
        is_cut_off[cut_off[at]] = true;
    }
    keep_steps(made, intact, is_cut_off, is_step);
    for (int at = 0; at < step_count; at++) {
        const int head = nd_graph_head(&made->changed, steps[at].arc);
        REQUIRE(!is_step[steps[at].arc] && is_cut_off[made->changed.tails[steps[at].arc]]);
        is_step[steps[at].arc] = true;
        for (int later = at; later < step_count; later++) {
            REQUIRE(made->changed.tails[steps[later].arc] != head);
        }
    }
    for (int node = 0; node < node_count; node++) {
        REQUIRE(!scratch[node] && work->distances[node] == intact->distances[node]);
    }
    return damage.cut_off_count - lost_count;
}

static void check_from_scratch(const nd_graph *graph, const nd_leg *leg, nd_shortest *work,
                               const bool *is_step) {
    bool is_wanted[MOST_ARCS] = {false};
    nd_step steps[MOST_ARCS + 1] = {{0}};
    nd_shortest_find_nearest(work, graph, leg->items, leg->count);
    for (int rank = 0; rank < work->reached_count; rank++) {
        for (int way = nd_steps_from(graph, work->distances, work->order[rank], steps); way > 0;) {
            is_wanted[steps[--way].arc] = true;
        }
    }
    REQUIRE(memcmp(is_step, is_wanted, sizeof is_wanted) == 0);
}

TEST(a_repair_after_failures_and_new_weights_gives_the_paths_found_from_scratch) {
    nd_random random = {21};
    int gained_count = 0;
    for (int trial = 0; trial < 1500; trial++) {
        const int node_count = 6 + trial % (MOST_NODES - 5);
        nd_network *network = random_topology(&random, node_count, trial % 31);
        const int first = nd_random_below(&random, node_count);
        const int members[] = {first, (first + 2) % node_count, (first + 5) % node_count};
        const nd_leg leg = {ND_FORWARDED, 1 + nd_random_below(&random, 3), members};
        change made = {0};
        nd_shortest_graph intact;
        nd_shortest work;
        bool is_step[MOST_ARCS] = {false};
        make_change(&random, network, &made);
        nd_shortest_create(&work, &made.intact, &made.pool);
        REQUIRE_OK(
            nd_shortest_graphs_find(&made.intact, &leg, 1, 1, &made.pool, &intact, &test_error));
        gained_count += repair(&made, &intact, &work, is_step);
        check_from_scratch(&made.changed, &leg, &work, is_step);
        nd_pool_free(&made.pool);
        nd_network_free(network);
    }
    CHECK(gained_count > 300);
}
