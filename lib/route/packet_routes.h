/* Where packets go.
 *
 * Flows of one class to one destination share their equal-cost graph, and form an aggregate. A
 * listed path is an aggregate of its own. Paths are never enumerated: one pass along an aggregate's
 * steps gives its loads, and one pass back its delays. */
#ifndef ND_ROUTE_PACKET_ROUTES_H
#define ND_ROUTE_PACKET_ROUTES_H

#include "route/shortest.h"

/* Packets that queue alike. */
typedef struct {
    double bits; /* mean size */
    double size_cv2, arrival_cv2;
    double priority;
    int level; /* the rank of its priority among those in use; 0 goes first */
} nd_packet_class;

typedef struct {
    int destination;
    int packet_class;
    double share; /* of each flow's rate: 1, but for a listed path */
    bool is_listed;
    int flow_count, step_count;
    const int *flows;
    const nd_step *steps;
} nd_aggregate;

typedef struct {
    const nd_network *network;
    const nd_matrix *matrix;
    nd_graph graph;
    int class_count, level_count;
    nd_packet_class *classes;
    int *class_of_profile;             /* ND_NONE for calls */
    ND_ARRAY(nd_aggregate) aggregates; /* by destination; a flow's listed paths in their order */
    nd_ints unrouted;                  /* packet flows with no path, and so in no aggregate */
    nd_pool pool;
} nd_packet_routes;

/* Routes the packet flows around the links that are down.
 * O(destinations * links * log nodes). Free `routes` even after a failure. */
nd_status nd_packet_routes_find(const nd_state *state, int threads, nd_packet_routes *routes,
                                nd_error *error);

void nd_packet_routes_free(nd_packet_routes *routes);

/* Of all flows that have a path. */
double nd_routed_packets_per_s(const nd_packet_routes *routes);

#endif
