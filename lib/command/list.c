/* nd_list_commands: the declarations of commands and options, as tables. */
#include "command/network.h"
#include "command/options/command.h"
#include "command/options/output.h"

enum {
    NAME,
    SUMMARY,
    DESCRIPTION,
    EXAMPLE,
    RUNNABLE,
    OPERAND,
    OPERAND_KIND,
    OPERAND_HELP,
    OPERAND_REPEATABLE,
    TAKES_NETWORK
};
enum {
    COMMAND,
    OPTION,
    OTHER_NAME,
    KIND,
    VALUE_NAME,
    QUANTITY,
    CHOICES,
    IS_LIST,
    REPEATABLE,
    GROUP,
    HELP
};

static const nd_column COMMAND_COLUMNS[] = {
    ND_TEXT_COLUMN("name", "command"),          ND_TEXT_COLUMN("summary", "summary"),
    ND_TEXT_COLUMN("description", NULL),        ND_TEXT_COLUMN("example", NULL),
    ND_FLAG_COLUMN("runnable", NULL),           ND_TEXT_COLUMN("operand", "operand"),
    ND_TEXT_COLUMN("operand_kind", NULL),       ND_TEXT_COLUMN("operand_help", NULL),
    ND_FLAG_COLUMN("operand_repeatable", NULL), ND_FLAG_COLUMN("takes_network", NULL),
};

static const nd_column OPTION_COLUMNS[] = {
    ND_TEXT_COLUMN("command", "command"),  ND_TEXT_COLUMN("name", "option"),
    ND_TEXT_COLUMN("other_name", NULL),    ND_TEXT_COLUMN("kind", "kind"),
    ND_TEXT_COLUMN("value_name", "value"), ND_TEXT_COLUMN("quantity", NULL),
    ND_LIST_COLUMN("choices", NULL),       ND_FLAG_COLUMN("is_list", NULL),
    ND_FLAG_COLUMN("repeatable", NULL),    ND_TEXT_COLUMN("group", NULL),
    ND_TEXT_COLUMN("help", NULL),
};

static const char *const KINDS[] = {
    [ND_FLAG] = "flag", [ND_QUANTITY] = "quantity", [ND_CHOICE] = "choice",
    [ND_TEXT] = "text", [ND_INPUT_FILE] = "input",  [ND_OUTPUT_FILE] = "output"};

static const char *const QUANTITIES[] = {[ND_NUMBER] = "number",
                                         [ND_COUNT] = "count",
                                         [ND_RATE] = "rate",
                                         [ND_SIZE] = "size",
                                         [ND_TIME] = "time",
                                         [ND_FREQUENCY] = "frequency",
                                         [ND_LENGTH] = "length",
                                         [ND_LOAD] = "load",
                                         [ND_PROBABILITY] = "probability",
                                         [ND_UTILIZATION] = "utilization",
                                         [ND_RATIO] = "ratio",
                                         [ND_GROWTH] = "utilization"};

static void list_group(const nd_command *command, const nd_option_group *group, nd_table *table) {
    for (int at = 0; group->options[at] != NULL; at++) {
        const nd_option_spec *option = group->options[at];
        int choice_count = 0;
        while (option->choices != NULL && option->choices[choice_count] != NULL) {
            choice_count++;
        }
        nd_table_add_row(table, 0);
        nd_row_text(table, COMMAND, command->name);
        nd_row_text(table, OPTION, option->name);
        nd_row_text(table, OTHER_NAME, nd_other_name(option));
        nd_row_text(table, KIND, KINDS[option->kind]);
        nd_row_text(table, VALUE_NAME, option->value_name);
        nd_row_text(table, QUANTITY,
                    option->kind == ND_QUANTITY ? QUANTITIES[option->quantity] : NULL);
        nd_row_list(table, CHOICES, option->choices, choice_count);
        nd_row_number(table, IS_LIST, option->is_list);
        nd_row_number(table, REPEATABLE, option->repeatable);
        nd_row_text(table, GROUP, group->title);
        nd_row_text(table, HELP, option->help);
    }
}

static void list_command(const nd_command *command, nd_table *commands, nd_table *options) {
    nd_table_add_row(commands, 0);
    nd_row_text(commands, NAME, command->name);
    nd_row_text(commands, SUMMARY, command->summary);
    nd_row_text(commands, DESCRIPTION, command->description);
    nd_row_text(commands, EXAMPLE, command->example);
    nd_row_number(commands, RUNNABLE, !nd_needs_model(command));
    if (command->operand != NULL) {
        nd_row_text(commands, OPERAND, command->operand->value_name);
        nd_row_text(commands, OPERAND_KIND, KINDS[command->operand->kind]);
        nd_row_text(commands, OPERAND_HELP, command->operand->help);
        nd_row_number(commands, OPERAND_REPEATABLE, command->operand->repeatable);
    }
    nd_row_number(commands, TAKES_NETWORK, command->operand == &ND_NETWORK_OPERAND);
    for (int group = 0; group < ND_MAX_GROUPS && command->groups[group] != NULL; group++) {
        list_group(command, command->groups[group], options);
    }
    list_group(command, &ND_COMMON_OPTIONS, options);
}

nd_status nd_list_commands(nd_result **result, nd_error *error) {
    nd_result *built = nd_result_new("commands");
    if (built != NULL) {
        nd_table *commands =
            nd_result_add_table(built, "commands", COMMAND_COLUMNS, ND_COUNT_OF(COMMAND_COLUMNS));
        nd_table *options =
            nd_result_add_table(built, "options", OPTION_COLUMNS, ND_COUNT_OF(OPTION_COLUMNS));
        for (const nd_command *const *each = ND_PROGRAM.models; *each != NULL; each++) {
            list_command(*each, commands, options);
            for (const nd_command *const *model = (*each)->models; model != NULL && *model != NULL;
                 model++) {
                list_command(*model, commands, options);
            }
        }
        nd_summary_text(built, "version", "version", nd_version());
        nd_result_verdict(built, "These are the commands of netdim, and their options.");
    }
    return nd_result_finish(built, ND_OK, result, error);
}
