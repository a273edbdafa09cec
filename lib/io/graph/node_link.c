/* Node-link JSON, as NetworkX, D3 and TopoHub write it. TopoHub adds graph.demands, in which
 * demands[FROM][TO] is an amount. */
#include <string.h>

#include "base/text/suggest.h"
#include "base/text/words.h"
#include "io/formats.h"
#include "io/graph/graph.h"
#include "io/text/json_fields.h"
#include "io/text/json_scan.h"
#include "io/text/python_json.h"

typedef struct {
    nd_file_graph graph;
    const char *key; /* of the value that is being shown */
    nd_file_graph_kind kind;
    bool has_edges;
    nd_source held_demands; /* until the nodes are known */
    nd_network *served;     /* takes the flows: the graph's network, or another file's */
    nd_traffic_unit unit;
    nd_flow flow;
    int loop_count;
} node_link_reader;

/* NULL for a list or an object. */
static const char *plain_text(const cJSON *value, char room[ND_NUMBER_SIZE]) {
    if (cJSON_IsNumber(value)) {
        nd_number_write(value->valuedouble, room);
        return room;
    }
    if (cJSON_IsBool(value)) {
        return cJSON_IsTrue(value) ? "true" : "false";
    }
    return cJSON_IsNull(value) ? "" : cJSON_GetStringValue(value);
}

/* NetworkX names the nodes of a grid by tuples, which become lists. */
static nd_status put_id(nd_file_graph *graph, int item, nd_file_graph_role role,
                        const cJSON *value) {
    char room[ND_NUMBER_SIZE];
    const char *text = plain_text(value, room);
    if (text != NULL) {
        return nd_file_graph_put(graph, item, role, text);
    }
    char *printed = cJSON_PrintUnformatted(value);
    ND_TRY_MEMORY(printed != NULL, graph->error);
    const nd_status status = nd_file_graph_put(graph, item, role, printed);
    cJSON_free(printed);
    return status;
}

static nd_status set_attribute(nd_file_graph *graph, int item, const char *name,
                               const cJSON *value) {
    char room[ND_NUMBER_SIZE];
    if (!cJSON_IsArray(value) || !nd_file_graph_is_list(name)) {
        return nd_file_graph_set(graph, item, name, plain_text(value, room));
    }
    for (const cJSON *group = value->child; group != NULL; group = group->next) {
        ND_TRY(nd_file_graph_set(graph, item, name, plain_text(group, room)));
    }
    return ND_OK;
}

static nd_status take_member(node_link_reader *reader, int item, const cJSON *member) {
    nd_file_graph *graph = &reader->graph;
    const char *name = member->string;
    nd_json_blame(graph->source, member);
    if (nd_is(name, "id")) {
        return put_id(graph, item, ND_ROLE_ID, member);
    }
    if (reader->kind == ND_GRAPH_EDGE && (nd_is(name, "source") || nd_is(name, "target"))) {
        return put_id(graph, item, nd_is(name, "source") ? ND_ROLE_SOURCE : ND_ROLE_TARGET, member);
    }
    if (reader->kind == ND_GRAPH_NODE && nd_is(name, "pos") && cJSON_IsArray(member) &&
        cJSON_GetArraySize(member) == 2) {
        ND_TRY(put_id(graph, item, ND_ROLE_X, member->child));
        return put_id(graph, item, ND_ROLE_Y, member->child->next);
    }
    return set_attribute(graph, item, name, member);
}

static nd_status take_item(void *context, const cJSON *object, nd_error *error) {
    node_link_reader *reader = context;
    nd_file_graph *graph = &reader->graph;
    int item = ND_NONE;
    ND_TRY(nd_json_expect(graph->source, object, cJSON_Object, "an object in { }", error));
    ND_TRY(nd_file_graph_add(graph, reader->kind, &item));
    if (reader->kind == ND_GRAPH_NODE && nd_json_find(object, "id") == NULL) {
        char place[ND_NUMBER_SIZE]; /* from 0, and not counting the item of defaults */
        snprintf(place, sizeof place, "%d", graph->counts[ND_GRAPH_NODE] - 2);
        ND_TRY(nd_file_graph_put(graph, item, ND_ROLE_ID, place));
    }
    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        ND_TRY(take_member(reader, item, member));
    }
    return ND_OK;
}

static nd_status take_graph_value(void *context, const cJSON *value, nd_error *error) {
    node_link_reader *reader = context;
    nd_file_graph *graph = &reader->graph;
    if (nd_is(reader->key, "directed")) {
        graph->is_directed = cJSON_IsTrue(value);
        return nd_json_expect(graph->source, value, cJSON_True | cJSON_False,
                              "true or false for \"directed\"", error);
    }
    if (nd_is(reader->key, "multigraph")) {
        graph->multiplicity = cJSON_IsFalse(value) ? ND_SIMPLE_GRAPH : ND_MULTIGRAPH;
        return ND_OK;
    }
    const int defaults = nd_file_graph_defaults_item(reader->key);
    if (defaults == ND_NONE || !cJSON_IsObject(value)) {
        return set_attribute(graph, ND_GRAPH_WHOLE, reader->key, value);
    }
    for (const cJSON *member = value->child; member != NULL; member = member->next) {
        ND_TRY(set_attribute(graph, defaults, member->string, member));
    }
    return ND_OK;
}

static nd_status take_graph_member(void *context, nd_source *source, const char *key,
                                   nd_error *error) {
    node_link_reader *reader = context;
    if (nd_is(key, "demands")) {
        if (reader->held_demands.window.count > 0) {
            return ND_FAIL(error, "\"demands\" is given twice");
        }
        reader->graph.has_degrees = true; /* TopoHub's "pos" is longitude and latitude */
        return nd_json_hold(source, &reader->held_demands, error);
    }
    reader->key = key;
    return nd_json_value(source, take_graph_value, reader, error);
}

static nd_status take_section(void *context, nd_source *source, const char *key, nd_error *error) {
    node_link_reader *reader = context;
    char letter = '\0';
    ND_TRY(nd_json_peek(source, &letter, error));
    if (nd_is(key, "graph") && letter == '{') {
        return nd_json_object(source, take_graph_member, reader, error);
    }
    if (nd_is(key, "hyperedges")) {
        ND_TRY(nd_file_graph_unsupported(&reader->graph, "hyperedges"));
    }
    if (!nd_is(key, "nodes") && !nd_is(key, "links") && !nd_is(key, "edges")) {
        return take_graph_member(reader, source, key, error);
    }
    reader->kind = nd_is(key, "nodes") ? ND_GRAPH_NODE : ND_GRAPH_EDGE;
    if (reader->kind == ND_GRAPH_EDGE && reader->has_edges) {
        return ND_FAIL(error, "it has both \"links\" and \"edges\": keep one");
    }
    reader->has_edges |= reader->kind == ND_GRAPH_EDGE;
    return nd_json_each(source, take_item, reader, error);
}

/* Another file's network has its own ids, so nodes are matched by what netdim calls them. */
static nd_status find_node(const node_link_reader *reader, const char *id, int *node,
                           nd_error *error) {
    ND_TRY(nd_names_require(&reader->graph.node_ids, "node", id, node, error));
    return nd_names_require(&reader->served->node_ids, "node",
                            nd_node_id(reader->graph.network, *node), node, error);
}

static nd_status take_amount(void *context, const cJSON *value, nd_error *error) {
    node_link_reader *reader = context;
    char room[ND_NUMBER_SIZE];
    ND_TRY(nd_json_expect(reader->graph.source, value, cJSON_String | cJSON_Number,
                          "the amount of a demand", error));
    const char *text = plain_text(value, room);
    ND_TRY(nd_quantity_parse_in(reader->unit.traffic == ND_CALLS ? ND_LOAD : ND_RATE, text,
                                reader->unit.unit, &reader->flow.amount, error));
    if (reader->flow.from == reader->flow.to) {
        reader->loop_count++;
        return ND_OK;
    }
    return nd_matrix_add_flow(nd_last_matrix(reader->served), NULL, reader->flow, error);
}

static nd_status take_demand(void *context, nd_source *source, const char *key, nd_error *error) {
    node_link_reader *reader = context;
    ND_TRY(find_node(reader, key, &reader->flow.to, error));
    return nd_json_value(source, take_amount, reader, error);
}

static nd_status take_origin(void *context, nd_source *source, const char *key, nd_error *error) {
    node_link_reader *reader = context;
    ND_TRY(find_node(reader, key, &reader->flow.from, error));
    ND_TRY(nd_file_graph_bare_unit(reader->graph.options, reader->served, &reader->unit, error));
    const nd_profile profile = nd_profile_of(reader->unit.traffic);
    ND_TRY(nd_matrix_add_profile(nd_last_matrix(reader->served), &profile, &reader->flow.profile,
                                 error));
    return nd_json_object(source, take_demand, reader, error);
}

static nd_status take_demands(void *context, nd_source *source, const char *key, nd_error *error) {
    (void)key;
    const node_link_reader *reader = context;
    ND_TRY(nd_json_object(source, take_origin, context, error));
    nd_notes_add_if(&reader->served->warnings, reader->loop_count > 0,
                    "demands from a node to itself are dropped: %d", reader->loop_count);
    return ND_OK;
}

static nd_status read_file(node_link_reader *reader, nd_source *source, nd_error *error) {
    reader->graph.has_places = true;
    ND_TRY(nd_json_document(source, take_section, reader, error));
    if (!reader->has_edges && reader->served == reader->graph.network) {
        return ND_FAIL(error, "node-link JSON needs the key \"links\" or \"edges\": from NetworkX, "
                              "save what node_link_data returns");
    }
    ND_TRY(nd_file_graph_build(&reader->graph));
    if (reader->held_demands.window.count == 0) {
        return ND_OK;
    }
    return nd_json_resume(source, &reader->held_demands, NULL, take_demands, reader, error);
}

static nd_status read_node_link(nd_source *source, const nd_read_options *options,
                                nd_network *topology, nd_network *served, nd_error *error) {
    node_link_reader reader = {.served = served};
    nd_source strict;
    nd_status status = nd_python_json_open(&strict, source, error);
    if (status == ND_OK) {
        status = nd_file_graph_start(&reader.graph, &strict, options, topology, error);
    }
    if (status == ND_OK) {
        status = read_file(&reader, &strict, error);
    }
    source->blamed_line = strict.blamed_line;
    nd_source_close(&strict);
    nd_source_close(&reader.held_demands);
    nd_file_graph_free(&reader.graph);
    return status;
}

/* A look at the keys of a JSON text, which can go on as more of it comes. */
typedef struct {
    int at, depth;
    bool is_native, is_node_link;
} key_survey;

static bool starts_with_any(const char *text, const char *const *words) {
    while (*words != NULL && strncmp(text, *words, strlen(*words)) != 0) {
        words++;
    }
    return *words != NULL;
}

static void survey_key(key_survey *survey, const char *key) {
    static const char *const native[] = {"\"netdim\"", "\"flows\"", "\"matrices\"", NULL};
    static const char *const outer[] = {"\"directed\"", "\"multigraph\"", "\"graph\"", "\"edges\"",
                                        NULL};
    static const char *const inner[] = {"\"source\"", "\"target\"", NULL};
    survey->is_native |= survey->depth == 1 && starts_with_any(key, native);
    survey->is_node_link |= (survey->depth == 1 && starts_with_any(key, outer)) ||
                            (survey->depth == 3 && starts_with_any(key, inner));
}

/* Stops before a string whose end, and what follows it, is not yet in the text. */
static void survey_keys(key_survey *survey, const char *text) {
    for (; text[survey->at] != '\0' && !survey->is_native; survey->at++) {
        const char *start = text + survey->at;
        survey->depth += (*start == '{' || *start == '[') - (*start == '}' || *start == ']');
        if (*start != '"') {
            continue;
        }
        const char *end = start + 1;
        while (*end != '\0' && *end != '"') {
            end += 1 + (end[0] == '\\' && end[1] != '\0');
        }
        const char *next = *end == '\0' ? end : end + 1 + strspn(end + 1, " \t\r\n");
        if (*next == '\0') {
            return;
        }
        if (*next == ':') {
            survey_key(survey, start);
        }
        survey->at = (int)(end - text);
    }
}

/* JSON under a comment or in a Markdown fence, which would otherwise be taken for a table. */
static bool is_wrapped(const char *head) {
    static const char *const openings[] = {"//", "/*", "```", NULL};
    return starts_with_any(head, openings) && strstr(head, "\n{") != NULL;
}

/* A long list of nodes can hide the keys that tell, so this reads on, and takes nothing. */
static nd_status is_node_link(nd_source *source, bool *verdict, nd_error *error) {
    key_survey survey = {0};
    if (is_wrapped(nd_source_text(source) + strspn(nd_source_text(source), " \t\r\n"))) {
        return ND_FAIL(error, "JSON has no comments or ``` fences: remove the lines outside { }");
    }
    survey_keys(&survey, nd_source_text(source));
    while (!survey.is_native && !survey.is_node_link && !nd_source_ended(source) &&
           nd_source_size(source) < ND_MAX_ITEM_MIB << 19) {
        const int seen = nd_source_size(source); /* doubling: a long string is surveyed anew */
        while (nd_source_size(source) < 2 * seen && !nd_source_ended(source)) {
            ND_TRY(nd_source_more(source, error));
        }
        survey_keys(&survey, nd_source_text(source));
    }
    *verdict = survey.is_node_link && !survey.is_native;
    return ND_OK;
}

bool nd_node_link_detect(const char *head) {
    key_survey survey = {0};
    if (*head == '{') {
        survey_keys(&survey, head);
    }
    return *head == '{' ? !survey.is_native : is_wrapped(head);
}

nd_status nd_node_link_read(nd_source *source, const nd_read_options *options, nd_network *network,
                            nd_error *error) {
    bool verdict = false;
    ND_TRY(is_node_link(source, &verdict, error));
    if (!verdict) {
        return nd_native_read(source, options, network, error);
    }
    if (!options->is_demands_only) {
        return read_node_link(source, options, network, network, error);
    }
    nd_network *topology = nd_network_new();
    ND_TRY_MEMORY(topology != NULL, error);
    const nd_status status = read_node_link(source, options, topology, network, error);
    nd_network_free(topology);
    return status;
}
