/* The options of every command that reads a table or another file. */
#ifndef ND_COMMAND_OPTIONS_TABLES_H
#define ND_COMMAND_OPTIONS_TABLES_H

#include "command/options/option.h"
#include "io/table/choices.h"
#include "io/unmatched.h"

extern const nd_option_spec ND_DECIMAL_OPTION, ND_SHEET_OPTION, ND_RAISE_LIMITS_OPTION;
extern const nd_option_spec ND_COLUMN_OPTION, ND_WHERE_OPTION;

/* What the tables of one run share. */
typedef struct nd_reading {
    nd_table_choices choices;
    nd_unmatched unmatched;
} nd_reading;

/* Gives the arguments the reading, which must be freed even after a failure. */
nd_status nd_reading_start(nd_reading *reading, nd_arguments *arguments, nd_error *error);
void nd_reading_free(nd_reading *reading);

/* Adds what there is to say of the tables to the result. Refuses a choice that none took. */
nd_status nd_reading_report(const nd_reading *reading, nd_result *result, nd_error *error);

static inline nd_table_choices *nd_given_choices(const nd_arguments *arguments) {
    return arguments->reading == NULL ? NULL : &arguments->reading->choices;
}

nd_decimal nd_given_decimal(const nd_arguments *arguments);
double nd_given_limit_factor(const nd_arguments *arguments);

#endif
