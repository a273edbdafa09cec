/* From a collected graph to a network. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/split.h"
#include "base/text/suggest.h"
#include "io/bare_numbers.h"
#include "io/foreign.h"
#include "io/graph/graph.h"
#include "io/lists/slips.h"
#include "io/node_settings.h"
#include "io/text_settings.h"
#include "model/edits/circuits.h"
#include "model/names/srlg_names.h"
#include "model/tariff.h"

enum { PAIR_SIZE = 32 };

typedef struct {
    nd_file_graph *graph;
    nd_network *network;
    nd_error *error;
    const nd_file_graph_item *item;                  /* the one at hand */
    const nd_file_graph_value *chosen[ND_ROLE_ROOM]; /* its value for each role, or NULL */
    nd_names ends, edge_ids;
    nd_names pairs; /* of ends; in a simple graph, numbered as the links */
    nd_chars scratch;
    bool repeats_edge_ids, has_numbered_node, is_off_globe, has_told_of_misfit;
    bool is_calls; /* by --unit */
    int loop_count, directed_count, repeat_count, way_back_count;
    bool has_told_of_rivals[ND_ROLE_ROOM];
} builder;

static const char *text_of(const builder *build, const nd_file_graph_value *value) {
    return build->graph->texts.items + value->text;
}

static nd_file_graph_attribute *attribute_of(const builder *build,
                                             const nd_file_graph_value *value) {
    return &build->graph->attributes[build->item->kind].items[value->attribute];
}

static int rank_of(const builder *build, const nd_file_graph_value *value) {
    return value->attribute == ND_NONE ? INT_MAX : attribute_of(build, value)->rank;
}

static const char *use_value(const builder *build, const nd_file_graph_value *value) {
    if (value == NULL) {
        return NULL;
    }
    if (value->attribute != ND_NONE) {
        attribute_of(build, value)->is_used = true;
    }
    build->graph->source->blamed_line = value->line;
    return text_of(build, value);
}

/* The item's text for a role, or NULL. A failure then names its line. */
static const char *use(const builder *build, int role) {
    return use_value(build, build->chosen[role]);
}

/* Two attributes of one edge that give one number, such as capacity and bandwidth, and differ. */
static void tell_of_rivals(builder *build, const nd_file_graph_value *used,
                           const nd_file_graph_value *unused) {
    double one = 0;
    double other = 0;
    const nd_file_graph_attribute *first = attribute_of(build, used);
    const nd_file_graph_attribute *second = attribute_of(build, unused);
    const bool is_same =
        nd_is_bare(text_of(build, used), &one) && nd_is_bare(text_of(build, unused), &other)
            ? one == other
            : strcmp(text_of(build, used), text_of(build, unused)) == 0;
    if (is_same || (first->is_zoo_speed && second->is_zoo_speed) ||
        build->has_told_of_rivals[used->role]) {
        return;
    }
    build->has_told_of_rivals[used->role] = true;
    const nd_names *names = &build->graph->names[ND_GRAPH_EDGE];
    nd_notes_add(&build->network->warnings,
                 "%s:%d: an edge has both \"%.40s\" and \"%.40s\", and only the first is used",
                 build->graph->source->name, unused->line, nd_name(names, used->attribute),
                 nd_name(names, unused->attribute));
}

/* Values are listed from the last, so that of equals the first in the file is left. */
static nd_status choose(builder *build, const nd_file_graph_item *item,
                        const nd_file_graph_value **chosen) {
    const nd_file_graph *graph = build->graph;
    memset((void *)chosen, 0, sizeof build->chosen);
    for (int at = item->last_value; at != ND_NONE; at = graph->values.items[at].previous) {
        const nd_file_graph_value *value = &graph->values.items[at];
        const nd_file_graph_value *rival = chosen[value->role];
        const bool is_single = value->role >= ND_ROLE_LAT || value->role <= ND_ROLE_TARGET;
        if (rival != NULL && is_single && rival->attribute == value->attribute &&
            strcmp(text_of(build, rival), text_of(build, value)) != 0) {
            graph->source->blamed_line = rival->line;
            return ND_FAIL(build->error, "one attribute is both \"%.60s\" and \"%.60s\": keep one",
                           text_of(build, value), text_of(build, rival));
        }
        if (rival == NULL || rank_of(build, value) <= rank_of(build, rival)) {
            chosen[value->role] = value;
        }
        if (rival != NULL && value->role >= ND_ROLE_LINK_KEY && item->kind == ND_GRAPH_EDGE) {
            tell_of_rivals(build, chosen[value->role],
                           chosen[value->role] == value ? rival : value);
        }
    }
    return ND_OK;
}

static nd_status visit(builder *build, nd_file_graph_kind kind, nd_status (*take)(builder *)) {
    const nd_file_graph *graph = build->graph;
    const nd_file_graph_value *defaults[ND_ROLE_ROOM];
    build->item = &graph->items.items[kind];
    ND_TRY(choose(build, build->item, defaults));
    for (int at = kind == ND_GRAPH_WHOLE ? 0 : ND_GRAPH_KINDS; at < graph->items.count; at++) {
        build->item = &graph->items.items[at];
        if (build->item->kind != kind) {
            continue;
        }
        ND_TRY(choose(build, build->item, build->chosen));
        for (int role = 0; role < ND_ROLE_ROOM; role++) {
            build->chosen[role] = build->chosen[role] ? build->chosen[role] : defaults[role];
        }
        graph->source->blamed_line = build->item->line;
        ND_TRY(take(build));
    }
    return ND_OK;
}

static nd_status take_text(const builder *build, int role, int *number) {
    const char *text = use(build, role);
    return text == NULL ? ND_OK : nd_network_add_text(build->network, text, number, build->error);
}

static nd_status take_label(const builder *build, nd_label *label) {
    ND_TRY(take_text(build, ND_ROLE_NAME, &label->name));
    return take_text(build, ND_ROLE_NOTE, &label->note);
}

static nd_status take_whole(builder *build) {
    return take_label(build, &build->network->label);
}

/* Before the nodes: which of them edges end at, and whether the ids of edges tell them apart. */
static nd_status survey_edge(builder *build) {
    for (int role = ND_ROLE_SOURCE; role <= ND_ROLE_TARGET; role++) {
        if (build->chosen[role] == NULL) {
            return ND_FAIL(build->error, "an edge needs a source and a target");
        }
        ND_TRY_MEMORY(nd_names_add(&build->ends, text_of(build, build->chosen[role])) != ND_NONE,
                      build->error);
    }
    const nd_file_graph_value *id = build->chosen[ND_ROLE_ID];
    const int known = nd_names_count(&build->edge_ids);
    const int number = id == NULL ? known : nd_names_add(&build->edge_ids, text_of(build, id));
    build->repeats_edge_ids |= number < known;
    return ND_MEMORY_STATUS(number != ND_NONE, build->error);
}

static bool is_digits(const char *text) {
    return *text != '\0' && text[strspn(text, "0123456789")] == '\0';
}

static bool is_degrees(const char *text, double limit, double *degrees) {
    return nd_is_bare(text, degrees) && fabs(*degrees) <= limit;
}

static nd_status take_degrees(const builder *build, int role, double *degrees) {
    const char *word = role == ND_ROLE_LAT ? "latitude" : "longitude";
    const int limit = role == ND_ROLE_LAT ? 90 : 180;
    const char *text = use(build, role);
    if (text == NULL) {
        return ND_FAIL(build->error, "the node has one coordinate: give its %s too", word);
    }
    return is_degrees(text, limit, degrees)
               ? ND_OK
               : ND_FAIL(build->error, "\"%.60s\" is not a %s: give degrees from -%d to %d", text,
                         word, limit, limit);
}

static nd_status take_place(builder *build, nd_node *node) {
    if (build->chosen[ND_ROLE_LAT] != NULL || build->chosen[ND_ROLE_LON] != NULL) {
        ND_TRY(take_degrees(build, ND_ROLE_LAT, &node->lat));
        return take_degrees(build, ND_ROLE_LON, &node->lon);
    }
    const char *x = use(build, ND_ROLE_X);
    const char *y = use(build, ND_ROLE_Y);
    if (x == NULL || y == NULL) {
        return ND_OK;
    }
    if (build->graph->has_degrees) {
        build->is_off_globe |= !is_degrees(x, 180, &node->lon) || !is_degrees(y, 90, &node->lat);
    } else {
        nd_notes_add(&build->network->assumptions, "\"pos\" is taken for a layout, and not used");
    }
    return ND_OK;
}

/* Its label; else its name, where the id is only a serial such as 7 or n7; else its id. */
static const char *node_title(builder *build, const char *id) {
    const char *title = use(build, ND_ROLE_LABEL);
    if (title == NULL && is_digits(id + (*id == 'n'))) {
        title = use(build, ND_ROLE_NAME);
        build->chosen[ND_ROLE_NAME] = NULL;
    }
    return title == NULL ? id : title;
}

static nd_status add_node_apart(builder *build, const char *id, int *node) {
    nd_network *network = build->network;
    const char *title = node_title(build, id);
    char name[ND_MAX_ID_LENGTH + 2];
    ND_TRY(nd_id_check(title, build->error));
    snprintf(name, sizeof name, "%s", title);
    while (nd_names_find(&network->node_ids, name) != ND_NONE) { /* ends at the longest id */
        const size_t length = strlen(name);
        snprintf(name + length, sizeof name - length, "#%s", id);
        nd_notes_add(&network->assumptions,
                     "a repeated label is kept apart by # and the node's id in the file");
    }
    return nd_network_add_node(network, name, node, build->error);
}

/* Another tool may mean something else by such a name, so a value that does not fit is left. */
static void take_node_keys(builder *build, nd_node *node) {
    for (int at = 0; nd_node_key_name(at) != NULL; at++) {
        const char *key = nd_node_key_name(at);
        const char *text = use(build, ND_ROLE_NODE_KEY + at);
        nd_error fault;
        if (text != NULL &&
            nd_node_set(build->network, node, nd_setting_of(key, text), &fault) != ND_OK &&
            !build->has_told_of_misfit) {
            build->has_told_of_misfit = true;
            nd_notes_add(&build->network->warnings, "%s:%d: %s; such values of nodes are not used",
                         build->graph->source->name, build->graph->source->blamed_line,
                         fault.message);
        }
    }
}

static nd_status take_node(builder *build) {
    nd_file_graph *graph = build->graph;
    const char *id = use(build, ND_ROLE_ID);
    if (id == NULL) {
        return ND_FAIL(build->error, "a node needs an id");
    }
    if (nd_names_find(&graph->node_ids, id) != ND_NONE) {
        return ND_FAIL(build->error, "another node has the id \"%.100s\"", id);
    }
    if (build->item->is_group && nd_names_find(&build->ends, id) == ND_NONE) {
        nd_notes_add(&build->network->assumptions,
                     "a group is read as its members, and is a node only if an edge ends at it");
        return ND_OK;
    }
    int node = ND_NONE;
    ND_TRY(add_node_apart(build, id, &node));
    ND_TRY_MEMORY(nd_names_add(&graph->node_ids, id) != ND_NONE, build->error);
    build->has_numbered_node |= is_digits(id);
    ND_TRY(take_place(build, &build->network->nodes.items[node]));
    take_node_keys(build, &build->network->nodes.items[node]);
    return take_label(build, &build->network->nodes.items[node].label);
}

static nd_status take_end(const builder *build, int role, int *node) {
    const char *id = use(build, role);
    double place = 0;
    if (build->graph->has_places && !build->has_numbered_node && is_digits(id) &&
        nd_is_bare(id, &place) && place < build->network->nodes.count) {
        nd_notes_add(&build->network->assumptions,
                     "links give nodes by their place in the list, from 0");
        *node = (int)place;
        return ND_OK;
    }
    return nd_names_require(&build->graph->node_ids, "node", id, node, build->error);
}

/* A capacity without a unit in its text. The user's unit counts before the file's. */
static nd_status settle_rate(const builder *build, bool is_declared, nd_setting *setting) {
    const nd_read_options *options = build->graph->options;
    const char *prefix = is_declared ? NULL : use(build, ND_ROLE_SPEED_UNIT);
    is_declared |= prefix != NULL && nd_unit_parse(ND_RATE, prefix, &setting->bare);
    if (is_declared && options->unit == NULL) {
        return ND_OK;
    }
    nd_traffic_unit unit;
    ND_TRY(nd_file_graph_bare_unit(options, build->network, &unit, build->error));
    if (unit.traffic == ND_PACKETS) {
        if (is_declared && nd_overrides_rate(options->unit, setting->bare)) {
            nd_warn_of_override(&build->network->warnings, options->unit,
                                build->graph->source->name);
        }
        setting->bare = unit.unit;
    } else if (!is_declared) {
        setting->key = "trunks";
    }
    return ND_OK;
}

static nd_status take_number(const builder *build, const nd_key *key, nd_link *link) {
    const nd_file_graph_value *value = build->chosen[ND_ROLE_LINK_KEY + (key - ND_LINK_KEYS)];
    if (value == NULL || (build->is_calls && nd_is_capacity_price(key->name))) {
        return ND_OK;
    }
    const nd_file_graph_attribute *attribute = attribute_of(build, value);
    nd_setting setting = {.key = key->name,
                          .text = text_of(build, value),
                          .bare = attribute->unit,
                          .is_unit_stated = attribute->has_unit};
    const bool is_trunks = strcmp(key->name, "trunks") == 0;
    if (is_trunks && nd_is_unlimited(setting.text)) {
        setting.text = ND_UNLIMITED;
    } else if (strcmp(key->name, "capacity") == 0 && nd_is_unlimited(setting.text)) {
        use_value(build, value);
        nd_link_set_unlimited(build->network, link, build->is_calls ? ND_CALLS : ND_PACKETS);
        return ND_OK;
    }
    double number = 0;
    const bool is_bare = nd_is_bare(setting.text, &number);
    if (is_bare && key->quantity == ND_RATE) {
        ND_TRY(settle_rate(build, attribute->has_unit, &setting));
    } else if (is_bare && !attribute->has_unit &&
               (key->quantity == ND_TIME || key->quantity == ND_LENGTH)) {
        nd_notes_add(&build->network->assumptions, "%ss without a unit are read as %s", key->name,
                     key->quantity == ND_TIME ? "seconds" : "km");
    }
    if (build->is_calls && strcmp(setting.key, "capacity") == 0) {
        nd_notes_add(&build->network->assumptions,
                     "a capacity whose unit the file states stays a rate, and gives no trunks");
    }
    use_value(build, value);
    return nd_link_set(build->network, link, setting, build->error);
}

static nd_status take_word(const builder *build, int role, const char *key, nd_link *link) {
    const char *text = use(build, role);
    return text == NULL ? ND_OK
                        : nd_link_set(build->network, link, nd_setting_of(key, text), build->error);
}

static nd_status take_modules(builder *build, nd_link *link) {
    const char *text = build->is_calls ? NULL : use(build, ND_ROLE_MODULES);
    if (text == NULL) {
        return ND_OK;
    }
    build->scratch.count = 0;
    ND_TRY_MEMORY(ND_APPEND(&build->scratch, text, (int)strlen(text) + 1), build->error);
    return nd_link_set_text(build->network, link, "modules", build->scratch.items, build->error);
}

/* Groups come as "duct;bridge", or as a list, which gives the attribute many values. */
static nd_status take_srlgs(builder *build, nd_link *link) {
    const nd_file_graph_value *first = build->chosen[ND_ROLE_SRLG];
    if (first == NULL) {
        return ND_OK;
    }
    ND_TRY(nd_link_add_srlgs(build->network, link, use_value(build, first), build->error));
    const nd_file_graph_value *values = build->graph->values.items;
    for (int at = build->item->last_value; at != ND_NONE; at = values[at].previous) {
        if (values[at].role == ND_ROLE_SRLG) {
            ND_TRY(nd_link_add_srlgs(build->network, link, use_value(build, &values[at]),
                                     build->error));
        }
    }
    return ND_OK;
}

static bool is_alike(const nd_link *one, const nd_link *other) {
    for (const nd_key *key = ND_LINK_KEYS; key->name != NULL; key++) {
        if (!nd_key_agrees(key, one, other)) {
            return false;
        }
    }
    return one->mode == other->mode;
}

/* A graph that says it is no multigraph has one edge between two nodes, however often listed. */
static nd_status find_twin(builder *build, const nd_link *link, bool is_directed, nd_link **twin) {
    const int number = is_directed || link->from <= link->to
                           ? nd_names_add_pair(&build->pairs, link->from, link->to)
                           : nd_names_add_pair(&build->pairs, link->to, link->from);
    ND_TRY_MEMORY(number != ND_NONE, build->error);
    *twin = number < build->network->links.count ? &build->network->links.items[number] : NULL;
    return ND_OK;
}

/* Where the file does not say, an undirected edge and its way back are two links. */
static nd_status count_way_back(builder *build, const nd_link *link) {
    char pair[PAIR_SIZE];
    snprintf(pair, sizeof pair, "%d %d", link->to, link->from);
    build->way_back_count += nd_names_find(&build->pairs, pair) != ND_NONE;
    snprintf(pair, sizeof pair, "%d %d", link->from, link->to);
    return ND_MEMORY_STATUS(nd_names_add(&build->pairs, pair) != ND_NONE, build->error);
}

/* The twin takes the groups of this edge too. */
static nd_status merge_into(builder *build, const nd_link *link, nd_link *twin) {
    build->repeat_count++;
    build->graph->source->blamed_line = build->item->line;
    return is_alike(link, twin)
               ? take_srlgs(build, twin)
               : ND_FAIL(build->error,
                         "an earlier edge joins the same nodes with other values, though the graph "
                         "is no multigraph: keep one, or set \"multigraph\" for parallel links, or "
                         "\"directed\" for the two ways of one");
}

static nd_status take_edge(builder *build) {
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    ND_TRY(take_end(build, ND_ROLE_SOURCE, &link.from));
    ND_TRY(take_end(build, ND_ROLE_TARGET, &link.to));
    if (link.from == link.to) {
        build->loop_count++;
        return ND_OK;
    }
    const nd_file_graph_direction direction = build->item->direction;
    const bool is_directed =
        direction == ND_AS_GRAPH ? build->graph->is_directed : direction == ND_DIRECTED;
    if (is_directed) {
        link.mode = ND_ONE_WAY;
        build->directed_count += build->chosen[ND_ROLE_MODE] == NULL;
    }
    for (const nd_key *key = ND_LINK_KEYS; key->name != NULL; key++) {
        ND_TRY(take_number(build, key, &link));
    }
    ND_TRY(take_word(build, ND_ROLE_MODE, "mode", &link));
    nd_link *twin = NULL;
    const bool has_direction =
        is_directed || link.mode == ND_ONE_WAY || build->graph->options->makes_links_one_way;
    if (build->graph->multiplicity == ND_SIMPLE_GRAPH) {
        ND_TRY(find_twin(build, &link, has_direction, &twin));
    } else if (build->graph->multiplicity == ND_UNDECLARED_GRAPH && !has_direction) {
        ND_TRY(count_way_back(build, &link));
    }
    if (twin != NULL) {
        return merge_into(build, &link, twin);
    }
    ND_TRY(take_word(build, ND_ROLE_FIXED, "fixed", &link));
    ND_TRY(take_word(build, ND_ROLE_WAITING, "waiting", &link));
    ND_TRY(take_word(build, ND_ROLE_DOWN, "down", &link));
    ND_TRY(take_word(build, ND_ROLE_CODEC, "codec", &link));
    ND_TRY(take_word(build, ND_ROLE_CIRCUIT, "circuit", &link));
    ND_TRY(take_modules(build, &link));
    ND_TRY(take_word(build, ND_ROLE_MEMBER_CAPACITIES, "member_capacities", &link));
    ND_TRY(take_srlgs(build, &link));
    ND_TRY(take_label(build, &link.label));
    const char *id = build->repeats_edge_ids ? NULL : use(build, ND_ROLE_ID);
    const bool is_free = id != NULL && nd_names_find(&build->network->link_ids, id) == ND_NONE;
    return nd_network_add_link(build->network, is_free ? id : NULL, &link, build->error);
}

static nd_status finish(const builder *build) {
    nd_network *network = build->network;
    if (build->is_off_globe) {
        nd_forget_positions(network);
        nd_notes_add(&network->assumptions, "\"pos\" is not in degrees, and is not used");
    }
    nd_notes_add_if(&network->warnings, build->loop_count > 0,
                    "self-loops, from a node to itself, are dropped: %d", build->loop_count);
    nd_notes_add_if(&network->warnings, build->repeat_count > 0,
                    "the graph is no multigraph, so edges that are listed again count once: %d",
                    build->repeat_count);
    nd_notes_add_if(&network->warnings, build->way_back_count > 0,
                    "undirected edges that are listed again the other way are parallel links, "
                    "which doubles their capacity: %d; if they are the two ways of one link, give "
                    "--link-mode one-way",
                    build->way_back_count);
    nd_notes_add_if(&network->assumptions, build->repeats_edge_ids,
                    "ids of edges repeat, so links are named FROM-TO");
    nd_file_graph_note_unused(build->graph);
    ND_TRY(nd_check_circuits(network, 0, true, build->graph->source->name, build->error));
    if (build->directed_count == 0) {
        return ND_OK;
    }
    nd_notes_add(&network->assumptions, "directed edges are one-way links (--link-mode), and "
                                        "opposite ones fail together");
    return nd_network_pair_circuits(network, build->error);
}

static nd_status build_all(builder *build) {
    ND_TRY(visit(build, ND_GRAPH_WHOLE, take_whole));
    ND_TRY(visit(build, ND_GRAPH_EDGE, survey_edge));
    ND_TRY(visit(build, ND_GRAPH_NODE, take_node));
    ND_TRY(visit(build, ND_GRAPH_EDGE, take_edge));
    build->graph->source->blamed_line = 0;
    if (build->network->nodes.count == 0) {
        return ND_FAIL(build->error, "the graph has no nodes");
    }
    return finish(build);
}

nd_status nd_file_graph_build(nd_file_graph *graph) {
    builder build = {.graph = graph, .network = graph->network, .error = graph->error};
    nd_unit load;
    build.is_calls =
        graph->options->unit != NULL && nd_unit_parse(ND_LOAD, graph->options->unit, &load);
    const nd_status status = build_all(&build);
    nd_names_free(&build.ends);
    nd_names_free(&build.edge_ids);
    nd_names_free(&build.pairs);
    free(build.scratch.items);
    return status;
}
