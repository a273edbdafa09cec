#include "model/names/keys.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/text/suggest.h"
#include "model/tariff.h"

const nd_key ND_LINK_KEYS[] = {
    {"capacity", offsetof(nd_link, capacity_bps), ND_RATE, false},
    {"members", offsetof(nd_link, members), ND_COUNT, true},
    {"min_members", offsetof(nd_link, min_members), ND_COUNT, true},
    {"trunks", offsetof(nd_link, trunks), ND_COUNT, false},
    {"delay", offsetof(nd_link, delay_s), ND_TIME, false},
    {"length", offsetof(nd_link, length_km), ND_LENGTH, false},
    {"weight", offsetof(nd_link, weight), ND_NUMBER, true},
    {"reverse_weight", offsetof(nd_link, reverse_weight), ND_NUMBER, true},
    {"packet_time", offsetof(nd_link, packet_time_s), ND_TIME, true},
    {"buffer", offsetof(nd_link, buffer), ND_COUNT, true},
    {"reserve", offsetof(nd_link, reserve), ND_COUNT, false},
    {"max_utilization", offsetof(nd_link, max_utilization), ND_UTILIZATION, true},
    {"reservable", offsetof(nd_link, reservable), ND_UTILIZATION, false},
    {"availability", offsetof(nd_link, availability), ND_AVAILABILITY, true},
    {"cost_per_trunk", offsetof(nd_link, cost_per_trunk), ND_NUMBER, false},
    {"trunk_step", offsetof(nd_link, trunk_step), ND_COUNT, true},
    {"cost_per_mbps", offsetof(nd_link, cost_per_mbps), ND_NUMBER, false},
    {"setup_cost", offsetof(nd_link, setup_cost), ND_NUMBER, false},
    {"routing_cost", offsetof(nd_link, routing_cost), ND_NUMBER, false},
    {"cost_per_erlang", offsetof(nd_link, cost_per_erlang), ND_NUMBER, false},
    {"cost_per_minute", offsetof(nd_link, cost_per_minute), ND_NUMBER, false},
    {"minutes_per_erlang", offsetof(nd_link, minutes_per_erlang), ND_NUMBER, true},
    {0},
};

static const nd_key PACKET_KEYS[] = {
    {"packet_size", offsetof(nd_profile, packet_size), ND_SIZE, true},
    {"size_cv2", offsetof(nd_profile, size_cv2), ND_NUMBER, false},
    {"arrival_cv2", offsetof(nd_profile, arrival_cv2), ND_NUMBER, false},
    {"priority", offsetof(nd_profile, priority), ND_COUNT, true},
    {"max_hops", offsetof(nd_profile, max_hops), ND_COUNT, true},
    {"max_delay", offsetof(nd_profile, max_delay_s), ND_TIME, true},
    {"max_percentile_delay", offsetof(nd_profile, most[ND_PERCENTILE_DELAY]), ND_TIME, true},
    {"max_loss", offsetof(nd_profile, most[ND_PACKET_LOSS]), ND_PROBABILITY, true},
    {"growth", offsetof(nd_profile, growth), ND_GROWTH, false},
    {0},
};

static const nd_key CALL_KEYS[] = {
    {"width", offsetof(nd_profile, width), ND_COUNT, true},
    {"max_hops", offsetof(nd_profile, max_hops), ND_COUNT, true},
    {"max_blocking", offsetof(nd_profile, max_blocking), ND_PROBABILITY, true},
    {"hold", offsetof(nd_profile, hold_s), ND_TIME, true},
    {"max_mean_wait", offsetof(nd_profile, most[ND_WAIT]), ND_TIME, true},
    {"max_wait_probability", offsetof(nd_profile, most[ND_WAIT_PROBABILITY]), ND_PROBABILITY, true},
    {"growth", offsetof(nd_profile, growth), ND_GROWTH, false},
    {0},
};

const nd_key ND_TARGET_KEYS[] = {
    {"max_blocking", offsetof(nd_targets, max_blocking), ND_PROBABILITY, true},
    {"max_delay", offsetof(nd_targets, max_delay_s), ND_TIME, true},
    {"max_utilization", offsetof(nd_targets, max_utilization), ND_UTILIZATION, true},
    {"mean_delay", offsetof(nd_targets, mean_delay_s), ND_TIME, true},
    {"percentile", offsetof(nd_targets, percentile), ND_PROBABILITY, true},
    {"max_percentile_delay", offsetof(nd_targets, most[ND_PERCENTILE_DELAY]), ND_TIME, true},
    {"max_loss", offsetof(nd_targets, most[ND_PACKET_LOSS]), ND_PROBABILITY, true},
    {"max_mean_wait", offsetof(nd_targets, most[ND_WAIT]), ND_TIME, true},
    {"max_wait_probability", offsetof(nd_targets, most[ND_WAIT_PROBABILITY]), ND_PROBABILITY, true},
    {"failure_max_blocking", offsetof(nd_targets, failure_max_blocking), ND_PROBABILITY, true},
    {"failure_max_delay", offsetof(nd_targets, failure_max_delay_s), ND_TIME, true},
    {"failure_max_utilization", offsetof(nd_targets, failure_max_utilization), ND_UTILIZATION,
     true},
    {"depth", offsetof(nd_targets, depth), ND_COUNT, true},
    {0},
};

const char *const ND_LINK_MODE_NAMES[] = {"duplex", "one-way", "shared", NULL};
const char *const ND_LOSS_MODEL_NAMES[] = {"fixed-point", "thinned", "independent", NULL};
const char *const ND_CALL_ROUTES_NAMES[] = {"rerouted", "held", NULL};
const char *const ND_DELAY_MODEL_NAMES[] = {"kleinrock", "qna", NULL};

const nd_key *nd_flow_keys(nd_traffic traffic) {
    return traffic == ND_CALLS ? CALL_KEYS : PACKET_KEYS;
}

const nd_key *nd_key_find(const nd_key *keys, const char *name) {
    for (const nd_key *key = keys; key->name != NULL; key++) {
        if (strcmp(key->name, name) == 0) {
            return key;
        }
    }
    return NULL;
}

double nd_key_get(const nd_key *key, const void *item) {
    double value = 0;
    memcpy(&value, (const char *)item + key->offset, sizeof value);
    return value;
}

bool nd_key_agrees(const nd_key *key, const void *item, const void *other) {
    const double value = nd_key_get(key, item);
    const double other_value = nd_key_get(key, other);
    return value == other_value || (isnan(value) && isnan(other_value));
}

static void store(const nd_key *key, void *item, double value) {
    memcpy((char *)item + key->offset, &value, sizeof value);
}

/* Stores a value whose reading ended with `status`. */
static nd_status accept(const nd_key *key, void *item, double value, nd_status status,
                        nd_error *error) {
    if (status == ND_OK && key->positive && value == 0) {
        status = ND_FAIL(error, "it must be above 0");
    }
    if (status == ND_OK) {
        store(key, item, value);
    } else {
        nd_error_place(error, "%s", key->name);
    }
    return status;
}

nd_status nd_key_set(const nd_key *key, void *item, double value, nd_error *error) {
    return accept(key, item, value, nd_quantity_check(key->quantity, value, error), error);
}

/* No link takes minutes, so a delay of "5m" has more likely lost its s. */
static bool is_delay_in_m(const nd_key *key, const char *text) {
    if (key->quantity != ND_TIME || strstr(key->name, "delay") == NULL) {
        return false;
    }
    const char *unit = text + strspn(text, "0123456789. ");
    return strcmp(unit, "m") == 0 || strcmp(unit, "M") == 0;
}

/* Not by its name, for which a table puts that of its column. */
static bool is_link_trunks(const nd_key *key) {
    return key->offset == offsetof(nd_link, trunks) && key->quantity == ND_COUNT && !key->positive;
}

nd_status nd_key_parse(const nd_key *key, void *item, const char *text, nd_unit bare,
                       nd_error *error) {
    if (is_link_trunks(key) && strcasecmp(text, ND_UNLIMITED) == 0) {
        return accept(key, item, INFINITY, ND_OK, error);
    }
    double value = 0;
    const nd_status status = is_delay_in_m(key, text)
                                 ? ND_FAIL(error, "\"%.60s\" could be ms or min: write which", text)
                                 : nd_quantity_parse_in(key->quantity, text, bare, &value, error);
    return accept(key, item, value, status, error);
}

void nd_key_copy(const nd_key *key, void *item, const void *source) {
    store(key, item, nd_key_get(key, source));
}

void nd_key_clear(const nd_key *key, void *item) {
    store(key, item, NAN);
}

nd_status nd_network_set_target(nd_network *network, const char *key, double value,
                                nd_error *error) {
    const nd_key *target = nd_key_find(ND_TARGET_KEYS, key);
    if (target == NULL) {
        nd_suggestion suggestion = {.typed = key};
        for (const nd_key *known = ND_TARGET_KEYS; known->name != NULL; known++) {
            nd_suggest(&suggestion, known->name);
        }
        nd_error_unknown(error, "target", &suggestion);
        return ND_BAD_INPUT;
    }
    if (isnan(value)) {
        nd_key_clear(target, &network->targets);
        return ND_OK;
    }
    return nd_key_set(target, &network->targets, value, error);
}
