#include "command/options/tables.h"

const cli_option CLI_DECIMAL = {"decimal", "MARK",
                                "the decimal mark in tables (default: as their numbers show)",
                                CLI_CHOICE, .choices = ND_DECIMAL_NAMES};
const cli_option CLI_SHEET = {"sheet", "NAME", "the sheet of a workbook to read", .kind = CLI_TEXT};
const cli_option CLI_RAISE_LIMITS = {
    "raise-limits", "FACTOR",  "multiply the limits on the size of input files",
    CLI_QUANTITY,   ND_NUMBER, .positive = true};

double cli_limit_factor(const cli_arguments *arguments) {
    return cli_number(arguments, &CLI_RAISE_LIMITS, 1);
}

nd_decimal cli_decimal(const cli_arguments *arguments) {
    return (nd_decimal)(ND_DECIMAL_POINT + cli_choice(arguments, &CLI_DECIMAL, ND_NONE));
}
