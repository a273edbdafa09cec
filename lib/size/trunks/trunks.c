/* Least-cost trunks under end-to-end blocking targets: the order of the work, and the answer. */
#include "size/trunks/trunks.h"

#include <string.h>

#include "base/text/number.h"
#include "base/text/quantity.h"

/* Limits on work, in the units of sizer->work. */
#define EXCHANGE_WORK_PER_LINK 5e6
#define MOST_EXCHANGE_WORK 1e9
#define EXACT_WORK 1e9

enum {
    NARROWING_ROUNDS = 6,
    PROPOSAL_ROUNDS = 4,
    MOST_LINKS_TO_BRANCH = 150,
    MOST_LINKS_TO_SEARCH = 40,
    BRANCHING_WORK = 4000000,
};

/* Gives the open links of a route equal parts of the attenuation that its fixed links leave. False
 * if they leave none. */
static bool split_target(nd_trunk_sizer *sizer, const nd_trunk_demand *demand, int route,
                         const double *fixed, double *parts) {
    const nd_call_routes *routes = &sizer->cases[demand->situation].routes;
    const nd_span hops = routes->routes.items[route].hops;
    const int *links = routes->links.items + hops.first;
    const int base = demand->situation * sizer->link_count;
    double left = nd_attenuation_of(demand->target);
    int open_count = 0;
    for (int hop = 0; hop < hops.count; hop++) {
        left -= fixed[base + links[hop]];
        open_count += !sizer->problem->network->links.items[links[hop]].fixed;
    }
    for (int hop = 0; open_count > 0 && hop < hops.count; hop++) {
        parts[base + links[hop]] = fmin(parts[base + links[hop]], left / open_count);
    }
    return left > 0;
}

static void match_halves(const nd_trunk_sizer *sizer, double *steps) {
    for (int link = 0; link < sizer->link_count; link++) {
        const int half = nd_half_of(sizer->problem, link);
        steps[link] = half == ND_NONE ? steps[link] : fmax(steps[link], steps[half]);
    }
}

/* What one half of a circuit needs in every plan, the other needs too. */
static void share_needs(nd_trunk_sizer *sizer, nd_trunk_box *box) {
    match_halves(sizer, box->least);
    for (int link = 0; link < sizer->link_count; link++) {
        if (nd_half_of(sizer->problem, link) != ND_NONE) {
            sizer->links[link].least = fmin(box->least[link], sizer->links[link].most);
        }
    }
}

/* Sizes each link alone, for its unthinned load and its strictest part of a target. Thinning only
 * lowers loads, so if this is true the plan meets the targets under every loss model. */
static bool size_link_by_link(nd_trunk_sizer *sizer, nd_trunk_plan *plan, bool heeds_fixed) {
    double *fixed = plan->attenuation;
    double *parts = plan->offered;
    for (int group = 0; group < sizer->group_count; group++) {
        const int link = group % sizer->link_count;
        const bool is_fixed = heeds_fixed && sizer->problem->network->links.items[link].fixed;
        fixed[group] =
            is_fixed ? nd_trunk_attenuation(sizer, link, sizer->full_erlangs[group], 1) : 0;
        parts[group] = INFINITY;
        plan->steps[link] = 0;
    }
    bool sure = true;
    for (int i = 0; i < sizer->demands.count; i++) {
        const nd_trunk_demand *demand = &sizer->demands.items[i];
        for (int k = 0; k < demand->routes.count; k++) {
            sure = split_target(sizer, demand, demand->routes.first + k, fixed, parts) && sure;
        }
    }
    for (int group = 0; group < sizer->group_count; group++) {
        const int link = group % sizer->link_count;
        const double steps =
            nd_trunk_steps_for(sizer, link, sizer->full_erlangs[group], parts[group]);
        plan->steps[link] = fmax(plan->steps[link], steps);
    }
    match_halves(sizer, plan->steps);
    return sure;
}

static int node_limit(const nd_trunk_sizer *sizer) {
    if (nd_trunk_is_large(sizer, MOST_LINKS_TO_BRANCH)) {
        return 0;
    }
    const double node_work = 2000 + 100.0 * sizer->group_count + 0.1 * sizer->terms.count;
    return (int)(BRANCHING_WORK / node_work);
}

/* Solves at the plan's loads, and again at the loads that this gives, while it pays. */
static void improve_by_programs(nd_trunk_sizer *sizer, nd_trunk_plan *plan, nd_trunk_box *scratch,
                                int rounds, int nodes) {
    for (int round = 0; round < rounds && !nd_trunk_stopped(sizer); round++) {
        const double before = sizer->best_cost;
        if (isfinite(before)) {
            memcpy(plan->steps, sizer->best_steps, (size_t)sizer->link_count * sizeof(double));
        }
        nd_trunk_evaluate(sizer, plan);
        if (nd_trunk_stopped(sizer) || !nd_trunk_propose(sizer, plan, scratch, nodes)) {
            return;
        }
        nd_trunk_settle(sizer, plan);
        if (!(sizer->best_cost < before * (1 - 1e-4))) {
            return;
        }
    }
}

static void narrow_root(nd_trunk_sizer *sizer, nd_trunk_box *box) {
    for (int round = 0; round < NARROWING_ROUNDS && (round == 0 || !nd_trunk_stopped(sizer));
         round++) {
        const bool possible = nd_trunk_box_narrow(sizer, box, 1);
        if (possible) {
            share_needs(sizer, box);
        }
        nd_trunk_record_bound(sizer, possible ? nd_trunk_cost(sizer, box->least) : INFINITY);
    }
}

static void optimize(nd_trunk_sizer *sizer, nd_trunk_plan *plan, nd_trunk_box *box) {
    nd_trunk_box scratch = nd_trunk_box_new(sizer);
    nd_trunk_prices prices = {ND_NEW(&sizer->pool, double, sizer->group_count), 0};
    const int open_count = sizer->open_links.count;
    narrow_root(sizer, box);
    nd_trunk_settle(sizer, plan);
    if (isinf(sizer->best_cost) && !nd_trunk_stopped(sizer)) {
        /* Small links thin the load on the fixed ones, which may be what these need. */
        memcpy(plan->steps, box->least, (size_t)sizer->link_count * sizeof(double));
        nd_trunk_settle(sizer, plan);
    }
    improve_by_programs(sizer, plan, &scratch, 1, 0);
    if (!nd_trunk_stopped(sizer)) {
        nd_trunk_prove(sizer, box, node_limit(sizer), &prices);
    }
    improve_by_programs(sizer, plan, &scratch, PROPOSAL_ROUNDS, node_limit(sizer));
    const double patience = EXCHANGE_WORK_PER_LINK * open_count * fmin(1, open_count / 50.0);
    nd_trunk_exchange(sizer, fmin(patience, MOST_EXCHANGE_WORK));
    if ((open_count <= MOST_LINKS_TO_SEARCH || isinf(sizer->best_cost)) &&
        !nd_trunk_stopped(sizer)) {
        nd_trunk_search(sizer, box, &prices, EXACT_WORK);
    }
    if (sizer->cut_short) {
        nd_trunk_exchange(sizer, INFINITY);
    }
}

static void explain_demand(const nd_trunk_sizer *sizer, const nd_trunk_term *term,
                           nd_notes *warnings) {
    const nd_network *network = sizer->problem->network;
    const nd_trunk_demand *demand = &sizer->demands.items[term->demand];
    const nd_call_routes *routes = &sizer->cases[demand->situation].routes;
    const int link = term->group % sizer->link_count;
    const double trunks = sizer->links[link].step_trunks;
    nd_flow_name room;
    nd_notes_add(
        warnings,
        "%s: flow %s has a blocking target of %s, and crosses the fixed link %s, which has "
        "%.0f trunk%s for %s",
        isinf(sizer->bound) ? "no trunk plan meets the targets"
                            : "no trunk plan was found, though one may exist",
        nd_flow_id(network, routes->matrix, routes->routes.items[demand->routes.first].flow, &room),
        nd_show(ND_PROBABILITY, demand->target).text, nd_link_id(network, link), trunks,
        nd_plural(trunks), nd_show(ND_LOAD, sizer->full_erlangs[term->group]).text);
}

/* Names the fixed link that, unthinned, takes the largest part of some flow's target. */
static void explain_failure(nd_trunk_sizer *sizer, const nd_trunk_box *box, nd_notes *warnings) {
    const nd_trunk_term *worst = NULL;
    double worst_part = -1;
    for (int i = 0; i < sizer->terms.count; i++) {
        const nd_trunk_term *term = &sizer->terms.items[i];
        const int link = term->group % sizer->link_count;
        if (!sizer->problem->network->links.items[link].fixed ||
            (box->missed != ND_NONE && box->missed != term->demand)) {
            continue;
        }
        const double part = term->share / sizer->demands.items[term->demand].target *
                            nd_trunk_attenuation(sizer, link, sizer->full_erlangs[term->group], 1);
        if (part > worst_part) {
            worst = term;
            worst_part = part;
        }
    }
    if (worst != NULL) {
        explain_demand(sizer, worst, warnings);
    } else {
        nd_notes_add(warnings, "no trunk plan was found that meets the blocking targets");
    }
}

static void write_answer(const nd_trunk_sizer *sizer, const double *steps, nd_layer_plan *answer) {
    for (int link = 0; link < sizer->link_count; link++) {
        answer->sizes[link] = nd_trunks_at(&sizer->links[link], steps[link]);
        answer->costs[link] = steps[link] * sizer->links[link].step_cost;
    }
    answer->feasible = isfinite(sizer->best_cost);
    answer->lower_bound = isfinite(sizer->bound) ? fmin(sizer->bound, sizer->best_cost) : NAN;
    const bool is_open = nd_exceeds(sizer->best_cost, sizer->bound);
    answer->stop =
        nd_stop_reason(&sizer->problem->watch,
                       isinf(sizer->bound) || (answer->feasible && !is_open), sizer->cut_short);
    if (is_open && nd_watch_expired(&sizer->problem->watch)) {
        nd_notes_add(answer->warnings, "the search for trunks was stopped early: more time may "
                                       "give a better plan or bound");
    }
}

static nd_status size_trunks(nd_trunk_sizer *sizer, nd_layer_plan *answer) {
    nd_trunk_plan plan = nd_trunk_plan_new(sizer);
    nd_trunk_box box = nd_trunk_box_new(sizer);
    ND_TRY_MEMORY(!sizer->pool.failed, sizer->error);
    answer->baseline_cost = NAN;
    if (size_link_by_link(sizer, &plan, true)) {
        nd_trunk_record_plan(sizer, plan.steps);
        answer->baseline_cost = sizer->best_cost;
    } else {
        nd_trunk_evaluate(sizer, &plan);
    }
    optimize(sizer, &plan, &box);
    if (isfinite(sizer->best_cost)) {
        nd_trunk_trim_free_links(sizer, &plan);
    } else {
        explain_failure(sizer, &box, answer->warnings);
        /* Something to show: the other links as they would be if the fixed ones were ample. */
        size_link_by_link(sizer, &plan, false);
        memcpy(sizer->best_steps, plan.steps, (size_t)sizer->link_count * sizeof(double));
    }
    write_answer(sizer, sizer->best_steps, answer);
    return sizer->pool.failed ? ND_OUT_OF_MEMORY(sizer->error) : sizer->status;
}

nd_status nd_size_trunks(const nd_size_problem *problem, nd_layer_plan *plan, nd_error *error) {
    nd_trunk_sizer sizer;
    nd_status status = nd_trunk_sizer_create(&sizer, problem, error);
    if (status == ND_OK) {
        status = size_trunks(&sizer, plan);
    }
    nd_trunk_sizer_free(&sizer);
    return status;
}
