/* Routes that enter anywhere, end at any of several nodes and cross an arc twice, against their
 * paths taken one by one. Packets have 8000 bits on average. */
#include <math.h>

#include "eval/bottleneck.h"
#include "eval/packets/packet_models.h"
#include "eval/report/path_list.h"
#include "sim/engine.h"
#include "support/check.h"
#include "support/networks.h"
#include "support/routes.h"

#define BITS 8000.0
enum {
    NODES = 7,
    EXTRA_LINKS = 6,
    ARCS = 2 * (NODES + EXTRA_LINKS),
    FLOWS = 3,
    ROUTES = 2 * FLOWS
};
enum { MOST_LEGS = 3, MOST_HOPS = MOST_LEGS * NODES, MOST_PATHS = 2000, TRIALS = 60 };

/* One that is whole, or that has come as far as `node` in a leg. */
typedef struct {
    int flow, entry;
    int node, leg;
    double share;
    int hop_count, arcs[MOST_HOPS];
} path;

typedef struct {
    nd_network *network;
    flow_route routes[ROUTES];
    nd_leg legs[ROUTES][MOST_LEGS];
    int items[ROUTES][MOST_LEGS][2];
    double distances[NODES][NODES];
    path paths[MOST_PATHS];
    int path_count;
    double bps[ARCS];
    nd_evaluation evaluation;
} example;

/* Floyd and Warshall. */
static void find_distances(example *made) {
    for (int pair = 0; pair < NODES * NODES; pair++) {
        made->distances[pair / NODES][pair % NODES] = pair / NODES == pair % NODES ? 0 : INFINITY;
    }
    for (int arc = 0; arc < nd_arc_count(made->network); arc++) {
        const nd_link *link = &made->network->links.items[arc / 2];
        double *known =
            &made->distances[nd_arc_tail(made->network, arc)][nd_arc_head(made->network, arc)];
        *known = fmin(*known, arc % 2 == 0 ? link->weight : link->reverse_weight);
    }
    for (int via = 0; via < NODES; via++) {
        for (int pair = 0; pair < NODES * NODES; pair++) {
            double *from = made->distances[pair / NODES];
            from[pair % NODES] =
                fmin(from[pair % NODES], from[via] + made->distances[via][pair % NODES]);
        }
    }
}

static double distance_to(const example *made, int node, const nd_leg *leg) {
    return fmin(made->distances[node][leg->items[0]],
                made->distances[node][leg->items[leg->count - 1]]);
}

/* Writes the arcs by which a leg leaves a node, and returns how many. */
static int ways_from(const example *made, int node, const nd_leg *leg, int *arcs) {
    int count = 0;
    for (int arc = 0; arc < nd_arc_count(made->network); arc++) {
        const int head = nd_arc_head(made->network, arc);
        if (nd_arc_tail(made->network, arc) == node &&
            (leg->kind == ND_LISTED
                 ? arc == leg->items[0]
                 : nd_arc_weight(made->network, arc) + distance_to(made, head, leg) ==
                       distance_to(made, node, leg))) {
            arcs[count++] = arc;
        }
    }
    return count;
}

/* Depth first, and the first of several ways first. */
static void list_paths(example *made, const flow_route *given) {
    const nd_route *route = &given->route;
    path open[MOST_HOPS * EXTRA_LINKS] = {
        {given->flow, route->entry, route->entry, .share = route->share}};
    for (int open_count = 1; open_count > 0;) {
        path next = open[--open_count];
        int arcs[ARCS];
        int ways = 0;
        while (next.leg < route->leg_count &&
               (ways = ways_from(made, next.node, &route->legs[next.leg], arcs)) == 0) {
            next.leg++;
        }
        if (ways == 0) {
            REQUIRE(made->path_count < MOST_PATHS);
            made->paths[made->path_count++] = next;
        }
        for (int way = ways - 1; way >= 0; way--) {
            path *longer = &open[open_count++];
            *longer = next;
            longer->arcs[longer->hop_count++] = arcs[way];
            longer->node = nd_arc_head(made->network, arcs[way]);
            longer->share /= ways;
        }
    }
}

/* A listed leg comes only where the traffic is at one node. */
static void make_route(example *made, nd_random *random, int index) {
    nd_route route = {index % 2 == 0 ? 0.25 : 0.75, nd_random_below(random, NODES),
                      1 + nd_random_below(random, MOST_LEGS), made->legs[index]};
    for (int leg = 0, node = route.entry; leg < route.leg_count; leg++) {
        int *items = made->items[index][leg];
        const int arc = nd_random_below(random, nd_arc_count(made->network));
        if (nd_arc_tail(made->network, arc) == node || nd_arc_head(made->network, arc) == node) {
            items[0] = arc ^ (nd_arc_tail(made->network, arc) != node);
            made->legs[index][leg] = (nd_leg){ND_LISTED, 1, items};
            node = nd_arc_head(made->network, items[0]);
        } else {
            items[0] = nd_random_below(random, NODES);
            items[1] = (items[0] + 1 + nd_random_below(random, NODES - 1)) % NODES;
            made->legs[index][leg] = (nd_leg){ND_FORWARDED, 1 + nd_random_below(random, 2), items};
            node = made->legs[index][leg].count == 1 ? items[0] : ND_NONE;
        }
    }
    made->routes[index] = (flow_route){index / 2, route};
    list_paths(made, &made->routes[index]);
}

static double rate_bps(const example *made, const path *taken) {
    return own_flows(made->network)->flows.items[taken->flow].amount * taken->share;
}

static example *new_example(int seed) {
    nd_random random = {(uint64_t)seed};
    example *made = calloc(1, sizeof *made);
    REQUIRE(made != NULL);
    nd_network *network = made->network = random_topology(&random, NODES, EXTRA_LINKS);
    for (nd_link *link = network->links.items; link < network->links.items + network->links.count;
         link++) {
        link->weight = 1 + nd_random_below(&random, 2);
        link->reverse_weight = 1 + nd_random_below(&random, 2);
        link->capacity_bps = 1e6 * (10 + 5 * nd_random_unit(&random));
        link->delay_s = 1e-3 * nd_random_unit(&random);
    }
    add_random_flows(network, &random, ND_PACKETS, FLOWS, 1e6);
    find_distances(made);
    for (int index = 0; index < ROUTES; index++) {
        make_route(made, &random, index);
    }
    for (const path *taken = made->paths; taken < made->paths + made->path_count; taken++) {
        for (int hop = 0; hop < taken->hop_count; hop++) {
            made->bps[taken->arcs[hop]] += rate_bps(made, taken);
        }
    }
    return made;
}

static void evaluate_on(const nd_network *network, const flow_route *routes, int count,
                        nd_evaluation *evaluation) {
    REQUIRE_OK(nd_evaluate(ND_INTACT(network, own_flows(network)), 1, evaluation, &test_error));
    replace_routes(&evaluation->packet_routes, routes, count);
    for (int flow = 0; flow < own_flows(network)->flows.count; flow++) {
        evaluation->mean[flow] = evaluation->worst[flow] = evaluation->standings[flow] = 0;
        for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
            if (evaluation->measures[measure] != NULL) {
                evaluation->measures[measure][flow] = 0;
            }
        }
    }
    REQUIRE_OK(nd_time_packets(evaluation, &test_error));
}

static const nd_evaluation *evaluate(example *made) {
    evaluate_on(made->network, made->routes, ROUTES, &made->evaluation);
    return &made->evaluation;
}

static void free_example(example *made) {
    nd_evaluation_free(&made->evaluation);
    nd_network_free(made->network);
    free(made);
}

/* M/M/1. */
static double hop_s(const example *made, int arc) {
    const nd_link *link = &made->network->links.items[arc / 2];
    return BITS / (link->capacity_bps - made->bps[arc]) + link->delay_s;
}

static double path_s(const example *made, const path *taken) {
    double sum = 0;
    for (int hop = 0; hop < taken->hop_count; hop++) {
        sum += hop_s(made, taken->arcs[hop]);
    }
    return sum;
}

typedef struct {
    double mean_s, worst_s;
    int bottleneck; /* the link of the slowest hop of the slowest path */
} delays;

static delays delays_of(const example *made, int flow) {
    delays found = {0, 0, ND_NONE};
    for (const path *taken = made->paths; taken < made->paths + made->path_count; taken++) {
        const double delay_s = taken->flow == flow ? path_s(made, taken) : 0;
        double most_s = 0;
        for (int hop = 0; delay_s > found.worst_s && hop < taken->hop_count; hop++) {
            if (hop_s(made, taken->arcs[hop]) > most_s) {
                most_s = hop_s(made, taken->arcs[hop]);
                found.bottleneck = taken->arcs[hop] / 2;
            }
        }
        found.mean_s += taken->share * delay_s;
        found.worst_s = fmax(found.worst_s, delay_s);
    }
    return found;
}

static bool crosses_twice(const path *taken) {
    bool is_crossed[ARCS] = {false};
    for (int hop = 0; hop < taken->hop_count; hop++) {
        if (is_crossed[taken->arcs[hop]]) {
            return true;
        }
        is_crossed[taken->arcs[hop]] = true;
    }
    return false;
}

/* With Poisson arrivals and exponential sizes, QNA must give M/M/1 too. */
TEST(loads_delays_and_bottlenecks_are_those_of_the_paths) {
    int twice_count = 0;
    int empty_count = 0;
    for (int trial = 0; trial < 2 * TRIALS; trial++) {
        example *made = new_example(trial);
        made->network->models.delay = trial % 2 == 0 ? ND_KLEINROCK : ND_QNA;
        const nd_evaluation *evaluation = evaluate(made);
        const int *bottlenecks = nd_flow_bottlenecks(evaluation, &made->evaluation.pool);
        REQUIRE(bottlenecks != NULL);
        for (int arc = 0; arc < nd_arc_count(made->network); arc++) {
            CHECK_NEAR(evaluation->loads.bps[arc], made->bps[arc], TO_FORMULA);
        }
        for (int flow = 0; flow < FLOWS; flow++) {
            const delays wanted = delays_of(made, flow);
            CHECK_NEAR(evaluation->mean[flow], wanted.mean_s, TO_ITERATION);
            CHECK_NEAR(evaluation->worst[flow], wanted.worst_s, TO_ITERATION);
            CHECK(bottlenecks[flow] == wanted.bottleneck);
        }
        for (int at = 0; at < made->path_count; at++) {
            twice_count += crosses_twice(&made->paths[at]);
            empty_count += made->paths[at].hop_count == 0;
        }
        free_example(made);
    }
    CHECK(twice_count > 10 && empty_count > 10);
}

/* The losses of M/M/1/K at the loads found must give those loads again. */
TEST(buffers_thin_each_path_at_each_crossing) {
    enum { PLACES = 2 };
    for (int trial = 0; trial < TRIALS; trial++) {
        example *made = new_example(trial);
        double bps[ARCS] = {0};
        double lost[FLOWS] = {0};
        for (int link = 0; link < made->network->links.count; link++) {
            made->network->links.items[link].buffer = PLACES;
            made->network->links.items[link].capacity_bps /= 10;
        }
        const nd_evaluation *evaluation = evaluate(made);
        for (const path *taken = made->paths; taken < made->paths + made->path_count; taken++) {
            double passed = 1;
            for (const int *arc = taken->arcs; arc < taken->arcs + taken->hop_count; arc++) {
                const double load = evaluation->utilization[*arc];
                bps[*arc] += passed * rate_bps(made, taken);
                passed *= (1 + load) / (1 + load + load * load);
            }
            lost[taken->flow] += taken->share * (1 - passed);
        }
        for (int arc = 0; arc < nd_arc_count(made->network); arc++) {
            CHECK_NEAR(evaluation->loads.bps[arc], bps[arc], TO_ITERATION);
        }
        for (int flow = 0; flow < FLOWS; flow++) {
            CHECK_NEAR(evaluation->measures[ND_PACKET_LOSS][flow], lost[flow], TO_ITERATION);
        }
        free_example(made);
    }
}

static nd_cell cell(const nd_table *table, int row, const char *key) {
    return nd_table_cell(table, row, nd_table_column(table, key));
}

static void check_row(const example *made, const nd_table *table, int row) {
    const path *taken = &made->paths[row];
    const char *const *nodes = cell(table, row, "nodes").list;
    const char *const *links = cell(table, row, "links").list;
    CHECK_TEXT(nodes[0], nd_node_id(made->network, taken->entry));
    for (int hop = 0; hop < taken->hop_count; hop++) {
        REQUIRE(links[hop] != NULL);
        CHECK_TEXT(links[hop], nd_link_id(made->network, taken->arcs[hop] / 2));
        CHECK_TEXT(nodes[hop + 1],
                   nd_node_id(made->network, nd_arc_head(made->network, taken->arcs[hop])));
    }
    CHECK(nodes[taken->hop_count + 1] == NULL);
    CHECK_NEAR(cell(table, row, "share").number, taken->share, TO_FORMULA);
    CHECK_NEAR(cell(table, row, "delay_s").number, path_s(made, taken), TO_FORMULA);
}

TEST(every_path_is_listed_and_a_flow_has_the_percentile_of_its_slowest) {
    static const nd_column ID = ND_TEXT_COLUMN("id", NULL);
    for (int trial = 0; trial < TRIALS; trial++) {
        example *made = new_example(trial);
        made->network->targets.most[ND_PERCENTILE_DELAY] = 1;
        nd_result *result = nd_result_new("eval");
        REQUIRE(result != NULL);
        nd_table *flows = nd_result_add_table(result, "flows", &ID, 1);
        nd_path_list *list =
            nd_path_list_create(evaluate(made), MOST_PATHS, flows, "paths", &result->pool);
        REQUIRE(list != NULL);
        const nd_table *table = nd_result_table(result, "paths");
        int row = 0;
        for (int flow = 0; flow < FLOWS; flow++) {
            double slowest_s = 0;
            nd_table_add_row(flows, 0);
            const int end = row + (int)nd_path_list_add(list, flow);
            REQUIRE(end == nd_table_rows(table) && end <= made->path_count);
            for (; row < end; row++) {
                check_row(made, table, row);
                slowest_s = fmax(slowest_s, cell(table, row, "percentile_delay_s").number);
            }
            CHECK_NEAR(made->evaluation.measures[ND_PERCENTILE_DELAY][flow], slowest_s, 0.01);
        }
        CHECK(row == made->path_count);
        nd_result_free(result);
        free_example(made);
    }
}

static void simulate(const nd_packet_routes *routes, double run_s, nd_sim_tallies tallies) {
    nd_pool pool = {0};
    const void *model = NULL;
    int flooded_link = ND_NONE;
    REQUIRE_OK(
        ND_PACKET_ENGINE.prepare(&(nd_sim_setup){.packets = routes}, &pool, &model, &test_error));
    void *replication = ND_PACKET_ENGINE.start(model, 1);
    REQUIRE(replication != NULL);
    REQUIRE_OK(ND_PACKET_ENGINE.advance(replication, run_s, &tallies, &flooded_link, &test_error));
    ND_PACKET_ENGINE.free(replication);
    nd_pool_free(&pool);
}

/* Links are so lightly loaded that it hardly matters that a packet keeps its size. */
TEST(simulated_packets_take_the_same_paths) {
    const double run_s = 300;
    for (int trial = 0; trial < 12; trial++) {
        example *made = new_example(trial);
        nd_sim_tally flows[FLOWS] = {0};
        nd_sim_tally links[ARCS] = {0};
        simulate(&evaluate(made)->packet_routes, run_s,
                 (nd_sim_tallies){.flows = flows, .links = links});
        for (int arc = 0; arc < nd_arc_count(made->network); arc++) {
            const double packets = made->bps[arc] / BITS * run_s;
            CHECK(fabs(links[arc].offered - packets) <= 7 * sqrt(packets));
        }
        for (int flow = 0; flow < FLOWS; flow++) {
            CHECK_NEAR(flows[flow].time_s / flows[flow].offered, delays_of(made, flow).mean_s,
                       0.08);
        }
        free_example(made);
    }
}

TEST(a_share_without_a_path_is_unrouted_and_the_rest_is_carried) {
    nd_network *network = new_network();
    add_link(network, "A", "B")->capacity_bps = 1e7;
    add_link(network, "C", "B")->mode = ND_ONE_WAY;
    add_packets(network, "A", "B", 4e6);
    const nd_leg legs[] = {{ND_FORWARDED, 1, &(int){1}}, {ND_FORWARDED, 1, &(int){2}}};
    const flow_route routes[] = {
        {0, {0.5, 0, 2, legs}}, {0, {0.25, 0, 1, legs}}, {0, {0.25, 0, 1, legs + 1}}};
    nd_evaluation evaluation;
    nd_sim_tally flow = {0};
    nd_sim_tally links[4] = {0};
    evaluate_on(network, routes, ND_COUNT_OF(routes), &evaluation);
    CHECK(evaluation.standings[0] == ND_UNROUTED && evaluation.packet_routes.unrouted.count == 1);
    CHECK(evaluation.loads.bps[0] == 1e6);
    simulate(&evaluation.packet_routes, 100, (nd_sim_tallies){.flows = &flow, .links = links});
    CHECK_NEAR(links[0].offered, 100 * 1e6 / BITS, 0.05);
    nd_evaluation_free(&evaluation);
    nd_network_free(network);
}
