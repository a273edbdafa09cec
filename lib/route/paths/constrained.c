/* The distances with no regard to room are found once for each destination. Most tunnels fit on one
 * of those paths; for the rest they are the bound of an A* search. */
#include "route/paths/constrained.h"

#include <string.h>

#include "route/paths/shortest.h"

/* Beyond this many distances, a destination's are found again for each of its tunnels. */
enum { MOST_KEPT_BOUNDS = 1 << 24 };

static bool takes_tunnels(const nd_constrained *search, int arc) {
    return search->graph->usable[arc] &&
           search->network->links.items[nd_arc_link(arc)].reservable > 0;
}

/* `reverse` is 0 for the arcs that leave each node, and 1 for those that enter it. */
static void fill_edges(const nd_constrained *search, int reverse, int *starts, nd_te_edge *edges) {
    const nd_graph *graph = search->graph;
    const nd_node *nodes = search->network->nodes.items;
    for (int arc = 0; arc < graph->arc_count; arc++) {
        starts[graph->tails[arc ^ reverse]] += takes_tunnels(search, arc);
    }
    for (int node = 1; node <= graph->node_count; node++) {
        starts[node] += starts[node - 1];
    }
    for (int arc = graph->arc_count - 1; arc >= 0; arc--) {
        if (takes_tunnels(search, arc)) {
            const bool leaves_lan = nodes[graph->tails[arc]].role == ND_LAN &&
                                    nodes[nd_graph_head(graph, arc)].role != ND_LAN;
            edges[--starts[graph->tails[arc ^ reverse]]] =
                (nd_te_edge){.weight = leaves_lan ? 0 : nd_arc_weight(search->network, arc),
                             .node = graph->tails[arc ^ reverse ^ 1],
                             .arc = arc,
                             .account = nd_arc_account(search->network, arc),
                             .hops = !leaves_lan};
        }
    }
}

void nd_constrained_create(nd_constrained *search, const nd_network *network,
                           const nd_graph *graph) {
    const int nodes = graph->node_count;
    *search = (nd_constrained){
        .network = network, .graph = graph, .bounds_left = MOST_KEPT_BOUNDS / nodes};
    nd_pool *pool = &search->pool;
    search->out_starts = ND_NEW(pool, int, nodes + 1);
    search->in_starts = ND_NEW(pool, int, nodes + 1);
    search->out = ND_NEW(pool, nd_te_edge, graph->arc_count);
    search->in = ND_NEW(pool, nd_te_edge, graph->arc_count);
    search->bounds = ND_NEW(pool, double *, nodes);
    search->spare_bounds = ND_NEW(pool, double, nodes);
    search->distances = ND_NEW(pool, double, nodes);
    search->is_settled = ND_NEW(pool, bool, nodes);
    search->labels = ND_NEW(pool, nd_te_label, nodes);
    search->queue = ND_NEW(pool, int, nodes);
    search->touched = ND_NEW(pool, int, nodes);
    search->path = ND_NEW(pool, int, nodes);
    search->heap.entries = ND_NEW(pool, nd_heap_entry, graph->arc_count + 2);
    if (pool->failed) {
        return;
    }
    fill_edges(search, 0, search->out_starts, search->out);
    fill_edges(search, 1, search->in_starts, search->in);
    for (int node = 0; node < nodes; node++) {
        search->labels[node].hops = ND_NONE;
    }
}

static void start_search(nd_constrained *search, double *distances, int start) {
    for (int node = 0; node < search->graph->node_count; node++) {
        distances[node] = INFINITY;
    }
    memset(search->is_settled, 0, (size_t)search->graph->node_count * sizeof(bool));
    distances[start] = 0;
    search->heap.count = 0;
    nd_heap_push(&search->heap, 0, start);
}

/* Whether a search from `start` goes on from the node. */
static bool passes(const nd_constrained *search, int node, int start) {
    return node == start || !search->network->nodes.items[node].bars_transit;
}

/* The same, but only the first time. */
static bool settle(nd_constrained *search, int node, int start) {
    const bool is_new = !search->is_settled[node];
    search->is_settled[node] = true;
    return is_new && passes(search, node, start);
}

static void find_bounds(nd_constrained *search, int to, double *bounds) {
    start_search(search, bounds, to);
    while (search->heap.count > 0) {
        const int node = nd_heap_pop(&search->heap).node;
        if (!settle(search, node, to)) {
            continue;
        }
        for (int at = search->in_starts[node]; at < search->in_starts[node + 1]; at++) {
            const nd_te_edge *edge = &search->in[at];
            const double distance = bounds[node] + edge->weight;
            if (distance < bounds[edge->node]) {
                bounds[edge->node] = distance;
                nd_heap_push(&search->heap, distance, edge->node);
            }
        }
    }
}

/* NULL if memory runs out. */
static const double *bounds_to(nd_constrained *search, int to) {
    double *bounds = search->bounds[to];
    if (bounds != NULL) {
        return bounds;
    }
    bounds = search->spare_bounds;
    if (search->bounds_left > 0) {
        search->bounds_left--;
        bounds = search->bounds[to] = ND_NEW(&search->pool, double, search->graph->node_count);
    }
    if (bounds != NULL) {
        find_bounds(search, to, bounds);
    }
    return bounds;
}

static bool has_room(const nd_path_request *request, const nd_te_edge *edge) {
    return request->room_bps[edge->account] >= request->least_bps ||
           (request->may_exceed != NULL && request->may_exceed[nd_arc_link(edge->arc)]);
}

/* From the head, over arcs with room, until every path that ties with the shortest is seen. */
static void find_distances(nd_constrained *search, const nd_path_request *request,
                           const double *bounds) {
    double *distances = search->distances;
    start_search(search, distances, request->from);
    while (search->heap.count > 0) {
        const nd_heap_entry next = nd_heap_pop(&search->heap);
        if (next.distance > distances[request->to] * (1 + ND_TIE_TOLERANCE)) {
            return;
        }
        const int node = next.node;
        if (node == request->to || !settle(search, node, request->from)) {
            continue;
        }
        for (int at = search->out_starts[node]; at < search->out_starts[node + 1]; at++) {
            const nd_te_edge *edge = &search->out[at];
            const double distance = distances[node] + edge->weight;
            if (distance < distances[edge->node] && has_room(request, edge) &&
                isfinite(bounds[edge->node])) {
                distances[edge->node] = distance;
                nd_heap_push(&search->heap, distance + bounds[edge->node], edge->node);
            }
        }
    }
}

/* Takes the better of two ways to a node; of equals, that by the earlier link. True if the nodes
 * beyond it may gain. */
static bool improve(nd_te_label *label, nd_te_label way) {
    const bool is_level = way.hops == label->hops;
    if (label->hops == ND_NONE || way.hops < label->hops ||
        (is_level && way.room_bps > label->room_bps)) {
        way.is_queued = label->is_queued;
        *label = way;
        return true;
    }
    if (is_level && way.room_bps == label->room_bps && way.arc < label->arc) {
        label->arc = way.arc;
    }
    return false;
}

/* Labels the nodes along arcs that have room and lie on shortest paths, and gives their count.
 * Along such an arc `sign` times `distances` rises by its weight. */
static int spread_labels(nd_constrained *search, const nd_path_request *request,
                         const double *distances, double sign) {
    const int size = search->graph->node_count;
    const double slack = search->path_weight * ND_TIE_TOLERANCE;
    nd_te_label *labels = search->labels;
    int touched_count = 1;
    search->queue[0] = search->touched[0] = request->from;
    labels[request->from] = (nd_te_label){INFINITY, 0, ND_NONE, true};
    for (int front = 0, queued = 1; queued > 0; front = (front + 1) % size, queued--) {
        const int node = search->queue[front];
        for (int at = search->out_starts[node]; at < search->out_starts[node + 1]; at++) {
            const nd_te_edge *edge = &search->out[at];
            const int head = edge->node;
            if (sign * (distances[head] - distances[node]) < edge->weight - slack ||
                isinf(distances[head]) || !has_room(request, edge)) {
                continue;
            }
            if (labels[head].hops == ND_NONE) {
                search->touched[touched_count++] = head;
            }
            const nd_te_label way = {fmin(labels[node].room_bps, request->room_bps[edge->account]),
                                     labels[node].hops + edge->hops, edge->arc, false};
            if (improve(&labels[head], way) && !labels[head].is_queued && head != request->to &&
                passes(search, head, request->from)) {
                labels[head].is_queued = true;
                search->queue[(front + queued++) % size] = head;
            }
        }
        labels[node].is_queued = false;
    }
    return touched_count;
}

static void trace_path(nd_constrained *search, const nd_path_request *request) {
    const int *tails = search->graph->tails;
    search->path_count = 0;
    for (int node = request->to; node != request->from; node = tails[search->labels[node].arc]) {
        search->path_count++;
    }
    for (int node = request->to, hop = search->path_count; hop > 0;
         node = tails[search->path[hop]]) {
        search->path[--hop] = search->labels[node].arc;
    }
}

/* Among the shortest paths by `distances`, which are to the tail (sign -1) or from the head (1). */
static bool choose_path(nd_constrained *search, const nd_path_request *request,
                        const double *distances, double sign) {
    search->path_weight = distances[sign < 0 ? request->from : request->to];
    if (isinf(search->path_weight)) {
        return false;
    }
    const int touched_count = spread_labels(search, request, distances, sign);
    const bool is_found = search->labels[request->to].hops != ND_NONE;
    if (is_found) {
        trace_path(search, request);
    }
    for (int at = 0; at < touched_count; at++) {
        search->labels[search->touched[at]].hops = ND_NONE;
    }
    return is_found;
}

bool nd_constrained_find(nd_constrained *search, const nd_path_request *request) {
    const double *bounds = bounds_to(search, request->to);
    if (bounds == NULL || isinf(bounds[request->from])) {
        return false;
    }
    if (choose_path(search, request, bounds, -1)) {
        return true;
    }
    find_distances(search, request, bounds);
    return choose_path(search, request, search->distances, 1);
}
