/* Every case is screened, and those are evaluated in full that may fail, may cut flows off, or may
 * give one of the worst figures. The findings are then taken in the order of the cases. */
#include "size/audit.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "eval/judge.h"
#include "model/targets.h"
#include "scenario/screen.h"

typedef struct {
    bool is_evaluated;
    nd_totals totals;
    double strain;
    int cut_off_count, cut_off_flow; /* of the flows that have a path with nothing down */
} finding;

/* What is kept of a matrix with nothing down. */
typedef struct {
    bool *is_unrouted; /* by flow */
    double *loads_bps; /* by link */
} intact_matrix;

typedef struct auditor auditor;
typedef bool case_test(const auditor *check, int number);

struct auditor {
    const nd_cases *cases;
    const bool *is_sized;
    nd_audit *audit;
    nd_screen screen;
    finding *findings;                       /* by case */
    intact_matrix *intact;                   /* by matrix */
    atomic_bool *is_loaded;                  /* by link */
    nd_totals highest;                       /* of the cases that the screen clears */
    double least_utilization, least_delay_s; /* of all targets; NAN for none */
    double worst_strain;                     /* so far */
    nd_pool pool;
};

static bool plan_holds(const auditor *check, int number, const nd_evaluation *evaluation) {
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        if (check->is_sized[traffic] && !check->cases->waivers[number].is_dropped[traffic] &&
            !nd_layer_holds(evaluation, traffic)) {
            return false;
        }
    }
    return true;
}

/* The greatest ratio of a figure to its target, among the flows that are offered and routed. */
static double strain_of(const nd_evaluation *evaluation, const nd_state *state) {
    const nd_network *network = evaluation->network;
    double strain = fmax(0, evaluation->totals.mean_delay_s / network->targets.mean_delay_s);
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        strain =
            fmax(strain, evaluation->utilization[arc] / nd_link_max_utilization(network, link));
    }
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        const nd_flow *item = &evaluation->matrix->flows.items[flow];
        if (item->amount > 0 && !nd_node_is_down(state, item->from) &&
            !nd_node_is_down(state, item->to)) {
            const double ratio = nd_flow_strain(evaluation, flow).ratio;
            strain = evaluation->standings[flow] == ND_UNROUTED ? strain : fmax(strain, ratio);
        }
    }
    return strain;
}

static void note_loads(const auditor *check, const nd_scenario *scenario,
                       const nd_evaluation *evaluation) {
    for (int arc = 0; arc < nd_arc_count(evaluation->network); arc += 2) {
        const int link = nd_arc_link(arc);
        const double load_bps = evaluation->loads.bps[arc] + evaluation->loads.bps[arc + 1];
        if (load_bps > 0 || evaluation->blocking.offered_erlangs[link] > 0) {
            atomic_store_explicit(&check->is_loaded[link], true, memory_order_relaxed);
        }
        if (scenario->risk_count == 0) {
            check->intact[scenario->matrix].loads_bps[link] = load_bps;
        }
    }
}

static void note_unrouted(const auditor *check, const nd_scenario *scenario,
                          const nd_evaluation *evaluation) {
    bool *was_unrouted = check->intact[scenario->matrix].is_unrouted;
    finding *found = &check->findings[scenario->number];
    for (int flow = evaluation->matrix->flows.count - 1; flow >= 0; flow--) {
        if (evaluation->standings[flow] != ND_UNROUTED) {
            continue;
        }
        if (scenario->risk_count == 0) {
            was_unrouted[flow] = true;
        } else if (!was_unrouted[flow]) {
            found->cut_off_count++;
            found->cut_off_flow = flow;
        }
    }
}

/* The plan is held to the eased targets, but the figures are judged by the real ones. */
static nd_status read_case(void *context, int number, nd_evaluation *evaluation, nd_status status,
                           nd_error *error) {
    const auditor *check = context;
    ND_TRY(status);
    if (!plan_holds(check, number, evaluation)) {
        return ND_FAIL_SYSTEM(error, "the plan failed its check, which is a fault in netdim");
    }
    nd_pool pool = {0};
    const nd_scenario scenario = nd_scenario_at(&check->cases->scenarios, number);
    const nd_state real = nd_scenario_state(&check->cases->scenarios, &scenario, &pool);
    const bool is_eased = evaluation->matrix != real.matrix;
    evaluation->matrix = real.matrix;
    const double strain = check->cases->count > 1 ? strain_of(evaluation, &real) : 0;
    if (is_eased) {
        nd_judge(evaluation, real.down_nodes);
    }
    check->findings[number] =
        (finding){.is_evaluated = true, .totals = evaluation->totals, .strain = strain};
    note_loads(check, &scenario, evaluation);
    note_unrouted(check, &scenario, evaluation);
    status = pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
    nd_pool_free(&pool);
    return status;
}

static nd_status evaluate_those(auditor *check, case_test *is_wanted, nd_error *error) {
    const nd_cases *cases = check->cases;
    nd_ints numbers = {0};
    bool has_room = true;
    for (int number = 0; has_room && number < cases->count; number++) {
        if (!check->findings[number].is_evaluated && is_wanted(check, number)) {
            has_room = ND_PUSH(&numbers, number);
        }
    }
    const nd_status status =
        has_room ? nd_cases_evaluate(cases, &numbers, cases->network, read_case, check, error)
                 : ND_OUT_OF_MEMORY(error);
    free(numbers.items);
    return status;
}

static bool is_intact(const auditor *check, int number) {
    return nd_case_failure(check->cases, number) == ND_NONE;
}

static bool is_in_doubt(const auditor *check, int number) {
    return !nd_screen_clears(&check->screen, number) ||
           check->cases->waivers[number].reason != NULL ||
           check->screen.totals[number].flow_counts[ND_UNROUTED] > 0;
}

static bool may_reach(double screened, double figure) {
    return screened >= figure * (1 - ND_SCREEN_MARGIN);
}

static bool may_be_worst(const auditor *check, int number) {
    if (is_in_doubt(check, number)) {
        return true;
    }
    const nd_totals *totals = &check->screen.totals[number];
    return may_reach(totals->max_utilization, check->highest.max_utilization) ||
           may_reach(totals->mean_delay_s, check->highest.mean_delay_s) ||
           may_reach(totals->worst_delay_s, check->highest.worst_delay_s);
}

/* For a case that the screen clears, as if its worst figures had the tightest targets. */
static bool may_strain_most(const auditor *check, int number) {
    const nd_totals *totals = &check->screen.totals[number];
    return may_reach(totals->max_utilization / check->least_utilization, check->worst_strain) ||
           may_reach(totals->worst_delay_s / check->least_delay_s, check->worst_strain);
}

/* Of failures, since every intact case has been evaluated. */
static void find_tightest_targets(auditor *check) {
    const nd_network in_failure = nd_network_in_failure(check->cases->network);
    const nd_network *network = &in_failure;
    check->least_utilization = NAN;
    for (int link = 0; link < network->links.count; link++) {
        check->least_utilization =
            fmin(check->least_utilization,
                 nd_link_max_utilization(network, &network->links.items[link]));
    }
    check->least_delay_s =
        nd_tightest_delay_s(network, network->matrices.items, network->matrices.count);
}

static nd_status evaluate_all(auditor *check, nd_error *error) {
    const nd_cases *cases = check->cases;
    /* Not from the kept routes, since it outlives them. */
    nd_evaluation *first = &check->audit->first;
    const nd_status status =
        nd_evaluate(ND_INTACT(cases->network, &cases->network->matrices.items[0]), cases->threads,
                    first, error);
    ND_TRY(read_case(check, 0, first, status, error));
    ND_TRY(evaluate_those(check, is_intact, error));
    ND_TRY(nd_screen_run(&check->screen, 0, cases->count, error));
    for (int number = 0; number < cases->count; number++) {
        if (!is_in_doubt(check, number)) {
            nd_totals_raise(&check->highest, &check->screen.totals[number]);
        }
    }
    ND_TRY(evaluate_those(check, may_be_worst, error));
    for (int number = 0; number < cases->count; number++) {
        check->worst_strain = fmax(check->worst_strain, check->findings[number].strain);
    }
    find_tightest_targets(check);
    return evaluate_those(check, may_strain_most, error);
}

static const char *failure_name(const nd_risks *risks, const nd_scenario *scenario, nd_pool *pool) {
    const char *name = "";
    for (int at = 0; at < scenario->risk_count && name != NULL; at++) {
        name = nd_pool_format(pool, "%s%s%s", name, at > 0 ? " + " : "",
                              nd_name(&risks->names, scenario->risks[at]));
    }
    return name;
}

static void note_shortfall(const auditor *check, const nd_scenario *scenario) {
    nd_audit *audit = check->audit;
    const finding *found = &check->findings[scenario->number];
    const char *reason = check->cases->waivers[scenario->number].reason;
    const int failure = nd_case_failure(check->cases, scenario->number);
    nd_shortfall shortfall = {&check->cases->network->matrices.items[scenario->matrix], failure,
                              NULL, found->cut_off_count, found->cut_off_flow};
    if (failure == ND_NONE) {
        if (scenario->number == 0 || found->totals.flow_counts[ND_UNROUTED] == 0) {
            return;
        }
        audit->has_unrouted_matrix = true;
    } else {
        if (audit->unprotected[failure] != NULL || (found->cut_off_count == 0 && reason == NULL)) {
            return;
        }
        shortfall.reason = reason == NULL ? NULL : nd_pool_format(&audit->pool, "%s", reason);
        audit->unprotected[failure] =
            failure_name(&check->cases->scenarios.risks, scenario, &audit->pool);
        audit->unprotected_count++;
    }
    audit->pool.failed |= !ND_PUSH(&audit->shortfalls, shortfall);
}

static bool is_worse(const finding *one, const finding *other) {
    const int more_stranded =
        one->totals.flow_counts[ND_UNROUTED] - other->totals.flow_counts[ND_UNROUTED];
    return more_stranded > 0 || (more_stranded == 0 && one->strain > other->strain);
}

static void gather_cases(const auditor *check) {
    const nd_scenarios *scenarios = &check->cases->scenarios;
    nd_scenario worst = nd_scenario_at(scenarios, 0);
    for (int number = 0; number < check->cases->count; number++) {
        const finding *found = &check->findings[number];
        if (found->is_evaluated) {
            const nd_scenario scenario = nd_scenario_at(scenarios, number);
            nd_totals_raise(&check->audit->worst, &found->totals);
            if (scenario.risk_count == 0) {
                nd_totals_raise(&check->audit->worst_intact, &found->totals);
            }
            note_shortfall(check, &scenario);
            worst = is_worse(found, &check->findings[worst.number]) ? scenario : worst;
        }
    }
    check->audit->worst_case = nd_scenario_name(scenarios, &worst, &check->audit->pool);
}

/* Traffic is paid for on the intact network, in the matrix that sends most. */
static void gather_links(const auditor *check) {
    const nd_network *network = check->cases->network;
    nd_audit *audit = check->audit;
    for (int link = 0; link < network->links.count; link++) {
        const int half = check->cases->halves[link];
        if (check->is_loaded[link] || nd_screen_has_loaded(&check->screen, link)) {
            audit->is_used[link] = audit->is_used[half == ND_NONE ? link : half] = true;
        }
        for (int matrix = 0; matrix < network->matrices.count; matrix++) {
            audit->routing_costs[link] =
                fmax(audit->routing_costs[link], network->links.items[link].routing_cost *
                                                     check->intact[matrix].loads_bps[link] / 1e6);
        }
    }
}

static nd_status audit_all(auditor *check, nd_error *error) {
    const nd_cases *cases = check->cases;
    const nd_network *network = cases->network;
    check->findings = ND_NEW(&check->pool, finding, cases->count);
    check->is_loaded = ND_NEW(&check->pool, atomic_bool, network->links.count);
    check->intact = ND_NEW(&check->pool, intact_matrix, network->matrices.count);
    for (int matrix = 0; check->intact != NULL && matrix < network->matrices.count; matrix++) {
        check->intact[matrix] =
            (intact_matrix){ND_NEW(&check->pool, bool, network->matrices.items[matrix].flows.count),
                            ND_NEW(&check->pool, double, network->links.count)};
    }
    if (check->pool.failed || check->audit->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    ND_TRY(nd_screen_create(&check->screen, &cases->scenarios, network, cases->threads, error));
    ND_TRY(evaluate_all(check, error));
    gather_cases(check);
    gather_links(check);
    return check->audit->pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

nd_status nd_audit_plan(const nd_cases *cases, const bool is_sized[2], nd_audit *audit,
                        nd_error *error) {
    const int link_count = cases->network->links.count;
    *audit = (nd_audit){.case_count = cases->count,
                        .failure_count = (int)cases->scenarios.outage_count - 1,
                        .worst = nd_totals_of_nothing(),
                        .worst_intact = nd_totals_of_nothing()};
    audit->unprotected = ND_NEW(&audit->pool, const char *, audit->failure_count);
    audit->routing_costs = ND_NEW(&audit->pool, double, link_count);
    audit->is_used = ND_NEW(&audit->pool, bool, link_count);
    auditor check = {
        .cases = cases, .is_sized = is_sized, .audit = audit, .highest = nd_totals_of_nothing()};
    const nd_status status = audit_all(&check, error);
    nd_screen_free(&check.screen);
    nd_pool_free(&check.pool);
    return status;
}

void nd_audit_free(nd_audit *audit) {
    nd_evaluation_free(&audit->first);
    free(audit->shortfalls.items);
    nd_pool_free(&audit->pool);
}
