#include "io/text_settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/split.h"
#include "base/text/suggest.h"
#include "base/text/words.h"
#include "io/bare_numbers.h"
#include "io/catalogue/codecs.h"
#include "io/table/currency.h"
#include "model/forwarding/bundles.h"
#include "model/forwarding/classes.h"
#include "model/forwarding/groups.h"
#include "model/names/srlg_names.h"
#include "model/paths.h"

static nd_status add_module(nd_network *network, nd_link *link, char *text, nd_error *error) {
    nd_module module = {0};
    const char *capacity = nd_next_part(&text, "@");
    if (text == NULL) {
        return ND_FAIL(error, "a module is CAPACITY@COST, such as 10G@100");
    }
    ND_TRY(nd_quantity_parse(ND_RATE, capacity, &module.capacity_bps, error));
    nd_doubt_bare(&network->warnings, "modules", ND_RATE, capacity);
    if (*network->currency.text == '\0') {
        network->currency = nd_currency_named_in(text);
    }
    nd_currency_cut(&text);
    ND_TRY(nd_quantity_parse(ND_NUMBER, text, &module.cost, error));
    return nd_link_add_module(network, link, module, error);
}

static nd_status set_modules(nd_network *network, nd_link *link, char *value, nd_error *error) {
    link->modules = (nd_span){0, 0};
    link->cost_per_mbps = 1;
    value = *value == '\0' ? NULL : value;
    for (char *item = NULL; (item = nd_next_part(&value, ";")) != NULL;) {
        ND_TRY(add_module(network, link, item, error));
    }
    return ND_OK;
}

nd_status nd_link_set_text(nd_network *network, nd_link *link, const char *key, char *value,
                           nd_error *error) {
    const nd_key *numeric = nd_key_find(ND_LINK_KEYS, key);
    if (nd_is(key, "from") || nd_is(key, "to")) {
        int *end = nd_is(key, "to") ? &link->to : &link->from;
        ND_TRY(nd_network_add_node(network, value, end, error));
        return nd_check_link_end(network, *end, error);
    }
    if (nd_is(key, "modules")) {
        return set_modules(network, link, value, error);
    }
    if (nd_is(key, "srlg")) {
        link->srlgs = (nd_span){0, 0};
        return nd_link_add_srlgs(network, link, value, error);
    }
    /* A new capacity or number of members takes the place of those that were listed. */
    const bool unlists = nd_is(key, "member_capacities") && *value == '\0';
    if (unlists || nd_is(key, "capacity") || nd_is(key, "members")) {
        link->member_kinds.count = 0;
    }
    if (nd_is(key, "capacity") && nd_is_bundle_text(value)) {
        link->members = 1;
        link->capacity_bps = NAN;
    }
    if (unlists) {
        return ND_OK;
    }
    if (*value == '\0' && numeric != NULL) {
        const nd_link usual = nd_link_between(0, 0);
        nd_key_copy(numeric, link, &usual);
        return nd_link_rate_calls(network, link, error);
    }
    if (*value == '\0' && nd_is(key, "circuit")) {
        link->circuit = ND_NONE;
        return ND_OK;
    }
    if (nd_is(key, "capacity")) {
        nd_doubt_bare(&network->warnings, key, ND_RATE, value);
    }
    link->modules.count = nd_is(key, "cost_per_mbps") ? 0 : link->modules.count;
    return nd_link_set(network, link, nd_setting_of(key, value), error);
}

/* The two links that join the flow's ends to a node. */
static nd_status links_through(const nd_network *network, const nd_flow *flow, int node,
                               int links[2], nd_error *error) {
    nd_link_finder finder = {0};
    nd_status status = nd_link_finder_create(&finder, network, error);
    if (status == ND_OK) {
        status = nd_link_finder_find(&finder, network, flow->from, node, &links[0], error);
    }
    if (status == ND_OK) {
        status = nd_link_finder_find(&finder, network, node, flow->to, &links[1], error);
    }
    nd_link_finder_free(&finder);
    return status;
}

static nd_status add_path(const nd_network *network, nd_matrix *matrix, const nd_flow *flow,
                          char *text, nd_ints *links, nd_error *error) {
    nd_path path = {.share = NAN};
    char *hops = nd_next_part(&text, "@");
    if (text != NULL) {
        ND_TRY(nd_quantity_parse(ND_RATIO, text, &path.share, error));
    }
    const int node = hops == NULL ? ND_NONE : nd_names_find(&network->node_ids, hops);
    if (node != ND_NONE && nd_names_find(&network->link_ids, hops) == ND_NONE) {
        int pair[2];
        ND_TRY(links_through(network, flow, node, pair, error));
        return nd_matrix_add_path(network, matrix, flow, pair, 2, path, error);
    }
    links->count = 0;
    for (const char *id = NULL; (id = nd_next_part(&hops, "+")) != NULL;) {
        int link = ND_NONE;
        ND_TRY(nd_names_require(&network->link_ids, "link", id, &link, error));
        ND_TRY_MEMORY(ND_PUSH(links, link), error);
    }
    return nd_matrix_add_path(network, matrix, flow, links->items, links->count, path, error);
}

static nd_status set_paths(const nd_network *network, nd_matrix *matrix, const nd_flow *flow,
                           char *value, nd_span *paths, nd_error *error) {
    nd_ints links = {0};
    nd_status status = ND_OK;
    *paths = (nd_span){matrix->paths.count, 0};
    value = *value == '\0' ? NULL : value;
    for (char *path = NULL; status == ND_OK && (path = nd_next_part(&value, ";")) != NULL;) {
        status = add_path(network, matrix, flow, path, &links, error);
        paths->count++;
    }
    free(links.items);
    return status;
}

static nd_status add_waypoint(const nd_network *network, nd_matrix *matrix, const char *id,
                              nd_span *via, nd_error *error) {
    int node = ND_NONE;
    ND_TRY(nd_names_require(&network->node_ids, "node", id, &node, error));
    return nd_matrix_add_waypoint(network, matrix, via, node, error);
}

/* Spaces part waypoints only if the first word is a node, so that "New Yrok" is named whole. */
static const char *waypoint_marks(const nd_network *network, const char *text) {
    char word[ND_MAX_ID_LENGTH + 1];
    if (nd_names_find(&network->node_ids, text) != ND_NONE) {
        return "";
    }
    snprintf(word, sizeof word, "%.*s", (int)strcspn(text, " "), text);
    return strpbrk(text, ";+,>") == NULL && nd_names_find(&network->node_ids, word) != ND_NONE
               ? " "
               : ";+,>";
}

static nd_status set_via(const nd_network *network, nd_matrix *matrix, char *value, nd_span *via,
                         nd_error *error) {
    const char *marks = waypoint_marks(network, value);
    for (char *arrow = value; *marks != '\0' && (arrow = strstr(arrow, "->")) != NULL;) {
        *arrow = ' ';
    }
    *via = (nd_span){0, 0};
    for (const char *id = NULL; (id = nd_next_part(&value, marks)) != NULL;) {
        ND_TRY(*id == '\0' ? ND_OK : add_waypoint(network, matrix, id, via, error));
    }
    return ND_OK;
}

nd_status nd_flow_set_text(nd_network *network, nd_matrix *matrix, nd_flow *flow,
                           nd_profile *profile, const char *key, char *value, nd_error *error) {
    const nd_key *numeric = nd_key_find(nd_flow_keys(profile->traffic), key);
    if (nd_is(key, "from") || nd_is(key, "to")) {
        profile->paths = profile->overflow = (nd_span){0, 0};
        return nd_names_require(&network->node_ids, "node", value,
                                nd_is(key, "to") ? &flow->to : &flow->from, error);
    }
    if (nd_is(key, "paths")) {
        ND_TRY(set_paths(network, matrix, flow, value, &profile->paths, error));
        return nd_matrix_settle_shares(matrix, profile->paths, error);
    }
    if (nd_is(key, "via")) {
        ND_TRY(set_via(network, matrix, value, &profile->via, error));
        return nd_flow_check_steering(network, flow, profile, error);
    }
    if (nd_is(key, "overflow")) {
        return profile->traffic == ND_CALLS
                   ? set_paths(network, matrix, flow, value, &profile->overflow, error)
                   : ND_FAIL(error, "\"overflow\" is for a flow of calls");
    }
    if (*value == '\0' && numeric != NULL) {
        nd_profile_inherit(network, profile, key);
        return ND_OK;
    }
    if (nd_is(key, "rate")) {
        nd_doubt_bare(&network->warnings, key, ND_RATE, value);
    }
    return nd_flow_set(network, flow, profile, nd_setting_of(key, value), error);
}
