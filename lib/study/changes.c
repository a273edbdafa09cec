#include "study/changes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/split.h"
#include "base/text/suggest.h"
#include "io/class_settings.h"
#include "io/node_settings.h"
#include "io/text_settings.h"
#include "model/bundles.h"
#include "model/circuits.h"
#include "model/groups.h"
#include "model/lans.h"
#include "model/paths.h"
#include "model/removal.h"
#include "model/srlg_availability.h"
#include "model/tunnels.h"
#include "route/risks.h"

enum { MOST_PAIRS = 40 };

typedef struct {
    nd_network *network;
    nd_edits *edits;
    nd_pool *pool;
    bool derives_weights;
    nd_names *weighed; /* the links whose weights the changes give */
    nd_names *gone_halves;
} changer;

typedef struct {
    const char *key, *value;
} pair;

/* A link, or with ND_NONE the flows of that id in every matrix. */
typedef struct {
    const char *id;
    int link;
    bool is_circuit; /* named as one; `link` is its first */
} subject;

static const char *keep(nd_edits *edits, const char *text) {
    return text == NULL ? NULL : nd_pool_text(&edits->pool, text, strlen(text));
}

static void note_edit(const changer *job, const char *action, const char *kind, const char *id,
                      const char *after) {
    const nd_edit edit = {action, kind, keep(job->edits, id), .after = keep(job->edits, after)};
    job->edits->pool.failed |= !ND_PUSH(&job->edits->list, edit);
}

static int find_flow(const nd_network *network, const nd_matrix *matrix, const char *id) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        nd_flow_name name;
        if (strcmp(nd_flow_id(network, matrix, flow, &name), id) == 0) {
            return flow;
        }
    }
    return ND_NONE;
}

static bool has_flow(const nd_network *network, const char *id) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        if (find_flow(network, &network->matrices.items[matrix], id) != ND_NONE) {
            return true;
        }
    }
    return false;
}

static const nd_key *numeric_flow_key(nd_traffic traffic, const char *key) {
    return strcmp(nd_amount_key(traffic)->name, key) == 0 ? nd_amount_key(traffic)
                                                          : nd_key_find(nd_flow_keys(traffic), key);
}

/* `key` may be NULL. A flow between the nodes that were typed is meant unless it is a link's. */
static nd_status refuse_unknown(const nd_network *network, const char *id, const char *key,
                                nd_error *error) {
    const int node = nd_names_find(&network->node_ids, id);
    if (node != ND_NONE && nd_is_group(network, node)) {
        return ND_FAIL(error,
                       "\"%s\" is a group: name a link or a flow, or give the group other members "
                       "with --nodes",
                       id);
    }
    if (node != ND_NONE) {
        return ND_FAIL(
            error, "\"%s\" is a node: name a link or a flow, or take the node out with --fail", id);
    }
    const nd_matrix *matrix = &network->matrices.items[0];
    nd_flow_name name;
    nd_suggestion suggestion = {.typed = id};
    nd_suggest_names(&suggestion, &network->link_ids);
    nd_suggest_names(&suggestion, &matrix->flow_ids);
    for (int number = 0; key != NULL && number < network->classes.count; number++) {
        nd_suggest(&suggestion, nd_class_id(network, number));
    }
    nd_suggest_link_by_ends(&suggestion, network);
    for (int flow = 0; key != NULL && !nd_key_find(ND_LINK_KEYS, key) && flow < matrix->flows.count;
         flow++) {
        const nd_flow *item = &matrix->flows.items[flow];
        if (nd_is_pair_of(id, nd_node_id(network, item->from), nd_node_id(network, item->to)) &&
            numeric_flow_key(nd_flow_profile(matrix, flow)->traffic, key) != NULL) {
            suggestion.nearest = nd_flow_id(network, matrix, flow, &name);
            break;
        }
    }
    if (suggestion.nearest == NULL) {
        return ND_FAIL(error, "unknown link or flow \"%.200s\" (netdim eval lists their ids)", id);
    }
    nd_error_unknown(error, "link or flow", &suggestion);
    return ND_BAD_INPUT;
}

static int first_of_circuit(const nd_network *network, const char *id) {
    const int circuit = nd_names_find(&network->circuit_ids, id);
    for (int link = 0; circuit != ND_NONE && link < network->links.count; link++) {
        if (network->links.items[link].circuit == circuit) {
            return link;
        }
    }
    return ND_NONE;
}

/* Where a link and a flow share the id, the key (or NULL) may tell which is meant. */
static nd_status find_subject(const nd_network *network, const char *text, const char *key,
                              subject *found, nd_error *error) {
    const bool says_link = strncmp(text, "link:", 5) == 0;
    const bool says_flow = strncmp(text, "flow:", 5) == 0;
    const char *id = says_link || says_flow ? text + 5 : text;
    const bool is_flow = !says_link && has_flow(network, id);
    *found = (subject){id, says_flow ? ND_NONE : nd_names_find(&network->link_ids, id), false};
    if (found->link == ND_NONE && !is_flow && !says_flow) {
        *found = (subject){id, first_of_circuit(network, id), true};
    }
    if (found->link == ND_NONE && !is_flow) {
        return refuse_unknown(network, id, key, error);
    }
    if (found->link == ND_NONE || !is_flow || (key != NULL && nd_key_find(ND_LINK_KEYS, key))) {
        return ND_OK;
    }
    found->link = ND_NONE;
    return key != NULL && (numeric_flow_key(ND_PACKETS, key) || numeric_flow_key(ND_CALLS, key))
               ? ND_OK
               : ND_FAIL(error, "\"%s\" is both a link and a flow: put link: or flow: before it",
                         id);
}

/* The other direction of the link's circuit, or ND_NONE. */
static nd_status find_half(const changer *job, subject found, int *half, nd_error *error) {
    const nd_network *network = job->network;
    int *halves = ND_NEW(job->pool, int, network->links.count);
    ND_TRY(halves == NULL ? ND_OUT_OF_MEMORY(error) : nd_find_halves(network, halves, error));
    *half = halves[found.link];
    for (int link = found.link + 1; found.is_circuit && link < network->links.count; link++) {
        if (link != *half &&
            network->links.items[link].circuit == network->links.items[found.link].circuit) {
            return ND_FAIL(error,
                           "the circuit \"%s\" is more than the two directions of one link: name "
                           "a link, such as \"%s\"",
                           found.id, nd_link_id(network, found.link));
        }
    }
    return ND_OK;
}

static bool is_weight(const char *key) {
    return strcmp(key, "weight") == 0 || strcmp(key, "reverse_weight") == 0;
}

static nd_status keep_weight(const changer *job, int link, nd_error *error) {
    return ND_MEMORY_STATUS(nd_names_add(job->weighed, nd_link_id(job->network, link)) != ND_NONE,
                            error);
}

static nd_status set_link_pair(const changer *job, nd_link *link, pair setting, nd_error *error) {
    char *value = nd_pool_text(job->pool, setting.value, strlen(setting.value));
    return value == NULL ? ND_OUT_OF_MEMORY(error)
                         : nd_link_set_text(job->network, link, setting.key, value, error);
}

static nd_status set_flow_pair(const changer *job, nd_matrix *matrix, nd_flow *flow,
                               nd_profile *profile, pair setting, nd_error *error) {
    char *value = nd_pool_text(job->pool, setting.value, strlen(setting.value));
    return value == NULL
               ? ND_OUT_OF_MEMORY(error)
               : nd_flow_set_text(job->network, matrix, flow, profile, setting.key, value, error);
}

static void show_values(const changer *job, pair setting, const nd_key *numeric, const void *before,
                        const void *after) {
    nd_edits *edits = job->edits;
    if (edits->pool.failed) {
        return;
    }
    nd_edit *edit = &edits->list.items[edits->list.count - 1];
    edit->key = keep(edits, setting.key);
    if (numeric != NULL) {
        edit->before = keep(edits, nd_show(numeric->quantity, nd_key_get(numeric, before)).text);
        edit->after = keep(edits, nd_show(numeric->quantity, nd_key_get(numeric, after)).text);
    }
}

static bool is_on_listed_path(const nd_network *network, int arc) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        if (nd_matrix_lists_arc(&network->matrices.items[matrix], arc)) {
            return true;
        }
    }
    return false;
}

static nd_status set_in_link(const changer *job, int index, pair setting, nd_error *error) {
    nd_network *network = job->network;
    nd_link *link = &network->links.items[index];
    const nd_link before = *link;
    ND_TRY(set_link_pair(job, link, setting, error));
    const bool has_moved = link->from != before.from || link->to != before.to;
    if (link->from == link->to) {
        return ND_FAIL(error, "the link would join a node to itself");
    }
    if (((has_moved || link->mode == ND_ONE_WAY) && is_on_listed_path(network, 2 * index + 1)) ||
        (has_moved && is_on_listed_path(network, 2 * index))) {
        return ND_FAIL(error, "that would break a listed path over the link");
    }
    note_edit(job, "set", "link", nd_link_id(network, index), setting.value);
    show_values(job, setting, nd_key_find(ND_LINK_KEYS, setting.key), &before, link);
    return is_weight(setting.key) && *setting.value != '\0' ? keep_weight(job, index, error)
                                                            : ND_OK;
}

/* A weight belongs to one direction, and so does a number in which the two already differ. */
static bool is_one_sided(const nd_network *network, int link, int half, const char *key) {
    const nd_key *numeric = nd_key_find(ND_LINK_KEYS, key);
    return numeric != NULL &&
           (strcmp(key, "weight") == 0 ||
            !nd_key_agrees(numeric, &network->links.items[link], &network->links.items[half]));
}

static nd_status set_in_circuit(const changer *job, subject found, pair setting, nd_error *error) {
    nd_network *network = job->network;
    int half = ND_NONE;
    ND_TRY(find_half(job, found, &half, error));
    if (half != ND_NONE && strcmp(setting.key, "reverse_weight") == 0) {
        return set_in_link(job, half, (pair){"weight", setting.value}, error);
    }
    if (half != ND_NONE && !found.is_circuit &&
        is_one_sided(network, found.link, half, setting.key)) {
        nd_notes_add(&network->warnings,
                     "setting the %s of \"%s\" does not set that of \"%s\", the other direction",
                     setting.key, found.id, nd_link_id(network, half));
        half = ND_NONE;
    }
    ND_TRY(set_in_link(job, found.link, setting, error));
    if (strcmp(setting.key, "from") == 0 || strcmp(setting.key, "to") == 0) {
        setting.key = *setting.key == 't' ? "from" : "to";
    }
    return half == ND_NONE ? ND_OK : set_in_link(job, half, setting, error);
}

static nd_status set_in_flow(const changer *job, nd_matrix *matrix, int index, pair setting,
                             bool is_shown, nd_error *error) {
    if (strcmp(setting.key, "from") == 0 || strcmp(setting.key, "to") == 0) {
        ND_TRY(nd_matrix_pin_flow_ids(job->network, matrix, index, error));
    }
    nd_flow *flow = &matrix->flows.items[index];
    const nd_flow before = *flow;
    const nd_profile profile_before = *nd_flow_profile(matrix, index);
    nd_profile profile = profile_before;
    ND_TRY(set_flow_pair(job, matrix, flow, &profile, setting, error));
    if (flow->from == flow->to) {
        return ND_FAIL(error, "the flow would go from a node to itself");
    }
    const nd_key *numeric = numeric_flow_key(profile.traffic, setting.key);
    if (is_shown && numeric == nd_amount_key(profile.traffic)) {
        show_values(job, setting, numeric, &before, flow);
    } else if (is_shown) {
        show_values(job, setting, numeric, &profile_before, &profile);
    }
    return nd_matrix_add_profile(matrix, &profile, &flow->profile, error);
}

/* The node that is meant, or ND_NONE. A link of the same id comes first, if it has the key. */
static int find_node(const nd_network *network, const char *text, const char *key) {
    if (strncmp(text, "node:", 5) == 0 && nd_names_find(&network->node_ids, text + 5) != ND_NONE) {
        return nd_names_find(&network->node_ids, text + 5);
    }
    const bool is_link =
        nd_names_find(&network->link_ids, text) != ND_NONE && nd_link_check_key(key, NULL) == ND_OK;
    return nd_is_node_key(key) && !is_link ? nd_names_find(&network->node_ids, text) : ND_NONE;
}

static nd_status set_in_node(const changer *job, int index, pair setting, nd_error *error) {
    nd_node *node = &job->network->nodes.items[index];
    const nd_node before = *node;
    ND_TRY(nd_node_set(job->network, node, nd_setting_of(setting.key, setting.value), error));
    note_edit(job, "set", "node", nd_node_id(job->network, index), setting.value);
    show_values(job, setting, nd_key_find(ND_NODE_KEYS, setting.key), &before, node);
    const nd_node_flag *flag = nd_node_flag_find(setting.key);
    if (flag != NULL && !job->edits->pool.failed) {
        nd_edit *edit = &job->edits->list.items[job->edits->list.count - 1];
        edit->before = flag->get(&before) ? "true" : "false";
        edit->after = flag->get(node) ? "true" : "false";
    }
    return ND_OK;
}

/* The class that is meant, or ND_NONE. A link or a flow of the same id comes first. */
static int find_class(const nd_network *network, const char *text) {
    const bool says_class = strncmp(text, "class:", 6) == 0;
    const int number = nd_class_find(network, says_class ? text + 6 : text);
    return number != ND_NONE && !says_class &&
                   (nd_names_find(&network->link_ids, text) != ND_NONE || has_flow(network, text))
               ? ND_NONE
               : number;
}

static nd_status set_in_class(const changer *job, int number, pair setting, nd_error *error) {
    nd_network *network = job->network;
    const nd_profile before = network->classes.items[number].keys;
    ND_TRY(nd_class_set(network, number, nd_setting_of(setting.key, setting.value), error));
    note_edit(job, "set", "class", nd_class_id(network, number), setting.value);
    show_values(job, setting, nd_class_key(setting.key), &before,
                &network->classes.items[number].keys);
    return ND_OK;
}

/* Whether the availability of a group is meant. A link or a node of the same id comes first. */
static bool is_of_srlg(const nd_network *network, const nd_srlg_index *index, const char *text) {
    return nd_names_find(&network->link_ids, text) == ND_NONE &&
           nd_names_find(&network->circuit_ids, text) == ND_NONE &&
           nd_names_find(&network->node_ids, text) == ND_NONE &&
           (strncmp(text, "srlg:", 5) == 0 || nd_srlg_find(index, text) != ND_NONE);
}

static nd_status set_in_srlg(const changer *job, const nd_srlg_index *index, const char *text,
                             pair setting, nd_error *error) {
    const char *name = strncmp(text, "srlg:", 5) == 0 ? text + 5 : text;
    double *availability = NULL;
    ND_TRY(nd_srlg_availability_place(job->network, index, name, &availability, error));
    const double before = *availability;
    *availability = NAN;
    ND_TRY(*setting.value == '\0' ? ND_OK
                                  : nd_key_parse(&ND_SRLG_AVAILABILITY_KEY, availability,
                                                 setting.value, ND_BASE_UNIT, error));
    note_edit(job, "set", "srlg", name, setting.value);
    show_values(job, setting, &ND_SRLG_AVAILABILITY_KEY, &before, availability);
    return ND_OK;
}

static nd_status set_if_of_srlg(const changer *job, const char *text, pair setting, bool *is_set,
                                nd_error *error) {
    if (strcmp(setting.key, ND_SRLG_AVAILABILITY_KEY.name) != 0) {
        return ND_OK;
    }
    nd_srlg_index index = {0};
    nd_status status = ND_MEMORY_STATUS(nd_srlg_index_fill(&index, job->network), error);
    *is_set = status == ND_OK && is_of_srlg(job->network, &index, text);
    status = *is_set ? set_in_srlg(job, &index, text, setting, error) : status;
    nd_srlg_index_free(&index);
    return status;
}

/* ND_NONE unless a tunnel is meant. A link or flow of the same id comes first, but for a key (or
 * NULL) that only tunnels have. */
static nd_status find_tunnel(const nd_network *network, const char *text, const char *key,
                             int *tunnel, nd_error *error) {
    if (strncmp(text, "tunnel:", 7) == 0 && network->tunnels.count > 0) {
        return nd_names_require(&network->tunnel_ids, "tunnel", text + 7, tunnel, error);
    }
    *tunnel = nd_names_find(&network->tunnel_ids, text);
    if (*tunnel != ND_NONE && (key == NULL || strcmp(key, "bandwidth") != 0) &&
        (nd_names_find(&network->link_ids, text) != ND_NONE || has_flow(network, text))) {
        *tunnel = ND_NONE;
    }
    return ND_OK;
}

static nd_status set_in_tunnel(const changer *job, int number, pair setting, nd_error *error) {
    nd_tunnel *tunnel = &job->network->tunnels.items[number];
    const nd_tunnel before = *tunnel;
    const nd_tunnel defaults = nd_tunnel_between(tunnel->from, tunnel->to);
    const nd_key *key = nd_key_find(ND_TUNNEL_KEYS, setting.key);
    if (key == NULL) {
        return ND_FAIL(error, "of a tunnel, set \"bandwidth\" or \"priority\", not \"%.60s\"",
                       setting.key);
    }
    nd_key_copy(key, tunnel, &defaults);
    if (*setting.value != '\0') {
        ND_TRY(nd_key_parse(key, tunnel, setting.value, ND_BASE_UNIT, error));
    }
    note_edit(job, "set", "tunnel", nd_tunnel_id(job->network, number), setting.value);
    show_values(job, setting, key, &before, tunnel);
    return ND_OK;
}

static nd_status set_key(const changer *job, char *text, nd_error *error) {
    char *name = nd_next_part(&text, "=");
    char *dot = strrchr(name, '.');
    if (text == NULL || dot == NULL) {
        return ND_FAIL(error, "write ID.KEY=VALUE, such as AB.capacity=100G");
    }
    *dot = '\0';
    const pair setting = {dot + 1, text};
    if (*text == '+' && (nd_key_find(ND_LINK_KEYS, setting.key) != NULL ||
                         nd_key_find(ND_TUNNEL_KEYS, setting.key) != NULL ||
                         numeric_flow_key(ND_PACKETS, setting.key) != NULL ||
                         numeric_flow_key(ND_CALLS, setting.key) != NULL)) {
        return ND_FAIL(error, "give the new value, not the increase");
    }
    bool is_set = false;
    ND_TRY(set_if_of_srlg(job, name, setting, &is_set, error));
    if (is_set) {
        return ND_OK;
    }
    if (find_class(job->network, name) != ND_NONE) {
        return set_in_class(job, find_class(job->network, name), setting, error);
    }
    int node = find_node(job->network, name, setting.key);
    if (node == ND_NONE && nd_is_node_key(setting.key) &&
        nd_link_check_key(setting.key, NULL) != ND_OK) {
        ND_TRY(nd_names_require(&job->network->node_ids, "node", name, &node, error));
    }
    if (node != ND_NONE) {
        return set_in_node(job, node, setting, error);
    }
    int tunnel = ND_NONE;
    ND_TRY(find_tunnel(job->network, name, setting.key, &tunnel, error));
    if (tunnel != ND_NONE) {
        return set_in_tunnel(job, tunnel, setting, error);
    }
    subject found;
    ND_TRY(find_subject(job->network, name, setting.key, &found, error));
    if (found.link != ND_NONE) {
        return set_in_circuit(job, found, setting, error);
    }
    note_edit(job, "set", "flow", found.id, setting.value);
    for (int index = 0, done = 0; index < job->network->matrices.count; index++) {
        nd_matrix *matrix = &job->network->matrices.items[index];
        const int flow = find_flow(job->network, matrix, found.id);
        if (flow != ND_NONE) {
            ND_TRY(set_in_flow(job, matrix, flow, setting, done++ == 0, error));
        }
    }
    return ND_OK;
}

static nd_status remove_link(const changer *job, int link, nd_error *error) {
    note_edit(job, "remove", "link", nd_link_id(job->network, link), NULL);
    return nd_network_remove_link(job->network, link, error);
}

static nd_status remove_half(const changer *job, int half, nd_error *error) {
    return nd_names_add(job->gone_halves, nd_link_id(job->network, half)) == ND_NONE
               ? ND_OUT_OF_MEMORY(error)
               : remove_link(job, half, error);
}

/* Naming both directions of a circuit is no mistake. */
static bool went_with_its_circuit(const changer *job, const char *text) {
    const bool says_link = strncmp(text, "link:", 5) == 0;
    const char *id = says_link ? text + 5 : text;
    return nd_names_find(job->gone_halves, id) != ND_NONE &&
           nd_names_find(&job->network->link_ids, id) == ND_NONE &&
           (says_link || !has_flow(job->network, id));
}

static nd_status remove_item(const changer *job, const char *text, nd_error *error) {
    if (went_with_its_circuit(job, text)) {
        return ND_OK;
    }
    int tunnel = ND_NONE;
    ND_TRY(find_tunnel(job->network, text, NULL, &tunnel, error));
    if (tunnel != ND_NONE) {
        note_edit(job, "remove", "tunnel", nd_tunnel_id(job->network, tunnel), NULL);
        return nd_network_remove_tunnel(job->network, tunnel, error);
    }
    subject found;
    ND_TRY(find_subject(job->network, text, NULL, &found, error));
    if (found.link != ND_NONE) {
        int half = ND_NONE;
        ND_TRY(find_half(job, found, &half, error));
        ND_TRY(remove_link(job, found.link, error));
        return half == ND_NONE ? ND_OK : remove_half(job, half - (half > found.link), error);
    }
    note_edit(job, "remove", "flow", found.id, NULL);
    for (int index = 0; index < job->network->matrices.count; index++) {
        nd_matrix *matrix = &job->network->matrices.items[index];
        const int flow = find_flow(job->network, matrix, found.id);
        if (flow != ND_NONE) {
            ND_TRY(nd_matrix_pin_flow_ids(job->network, matrix, flow, error));
            ND_TRY(nd_matrix_remove_flow(matrix, flow, error));
        }
    }
    return ND_OK;
}

/* What is to be added. Its ends come first among its pairs, since paths depend on them. */
typedef struct {
    const char *id;
    nd_traffic traffic;
    bool has_amount;
    pair pairs[MOST_PAIRS];
    int pair_count;
} description;

static nd_status describe(char *text, description *item, nd_error *error) {
    *item = (description){.pair_count = 2};
    for (char *rest = NULL; (rest = nd_next_part(&text, ",")) != NULL;) {
        const char *key = nd_next_part(&rest, "=");
        if (rest == NULL || item->pair_count == MOST_PAIRS) {
            return ND_FAIL(error, "\"%.60s\" is not KEY=VALUE, as in from=A,to=B", key);
        }
        const bool is_end = strcmp(key, "from") == 0 || strcmp(key, "to") == 0;
        if (strcmp(key, "id") == 0) {
            item->id = rest;
        } else {
            item->pairs[is_end ? *key == 't' : item->pair_count++] = (pair){key, rest};
        }
        item->traffic = strcmp(key, "erlangs") == 0 ? ND_CALLS : item->traffic;
        item->has_amount |= strcmp(key, "erlangs") == 0 || strcmp(key, "rate") == 0;
    }
    return item->pairs[0].key == NULL || item->pairs[1].key == NULL
               ? ND_FAIL(error, "it needs from= and to=")
               : ND_OK;
}

/* Of the first `known_count` nodes, one may have been meant. */
static void warn_of_new_node(nd_network *network, int node, int known_count) {
    nd_suggestion suggestion = {.typed = nd_node_id(network, node)};
    for (int known = 0; known < known_count; known++) {
        nd_suggest(&suggestion, nd_node_id(network, known));
    }
    if (suggestion.nearest == NULL) {
        nd_notes_add(&network->warnings, "\"%s\" is a new node", suggestion.typed);
    } else {
        nd_notes_add(&network->warnings, "\"%s\" is a new node (did you mean \"%s\"?)",
                     suggestion.typed, suggestion.nearest);
    }
}

static nd_status add_link(const changer *job, const description *item, const char *text,
                          nd_error *error) {
    nd_network *network = job->network;
    const int node_count = network->nodes.count;
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    bool has_weight = false;
    for (int at = 0; at < item->pair_count; at++) {
        ND_TRY(set_link_pair(job, &link, item->pairs[at], error));
        has_weight |= is_weight(item->pairs[at].key);
    }
    ND_TRY(nd_network_add_link(network, item->id, &link, error));
    for (int node = node_count; node < network->nodes.count; node++) {
        warn_of_new_node(network, node, node_count);
    }
    if (!has_weight && !job->derives_weights && nd_largest_weight(network) > 1) {
        nd_notes_add(&network->warnings,
                     "the new link has the weight 1, and may draw the traffic from others, which "
                     "have up to %g: give weight=",
                     nd_largest_weight(network));
    }
    note_edit(job, "add", "link", nd_link_id(network, network->links.count - 1), text);
    return has_weight ? keep_weight(job, network->links.count - 1, error) : ND_OK;
}

/* The id after the highest FROM-to-TO#N of any matrix, or NULL if even FROM-to-TO is the next. */
static const char *next_flow_id(const nd_network *network, nd_flow added, nd_flow_name *room) {
    const size_t length =
        (size_t)snprintf(room->text, sizeof room->text, "%s-to-%s", nd_node_id(network, added.from),
                         nd_node_id(network, added.to));
    long highest = 0;
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            nd_flow_name name;
            const char *id = nd_flow_id(network, matrix, flow, &name);
            if (strncmp(id, room->text, length) == 0) {
                const long number =
                    id[length] == '#' ? strtol(id + length + 1, NULL, 10) : id[length] == '\0';
                highest = number > highest && number <= ND_MAX_FLOWS ? number : highest;
            }
        }
    }
    snprintf(room->text + length, sizeof room->text - length, "#%ld", highest + 1);
    return highest == 0 ? NULL : room->text;
}

static nd_status add_flow(const changer *job, const description *item, const char *text,
                          nd_error *error) {
    nd_network *network = job->network;
    if (!item->has_amount) {
        return ND_FAIL(error, "it needs rate= (packets) or erlangs= (calls)");
    }
    nd_flow_name name;
    const char *id = item->id;
    for (int index = 0; index < network->matrices.count; index++) {
        nd_matrix *matrix = &network->matrices.items[index];
        nd_flow flow = {0};
        nd_profile profile = nd_profile_of(item->traffic);
        for (int at = 0; at < item->pair_count; at++) {
            ND_TRY(set_flow_pair(job, matrix, &flow, &profile, item->pairs[at], error));
        }
        ND_TRY(nd_matrix_add_profile(matrix, &profile, &flow.profile, error));
        id = id == NULL && index == 0 ? next_flow_id(network, flow, &name) : id;
        ND_TRY(nd_matrix_add_flow(matrix, id, flow, error));
    }
    const nd_matrix *first = &network->matrices.items[0];
    note_edit(job, "add", "flow", nd_flow_id(network, first, first->flows.count - 1, &name), text);
    return ND_OK;
}

static nd_status apply(const changer *job, const nd_change *change, nd_error *error) {
    char *text = nd_pool_text(job->pool, change->text, strlen(change->text));
    ND_TRY_MEMORY(text != NULL, error);
    if (change->kind == ND_SET_KEY || change->kind == ND_REMOVE) {
        return change->kind == ND_SET_KEY ? set_key(job, text, error)
                                          : remove_item(job, text, error);
    }
    description item;
    ND_TRY(describe(text, &item, error));
    return change->kind == ND_ADD_LINK ? add_link(job, &item, change->text, error)
                                       : add_flow(job, &item, change->text, error);
}

nd_status nd_changes_apply(nd_network *network, const nd_change *changes, int count,
                           const nd_weighting *weighting, nd_edits *edits, nd_error *error) {
    static const char *const OPTIONS[] = {"set", "add-link", "add-flow", "remove"};
    nd_pool pool = {0};
    nd_names weighed = {0};
    nd_names gone_halves = {0};
    const changer job = {network, edits, &pool, weighting != NULL, &weighed, &gone_halves};
    nd_status status = ND_OK;
    for (int at = 0; at < count && status == ND_OK; at++) {
        status = apply(&job, &changes[at], error);
        status = status == ND_OK ? nd_check_lans(network, error) : status;
        if (status == ND_BAD_INPUT) {
            nd_error_place(error, "--%s %.200s", OPTIONS[changes[at].kind], changes[at].text);
        }
    }
    status = status == ND_OK ? nd_network_check_members(network, error) : status;
    if (status == ND_OK && weighting != NULL) {
        status = nd_network_reweigh(network, *weighting, &weighed, error);
        if (status == ND_BAD_INPUT) {
            nd_error_place(error, "--weight %s, after the changes", ND_WEIGHTING_NAMES[*weighting]);
        }
    }
    nd_names_free(&weighed);
    nd_names_free(&gone_halves);
    nd_pool_free(&pool);
    return status == ND_OK && edits->pool.failed ? ND_OUT_OF_MEMORY(error) : status;
}

void nd_edits_free(nd_edits *edits) {
    free(edits->list.items);
    nd_pool_free(&edits->pool);
}
