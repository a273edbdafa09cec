/* Walkers go in rounds of equal work, and after each all take up the best setting of any. First
 * they lower the peak, and then they keep it with fewer changes. docs/methods.md has the method. */
#include "te/waypoints/waypoints.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/parallel.h"
#include "te/waypoints/audit.h"
#include "te/waypoints/balance.h"

#include <stdio.h>
#define LOWERING_SHARE 0.7      /* of the time */
#define BALANCE_GAIN 0.003      /* that balancing must bring, as it changes very many flows */
#define SLACK_PER_CHANGE 1.5e-5 /* of the peak, which may be given up for fewer changes */
#define MOST_SLACK 0.005
#define ROUNDING 1e-10
#define PROGRESS 1e-4 /* a smaller fall of the peak earns no more patience */

/* Their number is fixed, so that the answer does not depend on the threads. */
enum { WALKERS = 4, BALANCERS = 2, ROUNDS_TO_BALANCE = 20, MOST_LESSONS = 200 };
enum { PATIENCE = 24, MOST_WORK = 30000000, LEAST_WORK = 100000, WORK_PER_CHOICE = 2000 };

static const double REACHES[WALKERS] = {1, 0.4, 0.1, 0.01};
static const double SUPPLENESS[BALANCERS] = {1, 0.25};

typedef struct {
    const nd_tune_problem *problem;
    nd_views views;
    nd_walker walkers[WALKERS];
    nd_random random;
    nd_record leading; /* the best in the views */
    nd_record proven;  /* the best that has passed an audit */
    double enough;
    nd_watch watch; /* of the walkers */
    double audit_s; /* what the last one took */
    int64_t moves;
    int lessons;        /* audits that have changed the views */
    int balanced_views; /* how many there were at the last balancing */
    bool is_balancing;  /* in this round */
    bool met_bound;     /* before any of the peak was given up */
    bool was_cut;
} search;

static nd_status check_memory(const search *run, nd_error *error) {
    for (int at = 0; at < WALKERS; at++) {
        ND_TRY_MEMORY(!run->walkers[at].layout.pool.failed, error);
    }
    return ND_OK;
}

static void dismiss_walkers(search *run) {
    for (int at = 0; at < WALKERS; at++) {
        run->moves += run->walkers[at].detours.priced;
        nd_walker_free(&run->walkers[at]);
    }
}

/* For the views as they are now, at the leading setting. */
static nd_status renew_walkers(search *run, nd_error *error) {
    dismiss_walkers(run);
    for (int at = 0; at < WALKERS; at++) {
        nd_walker_create(&run->walkers[at], &run->views, nd_random_bits(&run->random));
        ND_TRY(check_memory(run, error));
        nd_walker_start(&run->walkers[at], &run->leading.changes);
    }
    run->leading.peak = run->walkers[0].best.peak;
    return check_memory(run, error);
}

static nd_status walk(void *context, int task, int worker, nd_error *error) {
    (void)worker;
    search *run = context;
    const double choices = (double)run->problem->policy_count * run->views.node_count;
    const double work = fmin(LEAST_WORK + WORK_PER_CHOICE * choices, MOST_WORK);
    nd_errand errand = {run->enough, REACHES[task], (int64_t)(work * sqrt(run->views.views.count)),
                        &run->watch};
    nd_walker *walker = &run->walkers[task];
    if (!run->is_balancing) {
        nd_walk(walker, &errand);
    } else if (task < BALANCERS) {
        errand.work *= ROUNDS_TO_BALANCE;
        nd_balance(walker, SUPPLENESS[task], &errand);
        if (walker->best.peak > run->leading.peak * (1 - BALANCE_GAIN)) {
            nd_walker_start(walker, &run->leading.changes);
        }
    }
    return ND_MEMORY_STATUS(!run->walkers[task].layout.pool.failed, error);
}

/* The walker that has beaten the leading setting by most, or NULL. */
static nd_walker *find_winner(search *run) {
    nd_walker *winner = NULL;
    for (nd_walker *each = run->walkers; each < run->walkers + WALKERS; each++) {
        if (nd_record_is_better(each->best.peak, each->best.changes.count,
                                winner != NULL ? &winner->best : &run->leading, run->enough)) {
            winner = each;
        }
    }
    return winner;
}

static nd_status follow(search *run, const nd_walker *winner, nd_error *error) {
    ND_TRY_MEMORY(nd_record_set(&run->leading, &winner->best.changes, winner->best.peak), error);
    for (nd_walker *each = run->walkers; each < run->walkers + WALKERS; each++) {
        if (each != winner) {
            nd_walker_start(each, &run->leading.changes);
            memcpy(each->layout.weights, winner->layout.weights,
                   (size_t)each->layout.slot_count * sizeof *each->layout.weights);
        }
    }
    return check_memory(run, error);
}

/* Of the setting that the walker is at, which is its best. */
static nd_status audit_walker(search *run, nd_walker *walker, nd_error *error) {
    const double start_s = nd_clock_s();
    const nd_steerings *changes = &walker->best.changes;
    nd_audit audit;
    ND_TRY(nd_audit_layout(&run->views, &walker->layout, fmax(walker->best.peak, run->enough),
                           &run->problem->options.watch, &audit, error));
    run->audit_s = nd_clock_s() - start_s;
    const double peak = audit.peak;
    const nd_record *proven = &run->proven;
    if (nd_record_is_better(peak, changes->count, proven, run->enough) ||
        (changes->count == proven->changes.count &&
         peak <= fmax(proven->peak, run->enough) * (1 + ROUNDING))) {
        ND_TRY_MEMORY(nd_record_set(&run->proven, changes, peak), error);
    }
    if (audit.has_taught) {
        run->lessons++;
        ND_TRY_MEMORY(nd_record_set(&run->leading, &walker->layout.changes, INFINITY), error);
        ND_TRY(renew_walkers(run, error));
    }
    return ND_OK;
}

/* Sets `has_gained` if more rounds look worth their while. */
static nd_status run_round(search *run, bool *has_gained, nd_error *error) {
    ND_TRY(nd_parallel_for(WALKERS, nd_worker_count(run->problem->options.threads, WALKERS), walk,
                           run, error));
    const nd_walker *winner = find_winner(run);
    *has_gained = false;
    if (winner == NULL) {
        return ND_OK;
    }
    const nd_record before = run->proven;
    const int lessons = run->lessons;
    ND_TRY(follow(run, winner, error));
    nd_walker *other = &run->walkers[winner == run->walkers];
    ND_TRY(audit_walker(run, other, error));
    *has_gained = (run->lessons > lessons && lessons < MOST_LESSONS) ||
                  run->proven.peak < before.peak * (1 - PROGRESS) ||
                  (before.peak <= run->enough && run->proven.changes.count < before.changes.count);
    return ND_OK;
}

static void report(const search *run, double done) {
    char text[128];
    snprintf(text, sizeof text, "highest utilization %s with %d changed",
             nd_show(ND_UTILIZATION, run->proven.peak).text, run->proven.changes.count);
    nd_watch_report(&run->problem->options.watch, done, text);
}

/* Once the walkers slow down far from the bound, and again when the views have doubled. */
static bool is_due_to_balance(const search *run, double peak_before) {
    const double gap = run->leading.peak - run->enough;
    return nd_can_balance(&run->views) && run->views.views.count > 2 * run->balanced_views &&
           run->problem->options.max_changes >= run->problem->policy_count / 4 &&
           gap > MOST_SLACK * run->enough && fabs(peak_before - run->leading.peak) < gap;
}

/* Until it stalls or its share of the time is up; when lowering, until the peak is low enough. */
static nd_status run_rounds(search *run, bool is_lowering, nd_error *error) {
    const nd_watch watch =
        nd_watch_share(&run->problem->options.watch, is_lowering ? LOWERING_SHARE : 1);
    run->is_balancing = false;
    for (int idle = 0; idle < PATIENCE && (is_lowering ? run->proven.peak > run->enough
                                                       : run->proven.changes.count > 1);) {
        run->watch = watch;
        if (watch.deadline_s > 0) {
            run->watch.deadline_s =
                fmin(watch.deadline_s, run->problem->options.watch.deadline_s - 2 * run->audit_s);
        }
        if (nd_watch_expired(&run->watch)) {
            run->was_cut = true;
            break;
        }
        bool has_gained = false;
        const double peak_before = run->leading.peak;
        ND_TRY(run_round(run, &has_gained, error));
        run->is_balancing = is_lowering && is_due_to_balance(run, peak_before);
        run->balanced_views = run->is_balancing ? run->views.views.count : run->balanced_views;
        idle = has_gained ? 0 : idle + 1;
        report(run, (!is_lowering + (double)idle / PATIENCE) / 2);
    }
    return ND_OK;
}

static nd_status resume_from_proven(search *run, nd_error *error) {
    ND_TRY_MEMORY(nd_record_set(&run->leading, &run->proven.changes, INFINITY), error);
    return renew_walkers(run, error);
}

static nd_status tidy(search *run, nd_error *error) {
    ND_TRY(resume_from_proven(run, error));
    nd_walker *walker = &run->walkers[0];
    if (isinf(walker->best.peak)) {
        return ND_OK;
    }
    nd_walker_tidy(walker, run->enough, &run->problem->options.watch);
    ND_TRY(check_memory(run, error));
    return audit_walker(run, walker, error);
}

/* The last of many changes earn very little, so a sliver of the peak is given up to be rid of them;
 * but never so as to overload a link, or to pass its target. */
static double peak_to_keep(const search *run) {
    const double peak = run->proven.peak;
    const double slack = fmin(SLACK_PER_CHANGE * run->proven.changes.count, MOST_SLACK) * peak;
    double most = peak + fmin(slack, (run->problem->given.peak - peak) / 20);
    most = peak < 1 && most >= 1 ? peak : most;
    for (int view = 0; view < run->views.views.count; view++) {
        const nd_network *network = run->views.views.items[view].state.network;
        for (int link = 0; link < network->links.count; link++) {
            const double target = nd_link_max_utilization(network, &network->links.items[link]);
            most = target >= peak ? fmin(most, target * (1 - ROUNDING)) : most;
        }
    }
    return fmax(most, peak * (1 + ROUNDING));
}

static nd_status run_search(search *run, nd_error *error) {
    const nd_tune_problem *problem = run->problem;
    ND_TRY(nd_views_create(&run->views, problem, error));
    ND_TRY(nd_audit_start(&run->views, &problem->options.watch, error));
    ND_TRY(renew_walkers(run, error));
    run->enough = problem->bound * (1 + ND_TUNE_GAP);
    ND_TRY(run_rounds(run, true, error));
    run->met_bound = run->proven.peak <= run->enough;
    if (run->proven.changes.count == 0) {
        return ND_OK;
    }
    run->enough = fmax(run->enough, peak_to_keep(run));
    ND_TRY(tidy(run, error));
    ND_TRY(resume_from_proven(run, error));
    ND_TRY(run_rounds(run, false, error));
    return tidy(run, error);
}

nd_status nd_search_waypoints(const nd_tune_problem *problem, nd_tuning *tuning, nd_error *error) {
    search run = {
        .problem = problem, .random = {problem->options.seed}, .proven.peak = problem->given.peak};
    run.met_bound = nd_tune_is_at_bound(problem, problem->given.peak);
    const nd_status status =
        problem->policy_count > 0 && problem->options.max_changes > 0 && !run.met_bound
            ? run_search(&run, error)
            : ND_OK;
    dismiss_walkers(&run);
    nd_views_free(&run.views);
    free(run.leading.changes.items);
    tuning->steerings.items = run.proven.changes.items;
    tuning->steerings.count = run.proven.changes.count;
    tuning->steerings.room = run.proven.changes.room;
    tuning->moves = run.moves;
    tuning->stop =
        nd_stop_reason(&problem->options.watch, run.met_bound && !run.was_cut, run.was_cut);
    return status;
}
