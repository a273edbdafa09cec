/* An .xlsx workbook, each of whose sheets reads as a table. */
#ifndef ND_IO_WORKBOOK_WORKBOOK_H
#define ND_IO_WORKBOOK_WORKBOOK_H

#include "base/notes.h"
#include "base/text/quantity.h"
#include "io/text/source.h"

typedef struct nd_workbook nd_workbook;

/* Opens a file as nd_source_open does, but a workbook too: then the source has no text, and
 * `workbook` is set, else NULL. Close both even after a failure. */
nd_status nd_source_open_any(nd_source *source, const char *path, const nd_held_file *held,
                             double limit_factor, nd_workbook **workbook, nd_error *error);

/* Accepts NULL. */
void nd_workbook_close(nd_workbook *workbook);

/* Those that are not hidden, in order. */
const nd_names *nd_workbook_sheets(const nd_workbook *workbook);

/* Makes a sheet the text of the source, named "FILE[SHEET]", in which a line is a row. Dates come
 * as YYYY-MM-DD HH:MM:SS, times of day and durations as H:MM:SS, and numbers with the unit that
 * their format shows. */
nd_status nd_workbook_load(nd_workbook *workbook, int sheet, nd_source *source, nd_error *error);

/* The first that a number's format shows, in the sheets loaded so far; else empty. */
nd_currency_name nd_workbook_currency(const nd_workbook *workbook);

/* Adds the warnings about the sheet that was loaded last, and about hidden sheets. */
void nd_workbook_warn(const nd_workbook *workbook, nd_notes *warnings);

/* As nd_workbook_load, for the sheet of that name, in any letter case; for NULL, the only one with
 * any cells.
 */
nd_status nd_workbook_choose(nd_workbook *workbook, const char *name, nd_source *source,
                             nd_error *error);

/* Zeroed: the only sheet, the usual limits, and no warnings. */
typedef struct {
    const char *sheet;
    double limit_factor;
    nd_notes *warnings;
} nd_table_input;

/* Opens one table: a text file, or a sheet as nd_workbook_choose finds it. */
nd_status nd_source_open_table(nd_source *source, const char *path, nd_table_input input,
                               nd_error *error);

#endif
