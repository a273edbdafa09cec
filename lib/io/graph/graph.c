/* Collecting a graph, and finding what its attributes mean. */
#include "io/graph/graph.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/foreign.h"
#include "model/names/node_keys.h"

enum { MAX_ATTRIBUTES = 10000, MAX_NAMED = 12, LONGEST_NAME = 40, MEGA = 6 };

static const char SPACE[] = " \t\r\n";
static const char JOINERS[] = " _-.([";
static const char ZOO_SPEED[] = "link_speed_raw"; /* always b/s */

/* In falling rank, after the native names of the link keys. */
static const struct {
    nd_file_graph_kind kind;
    nd_file_graph_role role;
    const char *link_key;
    const char *spellings[8];
} MEANINGS[] = {
    {ND_GRAPH_WHOLE, ND_ROLE_NAME, NULL, {"name", "label"}},
    {ND_GRAPH_WHOLE, ND_ROLE_NOTE, NULL, {"note", "description"}},
    {ND_GRAPH_NODE, ND_ROLE_LABEL, NULL, {"label"}},
    {ND_GRAPH_NODE, ND_ROLE_NAME, NULL, {"name"}},
    {ND_GRAPH_NODE, ND_ROLE_NOTE, NULL, {"note", "description"}},
    {ND_GRAPH_NODE, ND_ROLE_LAT, NULL, {"lat", "latitude"}},
    {ND_GRAPH_NODE, ND_ROLE_LON, NULL, {"lon", "longitude", "long", "lng"}},
    {ND_GRAPH_EDGE, ND_ROLE_ID, NULL, {"id"}},
    {ND_GRAPH_EDGE, ND_ROLE_NAME, NULL, {"name", "label", "link_label"}},
    {ND_GRAPH_EDGE, ND_ROLE_NOTE, NULL, {"note", "description", "link_note"}},
    {ND_GRAPH_EDGE, ND_ROLE_MODE, NULL, {"mode"}},
    {ND_GRAPH_EDGE, ND_ROLE_FIXED, NULL, {"fixed"}},
    {ND_GRAPH_EDGE, ND_ROLE_WAITING, NULL, {"waiting"}},
    {ND_GRAPH_EDGE, ND_ROLE_DOWN, NULL, {"down"}},
    {ND_GRAPH_EDGE, ND_ROLE_CODEC, NULL, {"codec"}},
    {ND_GRAPH_EDGE, ND_ROLE_CIRCUIT, NULL, {"circuit", "circuit_id"}},
    {ND_GRAPH_EDGE, ND_ROLE_MODULES, NULL, {"modules"}},
    {ND_GRAPH_EDGE, ND_ROLE_MEMBER_CAPACITIES, NULL, {"member_capacities"}},
    {ND_GRAPH_EDGE,
     ND_ROLE_SRLG,
     NULL,
     {"srlg", "srlgs", "srlg_id", "srlg_ids", "risk_group", "risk_groups", "shared_risk_group"}},
    {ND_GRAPH_EDGE, ND_ROLE_SPEED_UNIT, NULL, {"link_speed_units"}},
    {ND_GRAPH_EDGE,
     ND_ROLE_LINK_KEY,
     "capacity",
     {ZOO_SPEED, "bandwidth", "bw", "cap", "link_speed", "speed"}},
    {ND_GRAPH_EDGE, ND_ROLE_LINK_KEY, "delay", {"latency", "propagation_delay"}},
    {ND_GRAPH_EDGE, ND_ROLE_LINK_KEY, "length", {"distance", "dist"}},
    {ND_GRAPH_EDGE, ND_ROLE_LINK_KEY, "weight", {"metric", "igp_metric", "ospf_cost"}},
    {ND_GRAPH_EDGE, ND_ROLE_LINK_KEY, "reverse_weight", {"reverse_metric"}},
};

/* What follows `spelling` in `name`, in any letter case and however its words are joined. NULL if
 * the name does not start so. */
static const char *after_spelling(const char *name, const char *spelling) {
    name += strspn(name, SPACE);
    for (; *spelling != '\0'; spelling++) {
        if (*spelling == '_') {
            name += strspn(name, JOINERS);
        } else if (tolower((unsigned char)*name++) != *spelling) {
            return NULL;
        }
    }
    return name;
}

/* The end of capacity_gbps, delayMs or "Length (mi)". The s of "delays" is no unit. */
static bool is_unit_suffix(const char *rest, nd_quantity quantity, nd_unit *unit) {
    char text[LONGEST_NAME];
    const char *start = rest + strspn(rest, JOINERS);
    snprintf(text, sizeof text, "%.*s", (int)strcspn(start, ")]"), start);
    return !islower((unsigned char)*rest) && nd_unit_parse(quantity, text, unit);
}

/* Takes the role if the name is spelled so. `key` is NULL for a role that is no link key. */
static bool try_spelling(const char *name, const char *spelling, int role, const nd_key *key,
                         nd_file_graph_attribute *found) {
    const char *rest = after_spelling(name, spelling);
    found->rank++;
    if (rest == NULL) {
        return false;
    }
    const bool is_whole = rest[strspn(rest, SPACE)] == '\0';
    if (!is_whole && (key == NULL || !is_unit_suffix(rest, key->quantity, &found->unit))) {
        found->unit = ND_BASE_UNIT;
        return false;
    }
    found->has_unit = !is_whole || spelling == ZOO_SPEED;
    found->is_zoo_speed = spelling == ZOO_SPEED || strcmp(name, "LinkSpeed") == 0;
    found->role = role + (key == NULL ? 0 : (int)(key - ND_LINK_KEYS));
    return true;
}

static nd_file_graph_attribute meaning_of(nd_file_graph_kind kind, const char *name) {
    nd_file_graph_attribute found = {.unit = ND_BASE_UNIT};
    for (const nd_key *key = ND_LINK_KEYS; kind == ND_GRAPH_EDGE && key->name != NULL; key++) {
        if (try_spelling(name, key->name, ND_ROLE_LINK_KEY, key, &found)) {
            return found;
        }
    }
    for (int at = 0; kind == ND_GRAPH_NODE && nd_node_key_name(at) != NULL; at++) {
        if (try_spelling(name, nd_node_key_name(at), ND_ROLE_NODE_KEY + at, NULL, &found)) {
            return found;
        }
    }
    for (int row = 0; row < ND_COUNT_OF(MEANINGS); row++) {
        const char *link_key = MEANINGS[row].link_key;
        const nd_key *key = link_key == NULL ? NULL : nd_key_find(ND_LINK_KEYS, link_key);
        const char *const *spelling = MEANINGS[row].spellings;
        for (; MEANINGS[row].kind == kind && *spelling != NULL; spelling++) {
            if (try_spelling(name, *spelling, (int)MEANINGS[row].role, key, &found)) {
                return found;
            }
        }
    }
    return found;
}

bool nd_file_graph_is_list(const char *name) {
    return meaning_of(ND_GRAPH_EDGE, name).role == ND_ROLE_SRLG;
}

int nd_file_graph_defaults_item(const char *name) {
    if (strcmp(name, "node_default") == 0) {
        return ND_GRAPH_NODE;
    }
    return strcmp(name, "edge_default") == 0 ? ND_GRAPH_EDGE : ND_NONE;
}

nd_status nd_file_graph_add(nd_file_graph *graph, nd_file_graph_kind kind, int *item) {
    const int limit = kind == ND_GRAPH_NODE ? ND_MAX_NODES : ND_MAX_LINKS;
    if (graph->counts[kind]++ > limit) { /* one holds the defaults */
        return ND_FAIL(graph->error, "more than %d %s, which is the limit", limit,
                       kind == ND_GRAPH_NODE ? "nodes" : "links");
    }
    ND_TRY(kind == ND_GRAPH_EDGE
               ? nd_source_check_links(graph->source, graph->counts[kind] - 1, graph->error)
               : ND_OK);
    const nd_file_graph_item made = {
        .kind = kind, .line = graph->source->blamed_line, .last_value = ND_NONE};
    *item = graph->items.count;
    return ND_MEMORY_STATUS(ND_PUSH(&graph->items, made), graph->error);
}

nd_status nd_file_graph_start(nd_file_graph *graph, nd_source *source,
                              const nd_read_options *options, nd_network *network,
                              nd_error *error) {
    *graph =
        (nd_file_graph){.source = source, .options = options, .network = network, .error = error};
    int item = 0;
    ND_TRY(nd_file_graph_add(graph, ND_GRAPH_WHOLE, &item));
    ND_TRY(nd_file_graph_add(graph, ND_GRAPH_NODE, &item));
    return nd_file_graph_add(graph, ND_GRAPH_EDGE, &item);
}

void nd_file_graph_free(nd_file_graph *graph) {
    for (int kind = 0; kind < ND_GRAPH_KINDS; kind++) {
        nd_names_free(&graph->names[kind]);
        free(graph->attributes[kind].items);
    }
    nd_names_free(&graph->node_ids);
    free(graph->items.items);
    free(graph->values.items);
    free(graph->texts.items);
}

/* Python writes a missing number as nan or None, and NetworkX marks a list of one in GML. */
static bool is_absent(int role, const char *text) {
    const bool is_end_or_id = role >= ND_ROLE_ID && role <= ND_ROLE_TARGET;
    return *text == '\0' || strcmp(text, "_networkx_list_start") == 0 ||
           (!is_end_or_id && strcmp(text, "NaN") == 0) ||
           (role >= ND_ROLE_MODE && (strcasecmp(text, "nan") == 0 || strcmp(text, "None") == 0));
}

static nd_status keep(nd_file_graph *graph, int item, int role, int attribute, const char *text) {
    text += strspn(text, SPACE);
    int length = (int)strlen(text);
    while (length > 0 && strchr(SPACE, text[length - 1]) != NULL) {
        length--;
    }
    if (is_absent(role, text)) {
        return ND_OK;
    }
    int *last = &graph->items.items[item].last_value;
    const nd_file_graph_value value = {role, attribute, graph->texts.count,
                                       graph->source->blamed_line, *last};
    ND_TRY_MEMORY(ND_APPEND(&graph->texts, text, length) && ND_PUSH(&graph->texts, '\0') &&
                      ND_PUSH(&graph->values, value),
                  graph->error);
    *last = graph->values.count - 1;
    /* A drawing's label may run over lines, which an id should not. */
    for (char *at = graph->texts.items + value.text; role == ND_ROLE_LABEL && *at != '\0'; at++) {
        if (strchr(SPACE, *at) != NULL) {
            *at = ' ';
        }
    }
    return ND_OK;
}

nd_status nd_file_graph_put(nd_file_graph *graph, int item, nd_file_graph_role role,
                            const char *text) {
    return text == NULL ? ND_OK : keep(graph, item, (int)role, ND_NONE, text);
}

nd_status nd_file_graph_set(nd_file_graph *graph, int item, const char *name, const char *text) {
    const nd_file_graph_kind kind = graph->items.items[item].kind;
    const int number = nd_names_add(&graph->names[kind], name);
    if (number == MAX_ATTRIBUTES) {
        return ND_FAIL(graph->error, "more than %d names of attributes, which is the limit",
                       MAX_ATTRIBUTES);
    }
    ND_TRY_MEMORY(number != ND_NONE &&
                      !(number == graph->attributes[kind].count &&
                        !ND_PUSH(&graph->attributes[kind], meaning_of(kind, name))),
                  graph->error);
    const int role = graph->attributes[kind].items[number].role;
    if (text == NULL && role >= ND_ROLE_LAT) {
        return ND_FAIL(graph->error, "\"%.60s\" must be one value, not a list or a record", name);
    }
    return role == ND_ROLE_NONE || text == NULL ? ND_OK : keep(graph, item, role, number, text);
}

void nd_file_graph_draw_both_ways(nd_file_graph *graph, int item) {
    if (graph->items.items[item].kind == ND_GRAPH_EDGE) {
        graph->items.items[item].direction = ND_UNDIRECTED;
        nd_notes_add(&graph->network->assumptions,
                     "an edge that is drawn with no arrow, or with two, is a duplex link");
    }
}

nd_status nd_file_graph_unsupported(const nd_file_graph *graph, const char *what) {
    if (!graph->options->skips_unsupported) {
        return ND_FAIL(graph->error,
                       "netdim cannot model %s: --skip-unsupported goes on without them", what);
    }
    nd_notes_add(&graph->network->warnings, "%s are left out", what);
    return ND_OK;
}

typedef bool attribute_test(const nd_file_graph_attribute *attribute, const char *name);

static bool is_unused(const nd_file_graph_attribute *attribute, const char *name) {
    (void)name;
    return !attribute->is_used;
}

static bool is_missed(const nd_file_graph_attribute *attribute, const char *name) {
    return attribute->role == ND_ROLE_NONE && nd_could_matter(name);
}

enum { LIST_SIZE = (MAX_NAMED + 1) * (LONGEST_NAME + 2) };

/* False if none passes the test. */
static bool list_attributes(const nd_file_graph *graph, nd_file_graph_kind kind,
                            attribute_test *test, char list[LIST_SIZE]) {
    int length = 0;
    int count = 0;
    for (int at = 0; at < graph->attributes[kind].count; at++) {
        const char *name = nd_name(&graph->names[kind], at);
        if (test(&graph->attributes[kind].items[at], name) && count++ < MAX_NAMED) {
            length +=
                snprintf(list + length, LIST_SIZE - (size_t)length, "%s%s", count > 1 ? ", " : "",
                         strlen(name) > LONGEST_NAME ? "(a long name)" : name);
        }
    }
    if (count > MAX_NAMED) {
        snprintf(list + length, LIST_SIZE - (size_t)length, " and %d more", count - MAX_NAMED);
    }
    return count > 0;
}

static void note_unused(const nd_file_graph *graph, nd_file_graph_kind kind, const char *owner) {
    char list[LIST_SIZE];
    if (kind != ND_GRAPH_WHOLE && list_attributes(graph, kind, is_missed, list)) {
        nd_notes_add(&graph->network->warnings,
                     "attributes of %s that are not used, and could change the answer: %s; "
                     "netdim-formats(7) has the names that are read",
                     owner, list);
    }
    if (list_attributes(graph, kind, is_unused, list)) {
        nd_notes_add(&graph->network->assumptions, "attributes of %s that are not used: %s", owner,
                     list);
    }
}

void nd_file_graph_note_unused(const nd_file_graph *graph) {
    note_unused(graph, ND_GRAPH_EDGE, "edges");
    note_unused(graph, ND_GRAPH_NODE, "nodes");
    note_unused(graph, ND_GRAPH_WHOLE, "the graph");
}

nd_status nd_file_graph_bare_unit(const nd_read_options *options, nd_network *network,
                                  nd_traffic_unit *unit, nd_error *error) {
    if (options->unit != NULL) {
        return nd_traffic_unit_parse(options->unit, unit, error);
    }
    *unit = (nd_traffic_unit){ND_PACKETS, {MEGA, 1, 1}};
    nd_notes_add(&network->assumptions, "rates without a unit are read as Mb/s (--unit)");
    return ND_OK;
}
