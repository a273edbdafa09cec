/* A record is itself a result in JSON. Its table holds the job's summary with the labels, units and
 * infinities that the job's own JSON leaves out. */
#include "command/batch/job_outcome.h"

#include <math.h>
#include <string.h>

#include "base/system/output.h"
#include "io/text/json_fields.h"
#include "report/write.h"

enum { KEY, LABEL, TYPE, QUANTITY, NUMBER, INFINITE_SIGN, TEXT };

static const nd_column CELL_COLUMNS[] = {
    ND_TEXT_COLUMN("key", NULL),
    ND_TEXT_COLUMN("label", NULL),
    ND_NUMBER_COLUMN("type", NULL, ND_COUNT),
    ND_NUMBER_COLUMN("quantity", NULL, ND_COUNT),
    ND_NUMBER_COLUMN("number", NULL, ND_NUMBER),
    ND_NUMBER_COLUMN("infinite_sign", NULL, ND_NUMBER),
    ND_TEXT_COLUMN("text", NULL),
};

static const char *keep(nd_pool *pool, const char *text) {
    return text == NULL ? NULL : nd_pool_text(pool, text, strlen(text));
}

static void add_cell(nd_job_outcome *outcome, nd_column column, nd_cell cell, nd_pool *pool) {
    column.key = keep(pool, column.key);
    column.label = keep(pool, column.label);
    if (column.type == ND_CELL_TEXT) {
        cell.text = keep(pool, cell.text);
    }
    outcome->columns[outcome->column_count] = column;
    outcome->cells[outcome->column_count++] = cell;
}

static bool make_cells(nd_job_outcome *outcome, int count, nd_pool *pool) {
    outcome->columns = ND_NEW(pool, nd_column, count + 1);
    outcome->cells = ND_NEW(pool, nd_cell, count + 1);
    return !pool->failed;
}

void nd_job_outcome_take(nd_job_outcome *outcome, const nd_result *result, nd_pool *pool) {
    const nd_table *summary = &result->summary;
    const nd_names *warnings = &result->warnings.lines;
    outcome->exit_status = nd_result_exit_status(result);
    outcome->message = keep(pool, result->verdict);
    outcome->warnings = ND_NEW(pool, const char *, nd_names_count(warnings) + 1);
    if (!make_cells(outcome, summary->columns.count, pool)) {
        return;
    }
    for (int column = 0; column < summary->columns.count; column++) {
        add_cell(outcome, summary->columns.items[column], nd_table_cell(summary, 0, column), pool);
    }
    for (int at = 0; at < nd_names_count(warnings); at++) {
        outcome->warnings[outcome->warning_count++] = keep(pool, nd_name(warnings, at));
    }
}

static void add_cell_row(nd_table *table, const nd_column *column, nd_cell cell) {
    nd_table_add_row(table, 0);
    nd_row_text(table, KEY, column->key);
    nd_row_text(table, LABEL, column->label);
    nd_row_number(table, TYPE, column->type);
    nd_row_number(table, QUANTITY, column->quantity);
    if (column->type == ND_CELL_TEXT) {
        nd_row_text(table, TEXT, cell.text);
    } else if (isinf(cell.number)) {
        nd_row_number(table, INFINITE_SIGN, copysign(1, cell.number));
    } else {
        nd_row_number(table, NUMBER, cell.number);
    }
}

static nd_status write_json(const void *result, FILE *stream, nd_error *error) {
    const nd_write_options options = {.format = ND_FORMAT_JSON};
    return nd_result_write_with(result, &options, stream, error);
}

nd_status nd_job_result_save(const char *path, const nd_result *result, nd_error *error) {
    return nd_write_file(path, write_json, result, error);
}

nd_status nd_job_record_save(const char *path, const nd_digest *stamp,
                             const nd_job_outcome *outcome, nd_error *error) {
    nd_result *record = nd_result_new("batch");
    ND_TRY_MEMORY(record != NULL, error);
    record->ok = outcome->exit_status == ND_OK;
    nd_result_verdict(record, "%s", outcome->message);
    nd_summary_text(record, "stamp", NULL, nd_digest_show(stamp).text);
    nd_summary_flag(record, "skipped_output", NULL, outcome->skipped_output);
    nd_table *table = nd_result_add_table(record, "cells", CELL_COLUMNS, ND_COUNT_OF(CELL_COLUMNS));
    for (int at = 0; at < outcome->column_count; at++) {
        add_cell_row(table, &outcome->columns[at], outcome->cells[at]);
    }
    for (int at = 0; at < outcome->warning_count; at++) {
        nd_notes_add(&record->warnings, "%s", outcome->warnings[at]);
    }
    ND_TRY(nd_result_finish(record, ND_OK, &record, error));
    const nd_status status = nd_job_result_save(path, record, error);
    nd_result_free(record);
    return status;
}

typedef struct {
    nd_digest_hex stamp;
    nd_job_outcome outcome;
    nd_pool *pool;
} record_reader;

static const char *text_at(const cJSON *object, const char *key) {
    return cJSON_GetStringValue(nd_json_find(object, key));
}

/* NAN if there is none. */
static double number_at(const cJSON *row, int column) {
    return cJSON_GetNumberValue(nd_json_find(row, CELL_COLUMNS[column].key));
}

static bool read_cell(record_reader *reader, const cJSON *row) {
    const double type = number_at(row, TYPE);
    const double quantity = number_at(row, QUANTITY);
    if (!(type >= 0 && type <= ND_CELL_FLAG && quantity >= 0 && quantity <= ND_AVAILABILITY)) {
        return false;
    }
    const nd_column column = {text_at(row, "key"), text_at(row, "label"), (nd_cell_type)type,
                              (nd_quantity)quantity};
    const double sign = number_at(row, INFINITE_SIGN);
    nd_cell cell = {.number = isnan(sign) ? number_at(row, NUMBER) : copysign(INFINITY, sign)};
    if (column.type == ND_CELL_TEXT) {
        cell.text = text_at(row, "text");
    }
    add_cell(&reader->outcome, column, cell, reader->pool);
    return column.key != NULL;
}

static bool read_lists(record_reader *reader, const cJSON *cells, const cJSON *warnings) {
    nd_job_outcome *outcome = &reader->outcome;
    outcome->warnings = ND_NEW(reader->pool, const char *, cJSON_GetArraySize(warnings) + 1);
    if (!cJSON_IsArray(cells) || !cJSON_IsArray(warnings) ||
        !make_cells(outcome, cJSON_GetArraySize(cells), reader->pool)) {
        return false;
    }
    bool is_sound = true;
    for (const cJSON *row = cells->child; row != NULL; row = row->next) {
        is_sound &= read_cell(reader, row);
    }
    for (const cJSON *line = warnings->child; line != NULL; line = line->next) {
        is_sound &= cJSON_IsString(line) != 0;
        outcome->warnings[outcome->warning_count++] = keep(reader->pool, line->valuestring);
    }
    return is_sound;
}

static nd_status read_record(void *context, const cJSON *record, nd_error *error) {
    record_reader *reader = context;
    const cJSON *summary = nd_json_find(record, "summary");
    const char *stamp = text_at(summary, "stamp");
    if (stamp == NULL || strcmp(stamp, reader->stamp.text) != 0) {
        return ND_FAIL(error, "the record is out of date");
    }
    reader->outcome = (nd_job_outcome){
        .exit_status = cJSON_IsTrue(nd_json_find(record, "ok")) ? ND_OK : ND_EXIT_NOT_OK,
        .message = keep(reader->pool, text_at(record, "verdict")),
        .skipped_output = cJSON_IsTrue(nd_json_find(summary, "skipped_output")),
        .is_reused = true,
    };
    const bool is_sound =
        reader->outcome.message != NULL &&
        read_lists(reader, nd_json_find(record, "cells"), nd_json_find(record, "warnings"));
    return is_sound ? ND_OK : ND_FAIL(error, "the record is damaged");
}

bool nd_job_record_load(const char *path, const nd_digest *stamp, nd_job_outcome *outcome,
                        nd_pool *pool) {
    record_reader reader = {.stamp = nd_digest_show(stamp), .pool = pool};
    nd_source source;
    nd_error unused;
    const bool is_loaded = nd_source_open(&source, path, &unused) == ND_OK &&
                           nd_json_value(&source, read_record, &reader, &unused) == ND_OK &&
                           !pool->failed;
    nd_source_close(&source);
    if (is_loaded) {
        *outcome = reader.outcome;
    }
    return is_loaded;
}
