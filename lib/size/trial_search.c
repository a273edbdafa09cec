/* Sizing by trial. Every link starts with spare capacity by the square-root rule, with one factor
 * for all. Then each in turn is made smaller, and others larger if that costs less than it saves,
 * in ever finer steps. It proves nothing, unless no link affects another. Where links overflow onto
 * each other the quick model shapes the plan, and samples then settle its sizes. */
#include "size/trial_plan.h"

#include <math.h>
#include <string.h>

#include "eval/evaluation.h"

enum { MOST_RAISES = 4, MOST_SUSPECTS = 12, MOST_PASSES = 12, BISECTIONS = 12, STAGES = 8 };

enum { CLOSING_RAISES = 64, CLOSING_PARTS = 16 };

enum { RAISES_OF_SHORT_LINKS = 8, MOST_SAMPLED_RAISES = 24 };

#define TRIMMING_EVENTS 2e8
#define SHAPING_TIME 0.5 /* of the limit */
#define AMPLE_FACTOR 1e9
#define MOST_TRUNKS 1e9
#define FIRST_STEP 0.25
#define WORTHWHILE 1e-6 /* of the cost, for another pass at one step */

typedef struct {
    nd_trial_planner planner;
    int link_count;
    double *best, *trial, *former; /* sizes by link */
    nd_error *error;
} search;

static double cost_at(const search *job, int link, double size) {
    return job->planner.links[link].is_free && size > 0
               ? nd_trial_buy(&job->planner, link, size).cost
               : 0;
}

static double cost_of(const search *job, const double *sizes) {
    double cost = 0;
    for (int link = 0; link < job->link_count; link++) {
        cost += cost_at(job, link, sizes[link]);
    }
    return cost;
}

static void copy_sizes(const search *job, double *to, const double *from) {
    memcpy(to, from, (size_t)job->link_count * sizeof *to);
}

/* Judges the trial plan, and keeps it if it holds. */
static nd_status try_plan(search *job, bool *holds) {
    ND_TRY(nd_trial_judge(&job->planner, job->trial, NULL, job->error));
    *holds = job->planner.excess == 0;
    if (*holds) {
        copy_sizes(job, job->best, job->trial);
    }
    return ND_OK;
}

static void set_spare(search *job, double factor) {
    const nd_trial_planner *planner = &job->planner;
    double heaviest = 0;
    for (int link = 0; link < job->link_count; link++) {
        heaviest = fmax(heaviest, planner->links[link].load);
    }
    for (int link = 0; link < job->link_count; link++) {
        const double load = planner->links[link].load;
        const double most =
            nd_link_max_utilization(&planner->network, &planner->network.links.items[link]);
        const double need = planner->traffic == ND_CALLS
                                ? fmin(load + factor * sqrt(load + 1), MOST_TRUNKS)
                                : fmax(load + factor * sqrt(load * heaviest), load / most);
        job->trial[link] = planner->links[link].is_free
                               ? nd_trial_buy(planner, link, need).capacity_bps
                               : planner->links[link].kept;
    }
}

/* The first plan is found however little time there is. */
static nd_status start(search *job, nd_layer_plan *plan) {
    const double most = job->planner.traffic == ND_CALLS ? 1024 : AMPLE_FACTOR;
    double low = 0;
    double high = 1;
    for (;; low = high, high *= 4) {
        set_spare(job, high);
        ND_TRY(try_plan(job, &plan->feasible));
        if (plan->feasible) {
            break;
        }
        if (high >= most) {
            return nd_trial_judge(&job->planner, job->trial, plan->warnings, job->error);
        }
    }
    for (int round = 0; round < BISECTIONS && !nd_watch_expired(&job->planner.problem->watch);
         round++) {
        const double middle = (low + high) / 2;
        bool holds = false;
        set_spare(job, middle);
        ND_TRY(try_plan(job, &holds));
        *(holds ? &high : &low) = middle;
    }
    return ND_OK;
}

/* A size that is smaller by at least that share of the link's spare, or the same if none is. */
static double smaller(const search *job, int link, double step) {
    const double size = job->best[link];
    const nd_trial_link *own = &job->planner.links[link];
    const double least_cut = step * fmax(size - own->load, size / 20);
    for (int doublings = 0; ldexp(least_cut, doublings) < 2 * size; doublings++) {
        const double cut = ldexp(least_cut, doublings);
        const double bought = nd_trial_buy(&job->planner, link, size - cut).capacity_bps;
        if (bought < size) {
            return bought;
        }
    }
    return size;
}

/* The next size up that costs about `spend` more, or the least step if that costs more. */
static double larger(const search *job, int link, double spend) {
    const double size = job->trial[link];
    const double cost = cost_at(job, link, size);
    const double more = cost > 0 ? spend * size / cost : size;
    return nd_trial_buy(&job->planner, link, fmin(size + more, 2 * size)).capacity_bps;
}

/* Raises the suspect that mends most for its cost, within `*budget`; or sets that to 0. */
static nd_status raise_best(search *job, int lowered, double spend, double *budget) {
    const nd_ints *found = &job->planner.suspects;
    const double excess = job->planner.excess;
    int suspects[MOST_SUSPECTS];
    const int count = found->count < MOST_SUSPECTS ? found->count : MOST_SUSPECTS;
    for (int at = 0; at < count; at++) {
        suspects[at] = found->items[(lowered + at) % found->count];
    }
    int chosen = ND_NONE;
    double best_gain = 0;
    for (int at = 0; at < count; at++) {
        const int link = suspects[at];
        const double size = job->trial[link];
        const double raised = larger(job, link, spend);
        const double cost = cost_at(job, link, raised) - cost_at(job, link, size);
        if (link != lowered && size > 0 && cost < *budget) {
            job->trial[link] = raised;
            ND_TRY(nd_trial_judge(&job->planner, job->trial, NULL, job->error));
            job->trial[link] = size;
            const double gain = (excess - job->planner.excess) / (cost + 1e-9 * *budget);
            chosen = gain > best_gain ? link : chosen;
            best_gain = fmax(best_gain, gain);
        }
    }
    if (chosen == ND_NONE) {
        *budget = 0;
        return ND_OK;
    }
    *budget += cost_at(job, chosen, job->trial[chosen]);
    job->trial[chosen] = larger(job, chosen, spend);
    *budget -= cost_at(job, chosen, job->trial[chosen]);
    return ND_OK;
}

static nd_status lower(search *job, int link, double step) {
    const nd_watch *watch = &job->planner.problem->watch;
    copy_sizes(job, job->trial, job->best);
    job->trial[link] = smaller(job, link, step);
    const double saving =
        cost_at(job, link, job->best[link]) - cost_at(job, link, job->trial[link]);
    double budget = saving * (1 - 1e-9);
    for (int raises = 0; budget > 0 && !nd_watch_expired(watch); raises++) {
        bool holds = false;
        ND_TRY(try_plan(job, &holds));
        if (holds || raises == MOST_RAISES) {
            break;
        }
        ND_TRY(raise_best(job, link, 0.97 * saving / MOST_RAISES, &budget));
    }
    return ND_OK;
}

static nd_status improve(search *job) {
    const nd_watch *watch = &job->planner.problem->watch;
    for (int stage = 0; stage < STAGES; stage++) {
        const double step = FIRST_STEP / pow(3, stage);
        double before = INFINITY;
        for (int pass = 0;
             pass < MOST_PASSES && cost_of(job, job->best) < before * (1 - WORTHWHILE); pass++) {
            before = cost_of(job, job->best);
            for (int link = 0; link < job->link_count && !nd_watch_expired(watch); link++) {
                ND_TRY(job->planner.links[link].is_free ? lower(job, link, step) : ND_OK);
            }
            nd_size_progress(watch, job->planner.traffic, cost_of(job, job->best), NAN);
        }
    }
    return ND_OK;
}

/* Takes back what the links that have grown since the former plan do not need. */
static nd_status trim_raised(search *job) {
    for (double before = INFINITY; cost_of(job, job->best) < before;) {
        before = cost_of(job, job->best);
        for (int link = 0; link < job->link_count; link++) {
            ND_TRY(job->best[link] > job->former[link] ? lower(job, link, FIRST_STEP) : ND_OK);
        }
    }
    return ND_OK;
}

/* Closes a group if its calls cost less on the routes that they overflow to. */
static nd_status try_closing(search *job, int link) {
    const double saving = cost_at(job, link, job->best[link]);
    double budget = 2 * saving;
    bool holds = false;
    copy_sizes(job, job->former, job->best);
    copy_sizes(job, job->trial, job->best);
    job->trial[link] = 0;
    for (int raises = 0; !holds && budget > 0 && raises < CLOSING_RAISES &&
                         !nd_watch_expired(&job->planner.problem->watch);
         raises++) {
        ND_TRY(try_plan(job, &holds));
        ND_TRY(holds ? ND_OK : raise_best(job, link, saving / CLOSING_PARTS, &budget));
    }
    ND_TRY(holds ? trim_raised(job) : ND_OK);
    if (cost_of(job, job->best) >= cost_of(job, job->former)) {
        copy_sizes(job, job->best, job->former);
    }
    return ND_OK;
}

static nd_status improve_and_close(search *job) {
    const nd_trial_planner *planner = &job->planner;
    for (double before = INFINITY; cost_of(job, job->best) < before;) {
        ND_TRY(improve(job));
        before = cost_of(job, job->best);
        for (int link = 0; planner->traffic == ND_CALLS && link < job->link_count; link++) {
            if (!planner->links[link].is_final &&
                nd_floor_size(planner->problem, link, ND_CALLS) == 0) {
                ND_TRY(try_closing(job, link));
            }
        }
    }
    return ND_OK;
}

/* Whether every call takes one trunk on one link. More trunks then always help, and only there. */
static nd_status is_separable(const nd_trial_planner *planner, bool *separable, nd_error *error) {
    const nd_size_problem *problem = planner->problem;
    nd_status status = ND_OK;
    *separable = planner->traffic == ND_CALLS && !problem->loses_spans;
    for (int index = 0; *separable && status == ND_OK && index < problem->case_count; index++) {
        const nd_matrix *matrix = problem->cases[index].matrix;
        nd_call_routes routes;
        const nd_state sized = nd_state_on(problem->cases[index], &planner->network);
        status = nd_call_routes_find(&sized, &routes, error);
        for (int at = 0; status == ND_OK && at < routes.routes.count; at++) {
            const nd_call_route *route = &routes.routes.items[at];
            const nd_profile *profile = nd_flow_profile(matrix, route->flow);
            *separable &= route->hops.count == 1 && route->share == 1 && profile->width == 1 &&
                          profile->overflow.count == 0;
        }
        nd_call_routes_free(&routes);
    }
    return status;
}

/* Each link by bisection, in its own steps. */
static nd_status size_apart(search *job) {
    for (int link = 0; link < job->link_count; link++) {
        const double step = job->planner.network.links.items[link].trunk_step;
        const nd_trial_link *own = &job->planner.links[link];
        const double least = own->is_free ? nd_trial_buy(&job->planner, link, 0).capacity_bps : 0;
        for (double low = least - step; own->is_free && job->best[link] - low > step;) {
            bool holds = false;
            if (nd_watch_expired(&job->planner.problem->watch)) {
                return ND_OK;
            }
            copy_sizes(job, job->trial, job->best);
            job->trial[link] = low + floor((job->best[link] - low) / step / 2) * step;
            ND_TRY(try_plan(job, &holds));
            low = holds ? low : job->trial[link];
        }
    }
    return ND_OK;
}

/* A change of trunks that moves the blocking by a like factor on a link of any size. */
static double notch(double trunks) {
    return fmax(1, floor(0.15 * sqrt(trunks)));
}

/* Raises the links of the flows that miss until none does, however little time there is. If that is
 * slow to help it raises all, ever faster. */
static nd_status raise_until_met(search *job, nd_layer_plan *plan) {
    nd_trial_planner *planner = &job->planner;
    copy_sizes(job, job->trial, job->best);
    for (int round = 0; round < MOST_SAMPLED_RAISES; round++) {
        ND_TRY(try_plan(job, &plan->feasible));
        if (plan->feasible) {
            return ND_OK;
        }
        const int late = round - RAISES_OF_SHORT_LINKS;
        for (int link = 0; link < job->link_count; link++) {
            if (late < 0 ? planner->links[link].is_short : planner->links[link].is_free) {
                const double more = notch(job->trial[link]) * ldexp(1, late > 0 ? late / 2 : 0);
                job->trial[link] =
                    nd_trial_buy(planner, link, job->trial[link] + more).capacity_bps;
            }
        }
    }
    ND_TRY(nd_trial_judge(planner, job->trial, plan->warnings, job->error));
    plan->feasible = planner->excess == 0;
    copy_sizes(job, job->best, job->trial);
    return ND_OK;
}

/* Tries a notch less on every link whose number is `part`, modulo `parts`. */
static nd_status lower_together(search *job, int part, int parts) {
    copy_sizes(job, job->trial, job->best);
    for (int link = part; link < job->link_count; link += parts) {
        const double size = job->best[link];
        const double cut = fmax(notch(size), job->planner.network.links.items[link].trunk_step);
        if (cost_at(job, link, size) > 0) {
            job->trial[link] = nd_trial_buy(&job->planner, link, size - cut).capacity_bps;
        }
    }
    bool holds = false;
    return cost_of(job, job->trial) < cost_of(job, job->best) ? try_plan(job, &holds) : ND_OK;
}

/* Samples are dear, so links are lowered many at a time, and then ever fewer. */
static nd_status trim_by_samples(search *job) {
    const nd_trial_planner *planner = &job->planner;
    const double most_events = planner->sampled_events + TRIMMING_EVENTS;
    for (int parts = 1; parts < 2 * job->link_count;) {
        const double before = cost_of(job, job->best);
        for (int part = 0; part < parts; part++) {
            if (planner->sampled_events > most_events ||
                nd_watch_expired(&planner->problem->watch)) {
                return ND_OK;
            }
            ND_TRY(lower_together(job, part, parts));
        }
        parts *= parts == 1 && cost_of(job, job->best) < before ? 1 : 2;
    }
    return ND_OK;
}

static nd_status judge_best(search *job) {
    return nd_trial_judge(&job->planner, job->best, NULL, job->error);
}

/* Searches on the quick model, and holds the plan to samples if it has mutual overflow. */
static nd_status size_together(search *job, nd_layer_plan *plan, bool *is_cut_short) {
    nd_trial_planner *planner = &job->planner;
    if (planner->traffic != ND_CALLS) {
        return improve_and_close(job);
    }
    const nd_size_problem *problem = planner->problem;
    nd_size_problem shaping = *problem;
    ND_TRY(judge_best(job));
    if (planner->has_mutual_overflow) {
        shaping.watch = nd_watch_share(&problem->watch, SHAPING_TIME);
    }
    planner->problem = &shaping;
    const nd_status status = improve_and_close(job);
    planner->problem = problem;
    *is_cut_short = nd_watch_expired(&shaping.watch);
    ND_TRY(status);
    ND_TRY(judge_best(job));
    if (!planner->has_mutual_overflow) {
        return ND_OK;
    }
    planner->method = ND_MUTUAL_CAUTIOUS;
    ND_TRY(raise_until_met(job, plan));
    return plan->feasible ? trim_by_samples(job) : ND_OK;
}

static void hand_over(search *job, nd_layer_plan *plan) {
    const nd_trial_planner *planner = &job->planner;
    for (int index = 0; index < job->link_count; index++) {
        const nd_link *link = &planner->network.links.items[index];
        plan->sizes[index] = link->fixed ? nd_size_of(link, planner->traffic) : job->best[index];
        plan->costs[index] = cost_at(job, index, job->best[index]);
        if (planner->traffic == ND_PACKETS && planner->links[index].is_free &&
            link->modules.count > 0) {
            nd_cheapest_mix(&planner->links[index].catalogue, job->best[index],
                            plan->module_counts[index]);
        }
    }
}

static nd_status run(search *job, nd_layer_plan *plan) {
    bool separable = false;
    job->best = ND_NEW(&job->planner.pool, double, job->link_count);
    job->former = ND_NEW(&job->planner.pool, double, job->link_count);
    job->trial = ND_NEW(&job->planner.pool, double, job->link_count);
    ND_TRY_MEMORY(!job->planner.pool.failed, job->error);
    ND_TRY(start(job, plan));
    if (!plan->feasible) {
        return ND_OK;
    }
    ND_TRY(is_separable(&job->planner, &separable, job->error));
    bool is_cut_short = false;
    ND_TRY(separable ? size_apart(job) : size_together(job, plan, &is_cut_short));
    if (!plan->feasible) {
        return ND_OK;
    }
    const nd_watch *watch = &job->planner.problem->watch;
    plan->stop = nd_stop_reason(watch, separable && !nd_watch_expired(watch), is_cut_short);
    if (nd_was_cut_short(plan->stop)) {
        nd_notes_add(plan->warnings, "the search was stopped; more time may find a cheaper plan");
    } else if (separable) {
        plan->lower_bound = cost_of(job, job->best);
    }
    hand_over(job, plan);
    return ND_OK;
}

nd_status nd_size_by_trial(const nd_size_problem *problem, nd_traffic traffic, nd_layer_plan *plan,
                           nd_error *error) {
    search job = {.link_count = problem->network->links.count, .error = error};
    plan->lower_bound = plan->baseline_cost = NAN;
    plan->stop = ND_NOT_RUN;
    nd_status status = nd_trial_planner_create(&job.planner, problem, traffic, error);
    if (status == ND_OK) {
        status = run(&job, plan);
    }
    nd_trial_planner_free(&job.planner);
    return status;
}
