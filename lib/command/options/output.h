/* The options that every command takes, and the delivery of a result as they ask. */
#ifndef ND_COMMAND_OPTIONS_OUTPUT_H
#define ND_COMMAND_OPTIONS_OUTPUT_H

#include "command/options/option.h"

extern const nd_option_group ND_COMMON_OPTIONS;
extern const nd_option_spec ND_HELP_OPTION, ND_VERSION_OPTION;

/* Refuses, before the work is done, output that would be lost or would destroy an input. */
nd_status nd_check_output(const nd_arguments *arguments, nd_error *error);

/* Refuses to let `writer` write `path`, if another argument names it or reads its folder. */
nd_status nd_check_spares(const nd_arguments *arguments, const nd_option_spec *writer,
                          const char *path, nd_error *error);

/* NULL for standard output. */
const char *nd_output_path(const nd_arguments *arguments);

/* Whether that table alone will be written. --summary asks for "summary". */
bool nd_wants_table(const nd_arguments *arguments, const char *name);

/* Whether another table alone will be written, given that this one is not the result's first. */
bool nd_leaves_out(const nd_arguments *arguments, const char *name);

/* Whether the result will be a page, which has use for exhibits. */
bool nd_wants_page(const nd_arguments *arguments);

/* Writes the result, and to standard error the warnings that its format has no place for. */
nd_status nd_deliver(const nd_arguments *arguments, nd_result *result, nd_error *error);

/* Writes the result if --output names a file, and prints nothing. */
nd_status nd_deliver_to_file(const nd_arguments *arguments, nd_result *result, nd_error *error);

/* Writes "netdim: ", the prefix and the message as one line of standard error. */
void terminal_tell(const char *prefix, const char *message);

#endif
