/* The way out: repairing each lane's routes, and pushing its traffic along them. */
#include "scenario/lane_work.h"

#include <assert.h>
#include <string.h>

/* Fills `kept_lanes` and `cut_off`, from the destination outwards. */
static void find_cut_off(nd_lane_work *work, int destination, int counts[ND_LANES]) {
    const nd_graph *graph = &work->plan->graph;
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    unsigned char *kept_lanes = work->kept_lanes;
    kept_lanes[destination] = ND_ALL_LANES;
    unsigned kept = 0;
    int marked_count = 0;
    /* Without a branch, since the number of ways cannot be predicted. A node that is cut
     * off in any lane is marked once all its steps are seen. */
    for (int at = intact->step_count - 1, node = ND_NONE; at >= 0; at--) {
        const int arc = intact->steps[at].arc;
        const int is_new_node = graph->tails[arc] != node;
        marked_count += is_new_node & (node != ND_NONE) & (kept != ND_ALL_LANES);
        node = work->shortest.order[marked_count] = graph->tails[arc];
        kept = (kept & ((unsigned)is_new_node - 1)) |
               (kept_lanes[nd_graph_head(graph, arc)] & work->usable_lanes[arc]);
        kept_lanes[node] = (unsigned char)kept;
    }
    marked_count += (intact->step_count > 0) & (kept != ND_ALL_LANES);
    for (int at = 0; at < marked_count; at++) {
        const int node = work->shortest.order[at];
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

/* Loads the flow's surviving paths in one lane; if it has none, it starts on the shortest. */
static void send_listed(nd_lane_work *work, const nd_lane_group *group, const nd_lane_flow *flow,
                        int lane, nd_lanes *bps) {
    const nd_matrix *matrix = work->matrix->routes.matrix;
    nd_resolver resolver = nd_resolve(&work->failed[lane], matrix, flow->flow);
    const double amount = flow->amount * work->factors.at[lane];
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
    for (const nd_lane_flow *flow = group->flows; flow < group->flows + group->first_listed;
         flow++) {
        work->at_node[flow->source].all += flow->amount * factors.all;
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

/* All bits in the lanes of a set, and none in the others. */
#define LANE_MASK(set) (-((unsigned)(set) >> (nd_lane_bits){0, 1, 2, 3, 4, 5, 6, 7} & 1))

/* A node splits its traffic over the ways that each lane has left. With none it keeps it. */
static void split(const nd_lane_work *work, const nd_step *steps, nd_lanes *bps) {
    const nd_graph *graph = &work->plan->graph;
    const nd_lane_vector one = (nd_lane_vector){0} + 1;
    nd_lane_vector ways = {0};
    for (int way = 0; way < steps->ways; way++) {
        ways += (nd_lane_vector)((nd_lane_bits)one & LANE_MASK(open_lanes(work, steps[way].arc)));
    }
    const nd_lane_vector share =
        work->at_node[graph->tails[steps->arc]].all / ND_LANES_MAX(ways, one);
    for (int way = 0; way < steps->ways; way++) {
        const int arc = steps[way].arc;
        const nd_lane_vector part =
            (nd_lane_vector)((nd_lane_bits)share & LANE_MASK(open_lanes(work, arc)));
        work->at_node[nd_graph_head(graph, arc)].all += part;
        bps[arc].all += part;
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
                                                     LANE_MASK(work->kept_lanes[tails[arc]]));
        at_node[tails[arc ^ 1]].all += part;
        bps[arc].all += part;
    }
}

bool nd_lanes_find_loads(nd_lane_work *work) {
    const nd_lane_matrix *matrix = work->matrix;
    const size_t arc_count = (size_t)work->plan->graph.arc_count;
    memset(work->bps, 0, (size_t)matrix->routes.class_count * arc_count * sizeof *work->bps);
    work->routed_packets_per_s = (nd_lanes){{0}};
    work->repair_steps.count = 0;
    for (const nd_lane_group *group = matrix->groups; group < matrix->groups + matrix->group_count;
         group++) {
        nd_lanes *bps = work->bps + (size_t)group->packet_class * arc_count;
        const bool is_repaired =
            group > matrix->groups && group[-1].destination == group->destination;
        if (!is_repaired && !repair(work, group->destination)) {
            return false;
        }
        send_flows(work, group, bps);
        ND_EACH_LANE(lane) {
            push_repaired(work, group->destination, lane, bps);
        }
        push_intact(work, group->destination, bps);
        ND_EACH_LANE(lane) {
            work->routed_packets_per_s.at[lane] += work->at_node[group->destination].at[lane] /
                                                   matrix->routes.classes[group->packet_class].bits;
        }
    }
    return true;
}
