#include "eval/report/exhibit.h"

#include <math.h>

#include "eval/judge.h"
#include "eval/report/exhibit_forwarding.h"
#include "eval/report/parts.h"
#include "model/forwarding/groups.h"
#include "model/geometry.h"

#define INDEX_COLUMN(key) ND_NUMBER_COLUMN(key, NULL, ND_COUNT)

enum { STATE_NAME, STATE_MATRIX, STATE_FACTOR };
static const nd_column STATE_COLUMNS[] = {ND_TEXT_COLUMN("name", NULL), INDEX_COLUMN("matrix"),
                                          ND_NUMBER_COLUMN("factor", NULL, ND_RATIO)};

enum { ARC_LOAD, ARC_UTILIZATION, ARC_STANDING };
static const nd_column ARC_COLUMNS[] = {ND_NUMBER_COLUMN("load_bps", NULL, ND_RATE),
                                        ND_NUMBER_COLUMN("utilization", NULL, ND_UTILIZATION),
                                        INDEX_COLUMN("standing")};

enum { GROUP_OFFERED, GROUP_BLOCKING };
static const nd_column GROUP_COLUMNS[] = {ND_NUMBER_COLUMN("offered_erlangs", NULL, ND_LOAD),
                                          ND_NUMBER_COLUMN("blocking", NULL, ND_PROBABILITY)};

enum { TRIP_STANDING, TRIP_FIRST_ROUTE, TRIP_ROUTE_COUNT, TRIP_BLOCKING, TRIP_AMOUNT };
static const nd_column TRIP_COLUMNS[] = {INDEX_COLUMN("standing"), INDEX_COLUMN("first_route"),
                                         INDEX_COLUMN("route_count"),
                                         ND_NUMBER_COLUMN("blocking", NULL, ND_PROBABILITY),
                                         ND_NUMBER_COLUMN("amount", NULL, ND_NUMBER)};

enum { ROUTE_SHARE, ROUTE_IS_OVERFLOW, ROUTE_BLOCKING, ROUTE_ENTRY };
static const nd_column ROUTE_COLUMNS[] = {
    ND_NUMBER_COLUMN("share", NULL, ND_PROBABILITY), ND_FLAG_COLUMN("overflow", NULL),
    ND_NUMBER_COLUMN("blocking", NULL, ND_PROBABILITY), INDEX_COLUMN("entry")};

enum { HOP_ARC, HOP_DELAY, HOP_BLOCKING };
static const nd_column HOP_COLUMNS[] = {INDEX_COLUMN("arc"),
                                        ND_NUMBER_COLUMN("delay_s", NULL, ND_TIME),
                                        ND_NUMBER_COLUMN("blocking", NULL, ND_PROBABILITY)};

enum { PLACE_TAIL, PLACE_HEAD };
static const nd_column PLACE_COLUMNS[] = {INDEX_COLUMN("tail"), INDEX_COLUMN("head")};

static void add_nodes(const nd_network *network, nd_result *result) {
    enum { ID, LAT, LON, IS_LAN, HAS_TRANSIT, IS_DOWN, AVAILABILITY };
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("id", NULL),
                                        ND_NUMBER_COLUMN("lat", NULL, ND_NUMBER),
                                        ND_NUMBER_COLUMN("lon", NULL, ND_NUMBER),
                                        ND_FLAG_COLUMN("lan", NULL),
                                        ND_FLAG_COLUMN("transit", NULL),
                                        ND_FLAG_COLUMN("down", NULL),
                                        ND_NUMBER_COLUMN("availability", NULL, ND_AVAILABILITY)};
    nd_table *table = nd_result_add_exhibit(result, "nodes", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int node = 0; node < network->nodes.count; node++) {
        const nd_node *item = &network->nodes.items[node];
        nd_table_add_row(table, 0);
        nd_row_text(table, ID, nd_node_id(network, node));
        nd_row_number(table, LAT, item->lat);
        nd_row_number(table, LON, item->lon);
        nd_row_number(table, IS_LAN, item->role == ND_LAN);
        nd_row_number(table, HAS_TRANSIT, !item->bars_transit);
        nd_row_number(table, IS_DOWN, item->is_down);
        nd_row_number(table, AVAILABILITY, item->availability);
    }
}

static void add_links(const nd_network *network, nd_result *result) {
    enum {
        ID,
        FROM,
        TO,
        IS_ONE_WAY,
        CAPACITY,
        TRUNKS,
        PROPAGATION,
        WEIGHT,
        REVERSE_WEIGHT,
        MEMBERS,
        MIN_MEMBERS,
        IS_DOWN,
        AVAILABILITY
    };
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("id", NULL),
                                        INDEX_COLUMN("from"),
                                        INDEX_COLUMN("to"),
                                        ND_FLAG_COLUMN("one_way", NULL),
                                        ND_NUMBER_COLUMN("capacity_bps", NULL, ND_RATE),
                                        ND_NUMBER_COLUMN("trunks", NULL, ND_COUNT),
                                        ND_NUMBER_COLUMN("propagation_s", NULL, ND_TIME),
                                        ND_NUMBER_COLUMN("weight", NULL, ND_NUMBER),
                                        ND_NUMBER_COLUMN("reverse_weight", NULL, ND_NUMBER),
                                        INDEX_COLUMN("members"),
                                        INDEX_COLUMN("min_members"),
                                        ND_FLAG_COLUMN("down", NULL),
                                        ND_NUMBER_COLUMN("availability", NULL, ND_AVAILABILITY)};
    nd_table *table = nd_result_add_exhibit(result, "links", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        nd_table_add_row(table, 0);
        nd_row_text(table, ID, nd_link_id(network, index));
        nd_row_number(table, FROM, link->from);
        nd_row_number(table, TO, link->to);
        nd_row_number(table, IS_ONE_WAY, link->mode == ND_ONE_WAY);
        nd_row_number(table, CAPACITY, link->capacity_bps);
        nd_row_number(table, TRUNKS, link->trunks);
        nd_row_number(table, PROPAGATION, nd_link_propagation_s(network, link));
        nd_row_number(table, WEIGHT, nd_arc_weight(network, 2 * index));
        nd_row_number(table, REVERSE_WEIGHT, nd_arc_weight(network, 2 * index + 1));
        nd_row_number(table, MEMBERS, link->members);
        nd_row_number(table, MIN_MEMBERS, link->min_members);
        nd_row_number(table, IS_DOWN, nd_link_is_out(network, index));
        nd_row_number(table, AVAILABILITY, link->availability);
    }
}

nd_state_tables nd_exhibit_network(const nd_network *network, nd_result *result) {
    static const nd_column NAME = ND_TEXT_COLUMN("name", NULL);
    nd_table *named = nd_result_add_exhibit(result, "network", &NAME, 1);
    nd_table_add_row(named, 0);
    nd_row_text(named, 0, nd_network_text(network, network->label.name));
    add_nodes(network, result);
    add_links(network, result);
    nd_state_tables tables = {.network = network};
    tables.states =
        nd_result_add_exhibit(result, "states", STATE_COLUMNS, ND_COUNT_OF(STATE_COLUMNS));
    tables.arcs = nd_table_add_child(tables.states, "arcs", ARC_COLUMNS, ND_COUNT_OF(ARC_COLUMNS));
    tables.groups =
        nd_table_add_child(tables.states, "groups", GROUP_COLUMNS, ND_COUNT_OF(GROUP_COLUMNS));
    tables.trips =
        nd_table_add_child(tables.states, "trips", TRIP_COLUMNS, ND_COUNT_OF(TRIP_COLUMNS));
    tables.routes =
        nd_table_add_child(tables.states, "routes", ROUTE_COLUMNS, ND_COUNT_OF(ROUTE_COLUMNS));
    tables.hops = nd_table_add_child(tables.routes, "hops", HOP_COLUMNS, ND_COUNT_OF(HOP_COLUMNS));
    tables.places =
        nd_table_add_child(tables.routes, "places", PLACE_COLUMNS, ND_COUNT_OF(PLACE_COLUMNS));
    nd_exhibit_forwarding(network, &tables, result);
    return tables;
}

static void put_waypoints(const nd_network *network, const nd_matrix *matrix, nd_span via,
                          nd_table *table, int column) {
    const char *names[ND_MOST_WAYPOINTS];
    for (int at = 0; at < via.count; at++) {
        names[at] = nd_node_id(network, matrix->waypoints.items[via.first + at]);
    }
    if (via.count > 0) {
        nd_row_list(table, column, names, via.count);
    }
}

void nd_exhibit_flows(const nd_network *network, nd_result *result) {
    enum { ID, FROM, TO, IS_CALL, AMOUNT, CLASS, VIA, IS_STEERED };
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("id", NULL),
                                        INDEX_COLUMN("from"),
                                        INDEX_COLUMN("to"),
                                        ND_FLAG_COLUMN("call", NULL),
                                        ND_NUMBER_COLUMN("amount", NULL, ND_RATE),
                                        ND_TEXT_COLUMN("class", NULL),
                                        ND_LIST_COLUMN("via", NULL),
                                        ND_FLAG_COLUMN("steered", NULL)};
    nd_table *matrices = nd_result_add_exhibit(result, "matrices", NULL, 0);
    nd_table *table = nd_table_add_child(matrices, "flows", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        nd_table_add_row(matrices, 0);
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const nd_flow *item = &matrix->flows.items[flow];
            const nd_profile *profile = nd_flow_profile(matrix, flow);
            nd_flow_name room;
            nd_table_add_row(table, 0);
            /* The page makes FROM-to-TO itself, which spares most of its bytes. */
            nd_row_text(table, ID,
                        item->id == -1 ? NULL : nd_flow_id(network, matrix, flow, &room));
            nd_row_number(table, FROM, item->from);
            nd_row_number(table, TO, item->to);
            nd_row_number(table, IS_CALL, profile->traffic == ND_CALLS);
            nd_row_number(table, AMOUNT, item->amount);
            nd_row_text(table, CLASS, nd_network_text(network, profile->class_name));
            put_waypoints(network, matrix, profile->via, table, VIA);
            nd_row_number(table, IS_STEERED, profile->via.count + profile->paths.count > 0);
        }
    }
}

void nd_exhibit_state(const nd_state_tables *tables, const nd_evaluation *evaluation,
                      const char *name, int matrix, double factor) {
    const nd_network *network = evaluation->network;
    nd_table_add_row(tables->states, 0);
    nd_row_text(tables->states, STATE_NAME, name);
    nd_row_number(tables->states, STATE_MATRIX, matrix);
    nd_row_number(tables->states, STATE_FACTOR, factor);
    nd_exhibit_lost_members(tables, evaluation);
    const int arc_count = nd_shows_layer(network, ND_PACKETS) ? nd_arc_count(network) : 0;
    for (int arc = 0; arc < arc_count; arc++) {
        nd_table_add_row(tables->arcs, 0);
        nd_row_number(tables->arcs, ARC_LOAD, evaluation->loads.bps[arc]);
        nd_row_number(tables->arcs, ARC_UTILIZATION, evaluation->utilization[arc]);
        nd_row_number(tables->arcs, ARC_STANDING,
                      nd_link_standing(network, &network->links.items[nd_arc_link(arc)],
                                       nd_queue_bps(&evaluation->loads, network, arc)));
    }
    const int group_count = nd_shows_layer(network, ND_CALLS) ? network->links.count : 0;
    for (int link = 0; link < group_count; link++) {
        nd_table_add_row(tables->groups, 0);
        nd_row_number(tables->groups, GROUP_OFFERED, evaluation->blocking.offered_erlangs[link]);
        if (network->links.items[link].trunks > 0) {
            nd_row_number(tables->groups, GROUP_BLOCKING, evaluation->blocking.loss[link].blocking);
        }
    }
}

/* An aggregate is a route: a graph of hops, in which each place splits its traffic equally. */
static void add_aggregate(const nd_state_tables *tables, const nd_evaluation *evaluation,
                          const nd_aggregate *aggregate) {
    const nd_packet_class *packets = &evaluation->packet_routes.classes[aggregate->packet_class];
    nd_table_add_row(tables->routes, 0);
    nd_row_number(tables->routes, ROUTE_SHARE, aggregate->share);
    if (aggregate->entry != ND_NONE) {
        nd_row_number(tables->routes, ROUTE_ENTRY, aggregate->entry);
    }
    for (int step = 0; step < aggregate->step_count; step++) {
        const int arc = aggregate->steps[step].arc;
        nd_table_add_row(tables->hops, 0);
        nd_row_number(tables->hops, HOP_ARC, arc);
        if (aggregate->places != NULL) {
            nd_table_add_row(tables->places, 0);
            nd_row_number(tables->places, PLACE_TAIL, aggregate->places[step].tail);
            nd_row_number(tables->places, PLACE_HEAD, aggregate->places[step].head);
        }
        if (!isnan(evaluation->utilization[arc])) {
            nd_row_number(tables->hops, HOP_DELAY, nd_hop_delay_s(&evaluation->hops, packets, arc));
        }
    }
}

static void add_call_route(const nd_state_tables *tables, const nd_evaluation *evaluation,
                           const nd_call_route *route) {
    const nd_blocking *blocking = &evaluation->blocking;
    int node = evaluation->matrix->flows.items[route->flow].from;
    nd_table_add_row(tables->routes, 0);
    nd_row_number(tables->routes, ROUTE_SHARE, nd_route_tried(blocking, route));
    nd_row_number(tables->routes, ROUTE_IS_OVERFLOW, route->is_overflow);
    nd_row_number(tables->routes, ROUTE_BLOCKING, nd_route_blocking(blocking, route));
    for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
        const int index = evaluation->call_routes.links.items[hop];
        const nd_link *link = &evaluation->network->links.items[index];
        const int arc = 2 * index + (link->from != node);
        node = nd_arc_head(evaluation->network, arc);
        nd_table_add_row(tables->hops, 0);
        nd_row_number(tables->hops, HOP_ARC, arc);
        if (isnan(link->trunks) && !link->waiting) {
            nd_row_number(tables->routes, ROUTE_BLOCKING, NAN);
        } else {
            nd_row_number(tables->hops, HOP_BLOCKING, nd_hop_loss(blocking, hop).blocking);
        }
    }
}

/* The routes of one flow stand together. */
static void extend(nd_span *routes, int route) {
    routes->first = route - routes->count++;
}

static void add_trips(const nd_evaluation *evaluation, const nd_span *routes, nd_table *trips) {
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        nd_table_add_row(trips, 0);
        nd_row_number(trips, TRIP_STANDING, evaluation->standings[flow]);
        nd_row_number(trips, TRIP_FIRST_ROUTE, routes[flow].first);
        nd_row_number(trips, TRIP_ROUTE_COUNT, routes[flow].count);
        /* The state's factor gives the amounts of the others. */
        if (!isnan(nd_flow_profile(evaluation->matrix, flow)->growth)) {
            nd_row_number(trips, TRIP_AMOUNT, evaluation->matrix->flows.items[flow].amount);
        }
        if (nd_flow_profile(evaluation->matrix, flow)->traffic == ND_CALLS) {
            nd_row_number(trips, TRIP_BLOCKING, evaluation->mean[flow]);
        }
    }
}

void nd_exhibit_routes(const nd_state_tables *tables, const nd_evaluation *evaluation) {
    if (tables->hops == NULL) {
        return;
    }
    nd_pool scratch = {0};
    nd_span *routes = ND_NEW(&scratch, nd_span, evaluation->matrix->flows.count);
    if (routes != NULL) {
        int count = 0;
        for (; count < evaluation->packet_routes.aggregates.count; count++) {
            const nd_aggregate *aggregate = &evaluation->packet_routes.aggregates.items[count];
            add_aggregate(tables, evaluation, aggregate);
            for (int at = 0; at < aggregate->flow_count; at++) {
                extend(&routes[aggregate->flows[at]], count);
            }
        }
        for (int at = 0; at < evaluation->call_routes.routes.count; at++) {
            const nd_call_route *route = &evaluation->call_routes.routes.items[at];
            add_call_route(tables, evaluation, route);
            extend(&routes[route->flow], count++);
        }
        add_trips(evaluation, routes, tables->trips);
        nd_exhibit_placement(tables, evaluation);
    }
    tables->hops->result->pool.failed |= scratch.failed;
    nd_pool_free(&scratch);
}

void nd_exhibit_evaluation(const nd_evaluation *evaluation, bool with_routes, nd_result *result) {
    const nd_state_tables tables = nd_exhibit_network(evaluation->network, result);
    nd_exhibit_state(&tables, evaluation, NULL, 0, 1);
    if (with_routes) {
        nd_exhibit_flows(evaluation->network, result);
        nd_exhibit_routes(&tables, evaluation);
    }
}
