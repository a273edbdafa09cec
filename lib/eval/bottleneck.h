/* The link that hurts a flow most. */
#ifndef ND_EVAL_BOTTLENECK_H
#define ND_EVAL_BOTTLENECK_H

#include "eval/evaluation.h"

/* Scratch, by place. */
typedef struct {
    nd_onward_delay *onward;
    int *next_steps;
    int *worst_arcs;
} nd_bottleneck_search;

/* In `pool`, whose `failed` tells of a failure. */
void nd_bottleneck_search_create(nd_bottleneck_search *search, const nd_packet_routes *routes,
                                 nd_pool *pool);

/* Fills `onward`, and `worst_arcs` with the slowest hop of each place's slowest path. Of hops
 * without a delay it is the most loaded on any path; one that merely lacks a capacity comes last.
 */
void nd_aggregate_bottlenecks(const nd_evaluation *evaluation, const nd_aggregate *aggregate,
                              nd_bottleneck_search *search);

/* A link for each flow, or ND_NONE if it is unrouted: for calls, the link that loses most of them.
 * In `pool`; NULL if memory runs out. */
int *nd_flow_bottlenecks(const nd_evaluation *evaluation, nd_pool *pool);

#endif
