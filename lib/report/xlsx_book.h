/* A workbook of libxlsxwriter on its way to a sink.
 *
 * That library writes only to a named file, by way of a temporary file for each part. It does not
 * notice when a write to a part fails, and prints when one to the archive does. So room is made
 * sure of before the archive is put together, and each part is checked afterwards. It crashes
 * when memory runs out, so that is made sure of too: at the start, for each sheet and at the end.
 */
#ifndef ND_REPORT_XLSX_BOOK_H
#define ND_REPORT_XLSX_BOOK_H

#include <limits.h>
#include <xlsxwriter.h>

#include "base/system/sink.h"

typedef struct {
    lxw_workbook *workbook;
    nd_sink *sink;       /* a failure sticks there */
    const char *folder;  /* of the temporary files */
    int archive;         /* the descriptor of the temporary file that the library fills */
    char path[PATH_MAX]; /* by which the library opens it */
    bool is_listed;      /* it is still in the folder */
} nd_xlsx_book;

/* False on failure. Close the book in either case. */
bool nd_xlsx_open(nd_xlsx_book *book, nd_sink *sink);

/* NULL on failure. Its rows must be written in order, as only one is held in memory. */
lxw_worksheet *nd_xlsx_add_sheet(nd_xlsx_book *book, const char *name);

/* Notes whether a call on a sheet failed, or a write behind it. */
void nd_xlsx_check(nd_xlsx_book *book, const lxw_worksheet *sheet, lxw_error outcome);

/* Sends the whole workbook to the sink, or nothing if anything has failed. */
void nd_xlsx_close(nd_xlsx_book *book);

#endif
