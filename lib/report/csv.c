/* One table of the result as CSV (RFC 4180, with plain line ends). */
#include <math.h>

#include "base/text/quote.h"
#include "report/formats.h"

static void write_cell(nd_sink *sink, nd_cell_type type, nd_cell cell) {
    if (type == ND_CELL_NUMBER && isfinite(cell.number)) {
        nd_sink_number(sink, cell.number);
    } else if (type == ND_CELL_TEXT) {
        nd_sink_csv_text(sink, cell.text);
    } else if (type == ND_CELL_FLAG && !isnan(cell.number)) {
        nd_sink_text(sink, cell.number != 0 ? "true" : "false");
    } else if (type == ND_CELL_LIST) {
        nd_sink_csv_list(sink, cell.list);
    }
}

/* The first that has rows: a network of calls alone has none for packets. */
static const nd_table *default_table(const nd_result *result) {
    if (result->is_summary_main) {
        return &result->summary;
    }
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
        nd_sink_csv_text(sink, nd_flat_column(table, column)->key);
    }
    nd_sink_byte(sink, '\n');
    for (int row = 0; row < nd_table_rows(table) && sink->failure == 0; row++) {
        for (int column = 0; column < column_count; column++) {
            if (column > 0) {
                nd_sink_byte(sink, ',');
            }
            write_cell(sink, nd_flat_column(table, column)->type, nd_flat_cell(table, row, column));
        }
        nd_sink_byte(sink, '\n');
    }
}
