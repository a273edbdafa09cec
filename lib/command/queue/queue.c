/* netdim queue: one queue, or a network of them. */
#include "command/queue/queue.h"

#include <math.h>

#include "command/queue/queue_kendall.h"

const cli_option CLI_ARRIVAL_RATE = {"arrival-rate",
                                     "RATE",
                                     "arrivals a second, or as 14/h",
                                     .kind = CLI_QUANTITY,
                                     .quantity = ND_FREQUENCY,
                                     .spellings = "|lambda|arrivals|",
                                     .advice =
                                         "a queue such as M/M/1 takes bits a second as --rate"};
const cli_option CLI_SERVICE_RATE = {
    "service-rate",
    "RATE",
    "services a second, by one busy server",
    .kind = CLI_QUANTITY,
    .quantity = ND_FREQUENCY,
    .positive = true,
    .spellings = "|mu|",
    .advice = "a time is --service-time, and bits a second are --capacity"};
const cli_option CLI_SERVICE_TIME = {"service-time",
                                     "TIME",
                                     "or the mean time of one service: 2ms",
                                     .kind = CLI_QUANTITY,
                                     .quantity = ND_TIME,
                                     .positive = true,
                                     .spellings = "|hold|"};
const cli_option CLI_ARRIVAL_CV2 = {"arrival-cv2", "CV2",
                                    "variance over squared mean of the gaps between arrivals (1)",
                                    .kind = CLI_QUANTITY, .quantity = ND_NUMBER};
const cli_option CLI_SERVICE_CV2 = {"service-cv2", "CV2",
                                    "variance over squared mean of the service times (1)",
                                    .kind = CLI_QUANTITY, .quantity = ND_NUMBER};

nd_status cli_queue_service_time(const cli_arguments *arguments, double *service_time_s,
                                 nd_error *error) {
    ND_TRY(cli_exclude(arguments, &CLI_SERVICE_RATE, &CLI_SERVICE_TIME, error));
    *service_time_s =
        cli_number(arguments, &CLI_SERVICE_TIME, 1 / cli_number(arguments, &CLI_SERVICE_RATE, NAN));
    return isinf(*service_time_s) ? ND_FAIL(error, "--service-rate: too small to compute with")
                                  : ND_OK;
}

const nd_queue_figures CLI_UNKNOWN_FIGURES = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, false};

void cli_queue_summary(nd_result *result, const nd_queue_figures *figures) {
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

nd_table *cli_queue_add_states(nd_result *result) {
    static const nd_column COLUMNS[STATE_COLUMNS] = {
        [STATE_COUNT] = ND_NUMBER_COLUMN("count", "in system", ND_COUNT),
        [STATE_PROBABILITY] = ND_NUMBER_COLUMN("probability", "probability", ND_PROBABILITY),
        [STATE_TAIL] = ND_NUMBER_COLUMN("tail_probability", "of more", ND_PROBABILITY),
    };
    return nd_result_add_table(result, "states", COLUMNS, STATE_COLUMNS);
}

void cli_queue_add_state(nd_table *states, double count, double probability, double tail) {
    nd_table_add_row(states, 0);
    nd_row_number(states, STATE_COUNT, count);
    nd_row_number(states, STATE_PROBABILITY, probability);
    nd_row_number(states, STATE_TAIL, tail);
}

static const cli_command *const MODELS[] = {
    &CLI_QUEUE_BIRTH_DEATH,
    &CLI_QUEUE_LITTLE,
    &CLI_QUEUE_POISSON,
    &CLI_QUEUE_PRIORITY,
    &CLI_QUEUE_SHARED_BUFFER,
    &CLI_QUEUE_POLLING,
    &CLI_QUEUE_ARQ,
    &CLI_QUEUE_WINDOW,
    &CLI_QUEUE_MULTIPLEXING,
    &CLI_QUEUE_NETWORK,
    NULL,
};

static const cli_group LOAD_GROUP = {
    "Arrivals and service",
    (const cli_option *const[]){&CLI_ARRIVAL_RATE, &CLI_SERVICE_RATE, &CLI_SERVICE_TIME,
                                &CLI_ARRIVAL_CV2, &CLI_SERVICE_CV2, NULL}};

const cli_command CLI_QUEUE = {
    .name = "queue",
    .summary = "what does this queue, or network of queues, do?",
    .description = "Solve one queue, or a network of queues. Give a target and leave out the "
                   "arrivals, the service, the servers (M/M/m) or the places (M/M/1/K), and it "
                   "finds what is left out.",
    .example = "queue M/M/1/K --arrival-rate 900 --service-time 1ms --blocking 0.1%",
    .operand = &CLI_KENDALL_NOTATION,
    .groups = {&LOAD_GROUP, &CLI_KENDALL_LINK, &CLI_KENDALL_SIZE, &CLI_KENDALL_TARGETS,
               &CLI_KENDALL_DETAIL},
    .models = MODELS,
    .answer = cli_kendall_answer,
};
