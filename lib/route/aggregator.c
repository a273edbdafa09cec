#include "route/aggregator.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/system/prefetch.h"

/* How a flow is routed, if not directly with the class of that number. */
enum { STEERED = INT32_MAX - 1, NOT_CARRIED = INT32_MAX };

enum { WORD_BITS = 64 };

bool nd_aggregator_create(nd_aggregator *aggregator, const nd_packet_routes *routes) {
    *aggregator = (nd_aggregator){.routes = routes};
    nd_shortest_create(&aggregator->shortest, &routes->graph, &aggregator->scratch);
    nd_buckets_create(&aggregator->buckets, &routes->graph, &aggregator->scratch);
    aggregator->trees.areas = nd_areas_create(&routes->graph, &aggregator->scratch);
    if (aggregator->trees.areas != NULL) {
        aggregator->forwards = ND_NEW(&aggregator->scratch, bool, routes->graph.arc_count);
    }
    aggregator->has_traffic = ND_NEW(&aggregator->scratch, bool, routes->graph.node_count);
    aggregator->stops = ND_NEW(&aggregator->scratch, int, routes->graph.node_count);
    aggregator->pending =
        ND_NEW(&aggregator->scratch, uint64_t, routes->graph.node_count / WORD_BITS + 1);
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

static inline int steps_from(const nd_graph *graph, const double *distances, const bool *forwards,
                             int node, nd_step *steps) {
    return forwards != NULL ? nd_steps_over(graph, forwards, node, steps)
                            : nd_steps_from(graph, distances, node, steps);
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
            const int ways =
                steps_from(graph, aggregator->shortest.distances, aggregator->forwards, node, step);
            for (const nd_step *end = step + ways; step < end; step++) {
                has_traffic[nd_graph_head(graph, step->arc)] = true;
            }
        }
    }
    aggregator->steps.count = (int)(step - aggregator->steps.items);
}

static void stop_at(nd_aggregator *aggregator, int node) {
    aggregator->has_traffic[node] = true;
    aggregator->stops[aggregator->stop_count++] = node;
}

static void clear_stops(nd_aggregator *aggregator) {
    while (aggregator->stop_count > 0) {
        aggregator->has_traffic[aggregator->stops[--aggregator->stop_count]] = false;
    }
}

static void set_bit(uint64_t *bits, int bit) {
    bits[bit / WORD_BITS] |= UINT64_C(1) << bit % WORD_BITS;
}

/* As `forward`, in the same order, but one route visits few nodes, and so skips the others. False
 * if some traffic has no path. */
static bool take_forwarded(nd_aggregator *aggregator, const nd_tree *tree) {
    const nd_graph *graph = &aggregator->routes->graph;
    uint64_t *pending = aggregator->pending;
    for (int at = 0; at < aggregator->stop_count; at++) {
        if (tree->ranks[aggregator->stops[at]] == ND_NONE) {
            return false;
        }
    }
    for (int at = 0; at < aggregator->stop_count; at++) {
        set_bit(pending, tree->ranks[aggregator->stops[at]]);
    }
    clear_stops(aggregator);
    nd_step *step = aggregator->steps.items + aggregator->steps.count;
    for (int word = graph->node_count / WORD_BITS; word >= 0; word--) {
        while (pending[word] != 0) {
            const int bit = WORD_BITS - 1 - __builtin_clzll(pending[word]);
            const int rank = word * WORD_BITS + bit;
            pending[word] ^= UINT64_C(1) << bit;
            if (rank < tree->end_count) {
                stop_at(aggregator, tree->order[rank]);
                continue;
            }
            const int ways =
                steps_from(graph, tree->distances, tree->forwards, tree->order[rank], step);
            for (const nd_step *end = step + ways; step < end; step++) {
                set_bit(pending, tree->ranks[nd_graph_head(graph, step->arc)]);
            }
        }
    }
    aggregator->steps.count = (int)(step - aggregator->steps.items);
    return true;
}

/* Appends the steps of a leg, and leaves the traffic at its ends. False if some has no path, or if
 * `scratch` has failed. */
static bool take_leg(nd_aggregator *aggregator, const nd_leg *leg) {
    const nd_graph *graph = &aggregator->routes->graph;
    if (leg->kind == ND_FORWARDED) {
        const nd_tree *tree =
            nd_tree_of(&aggregator->trees, graph, &aggregator->buckets, leg, &aggregator->scratch);
        return tree != NULL && take_forwarded(aggregator, tree);
    }
    assert(aggregator->stop_count == 1 && aggregator->has_traffic[graph->tails[*leg->items]]);
    for (const int *arc = leg->items; arc < leg->items + leg->count; arc++) {
        assert(graph->usable[*arc]);
        aggregator->steps.items[aggregator->steps.count++] = (nd_step){*arc, 1};
    }
    clear_stops(aggregator);
    stop_at(aggregator, nd_graph_head(graph, leg->items[leg->count - 1]));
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

static bool make_room_for_leg(nd_aggregator *aggregator, bool is_first, bool needs_places) {
    const int most_steps = aggregator->routes->graph.step_room;
    if (is_first) {
        aggregator->steps.count = aggregator->places.count = 0;
    }
    return ND_RESERVE(&aggregator->steps, most_steps) &&
           (!needs_places || ND_RESERVE(&aggregator->places, most_steps));
}

/* With the distances to their destination at hand. */
static bool aggregate_direct(nd_aggregator *aggregator, int packet_class, const int *flows,
                             int flow_count) {
    const nd_graph *graph = &aggregator->routes->graph;
    const nd_flow *items = aggregator->routes->matrix->flows.items;
    const nd_leg leg = nd_leg_to(graph, &items[*flows].to);
    nd_aggregate aggregate = {.destination = items[*flows].to,
                              .packet_class = packet_class,
                              .share = 1,
                              .entry = ND_NONE,
                              .end = sole_end(graph, &leg),
                              .flow_count = flow_count,
                              .flows = flows};
    const bool needs_places = aggregate.end == ND_NONE;
    if (!make_room_for_leg(aggregator, true, needs_places)) {
        return false;
    }
    for (int at = 0; at < flow_count; at++) {
        aggregator->has_traffic[items[flows[at]].from] = true;
    }
    forward(aggregator, leg.count);
    if (needs_places) {
        place_leg(aggregator, 0, true, &aggregate);
    }
    for (int at = 0; at < leg.count; at++) {
        aggregator->has_traffic[leg.items[at]] = false;
    }
    return keep_aggregate(aggregator, aggregate);
}

static bool note_unrouted(nd_aggregator *aggregator, int flow) {
    nd_ints *unrouted = &aggregator->unrouted;
    return (unrouted->count > 0 && unrouted->items[unrouted->count - 1] == flow) ||
           ND_PUSH(unrouted, flow);
}

/* Keeps the aggregate of a route, if it has a path. */
static bool try_route(nd_aggregator *aggregator, const int *flow, const nd_route *route,
                      bool *has_path) {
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
    *has_path = !nd_graph_node_is_down(graph, route->entry);
    stop_at(aggregator, route->entry);
    for (int leg = 0; *has_path && leg < route->leg_count; leg++) {
        if (!make_room_for_leg(aggregator, leg == 0, needs_places)) {
            return false;
        }
        *has_path = take_leg(aggregator, &route->legs[leg]);
        if (needs_places) {
            place_leg(aggregator, leg, leg + 1 == route->leg_count, &aggregate);
        }
    }
    clear_stops(aggregator);
    return *has_path ? keep_aggregate(aggregator, aggregate) : !aggregator->scratch.failed;
}

bool nd_aggregator_add(nd_aggregator *aggregator, const int *flow, const nd_route *route) {
    bool has_path = false;
    bool kept = try_route(aggregator, flow, route, &has_path);
    if (kept && !has_path && route->has_waypoints) {
        const nd_route shortest = {.share = route->share,
                                   .entry = route->entry,
                                   .leg_count = 1,
                                   .legs = &route->legs[route->leg_count - 1]};
        kept = try_route(aggregator, flow, &shortest, &has_path);
    }
    return kept && (has_path || note_unrouted(aggregator, *flow));
}

static bool aggregate_steered(nd_aggregator *aggregator, const int *flow) {
    nd_resolver resolver =
        nd_resolve(&aggregator->routes->graph, aggregator->routes->matrix, *flow);
    bool kept = true;
    bool has_route = false;
    for (nd_route route; kept && nd_next_route(&resolver, &route); has_route = true) {
        kept = nd_aggregator_add(aggregator, flow, &route);
    }
    return kept && (has_route || note_unrouted(aggregator, *flow));
}

static int compare_keys(const void *one, const void *other) {
    const int64_t left = *(const int64_t *)one;
    const int64_t right = *(const int64_t *)other;
    return (left > right) - (left < right);
}

/* One that starts in the group to which it goes is at its end, so cannot enter with the others. */
static bool starts_in_group(const nd_network *network, const nd_flow *flow) {
    return nd_is_group(network, flow->from) || nd_group_has(network, flow->to, flow->from);
}

static void find_distances(nd_aggregator *aggregator, int destination) {
    const nd_graph *graph = &aggregator->routes->graph;
    const nd_leg leg = nd_leg_to(graph, &destination);
    if (aggregator->trees.areas != NULL) {
        nd_areas_find(aggregator->trees.areas, &leg, &aggregator->shortest, aggregator->forwards);
    } else {
        nd_buckets_find(&aggregator->buckets, &aggregator->shortest, graph, leg.items, leg.count);
    }
}

/* Fills `sorted`. Distances are found only if some flow is direct. */
static bool sort_flows(nd_aggregator *aggregator, int destination, const int *flows,
                       int flow_count) {
    const nd_packet_routes *routes = aggregator->routes;
    int64_t *sorted = aggregator->sorted.items;
    const bool has_groups = nd_has_groups(routes->network);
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
        } else if ((has_groups && starts_in_group(routes->network, flow)) ||
                   ((nd_may_be_steered(profile) || routes->graph.placement != NULL) &&
                    !nd_resolve(&routes->graph, routes->matrix, flows[at]).is_direct)) {
            way = STEERED;
        } else if (!has_distances) {
            find_distances(aggregator, destination);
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
