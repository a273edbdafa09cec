#include "model/network.h"

#include <math.h>
#include <stdlib.h>

#include "model/forwarding/bundles.h"
#include "model/forwarding/groups.h"

nd_targets nd_no_targets(void) {
    return (nd_targets){.max_blocking = NAN,
                        .max_delay_s = NAN,
                        .max_utilization = NAN,
                        .mean_delay_s = NAN,
                        .most = ND_NO_MEASURES,
                        .percentile = NAN,
                        .failure_max_blocking = NAN,
                        .failure_max_delay_s = NAN,
                        .failure_max_utilization = NAN,
                        .depth = NAN};
}

nd_network *nd_network_new(void) {
    nd_network *network = calloc(1, sizeof *network);
    if (network == NULL) {
        return NULL;
    }
    network->targets = nd_no_targets();
    if (nd_network_add_matrix(network, ND_BASE_MATRIX, NULL) != ND_OK) {
        nd_network_free(network);
        return NULL;
    }
    return network;
}

void nd_network_free(nd_network *network) {
    if (network == NULL) {
        return;
    }
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        nd_matrix_free(&network->matrices.items[matrix]);
    }
    free(network->matrices.items);
    free(network->nodes.items);
    free(network->links.items);
    free(network->modules.items);
    free(network->member_kinds.items);
    free(network->classes.items);
    free(network->group_members.items);
    free(network->tunnels.items);
    free(network->srlg_availabilities.items);
    nd_names_free(&network->tunnel_ids);
    free(network->srlg_members.items);
    nd_names_free(&network->node_ids);
    nd_names_free(&network->link_ids);
    nd_names_free(&network->srlg_ids);
    nd_names_free(&network->named_failures);
    nd_names_free(&network->circuit_ids);
    nd_names_free(&network->texts);
    nd_notes_free(&network->assumptions);
    nd_notes_free(&network->warnings);
    free(network);
}

static bool copy_parts(nd_network *copy, const nd_network *network) {
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        if (!ND_PUSH(&copy->matrices, (nd_matrix){0}) ||
            !nd_matrix_copy(&copy->matrices.items[matrix], &network->matrices.items[matrix])) {
            return false;
        }
    }
    nd_notes_append(&copy->assumptions, &network->assumptions);
    nd_notes_append(&copy->warnings, &network->warnings);
    return !copy->assumptions.failed && !copy->warnings.failed &&
           ND_APPEND(&copy->nodes, network->nodes.items, network->nodes.count) &&
           ND_APPEND(&copy->links, network->links.items, network->links.count) &&
           ND_APPEND(&copy->classes, network->classes.items, network->classes.count) &&
           ND_APPEND(&copy->modules, network->modules.items, network->modules.count) &&
           ND_APPEND(&copy->member_kinds, network->member_kinds.items,
                     network->member_kinds.count) &&
           ND_APPEND(&copy->srlg_members, network->srlg_members.items,
                     network->srlg_members.count) &&
           ND_APPEND(&copy->group_members, network->group_members.items,
                     network->group_members.count) &&
           ND_APPEND(&copy->tunnels, network->tunnels.items, network->tunnels.count) &&
           ND_APPEND(&copy->srlg_availabilities, network->srlg_availabilities.items,
                     network->srlg_availabilities.count) &&
           nd_names_copy(&copy->tunnel_ids, &network->tunnel_ids) &&
           nd_names_copy(&copy->node_ids, &network->node_ids) &&
           nd_names_copy(&copy->link_ids, &network->link_ids) &&
           nd_names_copy(&copy->srlg_ids, &network->srlg_ids) &&
           nd_names_copy(&copy->named_failures, &network->named_failures) &&
           nd_names_copy(&copy->circuit_ids, &network->circuit_ids) &&
           nd_names_copy(&copy->texts, &network->texts);
}

nd_network *nd_network_copy(const nd_network *network) {
    nd_network *copy = calloc(1, sizeof *copy);
    if (copy == NULL || !copy_parts(copy, network)) {
        nd_network_free(copy);
        return NULL;
    }
    copy->targets = network->targets;
    copy->currency = network->currency;
    copy->models = network->models;
    copy->label = network->label;
    return copy;
}

nd_status nd_network_add_node(nd_network *network, const char *id, int *node, nd_error *error) {
    *node = nd_names_find(&network->node_ids, id);
    if (*node != ND_NONE) {
        return ND_OK;
    }
    ND_TRY(nd_id_check(id, error));
    if (network->nodes.count == ND_MAX_NODES) {
        return ND_FAIL(error, "more than %d nodes, which is the limit", ND_MAX_NODES);
    }
    ND_TRY_MEMORY(ND_RESERVE(&network->nodes, 1) && nd_names_add(&network->node_ids, id) != ND_NONE,
                  error);
    *node = network->nodes.count++;
    network->nodes.items[*node] = (nd_node){.lat = NAN, .lon = NAN, .availability = NAN};
    return ND_OK;
}

nd_link nd_link_between(int from, int to) {
    return (nd_link){.from = from,
                     .to = to,
                     .capacity_bps = NAN,
                     .packet_time_s = NAN,
                     .trunks = NAN,
                     .delay_s = NAN,
                     .length_km = NAN,
                     .weight = 1,
                     .reverse_weight = NAN,
                     .members = 1,
                     .min_members = 1,
                     .reservable = 1,
                     .availability = NAN,
                     .buffer = NAN,
                     .max_utilization = NAN,
                     .cost_per_trunk = 1,
                     .minutes_per_erlang = NAN,
                     .trunk_step = 1,
                     .cost_per_mbps = 1,
                     .circuit = ND_NONE};
}

/* Puts the ordinal after the first `length` bytes of the name. */
static bool name_is_taken(const nd_network *network, int length, int ordinal,
                          char name[ND_MAX_ID_LENGTH + 1]) {
    name[length] = '\0';
    if (ordinal > 1) { /* by hand: with many parallel links, printf took most of the time */
        int end = length + 1;
        for (int rest = ordinal; rest > 0; rest /= 10) {
            end++;
        }
        name[length] = '#';
        name[end] = '\0';
        for (int rest = ordinal; rest > 0; rest /= 10) {
            name[--end] = (char)('0' + rest % 10);
        }
    }
    return nd_names_find(&network->link_ids, name) != ND_NONE;
}

/* Doubling and bisection, so that a bundle of many parallel links is not quadratic. */
static void make_link_id(const nd_network *network, const nd_link *link,
                         char name[ND_MAX_ID_LENGTH + 1]) {
    const int length = snprintf(name, ND_MAX_ID_LENGTH + 1, "%.120s-%.120s",
                                nd_node_id(network, link->from), nd_node_id(network, link->to));
    int taken = 0;
    int unused = 1;
    while (name_is_taken(network, length, unused, name)) {
        taken = unused;
        unused *= 2;
    }
    while (unused - taken > 1) {
        const int middle = taken + (unused - taken) / 2;
        *(name_is_taken(network, length, middle, name) ? &taken : &unused) = middle;
    }
    name_is_taken(network, length, unused, name);
}

nd_status nd_network_add_link(nd_network *network, const char *id, const nd_link *link,
                              nd_error *error) {
    char made_id[ND_MAX_ID_LENGTH + 1];
    if (link->from == link->to) {
        return ND_FAIL(error, "it joins \"%s\" to itself", nd_node_id(network, link->from));
    }
    ND_TRY(nd_link_check_members(network, link, error));
    ND_TRY(nd_check_link_end(network, link->from, error));
    ND_TRY(nd_check_link_end(network, link->to, error));
    if (network->links.count == ND_MAX_LINKS) {
        return ND_FAIL(error, "more than %d links, which is the limit", ND_MAX_LINKS);
    }
    if (id == NULL) {
        make_link_id(network, link, made_id);
        id = made_id;
    }
    ND_TRY(nd_id_check(id, error));
    const int number =
        ND_RESERVE(&network->links, 1) ? nd_names_add(&network->link_ids, id) : ND_NONE;
    ND_TRY_MEMORY(number != ND_NONE, error);
    if (number < network->links.count) {
        return ND_FAIL(error, "another link has the id \"%s\"", id);
    }
    network->links.items[network->links.count++] = *link;
    return ND_OK;
}

/* A span can grow only at the end of its array, so one that lies elsewhere is copied there. */
#define MOVE_TO_END(array, span)                                                                   \
    ((span)->first + (span)->count == (array)->count ||                                            \
     (ND_RESERVE(array, (span)->count + 1) &&                                                      \
      ND_APPEND(array, (array)->items + (span)->first, (span)->count) &&                           \
      ((span)->first = (array)->count - (span)->count, true)))

nd_status nd_link_add_module(nd_network *network, nd_link *link, nd_module module,
                             nd_error *error) {
    if (!(module.capacity_bps > 0)) {
        return ND_FAIL(error, "a module needs a capacity above 0");
    }
    ND_TRY_MEMORY(MOVE_TO_END(&network->modules, &link->modules) &&
                      ND_PUSH(&network->modules, module),
                  error);
    link->modules.count++;
    return ND_OK;
}

enum { MOST_LINK_SRLGS = 4000 }; /* each new one is compared with the others */

nd_status nd_link_add_srlg(nd_network *network, nd_link *link, const char *id, nd_error *error) {
    ND_TRY(nd_id_check(id, error));
    const int group = nd_names_add(&network->srlg_ids, id);
    for (int at = 0; at < link->srlgs.count; at++) {
        if (network->srlg_members.items[link->srlgs.first + at] == group) {
            return ND_OK;
        }
    }
    if (link->srlgs.count == MOST_LINK_SRLGS) {
        return ND_FAIL(error, "a link is in more than %d risk groups, which is the limit",
                       MOST_LINK_SRLGS);
    }
    ND_TRY_MEMORY(group != ND_NONE && MOVE_TO_END(&network->srlg_members, &link->srlgs) &&
                      ND_PUSH(&network->srlg_members, group),
                  error);
    link->srlgs.count++;
    return ND_OK;
}

int nd_network_find_matrix(const nd_network *network, const char *name) {
    const int text = nd_names_find(&network->texts, name) + 1;
    for (int matrix = 0; text > 0 && matrix < network->matrices.count; matrix++) {
        if (network->matrices.items[matrix].name == text) {
            return matrix;
        }
    }
    return ND_NONE;
}

nd_status nd_network_add_matrix(nd_network *network, const char *name, nd_error *error) {
    nd_matrix matrix = {0};
    ND_TRY(nd_id_check(name, error));
    if (nd_network_find_matrix(network, name) != ND_NONE) {
        return ND_FAIL(error, "another matrix is named \"%s\"", name);
    }
    ND_TRY(nd_network_add_text(network, name, &matrix.name, error));
    return ND_MEMORY_STATUS(ND_PUSH(&network->matrices, matrix), error);
}

nd_status nd_network_add_matrix_apart(nd_network *network, const char *name, nd_error *error) {
    char numbered[ND_MAX_ID_LENGTH + 16];
    const char *unused = name;
    for (int number = 2; nd_network_find_matrix(network, unused) != ND_NONE; number++) {
        snprintf(numbered, sizeof numbered, "%s#%d", name, number);
        unused = numbered;
    }
    return nd_network_add_matrix(network, unused, error);
}

nd_status nd_network_rename_last_matrix(nd_network *network, const char *name, nd_error *error) {
    return nd_network_find_matrix(network, name) != ND_NONE
               ? ND_OK
               : nd_network_add_text(network, name, &nd_last_matrix(network)->name, error);
}

nd_status nd_network_add_text(nd_network *network, const char *text, int *number, nd_error *error) {
    *number = nd_names_add(&network->texts, text) + 1;
    return ND_MEMORY_STATUS(*number != 0, error);
}

const char *nd_network_text(const nd_network *network, int number) {
    return number == 0 ? NULL : nd_name(&network->texts, number - 1);
}

static double own_or(double own, double common) {
    return isnan(own) ? common : own;
}

double nd_largest_weight(const nd_network *network) {
    double largest = 0;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        largest = fmax(largest, nd_arc_weight(network, arc));
    }
    return largest;
}

double nd_link_max_utilization(const nd_network *network, const nd_link *link) {
    return own_or(link->max_utilization, network->targets.max_utilization);
}

double nd_flow_max_delay_s(const nd_network *network, const nd_profile *profile) {
    return own_or(profile->max_delay_s, network->targets.max_delay_s);
}

double nd_flow_max_blocking(const nd_network *network, const nd_profile *profile) {
    return own_or(profile->max_blocking, network->targets.max_blocking);
}
