/* Units that stand in cells of their own: in a row under the header, or in a column. */
#include "io/lists/list.h"

#include "base/text/digits.h"
#include "base/text/unicode.h"
#include "io/lists/columns/heading_words.h"

/* What a row of units has under a column that takes none. */
static const char NO_UNITS[] = "|unit|units|text|string|name|n/a|";

nd_heading nd_list_unit_in(const nd_list *list, int at) {
    const char *text = nd_table_text(&list->table, at);
    char bracketed[48] = "(";
    nd_fold(nd_list_is_blank(text) ? "" : text, ND_FOLD_FORMS, bracketed + 1, sizeof bracketed - 1);
    nd_heading written = nd_heading_of(bracketed + (bracketed[1] == '(' || bracketed[1] == '['));
    if (nd_list_is_blank(written.unit)) {
        written.unit[0] = '\0';
    }
    if (at < list->width) {
        nd_unit_from_capitals(list->headings[at], written.unit);
    }
    return written;
}

/* Whether the cell is a unit of what its column holds. `stated` gets the column's heading. */
static bool holds_unit(const nd_list *list, int at, nd_heading *stated) {
    const char *key = nd_list_key_by_words(list->meaning.labels[at], list->kind, stated);
    const nd_key *numeric = key == NULL ? NULL : nd_list_numeric_key(list->kind, key);
    const nd_heading written = nd_list_unit_in(list, at);
    nd_traffic_unit traffic;
    nd_unit unit;
    if (nd_is(key, "lat") || nd_is(key, "lon")) {
        return strncmp(written.unit, "deg", 3) == 0 || strcmp(written.unit, "\u00b0") == 0;
    }
    if (key == NULL || (numeric != NULL && numeric->quantity == ND_RATE)) {
        return nd_traffic_unit_parse(written.unit, &traffic, NULL) == ND_OK;
    }
    return numeric != NULL && (nd_unit_parse(numeric->quantity, written.unit, &unit) ||
                               nd_currency_find(written.unit) != NULL);
}

/* It names no node, and has no number. A dash stands for no unit. */
static bool is_row_of_units(const nd_list *list) {
    bool has_unit = false;
    bool is_blank = list->table.cells.count > 0;
    for (int at = 0; at < list->table.cells.count && at < list->width; at++) {
        nd_heading heading;
        const char *key = nd_list_key(list->meaning.labels[at], list->kind, &heading);
        const char *text = list->table.cells.items[at];
        const nd_heading word = nd_heading_of(text);
        const bool is_end = nd_is(key, "from") || nd_is(key, "to") ||
                            (list->kind == ND_NODE_LIST && nd_is(key, "id"));
        if (nd_is_digit(*text) ||
            (is_end && word.name[0] != '\0' && !nd_heading_is(&word, NO_UNITS))) {
            return false;
        }
        has_unit |= holds_unit(list, at, &heading);
        is_blank &= nd_list_unit_in(list, at).unit[0] == '\0';
    }
    return (has_unit || is_blank) && list->table.cells.count <= list->width;
}

static bool are_one_unit(const char *one, const char *other) {
    for (nd_quantity quantity = ND_RATE; quantity <= ND_RATIO; quantity++) {
        nd_unit first;
        nd_unit second;
        if (nd_unit_parse(quantity, one, &first) && nd_unit_parse(quantity, other, &second)) {
            return nd_same_unit(first, second);
        }
    }
    return strcmp(one, other) == 0;
}

static nd_status add_unit_to_label(nd_list *list, int at) {
    const nd_heading written = nd_list_unit_in(list, at);
    nd_heading stated;
    const bool is_unit = holds_unit(list, at, &stated);
    const nd_heading word = nd_heading_of(written.unit);
    if (written.unit[0] == '\0' || nd_heading_is(&word, NO_UNITS)) {
        return ND_OK;
    }
    if (stated.unit[0] != '\0') {
        return !is_unit || are_one_unit(stated.unit, written.unit)
                   ? ND_OK
                   : ND_FAIL(list->error,
                             "column \"%.60s\": the row of units has %s: keep the right one",
                             list->headings[at], written.unit);
    }
    /* What is no unit of a quantity goes there too, to be refused as it would be in a heading. */
    const char *key = nd_list_key_by_words(list->meaning.labels[at], list->kind, &stated);
    const nd_key *numeric = key == NULL ? NULL : nd_list_numeric_key(list->kind, key);
    if (is_unit || (numeric != NULL && !nd_is(key, "weight"))) {
        list->meaning.labels[at] =
            nd_pool_format(&list->pool, "%s (%s)", list->meaning.labels[at], written.unit);
    }
    return ND_MEMORY_STATUS(!list->pool.failed, list->error);
}

nd_status nd_list_take_unit_row(nd_list *list) {
    ND_TRY(nd_table_next_of_all(&list->table, list->error));
    if (!is_row_of_units(list)) {
        nd_table_hold(&list->table);
        return ND_OK;
    }
    for (int at = 0; at < list->table.cells.count; at++) {
        ND_TRY(add_unit_to_label(list, at));
    }
    return ND_OK;
}

static bool takes_unit(const nd_list_column *column) {
    return column != NULL && column->at != ND_NONE && column->number.name != NULL &&
           column->number.quantity != ND_NUMBER && column->number.quantity != ND_COUNT &&
           !column->has_unit_column;
}

static nd_list_column *column_at(nd_list *list, int at) {
    nd_heading heading;
    const char *key =
        at < 0 ? NULL : nd_list_key_by_words(list->meaning.labels[at], list->kind, &heading);
    nd_list_column *column = key == NULL ? NULL : nd_list_column_of(list, key);
    for (int twin = 0; twin < list->meaning.twin_count; twin++) {
        column = list->meaning.twins[twin].at == at ? &list->meaning.twins[twin] : column;
    }
    return column != NULL && column->at == at ? column : NULL;
}

/* The column that it names. Else one that the unit in the row at hand suits: first the column
 * before it, if that lacks a unit. */
static nd_list_column *owner_of_units(nd_list *list, int at, const nd_heading *subject) {
    nd_heading heading;
    if (subject->name[0] != '\0') {
        const char *key = nd_list_key_by_words(subject->name, list->kind, &heading);
        nd_list_column *before = column_at(list, at - 1);
        if (key == NULL || (before != NULL && nd_is(key, before->key))) {
            return key == NULL ? NULL : before;
        }
        return nd_list_column_of(list, key);
    }
    nd_list_column *const choices[] = {
        column_at(list, at - 1),           nd_list_column_of(list, "capacity"),
        &list->amounts[ND_PACKETS],        &list->amounts[ND_CALLS],
        nd_list_column_of(list, "length"), nd_list_column_of(list, "delay")};
    const nd_heading first = nd_list_unit_in(list, at);
    nd_list_column *likeliest = NULL;
    for (int choice = 0; choice < ND_COUNT_OF(choices); choice++) {
        nd_list_column *column = choices[choice];
        nd_unit unit;
        if (!takes_unit(column) || (choice == 0 && column->is_unit_stated)) {
            continue;
        }
        if (nd_unit_parse(column->number.quantity, first.unit, &unit)) {
            return column;
        }
        likeliest = likeliest == NULL ? column : likeliest;
    }
    return likeliest;
}

static void mix_traffic(nd_list *list) {
    nd_list_column *load = &list->amounts[ND_CALLS];
    *load = list->amounts[ND_PACKETS];
    load->at = ND_NONE;
    load->key = "erlangs";
    load->number = *nd_list_numeric_key(list->kind, load->key);
    load->number.name = load->place;
    load->bare = ND_BASE_UNIT;
    list->meaning.mixes_traffic = true;
}

void nd_list_take_unit_columns(nd_list *list, bool *is_read) {
    for (int at = 0; at < list->width; at++) {
        nd_heading subject;
        nd_list_column *owner = !is_read[at] && nd_heading_is_of_units(list->headings[at], &subject)
                                    ? owner_of_units(list, at, &subject)
                                    : NULL;
        if (takes_unit(owner)) {
            owner->has_unit_column = is_read[at] = true;
            owner->unit_at = at;
            list->meaning.varies_by_row |= owner != &list->amounts[ND_PACKETS];
        }
    }
    const nd_list_column *rate = &list->amounts[ND_PACKETS];
    if (rate->has_unit_column && !rate->is_unit_stated && list->amounts[ND_CALLS].at == ND_NONE &&
        list->meaning.twin_count == 0) {
        mix_traffic(list);
    }
}
