/* netdim erlang --input: a table of groups or intervals in, a table out. */
#ifndef ND_COMMAND_ERLANG_ERLANG_ROWS_H
#define ND_COMMAND_ERLANG_ERLANG_ROWS_H

#include "command/erlang/erlang_report.h"

extern const cli_group CLI_ERLANG_ROWS;

/* Whether any of those options was given. */
bool cli_erlang_wants_rows(const cli_arguments *arguments);

nd_status cli_erlang_answer_rows(const cli_erlang_model *model, const cli_arguments *arguments,
                                 nd_result *result, nd_error *error);

#endif
