#include "eval/report/exhibit_forwarding.h"

#include "model/forwarding/bundles.h"
#include "model/forwarding/groups.h"
#include "model/forwarding/tunnels.h"
#include "route/tunnels.h"

#define INDEX_COLUMN(key) ND_NUMBER_COLUMN(key, NULL, ND_COUNT)

/* A row for each kind of member that a bundle has. */
enum { KIND_LINK, KIND_COUNT, KIND_CAPACITY };
static const nd_column KIND_COLUMNS[] = {INDEX_COLUMN("link"), INDEX_COLUMN("count"),
                                         ND_NUMBER_COLUMN("capacity_bps", NULL, ND_RATE)};

enum { LEFT_LINK, LEFT_MEMBERS, LEFT_CAPACITY, LEFT_TRUNKS };
static const nd_column LEFT_COLUMNS[] = {INDEX_COLUMN("link"), INDEX_COLUMN("members"),
                                         ND_NUMBER_COLUMN("capacity_bps", NULL, ND_RATE),
                                         ND_NUMBER_COLUMN("trunks", NULL, ND_COUNT)};

enum { PLACED_BANDWIDTH, PLACED_LOAD, PLACED_IS_DOWN };
static const nd_column PLACED_COLUMNS[] = {ND_NUMBER_COLUMN("bandwidth_bps", NULL, ND_RATE),
                                           ND_NUMBER_COLUMN("load_bps", NULL, ND_RATE),
                                           ND_FLAG_COLUMN("down", NULL)};

static void add_groups(const nd_network *network, nd_result *result) {
    enum { NODE, SHARE };
    static const nd_column COLUMNS[] = {INDEX_COLUMN("node"),
                                        ND_NUMBER_COLUMN("share", NULL, ND_PROBABILITY)};
    nd_table *groups = nd_result_add_exhibit(result, "node_groups", COLUMNS, 1);
    nd_table *members = nd_table_add_child(groups, "group_members", COLUMNS, 2);
    for (int node = 0; node < network->nodes.count; node++) {
        const nd_span span = network->nodes.items[node].members;
        if (!nd_is_group(network, node)) {
            continue;
        }
        nd_table_add_row(groups, 0);
        nd_row_number(groups, NODE, node);
        for (int at = span.first; at < span.first + span.count; at++) {
            nd_table_add_row(members, 0);
            nd_row_number(members, NODE, network->group_members.items[at].node);
            nd_row_number(members, SHARE, network->group_members.items[at].share);
        }
    }
}

static void add_bundles(const nd_network *network, nd_state_tables *tables, nd_result *result) {
    nd_table *kinds = NULL;
    for (int index = 0; index < network->links.count; index++) {
        nd_bundle bundle = {0};
        if (!nd_link_is_bundle(&network->links.items[index])) {
            continue;
        }
        if (kinds == NULL) {
            kinds = nd_result_add_exhibit(result, "member_kinds", KIND_COLUMNS,
                                          ND_COUNT_OF(KIND_COLUMNS));
            tables->members_left = nd_table_add_child(tables->states, "members_left", LEFT_COLUMNS,
                                                      ND_COUNT_OF(LEFT_COLUMNS));
        }
        nd_link_members(network, &network->links.items[index], &bundle);
        for (int at = 0; at < bundle.kind_count; at++) {
            nd_table_add_row(kinds, 0);
            nd_row_number(kinds, KIND_LINK, index);
            nd_row_number(kinds, KIND_COUNT, bundle.kinds[at].count);
            nd_row_number(kinds, KIND_CAPACITY, bundle.kinds[at].capacity_bps);
        }
    }
}

static void add_tunnels(const nd_network *network, nd_state_tables *tables, nd_result *result) {
    enum { ID, FROM, TO, PRIORITY };
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("id", NULL), INDEX_COLUMN("from"),
                                        INDEX_COLUMN("to"), INDEX_COLUMN("priority")};
    static const nd_column ARC = INDEX_COLUMN("arc");
    nd_table *table = nd_result_add_exhibit(result, "tunnels", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int index = 0; index < network->tunnels.count; index++) {
        const nd_tunnel *tunnel = &network->tunnels.items[index];
        nd_table_add_row(table, 0);
        nd_row_text(table, ID, nd_tunnel_id(network, index));
        nd_row_number(table, FROM, tunnel->from);
        nd_row_number(table, TO, tunnel->to);
        nd_row_number(table, PRIORITY, tunnel->priority);
    }
    tables->placements = nd_table_add_child(tables->states, "placements", PLACED_COLUMNS,
                                            ND_COUNT_OF(PLACED_COLUMNS));
    tables->tunnel_hops = nd_table_add_child(tables->placements, "tunnel_hops", &ARC, 1);
}

void nd_exhibit_forwarding(const nd_network *network, nd_state_tables *tables, nd_result *result) {
    if (nd_has_groups(network)) {
        add_groups(network, result);
    }
    add_bundles(network, tables, result);
    if (network->tunnels.count > 0) {
        add_tunnels(network, tables, result);
    }
}

void nd_exhibit_lost_members(const nd_state_tables *tables, const nd_evaluation *evaluation) {
    nd_table *table = tables->members_left;
    for (int index = 0; table != NULL && index < tables->network->links.count; index++) {
        const nd_link *link = &evaluation->network->links.items[index];
        if (link->members < tables->network->links.items[index].members) {
            nd_table_add_row(table, 0);
            nd_row_number(table, LEFT_LINK, index);
            nd_row_number(table, LEFT_MEMBERS, link->members);
            nd_row_number(table, LEFT_CAPACITY, link->capacity_bps);
            nd_row_number(table, LEFT_TRUNKS, link->trunks);
        }
    }
}

void nd_exhibit_placement(const nd_state_tables *tables, const nd_evaluation *evaluation) {
    const nd_placement *placement = evaluation->packet_routes.graph.placement;
    for (int index = 0; placement != NULL && index < tables->network->tunnels.count; index++) {
        const nd_placed_tunnel *placed = &placement->tunnels[index];
        nd_table_add_row(tables->placements, 0);
        nd_row_number(tables->placements, PLACED_BANDWIDTH, placed->bandwidth_bps);
        nd_row_number(tables->placements, PLACED_LOAD, placed->load_bps);
        nd_row_number(tables->placements, PLACED_IS_DOWN, placed->is_down);
        for (int hop = 0; hop < placed->arc_count; hop++) {
            nd_table_add_row(tables->tunnel_hops, 0);
            nd_row_number(tables->tunnel_hops, 0, placed->arcs[hop]);
        }
    }
}
