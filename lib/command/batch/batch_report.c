/* The table of jobs, whose columns are all those that any job has. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "command/batch/batch_work.h"

enum { NAME, EXIT_STATUS, FIRST_PARAMETER };
enum { LONGEST_KEY = 255, MOST_SHOWN_ANSWERS = 4 };

typedef struct {
    nd_result *result;
    nd_names keys; /* by column */
    ND_ARRAY(nd_column) columns;
    int first_answer, message, warnings; /* places among them */
} table_layout;

/* The place of the column, which is added if it is new. Its key is set once all have come. */
static int place_of(table_layout *layout, const char *key, nd_column column) {
    const int place = nd_names_add(&layout->keys, key);
    if (place == ND_NONE ||
        (place == layout->columns.count && !ND_PUSH(&layout->columns, column)) ||
        place >= layout->columns.count) {
        layout->result->pool.failed = true;
        return ND_NONE;
    }
    return place;
}

/* The prefix keeps a target, such as "blocking", apart from the answer of that name. */
static int parameter_place(table_layout *layout, const nd_parameter *parameter) {
    char key[LONGEST_KEY + 1];
    snprintf(key, sizeof key, "for_%s", parameter->name);
    return place_of(layout, key, (nd_column)ND_TEXT_COLUMN(NULL, parameter->name));
}

/* Should two commands give one key to different types, the later gets a longer key. */
static int answer_place(table_layout *layout, const nd_column *column) {
    char key[LONGEST_KEY + 1];
    const bool is_own = strcmp(column->key, "name") == 0 || strcmp(column->key, "message") == 0 ||
                        strcmp(column->key, "warnings") == 0;
    snprintf(key, sizeof key, "%s%s", is_own ? "summary_" : "", column->key);
    const int place = place_of(layout, key, *column);
    if (place == ND_NONE || layout->columns.items[place].type == column->type) {
        return place;
    }
    static const char *const TYPES[] = {"number", "text", "flag", "list"};
    snprintf(key, sizeof key, "%s_%s", column->key, TYPES[column->type]);
    return place_of(layout, key, *column);
}

static void lay_out(table_layout *layout, const nd_batch_work *work) {
    place_of(layout, "name", (nd_column)ND_TEXT_COLUMN(NULL, "job"));
    place_of(layout, "exit_status", (nd_column)ND_NUMBER_COLUMN(NULL, "exit", ND_COUNT));
    for (const nd_batch_job *job = work->jobs; job < work->jobs + work->count; job++) {
        for (int at = 0; at < job->job->parameter_count; at++) {
            parameter_place(layout, &job->job->parameters[at]);
        }
    }
    layout->first_answer = layout->columns.count;
    bool has_failure = false;
    for (const nd_batch_job *job = work->jobs; job < work->jobs + work->count; job++) {
        for (int at = 0; at < job->outcome.column_count; at++) {
            answer_place(layout, &job->outcome.columns[at]);
        }
        has_failure |= job->is_in_shard && job->outcome.exit_status > ND_EXIT_NOT_OK;
    }
    layout->message = place_of(layout, "message",
                               (nd_column)ND_TEXT_COLUMN(NULL, has_failure ? "message" : NULL));
    layout->warnings = place_of(layout, "warnings", (nd_column)ND_LIST_COLUMN(NULL, NULL));
    for (int place = 0; place < layout->columns.count; place++) {
        layout->columns.items[place].key = nd_name(&layout->keys, place);
    }
}

static void add_row(table_layout *layout, nd_table *table, const nd_batch_job *job) {
    const nd_job_outcome *outcome = &job->outcome;
    nd_table_add_row(table, outcome->exit_status);
    nd_row_text(table, NAME, job->job->name);
    nd_row_number(table, EXIT_STATUS, outcome->exit_status);
    for (int at = 0; at < job->job->parameter_count; at++) {
        const nd_parameter *parameter = &job->job->parameters[at];
        nd_row_text(table, parameter_place(layout, parameter), parameter->value);
    }
    for (int at = 0; at < outcome->column_count; at++) {
        const int place = answer_place(layout, &outcome->columns[at]);
        if (outcome->columns[at].type == ND_CELL_TEXT) {
            nd_row_text(table, place, outcome->cells[at].text);
        } else {
            nd_row_number(table, place, outcome->cells[at].number);
        }
    }
    nd_row_text(table, layout->message, outcome->exit_status == ND_OK ? NULL : outcome->message);
    nd_row_list(table, layout->warnings, outcome->warnings, outcome->warning_count);
}

static bool tells_jobs_apart(const nd_table *table, int column) {
    const bool is_text = table->columns.items[column].type == ND_CELL_TEXT;
    int first = ND_NONE;
    for (int row = 0; row < nd_table_rows(table); row++) {
        const nd_cell cell = nd_table_cell(table, row, column);
        if (is_text ? cell.text == NULL : isnan(cell.number)) {
            continue;
        }
        first = first == ND_NONE ? row : first;
        const nd_cell other = nd_table_cell(table, first, column);
        if (is_text ? strcmp(cell.text, other.text) != 0 : cell.number != other.number) {
            return true;
        }
    }
    return false;
}

static bool is_headline(const char *key) {
    static const char *const HEADLINES[] = {"servers",  "cost",         "failing",
                                            "headroom", "max_blocking", "max_utilization"};
    for (int at = 0; at < ND_COUNT_OF(HEADLINES); at++) {
        if (strcmp(key, HEADLINES[at]) == 0) {
            return true;
        }
    }
    return false;
}

/* A terminal has room for a few answers: the headlines, then those that differ between jobs, if any
 * do. The parameters can be read from the names. */
static void narrow_for_text(const table_layout *layout, nd_table *table) {
    nd_column *columns = table->columns.items;
    bool any_differs = false;
    int room = MOST_SHOWN_ANSWERS;
    for (int at = layout->first_answer; at < layout->message; at++) {
        any_differs |= columns[at].label != NULL && tells_jobs_apart(table, at);
        room -= columns[at].label != NULL && is_headline(columns[at].key);
    }
    for (int at = FIRST_PARAMETER; at < layout->message; at++) {
        if (is_headline(columns[at].key)) {
            continue;
        }
        if (at < layout->first_answer || room <= 0 ||
            (any_differs && !tells_jobs_apart(table, at))) {
            columns[at].label = NULL;
        }
        room -= columns[at].label != NULL;
    }
}

static void add_table(const nd_batch_work *work, nd_result *result) {
    table_layout layout = {.result = result};
    lay_out(&layout, work);
    nd_table *table =
        nd_result_add_table(result, "jobs", layout.columns.items, layout.columns.count);
    for (int number = 0; number < work->count; number++) {
        if (work->jobs[number].is_in_shard) {
            add_row(&layout, table, &work->jobs[number]);
        }
    }
    if (!result->pool.failed) {
        narrow_for_text(&layout, table);
    }
    nd_names_free(&layout.keys);
    free(layout.columns.items);
}

typedef struct {
    int jobs, failing, errors, reused, warned;
    const nd_batch_job *worst, *first_warned;
} job_tally;

static job_tally count_jobs(const nd_batch_work *work) {
    job_tally tally = {0};
    for (const nd_batch_job *job = work->jobs; job < work->jobs + work->count; job++) {
        if (!job->is_in_shard) {
            continue;
        }
        const nd_job_outcome *outcome = &job->outcome;
        tally.jobs++;
        tally.failing += outcome->exit_status == ND_EXIT_NOT_OK;
        tally.errors += outcome->exit_status > ND_EXIT_NOT_OK;
        tally.reused += outcome->is_reused;
        if (outcome->warning_count > 0 && tally.warned++ == 0) {
            tally.first_warned = job;
        }
        if (outcome->exit_status > (tally.worst == NULL ? 0 : tally.worst->outcome.exit_status)) {
            tally.worst = job;
        }
    }
    return tally;
}

static void give_verdict(const job_tally *tally, nd_result *result) {
    const nd_batch_job *worst = tally->worst;
    result->ok = worst == NULL;
    if (worst == NULL) {
        nd_result_verdict(result, "%d job%s answered, and all is well.", tally->jobs,
                          nd_plural(tally->jobs));
        return;
    }
    const bool has_failure = tally->errors > 0;
    result->failure = has_failure ? (nd_status)worst->outcome.exit_status : ND_OK;
    nd_result_verdict(result, "%d of %d job%s %s. %s: %s",
                      has_failure ? tally->errors : tally->failing, tally->jobs,
                      nd_plural(tally->jobs),
                      has_failure ? "ended in an error" : "found a shortfall", worst->job->name,
                      worst->outcome.message);
}

void nd_batch_report(const nd_batch_work *work, nd_result *result) {
    const job_tally tally = count_jobs(work);
    give_verdict(&tally, result);
    nd_summary_number(result, "jobs", "jobs", ND_COUNT, tally.jobs);
    nd_summary_number(result, "failing", "with a shortfall", ND_COUNT, tally.failing);
    nd_summary_number(result, "errors", "with an error", ND_COUNT, tally.errors);
    nd_summary_number(result, "reused", "found finished", ND_COUNT, tally.reused);
    if (work->options->shard.count > 1) {
        nd_notes_add(&result->assumptions,
                     "this is shard %d of %d; run without --shard to gather all %d jobs",
                     work->options->shard.index + 1, work->options->shard.count, work->count);
    }
    if (tally.first_warned != NULL) {
        nd_notes_add(&result->warnings, "%d job%s gave warnings, such as %s: %s", tally.warned,
                     nd_plural(tally.warned), tally.first_warned->job->name,
                     tally.first_warned->outcome.warnings[0]);
    }
    add_table(work, result);
}
