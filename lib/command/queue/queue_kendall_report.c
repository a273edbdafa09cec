#include <math.h>

#include "command/erlang/curve.h"
#include "command/queue/queue_kendall.h"
#include "command/queue/queue_states.h"
#include "queue/single/transient.h"

#define NEARLY_FULL 0.95

static const struct {
    const char *label;
    nd_quantity quantity;
} FIGURES[ND_QUEUE_TARGET_COUNT] = {
    [ND_QUEUE_BLOCKING] = {"Blocking", ND_PROBABILITY},
    [ND_QUEUE_MEAN_TIME_S] = {"Mean time", ND_TIME},
    [ND_QUEUE_MEAN_WAIT_S] = {"Mean wait", ND_TIME},
    [ND_QUEUE_UTILIZATION] = {"Utilization", ND_UTILIZATION},
    [ND_QUEUE_WAIT_PROBABILITY] = {"Wait probability", ND_PROBABILITY},
    [ND_QUEUE_SERVICE_LEVEL] = {"Service level", ND_PROBABILITY},
};

static double find_unknown(nd_kendall_question *question) {
    switch (question->unknown) {
    case ND_FIND_ARRIVALS:
        return nd_kendall_find_arrival_rate(&question->queue);
    case ND_FIND_SERVICE:
        return nd_kendall_find_service_time(&question->queue);
    case ND_FIND_SERVERS:
        return nd_kendall_find_servers(&question->queue);
    case ND_FIND_PLACES:
        return nd_kendall_find_places(&question->queue);
    default:
        return NAN;
    }
}

/* So many a second, or for packets their bits. */
static nd_shown show_rate(const nd_kendall_question *question, double per_s) {
    return isnan(question->packet_bits) ? nd_show(ND_FREQUENCY, per_s)
                                        : nd_show(ND_RATE, per_s * question->packet_bits);
}

static void tell_found(const nd_kendall_question *question, double found, nd_result *result) {
    const char *notation = question->notation;
    if (question->unknown == ND_FIND_ARRIVALS) {
        nd_result_verdict(result, "%s can be offered up to %s%s.", notation,
                          show_rate(question, found).text,
                          isfinite(question->queue.sources) ? " by each source" : "");
    } else if (question->unknown == ND_FIND_SERVICE) {
        nd_result_verdict(result, "%s needs a %s of %s.", notation,
                          isnan(question->packet_bits) ? "service rate" : "capacity",
                          show_rate(question, 1 / found).text);
    } else {
        nd_result_verdict(result, "%s needs %s %s%s.", notation, nd_show(ND_COUNT, found).text,
                          question->unknown == ND_FIND_SERVERS ? "server" : "place",
                          nd_plural(found));
    }
}

static void warn_why_infeasible(const nd_kendall *queue, nd_notes *warnings) {
    const double load = queue->arrival_rate * queue->service_time_s;
    const double most_servers = fmin(queue->servers, queue->places);
    if (queue->service_time_s >= queue->targets[ND_QUEUE_MEAN_TIME_S]) {
        nd_notes_add(warnings, "service alone takes %s",
                     nd_show(ND_TIME, queue->service_time_s).text);
    } else if (load > most_servers && isinf(queue->sources)) {
        nd_notes_add(warnings, "%s is offered to %s server%s, so at least %s is lost",
                     nd_show(ND_LOAD, load).text, nd_show(ND_COUNT, most_servers).text,
                     nd_plural(most_servers),
                     nd_show(ND_PROBABILITY, 1 - most_servers / load).text);
    } else {
        nd_notes_add(warnings, "servers and places were tried up to %s",
                     nd_show(ND_COUNT, fmin(queue->places, ND_MOST_PLACES)).text);
    }
}

/* `asked` still has its unknown. */
static void tell_not_found(const nd_kendall_question *asked, double found, nd_result *result) {
    static const char *const NAMES[] = {"arrival rate", "service rate", "number of servers",
                                        "number of places"};
    result->ok = asked->unknown <= ND_FIND_SERVICE && isinf(found);
    nd_result_verdict(result, "%s %s meets the targets in %s.", result->ok ? "Any" : "No",
                      NAMES[asked->unknown], asked->notation);
    if (!result->ok) {
        warn_why_infeasible(&asked->queue, &result->warnings);
    }
}

static void tell_figures(const char *notation, const nd_queue_figures *figures, nd_result *result) {
    const nd_shown utilization = nd_show(ND_UTILIZATION, figures->utilization);
    if (figures->unstable) {
        nd_result_verdict(result, "%s is unstable: at %s utilization its queue grows without end.",
                          notation, utilization.text);
        return;
    }
    nd_result_verdict(result, "%s: mean time %s, of which %s is waiting.", notation,
                      nd_show(ND_TIME, figures->mean_time_s).text,
                      nd_show(ND_TIME, figures->mean_wait_s).text);
    if (figures->blocking > 0) {
        nd_result_say(result, "%s of arrivals are lost.",
                      nd_show(ND_PROBABILITY, figures->blocking).text);
    }
}

static void judge_targets(const nd_kendall *queue, const nd_kendall_answer *answer,
                          nd_result *result) {
    for (nd_queue_target target = 0; target < ND_QUEUE_TARGET_COUNT; target++) {
        if (!isnan(queue->targets[target])) {
            const bool missed = nd_kendall_misses(queue, answer, target);
            const nd_quantity quantity = FIGURES[target].quantity;
            nd_result_say(result, "%s %s %s the target of %s.", FIGURES[target].label,
                          nd_show(quantity, answer->value[target]).text,
                          missed ? "misses" : "meets",
                          nd_show(quantity, queue->targets[target]).text);
            result->ok = result->ok && !missed;
        }
    }
}

/* `outside` is the mean number of streams that have the arrival rate. */
static void summarize_queue(const nd_kendall_question *question, double outside,
                            nd_result *result) {
    const nd_kendall *queue = &question->queue;
    const double places = nd_kendall_places(queue);
    const double bits = question->packet_bits;
    nd_summary_number(result, "arrival_rate_per_s", "arrival rate", ND_FREQUENCY,
                      queue->arrival_rate);
    nd_summary_number(result, "service_rate_per_s", "service rate", ND_FREQUENCY,
                      1 / queue->service_time_s);
    nd_summary_number(result, "service_time_s", NULL, ND_TIME, queue->service_time_s);
    nd_summary_number(result, "load_erlangs", NULL, ND_LOAD,
                      outside * queue->arrival_rate * queue->service_time_s);
    nd_summary_number(result, "servers", queue->servers == 1 ? NULL : "servers", ND_COUNT,
                      queue->servers);
    nd_summary_number(result, "buffer", isinf(places) ? NULL : "places", ND_COUNT, places);
    if (isfinite(queue->sources)) {
        nd_summary_number(result, "sources", "sources", ND_COUNT, queue->sources);
    }
    nd_summary_number(result, "arrival_cv2", queue->poisson ? NULL : "arrival cv2", ND_NUMBER,
                      queue->arrival_cv2);
    nd_summary_number(result, "service_cv2", queue->exponential ? NULL : "service cv2", ND_NUMBER,
                      queue->service_cv2);
    if (!isnan(bits)) {
        nd_summary_number(result, "packet_size_bytes", "mean packet size", ND_SIZE, bits / 8);
        nd_summary_number(result, "rate_bps", "traffic", ND_RATE, bits * queue->arrival_rate);
        nd_summary_number(result, "capacity_bps", "capacity", ND_RATE,
                          bits / queue->service_time_s);
    }
}

static double chain_exactly(const void *chain, double count) {
    return nd_kendall_state(chain, count);
}

static double chain_above(const void *chain, double count) {
    return nd_kendall_above(chain, count);
}

static nd_queue_states states_of(const nd_kendall_answer *chain) {
    return (nd_queue_states){chain_exactly, chain_above, chain,
                             chain->is_closed ? chain->population.top
                                              : chain->chain.servers + chain->chain.room};
}

static void summarize_distributions(const nd_kendall_question *question,
                                    const nd_kendall_answer *answer, nd_result *result) {
    const nd_kendall_answer *chain = answer->has_chain ? answer : NULL;
    nd_summary_number(result, "wait_probability", "wait probability", ND_PROBABILITY,
                      answer->value[ND_QUEUE_WAIT_PROBABILITY]);
    if (!isnan(question->queue.within_s)) {
        nd_summary_number(result, "service_level", "service level", ND_PROBABILITY,
                          answer->value[ND_QUEUE_SERVICE_LEVEL]);
    }
    if (!isnan(question->percentile)) {
        const double wait = chain != NULL ? nd_kendall_wait_percentile(chain, question->percentile)
                            : answer->figures.unstable ? INFINITY
                                                       : NAN;
        nd_summary_number(result, "percentile", "percentile", ND_PROBABILITY, question->percentile);
        nd_summary_number(result, "percentile_wait_s", "wait at percentile", ND_TIME,
                          wait * question->queue.service_time_s);
    }
    const nd_queue_states states = states_of(answer);
    nd_queue_summarize_count(chain == NULL ? NULL : &states, question->count, result);
}

static void summarize_unknown(const nd_kendall_question *question, nd_result *result) {
    nd_kendall_answer unknown = {.figures = ND_UNKNOWN_FIGURES};
    for (int target = 0; target < ND_QUEUE_TARGET_COUNT; target++) {
        unknown.value[target] = NAN;
    }
    nd_queue_summary(result, &unknown.figures);
    summarize_distributions(question, &unknown, result);
}

static const char *method_of(const nd_kendall *queue) {
    if (isfinite(queue->sources)) {
        return "the arrival rate is that of each source while it is not in the system; those who "
               "wait are served in order, for an exponential time";
    }
    if (queue->no_waiting || queue->places == queue->servers) {
        return queue->poisson ? "arrivals are Poisson; exact for any distribution of service times"
                              : "every arrival is served at once";
    }
    if (nd_kendall_is_markov(queue)) {
        return "arrivals are Poisson, and service is exponential and in order of arrival";
    }
    if (queue->servers != 1) {
        return "the wait is Allen and Cunneen's approximation; netdim-models(7) gives its error";
    }
    return queue->poisson ? "arrivals are Poisson; the wait is exact (Pollaczek-Khinchine)"
                          : "the wait is Kraemer and Langenbach-Belz's approximation; "
                            "netdim-models(7) gives its error";
}

static nd_queue_target plotted_figure(const nd_kendall *queue) {
    return queue->no_waiting || queue->places < queue->sources ? ND_QUEUE_BLOCKING
                                                               : ND_QUEUE_MEAN_TIME_S;
}

static double figure_at_rate(const void *context, double arrival_rate) {
    nd_kendall queue = *(const nd_kendall *)context;
    queue.arrival_rate = arrival_rate;
    const nd_kendall_answer answer = nd_kendall_solve(&queue);
    return answer.value[plotted_figure(&queue)];
}

/* A queue that loses nobody is plotted until it is nearly full. */
static void add_curve(const nd_kendall *queue, nd_result *result) {
    const nd_queue_target figure = plotted_figure(queue);
    const bool loses = figure == ND_QUEUE_BLOCKING;
    const nd_curve curve = {
        .along = ND_NUMBER_COLUMN("arrival_rate_per_s", "arrival rate", ND_FREQUENCY),
        .figure = loses ? (nd_column)ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY)
                        : (nd_column)ND_NUMBER_COLUMN("mean_time_s", "mean time", ND_TIME),
        .answer = queue->arrival_rate,
        .target = queue->targets[figure],
        .figure_at = figure_at_rate,
        .context = queue};
    nd_add_load_curve(&curve,
                      loses || isfinite(queue->sources)
                          ? 2 * queue->arrival_rate
                          : NEARLY_FULL * queue->servers / queue->service_time_s,
                      result);
}

void nd_kendall_report(nd_kendall_question *question, nd_result *result) {
    const nd_kendall_question asked = *question;
    const double found = find_unknown(question);
    const nd_kendall *queue = &question->queue;
    nd_notes_add(&result->assumptions, "%s", method_of(queue));
    nd_table *states = question->lists_states ? nd_queue_add_states(result) : NULL;
    if (found == 0 || isinf(found)) {
        summarize_queue(&asked, isfinite(queue->sources) ? NAN : 1, result);
        tell_not_found(&asked, found, result);
        summarize_unknown(&asked, result);
        return;
    }
    const nd_kendall_answer answer = nd_kendall_solve(queue);
    if (question->unknown == ND_FIND_NOTHING) {
        tell_figures(question->notation, &answer.figures, result);
    } else {
        tell_found(question, found, result);
    }
    judge_targets(queue, &answer, result);
    summarize_queue(question, answer.is_closed ? answer.population.idle : 1, result);
    nd_queue_summary(result, &answer.figures);
    summarize_distributions(question, &answer, result);
    nd_notes_add_if(&result->assumptions, answer.figures.blocking > 0,
                    "a lost arrival does not return; times are those of admitted customers");
    if (states != NULL && answer.has_chain) {
        const nd_queue_states chain = states_of(&answer);
        nd_queue_list_states(&chain, states);
    }
    if (question->for_page) {
        add_curve(queue, result);
    }
}

static void tell_state(const nd_kendall_question *question, const nd_transient *found,
                       nd_result *result) {
    const nd_kendall *queue = &question->queue;
    const double present = found->figures.mean_in_system;
    const nd_queue_figures steady = nd_kendall_solve(queue).figures;
    nd_result_verdict(result, "%s, %s after it held %s: a mean of %s in the system.",
                      question->notation, nd_show(ND_TIME, question->at_s).text,
                      nd_show(ND_COUNT, question->initial).text, nd_show(ND_NUMBER, present).text);
    if (steady.unstable) {
        nd_result_say(result, "In the long run that grows without end.");
    } else {
        nd_result_say(result, "In the long run: %s.",
                      nd_show(ND_NUMBER, steady.mean_in_system).text);
    }
    nd_notes_add(&result->assumptions,
                 "arrivals are Poisson, and service is exponential and in order of arrival; times "
                 "and blocking are those of a customer who arrives at that time");
    nd_notes_add_if(&result->assumptions, isfinite(queue->sources),
                    "the arrival rate is that of each source while it is not in the system");
    summarize_queue(question, isinf(queue->sources) ? 1 : fmax(queue->sources - present, 0),
                    result);
    nd_summary_number(result, "initial", "at the start", ND_COUNT, question->initial);
    nd_summary_number(result, "at_s", "time", ND_TIME, question->at_s);
    nd_queue_summary(result, &found->figures);
    nd_summary_number(result, "wait_probability", "wait probability", ND_PROBABILITY,
                      found->wait_probability);
    const nd_queue_states states =
        nd_queue_states_of(&found->present, fmin(nd_kendall_places(queue), queue->sources));
    nd_queue_summarize_count(&states, question->count, result);
    nd_table *table = question->lists_states ? nd_queue_add_states(result) : NULL;
    if (table != NULL) {
        nd_queue_list_states(&states, table);
    }
}

nd_status nd_kendall_report_at(const nd_kendall_question *question, nd_result *result,
                               nd_error *error) {
    nd_pool pool = {0};
    nd_transient found;
    const nd_status status = nd_transient_solve(&question->queue, question->initial, question->at_s,
                                                &pool, &found, error);
    if (status == ND_OK) {
        tell_state(question, &found, result);
    }
    nd_pool_free(&pool);
    return status;
}
