#include "study/report/summary.h"

#include <math.h>
#include <string.h>

#include "eval/judge.h"
#include "eval/report/notes/igp_notes.h"
#include "eval/report/parts.h"
#include "eval/report/propagation.h"
#include "eval/report/verdict.h"
#include "scenario/snapshot.h"

/* Over the scenarios that are done. */
typedef struct {
    int done_count, failing_count;
    double exhausted_year;
    nd_totals most;
} overview;

static overview overview_of(const nd_sweep *sweep) {
    overview seen = {.exhausted_year = NAN, .most = nd_totals_of_nothing()};
    for (int number = 0; number < sweep->count; number++) {
        if (!sweep->is_done[number]) {
            continue;
        }
        seen.done_count++;
        seen.failing_count += !sweep->totals[number].ok;
        nd_totals_raise(&seen.most, &sweep->totals[number]);
        if (!sweep->totals[number].ok && sweep->scenarios->options.years > 0) {
            seen.exhausted_year =
                fmin(seen.exhausted_year, nd_scenario_at(sweep->scenarios, number).year);
        }
    }
    if (seen.most.has_unknown_delay && !isinf(seen.most.worst_delay_s)) {
        seen.most.mean_delay_s = seen.most.worst_delay_s = NAN;
        seen.most.worst_measures[ND_PERCENTILE_DELAY] = seen.most.worst_measures[ND_PACKET_LOSS] =
            NAN;
    }
    if (seen.most.has_unknown_blocking) {
        seen.most.mean_blocking = seen.most.max_blocking = NAN;
        seen.most.worst_measures[ND_WAIT] = seen.most.worst_measures[ND_WAIT_PROBABILITY] = NAN;
    }
    return seen;
}

/* The figures that a change is judged by. Those from before it have `before_` in front. */
static void add_figures(const nd_study *study, const overview *seen, bool is_before,
                        const nd_evaluation *worst, nd_result *result) {
    const nd_totals *most = &seen->most;
    const struct {
        const char *key, *label;
        nd_quantity quantity;
        double value;
    } figures[] = {
        {"failing", "failing", ND_COUNT, seen->failing_count},
        {"exhausted_year", "runs out in year", ND_COUNT, seen->exhausted_year},
        {"headroom", "headroom", ND_RATIO, study->has_headroom ? study->headroom.factor : NAN},
        {"max_utilization", "highest utilization", ND_UTILIZATION, most->max_utilization},
        {"mean_delay_s", "highest mean delay", ND_TIME, most->mean_delay_s},
        {"worst_delay_s", "worst delay", ND_TIME, most->worst_delay_s},
        {"mean_blocking", nd_blocking_label(most, "highest mean blocking"), ND_PROBABILITY,
         most->mean_blocking},
        {"max_blocking", nd_blocking_label(most, "worst blocking"), ND_PROBABILITY,
         most->max_blocking},
        {"unplaced_tunnels", "most tunnels unplaced", ND_COUNT, most->unplaced_tunnels},
        {"unrouted", NULL, ND_COUNT, most->flow_counts[ND_UNROUTED]},
        {"unrouted_bps", most->unrouted_bps > 0 ? "most stranded" : NULL, ND_RATE,
         most->unrouted_bps},
        {"unrouted_erlangs", most->unrouted_erlangs > 0 ? "most calls stranded" : NULL, ND_LOAD,
         most->unrouted_erlangs},
    };
    for (int at = 0; at < ND_COUNT_OF(figures); at++) {
        char key[64];
        char label[64];
        snprintf(key, sizeof key, "%s%s", is_before ? "before_" : "", figures[at].key);
        snprintf(label, sizeof label, "%s%s", is_before ? "before: " : "",
                 figures[at].label == NULL ? "" : figures[at].label);
        nd_summary_number(result, key, figures[at].label == NULL ? NULL : label,
                          figures[at].quantity, figures[at].value);
        if (worst != NULL && strcmp(figures[at].key, "worst_delay_s") == 0) {
            nd_add_worst_propagation(worst, result);
        }
    }
    nd_add_worst_measures(most, is_before ? "before_" : "", is_before ? "before: " : "", result);
}

static void say_headroom(const nd_headroom *headroom, nd_result *result) {
    const double factor = headroom->factor;
    if (isinf(factor)) {
        nd_result_say(result, "No target or capacity limits the traffic.");
    } else if (factor == 0) {
        nd_result_say(result, "There is no headroom: %s fails at any traffic (%s).",
                      headroom->limit, headroom->scenario);
    } else {
        nd_result_say(result, "Traffic %s by %s; the limit is %s (%s).",
                      factor >= 1 ? "can grow" : "must fall",
                      nd_show(ND_PROBABILITY, fabs(factor - 1)).text, headroom->limit,
                      headroom->scenario);
    }
}

static void say_outcome(const overview *seen, const overview *before, nd_result *result) {
    const nd_shown all = nd_show(ND_COUNT, seen->done_count);
    char earlier[80] = "";
    if (before != NULL) {
        snprintf(earlier, sizeof earlier, " (before the changes, %s failed)",
                 before->failing_count == 0 ? "none"
                                            : nd_show(ND_COUNT, before->failing_count).text);
    }
    if (seen->done_count == 1) {
        nd_result_say(result, "The one scenario %s%s.", seen->failing_count ? "fails" : "holds",
                      earlier);
    } else if (seen->failing_count == 0) {
        nd_result_say(result, "All %s scenarios hold%s.", all.text, earlier);
    } else {
        nd_result_say(result, "%s of %s scenarios fail%s%s.",
                      nd_show(ND_COUNT, seen->failing_count).text, all.text,
                      seen->failing_count == 1 ? "s" : "", earlier);
    }
    if (!isnan(seen->exhausted_year)) {
        nd_result_say(result, "The first does in year %g.", seen->exhausted_year);
    }
}

/* The first scenario that fails with nothing failed and the demands as they are; or ND_NONE. */
static int failing_as_it_is(const nd_sweep *sweep) {
    const nd_scenarios *scenarios = sweep->scenarios;
    if (sweep->count == scenarios->network->matrices.count) {
        return ND_NONE;
    }
    for (int number = 0; number < sweep->count; number += (int)scenarios->outage_count) {
        const nd_scenario scenario = nd_scenario_at(scenarios, number);
        if (scenario.year == 0 && scenario.scale == 1 && sweep->is_done[number] &&
            !sweep->totals[number].ok) {
            return number;
        }
    }
    return ND_NONE;
}

nd_status nd_say_if_intact_fails(const nd_sweep *sweep, nd_result *result, nd_error *error) {
    const nd_network *network = sweep->scenarios->network;
    const int number = failing_as_it_is(sweep);
    if (number == ND_NONE) {
        return ND_OK;
    }
    const nd_scenario scenario = nd_scenario_at(sweep->scenarios, number);
    const char *matrix = nd_network_text(network, network->matrices.items[scenario.matrix].name);
    nd_snapshot snapshot;
    const nd_status status =
        nd_snapshot_take(&snapshot, sweep->scenarios, &scenario, sweep->threads, error);
    if (status == ND_OK) {
        nd_say_intact_fails(&sweep->totals[number], network->matrices.count > 1 ? matrix : NULL,
                            result);
        nd_say_verdict(&snapshot.evaluation, result);
    }
    nd_snapshot_free(&snapshot);
    return status;
}

void nd_add_whatif_summary(const nd_study *study, const nd_study *before,
                           const nd_evaluation *worst, nd_result *result) {
    const nd_network *network = study->scenarios.network;
    const overview seen = overview_of(&study->sweep);
    const overview earlier = before == NULL ? seen : overview_of(&before->sweep);
    const nd_scenario scenario = nd_scenario_at(&study->scenarios, nd_sweep_worst(&study->sweep));
    const char *name = nd_scenario_name(&study->scenarios, &scenario, &result->pool);
    if (result->pool.failed) {
        return;
    }
    result->ok = seen.failing_count == 0;
    say_outcome(&seen, before == NULL ? NULL : &earlier, result);
    if (seen.done_count > 1) {
        nd_result_say(result, "The worst is \"%s\".", name);
    }
    if (scenario.number != failing_as_it_is(&study->sweep)) {
        nd_say_verdict(worst, result);
    }
    if (study->has_headroom) {
        say_headroom(&study->headroom, result);
        nd_notes_add_if(&result->warnings, network->tunnels.count > 0,
                        "tunnels move as traffic grows: the headroom holds, as do the steps that "
                        "were tried on the way to it, but a factor between them may fail (--scale "
                        "tries one), and a higher one may hold again");
    }
    nd_summarize_nodes(network, false, result);
    nd_summary_number(result, "links", NULL, ND_COUNT, network->links.count);
    nd_summary_number(result, "flows", NULL, ND_COUNT, network->matrices.items[0].flows.count);
    nd_summary_number(result, "scenarios", "scenarios", ND_COUNT, seen.done_count);
    nd_summary_text(result, "worst_scenario", "worst scenario", name);
    add_figures(study, &seen, false, worst, result);
    nd_summary_text(result, "headroom_limit", NULL, study->headroom.limit);
    nd_summary_text(result, "headroom_scenario", NULL, study->headroom.scenario);
    if (before != NULL) {
        add_figures(before, &earlier, true, NULL, result);
    }
}

void nd_add_shard_summary(const nd_sweep *sweep, nd_shard shard, nd_result *result) {
    const overview seen = overview_of(sweep);
    result->ok = seen.failing_count == 0;
    nd_result_say(result,
                  "Shard %d of %d is done, with %s of the %s scenarios. Once all are, the same "
                  "command without --shard gathers them.",
                  shard.index + 1, shard.count, nd_show(ND_COUNT, seen.done_count).text,
                  nd_show(ND_COUNT, sweep->count).text);
    nd_summary_number(result, "scenarios", "scenarios", ND_COUNT, seen.done_count);
    nd_summary_number(result, "failing", "failing", ND_COUNT, seen.failing_count);
}
