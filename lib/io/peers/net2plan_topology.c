/* The nodes, links and shared-risk groups of a Net2Plan file. */
#include <math.h>
#include <string.h>

#include "base/text/words.h"
#include "io/foreign.h"
#include "io/formats.h"
#include "io/peers/net2plan.h"
#include "model/edits/circuits.h"
#include "model/names/keys.h"

enum { MAX_NAMED_ATTRIBUTES = 8 };

#define USUAL_SPEED_KM_PER_S 200000.0 /* that of ND_SECONDS_PER_KM */

static const char *const WEIGHT_NAMES[] = {"ospf-linkWeight", "linkWeight", NULL};

/* Adds the element's name, else its position. A name that is taken gets the position after a #. */
static nd_status add_name(const nd_xml_element *element, nd_names *names, const char *prefix,
                          nd_error *error) {
    const char *name = nd_xml_attribute(element, "name");
    const int count = nd_names_count(names);
    char made[ND_MAX_ID_LENGTH + 1];
    if (name == NULL || *name == '\0') {
        snprintf(made, sizeof made, "%s%d", prefix, count);
    } else {
        ND_TRY(nd_id_check(name, error));
        snprintf(made, sizeof made, "%s", name);
    }
    const size_t length = strnlen(made, sizeof made - 16);
    for (int number = count + 1; nd_names_find(names, made) != ND_NONE; number++) {
        snprintf(made + length, sizeof made - length, "#%d", number);
    }
    return ND_MEMORY_STATUS(nd_names_add(names, made) != ND_NONE, error);
}

static nd_status check_is_up(nd_n2p_reader *reader, const nd_xml_element *element,
                             nd_error *error) {
    const char *state = nd_xml_attribute(element, "isUp");
    return state == NULL || strcmp(state, "false") != 0
               ? ND_OK
               : nd_n2p_unsupported(reader, "saved failures (isUp=\"false\")", error);
}

nd_status nd_n2p_node(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    int node = nd_names_count(&reader->node_keys);
    ND_TRY(nd_n2p_add_key(element, &reader->node_keys, error));
    ND_TRY(add_name(element, &reader->node_names, "", error));
    if (reader->options->is_demands_only) {
        return ND_OK;
    }
    nd_node place = {.lat = NAN, .lon = NAN, .availability = NAN};
    ND_TRY(check_is_up(reader, element, error));
    ND_TRY(nd_n2p_number(element, "xCoord", &place.lon, error));
    ND_TRY(nd_n2p_number(element, "yCoord", &place.lat, error));
    reader->is_planar |= !(fabs(place.lat) <= 90 && fabs(place.lon) <= 180);
    ND_TRY(nd_network_add_node(reader->network, nd_name(&reader->node_names, node), &node, error));
    reader->network->nodes.items[node] = place;
    return ND_MEMORY_STATUS(ND_PUSH(&reader->first_risks, ND_NONE), error);
}

static nd_status read_capacity(nd_n2p_reader *reader, const nd_xml_element *element, nd_link *link,
                               nd_error *error) {
    static const char *const names[] = {"capacity", "linkCapacityInErlangs", NULL};
    const bool is_calls = reader->capacity_unit.traffic == ND_CALLS;
    nd_notes *assumptions = &reader->network->assumptions;
    const char *text = NULL;
    double size = 0;
    ND_TRY(nd_n2p_require(element, names, &text, error));
    if (nd_is_unlimited(text)) {
        nd_link_set_unlimited(reader->network, link, reader->capacity_unit.traffic);
        return ND_OK;
    }
    ND_TRY(is_calls
               ? nd_quantity_parse(ND_NUMBER, text, &size, error)
               : nd_quantity_parse_in(ND_RATE, text, reader->capacity_unit.unit, &size, error));
    if (size == 0) {
        nd_notes_add(assumptions, "a capacity of 0 in the file is read as not sized yet");
        return ND_OK;
    }
    if (!is_calls) {
        link->capacity_bps = size;
        return ND_OK;
    }
    link->trunks = floor(size);
    nd_notes_add_if(assumptions, link->trunks != size,
                    "capacities are rounded down to whole trunks");
    return nd_quantity_check(ND_COUNT, link->trunks, error);
}

static nd_status read_length(nd_n2p_reader *reader, const nd_xml_element *element, nd_link *link,
                             nd_error *error) {
    static const char *const names[] = {"lengthInKm", "linkLengthInKm", NULL};
    static const char speed_name[] = "propagationSpeedInKmPerSecond";
    const char *text = NULL;
    if (nd_n2p_require(element, names, &text, NULL) != ND_OK) {
        reader->is_planar = true; /* nothing says that the coordinates may stand in for it */
        return ND_OK;
    }
    ND_TRY(nd_key_parse(nd_key_find(ND_LINK_KEYS, "length"), link, text, ND_BASE_UNIT, error));
    double speed = USUAL_SPEED_KM_PER_S;
    text = nd_xml_attribute(element, speed_name);
    if (text != NULL && strcmp(text, "Infinity") == 0) {
        speed = INFINITY;
    } else {
        ND_TRY(nd_n2p_number(element, speed_name, &speed, error));
    }
    if (speed == USUAL_SPEED_KM_PER_S) {
        return ND_OK;
    }
    /* To Net2Plan a speed that is not positive is infinite. */
    return nd_key_set(nd_key_find(ND_LINK_KEYS, "delay"), link,
                      speed > 0 ? link->length_km / speed : 0, error);
}

static nd_status set_weight(nd_link *link, const char *text, nd_error *error) {
    return nd_key_parse(nd_key_find(ND_LINK_KEYS, "weight"), link, text, ND_BASE_UNIT, error);
}

/* The later link of a pair joins the earlier, whose id is `key`. */
static nd_status join_pair(nd_n2p_reader *reader, const char *key, nd_link *link, nd_error *error) {
    nd_network *network = reader->network;
    const int number = key == NULL ? ND_NONE : nd_names_find(&reader->link_keys, key);
    if (number == ND_NONE || number >= reader->links.count ||
        reader->links.items[number] == ND_NONE) {
        return ND_OK;
    }
    const int other = reader->links.items[number];
    if (network->links.items[other].from != link->to ||
        network->links.items[other].to != link->from) {
        return ND_OK; /* an attribute that outlived its link */
    }
    link->circuit = nd_names_add(&network->circuit_ids, nd_link_id(network, other));
    network->links.items[other].circuit = link->circuit;
    return ND_MEMORY_STATUS(link->circuit != ND_NONE, error);
}

static nd_status add_link(nd_n2p_reader *reader, const nd_xml_element *element, nd_link *link,
                          nd_error *error) {
    const char *weight = NULL;
    ND_TRY(check_is_up(reader, element, error));
    ND_TRY(read_capacity(reader, element, link, error));
    ND_TRY(read_length(reader, element, link, error));
    ND_TRY(join_pair(reader, nd_xml_attribute(element, "bidirectionalPairId"), link, error));
    if (nd_n2p_require(element, WEIGHT_NAMES, &weight, NULL) == ND_OK) {
        ND_TRY(set_weight(link, weight, error));
    }
    const char *name = nd_xml_attribute(element, "name");
    const bool is_usable =
        name != NULL && *name != '\0' && nd_names_find(&reader->network->link_ids, name) == ND_NONE;
    return nd_network_add_link(reader->network, is_usable ? name : NULL, link, error);
}

nd_status nd_n2p_link(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    link.mode = ND_ONE_WAY;
    ND_TRY(nd_n2p_add_key(element, &reader->link_keys, error));
    ND_TRY(nd_n2p_refer(element, "originNodeId", &reader->node_keys, &link.from, error));
    ND_TRY(nd_n2p_refer(element, "destinationNodeId", &reader->node_keys, &link.to, error));
    int index = ND_NONE;
    if (link.from == link.to) {
        reader->loop_count++;
        reader->skipped_depth = 1;
    } else {
        index = reader->network->links.count;
        ND_TRY(add_link(reader, element, &link, error));
    }
    return ND_MEMORY_STATUS(ND_PUSH(&reader->links, index), error);
}

nd_status nd_n2p_attribute(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    const char *key = strcmp(element->name, "tag") == 0 ? "tags" : nd_xml_attribute(element, "key");
    const char *value = nd_xml_attribute(element, "value");
    nd_network *network = reader->network;
    if (key == NULL || value == NULL) {
        return ND_FAIL(error, "it needs a key and a value");
    }
    if (strcmp(element->parent, "link") == 0 && network->links.count > 0) {
        nd_link *link = &network->links.items[network->links.count - 1];
        if (strcmp(key, WEIGHT_NAMES[0]) == 0 || strcmp(key, WEIGHT_NAMES[1]) == 0) {
            return set_weight(link, value, error);
        }
        if (strcmp(key, "bidirectionalCouple") == 0) { /* before format 6 */
            return join_pair(reader, value, link, error);
        }
        if (nd_could_matter(key) &&
            nd_names_count(&network->warnings.lines) < MAX_NAMED_ATTRIBUTES) {
            nd_notes_add(&network->warnings, "the links' attribute \"%.40s\" is not used", key);
        }
    }
    if (nd_names_count(&reader->unused_attributes) > MAX_NAMED_ATTRIBUTES) {
        return ND_OK;
    }
    return ND_MEMORY_STATUS(nd_names_add(&reader->unused_attributes, key) != ND_NONE, error);
}

static nd_status put_node_at_risk(nd_n2p_reader *reader, const char *key, nd_error *error) {
    const int node = nd_names_find(&reader->node_keys, key);
    if (node == ND_NONE) {
        return ND_FAIL(error, "no node has the id \"%.60s\"", key);
    }
    const nd_n2p_risk risk = {nd_names_count(&reader->group_ids) - 1,
                              reader->first_risks.items[node]};
    reader->first_risks.items[node] = reader->risks.count;
    return ND_MEMORY_STATUS(ND_PUSH(&reader->risks, risk), error);
}

static nd_status put_link_at_risk(nd_n2p_reader *reader, const char *key, nd_error *error) {
    const int number = nd_names_find(&reader->link_keys, key);
    if (number == ND_NONE) { /* it may be in a layer that was left out */
        return reader->layer_count > 1 ? ND_OK
                                       : ND_FAIL(error, "no link has the id \"%.60s\"", key);
    }
    const int link = reader->links.items[number];
    const char *group = nd_name(&reader->group_ids, nd_names_count(&reader->group_ids) - 1);
    return link == ND_NONE ? ND_OK
                           : nd_link_add_srlg(reader->network, &reader->network->links.items[link],
                                              group, error);
}

nd_status nd_n2p_group(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    const char *is_dynamic = nd_xml_attribute(element, "isDynamic");
    if (is_dynamic != NULL && strcmp(is_dynamic, "true") == 0) {
        reader->skipped_depth = 1;
        return nd_n2p_unsupported(reader, "dynamic shared-risk groups", error);
    }
    char key[ND_MAX_ID_LENGTH + 1];
    ND_TRY(add_name(element, &reader->group_ids, "SRG-", error));
    for (const char *list = nd_xml_attribute(element, "nodes"); nd_n2p_next_word(&list, key);) {
        ND_TRY(put_node_at_risk(reader, key, error));
    }
    for (const char *list = nd_xml_attribute(element, "links"); nd_n2p_next_word(&list, key);) {
        ND_TRY(put_link_at_risk(reader, key, error));
    }
    nd_notes_add(&reader->network->assumptions,
                 "the times to fail and to repair of shared-risk groups are not used");
    return ND_OK;
}

nd_status nd_n2p_group_node(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    const char *key = NULL;
    ND_TRY(nd_n2p_require(element, (const char *const[]){"id", "nodeId", NULL}, &key, error));
    return put_node_at_risk(reader, key, error);
}

nd_status nd_n2p_group_link(nd_n2p_reader *reader, const nd_xml_element *element, nd_error *error) {
    const char *layer = nd_xml_attribute(element, "layerId");
    const char *key = NULL;
    ND_TRY(nd_n2p_require(element, (const char *const[]){"linkId", "id", NULL}, &key, error));
    const bool is_read = layer == NULL || strcmp(layer, reader->layer_key) == 0;
    return is_read ? put_link_at_risk(reader, key, error) : ND_OK;
}

static nd_status inherit_risks(nd_n2p_reader *reader, nd_link *link, int node, nd_error *error) {
    for (int at = reader->first_risks.items[node]; at != ND_NONE;
         at = reader->risks.items[at].next) {
        const char *group = nd_name(&reader->group_ids, reader->risks.items[at].group);
        ND_TRY(nd_link_add_srlg(reader->network, link, group, error));
    }
    return ND_OK;
}

static void list_unused_attributes(const nd_n2p_reader *reader) {
    const int count = nd_names_count(&reader->unused_attributes);
    char list[MAX_NAMED_ATTRIBUTES * 48] = "";
    for (int at = 0; at < count && at < MAX_NAMED_ATTRIBUTES; at++) {
        nd_join(list, sizeof list, ", ", "%.40s", nd_name(&reader->unused_attributes, at));
    }
    nd_notes_add_if(&reader->network->assumptions, count > 0, "attributes that are not used: %s%s",
                    list, count > MAX_NAMED_ATTRIBUTES ? " and more" : "");
}

nd_status nd_n2p_finish_topology(nd_n2p_reader *reader, nd_error *error) {
    nd_network *network = reader->network;
    if (reader->links.count == 0 && reader->demands.count > 0) {
        return nd_refuse_as_network(error);
    }
    if (reader->is_planar) {
        nd_forget_positions(network);
        nd_notes_add(&network->assumptions,
                     "the file's coordinates are not read as latitudes and longitudes");
    }
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        ND_TRY(inherit_risks(reader, link, link->from, error));
        ND_TRY(inherit_risks(reader, link, link->to, error));
    }
    nd_notes_add_if(&network->assumptions, reader->risks.count > 0,
                    "a node in a shared-risk group puts all its links in that group");
    list_unused_attributes(reader);
    return nd_network_pair_circuits(network, error);
}
