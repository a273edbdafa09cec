/* The options that every command takes, and the delivery of a result as they ask. */
#ifndef ND_COMMAND_OPTIONS_OUTPUT_H
#define ND_COMMAND_OPTIONS_OUTPUT_H

#include "command/options/option.h"

extern const cli_group CLI_COMMON_OPTIONS;
extern const cli_option CLI_HELP, CLI_VERSION;

/* Refuses, before the work is done, output that would be lost or would destroy an input. */
nd_status cli_check_output(const cli_arguments *arguments, nd_error *error);

/* Refuses to let `writer` write `path`, if another argument names it or reads its folder. */
nd_status cli_check_spares(const cli_arguments *arguments, const cli_option *writer,
                           const char *path, nd_error *error);

/* NULL for standard output. */
const char *cli_output_path(const cli_arguments *arguments);

/* Whether that table alone will be written. --summary asks for "summary". */
bool cli_wants_table(const cli_arguments *arguments, const char *name);

/* Whether another table alone will be written, given that this one is not the result's first. */
bool cli_leaves_out(const cli_arguments *arguments, const char *name);

/* Whether the result will be a page, which has use for exhibits. */
bool cli_wants_page(const cli_arguments *arguments);

/* Writes the result, and to standard error the warnings that its format has no place for. */
nd_status cli_deliver(const cli_arguments *arguments, nd_result *result, nd_error *error);

/* Writes the result if --output names a file, and prints nothing. */
nd_status cli_deliver_to_file(const cli_arguments *arguments, nd_result *result, nd_error *error);

/* Writes "netdim: ", the prefix and the message as one line of standard error. */
void cli_tell(const char *prefix, const char *message);

#endif
