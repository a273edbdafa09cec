/* Which routes of one state of the network still serve in another.
 *
 * Where no arc is new or lighter, no path gets shorter. So routes that cross no arc that is lost or
 * heavier are still the shortest, with the same ties. */
#ifndef ND_ROUTE_CHANGE_H
#define ND_ROUTE_CHANGE_H

#include "route/paths/graph.h"

/* By arc: whether it is lost or heavier `now`. NULL if any route may have moved, as an arc is new
 * or lighter; or if `pool` fails. O(nodes + arcs). */
const bool *nd_worsened_arcs(const nd_graph *before, const nd_graph *now, nd_pool *pool);

#endif
