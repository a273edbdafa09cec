#include "command/options/command.h"

#include <string.h>

#include "command/options/hint.h"
#include "command/options/output.h"
#include "report/result.h"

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

static nd_status answer_model(const cli_call *call, nd_result **built, nd_error *error) {
    const cli_command *command = call->command;
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(command->name, " "), command->name);
    *built = nd_result_new(name);
    if (*built == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    nd_summary_text(*built, "model", NULL,
                    command->models == NULL ? cli_command_word(command)
                                            : cli_text(&call->arguments, command->operand));
    return command->answer(&call->arguments, *built, error);
}

nd_status cli_call_run(const cli_call *call, const nd_watch *watch, nd_result **result,
                       nd_error *error) {
    nd_result *built = NULL;
    const nd_status status = call->command->run != NULL
                                 ? call->command->run(&call->arguments, watch, &built, error)
                                 : answer_model(call, &built, error);
    if (status == ND_OK) {
        built->question = call->command->name;
        cli_hint_units(&call->arguments, &built->warnings);
        cli_hint_clocks(&call->arguments, &built->assumptions);
    } else if (status == ND_BAD_INPUT) {
        cli_hint_other_file(call, error);
    }
    return nd_result_finish(built, status, result, error);
}
