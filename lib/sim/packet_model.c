#include "sim/packet_model.h"

#include <limits.h>

#include "model/geometry.h"
#include "model/voice.h"

/* The bins span 2^20 floors: from this part of a path's sending time to 8192 times the whole. */
#define FLOOR_OF_SENDING 0x1p-7
/* Paths of unlike lengths must all fit, with room above the longest. */
#define FLOOR_OF_SPREAD 0x1p-18

/* What lies between a place and the end. */
typedef struct {
    double least_s, most_s; /* of the delay that is certain, over all paths */
    double sending_s;       /* on the path where the largest packets take longest */
    double hop_count;       /* the mean */
    bool is_unsized;
} outlook;

typedef struct {
    const nd_packet_routes *routes;
    nd_packet_model *model;
    int entry_count;
    int *first_hops;       /* by aggregate */
    nd_span *hops_from;    /* by place, in the aggregate at hand */
    outlook *by_hop;       /* from its start */
    double *packets_per_s; /* by hop */
} layout;

static void describe_ports(const nd_network *network, nd_packet_model *model) {
    for (int arc = 0; arc < model->port_count; arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        model->ports[arc] =
            (nd_port){.seconds_per_bit =
                          link->capacity_bps > 0 ? 1 / nd_data_capacity_bps(network, link) : NAN,
                      .propagation_s = nd_link_propagation_s(network, link),
                      .places = isnan(link->buffer) ? INFINITY : link->buffer,
                      .level = ND_NONE,
                      .holds_packets = !isnan(link->buffer)};
    }
}

static void link_hops(layout *work, const nd_aggregate *aggregate, int first) {
    const nd_packet_routes *routes = work->routes;
    const int level = routes->classes[aggregate->packet_class].level;
    work->hops_from[aggregate->end] = (nd_span){0, 0};
    for (int at = aggregate->step_count - 1; at >= 0; at--) {
        const int arc = aggregate->steps[at].arc;
        const bool is_shared = routes->network->links.items[nd_arc_link(arc)].mode == ND_SHARED;
        work->model->hops[first + at] =
            (nd_packet_hop){.port = is_shared ? arc & ~1 : arc,
                            .level = level,
                            .tally = level * routes->graph.arc_count + arc,
                            .onward = work->hops_from[nd_step_head(routes, aggregate, at)]};
        work->hops_from[nd_step_tail(routes, aggregate, at)] =
            (nd_span){first + at, aggregate->steps[at].ways};
    }
}

/* The aggregates of one flow stand together, and so do its entries. */
static void add_entries(layout *work, const nd_aggregate *aggregate) {
    const nd_packet_class *packets = &work->routes->classes[aggregate->packet_class];
    for (int at = 0; at < aggregate->flow_count; at++) {
        const nd_flow *flow = &work->routes->matrix->flows.items[aggregate->flows[at]];
        nd_packet_source *source = &work->model->sources[aggregate->flows[at]];
        if (source->entries.count == 0) {
            *source = (nd_packet_source){.packets_per_s = flow->amount / packets->bits,
                                         .bits = packets->bits,
                                         .size_cv2 = packets->size_cv2,
                                         .arrival_cv2 = packets->arrival_cv2,
                                         .entries.first = work->entry_count};
        }
        source->entries.count++;
        const int entry = nd_entry_place(work->routes, aggregate, aggregate->flows[at]);
        work->model->entries[work->entry_count++] =
            (nd_packet_entry){aggregate->share, work->hops_from[entry]};
    }
}

/* A flow of which some route has no path sends only what the others carry. */
static void keep_routed_part(nd_packet_model *model, nd_packet_source *source) {
    nd_packet_entry *entries = model->entries + source->entries.first;
    double routed = 0;
    for (int at = 0; at < source->entries.count; at++) {
        routed += entries[at].share;
    }
    for (int at = 0; at < source->entries.count; at++) {
        entries[at].share /= routed;
    }
    source->packets_per_s *= routed;
}

static void widen(outlook *whole, const outlook *part, double share) {
    whole->least_s = fmin(whole->least_s, part->least_s);
    whole->most_s = fmax(whole->most_s, part->most_s);
    whole->sending_s = fmax(whole->sending_s, part->sending_s);
    whole->hop_count += share * part->hop_count;
    whole->is_unsized |= part->is_unsized;
}

static outlook outlook_over(const layout *work, nd_span hops) {
    outlook whole = {.least_s = hops.count > 0 ? INFINITY : 0};
    for (int hop = hops.first; hop < hops.first + hops.count; hop++) {
        widen(&whole, &work->by_hop[hop], 1.0 / hops.count);
    }
    return whole;
}

static outlook outlook_of_source(const layout *work, const nd_packet_source *source) {
    outlook whole = {.least_s = INFINITY};
    for (int at = 0; at < source->entries.count; at++) {
        const nd_packet_entry *entry = &work->model->entries[source->entries.first + at];
        const outlook part = outlook_over(work, entry->hops);
        widen(&whole, &part, entry->share);
    }
    return whole;
}

static void find_outlooks(layout *work) {
    for (int index = 0; index < work->routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &work->routes->aggregates.items[index];
        const nd_packet_class *packets = &work->routes->classes[aggregate->packet_class];
        const double certain_bits = packets->size_cv2 > 0 ? 0 : packets->bits;
        const int first = work->first_hops[index];
        for (int hop = first + aggregate->step_count - 1; hop >= first; hop--) {
            const nd_port *port = &work->model->ports[work->model->hops[hop].port];
            const double certain_s = port->propagation_s + certain_bits * port->seconds_per_bit;
            const outlook rest = outlook_over(work, work->model->hops[hop].onward);
            work->by_hop[hop] =
                (outlook){rest.least_s + certain_s, rest.most_s + certain_s,
                          rest.sending_s + port->longest_sending_s, rest.hop_count + 1,
                          rest.is_unsized || isnan(port->seconds_per_bit)};
        }
    }
}

static void spread(layout *work, nd_span hops, double packets_per_s) {
    for (int hop = hops.first; hop < hops.first + hops.count; hop++) {
        work->packets_per_s[hop] += packets_per_s / hops.count;
    }
}

static void admit_source(layout *work, nd_packet_source *source) {
    if (outlook_of_source(work, source).is_unsized) {
        source->packets_per_s = 0;
    }
    for (int at = 0; at < source->entries.count; at++) {
        const nd_packet_entry *entry = &work->model->entries[source->entries.first + at];
        spread(work, entry->hops, entry->share * source->packets_per_s);
    }
}

static void load_ports(layout *work, const nd_aggregate *aggregate, int first) {
    const nd_packet_class *packets = &work->routes->classes[aggregate->packet_class];
    for (int hop = first; hop < first + aggregate->step_count; hop++) {
        nd_port *port = &work->model->ports[work->model->hops[hop].port];
        if (work->packets_per_s[hop] > 0) {
            spread(work, work->model->hops[hop].onward, work->packets_per_s[hop]);
            port->offered_packets_per_s += work->packets_per_s[hop];
            port->longest_sending_s =
                fmax(port->longest_sending_s, packets->bits * port->seconds_per_bit);
            port->holds_packets |= port->level != ND_NONE && port->level != packets->level;
            port->level = packets->level;
        }
    }
}

static void enlist_sources(layout *work, double *poisson_rates) {
    nd_packet_model *model = work->model;
    for (int flow = 0; flow < work->routes->matrix->flows.count; flow++) {
        nd_packet_source *source = &model->sources[flow];
        if (!(source->packets_per_s > 0)) {
            continue;
        }
        const outlook ahead = outlook_of_source(work, source);
        source->least_delay_s = ahead.least_s;
        source->bin_floor_s = fmax(FLOOR_OF_SENDING * ahead.sending_s,
                                   FLOOR_OF_SPREAD * (ahead.most_s - ahead.least_s));
        model->events_per_s += source->packets_per_s * ahead.hop_count;
        if (source->arrival_cv2 == 1) {
            poisson_rates[model->poisson_count] = source->packets_per_s;
            model->poisson_flows[model->poisson_count++] = flow;
            model->poisson_packets_per_s += source->packets_per_s;
        } else {
            model->clocked_flows[model->clocked_count++] = flow;
        }
    }
    nd_alias_fill(model->poisson_choice, poisson_rates, model->poisson_count);
}

/* Outlooks are found twice: they say which flows are left out, and depend on those that are not. */
static void lay_out(layout *work, double *poisson_rates) {
    const nd_packet_routes *routes = work->routes;
    describe_ports(routes->network, work->model);
    for (int index = 0, first = 0; index < routes->aggregates.count; index++) {
        work->first_hops[index] = first;
        link_hops(work, &routes->aggregates.items[index], first);
        add_entries(work, &routes->aggregates.items[index]);
        first += routes->aggregates.items[index].step_count;
    }
    for (int at = 0; at < routes->unrouted.count; at++) {
        keep_routed_part(work->model, &work->model->sources[routes->unrouted.items[at]]);
    }
    find_outlooks(work);
    for (int flow = 0; flow < routes->matrix->flows.count; flow++) {
        admit_source(work, &work->model->sources[flow]);
    }
    for (int index = 0; index < routes->aggregates.count; index++) {
        load_ports(work, &routes->aggregates.items[index], work->first_hops[index]);
    }
    find_outlooks(work);
    enlist_sources(work, poisson_rates);
}

static nd_packet_model *new_model(const nd_packet_routes *routes, size_t hop_count,
                                  size_t entry_count, nd_pool *pool) {
    const int flow_count = routes->matrix->flows.count;
    nd_packet_model *model = ND_NEW(pool, nd_packet_model, 1);
    if (model == NULL) {
        return NULL;
    }
    model->port_count = routes->graph.arc_count;
    model->level_count = routes->level_count;
    model->ports = ND_NEW(pool, nd_port, model->port_count);
    model->hops = ND_NEW(pool, nd_packet_hop, hop_count);
    model->entries = ND_NEW(pool, nd_packet_entry, entry_count);
    model->sources = ND_NEW(pool, nd_packet_source, flow_count);
    model->poisson_flows = ND_NEW(pool, int, flow_count);
    model->clocked_flows = ND_NEW(pool, int, flow_count);
    model->poisson_choice = ND_NEW(pool, nd_alias, flow_count);
    return pool->failed ? NULL : model;
}

nd_status nd_packet_model_prepare(const nd_sim_setup *setup, nd_pool *pool, const void **prepared,
                                  nd_error *error) {
    const nd_packet_routes *routes = setup->packets;
    size_t hop_count = 0;
    size_t entry_count = 0;
    for (int index = 0; index < routes->aggregates.count; index++) {
        hop_count += (size_t)routes->aggregates.items[index].step_count;
        entry_count += (size_t)routes->aggregates.items[index].flow_count;
    }
    if (hop_count > INT_MAX || entry_count > INT_MAX ||
        (double)routes->level_count * routes->graph.arc_count > INT_MAX) {
        return ND_FAIL(error, "the routes are too many to simulate; simulate a part of the flows");
    }
    nd_pool scratch = {0};
    layout work = {.routes = routes, .model = new_model(routes, hop_count, entry_count, pool)};
    work.first_hops = ND_NEW(&scratch, int, routes->aggregates.count);
    work.hops_from = ND_NEW(&scratch, nd_span, nd_place_count(routes));
    work.by_hop = ND_NEW(&scratch, outlook, hop_count);
    work.packets_per_s = ND_NEW(&scratch, double, hop_count);
    double *poisson_rates = ND_NEW(&scratch, double, routes->matrix->flows.count);
    const bool has_memory = work.model != NULL && !scratch.failed;
    if (has_memory) {
        lay_out(&work, poisson_rates);
        *prepared = work.model;
    }
    nd_pool_free(&scratch);
    return ND_MEMORY_STATUS(has_memory, error);
}

/* The first bin reaches down to the least delay. */
double nd_bin_delay_s(const void *model, int flow, double bin) {
    const nd_packet_source *source = &((const nd_packet_model *)model)->sources[flow];
    const double floors = nd_fast_exp(fmax(bin, 1) * (ND_LN_2 / ND_BINS_PER_OCTAVE));
    return source->least_delay_s + source->bin_floor_s * floors * fmin(bin, 1);
}
