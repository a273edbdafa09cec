#include "scenario/worst.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "eval/judge.h"
#include "model/voice.h"
#include "route/tunnels.h"
#include "scenario/severity.h"

/* Leaves about ten digits. */
enum { IGNORED_BITS = 18 };

/* Deals out the next items, one for each flow. */
static nd_worst **by_matrix(const nd_network *network, nd_worst **next, nd_pool *pool) {
    nd_worst **lists = ND_NEW(pool, nd_worst *, network->matrices.count);
    for (int matrix = 0; lists != NULL && matrix < network->matrices.count; matrix++) {
        lists[matrix] = *next;
        *next += network->matrices.items[matrix].flows.count;
    }
    return lists;
}

void nd_worst_cases_create(nd_worst_cases *cases, const nd_network *network, nd_pool *pool) {
    size_t per_flow = 1;
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        per_flow += nd_measure_is_used(network, measure);
    }
    *cases =
        (nd_worst_cases){.count = (size_t)nd_arc_count(network) + (size_t)network->links.count};
    cases->count += (size_t)network->tunnels.count;
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        cases->count += per_flow * (size_t)network->matrices.items[matrix].flows.count;
    }
    cases->items = ND_NEW(pool, nd_worst, cases->count);
    if (cases->items == NULL) {
        return;
    }
    for (size_t item = 0; item < cases->count; item++) {
        cases->items[item] = ND_WORST_OF_NONE;
    }
    cases->arcs = cases->items;
    cases->trunks = cases->arcs + nd_arc_count(network);
    cases->tunnels = cases->trunks + network->links.count;
    nd_worst *next = cases->tunnels + network->tunnels.count;
    cases->flows = by_matrix(network, &next, pool);
    for (nd_measure measure = 0; measure < ND_MEASURE_COUNT; measure++) {
        cases->measures[measure] =
            nd_measure_is_used(network, measure) ? by_matrix(network, &next, pool) : NULL;
    }
}

/* Rounding, unlike a tolerance, is transitive, so the order of merging cannot matter. The bits of a
 * double that is not negative rise with it. */
static uint64_t rounded(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (bits + (UINT64_C(1) << (IGNORED_BITS - 1))) >> IGNORED_BITS;
}

void nd_worst_merge(nd_worst *worst, nd_worst other) {
    if (other.exhausted_year != ND_NONE &&
        (worst->exhausted_year == ND_NONE || other.exhausted_year < worst->exhausted_year)) {
        worst->exhausted_year = other.exhausted_year;
    }
    if (other.scenario == ND_NONE) {
        return;
    }
    const uint64_t own_size = rounded(worst->value);
    const uint64_t other_size = rounded(other.value);
    if (worst->scenario == ND_NONE || other_size > own_size ||
        (other_size == own_size && other.scenario < worst->scenario)) {
        worst->value = other.value;
        worst->scenario = other.scenario;
    }
}

/* The capacity of the arc's link over what is left of it. */
static double shrinkage(const nd_network *network, const nd_network *left, int arc) {
    const double left_bps = left->links.items[nd_arc_link(arc)].capacity_bps;
    return left != network && left_bps > 0
               ? network->links.items[nd_arc_link(arc)].capacity_bps / left_bps
               : 1;
}

/* The load of packets that fills the whole link as far as `load_bps` fills what is left of it. */
static double load_on_whole(const nd_network *network, const nd_network *left, int arc,
                            double load_bps) {
    const double factor = shrinkage(network, left, arc);
    return load_bps * factor + nd_arc_voice_bps(network, arc) * (factor - 1);
}

double nd_worst_load_bps(const nd_worst_cases *cases, const nd_scenarios *scenarios, int arc,
                         nd_pool *pool) {
    const nd_worst *worst = &cases->arcs[arc];
    if (worst->scenario == ND_NONE || scenarios->risks.bundles.count == 0) {
        return worst->value;
    }
    nd_pool scratch = {0};
    const nd_scenario scenario = nd_scenario_at(scenarios, worst->scenario);
    const nd_state state = nd_scenario_state(scenarios, &scenario, &scratch);
    const double load_bps =
        (worst->value - load_on_whole(scenarios->network, state.network, arc, 0)) /
        shrinkage(scenarios->network, state.network, arc);
    pool->failed |= scratch.failed;
    nd_pool_free(&scratch);
    return load_bps;
}

void nd_worst_see_loads(nd_worst_cases *cases, const nd_network *network, const nd_network *left,
                        const nd_loads *loads, const nd_scenario *scenario) {
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        const double load_bps =
            load_on_whole(network, left, arc, nd_queue_bps(loads, network, arc));
        /* Most scenarios bring a link nothing new, and under one target it cannot fail at a load
         * that it has borne.
         */
        if (isnan(network->targets.failure_max_utilization) && load_bps <= cases->arcs[arc].value &&
            scenario->number > cases->arcs[arc].scenario &&
            (cases->arcs[arc].exhausted_year == ND_NONE ||
             cases->arcs[arc].exhausted_year <= scenario->year)) {
            continue;
        }
        nd_worst_see(&cases->arcs[arc], load_bps, nd_link_standing(left, link, load_bps) != ND_FINE,
                     scenario);
    }
}

void nd_worst_see_tunnels(nd_worst_cases *cases, const nd_network *network,
                          const nd_placement *placement, const nd_scenario *scenario) {
    for (int at = 0; cases->tunnels != NULL && at < network->tunnels.count; at++) {
        const nd_placed_tunnel *placed = &placement->tunnels[at];
        if (!placed->is_down) {
            nd_worst_see(&cases->tunnels[at],
                         placed->arc_count > 0 ? placed->weight : ND_SEVERITY_UNROUTED,
                         placed->arc_count == 0, scenario);
        }
    }
}

void nd_worst_see_flow(nd_worst *worst, nd_standing standing, double figure,
                       const nd_scenario *scenario) {
    double severity = figure;
    if (standing >= ND_OVERLOADED) {
        severity = standing == ND_UNROUTED ? ND_SEVERITY_UNROUTED : ND_SEVERITY_OVERLOADED;
    } else if (!isfinite(figure)) {
        severity = isnan(figure) ? ND_SEVERITY_UNKNOWN : ND_SEVERITY_FULL;
    }
    /* Most scenarios bring a flow nothing new. */
    if (standing != ND_FINE || severity > worst->value || scenario->number < worst->scenario) {
        nd_worst_see(worst, severity, standing != ND_FINE, scenario);
    }
}

double nd_worst_figure(const nd_worst *worst) {
    return nd_severity_value(worst->value);
}

nd_standing nd_worst_standing(const nd_worst *flow) {
    if (flow->value >= ND_SEVERITY_OVERLOADED) {
        return flow->value == ND_SEVERITY_UNROUTED ? ND_UNROUTED : ND_OVERLOADED;
    }
    return flow->exhausted_year == ND_NONE ? ND_FINE : ND_MISSED;
}
