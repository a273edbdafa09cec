#include "io/workbook/sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/text/number.h"
#include "io/table/table.h"
#include "io/table/void_cell.h"
#include "io/text/xml.h"
#include "io/workbook/merged_cells.h"

enum { MOST_ROWS = 1048576, MOST_COLUMNS = 16384 }; /* Excel's own limits */
enum { MOST_EMPTY_CELLS = 64000000, HEADING_ROWS = 30, PLACE_SIZE = 16 };

typedef enum {
    HIDDEN_ROW,
    HIDDEN_COLUMN,
    NO_VALUE,
    ERROR_VALUE,
    OLD_VALUE,
    SCALED,
    ODDITY_COUNT
} oddity;

static const char *const ODDITIES[] = {
    [HIDDEN_ROW] = "rows that are hidden or filtered out are read like the others; delete any that "
                   "should not count",
    [HIDDEN_COLUMN] = "hidden columns are read like the others; delete any that should not count",
    [NO_VALUE] = "formulas have no stored value; open the workbook in a spreadsheet, recalculate "
                 "and save it",
    [ERROR_VALUE] = "cells hold an error, such as #N/A, in place of a value",
    [OLD_VALUE] = "formulas were not calculated when the workbook was saved, and their stored "
                  "values are read",
    [SCALED] =
        "numbers that their format shows in thousands or millions are read as stored, not as shown",
};

typedef struct {
    bool is_hidden, is_of_prices;
    bool has_brackets; /* in its heading, as around the k of thousands */
    double unit_bps;   /* that its heading names, or 0 */
} column_facts;

typedef struct {
    nd_sheet_context *shared;
    nd_chars *text;
    int line, column; /* where the text ends */
    int row, cell_column;
    bool is_row_hidden;
    ND_ARRAY(column_facts) columns;
    nd_cell_ranges merged;
    struct {
        int count, row, column; /* the place is that of the first */
    } oddities[ODDITY_COUNT];
    char type[12];
    const nd_cell_format *format; /* NULL if the cell has none */
    bool has_formula, has_value;
    nd_chars value;
} sheet_reader;

nd_status nd_sheet_append(nd_chars *text, const char *more, size_t size, nd_error *error) {
    if ((size_t)text->count + size > (size_t)ND_MAX_SHEET_MIB << 20) {
        return ND_FAIL(error, "it holds over %d MiB, which is the limit for a workbook",
                       ND_MAX_SHEET_MIB);
    }
    ND_TRY_MEMORY(ND_RESERVE(text, (int)size + 1) && ND_APPEND(text, more, (int)size), error);
    text->items[text->count] = '\0';
    return ND_OK;
}

nd_status nd_sheet_check_growth(const nd_sheet_context *shared, double more, nd_error *error) {
    ND_TRY(nd_check_count(shared->empty_cells, MOST_EMPTY_CELLS, shared->limit_factor,
                          "empty cells before cells far to the right or below", error));
    const nd_unpacking sizes = {shared->sizes.packed, shared->sizes.unpacked + more};
    return nd_check_unpacked(sizes, 0, shared->limit_factor, error);
}

/* The UTF-16 code of the _xHHHH_ at `text`, or 0. */
static long escaped_code(const char *text) {
    const bool is_escape = text[0] == '_' && text[1] == 'x' &&
                           strspn(text + 2, "0123456789abcdefABCDEF") == 4 && text[6] == '_';
    return is_escape ? strtol(text + 2, NULL, 16) : 0;
}

nd_status nd_sheet_append_unescaped(nd_chars *text, const char *more, nd_error *error) {
    enum { ESCAPE_SIZE = 7, HIGH_HALF = 0xd800, LOW_HALF = 0xdc00, HALF_COUNT = 0x400 };
    for (const char *at = more; (at = strchr(at, '_')) != NULL;) {
        long code = escaped_code(at);
        const char *end = at + (code == 0 ? 1 : ESCAPE_SIZE);
        const long low = code >= HIGH_HALF && code < LOW_HALF ? escaped_code(end) - LOW_HALF : -1;
        if (low >= 0 && low < HALF_COUNT) {
            code = 0x10000 + (code - HIGH_HALF) * HALF_COUNT + low;
            end += ESCAPE_SIZE;
        }
        if (code != 0 && utf8proc_codepoint_valid((utf8proc_int32_t)code)) {
            utf8proc_uint8_t letter[4];
            const size_t size = (size_t)utf8proc_encode_char((utf8proc_int32_t)code, letter);
            ND_TRY(nd_sheet_append(text, more, (size_t)(at - more), error));
            ND_TRY(nd_sheet_append(text, (const char *)letter, size, error));
            more = end;
        }
        at = end;
    }
    return nd_sheet_append(text, more, strlen(more), error);
}

/* The attribute or text as a whole number below `limit`, or ND_NONE. */
static int index_in(const char *text, int limit) {
    double number = -1;
    const char *end = text == NULL ? NULL : nd_number_scan(text, 0, &number);
    return end != NULL && *end == '\0' && number >= 0 && number < limit ? (int)number : ND_NONE;
}

/* Takes the letters of a place such as AB12. The first column is 0. */
static int take_column(const char **place) {
    int column = 0;
    for (; **place >= 'A' && **place <= 'Z' && column <= MOST_COLUMNS; ++*place) {
        column = column * 26 + (**place - 'A' + 1);
    }
    return column - 1;
}

static void write_place(int row, int column, char place[PLACE_SIZE]) {
    char letters[4] = "";
    int start = 3;
    for (column++; column > 0 && start > 0; column = (column - 1) / 26) {
        letters[--start] = (char)('A' + (column - 1) % 26);
    }
    snprintf(place, PLACE_SIZE, "%s%d", letters + start, row);
}

static void note(sheet_reader *reader, oddity kind) {
    if (reader->oddities[kind].count++ == 0) {
        reader->oddities[kind].row = reader->row;
        reader->oddities[kind].column = reader->cell_column;
    }
}

static nd_status reach_column(sheet_reader *reader, int column, nd_error *error) {
    while (reader->columns.count <= column) {
        ND_TRY_MEMORY(ND_PUSH(&reader->columns, (column_facts){0}), error);
    }
    return ND_OK;
}

/* Of a row or a column, whose height or width is the attribute `size`. */
static bool is_hidden(const nd_xml_element *element, const char *size) {
    const char *text = nd_xml_attribute(element, size);
    return nd_xml_is_true(element, "hidden") || (text != NULL && text[strspn(text, "0.")] == '\0');
}

/* Ranges come in order, so none is gone over twice. */
static nd_status see_columns(sheet_reader *reader, const nd_xml_element *element, nd_error *error) {
    const int first = index_in(nd_xml_attribute(element, "min"), MOST_COLUMNS + 1);
    const int last = index_in(nd_xml_attribute(element, "max"), MOST_COLUMNS + 1);
    if (first < 1 || !is_hidden(element, "width")) {
        return ND_OK;
    }
    ND_TRY(reach_column(reader, last - 1, error));
    for (int at = first - 1; at < last && !reader->columns.items[at].is_hidden; at++) {
        reader->columns.items[at].is_hidden = true;
    }
    return ND_OK;
}

static nd_status see_merged(sheet_reader *reader, const char *place, nd_error *error) {
    if (place == NULL || strchr(place, ':') == NULL) {
        return ND_OK;
    }
    const char *corner = strchr(place, ':') + 1;
    nd_cell_range range = {.left = take_column(&place)};
    const long top = strtol(place, NULL, 10);
    range.right = take_column(&corner);
    range.bottom = index_in(corner, MOST_ROWS + 1);
    if (range.left < 0 || range.right < range.left || top < 1 || range.bottom < top) {
        return ND_FAIL(error, "the sheet is damaged: its merged cells are no range");
    }
    range.top = (int)top;
    return ND_MEMORY_STATUS(ND_PUSH(&reader->merged, range), error);
}

static nd_status start_row(sheet_reader *reader, const nd_xml_element *element, nd_error *error) {
    const char *number = nd_xml_attribute(element, "r");
    const int row = number == NULL ? reader->row + 1 : index_in(number, MOST_ROWS + 1);
    if (row <= reader->row || row > MOST_ROWS) {
        return ND_FAIL(error, "the sheet is damaged: its rows are out of order");
    }
    reader->row = row;
    reader->is_row_hidden = is_hidden(element, "ht");
    reader->column = 0;
    reader->cell_column = ND_NONE;
    return ND_OK;
}

static nd_status start_cell(sheet_reader *reader, const nd_xml_element *cell, nd_error *error) {
    const char *place = nd_xml_attribute(cell, "r");
    const char *type = nd_xml_attribute(cell, "t");
    const int style = index_in(nd_xml_attribute(cell, "s"), reader->shared->styles.count);
    const int column = place == NULL ? reader->cell_column + 1 : take_column(&place);
    if (column <= reader->cell_column || column >= MOST_COLUMNS) {
        return ND_FAIL(error, "the sheet is damaged: the cells of row %d are out of order",
                       reader->row);
    }
    reader->cell_column = column;
    snprintf(reader->type, sizeof reader->type, "%s", type == NULL ? "n" : type);
    reader->format = style == ND_NONE ? NULL : &reader->shared->styles.items[style];
    reader->has_formula = reader->has_value = false;
    reader->value.count = 0;
    return nd_sheet_append(&reader->value, "", 0, error);
}

static nd_status on_start(void *context, const nd_xml_element *element, nd_error *error) {
    if (strcmp(element->name, "c") == 0) {
        return start_cell(context, element, error);
    }
    if (strcmp(element->name, "row") == 0) {
        return start_row(context, element, error);
    }
    if (strcmp(element->name, "mergeCell") == 0) {
        return see_merged(context, nd_xml_attribute(element, "ref"), error);
    }
    return strcmp(element->name, "col") == 0 ? see_columns(context, element, error) : ND_OK;
}

/* A program that writes formulas but cannot calculate them stores nothing, or 0. */
static bool lacks_value(const sheet_reader *reader) {
    const char *value = reader->value.items;
    return !reader->has_value || (*value == '\0' && *reader->type == 'n') ||
           (reader->shared->is_uncalculated && *reader->type != 'b' &&
            value[strspn(value, "0.")] == '\0');
}

static void see_heading(column_facts *column, const char *text) {
    nd_heading heading = nd_heading_of(text);
    nd_unit unit;
    column->is_of_prices |=
        strstr(heading.name, "cost") != NULL || strstr(heading.name, "price") != NULL;
    column->has_brackets |= *heading.unit != '\0';
    if (nd_heading_unit(&heading, ND_RATE, &unit)) {
        nd_quantity_parse_in(ND_RATE, "1", unit, &column->unit_bps, NULL);
    }
}

/* A format such as 0.0,,, shows 10000000000 as 10.0. Only the heading can tell which is meant. */
static const char *scaled_text(sheet_reader *reader, char room[ND_CELL_TEXT_SIZE]) {
    const column_facts *column = &reader->columns.items[reader->cell_column];
    if (column->unit_bps > 0 && lround(log10(column->unit_bps)) == -reader->format->shift) {
        return nd_cell_text(reader->format, reader->value.items, false, room);
    }
    if (!column->is_of_prices || column->has_brackets) {
        note(reader, SCALED);
    }
    return column->is_of_prices || column->unit_bps == 1 ? reader->value.items : ND_SCALED_CELL;
}

static void keep_currency(const sheet_reader *reader) {
    if (*reader->format->currency.text != '\0' && *reader->shared->currency.text == '\0') {
        reader->shared->currency = reader->format->currency;
    }
}

static nd_status cell_text(sheet_reader *reader, char room[ND_CELL_TEXT_SIZE], const char **text,
                           nd_error *error) {
    const nd_sheet_context *shared = reader->shared;
    *text = reader->value.items;
    if (reader->has_formula && lacks_value(reader)) {
        note(reader, NO_VALUE);
        *text = ND_UNCALCULATED_CELL;
    } else if (strcmp(reader->type, "e") == 0) {
        note(reader, ERROR_VALUE);
    } else if (strcmp(reader->type, "s") == 0 && reader->has_value) {
        const int string = index_in(*text, shared->string_starts.count);
        if (string == ND_NONE) {
            return ND_FAIL(error, "the sheet is damaged: row %d has text that is missing",
                           reader->row);
        }
        *text = shared->strings.items + shared->string_starts.items[string];
    } else if (strcmp(reader->type, "b") == 0 && reader->has_value) {
        *text = strcmp(*text, "0") == 0 ? "false" : "true";
    } else if (strcmp(reader->type, "n") == 0 && reader->format != NULL) {
        keep_currency(reader);
        *text = nd_cell_format_only_scales(reader->format) && **text != '\0'
                    ? scaled_text(reader, room)
                    : nd_cell_text(reader->format, *text, shared->counts_from_1904, room);
    }
    if (reader->has_formula && shared->is_uncalculated && !lacks_value(reader)) {
        note(reader, OLD_VALUE);
    }
    return ND_OK;
}

/* Brings the text from `*place` to a later row or column. */
static nd_status pad(sheet_reader *reader, int *place, int wanted, char mark, nd_error *error) {
    const int count = wanted - *place;
    if (count <= 0) {
        return ND_OK;
    }
    ND_TRY_MEMORY(ND_RESERVE(reader->text, count + 1), error);
    memset(reader->text->items + reader->text->count, mark, (size_t)count);
    reader->text->count += count;
    reader->shared->empty_cells += count - 1;
    *place = wanted;
    return ND_OK;
}

static nd_status end_cell(sheet_reader *reader, nd_error *error) {
    if (reader->cell_column == ND_NONE || (!reader->has_value && !reader->has_formula)) {
        return ND_OK;
    }
    char room[ND_CELL_TEXT_SIZE];
    const char *text = NULL;
    ND_TRY(reach_column(reader, reader->cell_column, error));
    ND_TRY(cell_text(reader, room, &text, error));
    ND_TRY(nd_sheet_check_growth(reader->shared, reader->text->count, error));
    const size_t blank = strspn(text, " \t\r\n");
    reader->shared->sizes.unpacked += (double)blank;
    if (text[blank] == '\0') {
        return ND_OK;
    }
    column_facts *column = &reader->columns.items[reader->cell_column];
    if (reader->row <= HEADING_ROWS && *reader->type != 'n') {
        see_heading(column, text);
    }
    if (reader->is_row_hidden) {
        note(reader, HIDDEN_ROW);
    }
    if (column->is_hidden) {
        note(reader, HIDDEN_COLUMN);
    }
    reader->is_row_hidden = column->is_hidden = false; /* each counts once */
    ND_TRY(pad(reader, &reader->line, reader->row, '\n', error));
    ND_TRY(pad(reader, &reader->column, reader->cell_column, ',', error));
    const size_t quote = strpbrk(text, ",\"\r\n") != NULL;
    ND_TRY(nd_sheet_append(reader->text, "\"", quote, error));
    while (*text != '\0') {
        const size_t length = strcspn(text, "\"");
        ND_TRY(nd_sheet_append(reader->text, text, length, error));
        ND_TRY(nd_sheet_append(reader->text, "\"\"", text[length] == '"' ? 2 : 0, error));
        text += length + (text[length] == '"');
    }
    return nd_sheet_append(reader->text, "\"", quote, error);
}

static nd_status on_end(void *context, const nd_xml_element *element, nd_error *error) {
    sheet_reader *reader = context;
    const bool is_text = strcmp(element->name, "t") == 0 && strcmp(element->parent, "rPh") != 0;
    if (is_text || strcmp(element->name, "v") == 0) {
        reader->has_value = true;
        return nd_sheet_append_unescaped(&reader->value, element->whole_text, error);
    }
    reader->has_formula |= strcmp(element->name, "f") == 0;
    return strcmp(element->name, "c") == 0 ? end_cell(reader, error) : ND_OK;
}

static void warn(const sheet_reader *reader, const char *name, nd_notes *warnings) {
    for (int kind = 0; kind < ODDITY_COUNT; kind++) {
        char place[PLACE_SIZE];
        if (reader->oddities[kind].count > 0) {
            write_place(reader->oddities[kind].row, reader->oddities[kind].column, place);
            nd_notes_add(warnings, "%s: %s (%d, the first at %s)", name, ODDITIES[kind],
                         reader->oddities[kind].count, place);
        }
    }
}

nd_status nd_sheet_to_text(nd_source *xml, nd_sheet_context *shared, const char *name,
                           nd_chars *text, nd_notes *warnings, nd_error *error) {
    sheet_reader reader = {.shared = shared, .text = text, .line = 1, .cell_column = ND_NONE};
    nd_status status = nd_sheet_append(text, "", 0, error);
    if (status == ND_OK) {
        status = nd_xml_read(xml, on_start, on_end, &reader, error);
    }
    if (status == ND_OK && reader.merged.count > 0) {
        status = nd_spread_merged_cells(text, &reader.merged, shared, error);
    }
    shared->sizes.unpacked += text->count;
    warn(&reader, name, warnings);
    free(reader.value.items);
    free(reader.columns.items);
    free(reader.merged.items);
    return status == ND_OK && warnings->failed ? ND_OUT_OF_MEMORY(error) : status;
}
