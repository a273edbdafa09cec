/* Cells that stand where a value should be. They do no harm in a column that is not used. */
#ifndef ND_IO_TABLE_VOID_CELL_H
#define ND_IO_TABLE_VOID_CELL_H

#include "base/error.h"

/* What a sheet's text has for a formula without a value, and for a number of unknown scale. */
#define ND_UNCALCULATED_CELL "#formula: open and save to calculate"
#define ND_SCALED_CELL "#format: shown in thousands"

/* Refuses those, and a spreadsheet's errors such as #N/A, which CSV files hold too. */
nd_status nd_check_cell_has_value(const char *text, nd_error *error);

#endif
