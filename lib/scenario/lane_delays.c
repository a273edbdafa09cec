/* The way back: each flow's slowest path in each lane, held against its target.
 *
 * A hop that is down has a hugely negative severity, so the intact steps give the right maximum for
 * every node that is not cut off, and a negative one for those that are. */
#include "scenario/lane_work.h"

typedef unsigned char nd_lane_bytes __attribute__((vector_size(ND_LANES)));

/* Over the flows of a lane. */
typedef struct {
    nd_lane_vector highest;
    nd_lane_bits failing, overloaded; /* counts; the first includes the second */
    unsigned char *unserved;          /* as in the workspace */
    int lanes_before;                 /* the same */
} flow_tally;

static inline double greater(double one, double other) {
    return one > other ? one : other;
}

ND_VECTORIZED static void pull_intact(nd_lane_work *work, int destination, const nd_lanes *hops) {
    const nd_graph *graph = &work->plan->graph;
    const nd_shortest_graph *intact = &work->plan->intact[destination];
    nd_lanes *onward = work->at_node;
    const nd_lane_vector no_way = (nd_lane_vector){0} + ND_NO_WAY;
    const nd_leg leg = nd_leg_to(graph, &destination);
    for (const int *end = leg.items; end < leg.items + leg.count; end++) {
        onward[*end].all =
            (nd_lane_vector)((nd_lane_bits)no_way & ~ND_LANE_MASK(work->up_lanes[*end]));
    }
    nd_lane_vector slowest = no_way;
    /* Without a branch, since the number of ways cannot be predicted. */
    for (int at = intact->step_count - 1, node = ND_NONE; at >= 0; at--) {
        const int arc = intact->steps[at].arc;
        const nd_lane_vector via = hops[arc].all + onward[nd_graph_head(graph, arc)].all;
        const uint64_t is_new_node = -(uint64_t)(graph->tails[arc] != node);
        const nd_lane_vector so_far = (nd_lane_vector)(((nd_lane_bits)slowest & ~is_new_node) |
                                                       ((nd_lane_bits)no_way & is_new_node));
        node = graph->tails[arc];
        onward[node].all = slowest = ND_LANES_MAX(via, so_far);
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
    nd_resolver resolver = nd_resolve(&work->failed[lane], matrix, flow);
    double slowest = resolver.is_direct ? shortest : 0;
    for (nd_route route; !resolver.is_direct && nd_next_route(&resolver, &route);) {
        double sum = 0;
        for (int hop = route.legs->count - 1; hop >= 0; hop--) {
            sum += hops[route.legs->items[hop]].at[lane];
        }
        slowest = greater(sum, slowest);
    }
    return slowest;
}

/* What a flow must exceed for record_flow to have news. Years rise with the scenarios, so a flow
 * that has failed once has its year. */
static inline double bar_for(const nd_worst *worst, double limit_s) {
    const double record = worst->value * (worst->value >= ND_SEVERITY_UNKNOWN ? 1e20 : 1);
    return worst->exhausted_year == ND_NONE && limit_s < record ? limit_s : record;
}

/* The rare part, lane by lane: a flow that is stranded, or worse off than ever before. Without
 * `lost_shares` all of it is stranded or none. */
ND_APART static void record_flow(const nd_lane_work *work, unsigned news, int destination,
                                 const nd_lane_flow *flow, const nd_lanes *sums,
                                 const nd_lanes *lost_shares, nd_totals *totals, nd_worst *worst) {
    const unsigned up = work->up_lanes[flow->source] & work->up_lanes[destination];
    for (news &= (1U << work->lane_count) - 1; news != 0; news &= news - 1) {
        const int lane = __builtin_ctz(news);
        const double amount = flow->amount * nd_lane_factors(work, flow->flow)->at[lane];
        const double sum = sums->at[lane];
        if (!nd_has_lane(up, lane)) {
            totals[lane].failed_node_bps += amount;
        } else if (sum < 0) {
            totals[lane].unrouted_bps +=
                lost_shares == NULL ? amount : amount * lost_shares->at[lane];
            totals[lane].flow_counts[ND_UNROUTED]++;
            nd_worst_see(worst, ND_SEVERITY_UNROUTED, true, &work->scenarios[lane]);
        } else if (sum > bar_for(worst, flow->limit_s)) {
            nd_worst_see(worst, nd_severity_of_sum(sum),
                         sum > flow->limit_s || sum >= ND_SEVERITY_OVERLOADED,
                         &work->scenarios[lane]);
        }
    }
}

/* Where listed paths decide, or the intact network has no way. */
ND_APART static void find_other_severities(const nd_lane_work *work, const nd_lane_group *group,
                                           int at, const nd_lanes *hops, nd_lanes *sums) {
    const nd_lane_flow *flow = &group->flows[at];
    const bool has_way = !isinf(work->plan->intact[group->destination].distances[flow->source]);
    ND_EACH_LANE(lane) {
        const double shortest = has_way ? work->at_node[flow->source].at[lane] : ND_NO_WAY;
        sums->at[lane] = at < group->first_listed
                             ? shortest
                             : listed_severity(work, flow->flow, lane, hops, shortest);
    }
}

void nd_lanes_tell_unserved(nd_lane_work *work, unsigned char *by_flow) {
    work->unserved = by_flow;
}

/* From a 0 or a 1 for each lane. */
static inline unsigned char set_of(nd_lane_bytes flags) {
    unsigned set = 0;
    for (int lane = 0; (uint64_t)flags != 0 && lane < ND_LANES; lane++) {
        set |= (unsigned)flags[lane] << lane;
    }
    return (unsigned char)set;
}

/* Counts a flow in, and gives the lanes in which record_flow may have news of it. */
static inline unsigned tally_flow(flow_tally *tally, const nd_lanes *sums, const nd_lane_flow *flow,
                                  double bar) {
    const nd_lane_vector sum = sums->all;
    const nd_lane_bits overloaded = ND_LANES_OVER(sum, ND_SEVERITY_OVERLOADED / 2);
    tally->highest = ND_LANES_MAX(sum, tally->highest);
    tally->overloaded += overloaded;
    const nd_lane_bits failing = overloaded | ND_LANES_OVER(sum, flow->limit_s);
    tally->failing += failing;
    if (tally->unserved != NULL) {
        const unsigned set =
            set_of(__builtin_convertvector(failing | ND_LANES_OVER(0, sum), nd_lane_bytes));
        const unsigned before = tally->unserved[flow->flow] & ((1U << tally->lanes_before) - 1);
        tally->unserved[flow->flow] = (unsigned char)(before | set << tally->lanes_before);
    }
    const nd_lane_bits news = ND_LANES_OVER(sum, bar) | ND_LANES_OVER(0, sum);
    return set_of(__builtin_convertvector(news, nd_lane_bytes));
}

ND_VECTORIZED static void judge_group(nd_lane_work *work, const nd_lane_group *group,
                                      const nd_lanes *hops, flow_tally *whole, nd_totals *totals,
                                      nd_worst *worst) {
    const double *distances = work->plan->intact[group->destination].distances;
    double *bars = work->bars + (group->flows - work->matrix->flows);
    flow_tally tally = *whole;
    nd_lanes other;
    for (int at = 0; at < group->flow_count; at++) {
        const nd_lane_flow *flow = &group->flows[at];
        const nd_lanes *sums = &work->at_node[flow->source];
        if (at >= group->first_listed || isinf(distances[flow->source])) {
            find_other_severities(work, group, at, hops, &other);
            sums = &other;
        }
        const unsigned news = tally_flow(&tally, sums, flow, bars[at]);
        if (news != 0) {
            nd_worst unrecorded = ND_WORST_OF_NONE;
            nd_worst *own = worst == NULL ? &unrecorded : &worst[flow->flow];
            record_flow(work, news, group->destination, flow, sums, NULL, totals, own);
            bars[at] = worst == NULL ? bars[at] : bar_for(own, flow->limit_s);
        }
    }
    *whole = tally;
}

static void time_legs(nd_lane_work *work, const nd_lane_group *group) {
    const double *distances = work->plan->intact[group->destination].distances;
    for (int leg = group->first_leg; leg != ND_NONE; leg = work->matrix->legs[leg].next) {
        const int source = work->matrix->legs[leg].source;
        work->leg_values[leg].all =
            isinf(distances[source]) ? (nd_lane_vector){0} + ND_NO_WAY : work->at_node[source].all;
    }
}

/* One of which a part has no way stands as unrouted, but the rest counts in the worst delay. */
ND_VECTORIZED static void judge_journeys(nd_lane_work *work, flow_tally *tally, nd_totals *totals,
                                         nd_worst *worst) {
    const nd_lane_vector none = {0};
    for (int at = 0; at < work->matrix->journey_count; at++) {
        const nd_lane_journey *journey = &work->matrix->journeys[at];
        const nd_lane_flow *flow = journey->flow;
        double *bar = work->bars + (flow - work->matrix->flows);
        nd_lanes sums;
        nd_lanes lost;
        nd_lanes_time_journey(work, journey, &sums, &lost);
        tally->highest = ND_LANES_MAX(sums.all, tally->highest);
        lost.all = ND_LANES_PICK(-ND_LANES_OVER(none, sums.all), none + 1, lost.all);
        sums.all = ND_LANES_PICK(-ND_LANES_OVER(lost.all, none), none + ND_NO_WAY, sums.all);
        const unsigned news = tally_flow(tally, &sums, flow, *bar);
        if (news != 0) {
            nd_worst unrecorded = ND_WORST_OF_NONE;
            nd_worst *own = worst == NULL ? &unrecorded : &worst[flow->flow];
            record_flow(work, news, journey->destination, flow, &sums, &lost, totals, own);
            *bar = worst == NULL ? *bar : bar_for(own, flow->limit_s);
        }
    }
}

void nd_lanes_find_delays(nd_lane_work *work, nd_totals *totals, nd_worst *worst) {
    const nd_lane_matrix *matrix = work->matrix;
    flow_tally tally = {.highest = (nd_lane_vector){0} + ND_NO_WAY,
                        .unserved = work->unserved,
                        .lanes_before = work->lanes_before};
    for (const nd_lane_group *group = matrix->groups; group < matrix->groups + matrix->group_count;
         group++) {
        const nd_lanes *hops = work->hop_severities +
                               (size_t)group->packet_class * (size_t)work->plan->graph.arc_count;
        pull_intact(work, group->destination, hops);
        ND_EACH_LANE(lane) {
            pull_repaired(work, group->destination, lane, hops);
        }
        judge_group(work, group, hops, &tally, totals, worst);
        time_legs(work, group);
    }
    judge_journeys(work, &tally, totals, worst);
    for (int lane = 0; lane < work->lane_count; lane++) {
        totals[lane].worst_delay_s = nd_severity_of_sum(tally.highest[lane]);
        totals[lane].flow_counts[ND_MISSED] = (int)(tally.failing[lane] - tally.overloaded[lane]);
        totals[lane].flow_counts[ND_OVERLOADED] = (int)tally.overloaded[lane];
    }
}
