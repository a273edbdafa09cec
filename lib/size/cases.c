#include "size/cases.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/system/parallel.h"
#include "model/edits/circuits.h"
#include "route/paths/areas.h"
#include "scenario/sweep.h"

/* Failures in sets are refused beyond what takes some minutes, since no time limit cuts a pass over
 * the cases short. The work is that of nd_scenario_work. */
#define MOST_CASES_IN_DEPTH 1e6
#define MOST_WORK_IN_DEPTH 5e10
#define OTHER_MODELS_SLOWDOWN 20

static nd_status check_depth(const nd_scenarios *scenarios, nd_error *error) {
    const nd_network *network = scenarios->network;
    const double work =
        nd_scenario_work(network) * (nd_is_plain_packets(network, &network->matrices.items[0]) &&
                                             nd_hierarchy_of(network) == ND_FLAT
                                         ? 1
                                         : OTHER_MODELS_SLOWDOWN);
    const double limit = floor(fmin(MOST_CASES_IN_DEPTH, MOST_WORK_IN_DEPTH / work));
    if (scenarios->options.depth > 1 && scenarios->count > limit) {
        return ND_FAIL(error,
                       "a depth of %d makes %s scenarios, and this network can be sized for %s: "
                       "lower --depth, or name the failures that matter, as in --fail AB+CD",
                       scenarios->options.depth, nd_show(ND_COUNT, scenarios->count).text,
                       nd_show(ND_COUNT, limit).text);
    }
    return ND_OK;
}

nd_status nd_cases_create(nd_cases *cases, const nd_network *network, int threads,
                          nd_error *error) {
    *cases = (nd_cases){.network = network, .threads = threads};
    ND_TRY(nd_scenarios_to_survive(&cases->scenarios, network, &cases->pool, error));
    ND_TRY(check_depth(&cases->scenarios, error));
    if (cases->scenarios.count > INT_MAX) {
        return ND_FAIL(error, "%d matrices through %d failures are too many: give fewer matrices",
                       network->matrices.count, cases->scenarios.risks.list.count);
    }
    ND_TRY(nd_scenarios_keep_routes(&cases->scenarios, threads, error));
    cases->count = (int)cases->scenarios.count;
    cases->waivers = ND_NEW(&cases->pool, nd_waiver, cases->count);
    cases->halves = ND_NEW(&cases->pool, int, network->links.count);
    return cases->pool.failed ? ND_OUT_OF_MEMORY(error)
                              : nd_find_halves(network, cases->halves, error);
}

static nd_status keep_waivers(nd_cases *cases, const nd_scenarios *former, nd_error *error) {
    const nd_scenarios *scenarios = &cases->scenarios;
    const nd_waiver *former_waivers = cases->waivers;
    ND_TRY(scenarios->count > INT_MAX
               ? ND_FAIL(error, "the matrices and failures are too many: give fewer matrices")
               : ND_OK);
    cases->count = (int)scenarios->count;
    cases->waivers = ND_NEW(&cases->pool, nd_waiver, cases->count);
    ND_TRY_MEMORY(cases->waivers != NULL, error);
    for (int number = 0; number < cases->count; number++) {
        const int risk = nd_case_failure(cases, number);
        const int former_risk =
            risk == ND_NONE
                ? ND_NONE
                : nd_names_find(&former->risks.names, nd_name(&scenarios->risks.names, risk));
        const int matrix = number / (int)scenarios->outage_count;
        if (former_risk != ND_NONE) {
            cases->waivers[number] =
                former_waivers[matrix * (int)former->outage_count + 1 + former_risk];
        }
    }
    return ND_OK;
}

nd_status nd_cases_take_bundles(nd_cases *cases, const nd_network *view, nd_error *error) {
    nd_scenarios former = cases->scenarios;
    nd_status status = nd_scenarios_create(&cases->scenarios, view, &former.options, error);
    cases->scenarios.network = cases->network;
    cases->scenarios.intact = former.intact;
    cases->scenarios.intact_count = former.intact_count;
    former.intact = NULL;
    former.intact_count = 0;
    status = status == ND_OK ? keep_waivers(cases, &former, error) : status;
    nd_scenarios_free(&former);
    return status;
}

void nd_cases_free(nd_cases *cases) {
    nd_scenarios_free(&cases->scenarios);
    nd_pool_free(&cases->pool);
}

int nd_case_failure(const nd_cases *cases, int number) {
    const int outage = number % (int)cases->scenarios.outage_count;
    return outage == 0 ? ND_NONE : outage - 1;
}

static nd_state state_on(const nd_cases *cases, int number, const nd_network *sized,
                         nd_pool *pool) {
    nd_scenarios scenarios = cases->scenarios;
    scenarios.network = sized; /* so that a bundle loses a share of the size that it has there */
    const nd_scenario scenario = nd_scenario_at(&cases->scenarios, number);
    const nd_matrix *eased = cases->waivers[number].eased;
    nd_state state = nd_scenario_state(&scenarios, &scenario, pool);
    state.matrix = eased != NULL ? eased : state.matrix;
    return state;
}

nd_state nd_case_state(const nd_cases *cases, int number, nd_pool *pool) {
    return state_on(cases, number, cases->network, pool);
}

typedef struct {
    const nd_cases *cases;
    const int *numbers;
    const nd_network *sized;
    int threads_per_case;
    nd_case_reader *read;
    void *context;
} case_pass;

static nd_status evaluate_case(void *context, int task, int worker, nd_error *error) {
    const case_pass *pass = context;
    (void)worker;
    nd_pool pool = {0};
    nd_evaluation evaluation = {0};
    const nd_state state = state_on(pass->cases, pass->numbers[task], pass->sized, &pool);
    nd_status status = pool.failed
                           ? ND_OUT_OF_MEMORY(error)
                           : nd_evaluate(&state, pass->threads_per_case, &evaluation, error);
    status = pass->read(pass->context, pass->numbers[task], &evaluation, status, error);
    nd_evaluation_free(&evaluation);
    nd_pool_free(&pool);
    return status;
}

nd_status nd_cases_evaluate(const nd_cases *cases, const nd_ints *numbers, const nd_network *sized,
                            nd_case_reader *read, void *context, nd_error *error) {
    const int worker_count = nd_worker_count(cases->threads, numbers->count);
    case_pass pass = {cases, numbers->items, sized, worker_count == 1 ? cases->threads : 1,
                      read,  context};
    return nd_parallel_for(numbers->count, worker_count, evaluate_case, &pass, error);
}

/* Each profile gets a twin without delay targets. The paths and names stay the matrix's own. */
void nd_case_ease(nd_cases *cases, int number, const nd_evaluation *ample) {
    const nd_matrix *matrix = ample->matrix;
    const int count = matrix->profiles.count;
    nd_matrix *eased = ND_NEW(&cases->pool, nd_matrix, 1);
    nd_flow *flows = ND_NEW(&cases->pool, nd_flow, matrix->flows.count);
    nd_profile *profiles = ND_NEW(&cases->pool, nd_profile, 2 * (size_t)count);
    if (cases->pool.failed) {
        return;
    }
    for (int at = 0; at < count; at++) {
        profiles[at] = profiles[count + at] = matrix->profiles.items[at];
        profiles[count + at].max_delay_s = INFINITY;
    }
    *eased = *matrix;
    eased->flows.items = flows;
    eased->profiles.items = profiles;
    eased->profiles.count = 2 * count;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        flows[flow] = matrix->flows.items[flow];
        if (ample->standings[flow] == ND_MISSED &&
            nd_flow_profile(matrix, flow)->traffic == ND_PACKETS) {
            flows[flow].profile += count;
            cases->waivers[number].eased = eased;
        }
    }
}

bool nd_layer_holds(const nd_evaluation *evaluation, nd_traffic traffic) {
    const nd_totals *totals = &evaluation->totals;
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        const nd_standing standing = evaluation->standings[flow];
        if ((standing == ND_MISSED || standing == ND_OVERLOADED) &&
            nd_flow_profile(evaluation->matrix, flow)->traffic == traffic) {
            return false;
        }
    }
    return traffic == ND_CALLS ||
           (totals->link_counts[ND_FINE] == evaluation->network->links.count &&
            !totals->mean_delay_missed);
}
