#include "traffic/records/records.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "io/workbook/workbook.h"
#include "traffic/gaps.h"
#include "traffic/records/groups.h"
#include "traffic/records/period.h"
#include "traffic/records/rows.h"
#include "traffic/sift.h"

typedef nd_reading_of_records reader;

static const char *const REMARK_TEXTS[ND_ROW_REMARKS] = {
    "left out for want of a date or time", "left out for want of a length or count",
    "left out for a length of zero",       "left out for ending before the start",
    "left out for lasting over 31 days",   "counted in spite of lasting over a day",
};

static nd_status spool_if_chosen(void *context, const nd_call *call, nd_error *error) {
    reader *in = context;
    const int day = (int)nd_floor_divide(call->start_ms, ND_DAY_MS);
    if (nd_day_is_chosen(&in->options->days, &in->options->except_days, day)) {
        in->records->last_day = day > in->records->last_day ? day : in->records->last_day;
        return nd_spool_add(&in->records->spool, call, error);
    }
    if (call->is_extra) {
        return ND_OK;
    }
    const bool is_first = in->records->other_day_rows++ == 0;
    in->first_day = is_first || day < in->first_day ? day : in->first_day;
    in->last_day = is_first || day > in->last_day ? day : in->last_day;
    return ND_OK;
}

static void report_trunks(const reader *in) {
    const double internal = in->records->internal_rows;
    nd_notes_add_if(
        &in->result->warnings, internal > 0,
        "%.0f row%s left out as internal, with no trunk at either end%s", internal,
        nd_plural_is(internal),
        in->options->keeps_internal ? "" : ": --keep-internal counts calls between extensions");
    if (in->short_number_rows > 0 && !in->is_by_trunk) {
        nd_notes_add(
            &in->result->warnings,
            "the load includes %d row%s between short numbers, on channels that may be phones: "
            "--group-by trunk gives the load of each",
            in->short_number_rows, nd_plural(in->short_number_rows));
    }
    if (in->doubtful_rows > 0 && !in->is_by_trunk) {
        nd_notes_add(&in->result->warnings,
                     "%d row%s two ends that may both be trunks, and only one is counted: "
                     "--group-by trunk gives the load of each",
                     in->doubtful_rows, in->doubtful_rows == 1 ? " has" : "s have");
    }
}

static void report_remarks(const reader *in) {
    for (int what = 0; what < ND_ROW_REMARKS; what++) {
        const int count = in->remarks[what].count;
        if (count > 0) {
            nd_notes_add(&in->result->warnings, "%d row%s %s (%s%s)", count, nd_plural_is(count),
                         REMARK_TEXTS[what], count == 1 ? "" : "the first on ",
                         nd_line_show(&in->records->files, in->remarks[what].line).text);
        }
    }
    nd_notes_add_if(&in->result->warnings, !in->records->has_dates,
                    "the times have no dates, so they are taken as one "
                    "day: if a column has the dates, give --date");
}

static nd_status check_rows(const reader *in, nd_source *source, nd_error *error) {
    if (in->records->has_dates && in->dateless_line > 0) {
        source->blamed_line = in->dateless_line;
        return ND_FAIL(error, "this time has no date, though others have: add it");
    }
    if (in->records->skipped_rows + in->records->internal_rows < in->records->rows) {
        return ND_OK;
    }
    if (in->records->internal_rows > 0 && !in->options->keeps_internal) {
        return ND_FAIL(error, "every call is internal and takes no trunk: to count them all the "
                              "same, give --keep-internal");
    }
    for (int what = 0; what < ND_ROW_REMARKS; what++) {
        if (in->remarks[what].count > 0) {
            source->blamed_line = in->remarks[what].line;
            return ND_FAIL(error,
                           "no row can count, and this one is %s: check --start, --date "
                           "and --duration",
                           REMARK_TEXTS[what]);
        }
    }
    if (in->records->internal_rows > 0) {
        return ND_FAIL(error,
                       "every row is of a Local channel: give the records of the callers too");
    }
    return ND_FAIL(error, "there are no call records under the header");
}

static nd_status check_days(const reader *in, nd_error *error) {
    const nd_records *records = in->records;
    if (!records->has_dates && nd_picks_days(in->options)) {
        return ND_FAIL(error, "the times have no dates, so no days can be picked: give --date the "
                              "column that has them");
    }
    if (records->skipped_rows + records->internal_rows + records->other_day_rows < records->rows) {
        return ND_OK;
    }
    return ND_FAIL(error,
                   "no call is on the days that you picked: the records run from %s %s to %s %s",
                   ND_WEEKDAYS[nd_weekday(in->first_day)], nd_date_show(in->first_day).text,
                   ND_WEEKDAYS[nd_weekday(in->last_day)], nd_date_show(in->last_day).text);
}

/* A failure blames its line, among those of all files, in the source. */
static nd_status finish(reader *in, nd_source *source, nd_error *error) {
    nd_records *records = in->records;
    const int last_days = in->options->last_days;
    ND_TRY(check_rows(in, source, error));
    ND_TRY(nd_zones_finish(&in->zones, source, in->result, error));
    ND_TRY(check_days(in, error));
    report_remarks(in);
    report_trunks(in);
    ND_TRY(last_days > 0 ? nd_keep_last_days(records, last_days, &in->result->assumptions, error)
                         : ND_OK);
    ND_TRY(records->files.paths->count > 1 ? nd_drop_overlaps(records, in->result, error) : ND_OK);
    ND_TRY(in->has_call_ids ? nd_gaps_fill(&records->spool, in->has_segments, error) : ND_OK);
    ND_TRY(nd_call_groups_check(&records->groups, &in->result->warnings, error));
    return in->needs_period ? nd_period_settle(records, source, in->result, error) : ND_OK;
}

static nd_status finish_several(reader *in, nd_error *error) {
    nd_source blame = {0};
    const nd_status status = finish(in, &blame, error);
    if (status == ND_BAD_INPUT && blame.blamed_line > 0) {
        const nd_record_files *files = &in->records->files;
        const int file = nd_file_of_line(files, blame.blamed_line);
        nd_error_place(error, "%s:%d", files->paths->items[file],
                       blame.blamed_line - files->lines_before.items[file]);
    }
    return status;
}

static nd_status read_file(reader *in, const char *path, int *lines, nd_error *error) {
    const bool is_alone = in->records->files.paths->count == 1;
    ND_TRY_MEMORY(ND_PUSH(&in->records->files.lines_before, *lines), error);
    nd_source source;
    const nd_table_input input = {in->options->sheet, in->options->limit_factor,
                                  &in->result->warnings};
    nd_status status = nd_source_open_table(&source, path, input, error);
    if (status == ND_OK && !is_alone && nd_source_size(&source) == 0 && nd_source_ended(&source)) {
        nd_notes_add(&in->result->warnings, "%s is empty", path);
    } else if (status == ND_OK) {
        status = nd_records_read_file(in, &source, error);
        *lines += source.line;
    }
    if (status == ND_OK && is_alone) {
        source.blamed_line = 0;
        status = finish(in, &source, error);
    }
    return nd_source_finish(&source, status, error);
}

/* Goes on past a file whose dates are open, since a later one may tell day from month. */
static nd_status read_files(reader *in, nd_error *error) {
    const nd_traffic_options *options = in->options;
    const nd_paths *paths = in->records->files.paths;
    in->records->period_ms = (uint32_t)llround(options->period_s * 1000);
    in->records->last_day = INT_MIN;
    ND_TRY(nd_zones_choose(&in->zones, options->timezone, options->from_timezone, error));
    ND_TRY(options->map == NULL
               ? ND_OK
               : nd_site_map_read(options, &in->records->map, &in->result->warnings, error));
    bool is_open = false;
    nd_error later;
    for (int file = 0, lines = 0; file < paths->count; file++) {
        const nd_status status =
            read_file(in, paths->items[file], &lines, is_open ? &later : error);
        if (status != ND_OK && !in->has_open_dates) {
            *error = is_open ? later : *error;
            return status;
        }
        is_open |= in->has_open_dates;
        in->has_open_dates = false;
    }
    in->has_open_dates = is_open;
    if (is_open) {
        return ND_BAD_INPUT;
    }
    return paths->count > 1 ? finish_several(in, error) : ND_OK;
}

static nd_status read_once(reader *in, nd_error *error) {
    in->orders = ND_ANY_ORDER;
    in->zones = (nd_zones){.take = spool_if_chosen, .context = in, .files = &in->records->files};
    const nd_status status = read_files(in, error);
    nd_zones_free(&in->zones);
    return status;
}

nd_status nd_records_read(const nd_traffic_options *options, nd_records *records, nd_result *result,
                          nd_error *error) {
    const nd_records empty = *records;
    reader in = {.options = options, .records = records, .result = result};
    const nd_status status = read_once(&in, error);
    const int orders = in.orders;
    if (!in.has_open_dates || orders == 0 || (orders & (orders - 1)) != 0) {
        return status;
    }
    nd_records_free(records);
    *records = empty;
    nd_notes_add(&result->assumptions,
                 "a file that does not tell day from month has them as the others do");
    in = (reader){.options = options, .records = records, .result = result, .known_orders = orders};
    return read_once(&in, error);
}

void nd_records_free(nd_records *records) {
    nd_spool_free(&records->spool);
    nd_names_free(&records->groups);
    nd_site_map_free(&records->map);
    free(records->files.lines_before.items);
}
