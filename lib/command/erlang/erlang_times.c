#include "command/erlang/erlang_times.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/digits.h"
#include "io/table/table.h"
#include "io/time/stamp.h"
#include "numeric/order.h"

#define HOUR_S 3600.0
/* Stamps that a poller writes, or a spreadsheet rounds, are off by a little. */
#define SLACK 0.02

/* The first of the two times in "09:00-09:30" or "09:00 to 09:30". */
static bool read_range(const char *text, nd_stamp *stamp) {
    char start[64];
    const size_t colon = strcspn(text, ":");
    const size_t length = colon + strspn(text + colon, ":0123456789");
    snprintf(start, sizeof start, "%.*s", (int)length, text);
    return strchr(text + length, ':') != NULL && nd_stamp_parse(start, NULL, stamp);
}

/* As 0930 or 9.30, which only a heading can tell from a number. */
static bool read_plain_clock(const char *text, double *time_ms) {
    const int width = nd_digits_at(text);
    const bool is_dotted = (width == 1 || width == 2) && text[width] == '.' &&
                           nd_digits_at(text + width + 1) == 2 && text[width + 3] == '\0';
    if (!is_dotted && (width < 3 || width > 4 || text[width] != '\0')) {
        return false;
    }
    const long minute = strtol(text + strlen(text) - 2, NULL, 10);
    const long hour = strtol(text, NULL, 10) / (is_dotted ? 1 : 100);
    *time_ms = (double)(hour * ND_HOUR_MS + minute * ND_MINUTE_MS);
    return hour < 24 && minute < 60 && minute % 5 == 0;
}

bool nd_row_time_of(const char *heading, const char *text, double *time_ms) {
    const nd_heading name = nd_heading_of(heading);
    if (nd_heading_is(&name, "|time|start|start_time|interval|interval_start|slot|time_of_day|") &&
        read_plain_clock(text, time_ms)) {
        return true;
    }
    nd_stamp stamp;
    if (!nd_stamp_parse(text, NULL, &stamp) && !read_range(text, &stamp)) {
        return false;
    }
    /* The order of day and month does not matter within a day, and most steps are. */
    nd_date_order order = 0;
    while (order < ND_DATE_ORDERS && (stamp.orders & (1 << order)) == 0) {
        order++;
    }
    *time_ms = stamp.time_ms + (order < ND_DATE_ORDERS ? stamp.days[order] : 0) * (double)ND_DAY_MS;
    return stamp.has_time;
}

bool nd_row_times_may_be_lengths(const nd_row_times *times) {
    for (int at = 1; at < times->count; at++) {
        if (times->items[at] != times->items[0]) {
            return false;
        }
    }
    return times->count > 0 && times->items[0] > 0 && times->items[0] < ND_HOUR_MS;
}

static bool are_alike(double one, double other) {
    return fabs(one - other) <= SLACK * other;
}

nd_row_step nd_row_step_of(nd_row_times *times) {
    nd_row_step step = {0, 0};
    if (times->count < 2) {
        return step;
    }
    /* The gaps take the place of the times. */
    double *gaps = times->items;
    int count = 0;
    qsort(gaps, (size_t)times->count, sizeof *gaps, nd_ascending);
    for (int at = 1; at < times->count; at++) {
        const double gap_s = round((times->items[at] - times->items[at - 1]) / 1000);
        if (gap_s > 0) {
            gaps[count++] = gap_s;
        }
    }
    times->count = 0;
    if (count == 0) {
        return step;
    }
    qsort(gaps, (size_t)count, sizeof *gaps, nd_ascending);
    const double median = gaps[(count - 1) / 2];
    for (int at = 0; at < count; at++) {
        step.count += are_alike(gaps[at], median);
    }
    const double minutes = 60 * round(median / 60);
    if (2 * step.count >= count && median < 23 * HOUR_S) {
        step.seconds = are_alike(median, minutes) ? minutes : median;
    }
    return step;
}

nd_status nd_row_step_check(nd_row_step step, double period_s, nd_notes *warnings,
                            nd_error *error) {
    const double minutes = step.seconds / 60;
    if (step.seconds == 0 || are_alike(step.seconds, isnan(period_s) ? HOUR_S : period_s)) {
        return ND_OK;
    }
    if (isnan(period_s)) {
        return ND_FAIL(error,
                       "the rows are %g minutes apart: give --period %gmin, or if each has the "
                       "traffic of an hour, a column \"period\" that says 1h",
                       minutes, minutes);
    }
    if (step.seconds > period_s && (step.count < 2 || step.seconds > HOUR_S)) {
        nd_notes_add(warnings,
                     "the rows are %g minutes apart, and --period is %g: if they leave no time "
                     "out, give --period %gmin",
                     minutes, period_s / 60, minutes);
        return ND_OK;
    }
    return ND_FAIL(error,
                   "the rows are %g minutes apart, but --period is %g: give --period %gmin, or if "
                   "each has the traffic of %g minutes, a column \"period\" that says %gmin",
                   minutes, period_s / 60, minutes, period_s / 60, period_s / 60);
}
