#include "command/erlang/erlang_columns.h"

#include <string.h>
#include <strings.h>

#include "base/text/split.h"
#include "base/text/suggest.h"
#include "base/text/time_span.h"
#include "command/erlang/erlang_options.h"
#include "io/table/choices.h"

enum { MOST_TITLE_ROWS = 50 };

typedef struct {
    const nd_command *command;
    const nd_option_group *end;
} option_list;

/* NULL past the last. */
static const nd_option_spec *option_at(option_list options, int place) {
    const nd_option_spec *option = nd_command_option(options.command, place);
    return option == options.end->options[0] ? NULL : option;
}

/* Takes the unit off the heading. False if it has one that the option cannot have. */
static bool read_unit(const nd_option_spec *option, nd_erlang_column *column, nd_heading *heading) {
    column->unit = ND_BASE_UNIT;
    if (option->quantity == ND_TIME) {
        column->heading_unit_s = nd_duration_heading(column->heading, heading);
        column->unit.factor = column->heading_unit_s > 0 ? column->heading_unit_s : 1;
        return column->heading_unit_s > 0 || heading->unit[0] == '\0' ||
               strchr(heading->unit, ':') != NULL;
    }
    *heading = nd_heading_of(column->heading);
    /* "Offered erlangs" is a name as a whole. */
    return (heading->unit[0] == '\0' && nd_is_called(option, heading)) ||
           nd_heading_unit(heading, option->quantity, &column->unit) || heading->unit[0] == '\0';
}

/* The words of "Total busy-hour usage, CCS" may come in any order. Gives the unit among them. */
static bool is_usage(nd_heading *heading) {
    bool says_so = strncasecmp(heading->unit, "ccs", 3) == 0;
    char *rest = heading->name;
    for (const char *text = NULL; (text = nd_next_part(&rest, "_")) != NULL;) {
        const nd_heading word = nd_heading_of(text);
        const bool is_minutes = nd_heading_is(&word, "|mou|");
        nd_unit unit;
        const double unit_s = nd_time_span_unit(text);
        if (is_minutes || nd_unit_parse(ND_LOAD, text, &unit) || (unit_s >= 1 && unit_s <= 3600)) {
            if (heading->unit[0] == '\0' && !nd_heading_is(&word, "|hour|hr|")) {
                snprintf(heading->unit, sizeof heading->unit, "%.31s", is_minutes ? "min" : text);
            }
            says_so |= is_minutes || nd_heading_is(&word, "|ccs|ccs/h|ccs/hr|ccs/hour|");
        } else if (nd_heading_is(&word, "|usage|use|used|carried|")) {
            says_so = true;
        } else if (!nd_heading_is(&word, "|total|tot|busy|bh|peak|trunk|group|measured|traffic|"
                                         "load|call|of|in|average|avg|mean|")) {
            return false;
        }
    }
    return says_so;
}

/* Usage is a load that was carried. Without a unit it could be CCS, minutes, erlangs or per cent.
 */
static bool read_usage(option_list options, nd_erlang_column *column) {
    nd_heading heading = nd_heading_of(column->heading);
    nd_unit unit = ND_BASE_UNIT;
    if (!is_usage(&heading)) {
        return false;
    }
    const char *time = heading.unit + (strncasecmp(heading.unit, "call-", 5) == 0 ? 5 : 0);
    const double unit_s = strcasecmp(time, "ccs") == 0 ? 100 : nd_time_span_unit(time);
    if (unit_s == 0 && !nd_unit_parse(ND_LOAD, heading.unit, &unit)) {
        return false;
    }
    column->is_amount = unit_s > 0;
    column->unit = unit_s > 0 ? (nd_unit){0, 1, 3600 / unit_s} : unit;
    column->option = &ND_ERLANG_LOAD;
    for (int place = 0; option_at(options, place) != NULL; place++) {
        if (option_at(options, place) == &ND_ERLANG_CARRIED) {
            column->option = &ND_ERLANG_CARRIED;
        }
    }
    return true;
}

static nd_status read_meaning(option_list options, nd_erlang_column *column, nd_error *error) {
    const nd_option_spec *option = NULL;
    for (int place = 0; (option = option_at(options, place)) != NULL; place++) {
        nd_erlang_column tried = {.heading = column->heading, .option = option};
        nd_heading heading;
        const bool fits = read_unit(option, &tried, &heading);
        if (!nd_is_called(option, &heading)) {
            continue;
        }
        if (!fits && read_usage(options, column)) {
            return ND_OK;
        }
        if (!fits) {
            return ND_FAIL(error, "column \"%.80s\": \"%s\" is no unit of %s; correct or rename it",
                           column->heading, heading.unit, option->name);
        }
        tried.is_hourly = nd_heading_is(&heading, ND_HOURLY_CALLS);
        *column = tried;
        return ND_OK;
    }
    read_usage(options, column);
    return ND_OK;
}

static nd_status check_rivals(const nd_erlang_columns *columns, nd_error *error) {
    for (int at = 0; at < columns->count; at++) {
        const nd_erlang_column *column = &columns->items[at];
        for (int earlier = 0; column->option != NULL && earlier < at; earlier++) {
            if (columns->items[earlier].option == column->option) {
                return ND_FAIL(error,
                               "the columns \"%.80s\" and \"%.80s\" both give --%s; choose with "
                               "--column %s=HEADING",
                               columns->items[earlier].heading, column->heading,
                               column->option->name, column->option->name);
            }
        }
    }
    return ND_OK;
}

static bool knows_key(const void *options, const char *key) {
    nd_erlang_column column = {.heading = key};
    return read_meaning(*(const option_list *)options, &column, NULL) != ND_OK ||
           column.option != NULL;
}

static void prefer_chosen(const nd_table_reader *table, nd_erlang_columns *columns) {
    for (int chosen = 0; chosen < columns->count; chosen++) {
        for (int at = 0; nd_table_is_chosen(table, chosen) && at < columns->count; at++) {
            nd_erlang_column *column = &columns->items[at];
            if (!nd_table_is_chosen(table, at) && column->option == columns->items[chosen].option) {
                *column = (nd_erlang_column){.heading = column->heading};
            }
        }
    }
}

static nd_status read_row(const nd_table_reader *table, option_list options, nd_pool *pool,
                          nd_erlang_columns *columns, bool *has_option, nd_error *error) {
    columns->count = 0;
    for (int at = 0; at < table->cells.count; at++) {
        nd_erlang_column column = {.heading = nd_pool_format(pool, "%s", nd_table_text(table, at))};
        ND_TRY_MEMORY(column.heading != NULL, error);
        ND_TRY(read_meaning(options, &column, error));
        *has_option = *has_option || column.option != NULL;
        ND_TRY_MEMORY(ND_PUSH(columns, column), error);
    }
    prefer_chosen(table, columns);
    return check_rivals(columns, error);
}

/* The unit in a cell such as "min" or "[CCS]", or "". */
static nd_heading unit_in(const char *cell) {
    nd_heading found = nd_heading_of(cell);
    nd_unit unit;
    if (found.unit[0] == '\0') {
        snprintf(found.unit, sizeof found.unit, "%.31s", cell);
    }
    if (nd_time_span_unit(found.unit) == 0 && strchr(found.unit, ':') == NULL &&
        !nd_unit_parse(ND_LOAD, found.unit, &unit) && strcmp(found.unit, "%") != 0) {
        found.unit[0] = '\0';
    }
    return found;
}

/* It has no figure, and a unit or a dash under a heading that can take one. */
static bool is_row_of_units(const nd_table_reader *table, const nd_erlang_columns *columns) {
    bool has_unit = false;
    for (int at = 0; at < table->cells.count; at++) {
        const char *cell = nd_table_text(table, at);
        if (at >= columns->count || strpbrk(cell, "0123456789") != NULL) {
            return false;
        }
        const nd_erlang_column *column = &columns->items[at];
        /* A row that has a name is a group with its figures missing. */
        if (at == 0 && column->option == NULL && strlen(cell) > 1 &&
            unit_in(cell).unit[0] == '\0' && strncasecmp(cell, "unit", 4) != 0) {
            return false;
        }
        has_unit |= (unit_in(cell).unit[0] != '\0' || strcmp(cell, "-") == 0) &&
                    (column->option != NULL || nd_erlang_is_bare_usage(column));
    }
    return has_unit;
}

/* Units under the headings become part of them. */
static nd_status read_units(nd_table_reader *table, option_list options, nd_pool *pool,
                            nd_erlang_columns *columns, nd_error *error) {
    ND_TRY(nd_table_next_of_all(table, error));
    if (!is_row_of_units(table, columns)) {
        nd_table_hold(table);
        return ND_OK;
    }
    for (int at = 0; at < table->cells.count; at++) {
        nd_erlang_column *column = &columns->items[at];
        const nd_heading given = unit_in(nd_table_text(table, at));
        const nd_heading own = nd_heading_of(column->heading);
        if (given.unit[0] == '\0' || strcasecmp(own.unit, given.unit) == 0) {
            continue;
        }
        if (own.unit[0] != '\0') {
            return ND_FAIL(error, "column \"%.80s\" has the unit \"%s\" under it: keep one",
                           column->heading, given.unit);
        }
        *column = (nd_erlang_column){
            .heading = nd_pool_format(pool, "%s (%s)", column->heading, given.unit)};
        ND_TRY(column->heading == NULL ? ND_OUT_OF_MEMORY(error)
                                       : read_meaning(options, column, error));
    }
    return check_rivals(columns, error);
}

bool nd_erlang_is_bare_usage(const nd_erlang_column *column) {
    nd_heading heading = nd_heading_of(column->heading);
    return column->option == NULL && is_usage(&heading) && heading.unit[0] == '\0';
}

/* Numbers that name a row, and measure nothing. */
static bool is_label(const nd_heading *heading) {
    const char *last = strrchr(heading->name, '_');
    const nd_heading word = nd_heading_of(last == NULL ? heading->name : last + 1);
    return nd_heading_is(&word,
                         "||id|no|nr|num|number|code|name|index|row|group|tg|site|route|queue|"
                         "skill|team|year|month|week|day|date|hour|start|end|");
}

void nd_erlang_column_note(const nd_erlang_column *column, const nd_command *command,
                           const nd_option_group *end, bool has_numbers, nd_result *result) {
    const option_list options = {command, end};
    if (column->option != NULL) {
        nd_notes_add(&result->assumptions, "--%s is the column \"%.80s\"%s", column->option->name,
                     column->heading,
                     column->is_amount ? ", over one --period (1h by default)" : "");
        return;
    }
    const nd_heading heading = nd_heading_of(column->heading);
    nd_suggestion suggestion = {.typed = heading.name};
    const nd_option_spec *option = NULL;
    for (int place = 0; (option = option_at(options, place)) != NULL; place++) {
        nd_suggest(&suggestion, option->name);
    }
    if (suggestion.nearest != NULL) {
        nd_notes_add(&result->warnings,
                     "column \"%.80s\" is kept but not used (did you mean \"%s\"?)",
                     column->heading, suggestion.nearest);
    } else if (has_numbers && nd_erlang_is_bare_usage(column)) {
        nd_notes_add(&result->warnings,
                     "column \"%.80s\" is kept but not used: to use it, head it with its unit, as "
                     "\"Usage (CCS)\"",
                     column->heading);
    } else if (has_numbers && !is_label(&heading)) {
        nd_notes_add(&result->warnings,
                     "column \"%.80s\" is kept but not used: if it bears on the answer, head it "
                     "with the name of an option",
                     column->heading);
    }
}

nd_status nd_erlang_columns_read(nd_table_reader *table, const nd_command *command,
                                 const nd_option_group *end, nd_pool *pool,
                                 nd_erlang_columns *columns, nd_error *error) {
    const option_list options = {command, end};
    bool has_option = false;
    nd_table_choose(table, table->choosing.choices, knows_key, &options);
    for (int row = 0; row < MOST_TITLE_ROWS && !has_option; row++) {
        ND_TRY(nd_table_next(table, error));
        ND_TRY(read_row(table, options, pool, columns, &has_option, error));
    }
    if (!has_option) {
        table->source->blamed_line = 1;
        return ND_FAIL(error, "no column is named as an option; the table needs a heading such as "
                              "load, calls, hold or servers, or --column load=HEADING");
    }
    ND_TRY(nd_table_take_header(table, error));
    ND_TRY(nd_check_choices_used(table->choosing.choices, error));
    return read_units(table, options, pool, columns, error);
}
