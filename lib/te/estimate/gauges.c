#include "te/estimate/work.h"

#include <string.h>

static int source_gauge(const nd_estimation *work, int place) {
    return nd_sent_gauge(work, place < work->routes.graph.node_count
                                   ? place
                                   : place % work->routes.graph.node_count);
}

static int exit_gauge(const nd_estimation *work, int arc) {
    return nd_received_gauge(work, nd_graph_head(&work->routes.graph, arc));
}

static void spread(const nd_estimation *work, const nd_aggregate *aggregate, const double *rates,
                   double *gauges) {
    const nd_packet_routes *routes = &work->routes;
    double *at_place = work->at_place;
    for (int at = 0; at < aggregate->flow_count; at++) {
        const int place = nd_entry_place(routes, aggregate, aggregate->flows[at]);
        if (place != aggregate->end) {
            const double rate = rates[aggregate->flows[at]] * aggregate->share;
            at_place[place] += rate;
            gauges[source_gauge(work, place)] += rate;
        }
    }
    for (int at = 0; at < aggregate->step_count;) {
        const int ways = aggregate->steps[at].ways;
        double *here = &at_place[nd_step_tail(routes, aggregate, at)];
        const double rate = ways == 1 ? *here : *here / ways;
        *here = 0;
        for (const int end = at + ways; at < end; at++) {
            const int head = nd_step_head(routes, aggregate, at);
            gauges[aggregate->steps[at].arc] += rate;
            if (head == aggregate->end) {
                gauges[exit_gauge(work, aggregate->steps[at].arc)] += rate;
            } else {
                at_place[head] += rate;
            }
        }
    }
}

void nd_gauges_of(const nd_estimation *work, const double *rates, double *gauges) {
    memset(gauges, 0, (size_t)work->gauge_count * sizeof *gauges);
    for (int at = 0; at < work->routes.aggregates.count; at++) {
        spread(work, &work->routes.aggregates.items[at], rates, gauges);
    }
}

static void gather(const nd_estimation *work, const nd_aggregate *aggregate, const double *prices,
                   double *sums) {
    const nd_packet_routes *routes = &work->routes;
    double *onward = work->at_place;
    for (int at = aggregate->step_count - 1; at >= 0; at--) {
        const nd_step step = aggregate->steps[at];
        const int head = nd_step_head(routes, aggregate, at);
        const double price =
            prices[step.arc] +
            (head == aggregate->end ? prices[exit_gauge(work, step.arc)] : onward[head]);
        onward[nd_step_tail(routes, aggregate, at)] += step.ways == 1 ? price : price / step.ways;
    }
    for (int at = 0; at < aggregate->flow_count; at++) {
        const int place = nd_entry_place(routes, aggregate, aggregate->flows[at]);
        if (place != aggregate->end) {
            sums[aggregate->flows[at]] +=
                aggregate->share * (onward[place] + prices[source_gauge(work, place)]);
        }
    }
    for (int at = 0; at < aggregate->step_count; at++) {
        onward[nd_step_tail(routes, aggregate, at)] = 0;
    }
}

void nd_prices_of(const nd_estimation *work, const double *prices, double *sums) {
    memset(sums, 0, (size_t)work->flow_count * sizeof *sums);
    for (int at = 0; at < work->routes.aggregates.count; at++) {
        gather(work, &work->routes.aggregates.items[at], prices, sums);
    }
}

void nd_gauge_ends(const nd_estimation *work, int gauge, int ends[2]) {
    if (gauge < work->arc_count) {
        ends[0] = nd_arc_tail(work->network, gauge);
        ends[1] = nd_arc_head(work->network, gauge);
        return;
    }
    const int node = (gauge - work->arc_count) / 2;
    const bool is_sent = gauge == nd_sent_gauge(work, node);
    ends[0] = is_sent ? ND_NONE : node;
    ends[1] = is_sent ? node : ND_NONE;
}
