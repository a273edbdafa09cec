#include "model/matrix.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "model/names/keys.h"
#include "model/network.h"

/* Files list like flows together or in a short cycle, so a short look back finds most twins. */
enum { RECENT_PROFILES = 8 };

nd_status nd_id_check(const char *id, nd_error *error) {
    if (*id == '\0') {
        return ND_FAIL(error, "an id is empty");
    }
    if (strnlen(id, ND_MAX_ID_LENGTH + 1) > ND_MAX_ID_LENGTH) {
        return ND_FAIL(error, "the id \"%.40s...\" is longer than %d bytes", id, ND_MAX_ID_LENGTH);
    }
    return ND_OK;
}

nd_profile nd_profile_of(nd_traffic traffic) {
    return (nd_profile){.traffic = traffic,
                        .packet_size = NAN,
                        .size_cv2 = 1,
                        .arrival_cv2 = 1,
                        .priority = 1,
                        .max_delay_s = NAN,
                        .width = 1,
                        .max_blocking = NAN,
                        .hold_s = NAN,
                        .max_hops = NAN,
                        .growth = NAN,
                        .most = ND_NO_MEASURES};
}

static bool same_span(nd_span one, nd_span other) {
    return one.count == other.count && (one.count == 0 || one.first == other.first);
}

static bool same_profile(const nd_profile *one, const nd_profile *other) {
    if (one->traffic != other->traffic || !same_span(one->paths, other->paths) ||
        !same_span(one->overflow, other->overflow) || !same_span(one->via, other->via) ||
        one->class_name != other->class_name || one->own_keys != other->own_keys ||
        one->label.name != other->label.name || one->label.note != other->label.note) {
        return false;
    }
    for (const nd_key *key = nd_flow_keys(one->traffic); key->name != NULL; key++) {
        if (!nd_key_agrees(key, one, other)) {
            return false;
        }
    }
    return true;
}

nd_status nd_matrix_add_profile(nd_matrix *matrix, const nd_profile *profile, int *number,
                                nd_error *error) {
    const int count = matrix->profiles.count;
    for (*number = count - 1; *number >= 0 && *number >= count - RECENT_PROFILES; --*number) {
        if (same_profile(&matrix->profiles.items[*number], profile)) {
            return ND_OK;
        }
    }
    const nd_profile kept = *profile; /* it may lie in the array that is about to move */
    *number = count;
    return ND_MEMORY_STATUS(ND_PUSH(&matrix->profiles, kept), error);
}

nd_status nd_matrix_add_flow(nd_matrix *matrix, const char *id, nd_flow flow, nd_error *error) {
    if (flow.from == flow.to) {
        return ND_FAIL(error, "it goes from a node to itself");
    }
    if (matrix->flows.count == ND_MAX_FLOWS) {
        return ND_FAIL(error, "more than %d flows, which is the limit", ND_MAX_FLOWS);
    }
    flow.id = -1;
    if (id != NULL) {
        ND_TRY(nd_id_check(id, error));
        const int known = nd_names_count(&matrix->flow_ids);
        flow.id = nd_names_add(&matrix->flow_ids, id);
        ND_TRY_MEMORY(flow.id != ND_NONE, error);
        if (flow.id < known) {
            return ND_FAIL(error, "another flow has the id \"%s\"", id);
        }
    }
    return ND_MEMORY_STATUS(ND_PUSH(&matrix->flows, flow), error);
}

nd_status nd_matrix_append(nd_matrix *matrix, const nd_matrix *more, nd_error *error) {
    const int first_arc = matrix->path_arcs.count;
    const int first_path = matrix->paths.count;
    const int first_waypoint = matrix->waypoints.count;
    const int first_profile = matrix->profiles.count;
    ND_TRY_MEMORY(ND_APPEND(&matrix->path_arcs, more->path_arcs.items, more->path_arcs.count) &&
                      ND_APPEND(&matrix->paths, more->paths.items, more->paths.count) &&
                      ND_APPEND(&matrix->waypoints, more->waypoints.items, more->waypoints.count) &&
                      ND_APPEND(&matrix->profiles, more->profiles.items, more->profiles.count),
                  error);
    for (int path = first_path; path < matrix->paths.count; path++) {
        matrix->paths.items[path].arcs.first += first_arc;
    }
    for (int profile = first_profile; profile < matrix->profiles.count; profile++) {
        matrix->profiles.items[profile].paths.first += first_path;
        matrix->profiles.items[profile].overflow.first += first_path;
        matrix->profiles.items[profile].via.first += first_waypoint;
    }
    for (int at = 0; at < more->flows.count; at++) {
        nd_flow flow = more->flows.items[at];
        flow.profile += first_profile;
        const char *id = flow.id < 0 ? NULL : nd_name(&more->flow_ids, flow.id);
        ND_TRY(nd_matrix_add_flow(matrix, id, flow, error));
    }
    return ND_OK;
}

void nd_matrix_by_destination(const nd_matrix *matrix, int node_count, int *starts, int *order) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        starts[matrix->flows.items[flow].to]++;
    }
    for (int node = 1; node <= node_count; node++) {
        starts[node] += starts[node - 1];
    }
    for (int flow = matrix->flows.count - 1; flow >= 0; flow--) {
        order[--starts[matrix->flows.items[flow].to]] = flow;
    }
}

static void number_unnamed(nd_flow *flows, const int *first, const int *end, int *seen) {
    for (const int *at = first; at < end; at++) {
        if (flows[*at].id < 0) {
            flows[*at].id = -++seen[flows[*at].from];
        }
    }
    for (const int *at = first; at < end; at++) {
        seen[flows[*at].from] = 0;
    }
}

nd_status nd_matrix_finish(nd_matrix *matrix, int node_count, nd_error *error) {
    nd_pool pool = {0};
    int *starts = ND_NEW(&pool, int, node_count + 1);
    int *order = ND_NEW(&pool, int, matrix->flows.count);
    int *seen = ND_NEW(&pool, int, node_count);
    const nd_status status = pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
    if (status == ND_OK) {
        nd_matrix_by_destination(matrix, node_count, starts, order);
        for (int node = 0; node < node_count; node++) {
            number_unnamed(matrix->flows.items, order + starts[node], order + starts[node + 1],
                           seen);
        }
    }
    nd_pool_free(&pool);
    return status;
}

const char *nd_flow_id(const nd_network *network, const nd_matrix *matrix, int flow,
                       nd_flow_name *room) {
    const nd_flow *item = &matrix->flows.items[flow];
    if (item->id >= 0) {
        return nd_name(&matrix->flow_ids, item->id);
    }
    char *end = stpcpy(room->text, nd_node_id(network, item->from));
    end = stpcpy(stpcpy(end, "-to-"), nd_node_id(network, item->to));
    if (item->id < -1) {
        snprintf(end, sizeof room->text - (size_t)(end - room->text), "#%d", -item->id);
    }
    return room->text;
}

bool nd_matrix_has(const nd_matrix *matrix, nd_traffic traffic) {
    /* Profiles are mostly few, but one may be left without a flow. */
    bool is_possible = false;
    for (int profile = 0; !is_possible && profile < matrix->profiles.count; profile++) {
        is_possible = matrix->profiles.items[profile].traffic == traffic;
    }
    for (int flow = 0; is_possible && flow < matrix->flows.count; flow++) {
        if (nd_flow_profile(matrix, flow)->traffic == traffic) {
            return true;
        }
    }
    return false;
}

bool nd_matrix_copy(nd_matrix *copy, const nd_matrix *matrix) {
    copy->name = matrix->name;
    copy->note = matrix->note;
    return ND_APPEND(&copy->flows, matrix->flows.items, matrix->flows.count) &&
           ND_APPEND(&copy->profiles, matrix->profiles.items, matrix->profiles.count) &&
           ND_APPEND(&copy->paths, matrix->paths.items, matrix->paths.count) &&
           ND_APPEND(&copy->path_arcs, matrix->path_arcs.items, matrix->path_arcs.count) &&
           ND_APPEND(&copy->waypoints, matrix->waypoints.items, matrix->waypoints.count) &&
           nd_names_copy(&copy->flow_ids, &matrix->flow_ids);
}

void nd_matrix_free(nd_matrix *matrix) {
    free(matrix->flows.items);
    free(matrix->profiles.items);
    free(matrix->paths.items);
    free(matrix->path_arcs.items);
    free(matrix->waypoints.items);
    nd_names_free(&matrix->flow_ids);
    *matrix = (nd_matrix){0};
}
