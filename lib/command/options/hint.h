/* The usual mistakes, each with what to do next. All but the last two set an error's message. */
#ifndef ND_COMMAND_OPTIONS_HINT_H
#define ND_COMMAND_OPTIONS_HINT_H

#include "base/notes.h"
#include "command/options/command.h"

/* For a word that is none of the command's models. `typed` is NULL if there was no word. */
void nd_hint_model(const nd_command *command, const char *typed, nd_error *error);

/* For an option that the command does not take. `taker` is another that does, or NULL. */
void nd_hint_option(const nd_command *command, const char *word, const nd_command *taker,
                    nd_error *error);

/* For a word that is no option, when the call has no place for it. */
void nd_hint_argument(const nd_invocation *call, const char *word, nd_error *error);

/* Adds to the message of a failed call, if its file is one for another command. */
void nd_hint_other_file(const nd_invocation *call, nd_error *error);

/* Says how each time such as 1:30 was read. */
void nd_hint_clocks(const nd_arguments *arguments, nd_notes *assumptions);

/* Warns of bare numbers that are in doubt. */
void nd_hint_units(const nd_arguments *arguments, nd_notes *warnings);

#endif
