#include "eval/report/eval.h"

#include <math.h>

#include "eval/judge.h"
#include "eval/report/class_table.h"
#include "eval/report/exhibit.h"
#include "eval/report/keys.h"
#include "eval/report/notes/igp_notes.h"
#include "eval/report/parts.h"
#include "eval/report/propagation.h"
#include "eval/report/tunnel_table.h"
#include "eval/report/verdict.h"
#include "model/targets.h"

void nd_add_worst_measures(const nd_totals *totals, const char *prefix, const char *lead,
                           nd_result *result) {
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        char key[64];
        char label[64];
        snprintf(key, sizeof key, "%s%s", prefix, ND_MEASURES[measure].worst_key);
        snprintf(label, sizeof label, "%sworst %s", lead, ND_MEASURES[measure].label);
        nd_summary_number(result, key, label, ND_MEASURES[measure].quantity,
                          totals->worst_measures[measure]);
    }
}

static void add_summary(const nd_evaluation *evaluation, const nd_totals *worst,
                        nd_result *result) {
    const nd_totals *totals = &evaluation->totals;
    const bool has_calls = evaluation->call_routes.routes.count > 0;
    nd_summarize_nodes(evaluation->network, true, result);
    nd_summary_number(result, "links", "links", ND_COUNT, evaluation->network->links.count);
    nd_summary_number(result, "flows", "flows", ND_COUNT, evaluation->matrix->flows.count);
    nd_summary_number(result, "offered_bps", totals->packet_bps > 0 ? "packet traffic" : NULL,
                      ND_RATE, totals->packet_bps);
    nd_summary_number(result, "max_utilization", "highest utilization", ND_UTILIZATION,
                      worst->max_utilization);
    nd_summary_number(result, "mean_delay_s", "mean delay", ND_TIME, worst->mean_delay_s);
    nd_summary_number(result, "worst_delay_s", "worst delay", ND_TIME, worst->worst_delay_s);
    nd_add_worst_propagation(evaluation, result);
    nd_summary_number(result, "offered_erlangs", totals->call_erlangs > 0 ? "call traffic" : NULL,
                      ND_LOAD, totals->call_erlangs);
    nd_summary_number(result, "mean_blocking", nd_blocking_label(worst, "mean blocking"),
                      ND_PROBABILITY, worst->mean_blocking);
    nd_summary_number(result, "max_blocking", nd_blocking_label(worst, "worst blocking"),
                      ND_PROBABILITY, worst->max_blocking);
    if (nd_has_node_out(evaluation->network)) {
        nd_summary_number(result, "failed_node_bps",
                          totals->failed_node_bps > 0 ? "packets of down nodes" : NULL, ND_RATE,
                          totals->failed_node_bps);
        nd_summary_number(result, "failed_node_erlangs",
                          totals->failed_node_erlangs > 0 ? "calls of down nodes" : NULL, ND_LOAD,
                          totals->failed_node_erlangs);
    }
    nd_add_worst_measures(worst, "", "", result);
    nd_summary_number(result, "blocking_residual", NULL, ND_NUMBER,
                      has_calls ? evaluation->blocking.residual : NAN);
    nd_add_tunnel_summary(evaluation->network,
                          evaluation->is_blank ? NAN : (double)worst->unplaced_tunnels, result);
    for (int standing = ND_MISSED; standing <= ND_UNROUTED; standing++) {
        static const char *const LABELS[] = {NULL, "flows that miss", "flows overloaded",
                                             "flows unrouted"};
        const int count = totals->flow_counts[standing];
        nd_summary_number(result, ND_STANDING_NAMES[standing], count > 0 ? LABELS[standing] : NULL,
                          ND_COUNT, evaluation->is_blank ? NAN : (double)count);
    }
}

static void add_tables(const nd_evaluation *evaluation, const nd_eval_options *options,
                       nd_result *result) {
    if (!options->summary_only) {
        nd_add_links_table(evaluation, result);
        nd_add_trunks_table(evaluation, result);
        nd_add_flows_table(evaluation, options->max_paths, result);
        nd_add_tunnels_table(evaluation, result);
        nd_add_classes_table(evaluation, result);
    }
}

void nd_blank_report(const nd_network *network, const nd_eval_options *options, nd_result *result) {
    nd_evaluation blank = {.network = network,
                           .matrix = &network->matrices.items[0],
                           .totals = nd_totals_of_nothing(),
                           .is_blank = true};
    blank.totals.packet_bps = blank.totals.call_erlangs = NAN;
    add_summary(&blank, &blank.totals, result);
    nd_add_assumptions(network, blank.matrix, result);
    add_tables(&blank, options, result);
    nd_exhibit_network(network, result);
}

void nd_evaluation_report(const nd_evaluation *evaluation, const nd_eval_options *options,
                          nd_result *result) {
    result->ok = evaluation->totals.ok;
    nd_say_verdict(evaluation, result);
    add_summary(evaluation, options->worst == NULL ? &evaluation->totals : options->worst, result);
    nd_add_assumptions(evaluation->network, evaluation->matrix, result);
    nd_add_evaluation_warnings(evaluation, result);
    add_tables(evaluation, options, result);
    if (!options->has_own_map && (!options->summary_only || options->for_page)) {
        nd_exhibit_evaluation(evaluation, options->for_page, result);
    }
}

static void note_unchecked_failures(const nd_network *network, nd_result *result) {
    const char *options = nd_failure_options(network, "fail-each", &result->pool);
    if (options != NULL && nd_has_failures_to_survive(network)) {
        nd_notes_add(&result->assumptions, "nothing %s: netdim whatif %s checks the target \"%s\"",
                     nd_has_link_out(network) ? "has failed" : "is down", options,
                     nd_any_risk_kind(network->targets.survives) ? "survive" : "fail");
    }
}

nd_status nd_eval_with(const nd_network *network, const nd_eval_options *options,
                       nd_result **result, nd_error *error) {
    nd_evaluation evaluation;
    const nd_status status = nd_evaluate(ND_INTACT(network, &network->matrices.items[0]),
                                         options->threads, &evaluation, error);
    nd_result *built = status == ND_OK ? nd_result_new("eval") : NULL;
    if (built != NULL) {
        nd_evaluation_report(&evaluation, options, built);
        nd_warn_of_further_matrices(network, built);
        note_unchecked_failures(network, built);
        nd_assume_failure_targets(network, false, built);
        nd_drop_keys_of_unused_models(built, network, false);
    }
    nd_evaluation_free(&evaluation);
    return nd_result_finish(built, status, result, error);
}
