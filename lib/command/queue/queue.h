/* What the models of netdim queue share. To add one: define its nd_command, declare it below, and
 * list it in queue.c. */
#ifndef ND_COMMAND_QUEUE_QUEUE_H
#define ND_COMMAND_QUEUE_QUEUE_H

#include "command/options/command.h"
#include "queue/single/figures.h"
#include "report/result.h"

extern const nd_command ND_QUEUE_BIRTH_DEATH, ND_QUEUE_LITTLE, ND_QUEUE_POISSON;
extern const nd_command ND_QUEUE_PRIORITY, ND_QUEUE_SHARED_BUFFER, ND_QUEUE_POLLING;
extern const nd_command ND_QUEUE_ARQ, ND_QUEUE_WINDOW, ND_QUEUE_MULTIPLEXING;
extern const nd_command ND_QUEUE_NETWORK;

extern const nd_option_spec ND_ARRIVAL_RATE, ND_SERVICE_RATE, ND_SERVICE_TIME;
extern const nd_option_spec ND_ARRIVAL_CV2, ND_SERVICE_CV2;

/* The mean service time from --service-time or --service-rate; NAN if neither was given. */
nd_status nd_queue_service_time(const nd_arguments *arguments, double *service_time_s,
                                nd_error *error);

/* For a question that has no answer, whose result has the same keys. */
extern const nd_queue_figures ND_UNKNOWN_FIGURES;

/* Adds the keys that every queue's summary has. An unstable queue makes the result not ok. */
void nd_queue_summary(nd_result *result, const nd_queue_figures *figures);

/* The table of state probabilities, and a row of it. `tail` is the probability of more. */
nd_table *nd_queue_add_states(nd_result *result);
void nd_queue_add_state(nd_table *states, double count, double probability, double tail);

#endif
