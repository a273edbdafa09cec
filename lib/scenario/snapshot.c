#include "scenario/snapshot.h"

#include "eval/bottleneck.h"

static void scale_flows(nd_snapshot *snapshot) {
    const nd_matrix *matrix = snapshot->state.matrix;
    nd_flow *flows = ND_NEW(&snapshot->pool, nd_flow, matrix->flows.count);
    for (int flow = 0; flows != NULL && flow < matrix->flows.count; flow++) {
        flows[flow] = matrix->flows.items[flow];
        flows[flow].amount *= nd_flow_factor(&snapshot->scenario, nd_flow_profile(matrix, flow));
    }
    snapshot->scaled = *matrix;
    snapshot->scaled.flows.items = flows;
    snapshot->state.matrix = &snapshot->scaled;
}

nd_status nd_snapshot_take(nd_snapshot *snapshot, const nd_scenarios *scenarios,
                           const nd_scenario *scenario, int threads, nd_error *error) {
    *snapshot = (nd_snapshot){.scenario = *scenario, .whole = scenarios->network};
    snapshot->state = nd_scenario_state(scenarios, scenario, &snapshot->pool);
    if (scenario->factor != 1 || scenario->year > 0) {
        scale_flows(snapshot);
    }
    return snapshot->pool.failed
               ? ND_OUT_OF_MEMORY(error)
               : nd_evaluate(&snapshot->state, threads, &snapshot->evaluation, error);
}

static void record_measures(const nd_snapshot *snapshot, int flow, nd_worst_cases *worst) {
    const nd_evaluation *evaluation = &snapshot->evaluation;
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        if (worst->measures[measure] != NULL && evaluation->standings[flow] != ND_UNROUTED) {
            nd_worst_see_flow(&worst->measures[measure][snapshot->scenario.matrix][flow], ND_FINE,
                              nd_flow_measure(evaluation, flow, measure), &snapshot->scenario);
        }
    }
}

/* A trunk group has no target of its own: it fails when it is the bottleneck of a flow that does.
 */
static nd_status record_trunks(const nd_snapshot *snapshot, nd_worst *trunks, nd_error *error) {
    const nd_evaluation *evaluation = &snapshot->evaluation;
    for (int link = 0; link < evaluation->network->links.count; link++) {
        if (evaluation->network->links.items[link].trunks > 0) {
            nd_worst_see(&trunks[link], evaluation->blocking.loss[link].blocking, false,
                         &snapshot->scenario);
        }
    }
    if (evaluation->totals.flow_counts[ND_MISSED] == 0 || evaluation->totals.call_erlangs == 0) {
        return ND_OK;
    }
    nd_pool scratch = {0};
    const int *bottlenecks = nd_flow_bottlenecks(evaluation, &scratch);
    for (int flow = 0; bottlenecks != NULL && flow < evaluation->matrix->flows.count; flow++) {
        if (evaluation->standings[flow] == ND_MISSED &&
            nd_flow_profile(evaluation->matrix, flow)->traffic == ND_CALLS) {
            nd_worst_merge(&trunks[bottlenecks[flow]],
                           (nd_worst){0, ND_NONE, snapshot->scenario.year});
        }
    }
    nd_pool_free(&scratch);
    return ND_MEMORY_STATUS(bottlenecks != NULL, error);
}

nd_status nd_snapshot_record(const nd_snapshot *snapshot, nd_worst_cases *worst, nd_error *error) {
    const nd_evaluation *evaluation = &snapshot->evaluation;
    nd_worst_see_loads(worst, snapshot->whole, evaluation->network, &evaluation->loads,
                       &snapshot->scenario);
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        const nd_flow *item = &evaluation->matrix->flows.items[flow];
        if (item->amount > 0 && !nd_node_is_down(&snapshot->state, item->from) &&
            !nd_node_is_down(&snapshot->state, item->to)) {
            const bool is_call = nd_flow_profile(evaluation->matrix, flow)->traffic == ND_CALLS;
            nd_worst_see_flow(
                &worst->flows[snapshot->scenario.matrix][flow], evaluation->standings[flow],
                is_call ? evaluation->mean[flow] : evaluation->worst[flow], &snapshot->scenario);
            record_measures(snapshot, flow, worst);
        }
    }
    nd_worst_see_tunnels(worst, evaluation->network, evaluation->packet_routes.graph.placement,
                         &snapshot->scenario);
    return record_trunks(snapshot, worst->trunks, error);
}

void nd_snapshot_free(nd_snapshot *snapshot) {
    nd_evaluation_free(&snapshot->evaluation);
    nd_pool_free(&snapshot->pool);
}
