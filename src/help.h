/* --help, written from the declarations of commands and options. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "command.h"

void cli_help(const cli_command *command, FILE *stream);

#endif
