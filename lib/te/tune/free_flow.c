#include "te/tune/free_flow.h"

#include <stdlib.h>

#include "route/paths/areas.h"

#define DUST 1e-14 /* of an amount: what rounding leaves */

enum { MOST_SHIFTS_OF_AN_ARC = 4, SHIFT_REFINEMENTS = 4 };

static void find_paths(nd_free_flow *flow, const nd_commodity *commodity) {
    const nd_leg leg = nd_leg_to(&flow->graph, &commodity->destination);
    nd_shortest_find_nearest(&flow->shortest, &flow->graph, leg.items, leg.count);
}

static bool add_entries(nd_free_flow *flow, const nd_matrix *matrix, int index, double unit_bps,
                        nd_commodity *commodity) {
    const nd_flow *offered = &matrix->flows.items[index];
    nd_resolver resolver = nd_resolve(&flow->graph, matrix, index);
    nd_route route;
    while (offered->amount > 0 && nd_next_route(&resolver, &route)) {
        const double distance = flow->shortest.distances[route.entry];
        const nd_amount_at entry = {route.entry, offered->amount * route.share / unit_bps};
        if (distance > 0 && isfinite(distance) && !ND_PUSH(&commodity->entries, entry)) {
            return false;
        }
    }
    return true;
}

static bool find_commodities(nd_free_flow *flow, const nd_matrix *matrix, double unit_bps) {
    const int nodes = flow->graph.node_count;
    int *starts = ND_NEW(&flow->pool, int, nodes + 1);
    int *order = ND_NEW(&flow->pool, int, matrix->flows.count);
    nd_areas *areas = nd_areas_create(&flow->graph, &flow->pool);
    bool *forwards = ND_NEW(&flow->pool, bool, flow->graph.arc_count);
    bool has_room = !flow->pool.failed && ND_RESERVE(&flow->commodities, nodes);
    if (has_room) {
        nd_matrix_by_destination(matrix, nodes, starts, order);
    }
    for (int node = 0; has_room && node < nodes; node++) {
        if (starts[node] < starts[node + 1]) {
            nd_commodity commodity = {.destination = node};
            if (areas == NULL) {
                find_paths(flow, &commodity);
            } else { /* areas may leave traffic without a route, though there is a path */
                const nd_leg leg = nd_leg_to(&flow->graph, &node);
                nd_areas_find(areas, &leg, &flow->shortest, forwards);
            }
            for (int at = starts[node]; has_room && at < starts[node + 1]; at++) {
                has_room = add_entries(flow, matrix, order[at], unit_bps, &commodity);
            }
            flow->commodities.items[flow->commodities.count] = commodity;
            flow->commodities.count += commodity.entries.count > 0;
        }
    }
    return has_room;
}

/* A waypoint leads traffic through a node that bars transit, so a bound must allow that too. */
static void open_waypoints(nd_free_flow *flow, const nd_matrix *matrix) {
    const bool *given = flow->graph.bars_transit;
    bool *bars = given == NULL ? NULL : ND_NEW(&flow->pool, bool, flow->graph.node_count);
    for (int node = 0; bars != NULL && node < flow->graph.node_count; node++) {
        bars[node] = given[node];
    }
    for (int at = 0; bars != NULL && at < matrix->waypoints.count; at++) {
        bars[matrix->waypoints.items[at]] = false;
    }
    flow->graph.bars_transit = bars;
}

nd_status nd_free_flow_create(nd_free_flow *flow, const nd_state *state, nd_error *error) {
    *flow = (nd_free_flow){0};
    nd_pool *pool = &flow->pool;
    ND_TRY(nd_graph_build(state, ND_PACKETS, pool, &flow->graph, error));
    const int arcs = flow->graph.arc_count;
    const int nodes = flow->graph.node_count;
    nd_shortest_create(&flow->shortest, &flow->graph, pool);
    flow->queue_of = ND_NEW(pool, int, arcs);
    flow->queues = ND_NEW(pool, nd_free_queue, arcs);
    flow->carried = ND_NEW(pool, double, arcs);
    flow->waiting = ND_NEW(pool, double, nodes);
    flow->gain_marks = ND_NEW(pool, int, nodes);
    flow->loss_marks = ND_NEW(pool, int, nodes);
    flow->gaining = ND_NEW(pool, int, nodes);
    flow->losing = ND_NEW(pool, int, nodes + 1);
    ND_TRY_MEMORY(!pool->failed, error);
    const nd_link *links = state->network->links.items;
    double unit_bps = 0;
    for (int link = 0; link < state->network->links.count; link++) {
        unit_bps = fmax(unit_bps, links[link].capacity_bps);
    }
    for (int arc = 0; arc < arcs; arc++) {
        const nd_link *link = &links[nd_arc_link(arc)];
        flow->queue_of[arc] = link->mode == ND_SHARED ? arc & ~1 : arc;
        if (flow->graph.usable[arc]) {
            flow->queues[flow->queue_of[arc]].capacity = link->capacity_bps / unit_bps;
        }
    }
    ND_TRY_MEMORY(find_commodities(flow, state->matrix, unit_bps), error);
    open_waypoints(flow, state->matrix);
    return ND_MEMORY_STATUS(!pool->failed, error);
}

void nd_free_flow_free(nd_free_flow *flow) {
    for (int at = 0; at < flow->commodities.count; at++) {
        free(flow->commodities.items[at].entries.items);
        free(flow->commodities.items[at].carried.items);
    }
    free(flow->commodities.items);
    nd_pool_free(&flow->pool);
}

void nd_free_flow_set_lengths(nd_free_flow *flow, const double *lengths) {
    nd_edge *edges = flow->graph.in.edges;
    for (int at = 0; at < flow->graph.in.starts[flow->graph.node_count]; at++) {
        edges[at].weight = lengths[flow->queue_of[edges[at].arc]];
    }
}

double nd_free_flow_least_cost(nd_free_flow *flow) {
    double cost = 0;
    for (int index = 0; index < flow->commodities.count; index++) {
        const nd_commodity *commodity = &flow->commodities.items[index];
        find_paths(flow, commodity);
        for (int at = 0; at < commodity->entries.count; at++) {
            const nd_amount_at *entry = &commodity->entries.items[at];
            cost += entry->amount * flow->shortest.distances[entry->place];
        }
    }
    return cost;
}

static void carry(nd_free_flow *flow, const int *arcs, int count, double amount) {
    for (int at = 0; at < count; at++) {
        const double left = flow->carried[arcs[at]] + amount;
        flow->carried[arcs[at]] = left > DUST * fabs(amount) ? left : 0;
        flow->queues[flow->queue_of[arcs[at]]].load += amount;
    }
}

static void load_tree(nd_free_flow *flow, const nd_commodity *commodity) {
    const nd_shortest *tree = &flow->shortest;
    for (int at = 0; at < commodity->entries.count; at++) {
        flow->waiting[commodity->entries.items[at].place] += commodity->entries.items[at].amount;
    }
    for (int at = tree->reached_count - 1; at >= 0; at--) {
        const int node = tree->order[at];
        if (tree->distances[node] > 0 && flow->waiting[node] > 0) {
            carry(flow, &tree->next_arcs[node], 1, flow->waiting[node]);
            flow->waiting[nd_graph_head(&flow->graph, tree->next_arcs[node])] +=
                flow->waiting[node];
        }
        flow->waiting[node] = 0;
    }
}

/* Two ways between the same nodes, or from one node to the destination. */
typedef struct {
    const int *losing;
    int losing_count, gaining_count;
} detour;

/* What a further unit saves, once `amount` has moved. It falls with the amount. */
static double saving(const nd_free_flow *flow, const detour *way, double amount) {
    double sum = 0;
    for (int at = 0; at < way->losing_count; at++) {
        sum += nd_free_price(&flow->queues[flow->queue_of[way->losing[at]]], -amount);
    }
    for (int at = 0; at < way->gaining_count; at++) {
        sum -= nd_free_price(&flow->queues[flow->queue_of[flow->gaining[at]]], amount);
    }
    return sum;
}

/* Newton's step to where nothing more is saved. */
static double step_from(const nd_free_flow *flow, const detour *way, double amount, double saved) {
    double slope = 0;
    for (int at = 0; at < way->losing_count; at++) {
        const nd_free_queue *queue = &flow->queues[flow->queue_of[way->losing[at]]];
        slope += nd_free_price(queue, -amount) > 0 ? queue->slope : 0;
    }
    for (int at = 0; at < way->gaining_count; at++) {
        const nd_free_queue *queue = &flow->queues[flow->queue_of[flow->gaining[at]]];
        slope += nd_free_price(queue, amount) > 0 ? queue->slope : 0;
    }
    return slope > 0 ? saved / slope : 0;
}

/* Moves the best amount. True if that empties an arc. */
static bool shift(nd_free_flow *flow, const detour *way) {
    double high = INFINITY;
    for (int at = 0; at < way->losing_count; at++) {
        high = fmin(high, flow->carried[way->losing[at]]);
    }
    const double most = high;
    double saved = saving(flow, way, 0);
    if (saved <= 0 && way->gaining_count > 0) {
        return false;
    }
    double amount = most;
    if (saving(flow, way, most) < 0) {
        const double negligible = 1e-3 * saved;
        double low = amount = 0;
        for (int turn = 0; turn < SHIFT_REFINEMENTS && fabs(saved) > negligible; turn++) {
            amount += step_from(flow, way, amount, saved);
            amount = amount > low && amount < high ? amount : (low + high) / 2;
            saved = saving(flow, way, amount);
            *(saved >= -negligible ? &low : &high) = amount;
        }
        amount = low;
    }
    carry(flow, way->losing, way->losing_count, -amount);
    carry(flow, flow->gaining, way->gaining_count, amount);
    return amount == most;
}

static int fullest_arc_from(const nd_free_flow *flow, int node) {
    const nd_adjacency *out = &flow->graph.out;
    int fullest = ND_NONE;
    double most = 0;
    for (int at = out->starts[node]; at < out->starts[node + 1]; at++) {
        if (flow->carried[out->edges[at].arc] > most) {
            fullest = out->edges[at].arc;
            most = flow->carried[fullest];
        }
    }
    return fullest;
}

/* Follows the traffic from an arc until it meets the marked shortest path, arrives, or closes a
 * loop, which is then a detour with nothing to gain. So is a dead end that rounding has left. */
static detour follow(nd_free_flow *flow, int arc, int path_length) {
    detour way = {.losing = flow->losing};
    int count = 0;
    for (; arc != ND_NONE; arc = fullest_arc_from(flow, nd_graph_head(&flow->graph, arc))) {
        const int node = nd_graph_head(&flow->graph, arc);
        flow->losing[count++] = arc;
        if (flow->loss_marks[node] > 0) {
            way.losing += flow->loss_marks[node];
            break;
        }
        if (flow->gain_marks[node] > 0 || flow->shortest.distances[node] == 0) {
            way.gaining_count =
                flow->gain_marks[node] > 0 ? flow->gain_marks[node] - 1 : path_length;
            break;
        }
        flow->loss_marks[node] = count;
    }
    way.losing += arc == ND_NONE ? count - 1 : 0;
    way.losing_count = count - (int)(way.losing - flow->losing);
    for (int at = 0; at < count; at++) {
        flow->loss_marks[nd_graph_head(&flow->graph, flow->losing[at])] = 0;
    }
    return way;
}

static void relieve(nd_free_flow *flow, int arc) {
    const int start = flow->graph.tails[arc];
    int length = 0;
    flow->gain_marks[start] = 1;
    for (int node = start; flow->shortest.distances[node] > 0;) {
        flow->gaining[length] = flow->shortest.next_arcs[node];
        node = nd_graph_head(&flow->graph, flow->gaining[length++]);
        flow->gain_marks[node] = length + 1;
    }
    bool goes_on = true;
    for (int turn = 0; goes_on && turn < MOST_SHIFTS_OF_AN_ARC && flow->carried[arc] > 0; turn++) {
        const detour way = follow(flow, arc, length);
        goes_on = shift(flow, &way);
    }
    flow->gain_marks[start] = 0;
    for (int at = 0; at < length; at++) {
        flow->gain_marks[nd_graph_head(&flow->graph, flow->gaining[at])] = 0;
    }
}

bool nd_free_flow_improve(nd_free_flow *flow, nd_commodity *commodity) {
    nd_amounts *carried = &commodity->carried;
    const nd_shortest *tree = &flow->shortest;
    find_paths(flow, commodity);
    if (carried->count == 0) {
        load_tree(flow, commodity);
    }
    for (int at = 0; at < carried->count; at++) {
        flow->carried[carried->items[at].place] = carried->items[at].amount;
    }
    for (int at = 0; at < carried->count; at++) {
        const int arc = carried->items[at].place;
        const int tail = flow->graph.tails[arc];
        const double onward = tree->distances[nd_graph_head(&flow->graph, arc)];
        if (tree->next_arcs[tail] != arc &&
            onward + nd_free_price(&flow->queues[flow->queue_of[arc]], 0) > tree->distances[tail]) {
            relieve(flow, arc);
        }
    }
    bool has_room = true;
    carried->count = 0;
    for (int arc = 0; arc < flow->graph.arc_count; arc++) {
        if (flow->carried[arc] > 0) {
            has_room &= ND_PUSH(carried, ((nd_amount_at){arc, flow->carried[arc]})) != 0;
            flow->carried[arc] = 0;
        }
    }
    return has_room;
}
