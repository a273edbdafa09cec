#include "size/tuned/tuned.h"

#include <limits.h>
#include <stdlib.h>

#include "numeric/gap.h"
#include "size/report/plan.h"
#include "size/tuned/proposal.h"
#include "te/tune/report.h"
#include "te/tune/tune.h"
#include "te/weights/weights.h"

/* Shares of the time that is left. */
#define ALONE_SHARE 0.5
#define SEARCH_SHARE 0.92
#define FRESH_SHARE 0.15  /* to tune for capacities that are unlike those of the best plan */
#define NEARBY_SHARE 0.04 /* and for those of the best plan less one step */
#define SIZING_SHARE 0.1

#define FITS (1 + 1e-9)
#define CHEAPEST_METRIC 10.0

enum { MOST_STEPS_UP_A_LINK = 20 };

typedef struct {
    const nd_network *given;
    const nd_size_options *options;
    nd_watch watch; /* of the search, without progress */
    double start_s;
    nd_proposal proposal;
    nd_sizing *best;
    bool is_tuned; /* it is not that of buying alone */
    bool has_gained;
    bool was_cut; /* some search used up its share of the time */
} search;

static bool has_plan(const nd_sizing *sizing) {
    return sizing->status != ND_PLAN_INFEASIBLE;
}

static bool goes_on(const search *job) {
    return job->best->cost > 0 && !nd_watch_expired(&job->watch);
}

static void show_progress(const search *job) {
    const nd_watch *watch = &job->options->watch;
    char text[96];
    snprintf(text, sizeof text, "tuning and buying: cost %s",
             nd_show_in(job->given->currency, ND_COST, job->best->cost).text);
    const double taken_s = nd_clock_s() - job->start_s;
    nd_watch_report(watch, taken_s / (taken_s + nd_watch_left_s(watch) + 1e-9), text);
}

/* A plan may not save by giving up on more failures. */
static bool beats(const nd_sizing *sizing, const nd_sizing *best, double margin) {
    if (!has_plan(sizing) || !has_plan(best)) {
        return has_plan(sizing);
    }
    return sizing->audit.shortfalls.count <= best->audit.shortfalls.count &&
           sizing->cost <= best->cost * (1 - margin);
}

/* Sizes for those metrics, and keeps the plan if it is cheaper by the margin. */
static nd_status price(search *job, const double *weights, double margin, nd_error *error) {
    nd_sizing *sizing = nd_sizing_new(job->given);
    ND_TRY_MEMORY(sizing != NULL, error);
    nd_size_options options = *job->options;
    options.watch = nd_watch_share(&job->watch, SIZING_SHARE);
    for (int arc = 0; arc < nd_arc_count(job->given); arc += 2) {
        nd_set_link_weights(&sizing->network->links.items[nd_arc_link(arc)], weights[arc],
                            weights[arc + 1]);
    }
    const nd_status status = nd_sizing_on_given_routes(sizing, &options, error);
    if (status == ND_OK && beats(sizing, job->best, margin)) {
        nd_sizing *former = job->best;
        job->best = sizing;
        sizing = former;
        job->is_tuned = job->has_gained = true;
    }
    nd_sizing_free(sizing);
    show_progress(job);
    return status;
}

/* A limit on changes counts from the metrics as given, so only without one can a search go on from
 * where the last ended. */
static nd_status pose(search *job, nd_error *error) {
    nd_proposal *proposal = &job->proposal;
    const bool resumes = proposal->limits.max_changes == INT_MAX;
    nd_bound_proof proof;
    ND_TRY(nd_proposal_pose(proposal, resumes ? job->best->network : job->given, error));
    const nd_watch watch = nd_watch_share(&job->watch, NEARBY_SHARE);
    return nd_tune_find_bound(&proposal->problem, &watch, &proof, error);
}

/* The search stops as soon as the traffic fits: a lower peak would save nothing. */
static nd_status tune_and_price(search *job, double share, nd_error *error) {
    nd_tune_problem *problem = &job->proposal.problem;
    problem->bound = fmax(problem->bound, 1 - ND_TUNE_GAP);
    problem->options.watch = nd_watch_share(&job->watch, share);
    if (problem->given.peak <= FITS) {
        return ND_OK;
    }
    nd_tuning tuning = {0};
    nd_status status = nd_search_weights(problem, &tuning, error);
    job->was_cut |= nd_was_cut_short(tuning.stop);
    if (status == ND_OK && tuning.weights != NULL) {
        status = price(job, tuning.weights, ND_CLOSED_GAP, error);
    }
    nd_tuning_free(&tuning);
    return status;
}

/* From what is installed, adds what the bound asks for, and then more and more room for metrics to
 * fall short of it. */
static nd_status build_up(search *job, nd_error *error) {
    static const double BOUNDS[] = {1, 0.95, 0.85};
    nd_proposal *proposal = &job->proposal;
    nd_propose_plan(proposal, job->best->network);
    nd_propose_installed(proposal);
    int64_t steps_left = (int64_t)MOST_STEPS_UP_A_LINK * job->given->links.count;
    ND_TRY(pose(job, error));
    for (int level = 0; level < ND_COUNT_OF(BOUNDS) && goes_on(job); level++) {
        const nd_watch watch = nd_watch_share(&job->watch, FRESH_SHARE);
        bool is_new = level == 0;
        while (proposal->problem.bound > BOUNDS[level] * FITS && steps_left-- > 0 &&
               !nd_watch_expired(&watch) && nd_propose_more(proposal)) {
            ND_TRY(pose(job, error));
            is_new = true;
        }
        ND_TRY(is_new ? tune_and_price(job, FRESH_SHARE, error) : ND_OK);
    }
    return ND_OK;
}

static double unit_price(const search *job, int link) {
    const nd_link *own = &job->given->links.items[link];
    const nd_catalogue *catalogue = &job->proposal.catalogues[link];
    if (!nd_proposal_may_size(&job->proposal, link)) {
        return 0;
    }
    return catalogue->type_count > 0 ? catalogue->types[0].cost_per_bps : own->cost_per_mbps / 1e6;
}

/* Where all capacity is bought by the bit, the cheapest paths are the best: try prices as metrics.
 */
static nd_status follow_prices(search *job, nd_error *error) {
    const nd_tune_problem *problem = &job->proposal.problem;
    double least = INFINITY;
    for (int link = 0; link < job->given->links.count; link++) {
        least = unit_price(job, link) > 0 ? fmin(least, unit_price(job, link)) : least;
    }
    nd_tuning tuning = {0};
    ND_TRY(nd_tuning_start_weights(&tuning, job->given, error));
    int count = 0;
    for (int arc = 0; arc < nd_arc_count(job->given); arc++) {
        const double metric = round(CHEAPEST_METRIC * unit_price(job, nd_arc_link(arc)) / least);
        const int twin = problem->twins[arc];
        if (problem->may_change[arc]) {
            tuning.weights[arc] = twin != ND_NONE && twin < arc
                                      ? tuning.weights[twin]
                                      : fmin(fmax(metric, 1), problem->options.max_weight);
            count += tuning.weights[arc] != nd_arc_weight(job->given, arc);
        }
    }
    const nd_status status = count <= problem->options.max_changes && goes_on(job)
                                 ? price(job, tuning.weights, ND_CLOSED_GAP, error)
                                 : ND_OK;
    nd_tuning_free(&tuning);
    return status;
}

/* Tries to do without one step of each purchase, the dearest first; with `swaps`, for cheaper ones
 * elsewhere. */
static nd_status drop_purchases(search *job, bool swaps, nd_ranked_row *purchases,
                                nd_error *error) {
    nd_proposal *proposal = &job->proposal;
    const int count = job->given->links.count;
    for (int link = 0; link < count; link++) {
        purchases[link] = (nd_ranked_row){nd_plan_link_cost(&job->best->plan, link), link};
    }
    qsort(purchases, (size_t)count, sizeof *purchases, nd_by_rank);
    for (int at = 0; at < count && goes_on(job); at++) {
        const int link = purchases[at].row;
        const int half = proposal->halves[link];
        const bool follows =
            half != ND_NONE && half < link && nd_plan_link_cost(&job->best->plan, half) > 0;
        nd_propose_plan(proposal, job->best->network);
        const double cost = nd_plan_link_cost(&job->best->plan, link);
        if (!follows && cost > 0 && nd_propose_less(proposal, link) &&
            (!swaps || nd_propose_more_elsewhere(proposal, link, cost))) {
            ND_TRY(pose(job, error));
            ND_TRY(proposal->problem.bound <= FITS ? tune_and_price(job, NEARBY_SHARE, error)
                                                   : ND_OK);
        }
    }
    return ND_OK;
}

/* Poses the best plan with the metrics as given, and gives its own. */
static nd_status pose_changes(search *job, nd_tuning *tuning, nd_error *error) {
    nd_propose_plan(&job->proposal, job->best->network);
    ND_TRY(nd_proposal_pose(&job->proposal, job->given, error));
    return nd_tuning_start_weights(tuning, job->best->network, error);
}

static nd_status undo_idle_steps(search *job, nd_steps *steps, nd_error *error) {
    const nd_watch watch = nd_watch_share(&job->watch, 0.5);
    ND_TRY(nd_steps_prepare(steps, &watch, error));
    nd_steps_load most;
    for (int step = 0; step < steps->count; step++) {
        nd_steps_set(steps, step, true);
    }
    ND_TRY(nd_steps_peak(steps, &most, error));
    for (int step = 0; step < steps->count && !nd_watch_expired(&watch); step++) {
        nd_steps_load load;
        nd_steps_set(steps, step, false);
        ND_TRY(nd_steps_peak(steps, &load, error));
        nd_steps_set(steps, step, load.peak > fmax(most.peak, 1) * FITS);
    }
    nd_tuning part = {0};
    nd_status status = nd_steps_tuning(steps, &part, error);
    status = status == ND_OK ? price(job, part.weights, -1e-12, error) : status;
    nd_tuning_free(&part);
    return status;
}

/* One search's changes may have been made needless by the next. */
static nd_status undo_idle_changes(search *job, nd_error *error) {
    nd_tuning tuning = {0};
    nd_steps steps = {0};
    nd_status status = pose_changes(job, &tuning, error);
    if (status == ND_OK) {
        status = nd_steps_create(&steps, &job->proposal.problem, &tuning, error);
    }
    status = status == ND_OK ? undo_idle_steps(job, &steps, error) : status;
    nd_steps_free(&steps);
    nd_tuning_free(&tuning);
    return status;
}

static nd_status improve(search *job, nd_error *error) {
    nd_proposal *proposal = &job->proposal;
    nd_ranked_row *purchases = ND_NEW(&proposal->pool, nd_ranked_row, job->given->links.count);
    ND_TRY_MEMORY(!proposal->pool.failed, error);
    if (!has_plan(job->best)) { /* some link may be over a size that cannot grow */
        ND_TRY(pose(job, error));
        ND_TRY(tune_and_price(job, FRESH_SHARE, error));
    }
    if (!has_plan(job->best)) {
        return ND_OK;
    }
    if (job->best->audit.worst.max_utilization > 0) {
        proposal->usual_fill = fmin(job->best->audit.worst.max_utilization, 1);
    }
    ND_TRY(job->options->keeps_installed && goes_on(job) ? build_up(job, error) : ND_OK);
    ND_TRY(follow_prices(job, error));
    do {
        job->has_gained = false;
        ND_TRY(drop_purchases(job, false, purchases, error));
        ND_TRY(job->has_gained ? ND_OK : drop_purchases(job, true, purchases, error));
    } while (job->has_gained && goes_on(job));
    return ND_OK;
}

/* The steps are taken on the capacities of the plan. */
static nd_status report_changes(const search *job, nd_result *result, nd_error *error) {
    const nd_network *plan = job->best->network;
    nd_network *bought = nd_network_copy(plan);
    ND_TRY_MEMORY(bought != NULL, error);
    for (int index = 0; index < plan->links.count; index++) {
        nd_link *link = &bought->links.items[index];
        link->weight = job->given->links.items[index].weight;
        link->reverse_weight = job->given->links.items[index].reverse_weight;
        if (nd_proposal_may_size(&job->proposal, index) || isnan(link->capacity_bps)) {
            link->capacity_bps = link->capacity_bps > 0 ? link->capacity_bps : ND_AMPLE_TRIAL_BPS;
        }
    }
    nd_tune_problem problem;
    nd_tuning tuning = {0};
    nd_change_order changes = {0};
    const nd_watch watch = nd_tune_closing_watch(&job->options->watch);
    nd_status status = nd_tune_problem_create(&problem, bought, &job->proposal.limits, error);
    status = status == ND_OK ? nd_tuning_start_weights(&tuning, plan, error) : status;
    if (status == ND_OK) {
        status = nd_order_changes(&changes, &problem, &tuning, &watch, error);
    }
    if (status == ND_OK) {
        const int count = nd_count_changes(&changes);
        nd_report_changes(&changes, job->options->report.summary_only, result);
        if (count > 0) {
            nd_result_say(result, "It changes %d metric%s.", count, nd_plural(count));
            nd_notes_add(&result->assumptions,
                         "metrics are changed after the capacity is in place");
        }
    }
    nd_steps_free(&changes.steps);
    nd_tuning_free(&tuning);
    nd_tune_problem_free(&problem);
    nd_network_free(bought);
    return status;
}

static nd_status run(search *job, const nd_tune_options *limits, nd_result **built,
                     nd_error *error) {
    ND_TRY(nd_proposal_create(&job->proposal, job->given, job->options, limits, error));
    nd_propose_plan(&job->proposal, NULL);
    ND_TRY(nd_proposal_pose(&job->proposal, job->given, error)); /* for what tuning refuses */
    nd_size_options alone = *job->options;
    alone.watch = nd_watch_share(&alone.watch, ALONE_SHARE);
    job->best = nd_sizing_new(job->given);
    ND_TRY_MEMORY(job->best != NULL, error);
    ND_TRY(nd_sizing_on_given_routes(job->best, &alone, error));
    const double cost_alone = has_plan(job->best) ? job->best->cost : NAN;
    job->watch = nd_watch_share(&job->options->watch, SEARCH_SHARE);
    job->watch.progress = NULL;
    ND_TRY(limits->max_changes > 0 ? improve(job, error) : ND_OK);
    const bool was_cut = job->was_cut || nd_watch_expired(&job->watch);
    job->watch.deadline_s = job->options->watch.deadline_s;
    ND_TRY(job->is_tuned && !nd_watch_expired(&job->watch) ? undo_idle_changes(job, error) : ND_OK);
    nd_sizing *best = job->best;
    best->routes = job->is_tuned ? ND_ROUTES_TUNED : ND_ROUTES_KEPT;
    if (has_plan(best)) {
        nd_sizing_set_costs(best, best->cost, best->cost == 0 ? 0 : NAN, cost_alone);
    }
    ND_TRY(nd_sizing_report(best, NULL, job->options, built, error));
    nd_notes_add_if(&(*built)->warnings, was_cut && best->cost > 0,
                    "the search over metrics was stopped early (--time-limit)");
    return has_plan(best) ? report_changes(job, *built, error) : ND_OK;
}

nd_status nd_size_and_tune(nd_network *network, const nd_size_options *options,
                           const nd_tune_options *limits, nd_size_answer *answer, nd_error *error) {
    search job = {.given = network, .options = options, .start_s = nd_clock_s()};
    nd_result *built = NULL;
    const nd_status status = run(&job, limits, &built, error);
    nd_proposal_free(&job.proposal);
    return nd_sizing_finish(job.best, built, status, network, answer, error);
}
