#include "io/class_settings.h"

#include <string.h>

#include "base/text/split.h"
#include "base/text/suggest.h"

nd_status nd_class_check_key(const char *key, nd_error *error) {
    if (nd_class_key(key) != NULL || nd_is_label_key(key)) {
        return ND_OK;
    }
    nd_suggestion suggestion = {.typed = key};
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        for (const nd_key *known = nd_flow_keys(traffic); known->name != NULL; known++) {
            nd_suggest(&suggestion, known->name);
        }
    }
    nd_error_unknown(error, "key of a class", &suggestion);
    return ND_BAD_INPUT;
}

nd_status nd_class_set(nd_network *network, int number, nd_setting setting, nd_error *error) {
    nd_profile *keys = &network->classes.items[number].keys;
    ND_TRY(nd_class_check_key(setting.key, error));
    if (nd_is_label_key(setting.key)) {
        return nd_label_set(network, &keys->label, setting, error);
    }
    const nd_key *key = nd_class_key(setting.key);
    if (setting.text != NULL && *setting.text == '\0') {
        nd_key_clear(key, keys);
    } else {
        keys->traffic = nd_key_find(nd_flow_keys(ND_PACKETS), key->name) ? ND_PACKETS : ND_CALLS;
        ND_TRY(nd_flow_set(network, &(nd_flow){0}, keys, setting, error));
    }
    nd_class_spread(network, number, key);
    return ND_OK;
}

nd_status nd_class_set_text(nd_network *network, char *text, nd_error *error) {
    char *id = nd_next_part(&text, "=");
    char *dot = strrchr(id, '.');
    if (text == NULL || dot == NULL) {
        return ND_FAIL(error, "write NAME.KEY=VALUE, such as voice.max_delay=20ms");
    }
    *dot = '\0';
    int number = ND_NONE;
    ND_TRY(nd_class_require(network, id, &number, error));
    return nd_class_set(network, number, nd_setting_of(dot + 1, text), error);
}

nd_status nd_flow_set_class(nd_network *network, nd_profile *profile, const char *id,
                            nd_error *error) {
    const int known_count = network->classes.count;
    int number = ND_NONE;
    ND_TRY(*id == '\0' ? ND_OK : nd_class_add(network, id, &number, error));
    nd_notes_add_if(&network->warnings,
                    number == known_count && network->classes.items[0].is_listed,
                    "the class \"%s\" is not among the network's classes, so it has no targets of "
                    "its own",
                    id);
    nd_profile_join(network, profile, number);
    return ND_OK;
}
