#include "eval/bottleneck.h"

#include <math.h>

#include "eval/judge.h"
#include "eval/packets/packet_models.h"

void nd_bottleneck_search_create(nd_bottleneck_search *search, const nd_packet_routes *routes,
                                 nd_pool *pool) {
    const int place_count = nd_place_count(routes);
    search->onward = ND_NEW(pool, nd_onward_delay, place_count);
    search->next_steps = ND_NEW(pool, int, place_count);
    search->worst_arcs = ND_NEW(pool, int, place_count);
}

static int worse_arc(const nd_evaluation *evaluation, const nd_packet_class *packets, int arc,
                     int other) {
    if (arc == ND_NONE || other == ND_NONE) {
        return arc == ND_NONE ? other : arc;
    }
    const double delay_s = nd_hop_delay_s(&evaluation->hops, packets, arc);
    const double other_delay_s = nd_hop_delay_s(&evaluation->hops, packets, other);
    if (delay_s != other_delay_s) {
        return delay_s > other_delay_s ? arc : other;
    }
    const double *utilization = evaluation->utilization;
    return isnan(utilization[other]) || utilization[arc] >= utilization[other] ? arc : other;
}

void nd_aggregate_bottlenecks(const nd_evaluation *evaluation, const nd_aggregate *aggregate,
                              nd_bottleneck_search *search) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    const nd_packet_class *packets = &routes->classes[aggregate->packet_class];
    nd_aggregate_delays(routes, aggregate, &evaluation->hops, search->onward);
    nd_aggregate_slowest_steps(routes, aggregate, &evaluation->hops, search->onward,
                               search->next_steps);
    search->worst_arcs[aggregate->end] = ND_NONE;
    for (int end = aggregate->step_count; end > 0;) {
        const int place = nd_step_tail(routes, aggregate, end - 1);
        int worst = ND_NONE;
        for (const int first = end - aggregate->steps[end - 1].ways; end > first; end--) {
            const int arc = aggregate->steps[end - 1].arc;
            if (end - 1 == search->next_steps[place] || isinf(search->onward[place].worst_s)) {
                const int beyond = search->worst_arcs[nd_step_head(routes, aggregate, end - 1)];
                worst = worse_arc(evaluation, packets, worse_arc(evaluation, packets, arc, beyond),
                                  worst);
            }
        }
        search->worst_arcs[place] = worst;
    }
}

/* Fills `arcs`, by flow. `harm` is by flow too. */
static void blame_packets(const nd_evaluation *evaluation, nd_bottleneck_search *search, int *arcs,
                          double *harm) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        nd_aggregate_bottlenecks(evaluation, aggregate, search);
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            const int entry = nd_entry_place(routes, aggregate, flow);
            const double worst_s = search->onward[entry].worst_s;
            if (worst_s >= harm[flow]) {
                arcs[flow] = worse_arc(evaluation, &routes->classes[aggregate->packet_class],
                                       search->worst_arcs[entry],
                                       worst_s == harm[flow] ? arcs[flow] : ND_NONE);
                harm[flow] = worst_s;
            }
        }
    }
}

/* Whether its loss is what a flow misses most, or it overloads only links with buffers. */
static bool suffers_from_loss(const nd_evaluation *evaluation, int flow) {
    const nd_strain strain = nd_flow_strain(evaluation, flow);
    if (evaluation->standings[flow] == ND_OVERLOADED) {
        return isfinite(evaluation->worst[flow]);
    }
    return strain.label == ND_MEASURES[ND_PACKET_LOSS].label && !isnan(strain.value) &&
           nd_misses(strain.value, strain.target);
}

/* Changes `arcs` for such flows. */
static void blame_buffers(const nd_evaluation *evaluation, int *arcs, nd_pool *pool) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    nd_fate *fates = ND_NEW(pool, nd_fate, nd_place_count(routes));
    double *most_lost = ND_NEW(pool, double, evaluation->matrix->flows.count);
    for (int index = 0; !pool->failed && index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        nd_aggregate_fates(evaluation, aggregate, fates);
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            const nd_fate *fate = &fates[nd_entry_place(routes, aggregate, flow)];
            const double lost = aggregate->share * fate->lost_there;
            if (lost > most_lost[flow] && suffers_from_loss(evaluation, flow)) {
                most_lost[flow] = lost;
                arcs[flow] = fate->lossiest_arc;
            }
        }
    }
}

/* The share of a route's calls that one of its links blocks, or keeps waiting. */
static double hindrance(const nd_evaluation *evaluation, int hop) {
    const int link = evaluation->call_routes.links.items[hop];
    return evaluation->network->links.items[link].waiting
               ? evaluation->blocking.waits[link].probability
               : nd_hop_loss(&evaluation->blocking, hop).blocking;
}

static void blame_calls(const nd_evaluation *evaluation, int *links, double *harm) {
    const nd_call_routes *routes = &evaluation->call_routes;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const double last_share =
            nd_route_is_last(routes, route) ? nd_route_tried(&evaluation->blocking, route) : 0;
        for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
            const int link = routes->links.items[hop];
            const double blocked = isnan(evaluation->network->links.items[link].trunks)
                                       ? INFINITY
                                       : last_share * hindrance(evaluation, hop);
            if (links[route->flow] == ND_NONE || blocked > harm[route->flow]) {
                links[route->flow] = link;
                harm[route->flow] = blocked;
            }
        }
    }
}

int *nd_flow_bottlenecks(const nd_evaluation *evaluation, nd_pool *pool) {
    const int flow_count = evaluation->matrix->flows.count;
    nd_bottleneck_search search;
    nd_bottleneck_search_create(&search, &evaluation->packet_routes, pool);
    int *blamed = ND_NEW(pool, int, flow_count);
    double *harm = ND_NEW(pool, double, flow_count);
    if (pool->failed) {
        return NULL;
    }
    for (int flow = 0; flow < flow_count; flow++) {
        blamed[flow] = ND_NONE;
    }
    blame_packets(evaluation, &search, blamed, harm);
    if (evaluation->measures[ND_PACKET_LOSS] != NULL) {
        blame_buffers(evaluation, blamed, pool);
    }
    for (int flow = 0; flow < flow_count; flow++) {
        blamed[flow] = blamed[flow] == ND_NONE ? ND_NONE : nd_arc_link(blamed[flow]);
    }
    blame_calls(evaluation, blamed, harm);
    return pool->failed ? NULL : blamed;
}
