/* The report of a tally, and its flows. */
#include "traffic/traffic.h"

#include <math.h>
#include <string.h>

#include "model/network.h"
#include "queue/erlang.h"
#include "traffic/stamp.h"
#include "traffic/tally.h"

enum { SORTED_IN_MEMORY = 1 << 20, LONGEST_GAP_DAYS = 366, QUIET_DAY_FACTOR = 5 };

typedef struct {
    const nd_traffic_options *options;
    nd_records records;
    nd_tally tally;
    nd_result *result;
} study;

enum { GROUP, CALLS, ERLANGS, START, DAILY_PEAK, CONCURRENT, HOLD, SERVERS, BLOCKING, FIGURES };

/* The summary has the same figures, for all calls. */
static const nd_column GROUP_COLUMNS[FIGURES] = {
    ND_TEXT_COLUMN("group", "group"),
    ND_NUMBER_COLUMN("calls", "calls", ND_COUNT),
    ND_NUMBER_COLUMN("busy_hour_erlangs", "busy-hour load", ND_LOAD),
    ND_TEXT_COLUMN("busy_hour_start", "busy hour"),
    ND_NUMBER_COLUMN("daily_peak_erlangs", "mean daily peak", ND_LOAD),
    ND_NUMBER_COLUMN("peak_concurrent", "most at once", ND_COUNT),
    ND_NUMBER_COLUMN("mean_hold_s", "mean hold", ND_TIME),
    ND_NUMBER_COLUMN("servers", "trunks", ND_COUNT),
    ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
};

static nd_shown clock_of(int quarter) {
    nd_shown shown;
    snprintf(shown.text, sizeof shown.text, "%02d:%02d", quarter / 4 % 24, quarter % 4 * 15);
    return shown;
}

/* The mean load of an hour that has that usage over all days. */
static double mean_erlangs(const study *work, double usage) {
    return usage / ((double)ND_HOUR_MS * work->tally.days.count);
}

static int figure_count(const study *work) {
    return work->options->blocking > 0 ? FIGURES : SERVERS;
}

static void find_figures(const study *work, const nd_group_load *load, double figures[FIGURES]) {
    const nd_busy_hour hour = nd_busy_hour_of(load);
    double usage = 0;
    for (int quarter = 0; quarter < ND_QUARTERS; quarter++) {
        usage += load->usage[quarter];
    }
    figures[CALLS] = load->calls;
    figures[ERLANGS] = mean_erlangs(work, hour.usage);
    figures[START] = hour.quarter;
    figures[DAILY_PEAK] = mean_erlangs(work, load->peak_usage_sum);
    figures[CONCURRENT] = work->records.is_counts ? NAN : (double)load->peak_concurrent;
    figures[HOLD] = load->calls > 0 ? usage / 1000 / load->calls : NAN;
    if (work->options->blocking > 0) {
        figures[SERVERS] = nd_erlang_b_servers(figures[ERLANGS], work->options->blocking);
        figures[BLOCKING] =
            usage > 0 ? nd_erlang_b_loss(figures[ERLANGS], figures[SERVERS]).blocking : 0;
    }
}

static void add_summary(const study *work) {
    nd_result *result = work->result;
    const int days = work->tally.days.count;
    double figures[FIGURES] = {0};
    find_figures(work, work->tally.loads, figures);
    const nd_shown start = clock_of((int)figures[START]);
    for (int at = CALLS; at < figure_count(work); at++) {
        const nd_column *column = &GROUP_COLUMNS[at];
        if (at == START) {
            nd_summary_text(result, column->key, column->label, start.text);
        } else {
            nd_summary_number(result, column->key, column->label, column->quantity, figures[at]);
        }
    }
    nd_summary_number(result, "days", "days", ND_COUNT, days);
    nd_summary_number(result, "rows", "rows", ND_COUNT, work->records.rows);
    nd_summary_number(result, "merged_rows", "rows merged", ND_COUNT, work->tally.merged_rows);
    nd_summary_number(result, "skipped_rows", "rows left out", ND_COUNT,
                      work->records.skipped_rows);
    nd_result_verdict(result, "The busy hour is %s to %s, with %s over %d day%s.", start.text,
                      clock_of((int)figures[START] + 4).text,
                      nd_show(ND_LOAD, figures[ERLANGS]).text, days, nd_plural(days));
    if (work->options->blocking > 0) {
        nd_result_say(result, "It needs %.0f trunk%s for %s blocking.", figures[SERVERS],
                      nd_plural(figures[SERVERS]),
                      nd_show(ND_PROBABILITY, work->options->blocking).text);
    }
}

/* The names of a group's one or two columns. The second is NULL if there is one. */
static void split_group(const study *work, int group, const char *names[2]) {
    const char *name = nd_name(&work->records.groups, group);
    const char *joint = work->options->columns[ND_SECOND_GROUP_COLUMN] == NULL
                            ? NULL
                            : strstr(name, ND_GROUP_JOINT);
    const char *first =
        joint == NULL ? name : nd_pool_text(&work->result->pool, name, (size_t)(joint - name));
    names[0] = first == NULL ? name : first;
    names[1] = joint == NULL ? NULL : joint + 1;
}

static void add_groups(const study *work) {
    nd_table *table =
        nd_result_add_table(work->result, "groups", GROUP_COLUMNS, figure_count(work));
    for (int group = 0; group + 1 < work->tally.load_count; group++) {
        double figures[FIGURES] = {0};
        const char *names[2];
        find_figures(work, &work->tally.loads[1 + group], figures);
        split_group(work, group, names);
        nd_table_add_row(table, figures[ERLANGS]);
        nd_row_text(table, GROUP,
                    names[1] == NULL
                        ? names[0]
                        : nd_pool_format(&work->result->pool, "%s to %s", names[0], names[1]));
        for (int at = CALLS; at < figure_count(work); at++) {
            if (at != START) {
                nd_row_number(table, at, figures[at]);
            } else if (figures[CALLS] > 0) {
                nd_row_text(table, at, clock_of((int)figures[at]).text);
            }
        }
    }
}

static void add_profile(const study *work) {
    static const nd_column COLUMNS[] = {
        ND_TEXT_COLUMN("start", "quarter-hour"),
        ND_NUMBER_COLUMN("erlangs", "load", ND_LOAD),
        ND_NUMBER_COLUMN("hour_erlangs", "load of the hour from then", ND_LOAD),
    };
    const double *usage = work->tally.loads[0].usage;
    nd_table *table = nd_result_add_table(work->result, "profile", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int quarter = 0; quarter < ND_QUARTERS; quarter++) {
        double hour_usage = 0;
        for (int at = quarter; at < quarter + 4; at++) {
            hour_usage += usage[at % ND_QUARTERS];
        }
        nd_table_add_row(table, 0);
        nd_row_text(table, 0, clock_of(quarter).text);
        nd_row_number(table, 1, mean_erlangs(work, 4 * usage[quarter]));
        nd_row_number(table, 2, mean_erlangs(work, hour_usage));
    }
    if (table != NULL) {
        table->is_detail = true;
    }
}

static void add_days(const study *work) {
    static const nd_column COLUMNS[] = {
        ND_TEXT_COLUMN("date", "date"),
        ND_NUMBER_COLUMN("calls", "calls", ND_COUNT),
        ND_NUMBER_COLUMN("peak_erlangs", "peak load", ND_LOAD),
        ND_TEXT_COLUMN("peak_start", "peak hour"),
    };
    nd_table *table = nd_result_add_table(work->result, "days", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int at = 0; at < work->tally.days.count; at++) {
        const nd_day_load *day = &work->tally.days.items[at];
        nd_table_add_row(table, day->peak.usage);
        nd_row_text(table, 0, work->records.has_dates ? nd_date_show(day->day).text : NULL);
        nd_row_number(table, 1, day->calls);
        nd_row_number(table, 2, day->peak.usage / ND_HOUR_MS);
        nd_row_text(table, 3, clock_of(day->peak.quarter).text);
    }
}

/* Every day weighs the same in the mean, so a stray date or a weekend makes the load look less. */
static void warn_of_odd_days(const study *work) {
    const nd_day_load *days = work->tally.days.items;
    const int count = work->tally.days.count;
    const nd_day_load *quietest = days;
    int quiet_count = 0;
    int gap_at = 0;
    for (int at = 0; at < count; at++) {
        quiet_count += days[at].calls * QUIET_DAY_FACTOR < work->tally.loads[0].calls / count;
        quietest = days[at].calls < quietest->calls ? &days[at] : quietest;
        gap_at = at > 0 && days[at].day - days[at - 1].day > LONGEST_GAP_DAYS ? at : gap_at;
    }
    if (quiet_count > 0) {
        nd_notes_add(&work->result->warnings,
                     "the mean is lowered by %d day%s with under a fifth of the usual calls, such "
                     "as %s (line %d): leave out days that you do not plan for",
                     quiet_count, nd_plural(quiet_count), nd_date_show(quietest->day).text,
                     quietest->line);
    }
    if (gap_at > 0) {
        nd_notes_add(&work->result->warnings,
                     "no call falls between %s (line %d) and %s (line %d): check those dates",
                     nd_date_show(days[gap_at - 1].day).text, days[gap_at - 1].line,
                     nd_date_show(days[gap_at].day).text, days[gap_at].line);
    }
}

static void add_notes(const study *work) {
    nd_notes *assumptions = &work->result->assumptions;
    nd_notes_add(assumptions, "the busy hour is the four quarter-hours with the highest load, "
                              "averaged over the days on which a call starts");
    nd_notes_add(assumptions, "%s",
                 work->records.is_counts
                     ? "the load of an interval's calls falls evenly within that interval"
                     : "a call holds a trunk from its start to its end, ringing included");
    nd_notes_add(assumptions, "the load in the records is the offered load: none was turned away");
    if (work->tally.merged_rows > 0) {
        nd_notes_add(assumptions, "rows of one channel whose times overlap are one call");
    }
    if (work->options->blocking > 0) {
        nd_notes_add(assumptions, "calls come at random, and blocked ones are lost (Erlang B)");
    }
    if (work->tally.repeated_counts > 0) {
        nd_notes_add(assumptions, "counts with the same time are added up");
    }
    warn_of_odd_days(work);
}

/* `pairs` has the ends of the links so far: both directions share one group of trunks. */
static nd_status add_flow(nd_network *network, nd_names *pairs, const char *from, const char *to,
                          double erlangs, nd_error *error) {
    nd_flow flow = {.amount = erlangs};
    const nd_profile profile = nd_profile_of(ND_CALLS);
    ND_TRY(nd_network_add_node(network, from, &flow.from, error));
    ND_TRY(nd_network_add_node(network, to, &flow.to, error));
    char pair[32];
    snprintf(pair, sizeof pair, "%d %d", flow.from < flow.to ? flow.from : flow.to,
             flow.from < flow.to ? flow.to : flow.from);
    const int link_number = nd_names_add(pairs, pair);
    if (link_number == ND_NONE) {
        return ND_OUT_OF_MEMORY(error);
    }
    if (link_number == network->links.count) {
        const nd_link link = nd_link_between(flow.from, flow.to);
        ND_TRY(nd_network_add_link(network, NULL, &link, error));
    }
    ND_TRY(nd_matrix_add_profile(nd_last_matrix(network), &profile, &flow.profile, error));
    return nd_matrix_add_flow(nd_last_matrix(network), NULL, flow, error);
}

static nd_status add_flows(const study *work, nd_network *network, nd_names *pairs,
                           nd_error *error) {
    const int first = work->tally.load_count > 1 ? 1 : 0;
    int local_count = 0;
    for (int load = first; load < work->tally.load_count; load++) {
        const char *names[2] = {"outside", NULL};
        if (load > 0) {
            split_group(work, load - 1, names);
        }
        const char *from = names[1] == NULL ? work->options->site : names[0];
        const char *to = names[1] == NULL ? names[0] : names[1];
        const double erlangs = mean_erlangs(work, nd_busy_hour_of(&work->tally.loads[load]).usage);
        if (strcmp(from, to) == 0) {
            local_count++;
        } else if (erlangs > 0) {
            ND_TRY(add_flow(network, pairs, from, to, erlangs, error));
        }
    }
    if (network->links.count == 0) {
        return ND_FAIL(error, "no flow to save: every call ends at the node where it starts");
    }
    if (local_count > 0) {
        nd_notes_add(&work->result->warnings,
                     "no flow is saved for %d group%s whose calls end at the node where they start",
                     local_count, nd_plural(local_count));
    }
    if (first > 0) {
        nd_notes_add(&work->result->assumptions, "each saved flow has its own busy hour's load");
    }
    return nd_matrix_finish(nd_last_matrix(network), network->nodes.count, error);
}

static nd_status make_flows(const study *work, nd_network **flows, nd_error *error) {
    *flows = nd_network_new();
    if (*flows == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    (*flows)->targets.max_blocking = work->options->blocking > 0 ? work->options->blocking : NAN;
    nd_names pairs = {0};
    const nd_status status = add_flows(work, *flows, &pairs, error);
    nd_names_free(&pairs);
    return status;
}

static nd_status run_study(const char *path, study *work, nd_network **flows, nd_error *error) {
    ND_TRY(nd_records_read(path, work->options, &work->records, work->result, error));
    ND_TRY(nd_tally_records(&work->records, &work->tally, error));
    if (work->tally.days.count == 0) {
        return ND_FAIL(error, "%s: every count is 0, so there is no busy hour", path);
    }
    add_summary(work);
    if (work->tally.load_count > 1) {
        add_groups(work);
    }
    add_profile(work);
    add_days(work);
    add_notes(work);
    return flows == NULL ? ND_OK : make_flows(work, flows, error);
}

nd_status nd_traffic_study(const char *path, const nd_traffic_options *options, nd_result **result,
                           nd_network **flows, nd_error *error) {
    study work = {.options = options,
                  .records = {.spool = {.run_size = SORTED_IN_MEMORY}},
                  .result = nd_result_new("traffic")};
    const nd_status status =
        work.result == NULL ? ND_OUT_OF_MEMORY(error) : run_study(path, &work, flows, error);
    nd_tally_free(&work.tally);
    nd_records_free(&work.records);
    return nd_result_finish(work.result, status, result, error);
}
