/* One table of the result as CSV (RFC 4180, with plain line ends). */
#include <math.h>
#include <string.h>

#include "report/formats.h"
#include "report/unicode.h"

/* A spreadsheet would run it as a formula, unless an apostrophe comes first. */
static bool looks_like_formula(const char *text) {
    text += strspn(text, " \t\r\n");
    return *text != '\0' && strchr("=+-@", *text) != NULL;
}

/* Where the comma is the decimal mark, spreadsheets split at semicolons. */
static bool needs_quotes(const char *text) {
    const size_t length = strcspn(text, ",;\"\t\r\n");
    return text[length] != '\0' || (length > 0 && (text[0] == ' ' || text[length - 1] == ' '));
}

static void write_characters(nd_sink *sink, const char *text) {
    while (*text != '\0') {
        size_t length = 1;
        if (*text == '"') {
            nd_sink_text(sink, "\"\"");
        } else if ((*text >= ' ' && *text <= '~') || *text == '\n' || *text == '\t') {
            nd_sink_byte(sink, *text);
        } else {
            length = nd_character_at(text).length;
            nd_sink_printable(sink, text, length);
        }
        text += length;
    }
}

/* One field of texts, which end with NULL, with semicolons between them. */
static void write_texts(nd_sink *sink, const char *const *texts) {
    if (texts == NULL || texts[0] == NULL) {
        return;
    }
    const bool quoted = texts[1] != NULL || needs_quotes(texts[0]);
    nd_sink_repeat(sink, '"', quoted);
    for (int at = 0; texts[at] != NULL; at++) {
        nd_sink_repeat(sink, ';', at > 0);
        nd_sink_repeat(sink, '\'', looks_like_formula(texts[at]));
        write_characters(sink, texts[at]);
    }
    nd_sink_repeat(sink, '"', quoted);
}

static void write_text(nd_sink *sink, const char *text) {
    write_texts(sink, (const char *const[]){text, NULL});
}

static void write_cell(nd_sink *sink, nd_cell_type type, nd_cell cell) {
    if (type == ND_CELL_NUMBER && isfinite(cell.number)) {
        nd_sink_number(sink, cell.number);
    } else if (type == ND_CELL_TEXT) {
        write_text(sink, cell.text);
    } else if (type == ND_CELL_FLAG && !isnan(cell.number)) {
        nd_sink_text(sink, cell.number != 0 ? "true" : "false");
    } else if (type == ND_CELL_LIST) {
        write_texts(sink, cell.list);
    }
}

/* The first that has rows: a network of calls alone has none for packets. */
static const nd_table *default_table(const nd_result *result) {
    for (int table = 0; table < result->tables.count; table++) {
        if (nd_table_rows(result->tables.items[table]) > 0) {
            return result->tables.items[table];
        }
    }
    return result->tables.count > 0 ? result->tables.items[0] : &result->summary;
}

void nd_write_csv_report(const nd_result *result, const nd_table *only, nd_sink *sink) {
    const nd_table *table = only != NULL ? only : default_table(result);
    const int column_count = nd_flat_column_count(table);
    for (int column = 0; column < column_count; column++) {
        nd_sink_repeat(sink, ',', column > 0);
        write_text(sink, nd_flat_column(table, column)->key);
    }
    nd_sink_byte(sink, '\n');
    for (int row = 0; row < nd_table_rows(table) && sink->failure == 0; row++) {
        for (int column = 0; column < column_count; column++) {
            nd_sink_repeat(sink, ',', column > 0);
            write_cell(sink, nd_flat_column(table, column)->type, nd_flat_cell(table, row, column));
        }
        nd_sink_byte(sink, '\n');
    }
}
