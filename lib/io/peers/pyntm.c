/* pyNTM's model files: tables with fixed columns, each under a title such as INTERFACES_TABLE. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/suggest.h"
#include "io/formats.h"
#include "io/settings.h"
#include "io/units.h"
#include "model/edits/circuits.h"
#include "model/forwarding/tunnels.h"

typedef enum { INTERFACES, NODES, DEMANDS, LSPS, SECTION_COUNT } section;

static const char *const TITLES[] = {"INTERFACES_TABLE", "NODES_TABLE", "DEMANDS_TABLE",
                                     "RSVP_LSP_TABLE"};

/* The first two columns of an interface and of a demand are its ends. */
enum { INTERFACE_NAME = 2, COST, CAPACITY };
enum { TRAFFIC = 2, DEMAND_NAME };
enum { LSP_NAME = 2, SETUP_BANDWIDTH, LSP_METRIC };
enum { SHORTCUTS = 3 }; /* of a node */

#define SKIP_LSPS "give --skip-unsupported to route every demand by the IGP"

typedef struct {
    nd_table_reader table;
    const nd_read_options *options;
    nd_network *network;
    nd_error *error;
    nd_traffic_unit unit;
    section section;
    int width; /* from the section's header; 0 before it */
    int circuit_column, rsvp_column, reservable_column;
    bool is_spaced; /* the section's cells are parted by spaces, as early versions allow */
    int profile;
    int loop_count, lsp_count;
    int shortcut_node;      /* the first that has IGP shortcuts, or ND_NONE */
    nd_names lsp_ends;      /* pairs of nodes */
    nd_doubles lsp_metrics; /* by pair; NAN for that of the IGP */
    nd_names keys;          /* of the interfaces and demands so far */
    nd_chars key;
    int repeat_count, first_repeat_line;
} model_reader;

static const char *cell(const model_reader *reader, int column) {
    return nd_table_text(&reader->table, column);
}

static nd_status take_link_key(model_reader *reader, int column, const char *key, nd_unit bare,
                               nd_link *link) {
    char room[ND_CELL_NUMBER_SIZE];
    nd_setting setting = {.key = key, .bare = bare};
    ND_TRY(nd_table_plain(&reader->table, column, room, &setting.text, reader->error));
    return nd_link_set(reader->network, link, setting, reader->error);
}

/* pyNTM takes any other word for false. */
static bool is_true(const char *text) {
    return strcasecmp(text, "true") == 0 || strcmp(text, "T") == 0;
}

static nd_status take_reservable(model_reader *reader, nd_link *link) {
    const char *enabled = cell(reader, reader->rsvp_column);
    if (*enabled != '\0' && !is_true(enabled)) {
        link->reservable = 0;
    } else if (*cell(reader, reader->reservable_column) != '\0') {
        double percent = 0;
        ND_TRY(nd_table_quantity(&reader->table, reader->reservable_column, ND_NUMBER, ND_BASE_UNIT,
                                 &percent, reader->error));
        link->reservable = percent / 100;
    }
    return ND_OK;
}

static nd_status take_interface(model_reader *reader) {
    nd_network *network = reader->network;
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    link.mode = ND_ONE_WAY;
    ND_TRY(nd_network_add_node(network, cell(reader, 0), &link.from, reader->error));
    ND_TRY(nd_network_add_node(network, cell(reader, 1), &link.to, reader->error));
    if (link.from == link.to) {
        reader->loop_count++;
        return ND_OK;
    }
    ND_TRY(take_link_key(reader, COST, "weight", ND_BASE_UNIT, &link));
    ND_TRY(reader->unit.traffic == ND_CALLS
               ? take_link_key(reader, CAPACITY, "trunks", ND_BASE_UNIT, &link)
               : take_link_key(reader, CAPACITY, "capacity", reader->unit.unit, &link));
    ND_TRY(take_reservable(reader, &link));
    const nd_setting circuit = nd_setting_of("circuit", cell(reader, reader->circuit_column));
    ND_TRY(*circuit.text == '\0' ? ND_OK : nd_link_set(network, &link, circuit, reader->error));
    /* An interface's name need only be unique on its router. */
    const char *id = cell(reader, INTERFACE_NAME);
    char longer[2 * ND_MAX_ID_LENGTH];
    if (nd_names_find(&network->link_ids, id) != ND_NONE) {
        snprintf(longer, sizeof longer, "%s:%s", cell(reader, 0), id);
        id = longer;
    }
    return nd_network_add_link(network, *id == '\0' ? NULL : id, &link, reader->error);
}

static nd_status take_demand(model_reader *reader) {
    const nd_names *nodes = &reader->network->node_ids;
    nd_matrix *matrix = nd_last_matrix(reader->network);
    nd_flow flow = {.profile = reader->profile};
    ND_TRY(nd_names_require(nodes, "node", cell(reader, 0), &flow.from, reader->error));
    ND_TRY(nd_names_require(nodes, "node", cell(reader, 1), &flow.to, reader->error));
    ND_TRY(nd_table_quantity(&reader->table, TRAFFIC, nd_amount_key(reader->unit.traffic)->quantity,
                             reader->unit.unit, &flow.amount, reader->error));
    if (flow.from == flow.to) {
        reader->loop_count++;
        return ND_OK;
    }
    /* A demand's name need only be unique between its ends, and '' stands for none. */
    const char *name = cell(reader, DEMAND_NAME);
    const bool is_id = *name != '\0' && strcmp(name, "''") != 0 &&
                       nd_names_find(&matrix->flow_ids, name) == ND_NONE;
    return nd_matrix_add_flow(matrix, is_id ? name : NULL, flow, reader->error);
}

static nd_status take_node(model_reader *reader) {
    int node = ND_NONE;
    ND_TRY(nd_network_add_node(reader->network, cell(reader, 0), &node, reader->error));
    if (reader->shortcut_node == ND_NONE && is_true(cell(reader, SHORTCUTS))) {
        reader->shortcut_node = node;
    }
    return ND_OK;
}

/* Without shortcuts a metric only chooses among the LSPs between the same ends. */
static nd_status check_lsp_metric(model_reader *reader, const nd_tunnel *tunnel) {
    double metric = NAN;
    if (*cell(reader, LSP_METRIC) != '\0') {
        ND_TRY(nd_table_quantity(&reader->table, LSP_METRIC, ND_NUMBER, ND_BASE_UNIT, &metric,
                                 reader->error));
    }
    const int pair = nd_names_add_pair(&reader->lsp_ends, tunnel->from, tunnel->to);
    ND_TRY_MEMORY(pair != ND_NONE &&
                      (pair < reader->lsp_metrics.count || ND_PUSH(&reader->lsp_metrics, metric)),
                  reader->error);
    const double first = reader->lsp_metrics.items[pair];
    if (first != metric && !(isnan(first) && isnan(metric))) {
        return ND_FAIL(
            reader->error,
            "LSP \"%.60s\" has another manual_metric than one between the same nodes, "
            "and netdim splits traffic equally over them: make them alike, or " SKIP_LSPS,
            cell(reader, LSP_NAME));
    }
    return ND_OK;
}

static nd_status take_lsp(model_reader *reader) {
    nd_network *network = reader->network;
    if (reader->shortcut_node != ND_NONE) {
        return ND_FAIL(reader->error,
                       "node \"%s\" has igp_shortcuts_enabled, and in netdim an LSP carries only "
                       "the demands between its ends: make that False, or " SKIP_LSPS,
                       nd_node_id(network, reader->shortcut_node));
    }
    nd_tunnel tunnel = nd_tunnel_between(ND_NONE, ND_NONE);
    ND_TRY(
        nd_names_require(&network->node_ids, "node", cell(reader, 0), &tunnel.from, reader->error));
    ND_TRY(
        nd_names_require(&network->node_ids, "node", cell(reader, 1), &tunnel.to, reader->error));
    if (*cell(reader, SETUP_BANDWIDTH) != '\0') {
        ND_TRY(nd_table_quantity(&reader->table, SETUP_BANDWIDTH, ND_RATE, reader->unit.unit,
                                 &tunnel.bandwidth_bps, reader->error));
    }
    ND_TRY(check_lsp_metric(reader, &tunnel));
    /* An LSP's name need only be unique between its ends. */
    const char *name = cell(reader, LSP_NAME);
    const bool is_id = *name != '\0' && nd_names_find(&network->tunnel_ids, name) == ND_NONE;
    return nd_network_add_tunnel(network, is_id ? name : NULL, &tunnel, reader->error);
}

/* Whether the row is of an LSP that is left out. */
static bool skips_lsp(model_reader *reader) {
    const bool skips = reader->section == LSPS &&
                       (reader->options->skips_unsupported || reader->options->is_demands_only ||
                        reader->unit.traffic == ND_CALLS);
    reader->lsp_count += skips;
    return skips;
}

/* pyNTM knows an interface by its router and name, and a demand or an LSP by its ends and name.
 * Of two rows with one key it keeps the first, whatever their numbers. */
static nd_status check_repeat(model_reader *reader, bool *is_repeat) {
    const bool is_demand = reader->section == DEMANDS;
    const bool is_interface = reader->section == INTERFACES;
    const char *name = cell(reader, is_demand ? DEMAND_NAME : INTERFACE_NAME);
    if (is_demand ? reader->width <= DEMAND_NAME : *name == '\0') {
        return ND_OK; /* pyNTM would not load it, so each row counts */
    }
    const char *const parts[] = {cell(reader, 0), is_interface ? "" : cell(reader, 1),
                                 *name == '\0' ? "none" : name, TITLES[reader->section]};
    reader->key.count = 0;
    for (int at = 0; at < ND_COUNT_OF(parts); at++) {
        ND_TRY_MEMORY(ND_APPEND(&reader->key, parts[at], (int)strlen(parts[at])) &&
                          ND_PUSH(&reader->key, at + 1 < ND_COUNT_OF(parts) ? '\t' : '\0'),
                      reader->error);
    }
    const int known = nd_names_count(&reader->keys);
    const int number = nd_names_add(&reader->keys, reader->key.items);
    ND_TRY_MEMORY(number != ND_NONE, reader->error);
    *is_repeat = number < known;
    if (*is_repeat && reader->repeat_count++ == 0) {
        reader->first_repeat_line = reader->table.source->blamed_line;
    }
    return ND_OK;
}

/* pyNTM goes by place and ignores the names, so names in other places leave two readings. */
static nd_status check_places(const model_reader *reader) {
    static const struct {
        section section;
        int column;
        const char *spelling, *name;
    } PLACES[] = {{INTERFACES, COST, "|cost|", "cost"},
                  {INTERFACES, CAPACITY, "|capacity|", "capacity"},
                  {DEMANDS, TRAFFIC, "|traffic|", "traffic"},
                  {LSPS, SETUP_BANDWIDTH, "|configured_setup_bw|", "configured_setup_bw"},
                  {LSPS, LSP_METRIC, "|manual_metric|lsp_metric|", "manual_metric"}};
    for (int column = 0; column < reader->width; column++) {
        const nd_heading heading = nd_heading_of(cell(reader, column));
        for (int at = 0; at < ND_COUNT_OF(PLACES); at++) {
            if (PLACES[at].section == reader->section && PLACES[at].column != column &&
                nd_heading_is(&heading, PLACES[at].spelling)) {
                return ND_FAIL(reader->error,
                               "pyNTM reads %s from column %d, not %d: move it there",
                               PLACES[at].name, PLACES[at].column + 1, column + 1);
            }
        }
    }
    return ND_OK;
}

static nd_status take_header(model_reader *reader) {
    static const char *const FIRST[] = {"|node_object_name|", "|name|", "|source|", "|source|"};
    const nd_heading first = nd_heading_of(cell(reader, 0));
    if (!nd_heading_is(&first, FIRST[reader->section])) {
        return ND_FAIL(reader->error, "expected the column names of %s, not \"%.60s\"",
                       TITLES[reader->section], cell(reader, 0));
    }
    reader->width = reader->table.cells.count;
    ND_TRY(check_places(reader));
    reader->circuit_column = reader->rsvp_column = reader->reservable_column = ND_NONE;
    for (int at = CAPACITY + 1; reader->section == INTERFACES && at < reader->width; at++) {
        const nd_heading heading = nd_heading_of(cell(reader, at));
        if (nd_heading_is(&heading, "|circuit_id|")) {
            reader->circuit_column = at;
        } else if (nd_heading_is(&heading, "|rsvp_enabled|")) {
            reader->rsvp_column = at;
        } else if (nd_heading_is(&heading, "|percent_reservable_bandwidth|")) {
            reader->reservable_column = at;
        } else if (!reader->options->is_demands_only) {
            nd_notes_add(&reader->network->warnings, "%s: the column \"%.40s\" is not read",
                         reader->table.source->name, cell(reader, at));
        }
    }
    return ND_OK;
}

static nd_status split_at_spaces(model_reader *reader) {
    nd_table_reader *table = &reader->table;
    char *rest = NULL;
    table->cells.count = 0;
    for (char *word = strtok_r(table->cells.items[0], " ", &rest); word != NULL;
         word = strtok_r(NULL, " ", &rest)) {
        ND_TRY_MEMORY(ND_PUSH(&table->cells, word), reader->error);
    }
    return ND_OK;
}

static nd_status take_row(model_reader *reader) {
    for (int title = 0; reader->table.cells.count == 1 && title < SECTION_COUNT; title++) {
        if (strcasecmp(cell(reader, 0), TITLES[title]) == 0) {
            reader->section = (section)title;
            reader->width = 0;
            return ND_OK;
        }
    }
    if (reader->width == 0) {
        reader->is_spaced = reader->table.cells.count == 1 && strchr(cell(reader, 0), ' ') != NULL;
    }
    if (reader->is_spaced && reader->table.cells.count == 1) {
        ND_TRY(split_at_spaces(reader));
    }
    if (reader->width == 0) {
        return take_header(reader);
    }
    if (skips_lsp(reader)) {
        return ND_OK;
    }
    /* pyNTM's own files often leave an LSP's last two columns without names. */
    const int most_cells = (int)fmax(reader->width, reader->section == LSPS ? LSP_METRIC + 1 : 0);
    if (reader->table.cells.count > most_cells) {
        return ND_FAIL(reader->error, "the row has %d cells and its header %d",
                       reader->table.cells.count, reader->width);
    }
    if (reader->options->is_demands_only && reader->section != DEMANDS) {
        return ND_OK;
    }
    if (reader->section == NODES) {
        return take_node(reader);
    }
    bool is_repeat = false;
    ND_TRY(check_repeat(reader, &is_repeat));
    if (is_repeat) {
        return ND_OK;
    }
    if (reader->section == LSPS) {
        return take_lsp(reader);
    }
    return reader->section == DEMANDS ? take_demand(reader) : take_interface(reader);
}

static nd_status take_rows(model_reader *reader) {
    const char *unit = reader->options->unit;
    ND_TRY(nd_traffic_unit_parse(unit == NULL ? "Mb/s" : unit, &reader->unit, reader->error));
    const nd_profile profile = nd_profile_of(reader->unit.traffic);
    ND_TRY(nd_matrix_add_profile(nd_last_matrix(reader->network), &profile, &reader->profile,
                                 reader->error));
    ND_TRY(nd_table_next(&reader->table, reader->error));
    while (reader->table.cells.count > 0) {
        ND_TRY(take_row(reader));
        ND_TRY(nd_table_next(&reader->table, reader->error));
    }
    return ND_OK;
}

nd_status nd_pyntm_read(nd_source *source, const nd_read_options *options, nd_network *network,
                        nd_error *error) {
    model_reader reader = {
        .options = options, .network = network, .error = error, .shortcut_node = ND_NONE};
    nd_status status = nd_table_open(&reader.table, source, options->decimal, error);
    if (status == ND_OK) {
        status = take_rows(&reader);
    }
    nd_table_close(&reader.table);
    nd_names_free(&reader.keys);
    free(reader.key.items);
    nd_names_free(&reader.lsp_ends);
    free(reader.lsp_metrics.items);
    nd_notes_add_if(
        &network->warnings, reader.repeat_count > 0,
        "%s:%d: as in pyNTM, an interface, demand or LSP that is listed twice counts once, "
        "by its first row (%d left out); give it another name to count it",
        source->name, reader.first_repeat_line, reader.repeat_count);
    if (options->unit == NULL) {
        nd_notes_add(&network->assumptions, "pyNTM's bare rates are read as Mb/s (--unit)");
    }
    nd_notes_add_if(&network->warnings, reader.loop_count > 0,
                    "interfaces and demands from a node to itself are dropped: %d",
                    reader.loop_count);
    nd_notes_add_if(&network->warnings, reader.lsp_count > 0,
                    "RSVP LSPs are left out, so demands follow the IGP: %d", reader.lsp_count);
    if (status != ND_OK || options->is_demands_only) {
        return status;
    }
    nd_notes_add(&network->assumptions,
                 "pyNTM's coordinates are taken as a drawing, so links have no length (--nodes)");
    return nd_network_pair_circuits(network, error);
}

bool nd_pyntm_detect(const char *head) {
    head += *head == '"';
    return strncasecmp(head, TITLES[INTERFACES], strlen(TITLES[INTERFACES])) == 0;
}
