#include "io/lists/tunnels.h"

#include <strings.h>

#include "io/bare_numbers.h"
#include "io/lists/list.h"
#include "model/forwarding/tunnels.h"

typedef enum { ID, FROM, TO, BANDWIDTH, PRIORITY, NAME, NOTE, FIELD_COUNT } field;

static const char *const SPELLINGS[FIELD_COUNT] = {
    [ID] = "|id|tunnel|tunnel_id|tunnel_name|lsp|lsp_id|lsp_name|",
    [FROM] = "|from|source|src|head|head_end|ingress|ingress_router|ingress_node|a_end|node_a|"
             "from_node|source_node|source_router|head_end_router|origin|",
    [TO] = "|to|destination|dest|dst|target|tail|tail_end|egress|egress_router|egress_node|z_end|"
           "b_end|node_z|node_b|to_node|destination_node|destination_router|tail_end_router|",
    [BANDWIDTH] = "|bandwidth|bw|setup_bw|setup_bandwidth|configured_setup_bw|reserved|reserved_bw|"
                  "reserved_bandwidth|reservation|signalled_bandwidth|signaled_bandwidth|"
                  "signalled_bw|signaled_bw|requested_bandwidth|requested_bw|rsvp_bandwidth|rate|",
    [PRIORITY] = "|priority|prio|setup_priority|setup_prio|setup_pri|",
    [NAME] = "|name|",
    [NOTE] = "|note|notes|comment|comments|description|"};

typedef struct {
    nd_list list;
    int columns[FIELD_COUNT];
    nd_unit bare;
    bool is_unit_known;
} tunnel_reader;

bool nd_names_tunnels(const char *name) {
    return (nd_mentions(name, "tunnel") || nd_mentions(name, "lsp") || nd_mentions(name, "rsvp")) &&
           !nd_mentions(name, "traffic") && !nd_mentions(name, "demand") &&
           !nd_mentions(name, "flow") && !nd_mentions(name, "link");
}

static const char *cell(const tunnel_reader *reader, field wanted) {
    return nd_table_text(&reader->list.table, reader->columns[wanted]);
}

/* FIELD_COUNT if the heading is of none. */
static field field_of(const char *text) {
    nd_heading heading = nd_heading_of(text);
    nd_unit unit;
    nd_heading_unit(&heading, ND_RATE, &unit);
    field found = ID;
    while (found < FIELD_COUNT && !nd_heading_is(&heading, SPELLINGS[found])) {
        found++;
    }
    return found;
}

static bool knows_key(const void *unused, const char *key) {
    (void)unused;
    return field_of(key) != FIELD_COUNT;
}

static bool is_header(const nd_table_reader *table) {
    bool has[FIELD_COUNT + 1] = {false};
    for (int at = 0; at < table->cells.count; at++) {
        has[field_of(table->cells.items[at])] = true;
    }
    return has[FROM] && has[TO];
}

static nd_status take_unit(tunnel_reader *reader) {
    const nd_list *list = &reader->list;
    const char *given = list->options->unit;
    nd_heading heading = nd_heading_of(cell(reader, BANDWIDTH));
    reader->is_unit_known = nd_heading_unit(&heading, ND_RATE, &reader->bare);
    if (reader->is_unit_known) {
        return ND_OK;
    }
    if (*heading.unit != '\0') {
        return ND_FAIL(list->error, "column \"%.60s\": expected the unit of a rate, such as (Mb/s)",
                       cell(reader, BANDWIDTH));
    }
    reader->is_unit_known = given != NULL && nd_unit_parse(ND_RATE, given, &reader->bare);
    if (!reader->is_unit_known) {
        nd_unit_parse(ND_RATE, "Mb/s", &reader->bare);
    }
    return ND_OK;
}

static bool is_chosen_elsewhere(const nd_table_reader *table, field wanted) {
    for (int at = 0; table->choosing.choices != NULL && at < table->cells.count; at++) {
        if (nd_table_is_chosen(table, at) && field_of(table->cells.items[at]) == wanted) {
            return true;
        }
    }
    return false;
}

static nd_status take_header(tunnel_reader *reader) {
    nd_list *list = &reader->list;
    for (int at = 0; at < FIELD_COUNT; at++) {
        reader->columns[at] = ND_NONE;
    }
    list->width = list->table.cells.count;
    for (int at = 0; at < list->width; at++) {
        const char *text = list->table.cells.items[at];
        const field found = field_of(text);
        const bool is_chosen = nd_table_is_chosen(&list->table, at);
        if (found == FIELD_COUNT ||
            (!is_chosen && ((found == ID && reader->columns[ID] != ND_NONE) ||
                            is_chosen_elsewhere(&list->table, found)))) {
            nd_notes_add_if(&list->network->warnings, *text != '\0',
                            "%s: the column \"%.40s\" is not read", list->table.source->name, text);
        } else if (!is_chosen && reader->columns[found] != ND_NONE) {
            return ND_FAIL(
                list->error,
                "the columns \"%.40s\" and \"%.40s\" mean the same: choose with --column",
                cell(reader, found), text);
        } else {
            reader->columns[found] = at;
        }
    }
    if (reader->columns[ID] == ND_NONE) {
        reader->columns[ID] = reader->columns[NAME];
        reader->columns[NAME] = ND_NONE;
    }
    return take_unit(reader);
}

static nd_status take_number(tunnel_reader *reader, field wanted, const char *key,
                             nd_tunnel *tunnel) {
    nd_list *list = &reader->list;
    const char *text = cell(reader, wanted);
    if (nd_list_is_blank(text) || (wanted == BANDWIDTH && strncasecmp(text, "auto", 4) == 0)) {
        return ND_OK;
    }
    char room[ND_CELL_NUMBER_SIZE];
    double number = 0;
    ND_TRY(nd_table_plain(&list->table, reader->columns[wanted], room, &text, list->error));
    if (wanted == BANDWIDTH && !reader->is_unit_known && nd_is_bare(text, &number) && number > 0) {
        nd_notes_add(&list->network->assumptions, "bare bandwidths in %s are read as Mb/s (--unit)",
                     list->table.source->name);
    }
    return nd_key_parse(nd_key_find(ND_TUNNEL_KEYS, key), tunnel, text,
                        wanted == BANDWIDTH ? reader->bare : ND_BASE_UNIT, list->error);
}

static nd_status take_text(const tunnel_reader *reader, field wanted, int *number) {
    const char *text = cell(reader, wanted);
    return *text == '\0'
               ? ND_OK
               : nd_network_add_text(reader->list.network, text, number, reader->list.error);
}

static nd_status take_row(tunnel_reader *reader) {
    nd_list *list = &reader->list;
    if (list->table.cells.count > list->width) {
        return ND_FAIL(list->error, "the row has %d cells and the header %d",
                       list->table.cells.count, list->width);
    }
    nd_tunnel tunnel = nd_tunnel_between(ND_NONE, ND_NONE);
    ND_TRY(nd_list_take_node(list, cell(reader, FROM), false, &tunnel.from));
    ND_TRY(nd_list_take_node(list, cell(reader, TO), false, &tunnel.to));
    ND_TRY(take_number(reader, BANDWIDTH, "bandwidth", &tunnel));
    ND_TRY(take_number(reader, PRIORITY, "priority", &tunnel));
    ND_TRY(take_text(reader, NAME, &tunnel.label.name));
    ND_TRY(take_text(reader, NOTE, &tunnel.label.note));
    /* Each router has its own Tunnel1. */
    const char *id = cell(reader, ID);
    char longer[2 * ND_MAX_ID_LENGTH];
    const int namesake = nd_names_find(&list->network->tunnel_ids, id);
    if (namesake != ND_NONE && list->network->tunnels.items[namesake].from != tunnel.from) {
        snprintf(longer, sizeof longer, "%s:%s", nd_node_id(list->network, tunnel.from), id);
        id = longer;
    }
    return nd_network_add_tunnel(list->network, nd_list_is_blank(id) ? NULL : id, &tunnel,
                                 list->error);
}

static nd_status take_rows(tunnel_reader *reader) {
    nd_list *list = &reader->list;
    do {
        ND_TRY(nd_list_next_row(list));
    } while (list->table.cells.count > 0 && !is_header(&list->table));
    if (list->table.cells.count == 0) {
        list->table.source->blamed_line = 0;
        return ND_FAIL(list->error,
                       "a table of tunnels needs a header with their ends, such as "
                       "id,from,to,bandwidth,priority: name other headings with --column");
    }
    ND_TRY(take_header(reader));
    ND_TRY(nd_table_take_header(&list->table, list->error));
    ND_TRY(nd_list_next_row(list));
    while (list->table.cells.count > 0) {
        const bool is_total =
            *cell(reader, TO) == '\0' &&
            nd_is_total(nd_table_text(&list->table, nd_table_first_filled(&list->table)));
        ND_TRY(is_total ? ND_OK : take_row(reader));
        ND_TRY(nd_list_next_row(list));
    }
    return ND_OK;
}

nd_status nd_tunnel_list_read(nd_source *source, const nd_read_options *options,
                              nd_network *network, nd_error *error) {
    tunnel_reader reader = {.list = {.options = options, .network = network, .error = error}};
    reader.list.matcher.network = network;
    nd_status status = nd_table_open(&reader.list.table, source, options->decimal, error);
    if (status == ND_OK) {
        nd_table_choose(&reader.list.table, options->choices, knows_key, NULL);
        status = take_rows(&reader);
    }
    nd_list_close(&reader.list);
    return status;
}
