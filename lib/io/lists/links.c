/* The rows of a list of links. */
#include "io/lists/list.h"

#include <stdlib.h>
#include <strings.h>

#include "io/catalogue/codecs.h"
#include "io/lists/both_ways.h"
#include "io/lists/members.h"
#include "io/lists/rated_groups.h"
#include "io/lists/slips.h"
#include "io/text_settings.h"

static nd_status take_link_key(nd_list *list, nd_list_column *column, nd_link *link) {
    if (nd_is(column->key, "members") || nd_is(column->key, "min_members")) {
        return nd_list_take_members(list, column, link);
    }
    if (column->number.name != NULL) {
        return nd_list_take_number(list, column, link);
    }
    char *text = NULL;
    ND_TRY(nd_list_copy_cell(list, column, &text));
    return nd_list_placed_optional(
        list, column, nd_link_set_text(list->network, link, column->key, text, list->error));
}

nd_status nd_list_take_link_keys(nd_list *list, nd_link *link) {
    bool has_price = false;
    for (int at = 0; at < list->other_count; at++) {
        nd_list_column *column = &list->others[at];
        if (nd_list_is_blank(nd_list_cell(list, column)) ||
            nd_list_is_of_availability(column->key) || nd_is(column->key, "srlg_availability")) {
            continue;
        }
        has_price |= strcmp(column->key, "cost_per_mbps") == 0;
        ND_TRY(take_link_key(list, column, link));
    }
    /* A table with a metric for each direction fills both, even where they are the same. */
    if (link->reverse_weight == link->weight && !nd_list_is_as_exported(list)) {
        link->reverse_weight = NAN;
    }
    nd_list_total_members(list, link);
    ND_TRY(nd_list_take_availability(list, &link->availability));
    return has_price && link->modules.count > 0
               ? ND_FAIL(list->error, "it has both \"modules\" and \"cost_per_mbps\": keep one")
               : ND_OK;
}

/* An id may come twice, once for each direction. The second becomes ID#2, of the same circuit. */
static nd_status add_named_link(nd_list *list, const char *id, nd_link *link) {
    nd_network *network = list->network;
    const int known = nd_names_find(&network->link_ids, id);
    nd_link *other = known == ND_NONE ? NULL : &network->links.items[known];
    if (other == NULL || other->from != link->to || other->to != link->from ||
        other->circuit != link->circuit) {
        return nd_network_add_link(network, id, link, list->error);
    }
    char second_id[ND_MAX_ID_LENGTH + 8];
    snprintf(second_id, sizeof second_id, "%s#2", id);
    if (link->circuit == ND_NONE) {
        link->circuit = other->circuit = nd_names_add(&network->circuit_ids, id);
    }
    return link->circuit == ND_NONE ? ND_OUT_OF_MEMORY(list->error)
                                    : nd_network_add_link(network, second_id, link, list->error);
}

static nd_status take_link(nd_list *list, nd_group_ratings *ratings) {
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
    ND_TRY(nd_list_take_link_keys(list, &link));
    ND_TRY(nd_link_rate_calls(list->network, &link, list->error));
    ND_TRY(nd_list_take_ratings(list, &link, ratings));
    const char *id = nd_list_row_id(list);
    return id == NULL ? nd_network_add_link(list->network, NULL, &link, list->error)
                      : nd_list_placed_optional(list, &list->id, add_named_link(list, id, &link));
}

/* `line` is the first of a link without a weight, or 0. */
static void warn_of_blank_weight(const nd_list *list, int line) {
    if (line > 0 && !nd_list_is_as_exported(list) && nd_largest_weight(list->network) > 1) {
        nd_notes_add(&list->network->warnings,
                     "%s:%d: a link without a weight has 1, and may draw the traffic from others, "
                     "which have up to %g: fill in every weight",
                     list->table.source->name, line, nd_largest_weight(list->network));
    }
}

/* A stamp may as well tell when each of several parallel links was built. */
static void warn_of_samples(const nd_list *list, const nd_link_table *table) {
    nd_network *network = list->network;
    if (list->times.columns.count == 0 || table->has_ids) {
        return;
    }
    for (int link = table->first; link < network->links.count; link++) {
        const char *ordinal = strrchr(nd_link_id(network, link), '#');
        if (ordinal != NULL && strcmp(ordinal, "#2") == 0) {
            nd_notes_add(
                &network->warnings,
                "%s: rows with the same ends are parallel links, such as \"%s\", and their "
                "capacities add up: if \"%.60s\" tells samples of one link, keep one time",
                table->file, nd_link_id(network, link),
                list->headings[list->times.columns.items[0]]);
            return;
        }
    }
}

static nd_status take_link_rows(nd_list *list, nd_group_ratings *ratings) {
    const nd_list_column *weight = nd_list_column_of(list, "weight");
    int unweighted_line = 0;
    ND_TRY(nd_list_next_item(list));
    while (list->table.cells.count > 0) {
        if (unweighted_line == 0 && weight != NULL &&
            nd_list_is_blank(nd_list_cell(list, weight))) {
            unweighted_line = list->table.source->blamed_line;
        }
        ND_TRY(take_link(list, ratings));
        ND_TRY(nd_list_next_item(list));
    }
    warn_of_blank_weight(list, unweighted_line);
    return nd_list_rate_groups(list, ratings);
}

nd_status nd_list_take_links(nd_list *list) {
    nd_network *network = list->network;
    const bool has_modes = nd_list_column_of(list, "mode") != NULL;
    const nd_link_table table = {.file = list->table.source->name,
                                 .first = network->links.count,
                                 .has_ids = list->id.at != ND_NONE,
                                 .has_modes = has_modes,
                                 .states_modes = nd_list_is_as_exported(list) && has_modes,
                                 .states_circuits = nd_list_is_as_exported(list) &&
                                                    nd_list_column_of(list, "circuit") != NULL};
    nd_group_ratings ratings = {0};
    const nd_status status =
        list->is_link_square ? nd_list_take_link_square(list) : take_link_rows(list, &ratings);
    free(ratings.items);
    ND_TRY(status);
    if (network->links.count == table.first) {
        return ND_FAIL(list->error, "it has a header, but no links");
    }
    ND_TRY(nd_check_circuits(network, table.first, nd_list_is_as_exported(list), table.file,
                             list->error));
    ND_TRY(nd_join_directions(network, &table, list->options, list->error));
    warn_of_samples(list, &table);
    return list->options->makes_links_one_way
               ? ND_OK
               : nd_check_mirrored_links(network, table.first, table.file, list->error);
}
