/* Making the aggregates of one destination. An aggregator is one thread's workspace and its output.
 */
#ifndef ND_ROUTE_AGGREGATOR_H
#define ND_ROUTE_AGGREGATOR_H

#include <stdint.h>

#include "route/packet_routes.h"
#include "route/paths/trees.h"

typedef struct {
    const nd_packet_routes *routes; /* for its graph, matrix and classes */
    ND_ARRAY(nd_aggregate) aggregates;
    nd_ints unrouted;
    nd_pool kept;         /* the steps of the aggregates */
    nd_shortest shortest; /* to the destination of the direct flows */
    bool *forwards;       /* the same, as in areas.h; NULL in a flat network */
    nd_buckets buckets;
    nd_trees trees; /* for the legs of the others */
    /* Of the aggregate at hand. */
    bool *has_traffic; /* by node: some has come, and has yet to leave */
    int *stops;        /* between legs, the nodes that have traffic */
    int stop_count;
    uint64_t *pending; /* within a forwarded leg, a bit for the rank of each node that has some */
    ND_ARRAY(nd_step) steps;
    ND_ARRAY(nd_step_places) places;
    ND_ARRAY(int64_t) sorted; /* a flow in the low half, and how it is routed in the high */
    nd_pool scratch;
} nd_aggregator;

/* False if memory runs out, here and below. Free it either way. */
bool nd_aggregator_create(nd_aggregator *aggregator, const nd_packet_routes *routes);

/* Appends the aggregates and the unrouted among `flows`, which all go to `destination`. It reorders
 * `flows`, and the aggregates point into them. */
bool nd_aggregator_route(nd_aggregator *aggregator, int destination, int *flows, int flow_count);

/* Appends the aggregate of one route of a flow, and points it to `flow`; or notes the flow as
 * unrouted, if a leg has no path. */
bool nd_aggregator_add(nd_aggregator *aggregator, const int *flow, const nd_route *route);

void nd_aggregator_free(nd_aggregator *aggregator);

#endif
