/* From the tallies of the replications to the figures of flows and links. */
#include "sim/simulation.h"

#include <math.h>

#include "model/geometry.h"
#include "model/voice.h"

#define LEAST_TAIL 10 /* packets beyond a percentile, for it to be given */

/* A tally for each replication. */
typedef struct {
    nd_sim_tally of[ND_MOST_REPLICATIONS];
} tally_set;

typedef enum { MEAN_TIME, LOST_SHARE, WAITED_SHARE, BUSY_MEAN } statistic;

static void add_tally(nd_sim_tally *sum, const nd_sim_tally *more) {
    sum->offered += more->offered;
    sum->lost += more->lost;
    sum->waited += more->waited;
    sum->time_s += more->time_s;
    sum->busy += more->busy;
}

static void add_flow(tally_set *set, const nd_replications *runs, int flow) {
    for (int at = 0; at < runs->count; at++) {
        add_tally(&set->of[at], &runs->items[at].older.flows[flow]);
        add_tally(&set->of[at], &runs->items[at].newer.flows[flow]);
    }
}

static void add_link(tally_set *set, const nd_replications *runs, int place) {
    for (int at = 0; at < runs->count; at++) {
        add_tally(&set->of[at], &runs->items[at].older.links[place]);
        add_tally(&set->of[at], &runs->items[at].newer.links[place]);
    }
}

static nd_ratio_sample sample_of(const nd_replications *runs, const tally_set *set,
                                 statistic wanted) {
    nd_ratio_sample sample = {.count = runs->count};
    for (int at = 0; at < runs->count; at++) {
        const nd_sim_tally *tally = &set->of[at];
        const double sums[] = {tally->time_s, tally->lost, tally->waited, tally->busy};
        const double bases[] = {tally->offered - tally->lost, tally->offered, tally->offered,
                                runs->now_s - runs->older_from_s};
        sample.sums[at] = sums[wanted];
        sample.bases[at] = bases[wanted];
    }
    return sample;
}

static nd_interval estimate(const nd_sim_layer *layer, const tally_set *set, statistic wanted) {
    if (!nd_replications_are_warm(&layer->runs)) {
        return nd_exactly(NAN);
    }
    const nd_ratio_sample sample = sample_of(&layer->runs, set, wanted);
    return wanted == LOST_SHARE || wanted == WAITED_SHARE ? nd_share_interval(&sample, layer->burst)
                                                          : nd_ratio_interval(&sample);
}

/* The mean wait of calls is unknown, and not 0, if none was seen to wait. */
static nd_interval estimate_wait(const nd_sim_layer *layer, const tally_set *set) {
    const nd_interval wait_s = estimate(layer, set, MEAN_TIME);
    return wait_s.value > 0 ? wait_s : nd_exactly(NAN);
}

static double bin_count(const nd_replication *run, int flow, int bin) {
    const size_t at = (size_t)flow * ND_DELAY_BINS + (size_t)bin;
    return (double)run->older.bins[at] + run->newer.bins[at];
}

/* The fractional bin beyond which `tail` packets lie. */
static double place_of_tail(const double *counts, double tail) {
    for (int bin = ND_DELAY_BINS - 1; bin >= 0; bin--) {
        if (counts[bin] > 0 && counts[bin] >= tail) {
            return bin + 1 - tail / counts[bin];
        }
        tail -= counts[bin];
    }
    return 0;
}

/* Woodruff's method: the interval of the share beyond the percentile, mapped back to delays. */
static nd_interval percentile_s(const nd_replications *runs, int flow, double percentile) {
    double counts[ND_DELAY_BINS] = {0};
    double packets = 0;
    for (int at = 0; runs->has_bins && nd_replications_are_warm(runs) && at < runs->count; at++) {
        for (int bin = 0; bin < ND_DELAY_BINS; bin++) {
            counts[bin] += bin_count(&runs->items[at], flow, bin);
            packets += bin_count(&runs->items[at], flow, bin);
        }
    }
    if (packets * (1 - percentile) < LEAST_TAIL) {
        return nd_exactly(NAN);
    }
    const double place = place_of_tail(counts, packets * (1 - percentile));
    nd_ratio_sample beyond = {.count = runs->count};
    for (int at = 0; at < runs->count; at++) {
        for (int bin = 0; bin < ND_DELAY_BINS; bin++) {
            const double count = bin_count(&runs->items[at], flow, bin);
            beyond.sums[at] += count * fmin(1, fmax(0, bin + 1 - place));
            beyond.bases[at] += count;
        }
    }
    const nd_interval share = nd_share_interval(&beyond, 1);
    return (nd_interval){
        nd_bin_delay_s(runs->model, flow, place),
        nd_bin_delay_s(runs->model, flow, place_of_tail(counts, packets * share.high)),
        share.low > 0
            ? nd_bin_delay_s(runs->model, flow, place_of_tail(counts, packets * share.low))
            : INFINITY};
}

static nd_traffic traffic_of(int figure) {
    if (figure < ND_MEASURE_COUNT) {
        return ND_MEASURES[figure].traffic;
    }
    return figure == ND_SIM_BLOCKING ? ND_CALLS : ND_PACKETS;
}

bool nd_sim_has_figure(const nd_simulation *simulation, int flow, int figure) {
    return nd_flow_profile(simulation->matrix, flow)->traffic == traffic_of(figure);
}

double nd_sim_flow_target(const nd_simulation *simulation, int flow, int figure) {
    const nd_profile *profile = nd_flow_profile(simulation->matrix, flow);
    if (figure == ND_SIM_DELAY || !nd_sim_has_figure(simulation, flow, figure)) {
        return NAN;
    }
    if (figure < ND_MEASURE_COUNT) {
        return nd_measure_target(simulation->network, profile, (nd_measure)figure);
    }
    return figure == ND_SIM_BLOCKING ? nd_flow_max_blocking(simulation->network, profile)
                                     : nd_flow_max_delay_s(simulation->network, profile);
}

nd_interval nd_sim_flow_figure(const nd_simulation *simulation, int flow, int figure) {
    const int meets = simulation->meets[flow];
    if (!nd_sim_has_figure(simulation, flow, figure) || !nd_sim_measures_flow(simulation, flow)) {
        const bool is_cut_off = figure == ND_SIM_BLOCKING && meets == ND_MEETS_NO_PATH &&
                                nd_sim_has_figure(simulation, flow, figure);
        return nd_exactly(is_cut_off ? 1 : NAN);
    }
    const nd_sim_layer *layer = &simulation->layers[traffic_of(figure)];
    tally_set set = {0};
    add_flow(&set, &layer->runs, flow);
    switch (figure) {
    case ND_SIM_BLOCKING:
    case ND_PACKET_LOSS: {
        const nd_interval lost = estimate(layer, &set, LOST_SHARE);
        return meets & ND_MEETS_LOSS || lost.value > 0 ? lost : nd_exactly(0);
    }
    case ND_WAIT:
        return meets & ND_MEETS_WAIT ? estimate_wait(layer, &set) : nd_exactly(0);
    case ND_WAIT_PROBABILITY:
        return meets & ND_MEETS_WAIT ? estimate(layer, &set, WAITED_SHARE) : nd_exactly(0);
    case ND_PERCENTILE_DELAY:
        return percentile_s(&layer->runs, flow, nd_percentile(simulation->network));
    default: {
        const nd_interval mean = estimate(layer, &set, MEAN_TIME);
        const nd_interval gap =
            figure == ND_SIM_DELAY ? nd_exactly(0) : simulation->slowest_gap_s[flow];
        return (nd_interval){mean.value + gap.value, mean.low + gap.low, mean.high + gap.high};
    }
    }
}

nd_link_figures nd_sim_link_figures(const nd_simulation *simulation, nd_traffic traffic, int arc,
                                    int level) {
    const nd_sim_layer *layer = &simulation->layers[traffic];
    const nd_link *link = &simulation->network->links.items[nd_arc_link(arc)];
    const int arc_count = nd_arc_count(simulation->network);
    const bool is_call = traffic == ND_CALLS;
    tally_set set = {0};
    if (is_call) {
        add_link(&set, &layer->runs, nd_arc_link(arc));
    }
    for (int each = 0; !is_call && each < simulation->packet_routes.level_count; each++) {
        if (level == ND_NONE || level == each) {
            add_link(&set, &layer->runs, each * arc_count + arc);
            if (link->mode == ND_SHARED) {
                add_link(&set, &layer->runs, each * arc_count + (arc ^ 1));
            }
        }
    }
    const nd_interval unknown = nd_exactly(NAN);
    if (layer->unstable[nd_arc_link(arc)] || !((is_call ? link->trunks : link->capacity_bps) > 0)) {
        return (nd_link_figures){unknown, unknown, unknown, unknown};
    }
    const bool loses = is_call ? !link->waiting : !isnan(link->buffer);
    return (nd_link_figures){
        .busy = estimate(layer, &set, BUSY_MEAN),
        .wait_s = is_call ? estimate_wait(layer, &set) : estimate(layer, &set, MEAN_TIME),
        .wait_probability =
            is_call && link->waiting ? estimate(layer, &set, WAITED_SHARE) : unknown,
        .loss = loses ? estimate(layer, &set, LOST_SHARE) : unknown};
}

nd_interval nd_sim_mean_delay_s(const nd_simulation *simulation) {
    const nd_sim_layer *layer = &simulation->layers[ND_PACKETS];
    tally_set set = {0};
    for (int flow = 0; flow < layer->runs.flow_count; flow++) {
        if (nd_sim_has_figure(simulation, flow, ND_SIM_DELAY) &&
            simulation->matrix->flows.items[flow].amount > 0 &&
            simulation->meets[flow] & (ND_MEETS_UNSTABLE | ND_MEETS_UNSIZED)) {
            return nd_exactly(NAN);
        }
        add_flow(&set, &layer->runs, flow);
    }
    return estimate(layer, &set, MEAN_TIME);
}

/* Whether a probability is shown to be too small to need its digits. */
static bool is_negligible(const nd_simulation *simulation, int flow, int figure) {
    const double target = nd_sim_flow_target(simulation, flow, figure);
    return nd_sim_flow_figure(simulation, flow, figure).high < fmin(ND_NEGLIGIBLE, target);
}

static bool needs_precision(const nd_simulation *simulation, int flow, int figure) {
    switch (figure) {
    case ND_SIM_DELAY:
        return true;
    case ND_SIM_WORST_DELAY:
        return false;
    case ND_PERCENTILE_DELAY:
        return !isnan(simulation->network->targets.percentile) ||
               !isnan(nd_sim_flow_target(simulation, flow, figure));
    default:
        return !is_negligible(simulation, flow, figure == ND_WAIT ? ND_WAIT_PROBABILITY : figure);
    }
}

double nd_sim_precision(const nd_simulation *simulation, nd_traffic traffic) {
    double widest = 0;
    for (int flow = 0; flow < simulation->matrix->flows.count && isfinite(widest); flow++) {
        for (int figure = 0; figure < ND_SIM_FIGURE_COUNT; figure++) {
            if (traffic_of(figure) == traffic && nd_sim_has_figure(simulation, flow, figure) &&
                nd_sim_measures_flow(simulation, flow) &&
                needs_precision(simulation, flow, figure)) {
                widest = fmax(widest,
                              nd_relative_half_width(nd_sim_flow_figure(simulation, flow, figure)));
            }
        }
    }
    return widest;
}

bool nd_sim_is_steady(const nd_simulation *simulation, nd_traffic traffic) {
    const nd_replications *runs = &simulation->layers[traffic].runs;
    tally_set older = {0};
    tally_set newer = {0};
    for (int at = 0; at < runs->count; at++) {
        for (int flow = 0; flow < runs->flow_count; flow++) {
            if (nd_sim_measures_flow(simulation, flow)) {
                add_tally(&older.of[at], &runs->items[at].older.flows[flow]);
                add_tally(&newer.of[at], &runs->items[at].newer.flows[flow]);
            }
        }
    }
    for (statistic wanted = MEAN_TIME; wanted <= LOST_SHARE; wanted++) {
        const nd_ratio_sample before = sample_of(runs, &older, wanted);
        const nd_ratio_sample after = sample_of(runs, &newer, wanted);
        if (!nd_ratios_agree(&before, &after)) {
            return false;
        }
    }
    return true;
}

typedef enum { AT_VALUE, AT_LOW, AT_HIGH } interval_end;

/* Gives each hop its simulated wait. An unknown one is unbounded. */
static void set_hops(nd_simulation *simulation, interval_end end) {
    nd_hop_delays *hops = &simulation->hops;
    for (int at = 0; at < simulation->packet_routes.level_count * hops->arc_count; at++) {
        const int arc = at % hops->arc_count;
        const nd_link *link = &simulation->network->links.items[nd_arc_link(arc)];
        const nd_interval wait_s =
            nd_sim_link_figures(simulation, ND_PACKETS, arc, at / hops->arc_count).wait_s;
        const double ends[] = {wait_s.value, wait_s.low, wait_s.high};
        hops->latency_s[at] = isnan(ends[end])
                                  ? INFINITY
                                  : ends[end] + nd_link_propagation_s(simulation->network, link);
        hops->seconds_per_bit[arc] =
            link->capacity_bps > 0 ? 1 / nd_data_capacity_bps(simulation->network, link) : 0;
    }
}

/* Until they are turned into gaps, the intervals hold the delay of each flow's slowest path. */
static void trace_slowest(nd_simulation *simulation, interval_end end, double *means_s) {
    const nd_packet_routes *routes = &simulation->packet_routes;
    set_hops(simulation, end);
    for (int index = 0; index < routes->aggregates.count; index++) {
        const nd_aggregate *aggregate = &routes->aggregates.items[index];
        nd_aggregate_delays(routes, aggregate, &simulation->hops, simulation->onward);
        for (int at = 0; at < aggregate->flow_count; at++) {
            const int flow = aggregate->flows[at];
            const nd_onward_delay delay =
                simulation->onward[nd_entry_place(routes, aggregate, flow)];
            nd_interval *slowest = &simulation->slowest_gap_s[flow];
            double *ends[] = {&slowest->value, &slowest->low, &slowest->high};
            *ends[end] = fmax(*ends[end], delay.worst_s);
            means_s[flow] += end == AT_VALUE ? aggregate->share * delay.mean_s : 0;
        }
    }
}

void nd_sim_find_slowest_paths(nd_simulation *simulation) {
    double *means_s = ND_NEW(&simulation->pool, double, simulation->matrix->flows.count);
    if (means_s == NULL) {
        return;
    }
    for (interval_end end = AT_VALUE; end <= AT_HIGH; end++) {
        trace_slowest(simulation, end, means_s);
    }
    for (int flow = 0; flow < simulation->matrix->flows.count; flow++) {
        nd_interval *gap = &simulation->slowest_gap_s[flow];
        const double mean_s = means_s[flow];
        if (isinf(gap->high)) {
            *gap = nd_exactly(NAN);
        } else if (gap->value - mean_s <= 1e-12 * mean_s) {
            *gap = nd_exactly(0); /* it has one path */
        } else {
            *gap =
                (nd_interval){gap->value - mean_s, fmax(0, gap->low - mean_s), gap->high - mean_s};
        }
    }
}
