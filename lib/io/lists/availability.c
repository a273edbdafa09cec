/* The availability of a link or a node: as it stands, or from the times between failures and to
 * repair. Inventories use the same headings for other things, so those are passed over. */
#include "io/lists/list.h"

#include <math.h>

#include "base/text/number.h"
#include "io/bare_numbers.h"
#include "io/lists/columns/heading_words.h"

#define HOUR_S 3600.0

static const struct {
    const char *spellings;
    double seconds;
} SPANS[] = {{"|y|yr|yrs|year|years|", 8766 * HOUR_S}, {"|mo|month|months|", 730.5 * HOUR_S},
             {"|wk|week|weeks|", 168 * HOUR_S},        {"|d|day|days|", 24 * HOUR_S},
             {"|h|hr|hrs|hour|hours|", HOUR_S},        {"|min|mins|minute|minutes|", 60},
             {"|s|sec|secs|second|seconds|", 1}};

bool nd_list_is_of_availability(const char *key) {
    return nd_is(key, "availability") || nd_is(key, "mtbf") || nd_is(key, "mttr");
}

/* NULL if the row has nothing there. */
static nd_list_column *filled_column(nd_list *list, const char *key) {
    nd_list_column *column = nd_list_column_of(list, key);
    return column == NULL || nd_list_is_blank(nd_list_cell(list, column)) ? NULL : column;
}

static void pass_over(const nd_list *list, nd_list_column *column, const char *why) {
    nd_notes_add_if(&list->network->warnings, !column->is_doubted,
                    "%s:%d: %s: \"%.40s\" and its like are not read: %s", list->table.source->name,
                    list->table.source->blamed_line, column->place, nd_list_cell(list, column),
                    why);
    column->is_doubted = true;
}

/* Of the unit that the text names, or NAN. */
static double span_in(const char *text) {
    for (int at = 0; at < ND_COUNT_OF(SPANS); at++) {
        if (nd_heading_has_word(text, SPANS[at].spellings)) {
            return SPANS[at].seconds;
        }
    }
    return NAN;
}

static nd_status take_span(nd_list *list, const nd_list_column *column, double *seconds) {
    char room[ND_CELL_NUMBER_SIZE];
    const char *text = NULL;
    ND_TRY(nd_table_plain(&list->table, column->at, room, &text, list->error));
    const char *label = list->meaning.labels[column->at];
    const char *unit = nd_number_scan(text, 0, seconds);
    const bool is_bare = unit != NULL && *unit == '\0';
    if (is_bare && isnan(span_in(label)) && nd_heading_of(label).unit[0] != '\0') {
        return ND_FAIL(list->error, "end the heading with a unit of time, such as (h) or (years)");
    }
    if (unit == NULL || strpbrk(unit, "0123456789") != NULL || (!is_bare && isnan(span_in(unit)))) {
        return nd_quantity_parse_in(ND_TIME, text, (nd_unit){0, HOUR_S, 1}, seconds, list->error);
    }
    const double span_s = span_in(is_bare ? label : unit);
    nd_notes_add_if(&list->network->assumptions, isnan(span_s),
                    "bare numbers under \"%.40s\" are hours", label);
    ND_TRY(nd_quantity_check(ND_NUMBER, *seconds, list->error));
    *seconds *= isnan(span_s) ? HOUR_S : span_s;
    return ND_OK;
}

static nd_status take_from_times(nd_list *list, double *availability) {
    nd_list_column *between = filled_column(list, "mtbf");
    nd_list_column *repair = filled_column(list, "mttr");
    if (between == NULL || repair == NULL) {
        if (between != repair) {
            pass_over(list, between == NULL ? repair : between,
                      "an availability needs both MTBF and MTTR");
        }
        return ND_OK;
    }
    double up_s = 0;
    double down_s = 0;
    ND_TRY(nd_list_placed_optional(list, between, take_span(list, between, &up_s)));
    ND_TRY(nd_list_placed_optional(list, repair, take_span(list, repair, &down_s)));
    if (up_s == 0) {
        return ND_FAIL(list->error, "%s: it must be above 0", between->place);
    }
    *availability = up_s / (up_s + down_s);
    nd_notes_add(&list->network->assumptions, "availability is MTBF / (MTBF + MTTR)");
    return ND_OK;
}

/* "Available" is a state of stock, and an uptime of "212 days" or "75" is a time since a restart.
 */
static bool is_something_else(const nd_list *list, const nd_list_column *column) {
    const char *text = nd_list_cell(list, column);
    double number = 0;
    const bool is_share = nd_quantity_parse(ND_AVAILABILITY, text, &number, NULL) == ND_OK;
    if (column->is_unit_stated || strchr(text, '%') != NULL ||
        !nd_heading_has_word(list->headings[column->at], "|uptime|time|")) {
        return !is_share && strpbrk(text, "0123456789") == NULL;
    }
    if (nd_is_bare(text, &number)) {
        return !is_share || number < 0.9 || (number > 1 && number < 99);
    }
    return !is_share && strncmp(text, "99,", 3) != 0 && strncmp(text, "0,9", 3) != 0;
}

nd_status nd_list_take_availability(nd_list *list, double *availability) {
    nd_list_column *column = filled_column(list, "availability");
    if (column != NULL && !is_something_else(list, column)) {
        column->number.offset = 0;
        return nd_list_take_number(list, column, availability);
    }
    if (column != NULL) {
        pass_over(list, column, "an availability is a share of time, such as 99.9%");
    }
    return take_from_times(list, availability);
}
