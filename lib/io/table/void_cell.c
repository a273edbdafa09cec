#include "io/table/void_cell.h"

#include <string.h>

#include "base/array.h"

static const char *const ERRORS[] = {"#N/A",      "#REF!",   "#VALUE!",      "#DIV/0!",
                                     "#NAME?",    "#NUM!",   "#NULL!",       "#SPILL!",
                                     "#CALC!",    "#FIELD!", "#BLOCKED!",    "#CONNECT!",
                                     "#UNKNOWN!", "#ERROR!", "#GETTING_DATA"};

nd_status nd_check_cell_has_value(const char *text, nd_error *error) {
    if (*text != '#') {
        return ND_OK;
    }
    if (strcmp(text, ND_UNCALCULATED_CELL) == 0) {
        return ND_FAIL(error, "the cell is a formula with no stored value, or only a placeholder: "
                              "open the workbook in a spreadsheet, recalculate and save it");
    }
    if (strcmp(text, ND_SCALED_CELL) == 0) {
        return ND_FAIL(error, "the cell's format shows its number in thousands or millions, so it "
                              "has two readings: put the unit in the format, as in 0.0,,\" Mb/s\", "
                              "or give the cell the format General");
    }
    for (int at = 0; at < ND_COUNT_OF(ERRORS); at++) {
        if (strcmp(text, ERRORS[at]) == 0) {
            return ND_FAIL(error, "the cell holds the error %s: mend its formula, or clear it",
                           text);
        }
    }
    return ND_OK;
}
