/* The report of a tally. */
#include "traffic/traffic.h"

#include <math.h>

#include "queue/groups/erlang.h"
#include "traffic/work.h"

enum { SORTED_IN_MEMORY = 1 << 20 };

enum {
    ID,
    FROM,
    TO,
    CALLS,
    ERLANGS,
    START,
    DAILY_PEAK,
    CONCURRENT,
    HOLD,
    SERVERS,
    BLOCKING,
    NORMAL,
    HIGH,
    FIGURES
};

/* The summary has the same figures, for all calls. */
static const nd_column GROUP_COLUMNS[FIGURES] = {
    ND_TEXT_COLUMN("id", "group"),
    ND_TEXT_COLUMN("from", NULL),
    ND_TEXT_COLUMN("to", NULL),
    ND_NUMBER_COLUMN("calls", "calls", ND_COUNT),
    ND_NUMBER_COLUMN("busy_hour_erlangs", "busy-hour load", ND_LOAD),
    ND_TEXT_COLUMN("busy_hour_start", "busy hour"),
    ND_NUMBER_COLUMN("daily_peak_erlangs", "mean daily peak", ND_LOAD),
    ND_NUMBER_COLUMN("peak_concurrent", "most at once", ND_COUNT),
    ND_NUMBER_COLUMN("mean_hold_s", "mean hold", ND_TIME),
    ND_NUMBER_COLUMN("servers", "trunks", ND_COUNT),
    ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    ND_NUMBER_COLUMN("normal_load_erlangs", "normal load", ND_LOAD),
    ND_NUMBER_COLUMN("high_load_erlangs", "high load", ND_LOAD),
};

static nd_shown clock_of(int quarter) {
    nd_shown shown;
    snprintf(shown.text, sizeof shown.text, "%02d:%02d", quarter / 4 % 24, quarter % 4 * 15);
    return shown;
}

static bool has_figure(const nd_traffic_work *work, int figure) {
    return work->options->blocking > 0 || (figure != SERVERS && figure != BLOCKING);
}

static bool has_month(const nd_traffic_work *work) {
    return work->tally.fullest_month_days >= ND_NORMAL_LOAD_RANK;
}

static void find_figures(const nd_traffic_work *work, const nd_group_load *load,
                         double figures[FIGURES]) {
    const nd_busy_hour hour = nd_busy_hour_of(load);
    figures[CALLS] = work->records.lacks_calls ? NAN : load->calls;
    figures[ERLANGS] = nd_group_erlangs(load, hour.usage);
    figures[START] = hour.quarter;
    figures[DAILY_PEAK] = nd_group_erlangs(load, load->peak_usage_sum);
    figures[CONCURRENT] = work->records.is_counts ? NAN : (double)load->peak_concurrent;
    figures[HOLD] = work->records.lacks_calls ? NAN : nd_mean_hold_s(load);
    figures[NORMAL] = has_month(work) ? load->normal_usage / ND_HOUR_MS : NAN;
    figures[HIGH] = has_month(work) ? load->high_usage / ND_HOUR_MS : NAN;
    if (work->options->blocking > 0) {
        figures[SERVERS] = nd_erlang_b_servers(figures[ERLANGS], work->options->blocking);
        figures[BLOCKING] =
            hour.usage > 0 ? nd_erlang_b_loss(figures[ERLANGS], figures[SERVERS]).blocking : 0;
    }
}

static void say_trunks(const nd_traffic_work *work, double shared, double apart) {
    const nd_shown blocking = nd_show(ND_PROBABILITY, work->options->blocking);
    const int groups = work->tally.load_count - 1;
    if (groups < 2) {
        nd_result_say(work->result, "It needs %.0f trunk%s for %s blocking.", shared,
                      nd_plural(shared), blocking.text);
        return;
    }
    nd_result_say(
        work->result,
        "The %d groups need %.0f trunk%s for %s blocking, or %.0f if all calls share one group.",
        groups, apart, nd_plural(apart), blocking.text, shared);
}

/* `apart` is the sum of the groups' trunks. */
static nd_traffic_outcome add_summary(const nd_traffic_work *work, double apart) {
    nd_result *result = work->result;
    const int days = work->tally.days.count;
    double figures[FIGURES] = {0};
    find_figures(work, work->tally.loads, figures);
    const nd_shown start = clock_of((int)figures[START]);
    const bool is_apart = work->tally.load_count > 2 && work->options->blocking > 0;
    for (int at = CALLS; at < FIGURES; at++) {
        const nd_column *column = &GROUP_COLUMNS[at];
        const char *label = at == SERVERS && is_apart ? "trunks, shared" : column->label;
        if (at == SERVERS && has_figure(work, at) && work->tally.load_count > 1) {
            nd_summary_number(result, "group_servers", is_apart ? "trunks, apart" : NULL, ND_COUNT,
                              apart);
        }
        if (at == START) {
            nd_summary_text(result, column->key, label, start.text);
        } else if (has_figure(work, at) && at < NORMAL) {
            nd_summary_number(result, column->key, label, column->quantity, figures[at]);
        }
    }
    nd_summary_number(result, "days", "days", ND_COUNT, days);
    nd_summary_number(result, "rows", "rows", ND_COUNT, work->records.rows);
    nd_summary_number(result, "merged_rows", "rows merged", ND_COUNT, work->tally.merged_rows);
    nd_summary_number(result, "skipped_rows", "rows left out", ND_COUNT,
                      work->records.skipped_rows);
    nd_summary_number(result, "internal_rows",
                      work->records.internal_rows > 0 ? "internal rows" : NULL, ND_COUNT,
                      work->records.internal_rows);
    nd_summary_number(result, "other_day_rows",
                      nd_picks_days(work->options) ? "on other days" : NULL, ND_COUNT,
                      work->records.other_day_rows);
    for (int at = NORMAL; at < FIGURES; at++) {
        nd_summary_number(result, GROUP_COLUMNS[at].key,
                          has_month(work) ? GROUP_COLUMNS[at].label : NULL, ND_LOAD, figures[at]);
    }
    nd_summary_number(result, "repeated_rows",
                      work->records.repeated_rows > 0 ? "in two files" : NULL, ND_COUNT,
                      work->records.repeated_rows);
    if (work->options->map != NULL) {
        nd_summary_number(result, "unmatched_rows", "rows with no site", ND_COUNT,
                          work->records.map.stray_rows);
    }
    nd_result_verdict(result, "The busy hour is %s to %s, with %s over %d day%s.", start.text,
                      clock_of((int)figures[START] + 4).text,
                      nd_show(ND_LOAD, figures[ERLANGS]).text, days, nd_plural(days));
    if (work->options->blocking > 0) {
        say_trunks(work, figures[SERVERS], apart);
    }
    return (nd_traffic_outcome){figures[ERLANGS], figures[SERVERS]};
}

/* Gives the sum of their trunks. */
static double add_groups(const nd_traffic_work *work) {
    nd_column columns[FIGURES];
    int places[FIGURES];
    int count = 0;
    for (int at = 0; at < FIGURES; at++) {
        places[at] = count;
        columns[count] = GROUP_COLUMNS[at];
        count += has_figure(work, at);
    }
    nd_table *table = nd_result_add_table(work->result, "groups", columns, count);
    double trunks = 0;
    for (int group = 0; group + 1 < work->tally.load_count; group++) {
        double figures[FIGURES] = {0};
        const char *names[2];
        find_figures(work, &work->tally.loads[1 + group], figures);
        nd_group_names(work, group, names);
        nd_table_add_row(table, figures[ERLANGS]);
        nd_row_text(table, FROM, names[1] == NULL ? NULL : names[0]);
        nd_row_text(table, TO, names[1]);
        nd_row_text(table, ID,
                    names[1] == NULL
                        ? names[0]
                        : nd_pool_format(&work->result->pool, "%s to %s", names[0], names[1]));
        for (int at = CALLS; at < FIGURES; at++) {
            if (at != START && has_figure(work, at)) {
                nd_row_number(table, places[at], figures[at]);
            }
        }
        nd_row_text(table, START, figures[ERLANGS] > 0 ? clock_of((int)figures[START]).text : NULL);
        trunks += figures[SERVERS];
    }
    return trunks;
}

static void add_profile(const nd_traffic_work *work) {
    static const nd_column COLUMNS[] = {
        ND_TEXT_COLUMN("start", "quarter-hour"),
        ND_NUMBER_COLUMN("load_erlangs", "load", ND_LOAD),
        ND_NUMBER_COLUMN("hour_erlangs", "load of the hour from then", ND_LOAD),
    };
    const nd_group_load *all = &work->tally.loads[0];
    nd_table *table = nd_result_add_table(work->result, "profile", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int quarter = 0; quarter < ND_QUARTERS; quarter++) {
        nd_table_add_row(table, 0);
        nd_row_text(table, 0, clock_of(quarter).text);
        nd_row_number(table, 1, nd_group_erlangs(all, 4 * all->usage[quarter]));
        nd_row_number(table, 2, nd_group_erlangs(all, nd_hour_usage(all, quarter)));
    }
    if (table != NULL) {
        table->is_detail = true;
    }
}

static void add_days(const nd_traffic_work *work) {
    enum { DATE, WEEKDAY, DAY_CALLS, PEAK, PEAK_START };
    static const nd_column COLUMNS[] = {
        ND_TEXT_COLUMN("date", "date"),
        ND_TEXT_COLUMN("weekday", "day"),
        ND_NUMBER_COLUMN("calls", "calls", ND_COUNT),
        ND_NUMBER_COLUMN("peak_erlangs", "peak load", ND_LOAD),
        ND_TEXT_COLUMN("peak_start", "peak hour"),
    };
    nd_table *table = nd_result_add_table(work->result, "days", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int at = 0; at < work->tally.days.count; at++) {
        const nd_day_load *day = &work->tally.days.items[at];
        nd_table_add_row(table, day->peak.usage);
        if (work->records.has_dates) {
            nd_row_text(table, DATE, nd_date_show(day->day).text);
            nd_row_text(table, WEEKDAY, ND_WEEKDAYS[nd_weekday(day->day)]);
        }
        nd_row_number(table, DAY_CALLS, work->records.lacks_calls ? NAN : day->calls);
        nd_row_number(table, PEAK, day->peak.usage / ND_HOUR_MS);
        nd_row_text(table, PEAK_START, clock_of(day->peak.quarter).text);
    }
}

static void add_notes(const nd_traffic_work *work) {
    nd_notes *assumptions = &work->result->assumptions;
    nd_notes_add(assumptions, "the busy hour is the four quarter-hours with the highest load, "
                              "averaged over the days on which a call starts");
    nd_notes_add(assumptions, "%s",
                 work->records.is_counts
                     ? "the load of an interval's calls falls evenly within that interval"
                     : "a call holds a trunk from its start to its end, ringing included");
    nd_notes_add_if(assumptions, !work->records.tells_losses,
                    "the load in the records is the offered load: none was turned away");
    nd_notes_add_if(assumptions, has_month(work),
                    "normal and high load are the fourth and second highest daily peaks of a "
                    "calendar month (ITU-T E.500), in the month where each is highest; the fullest "
                    "month has %d days of records",
                    work->tally.fullest_month_days);
    nd_notes_add_if(assumptions, work->tally.merged_rows > 0,
                    "rows of one channel whose times overlap are one call, and so are "
                    "rows with one call's identifier, with the waits between them");
    nd_notes_add_if(assumptions, work->options->blocking > 0,
                    "calls come at random, and blocked ones are lost (Erlang B)");
    nd_notes_add_if(assumptions, work->tally.repeated_counts > 0,
                    "counts with the same time are added up");
    nd_traffic_warn(work);
}

static nd_status run_study(nd_traffic_work *work, nd_traffic_outcome *outcome, nd_error *error) {
    ND_TRY(nd_records_read(work->options, &work->records, work->result, error));
    ND_TRY(nd_tally_records(&work->records, &work->tally, error));
    if (work->tally.days.count == 0) {
        return ND_FAIL(error, "%s: every count is 0, so there is no busy hour",
                       work->records.files.paths->items[0]);
    }
    work->result->is_summary_main = work->tally.load_count == 1;
    *outcome = add_summary(work, work->tally.load_count > 1 ? add_groups(work) : 0);
    if (work->options->map != NULL) {
        nd_site_map_report(&work->records.map, work->result);
    }
    add_profile(work);
    add_days(work);
    add_notes(work);
    return work->options->makes_flows ? nd_traffic_flows(work, &work->result->network, error)
                                      : ND_OK;
}

nd_status nd_traffic_study(const char *const *paths, int path_count,
                           const nd_traffic_options *options, nd_traffic_outcome *outcome,
                           nd_result **result, nd_error *error) {
    nd_paths files = {0};
    nd_traffic_work work = {
        .options = options,
        .records = {.spool = {.run_size = SORTED_IN_MEMORY}, .files = {.paths = &files}},
        .result = nd_result_new("traffic")};
    nd_status status = work.result == NULL
                           ? ND_OUT_OF_MEMORY(error)
                           : nd_paths_list(&files, paths, path_count, "call records",
                                           &work.result->warnings, error);
    status = status == ND_OK ? run_study(&work, outcome, error) : status;
    nd_paths_free(&files);
    nd_tally_free(&work.tally);
    nd_records_free(&work.records);
    return nd_result_finish(work.result, status, result, error);
}
