/* Not getopt_long, which keeps global state, prints, and accepts abbreviations that each new option
 * could break. */
#include "parse.h"

#include <ctype.h>
#include <string.h>

#include "base/suggest.h"
#include "output.h"

enum { LONGEST_NAME = 63, MAX_COMMAND_WORDS = 2 };

typedef struct {
    char *const *words;
    int command_words[MAX_COMMAND_WORDS]; /* the places of those that chose the command */
    int command_word_count;
    bool asks_for_help; /* or for the version: all else on the line is then beside the point */
    cli_call *call;
} parser;

/* "-" is a file, and "-5" is better refused as a number than as an option. */
static bool is_option(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static bool spells(const char *word, const cli_option *option) {
    if (word[1] != '-') {
        return word[1] == option->letter && word[2] == '\0';
    }
    const size_t length = strcspn(word + 2, "=");
    return strncmp(word + 2, option->name, length) == 0 && option->name[length] == '\0';
}

static const cli_option *find_option(const cli_command *command, const char *word) {
    const cli_option *option = NULL;
    for (int place = 0; (option = cli_command_option(command, place)) != NULL; place++) {
        if (spells(word, option)) {
            break;
        }
    }
    return option;
}

/* The command, or else the first of its models, that takes the option. */
static const cli_command *find_taker_in(const cli_command *command, const char *word) {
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

/* Any command that takes the option, `near` if it does. */
static const cli_command *find_taker(const cli_command *near, const char *word) {
    const cli_command *taker = find_taker_in(near, word);
    for (int at = 0; taker == NULL && CLI_NETDIM.models[at] != NULL; at++) {
        taker = find_taker_in(CLI_NETDIM.models[at], word);
    }
    return taker;
}

const cli_option *cli_find_option(const cli_command *near, const char *word) {
    const cli_command *taker = is_option(word) ? find_taker(near, word) : NULL;
    return taker == NULL ? NULL : find_option(taker, word);
}

static bool takes_next_word(const cli_option *option, const char *word, const char *next) {
    return option->kind != CLI_FLAG && strchr(word, '=') == NULL && next != NULL &&
           strncmp(next, "--", 2) != 0;
}

static const cli_command *find_model(const cli_command *command, const char *word) {
    for (int model = 0; command->models != NULL && command->models[model] != NULL; model++) {
        if (strcmp(cli_command_word(command->models[model]), word) == 0) {
            return command->models[model];
        }
    }
    return NULL;
}

/* `typed` is NULL if no word was given. */
static nd_status refuse_model(const cli_command *command, const char *typed, nd_error *error) {
    const char *what = command == &CLI_NETDIM ? "command" : "model";
    nd_suggestion suggestion = {.typed = typed == NULL ? "" : typed};
    char listed[256] = "";
    for (int model = 0; command->models[model] != NULL; model++) {
        const char *word = cli_command_word(command->models[model]);
        const size_t used = strlen(listed);
        snprintf(listed + used, sizeof listed - used, "%s%s", model == 0 ? "" : ", ", word);
        nd_suggest(&suggestion, word);
    }
    if (typed == NULL) {
        return ND_FAIL(error, "name a %s: %s (netdim %s%s--help describes them)", what, listed,
                       command->name, command == &CLI_NETDIM ? "" : " ");
    }
    if (suggestion.nearest == NULL) {
        return ND_FAIL(error, "unknown %s \"%.200s\"; choose from: %s", what, typed, listed);
    }
    nd_error_unknown(error, what, &suggestion);
    return ND_BAD_INPUT;
}

static nd_status refuse_option(const cli_command *command, const char *word, nd_error *error) {
    const char *space = command == &CLI_NETDIM ? "" : " ";
    const int length = (int)strcspn(word, "=");
    const cli_command *taker = find_taker(command, word);
    if (taker != NULL) {
        return ND_FAIL(error, "%.*s does not apply to %s; it is an option of %s", length, word,
                       command->name, taker->name);
    }
    char name[LONGEST_NAME + 1];
    const int dashes = (int)strspn(word, "-");
    snprintf(name, sizeof name, "%.*s", length - dashes, word + dashes);
    nd_suggestion suggestion = {.typed = name};
    const cli_option *option = NULL;
    for (int place = 0; (option = cli_command_option(command, place)) != NULL; place++) {
        nd_suggest(&suggestion, option->name);
    }
    if (suggestion.nearest != NULL) {
        return ND_FAIL(error, "unknown option %.*s (did you mean --%s?)", length, word,
                       suggestion.nearest);
    }
    return ND_FAIL(error, "unknown option %.*s (netdim %s%s--help lists them)", length, word,
                   command->name, space);
}

/* The first pass. Options may come before the command, so it skips them and their values. */
static nd_status choose_command(parser *parse, nd_error *error) {
    cli_call *call = parse->call;
    for (int at = 0; parse->words[at] != NULL && strcmp(parse->words[at], "--") != 0; at++) {
        const char *word = parse->words[at];
        if (is_option(word)) {
            const cli_option *option = cli_find_option(call->command, word);
            if (option == NULL && call->command->run == NULL) {
                return refuse_option(call->command, word, error);
            }
            if (!parse->asks_for_help && (option == &CLI_HELP || option == &CLI_VERSION)) {
                parse->asks_for_help = true;
                ND_TRY(cli_arguments_add(&call->arguments, option, "", error));
            }
            at += option != NULL && takes_next_word(option, word, parse->words[at + 1]);
            continue;
        }
        const cli_command *model = find_model(call->command, word);
        if (model != NULL && parse->command_word_count < MAX_COMMAND_WORDS) {
            call->command = model;
            parse->command_words[parse->command_word_count++] = at;
        } else if (call->command->run == NULL) {
            return refuse_model(call->command, word, error);
        }
    }
    return ND_OK;
}

/* Moves `at` to the option's value if that is a word of its own. */
static nd_status read_option(const parser *parse, int *at, nd_error *error) {
    const char *word = parse->words[*at];
    const cli_option *option = find_option(parse->call->command, word);
    if (option == NULL) {
        return refuse_option(parse->call->command, word, error);
    }
    const char *equals = strchr(word, '=');
    const char *text = equals == NULL ? "" : equals + 1;
    if (takes_next_word(option, word, parse->words[*at + 1])) {
        text = parse->words[++*at];
    } else if (option->kind == CLI_FLAG && equals != NULL) {
        return ND_FAIL(error, "--%s takes no value", option->name);
    } else if (option->kind != CLI_FLAG && equals == NULL) {
        return ND_FAIL(error, "--%s needs a value: --%s %s", option->name, option->name,
                       option->value_name);
    }
    const nd_status status = cli_arguments_add(&parse->call->arguments, option, text, error);
    if (status != ND_OK) {
        nd_error_place(error, "--%s", option->name);
    }
    return status;
}

static nd_status read_operand(cli_call *call, const char *word, nd_error *error) {
    const cli_option *operand = call->command->operand;
    if (operand == NULL || (!operand->repeatable && cli_given(&call->arguments, operand))) {
        return ND_FAIL(error,
                       "unexpected argument \"%.200s\" (a value with a space needs quotes; see "
                       "netdim %s --help)",
                       word, call->command->name);
    }
    const nd_status status = cli_arguments_add(&call->arguments, operand, word, error);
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

nd_status cli_parse(char *const *words, cli_call *call, nd_error *error) {
    *call = (cli_call){.command = &CLI_NETDIM};
    parser parse = {.words = words, .call = call};
    ND_TRY(choose_command(&parse, error));
    const cli_command *command = call->command;
    if (parse.asks_for_help) {
        return ND_OK;
    }
    if (command->run == NULL) {
        return refuse_model(command, NULL, error);
    }
    ND_TRY(read_arguments(&parse, error));
    if (command->operand != NULL && !cli_given(&call->arguments, command->operand)) {
        return ND_FAIL(error, "%s needs %s: %s", command->name, command->operand->value_name,
                       command->operand->help);
    }
    return ND_OK;
}
