#include "te/path_flows.h"

#include <stdlib.h>

void nd_routing_free(nd_routing *routing) {
    free(routing->path_flows.items);
    free(routing->arcs.items);
    *routing = (nd_routing){0};
}

bool nd_routing_add(nd_routing *routing, int demand, double amount, const int *arcs,
                    int hop_count) {
    const nd_path_flow path_flow = {demand, amount, {routing->arcs.count, hop_count}};
    return ND_APPEND(&routing->arcs, arcs, hop_count) && ND_PUSH(&routing->path_flows, path_flow);
}

nd_status nd_routing_list(const nd_routing *routing, nd_span path_flows, nd_matrix *matrix,
                          int flow, nd_error *error) {
    nd_profile profile = *nd_flow_profile(matrix, flow);
    double total = 0;
    for (int at = path_flows.first; at < path_flows.first + path_flows.count; at++) {
        total += routing->path_flows.items[at].amount;
    }
    profile.paths = (nd_span){matrix->paths.count, 0};
    for (int at = path_flows.first; at < path_flows.first + path_flows.count; at++) {
        const nd_path_flow *path_flow = &routing->path_flows.items[at];
        const nd_path path = {.arcs = {matrix->path_arcs.count, path_flow->arcs.count},
                              .share = path_flow->amount / total};
        const int *arcs = routing->arcs.items + path_flow->arcs.first;
        if (path_flow->amount > 0 && !(ND_APPEND(&matrix->path_arcs, arcs, path_flow->arcs.count) &&
                                       ND_PUSH(&matrix->paths, path))) {
            return ND_OUT_OF_MEMORY(error);
        }
    }
    profile.paths.count = matrix->paths.count - profile.paths.first;
    return nd_matrix_add_profile(matrix, &profile, &matrix->flows.items[flow].profile, error);
}
