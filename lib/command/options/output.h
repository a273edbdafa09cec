/* The options that every command takes, and the delivery of a result as they ask. */
#ifndef ND_COMMAND_OPTIONS_OUTPUT_H
#define ND_COMMAND_OPTIONS_OUTPUT_H

#include "command/options/option.h"
#include "report/write.h"

extern const nd_option_group ND_COMMON_OPTIONS;
extern const nd_option_spec ND_HELP_OPTION, ND_VERSION_OPTION;

/* Whether --help or --version is given, so that no command runs. */
bool nd_asks_about(const nd_arguments *arguments);

/* Refuses, before the work is done, output that would be lost or would destroy an input. */
nd_status nd_check_output(const nd_arguments *arguments, nd_error *error);

/* Refuses to let `writer` write `path`, if another argument names it or reads its folder. */
nd_status nd_check_spares(const nd_arguments *arguments, const nd_option_spec *writer,
                          const char *path, nd_error *error);

/* Refuses a file to write that is standard output or error, which belong to the program. */
nd_status nd_check_silent(const nd_arguments *arguments, nd_error *error);

/* NULL for standard output. */
const char *nd_output_path(const nd_arguments *arguments);

/* Whether that table alone will be written. --summary asks for "summary". */
bool nd_wants_table(const nd_arguments *arguments, const char *name);

/* Whether another table alone will be written, given that this one is not the result's first. */
bool nd_leaves_out(const nd_arguments *arguments, const char *name);

/* Whether the result will be a page, which has use for exhibits. */
bool nd_wants_page(const nd_arguments *arguments);

nd_write_options nd_given_write_options(const nd_arguments *arguments);

/* Keeps the command line in the result, for a page to show. */
void nd_note_question(const char *command, const nd_arguments *arguments, nd_result *result);

/* Writes the result as the options ask: without --output, to standard output. */
nd_status nd_deliver(const nd_arguments *arguments, const nd_result *result, nd_error *error);

/* Whether --format or --table is given, but no file for them to shape. */
bool nd_shapes_no_file(const nd_arguments *arguments);

#endif
