/* Routes of any legs for the flows of a test. A failure ends the test. */
#ifndef ND_TESTS_ROUTES_H
#define ND_TESTS_ROUTES_H

#include "route/legs.h"
#include "route/packet_routes.h"

typedef struct {
    int flow;
    nd_route route;
} flow_route;

/* Puts these in the place of all that `routes` holds. They must last as long. */
void replace_routes(nd_packet_routes *routes, const flow_route *given, int count);

#endif
