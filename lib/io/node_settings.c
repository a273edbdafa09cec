#include "io/node_settings.h"

#include <strings.h>

#include "base/text/number.h"
#include "base/text/suggest.h"
#include "base/text/words.h"
#include "model/names/text_keys.h"

static const char *const NODE_WORDS[] = {"id", "lat", "lon", "name", "note", NULL};

bool nd_is_yes_or_no(const char *text, bool *is_yes) {
    static const char *const no_or_yes[] = {"false", "true", "no",  "yes", "n",  "y",       "0",
                                            "1",     "0.0",  "1.0", "off", "on", "not set", "set"};
    for (int at = 0; at < ND_COUNT_OF(no_or_yes); at++) {
        if (strcasecmp(text, no_or_yes[at]) == 0) {
            *is_yes = at % 2 == 1;
            return true;
        }
    }
    return false;
}

nd_status nd_node_check_key(const char *key, nd_error *error) {
    if (nd_is_node_key(key) || nd_is_listed(key, NODE_WORDS) ||
        nd_text_key_find(ND_NODE_TEXT_KEYS, key) != NULL) {
        return ND_OK;
    }
    nd_suggestion suggestion = {.typed = key};
    for (const char *const *word = NODE_WORDS; *word != NULL; word++) {
        nd_suggest(&suggestion, *word);
    }
    for (int at = 0; nd_node_key_name(at) != NULL; at++) {
        nd_suggest(&suggestion, nd_node_key_name(at));
    }
    nd_error_unknown(error, "key", &suggestion);
    return ND_BAD_INPUT;
}

static nd_status set_flag(const nd_node_flag *flag, nd_node *node, nd_setting setting,
                          nd_error *error) {
    char number[ND_NUMBER_SIZE];
    nd_number_write(setting.number, number);
    const char *text = setting.text != NULL ? setting.text : number;
    bool value = flag->usual;
    if (*text != '\0' && !nd_is_yes_or_no(text, &value)) {
        return ND_FAIL(error, "%s: \"%.60s\" is neither true nor false", flag->name, text);
    }
    flag->set(node, value);
    return ND_OK;
}

static nd_status set_number(const nd_key *key, nd_node *node, nd_setting setting, nd_error *error) {
    if (setting.text == NULL) {
        return nd_key_set(key, node, setting.number, error);
    }
    if (*setting.text == '\0') {
        nd_key_clear(key, node);
        return ND_OK;
    }
    return nd_key_parse(key, node, setting.text, setting.bare, error);
}

nd_status nd_node_set(nd_network *network, nd_node *node, nd_setting setting, nd_error *error) {
    ND_TRY(nd_node_check_key(setting.key, error));
    if (nd_is_label_key(setting.key)) {
        return nd_label_set(network, &node->label, setting, error);
    }
    if (node->role == ND_NODE_GROUP) {
        return ND_FAIL(error, "it is a group: set \"%s\" for its members", setting.key);
    }
    const nd_text_key *text_key = nd_text_key_find(ND_NODE_TEXT_KEYS, setting.key);
    if (text_key != NULL) {
        char number[ND_NUMBER_SIZE];
        nd_number_write(setting.number, number);
        return nd_text_key_set(network, text_key, node,
                               setting.text != NULL ? setting.text : number, error);
    }
    const nd_node_flag *flag = nd_node_flag_find(setting.key);
    if (flag != NULL) {
        return set_flag(flag, node, setting, error);
    }
    const nd_key *key = nd_key_find(ND_NODE_KEYS, setting.key);
    return key != NULL ? set_number(key, node, setting, error)
                       : ND_FAIL(error, "\"%s\" cannot be set on its own", setting.key);
}
