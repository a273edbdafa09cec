/* Making the bundles of one destination. A bundler is one thread's workspace and its output. */
#ifndef ND_ROUTE_BUNDLER_H
#define ND_ROUTE_BUNDLER_H

#include <stdint.h>

#include "route/buckets.h"
#include "route/packet_routes.h"

typedef struct {
    const nd_packet_routes *routes; /* for its graph, matrix and classes */
    ND_ARRAY(nd_bundle) bundles;
    nd_ints unrouted;
    nd_pool kept; /* the steps of the bundles */
    nd_shortest shortest;
    nd_buckets buckets;
    bool *has_traffic; /* by node */
    nd_step *steps;
    ND_ARRAY(int64_t) sorted; /* a flow in the low half, and how it is routed in the high */
    nd_pool scratch;
} nd_bundler;

/* False if memory runs out, here and below. Free it either way. */
bool nd_bundler_create(nd_bundler *bundler, const nd_packet_routes *routes);

/* Appends the bundles and the unrouted among `flows`, which all go to `destination`. It reorders
 * `flows`, and the bundles point into them. */
bool nd_bundler_route(nd_bundler *bundler, int destination, int *flows, int flow_count);

void nd_bundler_free(nd_bundler *bundler);

#endif
