/* Each row is made into the options of one question, and read as the command line would be. */
#include "erlang_rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/suggest.h"
#include "erlang_options.h"
#include "io/workbook.h"
#include "tables.h"
#include "traffic/stamp.h"

static const cli_option INPUT = {"input", "TABLE", "answer each row; columns are named as options",
                                 .kind = CLI_INPUT_FILE};

const cli_group CLI_ERLANG_ROWS = {
    "Many groups or intervals",
    (const cli_option *const[]){&INPUT, &CLI_DECIMAL, &CLI_SHEET, NULL}};

static const nd_column SERVERS = ND_NUMBER_COLUMN("servers", "servers", ND_NUMBER);
static const nd_column STATUS = ND_TEXT_COLUMN("status", "status");

typedef struct {
    const cli_option *option; /* NULL if the column is only kept */
    nd_unit unit;
} meaning;

typedef struct {
    const cli_erlang_model *model;
    const cli_arguments *given;
    nd_result *result;
    nd_table_reader reader;
    ND_ARRAY(meaning) meanings;  /* by column of the input */
    ND_ARRAY(nd_column) columns; /* of the answer, which starts with those of the input */
    nd_names keys;
    nd_pool pool;
    nd_table *rows;
    cli_arguments row;
    int failing;
    double most_servers;
} study;

bool cli_erlang_wants_rows(const cli_arguments *arguments) {
    return cli_given(arguments, &INPUT) || cli_given(arguments, &CLI_DECIMAL) ||
           cli_given(arguments, &CLI_SHEET);
}

/* The options that a column can stand for are those listed before --input. NULL past the last. */
static const cli_option *row_option(const study *work, int place) {
    const cli_group *const *group = work->model->command->groups;
    for (; *group != &CLI_ERLANG_ROWS; group++) {
        for (const cli_option *const *option = (*group)->options; *option != NULL; option++) {
            if (place-- == 0) {
                return *option;
            }
        }
    }
    return NULL;
}

static nd_status match_heading(const char *text, const cli_option *option, meaning *found,
                               nd_error *error) {
    nd_heading heading = nd_heading_of(text);
    nd_unit unit = ND_BASE_UNIT;
    const bool has_unit = nd_heading_unit(&heading, option->quantity, &unit);
    char spelling[sizeof heading.name + 2];
    snprintf(spelling, sizeof spelling, "|%s|", nd_heading_of(option->name).name);
    if (!nd_heading_is(&heading, spelling)) {
        return ND_OK;
    }
    if (!has_unit && heading.unit[0] != '\0') {
        return ND_FAIL(error, "column \"%.80s\": \"%s\" is no unit of %s; correct or rename it",
                       text, heading.unit, option->name);
    }
    *found = (meaning){option, unit};
    return ND_OK;
}

static nd_status read_meaning(study *work, const char *text, nd_error *error) {
    const nd_heading heading = nd_heading_of(text);
    nd_suggestion suggestion = {.typed = heading.name};
    meaning found = {.option = NULL};
    const cli_option *option = NULL;
    for (int place = 0; (option = row_option(work, place)) != NULL; place++) {
        ND_TRY(match_heading(text, option, &found, error));
        nd_suggest(&suggestion, option->name);
    }
    for (int earlier = 0; found.option != NULL && earlier < work->meanings.count; earlier++) {
        if (work->meanings.items[earlier].option == found.option) {
            return ND_FAIL(error, "two columns give %s; keep one", found.option->name);
        }
    }
    if (found.option == NULL && suggestion.nearest != NULL) {
        nd_notes_add(&work->result->warnings,
                     "column \"%.80s\" is kept but not used (did you mean \"%s\"?)", text,
                     suggestion.nearest);
    }
    return ND_PUSH(&work->meanings, found) ? ND_OK : ND_OUT_OF_MEMORY(error);
}

static bool is_taken(const study *work, const char *key) {
    bool taken = strcmp(key, SERVERS.key) == 0 || strcmp(key, STATUS.key) == 0 ||
                 nd_names_find(&work->keys, key) != ND_NONE;
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        taken = taken || ((figure == ND_GROUP_OFFERED_ERLANGS || work->model->reports[figure]) &&
                          strcmp(key, CLI_ERLANG_FIGURES[figure].key) == 0);
    }
    return taken;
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

static nd_status read_headings(study *work, nd_error *error) {
    ND_TRY(nd_table_next(&work->reader, error));
    bool has_option = false;
    bool has_room = true;
    for (int column = 0; column < work->reader.cells.count; column++) {
        const char *heading = nd_table_text(&work->reader, column);
        ND_TRY(read_meaning(work, heading, error));
        const bool is_option = work->meanings.items[column].option != NULL;
        has_option = has_option || is_option;
        has_room = has_room && keep_column(work, heading, is_option);
    }
    if (!has_option) {
        return ND_FAIL(error, "no column is named as an option; the first row needs a heading such "
                              "as load, calls or servers");
    }
    has_room = has_room && ND_PUSH(&work->columns, CLI_ERLANG_FIGURES[ND_GROUP_OFFERED_ERLANGS]) &&
               ND_PUSH(&work->columns, SERVERS);
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        has_room = has_room && (!work->model->reports[figure] ||
                                ND_PUSH(&work->columns, CLI_ERLANG_FIGURES[figure]));
    }
    if (!has_room || !ND_PUSH(&work->columns, STATUS)) {
        return ND_OUT_OF_MEMORY(error);
    }
    work->rows =
        nd_result_add_table(work->result, "rows", work->columns.items, work->columns.count);
    return work->rows == NULL ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

/* Times may be written as on a clock, but for a period: that "09:30" would be a time of day. */
static nd_status read_cell(study *work, int column, nd_error *error) {
    const meaning *means = &work->meanings.items[column];
    const cli_option *option = means->option;
    cli_value value = {.option = option, .text = nd_table_text(&work->reader, column)};
    if (option->kind == CLI_QUANTITY) {
        const bool may_be_clock = option->quantity == ND_TIME && option != &CLI_ERLANG_PERIOD &&
                                  strchr(value.text, ':') != NULL;
        if (!may_be_clock || !nd_length_parse(value.text, 1, &value.number) || value.number < 0) {
            ND_TRY(nd_table_quantity(&work->reader, column, option->quantity, means->unit,
                                     &value.number, error));
        }
        if (option->positive && value.number == 0) {
            return ND_FAIL(error, "must be more than 0");
        }
    }
    return ND_PUSH(&work->row, value) ? ND_OK : ND_OUT_OF_MEMORY(error);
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
    for (int column = 0; column < work->reader.cells.count; column++) {
        const cli_option *option = work->meanings.items[column].option;
        if (option == NULL || nd_table_text(&work->reader, column)[0] == '\0') {
            continue;
        }
        const nd_status status = read_cell(work, column, error);
        if (status != ND_OK) {
            nd_error_place(error, "column %s", option->name);
            return status;
        }
    }
    for (int at = 0; at < work->given->count; at++) {
        if (!ND_PUSH(&work->row, work->given->items[at])) {
            return ND_OUT_OF_MEMORY(error);
        }
    }
    return ND_OK;
}

static void add_answer(study *work, const cli_erlang_answer *found) {
    const char *trouble = cli_erlang_trouble(found);
    work->failing += trouble != NULL;
    work->most_servers = fmax(work->most_servers, found->group.servers);
    nd_table_add_row(work->rows, trouble != NULL);
    int column = 0;
    for (; column < work->meanings.count; column++) {
        nd_row_text(work->rows, column, nd_table_text(&work->reader, column));
    }
    nd_row_number(work->rows, column++, found->figures.value[ND_GROUP_OFFERED_ERLANGS]);
    nd_row_number(work->rows, column++, found->group.servers);
    for (int figure = 0; figure < ND_GROUP_FIGURE_COUNT; figure++) {
        if (work->model->reports[figure]) {
            nd_row_number(work->rows, column++, found->figures.value[figure]);
        }
    }
    nd_row_text(work->rows, column, trouble == NULL ? "ok" : trouble);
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
    ND_TRY(read_headings(work, error));
    ND_TRY(nd_table_next(&work->reader, error));
    if (work->reader.cells.count == 0) {
        return ND_FAIL(error, "there are no rows under the headings");
    }
    while (work->reader.cells.count > 0) {
        nd_group group;
        ND_TRY(read_row(work, error));
        ND_TRY(cli_erlang_read(work->model, &work->row, &group, &work->result->assumptions, error));
        const cli_erlang_answer found = cli_erlang_solve(work->model, &group);
        add_answer(work, &found);
        ND_TRY(nd_table_next(&work->reader, error));
    }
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
