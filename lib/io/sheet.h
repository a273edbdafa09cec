/* A worksheet's XML as CSV text. For workbook.c. */
#ifndef ND_IO_SHEET_H
#define ND_IO_SHEET_H

#include "io/cell_format.h"
#include "io/source.h"

enum { ND_MAX_SHEET_MIB = 1024 };

/* What the sheets of a workbook share. */
typedef struct {
    nd_chars strings; /* end to end, each terminated */
    nd_ints string_starts;
    ND_ARRAY(nd_cell_format) styles; /* by the number that a cell gives */
    bool counts_from_1904;
} nd_sheet_context;

/* Appends the rows to `text`, and leaves it terminated. */
nd_status nd_sheet_to_text(nd_source *xml, const nd_sheet_context *shared, nd_chars *text,
                           nd_error *error);

/* Appends to text that a workbook keeps in memory, within the limit. */
nd_status nd_sheet_append(nd_chars *text, const char *more, size_t size, nd_error *error);

#endif
