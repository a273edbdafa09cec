/* The writer of each format, and what they share. */
#ifndef ND_REPORT_FORMATS_H
#define ND_REPORT_FORMATS_H

#include "base/system/sink.h"
#include "report/result.h"

/* `only` is the one table that was asked for, which may be the summary, or NULL. A failure sticks
 * in the sink. */
typedef void nd_format_writer(const nd_result *result, const nd_table *only, nd_sink *sink);

nd_format_writer nd_write_text_report, nd_write_json_report, nd_write_csv_report,
    nd_write_xlsx_report;
nd_format_writer nd_write_html_report, nd_write_packed; /* the page, and the data within it */

/* A table that stands alone has a child's parent's first column before its own. */
static inline int nd_flat_column_count(const nd_table *table) {
    return table->columns.count + (table->parent != NULL);
}

static inline const nd_column *nd_flat_column(const nd_table *table, int column) {
    if (table->parent != NULL && column == 0) {
        return &table->parent->columns.items[0];
    }
    return &table->columns.items[column - (table->parent != NULL)];
}

static inline nd_cell nd_flat_cell(const nd_table *table, int row, int column) {
    if (table->parent != NULL && column == 0) {
        return nd_table_cell(table->parent, table->parent_rows.items[row], 0);
    }
    return nd_table_cell(table, row, column - (table->parent != NULL));
}

/* A child's rows follow their parent's rank, so that those of one parent stay together. */
static inline nd_ranked_row nd_ranked(const nd_table *table, int row) {
    return (nd_ranked_row){table->parent == NULL
                               ? table->ranks.items[row]
                               : table->parent->ranks.items[table->parent_rows.items[row]],
                           row};
}

#endif
