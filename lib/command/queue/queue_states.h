/* --count and --states: the probabilities of the number in a system. */
#ifndef ND_COMMAND_QUEUE_QUEUE_STATES_H
#define ND_COMMAND_QUEUE_QUEUE_STATES_H

#include "command/queue/queue.h"
#include "queue/single/distribution.h"

extern const nd_option_spec ND_STATE_COUNT, ND_STATES;

bool nd_queue_wants_states(const nd_arguments *arguments);

typedef struct {
    double (*exactly)(const void *model, double count);
    double (*above)(const void *model, double count);
    const void *model;
    double most; /* that can be present; may be INFINITY */
} nd_queue_states;

nd_queue_states nd_queue_states_of(const nd_distribution *listed, double most);

/* Adds nothing for a count of NAN. `states` is NULL if they are not known. */
void nd_queue_summarize_count(const nd_queue_states *states, double count, nd_result *result);

/* Fills a table from nd_queue_add_states, with a choice of the states if they are many. */
void nd_queue_list_states(const nd_queue_states *states, nd_table *table);

#endif
