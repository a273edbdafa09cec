/* The way out: repairing each lane's routes, and pushing its traffic along them. */
#include "scenario/lane_work.h"

#include <assert.h>
#include <string.h>

/* Fills `kept_lanes` and `cut_off`, from the destination outwards. */
static void find_cut_off(nd_lane_work *work, int destination, int counts[ND_LANES]) {
    /* Copies, since each byte that is stored could else have changed them. */
    const nd_graph graph = work->plan->graph;
    const nd_shortest_graph intact = work->plan->intact[destination];
    const unsigned char *usable_lanes = work->usable_lanes;
    int *marked = work->shortest.order;
    unsigned char *kept_lanes = work->kept_lanes;
    const nd_leg leg = nd_leg_to(&work->plan->graph, &destination);
    for (int at = 0; at < leg.count; at++) {
        kept_lanes[leg.items[at]] = ND_ALL_LANES;
    }
    unsigned kept = 0;
    int marked_count = 0;
    /* Without a branch, since the number of ways cannot be predicted. A node that is cut
     * off in any lane is marked once all its steps are seen. */
    for (int at = intact.step_count - 1, node = ND_NONE; at >= 0; at--) {
        const int arc = intact.steps[at].arc;
        const int is_new_node = graph.tails[arc] != node;
        marked_count += is_new_node & (node != ND_NONE) & (kept != ND_ALL_LANES);
        node = marked[marked_count] = graph.tails[arc];
        kept = (kept & ((unsigned)is_new_node - 1)) |
               (kept_lanes[nd_graph_head(&graph, arc)] & usable_lanes[arc]);
        kept_lanes[node] = (unsigned char)kept;
    }
    marked_count += (intact.step_count > 0) & (kept != ND_ALL_LANES);
    for (int at = 0; at < marked_count; at++) {
        const int node = marked[at];
        for (unsigned lost = kept_lanes[node] ^ ND_ALL_LANES; lost != 0; lost &= lost - 1) {
            const int lane = __builtin_ctz(lost);
            work->cut_off[lane][counts[lane]++] = node;
        }
    }
}

static bool repair(nd_lane_work *work, int destination) {
    const nd_graph *graph = &work->plan->graph;
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    int counts[ND_LANES] = {0};
    find_cut_off(work, destination, counts);
    memcpy(work->shortest.distances, intact->distances, (size_t)graph->node_count * sizeof(double));
    ND_EACH_LANE(lane) {
        nd_span *steps = &work->repairs[destination * ND_LANES + lane];
        *steps = (nd_span){work->repair_steps.count, 0};
        if (counts[lane] == 0 || !nd_has_lane(work->up_lanes[destination], lane)) {
            continue;
        }
        if (!ND_RESERVE(&work->repair_steps, graph->step_room)) {
            return false;
        }
        nd_damage damage = {.cut_off = work->cut_off[lane], .cut_off_count = counts[lane]};
        steps->count = nd_repair(&work->failed[lane], intact, &damage, &work->shortest,
                                 work->repair_steps.items + steps->first);
        work->repair_steps.count += steps->count;
    }
    return true;
}

/* Adds to `kept_lanes` those in which a node that was cut off has a way again. */
static void keep_repaired(nd_lane_work *work, int destination) {
    ND_EACH_LANE(lane) {
        const nd_span span = work->repairs[destination * ND_LANES + lane];
        for (int at = span.first; at < span.first + span.count; at++) {
            work->kept_lanes[work->plan->graph.tails[work->repair_steps.items[at].arc]] |=
                (unsigned char)(1 << lane);
        }
    }
}

static bool is_first_to_destination(const nd_lane_matrix *matrix, const nd_lane_group *group) {
    return group == matrix->groups || group[-1].destination != group->destination;
}

/* A flow takes its waypoints only if every leg has a path, so these destinations are repaired
 * before any traffic is sent. Fills `leg_lanes`. */
static bool repair_for_steering(nd_lane_work *work) {
    const nd_lane_matrix *matrix = work->matrix;
    for (const nd_lane_group *group = matrix->groups; group < matrix->groups + matrix->group_count;
         group++) {
        if (!matrix->decides_steering[group->destination]) {
            continue;
        }
        if (is_first_to_destination(matrix, group)) {
            if (!repair(work, group->destination)) {
                return false;
            }
            keep_repaired(work, group->destination);
        }
        const double *distances = work->plan->intact[group->destination].distances;
        for (int leg = group->first_leg; leg != ND_NONE; leg = matrix->legs[leg].next) {
            const int source = matrix->legs[leg].source;
            work->leg_lanes[leg] =
                isinf(distances[source]) ? 0 : work->kept_lanes[source] & work->up_lanes[source];
        }
    }
    return true;
}

/* Loads the flow's surviving paths in one lane; if it has none, it starts on the shortest. */
static void send_listed(nd_lane_work *work, const nd_lane_group *group, const nd_lane_flow *flow,
                        int lane, nd_lanes *bps) {
    const nd_matrix *matrix = work->matrix->routes.matrix;
    nd_resolver resolver = nd_resolve(&work->failed[lane], matrix, flow->flow);
    const double amount = flow->amount * nd_lane_factors(work, flow->flow)->at[lane];
    work->at_node[resolver.is_direct ? flow->source : group->destination].at[lane] += amount;
    for (nd_route route; !resolver.is_direct && nd_next_route(&resolver, &route);) {
        assert(route.leg_count == 1 && route.legs->kind == ND_LISTED);
        for (int hop = 0; hop < route.legs->count; hop++) {
            bps[route.legs->items[hop]].at[lane] += amount * route.share;
        }
    }
}

ND_VECTORIZED static void send_flows(nd_lane_work *work, const nd_lane_group *group,
                                     nd_lanes *bps) {
    const nd_lanes factors = work->factors;
    memset(work->at_node, 0, (size_t)work->plan->graph.node_count * sizeof *work->at_node);
    const nd_lane_flow *end = group->flows + group->first_listed;
    if (work->own_factors == NULL) { /* the usual case, whose factors stay in a register */
        for (const nd_lane_flow *flow = group->flows; flow < end; flow++) {
            work->at_node[flow->source].all += flow->amount * factors.all;
        }
    } else {
        for (const nd_lane_flow *flow = group->flows; flow < end; flow++) {
            work->at_node[flow->source].all +=
                flow->amount * nd_lane_factors(work, flow->flow)->all;
        }
    }
    for (int leg = group->first_leg; leg != ND_NONE; leg = work->matrix->legs[leg].next) {
        work->at_node[work->matrix->legs[leg].source].all += work->leg_values[leg].all;
    }
    for (int at = group->first_listed; at < group->flow_count; at++) {
        for (int lane = 0; lane < work->lane_count; lane++) {
            send_listed(work, group, &group->flows[at], lane, bps);
        }
    }
}

/* Empties the lane's cut-off nodes that still have a way. Its steps lie nearest first. */
static void push_repaired(nd_lane_work *work, int destination, int lane, nd_lanes *bps) {
    const nd_graph *graph = &work->plan->graph;
    const nd_span span = work->repairs[destination * ND_LANES + lane];
    for (int end = span.first + span.count; end > span.first;) {
        const nd_step last = work->repair_steps.items[end - 1];
        double *traffic = &work->at_node[graph->tails[last.arc]].at[lane];
        const double part = *traffic / last.ways;
        *traffic = 0;
        for (const int first = end - last.ways; end > first; end--) {
            const int arc = work->repair_steps.items[end - 1].arc;
            work->at_node[nd_graph_head(graph, arc)].at[lane] += part;
            bps[arc].at[lane] += part;
        }
    }
}

static unsigned open_lanes(const nd_lane_work *work, int arc) {
    return work->kept_lanes[nd_graph_head(&work->plan->graph, arc)] & work->usable_lanes[arc];
}

/* A node splits its traffic over the ways that each lane has left. With none it keeps it. */
static void split(const nd_lane_work *work, const nd_step *steps, nd_lanes *bps) {
    const nd_graph *graph = &work->plan->graph;
    const nd_lane_vector one = (nd_lane_vector){0} + 1;
    nd_lane_vector ways = {0};
    for (int way = 0; way < steps->ways; way++) {
        ways +=
            (nd_lane_vector)((nd_lane_bits)one & ND_LANE_MASK(open_lanes(work, steps[way].arc)));
    }
    const nd_lane_vector share =
        work->at_node[graph->tails[steps->arc]].all / ND_LANES_MAX(ways, one);
    for (int way = 0; way < steps->ways; way++) {
        const int arc = steps[way].arc;
        const nd_lane_vector part =
            (nd_lane_vector)((nd_lane_bits)share & ND_LANE_MASK(open_lanes(work, arc)));
        work->at_node[nd_graph_head(graph, arc)].all += part;
        bps[arc].all += part;
    }
}

/* Fills `next_hops` for the LANs. */
ND_VECTORIZED static void count_next_hops(nd_lane_work *work, int destination) {
    const nd_graph *graph = &work->plan->graph;
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    const nd_lane_vector none = {0};
    for (int first = 0; first < intact->step_count; first += intact->steps[first].ways) {
        const nd_step *steps = intact->steps + first;
        const int node = graph->tails[steps->arc];
        if (!graph->is_lan[node]) {
            continue;
        }
        nd_lane_vector ways = none;
        for (int way = 0; way < steps->ways; way++) {
            ways += ND_LANES_PICK(ND_LANE_MASK(open_lanes(work, steps[way].arc)), none + 1, none);
        }
        work->next_hops[node].all = ways;
    }
}

/* As split, where a step into a LAN counts once for each way out that the lane has left it. */
static void split_by_next_hop(const nd_lane_work *work, const nd_step *steps, nd_lanes *bps) {
    const nd_graph *graph = &work->plan->graph;
    const nd_lane_vector none = {0};
    nd_lane_vector ways = none;
    for (int way = 0; way < steps->ways; way += nd_step_repeats(steps + way, steps->ways - way)) {
        const int arc = steps[way].arc;
        ways += ND_LANES_PICK(ND_LANE_MASK(open_lanes(work, arc)),
                              work->next_hops[nd_graph_head(graph, arc)].all, none);
    }
    const nd_lane_vector share =
        work->at_node[graph->tails[steps->arc]].all / ND_LANES_MAX(ways, none + 1);
    for (int way = 0; way < steps->ways; way += nd_step_repeats(steps + way, steps->ways - way)) {
        const int arc = steps[way].arc;
        const nd_lane_vector part =
            ND_LANES_PICK(ND_LANE_MASK(open_lanes(work, arc)),
                          share * work->next_hops[nd_graph_head(graph, arc)].all, none);
        work->at_node[nd_graph_head(graph, arc)].all += part;
        bps[arc].all += part;
    }
}

ND_VECTORIZED static void push_across_lans(nd_lane_work *work, int destination, nd_lanes *bps) {
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    count_next_hops(work, destination);
    for (int first = 0; first < intact->step_count; first += intact->steps[first].ways) {
        split_by_next_hop(work, intact->steps + first, bps);
    }
}

ND_VECTORIZED static void push_intact(nd_lane_work *work, int destination, nd_lanes *bps) {
    const int *tails = work->plan->graph.tails;
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    const nd_step *end = intact->steps + intact->step_count;
    nd_lanes *at_node = work->at_node;
    for (const nd_step *steps = intact->steps; steps < end; steps += steps->ways) {
        if (steps->ways > 1) {
            split(work, steps, bps);
            continue;
        }
        const int arc = steps->arc;
        const nd_lane_vector part = (nd_lane_vector)((nd_lane_bits)at_node[tails[arc]].all &
                                                     ND_LANE_MASK(work->kept_lanes[tails[arc]]));
        at_node[tails[arc ^ 1]].all += part;
        bps[arc].all += part;
    }
}

/* A node that is down sends nothing, not even to a group that it is in. */
static void count_arrivals(nd_lane_work *work, const nd_lane_group *group) {
    const nd_leg leg = nd_leg_to(&work->plan->graph, &group->destination);
    const double bits = work->matrix->routes.classes[group->packet_class].bits;
    for (const int *end = leg.items; end < leg.items + leg.count; end++) {
        ND_EACH_LANE(lane) {
            if (nd_has_lane(work->up_lanes[*end], lane)) {
                work->routed_packets_per_s.at[lane] += work->at_node[*end].at[lane] / bits;
            }
        }
    }
}

/* Fills `kept_lanes`, and the repairs unless they are made. */
static bool turn_to(nd_lane_work *work, int destination) {
    if (!work->matrix->decides_steering[destination]) {
        return repair(work, destination);
    }
    find_cut_off(work, destination, (int[ND_LANES]){0});
    return true;
}

bool nd_lanes_find_loads(nd_lane_work *work) {
    const nd_lane_matrix *matrix = work->matrix;
    const size_t arc_count = (size_t)work->plan->graph.arc_count;
    memset(work->bps, 0, (size_t)matrix->routes.class_count * arc_count * sizeof *work->bps);
    work->routed_packets_per_s = (nd_lanes){{0}};
    work->repair_steps.count = 0;
    if (!repair_for_steering(work)) {
        return false;
    }
    nd_lanes_load_journeys(work);
    for (const nd_lane_group *group = matrix->groups; group < matrix->groups + matrix->group_count;
         group++) {
        nd_lanes *bps = work->bps + (size_t)group->packet_class * arc_count;
        if (is_first_to_destination(matrix, group) && !turn_to(work, group->destination)) {
            return false;
        }
        send_flows(work, group, bps);
        ND_EACH_LANE(lane) {
            push_repaired(work, group->destination, lane, bps);
        }
        if (work->next_hops == NULL) {
            push_intact(work, group->destination, bps);
        } else {
            push_across_lans(work, group->destination, bps);
        }
        count_arrivals(work, group);
    }
    return true;
}
