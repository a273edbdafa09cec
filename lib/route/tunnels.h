/* RSVP-TE tunnels as one state places them: in turn, each on the shortest path that has room.
 *
 * A failure, or more traffic, can move tunnels that it does not touch, so nothing here is kept from
 * one state to the next. */
#ifndef ND_ROUTE_TUNNELS_H
#define ND_ROUTE_TUNNELS_H

#include "route/paths/graph.h"

typedef struct {
    double bandwidth_bps; /* that it asks for */
    double load_bps;      /* that rides on it */
    double weight;        /* of its path */
    const int *arcs;
    int arc_count; /* 0 if it is not placed */
    bool is_down;  /* an end of it is, so it does not count as unplaced */
} nd_placed_tunnel;

/* One tunnel among those of a head. */
typedef struct {
    int from, to, tunnel;
} nd_tunnel_ends;

typedef struct nd_placement {
    nd_placed_tunnel *tunnels;
    int unplaced_count;
    double *reserved_bps; /* by arc; both ways of a shared link are under the first */
    nd_tunnel_ends *ends; /* of the placed ones, in order */
    int *starts;          /* by head, into `ends` */
} nd_placement;

/* Sets graph->placement, in `pool`, if the network has tunnels. */
nd_status nd_place_tunnels(const nd_state *state, nd_graph *graph, nd_pool *pool, nd_error *error);

/* The placed tunnels that a flow rides on, in placement->ends. Calls take none, nor does a flow
 * with paths or waypoints of its own. */
nd_span nd_tunnels_of_flow(const nd_placement *placement, const nd_matrix *matrix, int flow);

#endif
