/* What a table holds, and in which columns, from the headings that planners write. */
#include "io/list.h"

#include <stdlib.h>
#include <string.h>

#include "base/suggest.h"
#include "io/settings.h"

enum { MAX_TITLE_ROWS = 50, MAX_NAMED_COLUMNS = 12 };
enum { NODES = 1 << ND_NODE_LIST, LINKS = 1 << ND_LINK_LIST, FLOWS = 1 << ND_FLOW_LIST };

typedef struct {
    const char *key;
    int kinds;
    const char *spellings; /* beside the key itself */
} known_column;

static const known_column KNOWN[] = {
    {"from", LINKS | FLOWS,
     "|source|src|origin|orig|a_end|end_a|node_a|a_node|site_a|a_site|a_side|side_a|node_1|site_1|"
     "from_node|from_site|source_node|src_node|source_site|origin_node|start|start_node|ingress|"
     "from_id|source_id|router_a|"},
    {"to", LINKS | FLOWS,
     "|target|destination|dest|dst|sink|b_end|z_end|end_b|end_z|node_b|node_z|b_node|z_node|site_b|"
     "site_z|b_site|z_site|b_side|z_side|side_b|side_z|node_2|site_2|to_node|to_site|target_node|"
     "destination_node|dest_node|dst_node|destination_site|end|end_node|egress|to_id|target_id|"
     "router_b|"},
    {"id", LINKS, "|link|link_id|"},
    {"id", FLOWS, "|flow|flow_id|demand_id|"},
    {"id", NODES, "|node|node_id|site|site_id|code|router|pop|"},
    {"name", NODES | LINKS | FLOWS, "|label|link_name|flow_name|node_name|site_name|"},
    {"name", NODES, "|city|location|"},
    {"note", NODES | LINKS | FLOWS, "|notes|comment|comments|description|remark|remarks|"},
    {"lat", NODES, "|latitude|"},
    {"lon", NODES, "|longitude|long|lng|"},
    {"capacity", LINKS, "|cap|bandwidth|bw|speed|link_speed|link_capacity|line_rate|"},
    {"trunks", LINKS, "|circuits|channels|lines|"},
    {"delay", LINKS, "|latency|propagation|propagation_delay|"},
    {"length", LINKS, "|distance|dist|"},
    {"weight", LINKS, "|metric|igp_metric|igp_cost|igp_weight|ospf_cost|isis_metric|"},
    {"max_utilization", LINKS, "|max_utilisation|max_util|"},
    {"srlg", LINKS, "|srlgs|"},
    {"circuit", LINKS, "|circuit_id|"},
    {"buffer", LINKS, "|"},
    {"reserve", LINKS, "|"},
    {"mode", LINKS, "|"},
    {"fixed", LINKS, "|"},
    {"waiting", LINKS, "|"},
    {"trunk_step", LINKS, "|"},
    {"cost_per_trunk", LINKS, "|"},
    {"cost_per_mbps", LINKS, "|cost_per_mb/s|"},
    {"setup_cost", LINKS, "|"},
    {"routing_cost", LINKS, "|"},
    {"modules", LINKS, "|"},
    {"rate", FLOWS, "|traffic|demand|load|volume|value|amount|bandwidth|bw|bit_rate|throughput|"},
    {"erlangs", FLOWS, "|erlang|erl|offered|offered_load|offered_traffic|bht|"},
    {"packet_size", FLOWS, "|"},
    {"size_cv2", FLOWS, "|"},
    {"arrival_cv2", FLOWS, "|"},
    {"priority", FLOWS, "|"},
    {"max_delay", FLOWS, "|max_latency|"},
    {"width", FLOWS, "|"},
    {"max_blocking", FLOWS, "|gos|grade_of_service|"},
    {"max_percentile_delay", FLOWS, "|"},
    {"max_loss", FLOWS, "|"},
    {"hold", FLOWS, "|"},
    {"max_mean_wait", FLOWS, "|"},
    {"max_wait_probability", FLOWS, "|"},
    {"max_hops", FLOWS, "|hop_limit|"},
    {"paths", FLOWS, "|path|"},
    {"overflow", FLOWS, "|"},
};

static bool is(const char *key, const char *name) {
    return key != NULL && strcmp(key, name) == 0;
}

static const nd_key *numeric_key(const char *key) {
    if (is(key, "rate") || is(key, "erlangs")) {
        return nd_amount_key(is(key, "rate") ? ND_PACKETS : ND_CALLS);
    }
    const nd_key *found = nd_key_find(ND_LINK_KEYS, key);
    found = found != NULL ? found : nd_key_find(nd_flow_keys(ND_PACKETS), key);
    return found != NULL ? found : nd_key_find(nd_flow_keys(ND_CALLS), key);
}

static bool is_key_itself(const nd_heading *heading, const char *key) {
    char spelling[32];
    snprintf(spelling, sizeof spelling, "|%s|", key);
    return nd_heading_is(heading, spelling);
}

static bool is_spelling(const nd_heading *heading, const known_column *known) {
    return nd_heading_is(heading, known->spellings) || is_key_itself(heading, known->key);
}

/* A heading that is only a unit, such as "Mbps" or "km", tells what its column holds. */
static const char *key_of_unit(const char *text, nd_list_kind kind, nd_heading *heading) {
    nd_unit unit;
    const char *key = NULL;
    if (kind != ND_NODE_LIST && strlen(text) > 2 && nd_unit_parse(ND_RATE, text, &unit)) {
        key = kind == ND_LINK_LIST ? "capacity" : "rate";
    } else if (kind == ND_LINK_LIST && strlen(text) > 1 && nd_unit_parse(ND_LENGTH, text, &unit)) {
        key = "length";
    } else if (kind == ND_FLOW_LIST && strlen(text) > 1 && nd_unit_parse(ND_LOAD, text, &unit)) {
        key = "erlangs";
    }
    if (key != NULL) {
        snprintf(heading->unit, sizeof heading->unit, "%s", text);
    }
    return key;
}

/* The key that a heading gives in that kind of list, or NULL. */
static const char *key_of(const char *text, nd_list_kind kind, nd_heading *heading) {
    const nd_heading whole = nd_heading_of(text);
    for (int at = 0; whole.name[0] != '\0' && at < ND_COUNT_OF(KNOWN); at++) {
        if (!(KNOWN[at].kinds & 1 << kind)) {
            continue;
        }
        const nd_key *numeric = numeric_key(KNOWN[at].key);
        nd_unit unit;
        *heading = whole;
        if (is_spelling(heading, &KNOWN[at]) ||
            (numeric != NULL &&
             (nd_heading_unit(heading, numeric->quantity, &unit) ||
              (is(numeric->name, "rate") && nd_heading_unit(heading, ND_LOAD, &unit))) &&
             is_spelling(heading, &KNOWN[at]))) {
            const bool is_load = nd_unit_parse(ND_LOAD, heading->unit, &unit);
            const bool is_rate = nd_unit_parse(ND_RATE, heading->unit, &unit);
            if (is(KNOWN[at].key, is_load ? "rate" : "erlangs") && is_load != is_rate) {
                return is_load ? "erlangs" : "rate";
            }
            return KNOWN[at].key;
        }
    }
    *heading = whole;
    return key_of_unit(text, kind, heading);
}

static bool has_column(const nd_list *list, nd_list_kind kind, const char *key) {
    nd_heading heading;
    for (int at = 0; at < list->table.cells.count; at++) {
        if (is(key_of(list->table.cells.items[at], kind, &heading), key)) {
            return true;
        }
    }
    return false;
}

/* "Bandwidth" says nothing; "capacity" and "demand" do. */
static nd_list_kind kind_of_list(const nd_list *list, nd_list_kind likely) {
    bool has_size = false;
    bool has_amount = false;
    for (int at = 0; at < list->table.cells.count; at++) {
        nd_heading heading;
        const char *of_link = key_of(list->table.cells.items[at], ND_LINK_LIST, &heading);
        const char *of_flow = key_of(list->table.cells.items[at], ND_FLOW_LIST, &heading);
        has_size |= of_flow == NULL && (is(of_link, "capacity") || is(of_link, "trunks"));
        has_amount |= of_link == NULL && (is(of_flow, "rate") || is(of_flow, "erlangs"));
    }
    if (has_size == has_amount) {
        return likely == ND_FLOW_LIST ? ND_FLOW_LIST : ND_LINK_LIST;
    }
    return has_size ? ND_LINK_LIST : ND_FLOW_LIST;
}

/* A square matrix has a corner, which is no node, and then mostly nodes. */
static nd_status find_corner(nd_list *list, int *corner) {
    const nd_table_reader *table = &list->table;
    int first = 0;
    int node_count = 0;
    while (*nd_table_text(table, first) == '\0') {
        first++;
    }
    *corner = first;
    for (int at = first; at < table->cells.count; at++) {
        int node = ND_NONE;
        ND_TRY(nd_list_find_node(list, table->cells.items[at], &node));
        node_count += node != ND_NONE;
        *corner -= at == first && node != ND_NONE;
    }
    if (node_count == 0 || 2 * node_count < table->cells.count - *corner - 1) {
        *corner = ND_NONE;
    }
    return ND_OK;
}

static nd_status find_kind(nd_list *list, nd_list_kind likely) {
    if (has_column(list, ND_LINK_LIST, "from") && has_column(list, ND_LINK_LIST, "to")) {
        list->kind = kind_of_list(list, likely);
    } else if ((has_column(list, ND_NODE_LIST, "id") || has_column(list, ND_NODE_LIST, "name")) &&
               (likely == ND_NODE_LIST ? list->table.cells.count > 1
                                       : has_column(list, ND_NODE_LIST, "lat"))) {
        list->kind = ND_NODE_LIST;
    } else if (likely == ND_FLOW_LIST) {
        ND_TRY(find_corner(list, &list->from.at));
        list->kind = list->from.at == ND_NONE ? ND_NO_TABLE : ND_SQUARE;
    }
    return ND_OK;
}

/* As in "Busy hour (Gb/s)". A short ending, as in "Plan E", is not taken for a unit. */
static void keep_title_unit(nd_list *list, const char *title) {
    nd_heading heading = nd_heading_of(title);
    nd_unit unit;
    const bool has_unit =
        nd_heading_unit(&heading, ND_RATE, &unit) || nd_heading_unit(&heading, ND_LOAD, &unit);
    if (has_unit || key_of_unit(title, ND_FLOW_LIST, &heading) != NULL) {
        if (strlen(heading.unit) > 2) {
            snprintf(list->title_unit, sizeof list->title_unit, "%s", heading.unit);
        }
    }
}

/* Rows of data above a header would be lost in silence, so they end the search. */
static nd_status is_data(nd_list *list, bool *answer) {
    int one = ND_NONE;
    int other = ND_NONE;
    ND_TRY(nd_list_find_node(list, nd_table_text(&list->table, 0), &one));
    ND_TRY(nd_list_find_node(list, nd_table_text(&list->table, 1), &other));
    *answer = one != ND_NONE && other != ND_NONE;
    return ND_OK;
}

nd_status nd_list_open(nd_list *list, nd_source *source, const nd_read_options *options,
                       nd_network *network, nd_list_kind likely, nd_error *error) {
    const nd_list_column absent = {.at = ND_NONE};
    *list = (nd_list){.options = options, .network = network, .error = error};
    list->from = list->to = list->id = list->lat = list->lon = absent;
    list->amounts[ND_PACKETS] = list->amounts[ND_CALLS] = absent;
    list->last_profile = ND_NONE;
    ND_TRY(nd_table_open(&list->table, source, options->decimal, error));
    bool has_met_data = false;
    for (int row = 0; row < MAX_TITLE_ROWS && !has_met_data; row++) {
        ND_TRY(nd_list_next(list));
        if (list->table.cells.count == 0) {
            break;
        }
        ND_TRY(find_kind(list, likely));
        if (list->kind != ND_NO_TABLE) {
            return ND_OK;
        }
        keep_title_unit(list, list->table.cells.items[list->table.cells.count - 1]);
        ND_TRY(is_data(list, &has_met_data));
    }
    source->blamed_line = 0;
    return ND_OK;
}

void nd_list_close(nd_list *list) {
    nd_table_close(&list->table);
    nd_pool_free(&list->pool);
    nd_names_free(&list->folded_ids);
    free(list->folded_nodes.items);
    free(list->untitled.items);
    free(list->last_cells.items);
}

static bool same_unit(nd_unit one, nd_unit other) {
    return one.shift == other.shift && one.factor == other.factor && one.divisor == other.divisor;
}

/* Of a rate or a load: --unit, else the heading's, else the title's, else Mb/s or erlangs. */
static void settle_traffic_unit(nd_list *list, nd_list_column *column, bool is_declared) {
    const nd_quantity quantity = column->number.quantity;
    const char *given = list->options->unit;
    nd_unit unit;
    if (given != NULL && nd_unit_parse(quantity, given, &unit)) {
        if (is_declared && !same_unit(unit, column->bare)) {
            nd_notes_add(&list->network->warnings, "%s: --unit %s overrides the unit of %s",
                         list->table.source->name, given, column->place);
        }
        column->bare = unit;
    } else if (!is_declared && nd_unit_parse(quantity, list->title_unit, &unit)) {
        column->bare = unit;
        nd_notes_add(&list->network->assumptions, "bare numbers in %s are %s, as its title says",
                     list->table.source->name, list->title_unit);
    } else if (!is_declared && quantity == ND_RATE) {
        column->bare = (nd_unit){6, 1, 1};
        column->is_unit_assumed = true;
    }
}

static nd_status settle_unit(nd_list *list, nd_list_column *column, const char *unit) {
    const nd_quantity quantity = column->number.quantity;
    nd_unit found = ND_BASE_UNIT;
    const bool is_declared = *unit != '\0' && nd_unit_parse(quantity, unit, &found);
    /* A cost may be in any currency, but a buffer is packets and nothing else. */
    const bool is_free =
        quantity == ND_NUMBER ||
        (quantity == ND_COUNT && (!is(column->key, "buffer") || strchr("pP", *unit) != NULL));
    if (*unit != '\0' && !is_declared && !is_free) {
        return ND_FAIL(list->error, "%s: \"%s\" is not a unit of %s: mend it, or leave it out",
                       column->place, unit, column->key);
    }
    column->bare = is_declared ? found : ND_BASE_UNIT;
    if (quantity == ND_RATE || quantity == ND_LOAD) {
        settle_traffic_unit(list, column, is_declared);
    }
    return ND_OK;
}

static bool is_all_calls(const nd_list *list) {
    nd_unit unit;
    const char *given = list->options->unit;
    return nd_unit_parse(ND_LOAD, given != NULL ? given : list->title_unit, &unit);
}

/* Under --unit erlang, rates are loads and capacities trunks, and prices do not hold. */
static const char *key_for_calls(const nd_list *list, const char *key, nd_heading *heading) {
    const char *twin = is(key, "rate") ? "erlangs" : is(key, "capacity") ? "trunks" : NULL;
    if (twin != NULL && !has_column(list, list->kind, twin) &&
        (list->options->unit != NULL || (heading->unit[0] == '\0' && is(key, "rate")))) {
        heading->unit[0] = '\0';
        return twin;
    }
    const bool is_price = is(key, "modules") || is(key, "cost_per_mbps") || is(key, "setup_cost") ||
                          is(key, "routing_cost");
    return is_price && list->options->unit != NULL ? NULL : key;
}

static nd_list_column *column_for(nd_list *list, const char *key) {
    const struct {
        const char *key;
        nd_list_column *column;
    } own[] = {{"from", &list->from},
               {"to", &list->to},
               {"id", list->kind == ND_NODE_LIST ? &list->from : &list->id},
               {"lat", &list->lat},
               {"lon", &list->lon},
               {"rate", &list->amounts[ND_PACKETS]},
               {"erlangs", &list->amounts[ND_CALLS]}};
    for (int at = 0; at < ND_COUNT_OF(own); at++) {
        if (is(key, own[at].key)) {
            return own[at].column;
        }
    }
    for (int at = 0; at < list->other_count; at++) {
        if (is(key, list->others[at].key)) {
            return &list->others[at];
        }
    }
    list->others[list->other_count].at = ND_NONE;
    return &list->others[list->other_count++];
}

static nd_status set_column(nd_list *list, nd_list_column *column, int at, const char *key,
                            const char *unit) {
    const nd_key *numeric = numeric_key(key);
    *column = (nd_list_column){.at = at, .key = key};
    column->place = nd_pool_format(&list->pool, "column \"%.60s\"", list->headings[at]);
    if (column->place == NULL) {
        return ND_OUT_OF_MEMORY(list->error);
    }
    if (numeric == NULL) {
        return ND_OK;
    }
    column->number = *numeric;
    column->number.name = column->place;
    return settle_unit(list, column, unit);
}

/* Takes the columns that have their key's own name, or else the others, which yield to those. */
static nd_status take_columns(nd_list *list, bool by_own_name, bool *is_read) {
    for (int at = 0; at < list->width; at++) {
        nd_heading heading;
        const char *key = key_of(list->headings[at], list->kind, &heading);
        if (key == NULL || is_key_itself(&heading, key) != by_own_name) {
            continue;
        }
        key = is_all_calls(list) ? key_for_calls(list, key, &heading) : key;
        nd_list_column *column = key == NULL ? NULL : column_for(list, key);
        if (column != NULL && column->at == ND_NONE) {
            ND_TRY(set_column(list, column, at, key, heading.unit));
            column->is_named_as_key = by_own_name;
            is_read[at] = true;
        } else if (column != NULL && column->is_named_as_key == by_own_name &&
                   !nd_is_label_key(key)) {
            return ND_FAIL(list->error,
                           "the columns \"%.60s\" and \"%.60s\" both give %s: rename one",
                           list->headings[column->at], list->headings[at], key);
        }
    }
    return ND_OK;
}

static const char *name_unread(nd_list *list, const char *named, const char *text) {
    const nd_heading heading = nd_heading_of(text);
    nd_suggestion suggestion = {.typed = heading.name};
    nd_heading unused;
    for (int at = 0; key_of(text, list->kind, &unused) == NULL && at < ND_COUNT_OF(KNOWN); at++) {
        if (KNOWN[at].kinds & 1 << list->kind && !has_column(list, list->kind, KNOWN[at].key)) {
            nd_suggest(&suggestion, KNOWN[at].key);
        }
    }
    const char *comma = *named == '\0' ? "" : ", ";
    const char *longer = suggestion.nearest == NULL
                             ? nd_pool_format(&list->pool, "%s%s\"%.40s\"", named, comma, text)
                             : nd_pool_format(&list->pool, "%s%s\"%.40s\" (did you mean \"%s\"?)",
                                              named, comma, text, suggestion.nearest);
    return longer == NULL ? named : longer;
}

static nd_status report_unread(nd_list *list, const bool *is_read) {
    const char *named = "";
    int count = 0;
    for (int at = 0; at < list->width; at++) {
        if (*list->headings[at] == '\0') {
            list->pool.failed |= !ND_PUSH(&list->untitled, at);
        } else if (!is_read[at] && ++count <= MAX_NAMED_COLUMNS) {
            named = name_unread(list, named, list->headings[at]);
        }
    }
    if (list->pool.failed) {
        return ND_OUT_OF_MEMORY(list->error);
    }
    if (list->kind == ND_FLOW_LIST && list->amounts[ND_PACKETS].at == ND_NONE &&
        list->amounts[ND_CALLS].at == ND_NONE) {
        return ND_FAIL(list->error, "a list of flows needs a column \"rate\" or \"erlangs\"%s%s",
                       count > 0 ? ", and this has only " : "", named);
    }
    if (count > 0) {
        nd_notes_add(&list->network->warnings, "%s: %d column%s not read: %s%s",
                     list->table.source->name, count, count == 1 ? " is" : "s are", named,
                     count > MAX_NAMED_COLUMNS ? ", ..." : "");
    }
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
    keep_title_unit(list, corner);
    list->from.place = "the row's source";
    return is_all_calls(list)
               ? set_column(list, &list->amounts[ND_CALLS], list->from.at, "erlangs", "")
               : set_column(list, &list->amounts[ND_PACKETS], list->from.at, "rate", "");
}

nd_status nd_list_take_header(nd_list *list) {
    list->width = list->table.cells.count;
    list->headings = ND_NEW(&list->pool, const char *, list->width);
    bool *is_read = ND_NEW(&list->pool, bool, list->width);
    for (int at = 0; !list->pool.failed && at < list->width; at++) {
        const char *text = list->table.cells.items[at];
        list->headings[at] = nd_pool_text(&list->pool, text, strlen(text));
    }
    if (list->pool.failed) {
        return ND_OUT_OF_MEMORY(list->error);
    }
    if (list->kind == ND_SQUARE) {
        return take_corner(list);
    }
    ND_TRY(take_columns(list, true, is_read));
    ND_TRY(take_columns(list, false, is_read));
    if (list->kind == ND_NODE_LIST && list->from.at == ND_NONE) {
        nd_list_column *name = column_for(list, "name");
        list->from = *name;
        *name = list->others[--list->other_count];
    }
    return report_unread(list, is_read);
}
