#include "te/weights/offer.h"

#include <stdlib.h>

#include "model/geometry.h"
#include "route/paths/trees.h"
#include "te/tune/judge.h"

typedef struct {
    nd_offer *offer;
    ND_ARRAY(nd_source) sources;
    nd_trees trees;
    nd_buckets buckets;
    nd_pool scratch;
} collector;

static void describe_queues(nd_offer *offer, const nd_network *network, bool keeps_ceilings) {
    const int arcs = offer->graph.arc_count;
    offer->queue_count = (arcs / ND_QUEUE_LANES + 1) * ND_QUEUE_LANES;
    offer->queues = ND_NEW(&offer->pool, int, arcs);
    offer->fixed_bps = ND_NEW(&offer->pool, double, offer->queue_count);
    offer->per_bps = ND_NEW(&offer->pool, double, offer->queue_count);
    double *ceilings_bps = ND_NEW(&offer->pool, double, arcs);
    for (int arc = 0; !offer->pool.failed && arc < arcs; arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        offer->queues[arc] = link->mode == ND_SHARED ? arc & ~1 : arc;
        offer->per_bps[arc] = link->capacity_bps > 0 ? 1 / link->capacity_bps : 0;
        ceilings_bps[arc] = INFINITY;
        if (keeps_ceilings && !isnan(nd_link_max_utilization(network, link))) {
            ceilings_bps[arc] = nd_link_max_utilization(network, link) * link->capacity_bps;
            offer->ceilings_bps = ceilings_bps;
        }
    }
}

static bool has_every_leg(collector *all, const nd_route *route) {
    int node = route->entry;
    for (const nd_leg *leg = route->legs; leg < route->legs + route->leg_count; leg++) {
        const nd_tree *tree =
            nd_tree_of(&all->trees, &all->offer->graph, &all->buckets, leg, &all->scratch);
        if (tree == NULL || tree->ranks[node] == ND_NONE) {
            return false;
        }
        node = leg->items[0];
    }
    return true;
}

static bool add_route(collector *all, const nd_route *route, nd_source whole) {
    whole.node = route->entry;
    whole.bps *= route->share;
    if (route->legs[0].kind == ND_LISTED) {
        for (int hop = 0; hop < route->legs[0].count; hop++) {
            all->offer->fixed_bps[all->offer->queues[route->legs[0].items[hop]]] += whole.bps;
        }
        return true;
    }
    const int waypoints =
        route->has_waypoints && has_every_leg(all, route) ? route->leg_count - 1 : 0;
    for (int leg = 0; leg < waypoints; leg++) {
        nd_source part = whole;
        whole.node = part.destination = route->legs[leg].items[0];
        if (!ND_PUSH(&all->sources, part)) {
            return false;
        }
    }
    return ND_PUSH(&all->sources, whole);
}

static bool add_flows(collector *all, const nd_tune_problem *problem, const nd_state *state) {
    const nd_matrix *matrix = state->matrix;
    bool has_room = true;
    for (int flow = 0; has_room && flow < matrix->flows.count; flow++) {
        const nd_flow *item = &matrix->flows.items[flow];
        nd_source whole = {.destination = item->to, .bps = item->amount, .max_delay_s = INFINITY};
        if (nd_tune_kept(problem, all->offer->scenario, flow) != 0) {
            whole.max_delay_s =
                fmin(INFINITY, nd_flow_max_delay_s(state->network, nd_flow_profile(matrix, flow)));
        }
        nd_resolver resolver = nd_resolve(&all->offer->graph, matrix, flow);
        for (nd_route route; has_room && whole.bps > 0 && nd_next_route(&resolver, &route);) {
            has_room = add_route(all, &route, whole);
        }
    }
    return has_room && !all->scratch.failed;
}

static void sort_sources(collector *all) {
    nd_offer *offer = all->offer;
    const int nodes = offer->graph.node_count;
    int *places = ND_NEW(&all->scratch, int, nodes); /* counts of sources, then destinations */
    offer->destinations = ND_NEW(&offer->pool, nd_destination, nodes);
    offer->sources = ND_NEW(&offer->pool, nd_source, all->sources.count);
    if (all->scratch.failed || offer->pool.failed) {
        return;
    }
    for (int at = 0; at < all->sources.count; at++) {
        places[all->sources.items[at].destination]++;
    }
    for (int node = 0, first = 0; node < nodes; node++) {
        if (places[node] > 0) {
            offer->destinations[offer->destination_count] =
                (nd_destination){.node = node, .sources = {first, 0}};
            first += places[node];
            places[node] = offer->destination_count++;
        }
    }
    for (int at = 0; at < all->sources.count; at++) {
        const nd_source *source = &all->sources.items[at];
        nd_destination *destination = &offer->destinations[places[source->destination]];
        offer->sources[destination->sources.first + destination->sources.count++] = *source;
        destination->has_delay_limit |= !isinf(source->max_delay_s);
    }
}

static void find_propagation(nd_offer *offer, const nd_network *network) {
    bool has_limit = false;
    for (int at = 0; at < offer->destination_count; at++) {
        has_limit |= offer->destinations[at].has_delay_limit;
    }
    offer->propagation_s = has_limit ? ND_NEW(&offer->pool, double, offer->graph.arc_count) : NULL;
    for (int arc = 0; offer->propagation_s != NULL && arc < offer->graph.arc_count; arc++) {
        offer->propagation_s[arc] =
            nd_link_propagation_s(network, &network->links.items[nd_arc_link(arc)]);
    }
}

nd_status nd_offer_create(nd_offer *offer, const nd_tune_problem *problem, int scenario,
                          nd_error *error) {
    *offer = (nd_offer){.scenario = scenario};
    const nd_scenario described = nd_scenario_at(&problem->scenarios, scenario);
    const nd_state state = nd_scenario_state(&problem->scenarios, &described, &offer->pool);
    ND_TRY_MEMORY(!offer->pool.failed, error);
    ND_TRY(nd_graph_build(&state, ND_PACKETS, &offer->pool, &offer->graph, error));
    describe_queues(offer, state.network, problem->given.ok);
    collector all = {.offer = offer};
    nd_buckets_create(&all.buckets, &offer->graph, &all.scratch);
    all.trees.areas = nd_areas_create(&offer->graph, &all.scratch);
    bool has_room = !offer->pool.failed && !all.scratch.failed && add_flows(&all, problem, &state);
    if (has_room) {
        sort_sources(&all);
        find_propagation(offer, state.network);
    }
    has_room = has_room && !all.scratch.failed && !offer->pool.failed;
    free(all.sources.items);
    nd_pool_free(&all.scratch);
    return ND_MEMORY_STATUS(has_room, error);
}

void nd_offer_free(nd_offer *offer) {
    nd_pool_free(&offer->pool);
}
