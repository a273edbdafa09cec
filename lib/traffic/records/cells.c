#include "traffic/records/cells.h"

#include <math.h>
#include <string.h>

#include "base/text/digits.h"
#include "base/text/time_span.h"
#include "traffic/records/duration.h"
#include "traffic/records/usage.h"

static const char *cell(const nd_call_cells *in, nd_column_role role) {
    return nd_table_text(in->table, in->layout->columns[role]);
}

static nd_status read_stamp(nd_call_cells *in, const char *text, nd_stamp *stamp, nd_error *error) {
    const char *format = in->options->date_format;
    /* A format is for dates: a bare time needs none, and nor does a workbook's own date. */
    if (!nd_stamp_parse(text, format, stamp) &&
        (format == NULL || !nd_stamp_parse(text, NULL, stamp) ||
         (stamp->orders != 0 &&
          !(in->table->source->sheet != NULL && stamp->orders == ND_ANY_ORDER)))) {
        return format != NULL
                   ? ND_FAIL(error, "\"%.40s\" does not fit --date-format %.40s", text, format)
                   : ND_FAIL(error,
                             "\"%.40s\" is not a date or time in a known spelling: mend it, or "
                             "give --date-format, such as %%y%%m%%d",
                             text);
    }
    in->has_epoch |= stamp->is_epoch;
    nd_zones_complete(in->zones, nd_table_text(in->table, in->layout->fields[ND_ZONE_FIELD]),
                      stamp);
    if (stamp->orders == 0 || (in->orders & stamp->orders) == in->orders) {
        return ND_OK;
    }
    if ((in->orders & stamp->orders) == 0) {
        return ND_FAIL(error,
                       "\"%.40s\" has day and month in another order than line %d: use one order "
                       "throughout, as --date-format would state it",
                       text, in->order_line);
    }
    in->orders &= stamp->orders;
    in->order_line = in->table->source->blamed_line;
    return ND_OK;
}

nd_status nd_cells_start(nd_call_cells *in, nd_stamp *start, nd_error *error) {
    ND_TRY(read_stamp(in, cell(in, ND_START_COLUMN), start, error));
    in->ignores_date_column |= start->orders != 0 && in->layout->is_named[ND_DATE_COLUMN] &&
                               in->layout->columns[ND_DATE_COLUMN] != ND_NONE;
    if (start->orders == 0 && start->has_time && in->layout->columns[ND_DATE_COLUMN] != ND_NONE) {
        nd_stamp date;
        ND_TRY(read_stamp(in, cell(in, ND_DATE_COLUMN), &date, error));
        memcpy(start->days, date.days, sizeof date.days);
        start->orders = date.orders;
        start->is_dotted = date.is_dotted;
        start->has_time = date.orders != 0;
    }
    return ND_OK;
}

nd_status nd_cells_length(nd_call_cells *in, int column, double bare_s, double *seconds,
                          nd_error *error) {
    char room[ND_CELL_NUMBER_SIZE];
    char narrow[ND_TIME_SPAN_SIZE];
    const char *text = nd_time_span_plain(nd_table_text(in->table, column), narrow);
    const char *colon = strchr(text, ':');
    *seconds = NAN;
    if (!nd_has_digit(text)) {
        return ND_OK;
    }
    if (colon == NULL) {
        ND_TRY(nd_table_plain(in->table, column, room, &text, error));
    } else if (strchr(colon + 1, ':') == NULL && bare_s != 3600) {
        in->has_short_clock = true;
    }
    in->has_bare_seconds |= bare_s == 0 && text[strspn(text, "0123456789.")] == '\0';
    return nd_duration_parse(text, bare_s == 0 ? 1 : bare_s, seconds)
               ? ND_OK
               : ND_FAIL(error, "\"%.40s\" is not a length of time such as 200, 3min or 0:03:20",
                         text);
}

/* A single letter under "unit" is more likely a department than a unit of time. */
static double duration_unit_s(nd_call_cells *in) {
    const char *unit = nd_table_text(in->table, in->layout->fields[ND_UNIT_FIELD]);
    const double unit_s = *unit != '\0' && unit[1] != '\0' ? nd_duration_unit(unit) : 0;
    in->has_unit_column |= unit_s > 0;
    return unit_s > 0 ? unit_s : in->layout->duration_unit_s;
}

/* The duration with its parts. An empty cell is 0 if another is filled. */
static nd_status read_durations(nd_call_cells *in, nd_call_times *times, nd_error *error) {
    const nd_call_layout *layout = in->layout;
    const double unit_s = duration_unit_s(in);
    double seconds = NAN;
    ND_TRY(nd_cells_length(in, layout->columns[ND_DURATION_COLUMN], unit_s, &seconds, error));
    times->duration = round(seconds * 1000);
    double *sum = layout->are_parts_open ? &times->wait : &times->duration;
    for (int at = 0; at < layout->part_count; at++) {
        ND_TRY(nd_cells_length(in, layout->parts[at].column, layout->parts[at].unit_s, &seconds,
                               error));
        const char *text = nd_table_text(in->table, layout->parts[at].column);
        if (isnan(seconds) && text[strspn(text, "-")] != '\0') {
            nd_count_row(&in->unread_parts, in->table->source->blamed_line);
        } else if (seconds > 0) {
            *sum = (isnan(*sum) ? 0 : *sum) + round(seconds * 1000);
        }
    }
    times->duration = isnan(times->duration) && times->wait > 0 ? 0 : times->duration;
    return ND_OK;
}

/* The end, or else the answer if the length needs it. Beside a duration the end is only a check,
 * and one that cannot be read is none. */
static nd_status read_end(nd_call_cells *in, nd_call_row *taken, nd_error *error) {
    const nd_call_layout *layout = in->layout;
    const char *text = layout->waits_for_answer
                           ? nd_table_text(in->table, layout->fields[ND_ANSWER_FIELD])
                           : cell(in, ND_END_COLUMN);
    if (*text == '\0') {
        return ND_OK;
    }
    const nd_status status = read_stamp(in, text, &taken->end, error);
    if (status != ND_OK && taken->times.duration > 0 && !layout->is_talk) {
        taken->end = (nd_stamp){0};
        return ND_OK;
    }
    const char *colon = strchr(text, ':');
    taken->times.is_coarse = colon != NULL && strlen(colon) >= 3 && colon[3] != ':';
    taken->times.ends_at_zero = taken->end.has_time && taken->end.orders == 0 &&
                                taken->end.time_ms == 0 && !layout->is_counts;
    ND_TRY(status);
    return nd_zones_join(&taken->start, &taken->end, error);
}

/* Leaves NAN in the count if the row lacks it, or lacks the holding time that it needs. */
static nd_status read_count(nd_call_cells *in, nd_call *call, nd_error *error) {
    call->counted.calls = NAN;
    double hold_s = in->options->hold_s;
    if (nd_has_digit(cell(in, ND_COUNT_COLUMN))) {
        ND_TRY(nd_table_quantity(in->table, in->layout->columns[ND_COUNT_COLUMN], ND_NUMBER,
                                 ND_BASE_UNIT, &call->counted.calls, error));
    }
    if (in->options->hold_s == 0 && call->counted.calls > 0) {
        ND_TRY(nd_cells_length(in, in->layout->columns[ND_HOLD_COLUMN], in->layout->hold_unit_s,
                               &hold_s, error));
        call->counted.calls = hold_s > 0 ? call->counted.calls : NAN;
    }
    call->counted.usage = call->counted.calls * hold_s;
    return call->counted.usage > 1e15
               ? ND_FAIL(error, "\"%.40s\" calls are too many", cell(in, ND_COUNT_COLUMN))
               : ND_OK;
}

nd_status nd_cells_times(nd_call_cells *in, nd_call_row *taken, nd_error *error) {
    ND_TRY(read_durations(in, &taken->times, error));
    ND_TRY(read_end(in, taken, error));
    if (in->layout->columns[ND_USAGE_COLUMN] != ND_NONE) {
        return nd_usage_read(in, &taken->call, error);
    }
    return in->layout->is_counts ? read_count(in, &taken->call, error) : ND_OK;
}

void nd_cells_report(const nd_call_cells *in, nd_result *result) {
    const int unread = in->unread_parts.count;
    nd_notes_add_if(&result->warnings, unread > 0,
                    "%d cell%s of \"%s\" %s no number, and count%s as 0 (%sline %d)", unread,
                    nd_plural(unread), in->layout->part_names.text, unread == 1 ? "holds" : "hold",
                    unread == 1 ? "s" : "", unread == 1 ? "" : "the first on ",
                    in->unread_parts.line);
    nd_notes_add_if(&result->warnings, in->ignores_date_column,
                    "--date is not used where the start has its own date");
    nd_notes_add_if(&result->assumptions, in->has_unit_column,
                    "a duration is in the unit that its row names");
    nd_notes_add_if(&result->assumptions, in->has_epoch && in->zones->clock == NULL,
                    "times counted from 1970 are shown in UTC");
    nd_notes_add_if(&result->assumptions, in->has_short_clock,
                    "a length such as 3:20 is minutes and seconds");
}
