/* --help, written from the declarations of commands and options. */
#ifndef ND_COMMAND_OPTIONS_HELP_H
#define ND_COMMAND_OPTIONS_HELP_H

#include "command/options/command.h"

/* Makes it the verdict. */
void nd_help(const nd_command *command, nd_result *result);

#endif
