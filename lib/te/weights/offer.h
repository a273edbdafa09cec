/* What one scenario offers to the IGP: traffic by destination, and loads that no metric moves.
 *
 * Which nodes can reach which does not depend on the metrics. So every route is cut once into its
 * legs, and each forwarded leg is traffic of its own from where the leg starts. */
#ifndef ND_TE_WEIGHTS_OFFER_H
#define ND_TE_WEIGHTS_OFFER_H

#include "te/tune/problem.h"

/* Arrays by queue are padded to a multiple of this, for vector instructions. */
enum { ND_QUEUE_LANES = 8 };

typedef struct {
    int destination; /* a node or group */
    int node;
    double bps;
    double max_delay_s; /* that propagation on its slowest path must keep to, or INFINITY */
} nd_source;

typedef struct {
    int node; /* or group */
    nd_span sources;
    bool has_delay_limit;
} nd_destination;

/* A queue has the number of its arc; that of a shared link, of its first. */
typedef struct {
    int scenario;
    nd_graph graph; /* with the given metrics */
    int destination_count;
    nd_destination *destinations;
    nd_source *sources;
    int queue_count;
    int *queues;           /* by arc */
    double *fixed_bps;     /* by queue: of listed paths */
    double *per_bps;       /* by queue: 1 / capacity, or 0 */
    double *ceilings_bps;  /* by queue: the targets, if they must be kept; or NULL */
    double *propagation_s; /* by arc; NULL if no source has a limit */
    nd_pool pool;
} nd_offer;

/* Free it even after a failure. */
nd_status nd_offer_create(nd_offer *offer, const nd_tune_problem *problem, int scenario,
                          nd_error *error);

void nd_offer_free(nd_offer *offer);

#endif
