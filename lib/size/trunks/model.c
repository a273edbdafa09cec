/* The trunk sizer's view of a problem, and its record of the best plan and bound. */
#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"
#include "numeric/gcd.h"
#include "size/trunks/trunks.h"

/* Blocking below this share of the strictest target is lost in the tolerance. */
#define NEGLIGIBLE 1e-12

enum { ERLANG_WORK = 200 };

/* A route with a share s blocks at most b = target / s. Up to there its blocking, which is concave
 * in its attenuation, lies above the chord of this slope. */
static double chord_slope(double target, double share) {
    const double most = target * ND_LENIENT / share;
    return most / nd_attenuation_of(most);
}

/* `term_of` is by link: its newest term. */
static bool add_terms(nd_trunk_sizer *sizer, nd_trunk_demand *demand, const nd_call_route *route,
                      int *term_of) {
    const int *links = sizer->cases[demand->situation].routes.links.items + route->hops.first;
    const double slope = route->share * chord_slope(demand->target, route->share);
    if (!ND_RESERVE(&sizer->terms, route->hops.count)) {
        return false;
    }
    for (int hop = 0; hop < route->hops.count; hop++) {
        const int link = links[hop];
        if (term_of[link] < demand->terms.first) {
            term_of[link] = sizer->terms.count++;
            demand->terms.count++;
            sizer->terms.items[term_of[link]] = (nd_trunk_term){
                demand->situation * sizer->link_count + link, sizer->demands.count - 1, 0, 0};
        }
        sizer->terms.items[term_of[link]].share += route->share;
        sizer->terms.items[term_of[link]].least_slope += slope;
    }
    return true;
}

static bool add_route(nd_trunk_sizer *sizer, int situation, int number, int *term_of) {
    nd_trunk_case *one = &sizer->cases[situation];
    const nd_call_route *route = &one->routes.routes.items[number];
    for (int hop = 0; hop < route->hops.count; hop++) {
        const int link = one->routes.links.items[route->hops.first + hop];
        sizer->full_erlangs[situation * sizer->link_count + link] +=
            nd_route_erlangs(&one->routes, route);
    }
    sizer->hop_count += route->hops.count;
    one->demand_of_route[number] = ND_NONE;
    const nd_matrix *matrix = one->routes.matrix;
    const double target =
        nd_flow_max_blocking(one->routes.network, nd_flow_profile(matrix, route->flow));
    if (!(target < 1) || matrix->flows.items[route->flow].amount == 0) {
        return true;
    }
    const nd_trunk_demand fresh = {situation, {number, 0}, {sizer->terms.count, 0}, target};
    if ((number == 0 || route[-1].flow != route->flow) && !ND_PUSH(&sizer->demands, fresh)) {
        return false;
    }
    one->demand_of_route[number] = sizer->demands.count - 1;
    nd_trunk_demand *demand = &sizer->demands.items[sizer->demands.count - 1];
    demand->routes.count++;
    return route->share == 0 || add_terms(sizer, demand, route, term_of);
}

static nd_status add_case(nd_trunk_sizer *sizer, int situation, int *term_of) {
    const nd_state given = nd_state_with_targets(
        nd_state_on(sizer->problem->cases[situation], sizer->problem->network), &sizer->pool);
    nd_trunk_case *one = &sizer->cases[situation];
    ND_TRY(nd_call_routes_find(&given, &one->routes, sizer->error));
    ND_TRY(nd_blocking_create(&one->blocking, &one->routes, sizer->error));
    one->demand_of_route = ND_NEW(&sizer->pool, int, one->routes.routes.count);
    bool added = !sizer->pool.failed;
    for (int route = 0; added && route < one->routes.routes.count; route++) {
        added = add_route(sizer, situation, route, term_of);
    }
    return added ? ND_OK : ND_OUT_OF_MEMORY(sizer->error);
}

static bool list_users(nd_trunk_sizer *sizer) {
    int *starts = sizer->user_starts = ND_NEW(&sizer->pool, int, sizer->group_count + 2);
    sizer->users = ND_NEW(&sizer->pool, nd_trunk_term, sizer->terms.count);
    if (sizer->pool.failed) {
        return false;
    }
    for (int i = 0; i < sizer->terms.count; i++) {
        starts[sizer->terms.items[i].group + 2]++;
    }
    for (int group = 0; group < sizer->group_count; group++) {
        starts[group + 2] += starts[group + 1];
    }
    for (int i = 0; i < sizer->terms.count; i++) {
        sizer->users[starts[sizer->terms.items[i].group + 1]++] = sizer->terms.items[i];
    }
    return true;
}

static double most_erlangs(const nd_trunk_sizer *sizer, int link) {
    double erlangs = 0;
    for (int group = link; group < sizer->group_count; group += sizer->link_count) {
        erlangs = fmax(erlangs, sizer->full_erlangs[group]);
    }
    return erlangs;
}

static bool describe_links(nd_trunk_sizer *sizer) {
    double strictest = 1;
    for (int i = 0; i < sizer->demands.count; i++) {
        strictest = fmin(strictest, sizer->demands.items[i].target);
    }
    for (int link = 0; link < sizer->link_count; link++) {
        const nd_link *given = &sizer->problem->network->links.items[link];
        const int half = nd_half_of(sizer->problem, link);
        const double erlangs =
            fmax(most_erlangs(sizer, link), half == ND_NONE ? 0 : most_erlangs(sizer, half));
        const double kept = nd_kept_size(sizer->problem, link, ND_CALLS);
        const double least_trunks =
            fmax(nd_floor_size(sizer->problem, link, ND_CALLS), erlangs > 0);
        if (given->fixed || (erlangs == 0 && least_trunks == kept)) {
            const double limit = isinf(given->trunks) ? NAN : given->trunks;
            sizer->links[link] = (nd_trunk_link){given->fixed ? limit : kept, 0, 1, 1, 0};
            continue;
        }
        const double ample =
            erlangs > 0 ? nd_erlang_b_servers(erlangs, fmax(NEGLIGIBLE * strictest, 1e-305)) : 0;
        const double step = given->trunk_step;
        const double least = ceil((least_trunks - kept) / step);
        sizer->links[link] = (nd_trunk_link){step, step * given->cost_per_trunk, least,
                                             fmax(least, ceil((ample - kept) / step)), kept};
        if (!ND_PUSH(&sizer->open_links, link)) {
            return false;
        }
    }
    return true;
}

/* 0 if some price has more than six decimals. */
static double cost_step(const nd_trunk_sizer *sizer) {
    double step = 0;
    for (int link = 0; link < sizer->link_count; link++) {
        step = nd_whole_gcd(step, sizer->links[link].step_cost * 1e6);
    }
    return isnan(step) ? 0 : step / 1e6;
}

nd_status nd_trunk_sizer_create(nd_trunk_sizer *sizer, const nd_size_problem *problem,
                                nd_error *error) {
    const int link_count = problem->network->links.count;
    *sizer = (nd_trunk_sizer){
        .problem = problem, .link_count = link_count, .best_cost = INFINITY, .error = error};
    if ((double)link_count * problem->case_count > 1e9) {
        return ND_OUT_OF_MEMORY(error);
    }
    sizer->group_count = link_count * problem->case_count;
    sizer->links = ND_NEW(&sizer->pool, nd_trunk_link, link_count);
    sizer->cases = ND_NEW(&sizer->pool, nd_trunk_case, problem->case_count);
    sizer->full_erlangs = ND_NEW(&sizer->pool, double, sizer->group_count);
    sizer->best_steps = ND_NEW(&sizer->pool, double, link_count);
    sizer->trunks = ND_NEW(&sizer->pool, double, link_count);
    int *term_of = ND_NEW(&sizer->pool, int, link_count);
    if (sizer->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int link = 0; link < link_count; link++) {
        term_of[link] = ND_NONE;
    }
    for (int situation = 0; situation < problem->case_count; situation++) {
        ND_TRY(add_case(sizer, situation, term_of));
    }
    if (!list_users(sizer) || !describe_links(sizer)) {
        return ND_OUT_OF_MEMORY(error);
    }
    sizer->cost_step = cost_step(sizer);
    return ND_OK;
}

void nd_trunk_sizer_free(nd_trunk_sizer *sizer) {
    for (int i = 0; sizer->cases != NULL && i < sizer->problem->case_count; i++) {
        nd_blocking_free(&sizer->cases[i].blocking);
        nd_call_routes_free(&sizer->cases[i].routes);
    }
    free(sizer->open_links.items);
    free(sizer->demands.items);
    free(sizer->terms.items);
    nd_pool_free(&sizer->pool);
}

bool nd_trunk_stopped(nd_trunk_sizer *sizer) {
    if (sizer->pool.failed && sizer->status == ND_OK) {
        sizer->status = ND_OUT_OF_MEMORY(sizer->error);
    }
    return sizer->status != ND_OK || !nd_exceeds(sizer->best_cost, sizer->bound) ||
           nd_watch_expired(&sizer->problem->watch);
}

double nd_trunk_attenuation(nd_trunk_sizer *sizer, int link, double erlangs, double steps) {
    const double trunks = nd_trunks_at(&sizer->links[link], steps);
    if (erlangs == 0 || isnan(trunks)) {
        return 0;
    }
    sizer->work += ERLANG_WORK;
    const nd_loss loss = nd_erlang_b_loss(erlangs, trunks);
    return loss.blocking < 0.5 ? -log1p(-loss.blocking) : -log(loss.passing);
}

double nd_trunk_steps_for(nd_trunk_sizer *sizer, int link, double erlangs, double attenuation) {
    const nd_trunk_link *range = &sizer->links[link];
    if (range->least == range->most || !(attenuation > 0)) {
        return range->most;
    }
    sizer->work += 5 * ERLANG_WORK;
    const double trunks =
        isinf(attenuation) ? 0 : nd_erlang_b_servers(erlangs, nd_blocking_of(attenuation));
    return fmin(fmax(ceil((trunks - range->kept_trunks) / range->step_trunks), range->least),
                range->most);
}

double nd_trunk_cost(const nd_trunk_sizer *sizer, const double *steps) {
    double cost = 0;
    for (int link = 0; link < sizer->link_count; link++) {
        cost += steps[link] * sizer->links[link].step_cost;
    }
    return cost;
}

void nd_trunk_record_plan(nd_trunk_sizer *sizer, const double *steps) {
    const double cost = nd_trunk_cost(sizer, steps);
    if (cost <= sizer->best_cost) {
        memcpy(sizer->best_steps, steps, (size_t)sizer->link_count * sizeof *steps);
        sizer->best_cost = cost;
        nd_size_progress(&sizer->problem->watch, ND_CALLS, sizer->best_cost, sizer->bound);
    }
}

void nd_trunk_record_bound(nd_trunk_sizer *sizer, double bound) {
    if (sizer->cost_step > 0) {
        bound = sizer->cost_step * ceil(bound / sizer->cost_step * (1 - 1e-12));
    }
    if (bound > sizer->bound) {
        sizer->bound = fmin(bound, sizer->best_cost);
        nd_size_progress(&sizer->problem->watch, ND_CALLS, sizer->best_cost, sizer->bound);
    }
}
