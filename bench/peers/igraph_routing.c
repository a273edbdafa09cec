/* usage: igraph_routing RUNS NETWORK [DEMANDS]
 * Times netdim's evaluation and igraph's all-pairs Dijkstra on one graph, in turns. Prints the
 * least CPU seconds of each, then traffic times path weight as each has it, then the count of
 * nodes. Fails if the two differ on any distance. */
#include <igraph/igraph.h>
#include <limits.h>
#include <malloc.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "eval/evaluation.h"
#include "io/demands.h"

/* igraph ends the program itself when a call fails. */
typedef struct {
    igraph_t graph;
    igraph_vector_t weights;
    igraph_matrix_t distances; /* from a row to a column */
} peer;

static double cpu_s(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static void peer_create(peer *other, const nd_graph *graph) {
    igraph_vector_int_t ends;
    igraph_vector_int_init(&ends, 0);
    igraph_vector_init(&other->weights, 0);
    for (int at = 0; at < graph->out.starts[graph->node_count]; at++) {
        const nd_edge *edge = &graph->out.edges[at];
        igraph_vector_int_push_back(&ends, graph->tails[edge->arc]);
        igraph_vector_int_push_back(&ends, edge->node);
        igraph_vector_push_back(&other->weights, edge->weight);
    }
    igraph_create(&other->graph, &ends, graph->node_count, IGRAPH_DIRECTED);
    igraph_vector_int_destroy(&ends);
    igraph_matrix_init(&other->distances, 0, 0);
}

static void peer_free(peer *other) {
    igraph_matrix_destroy(&other->distances);
    igraph_vector_destroy(&other->weights);
    igraph_destroy(&other->graph);
}

static double peer_seconds(peer *other) {
    const double started_s = cpu_s();
    igraph_distances_dijkstra(&other->graph, &other->distances, igraph_vss_all(), igraph_vss_all(),
                              &other->weights, IGRAPH_OUT);
    return cpu_s() - started_s;
}

static nd_status compare_distances(const nd_graph *graph, const peer *other, nd_error *error) {
    nd_pool pool = {0};
    nd_shortest shortest;
    nd_shortest_create(&shortest, graph, &pool);
    nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
    for (int to = 0; status == ND_OK && to < graph->node_count; to++) {
        nd_shortest_find(&shortest, graph, to);
        for (int from = 0; from < graph->node_count; from++) {
            const double own = shortest.distances[from];
            const double theirs = MATRIX(other->distances, from, to);
            if (own != theirs && !(fabs(own / theirs - 1) < ND_TIE_TOLERANCE)) {
                status = ND_FAIL(error, "from node %d to %d netdim finds %g, and igraph %g", from,
                                 to, own, theirs);
            }
        }
    }
    nd_pool_free(&pool);
    return status;
}

/* The next two are equal only if the loads are those of shortest paths, or of listed ones. */
static double weighted_loads(const nd_evaluation *evaluation) {
    double sum = 0;
    for (int arc = 0; arc < evaluation->loads.arc_count; arc++) {
        sum += evaluation->loads.bps[arc] * nd_arc_weight(evaluation->network, arc);
    }
    return sum;
}

static double weighted_flows(const nd_packet_routes *routes, const peer *other) {
    double sum = 0;
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        double listed = 0;
        for (int at = 0; aggregate->entry != ND_NONE && at < aggregate->step_count; at++) {
            listed += nd_arc_weight(routes->network, aggregate->steps[at].arc);
        }
        for (int at = 0; at < aggregate->flow_count; at++) {
            const nd_flow *flow = &routes->matrix->flows.items[aggregate->flows[at]];
            sum += flow->amount * aggregate->share *
                   (aggregate->entry != ND_NONE ? listed
                                                : MATRIX(other->distances, flow->from, flow->to));
        }
    }
    return sum;
}

static nd_status race(const nd_evaluation *first, peer *other, long runs, nd_error *error) {
    double own_s = INFINITY;
    double peer_s = INFINITY;
    for (long run = 0; run == 0 || run < runs; run++) {
        const double started_s = cpu_s();
        nd_evaluation again;
        const nd_status status =
            nd_evaluate(ND_INTACT(first->network, first->matrix), 1, &again, error);
        nd_evaluation_free(&again);
        ND_TRY(status);
        own_s = fmin(own_s, cpu_s() - started_s);
        peer_s = fmin(peer_s, peer_seconds(other));
    }
    ND_TRY(compare_distances(&first->packet_routes.graph, other, error));
    printf("%.3g %.3g %.17g %.17g %d\n", own_s, peer_s, weighted_loads(first),
           weighted_flows(&first->packet_routes, other), first->network->nodes.count);
    return ND_OK;
}

static nd_status measure(const nd_network *network, long runs, nd_error *error) {
    nd_evaluation first;
    nd_status status =
        nd_evaluate(ND_INTACT(network, &network->matrices.items[0]), 1, &first, error);
    if (status == ND_OK) {
        peer other;
        peer_create(&other, &first.packet_routes.graph);
        status = race(&first, &other, runs, error);
        peer_free(&other);
    }
    nd_evaluation_free(&first);
    return status;
}

int main(int argc, char **argv) {
    /* igraph writes each run into the same matrix. Let netdim too reuse the memory of its last run,
     * so that neither is timed on the kernel's handing out of pages. */
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    nd_error error = {"usage: igraph_routing RUNS NETWORK [DEMANDS]"};
    nd_network *network = NULL;
    nd_status status = argc < 3 ? ND_BAD_INPUT : nd_network_read(argv[2], NULL, &network, &error);
    if (status == ND_OK && argc > 3) {
        const char *demands = argv[3];
        status = nd_network_read_demands(network, &demands, 1, &(nd_read_options){0}, &error);
    }
    if (status == ND_OK) {
        status = measure(network, strtol(argv[1], NULL, 10), &error);
    }
    if (status != ND_OK) {
        fprintf(stderr, "igraph_routing: %s\n", error.message);
    }
    nd_network_free(network);
    return (int)status;
}
