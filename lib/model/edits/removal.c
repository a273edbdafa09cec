#include "model/edits/removal.h"

#include <string.h>

static nd_status remove_name(nd_names *names, int removed, nd_error *error) {
    nd_names kept = {0};
    for (int number = 0; number < nd_names_count(names); number++) {
        if (number != removed && nd_names_add(&kept, nd_name(names, number)) == ND_NONE) {
            nd_names_free(&kept);
            return ND_OUT_OF_MEMORY(error);
        }
    }
    nd_names_free(names);
    *names = kept;
    return ND_OK;
}

static bool crosses(const nd_matrix *matrix, const nd_path *path, int link) {
    for (int hop = path->arcs.first; hop < path->arcs.first + path->arcs.count; hop++) {
        if (nd_arc_link(matrix->path_arcs.items[hop]) == link) {
            return true;
        }
    }
    return false;
}

/* The paths that are left are copied, as another profile may share the old ones. */
static bool drop_paths(nd_matrix *matrix, nd_span *paths, int link) {
    nd_span kept = {matrix->paths.count, 0};
    double share = 0;
    for (int at = paths->first; at < paths->first + paths->count; at++) {
        const nd_path path = matrix->paths.items[at];
        if (!crosses(matrix, &path, link)) {
            if (!ND_PUSH(&matrix->paths, path)) {
                return false;
            }
            kept.count++;
            share += path.share;
        }
    }
    if (kept.count == paths->count) {
        matrix->paths.count = kept.first;
        return true;
    }
    for (int at = kept.first; at < kept.first + kept.count; at++) {
        double *own = &matrix->paths.items[at].share;
        *own = share == 0 ? 1.0 / kept.count : *own / share;
    }
    *paths = kept;
    return true;
}

nd_status nd_network_remove_link(nd_network *network, int link, nd_error *error) {
    for (int index = 0; index < network->matrices.count; index++) {
        nd_matrix *matrix = &network->matrices.items[index];
        for (int profile = 0; profile < matrix->profiles.count; profile++) {
            ND_TRY_MEMORY(drop_paths(matrix, &matrix->profiles.items[profile].paths, link) &&
                              drop_paths(matrix, &matrix->profiles.items[profile].overflow, link),
                          error);
        }
        for (int hop = 0; hop < matrix->path_arcs.count; hop++) {
            matrix->path_arcs.items[hop] -=
                nd_arc_link(matrix->path_arcs.items[hop]) > link ? 2 : 0;
        }
    }
    nd_link *gone = &network->links.items[link];
    memmove(gone, gone + 1, (size_t)(--network->links.count - link) * sizeof *gone);
    return remove_name(&network->link_ids, link, error);
}

nd_status nd_network_remove_tunnel(nd_network *network, int tunnel, nd_error *error) {
    nd_tunnel *gone = &network->tunnels.items[tunnel];
    memmove(gone, gone + 1, (size_t)(--network->tunnels.count - tunnel) * sizeof *gone);
    return remove_name(&network->tunnel_ids, tunnel, error);
}

nd_status nd_matrix_pin_flow_ids(const nd_network *network, nd_matrix *matrix, int flow,
                                 nd_error *error) {
    const nd_flow changed = matrix->flows.items[flow];
    for (int index = flow; changed.id < 0 && index < matrix->flows.count; index++) {
        nd_flow *other = &matrix->flows.items[index];
        if (other->id >= 0 || other->from != changed.from || other->to != changed.to) {
            continue;
        }
        nd_flow_name room;
        const char *id = nd_flow_id(network, matrix, index, &room);
        ND_TRY(nd_id_check(id, error));
        if (nd_names_find(&matrix->flow_ids, id) != ND_NONE) {
            return ND_FAIL(error, "two flows go by the id \"%s\": give each its own", id);
        }
        const int number = nd_names_add(&matrix->flow_ids, id);
        ND_TRY_MEMORY(number != ND_NONE, error);
        other->id = number;
    }
    return ND_OK;
}

nd_status nd_matrix_remove_flow(nd_matrix *matrix, int flow, nd_error *error) {
    nd_flow *gone = &matrix->flows.items[flow];
    const int id = gone->id;
    memmove(gone, gone + 1, (size_t)(--matrix->flows.count - flow) * sizeof *gone);
    if (id < 0) {
        return ND_OK;
    }
    for (int other = 0; other < matrix->flows.count; other++) {
        matrix->flows.items[other].id -= matrix->flows.items[other].id > id;
    }
    return remove_name(&matrix->flow_ids, id, error);
}
