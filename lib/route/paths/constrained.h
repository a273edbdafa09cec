/* Constrained shortest paths: the search that places one tunnel. */
#ifndef ND_ROUTE_PATHS_CONSTRAINED_H
#define ND_ROUTE_PATHS_CONSTRAINED_H

#include "numeric/heap.h"
#include "route/paths/graph.h"

/* An arc that tunnels may take, as one of its ends sees it. */
typedef struct {
    double weight;
    int node; /* the other end */
    int arc;
    int account; /* the arc whose room it draws on: a shared link has one for both ways */
    int hops;    /* 0 out of a LAN, so that crossing one is one hop */
} nd_te_edge;

/* The best way to a node among the shortest. */
typedef struct {
    double room_bps;
    int hops; /* ND_NONE until it is reached */
    int arc;  /* the last */
    bool is_queued;
} nd_te_label;

typedef struct {
    const nd_network *network;
    const nd_graph *graph;
    int *out_starts, *in_starts;
    nd_te_edge *out, *in;
    double **bounds; /* by destination: the distances to it with no regard to room; or NULL */
    double *spare_bounds;
    int bounds_left; /* how many more may be kept */
    double *distances;
    bool *is_settled;
    nd_te_label *labels;
    int *queue, *touched;
    nd_heap heap;
    int *path, path_count; /* the arcs that were found last */
    double path_weight;
    nd_pool pool;
} nd_constrained;

typedef struct {
    int from, to;
    double least_bps;       /* an arc with less room is passed over, */
    const bool *may_exceed; /* unless its link is marked here; may be NULL */
    const double *room_bps; /* by account */
} nd_path_request;

/* Its pool tells of a failure, and is to be freed either way. */
void nd_constrained_create(nd_constrained *search, const nd_network *network,
                           const nd_graph *graph);

/* Whether there is a path, which is then in `search`: the shortest, then that of fewest hops, then
 * that whose tightest arc has most room. The pool's `failed` tells of a failure. */
bool nd_constrained_find(nd_constrained *search, const nd_path_request *request);

static inline int nd_arc_account(const nd_network *network, int arc) {
    return network->links.items[nd_arc_link(arc)].mode == ND_SHARED ? arc & ~1 : arc;
}

#endif
