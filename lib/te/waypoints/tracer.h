/* Following a policy through the views, as the evaluator would. */
#ifndef ND_TE_WAYPOINTS_TRACER_H
#define ND_TE_WAYPOINTS_TRACER_H

#include "te/waypoints/views.h"

typedef struct {
    int slot;
    double bps;
} nd_slot_load;

/* Each slot is there once. `items` needs room for every slot that is traced. */
typedef struct {
    nd_slot_load *items;
    int count;
} nd_footprint;

/* One thread's workspace. */
typedef struct {
    const nd_views *views;
    nd_fan_maker *makers; /* by view, where some fans are not kept */
    int *made;            /* by view: 1 + the number of the fan that its maker holds */
    double *waiting;      /* by node; left 0 */
    double *arrivals_s;   /* the same */
    uint64_t *pending;    /* a bit by hop; left 0 */
    int *places;          /* by queue: where it is in the footprint, if it is */
    int64_t work;         /* in hops and the like: the search's clock */
} nd_tracer;

/* For the views that there are now. In `pool`, whose `failed` tells of a failure. */
void nd_tracer_create(nd_tracer *tracer, const nd_views *views, nd_pool *pool);

/* Good until the next call for that view. */
const nd_fan *nd_tracer_fan(nd_tracer *tracer, int view, int root, nd_fan_way way);

/* Appends what the policy carries in one view. With `delays_s`, by queue, it returns the delay of
 * the slowest path. */
double nd_trace_view(nd_tracer *tracer, int view, const nd_steering *steering,
                     const float *delays_s, nd_footprint *footprint);

/* Sets what it carries in all. */
void nd_trace(nd_tracer *tracer, const nd_steering *steering, nd_footprint *footprint);

#endif
