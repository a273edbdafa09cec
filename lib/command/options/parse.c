/* Not getopt_long, which keeps global state, prints, and accepts abbreviations that each new option
 * could break. */
#include "command/options/parse.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "command/network.h"
#include "command/options/hint.h"
#include "command/options/output.h"

enum { MAX_COMMAND_WORDS = 2 };

typedef struct {
    const char *const *words;
    int command_words[MAX_COMMAND_WORDS]; /* the places of those that chose the command */
    int command_word_count;
    bool asks_for_help; /* or for the version: all else on the line is then beside the point */
    nd_invocation *call;
} parser;

/* "-" is a file, and "-5" is better refused as a number than as an option. */
static bool is_option(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static bool spells_name(const char *word, const char *name) {
    const size_t length = strcspn(word + 2, "=");
    return name != NULL && strncmp(word + 2, name, length) == 0 && name[length] == '\0';
}

static bool spells(const char *word, const nd_option_spec *option) {
    if (word[1] != '-') {
        return word[1] == option->letter && word[2] == '\0';
    }
    return spells_name(word, option->name) || spells_name(word, nd_other_name(option));
}

static const nd_option_spec *find_option(const nd_command *command, const char *word) {
    const nd_option_spec *option = NULL;
    for (int place = 0; (option = nd_command_option(command, place)) != NULL; place++) {
        if (spells(word, option)) {
            break;
        }
    }
    return option;
}

/* The command, or else the first of its models, that takes the option. */
static const nd_command *find_taker_in(const nd_command *command, const char *word) {
    if (find_option(command, word) != NULL) {
        return command;
    }
    for (int model = 0; command->models != NULL && command->models[model] != NULL; model++) {
        if (find_option(command->models[model], word) != NULL) {
            return command->models[model];
        }
    }
    return NULL;
}

/* Any command that takes the option: `near` if it does, and else first a model of its command. */
static const nd_command *find_taker(const nd_command *near, const char *word) {
    const char *name = near->name;
    const nd_command *taker = find_taker_in(near, word);
    for (int pass = 0; pass < 2; pass++) {
        for (const nd_command *const *other = ND_PROGRAM.models; taker == NULL && *other != NULL;
             other++) {
            const bool is_own = strncmp(name, (*other)->name, strlen((*other)->name)) == 0;
            taker = is_own || pass > 0 ? find_taker_in(*other, word) : NULL;
        }
    }
    return taker;
}

const nd_option_spec *nd_find_option(const nd_command *near, const char *word) {
    const nd_command *taker = is_option(word) ? find_taker(near, word) : NULL;
    return taker == NULL ? NULL : find_option(taker, word);
}

static bool takes_next_word(const nd_option_spec *option, const char *word, const char *next) {
    return option->kind != ND_FLAG && strchr(word, '=') == NULL && next != NULL &&
           strncmp(next, "--", 2) != 0;
}

static const nd_command *find_model(const nd_command *command, const char *word) {
    for (int model = 0; command->models != NULL && command->models[model] != NULL; model++) {
        if (strcasecmp(nd_command_word(command->models[model]), word) == 0) {
            return command->models[model];
        }
    }
    return NULL;
}

static nd_status refuse_option(const nd_command *command, const char *word, nd_error *error) {
    nd_hint_option(command, word, find_taker(command, word), error);
    return ND_BAD_INPUT;
}

static nd_status refuse_model(const nd_command *command, const char *typed, nd_error *error) {
    nd_hint_model(command, typed, error);
    return ND_BAD_INPUT;
}

static nd_status ask_for_help(parser *parse, const nd_option_spec *option, nd_error *error) {
    const bool has_asked = parse->asks_for_help;
    parse->asks_for_help = true;
    return has_asked ? ND_OK : nd_arguments_add(&parse->call->arguments, option, "", error);
}

/* The first pass. Options may come before the command, so it skips them and their values. */
static nd_status choose_command(parser *parse, nd_error *error) {
    nd_invocation *call = parse->call;
    for (int at = 0; parse->words[at] != NULL && strcmp(parse->words[at], "--") != 0; at++) {
        const char *word = parse->words[at];
        if (is_option(word)) {
            const nd_option_spec *option = nd_find_option(call->command, word);
            if (option == NULL && nd_needs_model(call->command)) {
                return refuse_option(call->command, word, error);
            }
            if (option == &ND_HELP_OPTION || option == &ND_VERSION_OPTION) {
                ND_TRY(ask_for_help(parse, option, error));
            }
            at += option != NULL && takes_next_word(option, word, parse->words[at + 1]);
            continue;
        }
        const nd_command *model = find_model(call->command, word);
        if (model != NULL && parse->command_word_count < MAX_COMMAND_WORDS) {
            call->command = model;
            parse->command_words[parse->command_word_count++] = at;
        } else if (call->command == &ND_PROGRAM && strcmp(word, "help") == 0) {
            ND_TRY(ask_for_help(parse, &ND_HELP_OPTION, error));
        } else if (nd_needs_model(call->command)) {
            return refuse_model(call->command, word, error);
        }
    }
    return ND_OK;
}

/* Moves `at` to the option's value if that is a word of its own. */
static nd_status read_option(const parser *parse, int *at, nd_error *error) {
    const char *word = parse->words[*at];
    const nd_option_spec *option = find_option(parse->call->command, word);
    if (option == NULL) {
        return refuse_option(parse->call->command, word, error);
    }
    const char *equals = strchr(word, '=');
    const char *text = equals == NULL ? "" : equals + 1;
    if (takes_next_word(option, word, parse->words[*at + 1])) {
        text = parse->words[++*at];
    } else if (option->kind == ND_FLAG && equals != NULL) {
        return ND_FAIL(error, "--%s takes no value", option->name);
    } else if (option->kind != ND_FLAG && equals == NULL) {
        return ND_FAIL(error, "--%s needs a value: --%s %s", option->name, option->name,
                       option->value_name);
    }
    return nd_option_placed(option, nd_arguments_add(&parse->call->arguments, option, text, error),
                            error);
}

static nd_status read_operand(nd_invocation *call, const char *word, nd_error *error) {
    const nd_option_spec *operand = call->command->operand;
    if (operand == NULL || (!operand->repeatable && nd_given(&call->arguments, operand))) {
        nd_hint_argument(call, word, error);
        return ND_BAD_INPUT;
    }
    const nd_status status = nd_arguments_add(&call->arguments, operand, word, error);
    if (status != ND_OK) {
        nd_error_place(error, "%s", operand->value_name);
    } else {
        call->arguments.items[call->arguments.count - 1].is_operand = true;
    }
    return status;
}

static nd_status read_arguments(const parser *parse, nd_error *error) {
    bool options_ended = false;
    int passed = 0;
    for (int at = 0; parse->words[at] != NULL; at++) {
        const char *word = parse->words[at];
        if (passed < parse->command_word_count && at == parse->command_words[passed]) {
            passed++;
        } else if (options_ended || !is_option(word)) {
            ND_TRY(read_operand(parse->call, word, error));
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else {
            ND_TRY(read_option(parse, &at, error));
        }
    }
    return ND_OK;
}

nd_status nd_invocation_parse(const char *const *words, const nd_network *network,
                              nd_invocation *call, nd_error *error) {
    *call = (nd_invocation){.command = &ND_PROGRAM, .arguments = {.network = network}};
    parser parse = {.words = words, .call = call};
    ND_TRY(choose_command(&parse, error));
    const nd_command *command = call->command;
    if (parse.asks_for_help) {
        return ND_OK;
    }
    if (nd_needs_model(command)) {
        return refuse_model(command, NULL, error);
    }
    if (network != NULL && command->operand != &ND_NETWORK_OPERAND) {
        return ND_FAIL(error, "%s takes no network", command->name);
    }
    ND_TRY(read_arguments(&parse, error));
    if (network != NULL) {
        const char *path = nd_given_text(&call->arguments, command->operand);
        return path == NULL ? ND_OK
                            : ND_FAIL(error, "%s has its network already: leave out %.200s",
                                      command->name, path);
    }
    if (command->operand != NULL && !nd_given(&call->arguments, command->operand)) {
        return ND_FAIL(error, "%s needs %s: %s", command->name, command->operand->value_name,
                       command->operand->help);
    }
    return ND_OK;
}
