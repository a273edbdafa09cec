/* Merged cells, whose value a workbook keeps only in their first corner. For sheet.c. */
#ifndef ND_IO_WORKBOOK_MERGED_CELLS_H
#define ND_IO_WORKBOOK_MERGED_CELLS_H

#include "io/workbook/sheet.h"

/* Rows count from 1, and columns from 0. */
typedef struct {
    int top, bottom, left, right;
} nd_cell_range;

typedef ND_ARRAY(nd_cell_range) nd_cell_ranges;

/* Rewrites a sheet's text, so that each value stands in all the cells that it spans. Merging that
 * is only layout adds nothing: a row or a column with no value of its own stays empty, and a title
 * or the label of a total stays one cell. A header that is several rows high becomes one row. Sorts
 * the ranges. */
nd_status nd_spread_merged_cells(nd_chars *text, nd_cell_ranges *ranges, nd_sheet_context *shared,
                                 nd_error *error);

#endif
