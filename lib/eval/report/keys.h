/* A key that does not apply to the network or the question is left out of the result. Tables are
 * filled with all their columns, and lose these at the end. */
#ifndef ND_EVAL_REPORT_KEYS_H
#define ND_EVAL_REPORT_KEYS_H

#include "model/network.h"
#include "report/result.h"

/* Drops from the summary and the tables each key that holds one of the stems; NULL ones are
 * skipped. O(cells). */
void nd_drop_keys(nd_result *result, const char *const *stems, int count);

/* Drops the keys of buffers, waiting calls and bursts, where the network has none; and those of
 * percentiles, unless it asks for one or `has_percentiles`. */
void nd_drop_keys_of_unused_models(nd_result *result, const nd_network *network,
                                   bool has_percentiles);

/* From a table of flows: `class` without classes, and `propagation_s` unless a delay is unbounded.
 */
void nd_drop_flow_keys(nd_table *flows, const nd_network *network, bool has_unbounded_delay);

#endif
