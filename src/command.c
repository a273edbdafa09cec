#include "command.h"

#include <string.h>

#include "output.h"

static const cli_command *const COMMANDS[] = {
    &CLI_EVAL,  &CLI_SIZE,    &CLI_WHATIF,  &CLI_SIMULATE, &CLI_ERLANG,
    &CLI_QUEUE, &CLI_TRAFFIC, &CLI_CONVERT, &CLI_BATCH,    NULL,
};

const cli_command CLI_NETDIM = {
    .name = "",
    .description = "Plan the capacity of voice and packet networks.",
    .models = COMMANDS,
};

/* Counts `place` down by the options that it passes. */
static const cli_option *option_in(const cli_group *group, int *place) {
    for (int at = 0; group != NULL && group->options[at] != NULL; at++) {
        if ((*place)-- == 0) {
            return group->options[at];
        }
    }
    return NULL;
}

const cli_option *cli_command_option(const cli_command *command, int place) {
    for (int group = 0; group < CLI_MAX_GROUPS; group++) {
        const cli_option *option = option_in(command->groups[group], &place);
        if (option != NULL) {
            return option;
        }
    }
    return option_in(&CLI_COMMON_OPTIONS, &place);
}

const char *cli_command_word(const cli_command *command) {
    const char *space = strrchr(command->name, ' ');
    return space == NULL ? command->name : space + 1;
}
