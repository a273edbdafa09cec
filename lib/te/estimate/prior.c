/* What is expected of each flow before the counters correct it: the user's figure, or else the
 * product of a mass at each end and a power of the distance between them. */
#include "te/estimate/work.h"

#include <math.h>
#include <string.h>

#include "model/forwarding/lans.h"
#include "model/geometry.h"

#define WHOLE_LIST_COVER 0.9 /* of the counters that show traffic */
#define KNOWN_EXCESS 1.1     /* known flows may be so far above a counter */
#define LEAST_REST 0.002     /* of the traffic, for the pairs that a list leaves out */
#define LEAST_MASS 1e-4
#define MOST_DECAY 3.0
#define HOP_DISTANCE 0.1 /* of a mean link: what any hop adds to a distance */
#define MISFIT_FACTOR 2.5
#define LEAST_VARIANCE 0.1 /* of a typical flow, over its square */
#define MOST_VARIANCE 100.0
#define LEAST_FREEDOM 0.15  /* the share of the counters that fitting the masses leaves over */
#define GIVEN_VARIANCE 0.25 /* of a flow that is given, against one that is modelled */

enum { SWEEPS = 6 };

static const nd_flow *flow_at(const nd_estimation *work, int flow) {
    return &work->matrix->flows.items[flow];
}

/* In time if most links have one, and else in hops. A flow that crosses no link gets -INFINITY. */
static void find_distances(nd_estimation *work) {
    const nd_network *network = work->network;
    int timed_count = 0;
    double sum_s = 0;
    for (int link = 0; link < network->links.count; link++) {
        const double time_s = nd_link_propagation_s(network, &network->links.items[link]);
        timed_count += time_s > 0;
        sum_s += time_s;
    }
    work->is_by_length = 2 * timed_count > network->links.count;
    memset(work->by_gauge, 0, (size_t)work->gauge_count * sizeof(double));
    for (int arc = 0; arc < work->arc_count; arc++) {
        const double time_s =
            nd_link_propagation_s(network, &network->links.items[nd_arc_link(arc)]);
        work->by_gauge[arc] = work->is_by_length ? HOP_DISTANCE + time_s * timed_count / sum_s : 1;
    }
    nd_prices_of(work, work->by_gauge, work->log_distances);
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->log_distances[flow] = log(work->log_distances[flow]);
    }
}

typedef struct {
    double readings, loads; /* summed over the counters */
    double cover;           /* the share of those with traffic that the rates reach */
    bool is_excessive;
} comparison;

static comparison compare(nd_estimation *work, const double *rates) {
    comparison sums = {0};
    int busy_count = 0;
    nd_gauges_of(work, rates, work->by_gauge);
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        const double load = work->by_gauge[counter->gauge];
        if (!counter->is_suspect) {
            sums.readings += counter->reading;
            sums.loads += load;
            busy_count += counter->reading > 0;
            sums.cover += counter->reading > 0 && load > 0;
            sums.is_excessive |= load > KNOWN_EXCESS * counter->reading;
        }
    }
    sums.cover /= fmax(busy_count, 1);
    return sums;
}

/* A list that reaches nearly every counter is a whole matrix, and so a prior. A shorter one is of
 * known flows, unless the counters have no room for them. */
static comparison settle_origins(nd_estimation *work) {
    const comparison listed = compare(work, work->listed);
    int count = 0;
    for (int flow = 0; flow < work->listed_count; flow++) {
        count += work->listed[flow] > 0;
    }
    work->is_list_whole =
        listed.cover >= WHOLE_LIST_COVER && count > nd_count_nodes(work->network, ND_ROUTER);
    work->is_list_known =
        work->options->has_demands && !work->is_list_whole && !listed.is_excessive;
    for (int flow = 0; flow < work->flow_count; flow++) {
        const bool is_known = work->is_list_known && flow < work->listed_count;
        work->origins[flow] = is_known || isinf(work->log_distances[flow]) ? ND_HELD
                              : work->listed[flow] > 0                     ? ND_GIVEN
                                                                           : ND_MODELLED;
    }
    return listed;
}

/* A node's totals, or else half the mean load of its links. */
static void guess_masses(nd_estimation *work) {
    const int node_count = work->network->nodes.count;
    double *sums = work->by_node[0];
    double *counts = work->by_node[1];
    double mean = 0;
    memset(sums, 0, (size_t)node_count * sizeof(double));
    memset(counts, 0, (size_t)node_count * sizeof(double));
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        mean += counter->reading / work->counter_count;
        if (counter->gauge < work->arc_count && !counter->is_suspect) {
            for (int arc = counter->gauge & ~1; arc <= (counter->gauge | 1); arc++) {
                sums[nd_arc_tail(work->network, arc)] += counter->reading;
                counts[nd_arc_tail(work->network, arc)]++;
            }
        }
    }
    for (int node = 0; node < node_count; node++) {
        work->sending[node] = work->receiving[node] =
            fmax((counts[node] > 0 ? sums[node] / counts[node] : mean) / 2, LEAST_MASS);
    }
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        const int place = counter->gauge - work->arc_count;
        if (place >= 0 && !counter->is_suspect) {
            (place % 2 == 0 ? work->sending : work->receiving)[place / 2] =
                fmax(counter->reading, LEAST_MASS);
        }
    }
}

static void scale_prior(nd_estimation *work, nd_flow_origin origin, double factor) {
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->prior[flow] *= work->origins[flow] == origin ? factor : 1;
    }
}

void nd_start_prior(nd_estimation *work) {
    find_distances(work);
    const comparison listed = settle_origins(work);
    guess_masses(work);
    work->decay = 0;
    for (int flow = 0; flow < work->flow_count; flow++) {
        const nd_flow *item = flow_at(work, flow);
        work->prior[flow] = work->origins[flow] == ND_MODELLED
                                ? work->sending[item->from] * work->receiving[item->to]
                                : 0;
    }
    const comparison modelled = compare(work, work->prior);
    /* A whole list that is far too small was sampled, or is in another unit. */
    const double share = listed.readings > 0 ? listed.loads / listed.readings : 0;
    const bool is_rescaled =
        !work->is_list_known && (share > 1 || (work->is_list_whole && share < 0.5));
    const double rest = fmax(is_rescaled ? 0 : 1 - share, LEAST_REST) * listed.readings;
    scale_prior(work, ND_MODELLED, modelled.loads > 0 ? rest / modelled.loads : 1);
    for (int flow = 0; flow < work->listed_count; flow++) {
        work->prior[flow] += work->listed[flow];
    }
    scale_prior(work, ND_GIVEN, is_rescaled && share > 0 ? 1 / share : 1);
}

/* Scales the modelled flows of each node, so that they add up as the rates do. */
static void match_masses(nd_estimation *work, bool is_by_source) {
    double *wanted = work->by_node[0];
    double *present = work->by_node[1];
    memset(wanted, 0, (size_t)work->network->nodes.count * sizeof(double));
    memset(present, 0, (size_t)work->network->nodes.count * sizeof(double));
    for (int flow = 0; flow < work->flow_count; flow++) {
        const int node = is_by_source ? flow_at(work, flow)->from : flow_at(work, flow)->to;
        if (work->origins[flow] == ND_MODELLED) {
            wanted[node] += work->rates[flow];
            present[node] += work->prior[flow];
        }
    }
    for (int flow = 0; flow < work->flow_count; flow++) {
        const int node = is_by_source ? flow_at(work, flow)->from : flow_at(work, flow)->to;
        if (work->origins[flow] == ND_MODELLED && present[node] > 0) {
            /* A node that one round starves can recover in the next. */
            work->prior[flow] *= fmax(wanted[node] / present[node], 0.3);
        }
    }
}

/* One step of Newton's method towards the mean log distance of the rates. */
static void match_decay(nd_estimation *work) {
    double rates[2] = {0};
    double prior[3] = {0};
    for (int flow = 0; flow < work->flow_count; flow++) {
        const double distance = work->log_distances[flow];
        if (work->origins[flow] == ND_MODELLED) {
            rates[0] += work->rates[flow];
            rates[1] += work->rates[flow] * distance;
            prior[0] += work->prior[flow];
            prior[1] += work->prior[flow] * distance;
            prior[2] += work->prior[flow] * distance * distance;
        }
    }
    const double mean = prior[1] / prior[0];
    const double variance = prior[2] / prior[0] - mean * mean;
    if (!(rates[0] > 0 && variance > 1e-6)) {
        return;
    }
    const double step = fmax(-0.5, fmin((mean - rates[1] / rates[0]) / variance, 0.5));
    const double decay = fmax(0, fmin(work->decay + step, MOST_DECAY));
    for (int flow = 0; flow < work->flow_count; flow++) {
        if (work->origins[flow] == ND_MODELLED) {
            work->prior[flow] *= exp((work->decay - decay) * (work->log_distances[flow] - mean));
        }
    }
    work->decay = decay;
}

void nd_refit_prior(nd_estimation *work) {
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        match_decay(work);
        match_masses(work, true);
        match_masses(work, false);
    }
    double wanted = 0;
    double present = 0;
    for (int flow = 0; flow < work->listed_count; flow++) {
        wanted += work->origins[flow] == ND_GIVEN ? work->rates[flow] : 0;
        present += work->origins[flow] == ND_GIVEN ? work->prior[flow] : 0;
    }
    scale_prior(work, ND_GIVEN, work->is_list_whole && wanted > 0 ? wanted / present : 1);
}

/* How far the prior is from the links' counters, against how far `looseness` expects. It was fitted
 * to those same counters, so it is further off than they show; more so for each mass that no total
 * gives. */
static double measure_misfit(nd_estimation *work) {
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->by_flow[flow] = work->looseness[flow] * work->prior[flow];
    }
    nd_gauges_of(work, work->by_flow, work->by_gauge);
    nd_gauges_of(work, work->prior, work->prior_gauges);
    double misfit = 0;
    double expected = 0;
    double count = 0;
    double free_count = work->is_list_whole ? 0 : 2 * nd_count_nodes(work->network, ND_ROUTER);
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        if (counter->gauge >= work->arc_count) {
            free_count -= free_count > 0;
        } else if (!counter->is_suspect) {
            misfit +=
                pow(counter->reading - work->prior_gauges[counter->gauge], 2) - counter->variance;
            expected += work->by_gauge[counter->gauge];
            count++;
        }
    }
    if (expected == 0) {
        return 1;
    }
    return fmax(MISFIT_FACTOR * misfit / expected, LEAST_VARIANCE) /
           fmax(1 - free_count / count, LEAST_FREEDOM);
}

void nd_loosen_prior(nd_estimation *work, double power) {
    static const double BY_ORIGIN[] = {
        [ND_MODELLED] = 1, [ND_GIVEN] = GIVEN_VARIANCE, [ND_HELD] = 0};
    double total = 0;
    double squares = 0;
    for (int flow = 0; flow < work->flow_count; flow++) {
        const double rate = work->origins[flow] == ND_HELD ? 0 : work->prior[flow];
        total += rate;
        squares += rate * rate;
    }
    /* The size of the flow that a typical bit belongs to. */
    const double typical = squares > 0 ? squares / total : 1;
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->looseness[flow] =
            typical * BY_ORIGIN[work->origins[flow]] * pow(work->prior[flow] / typical, power);
    }
    const double factor = fmin(measure_misfit(work), MOST_VARIANCE);
    for (int flow = 0; flow < work->flow_count; flow++) {
        work->looseness[flow] *= factor;
    }
}
