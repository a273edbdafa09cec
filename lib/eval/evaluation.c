#include "eval/evaluation.h"

#include <math.h>
#include <string.h>

#include "eval/judge.h"
#include "eval/layers.h"
#include "model/voice.h"

nd_status nd_check_modelled(const nd_network *network, const nd_matrix *matrix, nd_error *error) {
    ND_TRY(nd_check_voice(network, error));
    ND_TRY(nd_check_packets(network, matrix, error));
    return nd_check_calls(network, matrix, error);
}

bool nd_is_plain_packets(const nd_network *network, const nd_matrix *matrix) {
    return !nd_matrix_has(matrix, ND_CALLS) && !nd_has_voice(network) &&
           nd_has_plain_packets(network, matrix);
}

void nd_mark_unrouted(nd_evaluation *evaluation, const nd_ints *flows, double value) {
    for (int at = 0; at < flows->count; at++) {
        const int flow = flows->items[at];
        evaluation->standings[flow] = ND_UNROUTED;
        if (nd_routed_share(evaluation, flow) > 0) {
            evaluation->mean[flow] /= nd_routed_share(evaluation, flow);
        } else {
            evaluation->mean[flow] = evaluation->worst[flow] = value;
        }
    }
}

nd_status nd_evaluate_by(const nd_state *state, nd_mutual_method method, int threads,
                         nd_evaluation *evaluation, nd_error *error) {
    const nd_network *network = state->network;
    const nd_matrix *matrix = state->matrix;
    *evaluation = (nd_evaluation){.network = network, .matrix = matrix};
    evaluation->network = nd_state_without_failed_voice(
                              nd_state_with_targets(*state, &evaluation->pool), &evaluation->pool)
                              .network;
    ND_TRY(nd_check_modelled(network, matrix, error));
    evaluation->mean = ND_NEW(&evaluation->pool, double, matrix->flows.count);
    evaluation->worst = ND_NEW(&evaluation->pool, double, matrix->flows.count);
    evaluation->standings = ND_NEW(&evaluation->pool, unsigned char, matrix->flows.count);
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        if (nd_measure_is_used(network, measure)) {
            evaluation->measures[measure] = ND_NEW(&evaluation->pool, double, matrix->flows.count);
        }
    }
    ND_TRY_MEMORY(!evaluation->pool.failed, error);
    /* Already zero, but a fresh page that is read before it is written faults twice. */
    memset(evaluation->mean, 0, (size_t)matrix->flows.count * sizeof(double));
    memset(evaluation->worst, 0, (size_t)matrix->flows.count * sizeof(double));
    ND_TRY(nd_evaluate_packets(evaluation, state, threads, error));
    ND_TRY(nd_evaluate_calls(evaluation, state, method, error));
    nd_judge(evaluation, state->down_nodes);
    return ND_OK;
}

nd_status nd_evaluate(const nd_state *state, int threads, nd_evaluation *evaluation,
                      nd_error *error) {
    return nd_evaluate_by(state, ND_MUTUAL_SAMPLED, threads, evaluation, error);
}

void nd_evaluation_free(nd_evaluation *evaluation) {
    nd_packet_routes_free(&evaluation->packet_routes);
    nd_call_routes_free(&evaluation->call_routes);
    nd_blocking_free(&evaluation->blocking);
    nd_notes_free(&evaluation->warnings);
    nd_pool_free(&evaluation->pool);
}

double nd_flow_measure(const nd_evaluation *evaluation, int flow, nd_measure measure) {
    const nd_standing standing = evaluation->standings[flow];
    if (nd_flow_profile(evaluation->matrix, flow)->traffic != ND_MEASURES[measure].traffic ||
        standing == ND_UNROUTED) {
        return NAN;
    }
    if (evaluation->measures[measure] != NULL) {
        return evaluation->measures[measure][flow];
    }
    return measure == ND_PERCENTILE_DELAY || standing == ND_OVERLOADED ? NAN : 0;
}
