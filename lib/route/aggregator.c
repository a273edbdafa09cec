#include "route/aggregator.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/prefetch.h"

/* How a flow is routed, if not by the shortest paths of the class of that number. */
enum { LISTED = INT32_MAX - 1, NOT_CARRIED = INT32_MAX };

bool nd_aggregator_create(nd_aggregator *aggregator, const nd_packet_routes *routes) {
    *aggregator = (nd_aggregator){.routes = routes};
    nd_shortest_create(&aggregator->shortest, &routes->graph, &aggregator->scratch);
    nd_buckets_create(&aggregator->buckets, &routes->graph, &aggregator->scratch);
    aggregator->has_traffic = ND_NEW(&aggregator->scratch, bool, routes->graph.node_count);
    aggregator->steps = ND_NEW(&aggregator->scratch, nd_step, routes->graph.arc_count + 1);
    return !aggregator->scratch.failed;
}

void nd_aggregator_free(nd_aggregator *aggregator) {
    free(aggregator->aggregates.items);
    free(aggregator->unrouted.items);
    free(aggregator->sorted.items);
    nd_pool_free(&aggregator->kept);
    nd_pool_free(&aggregator->scratch);
}

/* Keeps the aggregate, with the first `step_count` of the aggregator's steps. */
static bool keep_aggregate(nd_aggregator *aggregator, nd_aggregate aggregate) {
    nd_step *steps = ND_NEW(&aggregator->kept, nd_step, aggregate.step_count);
    if (steps == NULL) {
        return false;
    }
    memcpy(steps, aggregator->steps, (size_t)aggregate.step_count * sizeof *steps);
    aggregate.steps = steps;
    return ND_PUSH(&aggregator->aggregates, aggregate);
}

/* Writes the steps that leave a node, and returns how many. */
static int leave_node(nd_aggregator *aggregator, int node, nd_step *steps) {
    const nd_graph *graph = &aggregator->routes->graph;
    const int ways = nd_steps_from(graph, aggregator->shortest.distances, node, steps);
    for (int way = 0; way < ways; way++) {
        aggregator->has_traffic[nd_graph_head(graph, steps[way].arc)] = true;
    }
    return ways;
}

static bool aggregate_shortest(nd_aggregator *aggregator, nd_aggregate aggregate) {
    const nd_flow *flows = aggregator->routes->matrix->flows.items;
    for (int at = 0; at < aggregate.flow_count; at++) {
        aggregator->has_traffic[flows[aggregate.flows[at]].from] = true;
    }
    for (int rank = aggregator->shortest.reached_count - 1; rank > 0; rank--) {
        const int node = aggregator->shortest.order[rank];
        if (aggregator->has_traffic[node]) {
            aggregator->has_traffic[node] = false;
            aggregate.step_count +=
                leave_node(aggregator, node, aggregator->steps + aggregate.step_count);
        }
    }
    aggregator->has_traffic[aggregate.destination] = false;
    return keep_aggregate(aggregator, aggregate);
}

static bool aggregate_listed(nd_aggregator *aggregator, const int *flow) {
    const nd_packet_routes *routes = aggregator->routes;
    const nd_matrix *matrix = routes->matrix;
    const nd_profile *profile = nd_flow_profile(matrix, *flow);
    const nd_survivors survivors = nd_surviving_paths(&routes->graph, matrix, profile);
    for (int at = 0; at < profile->paths.count; at++) {
        const nd_path *path = &matrix->paths.items[profile->paths.first + at];
        const nd_aggregate aggregate = {
            .destination = matrix->flows.items[*flow].to,
            .packet_class = routes->class_of_profile[matrix->flows.items[*flow].profile],
            .share = nd_listed_share(&routes->graph, matrix, survivors, path),
            .is_listed = true,
            .flow_count = 1,
            .step_count = path->arcs.count,
            .flows = flow};
        for (int hop = 0; hop < path->arcs.count; hop++) {
            aggregator->steps[hop] = (nd_step){matrix->path_arcs.items[path->arcs.first + hop], 1};
        }
        if (aggregate.share > 0 && !keep_aggregate(aggregator, aggregate)) {
            return false;
        }
    }
    return true;
}

static int compare_keys(const void *one, const void *other) {
    const int64_t left = *(const int64_t *)one;
    const int64_t right = *(const int64_t *)other;
    return (left > right) - (left < right);
}

/* Fills `sorted`. Distances are found only if some flow needs them. */
static bool sort_flows(nd_aggregator *aggregator, int destination, const int *flows,
                       int flow_count) {
    const nd_packet_routes *routes = aggregator->routes;
    int64_t *sorted = aggregator->sorted.items;
    bool has_distances = false;
    bool in_order = true;
    for (int at = 0; at < flow_count; at++) {
        if (at + ND_FETCH_AHEAD < flow_count) {
            ND_PREFETCH(&routes->matrix->flows.items[flows[at + ND_FETCH_AHEAD]]);
        }
        const nd_flow *flow = &routes->matrix->flows.items[flows[at]];
        const nd_profile *profile = &routes->matrix->profiles.items[flow->profile];
        int way = routes->class_of_profile[flow->profile];
        if (way == ND_NONE) {
            way = NOT_CARRIED;
        } else if (profile->paths.count > 0 &&
                   nd_surviving_paths(&routes->graph, routes->matrix, profile).count > 0) {
            way = LISTED;
        } else if (!has_distances) {
            nd_buckets_find(&aggregator->buckets, &aggregator->shortest, &routes->graph,
                            destination);
            has_distances = true;
        }
        if (way < LISTED && isinf(aggregator->shortest.distances[flow->from])) {
            way = NOT_CARRIED;
            if (!ND_PUSH(&aggregator->unrouted, flows[at])) {
                return false;
            }
        }
        sorted[at] = (int64_t)way << 32 | flows[at];
        in_order = in_order && (at == 0 || sorted[at - 1] < sorted[at]);
    }
    if (!in_order) {
        qsort(sorted, (size_t)flow_count, sizeof *sorted, compare_keys);
    }
    return true;
}

bool nd_aggregator_route(nd_aggregator *aggregator, int destination, int *flows, int flow_count) {
    if (!ND_RESERVE(&aggregator->sorted, flow_count) ||
        !sort_flows(aggregator, destination, flows, flow_count)) {
        return false;
    }
    const int64_t *sorted = aggregator->sorted.items;
    bool kept = true;
    for (int first = 0, end = 0; kept && first < flow_count; first = end) {
        const int way = (int)(sorted[first] >> 32);
        do {
            flows[end] = (int)(sorted[end] & INT32_MAX);
        } while (++end < flow_count && way != LISTED && sorted[end] >> 32 == way);
        if (way == LISTED) {
            kept = aggregate_listed(aggregator, &flows[first]);
        } else if (way != NOT_CARRIED) {
            kept = aggregate_shortest(aggregator, (nd_aggregate){.destination = destination,
                                                                 .packet_class = way,
                                                                 .share = 1,
                                                                 .flow_count = end - first,
                                                                 .flows = &flows[first]});
        }
    }
    return kept;
}
