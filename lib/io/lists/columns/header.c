/* Which column of a table's header gives which key. */
#include "io/lists/list.h"

#include <assert.h>

#include "io/lists/columns/heading_words.h"
#include "io/lists/join/join.h"
#include "io/settings.h"
#include "model/names/text_keys.h"

enum { MAX_NAMED_COLUMNS = 12 };

/* As in "Peak (Gb/s)" or "Voice erlangs". */
static const char *key_of_any_amount(const char *text, nd_heading *heading) {
    nd_unit unit;
    *heading = nd_heading_of(text);
    if (nd_heading_unit(heading, ND_RATE, &unit)) {
        return "rate";
    }
    return nd_heading_unit(heading, ND_LOAD, &unit) ? "erlangs" : NULL;
}

/* Under --unit erlang, rates are loads and capacities trunks, and prices do not hold. */
static const char *key_for_calls(const nd_list *list, const char *key, const nd_heading *heading) {
    const char *twin = nd_is(key, "rate") ? "erlangs" : nd_is(key, "capacity") ? "trunks" : NULL;
    if (twin != NULL && !nd_list_has_column(list, list->kind, twin) &&
        (list->options->unit != NULL || (heading->unit[0] == '\0' && nd_is(key, "rate")))) {
        return twin;
    }
    return nd_is_capacity_price(key) && list->options->unit != NULL ? NULL : key;
}

/* Without a unit, "Peak hour" may be a time and "Data" a date. Beside a load, "Voice (kb/s)" is the
 * same calls again. */
static bool is_surely_amount(const nd_list *list, const char *text, const char *key,
                             const nd_heading *heading) {
    if (heading->unit[0] == '\0') {
        return list->takes_any_amount &&
               nd_heading_has_word(text, "|traffic|demand|load|throughput|rate|");
    }
    return !nd_is(key, "rate") || !nd_heading_has_word(text, "|voice|");
}

static bool has_forward_metric(const nd_list *list) {
    const char *text = NULL;
    for (int at = 0; (text = nd_list_heading(list, at)) != NULL; at++) {
        nd_heading heading;
        const nd_metric_way way = nd_heading_metric_way(text);
        if (way == ND_FORWARD_METRIC ||
            (way == ND_NO_WAY_TOLD &&
             nd_is(nd_list_key_by_words(text, ND_LINK_LIST, &heading), "weight"))) {
            return true;
        }
    }
    return false;
}

/* For a metric of one direction, else NULL. The only one of a table holds for both. */
static const char *key_of_directed_metric(const nd_list *list, const char *text) {
    const nd_metric_way way =
        list->kind == ND_LINK_LIST ? nd_heading_metric_way(text) : ND_NO_WAY_TOLD;
    if (way == ND_REVERSE_METRIC || (way == ND_FAR_END_METRIC && has_forward_metric(list))) {
        return "reverse_weight";
    }
    return way == ND_NO_WAY_TOLD ? NULL : "weight";
}

/* An inventory of ports names its device and its neighbour, and NetBox a cable's terminations. */
static const char *key_in_joined_table(const nd_list *list, const char *text) {
    const nd_heading heading = nd_heading_of(text);
    if (list->meaning.is_of_cables && nd_heading_is(&heading, "|termination_a|termination_b|")) {
        return nd_heading_is(&heading, "|termination_a|") ? "from_interface" : "to_interface";
    }
    if (nd_heading_is(&heading, ND_DEVICE_HEADINGS) &&
        !nd_list_has_column(list, ND_LINK_LIST, "from")) {
        return "from";
    }
    return nd_heading_is(&heading, "|neighbor|neighbour|peer|remote|") &&
                   !nd_list_has_column(list, ND_LINK_LIST, "to")
               ? "to"
               : NULL;
}

/* The key that the heading gives in this table, or NULL. */
static const char *key_in(const nd_list *list, const char *text, nd_heading *heading) {
    const char *metric = key_of_directed_metric(list, text);
    if (metric != NULL) {
        *heading = (nd_heading){"", ""};
        return metric;
    }
    const char *key = nd_list_key(text, list->kind, heading);
    const char *joined = list->options->joins_links && list->kind == ND_LINK_LIST
                             ? key_in_joined_table(list, text)
                             : NULL;
    if (joined != NULL) {
        return joined;
    }
    const bool is_spelled = key != NULL;
    key = nd_list_key_by_words(text, list->kind, heading);
    if (!is_spelled && list->kind == ND_FLOW_LIST && !is_surely_amount(list, text, key, heading)) {
        key = NULL;
    }
    key = key == NULL && list->takes_any_amount ? key_of_any_amount(text, heading) : key;
    return key != NULL && list->kind != ND_PRICE_LIST && nd_list_is_all_calls(list)
               ? key_for_calls(list, key, heading)
               : key;
}

int nd_list_traffic(const nd_list *list) {
    if (list->kind == ND_SQUARE) {
        return nd_list_is_all_calls(list) ? ND_CALLS : ND_PACKETS;
    }
    bool has_packets = false;
    bool has_calls = false;
    for (int at = 0; nd_list_heading(list, at) != NULL; at++) {
        nd_heading heading;
        const char *key = key_in(list, nd_list_heading(list, at), &heading);
        has_packets |= nd_is(key, "rate") || nd_is(key, "capacity") || nd_is(key, "modules") ||
                       nd_is(key, "cost_per_mbps");
        has_calls |= nd_is(key, "erlangs") || nd_is(key, "trunks") || nd_is(key, "trunk_step") ||
                     nd_is(key, "cost_per_trunk");
    }
    if (has_packets == has_calls) {
        return ND_NONE;
    }
    return has_calls ? ND_CALLS : ND_PACKETS;
}

nd_list_column *nd_list_column_of(nd_list *list, const char *key) {
    const struct {
        const char *key;
        nd_list_column *column;
    } own[] = {{"from", &list->from},
               {"to", &list->to},
               {"id", list->kind == ND_NODE_LIST ? &list->from : &list->id},
               {"lat", &list->lat},
               {"lon", &list->lon},
               {"matrix", &list->matrix},
               {"rate", &list->amounts[ND_PACKETS]},
               {"erlangs", &list->amounts[ND_CALLS]}};
    for (int at = 0; at < ND_COUNT_OF(own); at++) {
        if (nd_is(key, own[at].key)) {
            return own[at].column;
        }
    }
    for (int at = 0; at < list->other_count; at++) {
        if (nd_is(key, list->others[at].key)) {
            return &list->others[at];
        }
    }
    return NULL;
}

static nd_list_column *column_for(nd_list *list, const char *key) {
    nd_list_column *column = nd_list_column_of(list, key);
    if (column == NULL) {
        assert(list->other_count < ND_MAX_LIST_KEYS);
        column = &list->others[list->other_count++];
        column->at = ND_NONE;
    }
    return column;
}

static nd_status set_column(nd_list *list, nd_list_column *column, int at, const char *key,
                            const char *unit) {
    const nd_key *numeric = nd_list_numeric_key(list->kind, key);
    *column = (nd_list_column){.at = at, .key = key};
    column->place = nd_pool_format(&list->pool, "column \"%.60s\"", list->headings[at]);
    ND_TRY_MEMORY(column->place != NULL, list->error);
    if (numeric == NULL) {
        return ND_OK;
    }
    column->number = *numeric;
    column->number.name = column->place;
    return nd_list_settle_unit(list, column, unit);
}

/* A unit of rate is left in a column of calls only by --unit. */
static void drop_overridden_unit(const nd_list *list, const char *key, int at,
                                 nd_heading *heading) {
    nd_unit unit;
    if ((nd_is(key, "erlangs") || nd_is(key, "trunks")) && list->options->unit != NULL &&
        nd_list_is_all_calls(list) && nd_unit_parse(ND_RATE, heading->unit, &unit)) {
        nd_list_warn_of_override(list, list->headings[at]);
        heading->unit[0] = '\0';
    }
}

/* Of the columns that could give one key, those of the first rank are read. */
enum {
    BY_CHOICE,
    BY_CABLE_DEVICE,
    BY_OWN_NAME,
    BY_SPELLING,
    BY_WORDS,
    BY_HINT,
    BY_LAST_RESORT,
    RANK_COUNT
};

static int rank_of_end(const nd_list *list, const char *text, bool is_spelled) {
    if (nd_heading_has_word(text, "|node|router|device|switch|host|hostname|system|")) {
        return list->meaning.is_of_cables ? BY_CABLE_DEVICE : is_spelled ? BY_SPELLING : BY_WORDS;
    }
    if (is_spelled) {
        return BY_SPELLING;
    }
    return nd_heading_has_word(text, "|termination|id|city|") ? BY_LAST_RESORT : BY_HINT;
}

static int rank_of(const nd_list *list, const char *text, const char *key) {
    nd_heading heading;
    const char *spelled = nd_list_spelled_key(text, list->kind, &heading);
    if (spelled != NULL && nd_heading_is_key(&heading, spelled)) {
        return BY_OWN_NAME;
    }
    if (nd_is(key, "from") || nd_is(key, "to")) {
        return rank_of_end(list, text, spelled != NULL);
    }
    if (spelled != NULL) {
        return BY_SPELLING;
    }
    key_in(list, text, &heading);
    return list->kind == ND_FLOW_LIST && heading.unit[0] == '\0' ? BY_HINT : BY_WORDS;
}

nd_status nd_list_refuse_pair(const nd_list *list, const nd_list_column *column, int other,
                              const char *more) {
    return ND_FAIL(list->error,
                   "the columns \"%.60s\" and \"%.60s\" both give %s%s: name the one to read "
                   "with --column %s=HEADING",
                   list->headings[column->at], list->headings[other], column->key, more,
                   column->key);
}

/* A second column of numbers for one key is kept, to be held against the first in each row. */
static nd_status find_twin(nd_list *list, const nd_list_column *column, int at,
                           nd_list_column **twin) {
    nd_list_meaning *meaning = &list->meaning;
    const nd_quantity quantity = column->number.quantity;
    const bool is_measure = column->number.name != NULL &&
                            (quantity == ND_RATE || quantity == ND_LOAD || quantity == ND_TIME ||
                             quantity == ND_LENGTH || strstr(column->key, "weight") != NULL);
    if (!is_measure || meaning->twin_count == ND_COUNT_OF(meaning->twins)) {
        return nd_list_refuse_pair(list, column, at, "");
    }
    *twin = &meaning->twins[meaning->twin_count++];
    meaning->varies_by_row = true;
    return ND_OK;
}

static nd_status take_column(nd_list *list, int at, int rank, bool *is_read) {
    nd_heading heading;
    const char *key = key_in(list, list->meaning.labels[at], &heading);
    nd_list_column *column = column_for(list, key);
    if (column->at != ND_NONE) {
        if (column->rank != rank || nd_is_label_key(key) || nd_is(key, "class") ||
            nd_text_key_find(ND_LINK_TEXT_KEYS, key) != NULL) {
            return ND_OK;
        }
        ND_TRY(find_twin(list, column, at, &column));
    }
    drop_overridden_unit(list, key, at, &heading);
    ND_TRY(set_column(list, column, at, key, heading.unit));
    column->rank = rank;
    is_read[at] = true;
    return ND_OK;
}

static nd_status take_columns(nd_list *list, bool *is_read) {
    int *ranks = ND_NEW(&list->pool, int, list->width);
    list->meaning.namesakes = ND_NEW(&list->pool, const char *, list->width);
    ND_TRY_MEMORY(!list->pool.failed, list->error);
    for (int at = 0; at < list->width; at++) {
        nd_heading heading;
        const char *key = key_in(list, list->meaning.labels[at], &heading);
        const char **reason = &list->meaning.namesakes[at];
        ND_TRY(nd_table_is_chosen(&list->table, at) ? ND_OK
                                                    : nd_list_find_namesake(list, at, key, reason));
        ranks[at] =
            key == NULL || *reason != NULL ? ND_NONE : rank_of(list, list->meaning.labels[at], key);
        ranks[at] = key != NULL && nd_table_is_chosen(&list->table, at) ? BY_CHOICE : ranks[at];
    }
    for (int rank = 0; rank < RANK_COUNT; rank++) {
        for (int at = 0; at < list->width; at++) {
            ND_TRY(ranks[at] == rank ? take_column(list, at, rank, is_read) : ND_OK);
        }
    }
    return ND_OK;
}

/* Such a column is named however many are not read. */
static bool could_matter(const nd_list *list, const char *text) {
    nd_heading heading;
    nd_unit unit;
    return nd_list_key_by_words(text, list->kind, &heading) != NULL ||
           nd_heading_unit(&heading, ND_RATE, &unit) || heading.unit[0] != '\0' ||
           nd_heading_has_word(text, "|capacity|speed|bandwidth|rate|metric|cost|weight|delay|"
                                     "latency|unit|units|risk|duct|conduit|state|members|");
}

static const char *name_unread(nd_list *list, const char *named, int at) {
    const char *text = list->headings[at];
    const char *reason = list->meaning.namesakes[at];
    const char *longer =
        nd_pool_format(&list->pool, "%s%s\"%.40s\"%s", named, *named == '\0' ? "" : ", ", text,
                       reason != NULL ? reason : nd_list_advice(list, text));
    return longer == NULL ? named : longer;
}

static nd_status report_unread(nd_list *list, const bool *is_read) {
    const char *named = "";
    int count = 0;
    int shown = 0;
    for (int at = 0; at < list->width; at++) {
        if (*list->headings[at] == '\0' && !is_read[at]) {
            list->pool.failed |= !ND_PUSH(&list->untitled, at);
        } else if (!is_read[at]) {
            const bool matters =
                shown < 2 * MAX_NAMED_COLUMNS && could_matter(list, list->headings[at]);
            if (++count <= MAX_NAMED_COLUMNS || matters) {
                named = name_unread(list, named, at);
                shown++;
            }
        }
    }
    ND_TRY_MEMORY(!list->pool.failed, list->error);
    if (list->kind == ND_FLOW_LIST && list->amounts[ND_PACKETS].at == ND_NONE &&
        list->amounts[ND_CALLS].at == ND_NONE) {
        return ND_FAIL(list->error, "a list of flows needs a column \"rate\" or \"erlangs\"%s%s%s",
                       count > 0 ? ", and this has only " : "", named,
                       count > 0 ? ": give --column rate=HEADING" : "");
    }
    nd_notes_add_if(&list->network->warnings, count > 0, "%s: %d column%s not read: %s%s",
                    list->table.source->name, count, nd_plural_is(count), named,
                    count > shown ? ", ..." : "");
    return ND_OK;
}

static nd_status take_corner(nd_list *list) {
    const char *corner = list->headings[list->from.at];
    const nd_heading heading = nd_heading_of(corner);
    if (nd_heading_is(&heading, "|to_from|to/from|to_/_from|destination_source|dst_src|")) {
        nd_notes_add(&list->network->warnings,
                     "%s: rows are read as sources and columns as destinations, though the corner "
                     "says \"%.40s\"",
                     list->table.source->name, corner);
    }
    nd_traffic_unit stated;
    ND_TRY(nd_list_check_corner(list, corner));
    if (list->options->unit != NULL &&
        nd_traffic_unit_parse(list->title_unit, &stated, NULL) == ND_OK &&
        (stated.traffic == ND_CALLS) != nd_list_is_all_calls(list)) {
        nd_list_warn_of_override(list, NULL);
    }
    list->from.place = "the row's source";
    return nd_list_is_all_calls(list)
               ? set_column(list, &list->amounts[ND_CALLS], list->from.at, "erlangs", "")
               : set_column(list, &list->amounts[ND_PACKETS], list->from.at, "rate", "");
}

static nd_status take_list_header(nd_list *list, bool *is_read) {
    nd_list_find_inventory(list);
    ND_TRY(take_columns(list, is_read));
    if (list->kind == ND_NODE_LIST && list->from.at == ND_NONE) {
        nd_list_column *name = column_for(list, "name");
        list->from = *name;
        *name = list->others[--list->other_count];
    }
    for (int end = 0; end < 2; end++) {
        const int at = nd_list_bundle_column(list, end);
        if (at != ND_NONE) {
            is_read[at] = true;
        }
    }
    nd_list_take_unit_columns(list, is_read);
    if (nd_list_currency_column(list) != ND_NONE) {
        is_read[nd_list_currency_column(list)] = true;
    }
    ND_TRY(nd_list_take_inventory(list, is_read));
    ND_TRY(nd_list_find_stamps(list, is_read));
    return report_unread(list, is_read);
}

nd_status nd_list_take_header(nd_list *list) {
    list->width = list->table.cells.count;
    list->headings = ND_NEW(&list->pool, const char *, list->width);
    list->meaning.labels = ND_NEW(&list->pool, const char *, list->width);
    bool *is_read = ND_NEW(&list->pool, bool, list->width);
    for (int at = 0; !list->pool.failed && at < list->width; at++) {
        const char *text = list->table.cells.items[at];
        const char *written = nd_table_written_heading(&list->table, at);
        list->meaning.labels[at] = nd_pool_text(&list->pool, text, strlen(text));
        list->headings[at] = nd_pool_text(&list->pool, written, strlen(written));
    }
    ND_TRY_MEMORY(!list->pool.failed, list->error);
    ND_TRY(nd_table_take_header(&list->table, list->error));
    if (list->is_link_square) {
        return ND_OK;
    }
    if (list->kind == ND_SQUARE) {
        return take_corner(list);
    }
    nd_source *source = list->table.source;
    const int header_line = source->blamed_line;
    ND_TRY(nd_list_take_unit_row(list));
    const int next_line = source->blamed_line;
    source->blamed_line = header_line;
    ND_TRY(take_list_header(list, is_read));
    source->blamed_line = next_line;
    return ND_OK;
}
