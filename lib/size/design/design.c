#include "size/design/design.h"

#include <stdlib.h>

void nd_routing_free(nd_routing *routing) {
    free(routing->strands.items);
    free(routing->arcs.items);
    *routing = (nd_routing){0};
}

bool nd_routing_add(nd_routing *routing, int demand, double amount, const int *arcs,
                    int hop_count) {
    const nd_strand strand = {demand, amount, {routing->arcs.count, hop_count}};
    return ND_APPEND(&routing->arcs, arcs, hop_count) && ND_PUSH(&routing->strands, strand);
}

nd_status nd_routing_list(const nd_routing *routing, nd_span strands, nd_matrix *matrix, int flow,
                          nd_error *error) {
    nd_profile profile = *nd_flow_profile(matrix, flow);
    double total = 0;
    for (int at = strands.first; at < strands.first + strands.count; at++) {
        total += routing->strands.items[at].amount;
    }
    profile.paths = (nd_span){matrix->paths.count, 0};
    for (int at = strands.first; at < strands.first + strands.count; at++) {
        const nd_strand *strand = &routing->strands.items[at];
        const nd_path path = {.arcs = {matrix->path_arcs.count, strand->arcs.count},
                              .share = strand->amount / total};
        const int *arcs = routing->arcs.items + strand->arcs.first;
        if (strand->amount > 0 && !(ND_APPEND(&matrix->path_arcs, arcs, strand->arcs.count) &&
                                    ND_PUSH(&matrix->paths, path))) {
            return ND_OUT_OF_MEMORY(error);
        }
    }
    profile.paths.count = matrix->paths.count - profile.paths.first;
    return nd_matrix_add_profile(matrix, &profile, &matrix->flows.items[flow].profile, error);
}
