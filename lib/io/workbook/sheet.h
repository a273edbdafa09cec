/* A worksheet's XML as CSV text. For workbook.c. */
#ifndef ND_IO_WORKBOOK_SHEET_H
#define ND_IO_WORKBOOK_SHEET_H

#include "base/notes.h"
#include "io/text/source.h"
#include "io/workbook/cell_format.h"

enum { ND_MAX_SHEET_MIB = 1024 };

/* What the sheets of a workbook share. */
typedef struct {
    nd_chars strings; /* end to end, each terminated */
    nd_ints string_starts;
    ND_ARRAY(nd_cell_format) styles; /* by the number that a cell gives */
    bool counts_from_1904;
    bool is_uncalculated;      /* its writer left the formulas to whoever opens it */
    nd_currency_name currency; /* that the format of a number shows, in any sheet so far */
    double limit_factor;
    nd_unpacking sizes; /* of the file, and of all that has been made of it */
    double empty_cells; /* that lie before others, in all sheets so far */
} nd_sheet_context;

/* Appends the rows to `text`, and leaves it terminated. Warns of what a user would not see in the
 * sheet that is called `name`. */
nd_status nd_sheet_to_text(nd_source *xml, nd_sheet_context *shared, const char *name,
                           nd_chars *text, nd_notes *warnings, nd_error *error);

/* Refuses a workbook that has outgrown the limits, with `more` bytes not yet counted. */
nd_status nd_sheet_check_growth(const nd_sheet_context *shared, double more, nd_error *error);

/* Appends a workbook's text, with each _xHHHH_ as the letter that it stands for. */
nd_status nd_sheet_append_unescaped(nd_chars *text, const char *more, nd_error *error);

/* Appends to text that a workbook keeps in memory, within the limit. */
nd_status nd_sheet_append(nd_chars *text, const char *more, size_t size, nd_error *error);

#endif
