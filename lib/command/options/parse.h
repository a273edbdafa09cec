/* From the words of a command line to a command and its arguments. */
#ifndef ND_COMMAND_OPTIONS_PARSE_H
#define ND_COMMAND_OPTIONS_PARSE_H

#include "command/options/command.h"

/* `words` follow the program's name, end with NULL and must outlive the call. `network` stands for
 * the operand, unless it is NULL. Free call->arguments.items whether or not it fails. */
nd_status nd_invocation_parse(const char *const *words, const nd_network *network,
                              nd_invocation *call, nd_error *error);

/* The option that a word such as -o or --scale=2 spells, of `near` if it takes one, and else of any
 * command. NULL if there is none. */
const nd_option_spec *nd_find_option(const nd_command *near, const char *word);

#endif
