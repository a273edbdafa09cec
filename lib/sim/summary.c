/* The verdict, summary, assumptions and warnings of a simulation. */
#include "sim/simulation.h"

#include <math.h>

#include "eval/report/parts.h"

static const char *const TRAFFIC_NAMES[] = {[ND_PACKETS] = "packets", [ND_CALLS] = "calls"};
static const char *stop_name(nd_stop stop) {
    switch (stop) {
    case ND_CONVERGED:
        return "precision";
    case ND_OUT_OF_TIME:
        return "time-limit";
    case ND_INTERRUPTED:
        return "interrupt";
    default:
        return NULL;
    }
}

static void note_layer(const nd_simulation *simulation, nd_traffic traffic, nd_result *result) {
    const nd_sim_layer *layer = &simulation->layers[traffic];
    const nd_replications *runs = &layer->runs;
    if (layer->stop == ND_NOT_RUN) {
        return;
    }
    if (!nd_replications_are_warm(runs)) {
        result->ok = false;
        nd_notes_add(&result->warnings,
                     "the %s have no results: the run ended %s into a warm-up of %s (raise "
                     "--time-limit)",
                     TRAFFIC_NAMES[traffic], nd_show(ND_TIME, runs->now_s).text,
                     nd_show(ND_TIME, runs->warm_up_s).text);
        return;
    }
    nd_notes_add(&result->assumptions,
                 "%s: %d replications of %s each, of which the first %s are dropped as warm-up",
                 TRAFFIC_NAMES[traffic], runs->count, nd_show(ND_TIME, runs->now_s).text,
                 nd_show(ND_TIME, runs->older_from_s).text);
    if (!nd_sim_is_steady(simulation, traffic)) {
        result->ok = false;
        nd_notes_add(&result->warnings,
                     "the figures of the %s were still drifting when the run ended, so their "
                     "intervals do not hold: a queue may be unstable (raise --time-limit)",
                     TRAFFIC_NAMES[traffic]);
    }
}

static void note_assumptions(const nd_simulation *simulation, nd_result *result) {
    const nd_simulate_options *options = simulation->options;
    nd_notes *notes = &result->assumptions;
    nd_notes_add(notes,
                 "intervals are at 95%%, each by itself; a probability shown to be under %s and "
                 "under its target is not held to the precision",
                 nd_show(ND_PROBABILITY, ND_NEGLIGIBLE).text);
    if (simulation->layers[ND_CALLS].stop != ND_NOT_RUN) {
        nd_notes_add(
            notes, "simulated holding times are %s, with a mean of %s for a flow without \"hold\"",
            ND_HOLDING_NAMES[options->holding], nd_show(ND_TIME, ND_SIM_DEFAULT_HOLD_S).text);
    }
    if (options->holding != ND_HOLD_EXPONENTIAL && !nd_matrix_has(simulation->matrix, ND_CALLS)) {
        nd_notes_add(&result->warnings, "there are no call flows, so --hold-distribution has no "
                                        "effect (size_cv2 sets how packets vary)");
    } else if (options->holding == ND_HOLD_LOGNORMAL) {
        nd_notes_add(notes, "holding times have a cv2 of %g", options->holding_cv2);
    }
}

static void warn_of_unsized(const nd_simulation *simulation, nd_result *result) {
    int count = 0;
    for (int flow = 0; flow < simulation->matrix->flows.count; flow++) {
        count += simulation->matrix->flows.items[flow].amount > 0 &&
                 simulation->meets[flow] & ND_MEETS_UNSIZED;
    }
    if (count > 0) {
        nd_notes_add(&result->warnings,
                     "the simulation leaves out %d flow%s over links that have no size (netdim "
                     "size finds sizes)",
                     count, nd_plural(count));
    }
}

static void say_unstable(const nd_simulation *simulation, nd_result *result) {
    int count = 0;
    int first = ND_NONE;
    for (int link = simulation->network->links.count - 1; link >= 0; link--) {
        if (simulation->layers[ND_CALLS].unstable[link] ||
            simulation->layers[ND_PACKETS].unstable[link]) {
            count++;
            first = link;
        }
    }
    nd_summary_number(result, "unstable_links", count > 0 ? "unstable links" : NULL, ND_COUNT,
                      count);
    if (count > 0) {
        result->ok = false;
        nd_result_say(result, "The network is unstable: the queue of link %s%s grows without end.",
                      nd_link_id(simulation->network, first), count > 1 ? ", among others," : "");
        nd_notes_add(&result->warnings,
                     "flows over an unstable link have no simulated figures; for the sake of the "
                     "others it was run with a bounded queue");
    }
}

static void say_verdicts(const int *counts, nd_result *result) {
    static const char *const KEYS[] = {
        NULL,         "verdicts_met", "verdicts_too_close", "verdicts_unknown", "verdicts_missed",
        "overloaded", "unrouted"};
    static const char *const WORDS[] = {NULL,     "met",        "too close to tell", "unknown",
                                        "missed", "overloaded", "unrouted"};
    const char *list = NULL;
    for (int verdict = ND_SIM_UNROUTED; verdict >= ND_SIM_MET; verdict--) {
        nd_summary_number(result, KEYS[verdict], NULL, ND_COUNT, counts[verdict]);
        if (counts[verdict] > 0) {
            result->ok &= verdict < ND_SIM_UNKNOWN;
            list = nd_pool_format(&result->pool, "%s%s%d %s", list == NULL ? "" : list,
                                  list == NULL ? "" : ", ", counts[verdict], WORDS[verdict]);
        }
    }
    if (list != NULL) {
        nd_result_say(result, "Verdicts: %s.", list);
    }
}

static void judge_all(const nd_simulation *simulation, nd_result *result) {
    int counts[ND_SIM_UNROUTED + 1] = {0};
    for (int flow = 0; flow < simulation->matrix->flows.count; flow++) {
        counts[nd_sim_flow_verdict(simulation, flow)]++;
    }
    for (int arc = 0; arc < nd_arc_count(simulation->network); arc++) {
        const nd_sim_verdict verdict = nd_sim_arc_verdict(simulation, arc);
        counts[verdict] += verdict != ND_SIM_OVERLOADED; /* its flows stand for it */
    }
    const nd_interval delay_s = nd_sim_mean_delay_s(simulation);
    if (simulation->packet_routes.aggregates.count > 0) {
        counts[nd_sim_judge(delay_s, simulation->network->targets.mean_delay_s)]++;
    }
    nd_summary_number(result, "mean_delay_s", "mean delay", ND_TIME, delay_s.value);
    nd_summary_number(result, "mean_delay_low_s", NULL, ND_TIME, delay_s.low);
    nd_summary_number(result, "mean_delay_high_s", NULL, ND_TIME, delay_s.high);
    nd_summary_number(result, "model_mean_delay_s", "model's mean delay", ND_TIME,
                      simulation->model == NULL ? NAN : simulation->model->totals.mean_delay_s);
    say_verdicts(counts, result);
}

static void say_stop(const nd_simulation *simulation, nd_result *result) {
    nd_stop stop = ND_NOT_RUN;
    double precision = NAN;
    double events = 0;
    for (const nd_sim_layer *layer = simulation->layers; layer < simulation->layers + 2; layer++) {
        stop = layer->stop > stop ? layer->stop : stop;
        precision = layer->stop == ND_NOT_RUN ? precision : fmax(precision, layer->precision);
        events += nd_replications_events(&layer->runs);
    }
    const nd_shown wanted = nd_show(ND_PROBABILITY, simulation->options->precision);
    if (stop == ND_NOT_RUN) {
        nd_result_verdict(result, "No flow could be simulated.");
    } else if (stop == ND_CONVERGED && precision == 0) {
        nd_result_verdict(result, "Simulated until every probability was shown to be under %s.",
                          nd_show(ND_PROBABILITY, ND_NEGLIGIBLE).text);
    } else if (stop == ND_CONVERGED) {
        nd_result_verdict(result, "Simulated to a precision of %s.", wanted.text);
    } else {
        nd_result_verdict(result, "%s ended the run before a precision of %s was confirmed.",
                          stop == ND_INTERRUPTED ? "An interrupt" : "The time limit", wanted.text);
    }
    if (stop == ND_OUT_OF_TIME) {
        nd_result_say(result, "Raise --time-limit, or ask for a wider --precision.");
    }
    nd_summary_text(result, "stopped_by", "stopped by", stop_name(stop));
    nd_summary_number(result, "precision", precision > 0 ? "precision reached" : NULL,
                      ND_PROBABILITY, precision);
    nd_summary_number(result, "events", "events", ND_COUNT, events);
    nd_summary_number(result, "seed", "seed", ND_COUNT, (double)simulation->options->seed);
}

void nd_sim_add_summary(const nd_simulation *simulation, nd_result *result) {
    say_stop(simulation, result);
    say_unstable(simulation, result);
    judge_all(simulation, result);
    note_layer(simulation, ND_CALLS, result);
    note_layer(simulation, ND_PACKETS, result);
    note_assumptions(simulation, result);
    warn_of_unsized(simulation, result);
    nd_warn_of_further_matrices(simulation->network, result);
}
