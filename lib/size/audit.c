#include "size/audit.h"

#include <math.h>

#include "eval/judge.h"
#include "eval/report/parts.h"

enum { MOST_NAMED_IN_VERDICT = 3 };

typedef struct {
    nd_cases *cases;
    nd_plan *plan;
    const nd_eval_options *options;
    nd_result *result;
    nd_evaluation first;   /* which the tables show */
    unsigned char *intact; /* the standings of the matrix in hand, with nothing down */
    bool *is_unprotected;  /* by risk */
    int unprotected_count;
    bool has_unrouted_matrix;
    nd_totals worst; /* its maxima alone are set */
    int worst_case;
    double worst_stranded, worst_strain;
    double *routing_costs; /* by link */
    bool *is_used;         /* by link */
} audit;

static bool plan_holds(const audit *check, int number, const nd_evaluation *evaluation) {
    for (nd_traffic traffic = ND_PACKETS; traffic <= ND_CALLS; traffic++) {
        if (check->plan->is_sized[traffic] && !check->cases->waivers[number].is_dropped[traffic] &&
            !nd_layer_holds(evaluation, traffic)) {
            return false;
        }
    }
    return true;
}

/* Traffic is paid for on the intact network, in the matrix that sends most. */
static void note_use(audit *check, int number, const nd_evaluation *evaluation) {
    for (int arc = 0; arc < nd_arc_count(evaluation->network); arc += 2) {
        const int link = nd_arc_link(arc);
        const double load_bps = evaluation->loads.bps[arc] + evaluation->loads.bps[arc + 1];
        check->is_used[link] |= load_bps > 0 || evaluation->blocking.offered_erlangs[link] > 0;
        if (nd_case_risk(check->cases, number) == ND_NONE) {
            check->routing_costs[link] =
                fmax(check->routing_costs[link],
                     evaluation->network->links.items[link].routing_cost * load_bps / 1e6);
        }
    }
}

static void charge_for_use(const audit *check) {
    nd_plan *plan = check->plan;
    for (int index = 0; index < check->cases->network->links.count; index++) {
        const nd_link *link = &plan->installed[index];
        const bool is_set_up =
            plan->keeps_installed && (link->capacity_bps > 0 || link->trunks > 0);
        const int half = check->cases->halves[index];
        const bool is_used = check->is_used[index] || (half != ND_NONE && check->is_used[half]);
        plan->use_costs[index] =
            check->routing_costs[index] + (is_used && !is_set_up ? link->setup_cost : 0);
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

static void note_worst(audit *check, int number, const nd_totals *totals, double strain) {
    nd_totals_raise(&check->worst, totals);
    const double stranded = totals->flow_counts[ND_UNROUTED];
    if (stranded > check->worst_stranded ||
        (stranded == check->worst_stranded && strain > check->worst_strain)) {
        check->worst_case = number;
        check->worst_stranded = stranded;
        check->worst_strain = strain;
    }
}

static void note_intact(audit *check, int number, const nd_evaluation *evaluation) {
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        check->intact[flow] = evaluation->standings[flow];
    }
    if (number > 0 && evaluation->totals.flow_counts[ND_UNROUTED] > 0) {
        check->has_unrouted_matrix = true;
        nd_notes_add(&check->result->warnings, "matrix \"%s\" has flows with no path",
                     nd_network_text(evaluation->network, evaluation->matrix->name));
    }
}

/* Warns once of each failure that cuts flows off or leaves a target out of reach. */
static void note_failure(audit *check, int number, const nd_evaluation *evaluation) {
    const int risk = nd_case_risk(check->cases, number);
    const char *name = nd_name(&check->cases->risks.names, risk);
    const char *reason = check->cases->waivers[number].reason;
    int stranded = 0;
    int example = ND_NONE;
    for (int flow = evaluation->matrix->flows.count - 1; flow >= 0; flow--) {
        if (evaluation->standings[flow] == ND_UNROUTED && check->intact[flow] != ND_UNROUTED) {
            stranded++;
            example = flow;
        }
    }
    if (check->is_unprotected[risk] || (stranded == 0 && reason == NULL)) {
        return;
    }
    check->is_unprotected[risk] = true;
    check->unprotected_count++;
    if (reason != NULL) {
        nd_notes_add(&check->result->warnings, "no plan protects against the failure of %s: %s",
                     name, reason);
        return;
    }
    nd_flow_name room;
    nd_notes_add(
        &check->result->warnings,
        "no plan protects against the failure of %s: it leaves %d flow%s with no path (%s%s)", name,
        stranded, nd_plural(stranded), stranded > 1 ? "such as " : "",
        nd_flow_id(evaluation->network, evaluation->matrix, example, &room));
}

/* The plan is held to the eased targets, but the figures are judged by the real ones. */
static nd_status audit_case(audit *check, int number, nd_evaluation *evaluation, nd_error *error) {
    nd_cases *cases = check->cases;
    const nd_case one = nd_case_strike(cases, number);
    ND_TRY(nd_evaluate(cases->network, one.matrix, one.down, check->options->threads, evaluation,
                       error));
    if (!plan_holds(check, number, evaluation)) {
        return ND_FAIL_SYSTEM(error, "the plan failed its check, which is a fault in netdim");
    }
    evaluation->matrix = nd_case_matrix(cases, number);
    const double strain = cases->count > 1 ? strain_of(evaluation) : 0;
    note_use(check, number, evaluation);
    if (one.down == NULL) {
        note_intact(check, number, evaluation);
    } else {
        nd_judge(evaluation, cases->down_nodes);
        note_failure(check, number, evaluation);
    }
    note_worst(check, number, &evaluation->totals, strain);
    return ND_OK;
}

static void replace_figure(nd_result *result, const char *key, double value) {
    const int column = nd_table_column(&result->summary, key);
    if (column != ND_NONE) {
        nd_row_number(&result->summary, column, value);
    }
}

static void replace_blocking(nd_result *result, const char *key, const char *label, double value) {
    const int column = nd_table_column(&result->summary, key);
    if (column != ND_NONE) {
        result->summary.columns.items[column].label = label;
    }
    replace_figure(result, key, value);
}

static void report_worst(const audit *check) {
    nd_result *result = check->result;
    nd_cases *cases = check->cases;
    replace_figure(result, "max_utilization", check->worst.max_utilization);
    replace_figure(result, "mean_delay_s", check->worst.mean_delay_s);
    replace_figure(result, "worst_delay_s", check->worst.worst_delay_s);
    replace_blocking(result, "mean_blocking", nd_blocking_label(&check->worst, "mean blocking"),
                     check->worst.mean_blocking);
    replace_blocking(result, "max_blocking", nd_blocking_label(&check->worst, "worst blocking"),
                     check->worst.max_blocking);
    nd_add_worst_measures(&check->worst, "", "", result);
    nd_summary_number(result, "scenarios", "scenarios", ND_COUNT, cases->count);
    nd_summary_text(result, "worst_scenario", "worst scenario",
                    nd_case_name(cases, check->worst_case));
    if (cases->risks.list.count > 0) {
        nd_summary_number(result, "unprotected",
                          check->unprotected_count > 0 ? "failures unprotected" : NULL, ND_COUNT,
                          check->unprotected_count);
        nd_notes_add(&result->assumptions,
                     "the targets are to hold through any one failure (--survive %s)",
                     nd_risk_kinds_show(cases->network->targets.survives).text);
    }
    nd_notes_add(&result->assumptions,
                 "utilization, delay and blocking in the summary are the worst of %d scenarios; "
                 "the tables show matrix \"%s\" with nothing down",
                 cases->count, nd_network_text(cases->network, nd_case_matrix(cases, 0)->name));
    if (cases->network->matrices.count > 1) {
        nd_notes_add(&result->assumptions, "the plan holds for each of %d matrices",
                     cases->network->matrices.count);
    }
}

static void say_unprotected(const audit *check) {
    nd_result *result = check->result;
    const char *names = "";
    int named = 0;
    for (int risk = 0; risk < check->cases->risks.list.count && names != NULL; risk++) {
        if (check->is_unprotected[risk] && named < MOST_NAMED_IN_VERDICT) {
            names = nd_pool_format(&result->pool, "%s%s%s", names, named++ > 0 ? ", " : "",
                                   nd_name(&check->cases->risks.names, risk));
        }
    }
    const int others = check->unprotected_count - named;
    if (names != NULL && others > 0) {
        names = nd_pool_format(&result->pool, "%s or %d other%s", names, others, nd_plural(others));
    }
    if (names != NULL) {
        nd_result_say(result, "No plan protects against the failure of %s.", names);
    }
}

static const char *what_is_met(const audit *check) {
    if (check->has_unrouted_matrix) {
        return "Some matrices have flows with no path.";
    }
    if (check->unprotected_count > 0) {
        return "Every target is met with nothing down.";
    }
    return check->cases->risks.list.count > 0 ? "Every target is met, through each failure too."
                                              : "Every target is met.";
}

static void report(const audit *check) {
    nd_result *result = check->result;
    charge_for_use(check);
    const char *cost =
        nd_plan_report(check->cases->network, check->plan, check->options->summary_only, result);
    nd_evaluation_report(&check->first, check->options, result);
    if (cost != NULL) {
        nd_result_verdict(result, "%s %s", cost, result->ok ? what_is_met(check) : result->verdict);
    }
    if (check->unprotected_count > 0) {
        say_unprotected(check);
    }
    result->ok &= !check->has_unrouted_matrix && check->unprotected_count == 0;
    if (check->cases->count > 1) {
        report_worst(check);
    }
}

static nd_status audit_all(audit *check, nd_error *error) {
    ND_TRY(audit_case(check, 0, &check->first, error));
    for (int number = 1; number < check->cases->count; number++) {
        nd_evaluation evaluation;
        const nd_status status = audit_case(check, number, &evaluation, error);
        nd_evaluation_free(&evaluation);
        ND_TRY(status);
    }
    report(check);
    return check->cases->pool.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

nd_status nd_audit_plan(nd_cases *cases, nd_plan *plan, const nd_eval_options *options,
                        nd_result *result, nd_error *error) {
    const nd_network *network = cases->network;
    int most_flows = 0;
    for (int index = 0; index < network->matrices.count; index++) {
        const int count = network->matrices.items[index].flows.count;
        most_flows = count > most_flows ? count : most_flows;
    }
    audit check = {.cases = cases,
                   .plan = plan,
                   .options = options,
                   .result = result,
                   .intact = ND_NEW(&cases->pool, unsigned char, most_flows),
                   .is_unprotected = ND_NEW(&cases->pool, bool, cases->risks.list.count),
                   .worst = nd_totals_of_nothing(),
                   .routing_costs = ND_NEW(&cases->pool, double, network->links.count),
                   .is_used = ND_NEW(&cases->pool, bool, network->links.count)};
    if (cases->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    const nd_status status = audit_all(&check, error);
    nd_evaluation_free(&check.first);
    return status;
}
