#include "size/series/sizings.h"

#include <math.h>
#include <stdio.h>

#include "eval/judge.h"
#include "eval/report/parts.h"

#define GRACE_S 0.3 /* by which a sizing may overrun its time */

const char *const ND_AIM_NAMES[] = {"mean-delay", "max-delay", "max-blocking", "max-utilization",
                                    NULL};

const nd_aim_facts ND_AIMS[] = {
    [ND_AIM_MEAN_DELAY] = {"mean delay", "target_mean_delay_s", "mean_delay_bound_s", ND_PACKETS,
                           ND_TIME, 1e-9, 0.01, 100},
    [ND_AIM_DELAY] = {"worst delay", "target_delay_s", "worst_delay_bound_s", ND_PACKETS, ND_TIME,
                      1e-9, 0.01, 100},
    [ND_AIM_BLOCKING] = {"worst blocking", "target_blocking", "max_blocking_bound", ND_CALLS,
                         ND_PROBABILITY, 1e-12, 0.01, 0.99},
    [ND_AIM_UTILIZATION] = {"highest utilization", "target_utilization", "max_utilization_bound",
                            ND_PACKETS, ND_UTILIZATION, 1e-6, 0.5, 1},
};

nd_quantity nd_aim_quantity(nd_aim aim) {
    return ND_AIMS[aim].quantity;
}

double *nd_aim_target(nd_network *network, nd_aim aim) {
    nd_targets *targets = &network->targets;
    double *const by_aim[] = {[ND_AIM_MEAN_DELAY] = &targets->mean_delay_s,
                              [ND_AIM_DELAY] = &targets->max_delay_s,
                              [ND_AIM_BLOCKING] = &targets->max_blocking,
                              [ND_AIM_UTILIZATION] = &targets->max_utilization};
    return by_aim[aim];
}

double nd_aim_figure(const nd_totals *totals, nd_aim aim) {
    const double by_aim[] = {[ND_AIM_MEAN_DELAY] = totals->mean_delay_s,
                             [ND_AIM_DELAY] = totals->worst_delay_s,
                             [ND_AIM_BLOCKING] = totals->max_blocking,
                             [ND_AIM_UTILIZATION] = totals->max_utilization};
    return by_aim[aim];
}

nd_status nd_aim_check(const nd_network *network, nd_aim aim, nd_error *error) {
    bool has_traffic[2] = {false, false};
    bool has_target[2] = {false, false};
    nd_find_layers(network, has_traffic, has_target);
    if (has_traffic[ND_AIMS[aim].traffic]) {
        return ND_OK;
    }
    if (!has_traffic[ND_PACKETS] && !has_traffic[ND_CALLS]) {
        return ND_FAIL(error, "the network has no flows to size for: " ND_HOW_TO_ADD_FLOWS);
    }
    return ND_FAIL(error, "%s is for %s", ND_AIM_NAMES[aim],
                   has_traffic[ND_CALLS] ? "packet flows, and these are calls: use max-blocking"
                                         : "calls, and these are packet flows: use mean-delay, "
                                           "max-delay or max-utilization");
}

nd_series nd_series_start(const nd_size_options *options) {
    return (nd_series){.options = *options, .start_s = nd_clock_s()};
}

bool nd_series_has_time(const nd_series *series) {
    return nd_watch_left_s(&series->options.watch) > series->needed_s;
}

static void show_progress(void *context, double done, const char *text) {
    const nd_series *series = context;
    const nd_watch *whole = &series->options.watch;
    char line[200];
    snprintf(line, sizeof line, "%s%s%s", series->stage, text == NULL ? "" : ": ",
             text == NULL ? "" : text);
    if (whole->deadline_s > series->start_s) {
        done = (nd_clock_s() - series->start_s) / (whole->deadline_s - series->start_s);
    }
    nd_watch_report(whole, done, line);
}

nd_status nd_series_size(nd_series *series, nd_sizing **sizing, double time_share,
                         nd_error *error) {
    nd_size_options options = series->options;
    options.watch = nd_watch_share(&series->options.watch, time_share);
    if (options.watch.progress != NULL) {
        options.watch.progress = show_progress;
        options.watch.context = series;
        show_progress(series, 0, NULL);
    }
    const double start_s = nd_clock_s();
    const double allowed_s = nd_watch_left_s(&options.watch);
    ND_TRY(nd_sizing_run(sizing, &options, error));
    const double taken_s = nd_clock_s() - start_s;
    if (taken_s > allowed_s + GRACE_S) {
        series->needed_s = taken_s;
    }
    series->cut_count +=
        time_share > 0 && nd_was_cut_short((*sizing)->stop) && (*sizing)->status != ND_PLAN_OPTIMAL;
    return ND_OK;
}

void nd_series_say_cost(const nd_sizing *sizing, const char *subject, nd_result *result) {
    nd_result_verdict(result, "%s %s, %s. %s", subject,
                      nd_show_in(sizing->network->currency, ND_COST, sizing->cost).text,
                      nd_gap_words(&result->pool, sizing->network->currency, ND_COST, sizing->cost,
                                   sizing->lower_bound),
                      nd_sizing_serves_all(sizing)
                          ? "Every target is met."
                          : "Not all traffic is served: see the flows and the warnings.");
}

nd_status nd_series_finish(const nd_series *series, nd_sizing *sizing, nd_result *built,
                           nd_status status, nd_network *network, nd_size_answer *answer,
                           nd_error *error) {
    if (status == ND_OK && series->cut_count > 0) {
        nd_notes_add(&built->warnings,
                     "some sizings used up their part of the time limit, so another run may "
                     "differ, and a longer one may do better");
    }
    return nd_sizing_finish(sizing, built, status, network, answer, error);
}
