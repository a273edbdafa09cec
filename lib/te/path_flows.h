/* A routing as a search holds it: how much of each demand takes which path. */
#ifndef ND_TE_PATH_FLOWS_H
#define ND_TE_PATH_FLOWS_H

#include "model/network.h"

/* A part of a demand, on a path without a loop. */
typedef struct {
    int demand;
    double amount;
    nd_span arcs; /* in routing->arcs */
} nd_path_flow;

/* Zeroed is empty. The path flows of one demand stand together, and add to its amount. */
typedef struct {
    ND_ARRAY(nd_path_flow) path_flows;
    nd_ints arcs;
    double cost; /* INFINITY if it does not fit */
} nd_routing;

void nd_routing_free(nd_routing *routing);

/* False if memory runs out. */
bool nd_routing_add(nd_routing *routing, int demand, double amount, const int *arcs, int hop_count);

/* Replaces a flow's listed paths by those of the path flows that carry anything. */
nd_status nd_routing_list(const nd_routing *routing, nd_span path_flows, nd_matrix *matrix,
                          int flow, nd_error *error);

#endif
