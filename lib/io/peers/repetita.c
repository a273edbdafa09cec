/* REPETITA's topologies and demands (repetita.info.ucl.ac.be/DataFormat.html).
 *
 * A section is a line such as NODES 4, a line of column names, and that many rows. Rows give nodes
 * by their place in the topology, from 0. Bandwidths are kb/s and delays microseconds,
 * though some of REPETITA's own files have milliseconds. */
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/text/number.h"
#include "io/bare_numbers.h"
#include "io/foreign.h"
#include "io/formats.h"
#include "io/settings.h"
#include "io/units.h"
#include "model/edits/circuits.h"
#include "model/geometry.h"

enum { KILO = 3, MICRO = -6, DELAY_COLUMN = 5, MAX_WORDS = 6 };

/* As milliseconds this reaches a geostationary satellite, and as microseconds only 60 km. */
#define LONGEST_DOUBTED_S 300e-6
#define LIGHT_KM_PER_S 299792.458

typedef struct {
    nd_source *source;
    nd_network *network;
    nd_error *error;
    nd_traffic_unit unit;
    nd_unit delay_unit;
    bool is_delay_unit_stated; /* by the column's name, or in a row */
    char *words[MAX_WORDS];
    int word_count; /* of the line in hand, even past MAX_WORDS; 0 at the end of the file */
    int row;        /* in its section, from 1 */
    int loop_count;
    int profile; /* of every demand */
    char id[ND_MAX_ID_LENGTH + 16];
} row_reader;

typedef struct {
    const char *title, *columns;
    int column_count;
    nd_status (*take_row)(row_reader *);
} section;

static bool is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

static void split(row_reader *reader, char *at) {
    for (;;) {
        while (is_blank(*at)) {
            *at++ = '\0';
        }
        if (*at == '\0') {
            return;
        }
        if (reader->word_count < MAX_WORDS) {
            reader->words[reader->word_count] = at;
        }
        reader->word_count++;
        while (*at != '\0' && !is_blank(*at)) {
            at++;
        }
    }
}

/* To the next line that is not blank. */
static nd_status advance(row_reader *reader) {
    reader->word_count = 0;
    while (reader->word_count == 0) {
        char *line = NULL;
        ND_TRY(nd_source_line(reader->source, &line, reader->error));
        if (line == NULL) {
            break;
        }
        split(reader, line);
    }
    return ND_OK;
}

/* ND_NONE unless the word is all digits, and fits. */
static int whole_number(const char *word) {
    long long value = 0;
    for (; *word >= '0' && *word <= '9' && value <= INT_MAX; word++) {
        value = value * 10 + (*word - '0');
    }
    return *word == '\0' && value <= INT_MAX ? (int)value : ND_NONE;
}

static nd_status take_node_number(const row_reader *reader, int column, int *node) {
    const int count = reader->network->nodes.count;
    *node = whole_number(reader->words[column]);
    if (*node == ND_NONE || *node >= count) {
        return ND_FAIL(reader->error,
                       "there is no node number %.60s: the network has %d, numbered from 0",
                       reader->words[column], count);
    }
    return ND_OK;
}

/* The row's label; if that is taken, LABEL#ROW. */
static const char *unused_id(row_reader *reader, const nd_names *taken) {
    const char *id = reader->words[0];
    for (int suffix = reader->row; nd_names_find(taken, id) != ND_NONE; suffix++) {
        snprintf(reader->id, sizeof reader->id, "%s#%d", reader->words[0], suffix);
        id = reader->id;
    }
    nd_notes_add_if(&reader->network->assumptions, id == reader->id,
                    "a repeated label is kept apart by # and the number of its row");
    return id;
}

static nd_status take_node(row_reader *reader) {
    nd_network *network = reader->network;
    int node = ND_NONE;
    ND_TRY(
        nd_network_add_node(network, unused_id(reader, &network->node_ids), &node, reader->error));
    ND_TRY(nd_coordinate_parse(reader->words[1], &network->nodes.items[node].lon, reader->error));
    return nd_coordinate_parse(reader->words[2], &network->nodes.items[node].lat, reader->error);
}

static nd_status take_link_key(const row_reader *reader, int column, const char *key, nd_unit bare,
                               nd_link *link) {
    const nd_setting setting = {.key = key, .text = reader->words[column], .bare = bare};
    return nd_link_set(reader->network, link, setting, reader->error);
}

static nd_status take_edge(row_reader *reader) {
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    link.mode = ND_ONE_WAY;
    ND_TRY(take_node_number(reader, 1, &link.from));
    ND_TRY(take_node_number(reader, 2, &link.to));
    if (link.from == link.to) {
        reader->loop_count++;
        return ND_OK;
    }
    ND_TRY(take_link_key(reader, 3, "weight", ND_BASE_UNIT, &link));
    ND_TRY(reader->unit.traffic == ND_CALLS
               ? take_link_key(reader, 4, "trunks", ND_BASE_UNIT, &link)
               : take_link_key(reader, 4, "capacity", reader->unit.unit, &link));
    double delay = 0;
    reader->is_delay_unit_stated |= !nd_is_bare(reader->words[DELAY_COLUMN], &delay);
    ND_TRY(take_link_key(reader, DELAY_COLUMN, "delay", reader->delay_unit, &link));
    return nd_network_add_link(reader->network, unused_id(reader, &reader->network->link_ids),
                               &link, reader->error);
}

static nd_status take_demand(row_reader *reader) {
    nd_matrix *matrix = nd_last_matrix(reader->network);
    nd_flow flow = {.profile = reader->profile};
    ND_TRY(take_node_number(reader, 1, &flow.from));
    ND_TRY(take_node_number(reader, 2, &flow.to));
    ND_TRY(nd_quantity_parse_in(reader->unit.traffic == ND_CALLS ? ND_LOAD : ND_RATE,
                                reader->words[3], reader->unit.unit, &flow.amount, reader->error));
    if (flow.from == flow.to) {
        reader->loop_count++;
        return ND_OK;
    }
    /* Labels seldom repeat, so a second look-up is paid for only when the first is refused. */
    const nd_status status = nd_matrix_add_flow(matrix, reader->words[0], flow, reader->error);
    if (status != ND_BAD_INPUT) {
        return status;
    }
    return nd_matrix_add_flow(matrix, unused_id(reader, &matrix->flow_ids), flow, reader->error);
}

static const section NODES = {"NODES", "label x y", 3, take_node};
static const section EDGES = {"EDGES", "label src dest weight bw delay", 6, take_edge};
static const section DEMANDS = {"DEMANDS", "label src dest bw", 4, take_demand};

static bool is_at_title(const row_reader *reader, const section *part) {
    return (reader->word_count == 1 || reader->word_count == 2) &&
           strcasecmp(reader->words[0], part->title) == 0;
}

/* The names are free text, and may be missing: a row is known by the number after its label. */
static nd_status skip_column_names(row_reader *reader) {
    double number = 0;
    const bool is_names = reader->word_count == 1 ||
                          (reader->word_count > 1 && !nd_number_scan(reader->words[1], 0, &number));
    if (is_names && reader->word_count > DELAY_COLUMN) {
        nd_heading heading = nd_heading_of(reader->words[DELAY_COLUMN]);
        nd_unit unit;
        if (nd_heading_unit(&heading, ND_TIME, &unit)) {
            reader->delay_unit = unit;
            reader->is_delay_unit_stated = true;
        }
    }
    return is_names ? advance(reader) : ND_OK;
}

static nd_status take_rows(row_reader *reader, const section *part) {
    reader->row = 0;
    while (reader->word_count > 0 && !is_at_title(reader, &EDGES)) {
        if (reader->word_count != part->column_count) {
            return ND_FAIL(reader->error, "a row of %s has the %d columns \"%s\", not %d",
                           part->title, part->column_count, part->columns, reader->word_count);
        }
        reader->row++;
        ND_TRY(part->take_row(reader));
        ND_TRY(advance(reader));
    }
    return ND_OK;
}

static nd_status take_section(row_reader *reader, const section *part) {
    const int title_line = reader->source->blamed_line;
    const bool has_count = reader->word_count == 2; /* DEFO's writer gives none */
    const int count = has_count ? whole_number(reader->words[1]) : 0;
    if (!is_at_title(reader, part) || count == ND_NONE) {
        return ND_FAIL(reader->error, "expected %s and their number", part->title);
    }
    ND_TRY(advance(reader));
    ND_TRY(skip_column_names(reader));
    ND_TRY(take_rows(reader, part));
    if (has_count && reader->row != count) {
        reader->source->blamed_line = title_line;
        return ND_FAIL(reader->error, "it says %s %d, but lists %d: %s", part->title, count,
                       reader->row, reader->row < count ? "is it cut short?" : "mend the count");
    }
    return ND_OK;
}

static nd_status start(row_reader *reader, const nd_read_options *options) {
    reader->unit = (nd_traffic_unit){ND_PACKETS, {KILO, 1, 1}};
    reader->delay_unit = (nd_unit){MICRO, 1, 1};
    if (options->unit != NULL) {
        ND_TRY(nd_traffic_unit_parse(options->unit, &reader->unit, reader->error));
    } else {
        nd_notes_add(&reader->network->assumptions,
                     "REPETITA's bandwidths are read as kb/s (--unit)");
    }
    return advance(reader);
}

static nd_status finish(const row_reader *reader, const char *items) {
    if (reader->word_count > 0) {
        return ND_FAIL(reader->error, "expected the end of the file, not \"%.60s\"",
                       reader->words[0]);
    }
    nd_notes_add_if(&reader->network->warnings, reader->loop_count > 0,
                    "%s from a node to itself are dropped: %d", items, reader->loop_count);
    return ND_OK;
}

/* Synthetic topologies lie on a plane, and those without positions have every node at one point. */
static void keep_only_geography(nd_network *network) {
    nd_node *nodes = network->nodes.items;
    bool is_spread = false;
    bool is_on_globe = true;
    for (int node = 0; node < network->nodes.count; node++) {
        is_spread |= nodes[node].lat != nodes[0].lat || nodes[node].lon != nodes[0].lon;
        is_on_globe &= fabs(nodes[node].lat) <= 90 && fabs(nodes[node].lon) <= 180;
    }
    if (is_spread && is_on_globe) {
        return;
    }
    nd_forget_positions(network);
    nd_notes_add(&network->assumptions, "the file's coordinates are not latitudes and longitudes, "
                                        "so links have no length");
}

/* As microseconds, far less than light takes between the nodes. */
static bool outruns_light(const nd_network *network) {
    double delay_s = 0;
    double light_s = 0;
    for (int at = 0; at < network->links.count; at++) {
        delay_s += network->links.items[at].delay_s;
        light_s += nd_link_length_km(network, &network->links.items[at]) / LIGHT_KM_PER_S;
    }
    return 10 * delay_s < light_s;
}

/* Rocketfuel names a router as Oslo,+Norway12, and measured whole milliseconds. */
static bool is_from_rocketfuel(const nd_network *network) {
    int count = 0;
    for (int node = 0; node < network->nodes.count; node++) {
        count += strstr(nd_node_id(network, node), ",+") != NULL;
    }
    return 2 * count > network->nodes.count;
}

static void settle_delays(nd_network *network) {
    double longest_s = 0;
    for (int link = 0; link < network->links.count; link++) {
        longest_s = fmax(longest_s, network->links.items[link].delay_s);
    }
    if (longest_s == 0 || longest_s > LONGEST_DOUBTED_S) {
        nd_notes_add(&network->assumptions, "REPETITA's delays are read as microseconds");
        return;
    }
    const char *proof = is_from_rocketfuel(network) ? "its routers are Rocketfuel's"
                        : outruns_light(network)    ? "light is slower between its nodes"
                                                    : NULL;
    static const char advice[] = "name the column delay_ms or delay_us to say which";
    if (proof == NULL) {
        nd_notes_add(&network->warnings,
                     "REPETITA's delays are read as microseconds, but are short enough to be "
                     "milliseconds: %s",
                     advice);
        return;
    }
    for (int link = 0; link < network->links.count; link++) {
        double *delay_s = &network->links.items[link].delay_s;
        *delay_s = round(*delay_s * 1e15) / 1e12; /* as if 29 ms had been written */
    }
    nd_notes_add(&network->warnings,
                 "the file's delays are read as milliseconds, not REPETITA's microseconds, since "
                 "%s: %s",
                 proof, advice);
}

static bool starts_with_title(const char *head, const section *part) {
    const size_t length = strlen(part->title);
    if (strncasecmp(head, part->title, length) != 0) {
        return false;
    }
    const char *rest = head + length;
    const char next = rest[strspn(rest, " \t")];
    if (next == '\r' || next == '\n') {
        return strncmp(rest + strspn(rest, " \t\r\n"), part->columns, strlen(part->columns)) == 0;
    }
    return is_blank(*rest) && next >= '0' && next <= '9';
}

bool nd_repetita_graph_detect(const char *head) {
    return starts_with_title(head, &NODES);
}

bool nd_repetita_demands_detect(const char *head) {
    return starts_with_title(head, &DEMANDS);
}

nd_status nd_repetita_read(nd_source *source, const nd_read_options *options, nd_network *network,
                           nd_error *error) {
    row_reader reader = {.source = source, .network = network, .error = error};
    ND_TRY(start(&reader, options));
    ND_TRY(take_section(&reader, &NODES));
    ND_TRY(take_section(&reader, &EDGES));
    ND_TRY(finish(&reader, "links"));
    keep_only_geography(network);
    if (!reader.is_delay_unit_stated) {
        settle_delays(network);
    }
    return nd_network_pair_circuits(network, error);
}

nd_status nd_repetita_read_demands(nd_source *source, const nd_read_options *options,
                                   nd_network *network, nd_error *error) {
    row_reader reader = {.source = source, .network = network, .error = error};
    ND_TRY(start(&reader, options));
    const nd_profile profile = nd_profile_of(reader.unit.traffic);
    ND_TRY(nd_matrix_add_profile(nd_last_matrix(network), &profile, &reader.profile, error));
    ND_TRY(take_section(&reader, &DEMANDS));
    nd_notes_add(&network->assumptions,
                 "REPETITA's demands give nodes by their place in the network's file, from 0");
    return finish(&reader, "demands");
}
