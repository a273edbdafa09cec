#include "size/cases.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "model/circuits.h"

nd_status nd_cases_create(nd_cases *cases, const nd_network *network,
                          const bool survives[ND_RISK_KINDS], nd_error *error) {
    *cases = (nd_cases){.network = network};
    ND_TRY(nd_risks_add_each(&cases->risks, network, survives, error));
    if ((cases->risks.list.count + 1.0) * network->matrices.count > INT_MAX) {
        return ND_FAIL(error, "%d matrices through %d failures are too many: give fewer matrices",
                       network->matrices.count, cases->risks.list.count);
    }
    cases->count = (cases->risks.list.count + 1) * network->matrices.count;
    cases->waivers = ND_NEW(&cases->pool, nd_waiver, cases->count);
    cases->down_links = ND_NEW(&cases->pool, bool, network->links.count);
    cases->down_nodes = ND_NEW(&cases->pool, bool, network->nodes.count);
    cases->halves = ND_NEW(&cases->pool, int, network->links.count);
    return cases->pool.failed ? ND_OUT_OF_MEMORY(error)
                              : nd_find_halves(network, cases->halves, error);
}

void nd_cases_free(nd_cases *cases) {
    nd_risks_free(&cases->risks);
    nd_pool_free(&cases->pool);
}

const char *nd_case_name(nd_cases *cases, int number) {
    const int risk = nd_case_risk(cases, number);
    const char *matrix = nd_network_text(cases->network, nd_case_matrix(cases, number)->name);
    if (risk == ND_NONE) {
        return cases->network->matrices.count == 1 ? "base" : matrix;
    }
    const char *failure = nd_name(&cases->risks.names, risk);
    return cases->network->matrices.count == 1
               ? failure
               : nd_pool_format(&cases->pool, "%s, %s", matrix, failure);
}

nd_state nd_case_strike(nd_cases *cases, int number) {
    const int risk = nd_case_risk(cases, number);
    const nd_matrix *eased = cases->waivers[number].eased;
    memset(cases->down_links, 0, (size_t)cases->network->links.count * sizeof(bool));
    memset(cases->down_nodes, 0, (size_t)cases->network->nodes.count * sizeof(bool));
    if (risk != ND_NONE) {
        nd_risk_strike(&cases->risks, risk, cases->down_links, cases->down_nodes);
    }
    return (nd_state){.network = cases->network,
                      .matrix = eased != NULL ? eased : nd_case_matrix(cases, number),
                      .down_links = risk == ND_NONE ? NULL : cases->down_links};
}

/* Each profile gets a twin without delay targets. The paths and names stay the matrix's own. */
bool nd_case_ease(nd_cases *cases, int number, const nd_evaluation *ample) {
    const nd_matrix *matrix = ample->matrix;
    const int count = matrix->profiles.count;
    nd_matrix *eased = ND_NEW(&cases->pool, nd_matrix, 1);
    nd_flow *flows = ND_NEW(&cases->pool, nd_flow, matrix->flows.count);
    nd_profile *profiles = ND_NEW(&cases->pool, nd_profile, 2 * (size_t)count);
    if (cases->pool.failed) {
        return false;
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
    return cases->waivers[number].eased != NULL;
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
