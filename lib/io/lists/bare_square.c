/* Square matrices of traffic whose rows are only numbers, as NumPy, MATLAB and pandas save them. */
#include "io/lists/list.h"

#include <stdlib.h>

#include "base/text/digits.h"
#include "base/text/words.h"
#include "model/forwarding/groups.h"

enum { MOST_NAMED_NODES = 4 };

static bool is_whole(const char *text) {
    return *text != '\0' && (size_t)nd_digits_at(text) == nd_length_without_zero_fraction(text);
}

static bool has_only_amounts(const nd_table_reader *table) {
    for (int at = 0; at < table->cells.count; at++) {
        const char *text = table->cells.items[at];
        const bool is_crossed_out = at == 0 && strlen(text) == 1 && strchr("xX", *text) != NULL;
        if (!nd_is_digit(text[*text == '.']) && !nd_list_is_blank(text) && !is_crossed_out) {
            return false;
        }
    }
    return true;
}

/* Whether the cells from `first` on are 0, 1, 2 and so on, one for each node. */
static bool counts_nodes(const nd_list *list, int first) {
    for (int at = first; at < list->table.cells.count; at++) {
        const char *text = list->table.cells.items[at];
        if (!is_whole(text) || strtol(text, NULL, 10) != at - first) {
            return false;
        }
    }
    return list->table.cells.count - first == nd_nodes_before_groups(list->network);
}

static nd_status names_nodes(nd_list *list, int first, bool *answer) {
    *answer = true;
    for (int at = first; *answer && at < list->table.cells.count; at++) {
        int node = ND_NONE;
        ND_TRY(nd_list_find_node(list, list->table.cells.items[at], &node));
        *answer = node != ND_NONE;
    }
    return ND_OK;
}

/* Whether the row at hand has a row for each node under it, and so is a header. */
static nd_status heads_all_rows(nd_list *list, bool *answer) {
    nd_list_preview preview;
    nd_status status = nd_list_preview_open(list, &preview);
    int count = 0;
    bool fits = true;
    while (status == ND_OK && (status = nd_list_preview_next(list, &preview)) == ND_OK &&
           preview.table.cells.count > 0) {
        count++;
        fits &= preview.table.cells.count <= list->table.cells.count;
    }
    *answer = fits && (!preview.is_whole || count >= nd_nodes_before_groups(list->network));
    nd_list_preview_close(&preview);
    return status;
}

static nd_status find_labels(nd_list *list, nd_square_labels *labels) {
    const bool has_corner = *list->table.cells.items[0] == '\0';
    bool is_named = false;
    ND_TRY(names_nodes(list, has_corner, &is_named));
    if (has_corner && (is_named || counts_nodes(list, 1))) {
        *labels = is_named ? ND_NAMED_ROWS : ND_COUNTED_ROWS;
        return ND_OK;
    }
    if (list->table.cells.count != nd_nodes_before_groups(list->network)) {
        return ND_OK;
    }
    bool is_header = is_named || counts_nodes(list, 0);
    ND_TRY(is_header ? heads_all_rows(list, &is_header) : ND_OK);
    if (is_header) {
        *labels = is_named ? ND_NAMED_COLUMNS : ND_COUNTED_COLUMNS;
        return ND_OK;
    }
    /* A row such as 1,2,40 is a flow in a list that lacks its header. */
    int source = ND_NONE;
    ND_TRY(nd_list_find_node(list, list->table.cells.items[0], &source));
    const bool may_be_flow = source != ND_NONE && *list->table.cells.items[0] != '0';
    *labels = has_only_amounts(&list->table) && !may_be_flow ? ND_NO_LABELS : ND_NAMED_ROWS;
    return ND_OK;
}

nd_status nd_list_find_bare_square(nd_list *list) {
    ND_TRY(find_labels(list, &list->labels));
    if (list->labels != ND_NAMED_ROWS) {
        list->kind = ND_SQUARE;
        list->from.at = 0;
    }
    return ND_OK;
}

/* Nodes named 1, 3, 2 have two orders. */
static bool has_two_orders(const nd_network *network) {
    bool is_rising = true;
    const int count = nd_nodes_before_groups(network);
    for (int node = 0; node < count; node++) {
        if (!is_whole(nd_node_id(network, node))) {
            return false;
        }
        is_rising &= node == 0 || strtoll(nd_node_id(network, node - 1), NULL, 10) <
                                      strtoll(nd_node_id(network, node), NULL, 10);
    }
    return !is_rising;
}

nd_status nd_list_assume_order(nd_list *list) {
    nd_network *network = list->network;
    char order[MOST_NAMED_NODES * 48] = "";
    const int count = nd_nodes_before_groups(network);
    for (int node = 0; node < count && node <= MOST_NAMED_NODES; node++) {
        nd_join(order, sizeof order, ", ", "%.40s",
                node == MOST_NAMED_NODES ? "..." : nd_node_id(network, node));
    }
    if (has_two_orders(network)) {
        return ND_FAIL(
            list->error,
            "the matrix names no nodes, and could follow their numbers or their order in "
            "the network (%s): put their names above its columns",
            order);
    }
    nd_notes_add(&network->warnings,
                 "%s: the matrix names no nodes, so its rows and columns follow their order in the "
                 "network: %s",
                 list->table.source->name, order);
    return ND_OK;
}
