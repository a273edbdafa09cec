/* The paths that flow deviation works on, and the search for cheaper ones. */
#include <string.h>

#include "model/geometry.h"
#include "te/deviation.h"

static double arc_price(const nd_deviation *state, int arc) {
    return state->queues[state->queue_of[arc]].price;
}

static double path_price(const nd_deviation *state, const int *arcs, int count) {
    double price = 0;
    for (int hop = 0; hop < count; hop++) {
        price += arc_price(state, arcs[hop]);
    }
    return price;
}

double nd_path_flow_price(const nd_deviation *state, const nd_path_flow *path_flow) {
    return path_price(state, state->routing.arcs.items + path_flow->arcs.first,
                      path_flow->arcs.count);
}

nd_span nd_path_flows_at(const nd_routing *routing, int first) {
    int end = first;
    while (end < routing->path_flows.count &&
           routing->path_flows.items[end].demand == routing->path_flows.items[first].demand) {
        end++;
    }
    return (nd_span){first, end - first};
}

nd_path_flow *nd_fullest_path_flow(const nd_routing *routing, nd_span path_flows) {
    nd_path_flow *fullest = &routing->path_flows.items[path_flows.first];
    for (int at = path_flows.first + 1; at < path_flows.first + path_flows.count; at++) {
        if (routing->path_flows.items[at].amount > fullest->amount) {
            fullest = &routing->path_flows.items[at];
        }
    }
    return fullest;
}

double nd_deviation_load(nd_deviation *state) {
    for (int arc = 0; arc < state->graph.arc_count; arc++) {
        state->queues[arc].load_bps = 0;
    }
    for (int at = 0; at < state->routing.path_flows.count; at++) {
        const nd_path_flow *path_flow = &state->routing.path_flows.items[at];
        const int *arcs = state->routing.arcs.items + path_flow->arcs.first;
        for (int hop = 0; hop < path_flow->arcs.count; hop++) {
            state->queues[state->queue_of[arcs[hop]]].load_bps += path_flow->amount;
        }
    }
    double peak = 0;
    for (int arc = 0; arc < state->graph.arc_count; arc++) {
        const nd_priced_queue *queue = &state->queues[arc];
        peak = queue->load_bps > 0 ? fmax(peak, queue->load_bps / queue->capacity_bps) : peak;
    }
    return peak;
}

static void mark(nd_deviation *state, const nd_path_flow *path_flow, int change) {
    const int *arcs = state->routing.arcs.items + path_flow->arcs.first;
    for (int hop = 0; hop < path_flow->arcs.count; hop++) {
        state->marks[state->queue_of[arcs[hop]]] += change;
    }
}

/* Lists the path flow's marked queues, and clears their marks. */
static int collect(nd_deviation *state, const nd_path_flow *path_flow, int *queues) {
    const int *arcs = state->routing.arcs.items + path_flow->arcs.first;
    int count = 0;
    for (int hop = 0; hop < path_flow->arcs.count; hop++) {
        const int queue = state->queue_of[arcs[hop]];
        queues[count] = queue;
        count += state->marks[queue] != 0;
        state->marks[queue] = 0;
    }
    return count;
}

void nd_deviation_compare(nd_deviation *state, const nd_path_flow *from, const nd_path_flow *to) {
    mark(state, from, -1);
    mark(state, to, 1);
    state->losing_count = collect(state, from, state->losing);
    state->gaining_count = collect(state, to, state->gaining);
}

/* Bellman and Ford's method, a layer for each hop. A node has an arc in a layer only if the extra
 * hop makes its path cheaper, so no path has a loop. */
static void grow_layers(nd_deviation *state, int destination) {
    nd_path_search *search = &state->search;
    const nd_graph *graph = &state->graph;
    double *before = search->layer_distances;
    double *after = before + graph->node_count;
    for (int node = 0; node < graph->node_count; node++) {
        after[node] = node == destination ? 0 : INFINITY;
    }
    for (int layer = 0; layer < search->most_hops; layer++) {
        int *arcs = search->layer_arcs + (ptrdiff_t)layer * graph->node_count;
        memcpy(before, after, (size_t)graph->node_count * sizeof *before);
        for (int node = 0; node < graph->node_count; node++) {
            arcs[node] = ND_NONE;
            for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
                const nd_edge edge = graph->out.edges[at];
                const double distance = before[edge.node] + arc_price(state, edge.arc);
                if (distance < after[node] &&
                    (edge.node == destination || nd_graph_has_transit(graph, edge.node))) {
                    after[node] = distance;
                    arcs[node] = edge.arc;
                }
            }
        }
    }
    search->has_layers = true;
}

/* Leaves the flow's cheapest path in the search. False if none keeps to its hop limit. */
static bool trace_path(nd_deviation *state, int index) {
    nd_path_search *search = &state->search;
    const nd_flow *flow = &state->matrix->flows.items[index];
    const double max_hops = nd_flow_profile(state->matrix, index)->max_hops;
    search->path_length = 0;
    for (int node = flow->from; node != flow->to;) {
        search->path[search->path_length++] = search->tree.next_arcs[node];
        node = nd_graph_head(&state->graph, search->tree.next_arcs[node]);
    }
    if (!(search->path_length > max_hops)) {
        return true;
    }
    if (!search->has_layers) {
        grow_layers(state, flow->to);
    }
    search->path_length = 0;
    int node = flow->from;
    for (int layer = (int)max_hops - 1; layer >= 0; layer--) {
        const int arc = search->layer_arcs[(ptrdiff_t)layer * state->graph.node_count + node];
        if (arc != ND_NONE) {
            search->path[search->path_length++] = arc;
            node = nd_graph_head(&state->graph, arc);
        }
    }
    return node == flow->to;
}

typedef struct {
    double least_gain;
    bool keeps_empty;
    int next_path_flow; /* of the old routing, which is in the same order */
    double least_cost;
} extension;

/* Copies the flow's path flows to the spare routing, with the new one if it is worth having. */
static nd_status extend_flow(nd_deviation *state, int flow, extension *pass, nd_error *error) {
    const nd_path_search *search = &state->search;
    const nd_routing *old = &state->routing;
    const double rate_bps = state->matrix->flows.items[flow].amount;
    if (!trace_path(state, flow)) {
        nd_flow_name name;
        return ND_FAIL(error, "flow \"%s\" has no path within its \"max_hops\" of %g: raise it",
                       nd_flow_id(state->network, state->matrix, flow, &name),
                       nd_flow_profile(state->matrix, flow)->max_hops);
    }
    const double price = path_price(state, search->path, search->path_length);
    pass->least_cost += rate_bps * price;
    double old_price = INFINITY;
    bool fits = true;
    while (pass->next_path_flow < old->path_flows.count &&
           old->path_flows.items[pass->next_path_flow].demand == flow) {
        const nd_path_flow *path_flow = &old->path_flows.items[pass->next_path_flow++];
        if (path_flow->amount > 0 || pass->keeps_empty) {
            old_price = fmin(old_price, nd_path_flow_price(state, path_flow));
            fits = fits &&
                   nd_routing_add(&state->spare, flow, path_flow->amount,
                                  old->arcs.items + path_flow->arcs.first, path_flow->arcs.count);
        }
    }
    if (price + pass->least_gain < old_price) {
        fits = fits && nd_routing_add(&state->spare, flow, isinf(old_price) ? rate_bps : 0,
                                      search->path, search->path_length);
    }
    return ND_MEMORY_STATUS(fits, error);
}

/* At any prices, the traffic pays at least `least_cost`, and at most the peak utilization times the
 * worth of all capacity: weak duality. */
static void raise_peak_bound(nd_deviation *state, double least_cost) {
    double worth = 0;
    for (int arc = 0; arc < state->graph.arc_count; arc++) {
        worth += state->queues[arc].price * state->queues[arc].capacity_bps;
    }
    if (worth > 0) {
        state->peak_bound = fmax(state->peak_bound, least_cost / worth);
    }
}

nd_status nd_deviation_extend(nd_deviation *state, double least_gain, bool keeps_empty,
                              double *least_cost, nd_error *error) {
    extension pass = {.least_gain = least_gain, .keeps_empty = keeps_empty};
    state->spare.path_flows.count = state->spare.arcs.count = 0;
    const nd_adjacency *in = &state->graph.in;
    for (int at = 0; at < in->starts[state->graph.node_count]; at++) {
        in->edges[at].weight = arc_price(state, in->edges[at].arc);
    }
    for (int node = 0; node < state->graph.node_count; node++) {
        if (state->starts[node] < state->starts[node + 1]) {
            nd_shortest_find(&state->search.tree, &state->graph, node);
            state->search.has_layers = false;
        }
        for (int at = state->starts[node]; at < state->starts[node + 1]; at++) {
            const nd_flow *flow = &state->matrix->flows.items[state->order[at]];
            if (flow->amount > 0 && isfinite(state->search.tree.distances[flow->from])) {
                ND_TRY(extend_flow(state, state->order[at], &pass, error));
            }
        }
    }
    const nd_routing old = state->routing;
    state->routing = state->spare;
    state->spare = old;
    raise_peak_bound(state, pass.least_cost);
    *least_cost = pass.least_cost;
    return ND_OK;
}

static void allocate(nd_deviation *state) {
    nd_pool *pool = &state->pool;
    nd_path_search *search = &state->search;
    const int nodes = state->graph.node_count;
    const int arcs = state->graph.arc_count;
    for (int at = 0; at < state->matrix->profiles.count; at++) {
        const double max_hops = state->matrix->profiles.items[at].max_hops;
        if (max_hops < nodes && max_hops > search->most_hops) {
            search->most_hops = (int)max_hops;
        }
    }
    state->queue_of = ND_NEW(pool, int, arcs);
    state->queues = ND_NEW(pool, nd_priced_queue, arcs);
    state->order = ND_NEW(pool, int, state->matrix->flows.count);
    state->starts = ND_NEW(pool, int, nodes + 1);
    state->marks = ND_NEW(pool, int, arcs);
    state->gaining = ND_NEW(pool, int, nodes);
    state->losing = ND_NEW(pool, int, nodes);
    nd_shortest_create(&search->tree, &state->graph, pool);
    search->layer_distances = ND_NEW(pool, double, 2 * nodes);
    search->layer_arcs =
        nd_pool_alloc(pool, (size_t)search->most_hops * (size_t)nodes, sizeof(int));
    search->path = ND_NEW(pool, int, nodes);
}

static void describe_queues(nd_deviation *state, double packet_bits) {
    for (int arc = 0; arc < state->graph.arc_count; arc++) {
        const nd_link *link = &state->network->links.items[nd_arc_link(arc)];
        state->queue_of[arc] = link->mode == ND_SHARED ? arc & ~1 : arc;
        if (state->graph.usable[arc] && state->queue_of[arc] == arc) {
            const double empty_s =
                nd_link_propagation_s(state->network, link) + packet_bits / link->capacity_bps;
            state->queues[arc] = (nd_priced_queue){link->capacity_bps, 0, empty_s, empty_s};
        }
    }
}

nd_status nd_deviation_start(nd_deviation *state, const nd_network *network, double packet_bits,
                             const nd_watch *watch, nd_error *error) {
    *state = (nd_deviation){.network = network, .matrix = network->matrices.items, .watch = watch};
    ND_TRY(
        nd_graph_build(ND_INTACT(network, NULL), ND_PACKETS, &state->pool, &state->graph, error));
    allocate(state);
    ND_TRY_MEMORY(!state->pool.failed, error);
    describe_queues(state, packet_bits);
    nd_matrix_by_destination(state->matrix, network->nodes.count, state->starts, state->order);
    double least_cost = 0;
    ND_TRY(nd_deviation_extend(state, 0, false, &least_cost, error));
    for (int at = 0; at < state->routing.path_flows.count; at++) {
        state->routed_bps += state->routing.path_flows.items[at].amount;
    }
    state->delay_bound_s = state->routed_bps > 0 ? least_cost / state->routed_bps : 0;
    return ND_OK;
}

void nd_deviation_free(nd_deviation *state) {
    nd_routing_free(&state->routing);
    nd_routing_free(&state->spare);
    nd_pool_free(&state->pool);
}
