/* The insides of lanes.h. */
#ifndef ND_SCENARIO_LANE_WORK_H
#define ND_SCENARIO_LANE_WORK_H

#include <stdint.h>

#include "base/system/vector.h"
#include "route/legs.h"
#include "route/paths/repair.h"
#include "scenario/lanes.h"
#include "scenario/severity.h"

typedef double nd_lane_vector __attribute__((vector_size(8 * ND_LANES), aligned(8)));
typedef uint64_t nd_lane_bits __attribute__((vector_size(8 * ND_LANES), aligned(8)));

/* A number for each lane. A set of lanes is a bit for each. */
typedef union {
    double at[ND_LANES];
    nd_lane_vector all;
} nd_lanes;

/* 1 in the lanes where `one` is the greater, else 0; and the greater. They go by the sign of the
 * difference, since GCC compares vectors wider than the default target's a lane at a time. They are
 * macros, since how such vectors are passed depends on the target. */
#define ND_LANES_OVER(one, other) ((nd_lane_bits)((other) - (one)) >> 63)
#define ND_LANES_MAX(one, other)                                                                   \
    ((nd_lane_vector)((nd_lane_bits)(other) ^ (((nd_lane_bits)(one) ^ (nd_lane_bits)(other)) &     \
                                               -ND_LANES_OVER(one, other))))

/* All bits in the lanes of a set, and none in the others. */
#define ND_LANE_MASK(set) (-((unsigned)(set) >> (nd_lane_bits){0, 1, 2, 3, 4, 5, 6, 7} & 1))

/* `one` in the lanes of a mask, and `other` in the rest. */
#define ND_LANES_PICK(mask, one, other)                                                            \
    ((nd_lane_vector)(((nd_lane_bits)(one) & (mask)) | ((nd_lane_bits)(other) & ~(mask))))

enum { ND_ALL_LANES = (1 << ND_LANES) - 1 };

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declaration takes none */
#define ND_EACH_LANE(lane) for (int lane = 0; (lane) < ND_LANES; (lane)++)

static inline bool nd_has_lane(unsigned set, int lane) {
    return (set >> lane & 1) != 0;
}

/* A flow that has traffic. */
typedef struct {
    double amount;
    double limit_s; /* the most delay that meets its target */
    int flow;
    int source;
} nd_lane_flow;

/* A flow from a group, or with waypoints. Its legs are one from each entry to its destination; and
 * with waypoints, one from each entry to the first, and one onward from each. */
typedef struct {
    const nd_lane_flow *flow;
    int destination, packet_class;
    nd_span members; /* of the group that it comes from, if any */
    int entry_count, waypoint_count;
    int first_leg;
    bool is_first_of_group;
} nd_lane_journey;

typedef struct {
    int source;
    int next; /* of the same class to the same destination, or ND_NONE */
} nd_lane_leg;

/* The flows and legs of one class to one destination, which may be a group of nodes. The flows that
 * list paths or may ride on tunnels come last. */
typedef struct {
    int destination, packet_class;
    int flow_count, first_listed;
    int first_leg; /* or ND_NONE */
    const nd_lane_flow *flows;
} nd_lane_group;

typedef struct {
    nd_packet_routes routes; /* its graph and classes; no aggregates */
    nd_lane_group *groups;   /* by destination */
    int group_count;
    const nd_lane_flow *flows; /* of all journeys and groups */
    nd_lane_journey *journeys;
    nd_lane_leg *legs;
    int journey_count, leg_count;
    bool *decides_steering;   /* by node: a leg to or from a waypoint ends there */
    int *riders, rider_count; /* the flows between the ends of tunnels; NULL without tunnels */
    bool *may_ride;           /* the same, by flow */
    double total_bps;
} nd_lane_matrix;

struct nd_lane_plan {
    const nd_scenarios *scenarios;
    nd_graph graph;
    nd_shortest_graph *intact; /* by destination */
    nd_lane_matrix *matrices;
    nd_lane_matrix *failure_matrices; /* the same, unless delays have other targets in a failure */
    int most_classes, most_flows, most_legs;
    int most_profiles; /* 0 unless flows grow at their own pace */
    const nd_packet_routes *most_levels;
};

struct nd_lane_work {
    const nd_lane_plan *plan;
    const nd_lane_matrix *matrix;
    int lane_count;   /* the other lanes repeat the first */
    int lanes_before; /* those of the caller's scenarios that were run apart, before these */
    nd_scenario scenarios[ND_LANES];
    const nd_network *networks[ND_LANES]; /* with the capacities that each scenario leaves */
    nd_pool states;                       /* holds those */
    nd_lanes factors;                     /* of the flows, unless there are `own_factors` */
    nd_lanes *own_factors; /* by profile, where flows grow at their own pace; else NULL */
    nd_lanes offered_bps;
    nd_graph failed[ND_LANES];
    unsigned char *usable_lanes; /* by arc */
    unsigned char *up_lanes;     /* by node */
    /* For the destination at hand. */
    unsigned char *kept_lanes; /* by node: those in which it is not cut off */
    int *cut_off[ND_LANES];
    nd_shortest shortest;
    nd_lanes *at_node; /* traffic on the way out, and delay on the way back */
    /* The new steps of cut-off nodes, by [destination * ND_LANES + lane], from one pass to the
     * next. */
    nd_span *repairs;
    ND_ARRAY(nd_step) repair_steps;
    nd_lanes *next_hops;    /* by node: 1, or the ways out that a LAN has left; NULL without LANs */
    nd_lanes *entry_shares; /* by member of a group */
    nd_lanes *leg_values;   /* by leg: its traffic on the way out, and delay on the way back */
    unsigned char *leg_lanes; /* by leg that decides steering: those in which it has a path */
    /* By [class * arc_count + arc]. */
    nd_lanes *bps, *hop_severities;
    /* By place in the matrix's `flows`: the severity up to which there is no news for its worst
     * case. */
    double *bars;
    unsigned char *unserved; /* by flow, or NULL */
    nd_lanes routed_packets_per_s;
    nd_loads loads;
    nd_hop_delays hops;
    double *utilization;
    nd_pool pool;
};

static inline const nd_lanes *nd_lane_factors(const nd_lane_work *work, int flow) {
    return work->own_factors == NULL
               ? &work->factors
               : &work->own_factors[work->matrix->routes.matrix->flows.items[flow].profile];
}

/* The severity of a hop that is down, which no sum of the others can lift above 0. */
#define ND_NO_WAY (-1e300)

/* Of its journeys. It needs only its `routes`. */
double nd_lane_leg_count(const nd_lane_matrix *lanes, int *journey_count);

/* All but its `routes`. In `pool`, whose `failed` tells of a failure. */
void nd_lane_matrix_fill(nd_lane_matrix *lanes, int journey_count, int leg_count, nd_pool *pool);

/* In `pool`, as above. */
void nd_lanes_find_riders(nd_lane_matrix *lanes, nd_pool *pool);

/* On the lane's graph, whose arcs must be set. */
nd_status nd_lanes_place_tunnels(nd_lane_work *work, int lane, nd_state state, nd_error *error);

/* From `leg_lanes`: puts the traffic of every leg in `leg_values`. */
void nd_lanes_load_journeys(nd_lane_work *work);

/* From `leg_values`: the severity of its slowest part, and the share of it that has no way. */
void nd_lanes_time_journey(const nd_lane_work *work, const nd_lane_journey *journey,
                           nd_lanes *slowest, nd_lanes *lost_share);

/* Repairs the routes, and fills `bps` and `routed_packets_per_s`. False if memory runs out. */
bool nd_lanes_find_loads(nd_lane_work *work);

/* From `hop_severities`: counts the flows into each lane's totals, where `worst_delay_s` is left as
 * a severity, and records them in `worst` (by flow, or NULL). */
void nd_lanes_find_delays(nd_lane_work *work, nd_totals *totals, nd_worst *worst);

#endif
