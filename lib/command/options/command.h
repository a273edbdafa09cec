/* Commands. To add one: define its cli_command in a file of its own, declare it below, list it in
 * command.c and src/local.mk, and describe its options in man/netdim-NAME.1. */
#ifndef ND_COMMAND_OPTIONS_COMMAND_H
#define ND_COMMAND_OPTIONS_COMMAND_H

#include "base/system/watch.h"
#include "command/options/option.h"

/* Options in, a result out. It prints nothing and keeps no state, so that many can run at once.
 * `watch` has no deadline: it carries the user's interrupt and takes progress. */
typedef nd_status cli_run(const cli_arguments *arguments, const nd_watch *watch, nd_result **result,
                          nd_error *error);

/* The short form, for a model that answers at once: it fills a result that is new. */
typedef nd_status cli_answer(const cli_arguments *arguments, nd_result *result, nd_error *error);

enum { CLI_MAX_GROUPS = 8 };

typedef struct cli_command {
    const char *name;    /* in full: "eval", "erlang b" */
    const char *summary; /* one line, for the list of commands */
    const char *description;
    const char *example;       /* the words after "netdim" */
    const cli_option *operand; /* the one argument that is no option, if it takes one */
    const cli_group *groups[CLI_MAX_GROUPS]; /* besides CLI_COMMON_OPTIONS */
    const struct cli_command *const *models; /* chosen by the next word; ends with NULL */
    cli_run *run;
    cli_answer *answer; /* in place of `run`; without either, a model must be chosen */
    bool interruptible; /* Ctrl-C ends it early, with the best so far */
} cli_command;

/* The program itself, whose models are the commands. */
extern const cli_command CLI_NETDIM;

extern const cli_command CLI_EVAL;
extern const cli_command CLI_SIZE;
extern const cli_command CLI_WHATIF;
extern const cli_command CLI_SIMULATE;
extern const cli_command CLI_ERLANG, CLI_ERLANG_MULTIRATE, CLI_ERLANG_TABLE;
extern const cli_command CLI_QUEUE;
extern const cli_command CLI_TRAFFIC;
extern const cli_command CLI_CONVERT;
extern const cli_command CLI_BATCH;

/* The option at a place among all that the command takes, or NULL past the last. */
const cli_option *cli_command_option(const cli_command *command, int place);

/* The last word of the name, which chooses the command. */
const char *cli_command_word(const cli_command *command);

static inline bool cli_needs_model(const cli_command *command) {
    return command->run == NULL && command->answer == NULL;
}

typedef struct {
    const cli_command *command; /* can be run, unless --help or --version is among the arguments */
    cli_arguments arguments;    /* the operand too */
} cli_call;

/* Runs the command, and points out the user's likely slips in the result or the error. */
nd_status cli_call_run(const cli_call *call, const nd_watch *watch, nd_result **result,
                       nd_error *error);

#endif
