/* A fit passes over the routes thousands of times, so the aggregates are laid end to end, as moves
 * between places that are all distinct. Place 0 takes whatever has arrived. */
#include "te/estimate/work.h"

#include <string.h>

typedef struct {
    nd_estimation *work;
    const nd_packet_routes *routes;
    int *numbers; /* by place of an aggregate; those below `first` are of earlier ones */
    int first;
} layout;

static int number_of(layout *job, int place) {
    if (job->numbers[place] < job->first) {
        job->numbers[place] = job->work->place_count++;
    }
    return job->numbers[place];
}

static bool lay_out(layout *job, const nd_aggregate *aggregate) {
    nd_estimation *work = job->work;
    const nd_graph *graph = &job->routes->graph;
    if (!ND_RESERVE(&work->entries, aggregate->flow_count) ||
        !ND_RESERVE(&work->moves, 2 * aggregate->step_count)) {
        return false;
    }
    job->first = work->place_count;
    for (int at = 0; at < aggregate->flow_count; at++) {
        const int flow = aggregate->flows[at];
        const int place = nd_entry_place(job->routes, aggregate, flow);
        if (place != aggregate->end) {
            work->entries.items[work->entries.count++] =
                (nd_gauged_move){aggregate->share, flow, number_of(job, place),
                                 nd_sent_gauge(work, place % graph->node_count)};
        }
    }
    for (int at = 0; at < aggregate->step_count; at++) {
        const nd_step step = aggregate->steps[at];
        const int tail = number_of(job, nd_step_tail(job->routes, aggregate, at));
        const int head = nd_step_head(job->routes, aggregate, at);
        nd_gauged_move move = {1.0 / step.ways, tail,
                               head == aggregate->end ? 0 : number_of(job, head), step.arc};
        work->moves.items[work->moves.count++] = move;
        if (head == aggregate->end) {
            move.gauge = nd_received_gauge(work, nd_graph_head(graph, step.arc));
            work->moves.items[work->moves.count++] = move;
        }
    }
    return true;
}

static nd_status lay_out_all(nd_estimation *work, const nd_packet_routes *routes) {
    layout job = {work, routes, ND_NEW(&work->pool, int, nd_place_count(routes)), 0};
    ND_TRY_MEMORY(!work->pool.failed, work->error);
    work->entries.count = work->moves.count = 0;
    work->place_count = 1;
    work->unrouted_count = routes->unrouted.count;
    for (int at = 0; at < routes->aggregates.count; at++) {
        ND_TRY_MEMORY(lay_out(&job, &routes->aggregates.items[at]), work->error);
    }
    work->at_place = ND_NEW(&work->pool, double, work->place_count);
    return ND_MEMORY_STATUS(!work->pool.failed, work->error);
}

nd_status nd_route_past_gauges(nd_estimation *work) {
    nd_packet_routes routes;
    nd_status status = nd_packet_routes_find(ND_INTACT(work->network, work->matrix),
                                             work->options->threads, &routes, work->error);
    if (status == ND_OK) {
        status = lay_out_all(work, &routes);
    }
    nd_packet_routes_free(&routes);
    return status;
}

static void pass_on(const nd_gauged_moves *moves, const double *from, double *to, double *gauges) {
    for (int at = 0; at < moves->count; at++) {
        const nd_gauged_move move = moves->items[at];
        const double rate = move.share * from[move.from];
        to[move.to] += rate;
        gauges[move.gauge] += rate;
    }
}

void nd_gauges_of(const nd_estimation *work, const double *rates, double *gauges) {
    memset(gauges, 0, (size_t)work->gauge_count * sizeof *gauges);
    memset(work->at_place, 0, (size_t)work->place_count * sizeof(double));
    pass_on(&work->entries, rates, work->at_place, gauges);
    pass_on(&work->moves, work->at_place, work->at_place, gauges);
}

static void pass_back(const nd_gauged_moves *moves, const double *prices, const double *to,
                      double *from) {
    for (int at = moves->count - 1; at >= 0; at--) {
        const nd_gauged_move move = moves->items[at];
        from[move.from] += move.share * (prices[move.gauge] + to[move.to]);
    }
}

void nd_prices_of(const nd_estimation *work, const double *prices, double *sums) {
    memset(sums, 0, (size_t)work->flow_count * sizeof *sums);
    memset(work->at_place, 0, (size_t)work->place_count * sizeof(double));
    pass_back(&work->moves, prices, work->at_place, work->at_place);
    pass_back(&work->entries, prices, work->at_place, sums);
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
