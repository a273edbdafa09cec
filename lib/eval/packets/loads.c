#include "eval/packets/loads.h"

#include <math.h>
#include <string.h>

#include "base/system/prefetch.h"
#include "base/text/number.h"

void nd_loads_create(nd_loads *loads, const nd_packet_routes *routes, nd_pool *pool) {
    const int arcs = routes->graph.arc_count;
    *loads = (nd_loads){.arc_count = arcs, .level_count = routes->level_count};
    loads->bps = ND_NEW(pool, double, arcs);
    loads->packets_per_s = ND_NEW(pool, double, arcs);
    loads->bits_squared_per_s = ND_NEW(pool, double, arcs);
    loads->level_bps = ND_NEW(pool, double, (size_t)arcs *(size_t)routes->level_count);
    loads->level_packets_per_s = ND_NEW(pool, double, (size_t)arcs *(size_t)routes->level_count);
    if (routes->level_count > 1) {
        loads->level_bits_squared_per_s =
            ND_NEW(pool, double, (size_t)arcs *(size_t)routes->level_count);
    }
}

void nd_loads_clear(nd_loads *loads) {
    const size_t size = (size_t)loads->arc_count * sizeof(double);
    memset(loads->bps, 0, size);
    memset(loads->packets_per_s, 0, size);
    memset(loads->bits_squared_per_s, 0, size);
    memset(loads->level_bps, 0, size * (size_t)loads->level_count);
    memset(loads->level_packets_per_s, 0, size * (size_t)loads->level_count);
    if (loads->level_bits_squared_per_s != NULL) {
        memset(loads->level_bits_squared_per_s, 0, size * (size_t)loads->level_count);
    }
}

static void add_sources(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                        double *at_place) {
    for (int at = 0; at < aggregate->flow_count; at++) {
        if (at + ND_FETCH_AHEAD < aggregate->flow_count) {
            ND_PREFETCH(&routes->matrix->flows.items[aggregate->flows[at + ND_FETCH_AHEAD]]);
        }
        const int flow = aggregate->flows[at];
        at_place[nd_entry_place(routes, aggregate, flow)] +=
            routes->matrix->flows.items[flow].amount * aggregate->share;
    }
}

/* Empties a place, and gives what each of its ways gets. */
static inline double take_share(double *bps, int ways) {
    const double share = *bps / ways;
    *bps = 0;
    return share;
}

void nd_loads_add(nd_loads *loads, const nd_packet_routes *routes, const nd_aggregate *aggregate,
                  double *at_place) {
    const nd_packet_class packets = routes->classes[aggregate->packet_class];
    add_sources(routes, aggregate, at_place);
    for (int at = 0; at < aggregate->step_count;) {
        const int ways = aggregate->steps[at].ways;
        const double bps = take_share(&at_place[nd_step_tail(routes, aggregate, at)], ways);
        for (const int end = at + ways; at < end; at++) {
            at_place[nd_step_head(routes, aggregate, at)] += bps;
            nd_loads_add_arc(loads, &packets, aggregate->steps[at].arc, bps);
        }
    }
    at_place[aggregate->end] = 0;
}

void nd_aggregate_spread(const nd_packet_routes *routes, const nd_aggregate *aggregate,
                         const double *passing, double *at_place, double *step_bps) {
    add_sources(routes, aggregate, at_place);
    for (int at = 0; at < aggregate->step_count;) {
        const int ways = aggregate->steps[at].ways;
        const double bps = take_share(&at_place[nd_step_tail(routes, aggregate, at)], ways);
        for (const int end = at + ways; at < end; at++) {
            const int arc = aggregate->steps[at].arc;
            step_bps[at] = bps;
            at_place[nd_step_head(routes, aggregate, at)] +=
                passing == NULL ? bps : bps * passing[arc];
        }
    }
    at_place[aggregate->end] = 0;
}

int nd_most_steps(const nd_packet_routes *routes) {
    int most = 0;
    for (int index = 0; index < routes->aggregates.count; index++) {
        const int count = routes->aggregates.items[index].step_count;
        most = count > most ? count : most;
    }
    return most;
}

nd_status nd_loads_find(nd_loads *loads, const nd_packet_routes *routes, nd_pool *pool,
                        nd_error *error) {
    nd_loads_create(loads, routes, pool);
    double *at_place = ND_NEW(pool, double, nd_place_count(routes));
    ND_TRY_MEMORY(!pool->failed, error);
    for (int aggregate = 0; aggregate < routes->aggregates.count; aggregate++) {
        nd_loads_add(loads, routes, &routes->aggregates.items[aggregate], at_place);
    }
    return ND_OK;
}

static void add_arc(nd_queue_load *load, const nd_loads *loads, int arc, int level) {
    load->bps += loads->bps[arc];
    load->packets_per_s += loads->packets_per_s[arc];
    load->bits_squared_per_s += loads->bits_squared_per_s[arc];
    for (int served = 0; served <= level; served++) {
        const double bps = loads->level_bps[served * loads->arc_count + arc];
        load->ahead_bps += served < level ? bps : 0;
        load->through_bps += bps;
    }
}

nd_queue_load nd_queue_load_of(const nd_loads *loads, const nd_network *network, int arc,
                               int level) {
    nd_queue_load load = {0};
    if (network->links.items[nd_arc_link(arc)].mode == ND_SHARED) {
        add_arc(&load, loads, arc & ~1, level);
        add_arc(&load, loads, arc | 1, level);
    } else {
        add_arc(&load, loads, arc, level);
    }
    return load;
}

double nd_queue_size_cv2(const nd_queue_load *load) {
    if (!(load->packets_per_s > 0)) {
        return 1;
    }
    return fmax(load->bits_squared_per_s / load->bps * (load->packets_per_s / load->bps) - 1, 0);
}

/* Kleinrock, Queueing Systems II, section 3.6. Levels after this one add only the rest of the
 * packet in service. */
double nd_queue_wait_s(const nd_queue_load *load, double capacity_bps) {
    if (!nd_exceeds(capacity_bps, load->through_bps)) {
        return INFINITY;
    }
    return load->bits_squared_per_s /
           (2 * (capacity_bps - load->ahead_bps) * (capacity_bps - load->through_bps));
}

static double queue_sum(const double *by_arc, const nd_network *network, int arc) {
    const bool is_shared = network->links.items[nd_arc_link(arc)].mode == ND_SHARED;
    return by_arc[arc] + (is_shared ? by_arc[arc ^ 1] : 0);
}

double nd_level_bits_squared_per_s(const nd_loads *loads, const nd_network *network, int arc,
                                   int level) {
    return queue_sum(loads->level_bits_squared_per_s == NULL
                         ? loads->bits_squared_per_s
                         : loads->level_bits_squared_per_s + (ptrdiff_t)level * loads->arc_count,
                     network, arc);
}

nd_queue_load nd_served_load_of(const nd_loads *loads, const nd_network *network, int arc,
                                int level, double capacity_bps) {
    nd_queue_load load = nd_queue_load_of(loads, network, arc, level);
    if (load.bps > capacity_bps && load.through_bps < capacity_bps) {
        double spare_bps = capacity_bps;
        load.bits_squared_per_s = 0;
        for (int served = 0; served < loads->level_count && spare_bps > 0; served++) {
            const double bps =
                queue_sum(loads->level_bps + (ptrdiff_t)served * loads->arc_count, network, arc);
            load.bits_squared_per_s += (bps > spare_bps ? spare_bps / bps : 1) *
                                       nd_level_bits_squared_per_s(loads, network, arc, served);
            spare_bps -= bps;
        }
    }
    return load;
}
