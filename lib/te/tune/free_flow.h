/* Traffic that may split anywhere, kept by destination, and moved to where it is cheaper.
 *
 * A queue is an arc, or both arcs of a shared link under the number of the first. Its price is
 * max(0, base + slope * load). Amounts are in units of the largest capacity. */
#ifndef ND_TE_TUNE_FREE_FLOW_H
#define ND_TE_TUNE_FREE_FLOW_H

#include "route/paths/shortest.h"

typedef struct {
    int place; /* a node or an arc */
    double amount;
} nd_amount_at;

typedef ND_ARRAY(nd_amount_at) nd_amounts;

typedef struct {
    int destination;
    nd_amounts entries; /* by node, which may repeat */
    nd_amounts carried; /* by arc */
} nd_commodity;

typedef struct {
    double capacity; /* 0 if it is no queue, or is down */
    double load, base, slope;
} nd_free_queue;

typedef struct {
    nd_graph graph;
    nd_shortest shortest;
    ND_ARRAY(nd_commodity) commodities;
    int *queue_of;                /* by arc */
    nd_free_queue *queues;        /* by arc */
    double *carried;              /* by arc, for the commodity in hand; else 0 */
    double *waiting;              /* by node; scratch that is left 0 */
    int *gain_marks, *loss_marks; /* by node: 1 + its place on a path in hand, else 0 */
    int *gaining, *losing;        /* the arcs of those paths */
    nd_pool pool;
} nd_free_flow;

/* Nothing is carried yet. Free it even after a failure. */
nd_status nd_free_flow_create(nd_free_flow *flow, const nd_state *state, nd_error *error);
void nd_free_flow_free(nd_free_flow *flow);

static inline double nd_free_price(const nd_free_queue *queue, double more) {
    const double price = queue->base + queue->slope * (queue->load + more);
    return price > 0 ? price : 0;
}

/* Sets the lengths that the next two go by: by queue, above 0. */
void nd_free_flow_set_lengths(nd_free_flow *flow, const double *lengths);

/* The sum of every amount times its shortest distance. */
double nd_free_flow_least_cost(nd_free_flow *flow);

/* Loads a commodity onto its shortest paths, or moves it towards them while that lowers the sum of
 * the prices' integrals. False if memory runs out. */
bool nd_free_flow_improve(nd_free_flow *flow, nd_commodity *commodity);

#endif
