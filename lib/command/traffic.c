/* netdim traffic */
#include "traffic/traffic.h"

#include <stdlib.h>

#include "command/erlang/curve.h"
#include "command/options/command.h"
#include "command/options/output.h"
#include "command/options/tables.h"

enum { MOST_DAYS = 100000 };

static const nd_option_spec RECORDS = {"records", "RECORDS",
                                       "call records, or counts of calls: files or folders",
                                       .kind = ND_INPUT_FILE, .repeatable = true};

static const nd_option_spec START = {"start", "COLUMN", "when a call or an interval starts",
                                     .kind = ND_TEXT};
static const nd_option_spec DURATION = {
    "duration", "COLUMN", "how long a call lasts, or a sum: talk+ring", .kind = ND_TEXT};
static const nd_option_spec END = {"end", "COLUMN", "when it ends", .kind = ND_TEXT};
static const nd_option_spec DATE = {"date", "COLUMN", "the date, if the start has none",
                                    .kind = ND_TEXT};
static const nd_option_spec CHANNEL = {
    "channel", "COLUMN", "rows that share it and overlap in time are one call", .kind = ND_TEXT};
static const nd_option_spec DATE_FORMAT = {"date-format", "FORMAT",
                                           "how dates are spelled: %d/%m/%Y", .kind = ND_TEXT};

static const nd_option_spec COUNT = {"count", "COLUMN", "the calls of each interval",
                                     .kind = ND_TEXT};
static const nd_option_spec HOLD = {"hold",
                                    "TIME",
                                    "their mean holding time, or the column with it",
                                    .kind = ND_TEXT,
                                    .quantity = ND_TIME,
                                    .spellings = "|aht|",
                                    .doubt = ND_HOLD_DOUBT};
static const nd_option_spec PERIOD = {"period",
                                      "TIME",
                                      "the length of an interval (default: the step between rows)",
                                      ND_QUANTITY,
                                      ND_TIME,
                                      .positive = true,
                                      .spellings = "|interval|",
                                      .doubt = ND_PERIOD_DOUBT};

static const nd_option_spec USAGE = {"usage", "COLUMN",
                                     "the load that was carried in each interval", .kind = ND_TEXT};
static const nd_option_spec USAGE_UNIT = {"usage-unit", "UNIT", "if its heading has none",
                                          ND_CHOICE, .choices = ND_USAGE_UNITS};
static const nd_option_spec OVERFLOWS = {"overflow", "COLUMN", "the calls that found no trunk",
                                         .kind = ND_TEXT};

static const nd_option_spec TIMEZONE = {"timezone", "ZONE",
                                        "the clock on which hours are counted: Europe/Paris",
                                        ND_TEXT, .spellings = "|tz|zone|"};
static const nd_option_spec FROM_TIMEZONE = {"from-timezone", "ZONE",
                                             "that of times which name none: UTC", .kind = ND_TEXT};
static const nd_option_spec LAST = {
    "last",      "DAYS",   "only so many days, up to the end of the records",
    ND_QUANTITY, ND_COUNT, .positive = true};
static const nd_option_spec MAP = {
    "map", "FILE", "turn numbers into sites, by a table of prefix and site", .kind = ND_INPUT_FILE};
static const nd_option_spec BY_HOUR = {"by-hour", NULL, "save a matrix for each hour of the day",
                                       .kind = ND_FLAG};
static const nd_option_spec GROUP_BY = {
    "group-by", "COLUMN",           "a load for each value, or each trunk; twice for from and to",
    ND_TEXT,    .repeatable = true, .spellings = "|by|group|"};
static const nd_option_spec DAYS = {"days", "DAYS", "only these: mon-fri, 2026-03-02..2026-03-13",
                                    .kind = ND_TEXT,
                                    .spellings = "|weekdays|dates|from|to|since|until|"};
static const nd_option_spec EXCEPT_DAYS = {
    "except-days", "DAYS", "not these, such as holidays: 2026-12-25", .kind = ND_TEXT};
static const nd_option_spec KEEP_INTERNAL = {"keep-internal", NULL,
                                             "count calls between extensions too", .kind = ND_FLAG};
static const nd_option_spec BLOCKING = {"blocking",
                                        "SHARE",
                                        "find the trunks that lose no more calls than this: 1%",
                                        ND_QUANTITY,
                                        ND_PROBABILITY,
                                        .positive = true,
                                        .doubt = ND_LOSS_DOUBT};
static const nd_option_spec SAVE = {"save", "FILE", "write the loads as flows for netdim size",
                                    .kind = ND_OUTPUT_FILE, .is_json = true};
static const nd_option_spec SITE = {"site", "NODE", "where saved flows start (default: site)",
                                    .kind = ND_TEXT};

static nd_status read_counts(const nd_arguments *arguments, nd_traffic_options *options,
                             nd_error *error) {
    static const nd_option_spec *const OF_COUNTS[] = {&COUNT, &HOLD,       &PERIOD,
                                                      &USAGE, &USAGE_UNIT, &OVERFLOWS};
    for (int at = 0; at < ND_COUNT_OF(OF_COUNTS); at++) {
        ND_TRY(nd_exclude(arguments, OF_COUNTS[at], &DURATION, error));
        ND_TRY(nd_exclude(arguments, OF_COUNTS[at], &CHANNEL, error));
    }
    ND_TRY(nd_exclude(arguments, &PERIOD, &END, error));
    ND_TRY(nd_exclude(arguments, &HOLD, &USAGE, error));
    ND_TRY(nd_exclude(arguments, &HOLD, &USAGE_UNIT, error));
    ND_TRY(nd_exclude(arguments, &HOLD, &OVERFLOWS, error));
    options->period_s = nd_given_number(arguments, &PERIOD, 0);
    if (nd_given(arguments, &PERIOD) && (options->period_s < 1 || options->period_s > 86400)) {
        return ND_FAIL(error, "--period must be from a second to a day");
    }
    const char *hold = nd_given_text(arguments, &HOLD);
    double hold_s = 0;
    if (hold == NULL || !nd_duration_parse(hold, 1, &hold_s)) {
        options->columns[ND_HOLD_COLUMN] = hold;
        return ND_OK;
    }
    options->hold_s = hold_s;
    return hold_s > 0 ? ND_OK : ND_FAIL(error, "--hold must be more than 0");
}

static nd_status read_days(const nd_arguments *arguments, const nd_option_spec *option,
                           nd_days *days, nd_error *error) {
    const char *list = nd_given_text(arguments, option);
    return list == NULL ? ND_OK : nd_option_placed(option, nd_days_parse(list, days, error), error);
}

static nd_status read_options(const nd_arguments *arguments, nd_traffic_options *options,
                              nd_error *error) {
    *options = (nd_traffic_options){
        .columns = {[ND_START_COLUMN] = nd_given_text(arguments, &START),
                    [ND_DATE_COLUMN] = nd_given_text(arguments, &DATE),
                    [ND_DURATION_COLUMN] = nd_given_text(arguments, &DURATION),
                    [ND_END_COLUMN] = nd_given_text(arguments, &END),
                    [ND_COUNT_COLUMN] = nd_given_text(arguments, &COUNT),
                    [ND_USAGE_COLUMN] = nd_given_text(arguments, &USAGE),
                    [ND_OVERFLOW_COLUMN] = nd_given_text(arguments, &OVERFLOWS),
                    [ND_CHANNEL_COLUMN] = nd_given_text(arguments, &CHANNEL)},
        .date_format = nd_given_text(arguments, &DATE_FORMAT),
        .sheet = nd_given_text(arguments, &ND_SHEET_OPTION),
        .map = nd_given_text(arguments, &MAP),
        .timezone = nd_given_text(arguments, &TIMEZONE),
        .from_timezone = nd_given_text(arguments, &FROM_TIMEZONE),
        .usage_unit = nd_given(arguments, &USAGE_UNIT)
                          ? ND_USAGE_UNITS[nd_given_choice(arguments, &USAGE_UNIT, 0)]
                          : NULL,
        .last_days = (int)fmin(nd_given_number(arguments, &LAST, 0), MOST_DAYS),
        .is_by_hour = nd_given(arguments, &BY_HOUR),
        .limit_factor = nd_given_limit_factor(arguments),
        .decimal = nd_given_decimal(arguments),
        .choices = nd_given_choices(arguments),
        .keeps_internal = nd_given(arguments, &KEEP_INTERNAL),
        .makes_flows = nd_given(arguments, &SAVE),
        .blocking = nd_given_number(arguments, &BLOCKING, 0),
        .site = nd_given(arguments, &SITE) ? nd_given_text(arguments, &SITE) : "site",
    };
    int role = ND_GROUP_COLUMN;
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &GROUP_BY, value)) != NULL;) {
        if (role > ND_SECOND_GROUP_COLUMN) {
            return ND_FAIL(error, "--group-by can be given once, or twice for from and to");
        }
        options->columns[role++] = value->text;
    }
    ND_TRY(nd_exclude(arguments, &DURATION, &END, error));
    ND_TRY(nd_require(arguments, &SITE, &SAVE, error));
    ND_TRY(nd_require(arguments, &BY_HOUR, &SAVE, error));
    ND_TRY(nd_require(arguments, &MAP, &GROUP_BY, error));
    if (nd_given(arguments, &SITE) && options->columns[ND_SECOND_GROUP_COLUMN] != NULL) {
        return ND_FAIL(error, "leave out --site: with two --group-by, a flow starts at the first");
    }
    ND_TRY(read_days(arguments, &DAYS, &options->days, error));
    ND_TRY(read_days(arguments, &EXCEPT_DAYS, &options->except_days, error));
    return read_counts(arguments, options, error);
}

static double blocking_with(const void *erlangs, double trunks) {
    return nd_erlang_b(*(const double *)erlangs, trunks);
}

static nd_status study(const nd_arguments *arguments, const nd_traffic_options *options,
                       nd_result **result, nd_error *error) {
    const char *save = nd_given_text(arguments, &SAVE);
    ND_TRY(save == NULL ? ND_OK : nd_check_spares(arguments, &SAVE, save, error));
    nd_traffic_outcome outcome;
    nd_result *built = NULL;
    const char **paths = (const char **)calloc((size_t)arguments->count + 1, sizeof *paths);
    ND_TRY_MEMORY(paths != NULL, error);
    int count = 0;
    for (const nd_argument *file = NULL;
         (file = nd_next_given(arguments, &RECORDS, file)) != NULL;) {
        paths[count++] = file->text;
    }
    nd_status status = nd_traffic_study(paths, count, options, &outcome, &built, error);
    free((void *)paths);
    if (status == ND_OK && save != NULL) {
        status = nd_network_save(built->network, save, error);
    }
    if (status == ND_OK && options->blocking > 0 && nd_wants_page(arguments)) {
        nd_add_trunks_curve(blocking_with, &outcome.erlangs, outcome.trunks, options->blocking,
                            built);
    }
    return nd_result_finish(built, status, result, error);
}

/* --column start=X is another way to write --start X. */
static nd_status take_column(nd_table_choice *choice, nd_arguments *arguments, nd_error *error) {
    static const nd_option_spec *const OF_COLUMNS[] = {
        &START, &DURATION, &END, &DATE, &CHANNEL, &COUNT, &HOLD, &USAGE, &OVERFLOWS, &GROUP_BY};
    const nd_heading key = nd_heading_of(choice->text);
    for (int at = 0; at < ND_COUNT_OF(OF_COLUMNS); at++) {
        if (*key.unit == '\0' && nd_is_called(OF_COLUMNS[at], &key)) {
            choice->is_used = true;
            return nd_option_placed(
                OF_COLUMNS[at], nd_arguments_add(arguments, OF_COLUMNS[at], choice->heading, error),
                error);
        }
    }
    return ND_FAIL(error,
                   "--column: \"%.60s\" is not start, duration, end, date, channel, count, hold, "
                   "usage, overflow or group-by",
                   choice->text);
}

static nd_status widen_arguments(const nd_arguments *given, nd_arguments *arguments,
                                 nd_error *error) {
    nd_table_choices *choices = nd_given_choices(given);
    *arguments = (nd_arguments){.reading = given->reading};
    ND_TRY_MEMORY(ND_APPEND(arguments, given->items, given->count), error);
    for (int at = 0; choices != NULL && at < choices->list.count; at++) {
        nd_table_choice *choice = &choices->list.items[at];
        ND_TRY(choice->kind == ND_COLUMN_CHOICE ? take_column(choice, arguments, error) : ND_OK);
    }
    return ND_OK;
}

static nd_status run(const nd_arguments *given, const nd_watch *watch, nd_result **result,
                     nd_error *error) {
    nd_arguments arguments;
    nd_traffic_options options = {0};
    nd_status status = widen_arguments(given, &arguments, error);
    status = status == ND_OK ? read_options(&arguments, &options, error) : status;
    options.watch = *watch;
    if (status == ND_OK) {
        status = study(&arguments, &options, result, error);
    }
    free(arguments.items);
    free(options.days.dates.items);
    free(options.except_days.dates.items);
    return status;
}

static const nd_option_group ANSWER_OPTIONS = {
    "Answer",
    (const nd_option_spec *const[]){&BLOCKING, &DAYS, &EXCEPT_DAYS, &LAST, &TIMEZONE,
                                    &KEEP_INTERNAL, &GROUP_BY, &MAP, &SAVE, &BY_HOUR, &SITE, NULL}};
static const nd_option_group COLUMN_OPTIONS = {
    "Columns, by heading or by number",
    (const nd_option_spec *const[]){&START, &DURATION, &END, &DATE, &CHANNEL, &ND_COLUMN_OPTION,
                                    NULL}};
static const nd_option_group COUNT_OPTIONS = {
    "Counts of calls for each interval",
    (const nd_option_spec *const[]){&COUNT, &HOLD, &PERIOD, &USAGE, &USAGE_UNIT, &OVERFLOWS, NULL}};
static const nd_option_group FILE_OPTIONS = {
    "File", (const nd_option_spec *const[]){&ND_WHERE_OPTION, &DATE_FORMAT, &FROM_TIMEZONE,
                                            &ND_DECIMAL_OPTION, &ND_SHEET_OPTION, NULL}};

const nd_command ND_TRAFFIC_COMMAND = {
    .name = "traffic",
    .summary = "the busy-hour load, from call records",
    .description = "Find the busy hour, the daily profile and the trunks needed. The records of "
                   "Asterisk, FreeSWITCH, CUCM, IP Office and 3CX, and tables with the usual "
                   "headings, need no options.",
    .example = "traffic Master.csv --group-by trunk --blocking 1%",
    .operand = &RECORDS,
    .groups = {&ANSWER_OPTIONS, &COLUMN_OPTIONS, &COUNT_OPTIONS, &FILE_OPTIONS},
    .run = run,
};
