/* Commands. To add one: define its nd_command in a file of its own, declare it below, list it in
 * command.c and local.mk, and describe its options in man/netdim-NAME.1. */
#ifndef ND_COMMAND_OPTIONS_COMMAND_H
#define ND_COMMAND_OPTIONS_COMMAND_H

#include "base/system/watch.h"
#include "command/options/option.h"

/* Options in, a result out. It prints nothing and keeps no state, so that many can run at once.
 * `watch` has no deadline: it carries the user's interrupt and takes progress. */
typedef nd_status nd_command_run(const nd_arguments *arguments, const nd_watch *watch,
                                 nd_result **result, nd_error *error);

/* The short form, for a model that answers at once: it fills a result that is new. */
typedef nd_status nd_command_answer(const nd_arguments *arguments, nd_result *result,
                                    nd_error *error);

enum { ND_MAX_GROUPS = 8 };

typedef struct nd_command {
    const char *name;    /* in full: "eval", "erlang b" */
    const char *summary; /* one line, for the list of commands */
    const char *description;
    const char *example;           /* the words after "netdim" */
    const nd_option_spec *operand; /* the one argument that is no option, if it takes one */
    const nd_option_group *groups[ND_MAX_GROUPS]; /* besides ND_COMMON_OPTIONS */
    const struct nd_command *const *models;       /* chosen by the next word; ends with NULL */
    nd_command_run *run;
    nd_command_answer *answer; /* in place of `run`; without either, a model must be chosen */
    bool interruptible;        /* Ctrl-C ends it early, with the best so far */
} nd_command;

/* The program itself, whose models are the commands. */
extern const nd_command ND_PROGRAM;

extern const nd_command ND_EVAL_COMMAND;
extern const nd_command ND_SIZE_COMMAND;
extern const nd_command ND_TUNE_COMMAND;
extern const nd_command ND_WHATIF_COMMAND;
extern const nd_command ND_SIMULATE_COMMAND;
extern const nd_command ND_ERLANG_COMMAND, ND_ERLANG_MULTIRATE, ND_ERLANG_TABLE;
extern const nd_command ND_QUEUE_COMMAND;
extern const nd_command ND_TRAFFIC_COMMAND;
extern const nd_command ND_CONVERT_COMMAND;
extern const nd_command ND_ESTIMATE_COMMAND;
extern const nd_command ND_BATCH_COMMAND;

/* The option at a place among all that the command takes, or NULL past the last. */
const nd_option_spec *nd_command_option(const nd_command *command, int place);

/* The last word of the name, which chooses the command. */
const char *nd_command_word(const nd_command *command);

static inline bool nd_needs_model(const nd_command *command) {
    return command->run == NULL && command->answer == NULL;
}

typedef struct {
    const nd_command *command; /* can be run, unless --help or --version is among the arguments */
    nd_arguments arguments;    /* the operand too */
} nd_invocation;

/* The one way into a command, for nd_run, the program and a batch's jobs. It writes the files that
 * the arguments name, and points out the user's likely slips in the result or the error. */
nd_status nd_invoke(const nd_invocation *call, const nd_watch *watch, nd_result **result,
                    nd_error *error);

#endif
