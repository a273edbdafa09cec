#include "route/aggregator.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/system/prefetch.h"

/* How a flow is routed, if not directly with the class of that number. */
enum { STEERED = INT32_MAX - 1, NOT_CARRIED = INT32_MAX };

bool nd_aggregator_create(nd_aggregator *aggregator, const nd_packet_routes *routes) {
    *aggregator = (nd_aggregator){.routes = routes};
    nd_shortest_create(&aggregator->shortest, &routes->graph, &aggregator->scratch);
    nd_buckets_create(&aggregator->buckets, &routes->graph, &aggregator->scratch);
    aggregator->has_traffic = ND_NEW(&aggregator->scratch, bool, routes->graph.node_count);
    return !aggregator->scratch.failed;
}

void nd_aggregator_free(nd_aggregator *aggregator) {
    free(aggregator->aggregates.items);
    free(aggregator->unrouted.items);
    free(aggregator->sorted.items);
    free(aggregator->steps.items);
    free(aggregator->places.items);
    nd_pool_free(&aggregator->kept);
    nd_pool_free(&aggregator->scratch);
}

static const void *keep(nd_pool *kept, const void *items, int count, size_t item_size) {
    void *copy = nd_pool_alloc(kept, (size_t)count, item_size);
    return copy == NULL ? NULL : memcpy(copy, items, (size_t)count * item_size);
}

/* Keeps the aggregate with the steps at hand, and with their places if those are not nodes. */
static bool keep_aggregate(nd_aggregator *aggregator, nd_aggregate aggregate) {
    nd_pool *kept = &aggregator->kept;
    aggregate.step_count = aggregator->steps.count;
    aggregate.steps = keep(kept, aggregator->steps.items, aggregate.step_count, sizeof(nd_step));
    if (aggregate.end >= aggregator->routes->graph.node_count) {
        aggregate.places =
            keep(kept, aggregator->places.items, aggregate.step_count, sizeof(nd_step_places));
    }
    return !kept->failed && ND_PUSH(&aggregator->aggregates, aggregate);
}

/* Moves the traffic to the `member_count` nodes whose distances are at hand, from every node that
 * has a path. The steps need the graph's `step_room`. */
static void forward(nd_aggregator *aggregator, int member_count) {
    const nd_graph *graph = &aggregator->routes->graph;
    bool *has_traffic = aggregator->has_traffic;
    nd_step *step = aggregator->steps.items + aggregator->steps.count;
    for (int rank = aggregator->shortest.reached_count - 1; rank >= member_count; rank--) {
        const int node = aggregator->shortest.order[rank];
        if (has_traffic[node]) {
            has_traffic[node] = false;
            const int ways = nd_steps_from(graph, aggregator->shortest.distances, node, step);
            for (const nd_step *end = step + ways; step < end; step++) {
                has_traffic[nd_graph_head(graph, step->arc)] = true;
            }
        }
    }
    aggregator->steps.count = (int)(step - aggregator->steps.items);
}

/* With the distances to their destination at hand. */
static bool aggregate_direct(nd_aggregator *aggregator, int packet_class, const int *flows,
                             int flow_count) {
    const nd_flow *items = aggregator->routes->matrix->flows.items;
    const int destination = items[*flows].to;
    aggregator->steps.count = 0;
    if (!ND_RESERVE(&aggregator->steps, aggregator->routes->graph.step_room)) {
        return false;
    }
    for (int at = 0; at < flow_count; at++) {
        aggregator->has_traffic[items[flows[at]].from] = true;
    }
    forward(aggregator, 1);
    aggregator->has_traffic[destination] = false;
    return keep_aggregate(aggregator, (nd_aggregate){.destination = destination,
                                                     .packet_class = packet_class,
                                                     .share = 1,
                                                     .entry = ND_NONE,
                                                     .end = destination,
                                                     .flow_count = flow_count,
                                                     .flows = flows});
}

/* Appends the steps of a leg, and leaves the traffic at its ends. False if some has no path. */
static bool take_leg(nd_aggregator *aggregator, const nd_leg *leg) {
    const nd_graph *graph = &aggregator->routes->graph;
    if (leg->kind == ND_FORWARDED) {
        nd_buckets_find(&aggregator->buckets, &aggregator->shortest, graph, leg->items, leg->count);
        forward(aggregator, leg->count);
        for (int node = 0; node < graph->node_count; node++) {
            if (aggregator->has_traffic[node] && aggregator->shortest.distances[node] > 0) {
                return false;
            }
        }
        return true;
    }
    for (const int *arc = leg->items; arc < leg->items + leg->count; arc++) {
        assert(graph->usable[*arc] && aggregator->has_traffic[graph->tails[*arc]]);
        aggregator->has_traffic[graph->tails[*arc]] = false;
        aggregator->has_traffic[nd_graph_head(graph, *arc)] = true;
        aggregator->steps.items[aggregator->steps.count++] = (nd_step){*arc, 1};
    }
    return true;
}

/* Where a leg leaves the traffic, it is already in the next. `first` is the leg's first place. */
static void carry_over(const nd_aggregator *aggregator, int first, bool is_last, int *place) {
    const int node_count = aggregator->routes->graph.node_count;
    if (*place >= first && aggregator->has_traffic[*place - first]) {
        *place = (is_last ? first : *place) + node_count;
    }
}

/* Gives places to the steps of the leg just taken. */
static void place_leg(nd_aggregator *aggregator, int leg, bool is_last, nd_aggregate *aggregate) {
    const nd_graph *graph = &aggregator->routes->graph;
    const int first = leg * graph->node_count;
    while (aggregator->places.count < aggregator->steps.count) {
        const int arc = aggregator->steps.items[aggregator->places.count].arc;
        aggregator->places.items[aggregator->places.count++] =
            (nd_step_places){first + graph->tails[arc], first + nd_graph_head(graph, arc)};
    }
    for (int at = 0; at < aggregator->places.count; at++) {
        carry_over(aggregator, first, is_last, &aggregator->places.items[at].head);
    }
    carry_over(aggregator, first, false, &aggregate->entry);
    aggregate->end = aggregator->steps.count == 0 ? aggregate->entry : first + graph->node_count;
}

/* The only node at which a leg can end, or ND_NONE. */
static int sole_end(const nd_graph *graph, const nd_leg *leg) {
    if (leg->kind == ND_LISTED) {
        return nd_graph_head(graph, leg->items[leg->count - 1]);
    }
    return leg->count == 1 ? leg->items[0] : ND_NONE;
}

static bool note_unrouted(nd_aggregator *aggregator, int flow) {
    nd_ints *unrouted = &aggregator->unrouted;
    return (unrouted->count > 0 && unrouted->items[unrouted->count - 1] == flow) ||
           ND_PUSH(unrouted, flow);
}

bool nd_aggregator_add(nd_aggregator *aggregator, const int *flow, const nd_route *route) {
    const nd_packet_routes *routes = aggregator->routes;
    const nd_graph *graph = &routes->graph;
    const nd_flow *item = &routes->matrix->flows.items[*flow];
    assert(route->leg_count > 0 && route->leg_count < INT32_MAX / graph->node_count);
    nd_aggregate aggregate = {.destination = item->to,
                              .packet_class = routes->class_of_profile[item->profile],
                              .share = route->share,
                              .entry = route->entry,
                              .end = route->leg_count == 1 ? sole_end(graph, route->legs) : ND_NONE,
                              .flow_count = 1,
                              .flows = flow};
    const bool needs_places = aggregate.end == ND_NONE;
    bool has_path = true;
    aggregator->steps.count = aggregator->places.count = 0;
    aggregator->has_traffic[route->entry] = true;
    for (int leg = 0; has_path && leg < route->leg_count; leg++) {
        if (!ND_RESERVE(&aggregator->steps, graph->step_room) ||
            (needs_places && !ND_RESERVE(&aggregator->places, graph->step_room))) {
            return false;
        }
        has_path = take_leg(aggregator, &route->legs[leg]);
        if (needs_places) {
            place_leg(aggregator, leg, leg + 1 == route->leg_count, &aggregate);
        }
    }
    if (needs_places || !has_path) {
        memset(aggregator->has_traffic, 0, (size_t)graph->node_count * sizeof(bool));
    } else {
        aggregator->has_traffic[aggregate.end] = false;
    }
    return has_path ? keep_aggregate(aggregator, aggregate) : note_unrouted(aggregator, *flow);
}

static bool aggregate_steered(nd_aggregator *aggregator, const int *flow) {
    nd_resolver resolver =
        nd_resolve(&aggregator->routes->graph, aggregator->routes->matrix, *flow);
    bool kept = true;
    for (nd_route route; kept && nd_next_route(&resolver, &route);) {
        kept = nd_aggregator_add(aggregator, flow, &route);
    }
    return kept;
}

static int compare_keys(const void *one, const void *other) {
    const int64_t left = *(const int64_t *)one;
    const int64_t right = *(const int64_t *)other;
    return (left > right) - (left < right);
}

/* Fills `sorted`. Distances are found only if some flow is direct. Those come first, since the
 * legs of the others replace the distances. */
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
        } else if (nd_may_be_steered(profile) &&
                   !nd_resolve(&routes->graph, routes->matrix, flows[at]).is_direct) {
            way = STEERED;
        } else if (!has_distances) {
            nd_buckets_find(&aggregator->buckets, &aggregator->shortest, &routes->graph,
                            &destination, 1);
            has_distances = true;
        }
        if (way < STEERED && isinf(aggregator->shortest.distances[flow->from])) {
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
        } while (++end < flow_count && way != STEERED && sorted[end] >> 32 == way);
        if (way == STEERED) {
            kept = aggregate_steered(aggregator, &flows[first]);
        } else if (way != NOT_CARRIED) {
            kept = aggregate_direct(aggregator, way, &flows[first], end - first);
        }
    }
    return kept;
}
