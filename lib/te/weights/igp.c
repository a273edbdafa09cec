#include "te/weights/igp.h"

#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"

static void copy_edges(nd_igp *igp, nd_adjacency *adjacency, int **places) {
    const int count = adjacency->starts[igp->graph.node_count];
    const nd_edge *given = adjacency->edges;
    adjacency->edges = ND_NEW(&igp->pool, nd_edge, count);
    *places = ND_NEW(&igp->pool, int, igp->graph.arc_count);
    for (int at = 0; !igp->pool.failed && at < count; at++) {
        adjacency->edges[at] = given[at];
        (*places)[given[at].arc] = at;
    }
}

static void give_bits(nd_igp *igp) {
    igp->cell_count = igp->graph.node_count;
    igp->lan_exit_weight = 0.5; /* below any new metric */
    for (int node = 0; node < igp->graph.node_count; node++) {
        const int degree = nd_degree(igp, node);
        const bool is_wide = degree > ND_CELL_EDGES;
        if (is_wide) {
            igp->more_cells[node] = (nd_span){igp->cell_count, (degree - 1) / ND_CELL_EDGES + 1};
            igp->cell_count += igp->more_cells[node].count;
            igp->uneven_bits[node] = UINT64_MAX;
        }
        for (int at = 0; at < degree; at++) {
            const nd_edge *edge = &nd_edges_from(igp, node)[at];
            igp->bits[edge->arc] = UINT64_C(1) << at % ND_CELL_EDGES;
            igp->holders[edge->arc] =
                is_wide ? igp->more_cells[node].first + at / ND_CELL_EDGES : node;
            igp->uneven_bits[node] |= nd_is_lan(igp, edge->node) ? igp->bits[edge->arc] : 0;
            if (nd_is_lan(igp, node)) {
                igp->lan_exit_weight = fmin(igp->lan_exit_weight, edge->weight);
            }
        }
    }
}

static void create_scratch(nd_igp *igp) {
    nd_pool *pool = &igp->pool;
    const int nodes = igp->graph.node_count;
    while (igp->ring_mask < (unsigned)nodes) {
        igp->ring_mask = 2 * igp->ring_mask + 1;
    }
    igp->saved_at = ND_NEW(pool, int, igp->cell_count);
    igp->waiting = ND_NEW(pool, int, igp->ring_mask + 1);
    igp->is_waiting = ND_NEW(pool, bool, nodes);
    igp->arriving_bps = ND_NEW(pool, double, nodes);
    igp->onward_s = ND_NEW(pool, double, nodes);
    igp->affected = ND_NEW(pool, int, nodes + 1);
    nd_shortest_create(&igp->shortest, &igp->graph, pool);
    igp->areas = nd_areas_create(&igp->graph, pool);
    igp->forwards = ND_NEW(pool, bool, igp->graph.arc_count);
    igp->steps = ND_NEW(pool, nd_step, igp->graph.step_room);
}

nd_status nd_igp_create(nd_igp *igp, const nd_offer *offer, bool wants_cells, nd_error *error) {
    *igp = (nd_igp){.offer = offer, .graph = offer->graph};
    nd_pool *pool = &igp->pool;
    const size_t nodes = (size_t)offer->graph.node_count;
    copy_edges(igp, &igp->graph.out, &igp->out_places);
    copy_edges(igp, &igp->graph.in, &igp->in_places);
    igp->bps = ND_NEW(pool, double, offer->queue_count);
    igp->kept_bps = ND_NEW(pool, double, offer->queue_count);
    igp->bits = ND_NEW(pool, uint64_t, offer->graph.arc_count);
    igp->holders = ND_NEW(pool, int, offer->graph.arc_count);
    igp->more_cells = ND_NEW(pool, nd_span, nodes);
    igp->uneven_bits = ND_NEW(pool, uint64_t, nodes);
    ND_TRY_MEMORY(!pool->failed, error);
    give_bits(igp);
    create_scratch(igp);
    if (wants_cells && igp->areas == NULL) {
        igp->cells =
            ND_NEW(pool, nd_igp_cell, (size_t)igp->cell_count * (size_t)offer->destination_count);
    }
    return ND_MEMORY_STATUS(!pool->failed, error);
}

void nd_igp_free(nd_igp *igp) {
    free(igp->journal.items);
    nd_pool_free(&igp->pool);
}

static double edge_weight(const nd_igp *igp, int arc, double metric) {
    if (nd_is_lan(igp, igp->graph.tails[arc])) {
        return igp->lan_exit_weight;
    }
    return nd_is_lan(igp, nd_graph_head(&igp->graph, arc)) ? metric - igp->lan_exit_weight : metric;
}

static void set_edges(nd_igp *igp, int arc, double weight) {
    igp->graph.out.edges[igp->out_places[arc]].weight = weight;
    igp->graph.in.edges[igp->in_places[arc]].weight = weight;
}

/* Passes on what has arrived at a node, and notes its next hops in any cells. */
static void forward(nd_igp *igp, int node, nd_igp_cell *cells) {
    const nd_graph *graph = &igp->graph;
    const int ways = igp->areas != NULL
                         ? nd_steps_over(graph, igp->forwards, node, igp->steps)
                         : nd_steps_from(graph, igp->shortest.distances, node, igp->steps);
    for (int way = 0; way < ways; way++) {
        const int arc = igp->steps[way].arc;
        const double bps = igp->arriving_bps[node] / ways;
        igp->bps[igp->offer->queues[arc]] += bps;
        igp->arriving_bps[nd_graph_head(graph, arc)] += bps;
        if (cells != NULL) {
            cells[node].next |= igp->holders[arc] != node;
            cells[igp->holders[arc]].next |= igp->bits[arc];
        }
    }
}

static void route_to(nd_igp *igp, int index) {
    const nd_destination *destination = &igp->offer->destinations[index];
    const nd_leg leg = nd_leg_to(&igp->graph, &destination->node);
    nd_shortest *shortest = &igp->shortest;
    if (igp->areas != NULL) {
        nd_areas_find(igp->areas, &leg, shortest, igp->forwards);
    } else {
        nd_shortest_find_nearest(shortest, &igp->graph, leg.items, leg.count);
    }
    const nd_source *sources = igp->offer->sources + destination->sources.first;
    for (int at = 0; at < destination->sources.count; at++) {
        igp->arriving_bps[sources[at].node] += sources[at].bps;
    }
    nd_igp_cell *cells = igp->cells != NULL ? nd_cells_to(igp, index) : NULL;
    if (cells != NULL) {
        memset(cells, 0, (size_t)igp->cell_count * sizeof *cells);
    }
    for (int rank = shortest->reached_count - 1; rank >= leg.count; rank--) {
        forward(igp, shortest->order[rank], cells);
    }
    for (int node = 0; node < igp->graph.node_count; node++) {
        if (cells != NULL) {
            cells[node].distance = shortest->distances[node];
            cells[node].bps = igp->arriving_bps[node];
        }
        igp->arriving_bps[node] = 0;
    }
    igp->work += (int64_t)2 * igp->graph.node_count;
}

static void copy_loads(const nd_igp *igp, double *to, const double *from) {
    memcpy(to, from, (size_t)igp->offer->queue_count * sizeof *to);
}

static void route_all(nd_igp *igp) {
    copy_loads(igp, igp->bps, igp->offer->fixed_bps);
    for (int index = 0; index < igp->offer->destination_count; index++) {
        route_to(igp, index);
    }
}

void nd_igp_set(nd_igp *igp, const double *weights) {
    for (int arc = 0; arc < igp->graph.arc_count; arc++) {
        if (igp->graph.usable[arc]) {
            set_edges(igp, arc, edge_weight(igp, arc, weights[arc]));
        }
    }
    route_all(igp);
    nd_igp_keep(igp);
}

bool nd_igp_attempt(nd_igp *igp, const nd_move *move, double hopeless) {
    bool is_whole = true;
    for (const nd_edit *edit = move->edits; edit < move->edits + move->count; edit++) {
        if (!igp->graph.usable[edit->arc]) {
            continue;
        }
        const double former = igp->graph.out.edges[igp->out_places[edit->arc]].weight;
        igp->undoing.edits[igp->undoing.count++] = (nd_edit){edit->arc, former};
        set_edges(igp, edit->arc, edge_weight(igp, edit->arc, edit->weight));
        if (igp->cells != NULL && !igp->has_failed) {
            const bool is_last = edit == move->edits + move->count - 1;
            is_whole &= nd_igp_mend(igp, edit->arc, former, is_last ? hopeless : INFINITY);
        }
    }
    if (igp->cells == NULL) {
        route_all(igp);
    }
    igp->work += igp->journal.count + igp->offer->queue_count / 64 + 4;
    return is_whole;
}

void nd_igp_keep(nd_igp *igp) {
    copy_loads(igp, igp->kept_bps, igp->bps);
    igp->journal.count = igp->undoing.count = 0;
}

void nd_igp_take_back(nd_igp *igp) {
    for (int at = igp->journal.count - 1; at >= 0; at--) {
        const nd_saved_cell *saved = &igp->journal.items[at];
        nd_cells_to(igp, saved->destination)[saved->cell] = saved->was;
    }
    for (int at = 0; at < igp->undoing.count; at++) {
        set_edges(igp, igp->undoing.edits[at].arc, igp->undoing.edits[at].weight);
    }
    copy_loads(igp, igp->bps, igp->kept_bps);
    igp->journal.count = igp->undoing.count = 0;
}

/* The propagation on the slowest path from a node. `onward_s` is below 0 until it is known. */
static double find_onward_s(nd_igp *igp, const nd_igp_cell *cells, int start) {
    double *onward_s = igp->onward_s;
    int *path = igp->waiting;
    path[0] = start;
    for (int depth = onward_s[start]<0; depth> 0;) {
        const int node = path[depth - 1];
        int unknown = ND_NONE;
        double slowest_s = 0;
        for (int at = 0; at < nd_degree(igp, node); at++) {
            const nd_edge *edge = &nd_edges_from(igp, node)[at];
            if (!nd_forwards(igp, cells, edge->arc)) {
                continue;
            }
            const double delay_s = igp->offer->propagation_s[edge->arc] + onward_s[edge->node];
            unknown = onward_s[edge->node] < 0 ? edge->node : unknown;
            slowest_s = delay_s > slowest_s ? delay_s : slowest_s;
        }
        if (unknown != ND_NONE) {
            path[depth++] = unknown;
        } else {
            onward_s[path[--depth]] = slowest_s;
        }
    }
    return onward_s[start];
}

static bool keeps_delays(nd_igp *igp, int index) {
    const nd_span span = igp->offer->destinations[index].sources;
    for (int node = 0; node < igp->graph.node_count; node++) {
        igp->onward_s[node] = -1;
    }
    igp->work += span.count / 2;
    for (int at = span.first; at < span.first + span.count; at++) {
        const nd_source *source = &igp->offer->sources[at];
        if (!isinf(source->max_delay_s) &&
            nd_exceeds(find_onward_s(igp, nd_cells_to(igp, index), source->node),
                       source->max_delay_s)) {
            return false;
        }
    }
    return true;
}

bool nd_igp_keeps_limits(nd_igp *igp) {
    const nd_offer *offer = igp->offer;
    for (int arc = 0; offer->ceilings_bps != NULL && arc < offer->graph.arc_count; arc++) {
        if (nd_exceeds(igp->bps[arc], fmax(offer->ceilings_bps[arc], igp->kept_bps[arc]))) {
            return false;
        }
    }
    int checked = ND_NONE;
    for (int at = 0; offer->propagation_s != NULL && at < igp->journal.count; at++) {
        const nd_saved_cell *saved = &igp->journal.items[at];
        if (saved->destination != checked &&
            offer->destinations[saved->destination].has_delay_limit &&
            saved->was.next != nd_cells_to(igp, saved->destination)[saved->cell].next) {
            checked = saved->destination;
            if (!keeps_delays(igp, checked)) {
                return false;
            }
        }
    }
    return true;
}
