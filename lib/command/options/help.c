#include "command/options/help.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "command/options/output.h"
#include "report/result.h"

enum { LINE_WIDTH = 79, OPTION_WIDTH = 28, COMMAND_WIDTH = 17 };

typedef struct {
    nd_chars text;
    nd_pool *pool; /* notes a failure */
} page;

/* Returns the length added. */
ND_PRINTF(2, 3) static int put(page *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *piece = nd_pool_vformat(out->pool, format, arguments);
    va_end(arguments);
    const int length = piece == NULL ? 0 : (int)strlen(piece);
    out->pool->failed |= length > 0 && !ND_APPEND(&out->text, piece, length);
    return length;
}

/* Writes words from `column` on, starting further lines at `indent`. Returns the column reached. */
static int wrap(page *out, const char *text, int column, int indent) {
    while (*text != '\0') {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            put(out, "\n");
            column = 0;
        }
        const int gap = column < indent ? indent - column : column > indent;
        column += put(out, "%*s%.*s", gap, "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    return column;
}

static void describe_option(page *out, const nd_option_spec *option) {
    int column = put(out, "  ");
    if (option->letter != '\0') {
        column += put(out, "-%c, ", option->letter);
    }
    column += put(out, "--%s", option->name);
    if (option->kind != ND_FLAG) {
        column += put(out, " %s", option->value_name);
    }
    if (column + 2 > OPTION_WIDTH) {
        put(out, "\n");
        column = 0;
    }
    column = wrap(out, option->help, column, OPTION_WIDTH);
    for (int at = 0; option->kind == ND_CHOICE && option->choices[at] != NULL; at++) {
        char choice[LINE_WIDTH];
        snprintf(choice, sizeof choice, "%s%s%s", at == 0 ? "[" : "", option->choices[at],
                 option->choices[at + 1] == NULL ? "]" : ",");
        column = wrap(out, choice, column, OPTION_WIDTH);
    }
    if (nd_other_name(option) != NULL) {
        char other[LINE_WIDTH];
        snprintf(other, sizeof other, "(also --%s)", nd_other_name(option));
        column = wrap(out, other, column, OPTION_WIDTH);
    }
    if (option->repeatable) {
        wrap(out, "(may be repeated)", column, OPTION_WIDTH);
    }
    put(out, "\n");
}

static void describe_group(page *out, const nd_option_group *group) {
    put(out, "\n%s:\n", group->title);
    for (int at = 0; group->options[at] != NULL; at++) {
        describe_option(out, group->options[at]);
    }
}

static void describe_models(page *out, const nd_command *command) {
    put(out, "%s", command == &ND_PROGRAM ? "\nCommands:\n" : "\nModels:\n");
    for (int at = 0; command->models[at] != NULL; at++) {
        const nd_command *model = command->models[at];
        wrap(out, model->summary, put(out, "  %s", nd_command_word(model)), COMMAND_WIDTH);
        put(out, "\n");
    }
}

static void describe_usage(page *out, const nd_command *command) {
    if (command == &ND_PROGRAM) {
        put(out, "Usage: netdim COMMAND [OPTION]...\n");
    } else if (command->operand != NULL) {
        put(out, "Usage: netdim %s %s [OPTION]...\n", command->name, command->operand->value_name);
    } else {
        put(out, "Usage: netdim %s%s [OPTION]...\n", command->name,
            nd_needs_model(command) ? " MODEL" : "");
    }
    wrap(out, command->description == NULL ? command->summary : command->description, 0, 0);
    put(out, "\n");
    if (command->operand != NULL) {
        const int column = put(out, "\n%s is", command->operand->value_name) - 1;
        wrap(out, command->operand->help, column, 0);
        put(out, ".\n");
    }
}

static void describe(const nd_command *command, page *out) {
    describe_usage(out, command);
    if (command->models != NULL) {
        describe_models(out, command);
    }
    for (int group = 0; group < ND_MAX_GROUPS && command->groups[group] != NULL; group++) {
        describe_group(out, command->groups[group]);
    }
    describe_group(out, &ND_COMMON_OPTIONS);
    if (command->example != NULL) {
        put(out, "\nExample:\n  netdim %s\n", command->example);
    }
    put(out, "\nQuantities take units: 10G, 64kbps, 1500B, 2ms, 3min, 1%%, 1200CCS.\n"
             "Exit status: 0 all is well; 1 a target is missed, or something is overloaded,\n"
             "unrouted or infeasible; 2 bad usage or input; 3 system failure.\n");
    if (command == &ND_PROGRAM) {
        put(out, "See netdim COMMAND --help, and netdim(1).\n");
    } else {
        put(out, "See %snetdim-%.*s(1).\n",
            command->models == NULL ? "" : "each model's --help, and ",
            (int)strcspn(command->name, " "), command->name);
    }
}

void nd_help(const nd_command *command, nd_result *result) {
    page out = {.pool = &result->pool};
    describe(command, &out);
    if (!result->pool.failed) {
        nd_result_verdict(result, "%.*s", out.text.count, out.text.items);
    }
    free(out.text.items);
}
