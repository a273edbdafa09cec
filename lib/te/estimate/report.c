#include "te/estimate/work.h"

#include <math.h>
#include <string.h>

#include "eval/report/notes/igp_notes.h"
#include "eval/report/parts.h"

enum { MOST_NAMED_SUSPECTS = 10 };

#define TINY_DECAY 0.005
#define TINY_RESIDUAL 1e-6 /* within the fit's own tolerance */

/* What the counters of one gauge say: the mean of those that are trusted, or else the first. */
typedef struct {
    double sums[2], counts[2]; /* by whether they are suspect */
} gauge_reading;

static double measured_bps(const nd_estimation *work, const gauge_reading *gauge) {
    const int kind = gauge->counts[0] == 0;
    return gauge->counts[kind] > 0 ? gauge->sums[kind] / gauge->counts[kind] * work->unit_bps : NAN;
}

static const char *status_of(const gauge_reading *gauge) {
    return gauge->counts[1] > 0 ? "suspect" : gauge->counts[0] > 0 ? "ok" : "unmeasured";
}

/* Without the solver's rounding errors, which are below a billionth of the largest reading. */
static double bound_bps(const nd_estimation *work, double bound) {
    const double step = pow(10, floor(log10(work->unit_bps)) - 9);
    return round(bound * work->unit_bps / step) * step;
}

static void add_flows(const nd_estimation *work, nd_result *result) {
    enum { ID, FROM, TO, RATE, DEVIATION, SOURCE, LOW, HIGH };
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("id", NULL),
                                        ND_TEXT_COLUMN("from", "from"),
                                        ND_TEXT_COLUMN("to", "to"),
                                        ND_NUMBER_COLUMN("rate_bps", "rate", ND_RATE),
                                        ND_NUMBER_COLUMN("deviation_bps", "give or take", ND_RATE),
                                        ND_TEXT_COLUMN("basis", "basis"),
                                        ND_NUMBER_COLUMN("low_bps", "at least", ND_RATE),
                                        ND_NUMBER_COLUMN("high_bps", "at most", ND_RATE)};
    static const char *const BASES[] = {"gravity", "prior", "given"};
    nd_table *table =
        nd_result_add_table(result, "flows", COLUMNS, work->low == NULL ? LOW : HIGH + 1);
    for (int flow = 0; flow < work->flow_count; flow++) {
        const nd_flow *item = &work->matrix->flows.items[flow];
        nd_flow_name room;
        if (nd_flow_profile(work->matrix, flow)->traffic != ND_PACKETS ||
            (nd_is_idle_pair(work, flow) && work->origins[flow] == ND_HELD)) {
            continue;
        }
        nd_table_add_row(table, item->amount);
        nd_row_text(table, ID, nd_flow_id(work->network, work->matrix, flow, &room));
        nd_row_text(table, FROM, nd_node_id(work->network, item->from));
        nd_row_text(table, TO, nd_node_id(work->network, item->to));
        nd_row_number(table, RATE, item->amount);
        nd_row_number(table, DEVIATION, work->deviations[flow] * work->unit_bps);
        nd_row_text(table, SOURCE, BASES[work->origins[flow]]);
        if (work->low != NULL) {
            nd_row_number(table, LOW, bound_bps(work, work->low[flow]));
            nd_row_number(table, HIGH, bound_bps(work, work->high[flow]));
        }
    }
}

static void add_links(const nd_estimation *work, const gauge_reading *gauges, nd_result *result) {
    enum { MEASURED = 3, FITTED, RESIDUAL, STATUS };
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("id", "link"),
                                        ND_TEXT_COLUMN("from", "from"),
                                        ND_TEXT_COLUMN("to", "to"),
                                        ND_NUMBER_COLUMN("measured_bps", "measured", ND_RATE),
                                        ND_NUMBER_COLUMN("fitted_bps", "fitted", ND_RATE),
                                        ND_NUMBER_COLUMN("residual_bps", "residual", ND_RATE),
                                        ND_TEXT_COLUMN("counter", "counter")};
    nd_table *table = nd_result_add_table(result, "links", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int arc = 0; arc < work->arc_count; arc++) {
        const double fitted_bps = work->fitted[arc] * work->unit_bps;
        if (nd_arc_exists(work->network, arc)) {
            nd_start_link_row(table, work->network, arc,
                              gauges[arc].counts[1] > 0 ? INFINITY : fitted_bps);
            nd_row_number(table, MEASURED, measured_bps(work, &gauges[arc]));
            nd_row_number(table, FITTED, fitted_bps);
            nd_row_number(table, RESIDUAL, measured_bps(work, &gauges[arc]) - fitted_bps);
            nd_row_text(table, STATUS, status_of(&gauges[arc]));
        }
    }
}

static void add_totals(const nd_estimation *work, const gauge_reading *gauges, nd_result *result) {
    enum { NODE, SENT, MEASURED_SENT, RECEIVED, MEASURED_RECEIVED };
    static const nd_column COLUMNS[] = {
        ND_TEXT_COLUMN("node", "node"), ND_NUMBER_COLUMN("sent_bps", "sent", ND_RATE),
        ND_NUMBER_COLUMN("measured_sent_bps", "measured", ND_RATE),
        ND_NUMBER_COLUMN("received_bps", "received", ND_RATE),
        ND_NUMBER_COLUMN("measured_received_bps", "measured", ND_RATE)};
    nd_table *table = nd_result_add_table(result, "totals", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int node = 0; node < work->network->nodes.count; node++) {
        const int sent = nd_sent_gauge(work, node);
        const int received = nd_received_gauge(work, node);
        if (work->network->nodes.items[node].role == ND_ROUTER) {
            nd_table_add_row(table, work->fitted[sent] + work->fitted[received]);
            nd_row_text(table, NODE, nd_node_id(work->network, node));
            nd_row_number(table, SENT, work->fitted[sent] * work->unit_bps);
            nd_row_number(table, MEASURED_SENT, measured_bps(work, &gauges[sent]));
            nd_row_number(table, RECEIVED, work->fitted[received] * work->unit_bps);
            nd_row_number(table, MEASURED_RECEIVED, measured_bps(work, &gauges[received]));
        }
    }
}

static const char *name_of(const nd_estimation *work, int gauge, nd_pool *pool) {
    const nd_network *network = work->network;
    int ends[2];
    nd_gauge_ends(work, gauge, ends);
    if (gauge < work->arc_count) {
        return nd_pool_format(pool, "the load of %s from %s to %s",
                              nd_link_id(network, nd_arc_link(gauge)), nd_node_id(network, ends[0]),
                              nd_node_id(network, ends[1]));
    }
    return nd_pool_format(pool, "what %s %s", nd_node_id(network, ends[ends[0] == ND_NONE]),
                          ends[0] == ND_NONE ? "sent" : "received");
}

static void warn_of_suspect(const nd_estimation *work, const nd_counter *counter,
                            bool has_trusted_twin, nd_result *result) {
    const char *name = name_of(work, counter->gauge, &result->pool);
    const double fitted = work->fitted[counter->gauge];
    const double ratio = fitted / counter->reading;
    const char *advice = "check that counter, those beside it, and the routing there";
    if (fitted == 0) {
        advice = "no traffic is routed there, so check the weights and what is down";
    } else if (fabs(log(ratio / 8)) < 0.1) {
        advice = "it may be in bytes, not bits";
    } else if (has_trusted_twin) {
        advice = "the counter at its other end is used";
    } else if (counter->gauge >= work->arc_count) {
        advice = "the node's totals do not balance with its links, so check both";
    }
    nd_notes_add_if(&result->warnings, name != NULL,
                    "%s is left out: it reads %s, and the other counters suggest %s; %s", name,
                    nd_show(ND_RATE, counter->reading * work->unit_bps).text,
                    nd_show(ND_RATE, fitted * work->unit_bps).text, advice);
}

static int warn_of_suspects(const nd_estimation *work, const gauge_reading *gauges,
                            nd_result *result) {
    int count = 0;
    for (int at = 0; at < work->counter_count; at++) {
        if (work->counters[at].is_suspect && count++ < MOST_NAMED_SUSPECTS) {
            warn_of_suspect(work, &work->counters[at],
                            gauges[work->counters[at].gauge].counts[0] > 0, result);
        }
    }
    nd_notes_add_if(&result->warnings, count > MOST_NAMED_SUSPECTS,
                    "%d counters are left out in all, so the weights, the links or a unit may be "
                    "wrong: see --table links",
                    count);
    return count;
}

static void warn_of_gaps(nd_estimation *work, const gauge_reading *gauges, nd_result *result) {
    for (int gauge = 0; gauge < work->gauge_count; gauge++) {
        work->by_gauge[gauge] = gauges[gauge].counts[0];
    }
    nd_prices_of(work, work->by_gauge, work->by_flow);
    int unseen = 0;
    int unbounded = 0;
    const int stranded = work->unrouted_count;
    for (int flow = 0; flow < work->flow_count; flow++) {
        unseen += work->origins[flow] != ND_HELD && work->by_flow[flow] == 0;
        unbounded += work->low != NULL && (isnan(work->low[flow]) || isnan(work->high[flow]));
    }
    nd_notes_add_if(&result->warnings, unseen > 0,
                    "%d flow%s seen by no counter, and only guessed: measure more links, or give "
                    "--totals",
                    unseen, nd_plural_is(unseen));
    nd_notes_add_if(
        &result->warnings, unbounded > 0,
        "%d flow%s left without bounds, as the search was cut short: raise --time-limit", unbounded,
        nd_plural_is(unbounded));
    nd_notes_add_if(&result->warnings, stranded > 0, "%d flow%s not estimated, for want of a path",
                    stranded, nd_plural_is(stranded));
}

static void add_assumptions(const nd_estimation *work, nd_result *result) {
    nd_notes *notes = &result->assumptions;
    int counts[ND_HELD + 1] = {0};
    for (int flow = 0; flow < work->flow_count; flow++) {
        counts[work->origins[flow]]++;
    }
    nd_notes_append(notes, &work->network->assumptions);
    nd_notes_append(&result->warnings, &work->network->warnings);
    nd_assume_igp(work->network, work->matrix, result);
    nd_assume_service(work->network, result);
    nd_warn_of_further_matrices(work->network, result);
    nd_notes_add(notes, "the loads were measured at one time, under the routing of this model");
    nd_notes_add_if(notes, work->is_list_known,
                    "the flows of --demands are known, and stay as they are: they are only a part "
                    "of the traffic, and the counters have room for them");
    nd_notes_add_if(notes, counts[ND_GIVEN] > 0, "%s are a prior, which the counters correct%s",
                    work->options->has_demands ? "the flows of --demands"
                                               : "the network's own flows",
                    work->options->has_demands && !work->is_list_whole
                        ? ": they are more than some counter has room for"
                        : "");
    const char *subject = work->listed_count > 0 ? "other flows" : "flows";
    nd_notes_add_if(notes, counts[ND_MODELLED] > 0 && work->decay < TINY_DECAY,
                    "%s start from gravity, with no fall with distance", subject);
    nd_notes_add_if(notes, counts[ND_MODELLED] > 0 && work->decay >= TINY_DECAY,
                    "%s start from gravity, falling with %s to the power %.2f, as fitted to the "
                    "loads",
                    subject, work->is_by_length ? "distance" : "hops", work->decay);
    nd_notes_add_if(notes, work->counters[work->counter_count - 1].gauge < work->arc_count,
                    "what each node sends and receives is inferred from the loads, so a wrong "
                    "counter may pass: --totals would show it, and sharpen the flows");
}

static void add_summary(const nd_estimation *work, const gauge_reading *gauges, int suspect_count,
                        nd_result *result) {
    double total = 0;
    double doubt = 0;
    int flow_count = 0;
    for (int flow = 0; flow < work->flow_count; flow++) {
        total += work->rates[flow];
        doubt += work->deviations[flow];
        flow_count += work->rates[flow] > 0;
    }
    double readings = 0;
    double gaps = 0;
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        readings += counter->is_suspect ? 0 : counter->reading;
        gaps += counter->is_suspect ? 0 : fabs(counter->reading - work->fitted[counter->gauge]);
    }
    int unmeasured = 0;
    for (int arc = 0; arc < work->arc_count; arc++) {
        unmeasured += nd_arc_exists(work->network, arc) && isnan(measured_bps(work, &gauges[arc]));
    }
    const double residual = gaps > TINY_RESIDUAL * readings ? gaps / readings : 0;
    const double deviation = total > 0 ? doubt / total : 0;
    nd_summarize_nodes(work->network, true, result);
    nd_summary_number(result, "links", "links", ND_COUNT, work->network->links.count);
    nd_summary_number(result, "flows", "flows", ND_COUNT, flow_count);
    nd_summary_number(result, "offered_bps", "packet traffic", ND_RATE, total * work->unit_bps);
    nd_summary_number(result, "counters", "counters", ND_COUNT, work->counter_count);
    nd_summary_number(result, "suspect_counters", "counters left out", ND_COUNT, suspect_count);
    nd_summary_number(result, "unmeasured", "directions unmeasured", ND_COUNT, unmeasured);
    nd_summary_number(result, "noise", "noise of a counter", ND_UTILIZATION,
                      work->noise_checks > 0 ? work->noise : NAN);
    nd_summary_number(result, "mean_residual", "mean residual", ND_UTILIZATION, residual);
    nd_summary_number(result, "mean_deviation", "doubt of a flow", ND_UTILIZATION, deviation);
    nd_result_verdict(result, "%s in %d flow%s fits the counters to within %.1f%% on average.",
                      nd_show(ND_RATE, total * work->unit_bps).text, flow_count,
                      nd_plural(flow_count), 100 * residual);
    if (deviation >= 0.01) {
        nd_result_say(result,
                      "Single flows are uncertain, by about %.0f%%; loads after a failure are sums "
                      "of many, and come out far better.",
                      100 * deviation);
    }
}

void nd_report_estimate(nd_estimation *work, bool has_settled_tunnels, nd_result *result) {
    gauge_reading *gauges = ND_NEW(&result->pool, gauge_reading, work->gauge_count);
    if (gauges == NULL) {
        return;
    }
    for (int at = 0; at < work->counter_count; at++) {
        const nd_counter *counter = &work->counters[at];
        gauge_reading *gauge = &gauges[counter->gauge];
        if (!counter->is_suspect || gauge->counts[1] == 0) {
            gauge->sums[counter->is_suspect] += counter->reading;
            gauge->counts[counter->is_suspect]++;
        }
    }
    add_assumptions(work, result);
    const int suspect_count = warn_of_suspects(work, gauges, result);
    warn_of_gaps(work, gauges, result);
    add_summary(work, gauges, suspect_count, result);
    result->ok = suspect_count == 0 && has_settled_tunnels;
    if (suspect_count > 0) {
        nd_result_say(result, "%d counter%s left out, as no traffic could explain %s.",
                      suspect_count, nd_plural_is(suspect_count),
                      suspect_count == 1 ? "it" : "them");
    }
    if (!has_settled_tunnels) {
        nd_result_verdict(result, "The estimate did not settle: each fit moves some tunnel, and so "
                                  "the loads. Give the tunnels their bandwidths.");
    }
    add_flows(work, result);
    add_links(work, gauges, result);
    add_totals(work, gauges, result);
}
