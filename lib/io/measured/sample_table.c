/* Tables of samples. A long one has a row for each interface and time, as LibreNMS and Zabbix give;
 * a wide one has a column for each series, as Cacti and Grafana do. */
#include "io/measured/samples.h"

#include <stdlib.h>

#include "base/text/words.h"
#include "io/table/choices.h"
#include "io/time/stamps.h"

typedef enum { DEVICE, INTERFACE, NEIGHBOUR, ADDRESS, LINK, ITEM, WAY, UNIT, KEY_COUNT } key;

/* The plainer spellings, and the others. */
static const char *const SPELLINGS[KEY_COUNT][2] = {
    [DEVICE] = {"|device|hostname|host|router|node|device_name|from|",
                "|host_name|sys_name|node_name|router_name|switch|instance|source|src|a_end|node_a|"
                "from_node|source_node|origin|"},
    [INTERFACE] = {"|interface|if_name|interface_name|port_name|", "|port|if_descr|intf|iface|if|"},
    [NEIGHBOUR] = {"|to|neighbor|neighbour|", "|peer|remote_device|destination|dest|dst|target|"
                                              "z_end|b_end|node_z|node_b|to_node|"},
    [ADDRESS] = {"|address|", "|ip|ip_address|interface_address|ipv4_address|"},
    [LINK] = {"|link|link_id|", "|id|"},
    [ITEM] = {"|item|item_name|metric|name|", "|key|item_key|"},
    [WAY] = {"|direction|", "|dir|"},
    [UNIT] = {"|unit|", "|units|"}};
static const char TIMES[] = "|time|date|timestamp|date_time|clock|ts|epoch|poll_time|";

enum { MOST_TIME_COLUMNS = 2, WAYS = ND_OUTWARD + 1 };

typedef struct {
    int at;
    nd_meaning meaning;
    const char *heading;
} amount;

typedef struct {
    nd_samples *samples;
    nd_table_reader *table;
    int keys[KEY_COUNT];
    int times[MOST_TIME_COLUMNS], time_count;
    amount amounts[WAYS];
    int width;
    nd_graph graph;
    nd_names rows;  /* what the key columns hold */
    nd_ints series; /* by row there and way; in a wide table, by column */
    nd_chars scratch;
    nd_instant time;
    bool has_seconds;
} reader;

static const char *cell(const reader *in, int column) {
    return nd_table_text(in->table, column);
}

static bool is_spelled(const char *text, const char *spellings) {
    const nd_heading heading = nd_heading_of(text);
    return nd_heading_is(&heading, spellings);
}

static int key_of(const char *heading, int *rank) {
    for (int at = 0; at < KEY_COUNT; at++) {
        for (*rank = 0; *rank < 2; ++*rank) {
            if (is_spelled(heading, SPELLINGS[at][*rank])) {
                return at;
            }
        }
    }
    return ND_NONE;
}

bool nd_is_sample_key(const void *unused, const char *heading) {
    (void)unused;
    int rank = 0;
    const nd_meaning meaning = nd_meaning_of(heading);
    return key_of(heading, &rank) != ND_NONE || is_spelled(heading, TIMES) ||
           (meaning.unknown_words == 0 && !meaning.is_other);
}

/* Of several columns for one way, the lowest is read. */
static int rank_amount(const reader *in, const amount *column) {
    const nd_meaning *meaning = &column->meaning;
    const bool wants_peak = in->samples->statistic.kind == ND_OF_PEAK;
    const int doubt = meaning->scale == ND_RATES ? 0 : meaning->scale == ND_COUNTER_32 ? 2 : 1;
    return nd_table_is_chosen(in->table, column->at)
               ? -1
               : 8 * meaning->unknown_words +
                     4 * (wants_peak != (meaning->consolidation == ND_HIGHEST)) + doubt;
}

static void offer_amount(reader *in, int at) {
    amount column = {at, nd_meaning_of(cell(in, at)), nd_table_written_heading(in->table, at)};
    nd_meaning *meaning = &column.meaning;
    const nd_meaning written = nd_meaning_of(column.heading);
    nd_meaning_add(meaning, (nd_meaning){.scale = written.scale, .unit = written.unit});
    if (meaning->is_other || meaning->way == ND_BOTH_WAYS || meaning->consolidation == ND_LOWEST ||
        (meaning->way == ND_NO_WAY && (meaning->unknown_words > 0 || meaning->word_count == 0))) {
        return;
    }
    amount *kept = &in->amounts[meaning->way];
    if (kept->at == ND_NONE || rank_amount(in, &column) < rank_amount(in, kept)) {
        *kept = column;
    }
}

static void find_columns(reader *in) {
    int ranks[KEY_COUNT] = {0};
    for (int at = 0; at < KEY_COUNT; at++) {
        in->keys[at] = ND_NONE;
    }
    for (int way = 0; way < WAYS; way++) {
        in->amounts[way].at = ND_NONE;
    }
    in->time_count = 0;
    in->width = in->table->cells.count;
    for (int at = 0; at < in->width; at++) {
        int rank = 0;
        const int found = key_of(cell(in, at), &rank);
        rank = nd_table_is_chosen(in->table, at) ? -1 : rank;
        if (found != ND_NONE) {
            if (in->keys[found] == ND_NONE || rank < ranks[found]) {
                in->keys[found] = at;
                ranks[found] = rank;
            }
        } else if (!is_spelled(cell(in, at), TIMES) &&
                   nd_time_heading_of(cell(in, at)) != ND_TIME_STAMP) {
            offer_amount(in, at);
        } else if (in->time_count < MOST_TIME_COLUMNS) {
            in->times[in->time_count++] = at;
        }
    }
    /* Beside a device's interface, an id may be the row's and an address the device's. */
    if (in->keys[INTERFACE] != ND_NONE && in->keys[DEVICE] != ND_NONE) {
        in->keys[LINK] = ranks[LINK] > 0 ? ND_NONE : in->keys[LINK];
        in->keys[ADDRESS] = ranks[ADDRESS] > 0 ? ND_NONE : in->keys[ADDRESS];
    }
    if (in->amounts[ND_INWARD].at != ND_NONE || in->amounts[ND_OUTWARD].at != ND_NONE) {
        in->amounts[ND_NO_WAY].at = ND_NONE;
    }
}

static bool has(const reader *in, key wanted) {
    return in->keys[wanted] != ND_NONE;
}

/* Its rows are directions of links: from, to and load. */
static bool is_of_arcs(const reader *in) {
    return has(in, DEVICE) && has(in, NEIGHBOUR) && !has(in, WAY) &&
           in->amounts[ND_NO_WAY].at != ND_NONE;
}

static bool is_long(const reader *in) {
    const bool has_amount = in->amounts[ND_NO_WAY].at != ND_NONE ||
                            in->amounts[ND_INWARD].at != ND_NONE ||
                            in->amounts[ND_OUTWARD].at != ND_NONE;
    return has_amount &&
           (has(in, ADDRESS) || has(in, LINK) ||
            (has(in, DEVICE) && (has(in, INTERFACE) || has(in, NEIGHBOUR) || has(in, ITEM))));
}

static bool is_wide(const reader *in) {
    return in->width > 1 && is_spelled(cell(in, 0), TIMES) && !has(in, DEVICE) &&
           !has(in, INTERFACE) && !nd_is_stamp(cell(in, 1));
}

/* The cells end to end, until the next call. NULL if memory runs out. */
static const char *join_cells(reader *in, const int *columns, int count) {
    in->scratch.count = 0;
    for (int at = 0; at < count; at++) {
        if (columns[at] != ND_NONE) {
            const char *text = cell(in, columns[at]);
            const int size = (int)strlen(text) + 1;
            if (!ND_RESERVE(&in->scratch, size)) {
                return NULL;
            }
            memcpy(in->scratch.items + in->scratch.count, text, (size_t)size);
            in->scratch.count += size;
            in->scratch.items[in->scratch.count - 1] = columns == in->times ? ' ' : '\t';
        }
    }
    in->scratch.items[in->scratch.count - 1] = '\0';
    return in->scratch.items;
}

/* Without a column of times, each file is one time. */
static void mark_time(reader *in) {
    uint64_t mark = in->time_count == 0 ? (uint64_t)in->samples->file_number : 0;
    for (int at = 0; at < in->time_count; at++) {
        for (const char *text = cell(in, in->times[at]); *text != '\0'; text++) {
            mark = mark * 131 + (unsigned char)*text;
        }
    }
    in->has_seconds &= mark == in->time.mark;
    in->time.mark = mark;
}

static nd_status take_seconds(reader *in) {
    nd_error *error = in->samples->error;
    if (in->time_count == 0) {
        return ND_FAIL(error, "a counter needs a column of times: name it with --column "
                              "time=HEADING, or for rates give --load-unit B/s");
    }
    nd_stamp stamp;
    const char *text = join_cells(in, in->times, in->time_count);
    ND_TRY_MEMORY(text != NULL, error);
    if ((!nd_stamp_parse(text, NULL, &stamp) &&
         !nd_stamp_parse(cell(in, in->times[0]), NULL, &stamp)) ||
        (stamp.orders == 0 && !stamp.has_time)) {
        return ND_FAIL(error, "expected a time such as 2026-03-02 09:00, not \"%.40s\"", text);
    }
    for (int order = 0; order < ND_DATE_ORDERS; order++) {
        const bool fits = stamp.orders == 0 || (stamp.orders >> order & 1) != 0;
        in->time.seconds[order] =
            fits ? 86400.0 * stamp.days[order] + stamp.time_ms / 1e3 - 60.0 * stamp.zone_minutes
                 : NAN;
    }
    in->has_seconds = true;
    return ND_OK;
}

static nd_status take_sample(reader *in, int series, int column) {
    char room[ND_CELL_NUMBER_SIZE];
    const char *text = NULL;
    if (series == ND_NONE) {
        return ND_OK;
    }
    ND_TRY(in->has_seconds || !nd_is_counted(in->samples, series) ? ND_OK : take_seconds(in));
    ND_TRY(nd_table_plain(in->table, column, room, &text, in->samples->error));
    return nd_samples_add_text(in->samples, series, &in->time, text);
}

static nd_status open_series(reader *in, const char *row, const amount *column, int *series) {
    nd_samples *samples = in->samples;
    const nd_link_clues clues = {
        cell(in, in->keys[LINK]),
        {{cell(in, in->keys[DEVICE]), cell(in, in->keys[INTERFACE]), cell(in, in->keys[ADDRESS])},
         {.device = cell(in, in->keys[NEIGHBOUR])}}};
    char name[256] = "";
    for (int at = 0; at < WAY; at++) {
        if (*cell(in, in->keys[at]) != '\0') {
            nd_join(name, sizeof name, at == NEIGHBOUR ? " to " : " ", "%s",
                    cell(in, in->keys[at]));
        }
    }
    nd_series_label label = {row, name, .meaning = column->meaning};
    ND_TRY(nd_match_arc(&samples->matcher, &clues, &label.arc, samples->error));
    nd_meaning_add(&label.meaning, nd_meaning_of(cell(in, in->keys[WAY])));
    nd_meaning_add(&label.meaning, nd_meaning_of(cell(in, in->keys[UNIT])));
    if (has(in, ITEM) && (label.arc == ND_NONE || label.meaning.way == ND_NO_WAY)) {
        ND_TRY(
            nd_samples_place_item(samples, clues.ends[0].device, cell(in, in->keys[ITEM]), &label));
    }
    if (is_of_arcs(in) && label.meaning.way == ND_NO_WAY) {
        label.meaning.way = ND_OUTWARD;
    }
    /* A word that is not known may be a unit. */
    if (column->meaning.unknown_words == 0 && *cell(in, in->keys[UNIT]) == '\0') {
        label.custom = is_of_arcs(in) ? "Mb/s" : "b/s";
    }
    return nd_samples_open(samples, &label, series);
}

static nd_status take_long_row(reader *in) {
    const char *row = join_cells(in, in->keys, KEY_COUNT);
    const int number = row == NULL ? ND_NONE : nd_names_add(&in->rows, row);
    ND_TRY_MEMORY(number != ND_NONE, in->samples->error);
    for (int way = 0; way < WAYS; way++) {
        const amount *column = &in->amounts[way];
        if (WAYS * number + way == in->series.count) {
            int series = ND_NONE;
            ND_TRY(column->at == ND_NONE
                       ? ND_OK
                       : open_series(in, nd_name(&in->rows, number), column, &series));
            ND_TRY_MEMORY(ND_PUSH(&in->series, series), in->samples->error);
        }
        ND_TRY(take_sample(in, in->series.items[WAYS * number + way], column->at));
    }
    return ND_OK;
}

static nd_status take_wide_row(reader *in) {
    for (int at = 0; at < in->width; at++) {
        ND_TRY(take_sample(in, in->series.items[at], at));
    }
    return ND_OK;
}

static nd_status take_rows(reader *in, nd_status (*take_row)(reader *)) {
    nd_error *error = in->samples->error;
    in->samples->has_ports = true;
    ND_TRY(nd_table_take_header(in->table, error));
    ND_TRY(nd_table_next(in->table, error));
    while (in->table->cells.count > 0) {
        if (in->table->cells.count > in->width) {
            return ND_FAIL(error, "the row has %d cells and the header %d", in->table->cells.count,
                           in->width);
        }
        mark_time(in);
        ND_TRY(*cell(in, 0) == '#' && in->table->cells.count == 1 ? ND_OK : take_row(in));
        ND_TRY(nd_table_next(in->table, error));
    }
    return ND_OK;
}

static nd_status take_long(reader *in) {
    char read[256] = "";
    for (int way = 0; way < WAYS; way++) {
        if (in->amounts[way].at != ND_NONE) {
            nd_join(read, sizeof read, " and ", "\"%.60s\"%s", in->amounts[way].heading,
                    (const char *const[]){"", " for in", " for out"}[way]);
        }
    }
    nd_notes_add(&in->samples->network->assumptions, "the traffic in tables is under %s (--column)",
                 read);
    return take_rows(in, take_long_row);
}

static nd_status take_wide(reader *in) {
    for (int at = 0; at < in->width; at++) {
        int series = ND_NONE;
        if (at > 0 && !is_spelled(cell(in, at), TIMES)) {
            ND_TRY(nd_samples_open_legend(in->samples, cell(in, at), &in->graph, at, &series));
        }
        ND_TRY_MEMORY(ND_PUSH(&in->series, series), in->samples->error);
    }
    return take_rows(in, take_wide_row);
}

/* Cacti's rows above the header. */
static void take_title(reader *in) {
    if (is_spelled(cell(in, 0), "|title|")) {
        snprintf(in->graph.title, sizeof in->graph.title, "%s", cell(in, 1));
    } else if (is_spelled(cell(in, 0), "|vertical_label|")) {
        const nd_meaning axis = nd_meaning_of(cell(in, 1));
        in->graph.axis =
            (nd_meaning){.scale = axis.scale, .unit = axis.unit, .is_other = axis.is_other};
        in->graph.is_of_rrd = true;
    }
}

static nd_status take_table(reader *in, bool *is_known) {
    ND_TRY(nd_table_next(in->table, in->samples->error));
    while (in->table->cells.count > 0) {
        find_columns(in);
        if (in->time_count == 0 && !has(in, INTERFACE) && !has(in, ADDRESS) && !has(in, WAY) &&
            nd_heads_plain_loads(in->table)) {
            nd_table_hold(in->table);
            return ND_OK;
        }
        if (*cell(in, 0) != '#' && (is_long(in) || is_wide(in))) {
            *is_known = true;
            return is_long(in) ? take_long(in) : take_wide(in);
        }
        take_title(in);
        ND_TRY(nd_table_next(in->table, in->samples->error));
    }
    return ND_FAIL(in->samples->error,
                   "a table of loads needs a header such as from,to,load (Mb/s) or "
                   "time,device,interface,in (b/s),out (b/s): name other headings with --column, "
                   "as in --column interface=Port");
}

nd_status nd_read_sample_table(nd_samples *samples, nd_table_reader *table, bool *is_known) {
    reader in = {.samples = samples, .table = table, .time = nd_instant_at(NAN)};
    *is_known = false;
    const nd_status status = take_table(&in, is_known);
    nd_names_free(&in.rows);
    free(in.series.items);
    free(in.scratch.items);
    return status;
}
