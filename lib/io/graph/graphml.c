/* GraphML (graphml.graphdrawing.org), with the labels, arrows and groups of yEd. */
#include <stdlib.h>
#include <string.h>

#include "base/text/suggest.h"
#include "base/text/words.h"
#include "io/formats.h"
#include "io/graph/graph.h"
#include "io/text/xml.h"

typedef struct {
    int name;       /* in reader->key_names; ND_NONE for yEd's drawing data */
    unsigned kinds; /* a bit for each nd_file_graph_kind that its default is for */
} data_key;

/* What holds inside an open element. */
typedef struct {
    int item; /* that data belongs to, or ND_NONE */
    int key;  /* of the <data> or <key> that it is within, or ND_NONE */
    nd_file_graph_direction direction;
    bool is_skipped, has_children;
} scope;

typedef struct {
    nd_file_graph graph;
    nd_names key_ids, key_names;
    ND_ARRAY(data_key) keys;
    scope scopes[ND_XML_MAX_DEPTH + 1];
    int depth;
    bool has_graph;
} graphml_reader;

static nd_status open_key(graphml_reader *reader, const nd_xml_element *element, scope *here) {
    static const char *const owners[ND_GRAPH_KINDS] = {"graph", "node", "edge"};
    nd_error *error = reader->graph.error;
    const char *id = nd_xml_attribute(element, "id");
    const char *name = nd_xml_attribute(element, "attr.name");
    const char *owner = nd_xml_attribute(element, "for");
    if (id == NULL || nd_names_find(&reader->key_ids, id) != ND_NONE) {
        return ND_FAIL(error, "a <key> needs an id of its own");
    }
    data_key key = {.name = ND_NONE};
    for (int kind = 0; kind < ND_GRAPH_KINDS; kind++) {
        const bool applies = owner == NULL || nd_is(owner, "all") || nd_is(owner, owners[kind]);
        key.kinds |= applies ? 1U << (unsigned)kind : 0;
    }
    if (nd_xml_attribute(element, "yfiles.type") == NULL) {
        key.name = nd_names_add(&reader->key_names, name == NULL ? id : name);
        ND_TRY_MEMORY(key.name != ND_NONE, error);
    }
    here->key = nd_names_add(&reader->key_ids, id);
    return ND_MEMORY_STATUS(here->key != ND_NONE && ND_PUSH(&reader->keys, key), error);
}

/* `words` are those for undirected and directed by turns. */
static nd_status read_direction(const nd_xml_element *element, const char *attribute,
                                const char *const *words, nd_file_graph_direction *direction,
                                nd_error *error) {
    const char *text = nd_xml_attribute(element, attribute);
    int choice = 0;
    if (text != NULL) {
        ND_TRY(nd_choose(words, text, &choice, error));
        *direction = choice % 2 == 1 ? ND_DIRECTED : ND_UNDIRECTED;
    }
    return ND_OK;
}

static nd_status open_graph(graphml_reader *reader, const nd_xml_element *element, scope *here) {
    static const char *const words[] = {"undirected", "directed", NULL};
    nd_file_graph *graph = &reader->graph;
    if (nd_is(element->parent, "graphml")) {
        here->is_skipped = reader->has_graph;
        here->item = ND_GRAPH_WHOLE;
        reader->has_graph = true;
        ND_TRY(here->is_skipped ? nd_file_graph_unsupported(graph, "graphs after the first")
                                : ND_OK);
    } else if (here->item != ND_NONE) {
        graph->items.items[here->item].is_group = true;
        here->item = ND_NONE;
    }
    return read_direction(element, "edgedefault", words, &here->direction, graph->error);
}

static nd_status open_edge(nd_file_graph *graph, const nd_xml_element *element, scope *here) {
    static const char *const words[] = {"false", "true", "0", "1", NULL};
    ND_TRY(nd_file_graph_add(graph, ND_GRAPH_EDGE, &here->item));
    nd_file_graph_direction *direction = &graph->items.items[here->item].direction;
    *direction = here->direction;
    ND_TRY(read_direction(element, "directed", words, direction, graph->error));
    ND_TRY(nd_file_graph_put(graph, here->item, ND_ROLE_ID, nd_xml_attribute(element, "id")));
    ND_TRY(
        nd_file_graph_put(graph, here->item, ND_ROLE_SOURCE, nd_xml_attribute(element, "source")));
    return nd_file_graph_put(graph, here->item, ND_ROLE_TARGET,
                             nd_xml_attribute(element, "target"));
}

/* yEd calls every edge directed. One that is drawn with no arrow, or with two, goes both ways. */
static void read_arrows(nd_file_graph *graph, const nd_xml_element *element, int edge) {
    if (nd_is(nd_xml_attribute(element, "source"), "none") ==
        nd_is(nd_xml_attribute(element, "target"), "none")) {
        nd_file_graph_draw_both_ways(graph, edge);
    }
}

/* The text of a yEd label comes before the elements that place it, if there are any. */
static nd_status take_drawn_label(nd_file_graph *graph, int item, const char *holder,
                                  const char *text) {
    if (!nd_is(holder, "NodeLabel") && !nd_is(holder, "EdgeLabel") &&
        !nd_is(holder, "Label.Text")) {
        return ND_OK;
    }
    const bool is_node = graph->items.items[item].kind == ND_GRAPH_NODE;
    return nd_file_graph_put(graph, item, is_node ? ND_ROLE_LABEL : ND_ROLE_NAME, text);
}

static nd_status open_structure(graphml_reader *reader, const nd_xml_element *element,
                                scope *here) {
    nd_file_graph *graph = &reader->graph;
    const char *name = element->name;
    if (nd_is(name, "data")) {
        const char *key = nd_xml_attribute(element, "key");
        return nd_names_require(&reader->key_ids, "<key>", key == NULL ? "" : key, &here->key,
                                graph->error);
    }
    if (nd_is(name, "node")) {
        ND_TRY(nd_file_graph_add(graph, ND_GRAPH_NODE, &here->item));
        return nd_file_graph_put(graph, here->item, ND_ROLE_ID, nd_xml_attribute(element, "id"));
    }
    if (nd_is(name, "edge")) {
        return open_edge(graph, element, here);
    }
    if (nd_is(name, "graph")) {
        return open_graph(reader, element, here);
    }
    if (nd_is(name, "key")) {
        return open_key(reader, element, here);
    }
    here->is_skipped = true;
    if (nd_is(name, "hyperedge") || nd_is(name, "locator")) {
        return nd_file_graph_unsupported(
            graph, nd_is(name, "locator") ? "graphs in other files (<locator>)" : "hyperedges");
    }
    nd_notes_add_if(&graph->network->assumptions, !nd_is(name, "desc"),
                    "<%.40s> elements are not used", name);
    return ND_OK;
}

static nd_status on_start(void *context, const nd_xml_element *element, nd_error *error) {
    graphml_reader *reader = context;
    scope *here = &reader->scopes[++reader->depth];
    *here = here[-1];
    here[-1].has_children = true;
    here->has_children = false;
    if (reader->depth == 1) {
        return nd_is(element->name, "graphml")
                   ? ND_OK
                   : ND_FAIL(error, "expected <graphml>, not <%.60s>", element->name);
    }
    if (here->is_skipped) {
        return ND_OK;
    }
    if (here->key == ND_NONE) {
        return open_structure(reader, element, here);
    }
    if (here->item == ND_NONE) {
        return ND_OK;
    }
    if (nd_is(element->name, "Arrows")) {
        read_arrows(&reader->graph, element, here->item);
    }
    return take_drawn_label(&reader->graph, here->item, element->parent, element->lead);
}

static nd_status set_defaults(nd_file_graph *graph, unsigned kinds, const char *name,
                              const char *text) {
    for (int kind = 0; kind < ND_GRAPH_KINDS; kind++) {
        ND_TRY((kinds >> (unsigned)kind & 1U) ? nd_file_graph_set(graph, kind, name, text) : ND_OK);
    }
    return ND_OK;
}

static nd_status on_end(void *context, const nd_xml_element *element, nd_error *error) {
    (void)error;
    graphml_reader *reader = context;
    nd_file_graph *graph = &reader->graph;
    const scope *here = &reader->scopes[reader->depth--];
    if (here->is_skipped || here->key == ND_NONE) {
        return ND_OK;
    }
    const data_key key = reader->keys.items[here->key];
    const char *text = here->has_children ? NULL : element->text;
    const char *name = key.name == ND_NONE ? NULL : nd_name(&reader->key_names, key.name);
    if (nd_is(element->name, "default") && nd_is(element->parent, "key") && name != NULL) {
        return set_defaults(graph, key.kinds, name, text);
    }
    if (here->item == ND_NONE) {
        return ND_OK;
    }
    if (here[-1].key == ND_NONE) { /* the <data> itself */
        const bool is_empty = text != NULL && *text == '\0';
        return name == NULL || is_empty ? ND_OK : nd_file_graph_set(graph, here->item, name, text);
    }
    return take_drawn_label(graph, here->item, element->name, element->text);
}

bool nd_graphml_detect(const char *head) {
    return *head == '<' && (strstr(head, "<graphml") != NULL || strstr(head, ":graphml") != NULL);
}

nd_status nd_graphml_read(nd_source *source, const nd_read_options *options, nd_network *network,
                          nd_error *error) {
    graphml_reader reader = {.scopes = {{.item = ND_NONE, .key = ND_NONE}}};
    nd_status status = nd_file_graph_start(&reader.graph, source, options, network, error);
    if (status == ND_OK) {
        status = nd_xml_read(source, on_start, on_end, &reader, error);
    }
    if (status == ND_OK) {
        status = nd_file_graph_build(&reader.graph);
    }
    nd_file_graph_free(&reader.graph);
    nd_names_free(&reader.key_ids);
    nd_names_free(&reader.key_names);
    free(reader.keys.items);
    return status;
}
