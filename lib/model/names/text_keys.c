#include "model/names/text_keys.h"

#include <string.h>

const nd_text_key ND_LINK_TEXT_KEYS[] = {
    {"from_interface", offsetof(nd_link, ends[0].interface)},
    {"to_interface", offsetof(nd_link, ends[1].interface)},
    {"from_address", offsetof(nd_link, ends[0].address)},
    {"to_address", offsetof(nd_link, ends[1].address)},
    {"area", offsetof(nd_link, area)},
    {"level", offsetof(nd_link, level)},
    {0},
};

const nd_text_key ND_NODE_TEXT_KEYS[] = {
    {"router_id", offsetof(nd_node, router_id)},
    {"system_id", offsetof(nd_node, system_id)},
    {"area", offsetof(nd_node, area)},
    {0},
};

const nd_text_key *nd_text_key_find(const nd_text_key *keys, const char *name) {
    for (const nd_text_key *key = keys; key->name != NULL; key++) {
        if (strcmp(key->name, name) == 0) {
            return key;
        }
    }
    return NULL;
}

const char *nd_text_key_get(const nd_network *network, const nd_text_key *key, const void *item) {
    int number = 0;
    memcpy(&number, (const char *)item + key->offset, sizeof number);
    return nd_network_text(network, number);
}

nd_status nd_text_key_set(nd_network *network, const nd_text_key *key, void *item, const char *text,
                          nd_error *error) {
    int number = 0;
    if (text != NULL && *text != '\0') {
        ND_TRY(nd_network_add_text(network, text, &number, error));
    }
    memcpy((char *)item + key->offset, &number, sizeof number);
    return ND_OK;
}
