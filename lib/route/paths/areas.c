#include "route/paths/areas.h"

#include <string.h>

#include "model/forwarding/area_id.h"

enum { BACKBONE = 0, LEVEL_1 = 1, LEVEL_2 = 2, NO_AREA = -1 };

typedef enum { WITHIN_AREA, OVER_BACKBONE, TO_BORDER } route_kind;

/* A seat is a node in one area, or in level 1. Seat n is node n in the backbone, or in level 2. */
struct nd_areas {
    const nd_graph *graph;
    bool is_isis;
    int seat_count;
    int *node_of;      /* by seat */
    int *next_seat;    /* by seat: another of its node, or ND_NONE */
    int64_t *area_of;  /* by seat */
    int *local_seats;  /* by arc: at its tail, or ND_NONE if it is in the backbone alone */
    bool *is_backbone; /* by link */
    bool *is_border;   /* by node: it is in the backbone, and tells each of its areas of the rest */
    bool *is_attached; /* by node: a link of it in the backbone is up */
    int64_t *home_areas; /* by node: where its own address is; NO_AREA for all that it is in */
    double *distances;   /* by seat, in the search at hand */
    nd_heap heap;
};

static int64_t area_named(const nd_network *network, int text) {
    uint32_t id = 0;
    return text != 0 && nd_area_id_parse(nd_network_text(network, text), &id) ? (int64_t)id
                                                                              : NO_AREA;
}

/* The sum of those that it is in. */
static int levels_of(const nd_network *network, const nd_link *link) {
    static const char *const names[] = {"1", "2", "1-2"};
    for (int at = 0; link->level != 0 && at < ND_COUNT_OF(names); at++) {
        if (strcmp(nd_network_text(network, link->level), names[at]) == 0) {
            return at + 1;
        }
    }
    return 0;
}

nd_hierarchy nd_hierarchy_of(const nd_network *network) {
    int64_t last_area = NO_AREA;
    int last_levels = 0;
    bool has_areas = false;
    bool has_backbone = false;
    for (int at = 0; at < network->links.count; at++) {
        const int levels = levels_of(network, &network->links.items[at]);
        const int64_t area = area_named(network, network->links.items[at].area);
        if (levels != 0 && last_levels != 0 && levels != last_levels) {
            return ND_ISIS_LEVELS;
        }
        has_areas |= area != NO_AREA && last_area != NO_AREA && area != last_area;
        has_backbone |= area == BACKBONE;
        last_levels = levels != 0 ? levels : last_levels;
        last_area = area != NO_AREA ? area : last_area;
    }
    for (int at = 0; has_areas && !has_backbone && at < network->nodes.count; at++) {
        has_backbone = area_named(network, network->nodes.items[at].area) == BACKBONE;
    }
    return has_areas && has_backbone ? ND_OSPF_AREAS : ND_FLAT;
}

static int take_seat(nd_areas *areas, int node, int64_t area) {
    int seat = node;
    while (areas->area_of[seat] != area) {
        if (areas->next_seat[seat] == ND_NONE) {
            const int fresh = areas->next_seat[seat] = areas->seat_count++;
            areas->node_of[fresh] = node;
            areas->area_of[fresh] = area;
            areas->next_seat[fresh] = ND_NONE;
        }
        seat = areas->next_seat[seat];
    }
    return seat;
}

/* `area` is the one that it is in beside the backbone, if above 0. */
static void enter_link(nd_areas *areas, int link, bool is_backbone, int64_t area) {
    const nd_graph *graph = areas->graph;
    areas->is_backbone[link] = is_backbone;
    for (int arc = 2 * link; arc < 2 * link + 2; arc++) {
        const int node = graph->tails[arc];
        areas->local_seats[arc] = area > BACKBONE ? take_seat(areas, node, area) : ND_NONE;
        areas->is_border[node] |= is_backbone;
        areas->is_attached[node] |= is_backbone && graph->usable[arc];
    }
}

/* A link that names no area, such as one that a study adds, makes no new border if it can. */
static int64_t likely_area(const nd_areas *areas, const nd_link *link) {
    const int inner = areas->is_border[link->from] ? link->to : link->from;
    const int other = link->from + link->to - inner;
    if (areas->next_seat[inner] != ND_NONE) {
        return areas->is_border[inner] ? BACKBONE : areas->area_of[areas->next_seat[inner]];
    }
    return areas->is_border[other] || areas->next_seat[other] == ND_NONE
               ? BACKBONE
               : areas->area_of[areas->next_seat[other]];
}

static void enter_links(nd_areas *areas, const nd_network *network) {
    for (int at = 0; at < network->links.count; at++) {
        const nd_link *link = &network->links.items[at];
        if (areas->is_isis) {
            const int levels = levels_of(network, link);
            enter_link(areas, at, (levels & LEVEL_2) != 0, levels & LEVEL_1);
        } else {
            const int64_t area = area_named(network, link->area);
            enter_link(areas, at, area == BACKBONE, area);
        }
    }
    for (int at = 0; at < network->links.count; at++) {
        const int arc = 2 * at;
        if (!areas->is_backbone[at] && areas->local_seats[arc] == ND_NONE) {
            const int64_t area = likely_area(areas, &network->links.items[at]);
            enter_link(areas, at, area == BACKBONE, area);
        }
    }
}

nd_areas *nd_areas_create(const nd_graph *graph, nd_pool *pool) {
    const nd_network *network = graph->network;
    const nd_hierarchy hierarchy = nd_hierarchy_of(network);
    nd_areas *areas = hierarchy == ND_FLAT ? NULL : ND_NEW(pool, nd_areas, 1);
    if (areas == NULL) {
        return NULL;
    }
    const int most_seats = graph->node_count + graph->arc_count;
    *areas = (nd_areas){
        .graph = graph, .is_isis = hierarchy == ND_ISIS_LEVELS, .seat_count = graph->node_count};
    areas->node_of = ND_NEW(pool, int, most_seats);
    areas->next_seat = ND_NEW(pool, int, most_seats);
    areas->area_of = ND_NEW(pool, int64_t, most_seats);
    areas->distances = ND_NEW(pool, double, most_seats);
    areas->heap.entries = ND_NEW(pool, nd_heap_entry, most_seats + 2 * graph->arc_count + 1);
    areas->local_seats = ND_NEW(pool, int, graph->arc_count);
    areas->is_backbone = ND_NEW(pool, bool, network->links.count);
    areas->is_border = ND_NEW(pool, bool, graph->node_count);
    areas->is_attached = ND_NEW(pool, bool, graph->node_count);
    areas->home_areas = ND_NEW(pool, int64_t, graph->node_count);
    if (pool->failed) {
        return NULL;
    }
    for (int node = 0; node < graph->node_count; node++) {
        areas->node_of[node] = node;
        areas->next_seat[node] = ND_NONE;
        areas->home_areas[node] =
            areas->is_isis ? NO_AREA : area_named(network, network->nodes.items[node].area);
        areas->is_border[node] = areas->home_areas[node] == BACKBONE;
    }
    enter_links(areas, network);
    return areas;
}

/* One search, for the routes of one kind. */
typedef struct {
    nd_areas *areas;
    route_kind kind;
    int end_count;
    nd_shortest *found;
} search;

/* Where the arc leaves its tail in the same area as `seat`, which is at its head; or ND_NONE. */
static int seat_behind(const nd_areas *areas, int arc, int seat) {
    if (seat < areas->graph->node_count) {
        return areas->is_backbone[nd_arc_link(arc)] ? areas->graph->tails[arc] : ND_NONE;
    }
    return areas->local_seats[arc ^ 1] == seat ? areas->local_seats[arc] : ND_NONE;
}

static void offer(nd_areas *areas, int seat, double distance) {
    if (distance < areas->distances[seat]) {
        areas->distances[seat] = distance;
        nd_heap_push(&areas->heap, distance, seat);
    }
}

static void start_at_end(nd_areas *areas, int node) {
    const int64_t home = areas->home_areas[node];
    for (int seat = node; seat != ND_NONE; seat = areas->next_seat[seat]) {
        if (areas->is_isis ? seat != node : home == NO_AREA || home == areas->area_of[seat]) {
            offer(areas, seat, 0);
        }
    }
}

/* Level 1 learns no distances from level 2, and leaves by its nearest attached router. */
static void start_at_border(const search *job, int node) {
    nd_areas *areas = job->areas;
    const double distance = job->found->distances[node];
    if (job->kind == OVER_BACKBONE) {
        offer(areas, node, distance);
        return;
    }
    for (int seat = areas->next_seat[node]; seat != ND_NONE; seat = areas->next_seat[seat]) {
        offer(areas, seat, areas->is_isis ? 0 : distance);
    }
}

static void start(const search *job) {
    nd_areas *areas = job->areas;
    const nd_graph *graph = areas->graph;
    for (int seat = 0; seat < areas->seat_count; seat++) {
        areas->distances[seat] = INFINITY;
    }
    for (int rank = 0; rank < job->found->reached_count; rank++) {
        const int node = job->found->order[rank];
        const bool is_lan = graph->is_lan != NULL && graph->is_lan[node];
        if (job->kind == WITHIN_AREA) {
            start_at_end(areas, node);
        } else if (rank < job->end_count ||
                   (areas->is_border[node] && !is_lan && nd_graph_has_transit(graph, node))) {
            start_at_border(job, node);
        }
    }
}

/* A router of the backbone takes no route that another border offers through an area. */
static bool settle(const search *job, int node, double distance) {
    const nd_graph *graph = job->areas->graph;
    nd_shortest *found = job->found;
    if (isinf(found->distances[node])) {
        if (job->kind == TO_BORDER && job->areas->is_attached[node] &&
            (graph->is_lan == NULL || !graph->is_lan[node])) {
            return false;
        }
        found->distances[node] = distance;
        found->order[found->reached_count++] = node;
    }
    return nd_node_accepts(graph, found->distances, node);
}

static void spread(const search *job) {
    nd_areas *areas = job->areas;
    const nd_adjacency *in = &areas->graph->in;
    while (areas->heap.count > 0) {
        const nd_heap_entry nearest = nd_heap_pop(&areas->heap);
        const int node = areas->node_of[nearest.node];
        if (nearest.distance > areas->distances[nearest.node] ||
            !settle(job, node, nearest.distance)) {
            continue;
        }
        for (int at = in->starts[node]; at < in->starts[node + 1]; at++) {
            const int seat = seat_behind(areas, in->edges[at].arc, nearest.node);
            if (seat != ND_NONE) {
                offer(areas, seat, nearest.distance + in->edges[at].weight);
            }
        }
    }
}

static bool is_tight(const nd_areas *areas, double distance, const nd_edge *edge, int far_seat) {
    const nd_edge to_seat = {.weight = edge->weight, .node = far_seat};
    return far_seat != ND_NONE && nd_edge_is_tight(areas->distances, distance, &to_seat);
}

static void choose_hops(const search *job, int node, bool *forwards) {
    const nd_areas *areas = job->areas;
    const nd_graph *graph = areas->graph;
    const double *distances = job->found->distances;
    for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
        const nd_edge *edge = &graph->out.edges[at];
        const int in_backbone = areas->is_backbone[nd_arc_link(edge->arc)] ? edge->node : ND_NONE;
        forwards[edge->arc] =
            isfinite(distances[edge->node]) && nd_node_accepts(graph, distances, edge->node) &&
            (is_tight(areas, distances[node], edge, in_backbone) ||
             is_tight(areas, distances[node], edge, areas->local_seats[edge->arc ^ 1]));
    }
}

void nd_areas_find(nd_areas *areas, const nd_leg *leg, nd_shortest *found, bool *forwards) {
    memset(forwards, 0, (size_t)areas->graph->arc_count * sizeof *forwards);
    for (int node = 0; node < areas->graph->node_count; node++) {
        found->distances[node] = INFINITY;
    }
    for (int at = 0; at < leg->count; at++) {
        found->distances[leg->items[at]] = 0;
        found->order[at] = leg->items[at];
    }
    found->reached_count = leg->count;
    for (route_kind kind = WITHIN_AREA; kind <= TO_BORDER; kind++) {
        const search job = {areas, kind, leg->count, found};
        const int first = found->reached_count;
        start(&job);
        spread(&job);
        for (int rank = first; rank < found->reached_count; rank++) {
            choose_hops(&job, found->order[rank], forwards);
        }
    }
}

static int count_next_hops(const nd_graph *graph, const bool *forwards, int node) {
    if (graph->is_lan == NULL || !graph->is_lan[node]) {
        return 1;
    }
    int count = 0;
    for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
        count += forwards[graph->out.edges[at].arc];
    }
    return count > 0 ? count : 1;
}

int nd_steps_over(const nd_graph *graph, const bool *forwards, int node, nd_step *steps) {
    int ways = 0;
    for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
        const nd_edge *edge = &graph->out.edges[at];
        for (int left = forwards[edge->arc] ? count_next_hops(graph, forwards, edge->node) : 0;
             left > 0; left--) {
            steps[ways++].arc = edge->arc;
        }
    }
    for (int way = 0; way < ways; way++) {
        steps[way].ways = ways;
    }
    return ways;
}
