/* What the models of netdim queue share. To add one: define its cli_command, declare it below, and
 * list it in queue.c. */
#ifndef ND_COMMAND_QUEUE_QUEUE_H
#define ND_COMMAND_QUEUE_QUEUE_H

#include "command/options/command.h"
#include "queue/single/figures.h"
#include "report/result.h"

extern const cli_command CLI_QUEUE_BIRTH_DEATH, CLI_QUEUE_LITTLE, CLI_QUEUE_POISSON;
extern const cli_command CLI_QUEUE_PRIORITY, CLI_QUEUE_SHARED_BUFFER, CLI_QUEUE_POLLING;
extern const cli_command CLI_QUEUE_ARQ, CLI_QUEUE_WINDOW, CLI_QUEUE_MULTIPLEXING;
extern const cli_command CLI_QUEUE_NETWORK;

extern const cli_option CLI_ARRIVAL_RATE, CLI_SERVICE_RATE, CLI_SERVICE_TIME;
extern const cli_option CLI_ARRIVAL_CV2, CLI_SERVICE_CV2;

/* The mean service time from --service-time or --service-rate; NAN if neither was given. */
nd_status cli_queue_service_time(const cli_arguments *arguments, double *service_time_s,
                                 nd_error *error);

/* For a question that has no answer, whose result has the same keys. */
extern const nd_queue_figures CLI_UNKNOWN_FIGURES;

/* Adds the keys that every queue's summary has. An unstable queue makes the result not ok. */
void cli_queue_summary(nd_result *result, const nd_queue_figures *figures);

/* The table of state probabilities, and a row of it. `tail` is the probability of more. */
nd_table *cli_queue_add_states(nd_result *result);
void cli_queue_add_state(nd_table *states, double count, double probability, double tail);

#endif
