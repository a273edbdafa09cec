#include "traffic/records/rows.h"

#include <math.h>
#include <string.h>

#include "io/table/choices.h"
#include "io/table/repeats.h"
#include "io/time/stamp.h"
#include "traffic/records/cells.h"
#include "traffic/records/groups.h"
#include "traffic/records/length.h"
#include "traffic/scratch.h"
#include "traffic/zones.h"

enum { LONGEST_CALL_DAYS = 31, ROWS_AT_ONCE = 256 };

typedef struct {
    nd_reading_of_records *all;
    int lines_before; /* in the files before this one */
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
    nd_repeats repeats;
    nd_length_evidence evidence;
} reader;

static nd_status note_row(reader *in, nd_row_remark what, int line) {
    nd_count_row(&in->all->remarks[what], in->lines_before + line);
    in->records->skipped_rows += what != ND_ROW_VERY_LONG;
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
        return nd_zones_add(&in->all->zones, &taken->call, &taken->start, error);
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
    ND_TRY(nd_zones_add(&in->all->zones, &taken->call, &taken->start, error));
    return nd_zones_add(&in->all->zones, &far, &taken->start, error);
}

/* An end without a date of its own is on the start's clock. */
static nd_status locate(reader *in, nd_call_row *taken, int order, nd_error *error) {
    ND_TRY(nd_zones_locate(&in->all->zones, taken->start.days[order], &taken->start, error));
    return taken->end.orders == 0
               ? ND_OK
               : nd_zones_locate(&in->all->zones, taken->end.days[order], &taken->end, error);
}

static nd_status spool_row(reader *in, nd_call_row *taken, nd_error *error) {
    const int order = first_order(in->cells.orders);
    const int line = in->table.source->blamed_line = taken->call.line;
    ND_TRY(locate(in, taken, order, error));
    const double length_ms = length_ms_of(in, taken, order);
    if (isnan(length_ms)) {
        return note_row(in, ND_ROW_NO_LENGTH, line);
    }
    if (length_ms < 0 || length_ms > (double)LONGEST_CALL_DAYS * ND_DAY_MS) {
        return note_row(in, length_ms < 0 ? ND_ROW_BACKWARDS : ND_ROW_ENDLESS, line);
    }
    if (length_ms == 0 && (!in->layout.is_counts || taken->end.has_time)) {
        return note_row(in, ND_ROW_ZERO_LENGTH, line);
    }
    if (length_ms > ND_DAY_MS) {
        note_row(in, ND_ROW_VERY_LONG, line);
    }
    in->records->has_dates |= taken->start.orders != 0;
    taken->call.line += in->lines_before;
    in->all->dateless_line = taken->start.orders == 0 ? taken->call.line : in->all->dateless_line;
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
    in->all->has_call_ids |= legs->call != 0;
    in->all->short_number_rows += legs->may_be_internal && !in->options->keeps_internal;
    in->all->doubtful_rows += legs->is_doubtful;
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
        return note_row(in, ND_ROW_NO_TIME, line);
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
        return note_row(in, ND_ROW_NO_LENGTH, line);
    }
    ND_TRY(take_legs(in, &legs, &taken, error));
    ND_TRY(nd_call_groups_read(&in->table, layout, &legs, in->records, &taken.call, error));
    return keep_row(in, &taken, error);
}

static nd_status spool_open_rows(reader *in, nd_error *error) {
    if (in->is_dotted && in->cells.orders & 1 << ND_DAY_FIRST &&
        in->cells.orders != 1 << ND_DAY_FIRST) {
        nd_notes_add(&in->result->assumptions, "dates with dots have the day first");
        in->cells.orders = 1 << ND_DAY_FIRST;
    }
    in->all->orders &= in->cells.orders;
    in->cells.orders &=
        in->cells.orders & in->all->known_orders ? in->all->known_orders : ND_ANY_ORDER;
    if (in->open_line > 0 && in->cells.orders != 1 << first_order(in->cells.orders)) {
        in->all->has_open_dates = true;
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

/* Among several files, a warning about cells names its own. */
static void report_cells(const reader *in) {
    nd_notes *warnings = &in->result->warnings;
    nd_notes known = *warnings;
    *warnings = (nd_notes){0};
    nd_cells_report(&in->cells, in->result);
    nd_length_report(&in->evidence, &in->layout, in->result);
    const bool is_alone = in->records->files.paths->count == 1;
    for (int at = 0; at < nd_names_count(&warnings->lines); at++) {
        nd_notes_add(&known, "%s%s%s", is_alone ? "" : in->table.source->name, is_alone ? "" : ": ",
                     nd_name(&warnings->lines, at));
    }
    known.failed |= warnings->failed;
    nd_notes_free(warnings);
    *warnings = known;
    in->records->has_bare_seconds |= in->cells.has_bare_seconds;
}

static nd_status take_layout(reader *in, nd_error *error) {
    const int *columns = in->layout.columns;
    nd_records *records = in->records;
    if (records->rows > 0 && records->is_counts != in->layout.is_counts) {
        return ND_FAIL(error,
                       "call records and counts of calls cannot be added up, and the files before "
                       "this one hold %s: give one kind",
                       records->is_counts ? "counts" : "records");
    }
    records->is_counts = in->layout.is_counts;
    records->lacks_calls |= records->is_counts && columns[ND_COUNT_COLUMN] == ND_NONE;
    records->tells_losses |=
        columns[ND_OVERFLOW_COLUMN] != ND_NONE || columns[ND_TRUNKS_COLUMN] != ND_NONE;
    in->all->needs_period |= records->is_counts && columns[ND_END_COLUMN] == ND_NONE;
    in->all->has_segments |= has_segments(in);
    in->all->is_by_trunk = in->layout.is_by_trunk;
    return ND_OK;
}

static nd_status read_table(reader *in, nd_error *error) {
    const double known_rows = in->records->rows;
    ND_TRY(nd_call_layout_find(&in->table, in->options, &in->layout, &in->result->assumptions,
                               &in->result->warnings, error));
    ND_TRY(take_layout(in, error));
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
    nd_repeats_warn(&in->repeats,
                    in->layout.is_counts ? 0
                                         : ND_ALIKE_BY_CHANCE * (in->records->rows - known_rows),
                    in->table.source->name, &in->result->warnings);
    report_cells(in);
    return ND_OK;
}

nd_status nd_records_read_file(nd_reading_of_records *all, nd_source *source, nd_error *error) {
    const nd_ints *lines_before = &all->records->files.lines_before;
    reader in = {.all = all,
                 .options = all->options,
                 .records = all->records,
                 .result = all->result,
                 .lines_before = lines_before->items[lines_before->count - 1]};
    in.cells = (nd_call_cells){.options = in.options,
                               .table = &in.table,
                               .layout = &in.layout,
                               .zones = &all->zones,
                               .orders = ND_ANY_ORDER};
    nd_status status = nd_table_open(&in.table, source, in.options->decimal, error);
    if (status == ND_OK) {
        nd_table_choose(&in.table, in.options->choices, NULL, NULL);
        status = read_table(&in, error);
    }
    if (in.open_rows != NULL) {
        fclose(in.open_rows);
    }
    nd_repeats_free(&in.repeats);
    nd_table_close(&in.table);
    return status;
}
