/* Nodes in tables, where one name is typed many times and not always alike. */
#include "io/lists/list.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/text/digits.h"
#include "base/text/number.h"
#include "base/text/suggest.h"
#include "io/lists/memberships.h"
#include "io/node_settings.h"
#include "io/settings.h"
#include "model/forwarding/groups.h"

enum { MAX_NAMED_SPELLINGS = 5 };

nd_status nd_list_find_node(nd_list *list, const char *name, int *node) {
    ND_TRY(nd_match_node(&list->matcher, name, node, list->error));
    *node = *node == ND_AMBIGUOUS ? ND_NONE : *node;
    return ND_OK;
}

static void warn_of_spelling(nd_list *list, const char *name, int node) {
    nd_notes *warnings = &list->network->warnings;
    const int known = nd_names_count(&warnings->lines);
    if (list->respelled_count < MAX_NAMED_SPELLINGS) {
        nd_notes_add(warnings, "%s: \"%s\" is taken as the node \"%s\"", list->table.source->name,
                     name, nd_node_id(list->network, node));
    } else if (list->respelled_count == MAX_NAMED_SPELLINGS) {
        nd_notes_add(warnings, "%s: names that differ only by case%s are one node",
                     list->table.source->name,
                     list->kind == ND_LINK_LIST ? " or spacing" : ", spacing or domain");
    }
    list->respelled_count += nd_names_count(&warnings->lines) - known;
}

nd_status nd_list_take_node(nd_list *list, const char *name, bool may_add, int *node) {
    *node = nd_names_find(&list->network->node_ids, name);
    if (*node != ND_NONE) {
        return ND_OK;
    }
    if (*name == '\0' || nd_list_is_nan(name)) {
        return ND_FAIL(list->error, "the cell is empty, and needs a node");
    }
    /* The links say which nodes there are, and r1 and r1.lab may both be among them. */
    const bool names_nodes = may_add && list->kind != ND_NODE_LIST;
    ND_TRY(
        (names_nodes ? nd_match_node_id : nd_match_node)(&list->matcher, name, node, list->error));
    if (*node == ND_AMBIGUOUS && !may_add) {
        return ND_FAIL(list->error, "\"%.200s\" could be several nodes: name it as the links do",
                       name);
    }
    if (*node >= 0) {
        if (nd_length_without_zero_fraction(name) == strlen(name)) {
            warn_of_spelling(list, name, *node);
        }
        return ND_OK;
    }
    if (may_add) {
        char id[ND_MAX_ID_LENGTH + 2];
        snprintf(id, sizeof id, "%.*s", (int)nd_length_without_zero_fraction(name), name);
        return nd_network_add_node(list->network, id, node, list->error);
    }
    nd_suggestion suggestion = {.typed = name};
    nd_suggest_names(&suggestion, &list->network->node_ids);
    if (suggestion.nearest == NULL) {
        return ND_FAIL(list->error,
                       "unknown node \"%.200s\": name it as the links do, or add a link to it",
                       name);
    }
    nd_error_unknown(list->error, "node", &suggestion);
    return ND_BAD_INPUT;
}

nd_status nd_list_take_ends(nd_list *list, bool may_add, int *from, int *to) {
    ND_TRY(nd_list_placed(list, &list->from,
                          nd_list_take_node(list, nd_list_cell(list, &list->from), may_add, from)));
    return nd_list_placed(list, &list->to,
                          nd_list_take_node(list, nd_list_cell(list, &list->to), may_add, to));
}

/* Signed, or as in 73.9° W. `sides` has the letters of the positive side and the negative. */
static nd_status take_degrees(nd_list *list, int column, const char *sides, double limit,
                              double *degrees) {
    char room[ND_CELL_NUMBER_SIZE];
    const char *text = NULL;
    char **cell = &list->table.cells.items[column];
    if (strncmp(*cell, "\u2212", 3) == 0) { /* a typographer's minus */
        *cell += 2;
        **cell = '-';
    }
    ND_TRY(nd_table_plain(&list->table, column, room, &text, list->error));
    const char *end = nd_number_scan(text, 0, degrees);
    if (end != NULL) {
        end += strncmp(end, "\u00b0", 2) == 0 ? 2 : 0;
        end += strspn(end, " ");
        const int side = *degrees >= 0 ? toupper((unsigned char)*end) : 0;
        *degrees = side == sides[1] ? -*degrees : *degrees;
        end += side == sides[0] || side == sides[1];
    }
    if (end == NULL || *end != '\0' || fabs(*degrees) > limit) {
        return ND_FAIL(list->error, "\"%.60s\" is not in decimal degrees from -%g to %g",
                       nd_table_text(&list->table, column), limit, limit);
    }
    return ND_OK;
}

static nd_status take_position(nd_list *list, nd_node *node) {
    const bool has_lat = !nd_list_is_blank(nd_list_cell(list, &list->lat));
    if (has_lat == nd_list_is_blank(nd_list_cell(list, &list->lon))) {
        return ND_FAIL(list->error, "a node needs both \"lat\" and \"lon\", or neither");
    }
    if (!has_lat) {
        return ND_OK;
    }
    ND_TRY(
        nd_list_placed(list, &list->lat, take_degrees(list, list->lat.at, "NS", 90, &node->lat)));
    return nd_list_placed(list, &list->lon,
                          take_degrees(list, list->lon.at, "EW", 180, &node->lon));
}

/* "overload" is the opposite of "transit". */
static nd_status set_from_cell(const nd_list *list, const char *key, const char *text,
                               nd_node *node) {
    bool is_yes = false;
    if (!nd_is(key, "overload")) {
        return nd_node_set(list->network, node, nd_setting_of(key, text), list->error);
    }
    if (!nd_is_yes_or_no(text, &is_yes)) {
        return ND_FAIL(list->error, "\"%.60s\" is neither true nor false", text);
    }
    return nd_node_set(list->network, node, nd_setting_of("transit", is_yes ? "false" : "true"),
                       list->error);
}

static nd_status take_node_key(nd_list *list, nd_list_column *column, nd_node *node) {
    const char *text = nd_list_cell(list, column);
    if (nd_is_membership_key(column->key)) {
        return ND_OK;
    }
    if (nd_is_label_key(column->key) ? *text == '\0' || nd_list_is_nan(text)
                                     : nd_list_is_blank(text)) {
        return ND_OK;
    }
    if (nd_list_is_of_availability(column->key)) {
        return nd_list_take_availability(list, &node->availability);
    }
    if (column->number.name != NULL) {
        return nd_list_take_number(list, column, node);
    }
    return nd_list_placed_optional(list, column, set_from_cell(list, column->key, text, node));
}

/* `listed` holds the ids of the rows above. */
static nd_status take_node_row(nd_list *list, bool has_links, nd_names *listed,
                               nd_memberships *memberships) {
    nd_network *network = list->network;
    const char *id = nd_table_text(&list->table, list->from.at);
    int node = ND_NONE;
    int same = ND_NONE;
    ND_TRY(nd_match_node_id(&list->matcher, id, &same, list->error));
    ND_TRY(nd_list_find_node(list, id, &node));
    /* Once r1 has had its row, r1.lab is another node. */
    const bool is_namesake = same == ND_NONE && node != ND_NONE &&
                             nd_names_find(listed, nd_node_id(network, node)) != ND_NONE;
    /* A list that comes before the links settles which spellings are nodes of their own. */
    ND_TRY(nd_list_placed(list, &list->from,
                          has_links && !is_namesake
                              ? nd_list_take_node(list, id, true, &node)
                              : nd_network_add_node(network, id, &node, list->error)));
    if (nd_names_find(listed, nd_node_id(network, node)) != ND_NONE) {
        return ND_FAIL(list->error, "the node \"%s\" is listed twice", id);
    }
    ND_TRY_MEMORY(nd_names_add(listed, nd_node_id(network, node)) != ND_NONE, list->error);
    for (int at = 0; at < list->other_count; at++) {
        ND_TRY(take_node_key(list, &list->others[at], &network->nodes.items[node]));
    }
    ND_TRY(nd_list_take_memberships(list, node, memberships));
    return take_position(list, &network->nodes.items[node]);
}

static void warn_of_unplaced(nd_network *network, const char *file) {
    int count = 0;
    int example = ND_NONE;
    for (int node = network->nodes.count - 1; node >= 0; node--) {
        if (!nd_is_group(network, node) && isnan(network->nodes.items[node].lat) &&
            network->nodes.items[node].role == ND_ROUTER) {
            example = node;
            count++;
        }
    }
    if (count > 0) {
        nd_notes_add(&network->warnings, "%s: nodes left without a position: %d, such as \"%s\"",
                     file, count, nd_node_id(network, example));
    }
}

static nd_status check_transit_columns(nd_list *list) {
    const nd_list_column *transit = nd_list_column_of(list, "transit");
    const nd_list_column *overload = nd_list_column_of(list, "overload");
    return transit != NULL && overload != NULL
               ? nd_list_refuse_pair(list, transit, overload->at, "")
               : ND_OK;
}

static nd_status take_node_rows(nd_list *list, nd_names *listed, nd_memberships *memberships) {
    const bool has_links = list->network->links.count > 0;
    ND_TRY(nd_list_next_item(list));
    ND_TRY(check_transit_columns(list));
    while (list->table.cells.count > 0) {
        ND_TRY(take_node_row(list, has_links, listed, memberships));
        ND_TRY(nd_list_next_item(list));
    }
    return ND_OK;
}

static bool has_forwarding_key(const nd_list *list) {
    for (int at = 0; at < list->other_count; at++) {
        if (!nd_is_label_key(list->others[at].key)) {
            return true;
        }
    }
    return false;
}

nd_status nd_list_take_nodes(nd_list *list) {
    nd_network *network = list->network;
    const char *file = list->table.source->name;
    const int known = network->nodes.count;
    nd_names listed = {0};
    nd_memberships memberships = {0};
    nd_status status = take_node_rows(list, &listed, &memberships);
    nd_names_free(&listed);
    if (known > 0 && network->nodes.count > known) {
        nd_notes_add(&network->warnings, "%s: nodes that no link joins: %d, such as \"%s\"", file,
                     network->nodes.count - known, nd_node_id(network, known));
    }
    if (known > 0 && (list->lat.at != ND_NONE || !has_forwarding_key(list))) {
        warn_of_unplaced(network, file);
    }
    status = status == ND_OK ? nd_list_make_groups(list, &memberships) : status;
    nd_memberships_free(&memberships);
    return status;
}
