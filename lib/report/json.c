/* The result as JSON, a row to a line, so that grep and diff work on it too. */
#include <math.h>
#include <string.h>

#include "base/text/quote.h"
#include "report/formats.h"

/* Keys are most of a long table's bytes, so each is spelled once, with what comes around it. */
enum { SPELLED_KEYS = 64, SPELLED_SIZE = 48 };

typedef struct {
    char text[SPELLED_SIZE]; /* , "key": null */
    size_t length;           /* without the null; 0 for a key that is long or needs escapes */
} spelled_key;

static void write_key(nd_sink *sink, const char *before, const char *key) {
    nd_sink_text(sink, before);
    nd_sink_json_text(sink, key);
    nd_sink_byte(sink, ':');
    nd_sink_byte(sink, ' ');
}

static void write_list(nd_sink *sink, const char *const *list) {
    nd_sink_byte(sink, '[');
    for (int at = 0; list[at] != NULL; at++) {
        nd_sink_text(sink, at == 0 ? "" : ", ");
        nd_sink_json_text(sink, list[at]);
    }
    nd_sink_byte(sink, ']');
}

static void write_cell(nd_sink *sink, nd_cell_type type, nd_cell cell) {
    if (type == ND_CELL_NUMBER && isfinite(cell.number)) {
        nd_sink_number(sink, cell.number);
    } else if (type == ND_CELL_TEXT && cell.text != NULL) {
        nd_sink_json_text(sink, cell.text);
    } else if (type == ND_CELL_FLAG && !isnan(cell.number)) {
        nd_sink_text(sink, cell.number != 0 ? "true" : "false");
    } else if (type == ND_CELL_LIST && cell.list != NULL) {
        write_list(sink, cell.list);
    } else {
        nd_sink_text(sink, "null");
    }
}

/* The flat columns from `first` on. */
static void write_members(nd_sink *sink, const nd_table *table, int row, int first,
                          const char *between) {
    for (int at = first; at < nd_flat_column_count(table); at++) {
        const nd_column *column = nd_flat_column(table, at);
        write_key(sink, at == first ? "" : between, column->key);
        write_cell(sink, column->type, nd_flat_cell(table, row, at));
    }
}

static spelled_key spell(const char *key) {
    spelled_key spelled = {0};
    size_t plain = 0;
    while (nd_is_plain_in_json(key[plain])) {
        plain++;
    }
    const int length = snprintf(spelled.text, SPELLED_SIZE, ", \"%s\": null", key);
    if (key[plain] == '\0' && length < SPELLED_SIZE) {
        spelled.length = (size_t)length - strlen("null");
    }
    return spelled;
}

/* As write_members does, for a row of a table whose keys are spelled. */
static void write_row(nd_sink *sink, const nd_table *table, int row, const spelled_key *keys) {
    const int count = nd_flat_column_count(table);
    for (int at = 0; at < count; at++) {
        const nd_column *column = nd_flat_column(table, at);
        const nd_cell cell = nd_flat_cell(table, row, at);
        if (at == 0 || at >= SPELLED_KEYS || keys[at].length == 0 ||
            ND_SINK_SIZE - sink->used < SPELLED_SIZE) {
            write_key(sink, at == 0 ? "" : ", ", column->key);
        } else {
            memcpy(sink->buffer + sink->used, keys[at].text, SPELLED_SIZE);
            sink->used += keys[at].length;
            if (column->type == ND_CELL_NUMBER && !isfinite(cell.number)) {
                sink->used += strlen("null");
                continue;
            }
        }
        write_cell(sink, column->type, cell);
    }
}

/* The first row of a child that belongs to `parent_row` or a later one. */
static int first_child_row(const nd_table *child, int parent_row) {
    int low = 0;
    int high = nd_table_rows(child);
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (child->parent_rows.items[middle] < parent_row) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void write_nested(nd_sink *sink, const nd_table *child, int parent_row) {
    write_key(sink, ", ", child->name);
    nd_sink_byte(sink, '[');
    const int first = first_child_row(child, parent_row);
    for (int row = first; row < nd_table_rows(child) && child->parent_rows.items[row] == parent_row;
         row++) {
        nd_sink_text(sink, row == first ? "{" : ", {");
        write_members(sink, child, row, 1, ", ");
        nd_sink_byte(sink, '}');
    }
    nd_sink_byte(sink, ']');
}

static void write_table(nd_sink *sink, const nd_result *result, const nd_table *table) {
    spelled_key keys[SPELLED_KEYS] = {0};
    for (int at = 0; at < nd_flat_column_count(table) && at < SPELLED_KEYS; at++) {
        keys[at] = spell(nd_flat_column(table, at)->key);
    }
    write_key(sink, ",\n  ", table->name);
    nd_sink_byte(sink, '[');
    for (int row = 0; row < nd_table_rows(table) && sink->failure == 0; row++) {
        nd_sink_text(sink, row == 0 ? "\n    {" : ",\n    {");
        write_row(sink, table, row, keys);
        for (int other = 0; other < result->tables.count; other++) {
            if (result->tables.items[other]->parent == table) {
                write_nested(sink, result->tables.items[other], row);
            }
        }
        nd_sink_byte(sink, '}');
    }
    nd_sink_text(sink, nd_table_rows(table) == 0 ? "]" : "\n  ]");
}

static void write_notes(nd_sink *sink, const char *key, const nd_notes *notes) {
    const int count = nd_names_count(&notes->lines);
    write_key(sink, ",\n  ", key);
    nd_sink_byte(sink, '[');
    for (int at = 0; at < count; at++) {
        nd_sink_text(sink, at == 0 ? "\n    " : ",\n    ");
        nd_sink_json_text(sink, nd_name(&notes->lines, at));
    }
    nd_sink_text(sink, count == 0 ? "]" : "\n  ]");
}

void nd_write_json_report(const nd_result *result, const nd_table *only, nd_sink *sink) {
    nd_sink_text(sink, "{\n  \"netdim\": 1,\n  \"command\": ");
    nd_sink_json_text(sink, result->command);
    nd_sink_text(sink, result->ok ? ",\n  \"ok\": true" : ",\n  \"ok\": false");
    write_key(sink, ",\n  ", "verdict");
    nd_sink_json_text(sink, result->verdict);
    nd_sink_text(sink, ",\n  \"summary\": {\n    ");
    write_members(sink, &result->summary, 0, 0, ",\n    ");
    nd_sink_text(sink, "\n  }");
    for (int at = 0; at < result->tables.count; at++) {
        const nd_table *table = result->tables.items[at];
        if (only == NULL ? table->parent == NULL : table == only) {
            write_table(sink, result, table);
        }
    }
    write_notes(sink, "assumptions", &result->assumptions);
    write_notes(sink, "warnings", &result->warnings);
    nd_sink_text(sink, "\n}\n");
}
