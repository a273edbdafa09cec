/* The parts of an evaluation's result. A failure sticks in the result. */
#ifndef ND_EVAL_PARTS_H
#define ND_EVAL_PARTS_H

#include "eval/evaluation.h"

void nd_add_links_table(const nd_evaluation *evaluation, nd_result *result);
void nd_add_trunks_table(const nd_evaluation *evaluation, nd_result *result);

/* `bottlenecks` is from nd_flow_bottlenecks. With `max_paths` above 0 each flow lists its paths. */
void nd_add_flows_table(const nd_evaluation *evaluation, const int *bottlenecks, int max_paths,
                        nd_result *result);

/* `bottlenecks` may be NULL if no flow misses its target. */
void nd_set_verdict(const nd_evaluation *evaluation, const int *bottlenecks, nd_result *result);

/* The reader's notes, and the defaults and models that shape the answer for this matrix. */
void nd_add_assumptions(const nd_network *network, const nd_matrix *matrix, nd_result *result);

/* For the text report: the worse standing first, then the greater value. */
double nd_rank(nd_standing standing, double value);

#endif
