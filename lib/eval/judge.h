/* Holding loads, delays and blocking against the targets. */
#ifndef ND_EVAL_JUDGE_H
#define ND_EVAL_JUDGE_H

#include "eval/evaluation.h"

/* Of one direction of a link, whose queue is offered `load_bps`. */
nd_standing nd_link_standing(const nd_network *network, const nd_link *link, double load_bps);

/* Whether a value that may be unknown (NAN) fails a target that may be absent (NAN). */
bool nd_misses(double value, double target);

/* Sets the standings of the flows, but for those already overloaded or unrouted, and the totals. */
void nd_judge(nd_evaluation *evaluation);

#endif
