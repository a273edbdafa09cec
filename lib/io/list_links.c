/* The rows of a list of links. */
#include "io/list.h"

#include <strings.h>

#include "io/slips.h"
#include "io/text_settings.h"

static nd_status take_link_key(nd_list *list, nd_list_column *column, nd_link *link) {
    if (column->number.name != NULL) {
        return nd_list_take_number(list, column, link);
    }
    char *text = NULL;
    ND_TRY(nd_list_copy_cell(list, column, &text));
    return nd_list_placed_optional(
        list, column, nd_link_set_text(list->network, link, column->key, text, list->error));
}

static nd_status take_link_keys(nd_list *list, nd_link *link) {
    bool has_price = false;
    for (int at = 0; at < list->other_count; at++) {
        nd_list_column *column = &list->others[at];
        if (nd_list_is_blank(nd_list_cell(list, column))) {
            continue;
        }
        has_price |= strcmp(column->key, "cost_per_mbps") == 0;
        ND_TRY(take_link_key(list, column, link));
    }
    return has_price && link->modules.count > 0
               ? ND_FAIL(list->error, "it has both \"modules\" and \"cost_per_mbps\": keep one")
               : ND_OK;
}

static nd_status take_link(nd_list *list) {
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    /* Its rows would become links between nodes named "from" and "to". */
    if (strcasecmp(nd_list_cell(list, &list->from), list->headings[list->from.at]) == 0 ||
        strcasecmp(nd_list_cell(list, &list->to), list->headings[list->from.at]) == 0) {
        return ND_FAIL(list->error, "a second header differs from the first: give each table a "
                                    "file or a sheet of its own");
    }
    ND_TRY(nd_list_take_ends(list, true, &link.from, &link.to));
    if (link.from == link.to) {
        list->loop_count++;
        return ND_OK;
    }
    ND_TRY(take_link_keys(list, &link));
    const nd_status status =
        nd_network_add_link(list->network, nd_list_row_id(list), &link, list->error);
    return nd_list_row_id(list) == NULL ? status : nd_list_placed_optional(list, &list->id, status);
}

/* In a list that netdim wrote, a heading means just what the key does. */
static bool is_as_exported(const nd_list *list) {
    return list->width > 3 && nd_is_key(list->headings[0], "id") &&
           nd_is_key(list->headings[1], "from") && nd_is_key(list->headings[2], "to");
}

static bool lacks_weight(const nd_list *list) {
    for (int at = 0; at < list->other_count; at++) {
        if (nd_is_key(list->others[at].key, "weight")) {
            return nd_list_is_blank(nd_list_cell(list, &list->others[at]));
        }
    }
    return false;
}

/* `line` is the first of a link without a weight, or 0. */
static void warn_of_blank_weight(const nd_list *list, int line) {
    if (line > 0 && !is_as_exported(list) && nd_largest_weight(list->network) > 1) {
        nd_notes_add(&list->network->warnings,
                     "%s:%d: a link without a weight has 1, and may draw the traffic from others, "
                     "which have up to %g: fill in every weight",
                     list->table.source->name, line, nd_largest_weight(list->network));
    }
}

nd_status nd_list_take_links(nd_list *list) {
    nd_network *network = list->network;
    const char *file = list->table.source->name;
    const int first = network->links.count;
    int unweighted_line = 0;
    ND_TRY(nd_list_next_item(list));
    while (list->table.cells.count > 0) {
        if (unweighted_line == 0 && lacks_weight(list)) {
            unweighted_line = list->table.source->blamed_line;
        }
        ND_TRY(take_link(list));
        ND_TRY(nd_list_next_item(list));
    }
    if (network->links.count == first) {
        return ND_FAIL(list->error, "it has a header, but no links");
    }
    warn_of_blank_weight(list, unweighted_line);
    ND_TRY(nd_check_circuits(network, first, is_as_exported(list), file, list->error));
    return list->options->makes_links_one_way
               ? ND_OK
               : nd_check_mirrored_links(network, first, file, list->error);
}
