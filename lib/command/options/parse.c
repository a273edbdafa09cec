/* Not getopt_long, which keeps global state, prints, and accepts abbreviations that each new option
 * could break. */
#include "command/options/parse.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "command/options/hint.h"
#include "command/options/output.h"

enum { MAX_COMMAND_WORDS = 2 };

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

static bool spells_name(const char *word, const char *name) {
    const size_t length = strcspn(word + 2, "=");
    return name != NULL && strncmp(word + 2, name, length) == 0 && name[length] == '\0';
}

static bool spells(const char *word, const cli_option *option) {
    if (word[1] != '-') {
        return word[1] == option->letter && word[2] == '\0';
    }
    return spells_name(word, option->name) || spells_name(word, cli_other_name(option));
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

/* Any command that takes the option: `near` if it does, and else first a model of its command. */
static const cli_command *find_taker(const cli_command *near, const char *word) {
    const char *name = near->name;
    const cli_command *taker = find_taker_in(near, word);
    for (int pass = 0; pass < 2; pass++) {
        for (const cli_command *const *other = CLI_NETDIM.models; taker == NULL && *other != NULL;
             other++) {
            const bool is_own = strncmp(name, (*other)->name, strlen((*other)->name)) == 0;
            taker = is_own || pass > 0 ? find_taker_in(*other, word) : NULL;
        }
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
        if (strcasecmp(cli_command_word(command->models[model]), word) == 0) {
            return command->models[model];
        }
    }
    return NULL;
}

static nd_status refuse_option(const cli_command *command, const char *word, nd_error *error) {
    cli_hint_option(command, word, find_taker(command, word), error);
    return ND_BAD_INPUT;
}

static nd_status refuse_model(const cli_command *command, const char *typed, nd_error *error) {
    cli_hint_model(command, typed, error);
    return ND_BAD_INPUT;
}

static nd_status ask_for_help(parser *parse, const cli_option *option, nd_error *error) {
    const bool has_asked = parse->asks_for_help;
    parse->asks_for_help = true;
    return has_asked ? ND_OK : cli_arguments_add(&parse->call->arguments, option, "", error);
}

/* The first pass. Options may come before the command, so it skips them and their values. */
static nd_status choose_command(parser *parse, nd_error *error) {
    cli_call *call = parse->call;
    for (int at = 0; parse->words[at] != NULL && strcmp(parse->words[at], "--") != 0; at++) {
        const char *word = parse->words[at];
        if (is_option(word)) {
            const cli_option *option = cli_find_option(call->command, word);
            if (option == NULL && cli_needs_model(call->command)) {
                return refuse_option(call->command, word, error);
            }
            if (option == &CLI_HELP || option == &CLI_VERSION) {
                ND_TRY(ask_for_help(parse, option, error));
            }
            at += option != NULL && takes_next_word(option, word, parse->words[at + 1]);
            continue;
        }
        const cli_command *model = find_model(call->command, word);
        if (model != NULL && parse->command_word_count < MAX_COMMAND_WORDS) {
            call->command = model;
            parse->command_words[parse->command_word_count++] = at;
        } else if (call->command == &CLI_NETDIM && strcmp(word, "help") == 0) {
            ND_TRY(ask_for_help(parse, &CLI_HELP, error));
        } else if (cli_needs_model(call->command)) {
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
    return cli_placed(option, cli_arguments_add(&parse->call->arguments, option, text, error),
                      error);
}

static nd_status read_operand(cli_call *call, const char *word, nd_error *error) {
    const cli_option *operand = call->command->operand;
    if (operand == NULL || (!operand->repeatable && cli_given(&call->arguments, operand))) {
        cli_hint_argument(call, word, error);
        return ND_BAD_INPUT;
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
    if (cli_needs_model(command)) {
        return refuse_model(command, NULL, error);
    }
    ND_TRY(read_arguments(&parse, error));
    if (command->operand != NULL && !cli_given(&call->arguments, command->operand)) {
        return ND_FAIL(error, "%s needs %s: %s", command->name, command->operand->value_name,
                       command->operand->help);
    }
    return ND_OK;
}
