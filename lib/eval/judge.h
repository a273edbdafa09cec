/* Holding loads, delays and blocking against the targets. */
#ifndef ND_EVAL_JUDGE_H
#define ND_EVAL_JUDGE_H

#include "eval/evaluation.h"

/* Of one direction of a link, whose queue is offered `load_bps`. */
nd_standing nd_link_standing(const nd_network *network, const nd_link *link, double load_bps);

/* Whether a value that may be unknown (NAN) fails a target that may be absent (NAN). */
bool nd_misses(double value, double target);

/* The target that a flow comes nearest to, or is furthest over. An unknown value is furthest. */
typedef struct {
    const char *label; /* "delay", "blocking", "loss"... */
    nd_quantity quantity;
    double value, target; /* without any target: the delay or blocking, and NAN */
    double ratio;         /* of the two; 0 without a target */
} nd_strain;

nd_strain nd_flow_strain(const nd_evaluation *evaluation, int flow);

/* Sets, by nd_traffic, which kinds of traffic there are, and which of them a target applies to. */
void nd_find_layers(const nd_network *network, bool has_traffic[2], bool has_target[2]);
bool nd_has_targets(const nd_network *network);

/* The least delay target of any flow in those matrices; NAN if there is none. */
double nd_tightest_delay_s(const nd_network *network, const nd_matrix *matrices, int count);

nd_totals nd_totals_of_nothing(void);

/* Raises the means, maxima and unrouted traffic of `most` to those of `totals`. */
void nd_totals_raise(nd_totals *most, const nd_totals *totals);

/* Starts the totals with those of the links. */
nd_totals nd_judge_links(const nd_network *network, const nd_loads *loads,
                         const double *utilization);

/* Ends the totals, once the flows are counted. */
void nd_judge_whole(const nd_network *network, bool has_routed_packets, nd_totals *totals);

/* Sets the standings of the flows, but for those already overloaded or unrouted, and the totals.
 * Flows from or to `down_nodes` (by node; may be NULL) are counted apart, and stand as fine. */
void nd_judge(nd_evaluation *evaluation, const bool *down_nodes);

#endif
