/* The parts of an evaluation's result. A failure sticks in the result. */
#ifndef ND_EVAL_REPORT_PARTS_H
#define ND_EVAL_REPORT_PARTS_H

#include "eval/evaluation.h"

/* Starts a row of a table whose first columns are a link's id, from and to. */
void nd_start_link_row(nd_table *table, const nd_network *network, int arc, double rank);

void nd_add_links_table(const nd_evaluation *evaluation, nd_result *result);
void nd_add_trunks_table(const nd_evaluation *evaluation, nd_result *result);

/* With `max_paths` above 0 each flow lists its paths. */
void nd_add_flows_table(const nd_evaluation *evaluation, int max_paths, nd_result *result);

/* Whether `links` (packets) or `trunks` (calls) gets rows: if the network has traffic or sizes of
 * that kind. One with neither kind shows its links. */
bool nd_shows_layer(const nd_network *network, nd_traffic traffic);

/* The summary's worst value of each measure, with `prefix` before its key and `lead` before its
 * label. */
void nd_add_worst_measures(const nd_totals *totals, const char *prefix, const char *lead,
                           nd_result *result);

/* The reader's notes, and the defaults and models that shape the answer for this matrix. */
void nd_add_assumptions(const nd_network *network, const nd_matrix *matrix, nd_result *result);

/* Of links without a size, and where the models are known to be poor. */
void nd_add_evaluation_warnings(const nd_evaluation *evaluation, nd_result *result);

#define ND_HOW_TO_ADD_FLOWS "add some, or give --demands FILE, --uniform RATE or --gravity TOTAL"

/* For a command that takes only the first. */
void nd_warn_of_further_matrices(const nd_network *network, nd_result *result);

/* Blocking, or a gain in calls, whose digits would only be noise to people. */
#define ND_TINY_BLOCKING 1e-9

/* The label of a summary's blocking, or NULL if the worst is tiny but not 0. */
static inline const char *nd_blocking_label(const nd_totals *totals, const char *label) {
    return totals->max_blocking > 0 && totals->max_blocking < ND_TINY_BLOCKING ? NULL : label;
}

/* Warns where the models of packets are known to be poor. */
void nd_warn_of_packet_models(const nd_evaluation *evaluation, nd_result *result);

/* For the text report: the worse standing first, then the greater value. */
double nd_rank(nd_standing standing, double value);
double nd_link_rank(nd_standing standing, double utilization, double load_bps);
double nd_flow_rank(nd_standing standing, double amount, double value, double target);

/* service_notes.c: what is down in every scenario; and which targets hold in failures. */
void nd_assume_service(const nd_network *network, nd_result *result);
void nd_assume_failure_targets(const nd_network *network, bool has_failures, nd_result *result);

#endif
