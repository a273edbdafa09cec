#include "model/forwarding/classes.h"

#include <math.h>
#include <strings.h>

#include "base/text/suggest.h"

int nd_class_find(const nd_network *network, const char *id) {
    for (int number = 0; number < network->classes.count; number++) {
        if (strcasecmp(nd_class_id(network, number), id) == 0) {
            return number;
        }
    }
    return ND_NONE;
}

nd_status nd_class_require(const nd_network *network, const char *id, int *number,
                           nd_error *error) {
    *number = nd_class_find(network, id);
    if (*number != ND_NONE) {
        return ND_OK;
    }
    if (network->classes.count == 0) {
        return ND_FAIL(error, "unknown class \"%.200s\": no flow has a key or a column \"class\"",
                       id);
    }
    nd_suggestion suggestion = {.typed = id};
    for (int known = 0; known < network->classes.count; known++) {
        nd_suggest(&suggestion, nd_class_id(network, known));
    }
    nd_error_unknown(error, "class", &suggestion);
    return ND_BAD_INPUT;
}

nd_status nd_class_add(nd_network *network, const char *id, int *number, nd_error *error) {
    *number = nd_class_find(network, id);
    if (*number != ND_NONE) {
        return ND_OK;
    }
    ND_TRY(nd_id_check(id, error));
    if (network->classes.count == ND_MAX_CLASSES) {
        return ND_FAIL(error, "more than %d classes, which is the limit", ND_MAX_CLASSES);
    }
    nd_class added = {0};
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        for (const nd_key *key = nd_flow_keys(traffic); key->name != NULL; key++) {
            nd_key_clear(key, &added.keys);
        }
    }
    ND_TRY(nd_network_add_text(network, id, &added.name, error));
    *number = network->classes.count;
    return ND_MEMORY_STATUS(ND_PUSH(&network->classes, added), error);
}

int nd_class_of(const nd_network *network, const nd_profile *profile) {
    for (int number = 0; profile->class_name != 0 && number < network->classes.count; number++) {
        if (network->classes.items[number].name == profile->class_name) {
            return number;
        }
    }
    return ND_NONE;
}

const nd_key *nd_class_key(const char *name) {
    const nd_key *key = nd_key_find(nd_flow_keys(ND_PACKETS), name);
    return key != NULL ? key : nd_key_find(nd_flow_keys(ND_CALLS), name);
}

/* 0 for a key of the other kind of traffic. */
static unsigned bit_of(const nd_profile *profile, const char *name) {
    const nd_key *keys = nd_flow_keys(profile->traffic);
    const nd_key *key = nd_key_find(keys, name);
    return key == NULL ? 0 : 1U << (key - keys);
}

static bool gives(const nd_network *network, int number, const nd_key *key) {
    return number != ND_NONE && !isnan(nd_key_get(key, &network->classes.items[number].keys));
}

static void inherit(const nd_network *network, int number, const nd_key *key, nd_profile *profile) {
    const nd_profile usual = nd_profile_of(profile->traffic);
    nd_key_copy(key, profile,
                gives(network, number, key) ? &network->classes.items[number].keys : &usual);
}

void nd_class_spread(nd_network *network, int number, const nd_key *key) {
    for (int index = 0; index < network->matrices.count; index++) {
        nd_matrix *matrix = &network->matrices.items[index];
        for (int at = 0; at < matrix->profiles.count; at++) {
            nd_profile *profile = &matrix->profiles.items[at];
            if (profile->class_name == network->classes.items[number].name &&
                (bit_of(profile, key->name) & ~profile->own_keys) != 0) {
                inherit(network, number, key, profile);
            }
        }
    }
}

/* The readers of other tools' formats mark no keys, so a value that is not inherited is own too. */
void nd_profile_join(const nd_network *network, nd_profile *profile, int number) {
    const nd_profile unsaid = nd_profile_unsaid(network, profile);
    unsigned bit = 1;
    for (const nd_key *key = nd_flow_keys(profile->traffic); key->name != NULL; key++, bit *= 2) {
        profile->own_keys |= nd_key_agrees(key, profile, &unsaid) ? 0 : bit;
        if ((profile->own_keys & bit) == 0) {
            inherit(network, number, key, profile);
        }
    }
    profile->class_name = number == ND_NONE ? 0 : network->classes.items[number].name;
}

void nd_profile_own(nd_profile *profile, const char *key) {
    profile->own_keys |= bit_of(profile, key);
}

void nd_profile_inherit(const nd_network *network, nd_profile *profile, const char *key) {
    profile->own_keys &= ~bit_of(profile, key);
    inherit(network, nd_class_of(network, profile), nd_class_key(key), profile);
}

nd_profile nd_profile_unsaid(const nd_network *network, const nd_profile *profile) {
    const int number = nd_class_of(network, profile);
    nd_profile unsaid = nd_profile_of(profile->traffic);
    unsigned bit = 1;
    for (const nd_key *key = nd_flow_keys(profile->traffic); number != ND_NONE && key->name != NULL;
         key++, bit *= 2) {
        if ((profile->own_keys & bit) != 0) {
            nd_key_clear(key, &unsaid);
        } else {
            inherit(network, number, key, &unsaid);
        }
    }
    return unsaid;
}
