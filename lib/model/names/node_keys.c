#include "model/names/node_keys.h"

#include <string.h>

static bool has_transit(const nd_node *node) {
    return !node->bars_transit;
}

static void set_transit(nd_node *node, bool value) {
    node->bars_transit = !value;
}

static bool is_lan(const nd_node *node) {
    return node->role == ND_LAN;
}

static void set_lan(nd_node *node, bool value) {
    node->role = value ? ND_LAN : ND_ROUTER;
}

static bool is_down(const nd_node *node) {
    return node->is_down;
}

static void set_down(nd_node *node, bool value) {
    node->is_down = value;
}

const nd_node_flag ND_NODE_FLAGS[] = {
    {"transit", true, has_transit, set_transit},
    {"lan", false, is_lan, set_lan},
    {"down", false, is_down, set_down},
    {0},
};

const nd_key ND_NODE_KEYS[] = {
    {"availability", offsetof(nd_node, availability), ND_AVAILABILITY, true},
    {0},
};

const nd_node_flag *nd_node_flag_find(const char *name) {
    for (const nd_node_flag *flag = ND_NODE_FLAGS; flag->name != NULL; flag++) {
        if (strcmp(flag->name, name) == 0) {
            return flag;
        }
    }
    return NULL;
}

const char *nd_node_key_name(int at) {
    const int flag_count = ND_COUNT_OF(ND_NODE_FLAGS) - 1;
    return at < flag_count ? ND_NODE_FLAGS[at].name : ND_NODE_KEYS[at - flag_count].name;
}
