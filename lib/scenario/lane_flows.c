/* Sorting the flows of a matrix for the lanes: by destination and class, and into journeys. */
#include "scenario/lane_work.h"

#include "base/text/number.h"

typedef enum { DIRECT, LISTED, JOURNEY, IDLE } flow_kind;

static flow_kind kind_of(const nd_lane_matrix *lanes, int flow) {
    const nd_packet_routes *routes = &lanes->routes;
    const nd_flow *item = &routes->matrix->flows.items[flow];
    const nd_profile *profile = nd_flow_profile(routes->matrix, flow);
    if (!(item->amount > 0)) {
        return IDLE;
    }
    if (profile->via.count > 0 || nd_is_group(routes->network, item->from)) {
        return JOURNEY;
    }
    return profile->paths.count > 0 || (lanes->may_ride != NULL && lanes->may_ride[flow]) ? LISTED
                                                                                          : DIRECT;
}

static nd_lane_flow lane_flow(const nd_packet_routes *routes, int flow) {
    const nd_flow *item = &routes->matrix->flows.items[flow];
    const double target_s =
        nd_flow_max_delay_s(routes->network, nd_flow_profile(routes->matrix, flow));
    return (nd_lane_flow){item->amount, isnan(target_s) ? INFINITY : target_s * (1 + ND_TOLERANCE),
                          flow, item->from};
}

static nd_lane_journey journey_of(const nd_packet_routes *routes, int flow) {
    const nd_flow *item = &routes->matrix->flows.items[flow];
    const nd_span members = routes->network->nodes.items[item->from].members;
    return (nd_lane_journey){.destination = item->to,
                             .packet_class = routes->class_of_profile[item->profile],
                             .members = members,
                             .entry_count = members.count > 0 ? members.count : 1,
                             .waypoint_count = nd_flow_profile(routes->matrix, flow)->via.count};
}

static int count_legs(const nd_lane_journey *journey) {
    return journey->entry_count * (journey->waypoint_count > 0 ? 2 : 1) + journey->waypoint_count;
}

double nd_lane_leg_count(const nd_lane_matrix *lanes, int *journey_count) {
    const nd_packet_routes *routes = &lanes->routes;
    double count = 0;
    *journey_count = 0;
    for (int flow = 0; flow < routes->matrix->flows.count; flow++) {
        if (kind_of(lanes, flow) == JOURNEY) {
            const nd_lane_journey journey = journey_of(routes, flow);
            count += count_legs(&journey);
            ++*journey_count;
        }
    }
    return count;
}

/* Appends the journey's legs, in the order that nd_lane_journey gives. */
static void add_legs(nd_lane_matrix *lanes, const nd_lane_journey *journey) {
    const nd_packet_routes *routes = &lanes->routes;
    const nd_span via = nd_flow_profile(routes->matrix, journey->flow->flow)->via;
    const nd_ints *waypoints = &routes->matrix->waypoints;
    const int *entries = journey->members.count > 0
                             ? routes->graph.member_nodes + journey->members.first
                             : &journey->flow->source;
    for (int at = 0; at < count_legs(journey); at++) {
        const int passed = at - 2 * journey->entry_count;
        const int next = at < journey->entry_count ? via.count : passed < 0 ? 0 : passed + 1;
        const int end =
            next < via.count ? waypoints->items[via.first + next] : journey->destination;
        nd_lane_group *group = &lanes->groups[end * routes->class_count + journey->packet_class];
        lanes->legs[lanes->leg_count] = (nd_lane_leg){
            passed < 0 ? entries[at % journey->entry_count] : waypoints->items[via.first + passed],
            group->first_leg};
        group->first_leg = lanes->leg_count++;
        lanes->decides_steering[end] |= at >= journey->entry_count;
    }
}

static void take_journeys(nd_lane_matrix *lanes, nd_lane_flow *taken, bool *is_source) {
    for (int flow = 0; flow < lanes->routes.matrix->flows.count; flow++) {
        if (kind_of(lanes, flow) == JOURNEY) {
            nd_lane_journey *journey = &lanes->journeys[lanes->journey_count++];
            *taken = lane_flow(&lanes->routes, flow);
            *journey = journey_of(&lanes->routes, flow);
            journey->flow = taken++;
            journey->first_leg = lanes->leg_count;
            journey->is_first_of_group =
                journey->members.count > 0 && !is_source[journey->flow->source];
            is_source[journey->flow->source] = true;
            add_legs(lanes, journey);
        }
    }
}

/* Appends those of `flows` that are of the group's class, and of that kind. */
static void take_flows(const nd_lane_matrix *lanes, const int *flows, int count, flow_kind kind,
                       nd_lane_group *group, nd_lane_flow *taken) {
    const nd_packet_routes *routes = &lanes->routes;
    for (int at = 0; at < count; at++) {
        const int profile = routes->matrix->flows.items[flows[at]].profile;
        if (routes->class_of_profile[profile] == group->packet_class &&
            kind_of(lanes, flows[at]) == kind) {
            taken[group->flow_count++] = lane_flow(routes, flows[at]);
        }
    }
}

/* Fills a group for each destination and class, and keeps those that have flows or legs. */
static void fill_groups(nd_lane_matrix *lanes, nd_lane_flow *next, nd_pool *scratch) {
    const nd_packet_routes *routes = &lanes->routes;
    const int node_count = routes->graph.node_count;
    int *starts = ND_NEW(scratch, int, node_count + 1);
    int *order = ND_NEW(scratch, int, routes->matrix->flows.count);
    bool *is_source = ND_NEW(scratch, bool, node_count);
    if (scratch->failed) {
        return;
    }
    for (int pair = 0; pair < node_count * routes->class_count; pair++) {
        lanes->groups[pair] = (nd_lane_group){pair / routes->class_count,
                                              pair % routes->class_count, .first_leg = ND_NONE};
    }
    take_journeys(lanes, next, is_source);
    next += lanes->journey_count;
    nd_matrix_by_destination(routes->matrix, node_count, starts, order);
    for (int pair = 0; pair < node_count * routes->class_count; pair++) {
        nd_lane_group group = lanes->groups[pair];
        const int *flows = order + starts[group.destination];
        const int count = starts[group.destination + 1] - starts[group.destination];
        group.flows = next;
        take_flows(lanes, flows, count, DIRECT, &group, next);
        group.first_listed = group.flow_count;
        take_flows(lanes, flows, count, LISTED, &group, next);
        if (group.flow_count > 0 || group.first_leg != ND_NONE) {
            lanes->groups[lanes->group_count++] = group;
            next += group.flow_count;
        }
    }
}

void nd_lane_matrix_fill(nd_lane_matrix *lanes, int journey_count, int leg_count, nd_pool *pool) {
    const nd_packet_routes *routes = &lanes->routes;
    const int node_count = routes->graph.node_count;
    nd_lane_flow *flows = ND_NEW(pool, nd_lane_flow, routes->matrix->flows.count);
    lanes->flows = flows;
    lanes->groups = ND_NEW(pool, nd_lane_group, node_count * routes->class_count);
    lanes->journeys = ND_NEW(pool, nd_lane_journey, journey_count);
    lanes->legs = ND_NEW(pool, nd_lane_leg, leg_count);
    lanes->decides_steering = ND_NEW(pool, bool, node_count);
    nd_lanes_find_riders(lanes, pool);
    nd_pool scratch = {0};
    if (!pool->failed) {
        fill_groups(lanes, flows, &scratch);
    }
    pool->failed |= scratch.failed;
    nd_pool_free(&scratch);
    for (int flow = 0; flow < routes->matrix->flows.count; flow++) {
        lanes->total_bps += routes->matrix->flows.items[flow].amount;
    }
}
