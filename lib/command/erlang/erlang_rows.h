/* netdim erlang --input: a table of groups or intervals in, a table out. */
#ifndef ND_COMMAND_ERLANG_ERLANG_ROWS_H
#define ND_COMMAND_ERLANG_ERLANG_ROWS_H

#include "command/erlang/erlang_report.h"

extern const nd_option_group ND_ERLANG_ROWS;

/* Whether any of those options was given. */
bool nd_erlang_wants_rows(const nd_arguments *arguments);

nd_status nd_erlang_answer_rows(const nd_erlang_variant *model, const nd_arguments *arguments,
                                nd_result *result, nd_error *error);

#endif
