/* Finding a table's header, under any titles, and what kind of table it heads. */
#include "io/lists/join/join.h"
#include "io/lists/list.h"

#include <stdlib.h>

enum { MAX_TITLE_ROWS = 50 };

/* "Bandwidth" says nothing; "capacity" and "demand" do. */
static nd_list_kind kind_of_list(const nd_list *list, nd_list_kind likely) {
    bool has_size = false;
    bool has_amount = false;
    for (int at = 0; at < list->table.cells.count; at++) {
        nd_heading heading;
        const char *of_link = nd_list_key(list->table.cells.items[at], ND_LINK_LIST, &heading);
        const char *of_flow = nd_list_key(list->table.cells.items[at], ND_FLOW_LIST, &heading);
        has_size |= of_flow == NULL && (nd_is(of_link, "capacity") || nd_is(of_link, "trunks"));
        has_amount |= of_link == NULL && (nd_is(of_flow, "rate") || nd_is(of_flow, "erlangs"));
    }
    if (has_size == has_amount) {
        return likely == ND_FLOW_LIST ? ND_FLOW_LIST : ND_LINK_LIST;
    }
    return has_size ? ND_LINK_LIST : ND_FLOW_LIST;
}

/* A square matrix has a corner, which is no node, and then mostly nodes. */
static nd_status find_corner(nd_list *list, int *corner) {
    const nd_table_reader *table = &list->table;
    const int first = nd_table_first_filled(table);
    int node_count = 0;
    *corner = first;
    for (int at = first; at < table->cells.count; at++) {
        int node = ND_NONE;
        ND_TRY(nd_list_find_node(list, table->cells.items[at], &node));
        node_count += node != ND_NONE;
        *corner -= at == first && node != ND_NONE;
    }
    if (node_count == 0 || 2 * node_count < table->cells.count - *corner - 1) {
        *corner = ND_NONE;
    }
    return ND_OK;
}

static nd_status find_square(nd_list *list) {
    /* A row of numbers under an unknown header is no first row. */
    if (list->sketch.width < list->table.cells.count) {
        ND_TRY(nd_list_find_bare_square(list));
    }
    if (list->kind == ND_NO_TABLE) {
        ND_TRY(find_corner(list, &list->from.at));
        list->kind = list->from.at == ND_NONE ? ND_NO_TABLE : ND_SQUARE;
        nd_list_take_title(list, nd_table_text(&list->table, list->from.at));
    }
    return ND_OK;
}

/* A sheet of routers is often an inventory, and counts only if it says how they forward. */
static bool is_of_routers(const nd_list *list) {
    const char *sheet = list->table.source->sheet;
    return sheet != NULL && (nd_mentions(sheet, "router") || nd_mentions(sheet, "device")) &&
           (nd_list_has_column(list, ND_NODE_LIST, "transit") ||
            nd_list_has_column(list, ND_NODE_LIST, "overload") ||
            nd_list_has_column(list, ND_NODE_LIST, "lan"));
}

/* People and products have ids and groups too. */
static bool is_of_groups(const nd_list *list) {
    return nd_list_has_column(list, ND_NODE_LIST, "group") &&
           nd_list_has_heading(list, "|node|node_id|router|");
}

static bool is_of_nodes(const nd_list *list, nd_list_kind likely) {
    return (nd_list_has_column(list, ND_NODE_LIST, "id") ||
            nd_list_has_column(list, ND_NODE_LIST, "name")) &&
           (likely == ND_NODE_LIST ? list->table.cells.count > 1
                                   : nd_list_has_column(list, ND_NODE_LIST, "lat") ||
                                         is_of_routers(list) || is_of_groups(list));
}

static bool is_of_prices(const nd_list *list) {
    return (nd_list_has_column(list, ND_PRICE_LIST, "cost") ||
            nd_list_has_column(list, ND_PRICE_LIST, "cost_per_km")) &&
           (nd_list_has_column(list, ND_PRICE_LIST, "capacity") ||
            nd_list_has_column(list, ND_PRICE_LIST, "trunks")) &&
           !nd_list_has_column(list, ND_LINK_LIST, "from") &&
           !nd_list_has_column(list, ND_LINK_LIST, "to");
}

static nd_status find_kind(nd_list *list, nd_list_kind likely) {
    if (nd_list_has_column(list, ND_LINK_LIST, "from") &&
        nd_list_has_column(list, ND_LINK_LIST, "to")) {
        list->kind = nd_list_is_lookalike(list) ? ND_NO_TABLE : kind_of_list(list, likely);
        list->takes_any_amount = list->kind == ND_FLOW_LIST &&
                                 !nd_list_has_column(list, list->kind, "rate") &&
                                 !nd_list_has_column(list, list->kind, "erlangs");
    } else if (list->options->joins_links && likely == ND_LINK_LIST &&
               !nd_list_has_column(list, ND_NODE_LIST, "lat") && nd_list_identifies_links(list)) {
        list->kind = ND_LINK_LIST;
    } else if (is_of_nodes(list, likely)) {
        list->kind = ND_NODE_LIST;
    } else if (is_of_prices(list)) {
        list->kind = ND_PRICE_LIST;
    } else if (likely == ND_FLOW_LIST) {
        ND_TRY(find_square(list));
    } else if (likely == ND_LINK_LIST && !list->options->joins_links) {
        ND_TRY(nd_list_find_link_square(list));
    }
    return ND_OK;
}

/* Rows of data above a header would be lost in silence, so they end the search. */
static nd_status is_data(nd_list *list, bool *answer) {
    int one = ND_NONE;
    int other = ND_NONE;
    ND_TRY(nd_list_find_node(list, nd_table_text(&list->table, 0), &one));
    ND_TRY(nd_list_find_node(list, nd_table_text(&list->table, 1), &other));
    *answer = one != ND_NONE && other != ND_NONE;
    return ND_OK;
}

static bool knows_key(const void *context, const char *key) {
    const nd_list *list = context;
    nd_heading heading;
    return nd_list_key_by_words(key, list->likely_kind, &heading) != NULL ||
           (list->likely_kind == ND_FLOW_LIST && (nd_is(key, "time") || nd_is(key, "date")));
}

nd_status nd_list_open(nd_list *list, nd_source *source, const nd_read_options *options,
                       nd_network *network, nd_list_kind likely, nd_error *error) {
    const nd_list_column absent = {.at = ND_NONE};
    *list = (nd_list){
        .options = options, .network = network, .error = error, .matcher.network = network};
    list->from = list->to = list->id = list->lat = list->lon = list->matrix = absent;
    list->amounts[ND_PACKETS] = list->amounts[ND_CALLS] = absent;
    list->last_profile = ND_NONE;
    ND_TRY(nd_table_open(&list->table, source, options->decimal, error));
    list->likely_kind = likely;
    nd_table_choose(&list->table, options->choices, knows_key, list);
    nd_table_allow_spaces(&list->table);
    nd_list_take_title(list, source->sheet == NULL ? "" : source->sheet);
    for (int row = 0; row < MAX_TITLE_ROWS && !list->sketch.has_met_data; row++) {
        ND_TRY(nd_list_next(list));
        if (list->table.cells.count == 0) {
            break;
        }
        ND_TRY(find_kind(list, likely));
        if (list->kind != ND_NO_TABLE) {
            return ND_OK;
        }
        nd_list_take_title(list, list->table.cells.items[list->table.cells.count - 1]);
        ND_TRY(nd_list_sketch_row(list));
        ND_TRY(is_data(list, &list->sketch.has_met_data));
    }
    source->blamed_line = 0;
    return ND_OK;
}

void nd_list_close(nd_list *list) {
    nd_table_close(&list->table);
    nd_pool_free(&list->pool);
    nd_matcher_free(&list->matcher);
    free(list->untitled.items);
    free(list->last_cells.items);
    free(list->scratch.items);
    nd_repeats_free(&list->repeats);
    nd_names_free(&list->matrix_names);
    free(list->times.columns.items);
    free(list->times.case_of.items);
    nd_names_free(&list->times.cases);
    nd_moments_free(&list->times.moments);
    nd_names_free(&list->sketch.cells);
}
