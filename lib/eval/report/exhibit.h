/* What a page needs to draw a network: its shape, and its states. data/report/network.js reads
 * these exhibits. A failure sticks in the result. */
#ifndef ND_EVAL_REPORT_EXHIBIT_H
#define ND_EVAL_REPORT_EXHIBIT_H

#include "eval/evaluation.h"

typedef struct {
    const nd_network *network; /* intact */
    nd_table *states;
    nd_table *arcs, *groups;         /* of each state: its links, for packets and for calls */
    nd_table *trips, *routes, *hops; /* of each state: where each flow goes */
    nd_table *places; /* of a route: the ends of each hop, unless they are its nodes */
    nd_table *members_left, *placements, *tunnel_hops; /* NULL without bundles, or tunnels */
} nd_state_tables;

/* Adds the nodes and links, and the tables for any number of states. */
nd_state_tables nd_exhibit_network(const nd_network *network, nd_result *result);

/* Adds the flows of every matrix, which nd_exhibit_routes needs. */
void nd_exhibit_flows(const nd_network *network, nd_result *result);

/* Adds a state: the links of an evaluation of that matrix, with its demands times `factor`. */
void nd_exhibit_state(const nd_state_tables *tables, const nd_evaluation *evaluation,
                      const char *name, int matrix, double factor);

/* Adds its flows' routes to the newest state. No path is listed: O(steps + flows). */
void nd_exhibit_routes(const nd_state_tables *tables, const nd_evaluation *evaluation);

/* All of these, for an evaluation of the first matrix. */
void nd_exhibit_evaluation(const nd_evaluation *evaluation, bool with_routes, nd_result *result);

#endif
