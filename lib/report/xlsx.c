/* The result as an Excel workbook: a sheet with the verdict and the summary, then one a table. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/quote.h"
#include "report/formats.h"
#include "report/xlsx_book.h"

/* Excel's limits. A cell's length is in UTF-16 units. */
enum { SHEET_ROWS = 1048576 - 1, SHEET_COLUMNS = 16384, CELL_LENGTH = 32767 };

/* In characters. */
enum {
    LEAST_WIDTH = 8,
    MOST_WIDTH = 60,
    FILTER_BUTTON_WIDTH = 4,
    NOTE_WIDTH = 100,
    WIDTH_WITH_UNIT = 14
};

/* Longer times read better in seconds. */
#define MOST_IN_MILLISECONDS_S 10.0

typedef enum {
    WHOLE,
    DECIMAL,
    SMALL,
    SCIENTIFIC,
    PERCENT,
    SMALL_PERCENT,
    NINES,
    TERABITS,
    GIGABITS,
    MEGABITS,
    KILOBITS,
    BITS,
    MILLISECONDS,
    SMALL_MILLISECONDS,
    WHOLE_COST,
    DECIMAL_COST,
    TEXT,
    HEADING,
    NOTE,
    STYLE_COUNT
} style;

/* Each comma after the digits shows the number in thousands. */
static const char *const NUMBER_FORMATS[STYLE_COUNT] = {
    [WHOLE] = "#,##0",
    [DECIMAL] = "#,##0.000",
    [SMALL] = "0.000000",
    [SCIENTIFIC] = "0.000E+00",
    [PERCENT] = "0.00%",
    [SMALL_PERCENT] = "0.00000%",
    [NINES] = "0.00######%",
    [TERABITS] = "0.000,,,,\" Tb/s\"",
    [GIGABITS] = "0.000,,,\" Gb/s\"",
    [MEGABITS] = "0.000,,\" Mb/s\"",
    [KILOBITS] = "0.000,\" kb/s\"",
    [BITS] = "0.000\" b/s\"",
    [MILLISECONDS] = "#,##0.000\" ms\"",
    [SMALL_MILLISECONDS] = "0.000000\" ms\"",
    [TEXT] = "@",
};

typedef struct {
    char bytes[3 * CELL_LENGTH + 1];
    size_t used;
    int length;
    bool is_cut;
} cell_text;

typedef struct {
    nd_xlsx_book book;
    lxw_format *styles[STYLE_COUNT];
    nd_currency_name currency;
    lxw_worksheet *sheet; /* being written */
    lxw_row_t row;
    int cut_cells;
    cell_text text;
} writer;

static bool has_failed(const writer *out) {
    return out->book.sink->failure != 0;
}

static void check(writer *out, lxw_error outcome) {
    nd_xlsx_check(&out->book, out->sheet, outcome);
}

/* The currency stands where nd_show_in puts it. */
static void set_cost_format(const writer *out, style chosen, const char *digits) {
    const nd_shown zero = nd_show_in(out->currency, ND_COST, 0);
    const int before = (int)strcspn(zero.text, "0");
    char code[sizeof zero.text + 32];
    if (before > 0) {
        snprintf(code, sizeof code, "\"%.*s\"%s", before, zero.text, digits);
    } else {
        snprintf(code, sizeof code, "%s\"%s\"", digits, zero.text + 1);
    }
    format_set_num_format(out->styles[chosen], code);
}

static void add_styles(writer *out) {
    for (int at = 0; at < STYLE_COUNT; at++) {
        out->styles[at] = workbook_add_format(out->book.workbook);
        if (out->styles[at] == NULL) {
            out->book.sink->failure = ENOMEM;
            return;
        }
        if (NUMBER_FORMATS[at] != NULL) {
            format_set_num_format(out->styles[at], NUMBER_FORMATS[at]);
        }
    }
    set_cost_format(out, WHOLE_COST, "#,##0");
    set_cost_format(out, DECIMAL_COST, "#,##0.00");
    format_set_bold(out->styles[HEADING]);
    format_set_bg_color(out->styles[HEADING], 0xe8edf2);
    format_set_align(out->styles[HEADING], LXW_ALIGN_VERTICAL_TOP);
    format_set_text_wrap(out->styles[NOTE]);
    format_set_align(out->styles[NOTE], LXW_ALIGN_VERTICAL_TOP);
}

/* One that shows at least three digits of the number. */
static style number_style(const writer *out, nd_quantity quantity, double number) {
    const double size = fabs(number);
    if (size >= 1e15) {
        return SCIENTIFIC;
    }
    if (quantity == ND_RATE && (size == 0 || size >= 0.1)) {
        return size < 1e3 ? BITS : (style)(BITS - (int)log10(size) / 3);
    }
    if (quantity == ND_COST && *out->currency.text != '\0' && (size == 0 || size >= 1)) {
        return size >= 1000 || size == floor(size) ? WHOLE_COST : DECIMAL_COST;
    }
    if (quantity == ND_AVAILABILITY) {
        return NINES;
    }
    if (quantity == ND_PROBABILITY || quantity == ND_UTILIZATION) {
        if (size == 0 || size >= 0.01) {
            return PERCENT;
        }
        return size >= 1e-5 ? SMALL_PERCENT : SCIENTIFIC;
    }
    if (size >= 1000 || size == floor(size)) {
        return WHOLE;
    }
    if (size >= 0.1) {
        return DECIMAL;
    }
    return size >= 1e-4 ? SMALL : SCIENTIFIC;
}

/* Keeps room for the ellipsis that ends a text that is cut. */
static void append(cell_text *text, const char *bytes, size_t count, int length, bool is_last) {
    if (text->is_cut) {
        return;
    }
    if (text->length + length > CELL_LENGTH - !is_last) {
        text->is_cut = true;
        bytes = "…";
        count = strlen(bytes);
    }
    memcpy(text->bytes + text->used, bytes, count);
    text->used += count;
    text->length += length;
}

/* Excel reads _x0041_ as A. */
static bool looks_like_escape(const char *text) {
    return text[0] == '_' && text[1] == 'x' && strspn(text + 2, "0123456789abcdefABCDEF") == 4 &&
           text[6] == '_';
}

static void append_text(cell_text *text, const char *more, bool is_last) {
    static const char UNDERSCORE[] = "_x005F_";
    while (more != NULL && *more != '\0' && !text->is_cut) {
        const nd_character character = nd_character_at(more);
        const bool ends = is_last && more[character.length] == '\0';
        if (looks_like_escape(more)) {
            append(text, UNDERSCORE, sizeof UNDERSCORE - 1, sizeof UNDERSCORE - 1, ends);
        } else if (nd_is_quotable(character)) {
            append(text, more, character.length, 1 + (character.code > 0xffff), ends);
        } else {
            append(text, ND_REPLACEMENT, sizeof ND_REPLACEMENT - 1, 1, ends);
        }
        more += character.length;
    }
}

/* One cell of texts, which end with NULL, with semicolons between them. */
static void write_texts(writer *out, int column, const char *const *texts, style chosen) {
    cell_text *text = &out->text;
    text->used = 0;
    text->length = 0;
    text->is_cut = false;
    for (int at = 0; texts != NULL && texts[at] != NULL; at++) {
        append_text(text, at > 0 ? ";" : NULL, false);
        append_text(text, texts[at], texts[at + 1] == NULL);
    }
    text->bytes[text->used] = '\0';
    out->cut_cells += text->is_cut;
    if (text->used > 0) {
        /* Excel shows a long cell that is formatted as text as ####. */
        lxw_format *format = chosen == TEXT && text->length > 255 ? NULL : out->styles[chosen];
        check(out,
              worksheet_write_string(out->sheet, out->row, (lxw_col_t)column, text->bytes, format));
    }
}

static void write_text(writer *out, int column, const char *text, style chosen) {
    write_texts(out, column, (const char *const[]){text, NULL}, chosen);
}

static void write_cell(writer *out, int column, const nd_column *kind, nd_cell cell) {
    const lxw_col_t place = (lxw_col_t)column;
    if (kind->type == ND_CELL_NUMBER && isfinite(cell.number)) {
        lxw_format *format = out->styles[number_style(out, kind->quantity, cell.number)];
        check(out, worksheet_write_number(out->sheet, out->row, place, cell.number, format));
    } else if (kind->type == ND_CELL_FLAG && !isnan(cell.number)) {
        check(out, worksheet_write_boolean(out->sheet, out->row, place, cell.number != 0, NULL));
    } else if (kind->type == ND_CELL_TEXT) {
        write_text(out, column, cell.text, TEXT);
    } else if (kind->type == ND_CELL_LIST) {
        write_texts(out, column, cell.list, TEXT);
    }
}

static int text_width(const char *text) {
    return text == NULL ? 0 : nd_printable_width(text, strlen(text));
}

/* A number that does not fit its column is shown as ####. */
static int cell_width(const writer *out, const nd_column *kind, nd_cell cell) {
    int width = 0;
    if (kind->type == ND_CELL_NUMBER && isfinite(cell.number)) {
        const int digits = (int)log10(fmin(fmax(fabs(cell.number), 1), 1e15)) + 1;
        const style chosen = number_style(out, kind->quantity, cell.number);
        const bool is_rate = chosen >= TERABITS && chosen <= BITS;
        width = is_rate ? WIDTH_WITH_UNIT : digits + (chosen == WHOLE ? 1 + digits / 3 : 9);
        width += kind->quantity == ND_COST ? text_width(out->currency.text) : 0;
    } else if (kind->type == ND_CELL_TEXT) {
        width = text_width(cell.text);
    } else if (kind->type == ND_CELL_LIST) {
        for (int at = 0; cell.list != NULL && cell.list[at] != NULL; at++) {
            width += text_width(cell.list[at]) + 1;
        }
    }
    return width + 1;
}

static void set_width(writer *out, int column, double width) {
    check(out, worksheet_set_column(out->sheet, (lxw_col_t)column, (lxw_col_t)column, width, NULL));
}

enum { MOST_REPEATS = 32 };

/* The part of a table that one sheet holds. */
typedef struct {
    const nd_table *table;
    int first_row, rows;
    int first_column, columns;
    int repeats[MOST_REPEATS], repeat_count; /* the columns that are given again in ms */
} table_part;

static bool reads_best_in_ms(const table_part *part, int column) {
    const nd_column *kind = nd_flat_column(part->table, column);
    const char *ending = strrchr(kind->key, '_');
    if (kind->type != ND_CELL_NUMBER || kind->quantity != ND_TIME || ending == NULL ||
        strcmp(ending, "_s") != 0) {
        return false;
    }
    bool has_short = false;
    for (int row = part->first_row; row < part->first_row + part->rows; row++) {
        const double seconds = nd_flat_cell(part->table, row, column).number;
        has_short |= isinf(seconds) || (seconds != 0 && fabs(seconds) < 1);
        if (isfinite(seconds) && fabs(seconds) >= MOST_IN_MILLISECONDS_S) {
            return false;
        }
    }
    return has_short;
}

/* A number format can divide by a thousand, but not multiply. So a column of seconds stays in its
 * place for programs, hidden, and people get it again after the last column, in ms. */
static void find_repeats(table_part *part) {
    for (int at = 0; at < part->columns && part->repeat_count < MOST_REPEATS &&
                     part->columns + part->repeat_count < SHEET_COLUMNS;
         at++) {
        if (reads_best_in_ms(part, part->first_column + at)) {
            part->repeats[part->repeat_count++] = at;
        }
    }
}

static void head_repeats(writer *out, const table_part *part) {
    for (int at = 0; at < part->repeat_count; at++) {
        const lxw_col_t hidden = (lxw_col_t)part->repeats[at];
        const char *key = nd_flat_column(part->table, part->first_column + hidden)->key;
        char heading[128];
        const int length = snprintf(heading, sizeof heading, "%.*sms", (int)strlen(key) - 1, key);
        const double width = fmax(WIDTH_WITH_UNIT, length + FILTER_BUTTON_WIDTH);
        check(out, worksheet_set_column_opt(out->sheet, hidden, hidden, width, NULL,
                                            &(lxw_row_col_options){.hidden = true}));
        set_width(out, part->columns + at, width);
        write_text(out, part->columns + at, heading, HEADING);
    }
}

static void write_repeats(writer *out, const table_part *part, int row) {
    for (int at = 0; at < part->repeat_count; at++) {
        const int column = part->columns + at;
        const double ms =
            1000 * nd_flat_cell(part->table, row, part->first_column + part->repeats[at]).number;
        if (isinf(ms)) {
            write_text(out, column, nd_show(ND_TIME, ms).text, TEXT);
        } else if (!isnan(ms)) {
            const style chosen = ms == 0 || fabs(ms) >= 0.1 ? MILLISECONDS : SMALL_MILLISECONDS;
            check(out, worksheet_write_number(out->sheet, out->row, (lxw_col_t)column, ms,
                                              out->styles[chosen]));
        }
    }
}

static void write_heading(writer *out, const table_part *part) {
    for (int at = 0; at < part->columns; at++) {
        const int column = part->first_column + at;
        const nd_column *kind = nd_flat_column(part->table, column);
        double width = fmax(LEAST_WIDTH, text_width(kind->key) + FILTER_BUTTON_WIDTH);
        for (int row = part->first_row; row < part->first_row + part->rows; row++) {
            width = fmax(width, cell_width(out, kind, nd_flat_cell(part->table, row, column)));
        }
        set_width(out, at, fmin(width, MOST_WIDTH));
        write_text(out, at, kind->key, HEADING);
    }
    head_repeats(out, part);
    worksheet_freeze_panes(out->sheet, 1, 1);
    check(out, worksheet_autofilter(out->sheet, 0, 0, (lxw_row_t)part->rows,
                                    (lxw_col_t)(part->columns + part->repeat_count - 1)));
    check(out, worksheet_repeat_rows(out->sheet, 0, 0));
    worksheet_set_landscape(out->sheet);
}

static void write_part(writer *out, const table_part *part, int number) {
    char name[64];
    const int length = snprintf(name, sizeof name, "%.24s", part->table->name);
    if (number > 1) {
        snprintf(name + length, sizeof name - (size_t)length, " %d", number);
    }
    out->sheet = nd_xlsx_add_sheet(&out->book, name);
    if (out->sheet == NULL) {
        return;
    }
    out->row = 0;
    write_heading(out, part);
    for (int row = part->first_row; row < part->first_row + part->rows && !has_failed(out); row++) {
        out->row++;
        for (int at = 0; at < part->columns; at++) {
            const int column = part->first_column + at;
            write_cell(out, at, nd_flat_column(part->table, column),
                       nd_flat_cell(part->table, row, column));
        }
        write_repeats(out, part, row);
    }
}

static int at_most(int count, int most) {
    return count < most ? count : most;
}

/* Returns the number of sheets that it takes. */
static int write_table(writer *out, const nd_table *table) {
    const int rows = nd_table_rows(table);
    const int columns = nd_flat_column_count(table);
    int sheets = 0;
    for (int column = 0; column < columns; column += SHEET_COLUMNS) {
        for (int row = 0; row == 0 || row < rows; row += SHEET_ROWS) {
            table_part part = {.table = table,
                               .first_row = row,
                               .rows = at_most(rows - row, SHEET_ROWS),
                               .first_column = column,
                               .columns = at_most(columns - column, SHEET_COLUMNS)};
            find_repeats(&part);
            write_part(out, &part, ++sheets);
        }
    }
    return sheets;
}

/* The first sheet has a key in each row, then its value, then words. */
enum { KEY, VALUE, WORDS };

static void write_note(writer *out, const char *key, const char *note) {
    if (out->row <= SHEET_ROWS) {
        write_text(out, KEY, key, HEADING);
        write_text(out, WORDS, note, NOTE);
        out->row++;
    }
}

static void write_notes(writer *out, const char *key, const nd_notes *notes) {
    out->row += nd_names_count(&notes->lines) > 0;
    for (int at = 0; at < nd_names_count(&notes->lines); at++) {
        write_note(out, key, nd_name(&notes->lines, at));
    }
}

static void write_figure(writer *out, const nd_column *kind, nd_cell cell) {
    write_text(out, KEY, kind->key, HEADING);
    write_cell(out, VALUE, kind, cell);
    if (kind->label != NULL && kind->type == ND_CELL_NUMBER && !isnan(cell.number)) {
        char words[256];
        snprintf(words, sizeof words, "%s: %s", kind->label,
                 nd_show_in(out->currency, kind->quantity, cell.number).text);
        write_text(out, WORDS, words, NOTE);
    }
    out->row++;
}

static void write_summary(writer *out, const nd_result *result) {
    static const nd_column COMMAND = ND_TEXT_COLUMN("command", NULL);
    static const nd_column OK = ND_FLAG_COLUMN("ok", NULL);
    write_note(out, "verdict", result->verdict);
    write_figure(out, &COMMAND, (nd_cell){.text = result->command});
    write_figure(out, &OK, (nd_cell){.number = result->ok});
    out->row++;
    double key_width = 2 * LEAST_WIDTH;
    double value_width = 2 * LEAST_WIDTH;
    for (int at = 0; at < result->summary.columns.count; at++) {
        const nd_column *kind = &result->summary.columns.items[at];
        const nd_cell cell = nd_table_cell(&result->summary, 0, at);
        write_figure(out, kind, cell);
        key_width = fmax(key_width, text_width(kind->key) + 2);
        value_width = fmax(value_width, cell_width(out, kind, cell));
    }
    set_width(out, KEY, key_width);
    set_width(out, VALUE, fmin(value_width, MOST_WIDTH));
    set_width(out, WORDS, NOTE_WIDTH);
    worksheet_set_landscape(out->sheet);
    worksheet_fit_to_pages(out->sheet, 1, 0);
}

/* The first sheet is filled last, as it also warns of what did not fit in the others. */
static void write_sheets(writer *out, const nd_result *result, const nd_table *only) {
    lxw_worksheet *first = nd_xlsx_add_sheet(&out->book, "summary");
    nd_notes limits = {0};
    for (int at = 0; at < result->tables.count; at++) {
        const nd_table *table = result->tables.items[at];
        const int sheets = only == NULL || table == only ? write_table(out, table) : 0;
        nd_notes_add_if(&limits, sheets > 1,
                        "the table %s is too large for one sheet, and takes %d", table->name,
                        sheets);
    }
    nd_notes_add_if(&limits, out->cut_cells > 0,
                    "%d text%s cut to the 32,767 characters of a cell; JSON has them whole",
                    out->cut_cells, nd_plural_is(out->cut_cells));
    if (limits.failed) {
        out->book.sink->failure = ENOMEM;
    }
    if (!has_failed(out)) {
        out->sheet = first;
        out->row = 0;
        write_summary(out, result);
        write_notes(out, "warning", &limits);
        write_notes(out, "warning", &result->warnings);
        write_notes(out, "assumption", &result->assumptions);
    }
    nd_notes_free(&limits);
}

void nd_write_xlsx_report(const nd_result *result, const nd_table *only, nd_sink *sink) {
    writer *out = calloc(1, sizeof *out);
    if (out == NULL) {
        sink->failure = ENOMEM;
        return;
    }
    out->currency = result->currency;
    if (nd_xlsx_open(&out->book, sink)) {
        add_styles(out);
        write_sheets(out, result, only);
    }
    nd_xlsx_close(&out->book);
    free(out);
}
