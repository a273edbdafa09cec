/* The trunks that pay for themselves. From a plan that meets the targets, each group is moved up or
 * down while trunks and calls together cost less, then with the groups that make way for it. Where
 * few plans have trunks that cost less than that total, all of them are tried, which is a proof. */
#include <math.h>
#include <string.h>

#include "size/circuits.h"
#include "size/trial_plan.h"
#include "size/trunks/call_costs.h"

/* Plans times matrices, and links. */
#define MOST_PROOF_WORK 1e5
#define WORTHWHILE 1e-10

enum { MOST_REPAIRS = 4 };

typedef struct {
    double *sizes; /* by link */
    double cost;   /* of trunks and calls */
} priced_plan;

typedef struct {
    nd_trial_planner planner;
    int link_count;
    nd_ints open; /* the links whose size is to be chosen */
    priced_plan best, side;
    double *call_costs; /* scratch by link */
    nd_error *error;
} economy;

static const nd_link *link_of(const economy *job, int link) {
    return &job->planner.network.links.items[link];
}

static bool is_stopped(const economy *job) {
    return nd_watch_expired(&job->planner.problem->watch);
}

static double least_size(const economy *job, int link) {
    const double floor_size = nd_floor_size(job->planner.problem, link, ND_CALLS);
    return floor_size > 0 ? nd_trial_buy(&job->planner, link, floor_size).capacity_bps : 0;
}

static double trunk_cost(const economy *job, const double *sizes) {
    double cost = 0;
    for (int at = 0; at < job->open.count; at++) {
        const int link = job->open.items[at];
        const double kept = job->planner.links[link].kept;
        cost += (sizes[link] - kept) * link_of(job, link)->cost_per_trunk +
                (sizes[link] > 0 && kept == 0 ? link_of(job, link)->setup_cost : 0);
    }
    return cost;
}

/* INFINITY if the sizes miss a target, or cost `limit` or more. The dearest test comes last. */
static nd_status price(economy *job, const double *sizes, double limit, double *cost) {
    double sum = trunk_cost(job, sizes);
    *cost = INFINITY;
    limit *= 1 - WORTHWHILE;
    if (sum >= limit) {
        return ND_OK;
    }
    nd_trial_install(&job->planner, sizes);
    if (nd_find_call_costs(&job->planner.network, job->call_costs, job->error) != ND_OK) {
        /* Blocking that does not converge is a miss, and the judge tells it from a failure. */
        ND_TRY(nd_trial_judge(&job->planner, sizes, NULL, job->error));
        return job->planner.excess > 0 ? ND_OK : ND_OUT_OF_MEMORY(job->error);
    }
    for (int link = 0; link < job->link_count; link++) {
        sum += job->call_costs[link];
    }
    if (sum < limit) {
        ND_TRY(nd_trial_judge(&job->planner, sizes, NULL, job->error));
        *cost = job->planner.excess == 0 ? sum : INFINITY;
    }
    return ND_OK;
}

static void copy_plan(const economy *job, priced_plan *to, const priced_plan *from) {
    memcpy(to->sizes, from->sizes, (size_t)job->link_count * sizeof *to->sizes);
    to->cost = from->cost;
}

/* Keeps the sizes of the side plan if they are the best so far. */
static nd_status offer_side(economy *job) {
    ND_TRY(price(job, job->side.sizes, job->best.cost, &job->side.cost));
    if (job->side.cost < job->best.cost) {
        copy_plan(job, &job->best, &job->side);
    }
    return ND_OK;
}

/* Moves one group in one direction while that pays, in strides that double and then halve. */
static nd_status slide(economy *job, priced_plan *plan, int link, int direction) {
    const double step = direction * link_of(job, link)->trunk_step;
    bool is_widening = true;
    for (double stride = 1; stride >= 1 && !is_stopped(job);) {
        const double size = plan->sizes[link];
        double cost = INFINITY;
        plan->sizes[link] = fmax(size + stride * step, least_size(job, link));
        ND_TRY(plan->sizes[link] == size ? ND_OK : price(job, plan->sizes, plan->cost, &cost));
        is_widening &= cost < plan->cost;
        plan->sizes[link] = cost < plan->cost ? plan->sizes[link] : size;
        plan->cost = fmin(plan->cost, cost);
        stride *= is_widening ? 2 : 0.5;
    }
    return ND_OK;
}

static nd_status slide_each(economy *job) {
    for (double before = INFINITY; job->best.cost < before;) {
        before = job->best.cost;
        for (int at = 0; at < job->open.count; at++) {
            ND_TRY(slide(job, &job->best, job->open.items[at], 1));
            ND_TRY(slide(job, &job->best, job->open.items[at], -1));
        }
        nd_size_progress(&job->planner.problem->watch, ND_CALLS, job->best.cost, NAN);
    }
    return ND_OK;
}

/* A route of several closed groups carries nothing until all are open, so all are opened at once,
 * each to a share of its load. */
static nd_status open_all(economy *job) {
    for (int quarters = 2; quarters <= 5 && !is_stopped(job); quarters++) {
        copy_plan(job, &job->side, &job->best);
        for (int at = 0; at < job->open.count; at++) {
            const int link = job->open.items[at];
            const double need = job->planner.links[link].load * quarters / 4;
            job->side.sizes[link] =
                fmax(job->side.sizes[link], nd_trial_buy(&job->planner, link, need).capacity_bps);
        }
        ND_TRY(price(job, job->side.sizes, INFINITY, &job->side.cost));
        for (int at = 0; quarters == 4 && isfinite(job->side.cost) && at < job->open.count; at++) {
            ND_TRY(slide(job, &job->side, job->open.items[at], -1));
        }
        if (job->side.cost < job->best.cost) {
            copy_plan(job, &job->best, &job->side);
        }
    }
    return ND_OK;
}

/* Gives a step to each group, but `spared`, that the worst miss of the side plan points to. */
static nd_status repair_side(economy *job, int spared) {
    ND_TRY(price(job, job->side.sizes, INFINITY, &job->side.cost));
    for (int round = 0; isinf(job->side.cost) && round < MOST_REPAIRS; round++) {
        for (int at = 0; at < job->planner.suspects.count; at++) {
            const int link = job->planner.suspects.items[at];
            job->side.sizes[link] += link == spared ? 0 : link_of(job, link)->trunk_step;
        }
        ND_TRY(price(job, job->side.sizes, INFINITY, &job->side.cost));
    }
    return ND_OK;
}

/* Moves one group a step, whatever that costs, and lets the others follow. */
static nd_status push(economy *job, int link, int direction) {
    copy_plan(job, &job->side, &job->best);
    job->side.sizes[link] += direction * link_of(job, link)->trunk_step;
    if (job->side.sizes[link] < least_size(job, link)) {
        return ND_OK;
    }
    ND_TRY(repair_side(job, link));
    for (int at = 0; isfinite(job->side.cost) && at < job->open.count; at++) {
        if (job->open.items[at] != link) {
            ND_TRY(slide(job, &job->side, job->open.items[at], -1));
            ND_TRY(slide(job, &job->side, job->open.items[at], 1));
        }
    }
    if (job->side.cost < job->best.cost * (1 - WORTHWHILE)) {
        copy_plan(job, &job->best, &job->side);
    }
    return ND_OK;
}

static nd_status improve(economy *job) {
    ND_TRY(open_all(job));
    for (double before = INFINITY; job->best.cost < before;) {
        ND_TRY(slide_each(job));
        before = job->best.cost;
        for (int at = 0; at < job->open.count && !is_stopped(job); at++) {
            ND_TRY(push(job, job->open.items[at], 1));
            ND_TRY(push(job, job->open.items[at], -1));
        }
    }
    return ND_OK;
}

/* A link that no route takes might serve once another is closed, and set-up costs follow the use
 * of a link: neither is in the search. */
static bool can_try_all(const economy *job) {
    double work = (double)job->planner.network.matrices.count * job->link_count;
    for (int link = 0; link < job->link_count; link++) {
        const nd_link *given = &job->planner.problem->network->links.items[link];
        if (given->setup_cost > 0 ||
            (!given->fixed && nd_link_is_built(given, ND_CALLS) &&
             !job->planner.links[nd_leader_of(job->planner.problem, link)].is_free)) {
            return false;
        }
    }
    for (int at = 0; at < job->open.count; at++) {
        const nd_link *link = link_of(job, job->open.items[at]);
        work *= (job->best.cost / (link->cost_per_trunk * link->trunk_step) + at + 1) / (at + 1);
    }
    return work <= MOST_PROOF_WORK;
}

/* Counts through the plans whose trunks alone cost less than the best, as an odometer does. */
static nd_status try_all(economy *job) {
    double *sizes = job->side.sizes;
    for (int at = 0; at < job->open.count; at++) {
        sizes[job->open.items[at]] = least_size(job, job->open.items[at]);
    }
    for (int at = 0; at < job->open.count && !is_stopped(job);) {
        ND_TRY(offer_side(job));
        for (at = 0; at < job->open.count; at++) {
            const int link = job->open.items[at];
            sizes[link] += link_of(job, link)->trunk_step;
            if (trunk_cost(job, sizes) < job->best.cost) {
                break;
            }
            sizes[link] = least_size(job, link);
        }
    }
    return ND_OK;
}

static nd_status run(economy *job, const double *start, bool *is_proven) {
    nd_pool *pool = &job->planner.pool;
    job->best.sizes = ND_NEW(pool, double, job->link_count);
    job->side.sizes = ND_NEW(pool, double, job->link_count);
    job->call_costs = ND_NEW(pool, double, job->link_count);
    job->open.items = ND_NEW(pool, int, job->link_count);
    ND_TRY_MEMORY(!pool->failed, job->error);
    for (int link = 0; link < job->link_count; link++) {
        job->best.sizes[link] = job->side.sizes[link] = start[link];
        if (job->planner.links[link].is_free) {
            job->open.items[job->open.count++] = link;
        }
    }
    job->planner.method = ND_MUTUAL_CAUTIOUS;
    ND_TRY(price(job, start, INFINITY, &job->best.cost));
    ND_TRY(improve(job));
    if (job->planner.sampled_events == 0 && can_try_all(job)) {
        ND_TRY(try_all(job));
        *is_proven = !is_stopped(job) && job->planner.sampled_events == 0;
    }
    return ND_OK;
}

/* Each half of a circuit pays its own price. */
static void hand_over(const economy *job, const nd_network *network, bool is_proven,
                      nd_layer_plan *plan) {
    for (int link = 0; isfinite(job->best.cost) && link < job->link_count; link++) {
        const int leader = nd_leader_of(job->planner.problem, link);
        if (job->planner.links[leader].is_free) {
            plan->sizes[link] = job->best.sizes[leader];
            plan->costs[link] = (plan->sizes[link] - job->planner.links[leader].kept) *
                                network->links.items[link].cost_per_trunk;
        }
    }
    plan->lower_bound = is_proven ? nd_layer_plan_cost(network, plan) : NAN;
    plan->stop = nd_stop_reason(&job->planner.problem->watch, is_proven, false);
    nd_notes_add_if(plan->warnings, nd_was_cut_short(plan->stop),
                    "the search was stopped; more time may find a cheaper plan");
}

static nd_status search(const nd_size_problem *problem, const nd_network *network,
                        nd_layer_plan *plan, bool *is_proven, nd_error *error) {
    economy job = {.link_count = network->links.count, .error = error};
    nd_status status = nd_trial_planner_create(&job.planner, problem, ND_CALLS, error);
    status = status == ND_OK ? run(&job, plan->sizes, is_proven) : status;
    if (status == ND_OK) {
        hand_over(&job, network, *is_proven, plan);
    }
    nd_trial_planner_free(&job.planner);
    return status;
}

nd_status nd_buy_trunks_that_pay(const nd_cases *cases, const nd_size_problem *terms,
                                 nd_layer_plan *plan, bool *is_proven, nd_error *error) {
    nd_pool pool = {0};
    nd_size_problem problem = *terms;
    nd_state *states = ND_NEW(&pool, nd_state, cases->count);
    problem.cases = states;
    problem.case_count = 0;
    for (int number = 0; !pool.failed && number < cases->count; number++) {
        if (!cases->waivers[number].is_dropped[ND_CALLS]) {
            states[problem.case_count++] = nd_case_state(cases, number, &pool);
        }
    }
    nd_folded folded;
    nd_status status = nd_fold_circuits(&folded, terms->network, cases->halves, ND_CALLS,
                                        terms->keeps_installed, &pool, error);
    if (status == ND_OK) {
        problem.network = &folded.network;
        problem.halves = folded.halves;
        status = search(&problem, terms->network, plan, is_proven, error);
    }
    nd_pool_free(&pool);
    return status;
}
