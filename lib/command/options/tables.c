#include "command/options/tables.h"

const nd_option_spec ND_DECIMAL_OPTION = {
    "decimal", "MARK", "the decimal mark in tables (default: as their numbers show)", ND_CHOICE,
    .choices = ND_DECIMAL_NAMES};
const nd_option_spec ND_SHEET_OPTION = {"sheet", "NAME", "the sheet of a workbook to read",
                                        .kind = ND_TEXT};
const nd_option_spec ND_RAISE_LIMITS_OPTION = {
    "raise-limits", "FACTOR",  "multiply the limits on the size of input files",
    ND_QUANTITY,    ND_NUMBER, .positive = true};

double nd_given_limit_factor(const nd_arguments *arguments) {
    return nd_given_number(arguments, &ND_RAISE_LIMITS_OPTION, 1);
}

nd_decimal nd_given_decimal(const nd_arguments *arguments) {
    return (nd_decimal)(ND_DECIMAL_POINT + nd_given_choice(arguments, &ND_DECIMAL_OPTION, ND_NONE));
}
