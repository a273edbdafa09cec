#include <stdlib.h>

#include "te/tune/problem.h"

nd_status nd_tuning_start_weights(nd_tuning *tuning, const nd_network *network, nd_error *error) {
    free(tuning->weights);
    tuning->weights = calloc((size_t)nd_arc_count(network) + 1, sizeof *tuning->weights);
    ND_TRY_MEMORY(tuning->weights != NULL, error);
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        tuning->weights[arc] = nd_arc_weight(network, arc);
    }
    return ND_OK;
}

void nd_set_link_weights(nd_link *link, double there, double back) {
    const double former_back = isnan(link->reverse_weight) ? link->weight : link->reverse_weight;
    if (there != link->weight || back != former_back) {
        link->weight = there;
        link->reverse_weight = back == there || link->mode == ND_ONE_WAY ? NAN : back;
    }
}

static void apply_weights(const nd_tune_problem *problem, const double *weights,
                          nd_network *network) {
    for (int arc = 0; arc < nd_arc_count(network); arc += 2) {
        nd_link *link = &network->links.items[nd_arc_link(arc)];
        const double there = problem->may_change[arc] ? weights[arc] : link->weight;
        const double back =
            problem->may_change[arc + 1] ? weights[arc + 1] : nd_arc_weight(network, arc + 1);
        nd_set_link_weights(link, there, back);
    }
}

static nd_status steer(nd_matrix *matrix, int flow, const nd_steering *steering, nd_error *error) {
    nd_profile profile = *nd_flow_profile(matrix, flow);
    profile.via = (nd_span){steering->count > 0 ? matrix->waypoints.count : 0, steering->count};
    ND_TRY_MEMORY(ND_APPEND(&matrix->waypoints, steering->nodes, steering->count), error);
    return nd_matrix_add_profile(matrix, &profile, &matrix->flows.items[flow].profile, error);
}

static nd_status apply_steerings(const nd_tune_problem *problem, const nd_tuning *tuning,
                                 nd_network *network, nd_error *error) {
    int *places = calloc((size_t)problem->policy_count, sizeof *places); /* by policy, from 1 */
    ND_TRY_MEMORY(places != NULL, error);
    for (int at = 0; at < tuning->steerings.count; at++) {
        places[tuning->steerings.items[at].policy] = at + 1;
    }
    nd_status status = ND_OK;
    for (int index = 0; index < network->matrices.count; index++) {
        nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; status == ND_OK && flow < matrix->flows.count; flow++) {
            const int policy = problem->policy_of[index][flow];
            if (policy != ND_NONE && places[policy] > 0) {
                status = steer(matrix, flow, &tuning->steerings.items[places[policy] - 1], error);
            }
        }
    }
    free(places);
    return status;
}

nd_status nd_tuning_apply(const nd_tune_problem *problem, const nd_tuning *tuning,
                          nd_network *network, nd_error *error) {
    if (tuning->weights != NULL) {
        apply_weights(problem, tuning->weights, network);
    }
    return tuning->steerings.count > 0 ? apply_steerings(problem, tuning, network, error) : ND_OK;
}

nd_status nd_tuned_copy(const nd_tune_problem *problem, const nd_tuning *tuning, nd_network **tuned,
                        nd_error *error) {
    *tuned = nd_network_copy(problem->network);
    ND_TRY_MEMORY(*tuned != NULL, error);
    const nd_status status = nd_tuning_apply(problem, tuning, *tuned, error);
    if (status != ND_OK) {
        nd_network_free(*tuned);
        *tuned = NULL;
    }
    return status;
}

void nd_tuning_free(nd_tuning *tuning) {
    free(tuning->weights);
    free(tuning->steerings.items);
    *tuning = (nd_tuning){0};
}
