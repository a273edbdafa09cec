#include "route/paths/shortest.h"

void nd_shortest_create(nd_shortest *shortest, const nd_graph *graph, nd_pool *pool) {
    *shortest = (nd_shortest){0};
    shortest->distances = ND_NEW(pool, double, graph->node_count);
    shortest->order = ND_NEW(pool, int, graph->node_count);
    shortest->next_arcs = ND_NEW(pool, int, graph->node_count);
    shortest->heap.entries = ND_NEW(pool, nd_heap_entry, graph->arc_count + graph->node_count + 1);
}

void nd_shortest_find_nearest(nd_shortest *shortest, const nd_graph *graph, const int *members,
                              int member_count) {
    double *distances = shortest->distances;
    for (int node = 0; node < graph->node_count; node++) {
        distances[node] = INFINITY;
    }
    nd_heap heap = {shortest->heap.entries, 0};
    int reached_count = 0;
    for (int at = 0; at < member_count; at++) {
        distances[members[at]] = 0;
        nd_heap_push(&heap, 0, members[at]);
    }
    while (heap.count > 0) {
        const nd_heap_entry nearest = nd_heap_pop(&heap);
        if (nearest.distance > distances[nearest.node]) {
            continue;
        }
        shortest->order[reached_count++] = nearest.node;
        if (!nd_graph_has_transit(graph, nearest.node) && reached_count > member_count) {
            continue;
        }
        const nd_edge *end = graph->in.edges + graph->in.starts[nearest.node + 1];
        for (const nd_edge *edge = graph->in.edges + graph->in.starts[nearest.node]; edge < end;
             edge++) {
            const double distance = nearest.distance + edge->weight;
            if (distance < distances[edge->node]) {
                distances[edge->node] = distance;
                shortest->next_arcs[edge->node] = edge->arc;
                nd_heap_push(&heap, distance, edge->node);
            }
        }
    }
    shortest->reached_count = reached_count;
}

/* That an arc into the node leads to. */
static int count_next_hops(const nd_graph *graph, const double *distances, int node) {
    if (graph->is_lan == NULL || !graph->is_lan[node] || distances[node] == 0) {
        return 1;
    }
    int count = 0;
    for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
        count += nd_edge_forwards(graph, distances, distances[node], &graph->out.edges[at]);
    }
    return count;
}

int nd_steps_by_next_hop(const nd_graph *graph, const double *distances, int node, nd_step *steps) {
    int ways = 0;
    for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
        const nd_edge *edge = &graph->out.edges[at];
        if (nd_edge_forwards(graph, distances, distances[node], edge)) {
            for (int left = count_next_hops(graph, distances, edge->node); left > 0; left--) {
                steps[ways++].arc = edge->arc;
            }
        }
    }
    for (int way = 0; way < ways; way++) {
        steps[way].ways = ways;
    }
    return ways;
}
