/* Each row is made into the options of one question, and read as the command line would be. */
#include "erlang_rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "erlang_columns.h"
#include "erlang_options.h"
#include "io/workbook.h"
#include "tables.h"
#include "traffic/stamp.h"

static const cli_option INPUT = {"input", "TABLE", "answer each row; columns are named as options",
                                 .kind = CLI_INPUT_FILE, .spellings = "|file|"};

const cli_group CLI_ERLANG_ROWS = {
    "Many groups or intervals",
    (const cli_option *const[]){&INPUT, &CLI_DECIMAL, &CLI_SHEET, NULL}};

static const nd_column STATUS = ND_TEXT_COLUMN("status", "status");

/* The times of day that name the rows, as far as they tell how long an interval is. */
typedef struct {
    int last_ms, first_step_ms;
    int count, like_steps; /* of times, and of the steps that are as the first */
} row_times;

typedef struct {
    const cli_erlang_model *model;
    const cli_arguments *given;
    nd_result *result;
    nd_table_reader reader;
    cli_erlang_columns meanings;
    ND_ARRAY(nd_column) columns; /* of the answer, which starts with those of the input */
    nd_names keys;
    nd_pool pool;
    nd_table *rows;
    cli_arguments row;
    bool *is_used;     /* by option of the command line: some row left it to that */
    double *most_bare; /* by column: the largest number, and INFINITY once one has a unit */
    row_times times;
    bool assumes_period;
    int failing;
    double most_servers;
} study;

bool cli_erlang_wants_rows(const cli_arguments *arguments) {
    return cli_given(arguments, &INPUT) || cli_given(arguments, &CLI_DECIMAL) ||
           cli_given(arguments, &CLI_SHEET);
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

static nd_status start_answer(study *work, const cli_erlang_keys *keys, nd_error *error) {
    bool has_room = nd_names_add(&work->keys, STATUS.key) != ND_NONE;
    for (int at = 0; at < keys->count; at++) {
        has_room = has_room && nd_names_add(&work->keys, keys->columns[at].key) != ND_NONE;
    }
    for (int at = 0; at < work->meanings.count; at++) {
        const cli_erlang_column *column = &work->meanings.items[at];
        const bool is_label = column->option == NULL || column->option == &CLI_ERLANG_PERIOD;
        has_room = has_room && keep_column(work, column->heading, !is_label);
    }
    for (int at = 0; at < keys->count; at++) {
        has_room = has_room && ND_PUSH(&work->columns, keys->columns[at]);
    }
    if (has_room && ND_PUSH(&work->columns, STATUS)) {
        work->rows =
            nd_result_add_table(work->result, "rows", work->columns.items, work->columns.count);
    }
    return work->rows == NULL || work->result->pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

static nd_status read_quantity(study *work, int column, cli_value *value, nd_error *error) {
    const cli_erlang_column *means = &work->meanings.items[column];
    const cli_option *option = means->option;
    const bool is_clock = option->quantity == ND_TIME && strchr(value->text, ':') != NULL;
    if (!is_clock || !nd_duration_parse(value->text, means->unit.factor, &value->number) ||
        value->number < 0) {
        ND_TRY(nd_table_quantity(&work->reader, column, option->quantity, means->unit,
                                 &value->number, error));
    }
    const bool is_bare = means->heading_unit_s == 0 && means->unit.shift == 0 &&
                         value->text[strspn(value->text, "0123456789.,")] == '\0';
    work->most_bare[column] = fmax(work->most_bare[column], is_bare ? value->number : INFINITY);
    return option->positive && value->number == 0 ? ND_FAIL(error, "must be more than 0") : ND_OK;
}

static bool note_time(row_times *times, const char *text) {
    nd_stamp stamp;
    if (strchr(text, ':') == NULL || !nd_stamp_parse(text, NULL, &stamp) || !stamp.has_time) {
        return false;
    }
    const int step_ms = stamp.time_ms - times->last_ms;
    times->first_step_ms = times->count == 1 ? step_ms : times->first_step_ms;
    times->like_steps += times->count > 0 && step_ms == times->first_step_ms;
    times->last_ms = stamp.time_ms;
    times->count++;
    return true;
}

static nd_status read_cell(study *work, int column, nd_error *error) {
    const cli_erlang_column *means = &work->meanings.items[column];
    cli_value value = {.option = means->option, .text = nd_table_text(&work->reader, column)};
    const cli_value hour = {.option = &CLI_ERLANG_PERIOD, .text = "1h", .number = 3600};
    const nd_status status =
        value.option->kind == CLI_QUANTITY ? read_quantity(work, column, &value, error) : ND_OK;
    if (status != ND_OK) {
        nd_error_place(error, "column %.80s", means->heading);
        return status;
    }
    return ND_PUSH(&work->row, value) && (!means->is_hourly || ND_PUSH(&work->row, hour))
               ? ND_OK
               : ND_OUT_OF_MEMORY(error);
}

/* A period such as "09:30" names its row, and is no length. */
static nd_status read_cells(study *work, nd_error *error) {
    bool has_time = false;
    for (int column = 0; column < work->reader.cells.count; column++) {
        const cli_option *option = work->meanings.items[column].option;
        const char *text = nd_table_text(&work->reader, column);
        if (option == NULL || (option == &CLI_ERLANG_PERIOD && strchr(text, ':') != NULL)) {
            has_time = has_time || note_time(&work->times, text);
        } else if (*text != '\0') {
            ND_TRY(read_cell(work, column, error));
        }
    }
    return ND_OK;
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
    for (int at = 0; at < work->given->count; at++) {
        work->is_used[at] |= !cli_given(&work->row, work->given->items[at].option);
        if (!ND_PUSH(&work->row, work->given->items[at])) {
            return ND_OUT_OF_MEMORY(error);
        }
    }
    work->assumes_period |= cli_erlang_assumes_period(&work->row);
    return ND_OK;
}

static void add_answer(study *work, const cli_erlang_answer *found, const cli_erlang_keys *keys) {
    const char *trouble = cli_erlang_trouble(found);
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

static nd_status answer_row(study *work, nd_error *error) {
    const nd_source *source = work->reader.source;
    if (is_row_of_totals(work)) {
        nd_notes_add(&work->result->warnings, "%s:%d: a row of totals is skipped", source->name,
                     source->blamed_line);
        return ND_OK;
    }
    nd_group group;
    ND_TRY(read_row(work, error));
    const nd_status status =
        cli_erlang_read(work->model, &work->row, &group, &work->result->assumptions, error);
    if (status != ND_OK && work->rows == NULL) {
        const nd_error cause = *error;
        nd_error_set(error, "%s; a column gives an option if its heading is the option's name",
                     cause.message);
    }
    ND_TRY(status);
    const cli_erlang_answer found = cli_erlang_solve(work->model, &group);
    const cli_erlang_keys keys = cli_erlang_keys_of(&found);
    ND_TRY(work->rows == NULL ? start_answer(work, &keys, error) : ND_OK);
    add_answer(work, &found, &keys);
    return ND_OK;
}

/* Half-hours that are taken for hours would halve every load. */
static nd_status check_period(study *work, nd_error *error) {
    const row_times *times = &work->times;
    if (!work->assumes_period || 2 * times->like_steps < times->count ||
        times->first_step_ms <= 0 || times->first_step_ms == ND_HOUR_MS) {
        return ND_OK;
    }
    const double minutes = times->first_step_ms / (double)ND_MINUTE_MS;
    work->reader.source->blamed_line = 0;
    return ND_FAIL(error,
                   "the rows are %g minutes apart: give --period %gmin, or --period 1h if each has "
                   "the calls of an hour",
                   minutes, minutes);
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
        const cli_erlang_column *column = &work->meanings.items[at];
        if (cli_is_in_doubt(column->option, work->most_bare[at])) {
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
    ND_TRY(nd_source_open_table(source, cli_text(work->given, &INPUT),
                                cli_text(work->given, &CLI_SHEET), error));
    ND_TRY(nd_table_open(&work->reader, source, cli_decimal(work->given), error));
    ND_TRY(cli_erlang_columns_read(&work->reader, work->model->command, &CLI_ERLANG_ROWS,
                                   &work->pool, &work->meanings, work->result, error));
    work->is_used = ND_NEW(&work->pool, bool, work->given->count);
    work->most_bare = ND_NEW(&work->pool, double, work->meanings.count);
    if (work->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    ND_TRY(nd_table_next(&work->reader, error));
    while (work->reader.cells.count > 0) {
        ND_TRY(answer_row(work, error));
        ND_TRY(nd_table_next(&work->reader, error));
    }
    if (work->rows == NULL) {
        return ND_FAIL(error, "there are no rows under the headings");
    }
    ND_TRY(check_period(work, error));
    warn_of_slips(work);
    summarize(work);
    return ND_OK;
}

nd_status cli_erlang_answer_rows(const cli_erlang_model *model, const cli_arguments *arguments,
                                 nd_result *result, nd_error *error) {
    ND_TRY(cli_require(arguments, &CLI_DECIMAL, &INPUT, error));
    ND_TRY(cli_require(arguments, &CLI_SHEET, &INPUT, error));
    study work = {.model = model, .given = arguments, .result = result, .most_servers = NAN};
    nd_source source = {0};
    const nd_status status = answer_table(&work, &source, error);
    if (status != ND_OK) {
        nd_source_place(&source, error);
    }
    nd_table_close(&work.reader);
    nd_source_close(&source);
    free(work.meanings.items);
    free(work.columns.items);
    free(work.row.items);
    nd_names_free(&work.keys);
    nd_pool_free(&work.pool);
    return status;
}
