#include "study/whatif.h"

#include <limits.h>
#include <math.h>

#include "eval/report/keys.h"
#include "eval/report/parts.h"
#include "route/paths/areas.h"
#include "scenario/snapshot.h"
#include "study/report/availability.h"
#include "study/report/moves.h"
#include "study/report/tables.h"
#include "study/report/worst_tunnels.h"
#include "study/sweep_parts.h"

/* Unless the user asks for more. A scenario keeps some 400 bytes, and a unit of
 * nd_scenario_work takes about a nanosecond in lanes. */
#define USUAL_MOST_SCENARIOS 2e6
#define USUAL_MOST_WORK 1e12
#define FROM_SCRATCH_SLOWDOWN 30

typedef struct {
    const nd_whatif_options *options;
    nd_shard shard;
    nd_network *original; /* if there are changes */
    nd_edits edits;
    nd_study before, after;
    int reused_count;
    nd_table *scenarios_table;
    nd_result *result;
} whatif_job;

static double usual_limit(const nd_network *network) {
    const nd_matrix *matrix = &network->matrices.items[0];
    const double work = nd_scenario_work(network) * (nd_is_plain_packets(network, matrix) &&
                                                             network->tunnels.count == 0 &&
                                                             nd_hierarchy_of(network) == ND_FLAT
                                                         ? 1
                                                         : FROM_SCRATCH_SLOWDOWN);
    return floor(fmin(USUAL_MOST_SCENARIOS, USUAL_MOST_WORK / work));
}

static nd_status check_count(const whatif_job *job, const nd_scenarios *scenarios,
                             nd_error *error) {
    const double asked = job->options->max_scenarios;
    const double limit = asked > 0 ? asked : usual_limit(scenarios->network);
    const nd_shown count = nd_show(ND_COUNT, scenarios->count);
    if (scenarios->count > INT_MAX / 32) {
        return ND_FAIL(error, "the study has %s scenarios, more than can be run; lower --depth",
                       count.text);
    }
    /* A gathering run may have little left to do. */
    const bool gathers = job->options->folder != NULL && job->shard.count == 1;
    if (!gathers && ceil(scenarios->count / job->shard.count) > limit) {
        return ND_FAIL(
            error,
            "the study has %s scenarios, over the limit of %s in one run; lower --depth, "
            "cut it up with --shard, or raise --max-scenarios",
            count.text, nd_show(ND_COUNT, limit).text);
    }
    return ND_OK;
}

static int done_count(const nd_sweep *sweep) {
    int count = 0;
    for (int number = 0; number < sweep->count; number++) {
        count += sweep->is_done[number];
    }
    return count;
}

static nd_status find_availability(const whatif_job *job, nd_study *study, nd_error *error) {
    const nd_whatif_options *options = job->options;
    const nd_network *network = study->scenarios.network;
    if (study == &job->after && !nd_has_availabilities(network)) {
        return ND_FAIL(error, "--availability needs to know how often things fail: give links, "
                              "nodes or srlgs an \"availability\" such as 99.9%%, in the file or "
                              "with --set ID.availability=99.9%%");
    }
    nd_watch watch = options->watch;
    if (options->time_limit_s > 0) {
        watch.deadline_s = nd_clock_s() + options->time_limit_s / (job->original == NULL ? 1 : 2);
    }
    return nd_availability_find(&study->availability, network, &options->scenarios,
                                options->max_scenarios, options->threads, &watch, error);
}

static nd_status run_study(whatif_job *job, const nd_network *network, nd_study *study,
                           nd_error *error) {
    const nd_whatif_options *options = job->options;
    nd_scenario_options scenarios = options->scenarios;
    scenarios.skips_unknown = study == &job->before; /* a link that the changes add */
    ND_TRY(nd_scenarios_create(&study->scenarios, network, &scenarios, error));
    if (study == &job->after) {
        ND_TRY(nd_risks_check_groups(&study->scenarios.risks, network, scenarios.fail_each,
                                     &job->result->warnings, error));
    }
    ND_TRY(check_count(job, &study->scenarios, error));
    ND_TRY(nd_sweep_create(&study->sweep, &study->scenarios, options->threads, error));
    if (options->folder != NULL) {
        ND_TRY(nd_shard_folder_make(options->folder, error));
        ND_TRY(nd_sweep_parts_load(&study->sweep, options->folder, job->shard, error));
    }
    job->reused_count = study == &job->after ? done_count(&study->sweep) : job->reused_count;
    ND_TRY(nd_sweep_run(&study->sweep, job->shard, &options->watch, error));
    if (job->shard.count > 1) {
        return nd_sweep_part_save(&study->sweep, options->folder, job->shard, error);
    }
    ND_TRY(options->availability ? find_availability(job, study, error) : ND_OK);
    if (study == &job->after && (scenarios.failure_count > 0 || options->max_paths > 0)) {
        ND_TRY(nd_moves_find(&study->moves, &study->sweep, error));
    }
    study->has_headroom = options->headroom;
    return options->headroom
               ? nd_headroom_find(network, &scenarios, options->threads, &options->watch,
                                  &job->result->pool, &study->headroom, error)
               : ND_OK;
}

static void add_assumptions(const nd_scenarios *scenarios, nd_result *result) {
    const nd_network *network = scenarios->network;
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        nd_add_assumptions(network, &network->matrices.items[matrix], result);
    }
    nd_notes_add_if(&result->assumptions, scenarios->risks.list.count > 0,
                    "after a failure traffic takes its surviving listed paths, else the shortest");
    nd_notes_add_if(&result->assumptions, scenarios->risks.nodes.count > 0,
                    "traffic from or to a failed node is counted apart, not as stranded");
    nd_notes_add_if(&result->assumptions, scenarios->risks.bundles.count > 0,
                    "a bundle loses its largest member first, keeps its metric, and spreads its "
                    "traffic evenly over the capacity that is left");
    nd_notes_add_if(&result->assumptions, network->tunnels.count > 0,
                    "a failure or more traffic may move any tunnel, which can also relieve a link; "
                    "the gains from upgrades are for tunnels that stay where they are");
    nd_assume_growth(network, scenarios->options.growth, scenarios->options.years,
                     &result->assumptions);
    nd_assume_failure_targets(network, scenarios->risks.list.count > 0, result);
    if (scenarios->options.depth > 1 && scenarios->outage_count == 2) {
        nd_notes_add(&result->warnings, "there is only one failure, so --depth has no effect");
    }
}

/* The evaluator warns of those in the worst scenario, but another may be alone in using them. */
static void warn_of_unsized_detours(const nd_sweep *sweep, const nd_totals *worst,
                                    nd_result *result) {
    for (int number = 0; number < sweep->count; number++) {
        const nd_totals *totals = &sweep->totals[number];
        if (totals->has_unknown_delay > worst->has_unknown_delay ||
            totals->has_unknown_blocking > worst->has_unknown_blocking) {
            const nd_scenario scenario = nd_scenario_at(sweep->scenarios, number);
            const char *name = nd_scenario_name(sweep->scenarios, &scenario, &result->pool);
            nd_notes_add(&result->warnings,
                         "in scenarios such as \"%s\" traffic takes links that have no size, so "
                         "its delay or blocking is unknown (give them one, or 0 if not built)",
                         name == NULL ? "" : name);
            return;
        }
    }
}

static void drop_unused_keys(const whatif_job *job, const nd_network *network) {
    const nd_whatif_options *options = job->options;
    const char *const stems[] = {options->change_count > 0 ? NULL : "before_",
                                 options->scenarios.years > 0 ? NULL : "exhausted_year",
                                 options->headroom ? NULL : "headroom"};
    nd_drop_keys_of_unused_models(job->result, network, false);
    nd_drop_keys(job->result, stems, ND_COUNT_OF(stems));
}

static void add_summary(const whatif_job *job, const nd_evaluation *worst) {
    const nd_study *before = job->original == NULL ? NULL : &job->before;
    if (job->options->availability) {
        nd_say_availability(&job->after, job->result);
    }
    nd_add_whatif_summary(&job->after, before, worst, job->result);
    if (job->after.moves.has_moved != NULL) {
        nd_add_moves_summary(&job->after, job->result);
    }
    if (job->options->availability) {
        nd_add_availability_summary(&job->after, before, job->result);
    }
}

static nd_status report_with_snapshot(whatif_job *job, bool is_summary, nd_error *error) {
    const nd_sweep *sweep = &job->after.sweep;
    const nd_sweep *before = job->original == NULL ? NULL : &job->before.sweep;
    const nd_scenario scenario =
        nd_scenario_at(sweep->scenarios, is_summary ? nd_sweep_worst(sweep) : 0);
    nd_snapshot snapshot;
    nd_status status =
        nd_snapshot_take(&snapshot, sweep->scenarios, &scenario, sweep->threads, error);
    if (status == ND_OK && is_summary) {
        add_summary(job, &snapshot.evaluation);
        nd_add_evaluation_warnings(&snapshot.evaluation, job->result);
        warn_of_unsized_detours(sweep, &snapshot.evaluation.totals, job->result);
    } else if (status == ND_OK) {
        nd_fill_scenarios_table(sweep, before, job->scenarios_table);
        nd_add_worst_tables(&job->after, before == NULL ? NULL : &job->before, &snapshot.evaluation,
                            job->options->max_paths, job->result);
        nd_add_worst_tunnels(sweep, job->result);
        nd_upgrades upgrades;
        status = nd_upgrades_find(&snapshot.evaluation, &upgrades, error);
        nd_add_upgrade_tables(&snapshot.evaluation, &upgrades, job->result);
        nd_upgrades_free(&upgrades);
    }
    nd_notes_append(&job->result->warnings, &snapshot.evaluation.warnings);
    nd_snapshot_free(&snapshot);
    return status;
}

static nd_status run(whatif_job *job, nd_network *network, nd_error *error) {
    const nd_whatif_options *options = job->options;
    if (options->change_count > 0) {
        job->original = nd_network_copy(network);
        ND_TRY_MEMORY(job->original != NULL, error);
        ND_TRY(nd_changes_apply(network, options->changes, options->change_count,
                                options->weighting, &job->edits, error));
    }
    ND_TRY(run_study(job, network, &job->after, error));
    if (job->original != NULL) {
        ND_TRY(run_study(job, job->original, &job->before, error));
    }
    /* First, because flat formats show the first table. */
    job->scenarios_table = nd_add_scenarios_table(job->result);
    nd_add_changes_table(&job->edits, job->result);
    add_assumptions(&job->after.scenarios, job->result);
    if (job->shard.count > 1) {
        nd_add_shard_summary(&job->after.sweep, job->shard, job->result);
    } else {
        ND_TRY(nd_say_if_intact_fails(&job->after.sweep, job->result, error));
        ND_TRY(report_with_snapshot(job, true, error));
        ND_TRY(options->for_page ? nd_exhibit_scenarios(&job->after.sweep, job->result, error)
                                 : ND_OK);
    }
    if (options->folder != NULL) {
        nd_summary_number(job->result, "reused", "found finished", ND_COUNT, job->reused_count);
    }
    return options->summary_only || job->shard.count > 1 ? ND_OK
                                                         : report_with_snapshot(job, false, error);
}

nd_status nd_whatif(nd_network *network, const nd_whatif_options *options, nd_result **result,
                    nd_error *error) {
    whatif_job job = {.options = options,
                      .shard = options->shard.count > 1 ? options->shard : ND_WHOLE,
                      .result = nd_result_new("whatif")};
    const nd_status status =
        job.result == NULL ? ND_OUT_OF_MEMORY(error) : run(&job, network, error);
    if (status == ND_OK) {
        drop_unused_keys(&job, network);
    }
    nd_study *studies[] = {&job.before, &job.after};
    for (int at = 0; at < 2; at++) {
        nd_moves_free(&studies[at]->moves);
        nd_availability_free(&studies[at]->availability);
        nd_sweep_free(&studies[at]->sweep);
        nd_scenarios_free(&studies[at]->scenarios);
    }
    nd_edits_free(&job.edits);
    nd_network_free(job.original);
    return nd_result_finish(job.result, status, result, error);
}
