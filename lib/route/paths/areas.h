/* Forwarding within the areas of OSPF and the levels of IS-IS. See netdim-routers(7).
 *
 * A router takes a route within the destination's area if it has one, else one over the backbone,
 * else one to a border of its own area. Each kind is one search, which starts from the routers that
 * the kinds before it have reached. Traffic only moves on to an earlier kind, so it cannot loop. */
#ifndef ND_ROUTE_PATHS_AREAS_H
#define ND_ROUTE_PATHS_AREAS_H

#include "route/legs.h"
#include "route/paths/shortest.h"

typedef enum { ND_FLAT, ND_OSPF_AREAS, ND_ISIS_LEVELS } nd_hierarchy;

/* Flat unless the links are in several levels, or in several areas of which one is the backbone.
 * O(nodes + links). */
nd_hierarchy nd_hierarchy_of(const nd_network *network);

/* One thread's workspace. */
typedef struct nd_areas nd_areas;

/* In `pool`, whose `failed` tells of a failure. NULL for a flat network. */
nd_areas *nd_areas_create(const nd_graph *graph, nd_pool *pool);

/* As nd_shortest_find_nearest, but the distances are those that the routers believe, and only
 * `forwards`, by arc, says where they send. A node comes after its next hops in the order. */
void nd_areas_find(nd_areas *areas, const nd_leg *leg, nd_shortest *found, bool *forwards);

/* As nd_steps_from. */
int nd_steps_over(const nd_graph *graph, const bool *forwards, int node, nd_step *steps);

#endif
