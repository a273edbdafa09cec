/* The calls of an evaluation. */
#include "eval/layers.h"

#include <math.h>

bool nd_has_plain_calls(const nd_network *network, const nd_matrix *matrix) {
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        const nd_profile *profile = nd_flow_profile(matrix, flow);
        if (profile->overflow.count > 0 || profile->width != 1) {
            return false;
        }
    }
    return !nd_measure_is_used(network, ND_WAIT) || !nd_matrix_has(matrix, ND_CALLS);
}

nd_status nd_check_calls(const nd_network *network, const nd_matrix *matrix, nd_error *error) {
    return nd_has_plain_calls(network, matrix)
               ? ND_OK
               : ND_FAIL(error, "no model covers width, overflow or waiting");
}

nd_status nd_evaluate_calls(nd_evaluation *evaluation, const bool *down, nd_error *error) {
    const nd_network *network = evaluation->network;
    nd_blocking *blocking = &evaluation->blocking;
    double *trunks = ND_NEW(&evaluation->pool, double, network->links.count);
    if (trunks == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int link = 0; link < network->links.count; link++) {
        trunks[link] = network->links.items[link].trunks;
    }
    ND_TRY(nd_call_routes_find(network, evaluation->matrix, down, &evaluation->call_routes, error));
    ND_TRY(nd_blocking_create(blocking, &evaluation->call_routes, error));
    ND_TRY(nd_blocking_solve(blocking, trunks, error));
    nd_flow_blocking(blocking, evaluation->mean);
    for (int link = 0; link < network->links.count; link++) {
        for (int user = blocking->user_starts[link];
             isnan(trunks[link]) && user < blocking->user_starts[link + 1]; user++) {
            evaluation->mean[evaluation->call_routes.routes.items[blocking->users[user]].flow] =
                NAN;
        }
    }
    nd_mark_unrouted(evaluation, &evaluation->call_routes.unrouted, 1);
    return ND_OK;
}
