/* Warnings where simulation shows the models of packets to be poor. The bounds come from the table
 * in docs/packet-accuracy.md. */
#include "eval/report/parts.h"

#include <math.h>
#include <stdlib.h>

#include "eval/packets/packet_models.h"
#include "model/geometry.h"

/* Two links are in line if the first brings this share of what the second sends. */
#define IN_LINE_SHARE 0.75
/* The error on them passes some 15% at these utilizations, for sizes of cv2 0 and 1. */
#define BUSY_IF_FIXED 0.45
#define BUSY_IF_EXPONENTIAL 0.75
#define NOTABLE_LOSS 1e-4
#define BURSTY_CV2 2.0

/* Where the wait is less than the propagation, an error in it changes little. */
static bool wait_matters(const nd_evaluation *evaluation, int arc) {
    const nd_network *network = evaluation->network;
    return nd_arc_wait_s(evaluation, arc, evaluation->loads.level_count - 1) >
           nd_link_propagation_s(network, &network->links.items[nd_arc_link(arc)]);
}

/* The utilization from which an arc in line with another is modelled poorly. */
static double doubtful_utilization(const nd_evaluation *evaluation, int arc) {
    if (nd_arc_loss(evaluation, arc) > NOTABLE_LOSS) {
        return BUSY_IF_FIXED;
    }
    if (evaluation->utilization[arc] >= 1 || !wait_matters(evaluation, arc)) {
        return INFINITY;
    }
    const nd_queue_load load = nd_whole_load_of(&evaluation->loads, evaluation->network, arc);
    return BUSY_IF_FIXED +
           (BUSY_IF_EXPONENTIAL - BUSY_IF_FIXED) * fmin(nd_queue_size_cv2(&load), 1);
}

static double least_fed_bps(const nd_evaluation *evaluation, int arc) {
    return IN_LINE_SHARE * nd_queue_bps(&evaluation->loads, evaluation->network, arc);
}

/* An arc that is busy enough for doubt, and one before it that may be in line with it. */
typedef struct {
    int feeder, arc;
    double passed_bps; /* from the one to the other */
} pair;

typedef struct {
    ND_ARRAY(pair) pairs;
    nd_span *pairs_into; /* by arc */
    /* The steps over one arc in the aggregate at hand, as a chain. Each is counted from 1. */
    int *last_steps, *earlier_steps; /* by arc, and by step */
    double *at_place, *step_bps;
    nd_pool pool;
} survey;

/* Loads alone rule out nearly all pairs. */
static void find_pairs(const nd_evaluation *evaluation, int arc, survey *work) {
    const nd_graph *graph = &evaluation->packet_routes.graph;
    const double doubtful = doubtful_utilization(evaluation, arc);
    const int *starts = &graph->in.starts[graph->tails[arc]];
    const int first = work->pairs.count;
    for (int at = starts[0]; at < starts[1] && evaluation->utilization[arc] >= doubtful; at++) {
        const pair found = {graph->in.edges[at].arc, arc, 0};
        if (found.feeder != (arc ^ 1) && evaluation->utilization[found.feeder] >= doubtful &&
            evaluation->loads.bps[found.feeder] >= least_fed_bps(evaluation, arc) &&
            !ND_PUSH(&work->pairs, found)) {
            work->pool.failed = true;
        }
    }
    work->pairs_into[arc] = (nd_span){first, work->pairs.count - first};
}

static void follow_aggregate(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                             survey *work) {
    nd_aggregate_spread(routes, aggregate, NULL, work->at_place, work->step_bps);
    for (int at = 0; at < aggregate->step_count; at++) {
        const nd_step step = aggregate->steps[at];
        const nd_span into = work->pairs_into[step.arc];
        work->earlier_steps[at] = work->last_steps[step.arc];
        work->last_steps[step.arc] = at + 1;
        for (int index = into.first; index < into.first + into.count; index++) {
            pair *turn = &work->pairs.items[index];
            for (int fed = work->last_steps[turn->feeder] - 1; fed >= 0;
                 fed = work->earlier_steps[fed] - 1) {
                if (nd_step_head(routes, aggregate, fed) == nd_step_tail(routes, aggregate, at)) {
                    turn->passed_bps += work->step_bps[fed] / step.ways;
                }
            }
        }
    }
    for (int at = 0; at < aggregate->step_count; at++) {
        work->last_steps[aggregate->steps[at].arc] = 0;
    }
}

/* O(arcs), and one pass over the routes if any pair is found. */
static void survey_pairs(const nd_evaluation *evaluation, survey *work) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    work->pairs_into = ND_NEW(&work->pool, nd_span, routes->graph.arc_count);
    work->last_steps = ND_NEW(&work->pool, int, routes->graph.arc_count);
    work->earlier_steps = ND_NEW(&work->pool, int, nd_most_steps(routes));
    work->at_place = ND_NEW(&work->pool, double, nd_place_count(routes));
    work->step_bps = ND_NEW(&work->pool, double, nd_most_steps(routes));
    for (int arc = 0; !work->pool.failed && arc < routes->graph.arc_count; arc++) {
        if (evaluation->utilization[arc] >= BUSY_IF_FIXED) {
            find_pairs(evaluation, arc, work);
        }
    }
    for (int at = 0; !work->pool.failed && work->pairs.count > 0 && at < routes->aggregates.count;
         at++) {
        follow_aggregate(routes, &routes->aggregates.items[at], work);
    }
}

static void warn_of_links_in_line(const nd_evaluation *evaluation, nd_result *result) {
    survey work = {0};
    survey_pairs(evaluation, &work);
    const pair *busiest = NULL;
    for (int index = 0; index < work.pairs.count; index++) {
        const pair *turn = &work.pairs.items[index];
        if (turn->passed_bps >= least_fed_bps(evaluation, turn->arc) &&
            (busiest == NULL ||
             evaluation->utilization[turn->arc] > evaluation->utilization[busiest->arc])) {
            busiest = turn;
        }
    }
    if (busiest != NULL) {
        nd_notes_add(
            &result->warnings,
            "busy link \"%s\" gets most of its packets from \"%s\", and not at random, so its "
            "waits and losses may be far from the model's (netdim simulate measures them)",
            nd_link_id(evaluation->network, nd_arc_link(busiest->arc)),
            nd_link_id(evaluation->network, nd_arc_link(busiest->feeder)));
    }
    result->pool.failed |= work.pool.failed;
    free(work.pairs.items);
    nd_pool_free(&work.pool);
}

static void warn_of_bursts(const nd_evaluation *evaluation, nd_result *result) {
    for (int arc = 0; evaluation->queues != NULL && arc < evaluation->loads.arc_count; arc++) {
        if (evaluation->queues[arc].arrival_cv2 >= BURSTY_CV2 && evaluation->utilization[arc] < 1 &&
            wait_matters(evaluation, arc)) {
            nd_notes_add(&result->warnings,
                         "packets reach link \"%s\" in bursts, whose waits depend on more than "
                         "arrival_cv2, so QNA may understate delay by a third (netdim simulate "
                         "measures it for gamma gaps)",
                         nd_link_id(evaluation->network, nd_arc_link(arc)));
            return;
        }
    }
}

void nd_warn_of_packet_models(const nd_evaluation *evaluation, nd_result *result) {
    if (evaluation->packet_routes.aggregates.count > 0) {
        warn_of_links_in_line(evaluation, result);
        warn_of_bursts(evaluation, result);
    }
}
