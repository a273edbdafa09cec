/* The best plan for a budget. The least cost never falls as a target tightens, so the search
 * brackets the target at which it passes the budget. A target whose cost is proven to be over the
 * budget is a lower bound on what the money can reach. */
#include <math.h>
#include <stdio.h>

#include "eval/judge.h"
#include "size/series/sizings.h"

#define COST_TOLERANCE 1e-9
#define RESOLUTION 8e-7 /* of the bracket: within the gap that counts as closed */
#define FIRST_SHARE 0.1 /* of the time left, for one sizing */

enum { QUICK_STEPS = 10, MOST_STEPS = 200 };

typedef struct {
    const nd_network *network;
    nd_aim aim;
    double budget;
    nd_series series;
    double time_share;
    nd_sizing *best; /* within the budget, once there is such a plan */
    double reached;  /* by it */
    bool has_slack;  /* some plan did better than its target: sizes come in steps */
    double missed;   /* the loosest target below that with no plan found in the budget, or 0 */
    double proven;   /* the loosest at which there is none, or 0 */
    /* Cost less budget at the two ends, for the Illinois variant of regula falsi. */
    double excess_reached, excess_missed;
    bool last_did_fit;
    nd_result *result;
} search;

static void cap(double *own_target, double target) {
    if (*own_target > target) {
        *own_target = target;
    }
}

/* A worst value is over all flows or links, so also over those with a target of their own. */
static void impose(nd_network *network, nd_aim aim, double target) {
    *nd_aim_target(network, aim) = target;
    for (int link = 0; aim == ND_AIM_UTILIZATION && link < network->links.count; link++) {
        cap(&network->links.items[link].max_utilization, target);
    }
    const bool is_by_flow = aim == ND_AIM_DELAY || aim == ND_AIM_BLOCKING;
    for (int index = 0; is_by_flow && index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int at = 0; at < matrix->profiles.count; at++) {
            nd_profile *profile = &matrix->profiles.items[at];
            cap(aim == ND_AIM_DELAY ? &profile->max_delay_s : &profile->max_blocking, target);
        }
    }
}

static bool fits(const search *job, double cost) {
    return cost <= job->budget * (1 + COST_TOLERANCE);
}

/* Free `*sizing` even after a failure. */
static nd_status size_for(search *job, double target, nd_sizing **sizing, nd_error *error) {
    const nd_aim_facts *aim = &ND_AIMS[job->aim];
    snprintf(job->series.stage, sizeof job->series.stage, "best %.20s, trying %.20s",
             nd_show(aim->quantity, job->reached).text, nd_show(aim->quantity, target).text);
    *sizing = nd_sizing_new(job->network);
    ND_TRY_MEMORY(*sizing != NULL, error);
    impose((*sizing)->network, job->aim, target);
    return nd_series_size(&job->series, sizing, job->time_share, error);
}

/* Failures with a target of their own for the aim are held to that, and the budget is for the rest.
 */
static bool leaves_failures_apart(const search *job) {
    const nd_targets *targets = &job->network->targets;
    const double by_aim[] = {[ND_AIM_MEAN_DELAY] = NAN,
                             [ND_AIM_DELAY] = targets->failure_max_delay_s,
                             [ND_AIM_BLOCKING] = targets->failure_max_blocking,
                             [ND_AIM_UTILIZATION] = targets->failure_max_utilization};
    return !isnan(by_aim[job->aim]) && job->best->audit.failure_count > 0;
}

/* Of a new best plan. Its worst scenario is over the target only if it is unprotected. */
static void note_fit(search *job, double target) {
    const nd_audit *audit = &job->best->audit;
    job->reached = fmin(
        target,
        nd_aim_figure(leaves_failures_apart(job) ? &audit->worst_intact : &audit->worst, job->aim));
    job->has_slack |= job->reached < target * (1 - 1e-4) && target < ND_AIMS[job->aim].loosest;
    job->excess_reached = fmin(0, job->best->cost - job->budget);
    job->excess_missed /= job->last_did_fit ? 2 : 1;
    job->last_did_fit = true;
    if (job->missed >= job->reached) {
        job->missed = job->proven;
        job->excess_missed = INFINITY;
    }
}

/* "No plan" is a proof only from the sizers that give bounds, on given routes. */
static bool rules_out(const search *job, double cost, double lower_bound) {
    return (isinf(cost) && !isnan(job->best->lower_bound) && !job->series.options.chooses_routes) ||
           (!isnan(lower_bound) && !fits(job, lower_bound));
}

static void note_miss(search *job, double target, double cost, bool is_proven) {
    if (target >= job->reached) {
        return;
    }
    if (is_proven) {
        job->proven = fmax(job->proven, target);
    }
    if (target > job->missed) {
        job->missed = target;
        job->excess_missed = cost - job->budget;
        job->excess_reached /= job->last_did_fit ? 1 : 2;
        job->last_did_fit = false;
    }
}

/* The input was accepted at the loosest target, so a refusal now is of one too tight to compute. */
static nd_status try_target(search *job, double target, nd_error *error) {
    nd_sizing *sizing = NULL;
    const nd_status status = size_for(job, target, &sizing, error);
    if (status == ND_OK) {
        /* A plan does not count that is cheap only by giving up on a failure. */
        const double cost = sizing->audit.unprotected_count > job->best->audit.unprotected_count
                                ? INFINITY
                                : sizing->cost;
        if (fits(job, cost)) {
            nd_sizing_free(job->best);
            job->best = sizing;
            note_fit(job, target);
            return ND_OK;
        }
        note_miss(job, target, cost, rules_out(job, cost, sizing->lower_bound));
    } else if (status == ND_BAD_INPUT) {
        note_miss(job, target, INFINITY, false);
    }
    nd_sizing_free(sizing);
    return status == ND_BAD_INPUT ? ND_OK : status;
}

/* Cost is close to linear in 1/delay and 1/utilization, and in the logarithm of blocking. */
static double interpolate(const search *job) {
    const double part = job->excess_reached / (job->excess_reached - job->excess_missed);
    return job->aim == ND_AIM_BLOCKING ? job->reached * pow(job->missed / job->reached, part)
                                       : 1 / ((1 - part) / job->reached + part / job->missed);
}

/* Halving assures progress; where sizes come in steps, a try just under the best ends the search.
 */
static double next_target(const search *job, int step) {
    const nd_aim_facts *aim = &ND_AIMS[job->aim];
    const double just_under = job->reached * (1 - RESOLUTION / 2);
    if (job->missed == 0) {
        return fmax(aim->tightest, fmin(aim->usual, job->reached / (4 + step * step)));
    }
    if (job->has_slack && step % 3 == 2) {
        return just_under;
    }
    const bool halves = isinf(job->excess_missed) || step % (job->has_slack ? 3 : 5) == 1;
    const double target = halves ? sqrt(job->missed * job->reached) : interpolate(job);
    return fmin(just_under, fmax(target, job->missed * (1 + RESOLUTION / 2)));
}

static bool is_closed(const search *job, double lower_end) {
    return lower_end >= job->reached * (1 - RESOLUTION) ||
           job->reached <= ND_AIMS[job->aim].tightest;
}

static nd_status narrow(search *job, int most_steps, nd_error *error) {
    for (int step = 0;
         step < most_steps && !is_closed(job, job->missed) && nd_series_has_time(&job->series);
         step++) {
        ND_TRY(try_target(job, next_target(job, step), error));
    }
    return ND_OK;
}

/* Where the sizer leaves a gap, looks for the loosest target that it can still rule out. */
static nd_status raise_bound(search *job, nd_error *error) {
    for (double margin = 1e-5; margin < 100 && job->reached / (1 + margin) > job->proven &&
                               !is_closed(job, job->proven) && nd_series_has_time(&job->series);) {
        ND_TRY(try_target(job, job->reached / (1 + margin), error));
        margin = job->series.cut_count > 0 ? fmax(0.01, margin * 3) : margin * 3;
    }
    return ND_OK;
}

/* The sizer's first plans soon give a fair answer. What they, or sizings that were cut short, leave
 * open is then tried again with more time. */
static nd_status improve(search *job, nd_error *error) {
    job->time_share = 0;
    ND_TRY(narrow(job, QUICK_STEPS, error));
    for (int earlier_cuts = -1;
         job->series.cut_count > earlier_cuts && nd_series_has_time(&job->series);) {
        earlier_cuts = job->series.cut_count;
        job->time_share = fmin(0.5, fmax(FIRST_SHARE, 2 * job->time_share));
        ND_TRY(try_target(job, fmax(job->reached, ND_AIMS[job->aim].tightest), error));
        job->missed = job->proven;
        job->excess_missed = INFINITY;
        ND_TRY(narrow(job, MOST_STEPS, error));
        if (!isnan(job->best->lower_bound)) {
            ND_TRY(raise_bound(job, error));
            ND_TRY(narrow(job, MOST_STEPS, error));
        }
    }
    return ND_OK;
}

static void add_summary(const search *job, double bound, double least_cost, nd_result *result) {
    nd_summary_number(result, "budget", "budget", ND_COST, job->budget);
    nd_summary_text(result, "minimized", NULL, ND_AIM_NAMES[job->aim]);
    for (int aim = 0; aim < ND_AIM_COUNT; aim++) {
        const nd_aim_facts *facts = &ND_AIMS[aim];
        const bool is_minimized = aim == (int)job->aim;
        nd_summary_number(
            result, facts->target_key, is_minimized ? "the budget reaches" : NULL, facts->quantity,
            is_minimized ? job->reached : *nd_aim_target(job->best->network, (nd_aim)aim));
        nd_summary_number(result, facts->bound_key, "no plan gets under", facts->quantity,
                          is_minimized ? bound : NAN);
    }
    nd_summary_number(result, "minimized_gap", NULL, ND_PROBABILITY, nd_gap(job->reached, bound));
    nd_summary_number(result, "least_cost", "least cost", ND_COST, least_cost);
}

/* The sizer's own verdict is of a target that the user never set, so it is kept only for a fault.
 */
static void say_reached(const search *job, double bound, nd_result *result) {
    const nd_aim_facts *aim = &ND_AIMS[job->aim];
    const char *fault = result->ok ? NULL : result->verdict;
    const bool has_scenarios = job->best->audit.case_count > 1;
    nd_result_verdict(
        result, "A budget of %s buys a %s of %s%s, %s.",
        nd_show_in(job->network->currency, ND_COST, job->budget).text, aim->words,
        nd_show(aim->quantity, job->reached).text,
        leaves_failures_apart(job)       ? " while nothing has failed"
        : has_scenarios && fault == NULL ? " in the worst scenario"
                                         : "",
        nd_gap_words(&result->pool, job->network->currency, aim->quantity, job->reached, bound));
    if (fault != NULL) {
        nd_result_say(result, "%s", fault);
    } else {
        nd_result_say(result, "The plan costs %s%s.",
                      nd_show_in(job->network->currency, ND_COST, job->best->cost).text,
                      nd_has_targets(job->network) ? ", and meets every target" : "");
    }
}

static nd_status report_best(search *job, nd_error *error) {
    const nd_aim_facts *aim = &ND_AIMS[job->aim];
    const double bound = job->proven > 0 ? fmin(job->proven, job->reached) : NAN;
    /* What is to be proven here is the target, not the cost. */
    job->best->status =
        nd_gap(job->reached, bound) <= ND_CLOSED_GAP ? ND_PLAN_OPTIMAL : ND_PLAN_FEASIBLE;
    ND_TRY(nd_sizing_report(job->best, NULL, &job->series.options, &job->result, error));
    nd_result *result = job->result;
    impose(job->best->network, job->aim, fmax(job->reached, aim->tightest));
    add_summary(job, bound, NAN, result);
    say_reached(job, bound, result);
    if (job->reached <= aim->tightest) {
        nd_notes_add(&result->warnings, "the budget is more than enough: the search ends at %s",
                     nd_show(aim->quantity, aim->tightest).text);
    } else if (!is_closed(job, job->missed)) {
        nd_notes_add(&result->warnings, "the search ended early; a longer one may do better");
    }
    return ND_OK;
}

/* Of the cheapest plan, which is over the budget, only the cost and the notes are shown. */
static nd_status report_too_small(search *job, nd_error *error) {
    nd_sizing *cheapest = job->best;
    nd_result *noted = NULL;
    nd_result *result = job->result = nd_result_new("size");
    ND_TRY_MEMORY(result != NULL, error);
    ND_TRY(nd_sizing_report(cheapest, NULL, &job->series.options, &noted, error));
    result->pool.failed |= noted->pool.failed;
    const char *reason = nd_pool_format(&result->pool, "the cheapest plan that %s costs %.10g, %s",
                                        nd_has_targets(job->network) ? "meets the targets"
                                                                     : "carries the traffic at all",
                                        cheapest->cost,
                                        nd_gap_words(&result->pool, job->network->currency, ND_COST,
                                                     cheapest->cost, cheapest->lower_bound));
    nd_plan_report_blank(job->network, &job->series.options, result);
    if (reason != NULL) {
        nd_result_verdict(result, "No plan was found for a budget of %.10g: %s.", job->budget,
                          reason);
        nd_notes_add(&result->warnings, "%s", reason);
    }
    nd_notes_append(&result->warnings, &noted->warnings);
    nd_notes_append(&result->assumptions, &noted->assumptions);
    nd_result_free(noted);
    add_summary(job, NAN, cheapest->cost, result);
    cheapest->status = ND_PLAN_INFEASIBLE;
    return ND_OK;
}

/* The cheapest plan comes first, so that there is an answer at once. If the sizer's first plan
 * is over the budget, it is given time for its best. */
static nd_status size_cheapest(search *job, double loosest, nd_error *error) {
    ND_TRY(size_for(job, loosest, &job->best, error));
    if (fits(job, job->best->cost) || !nd_series_has_time(&job->series)) {
        return ND_OK;
    }
    nd_sizing_free(job->best);
    job->time_share = 0.9;
    return size_for(job, loosest, &job->best, error);
}

static nd_status run(search *job, double loosest, nd_error *error) {
    ND_TRY(nd_aim_check(job->network, job->aim, error));
    ND_TRY(size_cheapest(job, loosest, error));
    if (job->best->status == ND_PLAN_INFEASIBLE) {
        ND_TRY(nd_sizing_report(job->best, NULL, &job->series.options, &job->result, error));
        add_summary(job, NAN, NAN, job->result);
        return ND_OK;
    }
    if (!fits(job, job->best->cost)) {
        return report_too_small(job, error);
    }
    note_fit(job, loosest);
    ND_TRY(improve(job, error));
    return report_best(job, error);
}

nd_status nd_size_for_budget(nd_network *network, const nd_size_options *options, nd_aim aim,
                             double budget, nd_size_answer *answer, nd_error *error) {
    search job = {.network = network,
                  .aim = aim,
                  .budget = budget,
                  .series = nd_series_start(options),
                  .reached = NAN};
    const double given = *nd_aim_target(network, aim);
    const nd_status status = run(&job, isnan(given) ? ND_AIMS[aim].loosest : given, error);
    return nd_series_finish(&job.series, job.best, job.result, status, network, answer, error);
}
