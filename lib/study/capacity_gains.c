/* What more capacity saves: in closed form for the plain formulas, else by trying each link. */
#include "study/upgrades.h"

#include <math.h>
#include <string.h>

#include "eval/packets/packet_models.h"
#include "model/voice.h"

#define STEP_UP 1.1
/* Links times steps and flows. Each link is tried three times, in some ten passes each. */
#define MOST_TRIAL_WORK 1e7

/* The packets that a link holds, waiting or being sent, and how fast that falls with capacity. */
typedef struct {
    double packets, fall_per_bps;
} backlog;

static backlog backlog_of(const nd_evaluation *evaluation, int link, double capacity_bps) {
    const nd_loads *loads = &evaluation->loads;
    backlog held = {0, 0};
    capacity_bps = nd_beside_voice_bps(evaluation->network, &evaluation->network->links.items[link],
                                       capacity_bps);
    for (int arc = 2 * link; arc <= 2 * link + 1; arc++) {
        held.packets += loads->bps[arc] / capacity_bps;
        held.fall_per_bps += loads->bps[arc] / (capacity_bps * capacity_bps);
        for (int level = 0; level < loads->level_count; level++) {
            const double packets_per_s = loads->level_packets_per_s[level * loads->arc_count + arc];
            const nd_queue_load load = nd_queue_load_of(loads, evaluation->network, arc, level);
            const double waiting =
                packets_per_s > 0 ? packets_per_s * nd_queue_wait_s(&load, capacity_bps) : 0;
            if (isinf(waiting)) {
                return (backlog){INFINITY, INFINITY};
            }
            if (waiting > 0) {
                held.packets += waiting;
                held.fall_per_bps += waiting / (capacity_bps - load.ahead_bps) +
                                     waiting / (capacity_bps - load.through_bps);
            }
        }
    }
    return held;
}

static nd_status add_gain(nd_upgrades *upgrades, nd_capacity_gain gain, nd_error *error) {
    return ND_MEMORY_STATUS(ND_PUSH(&upgrades->capacities, gain), error);
}

/* By Little's law the mean delay is the packets held over the packets sent. */
static nd_status add_plain_gains(const nd_evaluation *evaluation, double packets_per_s,
                                 nd_upgrades *upgrades, nd_error *error) {
    for (int link = 0; link < evaluation->network->links.count; link++) {
        const double capacity_bps = evaluation->network->links.items[link].capacity_bps;
        if (capacity_bps > 0) {
            const backlog now = backlog_of(evaluation, link, capacity_bps);
            const backlog wider = backlog_of(evaluation, link, capacity_bps * STEP_UP);
            const nd_saving saved = {(now.packets - wider.packets) / packets_per_s, NAN};
            ND_TRY(add_gain(upgrades,
                            (nd_capacity_gain){link, now.fall_per_bps / packets_per_s, saved},
                            error));
        }
    }
    return ND_OK;
}

/* The evaluation, and a network like its own but for the links, which may be changed. */
typedef struct {
    const nd_evaluation *base;
    nd_network changed;
    double packets_per_s;
} experiment;

static nd_saving saving_of(const experiment *setup, const nd_evaluation *trial) {
    const nd_evaluation *base = setup->base;
    const nd_packet_routes *routes = &base->packet_routes;
    const double *losses = base->measures[ND_PACKET_LOSS];
    nd_saving saved = {0, losses == NULL ? NAN : 0};
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            const double weight = base->matrix->flows.items[flow].amount * aggregate->share /
                                  routes->classes[aggregate->packet_class].bits /
                                  setup->packets_per_s;
            if (weight > 0) {
                saved.delay_s += weight * (base->mean[flow] - trial->mean[flow]);
            }
            if (weight > 0 && losses != NULL) {
                saved.loss += weight * (losses[flow] - trial->measures[ND_PACKET_LOSS][flow]);
            }
        }
    }
    return saved;
}

/* On the same routes. */
static nd_status try_capacity(experiment *setup, int link, double factor, nd_saving *saved,
                              nd_error *error) {
    const nd_evaluation *base = setup->base;
    const int flow_count = base->matrix->flows.count;
    nd_evaluation trial = {
        .network = &setup->changed, .matrix = base->matrix, .packet_routes = base->packet_routes};
    trial.mean = ND_NEW(&trial.pool, double, flow_count);
    trial.worst = ND_NEW(&trial.pool, double, flow_count);
    trial.standings = ND_NEW(&trial.pool, unsigned char, flow_count);
    if (base->measures[ND_PACKET_LOSS] != NULL) {
        trial.measures[ND_PACKET_LOSS] = ND_NEW(&trial.pool, double, flow_count);
    }
    setup->changed.links.items[link].capacity_bps *= factor;
    const nd_status status =
        trial.pool.failed ? ND_OUT_OF_MEMORY(error) : nd_time_packets(&trial, error);
    setup->changed.links.items[link] = base->network->links.items[link];
    if (status == ND_OK) {
        *saved = saving_of(setup, &trial);
    }
    nd_pool_free(&trial.pool);
    return status;
}

/* The slope is a central difference, narrower near a full link, where the delay bends sharply. */
static nd_status add_tried_gain(experiment *setup, int link, nd_upgrades *upgrades,
                                nd_error *error) {
    const double *utilization = setup->base->utilization + 2 * (ptrdiff_t)link;
    const double from_full = fmin(fabs(1 - utilization[0]), fabs(1 - utilization[1]));
    const double step = 1e-4 * fmin(fmax(from_full, 1e-4), 1);
    nd_saving above = {0};
    nd_saving below = {0};
    nd_saving wider = {0};
    ND_TRY(try_capacity(setup, link, 1 + step, &above, error));
    ND_TRY(try_capacity(setup, link, 1 - step, &below, error));
    ND_TRY(try_capacity(setup, link, STEP_UP, &wider, error));
    const double width_bps = 2 * step * setup->changed.links.items[link].capacity_bps;
    return add_gain(upgrades,
                    (nd_capacity_gain){link, (above.delay_s - below.delay_s) / width_bps, wider},
                    error);
}

static nd_status add_tried_gains(const nd_evaluation *evaluation, double packets_per_s,
                                 nd_upgrades *upgrades, nd_error *error) {
    const nd_network *network = evaluation->network;
    experiment setup = {evaluation, *network, packets_per_s};
    nd_pool scratch = {0};
    setup.changed.links.items = ND_NEW(&scratch, nd_link, network->links.count);
    ND_TRY_MEMORY(setup.changed.links.items != NULL, error);
    memcpy(setup.changed.links.items, network->links.items,
           (size_t)network->links.count * sizeof(nd_link));
    nd_status status = ND_OK;
    for (int link = 0; status == ND_OK && link < network->links.count; link++) {
        if (network->links.items[link].capacity_bps > 0) {
            status = add_tried_gain(&setup, link, upgrades, error);
        }
    }
    nd_pool_free(&scratch);
    return status;
}

/* NULL if the links can be tried. */
static const char *obstacle_to_trials(const nd_evaluation *evaluation) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    double work = evaluation->matrix->flows.count + 20.0 * routes->graph.arc_count;
    for (int index = 0; index < routes->aggregates.count; index++) {
        work += routes->aggregates.items[index].step_count;
    }
    if (!isfinite(evaluation->totals.mean_delay_s)) {
        return "it needs a mean delay that is known and bounded";
    }
    return work * evaluation->network->links.count > MOST_TRIAL_WORK
               ? "the network is too large to try each link; try one with --set"
               : NULL;
}

nd_status nd_find_capacity_gains(const nd_evaluation *evaluation, nd_upgrades *upgrades,
                                 nd_error *error) {
    const double packets_per_s = nd_routed_packets_per_s(&evaluation->packet_routes);
    if (packets_per_s == 0) {
        return ND_OK;
    }
    if (evaluation->queues == NULL) {
        return add_plain_gains(evaluation, packets_per_s, upgrades, error);
    }
    upgrades->obstacle = obstacle_to_trials(evaluation);
    return upgrades->obstacle == NULL ? add_tried_gains(evaluation, packets_per_s, upgrades, error)
                                      : ND_OK;
}
