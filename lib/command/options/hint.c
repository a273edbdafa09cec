#include "command/options/hint.h"

#include <string.h>

#include "base/text/number.h"
#include "base/text/suggest.h"
#include "base/text/time_span.h"
#include "base/text/words.h"
#include "command/options/file_kind.h"

enum { LONGEST_NAME = 63 };

/* What people type for a command, and the words that they want. */
static const struct {
    const char *spellings, *meant;
} COMMAND_GUESSES[] = {
    {"|b|erlang_b|trunks|", "erlang b"},
    {"|c|erlang_c|agents|staff|", "erlang c"},
    {"|a|erlang_a|", "erlang c --patience TIME"},
    {"|engset|erlang_engset|", "erlang engset"},
    {"|multirate|erlang_multirate|", "erlang multirate"},
    {"|table|erlang_table|", "erlang table"},
    {"|m_m_1|m/m/1|", "queue M/M/1"},
    {"|analyze|analyse|check|run|report|", "eval"},
    {"|plan|design|dimension|optimize|optimise|", "size"},
    {"|fail|failures|growth|sweep|", "whatif"},
    {"|calls|cdr|records|busy_hour|", "traffic"},
    {"|import|export|", "convert"},
    {"|study|jobs|", "batch"},
    {"|version|", "--version"},
};

static const char *guess_command(const char *typed) {
    const nd_heading word = nd_heading_of(typed);
    for (int at = 0; at < ND_COUNT_OF(COMMAND_GUESSES); at++) {
        if (nd_heading_is(&word, COMMAND_GUESSES[at].spellings)) {
            return COMMAND_GUESSES[at].meant;
        }
    }
    return NULL;
}

static void list_models(const nd_command *command, const char *typed, nd_error *error) {
    const bool is_top = command == &ND_PROGRAM;
    const char *what = is_top ? "command" : "model";
    nd_suggestion suggestion = {.typed = typed == NULL ? "" : typed};
    char listed[256] = "";
    for (int model = 0; command->models[model] != NULL; model++) {
        const char *word = nd_command_word(command->models[model]);
        nd_join(listed, sizeof listed, ", ", "%s", word);
        nd_suggest(&suggestion, word);
    }
    const char *guide = command == &ND_ERLANG_COMMAND ? "b is for trunks and c for agents; " : "";
    if (typed == NULL) {
        nd_error_set(error, "name a %s: %s (%snetdim %s%s--help describes them)", what, listed,
                     guide, command->name, is_top ? "" : " ");
    } else if (suggestion.nearest == NULL || strlen(typed) == 1) {
        nd_error_set(error, "unknown %s \"%.200s\"; choose from: %s", what, typed, listed);
    } else {
        nd_error_unknown(error, what, &suggestion);
    }
}

void nd_hint_model(const nd_command *command, const char *typed, nd_error *error) {
    const bool is_top = command == &ND_PROGRAM;
    const char *meant = typed == NULL ? NULL : guess_command(typed);
    if (meant != NULL) {
        nd_error_set(error, "unknown %s \"%.200s\" (did you mean netdim %s?)",
                     is_top ? "command" : "model", typed, meant);
    } else if (is_top && typed != NULL && nd_is_file(typed)) {
        const nd_file_kind *kind = nd_file_kind_of(typed, false);
        nd_error_set(error, "name a command before the file, as in: netdim %s %.200s",
                     kind == NULL || kind->command == NULL ? "eval" : kind->command->name, typed);
    } else {
        list_models(command, typed, error);
    }
}

/* By another of its names, or with `by_spelling` by a slip of the hand. NULL if there is none. */
static const char *guess_option(const nd_command *command, const char *name, bool by_spelling) {
    const nd_heading word = nd_heading_of(name);
    nd_suggestion suggestion = {.typed = name};
    const nd_option_spec *option = NULL;
    for (int place = 0; (option = nd_command_option(command, place)) != NULL; place++) {
        if (nd_is_called(option, &word)) {
            return option->name;
        }
        nd_suggest(&suggestion, option->name);
    }
    return by_spelling ? suggestion.nearest : NULL;
}

void nd_hint_option(const nd_command *command, const char *word, const nd_command *taker,
                    nd_error *error) {
    const int length = (int)strcspn(word, "=");
    const int dashes = (int)strspn(word, "-");
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%.*s", length - dashes, word + dashes);
    const nd_heading format = nd_heading_of(name);
    const char *meant = guess_option(command, name, taker == NULL);
    if (nd_heading_is(&format, "|text|json|csv|html|xlsx|")) {
        nd_error_set(error, "unknown option %.*s (did you mean --format %s?)", length, word, name);
    } else if (meant != NULL) {
        nd_error_set(error, "unknown option %.*s (did you mean --%s?)", length, word, meant);
    } else if (taker != NULL) {
        nd_error_set(error, "%.*s does not apply to %s; it is an option of %s", length, word,
                     command->name, taker->name);
    } else {
        nd_error_set(error, "unknown option %.*s (netdim %s%s--help lists them)", length, word,
                     command->name, command == &ND_PROGRAM ? "" : " ");
    }
}

/* The option for a command's second file, or its only one if it has no operand. */
static const nd_option_spec *file_option(const nd_command *command) {
    const nd_option_spec *found = NULL;
    const nd_option_spec *option = NULL;
    for (int place = 0; (option = nd_command_option(command, place)) != NULL; place++) {
        if (option->kind == ND_INPUT_FILE &&
            (found == NULL || strcmp(option->name, "demands") == 0)) {
            found = option;
        }
    }
    return found;
}

void nd_hint_argument(const nd_invocation *call, const char *word, nd_error *error) {
    const nd_command *command = call->command;
    const nd_option_spec *reader = file_option(command);
    const nd_arguments *given = &call->arguments;
    const nd_argument *last = given->count == 0 ? NULL : &given->items[given->count - 1];
    nd_unit unit;
    if (nd_is_file(word) && reader != NULL) {
        nd_error_set(error, "unexpected argument \"%.200s\" (did you mean --%s %.200s?)", word,
                     reader->name, word);
    } else if (nd_is_file(word) && command->operand != NULL) {
        nd_error_set(error,
                     "unexpected argument \"%.200s\": %s reads one file; join yours into one", word,
                     command->name);
    } else if (last != NULL && last->option->kind == ND_QUANTITY &&
               nd_unit_parse(last->option->quantity, word, &unit)) {
        nd_error_set(error, "unexpected argument \"%.40s\" (did you mean --%s %.40s%.40s?)", word,
                     last->option->name, last->text, word);
    } else if (last == NULL && command->example != NULL) {
        nd_error_set(error, "unexpected argument \"%.200s\"; name each value, as in: netdim %s",
                     word, command->example);
    } else {
        nd_error_set(error,
                     "unexpected argument \"%.200s\" (a value with a space needs quotes; see "
                     "netdim %s --help)",
                     word, command->name);
    }
}

void nd_hint_other_file(const nd_invocation *call, nd_error *error) {
    const nd_option_spec *operand = call->command->operand;
    const char *path = operand == NULL ? NULL : nd_given_text(&call->arguments, operand);
    if (path == NULL || !nd_is_file(path)) {
        return;
    }
    const nd_file_kind *kind = nd_file_kind_of(path, operand != ND_EVAL_COMMAND.operand);
    if (kind == NULL || (kind->command != NULL && kind->command->operand == operand)) {
        return;
    }
    const nd_error cause = *error;
    if (kind->command == NULL) {
        nd_error_set(error,
                     "%.200s is a result, as --output writes, and no command reads one; --save "
                     "writes a network or a plan",
                     path);
    } else if (strstr(cause.message, kind->command->name) == NULL ||
               strstr(cause.message, "netdim ") == NULL) {
        nd_error_set(error, "%.300s; this looks like %s: try netdim %s %.200s", cause.message,
                     kind->name, kind->command->name, path);
    }
}

void nd_hint_clocks(const nd_arguments *arguments, nd_notes *assumptions) {
    for (int at = 0; at < arguments->count; at++) {
        const nd_argument *value = &arguments->items[at];
        double seconds = 0;
        if (value->option->quantity == ND_TIME && nd_time_span_is_open(value->text) &&
            nd_time_span_parse(value->text, 1, &seconds)) {
            nd_notes_add(assumptions, "--%s %s is %s", value->option->name, value->text,
                         value->number > seconds ? "hours and minutes"
                                                 : "minutes and seconds; for hours, add \"h\"");
        }
    }
}

void nd_hint_units(const nd_arguments *arguments, nd_notes *warnings) {
    for (int at = 0; at < arguments->count; at++) {
        const nd_argument *value = &arguments->items[at];
        const nd_option_doubt *doubt = &value->option->doubt;
        double number = 0;
        const char *end = doubt->unit == NULL ? NULL : nd_number_scan(value->text, 0, &number);
        if (end != NULL && strcmp(end, "m") == 0 && strcmp(doubt->unit, "ms") == 0) {
            nd_notes_add(warnings, "--%s %s is read as minutes: if you meant %ss, write that",
                         value->option->name, value->text, value->text);
        } else if (end != NULL && *end == '\0' && nd_is_in_doubt(value->option, number)) {
            nd_notes_add(warnings, "--%s %s is read as %s: if you meant %s%s, write that",
                         value->option->name, value->text,
                         nd_show(value->option->quantity, number).text, value->text, doubt->unit);
        }
    }
}
