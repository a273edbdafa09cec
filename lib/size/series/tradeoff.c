/* Cost against target. A plan serves every looser target too, and a bound every tighter one. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "size/series/sizings.h"

static const double USUAL_FACTORS[] = {2, 1.5, 1.2, 0.9, 0.75, 0.5};

typedef struct {
    double target;
    double cost; /* INFINITY: there is no plan. NAN: there was no time to size it */
    double lower_bound;
    int unprotected; /* points that differ in this answer different questions */
} point;

typedef struct {
    const nd_network *network;
    nd_aim aim;
    nd_series series;
    point *points; /* from loose to tight */
    int count;
    int chosen;       /* the point whose plan is the answer */
    nd_sizing *plan;  /* the cheapest that serves it */
    bool is_borrowed; /* from a tighter point */
    nd_result *result;
} curve;

static int loosest_first(const void *one, const void *other) {
    const double first = ((const point *)one)->target;
    const double second = ((const point *)other)->target;
    return (first < second) - (first > second);
}

static void add_point(curve *job, double target) {
    for (int at = 0; at < job->count; at++) {
        if (job->points[at].target == target) {
            return;
        }
    }
    job->points[job->count++] = (point){target, NAN, NAN, 0};
}

static void choose_points(curve *job, double chosen, const double *targets, int count) {
    add_point(job, chosen);
    for (int at = 0; at < count; at++) {
        add_point(job, targets[at]);
    }
    for (int at = 0; count == 0 && at < ND_COUNT_OF(USUAL_FACTORS); at++) {
        if (chosen * USUAL_FACTORS[at] <= ND_AIMS[job->aim].loosest) {
            add_point(job, chosen * USUAL_FACTORS[at]);
        }
    }
    qsort(job->points, (size_t)job->count, sizeof *job->points, loosest_first);
    while (job->points[job->chosen].target != chosen) {
        job->chosen++;
    }
}

static nd_status size_point(curve *job, int at, double time_share, nd_error *error) {
    point *here = &job->points[at];
    snprintf(job->series.stage, sizeof job->series.stage, "%s %.20s", ND_AIMS[job->aim].words,
             nd_show(ND_AIMS[job->aim].quantity, here->target).text);
    nd_sizing *sizing = nd_sizing_new(job->network);
    ND_TRY_MEMORY(sizing != NULL, error);
    *nd_aim_target(sizing->network, job->aim) = here->target;
    const nd_status status = nd_series_size(&job->series, &sizing, time_share, error);
    *here =
        (point){here->target, sizing->cost, sizing->lower_bound, sizing->audit.unprotected_count};
    const bool serves_chosen =
        at > job->chosen && here->unprotected == job->points[job->chosen].unprotected;
    if (at == job->chosen || (serves_chosen && here->cost < job->plan->cost)) {
        job->is_borrowed = at != job->chosen;
        nd_sizing_free(job->plan);
        job->plan = sizing;
    } else {
        nd_sizing_free(sizing);
    }
    return status;
}

static void share_plans_and_bounds(curve *job) {
    point *points = job->points;
    for (int at = job->count - 2; at >= 0; at--) {
        if (isfinite(points[at + 1].cost) && points[at + 1].unprotected == points[at].unprotected) {
            points[at].cost = fmin(points[at].cost, points[at + 1].cost);
        }
    }
    for (int at = 1; at < job->count; at++) {
        if (points[at].unprotected == points[at - 1].unprotected) {
            points[at].lower_bound = fmax(points[at].lower_bound, points[at - 1].lower_bound);
        }
    }
}

static void add_table(const curve *job, nd_result *result) {
    enum { TARGETS, COST = TARGETS + ND_AIM_COUNT, EXTRA_COST, LOWER_BOUND, STATUS };
    nd_column columns[] = {
        [COST] = ND_NUMBER_COLUMN("cost", "cost", ND_COST),
        [EXTRA_COST] = ND_NUMBER_COLUMN("marginal_cost", "this step", ND_COST),
        [LOWER_BOUND] = ND_NUMBER_COLUMN("lower_bound", "lower bound", ND_COST),
        [STATUS] = ND_TEXT_COLUMN("status", "status"),
    };
    for (int aim = 0; aim < ND_AIM_COUNT; aim++) {
        const nd_aim_facts *facts = &ND_AIMS[aim];
        columns[TARGETS + aim] = (nd_column)ND_NUMBER_COLUMN(
            facts->target_key, aim == (int)job->aim ? facts->words : NULL, facts->quantity);
    }
    nd_table *table = nd_result_add_first_table(result, "tradeoff", columns, ND_COUNT_OF(columns));
    for (int at = 0; at < job->count; at++) {
        const point *here = &job->points[at];
        nd_table_add_row(table, 0);
        for (int aim = 0; aim < ND_AIM_COUNT; aim++) {
            nd_row_number(table, TARGETS + aim,
                          aim == (int)job->aim ? here->target
                                               : *nd_aim_target(job->plan->network, (nd_aim)aim));
        }
        if (!isfinite(here->cost)) {
            nd_row_text(table, STATUS, isnan(here->cost) ? "skipped" : "infeasible");
            continue;
        }
        nd_row_number(table, COST, here->cost);
        if (at > 0 && here->unprotected == here[-1].unprotected) {
            nd_row_number(table, EXTRA_COST, here->cost - here[-1].cost);
        }
        nd_row_number(table, LOWER_BOUND,
                      here->lower_bound > here->cost ? here->cost : here->lower_bound);
        nd_row_text(table, STATUS,
                    here->unprotected > 0 ? "unprotected"
                                          : nd_gap_status(nd_gap(here->cost, here->lower_bound)));
    }
}

static nd_status report(curve *job, int skipped_count, nd_error *error) {
    const nd_aim_facts *aim = &ND_AIMS[job->aim];
    const point *chosen = &job->points[job->chosen];
    share_plans_and_bounds(job);
    const bool is_bettered = job->is_borrowed || (isfinite(chosen->cost) &&
                                                  chosen->lower_bound > job->plan->lower_bound);
    if (is_bettered) {
        nd_sizing_set_costs(job->plan, chosen->cost, chosen->lower_bound, NAN);
    }
    ND_TRY(nd_sizing_report(job->plan, NULL, &job->series.options, &job->result, error));
    nd_result *result = job->result;
    *nd_aim_target(job->plan->network, job->aim) = chosen->target;
    if (is_bettered) {
        nd_series_say_cost(job->plan, "The plan costs", result);
    }
    nd_result_say(result, "That is for a %s of %s.", aim->words,
                  nd_show(aim->quantity, chosen->target).text);
    nd_summary_text(result, "varied", NULL, ND_AIM_NAMES[job->aim]);
    add_table(job, result);
    nd_notes_add_if(&result->warnings, skipped_count > 0,
                    "there was no time to size for %d target%s", skipped_count,
                    nd_plural(skipped_count));
    return ND_OK;
}

static nd_status run(curve *job, nd_error *error) {
    int left = job->count;
    ND_TRY(size_point(job, job->chosen, 1.0 / left--, error));
    for (int at = 0; at < job->count && nd_series_has_time(&job->series); at++) {
        if (at != job->chosen) {
            ND_TRY(size_point(job, at, 1.0 / left--, error));
        }
    }
    return report(job, left, error);
}

nd_status nd_size_tradeoff(nd_network *network, const nd_size_options *options, nd_aim aim,
                           const double *targets, int count, nd_size_answer *answer,
                           nd_error *error) {
    const double given = *nd_aim_target(network, aim);
    *answer = (nd_size_answer){0};
    ND_TRY(nd_aim_check(network, aim, error));
    if (isnan(given) && count == 0) {
        return ND_FAIL(error, "there is no target to vary: give --%s, or list values as %s=A,B,C",
                       ND_AIM_NAMES[aim], ND_AIM_NAMES[aim]);
    }
    curve job = {.network = network, .aim = aim, .series = nd_series_start(options)};
    job.points = calloc((size_t)count + ND_COUNT_OF(USUAL_FACTORS) + 1, sizeof *job.points);
    ND_TRY_MEMORY(job.points != NULL, error);
    choose_points(&job, isnan(given) ? targets[0] : given, targets, count);
    const nd_status status = run(&job, error);
    free(job.points);
    return nd_series_finish(&job.series, job.plan, job.result, status, network, answer, error);
}
