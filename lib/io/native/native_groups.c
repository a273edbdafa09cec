/* The groups of a native file. */
#include "base/text/suggest.h"
#include "io/native/native.h"
#include "model/forwarding/groups.h"

/* Each costs a search for the nearest name. */
enum { MOST_AWAITED = 1000 };

static nd_status add_members(nd_native_reader *reader, int group, const cJSON *nodes,
                             const cJSON *shares, nd_error *error) {
    nd_network *network = reader->network;
    const cJSON *given = shares == NULL ? NULL : shares->child;
    for (const cJSON *item = nodes->child; item != NULL; item = item->next) {
        char room[ND_NUMBER_SIZE];
        const char *id = NULL;
        int node = ND_NONE;
        double share = NAN;
        if (given != NULL && !cJSON_IsNull(given)) {
            ND_TRY(nd_json_in_key(
                shares, nd_json_quantity(reader->source, given, ND_RATIO, &share, error), error));
        }
        given = given == NULL ? NULL : given->next;
        ND_TRY(nd_json_id(reader->source, item, room, &id, error));
        ND_TRY(nd_names_require(&network->node_ids, "node", id, &node, error));
        ND_TRY(nd_group_add_member(network, group, node, share, error));
    }
    nd_json_blame(reader->source, shares != NULL ? shares : nodes);
    return nd_group_finish(network, group, error);
}

static nd_status add_group(nd_native_reader *reader, const cJSON *item, nd_error *error) {
    static const char *const keys[] = {"id", "nodes", "shares", "name", "note", NULL};
    nd_source *source = reader->source;
    nd_network *network = reader->network;
    const cJSON *member = NULL;
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    int group = ND_NONE;
    ND_TRY(nd_json_check_object(source, item, keys, error));
    ND_TRY(nd_json_require(source, item, "id", &member, error));
    ND_TRY(nd_json_id(source, member, room, &id, error));
    ND_TRY(nd_network_add_group(network, id, &group, error));
    if (network->nodes.items[group].members.count > 0) {
        return ND_FAIL(error, "another group has this id");
    }
    ND_TRY(nd_native_read_label(reader, item, &network->nodes.items[group].label, error));
    ND_TRY(nd_json_require(source, item, "nodes", &member, error));
    ND_TRY(nd_json_expect(source, member, cJSON_Array, "a list in [ ]", error));
    const cJSON *shares = nd_json_find(item, "shares");
    if (shares != NULL) {
        ND_TRY(
            nd_json_expect(source, shares, cJSON_Array, "a list in [ ], one for each node", error));
        if (cJSON_GetArraySize(shares) != cJSON_GetArraySize(member)) {
            return ND_FAIL(error, "\"shares\" lists %d and \"nodes\" %d: give one for each node",
                           cJSON_GetArraySize(shares), cJSON_GetArraySize(member));
        }
    }
    return add_members(reader, group, member, shares, error);
}

nd_status nd_native_read_group(void *context, const cJSON *value, nd_error *error) {
    return nd_json_in_item("group", value, add_group(context, value, error), error);
}

/* The id of the first end of a flow that names nothing, or NULL. */
static const char *unknown_end(const nd_native_reader *reader, const cJSON *flow,
                               char room[ND_NUMBER_SIZE]) {
    static const char *const keys[] = {"from", "to"};
    for (int at = 0; cJSON_IsObject(flow) && at < ND_COUNT_OF(keys); at++) {
        const cJSON *end = nd_json_find(flow, keys[at]);
        const char *id = NULL;
        if (end == NULL || nd_json_id(reader->source, end, room, &id, NULL) != ND_OK) {
            return NULL;
        }
        if (nd_names_find(&reader->network->node_ids, id) == ND_NONE) {
            return id;
        }
    }
    return NULL;
}

nd_status nd_native_await_group(nd_native_reader *reader, const cJSON *flow, nd_error *error) {
    nd_awaited_group awaited = {.line = reader->source->blamed_line};
    char room[ND_NUMBER_SIZE];
    const char *id = reader->may_await_groups ? unknown_end(reader, flow, room) : NULL;
    reader->source->blamed_line = awaited.line;
    if (id == NULL || reader->awaited.count == MOST_AWAITED || nd_id_check(id, NULL) != ND_OK) {
        return ND_BAD_INPUT;
    }
    if (error != NULL) {
        awaited.refusal = *error;
    }
    ND_TRY(nd_network_add_group(reader->network, id, &awaited.group, error));
    return ND_MEMORY_STATUS(ND_PUSH(&reader->awaited, awaited), error);
}

nd_status nd_native_check_awaited(nd_native_reader *reader, int first, nd_error *error) {
    for (int at = first; at < reader->awaited.count; at++) {
        const nd_awaited_group *awaited = &reader->awaited.items[at];
        if (reader->network->nodes.items[awaited->group].members.count == 0) {
            reader->source->blamed_line = awaited->line;
            return ND_FAIL(error, "%s", awaited->refusal.message);
        }
    }
    return ND_OK;
}
