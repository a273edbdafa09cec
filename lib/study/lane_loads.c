/* The way out: repairing each lane's routes, and pushing its traffic along them. */
#include "study/lane_work.h"

#include <string.h>

/* Fills `kept_lanes` and `cut_off`, from the destination outwards. */
static void find_cut_off(nd_lane_work *work, int destination, int counts[ND_LANES]) {
    const nd_graph *graph = &work->plan->graph;
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    unsigned char *kept_lanes = work->kept_lanes;
    kept_lanes[destination] = ND_ALL_LANES;
    for (int end = intact->step_count; end > 0;) {
        const nd_step last = intact->steps[end - 1];
        unsigned kept = 0;
        for (const int first = end - last.ways; end > first; end--) {
            const int arc = intact->steps[end - 1].arc;
            kept |= kept_lanes[nd_graph_head(graph, arc)] & work->usable_lanes[arc];
        }
        kept_lanes[graph->tails[last.arc]] = (unsigned char)kept;
        for (unsigned lost = kept ^ ND_ALL_LANES; lost != 0; lost &= lost - 1) {
            const int lane = __builtin_ctz(lost);
            work->cut_off[lane][counts[lane]++] = graph->tails[last.arc];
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
        if (!ND_RESERVE(&work->repair_steps, graph->arc_count + 1)) {
            return false;
        }
        steps->count = nd_repair(&work->failed[lane], intact, work->cut_off[lane], counts[lane],
                                 &work->shortest, work->repair_steps.items + steps->first);
        work->repair_steps.count += steps->count;
    }
    return true;
}

/* Loads the flow's surviving paths in one lane; if it has none, it starts on the shortest. */
static void send_listed(nd_lane_work *work, const nd_lane_group *group, const nd_lane_flow *flow,
                        int lane, nd_lanes *bps) {
    const nd_matrix *matrix = work->matrix->routes.matrix;
    const nd_profile *profile = nd_flow_profile(matrix, flow->flow);
    const nd_survivors survivors = nd_surviving_paths(&work->failed[lane], matrix, profile);
    const double amount = flow->amount * work->factors.at[lane];
    work->at_node[survivors.count == 0 ? flow->source : group->destination].at[lane] += amount;
    for (int at = 0; at < profile->paths.count; at++) {
        const nd_path *path = &matrix->paths.items[profile->paths.first + at];
        const double share = nd_listed_share(&work->failed[lane], matrix, survivors, path);
        for (int hop = path->arcs.first; hop < path->arcs.first + path->arcs.count; hop++) {
            bps[matrix->path_arcs.items[hop]].at[lane] += amount * share;
        }
    }
}

static void send_flows(nd_lane_work *work, const nd_lane_group *group, nd_lanes *bps) {
    const nd_lanes factors = work->factors;
    memset(work->at_node, 0, (size_t)work->plan->graph.node_count * sizeof *work->at_node);
    for (const nd_lane_flow *flow = group->flows; flow < group->flows + group->first_listed;
         flow++) {
        const double amount = flow->amount;
        nd_lanes *source = &work->at_node[flow->source];
        ND_EACH_LANE(lane) {
            source->at[lane] += amount * factors.at[lane];
        }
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

/* A node that has lost ways in some lanes splits its traffic there over those that are left. */
static void push_around(nd_lane_work *work, const nd_step *steps, nd_lanes traffic, nd_lanes *bps) {
    nd_lanes ways = {{0}};
    for (int way = 0; way < steps->ways; way++) {
        const unsigned open = open_lanes(work, steps[way].arc);
        ND_EACH_LANE(lane) {
            ways.at[lane] += nd_has_lane(open, lane);
        }
    }
    ND_EACH_LANE(lane) {
        traffic.at[lane] /= ways.at[lane] < 1 ? 1 : ways.at[lane];
    }
    for (int way = 0; way < steps->ways; way++) {
        const int arc = steps[way].arc;
        const unsigned open = open_lanes(work, arc);
        ND_EACH_LANE(lane) {
            const double part = nd_has_lane(open, lane) ? traffic.at[lane] : 0;
            work->at_node[nd_graph_head(&work->plan->graph, arc)].at[lane] += part;
            bps[arc].at[lane] += part;
        }
    }
}

static inline void add_lanes(nd_lanes *restrict sum, nd_lanes part) {
    ND_EACH_LANE(lane) {
        sum->at[lane] += part.at[lane];
    }
}

static void push_intact(nd_lane_work *work, int destination, nd_lanes *bps) {
    const nd_graph *graph = &work->plan->graph;
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    const nd_step *end = intact->steps + intact->step_count;
    for (const nd_step *steps = intact->steps; steps < end; steps += steps->ways) {
        const int ways = steps->ways;
        nd_lanes part = work->at_node[graph->tails[steps->arc]];
        unsigned open = ND_ALL_LANES;
        for (int way = 0; way < ways; way++) {
            open &= open_lanes(work, steps[way].arc);
        }
        if (open != ND_ALL_LANES) {
            push_around(work, steps, part, bps);
            continue;
        }
        ND_EACH_LANE(lane) {
            part.at[lane] /= ways;
        }
        for (int way = 0; way < ways; way++) {
            add_lanes(&work->at_node[nd_graph_head(graph, steps[way].arc)], part);
            add_lanes(&bps[steps[way].arc], part);
        }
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
