/* From a network to a design, and from its routing back to listed paths. */
#ifndef ND_SIZE_DESIGN_NETWORK_H
#define ND_SIZE_DESIGN_NETWORK_H

#include "size/design/design.h"
#include "size/size.h"

typedef enum {
    /* Of every matrix, each flow at its peak. Links keep spare what a typical path needs for its
     * delay or blocking, so costs are estimates unless utilization is the only target. */
    ND_DESIGN_TO_SEARCH,
    /* Of the first matrix, with nothing spare: no plan costs less. */
    ND_DESIGN_TO_BOUND
} nd_design_purpose;

typedef struct {
    nd_design design;
    bool is_exact; /* it serves both purposes */
    int *halves;   /* by link: of a circuit that the design has as one duplex link, or ND_NONE */
    int **demands; /* by matrix and flow; ND_NONE for one with no traffic or no path */
} nd_network_design;

/* Free made->design.pool even after a failure. */
nd_status nd_network_design_create(nd_network_design *made, const nd_network *network,
                                   const nd_size_options *options, nd_traffic traffic,
                                   nd_design_purpose purpose, nd_error *error);

/* Replaces the listed paths of every flow that has a demand. The routing is left in the
 * network's arcs. */
nd_status nd_network_list_routing(nd_network *network, const nd_network_design *made,
                                  nd_routing *routing, nd_error *error);

#endif
