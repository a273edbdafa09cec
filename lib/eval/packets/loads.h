/* The packet traffic on each arc, and the wait that it causes. */
#ifndef ND_EVAL_PACKETS_LOADS_H
#define ND_EVAL_PACKETS_LOADS_H

#include "route/packet_routes.h"

/* Each array is by arc. */
typedef struct {
    int arc_count, level_count;
    double *bps;
    double *packets_per_s;
    double *bits_squared_per_s; /* the packet rate times the second moment of the size */
    double *level_bps, *level_packets_per_s; /* [level * arc_count + arc] */
    double *level_bits_squared_per_s;        /* the same; NULL for a single level */
} nd_loads;

/* Zeroed loads in `pool`, whose `failed` tells of a failure. */
void nd_loads_create(nd_loads *loads, const nd_packet_routes *routes, nd_pool *pool);

void nd_loads_clear(nd_loads *loads);

static inline void nd_loads_add_arc(nd_loads *loads, const nd_packet_class *packets, int arc,
                                    double bps) {
    const double packets_per_s = bps * (1 / packets->bits);
    loads->bps[arc] += bps;
    loads->packets_per_s[arc] += packets_per_s;
    const double bits_squared_per_s = bps * (packets->bits * (1 + packets->size_cv2));
    loads->bits_squared_per_s[arc] += bits_squared_per_s;
    loads->level_bps[packets->level * loads->arc_count + arc] += bps;
    loads->level_packets_per_s[packets->level * loads->arc_count + arc] += packets_per_s;
    if (loads->level_bits_squared_per_s != NULL) {
        loads->level_bits_squared_per_s[packets->level * loads->arc_count + arc] +=
            bits_squared_per_s;
    }
}

/* Adds an aggregate's traffic. `at_place` is zeroed scratch by place, and is left so. */
void nd_loads_add(nd_loads *loads, const nd_packet_routes *routes, const nd_aggregate *aggregate,
                  double *at_place);

/* Fills `step_bps` with what an aggregate offers to each of its steps, if each arc lets only its
 * share `passing` go on (NULL for all). `at_place` is as above. */
void nd_aggregate_spread(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                         const double *passing, double *at_place, double *step_bps);

/* Of any one aggregate. */
int nd_most_steps(const nd_packet_routes *routes);

/* Creates the loads of all aggregates, in `pool`. O(steps + flows). */
nd_status nd_loads_find(nd_loads *loads, const nd_packet_routes *routes, nd_pool *pool,
                        nd_error *error);

/* What the queue of an arc is offered, as one priority level sees it. On a shared link both
 * directions are one queue. */
typedef struct {
    double bps, packets_per_s, bits_squared_per_s; /* of all levels */
    double ahead_bps;                              /* of the levels before this one */
    double through_bps;                            /* of those and this one */
} nd_queue_load;

nd_queue_load nd_queue_load_of(const nd_loads *loads, const nd_network *network, int arc,
                               int level);

/* As the last level sees it, and so all packets where they have one priority. */
static inline nd_queue_load nd_whole_load_of(const nd_loads *loads, const nd_network *network,
                                             int arc) {
    return nd_queue_load_of(loads, network, arc, loads->level_count - 1);
}

/* The cv2 of the sizes of all its packets; 1 if there are none. */
double nd_queue_size_cv2(const nd_queue_load *load);

/* Its `bps` alone. */
static inline double nd_queue_bps(const nd_loads *loads, const nd_network *network, int arc) {
    const bool is_shared = network->links.items[nd_arc_link(arc)].mode == ND_SHARED;
    return is_shared ? loads->bps[arc & ~1] + loads->bps[arc | 1] : loads->bps[arc];
}

/* The mean wait before transmission: Cobham's formula, which for one level is that of Pollaczek and
 * Khinchine. It falls with the capacity, and is convex in it. INFINITY unless the capacity (NAN for
 * none) is over `through_bps` by more than the tolerance. */
double nd_queue_wait_s(const nd_queue_load *load, double capacity_bps);

/* As nd_queue_load_of, but of levels that overload the link `bits_squared_per_s` counts only what
 * it serves: no other packet can be in the way of an earlier level. */
nd_queue_load nd_served_load_of(const nd_loads *loads, const nd_network *network, int arc,
                                int level, double capacity_bps);

/* The part of a queue's `bits_squared_per_s` that one level offers. */
double nd_level_bits_squared_per_s(const nd_loads *loads, const nd_network *network, int arc,
                                   int level);

#endif
