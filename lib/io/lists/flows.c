/* The rows of a list of flows, or of a square matrix. */
#include "io/lists/list.h"

#include <stdlib.h>

#include "io/lists/slips.h"
#include "io/text_settings.h"
#include "model/forwarding/classes.h"
#include "model/forwarding/groups.h"
#include "model/forwarding/lans.h"

static nd_matrix *matrix_at_hand(const nd_list *list) {
    return &list->network->matrices.items[list->matrix_at];
}

static bool is_like_last_flow(const nd_list *list, nd_traffic traffic) {
    if (list->last_profile == ND_NONE ||
        matrix_at_hand(list)->profiles.items[list->last_profile].traffic != traffic) {
        return false;
    }
    const char *last = list->last_cells.items;
    for (int at = 0; at < list->other_count; at++, last += strlen(last) + 1) {
        if (strcmp(last, nd_list_cell(list, &list->others[at])) != 0) {
            return false;
        }
    }
    return true;
}

static bool is_of_other_traffic(const char *key, nd_traffic traffic) {
    return nd_key_find(nd_flow_keys(traffic), key) == NULL &&
           (nd_key_find(nd_flow_keys(traffic == ND_CALLS ? ND_PACKETS : ND_CALLS), key) != NULL ||
            nd_is(key, traffic == ND_PACKETS ? "overflow" : "via"));
}

static nd_status take_flow_key(nd_list *list, nd_list_column *column, nd_flow *flow,
                               nd_profile *profile) {
    if (nd_key_find(nd_flow_keys(profile->traffic), column->key) != NULL) {
        nd_profile_own(profile, column->key);
        return nd_list_take_number(list, column, profile);
    }
    char *text = NULL;
    ND_TRY(nd_list_copy_cell(list, column, &text));
    return nd_list_placed_optional(list, column,
                                   nd_flow_set_text(list->network, matrix_at_hand(list), flow,
                                                    profile, column->key, text, list->error));
}

/* In a row with both kinds of traffic, each takes its own keys. */
static nd_status take_profile(nd_list *list, nd_traffic traffic, bool has_both, nd_flow *flow) {
    if (is_like_last_flow(list, traffic)) {
        flow->profile = list->last_profile;
        return ND_OK;
    }
    nd_profile profile = nd_profile_of(traffic);
    list->last_cells.count = 0;
    for (int at = 0; at < list->other_count; at++) {
        const char *text = nd_list_cell(list, &list->others[at]);
        ND_TRY_MEMORY(ND_APPEND(&list->last_cells, text, (int)strlen(text) + 1), list->error);
        if (!nd_list_is_blank(text) &&
            !(has_both && is_of_other_traffic(list->others[at].key, traffic))) {
            ND_TRY(take_flow_key(list, &list->others[at], flow, &profile));
        }
    }
    ND_TRY(nd_matrix_add_profile(matrix_at_hand(list), &profile, &flow->profile, list->error));
    /* Paths hold for one pair of nodes. */
    list->last_profile = profile.paths.count + profile.overflow.count > 0 ? ND_NONE : flow->profile;
    return ND_OK;
}

/* A cell such as "15 erlangs" is calls even under a heading such as "traffic". */
static nd_status take_amount(nd_list *list, nd_list_column *column, nd_traffic *traffic,
                             nd_flow *flow) {
    const nd_status status = nd_list_take_number(list, column, flow);
    const char *text = nd_list_cell(list, column);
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

static nd_status check_case(const nd_list *list) {
    const char *name = nd_list_cell(list, &list->matrix);
    return *name == '\0'
               ? ND_FAIL(list->error, "the cell is empty, and needs the name of the flow's matrix")
               : nd_id_check(name, list->error);
}

/* The first name is that of the matrix which the table was to fill. */
static nd_status choose_matrix(nd_list *list, int first) {
    nd_network *network = list->network;
    const bool has_times = list->times.columns.count > 0;
    char name[ND_MAX_ID_LENGTH + 1];
    snprintf(name, sizeof name, "%s", nd_list_cell(list, &list->matrix));
    ND_TRY(list->matrix.at == ND_NONE
               ? ND_OK
               : nd_list_placed_optional(list, &list->matrix, check_case(list)));
    ND_TRY(has_times ? nd_list_name_sample(list, name) : ND_OK);
    const int known = nd_names_count(&list->matrix_names);
    const int number = nd_names_add(&list->matrix_names, name);
    ND_TRY_MEMORY(number != ND_NONE, list->error);
    if (number == known) {
        ND_TRY(number == 0 ? nd_network_rename_last_matrix(network, name, list->error)
                           : nd_network_add_matrix_apart(network, name, list->error));
        if (has_times && !ND_PUSH(&list->times.case_of, list->times.case_at_hand)) {
            return ND_OUT_OF_MEMORY(list->error);
        }
    }
    list->last_profile = list->matrix_at == first + number ? list->last_profile : ND_NONE;
    list->matrix_at = first + number;
    return ND_OK;
}

static nd_status check_ends(const nd_list *list, nd_flow flow) {
    ND_TRY(nd_check_not_lan(list->network, flow.from, list->error));
    return nd_check_not_lan(list->network, flow.to, list->error);
}

static nd_status add_flow(nd_list *list, nd_flow flow, nd_traffic traffic, bool has_both) {
    const char *id = nd_list_row_id(list);
    char second_id[ND_MAX_ID_LENGTH + 8];
    if (id != NULL && has_both && traffic == ND_CALLS) {
        snprintf(second_id, sizeof second_id, "%s#2", id);
        id = second_id;
    }
    ND_TRY(take_amount(list, &list->amounts[traffic], &traffic, &flow));
    if (has_both && flow.amount == 0) {
        return ND_OK;
    }
    ND_TRY(check_ends(list, flow));
    ND_TRY(take_profile(list, traffic, has_both, &flow));
    ND_TRY(nd_flow_check_steering(
        list->network, &flow, &matrix_at_hand(list)->profiles.items[flow.profile], list->error));
    const nd_status status = nd_matrix_add_flow(matrix_at_hand(list), id, flow, list->error);
    return id == NULL ? status : nd_list_placed_optional(list, &list->id, status);
}

static nd_status take_flow(nd_list *list) {
    nd_flow flow = {0};
    ND_TRY(nd_list_take_ends(list, false, &flow.from, &flow.to));
    if (flow.from == flow.to) {
        list->loop_count++;
        return ND_OK;
    }
    const bool has_rate = !nd_list_is_blank(nd_list_cell(list, &list->amounts[ND_PACKETS]));
    const bool has_load = !nd_list_is_blank(nd_list_cell(list, &list->amounts[ND_CALLS]));
    const bool may_be_gap = list->options->statistic != NULL && list->times.columns.count > 0;
    if (!has_rate && !has_load && !may_be_gap) {
        const nd_traffic listed = list->amounts[ND_PACKETS].at != ND_NONE ? ND_PACKETS : ND_CALLS;
        return ND_FAIL(list->error, "%s: the flow has no amount: give one, or 0",
                       list->amounts[listed].place);
    }
    ND_TRY(has_rate ? add_flow(list, flow, ND_PACKETS, has_load) : ND_OK);
    return has_load ? add_flow(list, flow, ND_CALLS, has_rate) : ND_OK;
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
        return ND_MEMORY_STATUS(at == list->from.at || ND_PUSH(&list->untitled, at), list->error);
    }
    if (nd_is_total(name) && nd_names_find(&list->network->node_ids, name) == ND_NONE) {
        nd_list_warn_at_row(list, "a column of totals is skipped");
        return ND_OK;
    }
    ND_TRY(nd_list_take_node(list, name, false, node));
    if (matrix->has_column[*node]) {
        return ND_FAIL(list->error, "the node \"%s\" has two columns", name);
    }
    matrix->has_column[*node] = true;
    matrix->places[at] = nd_pool_format(&list->pool, "column \"%.60s\"", name);
    return ND_MEMORY_STATUS(!list->pool.failed, list->error);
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
    /* For a statistic, 0 is a sample and a missing flow is none. */
    if (status != ND_OK || (flow.amount == 0 && list->options->statistic == NULL)) {
        return status;
    }
    ND_TRY(check_ends(list, flow));
    ND_TRY(take_profile(list, traffic, false, &flow));
    return nd_matrix_add_flow(matrix_at_hand(list), NULL, flow, list->error);
}

static nd_status take_cells(nd_list *list, const square *matrix, int from) {
    for (int at = 0; at < list->table.cells.count; at++) {
        if (matrix->nodes[at] != ND_NONE && !nd_list_is_blank(list->table.cells.items[at])) {
            ND_TRY(take_square_cell(list, matrix, from, at));
        }
    }
    return ND_OK;
}

static nd_status take_source(nd_list *list, int *from) {
    const char *label = nd_list_cell(list, &list->from);
    if (list->labels == ND_NAMED_ROWS) {
        return nd_list_take_node(list, label, false, from);
    }
    char *end = NULL;
    const long number = strtol(label, &end, 10);
    *from = (int)number;
    return end == label || *end != '\0' || number < 0 ||
                   number >= nd_nodes_before_groups(list->network)
               ? ND_FAIL(list->error,
                         "\"%.60s\" is not a node's number from 0, as the columns have", label)
               : ND_OK;
}

static nd_status take_square_row(nd_list *list, const square *matrix) {
    int from = ND_NONE;
    ND_TRY(nd_list_placed(list, &list->from, take_source(list, &from)));
    if (matrix->has_row[from]) {
        return ND_FAIL(list->error, "the node \"%s\" has two rows",
                       nd_list_cell(list, &list->from));
    }
    matrix->has_row[from] = true;
    return take_cells(list, matrix, from);
}

/* Rows without labels come in the order of the columns, and none may be missing. */
static nd_status take_bare_rows(nd_list *list, const square *matrix) {
    int count = 0;
    ND_TRY(list->labels == ND_NO_LABELS ? ND_OK : nd_list_next_row(list));
    for (; list->table.cells.count > 0 && count < list->width; count++) {
        if (list->table.cells.count > list->width) {
            return ND_FAIL(list->error, "the row has %d cells, and the network %d nodes",
                           list->table.cells.count, list->width);
        }
        ND_TRY(take_cells(list, matrix, matrix->nodes[count]));
        ND_TRY(nd_list_next_row(list));
    }
    return count == list->width && list->table.cells.count == 0
               ? ND_OK
               : ND_FAIL(list->error,
                         "a matrix without labels needs a row for each of the %d nodes, and this "
                         "has %s. A list needs a header such as from,to,rate",
                         list->width, count < list->width ? "fewer" : "more");
}

static nd_status take_destinations(nd_list *list, const square *matrix) {
    if (list->labels == ND_NAMED_ROWS || list->labels == ND_NAMED_COLUMNS) {
        list->from.at = list->labels == ND_NAMED_ROWS ? list->from.at : ND_NONE;
        for (int at = 0; at < list->width; at++) {
            ND_TRY(take_destination(list, matrix, at));
        }
        return ND_OK;
    }
    const int first = list->labels == ND_COUNTED_ROWS;
    matrix->nodes[0] = ND_NONE;
    for (int at = first; at < list->width; at++) {
        matrix->nodes[at] = at - first;
        matrix->places[at] = nd_pool_format(&list->pool, "column %d", at + 1);
    }
    return list->pool.failed ? ND_OUT_OF_MEMORY(list->error) : nd_list_assume_order(list);
}

static nd_status take_square(nd_list *list) {
    const square matrix = {ND_NEW(&list->pool, int, list->width),
                           ND_NEW(&list->pool, const char *, list->width),
                           ND_NEW(&list->pool, bool, list->network->nodes.count),
                           ND_NEW(&list->pool, bool, list->network->nodes.count)};
    ND_TRY_MEMORY(!list->pool.failed, list->error);
    ND_TRY(take_destinations(list, &matrix));
    if (list->labels != ND_NAMED_ROWS && list->labels != ND_COUNTED_ROWS) {
        return take_bare_rows(list, &matrix);
    }
    ND_TRY(nd_list_next_item(list));
    while (list->table.cells.count > 0) {
        ND_TRY(take_square_row(list, &matrix));
        ND_TRY(nd_list_next_item(list));
    }
    return ND_OK;
}

nd_status nd_list_take_flows(nd_list *list) {
    const int first = list->matrix_at = list->network->matrices.count - 1;
    const int own_name = matrix_at_hand(list)->name;
    const char *file = list->table.source->name;
    if (list->kind == ND_SQUARE) {
        return take_square(list);
    }
    ND_TRY(nd_list_next_item(list));
    while (list->table.cells.count > 0) {
        if (list->matrix.at != ND_NONE || list->times.columns.count > 0) {
            ND_TRY(choose_matrix(list, first));
        }
        /* Ids are refused if they repeat. */
        if (nd_list_row_id(list) == NULL) {
            ND_TRY(nd_repeats_add(&list->repeats, &list->table, list->error));
        }
        ND_TRY(take_flow(list));
        ND_TRY(nd_list_next_item(list));
    }
    ND_TRY(nd_list_settle_times(list, first, own_name));
    nd_repeats_warn(&list->repeats, 0, file, &list->network->warnings);
    return nd_check_repeated_flows(list->network, first, file, list->error);
}
