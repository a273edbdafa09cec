/* Writing CSV lists, GraphML and Graphviz. */
#include <math.h>
#include <string.h>

#include "base/text/words.h"
#include "io/export/exporters.h"
#include "io/lists/both_ways.h"
#include "model/forwarding/groups.h"

static bool is_identity(const nd_field *field) {
    return nd_is_listed(field->name, (const char *const[]){"id", "from", "to", NULL});
}

/* Groups are the ends of flows, which GraphML does not hold. */
static bool is_of_groups(const char *key) {
    return nd_is(key, "group") || nd_is(key, "share");
}

static bool may_have_unpaired_opposites(const nd_network *network) {
    bool runs[2] = {false, false};
    for (int at = 0; at < network->links.count; at++) {
        const nd_link *link = &network->links.items[at];
        runs[link->from < link->to] |= link->mode == ND_ONE_WAY;
    }
    return runs[0] && runs[1];
}

/* Without these columns, even empty, opposite links would be read back as one. */
static bool keeps_links_apart(const nd_network *network, const char *key) {
    return (strcmp(key, "mode") == 0 && nd_links_are_mirrored(network, 0)) ||
           (strcmp(key, "circuit") == 0 && may_have_unpaired_opposites(network));
}

/* A list of no flows still shows by its header what it is. */
static bool needs_column(nd_fields *fields, int field) {
    return is_identity(&fields->list[field]) || nd_field_is_used(fields, field) ||
           keeps_links_apart(fields->network, fields->list[field].name) ||
           (fields->item_count == 0 && strcmp(fields->list[field].name, "rate") == 0);
}

static void write_csv_row(nd_fields *fields, const bool *is_column, int item, nd_sink *sink) {
    for (int field = 0; field < fields->count; field++) {
        if (is_column[field]) {
            const char *text = nd_field_text(fields, field, item);
            nd_sink_repeat(sink, ',', field > 0);
            if (text != NULL && fields->list[field].key != NULL) {
                nd_sink_text(sink, text); /* a negative number is no formula */
            } else {
                nd_sink_csv_text(sink, text);
            }
        }
    }
    nd_sink_byte(sink, '\n');
}

static void write_csv(nd_export *export, nd_item_kind kind, nd_sink *sink) {
    nd_fields *fields = &export->items[kind];
    bool is_column[ND_MAX_FIELDS] = {0};
    for (int field = 0; field < fields->count; field++) {
        is_column[field] = needs_column(fields, field);
        if (is_column[field]) {
            nd_sink_repeat(sink, ',', field > 0);
            nd_sink_text(sink, fields->list[field].name);
        }
    }
    nd_sink_byte(sink, '\n');
    for (int item = 0; item < fields->item_count; item++) {
        if (kind != ND_NODE_ITEMS || !nd_is_group(export->network, item)) {
            write_csv_row(fields, is_column, item, sink);
        }
    }
}

const nd_exporter ND_CSV_EXPORTER = {.title = "CSV", .holds_flows = true, .write = write_csv};

static void put_xml(nd_sink *sink, const char *before, const char *text, const char *after) {
    nd_sink_text(sink, before);
    nd_sink_xml_text(sink, text);
    nd_sink_text(sink, after);
}

static const char *graphml_domain(const nd_fields *fields) {
    return fields->kind == ND_NODE_ITEMS ? "node" : "edge";
}

static const char *graphml_type(const nd_field *field) {
    if (field->key == NULL) {
        const bool is_flag = strcmp(field->name, "fixed") == 0 ||
                             strcmp(field->name, "waiting") == 0 ||
                             strcmp(field->name, "down") == 0;
        return is_flag ? "boolean" : "string";
    }
    if (field->key->quantity == ND_COUNT) {
        return "long";
    }
    return field->key->quantity == ND_NUMBER ? "double" : "string";
}

static void put_graphml_key(nd_sink *sink, const char *domain, const char *name, const char *type) {
    put_xml(sink, "  <key id=\"", domain, "_");
    put_xml(sink, name, "", "\"");
    put_xml(sink, " for=\"", domain, "\"");
    put_xml(sink, " attr.name=\"", name, "\"");
    put_xml(sink, " attr.type=\"", type, "\"/>\n");
}

static void put_graphml_keys(nd_fields *fields, nd_sink *sink) {
    for (int at = 0; at < fields->count; at++) {
        const nd_field *field = &fields->list[at];
        if (!is_identity(field) && !is_of_groups(field->name) && nd_field_is_used(fields, at)) {
            put_graphml_key(sink, graphml_domain(fields), field->name, graphml_type(field));
        }
    }
}

static void put_graphml_data(nd_fields *fields, int item, nd_sink *sink) {
    for (int at = 0; at < fields->count; at++) {
        const char *text = is_identity(&fields->list[at]) || is_of_groups(fields->list[at].name)
                               ? NULL
                               : nd_field_text(fields, at, item);
        if (text != NULL) {
            put_xml(sink, "      <data key=\"", graphml_domain(fields), "_");
            nd_sink_text(sink, fields->list[at].name);
            put_xml(sink, "\">", text, "</data>\n");
        }
    }
}

/* NetworkX refuses a graph with both kinds of edge, so in a mixed one `mode` alone tells them. */
static bool is_all_one_way(const nd_network *network) {
    for (int link = 0; link < network->links.count; link++) {
        if (network->links.items[link].mode != ND_ONE_WAY) {
            return false;
        }
    }
    return network->links.count > 0;
}

static void write_graphml(nd_export *export, nd_item_kind kind, nd_sink *sink) {
    const nd_network *network = export->network;
    nd_sink_text(sink, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                       "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    put_graphml_key(sink, "node", "label", "string");
    put_graphml_keys(&export->items[ND_NODE_ITEMS], sink);
    put_graphml_keys(&export->items[kind], sink);
    put_xml(sink, "  <graph edgedefault=\"", is_all_one_way(network) ? "directed" : "undirected",
            "\">\n");
    for (int node = 0; node < network->nodes.count; node++) {
        if (nd_is_group(network, node)) {
            continue;
        }
        put_xml(sink, "    <node id=\"", nd_node_id(network, node), "\">\n");
        put_xml(sink, "      <data key=\"node_label\">", nd_node_id(network, node), "</data>\n");
        put_graphml_data(&export->items[ND_NODE_ITEMS], node, sink);
        nd_sink_text(sink, "    </node>\n");
    }
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        put_xml(sink, "    <edge id=\"", nd_link_id(network, index), "\"");
        put_xml(sink, " source=\"", nd_node_id(network, link->from), "\"");
        put_xml(sink, " target=\"", nd_node_id(network, link->to), "\">\n");
        put_graphml_data(&export->items[kind], index, sink);
        nd_sink_text(sink, "    </edge>\n");
    }
    nd_sink_text(sink, "  </graph>\n</graphml>\n");
}

static bool graphml_holds(const nd_export *export, nd_item_kind kind, const char *key, int item) {
    (void)export;
    (void)kind;
    (void)item;
    return !is_of_groups(key);
}

const nd_exporter ND_GRAPHML_EXPORTER = {
    .title = "GraphML", .holds_key = graphml_holds, .write = write_graphml};

/* Within quotes. Graphviz reads backslash escapes and HTML entities in a label. */
static void put_dot_text(nd_sink *sink, const char *text) {
    static const char SPECIAL[] = "\"\\&\n";
    static const char *const ESCAPES[] = {"\\\"", "\\\\", "&amp;", "\\n"};
    while (*text != '\0') {
        const size_t plain = strcspn(text, SPECIAL);
        nd_sink_printable(sink, text, plain);
        text += plain;
        if (*text != '\0') {
            nd_sink_text(sink, ESCAPES[strchr(SPECIAL, *text++) - SPECIAL]);
        }
    }
}

static const char *const DOT_SHOWN[] = {"name", "capacity", "trunks", NULL};

/* The id, then a line for each shown key. */
static void put_dot_label(nd_fields *fields, int item, nd_sink *sink) {
    nd_sink_text(sink, " [label=\"");
    put_dot_text(sink, nd_field_text(fields, 0, item));
    for (int at = 0; at < fields->count; at++) {
        const char *key = fields->list[at].name;
        const char *text = nd_is_listed(key, DOT_SHOWN) ? nd_field_text(fields, at, item) : NULL;
        if (text != NULL) {
            nd_sink_text(sink, "\\n");
            put_dot_text(sink, text);
            nd_sink_text(sink, strcmp(key, "trunks") == 0 ? " trunks" : "");
        }
    }
    nd_sink_byte(sink, '"');
}

static void put_dot_node(nd_sink *sink, const char *before, int node) {
    nd_sink_text(sink, before);
    nd_sink_byte(sink, 'n');
    nd_sink_number(sink, node + 1);
}

static void write_dot(nd_export *export, nd_item_kind kind, nd_sink *sink) {
    static const char *const ENDINGS[] = {[ND_DUPLEX] = "];\n",
                                          [ND_ONE_WAY] = ", dir=forward];\n",
                                          [ND_SHARED] = ", style=dashed];\n"};
    const nd_network *network = export->network;
    nd_sink_text(sink, "graph {\n");
    for (int index = 0; index < network->nodes.count; index++) {
        if (nd_is_group(network, index)) {
            continue;
        }
        const nd_node *node = &network->nodes.items[index];
        put_dot_node(sink, "  ", index);
        put_dot_label(&export->items[ND_NODE_ITEMS], index, sink);
        if (!isnan(node->lat) && !isnan(node->lon)) {
            nd_sink_text(sink, ", pos=\"");
            nd_sink_number(sink, node->lon);
            nd_sink_byte(sink, ',');
            nd_sink_number(sink, node->lat);
            nd_sink_text(sink, "!\"");
        }
        nd_sink_text(sink, "];\n");
    }
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        put_dot_node(sink, "  ", link->from);
        put_dot_node(sink, " -- ", link->to);
        put_dot_label(&export->items[kind], index, sink);
        nd_sink_text(sink, ENDINGS[link->mode]);
    }
    nd_sink_text(sink, "}\n");
}

static bool dot_holds(const nd_export *export, nd_item_kind kind, const char *key, int item) {
    static const char *const DRAWN[] = {"id", "from", "to", "mode", "lat", "lon", NULL};
    (void)export;
    (void)kind;
    (void)item;
    return nd_is_listed(key, DRAWN) || nd_is_listed(key, DOT_SHOWN);
}

const nd_exporter ND_DOT_EXPORTER = {
    .title = "Graphviz", .holds_key = dot_holds, .write = write_dot};
