#include "eval/eval.h"

#include <math.h>

#include "eval/exhibit.h"
#include "eval/layers.h"
#include "eval/parts.h"
#include "eval/verdict.h"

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

static void add_summary(const nd_evaluation *evaluation, nd_result *result) {
    const nd_totals *totals = &evaluation->totals;
    const bool has_calls = evaluation->call_routes.routes.count > 0;
    nd_summary_number(result, "nodes", "nodes", ND_COUNT, evaluation->network->nodes.count);
    nd_summary_number(result, "links", "links", ND_COUNT, evaluation->network->links.count);
    nd_summary_number(result, "flows", "flows", ND_COUNT, evaluation->matrix->flows.count);
    nd_summary_number(result, "offered_bps", totals->packet_bps > 0 ? "packet traffic" : NULL,
                      ND_RATE, totals->packet_bps);
    nd_summary_number(result, "max_utilization", "highest utilization", ND_UTILIZATION,
                      totals->max_utilization);
    nd_summary_number(result, "mean_delay_s", "mean delay", ND_TIME, totals->mean_delay_s);
    nd_summary_number(result, "worst_delay_s", "worst delay", ND_TIME, totals->worst_delay_s);
    nd_summary_number(result, "offered_erlangs", totals->call_erlangs > 0 ? "call traffic" : NULL,
                      ND_LOAD, totals->call_erlangs);
    nd_summary_number(result, "mean_blocking", "mean blocking", ND_PROBABILITY,
                      totals->mean_blocking);
    nd_summary_number(result, "max_blocking", "worst blocking", ND_PROBABILITY,
                      totals->max_blocking);
    nd_add_worst_measures(totals, "", "", result);
    nd_summary_number(result, "blocking_residual", NULL, ND_NUMBER,
                      has_calls ? evaluation->blocking.residual : NAN);
    for (int standing = ND_MISSED; standing <= ND_UNROUTED; standing++) {
        static const char *const LABELS[] = {NULL, "flows that miss", "flows overloaded",
                                             "flows unrouted"};
        const int count = totals->flow_counts[standing];
        nd_summary_number(result, ND_STANDING_NAMES[standing], count > 0 ? LABELS[standing] : NULL,
                          ND_COUNT, count);
    }
}

static void warn_of_unsized_links(const nd_evaluation *evaluation, nd_result *result) {
    const nd_network *network = evaluation->network;
    int without_capacity = 0;
    int without_trunks = 0;
    for (int arc = 0; arc < nd_arc_count(network); arc += 2) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        const double load_bps = evaluation->loads.bps[arc] + evaluation->loads.bps[arc + 1];
        without_capacity += isnan(link->capacity_bps) && load_bps > 0;
        without_trunks +=
            isnan(link->trunks) && evaluation->blocking.offered_erlangs[nd_arc_link(arc)] > 0;
    }
    if (without_capacity > 0) {
        nd_notes_add(&result->warnings,
                     "no capacity is given for %d loaded link%s, so utilization and delay there "
                     "are unknown (netdim size finds capacities)",
                     without_capacity, nd_plural(without_capacity));
    }
    if (without_trunks > 0) {
        nd_notes_add(&result->warnings,
                     "no trunks are given for %d loaded link%s, so blocking there is unknown and "
                     "thins no load (netdim size finds trunks)",
                     without_trunks, nd_plural(without_trunks));
    }
}

void nd_evaluation_report(const nd_evaluation *evaluation, const nd_eval_options *options,
                          nd_result *result) {
    result->ok = evaluation->totals.ok;
    nd_say_verdict(evaluation, result);
    add_summary(evaluation, result);
    nd_add_assumptions(evaluation->network, evaluation->matrix, result);
    warn_of_unsized_links(evaluation, result);
    nd_add_packet_doubts(evaluation, result);
    nd_notes_append(&result->warnings, &evaluation->warnings);
    nd_warn_of_call_models(evaluation, result);
    if (!options->summary_only) {
        nd_add_links_table(evaluation, result);
        nd_add_trunks_table(evaluation, result);
        nd_add_flows_table(evaluation, options->max_paths, result);
    }
    if (!options->summary_only || options->for_page) {
        nd_exhibit_evaluation(evaluation, options->for_page, result);
    }
}

nd_status nd_eval_with(const nd_network *network, const nd_eval_options *options,
                       nd_result **result, nd_error *error) {
    nd_evaluation evaluation;
    const nd_status status = nd_evaluate(network, &network->matrices.items[0], NULL,
                                         options->threads, &evaluation, error);
    nd_result *built = status == ND_OK ? nd_result_new("eval") : NULL;
    if (built != NULL) {
        nd_evaluation_report(&evaluation, options, built);
        if (network->matrices.count > 1) {
            nd_notes_add(&built->assumptions,
                         "only the first of %d matrices is evaluated (netdim whatif takes all)",
                         network->matrices.count);
        }
    }
    nd_evaluation_free(&evaluation);
    return nd_result_finish(built, status, result, error);
}

nd_status nd_eval(const nd_network *network, nd_result **result, nd_error *error) {
    return nd_eval_with(network, &(nd_eval_options){0}, result, error);
}
