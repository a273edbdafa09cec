#include "command/options/command.h"

#include <string.h>

#include "command/options/help.h"
#include "command/options/hint.h"
#include "command/options/output.h"
#include "command/options/tables.h"
#include "report/result.h"

static const nd_command *const COMMANDS[] = {
    &ND_EVAL_COMMAND,     &ND_SIZE_COMMAND,     &ND_TUNE_COMMAND,  &ND_WHATIF_COMMAND,
    &ND_SIMULATE_COMMAND, &ND_ERLANG_COMMAND,   &ND_QUEUE_COMMAND, &ND_TRAFFIC_COMMAND,
    &ND_CONVERT_COMMAND,  &ND_ESTIMATE_COMMAND, &ND_BATCH_COMMAND, NULL,
};

const nd_command ND_PROGRAM = {
    .name = "",
    .description = "Plan the capacity of voice and packet networks.",
    .models = COMMANDS,
};

/* Counts `place` down by the options that it passes. */
static const nd_option_spec *option_in(const nd_option_group *group, int *place) {
    for (int at = 0; group != NULL && group->options[at] != NULL; at++) {
        if ((*place)-- == 0) {
            return group->options[at];
        }
    }
    return NULL;
}

const nd_option_spec *nd_command_option(const nd_command *command, int place) {
    for (int group = 0; group < ND_MAX_GROUPS; group++) {
        const nd_option_spec *option = option_in(command->groups[group], &place);
        if (option != NULL) {
            return option;
        }
    }
    return option_in(&ND_COMMON_OPTIONS, &place);
}

const char *nd_command_word(const nd_command *command) {
    const char *space = strrchr(command->name, ' ');
    return space == NULL ? command->name : space + 1;
}

static nd_status answer_model(const nd_invocation *call, nd_result **built, nd_error *error) {
    const nd_command *command = call->command;
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(command->name, " "), command->name);
    *built = nd_result_new(name);
    ND_TRY_MEMORY(*built != NULL, error);
    nd_summary_text(*built, "model", NULL,
                    command->models == NULL ? nd_command_word(command)
                                            : nd_given_text(&call->arguments, command->operand));
    return command->answer(&call->arguments, *built, error);
}

static nd_status answer(const nd_invocation *given, const nd_watch *watch, nd_result **built,
                        nd_error *error) {
    nd_invocation call = *given;
    nd_reading reading;
    nd_status status = nd_reading_start(&reading, &call.arguments, error);
    if (status == ND_OK) {
        status = call.command->run != NULL ? call.command->run(&call.arguments, watch, built, error)
                                           : answer_model(&call, built, error);
    }
    status = status == ND_OK ? nd_reading_report(&reading, *built, error) : status;
    nd_reading_free(&reading);
    return status;
}

static nd_status answer_about(const nd_invocation *call, nd_result **result, nd_error *error) {
    const bool is_help = nd_given(&call->arguments, &ND_HELP_OPTION);
    nd_result *built = nd_result_new(is_help ? "help" : "version");
    if (built != NULL && is_help) {
        nd_help(call->command, built);
    } else if (built != NULL) {
        nd_result_verdict(built, "netdim %s\n", nd_version());
    }
    return nd_result_finish(built, ND_OK, result, error);
}

nd_status nd_invoke(const nd_invocation *call, const nd_watch *watch, nd_result **result,
                    nd_error *error) {
    const nd_command *command = call->command;
    const nd_arguments *arguments = &call->arguments;
    if (nd_asks_about(arguments)) {
        return answer_about(call, result, error);
    }
    *result = NULL;
    ND_TRY(nd_check_output(arguments, error));
    ND_TRY(command->interruptible ? ND_OK : nd_watch_check(watch, error));
    nd_result *built = NULL;
    nd_status status = answer(call, watch, &built, error);
    if (status == ND_OK) {
        nd_hint_units(arguments, &built->warnings);
        nd_hint_clocks(arguments, &built->assumptions);
        nd_note_question(command->name, arguments, built);
    } else if (status == ND_BAD_INPUT) {
        nd_hint_other_file(call, error);
    }
    ND_TRY(nd_result_finish(built, status, &built, error));
    if (nd_output_path(arguments) != NULL) {
        status = nd_deliver(arguments, built, error);
    }
    return nd_result_finish(built, status, result, error);
}
