/* Finite buffers: what each link drops, and what that leaves for the links after it. */
#include "eval/packets/packet_models.h"

#include <float.h>
#include <math.h>

#include "base/text/number.h"
#include "model/voice.h"
#include "queue/single/finite.h"

#define SOLVED 1e-12
enum { UNDAMPED_ROUNDS = 100, MOST_ROUNDS = 20000 };

/* The places of the M/M/1/K queue that behaves alike, if waiting packets take `spread` times the
 * room. A buffer of 1 loses the same whatever the sizes are. */
static double equivalent_places(double places, double spread) {
    return 1 + (places - 1) / spread;
}

/* J. MacGregor Smith's two-moment formula for M/G/1/K (Performance Evaluation 52, 2003), exact for
 * exponential sizes. Its root of the load is held at 1 in overload, where it would reach a pole. */
static nd_finite_queue losing_queue(const nd_queue_load *load, double capacity_bps, double places) {
    const double utilization = load->bps / capacity_bps;
    const double spread = 1 + sqrt(fmin(utilization, 1)) * (nd_queue_size_cv2(load) - 1) / 2;
    return nd_mm1k(utilization, equivalent_places(places, spread));
}

/* Of the number that an admitted packet finds in M/M/1/K. Each cumulant of a cut-off geometric
 * series is minus the slope of the one before, by its decay. */
static nd_cumulants packets_ahead(double utilization, double places) {
    const double decay = fabs(log(utilization));
    const double width = 1e-3 * fmin(fmax(decay, 1 / places), 1);
    const double before = nd_geometric_mean(decay - width, places);
    const double after = nd_geometric_mean(decay + width, places);
    const double third = (before - 2 * nd_geometric_mean(decay, places) + after) / (width * width);
    return (nd_cumulants){nd_mm1k(utilization, places).mean_wait, (before - after) / (2 * width),
                          utilization > 1 ? -third : third};
}

/* A sum of sending times, over the packets ahead in M/M/1/K. Their number is scaled so that a long
 * buffer gives Pollaczek and Khinchine's mean, and a heavy overload the time to send a full one. */
nd_cumulants nd_buffer_wait_s(const nd_queue_load *load, double capacity_bps, double places) {
    if (places <= 1) {
        return (nd_cumulants){0, 0, 0};
    }
    const double cv2 = nd_queue_size_cv2(load);
    const double spread = (1 + cv2) / 2;
    const double sending_s = load->bps / load->packets_per_s / capacity_bps;
    const nd_cumulants alike =
        packets_ahead(load->bps / capacity_bps, equivalent_places(places, spread));
    const nd_cumulants ahead = {alike.mean * spread, alike.variance * spread * spread,
                                alike.third * pow(spread, 3)};
    return (nd_cumulants){
        ahead.mean * sending_s, (cv2 * ahead.mean + ahead.variance) * sending_s * sending_s,
        (cv2 * (2 * cv2 * ahead.mean + 3 * ahead.variance) + ahead.third) * pow(sending_s, 3)};
}

/* The search for the share that each arc passes. */
typedef struct {
    double *passing, *misfit, *stride; /* by arc */
    double *at_place, *step_bps;
} thinning;

static void find_thinned_loads(nd_evaluation *evaluation, const thinning *search) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    nd_loads_clear(&evaluation->loads);
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        const nd_packet_class packets = routes->classes[aggregate->packet_class];
        nd_aggregate_spread(routes, aggregate, search->passing, search->at_place, search->step_bps);
        for (int at = 0; at < aggregate->step_count; at++) {
            nd_loads_add_arc(&evaluation->loads, &packets, aggregate->steps[at].arc,
                             search->step_bps[at]);
        }
    }
}

/* Sets the queues from the loads, and moves the shares towards theirs. Full steps settle a network
 * without cycles, but swing for ever in an overloaded ring: an arc that overshoots takes shorter
 * ones. Returns the greatest relative misfit. */
static double adjust_shares(nd_evaluation *evaluation, thinning *search, double longest_stride) {
    const nd_network *network = evaluation->network;
    double worst = 0;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        const nd_queue_load load = nd_whole_load_of(&evaluation->loads, network, arc);
        if (isnan(link->buffer) || !(link->capacity_bps > 0 && load.packets_per_s > 0)) {
            continue;
        }
        const nd_finite_queue queue =
            losing_queue(&load, nd_data_capacity_bps(network, link), link->buffer);
        const double misfit = log(queue.passing / search->passing[arc]);
        const bool overshot =
            misfit * search->misfit[arc] < 0 && fabs(misfit) > fabs(search->misfit[arc]) / 4;
        evaluation->queues[arc].loss = queue.blocking;
        evaluation->queues[arc].passing = queue.passing;
        search->stride[arc] = fmin(search->stride[arc] * (overshot ? 0.6 : 1.2), longest_stride);
        search->misfit[arc] = misfit;
        search->passing[arc] = fmin(search->passing[arc] * exp(search->stride[arc] * misfit), 1);
        worst = isnan(misfit) ? INFINITY : fmax(worst, fabs(misfit));
    }
    return worst;
}

static void set_waits(nd_evaluation *evaluation) {
    const nd_network *network = evaluation->network;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        const nd_queue_load load = nd_whole_load_of(&evaluation->loads, network, arc);
        evaluation->queues[arc].wait_s =
            !isnan(link->buffer) && link->capacity_bps > 0 && !nd_is_full_of_voice(network, link) &&
                    load.packets_per_s > 0
                ? nd_buffer_wait_s(&load, nd_data_capacity_bps(network, link), link->buffer).mean
                : nd_queue_wait_s(&load, nd_data_capacity_bps(network, link));
    }
}

nd_status nd_solve_buffers(nd_evaluation *evaluation, nd_error *error) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    const int arc_count = routes->graph.arc_count;
    nd_pool *pool = &evaluation->pool;
    thinning search = {.passing = ND_NEW(pool, double, arc_count)};
    search.misfit = ND_NEW(pool, double, arc_count);
    search.stride = ND_NEW(pool, double, arc_count);
    search.at_place = ND_NEW(pool, double, nd_place_count(routes));
    search.step_bps = ND_NEW(pool, double, nd_most_steps(routes));
    ND_TRY_MEMORY(!pool->failed, error);
    for (int arc = 0; arc < arc_count; arc++) {
        search.passing[arc] = search.stride[arc] = 1;
    }
    for (int round = 1; round <= MOST_ROUNDS; round++) {
        const double longest_stride = fmin(sqrt((double)UNDAMPED_ROUNDS / round), 1);
        if (adjust_shares(evaluation, &search, longest_stride) <= SOLVED) {
            set_waits(evaluation);
            return ND_OK;
        }
        find_thinned_loads(evaluation, &search);
    }
    return ND_FAIL(error,
                   "the losses of the buffers did not settle in %d rounds; evaluate without "
                   "\"buffer\" to find the overloaded links",
                   MOST_ROUNDS);
}

double nd_arc_loss(const nd_evaluation *evaluation, int arc) {
    const double utilization = evaluation->utilization[arc];
    if (evaluation->queues == NULL ||
        isnan(evaluation->network->links.items[nd_arc_link(arc)].buffer)) {
        return nd_exceeds(utilization, 1) ? NAN : 0;
    }
    return isnan(utilization) ? NAN : evaluation->queues[arc].loss;
}

/* Ways that meet again at their lossiest arc add up. */
static void blame(nd_fate *fate, int arc, double lost) {
    if (arc == fate->lossiest_arc) {
        fate->lost_there += lost;
    } else if (lost > fate->lost_there) {
        fate->lossiest_arc = arc;
        fate->lost_there = lost;
    }
}

static nd_fate fate_via(const nd_evaluation *evaluation, const nd_aggregate *aggregate, int first,
                        const nd_fate *fates) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    const nd_packet_class *packets = &routes->classes[aggregate->packet_class];
    const int ways = aggregate->steps[first].ways;
    nd_fate here = {.lossiest_arc = ND_NONE};
    const double share = 1.0 / ways;
    for (int at = first; at < first + ways; at++) {
        const int arc = aggregate->steps[at].arc;
        const nd_fate *next = &fates[nd_step_head(routes, aggregate, at)];
        const double lost = share * nd_arc_loss(evaluation, arc);
        const double passed = share * evaluation->queues[arc].passing;
        const double arriving = fmax(passed * next->arriving, DBL_MIN);
        here.lost += lost + passed * next->lost;
        here.arriving += arriving;
        here.mean_s += arriving * (nd_hop_delay_s(&evaluation->hops, packets, arc) + next->mean_s);
        here.meets_overload |= next->meets_overload || nd_exceeds(evaluation->utilization[arc], 1);
        blame(&here, next->lossiest_arc, passed * next->lost_there);
        blame(&here, arc, lost);
    }
    here.mean_s /= here.arriving;
    return here;
}

void nd_aggregate_fates(const nd_evaluation *evaluation, const nd_aggregate *aggregate,
                        nd_fate *fates) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    fates[aggregate->end] = (nd_fate){.arriving = 1, .lossiest_arc = ND_NONE};
    for (int at = aggregate->step_count; at > 0;) {
        at -= aggregate->steps[at - 1].ways;
        fates[nd_step_tail(routes, aggregate, at)] = fate_via(evaluation, aggregate, at, fates);
    }
}

/* Adds one aggregate's part to a flow, of which `arrived` has come by the aggregates before. */
static void add_fate(nd_evaluation *evaluation, int flow, double share, const nd_fate *fate,
                     double *arrived) {
    const double before = *arrived;
    *arrived += share * fate->arriving;
    evaluation->measures[ND_PACKET_LOSS][flow] += share * fate->lost;
    if (isfinite(evaluation->worst[flow])) {
        const double weight = before / *arrived;
        evaluation->mean[flow] = weight * evaluation->mean[flow] + (1 - weight) * fate->mean_s;
    }
    if (fate->meets_overload) {
        evaluation->standings[flow] = ND_OVERLOADED;
    }
}

nd_status nd_find_losses(nd_evaluation *evaluation, nd_error *error) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    nd_fate *fates = ND_NEW(&evaluation->pool, nd_fate, nd_place_count(routes));
    double *arrived = ND_NEW(&evaluation->pool, double, evaluation->matrix->flows.count);
    ND_TRY_MEMORY(!evaluation->pool.failed, error);
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        nd_aggregate_fates(evaluation, aggregate, fates);
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            add_fate(evaluation, flow, aggregate->share,
                     &fates[nd_entry_place(routes, aggregate, flow)], &arrived[flow]);
        }
    }
    return ND_OK;
}
