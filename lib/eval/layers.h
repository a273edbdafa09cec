/* The two halves of an evaluation. Each refuses by name what no model covers, routes its flows, and
 * fills their values, and the standings of those that are overloaded or unrouted. */
#ifndef ND_EVAL_LAYERS_H
#define ND_EVAL_LAYERS_H

#include "eval/calls/mutual.h"
#include "eval/evaluation.h"

nd_status nd_check_packets(const nd_network *network, const nd_matrix *matrix, nd_error *error);
nd_status nd_check_calls(const nd_network *network, const nd_matrix *matrix, nd_error *error);

nd_status nd_evaluate_packets(nd_evaluation *evaluation, const nd_state *state, int threads,
                              nd_error *error);
nd_status nd_evaluate_calls(nd_evaluation *evaluation, const nd_state *state,
                            nd_mutual_method method, nd_error *error);

/* As nd_evaluate, which samples mutual overflow. */
nd_status nd_evaluate_by(const nd_state *state, nd_mutual_method method, int threads,
                         nd_evaluation *evaluation, nd_error *error);

/* Gives the flows that standing, and that `mean` and `worst`. */
void nd_mark_unrouted(nd_evaluation *evaluation, const nd_ints *flows, double value);

/* What the layer's models take for granted, for a matrix that has such flows. */
void nd_assume_packets(const nd_network *network, const nd_matrix *matrix, nd_result *result);
void nd_assume_calls(const nd_network *network, const nd_matrix *matrix, nd_result *result);

/* Warns where the models of calls are known to be poor. */
void nd_warn_of_call_models(const nd_evaluation *evaluation, nd_result *result);

/* "weight", or "hop count" if all links weigh the same. */
const char *nd_metric_name(const nd_network *network);

#endif
