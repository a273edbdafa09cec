/* What makes a load look less than it is. Every day weighs the same in the mean, so a weekend, a
 * holiday or a stray date lowers it. */
#include "traffic/records/duration.h"
#include "traffic/work.h"

enum { LONGEST_GAP_DAYS = 366 };

/* Shares of the other days' traffic under which a weekend, and any day, is quiet. */
#define QUIET_WEEKEND 0.8
#define QUIET_DAY 0.4

static bool is_weekend(const nd_day_load *day) {
    return nd_weekday(day->day) >= ND_SATURDAY;
}

static bool warn_of_weekends(const nd_traffic_work *work) {
    double peaks[2] = {0};
    int counts[2] = {0};
    for (int at = 0; at < work->tally.days.count; at++) {
        const nd_day_load *day = &work->tally.days.items[at];
        peaks[is_weekend(day)] += day->peak.usage / ND_HOUR_MS;
        counts[is_weekend(day)]++;
    }
    if (counts[false] == 0 || counts[true] == 0 ||
        peaks[true] / counts[true] >= QUIET_WEEKEND * peaks[false] / counts[false]) {
        return false;
    }
    nd_notes_add(&work->result->warnings,
                 "weekends lower the mean, with a daily peak of %s against %s on other days: to "
                 "plan for those, give --days mon-fri",
                 nd_show(ND_LOAD, peaks[true] / counts[true]).text,
                 nd_show(ND_LOAD, peaks[false] / counts[false]).text);
    return true;
}

static void warn_of_quiet_days(const nd_traffic_work *work, bool passes_weekends) {
    const nd_day_load *days = work->tally.days.items;
    const int count = work->tally.days.count;
    const nd_day_load *quietest = NULL;
    int quiet_count = 0;
    for (const nd_day_load *day = days; day < days + count; day++) {
        if (day->calls * (count - 1) < QUIET_DAY * (work->tally.loads[0].calls - day->calls) &&
            !(passes_weekends && is_weekend(day))) {
            quiet_count++;
            quietest = quietest == NULL || day->calls < quietest->calls ? day : quietest;
        }
    }
    if (quietest != NULL) {
        nd_notes_add(&work->result->warnings,
                     "the mean is lowered by %d day%s with far fewer calls than the others, such "
                     "as %s (%s): give --except-days the days that you do not plan for",
                     quiet_count, nd_plural(quiet_count), nd_date_show(quietest->day).text,
                     nd_line_show(&work->records.files, quietest->line).text);
    }
}

static void warn_of_a_gap(const nd_traffic_work *work) {
    const nd_day_load *days = work->tally.days.items;
    for (int at = work->tally.days.count - 1; at > 0; at--) {
        if (days[at].day - days[at - 1].day > LONGEST_GAP_DAYS) {
            nd_notes_add(&work->result->warnings,
                         "no call falls between %s (%s) and %s (%s): check those dates",
                         nd_date_show(days[at - 1].day).text,
                         nd_line_show(&work->records.files, days[at - 1].line).text,
                         nd_date_show(days[at].day).text,
                         nd_line_show(&work->records.files, days[at].line).text);
            return;
        }
    }
}

static void warn_of_short_calls(const nd_traffic_work *work) {
    const double hold_s = nd_mean_hold_s(work->tally.loads);
    if (work->records.has_bare_seconds && hold_s < ND_SHORT_HOLD_S) {
        nd_notes_add(&work->result->warnings,
                     "lengths are read as seconds, and average only %s: if they are minutes, add "
                     "\"(min)\" to their heading",
                     nd_show(ND_TIME, hold_s).text);
    }
}

static void warn_of_groups_out_of_service(const nd_traffic_work *work) {
    const nd_tally *tally = &work->tally;
    int count = 0;
    int example = 0;
    for (int load = 1; load < tally->load_count; load++) {
        if (nd_days_in_service(&tally->loads[load]) < tally->days.count && count++ == 0) {
            example = load;
        }
    }
    if (count == 0) {
        return;
    }
    const char *names[2];
    nd_group_names(work, example - 1, names);
    nd_notes_add(&work->result->warnings,
                 "%d group%s in service for part of the time and averaged over those days alone, "
                 "such as %s%s%s from %s to %s: for the load of all groups on such days, give "
                 "--days",
                 count, nd_plural_is(count), names[0], names[1] == NULL ? "" : " to ",
                 names[1] == NULL ? "" : names[1],
                 nd_date_show(tally->days.items[tally->loads[example].first_day].day).text,
                 nd_date_show(tally->days.items[tally->loads[example].last_day].day).text);
}

void nd_traffic_warn(const nd_traffic_work *work) {
    warn_of_quiet_days(work, warn_of_weekends(work));
    warn_of_a_gap(work);
    warn_of_groups_out_of_service(work);
    warn_of_short_calls(work);
}
