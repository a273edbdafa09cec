/* Journeys: the flows that come from a group, or have waypoints. Each forwarded leg that one may
 * take is carried with the direct flows to the leg's end, and timed with them. */
#include "scenario/lane_work.h"

#include <string.h>

/* The routes of a flow from a group say where traffic enters, and are the same for all such. */
static void find_entry_shares(nd_lane_work *work, const nd_lane_journey *journey) {
    const nd_lane_matrix *matrix = work->matrix;
    nd_lanes *shares = work->entry_shares + journey->members.first;
    memset(shares, 0, (size_t)journey->members.count * sizeof *shares);
    ND_EACH_LANE(lane) {
        nd_resolver resolver =
            nd_resolve(&work->failed[lane], matrix->routes.matrix, journey->flow->flow);
        int entry = 0;
        for (nd_route route; nd_next_route(&resolver, &route);) {
            while (matrix->legs[journey->first_leg + entry].source != route.entry) {
                entry++;
            }
            shares[entry].at[lane] = route.share;
        }
    }
}

static const nd_lanes *entry_share(const nd_lane_work *work, const nd_lane_journey *journey,
                                   int entry) {
    static const nd_lanes whole = {{1, 1, 1, 1, 1, 1, 1, 1}};
    return journey->members.count == 0 ? &whole
                                       : &work->entry_shares[journey->members.first + entry];
}

/* The lanes in which what enters there can reach each waypoint, and then its end. */
static unsigned steered_lanes(const nd_lane_work *work, const nd_lane_journey *journey, int entry) {
    if (journey->waypoint_count == 0) {
        return 0;
    }
    const unsigned char *open = work->leg_lanes + journey->first_leg + journey->entry_count;
    unsigned lanes = open[entry];
    for (int at = 0; at < journey->waypoint_count; at++) {
        lanes &= open[journey->entry_count + at];
    }
    return lanes;
}

ND_VECTORIZED static void load_journey(nd_lane_work *work, const nd_lane_journey *journey) {
    nd_lanes *legs = work->leg_values + journey->first_leg;
    const nd_lanes *factors = nd_lane_factors(work, journey->flow->flow);
    nd_lane_vector onward = {0};
    for (int entry = 0; entry < journey->entry_count; entry++) {
        const nd_lane_bits part = (nd_lane_bits)(journey->flow->amount * factors->all *
                                                 entry_share(work, journey, entry)->all);
        const nd_lane_bits is_steered = ND_LANE_MASK(steered_lanes(work, journey, entry));
        legs[entry].all = (nd_lane_vector)(part & ~is_steered);
        if (journey->waypoint_count > 0) {
            onward += legs[journey->entry_count + entry].all = (nd_lane_vector)(part & is_steered);
        }
    }
    for (int at = 0; at < journey->waypoint_count; at++) {
        legs[2 * journey->entry_count + at].all = onward;
    }
    /* What arrives at a waypoint is counted as routed with all else that arrives there. */
    work->routed_packets_per_s.all -= onward * (double)journey->waypoint_count /
                                      work->matrix->routes.classes[journey->packet_class].bits;
}

void nd_lanes_load_journeys(nd_lane_work *work) {
    const nd_lane_matrix *matrix = work->matrix;
    for (int at = 0; at < matrix->journey_count; at++) {
        const nd_lane_journey *journey = &matrix->journeys[at];
        if (journey->is_first_of_group) {
            find_entry_shares(work, journey);
        }
        load_journey(work, journey);
    }
}

ND_VECTORIZED static void time_in_vectors(const nd_lane_work *work, const nd_lane_journey *journey,
                                          nd_lanes *slowest, nd_lanes *lost_share) {
    const nd_lanes *legs = work->leg_values + journey->first_leg;
    const nd_lane_vector none = {0};
    nd_lane_vector onward = none;
    for (int at = journey->waypoint_count - 1; at >= 0; at--) {
        onward += legs[2 * journey->entry_count + at].all;
    }
    slowest->all = none + ND_NO_WAY;
    lost_share->all = none;
    for (int entry = 0; entry < journey->entry_count; entry++) {
        const nd_lane_vector share = entry_share(work, journey, entry)->all;
        nd_lane_vector sum = legs[entry].all;
        if (journey->waypoint_count > 0) {
            const nd_lane_bits is_steered = ND_LANE_MASK(steered_lanes(work, journey, entry));
            sum = ND_LANES_PICK(is_steered, legs[journey->entry_count + entry].all + onward, sum);
        }
        lost_share->all += ND_LANES_PICK(-ND_LANES_OVER(none, sum), share, none);
        sum = ND_LANES_PICK(-ND_LANES_OVER(share, none), sum, none + ND_NO_WAY);
        slowest->all = ND_LANES_MAX(sum, slowest->all);
    }
}

void nd_lanes_time_journey(const nd_lane_work *work, const nd_lane_journey *journey,
                           nd_lanes *slowest, nd_lanes *lost_share) {
    time_in_vectors(work, journey, slowest, lost_share);
}
