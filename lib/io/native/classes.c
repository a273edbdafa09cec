/* The section "classes" of a native file. */
#include "io/native/native.h"

#include "base/text/words.h"
#include "io/class_settings.h"

static nd_status add_class(nd_native_reader *reader, const cJSON *item, nd_error *error) {
    nd_network *network = reader->network;
    const cJSON *member = NULL;
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    int number = ND_NONE;
    ND_TRY(nd_json_expect(reader->source, item, cJSON_Object, "an object in { }", error));
    ND_TRY(nd_json_require(reader->source, item, "id", &member, error));
    ND_TRY(nd_json_id(reader->source, member, room, &id, error));
    ND_TRY(nd_class_add(network, id, &number, error));
    if (network->classes.items[number].is_listed) {
        /* Files of demands may each repeat the network's classes. */
        return reader->is_demands_only ? ND_OK : ND_FAIL(error, "another class has this id");
    }
    network->classes.items[number].is_listed = true;
    for (member = item->child; member != NULL; member = member->next) {
        nd_setting setting;
        if (cJSON_IsNull(member)) {
            nd_json_blame(reader->source, member);
            ND_TRY(nd_class_check_key(member->string, error));
        } else if (!nd_is(member->string, "id")) {
            ND_TRY(nd_native_setting(reader->source, member->string, member, &setting, error));
            ND_TRY(nd_class_set(network, number, setting, error));
        }
    }
    return ND_OK;
}

static nd_status read_class(void *context, const cJSON *value, nd_error *error) {
    return nd_json_in_item("class", value, add_class(context, value, error), error);
}

nd_status nd_native_read_classes(nd_native_reader *reader, nd_source *source, nd_error *error) {
    const nd_network *network = reader->network;
    ND_TRY(nd_json_each(source, read_class, reader, error));
    reader->lists_classes = !reader->is_demands_only;
    for (int number = 0; reader->lists_classes && number < network->classes.count; number++) {
        if (!network->classes.items[number].is_listed) {
            return ND_FAIL(error, "a flow has the class \"%s\", which \"classes\" does not list",
                           nd_class_id(network, number));
        }
    }
    return ND_OK;
}

nd_status nd_native_check_class(const nd_native_reader *reader, const cJSON *flow,
                                nd_error *error) {
    const cJSON *member = reader->lists_classes ? nd_json_find(flow, "class") : NULL;
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    int number = ND_NONE;
    if (member == NULL) {
        return ND_OK;
    }
    ND_TRY(nd_json_id(reader->source, member, room, &id, error));
    return reader->network->classes.count == 0
               ? ND_FAIL(error, "\"classes\" does not list the class \"%.200s\"", id)
               : nd_class_require(reader->network, id, &number, error);
}
