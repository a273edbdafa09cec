#include "erlang_columns.h"

#include <string.h>

#include "base/suggest.h"
#include "erlang_options.h"

enum { MOST_TITLE_ROWS = 50 };

typedef struct {
    const cli_command *command;
    const cli_group *end;
} option_list;

/* NULL past the last. */
static const cli_option *option_at(option_list options, int place) {
    const cli_option *option = cli_command_option(options.command, place);
    return option == options.end->options[0] ? NULL : option;
}

/* Takes the unit off the heading. False if it has one that the option cannot have. */
static bool read_unit(const cli_option *option, cli_erlang_column *column, nd_heading *heading) {
    column->unit = ND_BASE_UNIT;
    if (option->quantity == ND_TIME) {
        column->heading_unit_s = nd_duration_heading(column->heading, heading);
        column->unit.factor = column->heading_unit_s > 0 ? column->heading_unit_s : 1;
        return column->heading_unit_s > 0 || heading->unit[0] == '\0' ||
               strchr(heading->unit, ':') != NULL;
    }
    *heading = nd_heading_of(column->heading);
    /* "Offered erlangs" is a name as a whole. */
    return (heading->unit[0] == '\0' && cli_is_called(option, heading)) ||
           nd_heading_unit(heading, option->quantity, &column->unit) || heading->unit[0] == '\0';
}

static nd_status read_meaning(option_list options, cli_erlang_column *column, nd_error *error) {
    const cli_option *option = NULL;
    for (int place = 0; (option = option_at(options, place)) != NULL; place++) {
        cli_erlang_column tried = {.heading = column->heading, .option = option};
        nd_heading heading;
        const bool fits = read_unit(option, &tried, &heading);
        if (!cli_is_called(option, &heading)) {
            continue;
        }
        if (!fits) {
            return ND_FAIL(error, "column \"%.80s\": \"%s\" is no unit of %s; correct or rename it",
                           column->heading, heading.unit, option->name);
        }
        tried.is_hourly = nd_heading_is(&heading, CLI_HOURLY_CALLS);
        *column = tried;
        break;
    }
    return ND_OK;
}

static nd_status read_row(const nd_table_reader *table, option_list options, nd_pool *pool,
                          cli_erlang_columns *columns, bool *has_option, nd_error *error) {
    columns->count = 0;
    for (int at = 0; at < table->cells.count; at++) {
        cli_erlang_column column = {.heading =
                                        nd_pool_format(pool, "%s", nd_table_text(table, at))};
        if (column.heading == NULL) {
            return ND_OUT_OF_MEMORY(error);
        }
        ND_TRY(read_meaning(options, &column, error));
        for (int earlier = 0; column.option != NULL && earlier < at; earlier++) {
            if (columns->items[earlier].option == column.option) {
                return ND_FAIL(error,
                               "the columns \"%.80s\" and \"%.80s\" both give --%s; rename the one "
                               "that is not meant",
                               columns->items[earlier].heading, column.heading,
                               column.option->name);
            }
        }
        *has_option = *has_option || column.option != NULL;
        if (!ND_PUSH(columns, column)) {
            return ND_OUT_OF_MEMORY(error);
        }
    }
    return ND_OK;
}

static void note_meaning(option_list options, const cli_erlang_column *column, nd_result *result) {
    if (column->option != NULL) {
        nd_notes_add(&result->assumptions, "--%s is the column \"%.80s\"", column->option->name,
                     column->heading);
        return;
    }
    const nd_heading heading = nd_heading_of(column->heading);
    nd_suggestion suggestion = {.typed = heading.name};
    const cli_option *option = NULL;
    for (int place = 0; (option = option_at(options, place)) != NULL; place++) {
        nd_suggest(&suggestion, option->name);
    }
    if (suggestion.nearest != NULL) {
        nd_notes_add(&result->warnings,
                     "column \"%.80s\" is kept but not used (did you mean \"%s\"?)",
                     column->heading, suggestion.nearest);
    }
}

nd_status cli_erlang_columns_read(nd_table_reader *table, const cli_command *command,
                                  const cli_group *end, nd_pool *pool, cli_erlang_columns *columns,
                                  nd_result *result, nd_error *error) {
    const option_list options = {command, end};
    bool has_option = false;
    for (int row = 0; row < MOST_TITLE_ROWS && !has_option; row++) {
        ND_TRY(nd_table_next(table, error));
        ND_TRY(read_row(table, options, pool, columns, &has_option, error));
    }
    if (!has_option) {
        table->source->blamed_line = 1;
        return ND_FAIL(error, "no column is named as an option; the table needs a heading such as "
                              "load, calls, hold or servers");
    }
    for (int at = 0; at < columns->count; at++) {
        note_meaning(options, &columns->items[at], result);
    }
    return ND_OK;
}
