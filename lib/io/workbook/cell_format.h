/* What a workbook's number format says of the number in a cell (ECMA-376, part 1, 18.8.31). */
#ifndef ND_IO_WORKBOOK_CELL_FORMAT_H
#define ND_IO_WORKBOOK_CELL_FORMAT_H

#include "base/text/quantity.h"

typedef enum { ND_NUMBER_CELL, ND_DATE_CELL, ND_TIME_CELL } nd_cell_kind;

/* Zeroed is a plain number. */
typedef struct {
    nd_cell_kind kind;
    char unit[16]; /* shown after the number, as in 0% or 0 "Gb/s" */
    int shift;     /* the power of ten from the cell's value to what is shown before that unit */
    nd_currency_name currency;
} nd_cell_format;

/* Whether the number is shown in thousands or millions, with no unit to say so. */
static inline bool nd_cell_format_only_scales(const nd_cell_format *format) {
    return format->shift < 0 && *format->unit == '\0';
}

nd_cell_format nd_cell_format_of_code(const char *code);
nd_cell_format nd_cell_format_built_in(long id);

enum { ND_CELL_TEXT_SIZE = 64 };

/* A cell's number as the sheet's reader means it: as it is shown but not rounded, with its unit, or
 * as a date or a time. The answer is `value` itself, or lies in `room`. */
const char *nd_cell_text(const nd_cell_format *format, const char *value, bool counts_from_1904,
                         char room[ND_CELL_TEXT_SIZE]);

/* Of any quantity that a sheet may hold. */
bool nd_is_any_unit(const char *text);

#endif
