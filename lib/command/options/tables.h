/* The options of every command that reads a table or another file. */
#ifndef ND_COMMAND_OPTIONS_TABLES_H
#define ND_COMMAND_OPTIONS_TABLES_H

#include "command/options/option.h"
#include "io/table/table.h"

extern const nd_option_spec ND_DECIMAL_OPTION, ND_SHEET_OPTION, ND_RAISE_LIMITS_OPTION;

nd_decimal nd_given_decimal(const nd_arguments *arguments);
double nd_given_limit_factor(const nd_arguments *arguments);

#endif
