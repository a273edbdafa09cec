#include "eval/packets/delays.h"

#include "model/geometry.h"
#include "model/voice.h"

void nd_hop_delays_create(nd_hop_delays *hops, const nd_loads *loads, nd_pool *pool) {
    hops->arc_count = loads->arc_count;
    hops->latency_s = ND_NEW(pool, double, (size_t)loads->arc_count *(size_t)loads->level_count);
    hops->seconds_per_bit = ND_NEW(pool, double, loads->arc_count);
}

static inline void set_arc(nd_hop_delays *hops, const nd_loads *loads, const nd_network *network,
                           int arc, double capacity_bps, double propagation_s) {
    hops->seconds_per_bit[arc] = capacity_bps > 0 ? 1 / capacity_bps : 0;
    if (loads->level_count == 1 && network->links.items[nd_arc_link(arc)].mode != ND_SHARED) {
        const nd_queue_load alone = {.bits_squared_per_s = loads->bits_squared_per_s[arc],
                                     .through_bps = loads->bps[arc]};
        hops->latency_s[arc] = nd_queue_wait_s(&alone, capacity_bps) + propagation_s;
        return;
    }
    for (int level = 0; level < loads->level_count; level++) {
        const nd_queue_load load = nd_served_load_of(loads, network, arc, level, capacity_bps);
        hops->latency_s[level * hops->arc_count + arc] =
            nd_queue_wait_s(&load, capacity_bps) + propagation_s;
    }
}

void nd_hop_delays_set(nd_hop_delays *hops, const nd_loads *loads, const nd_network *network,
                       int link, double capacity_bps) {
    capacity_bps = nd_beside_voice_bps(network, &network->links.items[link], capacity_bps);
    const double propagation_s = nd_link_propagation_s(network, &network->links.items[link]);
    set_arc(hops, loads, network, 2 * link, capacity_bps, propagation_s);
    set_arc(hops, loads, network, 2 * link + 1, capacity_bps, propagation_s);
}

void nd_hop_delays_set_all(nd_hop_delays *hops, const nd_loads *loads, const nd_network *network,
                           double *utilization) {
    for (int link = 0; link < network->links.count; link++) {
        const double capacity_bps = network->links.items[link].capacity_bps;
        const double data_bps = nd_data_capacity_bps(network, &network->links.items[link]);
        const double propagation_s = nd_link_propagation_s(network, &network->links.items[link]);
        for (int arc = 2 * link; arc <= 2 * link + 1; arc++) {
            utilization[arc] = NAN;
            if (nd_arc_exists(network, arc)) {
                set_arc(hops, loads, network, arc, data_bps, propagation_s);
                utilization[arc] =
                    capacity_bps > 0
                        ? (nd_queue_bps(loads, network, arc) + nd_arc_voice_bps(network, arc)) /
                              capacity_bps
                        : NAN;
            }
        }
    }
}

void nd_aggregate_delays(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                         const nd_hop_delays *hops, nd_onward_delay *onward) {
    const nd_packet_class packets = routes->classes[aggregate->packet_class];
    onward[aggregate->end] = (nd_onward_delay){0, 0};
    for (int end = aggregate->step_count; end > 0;) {
        const nd_step last = aggregate->steps[end - 1];
        nd_onward_delay here = {0, 0};
        for (const int first = end - last.ways; end > first; end--) {
            const int arc = aggregate->steps[end - 1].arc;
            const double hop_s = nd_hop_delay_s(hops, &packets, arc);
            const nd_onward_delay next = onward[nd_step_head(routes, aggregate, end - 1)];
            here.mean_s += hop_s + next.mean_s;
            here.worst_s =
                hop_s + next.worst_s > here.worst_s ? hop_s + next.worst_s : here.worst_s;
        }
        here.mean_s /= last.ways;
        onward[nd_step_tail(routes, aggregate, end)] = here;
    }
}

void nd_aggregate_slowest_steps(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                                const nd_hop_delays *hops, const nd_onward_delay *onward,
                                int *next_steps) {
    const nd_packet_class *packets = &routes->classes[aggregate->packet_class];
    for (int at = aggregate->step_count - 1; at >= 0; at--) {
        const int tail = nd_step_tail(routes, aggregate, at);
        const double via_s = nd_hop_delay_s(hops, packets, aggregate->steps[at].arc) +
                             onward[nd_step_head(routes, aggregate, at)].worst_s;
        if (via_s >= onward[tail].worst_s) {
            next_steps[tail] = at;
        }
    }
}
