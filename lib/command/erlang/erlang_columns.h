/* What the columns of a table for `netdim erlang --input` stand for. */
#ifndef ND_COMMAND_ERLANG_ERLANG_COLUMNS_H
#define ND_COMMAND_ERLANG_ERLANG_COLUMNS_H

#include "base/notes.h"
#include "base/pool.h"
#include "command/options/command.h"

typedef struct {
    const char *heading;
    const nd_option_spec *option; /* NULL if the column is only kept */
    nd_unit unit;                 /* of its bare numbers */
    double heading_unit_s;        /* of a time: what the heading gives, or 0 */
    bool is_hourly;               /* it has calls an hour, whatever the period */
    bool is_amount; /* of usage in a period: its unit gives erlangs if that is an hour */
} nd_erlang_column;

typedef ND_ARRAY(nd_erlang_column) nd_erlang_columns;

/* Reads past any title to the first row with a heading that stands for one of the command's options
 * before the group `end`. The headings live in `pool`; free columns->items even after a failure. */
nd_status nd_erlang_columns_read(nd_table_reader *table, const nd_command *command,
                                 const nd_option_group *end, nd_pool *pool,
                                 nd_erlang_columns *columns, nd_error *error);

/* Whether it is left unused for want of a unit. */
bool nd_erlang_is_bare_usage(const nd_erlang_column *column);

/* Says what a column gives; or if it gives nothing, warns if it looks as if it should. */
void nd_erlang_column_note(const nd_erlang_column *column, const nd_command *command,
                           const nd_option_group *end, bool has_numbers, nd_result *result);

#endif
