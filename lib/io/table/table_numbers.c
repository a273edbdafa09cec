/* Numbers as spreadsheets write them: 1234.5, 1,234.5, 1.234,5, 1 234,5 or 1'234.5. */
#include "io/table/table_hints.h"
#include "io/table/void_cell.h"

#include <string.h>

#include "base/text/digits.h"
#include "base/text/unicode.h"

const char *const ND_DECIMAL_NAMES[] = {"point", "comma", NULL};

/* A hint is a set of these. */
enum { SHOWS_POINT = 1 << ND_DECIMAL_POINT, SHOWS_COMMA = 1 << ND_DECIMAL_COMMA, IS_READ = 1 };
enum { SHOWS_EITHER = SHOWS_POINT | SHOWS_COMMA };

/* The bytes of a mark between groups of three digits: `mark`, an apostrophe or some space. */
static int grouping_at(const char *text, char mark) {
    static const char *const MARKS[] = {" ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"};
    int size = *text == mark ? 1 : 0;
    for (int at = 0; size == 0 && at < ND_COUNT_OF(MARKS); at++) {
        size = strncmp(text, MARKS[at], strlen(MARKS[at])) == 0 ? (int)strlen(MARKS[at]) : 0;
    }
    return size > 0 && nd_digits_at(text + size) == 3 ? size : 0;
}

/* Reads the leading number with that decimal mark, into `plain` if it is not NULL. Returns what
 * follows it, or NULL if it cannot be read so. */
static const char *read_as(const char *text, nd_decimal decimal, char *plain) {
    const char point = decimal == ND_DECIMAL_COMMA ? ',' : '.';
    const char group = decimal == ND_DECIMAL_COMMA ? '.' : ',';
    const char *at = text + (*text == '-' || *text == '+');
    const int lead = nd_digits_at(at);
    const bool may_group = lead >= 1 && lead <= 3 && *at != '0';
    at += lead;
    for (int size = 0; may_group && (size = grouping_at(at, group)) > 0;) {
        at += size + 3;
    }
    const int fraction = *at == point ? nd_digits_at(at + 1) : 0;
    at += fraction > 0 ? 1 + fraction : 0;
    if (lead + fraction == 0 || ((*at == '.' || *at == ',') && nd_is_digit(at[1]))) {
        return NULL;
    }
    for (const char *from = text; plain != NULL && from < at; from++) {
        if (nd_is_digit(*from) || *from == '-' || *from == point) {
            *plain++ = (char)(*from == point ? '.' : *from);
        }
    }
    if (plain != NULL) {
        *plain = '\0';
    }
    return at;
}

static int readings_of(const char *text) {
    return (read_as(text, ND_DECIMAL_POINT, NULL) != NULL ? SHOWS_POINT : 0) |
           (read_as(text, ND_DECIMAL_COMMA, NULL) != NULL ? SHOWS_COMMA : 0);
}

/* The hints come from a rough cut into cells, which is enough for numbers. */
bool nd_table_gather_hints(nd_table_reader *table) {
    bool is_quoted = false;
    int column = 0;
    for (const char *at = nd_source_text(table->source); *at != '\0' && column < ND_MAX_COLUMNS;) {
        if (column == table->hints.count && !ND_PUSH(&table->hints, 0)) {
            return false;
        }
        char cell[ND_CELL_NUMBER_SIZE];
        int length = 0;
        for (;
             *at != '\0' && (is_quoted || (*at != table->separator && *at != '\n' && *at != '\r'));
             at++) {
            is_quoted ^= *at == '"';
            if (*at != '"' && (length > 0 || *at != ' ') && length + 1 < (int)sizeof cell) {
                cell[length++] = *at;
            }
        }
        cell[length] = '\0';
        char *number = cell;
        nd_currency_cut(&number);
        /* A cell that the window's end may have cut shows nothing. */
        const int readings =
            *at != '\0' || nd_source_ended(table->source) ? readings_of(number) : 0;
        table->hints.items[column] |= readings == SHOWS_EITHER ? 0 : readings;
        column = *at == table->separator ? column + 1 : 0;
        at += *at != '\0';
    }
    return true;
}

/* What the column shows further down; else what the other columns of numbers do; else any. */
static int hinted(const nd_table_reader *table, int column) {
    int of_numbers = 0;
    int of_any = 0;
    for (int other = 0; other < table->hints.count; other++) {
        const int hint = table->hints.items[other];
        if (other == column && (hint & SHOWS_EITHER) != 0) {
            return hint & SHOWS_EITHER;
        }
        of_numbers |= hint & IS_READ ? hint & SHOWS_EITHER : 0;
        of_any |= other > column ? hint & SHOWS_EITHER : 0;
    }
    return of_numbers != 0 ? of_numbers : of_any;
}

/* For 1.500 or 1,500 where nothing else tells. A price seldom has three decimals. */
static bool likely_has_point(const nd_table_reader *table, const char *text,
                             const nd_currency *currency) {
    const bool has_point = text[strcspn(text, ".,")] == '.';
    if (currency != NULL && currency->has_decimal_point) {
        return true;
    }
    return table->separator != ';' && has_point == (currency == NULL);
}

static nd_status settle_doubt(const nd_table_reader *table, int column, const char *text,
                              const nd_currency *currency, nd_decimal *decimal, nd_error *error) {
    const int shown =
        table->decimal != ND_DECIMAL_UNKNOWN ? 1 << table->decimal : hinted(table, column);
    if (shown == SHOWS_POINT || shown == SHOWS_COMMA) {
        *decimal = shown == SHOWS_POINT ? ND_DECIMAL_POINT : ND_DECIMAL_COMMA;
    } else if (likely_has_point(table, text, currency)) {
        *decimal = ND_DECIMAL_POINT;
    } else {
        return ND_FAIL(error,
                       "\"%.40s\" could have a decimal mark or one for thousands: give "
                       "--decimal point or --decimal comma",
                       text);
    }
    return ND_OK;
}

/* A table has one decimal mark: a cell that shows the other is a slip, or shows that an earlier one
 * was misread. */
static nd_status keep_to(nd_table_reader *table, nd_decimal decimal, const char *text,
                         nd_error *error) {
    if (table->decimal == ND_DECIMAL_UNKNOWN) {
        table->decimal = decimal;
        table->decimal_line = table->source->blamed_line;
    }
    if (table->decimal == decimal) {
        return ND_OK;
    }
    const char *mark = ND_DECIMAL_NAMES[table->decimal - ND_DECIMAL_POINT];
    return table->is_decimal_given
               ? ND_FAIL(error, "\"%.40s\" is not a number with --decimal %s", text, mark)
               : ND_FAIL(error,
                         "\"%.40s\" does not fit the decimal %s of line %d: use one mark "
                         "throughout, or give --decimal",
                         text, mark, table->decimal_line);
}

static nd_status make_plain(nd_table_reader *table, int column, const nd_currency *currency,
                            char room[ND_CELL_NUMBER_SIZE], const char **text, nd_error *error) {
    const char *cell = *text = nd_table_text(table, column);
    const char *after = cell + nd_digits_at(cell);
    /* The usual cases, quickly. */
    if (*after == '\0' || (*after == '.' && table->decimal == ND_DECIMAL_POINT &&
                           after[1 + nd_digits_at(after + 1)] == '\0')) {
        return ND_OK;
    }
    char folded[ND_CELL_NUMBER_SIZE];
    const char *plain = nd_fold_number(cell, folded, sizeof folded);
    cell = plain == NULL ? cell : plain;
    const int readings = plain != NULL && strlen(plain) < sizeof folded ? readings_of(plain) : 0;
    ND_TRY(nd_check_cell_has_value(cell, error));
    if (readings == 0) {
        return ND_OK;
    }
    if (column < table->hints.count) {
        table->hints.items[column] |= IS_READ;
    }
    nd_decimal decimal = readings == SHOWS_COMMA ? ND_DECIMAL_COMMA : ND_DECIMAL_POINT;
    const bool has_mark = cell + strcspn(cell, ".,") < read_as(cell, decimal, NULL);
    /* A workbook's own numbers always come with a point, whatever its cells of text have. */
    if (has_mark &&
        !(table->source->sheet != NULL && strchr(cell, ',') == NULL && currency == NULL)) {
        ND_TRY(readings == SHOWS_EITHER
                   ? settle_doubt(table, column, cell, currency, &decimal, error)
                   : ND_OK);
        ND_TRY(table->source->sheet != NULL ? ND_OK : keep_to(table, decimal, cell, error));
    }
    const char *rest = read_as(cell, decimal, room);
    memcpy(room + strlen(room), rest, strlen(rest) + 1);
    *text = room;
    return ND_OK;
}

nd_status nd_table_plain(nd_table_reader *table, int column, char room[ND_CELL_NUMBER_SIZE],
                         const char **text, nd_error *error) {
    return make_plain(table, column, NULL, room, text, error);
}

nd_status nd_table_price(nd_table_reader *table, int column, char room[ND_CELL_NUMBER_SIZE],
                         const char **text, nd_error *error) {
    const nd_currency *currency =
        column < table->cells.count ? nd_currency_cut(&table->cells.items[column]) : NULL;
    if (currency != NULL && table->currency != NULL && currency != table->currency) {
        return ND_FAIL(error,
                       "this price is in %s and an earlier one in %s: convert them to one "
                       "currency",
                       currency->spellings[0], table->currency->spellings[0]);
    }
    table->currency = currency != NULL ? currency : table->currency;
    return make_plain(table, column, currency, room, text, error);
}

nd_status nd_table_quantity(nd_table_reader *table, int column, nd_quantity quantity, nd_unit bare,
                            double *value, nd_error *error) {
    char room[ND_CELL_NUMBER_SIZE];
    const char *text = NULL;
    ND_TRY(nd_table_plain(table, column, room, &text, error));
    return nd_quantity_parse_in(quantity, text, bare, value, error);
}
