/* The result for people: the verdict, the summary, the worst rows of each table, and the notes. */
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/unicode.h"
#include "report/formats.h"

enum {
    LINE_WIDTH = 80,
    GAP = 2,           /* before each column */
    LONG_TABLE = 20,   /* a table of more rows is cut... */
    ROWS_IF_LONG = 12, /* ...to so many */
};

/* A probability whose digits would only clutter a table. */
#define NEGLIGIBLE 1e-6

typedef struct {
    int column; /* among the flat columns */
    int width;
    bool right_aligned;
} shown_column;

typedef struct {
    const nd_table *table;
    nd_ranked_row *rows; /* the highest rank first; with room for one more than are shown */
    int row_count;       /* of those that are shown */
    shown_column *columns;
    int column_count;
} layout;

/* Returns the text's width. With no sink it only measures, as does put_cell. */
static int put(nd_sink *sink, const char *text) {
    const size_t length = strlen(text);
    if (sink != NULL) {
        nd_sink_printable(sink, text, length);
    }
    return nd_printable_width(text, length);
}

static bool is_absent(const nd_column *column, nd_cell cell) {
    if (column->type == ND_CELL_TEXT) {
        return cell.text == NULL || cell.text[0] == '\0';
    }
    return column->type == ND_CELL_LIST ? cell.list == NULL || cell.list[0] == NULL
                                        : isnan(cell.number);
}

static int put_cell(nd_sink *sink, const nd_table *table, const nd_column *column, nd_cell cell) {
    if (is_absent(column, cell)) {
        return put(sink, "-");
    }
    if (column->type == ND_CELL_NUMBER) {
        const bool is_negligible =
            column->quantity == ND_PROBABILITY && cell.number > 0 && cell.number < NEGLIGIBLE;
        return put(sink,
                   is_negligible
                       ? "<0.0001%"
                       : nd_show_in(table->result->currency, column->quantity, cell.number).text);
    }
    if (column->type == ND_CELL_FLAG) {
        return put(sink, cell.number != 0 ? "yes" : "no");
    }
    if (column->type == ND_CELL_TEXT) {
        return put(sink, cell.text);
    }
    int width = put(sink, cell.list[0]);
    for (int at = 1; cell.list[at] != NULL; at++) {
        width += put(sink, ", ");
        width += put(sink, cell.list[at]);
    }
    return width;
}

static int larger(int one, int other) {
    return one > other ? one : other;
}

/* Up to a space at which a line may end: not the one after a number, which may have a unit. */
static size_t word_length(const char *text) {
    size_t length = strcspn(text, " ");
    if (length > 0 && text[length] == ' ' && isdigit((unsigned char)text[length - 1])) {
        length += 1 + strcspn(text + length + 1, " ");
    }
    return length;
}

/* Wraps the text, with `lead` before its first line and as many spaces before the others. */
static void write_paragraph(nd_sink *sink, const char *lead, const char *text) {
    const int indent = put(sink, lead);
    int column = indent;
    while (*text != '\0') {
        const size_t length = word_length(text);
        const int width = nd_printable_width(text, length);
        if (column > indent && column + 1 + width > LINE_WIDTH) {
            nd_sink_byte(sink, '\n');
            nd_sink_repeat(sink, ' ', indent);
            column = indent;
        } else if (column > indent) {
            column += put(sink, " ");
        }
        nd_sink_printable(sink, text, length);
        column += width;
        text += length + strspn(text + length, " ");
    }
    nd_sink_byte(sink, '\n');
}

static bool is_worth_showing(const nd_table *table, int column) {
    const nd_column *declared = nd_flat_column(table, column);
    for (int row = 0; declared->label != NULL && row < nd_table_rows(table); row++) {
        if (!is_absent(declared, nd_flat_cell(table, row, column))) {
            return true;
        }
    }
    return false;
}

static void write_summary(nd_sink *sink, const nd_table *summary) {
    int label_width = 0;
    for (int at = 0; at < summary->columns.count; at++) {
        if (is_worth_showing(summary, at)) {
            label_width = larger(label_width, put(NULL, summary->columns.items[at].label));
        }
    }
    nd_sink_repeat(sink, '\n', label_width > 0);
    for (int at = 0; at < summary->columns.count; at++) {
        if (is_worth_showing(summary, at)) {
            const nd_column *column = &summary->columns.items[at];
            nd_sink_repeat(sink, ' ', GAP);
            nd_sink_repeat(sink, ' ', label_width - put(sink, column->label) + GAP);
            const nd_cell cell = nd_table_cell(summary, 0, at);
            if (column->type == ND_CELL_NUMBER) {
                put(sink,
                    nd_show_in(summary->result->currency, column->quantity, cell.number).text);
            } else {
                put_cell(sink, summary, column, cell);
            }
            nd_sink_byte(sink, '\n');
        }
    }
}

/* Sorts as many rows as are shown. Each later one then takes its place among them, if it has one.
 */
static void rank_rows(layout *shown) {
    for (int row = 0; row < shown->row_count; row++) {
        shown->rows[row] = nd_ranked(shown->table, row);
    }
    qsort(shown->rows, (size_t)shown->row_count, sizeof *shown->rows, nd_by_rank);
    for (int row = shown->row_count; row < nd_table_rows(shown->table); row++) {
        const nd_ranked_row later = nd_ranked(shown->table, row);
        int place = shown->row_count;
        for (; place > 0 && nd_by_rank(&later, &shown->rows[place - 1]) < 0; place--) {
            shown->rows[place] = shown->rows[place - 1];
        }
        shown->rows[place] = later;
    }
}

/* Line 0 holds the labels. */
static int put_entry(nd_sink *sink, const layout *shown, int line, int column) {
    const nd_column *declared = nd_flat_column(shown->table, column);
    if (line == 0) {
        return put(sink, declared->label);
    }
    return put_cell(sink, shown->table, declared,
                    nd_flat_cell(shown->table, shown->rows[line - 1].row, column));
}

static void measure_columns(layout *shown) {
    for (int column = 0; column < nd_flat_column_count(shown->table); column++) {
        if (!is_worth_showing(shown->table, column)) {
            continue;
        }
        int width = 0;
        for (int line = 0; line <= shown->row_count; line++) {
            width = larger(width, put_entry(NULL, shown, line, column));
        }
        const bool is_number = nd_flat_column(shown->table, column)->type == ND_CELL_NUMBER;
        shown->columns[shown->column_count++] = (shown_column){column, width, is_number};
    }
}

static void write_line(nd_sink *sink, const layout *shown, int line) {
    int owed = 0; /* spaces, which are written only if something follows them */
    for (int at = 0; at < shown->column_count; at++) {
        const shown_column *column = &shown->columns[at];
        const int before = column->right_aligned
                               ? column->width - put_entry(NULL, shown, line, column->column)
                               : 0;
        nd_sink_repeat(sink, ' ', owed + GAP + before);
        owed = column->width - before - put_entry(sink, shown, line, column->column);
    }
    nd_sink_byte(sink, '\n');
}

static void write_layout(nd_sink *sink, const layout *shown) {
    const char *name = shown->table->name;
    nd_sink_byte(sink, '\n');
    nd_sink_byte(sink, (char)toupper((unsigned char)name[0]));
    for (const char *letter = name + 1; *letter != '\0'; letter++) {
        nd_sink_byte(sink, (char)(*letter == '_' ? ' ' : *letter));
    }
    nd_sink_byte(sink, '\n');
    for (int line = 0; line <= shown->row_count && sink->failure == 0; line++) {
        write_line(sink, shown, line);
    }
    const int left_out = nd_table_rows(shown->table) - shown->row_count;
    if (left_out > 0) {
        char line[2 * LINE_WIDTH];
        snprintf(line, sizeof line, "  ... and %s more: --table %s shows all\n",
                 nd_show(ND_COUNT, left_out).text, name);
        nd_sink_text(sink, line);
    }
}

static void write_table(nd_sink *sink, const nd_table *table, bool whole) {
    const int all = nd_table_rows(table);
    const int row_count = whole || all <= LONG_TABLE ? all : ROWS_IF_LONG;
    nd_pool pool = {0};
    layout shown = {
        .table = table,
        .rows = ND_NEW(&pool, nd_ranked_row, row_count + 1),
        .row_count = row_count,
        .columns = ND_NEW(&pool, shown_column, nd_flat_column_count(table)),
    };
    if (pool.failed) {
        sink->failure = ENOMEM;
    } else {
        rank_rows(&shown);
        measure_columns(&shown);
        write_layout(sink, &shown);
    }
    nd_pool_free(&pool);
}

static void write_notes(nd_sink *sink, const char *heading, const nd_notes *notes) {
    for (int at = 0; at < nd_names_count(&notes->lines); at++) {
        nd_sink_text(sink, at == 0 ? heading : "");
        write_paragraph(sink, "  - ", nd_name(&notes->lines, at));
    }
}

static void write_tables(nd_sink *sink, const nd_result *result, const nd_table *only,
                         bool is_of_summary) {
    for (int at = 0; at < result->tables.count; at++) {
        const nd_table *table = result->tables.items[at];
        if ((only == NULL ? !table->is_detail : table == only) && nd_table_rows(table) > 0 &&
            table->is_of_summary == is_of_summary) {
            write_table(sink, table->grid != NULL ? table->grid : table,
                        table == only || table->is_whole);
        }
    }
}

void nd_write_text_report(const nd_result *result, const nd_table *only, nd_sink *sink) {
    write_paragraph(sink, "", result->verdict);
    write_summary(sink, &result->summary);
    write_tables(sink, result, only, true);
    write_tables(sink, result, only, false);
    write_notes(sink, "\nAssumptions\n", &result->assumptions);
    write_notes(sink, "\nWarnings\n", &result->warnings);
}
