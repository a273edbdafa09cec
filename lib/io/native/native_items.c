/* The nodes, links and flows of a native file. */
#include <math.h>
#include <string.h>

#include "base/text/suggest.h"
#include "base/text/words.h"
#include "io/bare_numbers.h"
#include "io/native/native.h"
#include "io/node_settings.h"
#include "model/forwarding/groups.h"
#include "model/forwarding/lans.h"
#include "model/names/srlg_names.h"
#include "model/names/text_keys.h"

nd_status nd_native_setting(nd_source *source, const char *key, const cJSON *value,
                            nd_setting *setting, nd_error *error) {
    nd_json_blame(source, value);
    if (cJSON_IsArray(value) || cJSON_IsObject(value) || cJSON_IsNull(value)) {
        return ND_FAIL(error, "\"%.200s\" is not a key that takes %s", key,
                       cJSON_IsNull(value) ? "null" : "a list or an object");
    }
    *setting = nd_setting_of(key, value->valuestring);
    setting->number = value->valuedouble;
    if (cJSON_IsBool(value)) {
        setting->text = cJSON_IsTrue(value) ? "true" : "false";
    }
    return ND_OK;
}

/* Before a list is refused as a value, its key may be a slip for one that takes a list. */
static nd_status setting_of_member(nd_source *source, const cJSON *member, const char *const *lists,
                                   nd_setting *setting, nd_error *error) {
    nd_suggestion suggestion = {.typed = member->string};
    for (; cJSON_IsArray(member) && *lists != NULL; lists++) {
        nd_suggest(&suggestion, *lists);
    }
    if (suggestion.nearest != NULL) {
        nd_json_blame(source, member);
        nd_error_unknown(error, "key", &suggestion);
        return ND_BAD_INPUT;
    }
    return nd_native_setting(source, member->string, member, setting, error);
}

nd_status nd_native_read_label(nd_native_reader *reader, const cJSON *item, nd_label *label,
                               nd_error *error) {
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        if (nd_is_label_key(member->string) && !cJSON_IsNull(member)) {
            nd_setting setting;
            ND_TRY(nd_native_setting(reader->source, member->string, member, &setting, error));
            ND_TRY(nd_label_set(reader->network, label, setting, error));
        }
    }
    return ND_OK;
}

static nd_status read_id(nd_source *source, const cJSON *item, const char *key,
                         char room[ND_NUMBER_SIZE], const char **id, nd_error *error) {
    const cJSON *member = NULL;
    ND_TRY(nd_json_require(source, item, key, &member, error));
    return nd_json_id(source, member, room, id, error);
}

/* NULL if the item has none. Leaves the item blamed, since it is about to be added. */
static nd_status read_optional_id(nd_source *source, const cJSON *item, char room[ND_NUMBER_SIZE],
                                  const char **id, nd_error *error) {
    const cJSON *member = nd_json_find(item, "id");
    *id = NULL;
    ND_TRY(member == NULL ? ND_OK : nd_json_id(source, member, room, id, error));
    nd_json_blame(source, item);
    return ND_OK;
}

/* Whether a member of a link or flow is not one of its settings. */
static bool is_identity(const cJSON *member) {
    return nd_is(member->string, "id") || nd_is(member->string, "from") ||
           nd_is(member->string, "to");
}

static nd_status read_degrees(nd_source *source, const cJSON *item, const char *key, double most,
                              double *degrees, nd_error *error) {
    const cJSON *member = NULL;
    ND_TRY(nd_json_require(source, item, key, &member, error));
    *degrees = member->valuedouble;
    const bool is_number = cJSON_IsNumber(member) ||
                           (cJSON_IsString(member) && nd_is_bare(member->valuestring, degrees));
    if (!is_number || !(fabs(*degrees) <= most)) {
        return ND_FAIL(error, "%s: expected degrees from -%g to %g", key, most, most);
    }
    return ND_OK;
}

static nd_status check_node_keys(nd_source *source, const cJSON *item, nd_error *error) {
    ND_TRY(nd_json_expect(source, item, cJSON_Object, "an object in { }", error));
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        nd_json_blame(source, member);
        ND_TRY(nd_node_check_key(member->string, error));
    }
    return ND_OK;
}

static nd_status add_node(nd_native_reader *reader, const cJSON *item, nd_error *error) {
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    ND_TRY(check_node_keys(reader->source, item, error));
    ND_TRY(read_id(reader->source, item, "id", room, &id, error));
    if (nd_names_find(&reader->network->node_ids, id) != ND_NONE) {
        return ND_FAIL(error, "another node has this id");
    }
    int index = ND_NONE;
    ND_TRY(nd_network_add_node(reader->network, id, &index, error));
    nd_node *node = &reader->network->nodes.items[index];
    if (nd_json_find(item, "lat") != NULL || nd_json_find(item, "lon") != NULL) {
        ND_TRY(read_degrees(reader->source, item, "lat", 90, &node->lat, error));
        ND_TRY(read_degrees(reader->source, item, "lon", 180, &node->lon, error));
    }
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        if ((nd_is_node_key(member->string) ||
             nd_text_key_find(ND_NODE_TEXT_KEYS, member->string) != NULL) &&
            !cJSON_IsNull(member)) {
            nd_setting setting;
            ND_TRY(nd_native_setting(reader->source, member->string, member, &setting, error));
            ND_TRY(nd_node_set(reader->network, node, setting, error));
        }
    }
    return nd_native_read_label(reader, item, &node->label, error);
}

nd_status nd_native_read_node(void *context, const cJSON *value, nd_error *error) {
    return nd_json_in_item("node", value, add_node(context, value, error), error);
}

static nd_status add_module(nd_native_reader *reader, const cJSON *item, nd_link *link,
                            nd_error *error) {
    static const char *const keys[] = {"capacity", "cost", "name", "note", NULL};
    nd_module module = {0};
    const cJSON *member = NULL;
    ND_TRY(nd_json_check_object(reader->source, item, keys, error));
    ND_TRY(nd_native_read_label(reader, item, &module.label, error));
    ND_TRY(nd_json_require(reader->source, item, "cost", &member, error));
    ND_TRY(nd_json_quantity(reader->source, member, ND_NUMBER, &module.cost, error));
    ND_TRY(nd_json_require(reader->source, item, "capacity", &member, error));
    ND_TRY(nd_json_quantity(reader->source, member, ND_RATE, &module.capacity_bps, error));
    return nd_link_add_module(reader->network, link, module, error);
}

static nd_status read_modules(nd_native_reader *reader, const cJSON *list, nd_link *link,
                              nd_error *error) {
    if (list == NULL) {
        return ND_OK;
    }
    ND_TRY(nd_json_expect(reader->source, list, cJSON_Array, "a list in [ ]", error));
    for (const cJSON *item = list->child; item != NULL; item = item->next) {
        ND_TRY(nd_json_in_key(list, add_module(reader, item, link, error), error));
    }
    return ND_OK;
}

static nd_status read_link_member(nd_native_reader *reader, const cJSON *member, nd_link *link,
                                  nd_error *error) {
    static const char *const lists[] = {"modules", "srlg", NULL};
    nd_setting setting;
    if (nd_is(member->string, "srlg") && cJSON_IsString(member)) {
        return nd_link_add_srlgs(reader->network, link, member->valuestring, error);
    }
    if (!nd_is(member->string, "srlg") || !cJSON_IsArray(member)) {
        ND_TRY(setting_of_member(reader->source, member, lists, &setting, error));
        return nd_link_set(reader->network, link, setting, error);
    }
    for (const cJSON *group = member->child; group != NULL; group = group->next) {
        char room[ND_NUMBER_SIZE];
        const char *id = NULL;
        ND_TRY(nd_json_in_key(member, nd_json_id(reader->source, group, room, &id, error), error));
        ND_TRY(nd_link_set(reader->network, link, nd_setting_of("srlg", id), error));
    }
    return ND_OK;
}

/* The ends come last, so that a mistyped "form" is named, rather than "from" missed. */
static nd_status add_link(nd_native_reader *reader, const cJSON *item, nd_error *error) {
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    ND_TRY(nd_json_expect(reader->source, item, cJSON_Object, "an object in { }", error));
    ND_TRY(read_modules(reader, nd_json_find(item, "modules"), &link, error));
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        if (cJSON_IsNull(member)) {
            nd_json_blame(reader->source, member);
            ND_TRY(nd_link_check_key(member->string, error));
        } else if (!is_identity(member) && !nd_is(member->string, "modules")) {
            ND_TRY(read_link_member(reader, member, &link, error));
        }
    }
    ND_TRY(read_id(reader->source, item, "from", room, &id, error));
    ND_TRY(nd_network_add_node(reader->network, id, &link.from, error));
    ND_TRY(read_id(reader->source, item, "to", room, &id, error));
    ND_TRY(nd_network_add_node(reader->network, id, &link.to, error));
    ND_TRY(read_optional_id(reader->source, item, room, &id, error));
    ND_TRY(nd_check_lan_link(reader->network, &link, error));
    return nd_network_add_link(reader->network, id, &link, error);
}

nd_status nd_native_read_link(void *context, const cJSON *value, nd_error *error) {
    return nd_json_in_item("link", value, add_link(context, value, error), error);
}

static nd_status find_named(nd_source *source, const cJSON *value, const nd_names *known,
                            const char *what, int *number, nd_error *error) {
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    ND_TRY(nd_json_id(source, value, room, &id, error));
    return nd_names_require(known, what, id, number, error);
}

static nd_status follow_links(nd_native_reader *reader, const cJSON *list, nd_error *error) {
    for (const cJSON *item = list->child; item != NULL; item = item->next) {
        int link = ND_NONE;
        ND_TRY(find_named(reader->source, item, &reader->network->link_ids, "link", &link, error));
        ND_TRY_MEMORY(ND_PUSH(&reader->path_links, link), error);
    }
    return ND_OK;
}

static nd_status follow_nodes(nd_native_reader *reader, const cJSON *list, int start,
                              nd_error *error) {
    const nd_network *network = reader->network;
    if (reader->finder.hops == NULL) {
        ND_TRY(nd_link_finder_create(&reader->finder, network, error));
    }
    int previous = ND_NONE;
    for (const cJSON *item = list->child; item != NULL; item = item->next) {
        int node = ND_NONE;
        int link = ND_NONE;
        ND_TRY(find_named(reader->source, item, &network->node_ids, "node", &node, error));
        if (previous == ND_NONE && node != start) {
            return ND_FAIL(error, "the path starts at \"%s\", not at \"%s\"",
                           nd_node_id(network, node), nd_node_id(network, start));
        }
        if (previous != ND_NONE) {
            ND_TRY(nd_link_finder_find(&reader->finder, network, previous, node, &link, error));
            ND_TRY_MEMORY(ND_PUSH(&reader->path_links, link), error);
        }
        previous = node;
    }
    return ND_OK;
}

static nd_matrix *current_matrix(const nd_native_reader *reader) {
    return &reader->network->matrices.items[reader->matrix];
}

static nd_status add_path(nd_native_reader *reader, const cJSON *item, const nd_flow *flow,
                          bool is_overflow, nd_error *error) {
    static const char *const keys[] = {"nodes", "links", "share", "name", "note", NULL};
    nd_path path = {.share = NAN};
    ND_TRY(nd_json_check_object(reader->source, item, keys, error));
    const cJSON *nodes = nd_json_find(item, "nodes");
    const cJSON *links = nd_json_find(item, "links");
    const cJSON *share = nd_json_find(item, "share");
    if ((nodes == NULL) == (links == NULL)) {
        return ND_FAIL(error, "a path needs either \"nodes\" or \"links\"");
    }
    if (share != NULL && is_overflow) {
        return ND_FAIL(error, "these paths are tried in order, and take no \"share\"");
    }
    if (share != NULL) {
        ND_TRY(nd_json_quantity(reader->source, share, ND_RATIO, &path.share, error));
    }
    ND_TRY(nd_native_read_label(reader, item, &path.label, error));
    const cJSON *list = nodes != NULL ? nodes : links;
    ND_TRY(nd_json_expect(reader->source, list, cJSON_Array, "a list in [ ]", error));
    reader->path_links.count = 0;
    ND_TRY(nodes != NULL ? follow_nodes(reader, list, flow->from, error)
                         : follow_links(reader, list, error));
    nd_json_blame(reader->source, list);
    return nd_matrix_add_path(reader->network, current_matrix(reader), flow,
                              reader->path_links.items, reader->path_links.count, path, error);
}

static nd_status read_paths(nd_native_reader *reader, const cJSON *list, const nd_flow *flow,
                            nd_span *paths, nd_error *error) {
    if (list == NULL) {
        return ND_OK;
    }
    const bool is_overflow = nd_is(list->string, "overflow");
    ND_TRY(nd_json_expect(reader->source, list, cJSON_Array, "a list in [ ]", error));
    paths->first = current_matrix(reader)->paths.count;
    for (const cJSON *item = list->child; item != NULL; item = item->next, paths->count++) {
        ND_TRY(nd_json_in_key(list, add_path(reader, item, flow, is_overflow, error), error));
    }
    nd_json_blame(reader->source, list);
    return is_overflow ? ND_OK : nd_matrix_settle_shares(current_matrix(reader), *paths, error);
}

/* One waypoint needs no list. */
static nd_status read_via(nd_native_reader *reader, const cJSON *value, nd_span *via,
                          nd_error *error) {
    const bool is_list = cJSON_IsArray(value);
    for (const cJSON *item = is_list ? value->child : value; item != NULL;
         item = is_list ? item->next : NULL) {
        int node = ND_NONE;
        ND_TRY(find_named(reader->source, item, &reader->network->node_ids, "node", &node, error));
        ND_TRY(nd_matrix_add_waypoint(reader->network, current_matrix(reader), via, node, error));
    }
    return ND_OK;
}

static nd_status read_flow_settings(nd_native_reader *reader, const cJSON *item, nd_flow *flow,
                                    nd_profile *profile, nd_error *error) {
    static const char *const lists[] = {"paths", "overflow", "via", NULL};
    const bool has_rate = nd_json_find(item, "rate") != NULL;
    const bool has_erlangs = nd_json_find(item, "erlangs") != NULL;
    if (has_rate && has_erlangs) {
        return ND_FAIL(error, "it has both \"rate\" and \"erlangs\": make it two flows");
    }
    /* Without an amount its other keys tell the kind, so that the fault named is the true one. */
    const bool is_calls =
        has_erlangs ||
        (!has_rate && (nd_json_find(item, "max_blocking") || nd_json_find(item, "width")));
    *profile = nd_profile_of(is_calls ? ND_CALLS : ND_PACKETS);
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        if (cJSON_IsNull(member)) {
            nd_json_blame(reader->source, member);
            ND_TRY(nd_flow_check_key(member->string, profile->traffic, error));
        } else if (nd_is(member->string, "via")) {
            ND_TRY(nd_json_in_key(member, read_via(reader, member, &profile->via, error), error));
        } else if (!is_identity(member) && !nd_is(member->string, "paths") &&
                   !nd_is(member->string, "overflow")) {
            nd_setting setting;
            ND_TRY(setting_of_member(reader->source, member, lists, &setting, error));
            ND_TRY(nd_flow_set(reader->network, flow, profile, setting, error));
        }
    }
    nd_json_blame(reader->source, item);
    if (!has_rate && !has_erlangs) {
        return ND_FAIL(error, "it needs \"rate\" (packets) or \"erlangs\" (calls)");
    }
    if (has_rate && nd_json_find(item, "overflow") != NULL) {
        return ND_FAIL(error, "\"overflow\" is for a flow of calls, and this one has \"rate\"");
    }
    return ND_OK;
}

static nd_status read_flow_end(nd_native_reader *reader, const cJSON *item, const char *key,
                               int *node, nd_error *error) {
    const cJSON *member = NULL;
    ND_TRY(nd_json_require(reader->source, item, key, &member, error));
    ND_TRY(find_named(reader->source, member, &reader->network->node_ids, "node", node, error));
    return nd_check_not_lan(reader->network, *node, error);
}

static nd_status add_flow(nd_native_reader *reader, const cJSON *item, nd_error *error) {
    nd_flow flow = {0};
    nd_profile profile;
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    ND_TRY(nd_json_expect(reader->source, item, cJSON_Object, "an object in { }", error));
    ND_TRY(nd_native_check_class(reader, item, error));
    ND_TRY(read_flow_settings(reader, item, &flow, &profile, error));
    ND_TRY(read_flow_end(reader, item, "from", &flow.from, error));
    ND_TRY(read_flow_end(reader, item, "to", &flow.to, error));
    ND_TRY(read_paths(reader, nd_json_find(item, "paths"), &flow, &profile.paths, error));
    ND_TRY(read_paths(reader, nd_json_find(item, "overflow"), &flow, &profile.overflow, error));
    ND_TRY(read_optional_id(reader->source, item, room, &id, error));
    ND_TRY(nd_flow_check_steering(reader->network, &flow, &profile, error));
    ND_TRY(nd_matrix_add_profile(current_matrix(reader), &profile, &flow.profile, error));
    return nd_matrix_add_flow(current_matrix(reader), id, flow, error);
}

nd_status nd_native_read_flow(void *context, const cJSON *value, nd_error *error) {
    nd_native_reader *reader = context;
    const int awaited_count = reader->awaited.count;
    nd_status status = ND_OK;
    do {
        status = nd_json_in_item("flow", value, add_flow(reader, value, error), error);
    } while (status == ND_BAD_INPUT &&
             (status = nd_native_await_group(reader, value, error)) == ND_OK);
    /* If the name does not serve as a group either, it is more likely a slip. */
    ND_TRY(status == ND_BAD_INPUT ? nd_native_check_awaited(reader, awaited_count, error) : ND_OK);
    return status;
}
