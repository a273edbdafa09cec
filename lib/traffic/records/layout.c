#include "traffic/records/layout.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/digits.h"
#include "base/text/suggest.h"
#include "base/text/words.h"
#include "io/table/choices.h"
#include "io/time/stamp.h"
#include "io/workbook/workbook.h"
#include "traffic/records/duration.h"
#include "traffic/records/fields.h"
#include "traffic/records/usage.h"

enum { MOST_TITLE_ROWS = 50, TIERS = 3 };

static const struct {
    const char *option;
    const char *spellings[TIERS]; /* the surest first */
} ROLES[ND_COLUMN_ROLES] = {
    [ND_START_COLUMN] = {"start",
                         {"|start_time|start_stamp|start_date_time|call_start_time|start_epoch|"
                          "date_time_origination|start_timestamp|interval_start|start|call_start|"
                          "started|started_at|begin|begin_time|seizure|seizure_time|setup_time|"
                          "time_start|time_started|origination_time|arrival_time|",
                          "|date_time|date/time|timestamp|time|call_time|time_of_day|interval|",
                          "|call_date|date|start_date|"}},
    [ND_DATE_COLUMN] = {"date", {"|date|call_date|start_date|", "|day|"}},
    [ND_DURATION_COLUMN] = {"duration",
                            {"|duration|call_duration|total_duration|holding_time|dur|total_time|",
                             "|length|call_length|seconds|secs|minutes|mins|elapsed|",
                             ND_TALK_SPELLINGS}},
    [ND_END_COLUMN] =
        {"end",
         {"|end_time|end_stamp|end_date_time|call_end_time|end_epoch|end_timestamp|"
          "date_time_disconnect|interval_end|end|call_end|ended|ended_at|stop|"
          "stop_time|finish|release|release_time|disconnect_time|hangup_time|"
          "time_end|time_ended|finish_time|disconnect|disconnected|disconnected_at|hangup|"}},
    [ND_COUNT_COLUMN] =
        {"count",
         {"|calls_offered|offered_calls|offered|attempts|call_attempts|"
          "peg_count|peg|pegs|bids|",
          "|calls|call_count|number_of_calls|total_calls|call_volume|",
          "|count|volume|seizures|total_seizures|total_seize|calls_carried|carried_calls|"}},
    [ND_HOLD_COLUMN] = {"hold",
                        {"|aht|acht|average_handle_time|avg_handle_time|average_handling_time|"
                         "average_holding_time|mean_holding_time|average_duration|avg_duration|"
                         "mean_duration|",
                         "|holding_time|handle_time|hold|"}},
    [ND_USAGE_COLUMN] = {"usage", {NULL}},
    [ND_OVERFLOW_COLUMN] = {"overflow",
                            {"|overflow|overflows|overflow_count|ovfl|ovf|grp_ovfl|group_overflow|",
                             "|blocked|blocked_calls|calls_blocked|lost_calls|"}},
    [ND_TRUNKS_COLUMN] =
        {"trunks", {"|trunks|trunks_in_service|working_trunks|circuits|group_size|grp_siz|"}},
    [ND_CHANNEL_COLUMN] = {"channel", {"|channel|channel_name|", "|uuid|"}},
    [ND_FAR_CHANNEL_COLUMN] = {"channel", {"|dst_channel|destination_channel|"}},
    [ND_GROUP_COLUMN] = {"group-by", {NULL}},
    [ND_SECOND_GROUP_COLUMN] = {"group-by", {NULL}},
};

static nd_call_header header_of(const nd_table_reader *table, bool may_lack_one) {
    const nd_call_header *known = may_lack_one ? nd_maker_header(table) : NULL;
    return known != NULL ? *known
                         : (nd_call_header){.names = (const char *const *)table->cells.items,
                                            .count = table->cells.count};
}

static int find_usual(const nd_call_header *head, nd_column_role role) {
    int column = role == ND_USAGE_COLUMN ? nd_usage_find(head) : ND_NONE;
    for (int tier = 0; column == ND_NONE && tier < TIERS && ROLES[role].spellings[tier] != NULL;
         tier++) {
        column = nd_call_column_find(head, ROLES[role].spellings[tier]);
    }
    return column;
}

static int column_numbered(const char *name) {
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    return *end == '\0' && number >= 1 && number <= ND_MAX_COLUMNS ? (int)number - 1 : ND_NONE;
}

static int find_named(const nd_call_header *head, const char *name) {
    const nd_heading wanted = nd_heading_of(name);
    int alike = ND_NONE;
    if (column_numbered(name) != ND_NONE) {
        return column_numbered(name) < head->count ? column_numbered(name) : ND_NONE;
    }
    for (int column = 0; column < head->count; column++) {
        if (strcmp(head->names[column], name) == 0) {
            return column;
        }
        if (alike == ND_NONE && *wanted.name != '\0' &&
            strcmp(nd_heading_of(head->names[column]).name, wanted.name) == 0) {
            alike = column;
        }
    }
    return alike;
}

/* The first column of a sum such as "talk+ring". The others become the layout's parts. */
static int find_sum(const nd_call_header *head, const char *sum, nd_call_layout *layout) {
    int first = ND_NONE;
    for (bool is_last = false; !is_last; sum++) {
        char name[sizeof(nd_heading)];
        const size_t length = strcspn(sum, "+");
        snprintf(name, sizeof name, "%.*s", (int)length, sum);
        const int column = find_named(head, name);
        if (column == ND_NONE || layout->part_count == ND_MOST_PARTS) {
            return ND_NONE;
        }
        if (first == ND_NONE) {
            first = column;
        } else {
            layout->parts[layout->part_count++].column = column;
        }
        sum += length;
        is_last = *sum == '\0';
    }
    return first;
}

static int find_column(const nd_call_header *head, nd_column_role role, const char *name,
                       nd_call_layout *layout) {
    if (name == NULL) {
        return find_usual(head, role);
    }
    const int sum = role == ND_DURATION_COLUMN ? find_sum(head, name, layout) : ND_NONE;
    layout->part_count = role == ND_DURATION_COLUMN && sum == ND_NONE ? 0 : layout->part_count;
    return sum != ND_NONE ? sum : find_named(head, name);
}

static nd_status fail_unknown(const nd_call_header *head, int role, const char *name,
                              nd_error *error) {
    nd_suggestion suggestion = {.typed = name};
    char listed[240] = "";
    for (int column = 0; column < head->count; column++) {
        nd_join(listed, sizeof listed, "", "%s%s", column == 0 ? "" : ", ", head->names[column]);
        nd_suggest(&suggestion, head->names[column]);
    }
    if (suggestion.nearest != NULL) {
        nd_error_unknown(error, "column", &suggestion);
    } else {
        nd_error_set(error, "unknown column \"%.60s\"; choose from: %s%s", name, listed,
                     strlen(listed) + 1 == sizeof listed ? "..." : "");
    }
    nd_error_place(error, "--%s", ROLES[role].option);
    return ND_BAD_INPUT;
}

static bool asks_for_usage(const nd_traffic_options *options) {
    return options->columns[ND_USAGE_COLUMN] != NULL ||
           options->columns[ND_OVERFLOW_COLUMN] != NULL || options->usage_unit != NULL;
}

/* Usage that was not asked for is read only where nothing else tells the load. */
static bool reads_usage(const nd_traffic_options *options, const int *columns) {
    const bool has_length =
        columns[ND_COUNT_COLUMN] == ND_NONE
            ? columns[ND_DURATION_COLUMN] != ND_NONE || columns[ND_END_COLUMN] != ND_NONE
            : columns[ND_HOLD_COLUMN] != ND_NONE || options->columns[ND_DURATION_COLUMN] != NULL;
    return columns[ND_USAGE_COLUMN] != ND_NONE &&
           (asks_for_usage(options) || (!has_length && options->hold_s == 0));
}

/* Of the columns that were found, keeps those that make one way to read the table. */
static void choose_reading(const nd_traffic_options *options, nd_call_layout *layout) {
    int *columns = layout->columns;
    const char *const *given = options->columns;
    const bool has_usage = reads_usage(options, columns);
    if (!has_usage) {
        columns[ND_USAGE_COLUMN] = columns[ND_OVERFLOW_COLUMN] = columns[ND_TRUNKS_COLUMN] =
            ND_NONE;
    }
    layout->is_counts = has_usage || given[ND_COUNT_COLUMN] != NULL ||
                        given[ND_HOLD_COLUMN] != NULL || options->hold_s > 0 ||
                        options->period_s > 0 ||
                        (columns[ND_COUNT_COLUMN] != ND_NONE && given[ND_DURATION_COLUMN] == NULL &&
                         given[ND_END_COLUMN] == NULL);
    if (columns[ND_DATE_COLUMN] == columns[ND_START_COLUMN]) {
        columns[ND_DATE_COLUMN] = ND_NONE;
    }
    if (!layout->is_counts || has_usage || options->hold_s > 0) {
        columns[ND_HOLD_COLUMN] = ND_NONE;
    }
    if (layout->is_counts) {
        columns[ND_DURATION_COLUMN] = columns[ND_CHANNEL_COLUMN] = ND_NONE;
        columns[ND_END_COLUMN] = given[ND_END_COLUMN] != NULL ? columns[ND_END_COLUMN] : ND_NONE;
        return;
    }
    columns[ND_COUNT_COLUMN] = ND_NONE;
    if (given[ND_END_COLUMN] != NULL) {
        columns[ND_DURATION_COLUMN] = ND_NONE;
    }
}

static nd_status check_complete(const nd_traffic_options *options, const nd_call_layout *layout,
                                nd_error *error) {
    const int *columns = layout->columns;
    if (columns[ND_START_COLUMN] == ND_NONE) {
        return ND_FAIL(error, "no column is known to hold the start of a call: name it, or give "
                              "its number, with --start, and likewise --duration or --end");
    }
    if (columns[ND_USAGE_COLUMN] != ND_NONE) {
        return ND_OK;
    }
    if (asks_for_usage(options)) {
        return ND_FAIL(error, "no column is known to hold the usage: name it with --usage");
    }
    if (!layout->is_counts) {
        return columns[ND_DURATION_COLUMN] != ND_NONE || columns[ND_END_COLUMN] != ND_NONE
                   ? ND_OK
                   : ND_FAIL(error, "no column is known to hold the length of a call: name it "
                                    "with --duration or --end, or for counts give --count");
    }
    if (columns[ND_COUNT_COLUMN] == ND_NONE) {
        return ND_FAIL(error, "no column is known to hold counts of calls: name it with --count");
    }
    return columns[ND_HOLD_COLUMN] != ND_NONE || options->hold_s > 0
               ? ND_OK
               : ND_FAIL(error, "counts of calls need a holding time: give one, as in --hold 3min "
                                "(or, if a row is one call, --duration or --end)");
}

/* `found` counts the columns that were recognised, even after a failure. */
static nd_status match_header(const nd_call_header *head, const nd_traffic_options *options,
                              nd_call_layout *layout, int *found, nd_error *error) {
    *layout = (nd_call_layout){0};
    for (int role = 0; role < ND_COLUMN_ROLES; role++) {
        const char *name = options->columns[role];
        const int column = find_column(head, (nd_column_role)role, name, layout);
        layout->columns[role] = column;
        layout->is_named[role] = name != NULL;
        *found += column != ND_NONE;
    }
    const bool has_channel = layout->columns[ND_CHANNEL_COLUMN] != ND_NONE;
    for (int role = 0; role < ND_COLUMN_ROLES; role++) {
        const char *name = options->columns[role];
        if (name == NULL || layout->columns[role] != ND_NONE) {
            continue;
        }
        nd_call_fields_find(head, layout);
        if (role < ND_GROUP_COLUMN || strcasecmp(name, "trunk") != 0 ||
            !(has_channel || layout->parties != ND_PLAIN_PARTIES) ||
            options->columns[ND_SECOND_GROUP_COLUMN] != NULL) {
            return fail_unknown(head, role, name, error);
        }
        layout->is_by_trunk = true;
    }
    choose_reading(options, layout);
    return check_complete(options, layout, error);
}

static double unit_of(const nd_call_header *head, int column) {
    nd_heading heading;
    return column == ND_NONE ? 0 : nd_duration_heading(head->names[column], &heading);
}

static void accept_header(nd_table_reader *table, const nd_call_header *head,
                          const nd_traffic_options *options, nd_call_layout *layout,
                          nd_notes *assumptions) {
    const int *columns = layout->columns;
    const bool is_data =
        head->maker != NULL || (options->columns[ND_START_COLUMN] != NULL &&
                                column_numbered(options->columns[ND_START_COLUMN]) != ND_NONE &&
                                strpbrk(head->names[columns[ND_START_COLUMN]], "0123456789"));
    layout->duration_unit_s = is_data ? 1 : unit_of(head, columns[ND_DURATION_COLUMN]);
    layout->hold_unit_s = is_data ? 1 : unit_of(head, columns[ND_HOLD_COLUMN]);
    table->has_bare_quotes = head->maker != NULL;
    if (is_data) {
        nd_table_hold(table);
    }
    if (head->maker != NULL) {
        nd_notes_add(assumptions, "the records are %s's, with its default columns", head->maker);
        if (head->caveat != NULL) {
            nd_notes_add(assumptions, "%s", head->caveat);
        }
        return;
    }
    for (int role = 0; role <= ND_CHANNEL_COLUMN; role++) {
        if (options->columns[role] == NULL && columns[role] != ND_NONE) {
            nd_notes_add(assumptions, "--%s is the column \"%.60s\"", ROLES[role].option,
                         head->names[columns[role]]);
        }
    }
}

nd_status nd_call_layout_find(nd_table_reader *table, const nd_traffic_options *options,
                              nd_call_layout *layout, nd_notes *assumptions, nd_notes *warnings,
                              nd_error *error) {
    nd_error likeliest;
    nd_error_set(&likeliest, "there are no call records");
    int likeliest_line = 0;
    int most_found = -1;
    int widest = 0;
    /* FreeSWITCH puts a caller's name between quotes as it is. */
    table->has_bare_quotes = true;
    for (int row = 0; row < MOST_TITLE_ROWS; row++) {
        ND_TRY(nd_table_next(table, error));
        if (table->cells.count == 0) {
            break;
        }
        /* Under what seems a header, a row that looks like a maker's is no proof of one. */
        const nd_call_header head = header_of(table, most_found < 2);
        int found = 0;
        if (match_header(&head, options, layout, &found, error) == ND_OK) {
            /* Without a header to mark the start, a long row above may be a damaged record. */
            if (head.maker != NULL && widest > head.count / 2) {
                return ND_FAIL(
                    error,
                    "a row above this one lacks the columns of %s's records: mend or remove it",
                    head.maker);
            }
            nd_notes_add_if(assumptions, row > 0, "what stands above line %d is a title",
                            table->source->blamed_line);
            accept_header(table, &head, options, layout, assumptions);
            nd_call_fields_find(&head, layout);
            if (layout->columns[ND_DURATION_COLUMN] != ND_NONE) {
                nd_call_parts_choose(&head, layout, assumptions, warnings);
            }
            if (layout->columns[ND_USAGE_COLUMN] != ND_NONE) {
                ND_TRY(nd_usage_settle(&head, options, layout, assumptions, error));
            }
            ND_TRY(nd_table_take_headings(table, head.names, head.count, error));
            return nd_check_choices_used(table->choosing.choices, error);
        }
        widest = table->cells.count > widest ? table->cells.count : widest;
        if (found > most_found) {
            most_found = found;
            likeliest = *error;
            likeliest_line = table->source->blamed_line;
        }
    }
    *error = likeliest;
    table->source->blamed_line = likeliest_line;
    return ND_BAD_INPUT;
}

/* CUCM puts the columns' types under their headings, and both atop each file that was joined. */
static bool is_preamble(const nd_table_reader *table, const nd_call_layout *layout) {
    const char *start = nd_table_text(table, layout->columns[ND_START_COLUMN]);
    return !nd_is_digit(*start) &&
           (strcasecmp(start, "INTEGER") == 0 || strcasecmp(start, "dateTimeOrigination") == 0);
}

nd_status nd_call_row_next(nd_table_reader *table, const nd_call_layout *layout, nd_error *error) {
    do {
        ND_TRY(nd_table_next(table, error));
    } while (is_preamble(table, layout));
    return ND_OK;
}

static bool take_unit(const nd_table_reader *table, int column, double *unit_s) {
    const double given_s = nd_duration_unit(nd_table_text(table, column));
    *unit_s = given_s > 0 ? given_s : *unit_s;
    return given_s > 0;
}

bool nd_call_units_take(const nd_table_reader *table, nd_call_layout *layout) {
    const int *columns = layout->columns;
    if (nd_has_digit(nd_table_text(table, columns[ND_START_COLUMN]))) {
        return false;
    }
    bool is_taken = take_unit(table, columns[ND_DURATION_COLUMN], &layout->duration_unit_s);
    is_taken |= take_unit(table, columns[ND_HOLD_COLUMN], &layout->hold_unit_s);
    for (int at = 0; at < layout->part_count; at++) {
        is_taken |= take_unit(table, layout->parts[at].column, &layout->parts[at].unit_s);
    }
    return is_taken;
}

static bool starts_with_a_call(nd_table_reader *table, nd_notes *unused, nd_error *error) {
    nd_call_layout layout;
    nd_stamp start;
    return nd_call_layout_find(table, &(nd_traffic_options){0}, &layout, unused, unused, error) ==
               ND_OK &&
           nd_call_row_next(table, &layout, error) == ND_OK &&
           nd_stamp_parse(nd_table_text(table, layout.columns[ND_START_COLUMN]), NULL, &start) &&
           start.has_time;
}

bool nd_holds_call_records(const char *path) {
    nd_source source;
    nd_table_reader table = {0};
    nd_notes notes = {0};
    nd_error error;
    const bool holds = nd_source_open_table(&source, path, (nd_table_input){0}, &error) == ND_OK &&
                       nd_table_open(&table, &source, ND_DECIMAL_UNKNOWN, &error) == ND_OK &&
                       starts_with_a_call(&table, &notes, &error);
    nd_notes_free(&notes);
    nd_table_close(&table);
    nd_source_close(&source);
    return holds;
}
