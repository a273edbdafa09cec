/* What the routes and loads tell before a run. It sets the run's length and the width of bounds on
 * what is too rare to see; no simulated value comes from here. */
#include "sim/simulation.h"

#include <math.h>

#include "base/text/number.h"
#include "model/geometry.h"
#include "model/voice.h"

#define TAMED_BUFFER 200 /* packets: enough that an overloaded link is hardly ever idle */
#define RELAXATIONS 3    /* in the least warm-up */

void nd_sim_tame(nd_simulation *simulation, nd_traffic traffic, int link) {
    simulation->layers[traffic].unstable[link] = true;
    if (traffic == ND_CALLS) {
        simulation->tamed->links.items[link].waiting = false;
    } else {
        simulation->tamed->links.items[link].buffer = TAMED_BUFFER;
    }
}

bool nd_sim_measures_flow(const nd_simulation *simulation, int flow) {
    return simulation->matrix->flows.items[flow].amount > 0 &&
           !(simulation->meets[flow] & (ND_MEETS_UNSTABLE | ND_MEETS_UNSIZED | ND_MEETS_NO_PATH));
}

static int link_meets(const nd_simulation *simulation, nd_traffic traffic, int link) {
    const nd_link *item = &simulation->network->links.items[link];
    if (simulation->layers[traffic].unstable[link]) {
        return ND_MEETS_UNSTABLE;
    }
    if (isnan(nd_size_of(item, traffic))) {
        return ND_MEETS_UNSIZED;
    }
    if (traffic == ND_CALLS) {
        return item->waiting ? ND_MEETS_WAIT : ND_MEETS_LOSS;
    }
    return isnan(item->buffer) ? 0 : ND_MEETS_LOSS;
}

/* The variance of the count of overflows over its mean, as in M/M/1/K, but no more than `most`. */
static double burst_at(double load, double most) {
    return fmin((1 + load) / fabs(1 - load), most);
}

/* A queue forgets its start in about 2 (ca2 + cs2) / (1 - load)^2 services (reflected Brownian
 * motion); with K places in K^2 at most, and in overload once it has filled. */
static double relaxation_services(double load, double variability, double places) {
    const double wandering = 2 * variability / ((1 - load) * (1 - load));
    const double filling = load > 1 ? places / (load - 1) : 0;
    return variability + fmin(fmax(wandering, filling), places * places);
}

static void survey_queue(nd_simulation *simulation, int arc, double arrival_cv2) {
    nd_sim_layer *layer = &simulation->layers[ND_PACKETS];
    const nd_link *link = &simulation->tamed->links.items[nd_arc_link(arc)];
    const nd_queue_load queue = nd_whole_load_of(&simulation->loads, simulation->tamed, arc);
    if (!(queue.bps > 0 && link->capacity_bps > 0)) {
        return;
    }
    if (nd_is_full_of_voice(simulation->tamed, link)) {
        nd_sim_tame(simulation, ND_PACKETS, nd_arc_link(arc));
        return;
    }
    const double load =
        simulation->model != NULL
            ? nd_busy_beside_voice(simulation->tamed, link, simulation->model->utilization[arc])
            : queue.bps / nd_data_capacity_bps(simulation->tamed, link);
    /* With buffers and no model, the load may be thinned on its way: only a flood will tell. */
    const bool is_known =
        simulation->model != NULL || !nd_measure_is_used(simulation->network, ND_PACKET_LOSS);
    if (isnan(link->buffer) && !nd_exceeds(1, load)) {
        if (!is_known) {
            return;
        }
        nd_sim_tame(simulation, ND_PACKETS, nd_arc_link(arc));
    }
    const double variability = arrival_cv2 + nd_queue_size_cv2(&queue);
    const double service_s =
        queue.bps / queue.packets_per_s / nd_data_capacity_bps(simulation->tamed, link);
    layer->settling_s =
        fmax(layer->settling_s,
             RELAXATIONS * service_s * relaxation_services(load, variability, link->buffer));
    if (!isnan(link->buffer)) {
        layer->burst = fmax(layer->burst, variability / 2 * burst_at(load, link->buffer + 1));
    }
}

/* Marks the packet flows that meet a kind of link; or, for a `kind` of 0, gives the longest
 * propagation of any path. */
static double trace_packets(nd_simulation *simulation, int kind) {
    const nd_packet_routes *routes = &simulation->packet_routes;
    nd_hop_delays *hops = &simulation->hops;
    for (int at = 0; at < routes->level_count * hops->arc_count; at++) {
        const int link = nd_arc_link(at % hops->arc_count);
        hops->seconds_per_bit[at % hops->arc_count] = 0;
        hops->latency_s[at] = kind != 0
                                  ? link_meets(simulation, ND_PACKETS, link) & kind
                                  : nd_link_propagation_s(simulation->network,
                                                          &simulation->network->links.items[link]);
    }
    double longest = 0;
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        nd_aggregate_delays(routes, aggregate, hops, simulation->onward);
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            const double sum = simulation->onward[nd_entry_place(routes, aggregate, flow)].worst_s;
            simulation->meets[flow] |= (unsigned char)(sum > 0 ? kind : 0);
            longest = fmax(longest, sum);
        }
    }
    return longest;
}

static void survey_packets(nd_simulation *simulation) {
    const nd_packet_routes *routes = &simulation->packet_routes;
    double arrival_cv2 = 1;
    for (int at = 0; at < routes->class_count; at++) {
        arrival_cv2 = fmax(arrival_cv2, routes->classes[at].arrival_cv2);
    }
    for (int arc = 0; arc < nd_arc_count(simulation->network); arc++) {
        survey_queue(simulation, arc, arrival_cv2);
    }
    trace_packets(simulation, ND_MEETS_LOSS);
    trace_packets(simulation, ND_MEETS_UNSTABLE);
    trace_packets(simulation, ND_MEETS_UNSIZED);
    simulation->layers[ND_PACKETS].settling_s += trace_packets(simulation, 0);
}

/* First-choice traffic of a trunk group, in trunk-erlangs. */
typedef struct {
    double offered;
    double certain; /* which no other link can turn away */
    double hold_s;  /* the longest */
} group_load;

static void survey_group(nd_simulation *simulation, int link, const group_load *group) {
    nd_sim_layer *layer = &simulation->layers[ND_CALLS];
    const nd_link *item = &simulation->tamed->links.items[link];
    if (!(group->hold_s > 0 && item->trunks > 0)) {
        return;
    }
    if (isinf(item->trunks)) {
        layer->settling_s = fmax(layer->settling_s, 2 * RELAXATIONS * group->hold_s);
        return;
    }
    if (item->waiting && !nd_exceeds(item->trunks, group->certain)) {
        nd_sim_tame(simulation, ND_CALLS, link);
    }
    const nd_simulate_options *options = simulation->options;
    const double variability =
        1 + (options->holding == ND_HOLD_LOGNORMAL ? options->holding_cv2 : 1);
    const double load = group->offered / item->trunks;
    /* An empty group is short of its load by a share e^-t after t holding times. */
    double holds = variability * (RELAXATIONS + log1p(item->trunks) / 2);
    if (item->waiting && load < 1) {
        holds += RELAXATIONS * relaxation_services(load, variability, NAN) / item->trunks;
    }
    layer->settling_s = fmax(layer->settling_s, holds * group->hold_s);
    const double burst = burst_at(load, 1 + 2 * sqrt(item->trunks));
    layer->burst = fmax(layer->burst, item->waiting ? burst * burst : burst);
}

static void load_groups(const nd_call_routes *routes, group_load *groups) {
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const nd_profile *profile = nd_flow_profile(routes->matrix, route->flow);
        const double erlangs = nd_route_erlangs(routes, route) * profile->width;
        for (int hop = 0; hop < route->hops.count; hop++) {
            group_load *group = &groups[routes->links.items[route->hops.first + hop]];
            group->offered += erlangs;
            group->certain += route->hops.count == 1 && profile->overflow.count == 0 ? erlangs : 0;
            group->hold_s = fmax(group->hold_s, nd_sim_hold_s(profile));
        }
    }
}

static nd_status survey_calls(nd_simulation *simulation, nd_error *error) {
    const nd_call_routes *routes = &simulation->call_routes;
    group_load *groups = ND_NEW(&simulation->pool, group_load, simulation->network->links.count);
    ND_TRY_MEMORY(groups != NULL, error);
    load_groups(routes, groups);
    for (int link = 0; link < simulation->network->links.count; link++) {
        survey_group(simulation, link, &groups[link]);
    }
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        for (int hop = 0; hop < route->hops.count; hop++) {
            simulation->meets[route->flow] |= (unsigned char)link_meets(
                simulation, ND_CALLS, routes->links.items[route->hops.first + hop]);
        }
    }
    return ND_OK;
}

nd_status nd_sim_survey(nd_simulation *simulation, nd_traffic traffic, nd_error *error) {
    const nd_ints *unrouted = traffic == ND_CALLS ? &simulation->call_routes.unrouted
                                                  : &simulation->packet_routes.unrouted;
    for (int at = 0; at < unrouted->count; at++) {
        simulation->meets[unrouted->items[at]] = ND_MEETS_NO_PATH;
    }
    simulation->layers[traffic].settling_s = 0;
    simulation->layers[traffic].burst = 1;
    if (traffic == ND_CALLS) {
        return survey_calls(simulation, error);
    }
    survey_packets(simulation);
    return ND_OK;
}
