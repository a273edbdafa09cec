/* What a change names, and the steps that all kinds of change share. */
#include "study/changes/changer.h"

#include <string.h>

#include "base/text/suggest.h"
#include "io/text_settings.h"
#include "model/edits/circuits.h"
#include "model/forwarding/groups.h"
#include "model/paths.h"
#include "route/risks.h"

const char *nd_edits_keep(nd_edits *edits, const char *text) {
    return text == NULL ? NULL : nd_pool_text(&edits->pool, text, strlen(text));
}

void nd_note_edit(const nd_changer *job, const char *action, const char *kind, const char *id,
                  const char *after) {
    const nd_edit edit = {action, kind, nd_edits_keep(job->edits, id),
                          .after = nd_edits_keep(job->edits, after)};
    job->edits->pool.failed |= !ND_PUSH(&job->edits->list, edit);
}

int nd_change_find_flow(const nd_network *network, const nd_matrix *matrix, const char *id) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        nd_flow_name name;
        if (strcmp(nd_flow_id(network, matrix, flow, &name), id) == 0) {
            return flow;
        }
    }
    return ND_NONE;
}

bool nd_change_has_flow(const nd_network *network, const char *id) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        if (nd_change_find_flow(network, &network->matrices.items[matrix], id) != ND_NONE) {
            return true;
        }
    }
    return false;
}

const nd_key *nd_numeric_flow_key(nd_traffic traffic, const char *key) {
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
            nd_numeric_flow_key(nd_flow_profile(matrix, flow)->traffic, key) != NULL) {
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

nd_status nd_change_find_subject(const nd_network *network, const char *text, const char *key,
                                 nd_change_subject *found, nd_error *error) {
    const bool says_link = strncmp(text, "link:", 5) == 0;
    const bool says_flow = strncmp(text, "flow:", 5) == 0;
    const char *id = says_link || says_flow ? text + 5 : text;
    const bool is_flow = !says_link && nd_change_has_flow(network, id);
    *found =
        (nd_change_subject){id, says_flow ? ND_NONE : nd_names_find(&network->link_ids, id), false};
    if (found->link == ND_NONE && !is_flow && !says_flow) {
        *found = (nd_change_subject){id, first_of_circuit(network, id), true};
    }
    if (found->link == ND_NONE && !is_flow) {
        return refuse_unknown(network, id, key, error);
    }
    if (found->link == ND_NONE || !is_flow || (key != NULL && nd_key_find(ND_LINK_KEYS, key))) {
        return ND_OK;
    }
    found->link = ND_NONE;
    return key != NULL &&
                   (nd_numeric_flow_key(ND_PACKETS, key) || nd_numeric_flow_key(ND_CALLS, key))
               ? ND_OK
               : ND_FAIL(error, "\"%s\" is both a link and a flow: put link: or flow: before it",
                         id);
}

nd_status nd_change_find_half(const nd_changer *job, nd_change_subject found, int *half,
                              nd_error *error) {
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

bool nd_is_weight_key(const char *key) {
    return strcmp(key, "weight") == 0 || strcmp(key, "reverse_weight") == 0;
}

nd_status nd_change_keep_weight(const nd_changer *job, int link, nd_error *error) {
    return ND_MEMORY_STATUS(nd_names_add(job->weighed, nd_link_id(job->network, link)) != ND_NONE,
                            error);
}

nd_status nd_change_link_key(const nd_changer *job, nd_link *link, nd_change_pair setting,
                             nd_error *error) {
    char *value = nd_pool_text(job->pool, setting.value, strlen(setting.value));
    return value == NULL ? ND_OUT_OF_MEMORY(error)
                         : nd_link_set_text(job->network, link, setting.key, value, error);
}

nd_status nd_change_flow_key(const nd_changer *job, nd_matrix *matrix, nd_flow *flow,
                             nd_profile *profile, nd_change_pair setting, nd_error *error) {
    char *value = nd_pool_text(job->pool, setting.value, strlen(setting.value));
    return value == NULL
               ? ND_OUT_OF_MEMORY(error)
               : nd_flow_set_text(job->network, matrix, flow, profile, setting.key, value, error);
}

nd_status nd_change_find_tunnel(const nd_network *network, const char *text, const char *key,
                                int *tunnel, nd_error *error) {
    if (strncmp(text, "tunnel:", 7) == 0 && network->tunnels.count > 0) {
        return nd_names_require(&network->tunnel_ids, "tunnel", text + 7, tunnel, error);
    }
    *tunnel = nd_names_find(&network->tunnel_ids, text);
    if (*tunnel != ND_NONE && (key == NULL || strcmp(key, "bandwidth") != 0) &&
        (nd_names_find(&network->link_ids, text) != ND_NONE || nd_change_has_flow(network, text))) {
        *tunnel = ND_NONE;
    }
    return ND_OK;
}
