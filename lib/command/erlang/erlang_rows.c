/* Each row is made into the options of one question, and read as the command line would be. */
#include "command/erlang/erlang_rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/digits.h"
#include "base/text/time_span.h"
#include "command/erlang/erlang_columns.h"
#include "command/erlang/erlang_options.h"
#include "command/erlang/erlang_times.h"
#include "command/erlang/erlang_usage.h"
#include "command/options/tables.h"
#include "io/workbook/workbook.h"

static const nd_option_spec INPUT = {"input", "TABLE",
                                     "answer each row; columns are named as options",
                                     .kind = ND_INPUT_FILE, .spellings = "|file|"};

const nd_option_group ND_ERLANG_ROWS = {
    "Many groups or intervals",
    (const nd_option_spec *const[]){&INPUT, &ND_COLUMN_OPTION, &ND_WHERE_OPTION, &ND_DECIMAL_OPTION,
                                    &ND_SHEET_OPTION, NULL}};

static const nd_column STATUS = ND_TEXT_COLUMN("status", "status");

/* What the cells of a column have shown so far. */
typedef struct {
    double most_bare; /* the largest number, and INFINITY once one has a unit */
    bool has_numbers; /* though it gives no option */
    nd_row_times times;
} column_seen;

typedef struct {
    const nd_erlang_variant *model;
    const nd_arguments *given;
    nd_result *result;
    nd_table_reader reader;
    nd_erlang_columns meanings;
    ND_ARRAY(nd_column) columns; /* of the answer, which starts with those of the input */
    nd_names keys;
    nd_pool pool;
    nd_table *rows;
    nd_arguments row;
    bool *is_used;     /* by option of the command line: some row left it to that */
    column_seen *seen; /* by column */
    bool needs_period; /* some row counts its traffic over a period, and does not say which */
    int failing;
    double most_servers;
} study;

bool nd_erlang_wants_rows(const nd_arguments *arguments) {
    return nd_given(arguments, &INPUT) || nd_given(arguments, &ND_DECIMAL_OPTION) ||
           nd_given(arguments, &ND_SHEET_OPTION) || nd_given(arguments, &ND_COLUMN_OPTION) ||
           nd_given(arguments, &ND_WHERE_OPTION);
}

static bool is_taken(const study *work, const char *key) {
    return nd_names_find(&work->keys, key) != ND_NONE;
}

/* Under its own heading, unless the answer or an earlier column has that. The text report leaves
 * out the cells that were read as options, to stay narrow. */
static bool keep_column(study *work, const char *heading, bool is_option) {
    const size_t size = strlen(heading) + sizeof "column_given_2147483647";
    char *key = ND_NEW(&work->pool, char, size);
    if (key == NULL) {
        return false;
    }
    const char *stem = heading[0] == '\0' ? "column" : heading;
    snprintf(key, size, "%s", stem);
    if (is_taken(work, key)) {
        snprintf(key, size, "%s_given", stem);
    }
    for (int number = work->columns.count + 1; is_taken(work, key); number++) {
        snprintf(key, size, "%s_given_%d", stem, number);
    }
    const nd_column column = ND_TEXT_COLUMN(key, is_option ? NULL : key);
    return nd_names_add(&work->keys, key) != ND_NONE && ND_PUSH(&work->columns, column);
}

static nd_status start_answer(study *work, const nd_erlang_keys *keys, nd_error *error) {
    bool has_room = nd_names_add(&work->keys, STATUS.key) != ND_NONE;
    for (int at = 0; at < keys->count; at++) {
        has_room = has_room && nd_names_add(&work->keys, keys->columns[at].key) != ND_NONE;
    }
    for (int at = 0; at < work->meanings.count; at++) {
        const nd_erlang_column *column = &work->meanings.items[at];
        const bool is_label = column->option == NULL || column->option == &ND_ERLANG_PERIOD;
        has_room = has_room && keep_column(work, column->heading, !is_label);
    }
    for (int at = 0; at < keys->count; at++) {
        has_room = has_room && ND_PUSH(&work->columns, keys->columns[at]);
    }
    if (has_room && ND_PUSH(&work->columns, STATUS)) {
        work->rows =
            nd_result_add_table(work->result, "rows", work->columns.items, work->columns.count);
    }
    return ND_MEMORY_STATUS(work->rows != NULL && !work->result->pool.failed, error);
}

static nd_status read_quantity(study *work, int column, nd_argument *value, nd_error *error) {
    const nd_erlang_column *means = &work->meanings.items[column];
    const nd_option_spec *option = means->option;
    value->is_rate =
        option->may_be_rate && strchr(value->text, '/') != NULL && nd_is_digit(*value->text);
    if (value->is_rate) {
        return nd_table_quantity(&work->reader, column, ND_FREQUENCY, ND_BASE_UNIT, &value->number,
                                 error);
    }
    const bool is_clock = option->quantity == ND_TIME && strchr(value->text, ':') != NULL;
    if (!is_clock || !nd_duration_parse(value->text, means->unit.factor, &value->number) ||
        value->number < 0) {
        ND_TRY(nd_table_quantity(&work->reader, column, option->quantity, means->unit,
                                 &value->number, error));
    }
    if (is_clock && means->heading_unit_s == 0 && nd_time_span_is_open(value->text) &&
        strstr(means->heading, ":ss") == NULL) {
        ND_TRY(nd_settle_clock(option, value->text, &value->number, error));
        nd_notes_add(&work->result->assumptions, "in the column \"%.80s\", 1:30 is %s",
                     means->heading,
                     option->doubt.may_be_hours
                         ? "hours and minutes"
                         : "minutes and seconds; for hours, add \"(h:mm)\" to its heading");
    }
    const bool is_bare = means->heading_unit_s == 0 && means->unit.shift == 0 &&
                         value->text[strspn(value->text, "0123456789.,")] == '\0';
    double *most_bare = &work->seen[column].most_bare;
    *most_bare = fmax(*most_bare, is_bare ? value->number : INFINITY);
    return option->positive && value->number == 0 ? ND_FAIL(error, "must be more than 0") : ND_OK;
}

static nd_status read_cell(study *work, int column, nd_error *error) {
    const nd_erlang_column *means = &work->meanings.items[column];
    nd_argument value = {.option = means->option, .text = nd_table_text(&work->reader, column)};
    const nd_argument hour = {.option = &ND_ERLANG_PERIOD, .text = "1h", .number = 3600};
    const nd_status status =
        value.option->kind == ND_QUANTITY ? read_quantity(work, column, &value, error) : ND_OK;
    if (status != ND_OK) {
        nd_error_place(error, "column %.80s", means->heading);
        return status;
    }
    return ND_MEMORY_STATUS(
        ND_PUSH(&work->row, value) && (!means->is_hourly || ND_PUSH(&work->row, hour)), error);
}

/* Lengths of time, and the busy hours of several groups, are no series of intervals. */
static bool may_have_stamps(const char *heading) {
    static const char *const WORDS[] = {"busy",   "peak",     "bh",  "talk", "wrap",
                                        "acw",    "wait",     "asa", "avg",  "average",
                                        "length", "duration", "hold"};
    const nd_heading name = nd_heading_of(heading);
    for (int at = 0; at < ND_COUNT_OF(WORDS); at++) {
        if (strstr(name.name, WORDS[at]) != NULL) {
            return false;
        }
    }
    return true;
}

/* Notes a cell that gives no option. A period such as "09:30" names its row, and is no length. */
static nd_status read_label(study *work, int column, bool *is_label, nd_error *error) {
    const nd_erlang_column *means = &work->meanings.items[column];
    const char *text = nd_table_text(&work->reader, column);
    column_seen *seen = &work->seen[column];
    double time_ms = 0;
    *is_label = means->option == NULL;
    if (!*is_label && means->option != &ND_ERLANG_PERIOD) {
        return ND_OK;
    }
    if (may_have_stamps(means->heading) && nd_row_time_of(means->heading, text, &time_ms)) {
        *is_label = true;
        return ND_MEMORY_STATUS(ND_PUSH(&seen->times, time_ms), error);
    }
    *is_label |= may_have_stamps(means->heading) && strchr(text, ':') != NULL;
    seen->has_numbers |= *is_label && nd_is_digit(*text) && strpbrk(text, "-/") == NULL;
    return ND_OK;
}

/* With no calls to divide by, a report has anything for their holding time: 0, "-", "#DIV/0!". */
static nd_status read_cells(study *work, nd_error *error) {
    int hold = ND_NONE;
    for (int column = 0; column < work->reader.cells.count; column++) {
        bool is_label = false;
        ND_TRY(read_label(work, column, &is_label, error));
        if (is_label || *nd_table_text(&work->reader, column) == '\0') {
            continue;
        }
        if (work->meanings.items[column].option == &ND_ERLANG_HOLD) {
            hold = column;
        } else {
            ND_TRY(read_cell(work, column, error));
        }
    }
    return hold == ND_NONE || (nd_erlang_is_idle(&work->row) &&
                               !nd_is_digit(*nd_table_text(&work->reader, hold)))
               ? ND_OK
               : read_cell(work, hold, error);
}

/* Turns usage into erlangs, now that its period is known. False if the row has none. */
static bool spread_usage(study *work, int own) {
    bool has_any = false;
    for (int column = 0; column < work->meanings.count; column++) {
        const nd_erlang_column *means = &work->meanings.items[column];
        for (int at = 0; means->is_amount && at < own; at++) {
            nd_argument *value = &work->row.items[at];
            if (value->option == means->option && strpbrk(value->text, "/Ee") == NULL) {
                value->number *= 3600 / nd_erlang_period(&work->row);
                has_any = true;
            }
        }
    }
    return has_any;
}

/* The first value of an option counts, so the command line fills in for the empty cells. */
static nd_status read_row(study *work, nd_error *error) {
    if (work->reader.cells.count > work->meanings.count) {
        return ND_FAIL(error,
                       "%d cells under %d headings; name every column, and quote cells that hold "
                       "the separator",
                       work->reader.cells.count, work->meanings.count);
    }
    work->row.count = 0;
    ND_TRY(read_cells(work, error));
    const int own = work->row.count;
    const bool has_period = nd_given(&work->row, &ND_ERLANG_PERIOD);
    for (int at = 0; at < work->given->count; at++) {
        work->is_used[at] |= !nd_given(&work->row, work->given->items[at].option);
        ND_TRY_MEMORY(ND_PUSH(&work->row, work->given->items[at]), error);
    }
    const bool has_calls = nd_given(&work->row, &ND_ERLANG_CALLS);
    const bool has_usage = spread_usage(work, own);
    work->needs_period |=
        !has_period && (has_usage || (has_calls && !nd_erlang_has_rate(&work->row) &&
                                      !isnan(nd_erlang_load_of_calls(&work->row))));
    ND_TRY(nd_erlang_keep_one_load(&work->row, own, &work->result->assumptions, error));
    if (has_usage && !has_calls) {
        nd_erlang_drop(&work->row, &ND_ERLANG_PERIOD);
    }
    return ND_OK;
}

static void add_answer(study *work, const nd_erlang_command_answer *found,
                       const nd_erlang_keys *keys) {
    const char *trouble = nd_erlang_trouble(found);
    work->failing += trouble != NULL;
    work->most_servers = fmax(work->most_servers, found->group.servers);
    nd_table_add_row(work->rows, trouble != NULL);
    int column = 0;
    for (; column < work->meanings.count; column++) {
        nd_row_text(work->rows, column, nd_table_text(&work->reader, column));
    }
    for (int at = 0; at < keys->count; at++, column++) {
        nd_row_number(work->rows, column, keys->values[at]);
        if (keys->columns[at].label != NULL) {
            work->rows->columns.items[column].label = keys->columns[at].label;
        }
    }
    nd_row_text(work->rows, column, trouble == NULL ? "ok" : trouble);
}

static bool is_row_of_totals(const study *work) {
    for (int at = 0; at < work->meanings.count; at++) {
        if (nd_is_total(nd_table_text(&work->reader, at))) {
            return true;
        }
    }
    return false;
}

/* A row whose traffic went unread would be told how much it can take, and pass. */
static nd_status check_usage_is_read(const study *work, nd_error *error) {
    if (nd_given(&work->row, &ND_ERLANG_LOAD) || nd_given(&work->row, &ND_ERLANG_CARRIED) ||
        !isnan(nd_erlang_load_of_calls(&work->row))) {
        return ND_OK;
    }
    for (int at = 0; at < work->meanings.count; at++) {
        const nd_option_spec *option = work->meanings.items[at].option;
        if (option == &ND_ERLANG_CARRIED || option == &ND_ERLANG_LOAD) {
            nd_notes_add(
                &work->result->warnings,
                "where \"%.80s\" is empty, the load shown is the most that meets the target",
                work->meanings.items[at].heading);
        }
        if (work->seen[at].has_numbers && nd_erlang_is_bare_usage(&work->meanings.items[at])) {
            return ND_FAIL(error,
                           "column \"%.80s\" could be in CCS, minutes or erlangs: head it with its "
                           "unit, as \"Usage (CCS)\"",
                           work->meanings.items[at].heading);
        }
    }
    return ND_OK;
}

static nd_status answer_row(study *work, nd_error *error) {
    const nd_source *source = work->reader.source;
    if (is_row_of_totals(work)) {
        nd_notes_add(&work->result->warnings, "%s:%d: a row of totals is skipped", source->name,
                     source->blamed_line);
        return ND_OK;
    }
    nd_group group;
    ND_TRY(read_row(work, error));
    ND_TRY(check_usage_is_read(work, error));
    const nd_status status =
        nd_erlang_read_given(work->model, &work->row, &group, &work->result->assumptions, error);
    if (status != ND_OK && work->rows == NULL) {
        const nd_error cause = *error;
        nd_error_set(error, "%s; a column gives an option if its heading is the option's name",
                     cause.message);
    }
    ND_TRY(status);
    const nd_erlang_command_answer found = nd_erlang_solve_given(work->model, &group);
    const nd_erlang_keys keys = nd_erlang_keys_of(&found);
    ND_TRY(work->rows == NULL ? start_answer(work, &keys, error) : ND_OK);
    add_answer(work, &found, &keys);
    return ND_OK;
}

/* Half-hours that are taken for hours would halve every load. The column with the most steps
 * tells, as dates alone have few. */
static nd_status check_period(study *work, nd_error *error) {
    const double period_s = nd_given_number(work->given, &ND_ERLANG_PERIOD, NAN);
    nd_row_step step = {0, 0};
    work->reader.source->blamed_line = 0;
    for (int at = 0; work->needs_period && at < work->meanings.count; at++) {
        const nd_erlang_column *column = &work->meanings.items[at];
        if (column->option != NULL && isnan(period_s) &&
            nd_row_times_may_be_lengths(&work->seen[at].times)) {
            return ND_FAIL(error,
                           "column \"%.80s\" could be a time of day or a length: give --period, or "
                           "head it \"Interval length\"",
                           column->heading);
        }
        const nd_row_step found = nd_row_step_of(&work->seen[at].times);
        step = found.seconds > 0 && found.count > step.count ? found : step;
    }
    return nd_row_step_check(step, period_s, &work->result->warnings, error);
}

/* A column of periods that only names the rows gives no option. */
static void note_columns(const study *work) {
    for (int at = 0; at < work->meanings.count; at++) {
        const nd_erlang_column *column = &work->meanings.items[at];
        if (column->option != &ND_ERLANG_PERIOD || work->seen[at].most_bare > 0) {
            nd_erlang_column_note(column, work->model->command, &ND_ERLANG_ROWS,
                                  work->seen[at].has_numbers, work->result);
        }
    }
}

static void warn_of_slips(const study *work) {
    nd_notes *warnings = &work->result->warnings;
    for (int at = 0; at < work->given->count; at++) {
        if (!work->is_used[at]) {
            nd_notes_add(warnings,
                         "--%s is not used, as every row has its own: to use it, rename the column",
                         work->given->items[at].option->name);
        }
    }
    for (int at = 0; at < work->meanings.count; at++) {
        const nd_erlang_column *column = &work->meanings.items[at];
        if (nd_is_in_doubt(column->option, work->seen[at].most_bare)) {
            nd_notes_add(warnings, "column \"%.80s\" is read as %s to its heading", column->heading,
                         column->option->quantity == ND_TIME
                             ? "seconds: if it has minutes, add \"(min)\""
                             : "shares of 1: if it has per cent, add \"(%)\"");
        }
    }
}

static void summarize(const study *work) {
    nd_result *result = work->result;
    const int count = nd_table_rows(work->rows);
    result->ok = work->failing == 0;
    nd_result_verdict(result, "%s row%s answered.", nd_show(ND_COUNT, count).text,
                      nd_plural(count));
    if (!result->ok) {
        nd_result_say(result, "In %s, a target is missed or the group is unstable.",
                      nd_show(ND_COUNT, work->failing).text);
    }
    nd_summary_number(result, "rows", "rows", ND_COUNT, count);
    nd_summary_number(result, "failing", "failing", ND_COUNT, work->failing);
    nd_summary_number(result, "max_servers", "most servers", ND_NUMBER, work->most_servers);
}

static nd_status answer_table(study *work, nd_source *source, nd_error *error) {
    const nd_table_input input = {nd_given_text(work->given, &ND_SHEET_OPTION),
                                  nd_given_limit_factor(work->given), &work->result->warnings};
    ND_TRY(nd_source_open_table(source, nd_given_text(work->given, &INPUT), input, error));
    ND_TRY(nd_table_open(&work->reader, source, nd_given_decimal(work->given), error));
    nd_table_choose(&work->reader, nd_given_choices(work->given), NULL, NULL);
    ND_TRY(nd_erlang_columns_read(&work->reader, work->model->command, &ND_ERLANG_ROWS, &work->pool,
                                  &work->meanings, error));
    work->is_used = ND_NEW(&work->pool, bool, work->given->count);
    work->seen = ND_NEW(&work->pool, column_seen, work->meanings.count);
    ND_TRY_MEMORY(!work->pool.failed, error);
    ND_TRY(nd_table_next(&work->reader, error));
    while (work->reader.cells.count > 0) {
        ND_TRY(answer_row(work, error));
        ND_TRY(nd_table_next(&work->reader, error));
    }
    if (work->rows == NULL) {
        return ND_FAIL(error, "there are no rows under the headings");
    }
    ND_TRY(check_period(work, error));
    note_columns(work);
    warn_of_slips(work);
    summarize(work);
    return ND_OK;
}

nd_status nd_erlang_answer_rows(const nd_erlang_variant *model, const nd_arguments *arguments,
                                nd_result *result, nd_error *error) {
    ND_TRY(nd_require(arguments, &ND_DECIMAL_OPTION, &INPUT, error));
    ND_TRY(nd_require(arguments, &ND_SHEET_OPTION, &INPUT, error));
    ND_TRY(nd_require(arguments, &ND_COLUMN_OPTION, &INPUT, error));
    ND_TRY(nd_require(arguments, &ND_WHERE_OPTION, &INPUT, error));
    study work = {.model = model, .given = arguments, .result = result, .most_servers = NAN};
    nd_source source = {0};
    const nd_status status = answer_table(&work, &source, error);
    if (status != ND_OK) {
        nd_source_place(&source, error);
    }
    nd_table_close(&work.reader);
    nd_source_close(&source);
    for (int at = 0; work.seen != NULL && at < work.meanings.count; at++) {
        free(work.seen[at].times.items);
    }
    free(work.meanings.items);
    free(work.columns.items);
    free(work.row.items);
    nd_names_free(&work.keys);
    nd_pool_free(&work.pool);
    return status;
}
