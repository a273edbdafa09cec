/* --add-link and --add-flow */
#include "study/changes/changer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/split.h"
#include "base/text/suggest.h"

enum { MOST_PAIRS = 40 };

/* What is to be added. Its ends come first among its pairs, since paths depend on them. */
typedef struct {
    const char *id;
    nd_traffic traffic;
    bool has_amount;
    nd_change_pair pairs[MOST_PAIRS];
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
            item->pairs[is_end ? *key == 't' : item->pair_count++] = (nd_change_pair){key, rest};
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

static nd_status add_link(const nd_changer *job, const description *item, const char *text,
                          nd_error *error) {
    nd_network *network = job->network;
    const int node_count = network->nodes.count;
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    bool has_weight = false;
    for (int at = 0; at < item->pair_count; at++) {
        ND_TRY(nd_change_link_key(job, &link, item->pairs[at], error));
        has_weight |= nd_is_weight_key(item->pairs[at].key);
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
    nd_note_edit(job, "add", "link", nd_link_id(network, network->links.count - 1), text);
    return has_weight ? nd_change_keep_weight(job, network->links.count - 1, error) : ND_OK;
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

static nd_status add_flow(const nd_changer *job, const description *item, const char *text,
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
            ND_TRY(nd_change_flow_key(job, matrix, &flow, &profile, item->pairs[at], error));
        }
        ND_TRY(nd_matrix_add_profile(matrix, &profile, &flow.profile, error));
        id = id == NULL && index == 0 ? next_flow_id(network, flow, &name) : id;
        ND_TRY(nd_matrix_add_flow(matrix, id, flow, error));
    }
    const nd_matrix *first = &network->matrices.items[0];
    nd_note_edit(job, "add", "flow", nd_flow_id(network, first, first->flows.count - 1, &name),
                 text);
    return ND_OK;
}

nd_status nd_change_add(const nd_changer *job, const nd_change *change, char *text,
                        nd_error *error) {
    description item;
    ND_TRY(describe(text, &item, error));
    return change->kind == ND_ADD_LINK ? add_link(job, &item, change->text, error)
                                       : add_flow(job, &item, change->text, error);
}
