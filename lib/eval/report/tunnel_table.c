#include "eval/report/tunnel_table.h"

#include "eval/report/parts.h"
#include "model/forwarding/tunnels.h"
#include "route/tunnels.h"

enum { ID, FROM, TO, PRIORITY, BANDWIDTH, LOAD, STATUS, WEIGHT, NODES, LINKS, COLUMN_COUNT };

static const nd_column COLUMNS[COLUMN_COUNT] = {
    [ID] = ND_TEXT_COLUMN("id", "tunnel"),
    [FROM] = ND_TEXT_COLUMN("from", "from"),
    [TO] = ND_TEXT_COLUMN("to", "to"),
    [PRIORITY] = ND_NUMBER_COLUMN("priority", NULL, ND_COUNT),
    [BANDWIDTH] = ND_NUMBER_COLUMN("bandwidth_bps", "bandwidth", ND_RATE),
    [LOAD] = ND_NUMBER_COLUMN("load_bps", "load", ND_RATE),
    [STATUS] = ND_TEXT_COLUMN("status", "status"),
    [WEIGHT] = ND_NUMBER_COLUMN("weight", NULL, ND_NUMBER),
    [NODES] = ND_LIST_COLUMN("nodes", "path"),
    [LINKS] = ND_LIST_COLUMN("links", NULL),
};

/* `names` has room for every node. */
static void put_path(const nd_network *network, const nd_placed_tunnel *placed, const char **names,
                     nd_table *table) {
    for (int hop = 0; hop < placed->arc_count; hop++) {
        names[hop] = nd_link_id(network, nd_arc_link(placed->arcs[hop]));
    }
    nd_row_list(table, LINKS, names, placed->arc_count);
    for (int hop = 0; hop < placed->arc_count; hop++) {
        names[hop] = nd_node_id(network, nd_arc_tail(network, placed->arcs[hop]));
        names[hop + 1] = nd_node_id(network, nd_arc_head(network, placed->arcs[hop]));
    }
    nd_row_list(table, NODES, names, placed->arc_count + (placed->arc_count > 0));
}

void nd_add_tunnels_table(const nd_evaluation *evaluation, nd_result *result) {
    const nd_network *network = evaluation->network;
    const nd_placement *placement = evaluation->packet_routes.graph.placement;
    if (network->tunnels.count == 0) {
        return;
    }
    nd_table *table = nd_result_add_table(result, "tunnels", COLUMNS, COLUMN_COUNT);
    const char **names = ND_NEW(&result->pool, const char *, network->nodes.count);
    for (int at = 0; placement != NULL && names != NULL && at < network->tunnels.count; at++) {
        const nd_tunnel *tunnel = &network->tunnels.items[at];
        const nd_placed_tunnel *placed = &placement->tunnels[at];
        const bool is_placed = placed->arc_count > 0;
        nd_table_add_row(table, nd_rank(is_placed ? ND_FINE : ND_UNROUTED, placed->bandwidth_bps));
        nd_row_text(table, ID, nd_tunnel_id(network, at));
        nd_row_text(table, FROM, nd_node_id(network, tunnel->from));
        nd_row_text(table, TO, nd_node_id(network, tunnel->to));
        nd_row_number(table, PRIORITY, tunnel->priority);
        nd_row_number(table, BANDWIDTH, placed->bandwidth_bps);
        nd_row_number(table, LOAD, placed->load_bps);
        nd_row_text(table, STATUS, is_placed ? "placed" : placed->is_down ? "down" : "unplaced");
        nd_row_number(table, WEIGHT, placed->weight);
        put_path(network, placed, names, table);
    }
}

void nd_add_tunnel_summary(const nd_network *network, double count, nd_result *result) {
    if (network->tunnels.count > 0) {
        nd_summary_number(result, "tunnels", "tunnels", ND_COUNT, network->tunnels.count);
        nd_summary_number(result, "unplaced_tunnels", "tunnels unplaced", ND_COUNT, count);
    }
}

void nd_assume_tunnels(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    if (network->tunnels.count == 0) {
        return;
    }
    bool has_automatic = false;
    for (int at = 0; at < network->tunnels.count; at++) {
        has_automatic |= isnan(network->tunnels.items[at].bandwidth_bps);
    }
    nd_notes_add(&result->assumptions,
                 "tunnels are placed afresh, by priority and then in order, on the shortest path "
                 "with room; only the flows from a tunnel's head to its tail ride on it");
    nd_notes_add_if(&result->assumptions, has_automatic,
                    "a tunnel without a bandwidth reserves its part of the traffic between its "
                    "ends");
    nd_notes_add_if(&result->assumptions, nd_matrix_has(matrix, ND_CALLS), "calls take no tunnels");
    nd_notes_add_if(&result->assumptions, matrix->paths.count + matrix->waypoints.count > 0,
                    "a flow with paths or waypoints of its own takes no tunnel");
}

void nd_warn_of_tunnels(const nd_evaluation *evaluation, nd_result *result) {
    const nd_placement *placement = evaluation->packet_routes.graph.placement;
    if (placement == NULL || placement->unplaced_count == 0) {
        return;
    }
    int first = 0;
    while (placement->tunnels[first].arc_count > 0 || placement->tunnels[first].is_down) {
        first++;
    }
    const int count = placement->unplaced_count;
    nd_notes_add(&result->warnings,
                 "%d tunnel%s unplaced for want of a path with room (%s%s); flows left without a "
                 "tunnel follow the IGP",
                 count, nd_plural_is(count), count > 1 ? "such as " : "",
                 nd_tunnel_id(evaluation->network, first));
}
