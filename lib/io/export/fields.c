#include "io/export/fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/native/members_text.h"
#include "io/native/native.h"
#include "model/forwarding/groups.h"
#include "model/names/node_keys.h"
#include "model/names/srlg_names.h"

typedef enum {
    ID,
    FROM,
    TO,
    MODE,
    FIXED,
    WAITING,
    DOWN,
    CODEC,
    CIRCUIT,
    SRLG,
    MEMBER_CAPACITIES,
    MODULES,
    GROUP,
    SHARE,
    CLASS,
    VIA,
    PATHS,
    OVERFLOW,
    NAME,
    NOTE
} word;

static const char *const WORDS[] = {"id",
                                    "from",
                                    "to",
                                    "mode",
                                    "fixed",
                                    "waiting",
                                    "down",
                                    "codec",
                                    "circuit",
                                    "srlg",
                                    "member_capacities",
                                    "modules",
                                    "group",
                                    "share",
                                    "class",
                                    "via",
                                    "paths",
                                    "overflow",
                                    "name",
                                    "note"};

static const nd_key PLACE_KEYS[] = {
    {"lat", offsetof(nd_node, lat), ND_NUMBER, false},
    {"lon", offsetof(nd_node, lon), ND_NUMBER, false},
    {0},
};

static void add_field(nd_fields *fields, nd_field field) {
    fields->failed |= fields->count == ND_MAX_FIELDS;
    if (!fields->failed) {
        fields->list[fields->count++] = field;
    }
}

static void add_words(nd_fields *fields, word first, word last) {
    for (int at = (int)first; at <= (int)last; at++) {
        add_field(fields, (nd_field){.name = WORDS[at], .word = at});
    }
}

static void add_key(nd_fields *fields, const nd_key *key, nd_traffic traffic) {
    add_field(fields, (nd_field){.name = key->name, .key = key, .traffic = traffic});
}

/* A key of both kinds of flow is one field. */
static void add_keys(nd_fields *fields, const nd_key *keys, nd_traffic traffic) {
    for (; keys->name != NULL; keys++) {
        if (traffic == ND_PACKETS || nd_key_find(nd_flow_keys(ND_PACKETS), keys->name) == NULL) {
            add_key(fields, keys, traffic);
        }
    }
}

void nd_fields_open(nd_fields *fields, const nd_network *network, nd_item_kind kind) {
    *fields = (nd_fields){.network = network, .kind = kind};
    add_words(fields, ID, kind == ND_NODE_ITEMS ? ID : TO);
    if (kind == ND_NODE_ITEMS) {
        fields->item_count = network->nodes.count;
        add_keys(fields, PLACE_KEYS, ND_PACKETS);
        for (const nd_node_flag *flag = ND_NODE_FLAGS; flag->name != NULL; flag++) {
            add_field(fields, (nd_field){.name = flag->name, .word = ND_NONE});
        }
        add_keys(fields, ND_NODE_KEYS, ND_PACKETS);
        if (nd_has_groups(network)) {
            add_words(fields, GROUP, SHARE);
        }
    } else if (kind == ND_LINK_ITEMS) {
        fields->item_count = network->links.count;
        add_keys(fields, ND_LINK_KEYS, ND_PACKETS);
        add_words(fields, MODE, MODULES);
    } else {
        fields->item_count = network->matrices.items[0].flows.count;
        add_key(fields, nd_amount_key(ND_PACKETS), ND_PACKETS);
        add_key(fields, nd_amount_key(ND_CALLS), ND_CALLS);
        add_keys(fields, nd_flow_keys(ND_PACKETS), ND_PACKETS);
        add_keys(fields, nd_flow_keys(ND_CALLS), ND_CALLS);
        add_words(fields, CLASS, OVERFLOW);
    }
    add_words(fields, NAME, NOTE);
}

nd_status nd_fields_close(nd_fields *fields, nd_error *error) {
    free(fields->text.items);
    return ND_MEMORY_STATUS(!fields->failed, error);
}

static void append_byte(nd_fields *fields, char byte) {
    fields->failed |= !ND_PUSH(&fields->text, byte);
}

static void append(nd_fields *fields, const char *text) {
    for (; *text != '\0'; text++) {
        append_byte(fields, *text);
    }
}

/* A bare rate would be read as Mb/s, and a bare delay might be taken for milliseconds. */
static void append_quantity(nd_fields *fields, nd_quantity quantity, double value) {
    char text[ND_QUANTITY_SIZE];
    const bool has_unit = nd_quantity_write(quantity, value, text);
    append(fields, text);
    if (!has_unit && (quantity == ND_RATE || quantity == ND_TIME)) {
        append(fields, quantity == ND_RATE ? " b/s" : " s");
    }
}

static void append_listed_id(nd_fields *fields, const char *id, const char *marks) {
    fields->is_unwritable |= strpbrk(id, marks) != NULL || *id == ' ' || id[strlen(id) - 1] == ' ';
    append(fields, id);
}

/* What was appended. */
static const char *finish(nd_fields *fields) {
    if (fields->text.count == 0 || fields->is_unwritable) {
        return NULL;
    }
    append_byte(fields, '\0');
    return fields->failed ? NULL : fields->text.items;
}

/* `defaults` is NULL if the key has none. */
static const char *number_text(nd_fields *fields, const nd_key *key, const void *item,
                               const void *defaults) {
    const double value = nd_key_get(key, item);
    if (isnan(value) || (defaults != NULL && nd_key_agrees(key, item, defaults))) {
        return NULL;
    }
    append_quantity(fields, key->quantity, value);
    return finish(fields);
}

static const char *label_text(const nd_fields *fields, const nd_field *field, nd_label label) {
    return nd_network_text(fields->network, field->word == NAME ? label.name : label.note);
}

/* The groups that a node is in, or its share of each. */
static const char *membership_text(nd_fields *fields, int node, bool of_shares) {
    const nd_network *network = fields->network;
    int count = 0;
    bool has_share = false;
    for (int group = 0; nd_has_groups(network) && group < network->nodes.count; group++) {
        const nd_span span = network->nodes.items[group].members;
        for (int at = span.first; at < span.first + span.count; at++) {
            const nd_group_member *member = &network->group_members.items[at];
            if (member->node != node) {
                continue;
            }
            append(fields, count++ > 0 ? ";" : "");
            if (!of_shares) {
                append_listed_id(fields, nd_node_id(network, group), ";,");
            } else if (!isnan(member->share)) {
                append_quantity(fields, ND_RATIO, member->share);
                has_share = true;
            }
        }
    }
    return of_shares && !has_share ? NULL : finish(fields);
}

static const char *node_text(nd_fields *fields, const nd_field *field, int index) {
    const nd_node *node = &fields->network->nodes.items[index];
    if (field->key != NULL) {
        return number_text(fields, field->key, node, NULL);
    }
    if (field->word == GROUP || field->word == SHARE) {
        return membership_text(fields, index, field->word == SHARE);
    }
    const nd_node_flag *flag = nd_node_flag_find(field->name);
    if (flag != NULL) {
        return flag->get(node) == flag->usual ? NULL : flag->usual ? "false" : "true";
    }
    return field->word == ID ? nd_node_id(fields->network, index)
                             : label_text(fields, field, node->label);
}

static const char *srlg_text(nd_fields *fields, nd_span groups) {
    const nd_network *network = fields->network;
    for (int at = 0; at < groups.count; at++) {
        const int group = network->srlg_members.items[groups.first + at];
        append(fields, at > 0 ? ";" : "");
        fields->is_unwritable |= !nd_srlg_is_listable(nd_name(&network->srlg_ids, group));
        append(fields, nd_name(&network->srlg_ids, group));
    }
    return finish(fields);
}

static const char *modules_text(nd_fields *fields, nd_span modules) {
    for (int at = 0; at < modules.count; at++) {
        const nd_module *module = &fields->network->modules.items[modules.first + at];
        append(fields, at > 0 ? ";" : "");
        append_quantity(fields, ND_RATE, module->capacity_bps);
        append(fields, "@");
        append_quantity(fields, ND_NUMBER, module->cost);
    }
    return finish(fields);
}

static const char *members_text(nd_fields *fields, const nd_link *link) {
    nd_members_text room;
    const char *text = nd_members_write(fields->network, link, &room);
    append(fields, text == NULL ? "" : text);
    return finish(fields);
}

static const char *link_text(nd_fields *fields, const nd_field *field, int index) {
    const nd_network *network = fields->network;
    const nd_link *link = &network->links.items[index];
    if (field->key != NULL) {
        nd_link defaults = nd_link_between(link->from, link->to);
        if (link->modules.count > 0) {
            defaults.cost_per_mbps = link->cost_per_mbps; /* it does not count */
        }
        return number_text(fields, field->key, link, &defaults);
    }
    switch (field->word) {
    case ID:
        return nd_link_id(network, index);
    case FROM:
    case TO:
        return nd_node_id(network, field->word == FROM ? link->from : link->to);
    case MODE:
        return link->mode == ND_DUPLEX ? NULL : ND_LINK_MODE_NAMES[link->mode];
    case FIXED:
        return link->fixed ? "true" : NULL;
    case WAITING:
        return link->waiting ? "true" : NULL;
    case DOWN:
        return link->is_down ? "true" : NULL;
    case CODEC:
        return nd_network_text(network, link->codec);
    case CIRCUIT:
        return link->circuit == ND_NONE ? NULL : nd_name(&network->circuit_ids, link->circuit);
    case SRLG:
        return srlg_text(fields, link->srlgs);
    case MEMBER_CAPACITIES:
        return members_text(fields, link);
    case MODULES:
        return modules_text(fields, link->modules);
    default:
        return label_text(fields, field, link->label);
    }
}

static const char *paths_text(nd_fields *fields, nd_span paths, bool has_shares) {
    const nd_matrix *matrix = &fields->network->matrices.items[0];
    for (int at = 0; at < paths.count; at++) {
        const nd_path *path = &matrix->paths.items[paths.first + at];
        append(fields, at > 0 ? ";" : "");
        for (int hop = 0; hop < path->arcs.count; hop++) {
            const int link = nd_arc_link(matrix->path_arcs.items[path->arcs.first + hop]);
            append(fields, hop > 0 ? "+" : "");
            append_listed_id(fields, nd_link_id(fields->network, link), ";+@");
        }
        if (has_shares && !isnan(path->share) && (paths.count > 1 || path->share != 1)) {
            append(fields, "@");
            append_quantity(fields, ND_RATIO, path->share);
        }
    }
    return finish(fields);
}

static const char *via_text(nd_fields *fields, nd_span via) {
    const nd_matrix *matrix = &fields->network->matrices.items[0];
    for (int at = 0; at < via.count; at++) {
        append(fields, at > 0 ? ";" : "");
        append_listed_id(fields,
                         nd_node_id(fields->network, matrix->waypoints.items[via.first + at]),
                         via.count > 1 ? ";+,>" : "");
    }
    return finish(fields);
}

static const char *flow_number_text(nd_fields *fields, const nd_key *key, const nd_flow *flow,
                                    const nd_profile *profile) {
    if (key == nd_amount_key(profile->traffic)) {
        return number_text(fields, key, flow, NULL);
    }
    const nd_profile defaults = nd_profile_of(profile->traffic);
    return number_text(fields, key, profile, &defaults);
}

static const char *flow_text(nd_fields *fields, const nd_field *field, int index) {
    const nd_matrix *matrix = &fields->network->matrices.items[0];
    const nd_flow *flow = &matrix->flows.items[index];
    const nd_profile *profile = nd_flow_profile(matrix, index);
    if (field->key != NULL) {
        const bool has_key = field->traffic == profile->traffic ||
                             nd_key_find(nd_flow_keys(profile->traffic), field->name) != NULL;
        return has_key ? flow_number_text(fields, field->key, flow, profile) : NULL;
    }
    switch (field->word) {
    case ID:
        return flow->id >= 0 ? nd_name(&matrix->flow_ids, flow->id) : NULL;
    case FROM:
    case TO:
        return nd_node_id(fields->network, field->word == FROM ? flow->from : flow->to);
    case CLASS:
        return nd_network_text(fields->network, profile->class_name);
    case VIA:
        return via_text(fields, profile->via);
    case PATHS:
        return paths_text(fields, profile->paths, true);
    case OVERFLOW:
        return paths_text(fields, profile->overflow, false);
    default:
        return label_text(fields, field, profile->label);
    }
}

const char *nd_field_text(nd_fields *fields, int field, int item) {
    fields->text.count = 0;
    fields->is_unwritable = false;
    if (fields->kind == ND_NODE_ITEMS) {
        return node_text(fields, &fields->list[field], item);
    }
    return fields->kind == ND_LINK_ITEMS ? link_text(fields, &fields->list[field], item)
                                         : flow_text(fields, &fields->list[field], item);
}

bool nd_field_is_used(nd_fields *fields, int field) {
    for (int item = 0; item < fields->item_count; item++) {
        if (nd_field_text(fields, field, item) != NULL) {
            return true;
        }
    }
    return false;
}
