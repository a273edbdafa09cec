#include "command/queue/queue_kendall.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/split.h"
#include "base/text/suggest.h"
#include "command/options/output.h"
#include "command/queue/queue_states.h"

#define QUANTITY(of) .kind = ND_QUANTITY, .quantity = (of)

const nd_option_spec ND_KENDALL_NOTATION = {
    "model", "MODEL",
    "a queue in Kendall's notation (M/M/1, M/M/2, M/M/1/10, M/M/24/24, M/M/2/8/8, M/M/inf, M/D/1, "
    "M/G/1, "
    "G/G/1, G/G/4), or a model's name",
    .kind = ND_TEXT,
    .choices = (const char *const[]){"M/M/1", "M/M/inf", "M/D/1", "M/G/1", "G/G/1", NULL}};

static const nd_option_spec PACKET_SIZE = {
    "packet-size", "SIZE", "the mean, or for G service a mix of SIZE:SHARE: 64:7,576:4,1500:1",
    .kind = ND_TEXT};
static const nd_option_spec RATE = {
    "rate", "RATE", "offered traffic, in place of --arrival-rate: 800M", QUANTITY(ND_RATE)};
static const nd_option_spec CAPACITY = {"capacity", "RATE",
                                        "of one server, in place of --service-rate",
                                        QUANTITY(ND_RATE), .positive = true};
static const nd_option_spec SERVERS = {"servers", "N", "the m of M/M/m", QUANTITY(ND_COUNT),
                                       .positive = true};
static const nd_option_spec BUFFER = {"buffer", "N",
                                      "the K of M/M/1/K: places, with those in service",
                                      QUANTITY(ND_COUNT), .positive = true};
static const nd_option_spec SOURCES = {"sources",
                                       "N",
                                       "the N of M/M/m/K/N: each has the arrival rate",
                                       QUANTITY(ND_COUNT),
                                       .positive = true,
                                       .spellings = "|population|"};
static const nd_option_spec BLOCKING = {"blocking",
                                        "SHARE",
                                        "most arrivals that may be lost: 0.1%",
                                        QUANTITY(ND_PROBABILITY),
                                        .positive = true,
                                        .doubt = ND_LOSS_DOUBT};
static const nd_option_spec MEAN_TIME = {"mean-time", "TIME", "longest mean time, wait and service",
                                         QUANTITY(ND_TIME), .positive = true};
static const nd_option_spec MEAN_WAIT = {"mean-wait", "TIME", "longest mean wait",
                                         QUANTITY(ND_TIME), .positive = true};
static const nd_option_spec MAX_UTILIZATION = {"max-utilization", "SHARE",
                                               "most of its time that a server may be busy",
                                               QUANTITY(ND_UTILIZATION), .positive = true};
static const nd_option_spec WAIT_PROBABILITY = {"wait-probability", "SHARE",
                                                "most customers that may have to wait",
                                                QUANTITY(ND_PROBABILITY), .positive = true};
static const nd_option_spec SERVICE_LEVEL = {"service-level", "SHARE",
                                             "fewest whose service must start --within a time",
                                             QUANTITY(ND_PROBABILITY), .positive = true};
static const nd_option_spec WITHIN = {
    "within", "TIME", "give the share who wait no longer than this", QUANTITY(ND_TIME)};
static const nd_option_spec PERCENTILE = {"percentile", "SHARE",
                                          "give the wait that this share do not exceed: 99%",
                                          QUANTITY(ND_PROBABILITY), .positive = true};
static const nd_option_spec AT = {"at", "TIME", "give the state at this time, not in the long run",
                                  QUANTITY(ND_TIME)};
static const nd_option_spec INITIAL = {"initial", "N", "the number in the system at time 0 (0)",
                                       QUANTITY(ND_COUNT)};

static const nd_option_spec *const TARGETS[ND_QUEUE_TARGET_COUNT + 1] = {
    [ND_QUEUE_BLOCKING] = &BLOCKING,
    [ND_QUEUE_MEAN_TIME_S] = &MEAN_TIME,
    [ND_QUEUE_MEAN_WAIT_S] = &MEAN_WAIT,
    [ND_QUEUE_UTILIZATION] = &MAX_UTILIZATION,
    [ND_QUEUE_WAIT_PROBABILITY] = &WAIT_PROBABILITY,
    [ND_QUEUE_SERVICE_LEVEL] = &SERVICE_LEVEL,
};

const nd_option_group ND_KENDALL_LINK = {
    "Packets on a link", (const nd_option_spec *const[]){&PACKET_SIZE, &RATE, &CAPACITY, NULL}};
const nd_option_group ND_KENDALL_SIZE = {
    "Counts that MODEL writes as letters",
    (const nd_option_spec *const[]){&SERVERS, &BUFFER, &SOURCES, NULL}};
const nd_option_group ND_KENDALL_TARGETS = {"Targets (any number of them)", TARGETS};
const nd_option_group ND_KENDALL_DETAIL = {
    "Distributions, of M/M queues",
    (const nd_option_spec *const[]){&WITHIN, &PERCENTILE, &ND_STATE_COUNT, &ND_STATES, &AT,
                                    &INITIAL, NULL}};

static nd_status read_notation(const char *notation, nd_kendall *queue, nd_error *error) {
    if (strchr(notation, '/') != NULL) {
        const nd_status status = nd_kendall_parse(notation, queue, error);
        if (status != ND_OK) {
            nd_error_place(error, "%.80s", notation);
        }
        return status;
    }
    nd_suggestion suggestion = {.typed = notation};
    for (int at = 0; ND_QUEUE_COMMAND.models[at] != NULL; at++) {
        nd_suggest(&suggestion, nd_command_word(ND_QUEUE_COMMAND.models[at]));
    }
    if (suggestion.nearest == NULL) {
        return ND_FAIL(error,
                       "unknown model \"%.80s\"; write Kendall's notation, such as M/M/1, or a "
                       "name that netdim queue --help lists",
                       notation);
    }
    nd_error_unknown(error, "model", &suggestion);
    return ND_BAD_INPUT;
}

/* The sums of the shares, and of the shares times the sizes and times their squares. */
typedef struct {
    double packets, bytes, squares;
} size_moments;

static nd_status add_sizes(char *list, size_moments *sums, nd_error *error) {
    const bool is_mix = strchr(list, ',') != NULL;
    for (char *entry = NULL; (entry = nd_next_part(&list, ",")) != NULL;) {
        const char *size_text = nd_next_part(&entry, ":");
        if (size_text == NULL || (is_mix && entry == NULL)) {
            return ND_FAIL(error, "write one size, or a mix of SIZE:SHARE such as 64:7,1500:1");
        }
        double size = 0;
        double share = 1;
        ND_TRY(nd_quantity_parse(ND_SIZE, size_text, &size, error));
        if (entry != NULL) {
            ND_TRY(nd_quantity_parse(ND_RATIO, entry, &share, error));
        }
        sums->packets += share;
        sums->bytes += share * size;
        sums->squares += share * size * size;
    }
    if (!isnormal(sums->bytes) || !isnormal(sums->squares) || !isnormal(sums->packets)) {
        return ND_FAIL(error, "the mean size must be more than 0, and of a size to compute with");
    }
    return ND_OK;
}

static nd_status read_packets(const nd_arguments *arguments, nd_kendall_question *question,
                              nd_error *error) {
    const char *text = nd_given_text(arguments, &PACKET_SIZE);
    if (text == NULL) {
        return ND_OK;
    }
    char *list = strdup(text);
    size_moments sums = {0};
    const nd_status status = list == NULL ? ND_OUT_OF_MEMORY(error) : add_sizes(list, &sums, error);
    free(list);
    ND_TRY(nd_option_placed(&PACKET_SIZE, status, error));
    const double mean = sums.bytes / sums.packets;
    question->packet_bits = 8 * mean;
    if (strchr(text, ':') == NULL) {
        return ND_OK;
    }
    if (!isnan(question->queue.service_cv2) || nd_given(arguments, &ND_SERVICE_CV2)) {
        return ND_FAIL(error, "a mix of packet sizes sets how the service varies: write G for the "
                              "service, as in M/G/1, and leave out --service-cv2");
    }
    question->queue.service_cv2 = fmax(sums.squares / sums.bytes / mean - 1, 0);
    return ND_OK;
}

static nd_status read_rates(const nd_arguments *arguments, nd_kendall_question *question,
                            nd_error *error) {
    nd_kendall *queue = &question->queue;
    ND_TRY(nd_exclude(arguments, &ND_ARRIVAL_RATE, &RATE, error));
    ND_TRY(nd_exclude(arguments, &ND_SERVICE_RATE, &CAPACITY, error));
    ND_TRY(nd_exclude(arguments, &ND_SERVICE_TIME, &CAPACITY, error));
    ND_TRY(nd_require(arguments, &RATE, &PACKET_SIZE, error));
    ND_TRY(nd_require(arguments, &CAPACITY, &PACKET_SIZE, error));
    ND_TRY(nd_queue_service_time(arguments, &queue->service_time_s, error));
    if (nd_given(arguments, &CAPACITY)) {
        queue->service_time_s = question->packet_bits / nd_given_number(arguments, &CAPACITY, NAN);
    }
    queue->arrival_rate =
        nd_given_number(arguments, &ND_ARRIVAL_RATE,
                        nd_given_number(arguments, &RATE, NAN) / question->packet_bits);
    if (queue->arrival_rate * queue->service_time_s > ND_MOST_CUSTOMERS ||
        isinf(queue->arrival_rate) || isinf(queue->service_time_s) || queue->service_time_s == 0) {
        return ND_FAIL(error, "the rates are too far apart; the most load is %g E",
                       ND_MOST_CUSTOMERS);
    }
    return ND_OK;
}

/* Fills in what the notation left open. An option may repeat the notation, but not contradict it.
 */
static nd_status read_open(const nd_arguments *arguments, const nd_option_spec *option,
                           const char *open_form, double *value, nd_error *error) {
    const double given = nd_given_number(arguments, option, *value);
    if (!isnan(*value) && given != *value) {
        return ND_FAIL(error, "--%s contradicts %s; leave it out, or write %s", option->name,
                       nd_given_text(arguments, &ND_KENDALL_NOTATION), open_form);
    }
    *value = given;
    return ND_OK;
}

static nd_status read_variability(const nd_arguments *arguments, nd_kendall *queue,
                                  nd_notes *assumptions, nd_error *error) {
    ND_TRY(read_open(arguments, &ND_ARRIVAL_CV2, "G for the arrivals", &queue->arrival_cv2, error));
    ND_TRY(read_open(arguments, &ND_SERVICE_CV2, "G for the service", &queue->service_cv2, error));
    if (isnan(queue->arrival_cv2)) {
        queue->arrival_cv2 = 1;
        nd_notes_add(assumptions, "the gaps between arrivals have a cv2 of 1 (--arrival-cv2)");
    }
    if (isnan(queue->service_cv2) && !nd_kendall_is_markov(queue)) {
        queue->service_cv2 = 1;
        nd_notes_add(assumptions, "the service times have a cv2 of 1 (--service-cv2)");
    }
    return ND_OK;
}

static nd_status read_counts(const nd_arguments *arguments, nd_kendall *queue, nd_error *error) {
    if (fmax(nd_given_number(arguments, &SERVERS, 0), nd_given_number(arguments, &BUFFER, 0)) >
        ND_MOST_PLACES) {
        return ND_FAIL(error, "the most servers or places is %.0f", ND_MOST_PLACES);
    }
    ND_TRY(read_open(arguments, &SERVERS, "a letter, as in M/M/m", &queue->servers, error));
    if (queue->no_waiting) {
        queue->places = queue->servers;
    }
    ND_TRY(read_open(arguments, &BUFFER, "a letter, as in M/M/1/K", &queue->places, error));
    if (queue->no_waiting) {
        queue->servers = queue->places;
    }
    if (queue->places < queue->servers || (isinf(queue->servers) && isnan(queue->places))) {
        return ND_FAIL(error, "the places count those in service, so they cannot be fewer than "
                              "the servers");
    }
    return ND_OK;
}

static nd_status read_sources(const nd_arguments *arguments, nd_kendall *queue, nd_error *error) {
    ND_TRY(read_open(arguments, &SOURCES, "a letter, as in M/M/2/N/N", &queue->sources, error));
    if (isnan(queue->sources)) {
        return ND_FAIL(error, "give --sources, or write their number, as in M/M/2/8/8");
    }
    if (isfinite(queue->sources) && queue->sources > ND_MOST_SOURCES) {
        return ND_FAIL(error,
                       "the most sources is %.0f; for more, leave them out and give the "
                       "arrival rate of them all",
                       ND_MOST_SOURCES);
    }
    if (isfinite(queue->sources) && !nd_kendall_is_markov(queue)) {
        return ND_FAIL(error, "finite sources need M/M/m/n/N or M/G/m/m/N");
    }
    return ND_OK;
}

static nd_status read_share(const nd_arguments *arguments, const nd_option_spec *option,
                            double *value, nd_error *error) {
    *value = nd_given_number(arguments, option, NAN);
    if (option->quantity == ND_PROBABILITY && *value == 1) {
        return ND_FAIL(error, "--%s: give a share below 100%%", option->name);
    }
    return ND_OK;
}

static nd_status read_wishes(const nd_arguments *arguments, nd_kendall_question *question,
                             nd_error *error) {
    ND_TRY(nd_require(arguments, &SERVICE_LEVEL, &WITHIN, error));
    for (int target = 0; target < ND_QUEUE_TARGET_COUNT; target++) {
        ND_TRY(read_share(arguments, TARGETS[target], &question->queue.targets[target], error));
    }
    question->queue.within_s = nd_given_number(arguments, &WITHIN, NAN);
    question->count = nd_given_number(arguments, &ND_STATE_COUNT, NAN);
    question->lists_states = nd_queue_wants_states(arguments);
    return read_share(arguments, &PERCENTILE, &question->percentile, error);
}

static nd_status check_covered(const nd_arguments *arguments, const nd_kendall_question *question,
                               nd_error *error) {
    const nd_kendall *queue = &question->queue;
    if (isinf(queue->places) && nd_given(arguments, &BLOCKING)) {
        return ND_FAIL(error, "--blocking: %s loses nobody; limit its places, as in M/M/1/K",
                       question->notation);
    }
    if (nd_kendall_is_markov(queue)) {
        return ND_OK;
    }
    if (!isinf(queue->places)) {
        return ND_FAIL(error, "no model covers %s: limited places need M/M/m/n or M/G/m/m",
                       question->notation);
    }
    const bool knows_waiting = queue->poisson && queue->servers == 1;
    const nd_option_spec *const details[] = {
        &WITHIN, &PERCENTILE, &ND_STATE_COUNT, &ND_STATES, knows_waiting ? NULL : &WAIT_PROBABILITY,
        NULL};
    for (int at = 0; details[at] != NULL; at++) {
        if (details[at] == &ND_STATES ? question->lists_states : nd_given(arguments, details[at])) {
            return ND_FAIL(error, "--%s needs an M/M queue; the model of %s gives only means",
                           details[at]->name, question->notation);
        }
    }
    return ND_OK;
}

static bool has_target(const nd_kendall *queue) {
    bool any = false;
    for (int target = 0; target < ND_QUEUE_TARGET_COUNT; target++) {
        any = any || !isnan(queue->targets[target]);
    }
    return any;
}

static nd_status choose_unknown(nd_kendall_question *question, nd_error *error) {
    static const char *const OPTIONS[] = {"--arrival-rate", "--service-rate (or --service-time)",
                                          "--servers", "--buffer"};
    const nd_kendall *queue = &question->queue;
    const double values[] = {queue->arrival_rate, queue->service_time_s, queue->servers,
                             queue->no_waiting ? 0 : queue->places};
    nd_kendall_unknown unknown = ND_FIND_NOTHING;
    for (nd_kendall_unknown at = 0; at < ND_FIND_NOTHING; at++) {
        if (isnan(values[at]) && unknown != ND_FIND_NOTHING) {
            return ND_FAIL(error, "give %s and %s, or one of them and a target", OPTIONS[unknown],
                           OPTIONS[at]);
        }
        unknown = isnan(values[at]) ? at : unknown;
    }
    if (unknown == ND_FIND_PLACES && isnan(queue->targets[ND_QUEUE_BLOCKING])) {
        return ND_FAIL(error, "give --buffer, or --blocking to find it for");
    }
    if (unknown != ND_FIND_NOTHING && !has_target(queue)) {
        return ND_FAIL(error, "give %s, or a target to find it for, such as %s", OPTIONS[unknown],
                       isinf(queue->places) ? "--mean-time" : "--blocking");
    }
    question->unknown = unknown;
    return ND_OK;
}

static nd_status check_timed(const nd_arguments *arguments, const nd_kendall_question *question,
                             nd_error *error) {
    const nd_kendall *queue = &question->queue;
    if (!queue->poisson || !queue->exponential) {
        return ND_FAIL(error, "--at needs an M/M queue; the model of %s gives only the long run",
                       question->notation);
    }
    for (int target = 0; target < ND_QUEUE_TARGET_COUNT; target++) {
        ND_TRY(nd_exclude(arguments, &AT, TARGETS[target], error));
    }
    ND_TRY(nd_exclude(arguments, &AT, &WITHIN, error));
    ND_TRY(nd_exclude(arguments, &AT, &PERCENTILE, error));
    if (isnan(queue->arrival_rate + queue->service_time_s + queue->servers + queue->places)) {
        return ND_FAIL(error, "--at needs the whole queue: --arrival-rate, --service-rate, and a "
                              "number for its servers and places");
    }
    const double most = fmin(fmin(queue->places, queue->sources), ND_MOST_PLACES);
    if (question->initial > most) {
        return ND_FAIL(error, "--initial: the most for %s is %.0f", question->notation, most);
    }
    return ND_OK;
}

static nd_status answer_at(const nd_arguments *arguments, nd_kendall_question *question,
                           nd_result *result, nd_error *error) {
    question->at_s = nd_given_number(arguments, &AT, NAN);
    question->initial = nd_given_number(arguments, &INITIAL, 0);
    ND_TRY(check_timed(arguments, question, error));
    nd_notes_add_if(&result->assumptions, !nd_given(arguments, &INITIAL),
                    "the system starts empty (--initial)");
    return nd_option_placed(&AT, nd_kendall_report_at(question, result, error), error);
}

nd_status nd_kendall_solution(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    nd_kendall_question question = {.notation = nd_given_text(arguments, &ND_KENDALL_NOTATION),
                                    .packet_bits = NAN,
                                    .for_page = nd_wants_page(arguments)};
    ND_TRY(read_notation(question.notation, &question.queue, error));
    ND_TRY(read_counts(arguments, &question.queue, error));
    ND_TRY(read_sources(arguments, &question.queue, error));
    ND_TRY(read_packets(arguments, &question, error));
    ND_TRY(read_variability(arguments, &question.queue, &result->assumptions, error));
    ND_TRY(read_rates(arguments, &question, error));
    ND_TRY(read_wishes(arguments, &question, error));
    ND_TRY(nd_require(arguments, &INITIAL, &AT, error));
    if (nd_given(arguments, &AT)) {
        return answer_at(arguments, &question, result, error);
    }
    ND_TRY(check_covered(arguments, &question, error));
    ND_TRY(choose_unknown(&question, error));
    nd_kendall_report(&question, result);
    return ND_OK;
}
