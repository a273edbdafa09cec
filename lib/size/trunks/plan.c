/* Changing a plan a step at a time. Moves are chosen with the loads held still, which is quick, and
 * only the loss model itself says whether a plan meets the targets. */
#include <string.h>

#include "base/text/number.h"
#include "size/trunks/trunks.h"

/* A little inside the tolerance, since the final check solves the model from another start. */
#define ACCEPTED (1 + 0.9 * ND_TOLERANCE)

enum { SETTLE_ROUNDS = 30, HOP_WORK = 5, MOST_PATIENCES = 4 };

nd_trunk_plan nd_trunk_plan_new(nd_trunk_sizer *sizer) {
    return (nd_trunk_plan){
        .steps = ND_NEW(&sizer->pool, double, sizer->link_count),
        .offered = ND_NEW(&sizer->pool, double, sizer->group_count),
        .attenuation = ND_NEW(&sizer->pool, double, sizer->group_count),
        .slack = ND_NEW(&sizer->pool, double, sizer->demands.count),
    };
}

static void copy_plan(nd_trunk_sizer *sizer, nd_trunk_plan *copy, const nd_trunk_plan *plan) {
    memcpy(copy->steps, plan->steps, (size_t)sizer->link_count * sizeof(double));
    memcpy(copy->offered, plan->offered, (size_t)sizer->group_count * sizeof(double));
    memcpy(copy->attenuation, plan->attenuation, (size_t)sizer->group_count * sizeof(double));
    memcpy(copy->slack, plan->slack, (size_t)sizer->demands.count * sizeof(double));
    sizer->work += 1000 + sizer->demands.count + sizer->group_count;
}

static void solve_case(nd_trunk_sizer *sizer, int situation, nd_trunk_plan *plan) {
    nd_blocking *blocking = &sizer->cases[situation].blocking;
    sizer->status = nd_blocking_solve(blocking, sizer->trunks, sizer->error);
    sizer->work += (blocking->iterations + 1.0) *
                   (HOP_WORK * blocking->routes->links.count + 200.0 * sizer->link_count);
    for (int link = 0; link < sizer->link_count; link++) {
        const int group = situation * sizer->link_count + link;
        plan->offered[group] = blocking->offered_erlangs[link];
        plan->attenuation[group] =
            nd_trunk_attenuation(sizer, link, plan->offered[group], plan->steps[link]);
    }
}

static double slack_of(const nd_trunk_sizer *sizer, const nd_trunk_demand *demand) {
    const nd_trunk_case *one = &sizer->cases[demand->situation];
    double blocking = 0;
    for (int i = 0; i < demand->routes.count; i++) {
        const nd_call_route *route = &one->routes.routes.items[demand->routes.first + i];
        blocking += route->share * nd_route_blocking(&one->blocking, route);
    }
    const double most = 1 - 1e-15;
    return nd_attenuation_of(fmin(demand->target * ACCEPTED, most)) -
           nd_attenuation_of(fmin(blocking, most));
}

bool nd_trunk_evaluate(nd_trunk_sizer *sizer, nd_trunk_plan *plan) {
    for (int link = 0; link < sizer->link_count; link++) {
        sizer->trunks[link] = nd_trunks_at(&sizer->links[link], plan->steps[link]);
    }
    for (int i = 0; sizer->status == ND_OK && i < sizer->problem->case_count; i++) {
        solve_case(sizer, i, plan);
    }
    if (sizer->status != ND_OK) {
        return false;
    }
    bool met = true;
    for (int i = 0; i < sizer->demands.count; i++) {
        plan->slack[i] = slack_of(sizer, &sizer->demands.items[i]);
        met = met && plan->slack[i] >= 0;
    }
    sizer->work += 50.0 * sizer->demands.count;
    if (met) {
        nd_trunk_record_plan(sizer, plan->steps);
    }
    return met;
}

static void resize(nd_trunk_sizer *sizer, nd_trunk_plan *plan, int link, double steps) {
    plan->steps[link] = steps;
    for (int group = link; group < sizer->group_count; group += sizer->link_count) {
        const double now = nd_trunk_attenuation(sizer, link, plan->offered[group], steps);
        const double rise = now - plan->attenuation[group];
        plan->attenuation[group] = now;
        for (int i = sizer->user_starts[group]; i < sizer->user_starts[group + 1]; i++) {
            plan->slack[sizer->users[i].demand] -= sizer->users[i].share * rise;
        }
        sizer->work += 2 * (sizer->user_starts[group + 1] - sizer->user_starts[group]);
    }
}

/* How much of what the demands lack one more step would make good. */
static double relief(nd_trunk_sizer *sizer, const nd_trunk_plan *plan, int link) {
    double sum = 0;
    for (int group = link; group < sizer->group_count; group += sizer->link_count) {
        const double fall =
            plan->attenuation[group] -
            nd_trunk_attenuation(sizer, link, plan->offered[group], plan->steps[link] + 1);
        for (int i = sizer->user_starts[group]; i < sizer->user_starts[group + 1]; i++) {
            const double slack = plan->slack[sizer->users[i].demand];
            sum += slack < 0 ? fmin(-slack, sizer->users[i].share * fall) : 0;
        }
        sizer->work += 2 * (sizer->user_starts[group + 1] - sizer->user_starts[group]);
    }
    return sum;
}

/* The link of a demand, other than `spared`, that gives most relief for the money; or ND_NONE. */
static int best_addition(nd_trunk_sizer *sizer, const nd_trunk_plan *plan, int demand, int spared) {
    const nd_span terms = sizer->demands.items[demand].terms;
    int best = ND_NONE;
    double best_worth = 0;
    for (int i = terms.first; i < terms.first + terms.count; i++) {
        const int link = sizer->terms.items[i].group % sizer->link_count;
        if (link == spared || plan->steps[link] >= sizer->links[link].most) {
            continue;
        }
        const double worth = relief(sizer, plan, link) / fmax(sizer->links[link].step_cost, 1e-100);
        if (worth > best_worth) {
            best = link;
            best_worth = worth;
        }
    }
    return best;
}

/* False if a target stays out of reach, or the repair would cost more than `budget`. */
static bool repair(nd_trunk_sizer *sizer, nd_trunk_plan *plan, int spared, double budget) {
    for (int demand = 0; demand < sizer->demands.count; demand++) {
        while (plan->slack[demand] < 0) {
            const int link = best_addition(sizer, plan, demand, spared);
            if (link == ND_NONE || budget < 0 || nd_watch_expired(&sizer->problem->watch)) {
                return false;
            }
            resize(sizer, plan, link, plan->steps[link] + 1);
            budget -= sizer->links[link].step_cost;
        }
    }
    return true;
}

/* The attenuation that the group's demands can still bear; or any value under `enough`. */
static double room_of(nd_trunk_sizer *sizer, const nd_trunk_plan *plan, int group, double enough) {
    double room = INFINITY;
    int i = sizer->user_starts[group];
    for (; room >= enough && i < sizer->user_starts[group + 1]; i++) {
        const double slack = plan->slack[sizer->users[i].demand];
        if (slack < room * sizer->users[i].share) {
            room = slack / sizer->users[i].share;
        }
    }
    sizer->work += 2 * (i - sizer->user_starts[group]);
    return room;
}

/* Takes from a link all that it can spare. True if that was anything. */
static bool trim_link(nd_trunk_sizer *sizer, nd_trunk_plan *plan, int link) {
    const double steps = plan->steps[link];
    double needed = sizer->links[link].least;
    for (int group = link; needed < steps && group < sizer->group_count;
         group += sizer->link_count) {
        const double offered = plan->offered[group];
        const double now = plan->attenuation[group];
        const double rise = nd_trunk_attenuation(sizer, link, offered, steps - 1) - now;
        const double room = room_of(sizer, plan, group, rise);
        needed = room < rise ? steps
                             : fmax(needed, nd_trunk_steps_for(sizer, link, offered, now + room));
    }
    if (needed < steps) {
        resize(sizer, plan, link, needed);
    }
    return needed < steps;
}

/* Every link that has a price, in turn from the `first` open one. */
static bool trim(nd_trunk_sizer *sizer, nd_trunk_plan *plan, int first) {
    bool trimmed = false;
    for (int i = 0; i < sizer->open_links.count; i++) {
        const int link = sizer->open_links.items[(first + i) % sizer->open_links.count];
        if (sizer->links[link].step_cost > 0 && trim_link(sizer, plan, link)) {
            trimmed = true;
        }
    }
    return trimmed;
}

void nd_trunk_settle(nd_trunk_sizer *sizer, nd_trunk_plan *plan) {
    int successes = 0;
    for (int round = 0; round < SETTLE_ROUNDS && !nd_trunk_stopped(sizer); round++) {
        if (nd_trunk_evaluate(sizer, plan)) {
            if (++successes == 3 || !trim(sizer, plan, 0)) {
                return;
            }
            continue;
        }
        /* Added trunks let more calls through to the other links. Aiming ever further past the
         * targets ends the chase. */
        for (int i = 0; round >= 3 && i < sizer->demands.count; i++) {
            plan->slack[i] *= plan->slack[i] < 0 ? 1 + 0.25 * round : 1;
        }
        if (sizer->status != ND_OK || !repair(sizer, plan, ND_NONE, INFINITY)) {
            return;
        }
    }
}

static bool start_from_best(nd_trunk_sizer *sizer, nd_trunk_plan *plan) {
    memcpy(plan->steps, sizer->best_steps, (size_t)sizer->link_count * sizeof(double));
    return nd_trunk_evaluate(sizer, plan);
}

/* Moves a step off one link, or onto it, and adjusts the others. True if the plan is then no
 * dearer, and meets the targets. */
static bool try_move(nd_trunk_sizer *sizer, nd_trunk_plan *plan, nd_random *random) {
    const int place = nd_random_below(random, sizer->open_links.count);
    const int link = sizer->open_links.items[place];
    const nd_trunk_link *range = &sizer->links[link];
    const double before = plan->steps[link];
    const double after = before + (nd_random_below(random, 3) == 0 ? 1 : -1);
    if (after < range->least || after > range->most) {
        return false;
    }
    resize(sizer, plan, link, after);
    /* Thinning may make good a near miss, which loads that are held still cannot show. */
    const bool gambles = after < before && nd_random_below(random, 8) == 0;
    if (!gambles) {
        if (!repair(sizer, plan, link, 4 * range->step_cost)) {
            return false;
        }
        trim(sizer, plan, place + 1);
    }
    return plan->steps[link] != before && nd_trunk_cost(sizer, plan->steps) <= sizer->best_cost &&
           nd_trunk_evaluate(sizer, plan);
}

void nd_trunk_exchange(nd_trunk_sizer *sizer, double patience) {
    nd_trunk_plan plan = nd_trunk_plan_new(sizer);
    nd_trunk_plan candidate = nd_trunk_plan_new(sizer);
    if (nd_trunk_stopped(sizer) || isinf(sizer->best_cost) || sizer->open_links.count == 0 ||
        !start_from_best(sizer, &plan)) {
        return;
    }
    nd_random random = {1};
    const double end = sizer->work + MOST_PATIENCES * patience;
    double give_up = sizer->work + patience;
    while (sizer->work < fmin(give_up, end) && !nd_trunk_stopped(sizer)) {
        const double cost = sizer->best_cost;
        copy_plan(sizer, &candidate, &plan);
        if (try_move(sizer, &candidate, &random)) {
            copy_plan(sizer, &plan, &candidate);
        }
        if (nd_exceeds(cost, sizer->best_cost)) {
            give_up = sizer->work + patience;
        }
    }
}

void nd_trunk_trim_free_links(nd_trunk_sizer *sizer, nd_trunk_plan *plan) {
    bool is_best = false;
    for (int i = 0; i < sizer->open_links.count; i++) {
        const int link = sizer->open_links.items[i];
        if (sizer->links[link].step_cost > 0) {
            continue;
        }
        if (nd_watch_expired(&sizer->problem->watch) ||
            (!is_best && !start_from_best(sizer, plan))) {
            return;
        }
        is_best = !trim_link(sizer, plan, link) || nd_trunk_evaluate(sizer, plan);
    }
}
