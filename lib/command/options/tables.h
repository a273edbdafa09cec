/* The options of every command that reads a table or another file. */
#ifndef ND_COMMAND_OPTIONS_TABLES_H
#define ND_COMMAND_OPTIONS_TABLES_H

#include "command/options/option.h"
#include "io/table/table.h"

extern const cli_option CLI_DECIMAL, CLI_SHEET, CLI_RAISE_LIMITS;

nd_decimal cli_decimal(const cli_arguments *arguments);
double cli_limit_factor(const cli_arguments *arguments);

#endif
