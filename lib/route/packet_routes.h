/* Where packets go.
 *
 * Direct flows of one class to one destination share their equal-cost graph, and form an aggregate.
 * Any other route (legs.h) is an aggregate of its own. An aggregate is a graph without cycles over
 * places. A place is a node in one leg, numbered leg * node_count + node, and all the ends of the
 * last leg are one place. Paths are never enumerated: one pass along an aggregate's steps gives its
 * loads, and one pass back its delays. */
#ifndef ND_ROUTE_PACKET_ROUTES_H
#define ND_ROUTE_PACKET_ROUTES_H

#include "route/paths/shortest.h"

/* Packets that queue alike. */
typedef struct {
    double bits; /* mean size */
    double size_cv2, arrival_cv2;
    double priority;
    int level; /* the rank of its priority among those in use; 0 goes first */
} nd_packet_class;

typedef struct {
    int tail, head;
} nd_step_places;

typedef struct {
    int destination; /* the `to` of its flows */
    int packet_class;
    double share; /* of each flow's rate */
    int entry;    /* a place; ND_NONE if each flow enters at its `from` */
    int end;      /* the only place that no step leaves; it may be the entry */
    int flow_count, step_count;
    const int *flows;
    const nd_step *steps;
    const nd_step_places *places; /* by step; NULL if they are the nodes of its arc */
} nd_aggregate;

typedef struct nd_packet_routes {
    const nd_network *network;
    const nd_matrix *matrix;
    nd_graph graph;
    int class_count, level_count;
    nd_packet_class *classes;
    int *class_of_profile;             /* ND_NONE for calls */
    ND_ARRAY(nd_aggregate) aggregates; /* by destination; a flow's routes in their order */
    nd_ints unrouted;                  /* packet flows of which all or a part has no path */
    double bucket_scale; /* which sets the order of steps, and so of sums; 0 if a heap does */
    nd_pool pool;
} nd_packet_routes;

/* Routes the packet flows around the links that are down.
 * O(destinations * links * log nodes). Free `routes` even after a failure. */
nd_status nd_packet_routes_find(const nd_state *state, int threads, nd_packet_routes *routes,
                                nd_error *error);

void nd_packet_routes_free(nd_packet_routes *routes);

static inline int nd_step_tail(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                               int step) {
    return aggregate->places != NULL ? aggregate->places[step].tail
                                     : routes->graph.tails[aggregate->steps[step].arc];
}

static inline int nd_step_head(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                               int step) {
    return aggregate->places != NULL ? aggregate->places[step].head
                                     : nd_graph_head(&routes->graph, aggregate->steps[step].arc);
}

static inline int nd_entry_place(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                                 int flow) {
    return aggregate->entry != ND_NONE ? aggregate->entry : routes->matrix->flows.items[flow].from;
}

/* The length of an array by place that serves every aggregate. O(aggregates). */
int nd_place_count(const nd_packet_routes *routes);

/* Of all flows that have a path. */
double nd_routed_packets_per_s(const nd_packet_routes *routes);

#endif
