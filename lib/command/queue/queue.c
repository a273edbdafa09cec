/* netdim queue: one queue, or a network of them. */
#include "command/queue/queue.h"

#include <math.h>

#include "command/queue/queue_kendall.h"

const nd_option_spec ND_ARRIVAL_RATE = {"arrival-rate",
                                        "RATE",
                                        "arrivals a second, or as 14/h",
                                        .kind = ND_QUANTITY,
                                        .quantity = ND_FREQUENCY,
                                        .spellings = "|lambda|arrivals|",
                                        .advice =
                                            "a queue such as M/M/1 takes bits a second as --rate"};
const nd_option_spec ND_SERVICE_RATE = {
    "service-rate",
    "RATE",
    "services a second, by one busy server",
    .kind = ND_QUANTITY,
    .quantity = ND_FREQUENCY,
    .positive = true,
    .spellings = "|mu|",
    .advice = "a time is --service-time, and bits a second are --capacity"};
const nd_option_spec ND_SERVICE_TIME = {"service-time",
                                        "TIME",
                                        "or the mean time of one service: 2ms",
                                        .kind = ND_QUANTITY,
                                        .quantity = ND_TIME,
                                        .positive = true,
                                        .spellings = "|hold|"};
const nd_option_spec ND_ARRIVAL_CV2 = {
    "arrival-cv2", "CV2", "variance over squared mean of the gaps between arrivals (1)",
    .kind = ND_QUANTITY, .quantity = ND_NUMBER};
const nd_option_spec ND_SERVICE_CV2 = {"service-cv2", "CV2",
                                       "variance over squared mean of the service times (1)",
                                       .kind = ND_QUANTITY, .quantity = ND_NUMBER};

nd_status nd_queue_service_time(const nd_arguments *arguments, double *service_time_s,
                                nd_error *error) {
    ND_TRY(nd_exclude(arguments, &ND_SERVICE_RATE, &ND_SERVICE_TIME, error));
    *service_time_s = nd_given_number(arguments, &ND_SERVICE_TIME,
                                      1 / nd_given_number(arguments, &ND_SERVICE_RATE, NAN));
    return isinf(*service_time_s) ? ND_FAIL(error, "--service-rate: too small to compute with")
                                  : ND_OK;
}

const nd_queue_figures ND_UNKNOWN_FIGURES = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, false};

void nd_queue_summary(nd_result *result, const nd_queue_figures *figures) {
    nd_summary_number(result, "utilization", "utilization", ND_UTILIZATION, figures->utilization);
    nd_summary_number(result, "mean_in_system", "mean in system", ND_NUMBER,
                      figures->mean_in_system);
    nd_summary_number(result, "mean_in_queue", "mean in queue", ND_NUMBER, figures->mean_in_queue);
    nd_summary_number(result, "mean_time_s", "mean time", ND_TIME, figures->mean_time_s);
    nd_summary_number(result, "mean_wait_s", "mean wait", ND_TIME, figures->mean_wait_s);
    nd_summary_number(result, "blocking", figures->blocking > 0 ? "blocking" : NULL, ND_PROBABILITY,
                      figures->blocking);
    nd_summary_number(result, "empty_probability", "empty probability", ND_PROBABILITY,
                      figures->empty_probability);
    nd_summary_number(result, "throughput_per_s", "throughput", ND_FREQUENCY,
                      figures->throughput_per_s);
    result->ok = result->ok && !figures->unstable;
}

enum { STATE_COUNT, STATE_PROBABILITY, STATE_TAIL, STATE_COLUMNS };

nd_table *nd_queue_add_states(nd_result *result) {
    static const nd_column COLUMNS[STATE_COLUMNS] = {
        [STATE_COUNT] = ND_NUMBER_COLUMN("count", "in system", ND_COUNT),
        [STATE_PROBABILITY] = ND_NUMBER_COLUMN("probability", "probability", ND_PROBABILITY),
        [STATE_TAIL] = ND_NUMBER_COLUMN("tail_probability", "of more", ND_PROBABILITY),
    };
    return nd_result_add_table(result, "states", COLUMNS, STATE_COLUMNS);
}

void nd_queue_add_state(nd_table *states, double count, double probability, double tail) {
    nd_table_add_row(states, 0);
    nd_row_number(states, STATE_COUNT, count);
    nd_row_number(states, STATE_PROBABILITY, probability);
    nd_row_number(states, STATE_TAIL, tail);
}

static const nd_command *const MODELS[] = {
    &ND_QUEUE_BIRTH_DEATH,
    &ND_QUEUE_LITTLE,
    &ND_QUEUE_POISSON,
    &ND_QUEUE_PRIORITY,
    &ND_QUEUE_SHARED_BUFFER,
    &ND_QUEUE_POLLING,
    &ND_QUEUE_ARQ,
    &ND_QUEUE_WINDOW,
    &ND_QUEUE_MULTIPLEXING,
    &ND_QUEUE_NETWORK,
    NULL,
};

static const nd_option_group LOAD_GROUP = {
    "Arrivals and service",
    (const nd_option_spec *const[]){&ND_ARRIVAL_RATE, &ND_SERVICE_RATE, &ND_SERVICE_TIME,
                                    &ND_ARRIVAL_CV2, &ND_SERVICE_CV2, NULL}};

const nd_command ND_QUEUE_COMMAND = {
    .name = "queue",
    .summary = "what does this queue, or network of queues, do?",
    .description = "Solve one queue, or a network of queues. Give a target and leave out the "
                   "arrivals, the service, the servers (M/M/m) or the places (M/M/1/K), and it "
                   "finds what is left out.",
    .example = "queue M/M/1/K --arrival-rate 900 --service-time 1ms --blocking 0.1%",
    .operand = &ND_KENDALL_NOTATION,
    .groups = {&LOAD_GROUP, &ND_KENDALL_LINK, &ND_KENDALL_SIZE, &ND_KENDALL_TARGETS,
               &ND_KENDALL_DETAIL},
    .models = MODELS,
    .answer = nd_kendall_solution,
};
