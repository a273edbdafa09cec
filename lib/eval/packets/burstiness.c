/* Whitt's QNA over the links: each is a queue, fed by the flows that start on it and by its share
 * of what the links before it send. */
#include "eval/packets/packet_models.h"

#include <math.h>
#include <stdlib.h>

#include "model/voice.h"
#include "queue/networks/qna.h"
#include "queue/single/general.h"

#define SOLVED 1e-13
enum { MOST_ROUNDS = 100000 };

/* An aggregate's packets that leave a queue and go on. */
typedef struct passage {
    double packets_per_s; /* to each of the ways */
    const nd_step *ways;
    const struct passage *next; /* from the same queue */
} passage;

/* All the packets that go from one queue to another. */
typedef struct {
    int from, to;
    double packets_per_s;
} turn;

/* Both arcs of a shared link use the station of the first. */
typedef struct {
    double packets_per_s, utilization, size_cv2;
    nd_qna_merge starting, arriving;
    double arrival_cv2;
    const passage *passages;
    int turn_in; /* one more than the index of the newest turn into it */
} station;

typedef struct {
    const nd_evaluation *evaluation;
    station *stations; /* by arc */
    ND_ARRAY(turn) turns;
    const nd_step **ways_from; /* by place, in the aggregate at hand */
    double *at_place, *step_bps;
    nd_pool pool;
} analysis;

static int queue_of(const analysis *work, int arc) {
    const nd_link *link = &work->evaluation->network->links.items[nd_arc_link(arc)];
    return link->mode == ND_SHARED ? arc & ~1 : arc;
}

static void start_flows(analysis *work, const nd_aggregate *aggregate,
                        const nd_packet_class *packets) {
    const nd_packet_routes *routes = &work->evaluation->packet_routes;
    for (int at = 0; at < aggregate->flow_count; at++) {
        const nd_flow *flow = &routes->matrix->flows.items[aggregate->flows[at]];
        const nd_step *ways =
            work->ways_from[nd_entry_place(routes, aggregate, aggregate->flows[at])];
        for (int way = 0, repeats = 0; ways != NULL && way < ways->ways; way += repeats) {
            repeats = nd_step_repeats(&ways[way], ways->ways - way);
            const double share = aggregate->share * repeats / ways->ways;
            nd_qna_merge_add(&work->stations[queue_of(work, ways[way].arc)].starting,
                             share * flow->amount / packets->bits,
                             nd_qna_split_cv2(packets->arrival_cv2, share));
        }
    }
}

static bool follow_aggregate(analysis *work, const nd_aggregate *aggregate) {
    const nd_packet_routes *routes = &work->evaluation->packet_routes;
    const nd_packet_class *packets = &routes->classes[aggregate->packet_class];
    passage *passages = ND_NEW(&work->pool, passage, aggregate->step_count);
    if (passages == NULL) {
        return false;
    }
    nd_aggregate_spread(routes, aggregate, NULL, work->at_place, work->step_bps);
    work->ways_from[aggregate->end] = NULL;
    for (int at = aggregate->step_count - 1; at >= 0; at--) {
        const int arc = aggregate->steps[at].arc;
        const nd_step *ways = work->ways_from[nd_step_head(routes, aggregate, at)];
        if (ways != NULL && work->step_bps[at] > 0) {
            station *from = &work->stations[queue_of(work, arc)];
            passages[at] =
                (passage){work->step_bps[at] / packets->bits / ways->ways, ways, from->passages};
            from->passages = &passages[at];
        }
        work->ways_from[nd_step_tail(routes, aggregate, at)] = &aggregate->steps[at];
    }
    start_flows(work, aggregate, packets);
    return true;
}

static bool gather_turns(analysis *work, int from) {
    const int first = work->turns.count;
    for (const passage *part = work->stations[from].passages; part != NULL; part = part->next) {
        for (int way = 0; way < part->ways->ways; way++) {
            const turn fresh = {from, queue_of(work, part->ways[way].arc), 0};
            station *to = &work->stations[fresh.to];
            if (to->turn_in <= first) {
                if (!ND_PUSH(&work->turns, fresh)) {
                    return false;
                }
                to->turn_in = work->turns.count;
            }
            work->turns.items[to->turn_in - 1].packets_per_s += part->packets_per_s;
        }
    }
    return true;
}

/* A link without a capacity is taken to be so fast that it leaves a stream as it is. */
static bool describe_stations(analysis *work) {
    const nd_evaluation *evaluation = work->evaluation;
    const nd_packet_routes *routes = &evaluation->packet_routes;
    bool kept = true;
    for (int index = 0; kept && index < routes->aggregates.count; index++) {
        kept = follow_aggregate(work, &routes->aggregates.items[index]);
    }
    for (int arc = 0; kept && arc < routes->graph.arc_count; arc++) {
        const nd_queue_load load = nd_whole_load_of(&evaluation->loads, evaluation->network, arc);
        const double capacity_bps = nd_data_capacity_bps(
            evaluation->network, &evaluation->network->links.items[nd_arc_link(arc)]);
        station *here = &work->stations[arc];
        here->packets_per_s = load.packets_per_s;
        here->utilization = capacity_bps > 0 ? load.bps / capacity_bps : 0;
        here->size_cv2 = nd_queue_size_cv2(&load);
        here->arrival_cv2 = 1;
        here->arriving = here->starting;
        kept = gather_turns(work, arc);
    }
    return kept;
}

/* One round of the linear equations, which contract since every packet leaves in the end. Returns
 * the greatest change. */
static double pass_on(analysis *work) {
    for (int index = 0; index < work->turns.count; index++) {
        const turn *stream = &work->turns.items[index];
        const station *from = &work->stations[stream->from];
        const double cv2 =
            nd_qna_departure_cv2(from->arrival_cv2, from->size_cv2, from->utilization, 1);
        nd_qna_merge_add(&work->stations[stream->to].arriving, stream->packets_per_s,
                         nd_qna_split_cv2(cv2, stream->packets_per_s / from->packets_per_s));
    }
    double change = 0;
    for (int arc = 0; arc < work->evaluation->loads.arc_count; arc++) {
        station *here = &work->stations[arc];
        const double cv2 = nd_qna_merge_cv2(&here->arriving, here->utilization);
        change = isnan(cv2) ? INFINITY : fmax(change, fabs(cv2 - here->arrival_cv2) / (1 + cv2));
        here->arrival_cv2 = fmax(cv2, 0);
        here->arriving = here->starting;
    }
    return change;
}

static void set_queues(nd_evaluation *evaluation, const analysis *work) {
    for (int arc = 0; arc < evaluation->loads.arc_count; arc++) {
        const station *here = &work->stations[queue_of(work, arc)];
        const nd_queue_load load = nd_whole_load_of(&evaluation->loads, evaluation->network, arc);
        const double capacity_bps = nd_data_capacity_bps(
            evaluation->network, &evaluation->network->links.items[nd_arc_link(arc)]);
        nd_link_queue *queue = &evaluation->queues[arc];
        queue->arrival_cv2 = here->arrival_cv2;
        queue->wait_s = nd_queue_wait_s(&load, capacity_bps);
        if (queue->wait_s > 0 && isfinite(queue->wait_s)) {
            queue->wait_s = nd_gg1_wait(here->utilization, here->arrival_cv2, here->size_cv2) *
                            here->utilization / here->packets_per_s;
        }
    }
}

static nd_status analyse(nd_evaluation *evaluation, analysis *work, nd_error *error) {
    ND_TRY_MEMORY(!work->pool.failed && describe_stations(work), error);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (pass_on(work) <= SOLVED) {
            set_queues(evaluation, work);
            return ND_OK;
        }
    }
    return ND_FAIL(error, "the delay model \"qna\" did not settle in %d rounds; use \"kleinrock\"",
                   MOST_ROUNDS);
}

nd_status nd_solve_burstiness(nd_evaluation *evaluation, nd_error *error) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    analysis work = {.evaluation = evaluation};
    work.stations = ND_NEW(&work.pool, station, routes->graph.arc_count);
    work.ways_from = ND_NEW(&work.pool, const nd_step *, nd_place_count(routes));
    work.at_place = ND_NEW(&work.pool, double, nd_place_count(routes));
    work.step_bps = ND_NEW(&work.pool, double, nd_most_steps(routes));
    const nd_status status = analyse(evaluation, &work, error);
    free(work.turns.items);
    nd_pool_free(&work.pool);
    return status;
}
