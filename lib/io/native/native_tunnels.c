/* The tunnels of a native file. */
#include "io/native/native_tunnels.h"
#include "base/text/suggest.h"
#include "model/forwarding/tunnels.h"

static nd_status read_end(const nd_native_reader *reader, const cJSON *item, const char *key,
                          int *node, nd_error *error) {
    const cJSON *member = NULL;
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    ND_TRY(nd_json_require(reader->source, item, key, &member, error));
    ND_TRY(nd_json_id(reader->source, member, room, &id, error));
    return nd_names_require(&reader->network->node_ids, "node", id, node, error);
}

static nd_status read_member(const nd_native_reader *reader, const cJSON *member, nd_tunnel *tunnel,
                             nd_error *error) {
    const nd_key *key = nd_key_find(ND_TUNNEL_KEYS, member->string);
    if (cJSON_IsNull(member) || (key == NULL && !nd_is_label_key(member->string))) {
        return ND_OK;
    }
    nd_setting setting;
    ND_TRY(nd_native_setting(reader->source, member->string, member, &setting, error));
    if (key == NULL) {
        return nd_label_set(reader->network, &tunnel->label, setting, error);
    }
    return setting.text == NULL ? nd_key_set(key, tunnel, setting.number, error)
                                : nd_key_parse(key, tunnel, setting.text, ND_BASE_UNIT, error);
}

static nd_status add_tunnel(const nd_native_reader *reader, const cJSON *item, nd_error *error) {
    static const char *const keys[] = {"id",       "from", "to",   "bandwidth",
                                       "priority", "name", "note", NULL};
    nd_tunnel tunnel = nd_tunnel_between(ND_NONE, ND_NONE);
    ND_TRY(nd_json_check_object(reader->source, item, keys, error));
    ND_TRY(read_end(reader, item, "from", &tunnel.from, error));
    ND_TRY(read_end(reader, item, "to", &tunnel.to, error));
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        ND_TRY(read_member(reader, member, &tunnel, error));
    }
    const cJSON *named = nd_json_find(item, "id");
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    ND_TRY(named == NULL ? ND_OK : nd_json_id(reader->source, named, room, &id, error));
    nd_json_blame(reader->source, item);
    return nd_network_add_tunnel(reader->network, id, &tunnel, error);
}

nd_status nd_native_read_tunnel(void *context, const cJSON *value, nd_error *error) {
    return nd_json_in_item("tunnel", value, add_tunnel(context, value, error), error);
}
