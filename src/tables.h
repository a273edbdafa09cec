/* The options of every command that reads a table or another file. */
#ifndef CLI_TABLES_H
#define CLI_TABLES_H

#include "io/table/table.h"
#include "option.h"

extern const cli_option CLI_DECIMAL, CLI_SHEET, CLI_RAISE_LIMITS;

nd_decimal cli_decimal(const cli_arguments *arguments);
double cli_limit_factor(const cli_arguments *arguments);

#endif
