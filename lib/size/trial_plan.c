#include "size/trial_plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "eval/judge.h"
#include "eval/layers.h"
#include "eval/report/verdict.h"
#include "model/forwarding/bundles.h"
#include "model/voice.h"

/* What an unbounded or unknown value adds to the excess. */
#define WORST_MISS 50.0

enum { MOST_PROBING_TRUNKS = 1024 };

/* What the routes offer each link, with nothing lost on the way. */
static void add_call_loads(nd_trial_planner *planner, const nd_evaluation *evaluation,
                           double *loads) {
    const nd_call_routes *routes = &evaluation->call_routes;
    for (int index = 0; index < routes->routes.count; index++) {
        const nd_call_route *route = &routes->routes.items[index];
        const double width = nd_flow_profile(routes->matrix, route->flow)->width;
        const bool is_final = index + 1 == routes->routes.count || !route[1].is_overflow;
        for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
            planner->links[nd_leader_of(planner->problem, routes->links.items[hop])].is_final |=
                is_final;
            loads[routes->links.items[hop]] += nd_route_erlangs(routes, route) * width;
        }
    }
    for (int link = 0; link < planner->network.links.count; link++) {
        loads[link] = fmax(loads[link], evaluation->blocking.offered_erlangs[link]);
    }
}

/* Ample capacity loses no packet, and a few trunks let calls reach every overflow path. */
static nd_status probe(nd_trial_planner *planner, const nd_state *situation,
                       nd_evaluation *evaluation, nd_error *error) {
    for (int trunks = 1;; trunks *= 2) {
        for (int index = 0; index < planner->network.links.count; index++) {
            nd_link *link = &planner->network.links.items[index];
            if (!link->fixed && nd_link_is_built(link, planner->traffic)) {
                *nd_size_in(link, planner->traffic) =
                    planner->traffic == ND_CALLS ? trunks : ND_AMPLE_TRIAL_BPS;
            }
        }
        const nd_state sized = nd_state_on(*situation, &planner->network);
        const nd_status status =
            nd_evaluate_by(&sized, planner->method, planner->problem->threads, evaluation, error);
        if (!evaluation->blocking.is_unsettled || trunks == MOST_PROBING_TRUNKS) {
            return status;
        }
        nd_evaluation_free(evaluation);
    }
}

static nd_status find_loads(nd_trial_planner *planner, int number, double *loads, nd_error *error) {
    const nd_network *network = &planner->network;
    nd_evaluation evaluation;
    const nd_status status = probe(planner, &planner->problem->cases[number], &evaluation, error);
    planner->unrouted[number] = evaluation.totals.flow_counts[ND_UNROUTED];
    memset(loads, 0, (size_t)network->links.count * sizeof *loads);
    if (status == ND_OK && planner->traffic == ND_CALLS) {
        add_call_loads(planner, &evaluation, loads);
    }
    for (int arc = 0; status == ND_OK && arc < nd_arc_count(network); arc++) {
        const int link = nd_arc_link(arc);
        const double load = planner->traffic == ND_CALLS
                                ? loads[link]
                                : nd_queue_bps(&evaluation.loads, network, arc) +
                                      nd_arc_voice_bps(evaluation.network, arc);
        nd_trial_link *leader = &planner->links[nd_leader_of(planner->problem, link)];
        leader->load = fmax(leader->load, load);
    }
    nd_evaluation_free(&evaluation);
    return status;
}

static void set_limits(nd_trial_planner *planner, int index) {
    nd_link *link = &planner->network.links.items[index];
    nd_trial_link *own = &planner->links[index];
    const double floor_size = nd_floor_size(planner->problem, index, planner->traffic);
    own->kept = nd_kept_size(planner->problem, index, planner->traffic);
    own->is_free = !link->fixed && nd_leader_of(planner->problem, index) == index &&
                   (own->load > 0 || floor_size > own->kept ||
                    nd_member_need_of(planner->problem, index).left_bps > 0);
    /* Losses upstream may relieve a link, so the evaluator and not a floor holds its utilization.
     */
    own->lowest =
        fmax(floor_size, planner->traffic == ND_CALLS ? 1 : own->load * ND_LEAST_TRIAL_SHARE);
    if (planner->traffic == ND_PACKETS && link->modules.count > 0) {
        nd_catalogue_for(&own->catalogue, planner->problem, index, &planner->pool);
    }
    if (!own->is_free && !link->fixed) {
        *nd_size_in(link, planner->traffic) = own->kept;
    }
}

nd_status nd_trial_planner_create(nd_trial_planner *planner, const nd_size_problem *problem,
                                  nd_traffic traffic, nd_error *error) {
    const nd_network *network = problem->network;
    *planner = (nd_trial_planner){
        .problem = problem, .traffic = traffic, .network = *network, .method = ND_MUTUAL_MODELLED};
    nd_link *links = planner->network.links.items =
        ND_NEW(&planner->pool, nd_link, network->links.count);
    double *loads = ND_NEW(&planner->pool, double, network->links.count);
    planner->links = ND_NEW(&planner->pool, nd_trial_link, network->links.count);
    planner->unrouted = ND_NEW(&planner->pool, int, problem->case_count);
    ND_TRY_MEMORY(!planner->pool.failed, error);
    for (int link = 0; link < network->links.count; link++) {
        links[link] = network->links.items[link];
    }
    for (int index = 0; index < problem->case_count; index++) {
        ND_TRY(find_loads(planner, index, loads, error));
    }
    for (int link = 0; link < network->links.count; link++) {
        set_limits(planner, link);
    }
    return ND_MEMORY_STATUS(!planner->pool.failed, error);
}

void nd_trial_planner_free(nd_trial_planner *planner) {
    free(planner->suspects.items);
    nd_pool_free(&planner->pool);
}

nd_mix nd_trial_buy(const nd_trial_planner *planner, int link, double need) {
    const nd_link *priced = &planner->network.links.items[link];
    const nd_trial_link *own = &planner->links[link];
    need = fmax(need, own->lowest);
    if (planner->traffic == ND_CALLS) {
        const double added = ceil((need - own->kept) / priced->trunk_step) * priced->trunk_step;
        return (nd_mix){own->kept + added, added * priced->cost_per_trunk, 0};
    }
    if (priced->modules.count > 0) {
        return nd_cheapest_mix(&own->catalogue, fmin(need, own->catalogue.most_bps), NULL);
    }
    return (nd_mix){need, (need - own->kept) * priced->cost_per_mbps / 1e6, 0};
}

static void suspect(nd_trial_planner *planner, int link) {
    link = nd_leader_of(planner->problem, link);
    for (int at = 0; at < planner->suspects.count; at++) {
        if (planner->suspects.items[at] == link) {
            return;
        }
    }
    planner->pool.failed |= planner->links[link].is_free && !ND_PUSH(&planner->suspects, link);
}

static void suspect_aggregate(nd_trial_planner *planner, const nd_packet_routes *routes,
                              const nd_aggregate *aggregate, int flow) {
    nd_pool scratch = {0};
    bool *has_traffic = ND_NEW(&scratch, bool, nd_place_count(routes));
    if (has_traffic == NULL) {
        planner->pool.failed = true;
        return;
    }
    has_traffic[nd_entry_place(routes, aggregate, flow)] = true;
    for (int at = 0; at < aggregate->step_count; at++) {
        if (has_traffic[nd_step_tail(routes, aggregate, at)]) {
            has_traffic[nd_step_head(routes, aggregate, at)] = true;
            suspect(planner, nd_arc_link(aggregate->steps[at].arc));
        }
    }
    nd_pool_free(&scratch);
}

static void suspect_flow(nd_trial_planner *planner, const nd_evaluation *evaluation, int flow) {
    const nd_packet_routes *packets = &evaluation->packet_routes;
    const nd_call_routes *calls = &evaluation->call_routes;
    const nd_flow *item = &evaluation->matrix->flows.items[flow];
    const nd_span overflow = nd_flow_profile(evaluation->matrix, flow)->overflow;
    for (int index = 0; index < packets->aggregates.count; index++) {
        const nd_aggregate *aggregate = &packets->aggregates.items[index];
        for (int at = 0; aggregate->destination == item->to && at < aggregate->flow_count; at++) {
            if (aggregate->flows[at] == flow) {
                suspect_aggregate(planner, packets, aggregate, flow);
            }
        }
    }
    for (int index = 0; index < calls->routes.count; index++) {
        const nd_call_route *route = &calls->routes.items[index];
        for (int hop = 0; route->flow == flow && hop < route->hops.count; hop++) {
            suspect(planner, calls->links.items[route->hops.first + hop]);
        }
    }
    for (int path = overflow.first; path < overflow.first + overflow.count; path++) {
        const nd_span arcs = evaluation->matrix->paths.items[path].arcs;
        for (int hop = arcs.first; hop < arcs.first + arcs.count; hop++) {
            suspect(planner, nd_arc_link(evaluation->matrix->path_arcs.items[hop]));
        }
    }
}

/* Any miss counts, however small. */
static double miss_of(double ratio) {
    return ratio < INFINITY ? fmin(fmax(log(ratio), 1e-12), WORST_MISS) : WORST_MISS;
}

static void judge_links(nd_trial_planner *planner, const nd_evaluation *evaluation) {
    const nd_network *network = evaluation->network;
    const bool mean_is_missed = evaluation->totals.mean_delay_missed;
    const bool seeks_suspects = planner->suspects.count == 0;
    if (mean_is_missed) {
        planner->excess += miss_of(evaluation->totals.mean_delay_s / network->targets.mean_delay_s);
    }
    for (int arc = 0; arc < nd_arc_count(network); arc++) {
        const nd_link *link = &network->links.items[nd_arc_link(arc)];
        const bool fails =
            nd_arc_exists(network, arc) &&
            nd_link_standing(network, link, nd_queue_bps(&evaluation->loads, network, arc)) !=
                ND_FINE;
        if (fails) {
            planner->excess += miss_of(evaluation->utilization[arc] /
                                       fmin(nd_link_max_utilization(network, link), 1));
        }
        if (seeks_suspects && (fails || mean_is_missed)) {
            suspect(planner, nd_arc_link(arc));
        }
    }
}

/* For each flow that misses, marks the links of the first of its routes that is ever open, and has
 * any to size. */
static void mark_short_links(nd_trial_planner *planner, const nd_evaluation *evaluation) {
    const nd_call_routes *calls = &evaluation->call_routes;
    bool is_served = false;
    for (int index = 0; index < calls->routes.count; index++) {
        const nd_call_route *route = &calls->routes.items[index];
        is_served &= route->is_overflow;
        if (is_served || evaluation->standings[route->flow] != ND_MISSED ||
            nd_route_blocking(&evaluation->blocking, route) == 1) {
            continue;
        }
        for (int hop = route->hops.first; hop < route->hops.first + route->hops.count; hop++) {
            const int link = nd_leader_of(planner->problem, calls->links.items[hop]);
            planner->links[link].is_short = planner->links[link].is_free;
            is_served |= planner->links[link].is_free;
        }
    }
}

static void judge_case(nd_trial_planner *planner, const nd_evaluation *evaluation) {
    int worst = ND_NONE;
    double worst_miss = 0;
    for (int flow = 0; flow < evaluation->matrix->flows.count; flow++) {
        const nd_standing standing = evaluation->standings[flow];
        if ((standing == ND_MISSED || standing == ND_OVERLOADED) &&
            nd_flow_profile(evaluation->matrix, flow)->traffic == planner->traffic) {
            const double miss = standing == ND_MISSED
                                    ? miss_of(nd_flow_strain(evaluation, flow).ratio)
                                    : WORST_MISS;
            planner->excess += miss;
            worst = miss > worst_miss ? flow : worst;
            worst_miss = fmax(worst_miss, miss);
        }
    }
    if (worst != ND_NONE && planner->suspects.count == 0) {
        suspect_flow(planner, evaluation, worst);
    }
    if (planner->traffic == ND_PACKETS) {
        judge_links(planner, evaluation);
    } else if (planner->method != ND_MUTUAL_MODELLED) {
        mark_short_links(planner, evaluation);
    }
    planner->has_mutual_overflow |= nd_has_mutual_overflow(&evaluation->blocking);
    planner->sampled_events += nd_mutual_events(&evaluation->blocking);
}

static void explain(nd_trial_planner *planner, const nd_evaluation *evaluation, nd_notes *reasons) {
    nd_result *said = nd_result_new("size");
    if (said != NULL) {
        nd_say_verdict(evaluation, said);
        const int length = (int)strlen(said->verdict);
        nd_notes_add(reasons, "none was found, even with %s wherever they can be bought. %.*s",
                     planner->problem->is_one_module ? "the largest modules" : "ample sizes",
                     length - (length > 0), said->verdict);
    }
    planner->pool.failed |= said == NULL || said->pool.failed;
    nd_result_free(said);
}

void nd_trial_install(nd_trial_planner *planner, const double *sizes) {
    for (int link = 0; link < planner->network.links.count; link++) {
        const int leader = nd_leader_of(planner->problem, link);
        planner->links[link].is_short = false;
        if (planner->links[leader].is_free) {
            *nd_size_in(&planner->network.links.items[link], planner->traffic) = sizes[leader];
        }
    }
}

/* `unrouted` flows have no path in the state whatever is built. */
static nd_status judge_state(nd_trial_planner *planner, nd_state state, int unrouted,
                             nd_notes *reasons, nd_error *error) {
    const bool held_so_far = planner->excess == 0;
    nd_evaluation evaluation;
    const nd_state sized = nd_state_on(state, &planner->network);
    nd_status status =
        nd_evaluate_by(&sized, planner->method, planner->problem->threads, &evaluation, error);
    if (status == ND_OK) {
        judge_case(planner, &evaluation);
        planner->excess +=
            WORST_MISS * fmax(0, evaluation.totals.flow_counts[ND_UNROUTED] - unrouted);
    }
    if (status == ND_OK && reasons != NULL && held_so_far && planner->excess > 0) {
        explain(planner, &evaluation, reasons);
    }
    if (evaluation.blocking.is_unsettled && reasons == NULL) {
        planner->excess += WORST_MISS * (1 + evaluation.matrix->flows.count);
        status = ND_OK;
    }
    nd_evaluation_free(&evaluation);
    return status;
}

/* A group of one span fails whole, unless it is fixed, and so cannot be given another. */
static bool may_lose_span(const nd_link *link) {
    return link->trunks > 0 && !(link->capacity_bps > 0) &&
           (nd_link_is_bundle(link) || (nd_link_has_spans(link) && !link->fixed));
}

static void take_span(nd_trial_planner *planner, int index, bool *down) {
    nd_link *link = &planner->network.links.items[index];
    down[index] = may_lose_span(link) && nd_spare_members_or_spans(link) < 1;
    if (may_lose_span(link) && !down[index]) {
        *link = nd_link_less_members(&planner->network, link, 1);
    }
}

/* Both halves of a circuit lose the span. */
static nd_status judge_lost_spans(nd_trial_planner *planner, int number, nd_notes *reasons,
                                  nd_error *error) {
    nd_link *links = planner->network.links.items;
    const int count = planner->network.links.count;
    nd_pool pool = {0};
    nd_link *whole = ND_NEW(&pool, nd_link, count);
    bool *down = ND_NEW(&pool, bool, count);
    const nd_state state = {.matrix = planner->problem->cases[number].matrix, .down_links = down};
    nd_status status = ND_MEMORY_STATUS(!pool.failed, error);
    for (int link = 0; status == ND_OK && link < count; link++) {
        if (!may_lose_span(&links[link])) {
            continue;
        }
        memcpy(whole, links, (size_t)count * sizeof *whole);
        memset(down, 0, (size_t)count * sizeof *down);
        for (int other = 0; other < count; other++) {
            if (other == link ||
                (whole[link].circuit != ND_NONE && whole[other].circuit == whole[link].circuit)) {
                take_span(planner, other, down);
            }
        }
        status = judge_state(planner, state, planner->unrouted[number], reasons, error);
        memcpy(links, whole, (size_t)count * sizeof *whole);
    }
    nd_pool_free(&pool);
    return status;
}

nd_status nd_trial_judge(nd_trial_planner *planner, const double *sizes, nd_notes *reasons,
                         nd_error *error) {
    const nd_size_problem *problem = planner->problem;
    nd_trial_install(planner, sizes);
    planner->excess = 0;
    planner->has_mutual_overflow = false;
    planner->suspects.count = 0;
    for (int index = 0; index < problem->case_count; index++) {
        const nd_state *state = &problem->cases[index];
        ND_TRY(judge_state(planner, *state, planner->unrouted[index], reasons, error));
        if (problem->loses_spans && !nd_state_has_failure(state)) {
            ND_TRY(judge_lost_spans(planner, index, reasons, error));
        }
    }
    return ND_MEMORY_STATUS(!planner->pool.failed, error);
}
