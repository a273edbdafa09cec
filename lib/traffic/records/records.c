#include "traffic/records/records.h"

#include <math.h>
#include <string.h>

#include "io/table/choices.h"
#include "io/table/repeats.h"
#include "io/time/stamp.h"
#include "io/workbook/workbook.h"
#include "traffic/gaps.h"
#include "traffic/records/cells.h"
#include "traffic/records/groups.h"
#include "traffic/records/length.h"
#include "traffic/records/period.h"
#include "traffic/scratch.h"
#include "traffic/zones.h"

enum { LONGEST_CALL_DAYS = 31, ROWS_AT_ONCE = 256 };

/* The share of rows that may be alike because two calls start and end in the same second. */
#define ALIKE_BY_CHANCE 0.01

/* What is said of rows. All but the last keep a row from counting. */
typedef enum { NO_TIME, NO_LENGTH, ZERO_LENGTH, BACKWARDS, ENDLESS, VERY_LONG, REMARKS } remark;

static const char *const REMARK_TEXTS[REMARKS] = {
    "left out for want of a date or time", "left out for want of a length or count",
    "left out for a length of zero",       "left out for ending before the start",
    "left out for lasting over 31 days",   "counted in spite of lasting over a day",
};

typedef struct {
    const nd_traffic_options *options;
    nd_records *records;
    nd_result *result;
    nd_table_reader table;
    nd_call_layout layout;
    nd_call_cells cells;
    FILE *open_rows;
    int open_count;
    int open_line; /* of the first whose date is open */
    nd_date_text open_text;
    bool is_dotted;
    int dateless_line;
    int first_day, last_day; /* of the rows on days that were not chosen */
    nd_zones zones;
    nd_row_count remarks[REMARKS];
    nd_repeats repeats;
    nd_length_evidence evidence;
    bool has_call_ids;
    int doubtful_rows, short_number_rows;
} reader;

static nd_status note_row(reader *in, remark what, int line) {
    nd_count_row(&in->remarks[what], line);
    in->records->skipped_rows += what != VERY_LONG;
    return ND_OK;
}

static int first_order(int orders) {
    return orders & 1 << ND_DAY_FIRST     ? ND_DAY_FIRST
           : orders & 1 << ND_MONTH_FIRST ? ND_MONTH_FIRST
                                          : ND_YEAR_FIRST;
}

static bool is_open(const nd_stamp *stamp, int orders) {
    for (int order = 0; order < ND_DATE_ORDERS; order++) {
        if (orders & 1 << order && stamp->days[order] != stamp->days[first_order(orders)]) {
            return true;
        }
    }
    return false;
}

/* From the start to the end. NAN without one. */
static double span_ms_of(const nd_call_row *taken, int order) {
    const nd_stamp *start = &taken->start;
    const nd_stamp *end = &taken->end;
    if (!end->has_time) {
        return NAN;
    }
    double length = end->time_ms - start->time_ms;
    if (start->has_zone && end->has_zone) {
        length -= (end->zone_minutes - start->zone_minutes) * (double)ND_MINUTE_MS;
    }
    if (start->orders == 0 || end->orders == 0) {
        /* Across midnight, unless the end is only a little early. */
        return length < -ND_HOUR_MS ? length + ND_DAY_MS : length;
    }
    return length + (end->days[order] - start->days[order]) * (double)ND_DAY_MS;
}

static nd_status spool_if_chosen(void *context, const nd_call *call, nd_error *error) {
    reader *in = context;
    const int day = (int)nd_floor_divide(call->start_ms, ND_DAY_MS);
    if (nd_day_is_chosen(&in->options->days, &in->options->except_days, day)) {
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

static double length_ms_of(reader *in, const nd_call_row *taken, int order) {
    nd_call_times times = taken->times;
    times.span = span_ms_of(taken, order);
    if (in->layout.is_counts) {
        return in->layout.columns[ND_END_COLUMN] == ND_NONE ? 0 : times.span;
    }
    if (in->layout.waits_for_answer) {
        return times.duration + (times.span > 0 && !times.ends_at_zero ? times.span : 0);
    }
    return nd_length_ms(&in->evidence, &in->layout, &times, taken->call.line);
}

/* A call from one trunk to another holds both. */
static nd_status spool_trunks(reader *in, nd_call_row *taken, nd_error *error) {
    if (!taken->has_two_trunks) {
        return nd_zones_add(&in->zones, &taken->call, &taken->start, error);
    }
    nd_call far = taken->call;
    far.is_extra = true;
    far.channels[0] = far.channels[1];
    far.groups[0] = far.groups[in->layout.is_by_trunk];
    far.groups[1] = taken->call.groups[1] = ND_NONE;
    if (taken->far_length_ms > 0 && taken->far_length_ms < far.length_ms) {
        far.start_ms += far.length_ms - (uint32_t)taken->far_length_ms;
        far.length_ms = (uint32_t)taken->far_length_ms;
    }
    ND_TRY(nd_zones_add(&in->zones, &taken->call, &taken->start, error));
    return nd_zones_add(&in->zones, &far, &taken->start, error);
}

static nd_status spool_row(reader *in, nd_call_row *taken, nd_error *error) {
    const int order = first_order(in->cells.orders);
    const double length_ms = length_ms_of(in, taken, order);
    const int line = taken->call.line;
    if (isnan(length_ms)) {
        return note_row(in, NO_LENGTH, line);
    }
    if (length_ms < 0 || length_ms > (double)LONGEST_CALL_DAYS * ND_DAY_MS) {
        return note_row(in, length_ms < 0 ? BACKWARDS : ENDLESS, line);
    }
    if (length_ms == 0 && (!in->layout.is_counts || taken->end.has_time)) {
        return note_row(in, ZERO_LENGTH, line);
    }
    if (length_ms > ND_DAY_MS) {
        note_row(in, VERY_LONG, line);
    }
    in->records->has_dates |= taken->start.orders != 0;
    in->dateless_line = taken->start.orders == 0 ? line : in->dateless_line;
    taken->call.length_ms = (uint32_t)length_ms;
    taken->call.start_ms = (int64_t)taken->start.days[order] * ND_DAY_MS + taken->start.time_ms;
    return spool_trunks(in, taken, error);
}

/* Puts the row aside until the whole file has had its say. */
static nd_status put_aside(reader *in, const nd_call_row *taken, bool has_open_date,
                           nd_error *error) {
    in->open_count++;
    if (has_open_date && in->open_line == 0) {
        const bool has_column = in->layout.columns[ND_DATE_COLUMN] != ND_NONE;
        const nd_column_role role = !is_open(&taken->start, in->cells.orders) ? ND_END_COLUMN
                                    : has_column                              ? ND_DATE_COLUMN
                                                                              : ND_START_COLUMN;
        snprintf(in->open_text.text, sizeof in->open_text.text, "%s",
                 nd_table_text(&in->table, in->layout.columns[role]));
        in->open_line = taken->call.line;
        in->is_dotted = taken->start.is_dotted;
    }
    return nd_scratch_write(&in->open_rows, taken, sizeof *taken, error);
}

static nd_status take_legs(reader *in, const nd_legs *legs, nd_call_row *taken, nd_error *error) {
    if (in->layout.is_counts) {
        return ND_OK;
    }
    taken->call.channels[0] = legs->ends[0].channel;
    taken->call.channels[1] = legs->ends[1].channel;
    taken->call.call = legs->call;
    taken->has_two_trunks = legs->ends[1].kind == ND_TRUNK_LEG && !legs->is_doubtful;
    in->has_call_ids |= legs->call != 0;
    in->short_number_rows += legs->may_be_internal && !in->options->keeps_internal;
    in->doubtful_rows += legs->is_doubtful;
    double talk_s = NAN;
    if (taken->has_two_trunks && legs->ends[1].joins_late) {
        ND_TRY(nd_cells_length(&in->cells, in->layout.fields[ND_TALK_FIELD], 1, &talk_s, error));
    }
    taken->far_length_ms = round(talk_s * 1000);
    return ND_OK;
}

static bool has_segments(const reader *in) {
    return in->layout.fields[ND_CONTINUATION_FIELD] != ND_NONE;
}

static nd_status keep_row(reader *in, nd_call_row *taken, nd_error *error) {
    /* The rows of one channel count once in any case. */
    if (in->layout.is_counts || taken->call.channels[0] == 0 || has_segments(in)) {
        ND_TRY(nd_repeats_add(&in->repeats, &in->table, error));
    }
    taken->times.span = span_ms_of(taken, first_order(in->cells.orders));
    const bool has_length = nd_length_learn(&in->evidence, &taken->times, taken->call.line);
    const bool has_open_date =
        is_open(&taken->start, in->cells.orders) || is_open(&taken->end, in->cells.orders);
    return has_open_date || !has_length ? put_aside(in, taken, has_open_date, error)
                                        : spool_row(in, taken, error);
}

static nd_status read_row(reader *in, nd_error *error) {
    const nd_call_layout *layout = &in->layout;
    const int line = in->table.source->blamed_line;
    nd_call_row taken = {.call = {.groups = {ND_NONE, ND_NONE}, .line = line}};
    in->records->rows++;
    ND_TRY(nd_cells_start(&in->cells, &taken.start, error));
    if (!taken.start.has_time) {
        return note_row(in, NO_TIME, line);
    }
    const nd_legs legs = nd_legs_read(&in->table, layout);
    if (legs.is_inner || (legs.is_internal && !in->options->keeps_internal)) {
        in->records->internal_rows++;
        return ND_OK;
    }
    ND_TRY(nd_cells_times(&in->cells, &taken, error));
    if (layout->is_counts ? isnan(taken.call.counted.calls)
                          : isnan(taken.times.duration) &&
                                (!taken.end.has_time || layout->is_named[ND_DURATION_COLUMN])) {
        return note_row(in, NO_LENGTH, line);
    }
    ND_TRY(take_legs(in, &legs, &taken, error));
    ND_TRY(
        nd_call_groups_read(&in->table, layout, &legs, &in->records->groups, &taken.call, error));
    return keep_row(in, &taken, error);
}

static nd_status spool_open_rows(reader *in, nd_error *error) {
    if (in->is_dotted && in->cells.orders & 1 << ND_DAY_FIRST &&
        in->cells.orders != 1 << ND_DAY_FIRST) {
        nd_notes_add(&in->result->assumptions, "dates with dots have the day first");
        in->cells.orders = 1 << ND_DAY_FIRST;
    }
    if (in->open_line > 0 && in->cells.orders != 1 << first_order(in->cells.orders)) {
        in->table.source->blamed_line = in->open_line;
        return ND_FAIL(error,
                       "no row tells which part of \"%s\" is the day: give --date-format, such "
                       "as %%d/%%m/%%Y or %%m/%%d/%%Y",
                       in->open_text.text);
    }
    ND_TRY(nd_length_settle(&in->evidence, &in->layout, error));
    nd_call_row rows[ROWS_AT_ONCE];
    for (int first = 0; first < in->open_count; first += ROWS_AT_ONCE) {
        const int left = in->open_count - first;
        const int count = left < ROWS_AT_ONCE ? left : ROWS_AT_ONCE;
        ND_TRY(nd_scratch_read(in->open_rows, first * (int64_t)sizeof *rows, rows,
                               (size_t)count * sizeof *rows, error));
        for (int at = 0; at < count; at++) {
            ND_TRY(spool_row(in, &rows[at], error));
        }
    }
    return ND_OK;
}

static void report_trunks(const reader *in) {
    const double internal = in->records->internal_rows;
    nd_notes_add_if(
        &in->result->warnings, internal > 0,
        "%.0f row%s left out as internal, with no trunk at either end%s", internal,
        nd_plural_is(internal),
        in->options->keeps_internal ? "" : ": --keep-internal counts calls between extensions");
    if (in->short_number_rows > 0 && !in->layout.is_by_trunk) {
        nd_notes_add(
            &in->result->warnings,
            "the load includes %d row%s between short numbers, on channels that may be phones: "
            "--group-by trunk gives the load of each",
            in->short_number_rows, nd_plural(in->short_number_rows));
    }
    if (in->doubtful_rows > 0 && !in->layout.is_by_trunk) {
        nd_notes_add(&in->result->warnings,
                     "%d row%s two ends that may both be trunks, and only one is counted: "
                     "--group-by trunk gives the load of each",
                     in->doubtful_rows, in->doubtful_rows == 1 ? " has" : "s have");
    }
}

static void report_remarks(const reader *in) {
    for (int what = 0; what < REMARKS; what++) {
        const int count = in->remarks[what].count;
        if (count > 0) {
            nd_notes_add(&in->result->warnings, "%d row%s %s (%sline %d)", count,
                         nd_plural_is(count), REMARK_TEXTS[what], count == 1 ? "" : "the first on ",
                         in->remarks[what].line);
        }
    }
    nd_repeats_warn(&in->repeats, in->layout.is_counts ? 0 : ALIKE_BY_CHANCE * in->records->rows,
                    in->table.source->name, &in->result->warnings);
    nd_notes_add_if(&in->result->warnings, !in->records->has_dates,
                    "the times have no dates, so they are taken as one "
                    "day: if a column has the dates, give --date");
    nd_cells_report(&in->cells, in->result);
    in->records->has_bare_seconds = in->cells.has_bare_seconds;
}

static nd_status check_rows(reader *in, nd_error *error) {
    if (in->records->has_dates && in->dateless_line > 0) {
        in->table.source->blamed_line = in->dateless_line;
        return ND_FAIL(error, "this time has no date, though others have: add it");
    }
    if (in->records->skipped_rows + in->records->internal_rows < in->records->rows) {
        return ND_OK;
    }
    if (in->records->internal_rows > 0 && !in->options->keeps_internal) {
        return ND_FAIL(error, "every call is internal and takes no trunk: to count them all the "
                              "same, give --keep-internal");
    }
    for (int what = 0; what < REMARKS; what++) {
        if (in->remarks[what].count > 0) {
            in->table.source->blamed_line = in->remarks[what].line;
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

static nd_status read_table(reader *in, nd_error *error) {
    ND_TRY(nd_call_layout_find(&in->table, in->options, &in->layout, &in->result->assumptions,
                               &in->result->warnings, error));
    in->records->is_counts = in->layout.is_counts;
    in->records->period_ms = (uint32_t)llround(in->options->period_s * 1000);
    ND_TRY(nd_table_next_of_all(&in->table, error));
    if (!nd_call_units_take(&in->table, &in->layout)) {
        nd_table_hold(&in->table);
    }
    ND_TRY(nd_call_row_next(&in->table, &in->layout, error));
    while (in->table.cells.count > 0) {
        ND_TRY(nd_watch_check(&in->options->watch, error));
        ND_TRY(read_row(in, error));
        ND_TRY(nd_call_row_next(&in->table, &in->layout, error));
    }
    ND_TRY(spool_open_rows(in, error));
    ND_TRY(check_rows(in, error));
    ND_TRY(nd_zones_finish(&in->zones, in->table.source, in->result, error));
    ND_TRY(check_days(in, error));
    report_remarks(in);
    report_trunks(in);
    nd_length_report(&in->evidence, &in->layout, in->result);
    ND_TRY(in->has_call_ids ? nd_gaps_fill(&in->records->spool, has_segments(in), error) : ND_OK);
    ND_TRY(nd_call_groups_check(&in->records->groups, &in->result->warnings, error));
    return in->layout.is_counts && in->layout.columns[ND_END_COLUMN] == ND_NONE
               ? nd_period_settle(in->records, in->table.source, in->result, error)
               : ND_OK;
}

nd_status nd_records_read(const char *path, const nd_traffic_options *options, nd_records *records,
                          nd_result *result, nd_error *error) {
    reader in = {.options = options, .records = records, .result = result};
    in.cells = (nd_call_cells){.options = options,
                               .table = &in.table,
                               .layout = &in.layout,
                               .zones = &in.zones,
                               .orders = ND_ANY_ORDER};
    in.zones = (nd_zones){.take = spool_if_chosen, .context = &in};
    nd_source source;
    const nd_table_input input = {options->sheet, options->limit_factor, &result->warnings};
    nd_status status = nd_source_open_table(&source, path, input, error);
    if (status == ND_OK) {
        status = nd_table_open(&in.table, &source, options->decimal, error);
    }
    if (status == ND_OK) {
        nd_table_choose(&in.table, options->choices, NULL, NULL);
        status = read_table(&in, error);
    }
    if (in.open_rows != NULL) {
        fclose(in.open_rows);
    }
    nd_zones_free(&in.zones);
    nd_repeats_free(&in.repeats);
    nd_table_close(&in.table);
    return nd_source_finish(&source, status, error);
}

void nd_records_free(nd_records *records) {
    nd_spool_free(&records->spool);
    nd_names_free(&records->groups);
}
