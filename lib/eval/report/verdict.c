#include "eval/report/verdict.h"

#include <math.h>

#include "eval/bottleneck.h"
#include "eval/judge.h"
#include "eval/report/parts.h"

/* How far a flow is over its target; without a route, how large it is. */
static double harm_to(const nd_evaluation *evaluation, int flow) {
    return evaluation->standings[flow] == ND_UNROUTED ? evaluation->matrix->flows.items[flow].amount
                                                      : nd_flow_strain(evaluation, flow).ratio;
}

static int worst_flow(const nd_evaluation *evaluation, nd_standing standing) {
    int worst = ND_NONE;
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        if (evaluation->standings[flow] == standing &&
            (worst == ND_NONE || harm_to(evaluation, flow) > harm_to(evaluation, worst))) {
            worst = flow;
        }
    }
    return worst;
}

static void say_unrouted(const nd_evaluation *evaluation, nd_result *result) {
    const int count = evaluation->totals.flow_counts[ND_UNROUTED];
    const int worst = worst_flow(evaluation, ND_UNROUTED);
    const nd_flow *flow = &evaluation->matrix->flows.items[worst];
    nd_result_say(result, "%s flow%s no path%s from %s%s to %s.", nd_show(ND_COUNT, count).text,
                  count == 1 ? " has" : "s have", count == 1 ? ":" : ", the largest",
                  nd_routed_share(evaluation, worst) > 0 ? "part of " : "",
                  nd_node_id(evaluation->network, flow->from),
                  nd_node_id(evaluation->network, flow->to));
}

static int worst_arc(const nd_evaluation *evaluation, nd_standing standing) {
    const nd_network *network = evaluation->network;
    int worst = ND_NONE;
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const double load_bps = nd_queue_bps(&evaluation->loads, network, arc);
        if (nd_arc_exists(network, arc) &&
            nd_link_standing(network, &network->links.items[nd_arc_link(arc)], load_bps) ==
                standing &&
            (worst == ND_NONE || evaluation->utilization[arc] > evaluation->utilization[worst])) {
            worst = arc;
        }
    }
    return worst;
}

static void say_links(const nd_evaluation *evaluation, nd_standing standing, nd_result *result) {
    const nd_network *network = evaluation->network;
    const int count = evaluation->totals.link_counts[standing];
    const int worst = worst_arc(evaluation, standing);
    const bool is_sized = !isnan(evaluation->utilization[worst]);
    nd_result_say(
        result, "%s link%s %s: %s%s %s%s.", nd_show(ND_COUNT, count).text, nd_plural_is(count),
        standing == ND_OVERLOADED ? "overloaded" : "not within the utilization target",
        nd_link_id(network, nd_arc_link(worst)), count > 1 && is_sized ? ", the worst," : "",
        is_sized ? "is at " : "has no capacity",
        is_sized ? nd_show(ND_UTILIZATION, evaluation->utilization[worst]).text : "");
}

/* NULL if memory runs out. */
static const char *bottleneck_of(const nd_evaluation *evaluation, int flow) {
    nd_pool scratch = {0};
    const int *bottlenecks = nd_flow_bottlenecks(evaluation, &scratch);
    const char *link =
        bottlenecks == NULL ? NULL : nd_link_id(evaluation->network, bottlenecks[flow]);
    nd_pool_free(&scratch);
    return link;
}

static void say_missed(const nd_evaluation *evaluation, nd_result *result) {
    const nd_network *network = evaluation->network;
    const int count = evaluation->totals.flow_counts[ND_MISSED];
    const int flow = worst_flow(evaluation, ND_MISSED);
    const nd_strain strain = nd_flow_strain(evaluation, flow);
    const char *link = bottleneck_of(evaluation, flow);
    if (link == NULL) {
        result->pool.failed = true;
        return;
    }
    nd_flow_name name;
    const char *id = nd_flow_id(network, evaluation->matrix, flow, &name);
    nd_result_say(result, "%s flow%s target:", nd_show(ND_COUNT, count).text,
                  count == 1 ? " misses its" : "s miss their");
    if (isnan(strain.value)) {
        nd_result_say(result, "%s crosses %s, which is not sized.", id, link);
    } else {
        nd_result_say(result, "the %s of %s is %s against %s, most of all on %s.", strain.label, id,
                      nd_show(strain.quantity, strain.value).text,
                      nd_show(strain.quantity, strain.target).text, link);
    }
}

static void say_all_is_well(const nd_evaluation *evaluation, nd_result *result) {
    const nd_network *network = evaluation->network;
    const nd_totals *totals = &evaluation->totals;
    nd_flow_name name;
    if (totals->packet_bps == 0 && totals->call_erlangs == 0) {
        nd_result_say(result, "The network has no traffic.");
        return;
    }
    nd_result_say(result, "Every flow is routed, and %s.",
                  nd_has_targets(network) ? "no target is missed" : "no target is set");
    if (totals->has_unknown_delay || totals->has_unknown_blocking) {
        nd_result_say(result, "Links without a size may or may not carry their load.");
    }
    if (totals->max_utilization > 0) {
        nd_result_say(result, "The busiest link is %s, at %s.",
                      nd_link_id(network, nd_arc_link(totals->busiest_arc)),
                      nd_show(ND_UTILIZATION, totals->max_utilization).text);
    }
    if (totals->max_blocking < ND_TINY_BLOCKING) {
        nd_result_say(result, "Under one call in a billion is blocked.");
    } else if (totals->max_blocking >= 0) {
        nd_result_say(result, "The worst blocking is %s, on %s.",
                      nd_show(ND_PROBABILITY, totals->max_blocking).text,
                      nd_flow_id(network, evaluation->matrix, totals->most_blocked_flow, &name));
    }
}

void nd_say_verdict(const nd_evaluation *evaluation, nd_result *result) {
    const nd_totals *totals = &evaluation->totals;
    if (totals->flow_counts[ND_UNROUTED] > 0) {
        say_unrouted(evaluation, result);
    }
    if (totals->link_counts[ND_OVERLOADED] > 0) {
        say_links(evaluation, ND_OVERLOADED, result);
    }
    if (totals->link_counts[ND_OVERLOADED] == 0 && totals->flow_counts[ND_OVERLOADED] > 0) {
        const int count = totals->flow_counts[ND_OVERLOADED];
        nd_result_say(result, "The calls of %d flow%s wait in a queue that grows without end.",
                      count, nd_plural(count));
    }
    if (totals->link_counts[ND_MISSED] > 0) {
        say_links(evaluation, ND_MISSED, result);
    }
    if (totals->flow_counts[ND_MISSED] > 0) {
        say_missed(evaluation, result);
    }
    if (totals->mean_delay_missed) {
        nd_result_say(result, "The mean delay is %s against a target of %s.",
                      isnan(totals->mean_delay_s) ? "unknown"
                                                  : nd_show(ND_TIME, totals->mean_delay_s).text,
                      nd_show(ND_TIME, evaluation->network->targets.mean_delay_s).text);
    }
    if (totals->ok) {
        say_all_is_well(evaluation, result);
    }
}

void nd_say_intact_fails(const nd_totals *totals, const char *matrix, nd_result *result) {
    const bool is_overloaded =
        totals->link_counts[ND_OVERLOADED] + totals->flow_counts[ND_OVERLOADED] > 0;
    const char *fault = totals->flow_counts[ND_UNROUTED] > 0
                            ? "already leaves traffic without a path"
                        : is_overloaded ? "is already overloaded"
                                        : "already misses a target";
    if (matrix == NULL) {
        nd_result_say(result, "The intact network %s.", fault);
    } else {
        nd_result_say(result, "The intact network %s in matrix \"%s\".", fault, matrix);
    }
}

const char *nd_first_fault(const nd_evaluation *evaluation, nd_pool *pool) {
    const nd_network *network = evaluation->network;
    for (nd_standing standing = ND_UNROUTED; standing > ND_FINE; standing--) {
        if (evaluation->totals.link_counts[standing] > 0) {
            const int link = nd_arc_link(worst_arc(evaluation, standing));
            return nd_pool_format(pool, "link %s", nd_link_id(network, link));
        }
        if (evaluation->totals.flow_counts[standing] > 0) {
            nd_flow_name name;
            const int flow = worst_flow(evaluation, standing);
            return nd_pool_format(pool, "flow %s",
                                  nd_flow_id(network, evaluation->matrix, flow, &name));
        }
    }
    return evaluation->totals.mean_delay_missed ? "mean delay" : NULL;
}
