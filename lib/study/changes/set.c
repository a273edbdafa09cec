/* --set: one key of a link, flow, node, class, risk group or tunnel. */
#include "study/changes/changer.h"

#include <string.h>

#include "base/text/split.h"
#include "base/text/suggest.h"
#include "io/class_settings.h"
#include "io/node_settings.h"
#include "io/text_settings.h"
#include "model/edits/removal.h"
#include "model/forwarding/srlg_availability.h"
#include "model/forwarding/tunnels.h"
#include "model/paths.h"
#include "route/risks.h"

static void show_values(const nd_changer *job, nd_change_pair setting, const nd_key *numeric,
                        const void *before, const void *after) {
    nd_edits *edits = job->edits;
    if (edits->pool.failed) {
        return;
    }
    nd_edit *edit = &edits->list.items[edits->list.count - 1];
    edit->key = nd_edits_keep(edits, setting.key);
    if (numeric != NULL) {
        edit->before =
            nd_edits_keep(edits, nd_show(numeric->quantity, nd_key_get(numeric, before)).text);
        edit->after =
            nd_edits_keep(edits, nd_show(numeric->quantity, nd_key_get(numeric, after)).text);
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

static nd_status set_in_link(const nd_changer *job, int index, nd_change_pair setting,
                             nd_error *error) {
    nd_network *network = job->network;
    nd_link *link = &network->links.items[index];
    const nd_link before = *link;
    ND_TRY(nd_change_link_key(job, link, setting, error));
    const bool has_moved = link->from != before.from || link->to != before.to;
    if (link->from == link->to) {
        return ND_FAIL(error, "the link would join a node to itself");
    }
    if (((has_moved || link->mode == ND_ONE_WAY) && is_on_listed_path(network, 2 * index + 1)) ||
        (has_moved && is_on_listed_path(network, 2 * index))) {
        return ND_FAIL(error, "that would break a listed path over the link");
    }
    nd_note_edit(job, "set", "link", nd_link_id(network, index), setting.value);
    show_values(job, setting, nd_key_find(ND_LINK_KEYS, setting.key), &before, link);
    return nd_is_weight_key(setting.key) && *setting.value != '\0'
               ? nd_change_keep_weight(job, index, error)
               : ND_OK;
}

/* A weight belongs to one direction, and so does a number in which the two already differ. */
static bool is_one_sided(const nd_network *network, int link, int half, const char *key) {
    const nd_key *numeric = nd_key_find(ND_LINK_KEYS, key);
    return numeric != NULL &&
           (strcmp(key, "weight") == 0 ||
            !nd_key_agrees(numeric, &network->links.items[link], &network->links.items[half]));
}

static nd_status set_in_circuit(const nd_changer *job, nd_change_subject found,
                                nd_change_pair setting, nd_error *error) {
    nd_network *network = job->network;
    int half = ND_NONE;
    ND_TRY(nd_change_find_half(job, found, &half, error));
    if (half != ND_NONE && strcmp(setting.key, "reverse_weight") == 0) {
        return set_in_link(job, half, (nd_change_pair){"weight", setting.value}, error);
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

static nd_status set_in_flow(const nd_changer *job, nd_matrix *matrix, int index,
                             nd_change_pair setting, bool is_shown, nd_error *error) {
    if (strcmp(setting.key, "from") == 0 || strcmp(setting.key, "to") == 0) {
        ND_TRY(nd_matrix_pin_flow_ids(job->network, matrix, index, error));
    }
    nd_flow *flow = &matrix->flows.items[index];
    const nd_flow before = *flow;
    const nd_profile profile_before = *nd_flow_profile(matrix, index);
    nd_profile profile = profile_before;
    ND_TRY(nd_change_flow_key(job, matrix, flow, &profile, setting, error));
    if (flow->from == flow->to) {
        return ND_FAIL(error, "the flow would go from a node to itself");
    }
    const nd_key *numeric = nd_numeric_flow_key(profile.traffic, setting.key);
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

static nd_status set_in_node(const nd_changer *job, int index, nd_change_pair setting,
                             nd_error *error) {
    nd_node *node = &job->network->nodes.items[index];
    const nd_node before = *node;
    ND_TRY(nd_node_set(job->network, node, nd_setting_of(setting.key, setting.value), error));
    nd_note_edit(job, "set", "node", nd_node_id(job->network, index), setting.value);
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
                   (nd_names_find(&network->link_ids, text) != ND_NONE ||
                    nd_change_has_flow(network, text))
               ? ND_NONE
               : number;
}

static nd_status set_in_class(const nd_changer *job, int number, nd_change_pair setting,
                              nd_error *error) {
    nd_network *network = job->network;
    const nd_profile before = network->classes.items[number].keys;
    ND_TRY(nd_class_set(network, number, nd_setting_of(setting.key, setting.value), error));
    nd_note_edit(job, "set", "class", nd_class_id(network, number), setting.value);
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

static nd_status set_in_srlg(const nd_changer *job, const nd_srlg_index *index, const char *text,
                             nd_change_pair setting, nd_error *error) {
    const char *name = strncmp(text, "srlg:", 5) == 0 ? text + 5 : text;
    double *availability = NULL;
    ND_TRY(nd_srlg_availability_place(job->network, index, name, &availability, error));
    const double before = *availability;
    *availability = NAN;
    ND_TRY(*setting.value == '\0' ? ND_OK
                                  : nd_key_parse(&ND_SRLG_AVAILABILITY_KEY, availability,
                                                 setting.value, ND_BASE_UNIT, error));
    nd_note_edit(job, "set", "srlg", name, setting.value);
    show_values(job, setting, &ND_SRLG_AVAILABILITY_KEY, &before, availability);
    return ND_OK;
}

static nd_status set_if_of_srlg(const nd_changer *job, const char *text, nd_change_pair setting,
                                bool *is_set, nd_error *error) {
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

static nd_status set_in_tunnel(const nd_changer *job, int number, nd_change_pair setting,
                               nd_error *error) {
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
    nd_note_edit(job, "set", "tunnel", nd_tunnel_id(job->network, number), setting.value);
    show_values(job, setting, key, &before, tunnel);
    return ND_OK;
}

nd_status nd_change_set(const nd_changer *job, char *text, nd_error *error) {
    char *name = nd_next_part(&text, "=");
    char *dot = strrchr(name, '.');
    if (text == NULL || dot == NULL) {
        return ND_FAIL(error, "write ID.KEY=VALUE, such as AB.capacity=100G");
    }
    *dot = '\0';
    const nd_change_pair setting = {dot + 1, text};
    if (*text == '+' && (nd_key_find(ND_LINK_KEYS, setting.key) != NULL ||
                         nd_key_find(ND_TUNNEL_KEYS, setting.key) != NULL ||
                         nd_numeric_flow_key(ND_PACKETS, setting.key) != NULL ||
                         nd_numeric_flow_key(ND_CALLS, setting.key) != NULL)) {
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
    ND_TRY(nd_change_find_tunnel(job->network, name, setting.key, &tunnel, error));
    if (tunnel != ND_NONE) {
        return set_in_tunnel(job, tunnel, setting, error);
    }
    nd_change_subject found;
    ND_TRY(nd_change_find_subject(job->network, name, setting.key, &found, error));
    if (found.link != ND_NONE) {
        return set_in_circuit(job, found, setting, error);
    }
    nd_note_edit(job, "set", "flow", found.id, setting.value);
    for (int index = 0, done = 0; index < job->network->matrices.count; index++) {
        nd_matrix *matrix = &job->network->matrices.items[index];
        const int flow = nd_change_find_flow(job->network, matrix, found.id);
        if (flow != ND_NONE) {
            ND_TRY(set_in_flow(job, matrix, flow, setting, done++ == 0, error));
        }
    }
    return ND_OK;
}
