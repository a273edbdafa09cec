/* What can be said of each link alone: whether a plan exists, the capacity that no plan can go
 * under, and the capacity that sizing link by link gives. */
#include <math.h>

#include "base/text/number.h"
#include "base/text/quantity.h"
#include "numeric/search.h"
#include "size/capacity/model.h"

enum { MOST_REASONS = 5 };

/* The delay that a hop may add by queueing and sending. */
typedef struct {
    double whole_s; /* if no other link took any */
    double equal_s; /* if all took the same */
} allowance;

static const allowance UNLIMITED = {INFINITY, INFINITY};

typedef struct {
    nd_capacity_model *model;
    nd_notes *reasons;
    int reason_count;
    allowance *at_place; /* `whole_s` here is what is left of the target on arrival */
    int *hops_onward;    /* by place: the most links to be sized on a way to the end */
    allowance *at_arc;   /* for the class in hand */
    int late_count;      /* of flows that no capacity can help; then the worst of them */
    int late_flow;
    double late_s, late_ratio;
    bool late_on_fixed;
} limit_finder;

static bool has_room_for_reason(limit_finder *finder) {
    return ++finder->reason_count <= MOST_REASONS;
}

static void refuse_fixed(limit_finder *finder, int number, const char *problem) {
    const nd_network *network = finder->model->network;
    const double capacity_bps = network->links.items[number].capacity_bps;
    const nd_shown load = nd_show(ND_RATE, finder->model->links[number].load_bps);
    if (!has_room_for_reason(finder)) {
        return;
    }
    if (isnan(capacity_bps)) {
        nd_notes_add(finder->reasons,
                     "link %s is fixed and has no capacity, but carries %s: give it a capacity, "
                     "or let it be sized",
                     nd_link_id(network, number), load.text);
    } else {
        nd_notes_add(finder->reasons, "link %s is fixed at %s, and its load of %s %s",
                     nd_link_id(network, number), nd_show(ND_RATE, capacity_bps).text, load.text,
                     problem);
    }
}

static void limit_by_load(limit_finder *finder, int number) {
    const nd_network *network = finder->model->network;
    const nd_link *link = &network->links.items[number];
    nd_sized_link *sized = &finder->model->links[number];
    const double need_bps = fmax(sized->load_bps, sized->target_bps);
    if (link->fixed) {
        sized->lowest_bps = link->capacity_bps;
        if (nd_exceeds(sized->load_bps, link->capacity_bps)) {
            refuse_fixed(finder, number, "overloads it");
        } else if (sized->target_bps > 0 &&
                   (isnan(link->capacity_bps) || nd_exceeds(need_bps, link->capacity_bps))) {
            refuse_fixed(finder, number, "is over its utilization target");
        }
    } else if (isinf(need_bps)) {
        if (has_room_for_reason(finder)) {
            nd_notes_add(finder->reasons,
                         "link %s carries traffic, but has a utilization target of 0",
                         nd_link_id(network, number));
        }
    } else {
        /* A load that is over by less than the tolerance buys no further module. */
        sized->lowest_bps = need_bps / (link->modules.count > 0 ? 1 + 0.999 * ND_TOLERANCE : 1);
        sized->lowest_bps = fmax(nd_exceeds(need_bps, sized->kept_bps) ? sized->lowest_bps : 0,
                                 nd_floor_size(finder->model->problem, number, ND_PACKETS));
    }
    sized->baseline_bps = sized->lowest_bps;
}

/* The second half of a circuit is left with nothing to decide. */
static void pass_limits_to_leader(nd_capacity_model *model, int number) {
    nd_sized_link *own = &model->links[number];
    nd_sized_link *leader = &model->links[nd_leader_of(model->problem, number)];
    if (leader != own) {
        leader->load_bps = fmax(leader->load_bps, own->load_bps);
        leader->baseline_bps = leader->lowest_bps = fmax(leader->lowest_bps, own->lowest_bps);
        own->load_bps = 0;
    }
}

typedef struct {
    nd_queue_load load;
    double bits, allowed_s, voice_bps;
} hop_limit;

static bool hop_fits(double capacity_bps, const void *context) {
    const hop_limit *hop = context;
    return nd_weighted_delay_s(&hop->load, 1, hop->bits, capacity_bps - hop->voice_bps) <=
           hop->allowed_s;
}

static void limit_by_delay(limit_finder *finder, const nd_sized_case *sized, int arc, int level,
                           double bits, allowance allowed) {
    const nd_network *network = finder->model->network;
    nd_sized_link *link = &finder->model->links[nd_capacity_link(finder->model, arc)];
    hop_limit hop = {nd_queue_load_of(&sized->loads, network, arc, level), bits, allowed.whole_s,
                     link->voice_bps};
    if (link->pricing == ND_PRICE_FIXED || !(allowed.equal_s > 0)) {
        return;
    }
    /* Just inside the range where the wait is finite, so that its slope can be measured. */
    const double stable_bps = (link->voice_bps + hop.load.through_bps) * (1 + 1.001 * ND_TOLERANCE);
    hop.allowed_s *= 1 + ND_DELAY_ROUNDING;
    link->lowest_bps = nd_least_real(hop_fits, &hop, fmax(link->lowest_bps, stable_bps),
                                     bits / allowed.whole_s, ND_AMPLE_BPS);
    hop.allowed_s = allowed.equal_s * (1 + ND_DELAY_ROUNDING);
    link->baseline_bps = nd_least_real(hop_fits, &hop, fmax(link->baseline_bps, link->lowest_bps),
                                       bits / allowed.equal_s, ND_AMPLE_BPS);
}

static void tighten(allowance *allowed, allowance other) {
    allowed->whole_s = fmin(allowed->whole_s, other.whole_s);
    allowed->equal_s = fmin(allowed->equal_s, other.equal_s);
}

static bool is_fixed(const limit_finder *finder, int arc) {
    return finder->model->links[nd_arc_link(arc)].pricing == ND_PRICE_FIXED;
}

/* Also clears the allowances of the aggregate's places. */
static void count_hops(limit_finder *finder, const nd_packet_routes *routes,
                       const nd_aggregate *aggregate) {
    finder->hops_onward[aggregate->end] = 0;
    for (int at = 0; at < aggregate->step_count; at++) {
        finder->hops_onward[nd_step_tail(routes, aggregate, at)] = 0;
        finder->at_place[nd_step_tail(routes, aggregate, at)] = UNLIMITED;
    }
    for (int at = aggregate->step_count - 1; at >= 0; at--) {
        const int arc = aggregate->steps[at].arc;
        const int hops =
            finder->hops_onward[nd_step_head(routes, aggregate, at)] + !is_fixed(finder, arc);
        int *most = &finder->hops_onward[nd_step_tail(routes, aggregate, at)];
        *most = hops > *most ? hops : *most;
    }
}

static void note_late_flow(limit_finder *finder, const nd_sized_case *sized,
                           const nd_aggregate *aggregate, int flow) {
    nd_capacity_model *model = finder->model;
    const nd_packet_routes *routes = &sized->routes;
    const int entry = nd_entry_place(routes, aggregate, flow);
    const double least_s = model->onward[entry].worst_s;
    const double ratio = least_s / nd_capacity_target_s(routes, flow);
    if (finder->late_count++ > 0 && !(ratio > finder->late_ratio)) {
        return;
    }
    finder->late_flow = flow;
    finder->late_s = least_s;
    finder->late_ratio = ratio;
    finder->late_on_fixed = false;
    nd_aggregate_slowest_steps(routes, aggregate, &sized->least, model->onward, model->next_steps);
    for (int place = entry; place != aggregate->end;) {
        const int arc = aggregate->steps[model->next_steps[place]].arc;
        finder->late_on_fixed |= is_fixed(finder, arc);
        if (isinf(nd_hop_delay_s(&sized->least, &routes->classes[aggregate->packet_class], arc))) {
            refuse_fixed(finder, nd_arc_link(arc), "leaves no room for a bounded delay");
        }
        place = nd_step_head(routes, aggregate, model->next_steps[place]);
    }
}

static void explain_late_flows(limit_finder *finder, const nd_packet_routes *routes) {
    if (finder->late_count == 0 || isinf(finder->late_s) || !has_room_for_reason(finder)) {
        return;
    }
    const nd_flow *flow = &routes->matrix->flows.items[finder->late_flow];
    const double target_s = nd_capacity_target_s(routes, finder->late_flow);
    nd_notes_add(finder->reasons, "%s %s from %s to %s, %s the target of %s",
                 finder->late_on_fixed ? "fixed links and propagation alone take"
                                       : "propagation alone takes",
                 nd_show(ND_TIME, finder->late_s).text, nd_node_id(routes->network, flow->from),
                 nd_node_id(routes->network, flow->to),
                 nd_exceeds(finder->late_s, target_s) ? "over" : "all of",
                 nd_show(ND_TIME, target_s).text);
    if (finder->late_count > 1) {
        nd_notes_add(finder->reasons, "no capacity can meet the delay target of %d other flow%s",
                     finder->late_count - 1, nd_plural(finder->late_count - 1));
    }
}

/* Whether what no capacity can remove leaves nothing for the links that are to be sized. */
static bool is_out_of_reach(double least_s, double target_s, bool has_sized_links) {
    return has_sized_links ? least_s >= target_s * (1 - ND_DELAY_ROUNDING)
                           : nd_exceeds(least_s, target_s);
}

static void allow_sources(limit_finder *finder, const nd_sized_case *sized,
                          const nd_aggregate *aggregate) {
    for (int member = 0; member < aggregate->flow_count; member++) {
        const int flow = aggregate->flows[member];
        const int entry = nd_entry_place(&sized->routes, aggregate, flow);
        const double target_s = nd_capacity_target_s(&sized->routes, flow);
        const double least_s = finder->model->onward[entry].worst_s;
        const int hops = finder->hops_onward[entry];
        if (is_out_of_reach(least_s, target_s, hops > 0)) {
            note_late_flow(finder, sized, aggregate, flow);
        } else if (!isnan(target_s) && hops > 0) {
            tighten(&finder->at_place[entry], (allowance){target_s, (target_s - least_s) / hops});
        }
    }
}

/* Carries each flow's budget down the aggregate, so that an arc gets the tightest that crosses it.
 */
static void allow_aggregate(limit_finder *finder, const nd_sized_case *sized,
                            const nd_aggregate *aggregate) {
    const nd_packet_routes *routes = &sized->routes;
    const nd_packet_class *packets = &routes->classes[aggregate->packet_class];
    nd_aggregate_delays(routes, aggregate, &sized->least, finder->model->onward);
    count_hops(finder, routes, aggregate);
    allow_sources(finder, sized, aggregate);
    for (int at = 0; at < aggregate->step_count; at++) {
        const int arc = aggregate->steps[at].arc;
        const int head = nd_step_head(routes, aggregate, at);
        allowance left = finder->at_place[nd_step_tail(routes, aggregate, at)];
        if (isfinite(left.equal_s)) {
            left.whole_s -= nd_hop_delay_s(&sized->least, packets, arc);
            tighten(&finder->at_place[head], left);
            left.whole_s -= finder->model->onward[head].worst_s;
            tighten(&finder->at_arc[arc], left);
        }
    }
}

static void limit_by_paths(limit_finder *finder, const nd_sized_case *sized) {
    const nd_packet_routes *routes = &sized->routes;
    finder->late_count = 0;
    for (int kind = 0; kind < routes->class_count; kind++) {
        for (int arc = 0; arc < sized->loads.arc_count; arc++) {
            finder->at_arc[arc] = UNLIMITED;
        }
        for (int at = 0; at < routes->aggregates.count; at++) {
            if (routes->aggregates.items[at].packet_class == kind) {
                allow_aggregate(finder, sized, &routes->aggregates.items[at]);
            }
        }
        for (int arc = 0; arc < sized->loads.arc_count; arc++) {
            if (isfinite(finder->at_arc[arc].equal_s)) {
                limit_by_delay(finder, sized, arc, routes->classes[kind].level,
                               routes->classes[kind].bits, finder->at_arc[arc]);
            }
        }
    }
    explain_late_flows(finder, routes);
}

static void limit_by_mean(limit_finder *finder, const nd_sized_case *sized) {
    const double target_s = finder->model->network->targets.mean_delay_s;
    const double least_s = nd_capacity_least_mean_s(sized);
    const int arc_count = sized->loads.arc_count;
    const int queue_count = sized->loads.level_count * arc_count;
    double mean_hops = 0;
    bool crosses_fixed = false;
    for (int at = 0; at < queue_count; at++) {
        if (!is_fixed(finder, at % arc_count)) {
            mean_hops += sized->packet_shares[at];
        } else if (sized->packet_shares[at] > 0) {
            crosses_fixed = true;
            if (isinf(sized->least.latency_s[at])) {
                refuse_fixed(finder, nd_arc_link(at % arc_count),
                             "leaves no room for a bounded delay");
            }
        }
    }
    if (is_out_of_reach(least_s, target_s, mean_hops > 0)) {
        if (isfinite(least_s) && has_room_for_reason(finder)) {
            nd_notes_add(finder->reasons, "%s %s on average, against a mean delay target of %s",
                         crosses_fixed ? "fixed links and propagation alone take"
                                       : "propagation alone takes",
                         nd_show(ND_TIME, least_s).text, nd_show(ND_TIME, target_s).text);
        }
        return;
    }
    for (int at = 0; at < queue_count; at++) {
        const double share = sized->packet_shares[at];
        if (share > 0) {
            const double budget_s = target_s - least_s;
            limit_by_delay(finder, sized, at % arc_count, at / arc_count,
                           sized->loads.level_bps[at] / (share * sized->packets_per_s),
                           (allowance){budget_s / share, budget_s / mean_hops});
        }
    }
}

static void refuse_short_links(limit_finder *finder) {
    const nd_capacity_model *model = finder->model;
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        if (isinf(nd_capacity_buy(sized, sized->lowest_bps).cost) && has_room_for_reason(finder)) {
            nd_notes_add(
                finder->reasons,
                "link %s needs %s for its load of %s, and one module brings it to %s at most",
                nd_link_id(model->network, link), nd_show(ND_RATE, sized->lowest_bps).text,
                nd_show(ND_RATE, sized->load_bps).text, nd_show(ND_RATE, sized->most_bps).text);
        }
    }
}

/* Links that each could do with one module may still be too slow together. */
static void refuse_slow_paths(limit_finder *finder) {
    nd_capacity_model *model = finder->model;
    double *plan_bps = model->best_bps;
    for (int link = 0; link < model->link_count; link++) {
        const nd_sized_link *sized = &model->links[link];
        plan_bps[link] = sized->pricing == ND_PRICE_FIXED ? sized->lowest_bps
                                                          : fmin(sized->most_bps, ND_AMPLE_BPS);
    }
    if (nd_capacity_check(model, plan_bps) || model->failed || !has_room_for_reason(finder)) {
        return;
    }
    const int row = model->violated.items[0];
    const nd_delay_term *terms = nd_row_terms(model, row);
    const nd_delay_term *slowest = terms;
    for (int at = 1; at < model->rows.items[row].terms.count; at++) {
        if (nd_term_delay_s(model, &terms[at], plan_bps[terms[at].link]) >
            nd_term_delay_s(model, slowest, plan_bps[slowest->link])) {
            slowest = &terms[at];
        }
    }
    nd_notes_add(finder->reasons,
                 "with the largest module on every link a delay target is missed by %s; link %s, "
                 "at %s, adds the most",
                 nd_show(ND_TIME, -nd_row_spare_s(model, row, plan_bps)).text,
                 nd_link_id(model->network, slowest->link),
                 nd_show(ND_RATE, plan_bps[slowest->link]).text);
}

bool nd_capacity_find_limits(nd_capacity_model *model, nd_notes *reasons) {
    const nd_network *network = model->network;
    limit_finder finder = {.model = model,
                           .reasons = reasons,
                           .at_place = ND_NEW(&model->pool, allowance, model->place_count),
                           .hops_onward = ND_NEW(&model->pool, int, model->place_count),
                           .at_arc = ND_NEW(&model->pool, allowance, nd_arc_count(network))};
    model->failed |= model->pool.failed;
    if (model->failed) {
        return false;
    }
    for (int link = 0; link < model->link_count; link++) {
        limit_by_load(&finder, link);
        pass_limits_to_leader(model, link);
    }
    for (int at = 0; at < model->problem->case_count && finder.reason_count == 0; at++) {
        if (model->cases[at].has_flow_targets) {
            limit_by_paths(&finder, &model->cases[at]);
        }
        if (!isnan(network->targets.mean_delay_s)) {
            limit_by_mean(&finder, &model->cases[at]);
        }
    }
    refuse_short_links(&finder);
    if (model->problem->is_one_module && finder.reason_count == 0) {
        refuse_slow_paths(&finder);
    }
    if (finder.reason_count > MOST_REASONS) {
        nd_notes_add(reasons, "further reasons why no plan exists are left out");
    }
    return finder.reason_count == 0;
}
