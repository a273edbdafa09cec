#include "io/settings.h"

#include <string.h>
#include <strings.h>

#include "base/text/number.h"
#include "base/text/suggest.h"
#include "base/text/time_span.h"
#include "base/text/words.h"
#include "io/bare_numbers.h"
#include "io/catalogue/codecs.h"
#include "io/class_settings.h"
#include "model/forwarding/bundles.h"
#include "model/names/text_keys.h"
#include "model/targets.h"

static const char *const LINK_WORDS[] = {
    "id",      "from",  "to",      "mode",    "fixed",
    "waiting", "srlg",  "circuit", "modules", "member_capacities",
    "down",    "codec", NULL};
static const char *const FLOW_WORDS[] = {"id",    "from",     "to",  "rate",  "erlangs",
                                         "paths", "overflow", "via", "class", NULL};
static const char *const MODEL_WORDS[] = {"loss", "delay", "call_routes", NULL};
static const char *const TARGET_WORDS[] = {"survive", "fail", NULL};
static const nd_key NO_KEYS[] = {{0}};

const nd_key *nd_amount_key(nd_traffic traffic) {
    static const nd_key rate = {"rate", offsetof(nd_flow, amount), ND_RATE, false};
    static const nd_key erlangs = {"erlangs", offsetof(nd_flow, amount), ND_LOAD, false};
    return traffic == ND_CALLS ? &erlangs : &rate;
}

static nd_status in_key(nd_setting setting, nd_status status, nd_error *error) {
    if (status != ND_OK) {
        nd_error_place(error, "%s", setting.key);
    }
    return status;
}

static const char *text_of(nd_setting setting, char room[ND_NUMBER_SIZE]) {
    if (setting.text != NULL) {
        return setting.text;
    }
    nd_number_write(setting.number, room);
    return room;
}

/* Small bare rates are usual in textbook networks, so only delays are doubted. */
static nd_status set_number(nd_network *network, const nd_key *key, void *item, nd_setting setting,
                            nd_error *error) {
    ND_TRY(setting.text == NULL ? nd_key_set(key, item, setting.number, error)
                                : nd_key_parse(key, item, setting.text, setting.bare, error));
    if (key->quantity == ND_TIME && setting.text != NULL) {
        nd_time_span_note(&network->assumptions, key->name, setting.text, setting.bare.factor);
    }
    if (key->quantity == ND_TIME && setting.bare.shift == 0 && !setting.is_unit_stated &&
        nd_is_unlikely(key->name, ND_TIME, nd_key_get(key, item))) {
        char room[ND_NUMBER_SIZE];
        nd_doubt_bare(&network->warnings, key->name, ND_TIME, text_of(setting, room));
    }
    return ND_OK;
}

static nd_status choose(const char *const *choices, nd_setting setting, int *choice,
                        nd_error *error) {
    char room[ND_NUMBER_SIZE];
    return in_key(setting, nd_choose(choices, text_of(setting, room), choice, error), error);
}

bool nd_is_label_key(const char *key) {
    return strcmp(key, "name") == 0 || strcmp(key, "note") == 0;
}

nd_status nd_label_set(nd_network *network, nd_label *label, nd_setting setting, nd_error *error) {
    char room[ND_NUMBER_SIZE];
    return nd_network_add_text(network, text_of(setting, room),
                               nd_is(setting.key, "name") ? &label->name : &label->note, error);
}

static nd_status check_key(const char *key, const nd_key *keys, const char *const *words,
                           nd_error *error) {
    if (nd_is_label_key(key) || nd_key_find(keys, key) != NULL || nd_is_listed(key, words)) {
        return ND_OK;
    }
    nd_suggestion suggestion = {.typed = key};
    for (; keys->name != NULL; keys++) {
        nd_suggest(&suggestion, keys->name);
    }
    for (; *words != NULL; words++) {
        nd_suggest(&suggestion, *words);
    }
    nd_suggest(&suggestion, "name");
    nd_suggest(&suggestion, "note");
    nd_error_unknown(error, "key", &suggestion);
    return ND_BAD_INPUT;
}

nd_status nd_link_check_key(const char *key, nd_error *error) {
    return nd_text_key_find(ND_LINK_TEXT_KEYS, key) != NULL
               ? ND_OK
               : check_key(key, ND_LINK_KEYS, LINK_WORDS, error);
}

/* A table of both kinds of flow has empty cells under the keys of the other kind. */
nd_status nd_flow_check_key(const char *key, nd_traffic traffic, nd_error *error) {
    if (nd_key_find(nd_flow_keys(traffic == ND_CALLS ? ND_PACKETS : ND_CALLS), key) != NULL) {
        return ND_OK;
    }
    return check_key(key, nd_flow_keys(traffic), FLOW_WORDS, error);
}

nd_status nd_targets_check_key(const char *key, nd_error *error) {
    return check_key(key, ND_TARGET_KEYS, TARGET_WORDS, error);
}

nd_status nd_models_check_key(const char *key, nd_error *error) {
    return check_key(key, NO_KEYS, MODEL_WORDS, error);
}

/* What is left when an item's own keys do not match: a label, or a mistake. */
static nd_status set_other(nd_network *network, nd_label *label, const nd_key *keys,
                           const char *const *words, nd_setting setting, nd_error *error) {
    if (nd_is_label_key(setting.key)) {
        return nd_label_set(network, label, setting, error);
    }
    ND_TRY(check_key(setting.key, keys, words, error));
    return ND_FAIL(error, "\"%s\" cannot be set on its own", setting.key);
}

static nd_status set_circuit(nd_network *network, nd_link *link, const char *id, nd_error *error) {
    ND_TRY(nd_id_check(id, error));
    link->circuit = nd_names_add(&network->circuit_ids, id);
    return ND_MEMORY_STATUS(link->circuit != ND_NONE, error);
}

static nd_status set_members(nd_network *network, nd_link *link, nd_setting setting,
                             nd_error *error) {
    char room[ND_NUMBER_SIZE];
    nd_bundle bundle;
    ND_TRY(in_key(setting, nd_bundle_parse(text_of(setting, room), setting.bare, &bundle, error),
                  error));
    return nd_link_state_members(network, link, &bundle, error);
}

static nd_status set_voice(nd_network *network, nd_link *link, nd_setting setting,
                           nd_error *error) {
    char room[ND_NUMBER_SIZE];
    if (!nd_is(setting.key, "codec")) {
        ND_TRY(set_number(network, nd_key_find(ND_LINK_KEYS, setting.key), link, setting, error));
    } else if (nd_is(text_of(setting, room), "") ||
               strcasecmp(text_of(setting, room), "none") == 0) {
        link->codec = 0;
    } else {
        ND_TRY(nd_network_add_text(network, text_of(setting, room), &link->codec, error));
    }
    return in_key(setting, nd_link_rate_calls(network, link, error), error);
}

nd_status nd_link_set(nd_network *network, nd_link *link, nd_setting setting, nd_error *error) {
    static const char *const no_or_yes[] = {"false", "true", "no", "yes", "0", "1", NULL};
    char room[ND_NUMBER_SIZE];
    int choice = 0;
    if (link->modules.count > 0 && nd_is(setting.key, "cost_per_mbps")) {
        return ND_FAIL(error, "it has both \"modules\" and \"cost_per_mbps\": keep one price");
    }
    if (nd_is(setting.key, "member_capacities") ||
        (nd_is(setting.key, "capacity") && setting.text != NULL &&
         nd_is_bundle_text(setting.text))) {
        return set_members(network, link, setting, error);
    }
    if (nd_is(setting.key, "codec") || nd_is(setting.key, "packet_time")) {
        return set_voice(network, link, setting, error);
    }
    const nd_key *key = nd_key_find(ND_LINK_KEYS, setting.key);
    if (key != NULL) {
        return set_number(network, key, link, setting, error);
    }
    const nd_text_key *text_key = nd_text_key_find(ND_LINK_TEXT_KEYS, setting.key);
    if (text_key != NULL) {
        return nd_text_key_set(network, text_key, link, text_of(setting, room), error);
    }
    if (nd_is(setting.key, "mode")) {
        ND_TRY(choose(ND_LINK_MODE_NAMES, setting, &choice, error));
        link->mode = (nd_link_mode)choice;
        return ND_OK;
    }
    if (nd_is(setting.key, "fixed") || nd_is(setting.key, "waiting")) {
        ND_TRY(choose(no_or_yes, setting, &choice, error));
        *(nd_is(setting.key, "fixed") ? &link->fixed : &link->waiting) = choice % 2 == 1;
        return ND_OK;
    }
    if (nd_is(setting.key, "down")) {
        ND_TRY(choose(no_or_yes, setting, &choice, error));
        link->is_down = choice % 2 == 1;
        return ND_OK;
    }
    if (nd_is(setting.key, "circuit")) {
        return in_key(setting, set_circuit(network, link, text_of(setting, room), error), error);
    }
    if (nd_is(setting.key, "srlg")) {
        return in_key(setting, nd_link_add_srlg(network, link, text_of(setting, room), error),
                      error);
    }
    return set_other(network, &link->label, ND_LINK_KEYS, LINK_WORDS, setting, error);
}

nd_status nd_flow_set(nd_network *network, nd_flow *flow, nd_profile *profile, nd_setting setting,
                      nd_error *error) {
    const nd_traffic own = profile->traffic;
    const nd_traffic other = own == ND_CALLS ? ND_PACKETS : ND_CALLS;
    if (nd_is(setting.key, nd_amount_key(own)->name)) {
        return set_number(network, nd_amount_key(own), flow, setting, error);
    }
    const nd_key *key = nd_key_find(nd_flow_keys(own), setting.key);
    if (key != NULL) {
        nd_profile_own(profile, key->name);
        return set_number(network, key, profile, setting, error);
    }
    if (nd_is(setting.key, "class")) {
        char room[ND_NUMBER_SIZE];
        return in_key(setting, nd_flow_set_class(network, profile, text_of(setting, room), error),
                      error);
    }
    if (nd_is(setting.key, nd_amount_key(other)->name) ||
        nd_key_find(nd_flow_keys(other), setting.key) != NULL) {
        return ND_FAIL(error, "\"%s\" is for a flow of %s, and this one has \"%s\"", setting.key,
                       other == ND_CALLS ? "calls" : "packets", nd_amount_key(own)->name);
    }
    return set_other(network, &profile->label, nd_flow_keys(own), FLOW_WORDS, setting, error);
}

nd_status nd_targets_set(nd_network *network, nd_setting setting, nd_error *error) {
    const nd_key *key = nd_key_find(ND_TARGET_KEYS, setting.key);
    if (key != NULL) {
        return set_number(network, key, &network->targets, setting, error);
    }
    if (nd_is(setting.key, "fail")) {
        char room[ND_NUMBER_SIZE];
        return in_key(setting, nd_network_name_failure(network, text_of(setting, room), error),
                      error);
    }
    if (nd_is(setting.key, "survive")) {
        char room[ND_NUMBER_SIZE];
        return in_key(setting,
                      nd_survival_parse(text_of(setting, room), network->targets.survives, error),
                      error);
    }
    return set_other(network, &network->targets.label, ND_TARGET_KEYS, TARGET_WORDS, setting,
                     error);
}

nd_status nd_models_set(nd_network *network, nd_setting setting, nd_error *error) {
    int choice = 0;
    if (nd_is(setting.key, "loss")) {
        ND_TRY(choose(ND_LOSS_MODEL_NAMES, setting, &choice, error));
        network->models.loss = (nd_loss_model)choice;
        return ND_OK;
    }
    if (nd_is(setting.key, "delay")) {
        ND_TRY(choose(ND_DELAY_MODEL_NAMES, setting, &choice, error));
        network->models.delay = (nd_delay_model)choice;
        return ND_OK;
    }
    if (nd_is(setting.key, "call_routes")) {
        ND_TRY(choose(ND_CALL_ROUTES_NAMES, setting, &choice, error));
        network->models.holds_calls = choice == 1;
        return ND_OK;
    }
    return set_other(network, &network->models.label, NO_KEYS, MODEL_WORDS, setting, error);
}
