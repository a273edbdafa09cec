/* The numbers in a row: each in the unit that holds for it, and held against the other columns. */
#include "io/lists/list.h"

#include <math.h>

#include "base/text/digits.h"
#include "base/text/number.h"
#include "base/text/time_span.h"
#include "io/bare_numbers.h"
#include "io/lists/members.h"
#include "model/forwarding/bundles.h"

#define MOST_LIKELY_BPS 1e14

/* What ifSpeed shows for any faster interface (RFC 2863). */
static const char FULL_GAUGE[] = "4294967295";

static nd_status doubt_unit(const nd_list *list, const nd_list_column *column, bool is_needed) {
    const char *heading = list->headings[column->unit_at];
    if (is_needed) {
        return ND_FAIL(list->error,
                       "%s: \"%.30s\", under \"%.40s\", is not a unit of %s: mend it, or rename "
                       "that column if it holds something else",
                       column->place, nd_table_text(&list->table, column->unit_at), heading,
                       column->key);
    }
    nd_notes_add(&list->network->warnings,
                 "%s: column \"%.40s\" is not read where it holds no unit of %s",
                 list->table.source->name, heading, column->key);
    return ND_OK;
}

/* Takes the unit from the column of units, if it has one for this number. */
static nd_status take_row_unit(const nd_list *list, const char *text, nd_list_column *column) {
    const nd_quantity quantity = column->number.quantity;
    const nd_heading written = nd_list_unit_in(list, column->unit_at);
    double number = 0;
    const char *own = nd_number_scan(text, 0, &number);
    if (own == NULL || written.unit[0] == '\0') {
        return ND_OK;
    }
    own += strspn(own, " ");
    nd_unit unit;
    if (!nd_unit_parse(quantity, written.unit, &unit)) {
        return doubt_unit(list, column, *own == '\0' && !column->is_unit_stated);
    }
    nd_unit other = column->bare;
    const bool has_other =
        *own == '\0' ? column->is_unit_stated : nd_unit_parse(quantity, own, &other);
    if (has_other && !nd_same_unit(unit, other)) {
        return ND_FAIL(list->error,
                       "%s: the %s gives one unit, and \"%.40s\" another, %s: keep the right one",
                       column->place, *own == '\0' ? "heading" : "cell",
                       list->headings[column->unit_at], written.unit);
    }
    column->bare = unit;
    column->is_unit_assumed = false;
    return ND_OK;
}

/* From a price's cell, or from a column of currencies, whose rows must agree. */
static void keep_currency(const nd_list *list, const nd_list_column *column) {
    nd_currency_name *kept = &list->network->currency;
    const nd_currency_name stated =
        nd_currency_named_in(nd_table_text(&list->table, nd_list_currency_column(list)));
    if (*kept->text == '\0') {
        *kept = *stated.text != '\0' ? stated : nd_currency_named_in(nd_list_cell(list, column));
    }
    nd_notes_add_if(
        &list->network->warnings,
        *stated.text != '\0' && nd_currency_find(stated.text) != nd_currency_find(kept->text),
        "%s: prices in %s are added to those in %s as they are: convert them to one currency",
        list->table.source->name, stated.text, kept->text);
}

static nd_status take_text(nd_list *list, const nd_list_column *column,
                           char room[ND_CELL_NUMBER_SIZE], const char **text) {
    const bool is_price =
        column->number.quantity == ND_NUMBER && strstr(column->key, "cost") != NULL;
    if (is_price && !column->is_in_multiples) {
        keep_currency(list, column);
    }
    ND_TRY(nd_list_placed(list, column,
                          is_price
                              ? nd_table_price(&list->table, column->at, room, text, list->error)
                              : nd_table_plain(&list->table, column->at, room, text, list->error)));
    if (column->number.quantity != ND_RATE) {
        return ND_OK;
    }
    if (column->is_gauge && strcmp(*text, FULL_GAUGE) == 0) {
        return ND_FAIL(list->error,
                       "%s: %s stands for any speed above that: export ifHighSpeed as well",
                       column->place, *text);
    }
    if ((*text)[nd_digits_at(*text)] != '\0' && strstr(*text, "B/S") != NULL &&
        strlen(*text) < ND_CELL_NUMBER_SIZE) {
        *text = memmove(room, *text, strlen(*text) + 1);
        nd_unit_from_capitals(list->headings[column->at], room);
    }
    return ND_OK;
}

static bool holds_bundle(const nd_list *list, const nd_list_column *column) {
    return list->kind == ND_LINK_LIST && column->number.quantity == ND_RATE &&
           nd_is_bundle_text(nd_list_cell(list, column));
}

static nd_status take_bundle(nd_list *list, const nd_list_column *column, nd_link *link) {
    nd_list_column in_row = *column;
    ND_TRY(column->has_unit_column ? take_row_unit(list, "1", &in_row) : ND_OK);
    return nd_list_take_bundle(list, &in_row, link);
}

nd_status nd_list_take_number(nd_list *list, nd_list_column *column, void *item) {
    if (holds_bundle(list, column)) {
        return take_bundle(list, column, item);
    }
    char room[ND_CELL_NUMBER_SIZE];
    const char *text = NULL;
    ND_TRY(take_text(list, column, room, &text));
    nd_list_column in_row = *column;
    ND_TRY(column->has_unit_column ? take_row_unit(list, text, &in_row) : ND_OK);
    ND_TRY(nd_key_parse(&column->number, item, text, in_row.bare, list->error));
    if (column->number.quantity == ND_TIME) {
        nd_time_span_note(&list->network->assumptions, column->key, text, in_row.bare.factor);
    }
    if (column->is_round_trip) {
        *(double *)((char *)item + column->number.offset) /= 2;
    }
    if (column->is_unit_stated && column->number.quantity == ND_RATE && !column->is_doubted &&
        nd_key_get(&column->number, item) > MOST_LIKELY_BPS) {
        column->is_doubted = true;
        nd_list_warn_at_row(list, "a rate is over 100 Tb/s: check the unit in its heading");
    }
    return in_row.is_unit_assumed ? nd_list_question_bare(list, column, text) : ND_OK;
}

static bool is_silent(const nd_list *list, const nd_list_column *column) {
    const char *text = nd_list_cell(list, column);
    return nd_list_is_blank(text) || (column->is_gauge && strcmp(text, FULL_GAUGE) == 0);
}

static nd_status value_of(nd_list *list, nd_list_column column, double *value) {
    if (holds_bundle(list, &column)) {
        nd_link link = nd_link_between(0, 0);
        const nd_status status = take_bundle(list, &column, &link);
        *value = link.capacity_bps;
        return status;
    }
    column.is_doubted = true; /* that is left until it is read for its item */
    column.number.offset = 0;
    return nd_list_take_number(list, &column, value);
}

/* Leaves in `column` the one to read in this row. */
static nd_status hold_against(nd_list *list, nd_list_column *column, nd_list_column *twin) {
    if (is_silent(list, twin) && !nd_list_is_blank(nd_list_cell(list, column))) {
        return ND_OK;
    }
    if (!is_silent(list, column)) {
        double one = 0;
        double other = 0;
        ND_TRY(value_of(list, *column, &one));
        ND_TRY(value_of(list, *twin, &other));
        /* ifHighSpeed is rounded to a whole Mb/s. */
        if (fabs(one - other) > (column->is_gauge != twin->is_gauge ? 5e5 : 1e-9 * one)) {
            return nd_list_refuse_pair(list, column, twin->at, ", and differ");
        }
    }
    if (is_silent(list, column) || (twin->is_gauge && !column->is_gauge) ||
        holds_bundle(list, twin)) {
        const nd_list_column first = *column;
        *column = *twin;
        *twin = first;
    }
    return ND_OK;
}

/* One column of amounts holds both rates and loads, which its units tell apart. */
static void choose_traffic(nd_list *list) {
    nd_list_column *rate = &list->amounts[ND_PACKETS];
    nd_list_column *load = &list->amounts[ND_CALLS];
    const int at = rate->at != ND_NONE ? rate->at : load->at;
    nd_unit unit;
    const bool is_load = nd_unit_parse(ND_LOAD, nd_list_unit_in(list, rate->unit_at).unit, &unit);
    rate->at = is_load ? ND_NONE : at;
    load->at = is_load ? at : ND_NONE;
}

nd_status nd_list_settle_row(nd_list *list) {
    nd_list_meaning *meaning = &list->meaning;
    if (list->table.gap > 0 && list->table.cells.count < list->width) {
        return ND_FAIL(list->error,
                       "the row has %d cells and the header %d, and spaces do not show which is "
                       "empty: write a dash there, or part the cells with commas",
                       list->table.cells.count, list->width);
    }
    if (meaning->mixes_traffic) {
        choose_traffic(list);
    }
    /* The same cells as in the last flow may then stand for other values. */
    if (meaning->varies_by_row) {
        list->last_profile = ND_NONE;
    }
    for (int at = 0; at < meaning->twin_count; at++) {
        nd_list_column *twin = &meaning->twins[at];
        ND_TRY(hold_against(list, nd_list_column_of(list, twin->key), twin));
    }
    return ND_OK;
}
