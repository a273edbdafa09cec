/* The result and its exhibits, column by column, as data/report/unpack.js reads them. Rows of JSON
 * would take a browser many seconds for half a million flows. This is private to the page:
 *
 *     result = LINE table...        a LINE is JSON, and an ARRAY has a number for each row
 *     table  = LINE [ARRAY of parents' rows] [ARRAY of the rows, worst first] column...
 *     column = LINE ARRAY [LINE of texts, which the array counts from 1]
 *     ARRAY  = a byte of `packing`, then the numbers, little-endian */
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/quote.h"
#include "report/formats.h"

/* In tables of more rows, measures keep 7 digits; the page shows 4. */
enum { MOST_ROWS_IN_FULL = 10000 };

typedef enum { ONE_DOUBLE, BYTES, SHORTS, WORDS, FLOATS, DOUBLES } packing;

static const char *const QUANTITY_NAMES[] = {
    [ND_NUMBER] = "number",
    [ND_COUNT] = "count",
    [ND_RATE] = "rate",
    [ND_SIZE] = "size",
    [ND_TIME] = "time",
    [ND_FREQUENCY] = "frequency",
    [ND_LENGTH] = "length",
    [ND_LOAD] = "load",
    [ND_PROBABILITY] = "probability",
    [ND_UTILIZATION] = "utilization",
    [ND_RATIO] = "ratio",
    [ND_COST] = "cost",
    [ND_AVAILABILITY] = "availability",
};

static packing choose_packing(const double *numbers, int count, bool may_round) {
    bool is_constant = count > 0;
    bool is_whole = true;
    double most = 0;
    for (int at = 0; at < count; at++) {
        const double number = numbers[at];
        is_constant &= number == numbers[0] || (isnan(number) && isnan(numbers[0]));
        is_whole &= number >= 0 && number <= UINT32_MAX && number == (uint32_t)number;
        most = isfinite(number) && fabs(number) > most ? fabs(number) : most;
    }
    if (is_constant) {
        return ONE_DOUBLE;
    }
    if (is_whole) {
        return most <= UINT8_MAX ? BYTES : most <= UINT16_MAX ? SHORTS : WORDS;
    }
    return may_round && count > MOST_ROWS_IN_FULL && most <= FLT_MAX ? FLOATS : DOUBLES;
}

static uint64_t bits_of(packing kind, double number) {
    if (kind == FLOATS) {
        const union {
            float number;
            uint32_t bits;
        } single = {(float)number};
        return single.bits;
    }
    const union {
        double number;
        uint64_t bits;
    } full = {number};
    return kind == DOUBLES || kind == ONE_DOUBLE ? full.bits : (uint64_t)number;
}

static void write_array(nd_sink *sink, const double *numbers, int count, bool may_round) {
    static const int WIDTHS[] = {
        [ONE_DOUBLE] = 8, [BYTES] = 1, [SHORTS] = 2, [WORDS] = 4, [FLOATS] = 4, [DOUBLES] = 8};
    const packing kind = choose_packing(numbers, count, may_round);
    nd_sink_byte(sink, (char)kind);
    for (int at = 0; at < (kind == ONE_DOUBLE ? 1 : count); at++) {
        const uint64_t bits = bits_of(kind, numbers[at]);
        for (int byte = 0; byte < WIDTHS[kind]; byte++) {
            nd_sink_byte(sink, (char)(bits >> 8 * byte));
        }
    }
}

static void write_member(nd_sink *sink, const char *before, const char *text) {
    nd_sink_text(sink, before);
    if (text == NULL) {
        nd_sink_text(sink, "null");
    } else {
        nd_sink_json_text(sink, text);
    }
}

static void write_names(nd_sink *sink, const char *before, const nd_names *names) {
    nd_sink_text(sink, before);
    nd_sink_byte(sink, '[');
    for (int at = 0; at < nd_names_count(names); at++) {
        write_member(sink, at == 0 ? "" : ",", nd_name(names, at));
    }
    nd_sink_byte(sink, ']');
}

/* A list is shown as one text. False if memory runs out. */
static bool join(const char *const *list, nd_chars *joined) {
    joined->count = 0;
    for (int at = 0; list[at] != NULL; at++) {
        if ((at > 0 && !ND_APPEND(joined, ", ", 2)) ||
            !ND_APPEND(joined, list[at], (int)strlen(list[at]))) {
            return false;
        }
    }
    return ND_PUSH(joined, '\0');
}

static void write_texts(nd_sink *sink, const nd_table *table, int column, double *numbers) {
    const bool is_list = table->columns.items[column].type == ND_CELL_LIST;
    nd_names texts = {0};
    nd_chars joined = {0};
    for (int row = 0; row < nd_table_rows(table) && sink->failure == 0; row++) {
        const nd_cell cell = nd_table_cell(table, row, column);
        numbers[row] = 0;
        if (is_list ? cell.list != NULL : cell.text != NULL) {
            const bool has_text = !is_list || join(cell.list, &joined);
            numbers[row] =
                has_text ? 1 + nd_names_add(&texts, is_list ? joined.items : cell.text) : 0;
            sink->failure = numbers[row] == 0 ? ENOMEM : 0;
        }
    }
    write_array(sink, numbers, nd_table_rows(table), false);
    write_names(sink, "", &texts);
    nd_sink_byte(sink, '\n');
    nd_names_free(&texts);
    free(joined.items);
}

static void write_column(nd_sink *sink, const nd_table *table, int column, double *numbers) {
    const nd_column *declared = &table->columns.items[column];
    const bool is_text = declared->type == ND_CELL_TEXT || declared->type == ND_CELL_LIST;
    write_member(sink, "{\"key\":", declared->key);
    write_member(sink, ",\"label\":", declared->label);
    write_member(sink, ",\"kind\":",
                 is_text                          ? "text"
                 : declared->type == ND_CELL_FLAG ? "flag"
                                                  : QUANTITY_NAMES[declared->quantity]);
    nd_sink_text(sink, "}\n");
    if (is_text) {
        write_texts(sink, table, column, numbers);
        return;
    }
    for (int row = 0; row < nd_table_rows(table); row++) {
        numbers[row] = nd_table_cell(table, row, column).number;
    }
    write_array(sink, numbers, nd_table_rows(table),
                declared->quantity != ND_NUMBER && declared->quantity != ND_COST &&
                    declared->quantity != ND_COUNT && declared->quantity != ND_AVAILABILITY);
}

static void write_order(nd_sink *sink, const nd_table *table, double *numbers, nd_pool *scratch) {
    const int count = nd_table_rows(table);
    nd_ranked_row *rows = ND_NEW(scratch, nd_ranked_row, count);
    if (rows == NULL) {
        sink->failure = ENOMEM;
        return;
    }
    for (int row = 0; row < count; row++) {
        rows[row] = nd_ranked(table, row);
    }
    qsort(rows, (size_t)count, sizeof *rows, nd_by_rank);
    for (int place = 0; place < count; place++) {
        numbers[place] = rows[place].row;
    }
    write_array(sink, numbers, count, false);
}

/* `role` is "table", "detail", "exhibit" or, for a table that is there for its child, "parent". */
static void write_table(nd_sink *sink, const nd_table *table, const char *role) {
    nd_pool scratch = {0};
    double *numbers = ND_NEW(&scratch, double, nd_table_rows(table));
    if (numbers == NULL) {
        sink->failure = ENOMEM;
        return;
    }
    write_member(sink, "{\"name\":", table->name);
    write_member(sink, ",\"role\":", role);
    write_member(sink, ",\"parent\":", table->parent == NULL ? NULL : table->parent->name);
    nd_sink_text(sink, table->is_of_summary ? ",\"isOfSummary\":true" : "");
    nd_sink_text(sink, ",\"rows\":");
    nd_sink_number(sink, nd_table_rows(table));
    nd_sink_text(sink, ",\"columnCount\":");
    nd_sink_number(sink, table->columns.count);
    nd_sink_text(sink, "}\n");
    if (table->parent != NULL) {
        for (int row = 0; row < nd_table_rows(table); row++) {
            numbers[row] = table->parent_rows.items[row];
        }
        write_array(sink, numbers, nd_table_rows(table), false);
    }
    if (!table->is_exhibit) {
        write_order(sink, table, numbers, &scratch);
    }
    for (int column = 0; column < table->columns.count && sink->failure == 0; column++) {
        write_column(sink, table, column, numbers);
    }
    nd_pool_free(&scratch);
}

void nd_write_packed(const nd_result *result, const nd_table *only, nd_sink *sink) {
    write_member(sink, "{\"version\":", PACKAGE_VERSION);
    write_member(sink, ",\"command\":", result->command);
    write_member(sink, ",\"question\":", result->question);
    write_member(sink, ",\"input\":", result->input);
    write_member(sink, ",\"verdict\":", result->verdict);
    write_member(sink, ",\"currency\":", result->currency.text);
    write_names(sink, ",\"assumptions\":", &result->assumptions.lines);
    write_names(sink, ",\"warnings\":", &result->warnings.lines);
    nd_sink_text(sink, result->ok ? ",\"ok\":true}\n" : ",\"ok\":false}\n");
    write_table(sink, &result->summary, "summary");
    for (int at = 0; at < result->tables.count; at++) {
        const nd_table *table = result->tables.items[at];
        if (only == NULL || table == only) {
            write_table(sink, table, only == NULL && table->is_detail ? "detail" : "table");
        } else if (table == only->parent) {
            write_table(sink, table, "parent");
        }
    }
    for (int at = 0; at < result->exhibits.count; at++) {
        write_table(sink, result->exhibits.items[at], "exhibit");
    }
}
