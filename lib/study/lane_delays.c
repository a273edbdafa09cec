/* The way back: each flow's slowest path in each lane, held against its target.
 *
 * A hop that is down has a hugely negative severity, so the intact steps give the right maximum for
 * every node that is not cut off, and a negative one for those that are. */
#include "study/lane_work.h"

/* Over the flows of a lane. */
typedef struct {
    nd_lanes highest, missed, overloaded;
} flow_tally;

static inline double greater(double one, double other) {
    return one > other ? one : other;
}

static void pull_intact(nd_lane_work *work, int destination, const nd_lanes *hops) {
    const nd_graph *graph = &work->plan->graph;
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    nd_lanes *onward = work->at_node;
    onward[destination] = (nd_lanes){{0}};
    for (int end = intact->step_count; end > 0;) {
        const nd_step last = intact->steps[end - 1];
        nd_lanes slowest;
        ND_EACH_LANE(lane) {
            slowest.at[lane] = ND_NO_WAY;
        }
        for (const int first = end - last.ways; end > first; end--) {
            const int arc = intact->steps[end - 1].arc;
            const nd_lanes *next = &onward[nd_graph_head(graph, arc)];
            ND_EACH_LANE(lane) {
                slowest.at[lane] = greater(hops[arc].at[lane] + next->at[lane], slowest.at[lane]);
            }
        }
        onward[graph->tails[last.arc]] = slowest;
    }
}

static void pull_repaired(nd_lane_work *work, int destination, int lane, const nd_lanes *hops) {
    const nd_graph *graph = &work->plan->graph;
    const nd_span span = work->repairs[destination * ND_LANES + lane];
    for (int at = span.first; at < span.first + span.count; at++) {
        const int arc = work->repair_steps.items[at].arc;
        double *slowest = &work->at_node[graph->tails[arc]].at[lane];
        *slowest = greater(hops[arc].at[lane] + work->at_node[nd_graph_head(graph, arc)].at[lane],
                           *slowest);
    }
}

/* The slowest of the paths that carry the flow; `shortest` if none survives. */
static double listed_severity(const nd_lane_work *work, int flow, int lane, const nd_lanes *hops,
                              double shortest) {
    const nd_matrix *matrix = work->matrix->routes.matrix;
    const nd_profile *profile = nd_flow_profile(matrix, flow);
    const nd_survivors survivors = nd_surviving_paths(&work->failed[lane], matrix, profile);
    double slowest = survivors.count == 0 ? shortest : 0;
    for (int at = 0; at < profile->paths.count; at++) {
        const nd_path *path = &matrix->paths.items[profile->paths.first + at];
        if (nd_listed_share(&work->failed[lane], matrix, survivors, path) > 0) {
            double sum = 0;
            for (int hop = path->arcs.first + path->arcs.count - 1; hop >= path->arcs.first;
                 hop--) {
                sum += hops[matrix->path_arcs.items[hop]].at[lane];
            }
            slowest = greater(sum, slowest);
        }
    }
    return slowest;
}

/* The rare part, lane by lane: a flow that is stranded, or worse off than ever before. */
static void record_flow(const nd_lane_work *work, const nd_lane_group *group,
                        const nd_lane_flow *flow, const nd_lanes *sums, nd_totals *totals,
                        nd_worst *worst) {
    const unsigned up = work->up_lanes[flow->source] & work->up_lanes[group->destination];
    for (int lane = 0; lane < work->lane_count; lane++) {
        const double amount = flow->amount * work->factors.at[lane];
        const double sum = sums->at[lane];
        if (!nd_has_lane(up, lane)) {
            totals[lane].failed_node_bps += amount;
        } else if (sum < 0) {
            totals[lane].unrouted_bps += amount;
            totals[lane].flow_counts[ND_UNROUTED]++;
            nd_worst_see(worst, ND_SEVERITY_UNROUTED, true, &work->scenarios[lane]);
        } else {
            nd_worst_see(worst, nd_severity_of_sum(sum),
                         sum > flow->limit_s || sum >= ND_SEVERITY_OVERLOADED,
                         &work->scenarios[lane]);
        }
    }
}

/* Returns whether record_flow has anything to do. Years rise with the scenarios, so a flow that has
 * failed once has its year. */
static inline bool tally_flow(flow_tally *restrict tally, nd_lanes sums, double limit_s,
                              const nd_worst *worst) {
    const double record = worst->value >= ND_SEVERITY_UNKNOWN ? worst->value * 1e20 : worst->value;
    const double bar = worst->exhausted_year == ND_NONE && limit_s < record ? limit_s : record;
    double news = 0;
    ND_EACH_LANE(lane) {
        const double sum = sums.at[lane];
        tally->highest.at[lane] = greater(sum, tally->highest.at[lane]);
        tally->overloaded.at[lane] += sum >= ND_SEVERITY_OVERLOADED ? 1 : 0;
        tally->missed.at[lane] += ((sum > limit_s) & (sum < ND_SEVERITY_OVERLOADED)) ? 1 : 0;
        news += ((sum > bar) | (sum < 0)) ? 1 : 0;
    }
    return news > 0;
}

static void judge_group(nd_lane_work *work, const nd_lane_group *group, const nd_lanes *hops,
                        flow_tally *tally, nd_totals *totals, nd_worst *worst) {
    const double *distances = work->plan->intact[group->destination].distances;
    for (int at = 0; at < group->flow_count; at++) {
        const nd_lane_flow *flow = &group->flows[at];
        nd_lanes sums = work->at_node[flow->source];
        if (isinf(distances[flow->source])) {
            ND_EACH_LANE(lane) {
                sums.at[lane] = ND_NO_WAY;
            }
        }
        for (int lane = 0; at >= group->first_listed && lane < ND_LANES; lane++) {
            sums.at[lane] = listed_severity(work, flow->flow, lane, hops, sums.at[lane]);
        }
        if (tally_flow(tally, sums, flow->limit_s, &worst[flow->flow])) {
            record_flow(work, group, flow, &sums, totals, &worst[flow->flow]);
        }
    }
}

void nd_lanes_find_delays(nd_lane_work *work, nd_totals *totals, nd_worst *worst) {
    const nd_lane_matrix *matrix = work->matrix;
    flow_tally tally = {0};
    ND_EACH_LANE(lane) {
        tally.highest.at[lane] = ND_NO_WAY;
    }
    for (const nd_lane_group *group = matrix->groups; group < matrix->groups + matrix->group_count;
         group++) {
        const nd_lanes *hops = work->hop_severities +
                               (size_t)group->packet_class * (size_t)work->plan->graph.arc_count;
        pull_intact(work, group->destination, hops);
        ND_EACH_LANE(lane) {
            pull_repaired(work, group->destination, lane, hops);
        }
        judge_group(work, group, hops, &tally, totals, worst);
    }
    for (int lane = 0; lane < work->lane_count; lane++) {
        totals[lane].worst_delay_s = nd_severity_of_sum(tally.highest.at[lane]);
        totals[lane].flow_counts[ND_MISSED] = (int)tally.missed.at[lane];
        totals[lane].flow_counts[ND_OVERLOADED] = (int)tally.overloaded.at[lane];
    }
}
