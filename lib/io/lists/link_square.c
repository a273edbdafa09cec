/* A network given as a symmetric matrix of capacities. */
#include "io/lists/list.h"

#include <stdlib.h>
#include <strings.h>

#include "base/text/unicode.h"

/* In a workbook, any other square is traffic. */
static bool may_hold_links(const char *sheet) {
    char name[128];
    nd_fold(sheet == NULL ? "links" : sheet, ND_FOLD_CASE, name, sizeof name);
    return strstr(name, "link") != NULL || strstr(name, "capacit") != NULL ||
           strstr(name, "trunk") != NULL || strstr(name, "topolog") != NULL;
}

static bool is_no_link(const char *text) {
    return nd_list_is_blank(text) || text[strspn(text, "0.,")] == '\0' ||
           strcasecmp(text, "x") == 0 || strcasecmp(text, "n/a") == 0;
}

/* The next row starts with a column's name, and has nothing on the diagonal. */
nd_status nd_list_find_link_square(nd_list *list) {
    if (!may_hold_links(list->table.source->sheet) || list->table.cells.count < 3) {
        return ND_OK;
    }
    nd_list_preview preview;
    nd_status status = nd_list_preview_open(list, &preview);
    status = status == ND_OK ? nd_list_preview_next(list, &preview) : status;
    const int corner = nd_table_first_filled(&preview.table);
    const char *first = nd_table_text(&preview.table, corner);
    int diagonal = corner + 1;
    while (diagonal < list->table.cells.count &&
           strcmp(first, list->table.cells.items[diagonal]) != 0) {
        diagonal++;
    }
    if (*first != '\0' && diagonal < list->table.cells.count &&
        list->table.cells.count > corner + 2 &&
        is_no_link(nd_table_text(&preview.table, diagonal))) {
        list->kind = ND_LINK_LIST;
        list->is_link_square = true;
        list->from.at = corner;
        nd_list_take_title(list, nd_table_text(&list->table, corner));
    }
    nd_list_preview_close(&preview);
    return status;
}

typedef struct {
    int low, high; /* nodes */
    bool is_backward;
    double size;
    double members;
    nd_span member_kinds;
} entry;

typedef struct {
    int *nodes; /* by column; ND_NONE for one that is no node's */
    nd_list_column size;
    ND_ARRAY(entry) entries;
    int backward_count;
} link_square;

static nd_status take_columns(nd_list *list, link_square *square) {
    square->nodes = ND_NEW(&list->pool, int, list->width);
    ND_TRY_MEMORY(square->nodes != NULL, list->error);
    for (int at = 0; at < list->width; at++) {
        const char *name = list->headings[at];
        square->nodes[at] = ND_NONE;
        if (at > list->from.at && !nd_is_total(name)) {
            ND_TRY(nd_list_take_node(list, name, true, &square->nodes[at]));
        }
    }
    const char *key = nd_list_is_all_calls(list) ? "trunks" : "capacity";
    square->size = (nd_list_column){.key = key, .place = key};
    square->size.number = *nd_list_numeric_key(ND_LINK_LIST, key);
    return nd_list_settle_unit(list, &square->size, "");
}

static nd_status take_row(nd_list *list, link_square *square) {
    int from = ND_NONE;
    ND_TRY(nd_list_take_node(list, nd_list_cell(list, &list->from), false, &from));
    for (int at = 0; at < list->table.cells.count; at++) {
        const int to = square->nodes[at];
        if (to == ND_NONE || to == from || is_no_link(list->table.cells.items[at])) {
            continue;
        }
        nd_link link = nd_link_between(from, to);
        square->size.at = at;
        ND_TRY(nd_list_take_number(list, &square->size, &link));
        const entry made = {from < to ? from : to,
                            from < to ? to : from,
                            from > to,
                            nd_key_get(&square->size.number, &link),
                            link.members,
                            link.member_kinds};
        if (made.size > 0 && !ND_PUSH(&square->entries, made)) {
            return ND_OUT_OF_MEMORY(list->error);
        }
        square->backward_count += made.size > 0 && made.is_backward;
    }
    return ND_OK;
}

static int compare_entries(const void *left, const void *right) {
    const entry *one = left;
    const entry *other = right;
    if (one->low != other->low) {
        return one->low - other->low;
    }
    return one->high != other->high ? one->high - other->high
                                    : one->is_backward - other->is_backward;
}

static nd_status add_link(nd_list *list, const link_square *square, const entry *item) {
    nd_link link = item->is_backward ? nd_link_between(item->high, item->low)
                                     : nd_link_between(item->low, item->high);
    ND_TRY(nd_key_set(&square->size.number, &link, item->size, list->error));
    link.members = item->members;
    link.member_kinds = item->member_kinds;
    return nd_network_add_link(list->network, NULL, &link, list->error);
}

/* Each entry is a link if they are one-way, or if only one triangle is filled in. */
static nd_status add_links(nd_list *list, const link_square *square) {
    const int count = square->entries.count;
    const bool is_each_a_link = list->options->makes_links_one_way || square->backward_count == 0 ||
                                square->backward_count == count;
    for (int at = 0; at < count; at += is_each_a_link ? 1 : 2) {
        const entry *item = &square->entries.items[at];
        if (!is_each_a_link &&
            (at + 1 == count || item[1].low != item->low || item[1].high != item->high ||
             item[1].size != item->size || item[1].members != item->members)) {
            return ND_FAIL(
                list->error,
                "it looks like a square matrix: give traffic with --demands. If these are "
                "capacities, \"%.60s\" to \"%.60s\" differs from the way back: mend that, or give "
                "--link-mode one-way",
                nd_node_id(list->network, item->low), nd_node_id(list->network, item->high));
        }
        ND_TRY(add_link(list, square, item));
    }
    return ND_OK;
}

static nd_status take_square(nd_list *list, link_square *square) {
    ND_TRY(take_columns(list, square));
    ND_TRY(nd_list_next_item(list));
    while (list->table.cells.count > 0) {
        ND_TRY(take_row(list, square));
        ND_TRY(nd_list_next_item(list));
    }
    if (square->entries.count > 1) {
        qsort(square->entries.items, (size_t)square->entries.count, sizeof(entry), compare_entries);
    }
    nd_notes_add(list->options->has_demands ? &list->network->assumptions
                                            : &list->network->warnings,
                 "%s: the square matrix is read as the links' %s; traffic goes with --demands",
                 list->table.source->name, square->size.key);
    return add_links(list, square);
}

nd_status nd_list_take_link_square(nd_list *list) {
    link_square square = {0};
    const nd_status status = take_square(list, &square);
    free(square.entries.items);
    return status;
}
