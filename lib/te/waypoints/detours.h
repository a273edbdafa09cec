/* Finding better waypoints for one policy.
 *
 * Each queue is priced at the strain that the flow would add to it. A pass over the fan out of one
 * stop and one over the fan into the next then price every waypoint between them. The cheapest few
 * are traced, for their true strain. */
#ifndef ND_TE_WAYPOINTS_DETOURS_H
#define ND_TE_WAYPOINTS_DETOURS_H

#include "base/random.h"
#include "te/waypoints/layout.h"

typedef struct {
    nd_steering steering;
    double relief; /* the fall in strain */
    double merit;  /* the same, less a little for a longer route */
} nd_detour;

/* One thread's workspace. A layer is a view, or after those the propagation in the first. */
typedef struct {
    nd_layout *layout;
    nd_random *random;
    float *prices;                 /* by slot */
    float *from_start, *to_end;    /* [layer * nodes + node] */
    float *outward, *inward, *sum; /* by node */
    float *barred;                 /* by node: INFINITY if it is no waypoint, else 0 */
    float *delays_s;               /* by queue */
    nd_slot_load *timed;           /* scratch, for one view */
    int64_t priced;                /* routes, so far */
} nd_detours;

/* In the layout's pool. */
void nd_detours_create(nd_detours *detours, nd_layout *layout, nd_random *random);

/* The best other route that is found, and keeps the flow's delay target. Without one the merit is
 * -INFINITY. */
nd_detour nd_find_detour(nd_detours *detours, int policy);

/* Whether a lifted policy would keep its delay target so. The layout's `tried` is its footprint. */
bool nd_keeps_delay(const nd_detours *detours, const nd_steering *steering);

/* The node itself; for a group a member at random, which stands for it in estimates. */
int nd_draw_start(const nd_detours *detours, int from);

#endif
