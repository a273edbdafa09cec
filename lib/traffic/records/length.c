#include "traffic/records/length.h"

#include <math.h>

#include "io/time/stamp.h"

/* Each time in a record is rounded on its own. */
enum { ROUNDING_MS = 1000 };

bool nd_length_learn(nd_length_evidence *evidence, const nd_call_times *times, int line) {
    if (times->ends_at_zero && isnan(times->duration)) {
        evidence->zero_is_no_end |= times->span > ND_HOUR_MS;
        return evidence->zero_is_no_end;
    }
    if (times->wait > 0 && !isnan(times->duration)) {
        evidence->wait_exceeds_duration |= times->wait > times->duration + ROUNDING_MS;
        evidence->wait_equals_duration |= times->wait == times->duration;
        evidence->wait_line = evidence->wait_line == 0 ? line : evidence->wait_line;
        return evidence->wait_exceeds_duration;
    }
    return true;
}

nd_status nd_length_settle(const nd_length_evidence *evidence, const nd_call_layout *layout,
                           nd_error *error) {
    if (evidence->wait_line == 0 || evidence->wait_exceeds_duration ||
        evidence->wait_equals_duration) {
        return ND_OK;
    }
    const char *duration = layout->duration_name.text;
    return ND_FAIL(error,
                   "no row tells whether \"%s\" includes \"%s\": give --duration \"%s\" if it "
                   "does, or --duration \"%s+%s\"",
                   duration, layout->part_names.text, duration, duration, layout->part_names.text);
}

/* Whether the two differ by just the hour that summer time moves the clock. */
static bool has_clock_moved(double span, double duration) {
    return duration > 0 && fabs(fabs(span - duration) - ND_HOUR_MS) <= ROUNDING_MS;
}

double nd_length_ms(nd_length_evidence *evidence, const nd_call_layout *layout,
                    const nd_call_times *times, int line) {
    const double span = times->span;
    double duration = times->duration;
    if (times->wait > 0 && evidence->wait_exceeds_duration) {
        duration = (isnan(duration) ? 0 : duration) + times->wait;
    }
    if (isnan(duration) || isnan(span)) {
        return isnan(span) || (times->ends_at_zero && evidence->zero_is_no_end) ? duration : span;
    }
    const double excess = duration - span;
    if (layout->is_talk && !times->is_coarse && !times->ends_at_zero &&
        fabs(excess) <= ROUNDING_MS) {
        return span;
    }
    if (fabs(excess) <= (times->is_coarse ? ND_MINUTE_MS : ROUNDING_MS) || times->ends_at_zero) {
        return duration;
    }
    if (span < 0 || has_clock_moved(span, duration)) {
        nd_count_row(&evidence->clock_moved, line);
        return duration;
    }
    nd_count_row(excess > 0 ? &evidence->too_long : &evidence->too_short, line);
    return layout->is_named[ND_DURATION_COLUMN] || (span == 0 && duration > 0) ? duration : span;
}

static void note_rows(nd_notes *notes, nd_row_count rows, const char *name, const char *finding,
                      const char *outcome) {
    nd_notes_add_if(notes, rows.count > 0, "\"%s\" %s in %d row%s (%sline %d): %s", name, finding,
                    rows.count, nd_plural(rows.count), rows.count == 1 ? "" : "the first on ",
                    rows.line, outcome);
}

void nd_length_report(const nd_length_evidence *evidence, const nd_call_layout *layout,
                      nd_result *result) {
    const char *name = layout->duration_name.text;
    const bool is_named = layout->is_named[ND_DURATION_COLUMN];
    const char *outcome = is_named ? "to go by the end, leave out --duration"
                                   : "the end is believed, unless you give --duration";
    note_rows(&result->warnings, evidence->too_long, name,
              "is more than the time from start to end", outcome);
    note_rows(layout->is_talk && !is_named ? &result->assumptions : &result->warnings,
              evidence->too_short, name, "is less than the time from start to end", outcome);
    note_rows(&result->warnings, evidence->clock_moved, name,
              "goes with an end that is an hour off or before the start",
              "it is believed, unless you give --end");
    if (evidence->wait_exceeds_duration) {
        nd_notes_add(&result->assumptions,
                     "\"%s\" is added to \"%s\", which is too short to hold it",
                     layout->part_names.text, name);
    } else if (evidence->wait_line > 0) {
        nd_notes_add(&result->assumptions, "\"%s\" includes \"%s\", since the two can be equal",
                     name, layout->part_names.text);
    }
    nd_notes_add_if(&result->assumptions, evidence->zero_is_no_end,
                    "an end of 0:00:00 stands for none");
}
