#include "size/audit.h"

#include <math.h>
#include <stdlib.h>

#include "eval/judge.h"

typedef struct {
    nd_cases *cases;
    const bool *is_sized;
    int threads;
    nd_audit *audit;
    unsigned char *intact; /* the standings of the matrix in hand, with nothing down */
    int worst_case;
    double worst_stranded, worst_strain;
} auditor;

static bool plan_holds(const auditor *check, int number, const nd_evaluation *evaluation) {
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        if (check->is_sized[traffic] && !check->cases->waivers[number].is_dropped[traffic] &&
            !nd_layer_holds(evaluation, traffic)) {
            return false;
        }
    }
    return true;
}

/* Traffic is paid for on the intact network, in the matrix that sends most. */
static void note_use(auditor *check, int number, const nd_evaluation *evaluation) {
    for (int arc = 0; arc < nd_arc_count(evaluation->network); arc += 2) {
        const int link = nd_arc_link(arc);
        const double load_bps = evaluation->loads.bps[arc] + evaluation->loads.bps[arc + 1];
        const int half = check->cases->halves[link];
        if (load_bps > 0 || evaluation->blocking.offered_erlangs[link] > 0) {
            check->audit->is_used[link] = check->audit->is_used[half == ND_NONE ? link : half] =
                true;
        }
        if (nd_case_risk(check->cases, number) == ND_NONE) {
            check->audit->routing_costs[link] =
                fmax(check->audit->routing_costs[link],
                     evaluation->network->links.items[link].routing_cost * load_bps / 1e6);
        }
    }
}

/* The greatest ratio of a figure to its target. */
static double strain_of(const nd_evaluation *evaluation) {
    const nd_network *network = evaluation->network;
    double strain = fmax(0, evaluation->totals.mean_delay_s / network->targets.mean_delay_s);
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        strain =
            fmax(strain, evaluation->utilization[arc] / nd_link_max_utilization(network, link));
    }
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        if (evaluation->matrix->flows.items[flow].amount > 0) {
            const double ratio = nd_flow_strain(evaluation, flow).ratio;
            strain = evaluation->standings[flow] == ND_UNROUTED ? strain : fmax(strain, ratio);
        }
    }
    return strain;
}

static void note_worst(auditor *check, int number, const nd_totals *totals, double strain) {
    nd_totals_raise(&check->audit->worst, totals);
    const double stranded = totals->flow_counts[ND_UNROUTED];
    if (stranded > check->worst_stranded ||
        (stranded == check->worst_stranded && strain > check->worst_strain)) {
        check->worst_case = number;
        check->worst_stranded = stranded;
        check->worst_strain = strain;
    }
}

static void note_intact(auditor *check, int number, const nd_evaluation *evaluation) {
    nd_audit *found = check->audit;
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        check->intact[flow] = evaluation->standings[flow];
    }
    if (number > 0 && evaluation->totals.flow_counts[ND_UNROUTED] > 0) {
        const nd_shortfall shortfall = {.matrix = evaluation->matrix, .risk = ND_NONE};
        found->has_unrouted_matrix = true;
        found->pool.failed |= !ND_PUSH(&found->shortfalls, shortfall);
    }
}

static void note_failure(auditor *check, int number, const nd_evaluation *evaluation) {
    nd_audit *found = check->audit;
    const int risk = nd_case_risk(check->cases, number);
    const char *reason = check->cases->waivers[number].reason;
    nd_shortfall shortfall = {.matrix = evaluation->matrix, .risk = risk};
    for (int flow = evaluation->matrix->flows.count - 1; flow >= 0; flow--) {
        if (evaluation->standings[flow] == ND_UNROUTED && check->intact[flow] != ND_UNROUTED) {
            shortfall.cut_off_count++;
            shortfall.cut_off_flow = flow;
        }
    }
    if (found->unprotected[risk] != NULL || (shortfall.cut_off_count == 0 && reason == NULL)) {
        return;
    }
    shortfall.reason = reason == NULL ? NULL : nd_pool_format(&found->pool, "%s", reason);
    found->unprotected[risk] =
        nd_pool_format(&found->pool, "%s", nd_name(&check->cases->risks.names, risk));
    found->unprotected_count++;
    found->pool.failed |= !ND_PUSH(&found->shortfalls, shortfall);
}

/* The plan is held to the eased targets, but the figures are judged by the real ones. */
static nd_status audit_case(auditor *check, int number, nd_evaluation *evaluation,
                            nd_error *error) {
    nd_cases *cases = check->cases;
    const nd_state one = nd_case_strike(cases, number);
    ND_TRY(nd_evaluate(&one, check->threads, evaluation, error));
    if (!plan_holds(check, number, evaluation)) {
        return ND_FAIL_SYSTEM(error, "the plan failed its check, which is a fault in netdim");
    }
    evaluation->matrix = nd_case_matrix(cases, number);
    const double strain = cases->count > 1 ? strain_of(evaluation) : 0;
    note_use(check, number, evaluation);
    if (one.down_links == NULL) {
        note_intact(check, number, evaluation);
    } else {
        nd_judge(evaluation, cases->down_nodes);
        note_failure(check, number, evaluation);
    }
    note_worst(check, number, &evaluation->totals, strain);
    return ND_OK;
}

static nd_status audit_all(auditor *check, nd_error *error) {
    nd_audit *found = check->audit;
    ND_TRY(audit_case(check, 0, &found->first, error));
    for (int number = 1; number < check->cases->count; number++) {
        nd_evaluation evaluation;
        const nd_status status = audit_case(check, number, &evaluation, error);
        nd_evaluation_free(&evaluation);
        ND_TRY(status);
    }
    const char *name = nd_case_name(check->cases, check->worst_case);
    found->worst_case = name == NULL ? NULL : nd_pool_format(&found->pool, "%s", name);
    return check->cases->pool.failed || found->pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

nd_status nd_audit_plan(nd_cases *cases, const bool is_sized[2], int threads, nd_audit *audit,
                        nd_error *error) {
    const nd_network *network = cases->network;
    int most_flows = 0;
    for (int index = 0; index < network->matrices.count; index++) {
        const int count = network->matrices.items[index].flows.count;
        most_flows = count > most_flows ? count : most_flows;
    }
    *audit = (nd_audit){.case_count = cases->count,
                        .risk_count = cases->risks.list.count,
                        .worst = nd_totals_of_nothing()};
    audit->unprotected = ND_NEW(&audit->pool, const char *, audit->risk_count);
    audit->routing_costs = ND_NEW(&audit->pool, double, network->links.count);
    audit->is_used = ND_NEW(&audit->pool, bool, network->links.count);
    auditor check = {.cases = cases,
                     .is_sized = is_sized,
                     .threads = threads,
                     .audit = audit,
                     .intact = ND_NEW(&audit->pool, unsigned char, most_flows)};
    return audit->pool.failed ? ND_OUT_OF_MEMORY(error) : audit_all(&check, error);
}

void nd_audit_free(nd_audit *audit) {
    nd_evaluation_free(&audit->first);
    free(audit->shortfalls.items);
    nd_pool_free(&audit->pool);
}
