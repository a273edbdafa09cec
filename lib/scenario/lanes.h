/* Packet scenarios of one matrix, several side by side, on routes that are repaired and not found
 * afresh.
 *
 * Each destination's intact shortest paths are walked once for all lanes. Where a failure cuts
 * nodes off, that lane gives them new steps (route/repair.h). Loads are summed anew and not as
 * differences, so an emptied link has exactly none. A flow from a group or through waypoints is cut
 * into legs, which go with the flows to their ends. Tunnels are placed in each lane apart. */
#ifndef ND_SCENARIO_LANES_H
#define ND_SCENARIO_LANES_H

#include "scenario/worst.h"

enum { ND_LANES = 8 };

/* What all threads share, and what each has for itself. */
typedef struct nd_lane_plan nd_lane_plan;
typedef struct nd_lane_work nd_lane_work;

/* Leaves NULL where lanes do not serve: calls or other models, a single scenario for each matrix,
 * or routes too large to keep. The plan lives in `pool`. */
nd_status nd_lane_plan_create(const nd_scenarios *scenarios, int threads, nd_pool *pool,
                              const nd_lane_plan **plan, nd_error *error);

/* NULL if memory runs out. */
nd_lane_work *nd_lane_work_new(const nd_lane_plan *plan);
void nd_lane_work_free(nd_lane_work *work);

/* Runs up to ND_LANES scenarios from `first` on, all of one matrix, into `totals` and `worst`. One
 * workspace must take its scenarios in rising order. The totals do not name the slowest flow. If
 * `worst` has no flows, none are recorded, and the order is free. */
nd_status nd_lanes_run(nd_lane_work *work, int first, int count, nd_totals *totals,
                       nd_worst_cases *worst, nd_error *error);

/* From now on a run writes, for each flow with traffic, the set of lanes in which it is not served:
 * it is not fine, or an end of it is down. */
void nd_lanes_tell_unserved(nd_lane_work *work, unsigned char *by_flow);

#endif
