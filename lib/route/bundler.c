#include "route/bundler.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/prefetch.h"

/* How a flow is routed, if not by the shortest paths of the class of that number. */
enum { LISTED = INT32_MAX - 1, NOT_CARRIED = INT32_MAX };

bool nd_bundler_create(nd_bundler *bundler, const nd_packet_routes *routes) {
    *bundler = (nd_bundler){.routes = routes};
    nd_shortest_create(&bundler->shortest, &routes->graph, &bundler->scratch);
    nd_buckets_create(&bundler->buckets, &routes->graph, &bundler->scratch);
    bundler->has_traffic = ND_NEW(&bundler->scratch, bool, routes->graph.node_count);
    bundler->steps = ND_NEW(&bundler->scratch, nd_step, routes->graph.arc_count + 1);
    return !bundler->scratch.failed;
}

void nd_bundler_free(nd_bundler *bundler) {
    free(bundler->bundles.items);
    free(bundler->unrouted.items);
    free(bundler->sorted.items);
    nd_pool_free(&bundler->kept);
    nd_pool_free(&bundler->scratch);
}

/* Keeps the bundle, with the first `step_count` of the bundler's steps. */
static bool keep_bundle(nd_bundler *bundler, nd_bundle bundle) {
    nd_step *steps = ND_NEW(&bundler->kept, nd_step, bundle.step_count);
    if (steps == NULL) {
        return false;
    }
    memcpy(steps, bundler->steps, (size_t)bundle.step_count * sizeof *steps);
    bundle.steps = steps;
    return ND_PUSH(&bundler->bundles, bundle);
}

/* Writes the steps that leave a node, and returns how many. */
static int leave_node(nd_bundler *bundler, int node, nd_step *steps) {
    const nd_graph *graph = &bundler->routes->graph;
    const int ways = nd_steps_from(graph, bundler->shortest.distances, node, steps);
    for (int way = 0; way < ways; way++) {
        bundler->has_traffic[nd_graph_head(graph, steps[way].arc)] = true;
    }
    return ways;
}

static bool bundle_shortest(nd_bundler *bundler, nd_bundle bundle) {
    const nd_flow *flows = bundler->routes->matrix->flows.items;
    for (int at = 0; at < bundle.flow_count; at++) {
        bundler->has_traffic[flows[bundle.flows[at]].from] = true;
    }
    for (int rank = bundler->shortest.reached_count - 1; rank > 0; rank--) {
        const int node = bundler->shortest.order[rank];
        if (bundler->has_traffic[node]) {
            bundler->has_traffic[node] = false;
            bundle.step_count += leave_node(bundler, node, bundler->steps + bundle.step_count);
        }
    }
    bundler->has_traffic[bundle.destination] = false;
    return keep_bundle(bundler, bundle);
}

static bool bundle_listed(nd_bundler *bundler, const int *flow) {
    const nd_packet_routes *routes = bundler->routes;
    const nd_matrix *matrix = routes->matrix;
    const nd_profile *profile = nd_flow_profile(matrix, *flow);
    const nd_survivors survivors = nd_surviving_paths(&routes->graph, matrix, profile);
    for (int at = 0; at < profile->paths.count; at++) {
        const nd_path *path = &matrix->paths.items[profile->paths.first + at];
        const nd_bundle bundle = {.destination = matrix->flows.items[*flow].to,
                                  .packet_class =
                                      routes->class_of_profile[matrix->flows.items[*flow].profile],
                                  .share = nd_listed_share(&routes->graph, matrix, survivors, path),
                                  .is_listed = true,
                                  .flow_count = 1,
                                  .step_count = path->arcs.count,
                                  .flows = flow};
        for (int hop = 0; hop < path->arcs.count; hop++) {
            bundler->steps[hop] = (nd_step){matrix->path_arcs.items[path->arcs.first + hop], 1};
        }
        if (bundle.share > 0 && !keep_bundle(bundler, bundle)) {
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
static bool sort_flows(nd_bundler *bundler, int destination, const int *flows, int flow_count) {
    const nd_packet_routes *routes = bundler->routes;
    int64_t *sorted = bundler->sorted.items;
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
            nd_buckets_find(&bundler->buckets, &bundler->shortest, &routes->graph, destination);
            has_distances = true;
        }
        if (way < LISTED && isinf(bundler->shortest.distances[flow->from])) {
            way = NOT_CARRIED;
            if (!ND_PUSH(&bundler->unrouted, flows[at])) {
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

bool nd_bundler_route(nd_bundler *bundler, int destination, int *flows, int flow_count) {
    if (!ND_RESERVE(&bundler->sorted, flow_count) ||
        !sort_flows(bundler, destination, flows, flow_count)) {
        return false;
    }
    const int64_t *sorted = bundler->sorted.items;
    bool kept = true;
    for (int first = 0, end = 0; kept && first < flow_count; first = end) {
        const int way = (int)(sorted[first] >> 32);
        do {
            flows[end] = (int)(sorted[end] & INT32_MAX);
        } while (++end < flow_count && way != LISTED && sorted[end] >> 32 == way);
        if (way == LISTED) {
            kept = bundle_listed(bundler, &flows[first]);
        } else if (way != NOT_CARRIED) {
            kept = bundle_shortest(bundler, (nd_bundle){.destination = destination,
                                                        .packet_class = way,
                                                        .share = 1,
                                                        .flow_count = end - first,
                                                        .flows = &flows[first]});
        }
    }
    return kept;
}
