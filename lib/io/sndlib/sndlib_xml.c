/* SNDlib's XML format for networks. */
#include <string.h>

#include "io/formats.h"
#include "io/sndlib/sndlib.h"
#include "io/text/xml.h"

typedef enum { FIELD, ITEM, MODULE, UNIT, NODE_LIST, PATH, PATH_LINK, OTHER } role;

typedef struct {
    const char *parent, *name;
    role role;
    int which; /* an nd_sndlib_field or an nd_sndlib_item */
} known_element;

/* The most common first. */
static const known_element ELEMENTS[] = {
    {"demand", "source", FIELD, ND_SNDLIB_SOURCE},
    {"demand", "target", FIELD, ND_SNDLIB_TARGET},
    {"demand", "demandValue", FIELD, ND_SNDLIB_VALUE},
    {"demands", "demand", ITEM, ND_SNDLIB_DEMAND},
    {"demand", "routingUnit", FIELD, ND_SNDLIB_ROUTING_UNIT},
    {"demand", "maxPathLength", FIELD, ND_SNDLIB_HOP_LIMIT},
    {"demand", "admissiblePaths", OTHER, 0},
    {"admissiblePaths", "admissiblePath", PATH, 0},
    {"admissiblePath", "linkId", PATH_LINK, 0},
    {"links", "link", ITEM, ND_SNDLIB_LINK},
    {"link", "source", FIELD, ND_SNDLIB_SOURCE},
    {"link", "target", FIELD, ND_SNDLIB_TARGET},
    {"link", "routingCost", FIELD, ND_SNDLIB_ROUTING_COST},
    {"link", "setupCost", FIELD, ND_SNDLIB_SETUP_COST},
    {"link", "preInstalledModule", OTHER, 0},
    {"preInstalledModule", "capacity", FIELD, ND_SNDLIB_INSTALLED},
    {"preInstalledModule", "cost", FIELD, ND_SNDLIB_INSTALLED_COST},
    {"link", "additionalModules", OTHER, 0},
    {"additionalModules", "addModule", MODULE, 0},
    {"addModule", "capacity", FIELD, ND_SNDLIB_MODULE_CAPACITY},
    {"addModule", "cost", FIELD, ND_SNDLIB_MODULE_COST},
    {"nodes", "node", ITEM, ND_SNDLIB_NODE},
    {"node", "coordinates", OTHER, 0},
    {"coordinates", "x", FIELD, ND_SNDLIB_X},
    {"coordinates", "y", FIELD, ND_SNDLIB_Y},
    {"networkStructure", "nodes", NODE_LIST, 0},
    {"networkStructure", "links", OTHER, 0},
    {"network", "networkStructure", OTHER, 0},
    {"network", "demands", OTHER, 0},
    {"network", "meta", OTHER, 0},
    {"meta", "unit", UNIT, 0},
    {"", "network", OTHER, 0},
};

/* NULL for one that the format lacks. Any remark may stand in <meta>. */
static const known_element *find_element(const nd_xml_element *element) {
    static const known_element remark = {"meta", "", OTHER, 0};
    for (int at = 0; at < ND_COUNT_OF(ELEMENTS); at++) {
        if (strcmp(ELEMENTS[at].name, element->name) == 0 &&
            strcmp(ELEMENTS[at].parent, element->parent) == 0) {
            return &ELEMENTS[at];
        }
    }
    return strcmp(element->parent, remark.parent) == 0 ? &remark : NULL;
}

static nd_status start_element(void *context, const nd_xml_element *element, nd_error *error) {
    nd_sndlib *builder = context;
    const known_element *known = find_element(element);
    if (known == NULL && *element->parent == '\0') {
        return nd_sndlib_refuse_kind(element->name, error);
    }
    if (known == NULL) {
        return ND_FAIL(error, "unknown element <%.60s> in <%.60s>", element->name, element->parent);
    }
    if (known->role == ITEM) {
        return nd_sndlib_begin(builder, (nd_sndlib_item)known->which,
                               nd_xml_attribute(element, "id"), error);
    }
    if (known->role == NODE_LIST) {
        const char *type = nd_xml_attribute(element, "coordinatesType");
        builder->has_pixels = type != NULL && strcmp(type, "pixel") == 0;
    }
    return ND_OK;
}

static nd_status end_element(void *context, const nd_xml_element *element, nd_error *error) {
    const known_element *known = find_element(element);
    switch (known == NULL ? OTHER : known->role) {
    case FIELD:
        return nd_sndlib_set(context, (nd_sndlib_field)known->which, element->text, error);
    case ITEM:
        return nd_sndlib_end(context, error);
    case MODULE:
        return nd_sndlib_end_module(context, error);
    case PATH_LINK:
        return nd_sndlib_extend_path(context, element->text, error);
    case PATH:
        return nd_sndlib_extend_path(context, NULL, error);
    case UNIT:
        return nd_sndlib_declare_unit(context, element->text, error);
    default:
        return ND_OK;
    }
}

bool nd_sndlib_xml_detect(const char *head) {
    return *head == '<' && (strstr(head, "=\"http://sndlib.zib.de/") ||
                            strstr(head, "networkStructure>") || strstr(head, "<demandValue>"));
}

nd_status nd_sndlib_xml_read(nd_source *source, const nd_read_options *options, nd_network *network,
                             nd_error *error) {
    nd_sndlib builder;
    ND_TRY(nd_sndlib_start(&builder, options, network, error));
    const nd_status status = nd_xml_read(source, start_element, end_element, &builder, error);
    return nd_sndlib_finish(&builder, status, error);
}
