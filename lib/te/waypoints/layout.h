/* A setting that is being changed, and the loads that follow from it.
 *
 * Each slot has a limit, and a weight for every b/s above it. The sum of those is the strain, which
 * moves are to lower. */
#ifndef ND_TE_WAYPOINTS_LAYOUT_H
#define ND_TE_WAYPOINTS_LAYOUT_H

#include "te/waypoints/tracer.h"

typedef ND_ARRAY(nd_steering) nd_steerings;

typedef struct {
    const nd_views *views;
    nd_tracer tracer;
    nd_steerings changes;              /* none is as given */
    int *places;                       /* by policy: 1 + where it is among the changes, or 0 */
    double *bps, *limit_bps, *weights; /* by slot */
    double *per_capacity;              /* the same; 0 if it is no queue */
    nd_ints *guests;                   /* by slot: the changed policies that cross it */
    int slot_count;
    nd_footprint lifted, tried; /* scratch */
    nd_pool pool;               /* `failed` also tells that a move ran out of memory */
} nd_layout;

/* The network as given, in the views that there are now. Free it even if its pool has failed. */
void nd_layout_create(nd_layout *layout, const nd_views *views);
void nd_layout_free(nd_layout *layout);

/* Works out the loads afresh. */
void nd_layout_set(nd_layout *layout, const nd_steerings *changes);

/* Sets the limits to this utilization, or to the ceilings if those are lower. */
void nd_layout_aim(nd_layout *layout, double peak);

nd_steering nd_layout_steering(const nd_layout *layout, int policy);
void nd_layout_steer(nd_layout *layout, const nd_steering *steering);

/* Takes a policy's traffic off the network, so that routes for it can be compared, and puts it
 * back. Nothing may be steered in between. */
void nd_layout_lift(nd_layout *layout, int policy);
void nd_layout_put_back(nd_layout *layout);

/* The strain that a footprint would add. */
double nd_layout_strain(const nd_layout *layout, const nd_footprint *footprint);

/* Lists the slots that are over their limits, and gives the highest utilization. */
double nd_layout_survey(nd_layout *layout, int *strained, int *count);

#endif
