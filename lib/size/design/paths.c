/* Laying one demand on the paths that add least to the smoothed cost. */
#include "size/design/state.h"

#include <assert.h>
#include <string.h>

enum { MOST_PARTS = 5, MOST_PUSHES = 6 };

/* Of the demands, those that look for paths with a little room first. */
#define GAP_SHARE 0.12

/* In ramps, for load over a link's cap. */
#define CAP_FACTOR 100.0

/* What a path pays beside its cost, to keep it within a demand's limits. */
typedef struct {
    double per_hop, per_second;
} pressure;

static inline double arc_cost(const nd_design_state *state, int arc, double amount) {
    const int index = nd_arc_link(arc);
    const nd_link_state *link = &state->links[index];
    const nd_link_terms *terms = &state->terms[index];
    const double load = link->loads[arc & terms->side_mask] + amount;
    double cost = terms->linear_price * amount;
    if (load > terms->cap) {
        cost += CAP_FACTOR * terms->ramp * fmin(load - terms->cap, amount);
    }
    if (load <= link->free_load || load <= terms->prepaid) {
        return cost;
    }
    const nd_cost_curve *curve = &state->costs->curves[index];
    return cost +
           nd_smooth_cost(curve, terms, nd_breakpoint_for(curve, load, link->breakpoint), load) -
           link->smooth_cost;
}

static int trace_path(nd_design_state *state, const nd_demand *demand) {
    const int *tails = state->design->graph.tails;
    int hop_count = 0;
    for (int node = demand->destination; node != demand->source;
         node = tails[state->last_arcs[node]]) {
        hop_count++;
    }
    int node = demand->destination;
    for (int hop = hop_count - 1; hop >= 0; hop--) {
        state->path[hop] = state->last_arcs[node];
        node = tails[state->path[hop]];
    }
    return hop_count;
}

/* A*, guided by the linear prices still to pay. Fills `path`, and returns its hops, or 0. */
static int search_path(nd_design_state *state, const nd_demand *demand, double amount,
                       pressure push) {
    const nd_graph *graph = &state->design->graph;
    const float *estimates =
        state->costs->estimates + (size_t)demand->destination * state->costs->estimate_stride;
    const double scale = state->estimate_scale * amount;
    double *distances = state->distances;
    nd_heap heap = {state->heap_entries, 0};
    for (int node = 0; node < graph->node_count; node++) {
        distances[node] = INFINITY;
    }
    distances[demand->source] = 0;
    nd_heap_push(&heap, 0, demand->source);
    int looked_at = graph->node_count / 8 + 8;
    while (heap.count > 0 && heap.entries[0].distance < distances[demand->destination]) {
        const int node = nd_heap_pop(&heap).node;
        const double distance = distances[node];
        if (distance < 0) {
            continue;
        }
        distances[node] = -1; /* settled */
        if (!nd_graph_has_transit(graph, node) && node != demand->source) {
            continue;
        }
        looked_at += 4 + graph->out.starts[node + 1] - graph->out.starts[node];
        for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
            const nd_edge *edge = &graph->out.edges[at];
            if (distances[edge->node] <= distance) {
                continue;
            }
            double via = distance + arc_cost(state, edge->arc, amount) + push.per_hop;
            if (push.per_second > 0) {
                via += push.per_second * state->design->links[nd_arc_link(edge->arc)].propagation_s;
            }
            const double guess = via + scale * estimates[edge->node];
            if (via < distances[edge->node] && guess < distances[demand->destination]) {
                distances[edge->node] = via;
                state->last_arcs[edge->node] = edge->arc;
                nd_heap_push(&heap, guess, edge->node);
            }
        }
    }
    state->work += looked_at;
    return distances[demand->destination] < INFINITY ? trace_path(state, demand) : 0;
}

static int cheapest_choice(nd_design_state *state, const nd_demand *demand, double amount) {
    const nd_design *design = state->design;
    double least = INFINITY;
    int hop_count = 0;
    for (int at = demand->choices.first; at < demand->choices.first + demand->choices.count; at++) {
        const nd_span hops = design->choices[at].arcs;
        const int *arcs = design->choice_arcs + hops.first;
        double cost =
            hops.count > demand->max_hops ||
                    nd_design_propagation_s(design, arcs, hops.count) > demand->max_propagation_s
                ? INFINITY
                : 0;
        for (int hop = 0; hop < hops.count; hop++) {
            cost += design->graph.usable[arcs[hop]] ? arc_cost(state, arcs[hop], amount) : INFINITY;
        }
        if (cost < least) {
            least = cost;
            hop_count = hops.count;
            memcpy(state->path, arcs, (size_t)hop_count * sizeof *arcs);
        }
        state->work += hops.count;
    }
    return hop_count;
}

/* A path that is too long is searched for again with its length ever dearer. */
static int cheapest_path(nd_design_state *state, const nd_demand *demand, double amount) {
    if (demand->choices.count > 0) {
        return cheapest_choice(state, demand, amount);
    }
    pressure push = {0, 0};
    for (int round = 0; round <= MOST_PUSHES; round++) {
        const int hop_count = search_path(state, demand, amount, push);
        const double propagation_s =
            isinf(demand->max_propagation_s)
                ? 0
                : nd_design_propagation_s(state->design, state->path, hop_count);
        if (hop_count == 0 ||
            (hop_count <= demand->max_hops && propagation_s <= demand->max_propagation_s)) {
            return hop_count;
        }
        const double harder =
            fabs(state->distances[demand->destination]) * (round + 1 < MOST_PUSHES ? 3 : 1e6);
        push.per_hop += hop_count > demand->max_hops ? harder / hop_count : 0;
        push.per_second += propagation_s > demand->max_propagation_s ? harder / propagation_s : 0;
    }
    return 0;
}

/* How much the path takes before some link that has room is full. */
static double room_on(const nd_design_state *state, int hop_count, double amount) {
    const double sliver = amount * 1e-6;
    for (int hop = 0; hop < hop_count; hop++) {
        const int index = nd_arc_link(state->path[hop]);
        const nd_link_state *link = &state->links[index];
        const nd_link_terms *terms = &state->terms[index];
        const double top = fmin(fmax(link->free_load, terms->prepaid), terms->cap);
        const double room = top - link->loads[state->path[hop] & terms->side_mask];
        amount = room > sliver && room < amount ? room : amount;
    }
    return amount;
}

bool nd_design_route(nd_design_state *state, int index) {
    const nd_demand *demand = &state->design->demands[index];
    double left = nd_design_quantize(state->costs, demand->amount);
    /* A path that is cheapest for a small part is often one with too little room for all. */
    const bool seeks_gaps = nd_random_unit(&state->random) < GAP_SHARE;
    for (int part = 1; left > 0; part++) {
        const bool is_last = part == MOST_PARTS || state->design->is_single_path;
        const double probe =
            is_last || !seeks_gaps ? left : left * (0.05 + 0.5 * nd_random_unit(&state->random));
        const int hop_count = cheapest_path(state, demand, probe);
        if (hop_count == 0) {
            return false;
        }
        const double amount = is_last ? left : room_on(state, hop_count, left);
        assert(amount > 0 && amount <= left);
        nd_design_lay(state, index, amount, state->path, hop_count);
        left -= amount;
    }
    return true;
}
