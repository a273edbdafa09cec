/* A row of a table that gives its load twice: as calls and a holding time, as erlangs, as usage. */
#ifndef ND_COMMAND_ERLANG_ERLANG_USAGE_H
#define ND_COMMAND_ERLANG_ERLANG_USAGE_H

#include "command/options/command.h"

/* Holds them against each other, and leaves one in `row`, whose first `own` values are its cells
 * and the rest the command line's. Refuses those that disagree. */
nd_status nd_erlang_keep_one_load(nd_arguments *row, int own, nd_notes *assumptions,
                                  nd_error *error);

/* Takes every value of the option out of the row. */
void nd_erlang_drop(nd_arguments *row, const nd_option_spec *option);

#endif
