/* Net2Plan's .n2p files, formats 1 to 6: the outline of the document. */
#include "io/peers/net2plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"
#include "io/formats.h"

enum { MEGA = 6 };

static const char SPACE[] = " \t\r\n";

nd_status nd_n2p_unsupported(nd_n2p_reader *reader, const char *what, nd_error *error) {
    if (!reader->options->skips_unsupported) {
        return ND_FAIL(error, "netdim cannot model %s: go on without them with --skip-unsupported",
                       what);
    }
    nd_notes_add(&reader->network->warnings, "left out of %s: %s", reader->source->name, what);
    return ND_OK;
}

nd_status nd_n2p_require(const nd_xml_element *element, const char *const *names,
                         const char **value, nd_error *error) {
    for (const char *const *name = names; *name != NULL; name++) {
        *value = nd_xml_attribute(element, *name);
        if (*value != NULL) {
            return ND_OK;
        }
    }
    return ND_FAIL(error, "%s is missing", names[0]);
}

bool nd_n2p_next_word(const char **list, char word[ND_MAX_ID_LENGTH + 1]) {
    const char *start = *list == NULL ? "" : *list + strspn(*list, SPACE);
    const int length = (int)strcspn(start, SPACE);
    snprintf(word, ND_MAX_ID_LENGTH + 1, "%.*s", length, start);
    *list = start + length;
    return length > 0;
}

nd_status nd_n2p_refer(const nd_xml_element *element, const char *name, const nd_names *keys,
                       int *number, nd_error *error) {
    const char *key = NULL;
    ND_TRY(nd_n2p_require(element, (const char *const[]){name, NULL}, &key, error));
    *number = nd_names_find(keys, key);
    return *number != ND_NONE
               ? ND_OK
               : ND_FAIL(error, "%s \"%.60s\" refers to nothing that comes before it", name, key);
}

nd_status nd_n2p_add_key(const nd_xml_element *element, nd_names *keys, nd_error *error) {
    const int count = nd_names_count(keys);
    const bool is_format_1 = strcmp(element->parent, "physicalTopology") == 0 ||
                             strcmp(element->parent, "demandSet") == 0;
    const char *id = is_format_1 ? NULL : nd_xml_attribute(element, "id");
    char position[16];
    snprintf(position, sizeof position, "%d", count);
    const char *key = id != NULL ? id : position;
    const int number = nd_names_add(keys, key);
    ND_TRY_MEMORY(number != ND_NONE, error);
    return number == count ? ND_OK : ND_FAIL(error, "another has the id \"%.60s\"", key);
}

nd_status nd_n2p_number(const nd_xml_element *element, const char *name, double *value,
                        nd_error *error) {
    const char *text = nd_xml_attribute(element, name);
    if (text == NULL) {
        return ND_OK;
    }
    const char *end = nd_number_scan(text + strspn(text, SPACE), 0, value);
    return end != NULL && end[strspn(end, SPACE)] == '\0' && isfinite(*value)
               ? ND_OK
               : ND_FAIL(error, "%s: \"%.60s\" is not a number", name, text);
}

static const char *text_of(const nd_xml_element *element, const char *name) {
    const char *text = nd_xml_attribute(element, name);
    return text == NULL ? "" : text;
}

static nd_status take_network(nd_n2p_reader *reader, const nd_xml_element *element,
                              nd_error *error) {
    nd_network *network = reader->network;
    const char *name = text_of(element, "name");
    const char *note = text_of(element, "description");
    if (!reader->options->is_demands_only && *name != '\0') {
        ND_TRY(nd_network_add_text(network, name, &network->label.name, error));
    }
    if (!reader->options->is_demands_only && *note != '\0') {
        ND_TRY(nd_network_add_text(network, note, &network->label.note, error));
    }
    return ND_OK;
}

static nd_status parse_unit(const char *text, nd_traffic_unit *unit, nd_error *error) {
    return nd_traffic_unit_parse(text, unit, NULL) == ND_OK
               ? ND_OK
               : ND_FAIL(error, "the unit \"%.60s\" is not known: say what it is with --unit",
                         text);
}

/* If the layer names only one unit, it serves for both. */
static nd_status declare_units(nd_n2p_reader *reader, const nd_xml_element *layer,
                               nd_error *error) {
    const char *of_demands = text_of(layer, "demandTrafficUnitsName");
    const char *of_links = text_of(layer, "linkCapacityUnitsName");
    of_demands = *of_demands == '\0' ? of_links : of_demands;
    of_links = *of_links == '\0' || reader->options->is_demands_only ? of_demands : of_links;
    nd_unit declared;
    if (nd_unit_parse(ND_RATE, of_demands, &declared) &&
        nd_overrides_rate(reader->options->unit, declared)) {
        nd_warn_of_override(&reader->network->warnings, reader->options->unit, "the Net2Plan file");
    }
    if (reader->unit_is_known || *of_demands == '\0') {
        return ND_OK;
    }
    reader->unit_is_known = true;
    ND_TRY(parse_unit(of_demands, &reader->demand_unit, error));
    ND_TRY(parse_unit(of_links, &reader->capacity_unit, error));
    if (reader->demand_unit.traffic != reader->capacity_unit.traffic) {
        return ND_FAIL(error, "demands are in %.40s but capacities in %.40s: choose with --unit",
                       of_demands, of_links);
    }
    return ND_OK;
}

static nd_status take_layer(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    if (reader->layer_count++ == 0) {
        snprintf(reader->layer_key, sizeof reader->layer_key, "%s", text_of(element, "id"));
        snprintf(reader->layer_name, sizeof reader->layer_name, "%s", text_of(element, "name"));
        return declare_units(reader, element, error);
    }
    char what[200];
    snprintf(what, sizeof what, "further layers (\"%.60s\", after \"%s\")",
             text_of(element, "name"), reader->layer_name);
    reader->skipped_depth = 1;
    return nd_n2p_unsupported(reader, what, error);
}

static nd_status take_resource(nd_n2p_reader *reader, const nd_xml_element *element,
                               nd_error *error) {
    (void)element;
    reader->has_resources = true;
    reader->skipped_depth = 1;
    return nd_n2p_unsupported(reader, "resources at nodes", error);
}

typedef struct {
    const char *name;
    const char *parent;      /* NULL: any */
    nd_n2p_taker *take;      /* NULL for one that only holds others */
    bool needs_links;        /* it is passed over when only the demands are wanted */
    const char *unsupported; /* what it is, if netdim cannot model it */
} known_element;

static const known_element ELEMENTS[] = {
    {"demand", "layer", .take = nd_n2p_take_demand},
    {"demandEntry", "demandSet", .take = nd_n2p_take_demand},
    {"attribute", .take = nd_n2p_attribute},
    {"link", "layer", nd_n2p_link, .needs_links = true},
    {"link", "physicalTopology", nd_n2p_link, .needs_links = true},
    {"route", .take = nd_n2p_take_route},
    {"linkEntry", "route", .take = nd_n2p_route_link},
    {"node", "network", .take = nd_n2p_node},
    {"node", "physicalTopology", .take = nd_n2p_node},
    {"srg", .take = nd_n2p_group, .needs_links = true},
    {"link", "srg", .take = nd_n2p_group_link},
    {"linkEntry", "srg", .take = nd_n2p_group_link},
    {"node", "srg", .take = nd_n2p_group_node},
    {"nodeEntry", "srg", .take = nd_n2p_group_node},
    {"network", "", .take = take_network},
    {"layer", "network", .take = take_layer},
    {"resource", "network", take_resource, .needs_links = true},
    {"tag", .take = nd_n2p_attribute},
    {"physicalTopology", .parent = "network"},
    {"demandSet", .parent = "network"},
    {"routingInfo", .parent = "network"},
    {"protectionInfo", .parent = "network"},
    {"srgInfo", .parent = "network"},
    {"sourceRouting", .parent = "layer"},
    {"hopByHopRouting", .parent = "layer"},
    {"forwardingRule", .needs_links = true, .unsupported = "forwarding rules"},
    {"protectionSegment", .needs_links = true, .unsupported = "protection segments"},
    {"protectionSegmentEntry", .unsupported = "protection segments"},
    {"multicastDemand", .unsupported = "multicast demands"},
    {"multicastTree", .needs_links = true, .unsupported = "multicast trees"},
    {"serviceChainResourceTypeOfSequence", .unsupported = "service chains"},
    {"layerCoupling", .unsupported = "couplings of demands to links"},
    {"layerCouplingDemand", .unsupported = "couplings of demands to links"},
    {"layerCouplingMulticastDemand", .unsupported = "couplings of demands to links"},
    {"sameLayerCouplingDemand", .unsupported = "couplings of demands to links"},
};

static const known_element *find_element(const nd_xml_element *element) {
    for (int at = 0; at < ND_COUNT_OF(ELEMENTS); at++) {
        if (strcmp(ELEMENTS[at].name, element->name) == 0 &&
            (ELEMENTS[at].parent == NULL || strcmp(ELEMENTS[at].parent, element->parent) == 0)) {
            return &ELEMENTS[at];
        }
    }
    return NULL;
}

static nd_status start_element(void *context, const nd_xml_element *element, nd_error *error) {
    nd_n2p_reader *reader = context;
    const known_element *known = reader->skipped_depth > 0 ? NULL : find_element(element);
    if (reader->skipped_depth > 0 ||
        (known != NULL && known->needs_links && reader->options->is_demands_only)) {
        reader->skipped_depth++;
        return ND_OK;
    }
    if (known == NULL || known->unsupported != NULL) {
        char what[160];
        snprintf(what, sizeof what, "<%.60s> elements in <%.60s>", element->name, element->parent);
        reader->skipped_depth = 1;
        reader->has_segments |= strcmp(element->name, "protectionSegment") == 0;
        return nd_n2p_unsupported(reader, known == NULL ? what : known->unsupported, error);
    }
    const nd_status status = known->take == NULL ? ND_OK : known->take(reader, element, error);
    if (status != ND_OK) {
        nd_error_place(error, "%s", element->name);
    }
    return status;
}

static nd_status end_element(void *context, const nd_xml_element *element, nd_error *error) {
    nd_n2p_reader *reader = context;
    (void)element;
    (void)error;
    reader->skipped_depth -= reader->skipped_depth > 0 ? 1 : 0;
    return ND_OK;
}

static nd_status read_document(nd_n2p_reader *reader, nd_error *error) {
    reader->demand_unit = (nd_traffic_unit){ND_PACKETS, {MEGA, 1, 1}};
    reader->unit_is_known = reader->options->unit != NULL;
    if (reader->unit_is_known) {
        ND_TRY(nd_traffic_unit_parse(reader->options->unit, &reader->demand_unit, error));
    }
    reader->capacity_unit = reader->demand_unit;
    ND_TRY(nd_xml_read(reader->source, start_element, end_element, reader, error));
    reader->source->blamed_line = 0;
    if (nd_names_count(&reader->node_keys) == 0) {
        return ND_FAIL(error, "it lists no nodes");
    }
    if (!reader->options->is_demands_only) {
        ND_TRY(nd_n2p_finish_topology(reader, error));
    }
    ND_TRY(nd_n2p_finish_traffic(reader, error));
    nd_notes_add_if(&reader->network->assumptions, !reader->unit_is_known,
                    "the file declares no unit: its demands and capacities are read as Mb/s "
                    "(--unit)");
    nd_notes_add_if(&reader->network->warnings, reader->loop_count > 0,
                    "links and demands from a node to itself are dropped: %d", reader->loop_count);
    return ND_OK;
}

bool nd_net2plan_detect(const char *head) {
    return *head == '<' && strstr(head, "<network") != NULL &&
           (strstr(head, "xCoord") || strstr(head, "<physicalTopology") ||
            strstr(head, "<demandSet") || strstr(head, "originNodeId"));
}

nd_status nd_net2plan_read(nd_source *source, const nd_read_options *options, nd_network *network,
                           nd_error *error) {
    nd_n2p_reader reader = {.source = source, .options = options, .network = network};
    const nd_status status = read_document(&reader, error);
    nd_names *const tables[] = {&reader.node_keys,        &reader.link_keys,    &reader.demand_keys,
                                &reader.node_names,       &reader.demand_names, &reader.group_ids,
                                &reader.unused_attributes};
    for (int at = 0; at < ND_COUNT_OF(tables); at++) {
        nd_names_free(tables[at]);
    }
    free(reader.links.items);
    free(reader.demands.items);
    free(reader.routes.items);
    free(reader.route_links.items);
    free(reader.risks.items);
    free(reader.first_risks.items);
    return status;
}
