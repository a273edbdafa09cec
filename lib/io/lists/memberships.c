#include "io/lists/memberships.h"

#include <stdlib.h>

#include "base/text/split.h"
#include "base/text/unicode.h"
#include "model/forwarding/groups.h"

/* NULL if the table has no such column, or the cell is blank. */
static nd_list_column *filled(nd_list *list, const char *key) {
    nd_list_column *column = nd_list_column_of(list, key);
    return column == NULL || column->at == ND_NONE || nd_list_is_blank(nd_list_cell(list, column))
               ? NULL
               : column;
}

/* As with nodes, spellings that differ by case or spacing are one name. */
static nd_status find_name(const nd_list *list, nd_memberships *memberships, const char *name,
                           int *group) {
    char folded[4 * ND_MAX_ID_LENGTH];
    ND_TRY(nd_id_check(name, list->error));
    nd_fold(name, ND_FOLD_CASE, folded, sizeof folded);
    *group = nd_names_add(&memberships->folded, folded);
    return ND_MEMORY_STATUS(*group != ND_NONE &&
                                (*group < nd_names_count(&memberships->names) ||
                                 nd_names_add(&memberships->names, name) != ND_NONE),
                            list->error);
}

static nd_status take_groups(nd_list *list, const nd_list_column *column, int node,
                             nd_memberships *memberships) {
    char *rest = NULL;
    ND_TRY(nd_list_copy_cell(list, column, &rest));
    for (const char *name = NULL; (name = nd_next_part(&rest, ";,")) != NULL;) {
        nd_membership added = {.node = node, .line = list->table.source->blamed_line, .share = NAN};
        if (*name != '\0') {
            ND_TRY(find_name(list, memberships, name, &added.group));
            ND_TRY_MEMORY(ND_PUSH(&memberships->list, added), list->error);
        }
    }
    return ND_OK;
}

/* One for each of the row's groups, in their order. */
static nd_status take_shares(nd_list *list, const nd_list_column *column, nd_membership *own,
                             int count) {
    const bool is_percent = strchr(list->meaning.labels[column->at], '%') != NULL;
    const nd_unit bare = is_percent ? (nd_unit){-2, 1, 1} : ND_BASE_UNIT;
    if (count == 1) {
        return nd_table_quantity(&list->table, column->at, ND_RATIO, bare, &own->share,
                                 list->error);
    }
    char *rest = NULL;
    int at = 0;
    ND_TRY(nd_list_copy_cell(list, column, &rest));
    for (const char *text = NULL; (text = nd_next_part(&rest, ";")) != NULL; at++) {
        if (at < count && *text != '\0') {
            ND_TRY(nd_quantity_parse_in(ND_RATIO, text, bare, &own[at].share, list->error));
        }
    }
    return at == count
               ? ND_OK
               : ND_FAIL(list->error,
                         "the node is in %d groups: give as many shares, with ; between", count);
}

nd_status nd_list_take_memberships(nd_list *list, int node, nd_memberships *memberships) {
    const nd_list_column *groups = filled(list, "group");
    const nd_list_column *shares = filled(list, "share");
    const int first = memberships->list.count;
    if (groups != NULL) {
        ND_TRY(nd_list_placed_optional(list, groups, take_groups(list, groups, node, memberships)));
    }
    const int count = memberships->list.count - first;
    if (shares != NULL && count == 0) {
        nd_notes_add(&list->network->warnings, "%s: %s is not read for nodes without a \"group\"",
                     list->table.source->name, shares->place);
    } else if (shares != NULL) {
        return nd_list_placed_optional(
            list, shares, take_shares(list, shares, memberships->list.items + first, count));
    }
    return ND_OK;
}

static int by_group_and_line(const void *one, const void *other) {
    const nd_membership *left = one;
    const nd_membership *right = other;
    return left->group != right->group ? left->group - right->group
           : left->line != right->line ? left->line - right->line
                                       : left->node - right->node;
}

/* A column of regions may well name one after its chief site, or hold a LAN, and mean no traffic
 * by it. So neither is refused. */
static nd_status make_group(nd_list *list, const char *name, const nd_membership *members,
                            int count) {
    nd_network *network = list->network;
    int group = nd_names_find(&network->node_ids, name);
    if (group != ND_NONE && !nd_is_group(network, group)) {
        nd_notes_add(&network->warnings,
                     "%s: \"%s\" is a node, so no group is made of that name: rename the group if "
                     "flows are to use it",
                     list->table.source->name, name);
        return ND_OK;
    }
    group = ND_NONE;
    for (int at = 0; at < count; at++) {
        list->table.source->blamed_line = members[at].line;
        if (network->nodes.items[members[at].node].role == ND_LAN) {
            continue;
        }
        if (group == ND_NONE) {
            ND_TRY(nd_network_add_group(network, name, &group, list->error));
            network->nodes.items[group].members = (nd_span){0, 0};
        }
        ND_TRY(
            nd_group_add_member(network, group, members[at].node, members[at].share, list->error));
    }
    return group == ND_NONE ? ND_OK : nd_group_finish(network, group, list->error);
}

nd_status nd_list_make_groups(nd_list *list, nd_memberships *memberships) {
    nd_membership *all = memberships->list.items;
    const int count = memberships->list.count;
    if (count > 0) {
        qsort(all, (size_t)count, sizeof *all, by_group_and_line);
    }
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && all[end].group == all[first].group) {
            end++;
        }
        const char *name = nd_name(&memberships->names, all[first].group);
        const nd_status status = make_group(list, name, all + first, end - first);
        if (status != ND_OK) {
            nd_error_place(list->error, "group \"%s\"", name);
            return status;
        }
    }
    return ND_OK;
}

void nd_memberships_free(nd_memberships *memberships) {
    nd_names_free(&memberships->names);
    nd_names_free(&memberships->folded);
    free(memberships->list.items);
}
