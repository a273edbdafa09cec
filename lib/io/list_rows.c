/* The rows of a list or a square matrix, into links and flows. */
#include "io/list.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "io/text_settings.h"

bool nd_list_is_guard(const char *text) {
    if (*text != '\'') {
        return false;
    }
    const char next = text[1 + strspn(text + 1, " \t\r\n")];
    return next != '\0' && strchr("=+-@", next) != NULL;
}

nd_status nd_list_next(nd_list *list) {
    ND_TRY(nd_table_next(&list->table, list->error));
    for (int at = 0; at < list->table.cells.count; at++) {
        list->table.cells.items[at] += nd_list_is_guard(list->table.cells.items[at]);
    }
    return ND_OK;
}

static const char *cell(const nd_list *list, const nd_list_column *column) {
    return nd_table_text(&list->table, column->at);
}

/* Empty, or a dash of any length. */
static bool is_blank(const char *text) {
    return *text == '\0' || (text[0] == '-' && text[1] == '\0') ||
           (*text == '\xe2' && (strcmp(text, "\u2013") == 0 || strcmp(text, "\u2014") == 0));
}

static void warn_at_row(const nd_list *list, const char *what) {
    nd_notes_add(&list->network->warnings, "%s:%d: %s", list->table.source->name,
                 list->table.source->blamed_line, what);
}

static bool is_header_again(const nd_list *list) {
    for (int at = 0; at < list->width; at++) {
        const char *text = nd_table_text(&list->table, at);
        /* Every row is asked, and its first letter mostly tells. */
        if (tolower((unsigned char)*text) != tolower((unsigned char)*list->headings[at]) ||
            strcasecmp(text, list->headings[at]) != 0) {
            return false;
        }
    }
    return true;
}

static bool is_row_of_totals(const nd_list *list) {
    const char *from = cell(list, &list->from);
    const char *to = cell(list, &list->to);
    if (list->kind == ND_SQUARE || list->kind == ND_NODE_LIST) {
        return nd_names_find(&list->network->node_ids, from) == ND_NONE && nd_is_total(from);
    }
    return (is_blank(from) || is_blank(to)) &&
           (nd_is_total(from) || nd_is_total(to) || nd_is_total(nd_table_text(&list->table, 0)));
}

static nd_status check_shape(nd_list *list) {
    const nd_table_reader *table = &list->table;
    if (table->cells.count > list->width) {
        return ND_FAIL(list->error,
                       "the row has %d cells and the header %d: give \"%.40s\" a heading, or quote "
                       "a cell that holds the separator",
                       table->cells.count, list->width, table->cells.items[table->cells.count - 1]);
    }
    for (int at = list->untitled.count - 1; at >= 0; at--) {
        if (*nd_table_text(table, list->untitled.items[at]) != '\0') {
            nd_notes_add(&list->network->warnings, "%s: column %d has no heading, and is not read",
                         table->source->name, list->untitled.items[at] + 1);
            list->untitled.items[at] = list->untitled.items[--list->untitled.count];
        }
    }
    return ND_OK;
}

/* To the next row that holds an item, or the end. */
static nd_status next_item(nd_list *list) {
    for (;;) {
        ND_TRY(nd_list_next(list));
        if (list->table.cells.count == 0) {
            return ND_OK;
        }
        if (list->table.cells.count == 1 && *list->table.cells.items[0] == '#') {
            continue;
        }
        if (is_row_of_totals(list)) {
            warn_at_row(list, "a row of totals is skipped");
        } else if (!is_header_again(list)) {
            return check_shape(list);
        }
    }
}

static nd_status take_number(nd_list *list, const nd_list_column *column, void *item) {
    char room[ND_CELL_NUMBER_SIZE];
    const char *text = NULL;
    ND_TRY(nd_list_placed(list, column,
                          nd_table_plain(&list->table, column->at, room, &text, list->error)));
    ND_TRY(nd_key_parse(&column->number, item, text, column->bare, list->error));
    if (column->is_unit_assumed && !list->has_assumed_unit) {
        const char last = text[strlen(text) - 1];
        list->has_assumed_unit = last >= '0' && last <= '9';
    }
    return ND_OK;
}

/* The cell, to be cut up. Each item of a list may have its own guard. */
static char *unguarded_cell(const nd_list *list, const nd_list_column *column) {
    char *text = list->table.cells.items[column->at];
    char *to = text;
    for (const char *from = text; *from != '\0'; from++) {
        *to++ = *from;
        from += *from == ';' && nd_list_is_guard(from + 1);
    }
    *to = '\0';
    return text;
}

static nd_status take_ends(nd_list *list, bool may_add, int *from, int *to) {
    ND_TRY(nd_list_placed(list, &list->from,
                          nd_list_take_node(list, cell(list, &list->from), may_add, from)));
    return nd_list_placed(list, &list->to,
                          nd_list_take_node(list, cell(list, &list->to), may_add, to));
}

static const char *row_id(const nd_list *list) {
    return *cell(list, &list->id) == '\0' ? NULL : cell(list, &list->id);
}

static nd_status take_link_keys(nd_list *list, nd_link *link) {
    bool has_price = false;
    for (int at = 0; at < list->other_count; at++) {
        const nd_list_column *column = &list->others[at];
        if (is_blank(cell(list, column))) {
            continue;
        }
        has_price |= strcmp(column->key, "cost_per_mbps") == 0;
        ND_TRY(column->number.name != NULL
                   ? take_number(list, column, link)
                   : nd_list_placed(list, column,
                                    nd_link_set_text(list->network, link, column->key,
                                                     unguarded_cell(list, column), list->error)));
    }
    return has_price && link->modules.count > 0
               ? ND_FAIL(list->error, "it has both \"modules\" and \"cost_per_mbps\": keep one")
               : ND_OK;
}

static nd_status take_link(nd_list *list) {
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    /* Its rows would become links between nodes named "from" and "to". */
    if (strcasecmp(cell(list, &list->from), list->headings[list->from.at]) == 0 ||
        strcasecmp(cell(list, &list->to), list->headings[list->from.at]) == 0) {
        return ND_FAIL(list->error, "a second header differs from the first: give each table a "
                                    "file or a sheet of its own");
    }
    ND_TRY(take_ends(list, true, &link.from, &link.to));
    if (link.from == link.to) {
        list->loop_count++;
        return ND_OK;
    }
    ND_TRY(take_link_keys(list, &link));
    return nd_network_add_link(list->network, row_id(list), &link, list->error);
}

static bool is_like_last_flow(const nd_list *list, nd_traffic traffic) {
    if (list->last_profile == ND_NONE ||
        nd_last_matrix(list->network)->profiles.items[list->last_profile].traffic != traffic) {
        return false;
    }
    const char *last = list->last_cells.items;
    for (int at = 0; at < list->other_count; at++, last += strlen(last) + 1) {
        if (strcmp(last, cell(list, &list->others[at])) != 0) {
            return false;
        }
    }
    return true;
}

static nd_status take_flow_key(nd_list *list, const nd_list_column *column, nd_flow *flow,
                               nd_profile *profile) {
    if (nd_key_find(nd_flow_keys(profile->traffic), column->key) != NULL) {
        return take_number(list, column, profile);
    }
    return nd_list_placed(list, column,
                          nd_flow_set_text(list->network, nd_last_matrix(list->network), flow,
                                           profile, column->key, unguarded_cell(list, column),
                                           list->error));
}

static nd_status take_profile(nd_list *list, nd_traffic traffic, nd_flow *flow) {
    if (is_like_last_flow(list, traffic)) {
        flow->profile = list->last_profile;
        return ND_OK;
    }
    nd_profile profile = nd_profile_of(traffic);
    list->last_cells.count = 0;
    for (int at = 0; at < list->other_count; at++) {
        const char *text = cell(list, &list->others[at]);
        if (!ND_APPEND(&list->last_cells, text, (int)strlen(text) + 1)) {
            return ND_OUT_OF_MEMORY(list->error);
        }
        ND_TRY(is_blank(text) ? ND_OK : take_flow_key(list, &list->others[at], flow, &profile));
    }
    ND_TRY(nd_matrix_add_profile(nd_last_matrix(list->network), &profile, &flow->profile,
                                 list->error));
    /* Paths hold for one pair of nodes. */
    list->last_profile = profile.paths.count + profile.overflow.count > 0 ? ND_NONE : flow->profile;
    return ND_OK;
}

/* A cell such as "15 erlangs" is calls even under a heading such as "traffic". */
static nd_status take_amount(nd_list *list, const nd_list_column *column, nd_traffic *traffic,
                             nd_flow *flow) {
    const nd_status status = take_number(list, column, flow);
    const char *text = cell(list, column);
    nd_unit unit;
    if (status == ND_BAD_INPUT && *traffic == ND_PACKETS &&
        nd_unit_parse(ND_LOAD, text + strspn(text, "0123456789., "), &unit)) {
        *traffic = ND_CALLS;
        return nd_list_placed(list, column,
                              nd_table_quantity(&list->table, column->at, ND_LOAD, ND_BASE_UNIT,
                                                &flow->amount, list->error));
    }
    return status;
}

static nd_status take_flow(nd_list *list) {
    nd_flow flow = {0};
    ND_TRY(take_ends(list, false, &flow.from, &flow.to));
    if (flow.from == flow.to) {
        list->loop_count++;
        return ND_OK;
    }
    const bool has_rate = !is_blank(cell(list, &list->amounts[ND_PACKETS]));
    if (has_rate == !is_blank(cell(list, &list->amounts[ND_CALLS]))) {
        const nd_traffic listed = list->amounts[ND_PACKETS].at != ND_NONE ? ND_PACKETS : ND_CALLS;
        return has_rate ? ND_FAIL(list->error, "the flow has both a rate and erlangs: give each "
                                               "a row of its own")
                        : ND_FAIL(list->error, "%s: the flow has no amount: give one, or 0",
                                  list->amounts[listed].place);
    }
    nd_traffic traffic = has_rate ? ND_PACKETS : ND_CALLS;
    ND_TRY(take_amount(list, &list->amounts[traffic], &traffic, &flow));
    ND_TRY(take_profile(list, traffic, &flow));
    return nd_matrix_add_flow(nd_last_matrix(list->network), row_id(list), flow, list->error);
}

typedef struct {
    int *nodes;                 /* by column; ND_NONE for one that holds no flows */
    const char **places;        /* by column */
    bool *has_row, *has_column; /* by node */
} square;

static nd_status take_destination(nd_list *list, const square *matrix, int at) {
    const char *name = list->headings[at];
    int *node = &matrix->nodes[at];
    *node = ND_NONE;
    if (*name == '\0' || at == list->from.at) {
        return at == list->from.at || ND_PUSH(&list->untitled, at) ? ND_OK
                                                                   : ND_OUT_OF_MEMORY(list->error);
    }
    if (nd_is_total(name) && nd_names_find(&list->network->node_ids, name) == ND_NONE) {
        warn_at_row(list, "a column of totals is skipped");
        return ND_OK;
    }
    ND_TRY(nd_list_take_node(list, name, false, node));
    if (matrix->has_column[*node]) {
        return ND_FAIL(list->error, "the node \"%s\" has two columns", name);
    }
    matrix->has_column[*node] = true;
    matrix->places[at] = nd_pool_format(&list->pool, "column \"%.60s\"", name);
    return list->pool.failed ? ND_OUT_OF_MEMORY(list->error) : ND_OK;
}

static nd_status take_square_cell(nd_list *list, const square *matrix, int from, int at) {
    nd_traffic traffic = list->amounts[ND_CALLS].at != ND_NONE ? ND_CALLS : ND_PACKETS;
    nd_flow flow = {.from = from, .to = matrix->nodes[at]};
    nd_list_column column = list->amounts[traffic];
    column.at = at;
    column.place = column.number.name = matrix->places[at];
    const nd_status status = take_amount(list, &column, &traffic, &flow);
    /* The diagonal is often crossed out with an x or "n/a". */
    if (flow.from == flow.to) {
        list->loop_count += flow.amount > 0;
        return ND_OK;
    }
    if (status != ND_OK || flow.amount == 0) {
        return status;
    }
    ND_TRY(take_profile(list, traffic, &flow));
    return nd_matrix_add_flow(nd_last_matrix(list->network), NULL, flow, list->error);
}

static nd_status take_square_row(nd_list *list, const square *matrix) {
    int from = ND_NONE;
    ND_TRY(nd_list_placed(list, &list->from,
                          nd_list_take_node(list, cell(list, &list->from), false, &from)));
    if (matrix->has_row[from]) {
        return ND_FAIL(list->error, "the node \"%s\" has two rows", cell(list, &list->from));
    }
    matrix->has_row[from] = true;
    for (int at = 0; at < list->table.cells.count; at++) {
        if (matrix->nodes[at] != ND_NONE && !is_blank(list->table.cells.items[at])) {
            ND_TRY(take_square_cell(list, matrix, from, at));
        }
    }
    return ND_OK;
}

static nd_status take_square(nd_list *list) {
    const square matrix = {ND_NEW(&list->pool, int, list->width),
                           ND_NEW(&list->pool, const char *, list->width),
                           ND_NEW(&list->pool, bool, list->network->nodes.count),
                           ND_NEW(&list->pool, bool, list->network->nodes.count)};
    if (list->pool.failed) {
        return ND_OUT_OF_MEMORY(list->error);
    }
    for (int at = 0; at < list->width; at++) {
        ND_TRY(take_destination(list, &matrix, at));
    }
    ND_TRY(next_item(list));
    while (list->table.cells.count > 0) {
        ND_TRY(take_square_row(list, &matrix));
        ND_TRY(next_item(list));
    }
    return ND_OK;
}

static nd_status take_list(nd_list *list, nd_names *listed_nodes) {
    const bool has_links = list->network->links.count > 0;
    ND_TRY(next_item(list));
    while (list->table.cells.count > 0) {
        if (list->kind == ND_NODE_LIST) {
            ND_TRY(nd_list_take_node_row(list, has_links, listed_nodes));
        } else {
            ND_TRY(list->kind == ND_LINK_LIST ? take_link(list) : take_flow(list));
        }
        ND_TRY(next_item(list));
    }
    return ND_OK;
}

static void warn_of_unplaced(nd_network *network, const char *file) {
    int count = 0;
    int example = ND_NONE;
    for (int node = network->nodes.count - 1; node >= 0; node--) {
        if (isnan(network->nodes.items[node].lat)) {
            example = node;
            count++;
        }
    }
    if (count > 0) {
        nd_notes_add(&network->warnings, "%s: nodes left without a position: %d, such as \"%s\"",
                     file, count, nd_node_id(network, example));
    }
}

nd_status nd_list_read(nd_list *list) {
    nd_network *network = list->network;
    const char *file = list->table.source->name;
    const int known_nodes = network->nodes.count;
    nd_names listed_nodes = {0};
    ND_TRY(nd_list_take_header(list));
    const nd_status status =
        list->kind == ND_SQUARE ? take_square(list) : take_list(list, &listed_nodes);
    nd_names_free(&listed_nodes);
    if (list->loop_count > 0) {
        nd_notes_add(&network->warnings, "%s: %s from a node to itself are dropped: %d", file,
                     list->kind == ND_LINK_LIST ? "links" : "flows", list->loop_count);
    }
    if (list->kind == ND_NODE_LIST && known_nodes > 0 && network->nodes.count > known_nodes) {
        nd_notes_add(&network->warnings, "%s: nodes that no link joins: %d, such as \"%s\"", file,
                     network->nodes.count - known_nodes, nd_node_id(network, known_nodes));
    }
    if (list->kind == ND_NODE_LIST && known_nodes > 0) {
        warn_of_unplaced(network, file);
    }
    if (list->has_assumed_unit) {
        nd_notes_add(&network->assumptions, "bare rates in tables are read as Mb/s (--unit)");
    }
    return status;
}
