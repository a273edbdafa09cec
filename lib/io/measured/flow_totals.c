/* What flow collectors export: the bytes between two sites in a period. */
#include "io/formats.h"

#include <stdlib.h>

#include "base/text/words.h"
#include "io/lists/list.h"
#include "io/measured/meaning.h"
#include "io/table/choices.h"
#include "io/time/stamp.h"
#include "io/time/statistic.h"
#include "model/forwarding/lans.h"

enum { MOST_TITLE_ROWS = 8 };

typedef enum { FROM, TO, BYTES, START, END, DURATION, SAMPLING, FIELD_COUNT } field;

/* The plainer spellings, and the others. */
static const char *const SPELLINGS[FIELD_COUNT][2] = {
    [FROM] =
        {"|from|source|src|src_site|source_site|from_site|src_net_site|ingress|ingress_router|",
         "|sa|src_addr|src_ip|src_host|peer_src_ip|peer_ip_src|exporter|exporter_name|"},
    [TO] = {"|to|destination|dst|dest|dst_site|destination_site|to_site|dst_net_site|egress|"
            "egress_router|",
            "|da|dst_addr|dst_ip|dst_host|peer_dst_ip|peer_ip_dst|next_hop|"},
    [BYTES] = {"|bytes|octets|total_bytes|sum_bytes|ibyt|in_bytes|volume|", "|kb|mb|gb|tb|"},
    [START] = {"|start|start_time|period_start|stamp_inserted|ts|first_seen|timestamp_start|",
               "|time|timestamp|date|time_received|"},
    [END] = {"|end|end_time|period_end|te|last_seen|timestamp_end|", "|"},
    [DURATION] = {"|duration|period|interval|seconds|duration_s|period_s|", "|td|"},
    [SAMPLING] = {"|sampling_rate|", "|"}};

typedef struct {
    int pair;
    double start_s, bytes;
} total;

typedef struct {
    nd_list list;
    int columns[FIELD_COUNT];
    nd_unit size, time; /* of bare numbers */
    double stated_s;    /* the period, if the heading of the bytes gives it; else NAN */
    nd_names pairs;
    nd_ints ends; /* two by pair */
    ND_ARRAY(total) totals;
    double first_s, last_s, shortest_s, longest_s;
    double all_bytes, lost_bytes;
    char stranger[80]; /* the first name that is no node */
} reader;

static field field_of(const char *text, int *rank) {
    nd_heading heading = nd_heading_of(text);
    heading.name[strcspn(heading.name, "/")] = '\0';
    for (field at = FROM; at < FIELD_COUNT; at++) {
        for (*rank = 0; *rank < 2; ++*rank) {
            if (nd_heading_is(&heading, SPELLINGS[at][*rank])) {
                return at;
            }
        }
    }
    return FIELD_COUNT;
}

static bool knows_key(const void *unused, const char *key) {
    (void)unused;
    int rank = 0;
    return field_of(key, &rank) != FIELD_COUNT;
}

/* Bytes, and not bytes a second; "volume" only with a unit of size, since it may be a rate. */
static bool is_of_bytes(const char *text) {
    const nd_heading heading = nd_heading_of(text);
    nd_unit unit;
    int rank = 0;
    return field_of(text, &rank) == BYTES && nd_meaning_of(text).scale != ND_RATES &&
           (rank == 0 || strchr(text, 'B') != NULL) &&
           (strncmp(heading.name, "volume", 6) != 0 || strchr(heading.unit, 'B') != NULL) &&
           !nd_unit_parse(ND_RATE, heading.unit, &unit);
}

/* A list that has rates as well is read for those, and GB may be a node that heads a matrix. */
static bool is_header(const char *line, bool is_first) {
    bool has[FIELD_COUNT + 1] = {false};
    bool has_plain_bytes = false;
    for (const char *at = line; *at != '\0' && *at != '\n' && *at != '\r';) {
        char text[80];
        int rank = 0;
        nd_heading heading;
        at += strspn(at, "\" ");
        snprintf(text, sizeof text, "%.*s", (int)strcspn(at, "\",;\t\r\n"), at);
        const field found = field_of(text, &rank);
        const char *key = nd_list_spelled_key(text, ND_FLOW_LIST, &heading);
        if (found == BYTES ? !is_of_bytes(text)
                           : nd_is(key, "rate") || nd_is(key, "load") ||
                                 nd_meaning_of(text).scale == ND_RATES) {
            return false;
        }
        has[found] = true;
        has_plain_bytes |= found == BYTES && rank == 0 && is_first;
        at += strcspn(at, ",;\t\r\n");
        at += *at != '\0' && *at != '\n' && *at != '\r';
    }
    return has_plain_bytes || (has[BYTES] && has[FROM] && has[TO]);
}

bool nd_flow_totals_detect(const char *head) {
    const char *line = head;
    for (int row = 0; row <= MOST_TITLE_ROWS && *line != '\0'; row++) {
        if (*line != '#' && is_header(line, row == 0)) {
            return nd_table_detect(head);
        }
        line += strcspn(line, "\r\n");
        line += strspn(line, "\r\n");
    }
    return false;
}

static const char *cell(const reader *in, field wanted) {
    return nd_table_text(&in->list.table, in->columns[wanted]);
}

/* Powers of 1000, or with an i of 1024. */
static bool parse_size(const char *text, nd_unit *unit) {
    static const char PREFIXES[] = "KMGT";
    const char *prefix = *text == '\0' ? NULL : strchr(PREFIXES, *text == 'k' ? 'K' : *text);
    if (prefix == NULL || (!nd_is(text + 1, "B") && !nd_is(text + 1, "iB"))) {
        return nd_unit_parse(ND_SIZE, text, unit);
    }
    *unit = (nd_unit){0, pow(text[1] == 'i' ? 1024 : 1000, (double)(prefix - PREFIXES + 1)), 1};
    return true;
}

/* As in "bytes/day", "bytes (15min)", "GB/h" and "volume (GB/day)". */
static nd_status take_units(reader *in) {
    char text[80];
    snprintf(text, sizeof text, "%s", cell(in, BYTES));
    char *rest = NULL;
    for (const char *word = strtok_r(text, "/()[]", &rest); word != NULL;
         word = strtok_r(NULL, "/()[]", &rest)) {
        nd_unit unit;
        if (parse_size(word, &unit)) {
            in->size = unit;
        } else if (nd_unit_parse(ND_TIME, word, &unit)) {
            in->stated_s = unit.factor * pow(10, unit.shift);
        } else if (word != text && word[strspn(word, " ")] != '\0' &&
                   nd_quantity_parse(ND_TIME, word, &in->stated_s, NULL) != ND_OK) {
            return ND_FAIL(in->list.error,
                           "column \"%.60s\": expected a size and a period, as in bytes/day or GB "
                           "(15min)",
                           cell(in, BYTES));
        }
    }
    nd_heading heading = nd_heading_of(cell(in, DURATION));
    nd_heading_unit(&heading, ND_TIME, &in->time);
    return ND_OK;
}

static bool find_columns(reader *in) {
    const nd_table_reader *table = &in->list.table;
    int ranks[FIELD_COUNT] = {0};
    for (field at = FROM; at < FIELD_COUNT; at++) {
        in->columns[at] = ND_NONE;
    }
    for (int at = 0; at < table->cells.count; at++) {
        int rank = 0;
        const field found = field_of(table->cells.items[at], &rank);
        rank = nd_table_is_chosen(table, at) ? -1 : rank;
        if (found != FIELD_COUNT && (in->columns[found] == ND_NONE || rank < ranks[found])) {
            in->columns[found] = at;
            ranks[found] = rank;
        }
    }
    return in->columns[FROM] != ND_NONE && in->columns[TO] != ND_NONE &&
           in->columns[BYTES] != ND_NONE;
}

static nd_status take_header(reader *in) {
    nd_table_reader *table = &in->list.table;
    do {
        ND_TRY(nd_list_next_row(&in->list));
    } while (table->cells.count > 0 && !find_columns(in));
    if (table->cells.count == 0) {
        return ND_FAIL(in->list.error, "a table of bytes needs a header such as "
                                       "start,from,to,bytes: name other headings with --column");
    }
    ND_TRY(take_units(in));
    return nd_table_take_header(table, in->list.error);
}

/* Leaves `seconds` as it is without the column. */
static nd_status take_time(reader *in, field wanted, double *seconds) {
    nd_stamp stamp;
    if (in->columns[wanted] == ND_NONE) {
        return ND_OK;
    }
    const bool is_read = nd_stamp_parse(cell(in, wanted), NULL, &stamp);
    const int order = stamp.orders >> ND_YEAR_FIRST & 1 ? ND_YEAR_FIRST : ND_DAY_FIRST;
    if (!is_read || (stamp.orders == 0 && !stamp.has_time) ||
        (order == ND_DAY_FIRST && stamp.orders != 0 && !stamp.is_dotted)) {
        return ND_FAIL(in->list.error, "expected a time such as 2026-03-02 09:00, not \"%.40s\"",
                       cell(in, wanted));
    }
    *seconds = 86400.0 * stamp.days[order] + stamp.time_ms / 1e3 - 60.0 * stamp.zone_minutes;
    return ND_OK;
}

static nd_status take_number(reader *in, field wanted, nd_quantity quantity, nd_unit bare,
                             double *value) {
    return in->columns[wanted] == ND_NONE
               ? ND_OK
               : nd_table_quantity(&in->list.table, in->columns[wanted], quantity, bare, value,
                                   in->list.error);
}

static nd_status take_span(reader *in, double *start_s) {
    double end_s = NAN;
    double length_s = in->stated_s;
    ND_TRY(take_time(in, START, start_s));
    ND_TRY(take_time(in, END, &end_s));
    ND_TRY(take_number(in, DURATION, ND_TIME, in->time, &length_s));
    length_s = isnan(length_s) && in->columns[START] != ND_NONE ? end_s - *start_s : length_s;
    if (length_s < 0) {
        return ND_FAIL(in->list.error, "the row ends before it starts");
    }
    *start_s = in->columns[START] == ND_NONE && !isnan(end_s) ? end_s : *start_s;
    in->first_s = fmin(in->first_s, *start_s);
    in->last_s = fmax(in->last_s, *start_s + length_s);
    in->shortest_s = fmin(in->shortest_s, length_s);
    in->longest_s = fmax(in->longest_s, length_s);
    return ND_OK;
}

static nd_status take_row(reader *in) {
    nd_list *list = &in->list;
    total row = {0};
    double sampling = 1;
    int ends[2];
    ND_TRY(take_span(in, &row.start_s));
    ND_TRY(take_number(in, BYTES, ND_SIZE, in->size, &row.bytes));
    ND_TRY(take_number(in, SAMPLING, ND_NUMBER, ND_BASE_UNIT, &sampling));
    row.bytes *= fmax(sampling, 1);
    in->all_bytes += row.bytes;
    for (field end = FROM; end <= TO; end++) {
        ND_TRY(nd_match_node(&list->matcher, cell(in, end), &ends[end], list->error));
        if (ends[end] < 0) {
            if (*in->stranger == '\0') {
                snprintf(in->stranger, sizeof in->stranger, "\"%.60s\"", cell(in, end));
            }
            in->lost_bytes += row.bytes;
            return ND_OK;
        }
        ND_TRY(nd_check_not_lan(list->network, ends[end], list->error));
    }
    if (ends[FROM] == ends[TO]) {
        list->loop_count++;
        return ND_OK;
    }
    row.pair = nd_names_add_pair(&in->pairs, ends[FROM], ends[TO]);
    return ND_MEMORY_STATUS(row.pair != ND_NONE && ND_PUSH(&in->totals, row) &&
                                (2 * row.pair < in->ends.count || ND_APPEND(&in->ends, ends, 2)),
                            list->error);
}

static int compare_starts(const void *left, const void *right) {
    const total *one = left;
    const total *other = right;
    return (one->start_s > other->start_s) - (one->start_s < other->start_s);
}

static int compare_pairs(const void *left, const void *right) {
    const int order = ((const total *)left)->pair - ((const total *)right)->pair;
    return order != 0 ? order : compare_starts(left, right);
}

/* Rows of one length, or of none, are periods that follow each other. Others are records of flows,
 * and count towards one period that spans them all. */
static nd_status find_periods(reader *in, double *period_s, int *count) {
    total *totals = in->totals.items;
    double step_s = NAN;
    *count = 1;
    qsort(totals, (size_t)in->totals.count, sizeof *totals, compare_starts);
    for (int at = 1; at < in->totals.count; at++) {
        const double gap_s = totals[at].start_s - totals[at - 1].start_s;
        step_s = gap_s > 0 ? fmin(step_s, gap_s) : step_s;
        *count += gap_s > 0;
    }
    *period_s = isnan(in->longest_s) ? step_s : in->longest_s;
    if (in->shortest_s < in->longest_s || step_s < in->longest_s) {
        *period_s = in->last_s - in->first_s;
        *count = 1;
    }
    if (isnan(in->longest_s) && step_s < 60) {
        *period_s = totals[in->totals.count - 1].start_s - in->first_s + step_s;
        *count = 1;
    }
    in->list.table.source->blamed_line = 0;
    return *period_s >= 1e-3 && in->all_bytes < 1e30
               ? ND_OK
               : ND_FAIL(in->list.error,
                         "bytes give no rate without their period: add it to the heading, as in "
                         "bytes/day or bytes (15min), or add columns \"start\" and \"end\"");
}

/* A collector leaves out a pair that sent nothing, so here a missing row is 0. */
static nd_status add_flows(reader *in, const nd_statistic *statistic, double period_s, int count) {
    nd_matrix *matrix = nd_last_matrix(in->list.network);
    const nd_profile profile = nd_profile_of(ND_PACKETS);
    const total *totals = in->totals.items;
    nd_flow flow = {0};
    ND_TRY(nd_matrix_add_profile(matrix, &profile, &flow.profile, in->list.error));
    qsort(in->totals.items, (size_t)in->totals.count, sizeof *totals, compare_pairs);
    for (int at = 0; at < in->totals.count;) {
        const int pair = totals[at].pair;
        nd_sample_set tally = {0};
        bool has_room = true;
        for (int period = 0; period < count; period++) {
            double bytes = 0;
            for (const int first = at; at < in->totals.count && totals[at].pair == pair &&
                                       (count == 1 || totals[at].start_s == totals[first].start_s);
                 at++) {
                bytes += totals[at].bytes;
            }
            has_room &= nd_sample_set_add(&tally, statistic, 8 * bytes / period_s, 1);
        }
        flow.amount = has_room ? nd_sample_set_value(&tally, statistic) : 0;
        nd_sample_set_free(&tally);
        ND_TRY_MEMORY(has_room, in->list.error);
        flow.from = in->ends.items[2 * pair + FROM];
        flow.to = in->ends.items[2 * pair + TO];
        ND_TRY(nd_matrix_add_flow(matrix, NULL, flow, in->list.error));
    }
    return ND_OK;
}

static nd_status finish(reader *in) {
    nd_list *list = &in->list;
    const char *file = list->table.source->name;
    const char *given = list->options->statistic;
    nd_statistic statistic;
    double period_s = 0;
    int count = 0;
    if (in->totals.count == 0) {
        return ND_FAIL(list->error,
                       "no row is between two nodes%s%s: sum the traffic by site or router, and "
                       "name those columns with --column from=HEADING and to=HEADING",
                       *in->stranger != '\0' ? ", and the network has no " : "", in->stranger);
    }
    ND_TRY(nd_statistic_parse(given == NULL ? "mean" : given, &statistic, list->error));
    ND_TRY(find_periods(in, &period_s, &count));
    nd_notes *assumptions = &list->network->assumptions;
    nd_notes_add(assumptions, "%s holds bytes in %d period%s of %s", file, count, nd_plural(count),
                 nd_show(ND_TIME, period_s).text);
    nd_notes_add_if(assumptions, count > 1,
                    "each demand is the %s of those periods (--statistic), and 0 in one without "
                    "its row",
                    statistic.name);
    nd_notes_add_if(assumptions, in->columns[SAMPLING] != ND_NONE,
                    "the bytes in %s are multiplied by their sampling rate", file);
    nd_notes_add_if(&list->network->warnings, *in->stranger != '\0',
                    "%s: %.3g%% of the bytes are left out, as their ends match no one node; the "
                    "first is %s",
                    file, 100 * in->lost_bytes / fmax(in->all_bytes, 1), in->stranger);
    nd_notes_add_if(&list->network->warnings, list->loop_count > 0,
                    "%s: flows from a node to itself are dropped: %d", file, list->loop_count);
    return add_flows(in, &statistic, period_s, count);
}

static nd_status take_rows(reader *in) {
    nd_list *list = &in->list;
    ND_TRY(take_header(in));
    ND_TRY(nd_list_next_row(list));
    /* nfdump ends with a table of its own. */
    while (list->table.cells.count > 0 && !nd_is(nd_table_text(&list->table, 0), "Summary")) {
        if (*cell(in, TO) == '\0' && nd_is_total(nd_table_text(&list->table, 0))) {
            nd_list_warn_at_row(list, "a row of totals is skipped");
        } else {
            ND_TRY(take_row(in));
        }
        ND_TRY(nd_list_next_row(list));
    }
    return finish(in);
}

nd_status nd_flow_totals_read(nd_source *source, const nd_read_options *options,
                              nd_network *network, nd_error *error) {
    reader in = {{.options = options, .network = network, .error = error},
                 .size = ND_BASE_UNIT,
                 .time = ND_BASE_UNIT};
    in.stated_s = in.first_s = in.last_s = in.shortest_s = in.longest_s = NAN;
    in.list.matcher.network = network;
    nd_status status = nd_table_open(&in.list.table, source, options->decimal, error);
    if (status == ND_OK) {
        nd_table_choose(&in.list.table, options->choices, knows_key, NULL);
        status = take_rows(&in);
    }
    nd_list_close(&in.list);
    nd_names_free(&in.pairs);
    free(in.ends.items);
    free(in.totals.items);
    return status;
}
