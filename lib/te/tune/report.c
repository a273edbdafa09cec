#include "te/tune/report.h"

#include "base/text/number.h"
#include "eval/report/exhibit.h"
#include "eval/report/keys.h"
#include "eval/report/parts.h"
#include "eval/report/verdict.h"
#include "model/targets.h"
#include "scenario/snapshot.h"

#define WORTH_MORE_TUNING 0.01 /* a gap */

typedef struct {
    const nd_tune_outcome *outcome;
    const nd_tune_problem *problem;
    const nd_eval_options *options;
    nd_scenarios tuned;
    double bound, gap;
    nd_result *result;
} reporter;

static const char *scenario_name(const reporter *job, int number) {
    const nd_scenario scenario = nd_scenario_at(&job->tuned, number);
    const char *name = nd_scenario_name(&job->tuned, &scenario, &job->result->pool);
    return name == NULL ? "" : name;
}

static nd_status take(const reporter *job, const nd_scenarios *scenarios, int number,
                      nd_snapshot *snapshot, nd_error *error) {
    const nd_scenario scenario = nd_scenario_at(scenarios, number);
    return nd_snapshot_take(snapshot, scenarios, &scenario, job->options->threads, error);
}

static void say_gain(const reporter *job) {
    const int count = nd_count_changes(&job->outcome->changes);
    const bool is_weights = job->problem->options.method == ND_TUNE_WEIGHTS;
    const char *over = job->problem->scenario_count == 1 ? "" : " of any scenario";
    const double before = job->problem->given.peak;
    if (count == 0) {
        nd_result_verdict(job->result, "Nothing is changed: the highest utilization%s stays at %s.",
                          over, nd_show(ND_UTILIZATION, before).text);
        return;
    }
    nd_result_verdict(job->result, "%s %s %s%s lowers the highest utilization%s from %s to %s.",
                      is_weights ? "Changing" : "Steering", nd_show(ND_COUNT, count).text,
                      is_weights ? "metric" : "flow", nd_plural(count), over,
                      nd_show(ND_UTILIZATION, before).text,
                      nd_show(ND_UTILIZATION, job->outcome->score.peak).text);
}

/* What some link must exceed for the bound's scenario to fail, whichever link that is. */
static double loosest_limit(const reporter *job) {
    const nd_scenario scenario = nd_scenario_at(&job->tuned, job->outcome->proof.scenario);
    const nd_state state = nd_scenario_state(&job->tuned, &scenario, &job->result->pool);
    double limit = 0;
    for (int arc = 0; !job->result->pool.failed && arc < nd_arc_count(state.network); arc++) {
        const nd_link *own = &state.network->links.items[nd_arc_link(arc)];
        if (job->problem->prices[arc] > 0) {
            limit = fmax(limit, fmin(nd_link_max_utilization(state.network, own), 1));
        }
    }
    return limit > 0 ? limit : 1;
}

static const char *what_may_help(const reporter *job) {
    const nd_tune_options *options = &job->problem->options;
    if (nd_count_changes(&job->outcome->changes) + options->is_symmetric >= options->max_changes) {
        return "more changes may help (--max-changes)";
    }
    if (nd_was_cut_short(job->outcome->found.stop)) {
        return "more time may help (--time-limit)";
    }
    return options->method == ND_TUNE_WEIGHTS ? "waypoints may come closer (--method waypoints)"
                                              : "other metrics may come closer (--method weights)";
}

static void say_bound(const reporter *job) {
    const nd_shown bound = nd_show(ND_UTILIZATION, job->bound);
    if (job->gap <= ND_TUNE_GAP) {
        nd_result_say(job->result, "No routing does better.");
    } else if (job->gap <= WORTH_MORE_TUNING) {
        nd_result_say(job->result, "No routing can go below %s, so little is left to gain.",
                      bound.text);
    } else {
        nd_result_say(job->result, "No routing can go below %s; %s.", bound.text,
                      what_may_help(job));
    }
    const double limit = loosest_limit(job);
    if (nd_exceeds(job->bound, limit)) {
        nd_result_say(job->result,
                      "To stay within %s, capacity must be bought (netdim size --routing weights).",
                      nd_show(ND_UTILIZATION, limit).text);
    }
    nd_notes_add_if(
        &job->result->warnings, job->bound < job->outcome->proof.reachable * (1 - 10 * ND_TUNE_GAP),
        "the bound holds, but the best routing may be as high as %s%s",
        nd_show(ND_UTILIZATION, fmin(job->outcome->proof.reachable, job->outcome->score.peak)).text,
        nd_was_cut_short(job->outcome->proof.stop) ? ": raise --time-limit" : "");
}

static nd_status say_fault(const reporter *job, nd_error *error) {
    const int number = job->outcome->score.failing_scenario;
    if (job->outcome->score.ok) {
        return ND_OK;
    }
    nd_snapshot snapshot;
    const nd_status status = take(job, &job->tuned, number, &snapshot, error);
    if (status == ND_OK && job->problem->scenario_count > 1) {
        nd_result_say(job->result, "Scenario \"%s\" fails.", scenario_name(job, number));
    }
    if (status == ND_OK) {
        nd_say_verdict(&snapshot.evaluation, job->result);
    }
    nd_snapshot_free(&snapshot);
    return status;
}

static void add_summary(const reporter *job) {
    nd_result *result = job->result;
    const nd_tune_problem *problem = job->problem;
    nd_summary_number(result, "max_utilization", "highest utilization", ND_UTILIZATION,
                      job->outcome->score.peak);
    nd_summary_number(result, "max_utilization_before", "before tuning", ND_UTILIZATION,
                      problem->given.peak);
    nd_summary_number(result, "lower_bound", "bound of any routing", ND_UTILIZATION, job->bound);
    nd_summary_number(result, "gap", job->gap > ND_TUNE_GAP ? "gap" : NULL, ND_PROBABILITY,
                      job->gap);
    nd_report_changes(&job->outcome->changes, job->options->summary_only, result);
    nd_summary_text(result, "method", NULL,
                    problem->options.method == ND_TUNE_WEIGHTS ? "weights" : "waypoints");
    nd_summary_number(result, "moves", NULL, ND_COUNT, (double)job->outcome->found.moves);
    nd_summary_flag(
        result, "stopped_early", NULL,
        nd_was_cut_short(nd_worse_stop(job->outcome->found.stop, job->outcome->proof.stop)));
    if (problem->scenario_count > 1) {
        nd_summary_number(result, "scenarios", "scenarios", ND_COUNT, problem->scenario_count);
        nd_summary_text(result, "worst_scenario", "worst scenario",
                        scenario_name(job, job->outcome->score.scenario));
        nd_notes_add(&result->assumptions,
                     "maxima and steps are over all scenarios; the other figures, and the tables "
                     "of links and flows, are for the first matrix with nothing down");
    }
}

typedef struct {
    nd_state_tables states;
    nd_table *views, *down_links, *down_nodes;
} map;

static void list_down(nd_table *table, const bool *is_down, int count) {
    for (int index = 0; is_down != NULL && index < count; index++) {
        if (is_down[index]) {
            nd_table_add_row(table, 0);
            nd_row_number(table, 0, index);
        }
    }
}

static nd_status add_view(const reporter *job, const map *page, bool is_tuned, int number,
                          nd_error *error) {
    const bool is_named = job->problem->scenario_count > 1;
    const char *name =
        nd_pool_format(&job->result->pool, "%s tuning%s%s", is_tuned ? "After" : "Before",
                       is_named ? ": " : "", is_named ? scenario_name(job, number) : "");
    nd_snapshot snapshot;
    const nd_status status =
        take(job, is_tuned ? &job->tuned : &job->problem->scenarios, number, &snapshot, error);
    if (status == ND_OK) {
        const nd_network *network = job->problem->network;
        nd_table_add_row(page->views, 0);
        nd_row_text(page->views, 0, name);
        list_down(page->down_links, snapshot.state.down_links, network->links.count);
        list_down(page->down_nodes, snapshot.state.down_nodes, network->nodes.count);
        nd_exhibit_state(&page->states, &snapshot.evaluation, name, snapshot.scenario.matrix, 1);
        if (job->options->for_page) {
            nd_exhibit_routes(&page->states, &snapshot.evaluation);
        }
    }
    nd_snapshot_free(&snapshot);
    return status;
}

/* After and before: in the worst scenario of each, and in the first. */
static nd_status add_map(const reporter *job, nd_error *error) {
    static const nd_column NAME = ND_TEXT_COLUMN("name", NULL);
    static const nd_column INDEX = ND_NUMBER_COLUMN("index", NULL, ND_COUNT);
    map page = {.states = nd_exhibit_network(job->outcome->tuned, job->result)};
    if (job->options->for_page) {
        nd_exhibit_flows(job->outcome->tuned, job->result);
    }
    page.views = nd_result_add_exhibit(job->result, "outages", &NAME, 1);
    page.down_links = nd_table_add_child(page.views, "down_links", &INDEX, 1);
    page.down_nodes = nd_table_add_child(page.views, "down_nodes", &INDEX, 1);
    const int numbers[] = {job->outcome->score.scenario, job->problem->given.scenario, 0};
    for (int at = 0; at < ND_COUNT_OF(numbers); at++) {
        if (at == 0 || (numbers[at] != numbers[0] && numbers[at] != numbers[at - 1])) {
            ND_TRY(add_view(job, &page, true, numbers[at], error));
            ND_TRY(add_view(job, &page, false, numbers[at], error));
        }
    }
    return ND_OK;
}

static nd_status report(const reporter *job, nd_error *error) {
    nd_result *result = job->result;
    const nd_network *network = job->outcome->tuned;
    nd_eval_options options = *job->options;
    options.worst = &job->outcome->score.worst;
    options.has_own_map = true;
    add_summary(job);
    nd_snapshot first;
    const nd_status status = take(job, &job->tuned, 0, &first, error);
    if (status == ND_OK) {
        nd_evaluation_report(&first.evaluation, &options, result);
    }
    nd_snapshot_free(&first);
    ND_TRY(status);
    result->ok = job->outcome->score.ok;
    say_gain(job);
    say_bound(job);
    ND_TRY(say_fault(job, error));
    nd_assume_failure_targets(network, nd_has_failures_to_survive(network), result);
    nd_notes_add(&result->assumptions,
                 "the bound lets every flow split over any paths, chosen afresh in each scenario");
    nd_notes_add_if(&result->assumptions, job->problem->has_delay_targets,
                    "delay targets that held are kept at the end, and not at each step");
    nd_notes_add_if(&result->warnings, job->outcome->found.stop == ND_INTERRUPTED,
                    "the search was interrupted, so this is the best so far");
    nd_drop_keys_of_unused_models(result, network, false);
    return !options.summary_only || options.for_page ? add_map(job, error) : ND_OK;
}

nd_status nd_tune_report(const nd_tune_outcome *outcome, const nd_eval_options *options,
                         nd_result *result, nd_error *error) {
    const double peak = outcome->score.peak;
    reporter job = {.outcome = outcome,
                    .problem = outcome->problem,
                    .options = options,
                    .bound = fmin(outcome->problem->bound, peak), /* but for rounding it is lower */
                    .result = result};
    job.gap = nd_exceeds(peak, job.bound) ? 1 - job.bound / peak : 0;
    nd_status status =
        nd_scenarios_create(&job.tuned, outcome->tuned, &job.problem->scenarios.options, error);
    status = status == ND_OK ? report(&job, error) : status;
    nd_scenarios_free(&job.tuned);
    return status;
}
