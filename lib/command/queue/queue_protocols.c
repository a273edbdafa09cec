/* netdim queue arq, window and multiplexing: what a protocol makes of a channel. */
#include <math.h>

#include "base/text/number.h"
#include "command/queue/queue.h"
#include "queue/single/general.h"
#include "queue/single/protocols.h"

enum { MOST_CHANNELS = 10000000 };

#define ANY(what) .kind = ND_QUANTITY, .quantity = (what)
#define POSITIVE(what) ANY(what), .positive = true

static const nd_option_spec ERROR_SHARE = {"error", "SHARE", "tries that fail: 1%",
                                           ANY(ND_PROBABILITY)};
static const nd_option_spec FRAME_TIME = {"frame-time", "TIME",
                                          "that a frame holds the line if it gets through at once",
                                          POSITIVE(ND_TIME)};
static const nd_option_spec RETRY_TIME = {
    "retry-time", "TIME", "that each failed try adds (the frame time)", ANY(ND_TIME)};
static const nd_option_spec MEAN_TIME = {
    "mean-time", "TIME", "longest mean time, wait and all tries", POSITIVE(ND_TIME)};
static const nd_option_spec WINDOW = {"window", "N", "packets that may be unacknowledged",
                                      POSITIVE(ND_COUNT)};
static const nd_option_spec HOPS = {"hops", "N", "equal queues on the path (1)",
                                    POSITIVE(ND_COUNT)};
static const nd_option_spec PROPAGATION = {
    "propagation", "TIME",
    "the rest of the round trip: there and back, with the acknowledgement (0)", ANY(ND_TIME)};
static const nd_option_spec THROUGHPUT = {"throughput", "RATE", "fewest packets a second",
                                          POSITIVE(ND_FREQUENCY)};
static const nd_option_spec CHANNELS = {
    "channels", "N", "slow channels that the fast one could be divided into", POSITIVE(ND_COUNT)};
static const nd_option_spec NEEDED = {
    "needed", "N", "parts that rebuild a dispersed message; the others are redundant (all)",
    POSITIVE(ND_COUNT)};

static nd_status require_service_time(const nd_arguments *arguments, double *service_s,
                                      nd_error *error) {
    ND_TRY(nd_queue_service_time(arguments, service_s, error));
    return isnan(*service_s) ? ND_FAIL(error, "give --service-time or --service-rate") : ND_OK;
}

/* The Pollaczek-Khinchine formula, solved for the arrivals; 0 if the service alone is too long. */
static double most_frames_per_s(nd_arq_service service, double mean_time_s) {
    const double wait = fmax(0, mean_time_s / service.mean_s - 1);
    return wait / (wait + (1 + service.cv2) / 2) / service.mean_s;
}

static void report_arq(nd_arq_service service, double rate, double target_s, nd_result *result) {
    const double wait_s = service.mean_s * nd_gg1_wait(rate * service.mean_s, 1, service.cv2);
    const nd_queue_figures figures = nd_queue_from_wait(rate, service.mean_s, 1, wait_s);
    nd_summary_number(result, "arrival_rate_per_s", "arrival rate", ND_FREQUENCY, rate);
    nd_queue_summary(result, &figures);
    nd_summary_number(result, "service_time_s", "time on the line", ND_TIME, service.mean_s);
    nd_summary_number(result, "service_cv2", NULL, ND_NUMBER, service.cv2);
    nd_summary_number(result, "max_throughput_per_s", "most throughput", ND_FREQUENCY,
                      1 / service.mean_s);
    if (figures.unstable) {
        nd_result_verdict(result, "Unstable: with its retries the line carries at most %s.",
                          nd_show(ND_FREQUENCY, 1 / service.mean_s).text);
    } else {
        nd_result_verdict(result, "At %s a frame takes %s, with its wait and retries.",
                          nd_show(ND_FREQUENCY, rate).text,
                          nd_show(ND_TIME, figures.mean_time_s).text);
    }
    if (nd_exceeds(figures.mean_time_s, target_s)) {
        result->ok = false;
        nd_result_say(result, "That misses the target of %s.", nd_show(ND_TIME, target_s).text);
    }
}

static nd_status answer_arq(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    const double frame_s = nd_given_number(arguments, &FRAME_TIME, NAN);
    const double failing = nd_given_number(arguments, &ERROR_SHARE, NAN);
    const double target_s = nd_given_number(arguments, &MEAN_TIME, NAN);
    if (isnan(frame_s) || isnan(failing) ||
        (isnan(target_s) && !nd_given(arguments, &ND_ARRIVAL_RATE))) {
        return ND_FAIL(error, "give --error, --frame-time, and --arrival-rate or --mean-time");
    }
    if (failing == 1) {
        return ND_FAIL(error, "--error: no frame would ever get through; give less than 100%%");
    }
    nd_notes_add(&result->assumptions,
                 "frames of one length arrive at random, and tries fail independently");
    nd_notes_add_if(&result->assumptions, !nd_given(arguments, &RETRY_TIME),
                    "a failed try adds one frame time (--retry-time)");
    const nd_arq_service service =
        nd_arq_service_of(frame_s, nd_given_number(arguments, &RETRY_TIME, frame_s), failing);
    report_arq(service,
               nd_given_number(arguments, &ND_ARRIVAL_RATE, most_frames_per_s(service, target_s)),
               target_s, result);
    return ND_OK;
}

static nd_status read_path(const nd_arguments *arguments, nd_window_path *path, nd_result *result,
                           nd_error *error) {
    const double cv2 = nd_given_number(arguments, &ND_SERVICE_CV2, 1);
    if (cv2 != 0 && cv2 != 1) {
        return ND_FAIL(
            error,
            "--service-cv2: a window is modelled for 0 (constant) and 1 (exponential) alone");
    }
    if (nd_given_number(arguments, &WINDOW, 1) > ND_MOST_WINDOW) {
        return ND_FAIL(error, "--window: the most is %d", ND_MOST_WINDOW);
    }
    *path = (nd_window_path){.hops = nd_given_number(arguments, &HOPS, 1),
                             .propagation_s = nd_given_number(arguments, &PROPAGATION, 0),
                             .is_constant = cv2 == 0};
    nd_notes_add(
        &result->assumptions,
        "the sender always has data, and has the path to itself: "
        "%.0f hop%s (--hops), %s service times (--service-cv2), %s besides (--propagation)",
        path->hops, nd_plural(path->hops), path->is_constant ? "constant" : "exponential",
        nd_show(ND_TIME, path->propagation_s).text);
    return require_service_time(arguments, &path->service_s, error);
}

static void report_window(const nd_window_path *path, const nd_window *found, nd_result *result) {
    const double sending_s = path->hops * path->service_s;
    const double load = found->throughput_per_s * path->service_s;
    const double utilization = load > 1 ? 1 : load;
    nd_summary_number(result, "window", "window", ND_COUNT, found->window);
    nd_summary_number(result, "throughput_per_s", "throughput", ND_FREQUENCY,
                      found->throughput_per_s);
    nd_summary_number(result, "utilization", "utilization", ND_UTILIZATION, utilization);
    nd_summary_number(result, "mean_time_s", "time at the hops", ND_TIME,
                      found->wait_s + sending_s);
    nd_summary_number(result, "mean_wait_s", "mean wait", ND_TIME, found->wait_s);
    nd_summary_number(result, "mean_round_trip_s", "round trip", ND_TIME, found->round_trip_s);
    nd_summary_number(result, "path_packets", "packets that fill the path", ND_NUMBER,
                      path->hops + path->propagation_s / path->service_s);
    nd_result_verdict(
        result, "A window of %.0f gives %s, %s of the path's rate, and a round trip of %s.",
        found->window, nd_show(ND_FREQUENCY, found->throughput_per_s).text,
        nd_show(ND_UTILIZATION, utilization).text, nd_show(ND_TIME, found->round_trip_s).text);
}

/* With random service times, only a lone hop with nothing after it is never idle. */
static bool is_out_of_reach(const nd_window_path *path, double throughput_per_s) {
    const double load = throughput_per_s * path->service_s;
    const bool can_fill = path->is_constant || (path->hops == 1 && path->propagation_s == 0);
    return can_fill ? nd_exceeds(load, 1) : nd_queue_saturated(load, 1);
}

static nd_status answer_window(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    nd_window_path path;
    ND_TRY(read_path(arguments, &path, result, error));
    const double target = nd_given_number(arguments, &THROUGHPUT, NAN);
    const bool is_given = nd_given(arguments, &WINDOW);
    nd_window found;
    if (is_given) {
        found = nd_window_at(&path, nd_given_number(arguments, &WINDOW, 1));
    } else if (isnan(target)) {
        found = nd_window_best(&path);
        nd_notes_add(&result->assumptions, "the window is the one with the most throughput for its "
                                           "round-trip time (--window, --throughput)");
    } else if (is_out_of_reach(&path, target)) {
        result->ok = false;
        report_window(
            &path,
            &(nd_window){
                .window = INFINITY, .throughput_per_s = NAN, .wait_s = NAN, .round_trip_s = NAN},
            result);
        nd_result_verdict(result, "No window will do: the path's hops are full at %s.",
                          nd_show(ND_FREQUENCY, 1 / path.service_s).text);
        return ND_OK;
    } else {
        found = nd_window_for(&path, target);
    }
    if (!is_given && found.window == ND_MOST_WINDOW) {
        return ND_FAIL(error, "the window would pass %d packets, which is the limit",
                       ND_MOST_WINDOW);
    }
    report_window(&path, &found, result);
    if (nd_exceeds(target, found.throughput_per_s)) {
        result->ok = false;
        nd_result_say(result, "That misses the target of %s.", nd_show(ND_FREQUENCY, target).text);
    }
    return ND_OK;
}

typedef struct {
    double arrival_per_s, service_s, service_cv2; /* of all messages, on the fast channel */
    double channels, needed;
} multiplex;

enum { SCHEME, UTILIZATION, TIME, WAIT, SCHEME_COLUMNS };

/* `service_s` is a message's time on an idle system, and `wait` its wait in such times. */
static void add_scheme(nd_table *table, const char *name, double utilization, double service_s,
                       double wait) {
    nd_table_add_row(table, 0);
    nd_row_text(table, SCHEME, name);
    nd_row_number(table, UTILIZATION, utilization);
    nd_row_number(table, TIME, service_s * (1 + wait));
    nd_row_number(table, WAIT, service_s * wait);
}

static void add_schemes(const multiplex *mux, nd_result *result) {
    static const nd_column COLUMNS[SCHEME_COLUMNS] = {
        [SCHEME] = ND_TEXT_COLUMN("id", "scheme"),
        [UTILIZATION] = ND_NUMBER_COLUMN("utilization", "utilization", ND_UTILIZATION),
        [TIME] = ND_NUMBER_COLUMN("mean_time_s", "mean time", ND_TIME),
        [WAIT] = ND_NUMBER_COLUMN("mean_wait_s", "mean wait", ND_TIME),
    };
    nd_table *table = nd_result_add_table(result, "schemes", COLUMNS, SCHEME_COLUMNS);
    const double load = mux->arrival_per_s * mux->service_s;
    const double slow_s = mux->channels * mux->service_s;
    const double wait = nd_gg1_wait(load, 1, mux->service_cv2);
    add_scheme(table, "statistical", load, mux->service_s, wait);
    add_scheme(table, "shared-queue", load, slow_s,
               nd_ggm_wait(load * mux->channels, mux->channels, 1, mux->service_cv2));
    add_scheme(table, "time-division", load, slow_s, wait);
    if (mux->service_cv2 != 1) {
        nd_notes_add(&result->assumptions,
                     "the shared queue's wait is approximate, and dispersity "
                     "is left out: both are exact for exponential service alone");
        return;
    }
    const double part_load = load * mux->channels / mux->needed;
    const double factor = nd_dispersity_factor((int)mux->channels, (int)mux->needed);
    add_scheme(table, "dispersity", part_load, factor * slow_s / mux->needed,
               nd_gg1_wait(part_load, 1, 1));
    nd_notes_add(&result->assumptions,
                 "a dispersed message needs %.0f of its %.0f parts (--needed), "
                 "whose delays are independent",
                 mux->needed, mux->channels);
    if (nd_queue_saturated(part_load, 1) && !nd_queue_saturated(load, 1)) {
        result->ok = false;
        nd_result_say(result, "Dispersity is unstable: its redundant parts overload the channels.");
    }
}

static nd_status read_multiplex(const nd_arguments *arguments, multiplex *mux, nd_error *error) {
    *mux = (multiplex){.arrival_per_s = nd_given_number(arguments, &ND_ARRIVAL_RATE, NAN),
                       .service_cv2 = nd_given_number(arguments, &ND_SERVICE_CV2, 1),
                       .channels = nd_given_number(arguments, &CHANNELS, NAN)};
    mux->needed = nd_given_number(arguments, &NEEDED, mux->channels);
    if (isnan(mux->arrival_per_s) || isnan(mux->channels)) {
        return ND_FAIL(error, "give --channels, and the --arrival-rate of all messages");
    }
    if (mux->channels > MOST_CHANNELS) {
        return ND_FAIL(error, "--channels: the most is %d", MOST_CHANNELS);
    }
    if (mux->needed > mux->channels) {
        return ND_FAIL(error, "--needed: give no more than --channels");
    }
    if (nd_given(arguments, &NEEDED) && mux->service_cv2 != 1) {
        return ND_FAIL(error, "--needed: dispersity is modelled for a --service-cv2 of 1 alone");
    }
    return require_service_time(arguments, &mux->service_s, error);
}

static nd_status answer_multiplexing(const nd_arguments *arguments, nd_result *result,
                                     nd_error *error) {
    multiplex mux;
    ND_TRY(read_multiplex(arguments, &mux, error));
    const double wait = nd_gg1_wait(mux.arrival_per_s * mux.service_s, 1, mux.service_cv2);
    const nd_queue_figures fast =
        nd_queue_from_wait(mux.arrival_per_s, mux.service_s, 1, wait * mux.service_s);
    nd_queue_summary(result, &fast);
    if (fast.unstable) {
        nd_result_verdict(result, "Unstable however it is divided: the load is %s of the capacity.",
                          nd_show(ND_UTILIZATION, fast.utilization).text);
    } else {
        nd_result_verdict(
            result, "A message takes %s on one fast channel, and %s with time division into %.0f.",
            nd_show(ND_TIME, fast.mean_time_s).text,
            nd_show(ND_TIME, fast.mean_time_s * mux.channels).text, mux.channels);
    }
    nd_notes_add(&result->assumptions,
                 "equal Poisson streams, service times with a cv2 of %g "
                 "(--service-cv2), and time slots much shorter than a message",
                 mux.service_cv2);
    add_schemes(&mux, result);
    return ND_OK;
}

static const nd_option_group ARQ_OPTIONS = {
    "Options", (const nd_option_spec *const[]){&ND_ARRIVAL_RATE, &ERROR_SHARE, &FRAME_TIME,
                                               &RETRY_TIME, &MEAN_TIME, NULL}};
static const nd_option_group WINDOW_OPTIONS = {
    "Options", (const nd_option_spec *const[]){&ND_SERVICE_RATE, &ND_SERVICE_TIME, &ND_SERVICE_CV2,
                                               &HOPS, &PROPAGATION, &WINDOW, &THROUGHPUT, NULL}};
static const nd_option_group MULTIPLEXING_OPTIONS = {
    "Options", (const nd_option_spec *const[]){&ND_ARRIVAL_RATE, &ND_SERVICE_RATE, &ND_SERVICE_TIME,
                                               &ND_SERVICE_CV2, &CHANNELS, &NEEDED, NULL}};

const nd_command ND_QUEUE_ARQ = {
    .name = "queue arq",
    .summary = "a line that sends a frame again until it gets through",
    .description = "Find the delay on a line with retransmission, or the most frames for a delay.",
    .example = "queue arq --arrival-rate 400 --error 1% --frame-time 1ms --retry-time 5ms",
    .groups = {&ARQ_OPTIONS},
    .answer = answer_arq,
};

const nd_command ND_QUEUE_WINDOW = {
    .name = "queue window",
    .summary = "window flow control over a path",
    .description = "Find the throughput and delay of a window, or the window for a throughput. "
                   "With neither, find the window with the most throughput for its delay.",
    .example = "queue window --hops 4 --service-time 1ms --propagation 20ms --throughput 900",
    .groups = {&WINDOW_OPTIONS},
    .answer = answer_window,
};

const nd_command ND_QUEUE_MULTIPLEXING = {
    .name = "queue multiplexing",
    .summary = "one fast channel against several slow ones",
    .description =
        "Compare ways to share one capacity: whole, in channels with one queue, by time "
        "division, and by dispersity routing. The service is that of the whole capacity.",
    .example = "queue multiplexing --arrival-rate 600 --service-time 1ms --channels 4",
    .groups = {&MULTIPLEXING_OPTIONS},
    .answer = answer_multiplexing,
};
