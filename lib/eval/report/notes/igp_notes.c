#include "eval/report/notes/igp_notes.h"

#include "model/forwarding/lans.h"

void nd_summarize_nodes(const nd_network *network, bool is_shown, nd_result *result) {
    const int lan_count = nd_count_nodes(network, ND_LAN);
    nd_summary_number(result, "nodes", is_shown ? "nodes" : NULL, ND_COUNT,
                      nd_count_nodes(network, ND_ROUTER));
    if (lan_count > 0) {
        nd_summary_number(result, "lans", is_shown ? "LANs" : NULL, ND_COUNT, lan_count);
    }
}

/* The first node within the path that bars transit, or ND_NONE. */
static int find_bar(const nd_network *network, const nd_matrix *matrix, const nd_path *path) {
    for (int hop = 1; hop < path->arcs.count; hop++) {
        const int node = nd_arc_tail(network, matrix->path_arcs.items[path->arcs.first + hop]);
        if (network->nodes.items[node].bars_transit) {
            return node;
        }
    }
    return ND_NONE;
}

static int find_bar_among(const nd_network *network, const nd_matrix *matrix, nd_span paths) {
    int node = ND_NONE;
    for (int at = paths.first; node == ND_NONE && at < paths.first + paths.count; at++) {
        node = find_bar(network, matrix, &matrix->paths.items[at]);
    }
    return node;
}

static void warn_of_barred_paths(const nd_network *network, const nd_matrix *matrix,
                                 nd_result *result) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        int node = find_bar_among(network, matrix, profile->paths);
        node = node != ND_NONE ? node : find_bar_among(network, matrix, profile->overflow);
        if (node != ND_NONE) {
            nd_flow_name room;
            nd_notes_add(&result->warnings,
                         "listed paths through a node without transit are not used, such as that "
                         "of flow \"%s\" through \"%s\"",
                         nd_flow_id(network, matrix, flow, &room), nd_node_id(network, node));
            return;
        }
    }
}

static void note_transit(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    int count = 0;
    int first = ND_NONE;
    for (int node = network->nodes.count - 1; node >= 0; node--) {
        if (network->nodes.items[node].bars_transit) {
            first = node;
            count++;
        }
    }
    if (count > 0) {
        nd_notes_add(&result->assumptions,
                     "%d node%s without transit, and not passed even as a last resort: \"%s\"%s",
                     count, nd_plural_is(count), nd_node_id(network, first),
                     count > 1 ? ", ..." : "");
        warn_of_barred_paths(network, matrix, result);
    }
}

static void warn_of_idle_reverse_weight(const nd_network *network, nd_result *result) {
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (link->mode == ND_ONE_WAY && !isnan(link->reverse_weight)) {
            nd_notes_add(&result->warnings,
                         "reverse_weight has no effect on a one-way link, such as \"%s\"",
                         nd_link_id(network, index));
            return;
        }
    }
}

void nd_assume_igp(const nd_network *network, const nd_matrix *matrix, nd_result *result) {
    nd_notes_add_if(&result->assumptions, nd_count_nodes(network, ND_LAN) > 0,
                    "leaving a LAN costs nothing, and each router across it is a next hop");
    note_transit(network, matrix, result);
    warn_of_idle_reverse_weight(network, result);
}
