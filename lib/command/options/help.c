#include "command/options/help.h"

#include <string.h>

#include "command/options/output.h"

enum { LINE_WIDTH = 79, OPTION_WIDTH = 28, COMMAND_WIDTH = 17 };

/* Writes words from `column` on, starting further lines at `indent`. Returns the column reached. */
static int wrap(FILE *stream, const char *text, int column, int indent) {
    while (*text != '\0') {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            fputc('\n', stream);
            column = 0;
        }
        const int gap = column < indent ? indent - column : column > indent;
        column += fprintf(stream, "%*s%.*s", gap, "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    return column;
}

static void describe_option(FILE *stream, const nd_option_spec *option) {
    int column = fprintf(stream, "  ");
    if (option->letter != '\0') {
        column += fprintf(stream, "-%c, ", option->letter);
    }
    column += fprintf(stream, "--%s", option->name);
    if (option->kind != ND_FLAG) {
        column += fprintf(stream, " %s", option->value_name);
    }
    if (column + 2 > OPTION_WIDTH) {
        fputc('\n', stream);
        column = 0;
    }
    column = wrap(stream, option->help, column, OPTION_WIDTH);
    for (int at = 0; option->kind == ND_CHOICE && option->choices[at] != NULL; at++) {
        char choice[LINE_WIDTH];
        snprintf(choice, sizeof choice, "%s%s%s", at == 0 ? "[" : "", option->choices[at],
                 option->choices[at + 1] == NULL ? "]" : ",");
        column = wrap(stream, choice, column, OPTION_WIDTH);
    }
    if (nd_other_name(option) != NULL) {
        char other[LINE_WIDTH];
        snprintf(other, sizeof other, "(also --%s)", nd_other_name(option));
        column = wrap(stream, other, column, OPTION_WIDTH);
    }
    if (option->repeatable) {
        wrap(stream, "(may be repeated)", column, OPTION_WIDTH);
    }
    fputc('\n', stream);
}

static void describe_group(FILE *stream, const nd_option_group *group) {
    fprintf(stream, "\n%s:\n", group->title);
    for (int at = 0; group->options[at] != NULL; at++) {
        describe_option(stream, group->options[at]);
    }
}

static void describe_models(FILE *stream, const nd_command *command) {
    fputs(command == &ND_PROGRAM ? "\nCommands:\n" : "\nModels:\n", stream);
    for (int at = 0; command->models[at] != NULL; at++) {
        const nd_command *model = command->models[at];
        wrap(stream, model->summary, fprintf(stream, "  %s", nd_command_word(model)),
             COMMAND_WIDTH);
        fputc('\n', stream);
    }
}

static void describe_usage(FILE *stream, const nd_command *command) {
    if (command == &ND_PROGRAM) {
        fputs("Usage: netdim COMMAND [OPTION]...\n", stream);
    } else if (command->operand != NULL) {
        fprintf(stream, "Usage: netdim %s %s [OPTION]...\n", command->name,
                command->operand->value_name);
    } else {
        fprintf(stream, "Usage: netdim %s%s [OPTION]...\n", command->name,
                nd_needs_model(command) ? " MODEL" : "");
    }
    wrap(stream, command->description == NULL ? command->summary : command->description, 0, 0);
    fputc('\n', stream);
    if (command->operand != NULL) {
        const int column = fprintf(stream, "\n%s is", command->operand->value_name) - 1;
        wrap(stream, command->operand->help, column, 0);
        fputs(".\n", stream);
    }
}

void nd_help(const nd_command *command, FILE *stream) {
    describe_usage(stream, command);
    if (command->models != NULL) {
        describe_models(stream, command);
    }
    for (int group = 0; group < ND_MAX_GROUPS && command->groups[group] != NULL; group++) {
        describe_group(stream, command->groups[group]);
    }
    describe_group(stream, &ND_COMMON_OPTIONS);
    if (command->example != NULL) {
        fprintf(stream, "\nExample:\n  netdim %s\n", command->example);
    }
    fputs("\nQuantities take units: 10G, 64kbps, 1500B, 2ms, 3min, 1%, 1200CCS.\n"
          "Exit status: 0 all is well; 1 a target is missed, or something is overloaded,\n"
          "unrouted or infeasible; 2 bad usage or input; 3 system failure.\n",
          stream);
    if (command == &ND_PROGRAM) {
        fputs("See netdim COMMAND --help, and netdim(1).\n", stream);
    } else {
        fprintf(stream, "See %snetdim-%.*s(1).\n",
                command->models == NULL ? "" : "each model's --help, and ",
                (int)strcspn(command->name, " "), command->name);
    }
}
