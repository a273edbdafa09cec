/* Which column of a table's header gives which key. */
#include "io/list.h"

#include "io/settings.h"

enum { MAX_NAMED_COLUMNS = 12 };

/* As in "Peak (Gb/s)" or "Voice erlangs". */
static const char *key_of_any_amount(const char *text, nd_heading *heading) {
    nd_unit unit;
    *heading = nd_heading_of(text);
    if (nd_heading_unit(heading, ND_RATE, &unit)) {
        return "rate";
    }
    return nd_heading_unit(heading, ND_LOAD, &unit) ? "erlangs" : NULL;
}

/* Under --unit erlang, rates are loads and capacities trunks, and prices do not hold. */
static const char *key_for_calls(const nd_list *list, const char *key, const nd_heading *heading) {
    const char *twin = nd_is_key(key, "rate")       ? "erlangs"
                       : nd_is_key(key, "capacity") ? "trunks"
                                                    : NULL;
    if (twin != NULL && !nd_list_has_column(list, list->kind, twin) &&
        (list->options->unit != NULL || (heading->unit[0] == '\0' && nd_is_key(key, "rate")))) {
        return twin;
    }
    return nd_is_capacity_price(key) && list->options->unit != NULL ? NULL : key;
}

/* The key that the heading gives in this table, or NULL. */
static const char *key_in(const nd_list *list, const char *text, nd_heading *heading) {
    const char *key = nd_list_key(text, list->kind, heading);
    key = key == NULL && list->takes_any_amount ? key_of_any_amount(text, heading) : key;
    return key != NULL && list->kind != ND_PRICE_LIST && nd_list_is_all_calls(list)
               ? key_for_calls(list, key, heading)
               : key;
}

int nd_list_traffic(const nd_list *list) {
    if (list->kind == ND_SQUARE) {
        return nd_list_is_all_calls(list) ? ND_CALLS : ND_PACKETS;
    }
    bool has_packets = false;
    bool has_calls = false;
    for (int at = 0; at < list->table.cells.count; at++) {
        nd_heading heading;
        const char *key = key_in(list, list->table.cells.items[at], &heading);
        has_packets |= nd_is_key(key, "rate") || nd_is_key(key, "capacity") ||
                       nd_is_key(key, "modules") || nd_is_key(key, "cost_per_mbps");
        has_calls |= nd_is_key(key, "erlangs") || nd_is_key(key, "trunks") ||
                     nd_is_key(key, "trunk_step") || nd_is_key(key, "cost_per_trunk");
    }
    if (has_packets == has_calls) {
        return ND_NONE;
    }
    return has_calls ? ND_CALLS : ND_PACKETS;
}

static nd_list_column *column_for(nd_list *list, const char *key) {
    const struct {
        const char *key;
        nd_list_column *column;
    } own[] = {{"from", &list->from},
               {"to", &list->to},
               {"id", list->kind == ND_NODE_LIST ? &list->from : &list->id},
               {"lat", &list->lat},
               {"lon", &list->lon},
               {"matrix", &list->matrix},
               {"rate", &list->amounts[ND_PACKETS]},
               {"erlangs", &list->amounts[ND_CALLS]}};
    for (int at = 0; at < ND_COUNT_OF(own); at++) {
        if (nd_is_key(key, own[at].key)) {
            return own[at].column;
        }
    }
    for (int at = 0; at < list->other_count; at++) {
        if (nd_is_key(key, list->others[at].key)) {
            return &list->others[at];
        }
    }
    list->others[list->other_count].at = ND_NONE;
    return &list->others[list->other_count++];
}

static nd_status set_column(nd_list *list, nd_list_column *column, int at, const char *key,
                            const char *unit) {
    const nd_key *numeric = nd_list_numeric_key(list->kind, key);
    *column = (nd_list_column){.at = at, .key = key};
    column->place = nd_pool_format(&list->pool, "column \"%.60s\"", list->headings[at]);
    if (column->place == NULL) {
        return ND_OUT_OF_MEMORY(list->error);
    }
    if (numeric == NULL) {
        return ND_OK;
    }
    column->number = *numeric;
    column->number.name = column->place;
    return nd_list_settle_unit(list, column, unit);
}

/* A unit of rate is left in a column of calls only by --unit. */
static void drop_overridden_unit(const nd_list *list, const char *key, int at,
                                 nd_heading *heading) {
    nd_unit unit;
    if ((nd_is_key(key, "erlangs") || nd_is_key(key, "trunks")) && list->options->unit != NULL &&
        nd_list_is_all_calls(list) && nd_unit_parse(ND_RATE, heading->unit, &unit)) {
        nd_list_warn_of_override(list, list->headings[at]);
        heading->unit[0] = '\0';
    }
}

/* Takes the columns that have their key's own name, or else the others, which yield to those. */
static nd_status take_columns(nd_list *list, bool by_own_name, bool *is_read) {
    for (int at = 0; at < list->width; at++) {
        nd_heading heading;
        const char *written = nd_list_key(list->headings[at], list->kind, &heading);
        const bool has_own_name = written != NULL && nd_heading_is_key(&heading, written);
        const char *key = key_in(list, list->headings[at], &heading);
        if (key == NULL || has_own_name != by_own_name) {
            continue;
        }
        nd_list_column *column = column_for(list, key);
        if (column->at == ND_NONE) {
            drop_overridden_unit(list, key, at, &heading);
            ND_TRY(set_column(list, column, at, key, heading.unit));
            column->is_named_as_key = by_own_name;
            is_read[at] = true;
        } else if (column->is_named_as_key == by_own_name && !nd_is_label_key(key)) {
            return ND_FAIL(list->error,
                           "the columns \"%.60s\" and \"%.60s\" both give %s: head the one to read "
                           "\"%s\", with any unit in brackets, and the other something else",
                           list->headings[column->at], list->headings[at], key, key);
        }
    }
    return ND_OK;
}

static const char *name_unread(nd_list *list, const char *named, const char *text) {
    const char *longer =
        nd_pool_format(&list->pool, "%s%s\"%.40s\"%s", named, *named == '\0' ? "" : ", ", text,
                       nd_list_advice(list, text));
    return longer == NULL ? named : longer;
}

static nd_status report_unread(nd_list *list, const bool *is_read) {
    const char *named = "";
    int count = 0;
    for (int at = 0; at < list->width; at++) {
        if (*list->headings[at] == '\0' && !is_read[at]) {
            list->pool.failed |= !ND_PUSH(&list->untitled, at);
        } else if (!is_read[at] && ++count <= MAX_NAMED_COLUMNS) {
            named = name_unread(list, named, list->headings[at]);
        }
    }
    if (list->pool.failed) {
        return ND_OUT_OF_MEMORY(list->error);
    }
    if (list->kind == ND_FLOW_LIST && list->amounts[ND_PACKETS].at == ND_NONE &&
        list->amounts[ND_CALLS].at == ND_NONE) {
        return ND_FAIL(list->error, "a list of flows needs a column \"rate\" or \"erlangs\"%s%s",
                       count > 0 ? ", and this has only " : "", named);
    }
    if (count > 0) {
        nd_notes_add(&list->network->warnings, "%s: %d column%s not read: %s%s",
                     list->table.source->name, count, count == 1 ? " is" : "s are", named,
                     count > MAX_NAMED_COLUMNS ? ", ..." : "");
    }
    return ND_OK;
}

static nd_status take_corner(nd_list *list) {
    const char *corner = list->headings[list->from.at];
    const nd_heading heading = nd_heading_of(corner);
    if (nd_heading_is(&heading, "|to_from|to/from|to_/_from|destination_source|dst_src|")) {
        nd_notes_add(&list->network->warnings,
                     "%s: rows are read as sources and columns as destinations, though the corner "
                     "says \"%.40s\"",
                     list->table.source->name, corner);
    }
    nd_traffic_unit stated;
    ND_TRY(nd_list_check_corner(list, corner));
    if (list->options->unit != NULL &&
        nd_traffic_unit_parse(list->title_unit, &stated, NULL) == ND_OK &&
        (stated.traffic == ND_CALLS) != nd_list_is_all_calls(list)) {
        nd_list_warn_of_override(list, NULL);
    }
    list->from.place = "the row's source";
    return nd_list_is_all_calls(list)
               ? set_column(list, &list->amounts[ND_CALLS], list->from.at, "erlangs", "")
               : set_column(list, &list->amounts[ND_PACKETS], list->from.at, "rate", "");
}

nd_status nd_list_take_header(nd_list *list) {
    list->width = list->table.cells.count;
    list->headings = ND_NEW(&list->pool, const char *, list->width);
    bool *is_read = ND_NEW(&list->pool, bool, list->width);
    for (int at = 0; !list->pool.failed && at < list->width; at++) {
        const char *text = list->table.cells.items[at];
        list->headings[at] = nd_pool_text(&list->pool, text, strlen(text));
    }
    if (list->pool.failed) {
        return ND_OUT_OF_MEMORY(list->error);
    }
    if (list->is_link_square) {
        return ND_OK;
    }
    if (list->kind == ND_SQUARE) {
        return take_corner(list);
    }
    ND_TRY(take_columns(list, true, is_read));
    ND_TRY(take_columns(list, false, is_read));
    if (list->kind == ND_NODE_LIST && list->from.at == ND_NONE) {
        nd_list_column *name = column_for(list, "name");
        list->from = *name;
        *name = list->others[--list->other_count];
    }
    ND_TRY(nd_list_find_stamps(list, is_read));
    return report_unread(list, is_read);
}
