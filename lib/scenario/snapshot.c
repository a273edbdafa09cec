#include "scenario/snapshot.h"

#include <math.h>

#include "eval/bottleneck.h"
#include "eval/judge.h"

nd_status nd_trial_run(nd_trial *trial, const nd_scenarios *scenarios, const nd_scenario *scenario,
                       int threads, nd_error *error) {
    const nd_network *network = scenarios->network;
    const nd_matrix *matrix = &network->matrices.items[scenario->matrix];
    *trial = (nd_trial){.scenarios = scenarios, .scenario = *scenario, .matrix = *matrix};
    trial->matrix.flows.items = ND_NEW(&trial->pool, nd_flow, matrix->flows.count);
    trial->down_links = ND_NEW(&trial->pool, bool, network->links.count);
    trial->down_nodes = ND_NEW(&trial->pool, bool, network->nodes.count);
    if (trial->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        trial->matrix.flows.items[flow] = matrix->flows.items[flow];
        trial->matrix.flows.items[flow].amount *= scenario->factor;
    }
    nd_scenario_outage(scenarios, scenario, trial->down_links, trial->down_nodes);
    const nd_state state = {network, &trial->matrix, trial->down_links, trial->down_nodes};
    return nd_evaluate(&state, threads, &trial->evaluation, error);
}

static double severity_of_value(double value) {
    if (isnan(value)) {
        return ND_SEVERITY_UNKNOWN;
    }
    return isinf(value) ? ND_SEVERITY_FULL : value;
}

static double severity_of(const nd_evaluation *evaluation, int flow) {
    const bool is_call = nd_flow_profile(evaluation->matrix, flow)->traffic == ND_CALLS;
    const double value = is_call ? evaluation->mean[flow] : evaluation->worst[flow];
    if (evaluation->standings[flow] >= ND_OVERLOADED) {
        return evaluation->standings[flow] == ND_UNROUTED ? ND_SEVERITY_UNROUTED
                                                          : ND_SEVERITY_OVERLOADED;
    }
    return severity_of_value(value);
}

static void record_measures(const nd_trial *trial, int flow, nd_worst_cases *worst) {
    const nd_evaluation *evaluation = &trial->evaluation;
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        if (worst->measures[measure] != NULL && evaluation->standings[flow] != ND_UNROUTED) {
            nd_worst_see(&worst->measures[measure][trial->scenario.matrix][flow],
                         severity_of_value(nd_flow_measure(evaluation, flow, measure)), false,
                         &trial->scenario);
        }
    }
}

/* A trunk group has no target of its own: it fails when it is the bottleneck of a flow that does.
 */
static nd_status record_trunks(const nd_trial *trial, nd_worst *trunks, nd_error *error) {
    const nd_evaluation *evaluation = &trial->evaluation;
    for (int link = 0; link < evaluation->network->links.count; link++) {
        if (evaluation->network->links.items[link].trunks > 0) {
            nd_worst_see(&trunks[link], evaluation->blocking.loss[link].blocking, false,
                         &trial->scenario);
        }
    }
    if (evaluation->totals.flow_counts[ND_MISSED] == 0 || evaluation->totals.call_erlangs == 0) {
        return ND_OK;
    }
    nd_pool scratch = {0};
    const int *bottlenecks = nd_flow_bottlenecks(evaluation, &scratch);
    for (int flow = 0; bottlenecks != NULL && flow < trial->matrix.flows.count; flow++) {
        if (evaluation->standings[flow] == ND_MISSED &&
            nd_flow_profile(&trial->matrix, flow)->traffic == ND_CALLS) {
            nd_worst_merge(&trunks[bottlenecks[flow]],
                           (nd_worst){0, ND_NONE, trial->scenario.year});
        }
    }
    nd_pool_free(&scratch);
    return bottlenecks == NULL ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

nd_status nd_trial_record(const nd_trial *trial, nd_worst_cases *worst, nd_error *error) {
    const nd_evaluation *evaluation = &trial->evaluation;
    nd_worst_see_loads(worst, evaluation->network, &evaluation->loads, &trial->scenario);
    for (int flow = 0; flow < trial->matrix.flows.count; flow++) {
        const nd_flow *item = &trial->matrix.flows.items[flow];
        if (item->amount > 0 && !trial->down_nodes[item->from] && !trial->down_nodes[item->to]) {
            nd_worst_see(&worst->flows[trial->scenario.matrix][flow], severity_of(evaluation, flow),
                         evaluation->standings[flow] != ND_FINE, &trial->scenario);
            record_measures(trial, flow, worst);
        }
    }
    return record_trunks(trial, worst->trunks, error);
}

void nd_trial_free(nd_trial *trial) {
    nd_evaluation_free(&trial->evaluation);
    nd_pool_free(&trial->pool);
}
