#include "te/waypoints/fans.h"

#include <string.h>

void nd_fan_maker_create(nd_fan_maker *maker, const nd_graph *graph, nd_pool *pool) {
    *maker = (nd_fan_maker){.graph = graph};
    nd_shortest_create(&maker->shortest, graph, pool);
    maker->steps = ND_NEW(pool, nd_step, graph->step_room);
    maker->fan.hops = ND_NEW(pool, nd_fan_hop, graph->step_room);
    maker->fan.firsts = ND_NEW(pool, int, graph->node_count);
}

static void add_hops(nd_fan_maker *maker, int node, int ways, nd_fan_way way) {
    const nd_graph *graph = maker->graph;
    nd_fan *fan = &maker->fan;
    fan->firsts[node] = ways > 0 ? fan->hop_count : ND_NONE;
    for (const nd_step *step = maker->steps; step < maker->steps + ways; step++) {
        fan->hops[fan->hop_count++] =
            (nd_fan_hop){node, graph->tails[step->arc ^ (way == ND_INWARD)],
                         nd_queue_of(graph->network, step->arc), 1.0F / (float)ways};
    }
}

const nd_fan *nd_fan_make(nd_fan_maker *maker, int root, nd_fan_way way) {
    nd_graph graph = *maker->graph;
    if (way == ND_OUTWARD) {
        graph.in = maker->graph->out;
        graph.out = maker->graph->in;
    }
    const nd_leg leg = nd_leg_to(&graph, &root);
    nd_shortest *shortest = &maker->shortest;
    nd_shortest_find_nearest(shortest, &graph, leg.items, leg.count);
    maker->fan.hop_count = 0;
    for (int node = 0; node < graph.node_count; node++) {
        maker->fan.firsts[node] = ND_NONE;
    }
    for (int at = 0; at < leg.count; at++) {
        maker->fan.firsts[leg.items[at]] = ND_FAN_ROOT;
    }
    for (int rank = leg.count; rank < shortest->reached_count; rank++) {
        const int node = shortest->order[rank];
        add_hops(maker, node, nd_steps_from(&graph, shortest->distances, node, maker->steps), way);
    }
    return &maker->fan;
}

nd_fan nd_fan_keep(const nd_fan *fan, int node_count, nd_pool *pool) {
    const nd_fan copy = {fan->hop_count, ND_NEW(pool, nd_fan_hop, fan->hop_count),
                         ND_NEW(pool, int, node_count)};
    if (!pool->failed) {
        memcpy(copy.hops, fan->hops, (size_t)fan->hop_count * sizeof *fan->hops);
        memcpy(copy.firsts, fan->firsts, (size_t)node_count * sizeof *fan->firsts);
    }
    return copy;
}

void nd_fan_price(const nd_fan *fan, int node_count, const float *prices, float *costs) {
    for (int node = 0; node < node_count; node++) {
        costs[node] = fan->firsts[node] == ND_NONE ? INFINITY : 0;
    }
    for (const nd_fan_hop *hop = fan->hops; hop < fan->hops + fan->hop_count; hop++) {
        costs[hop->node] += hop->share * (prices[hop->queue] + costs[hop->nearer]);
    }
}
