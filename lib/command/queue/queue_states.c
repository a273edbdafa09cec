#include "command/queue/queue_states.h"

#include <math.h>

#include "command/options/output.h"
#include "numeric/search.h"

enum { MOST_STATE_ROWS = 1000 };
/* The share of time that a long table of states may leave out, at each end. */
#define NEGLIGIBLE_TAIL 1e-9

const nd_option_spec ND_STATE_COUNT = {"count", "N",
                                       "give the probability of N in the system, and of more",
                                       .kind = ND_QUANTITY, .quantity = ND_COUNT};
const nd_option_spec ND_STATES = {"states", NULL, "list the state probabilities", .kind = ND_FLAG};

bool nd_queue_wants_states(const nd_arguments *arguments) {
    return nd_given(arguments, &ND_STATES) || nd_wants_table(arguments, "states");
}

static double listed_exactly(const void *listed, double count) {
    return nd_distribution_state(listed, count);
}

static double listed_above(const void *listed, double count) {
    return nd_distribution_above(listed, count);
}

nd_queue_states nd_queue_states_of(const nd_distribution *listed, double most) {
    return (nd_queue_states){listed_exactly, listed_above, listed, most};
}

void nd_queue_summarize_count(const nd_queue_states *states, double count, nd_result *result) {
    if (isnan(count)) {
        return;
    }
    nd_summary_number(result, "count", "count", ND_COUNT, count);
    nd_summary_number(result, "probability", "probability of it", ND_PROBABILITY,
                      states == NULL ? NAN : states->exactly(states->model, count));
    nd_summary_number(result, "tail_probability", "probability of more", ND_PROBABILITY,
                      states == NULL ? NAN : states->above(states->model, count));
}

static bool is_past_the_head(double count, const void *context) {
    const nd_queue_states *states = context;
    return states->above(states->model, count) < 1 - NEGLIGIBLE_TAIL;
}

static bool is_in_the_tail(double count, const void *context) {
    const nd_queue_states *states = context;
    return states->above(states->model, count) <= NEGLIGIBLE_TAIL;
}

void nd_queue_list_states(const nd_queue_states *states, nd_table *table) {
    double first = 0;
    double last = states->most;
    if (last >= MOST_STATE_ROWS) {
        first = nd_least_whole(is_past_the_head, states, 0);
        last = nd_least_whole(is_in_the_tail, states, first);
    }
    const double stride = ceil((last - first + 1) / MOST_STATE_ROWS);
    if (stride > 1) {
        nd_notes_add(&table->result->warnings,
                     "the table lists one state in %s; --count gives any other",
                     nd_show(ND_COUNT, stride).text);
    }
    for (int row = 0; first + row * stride <= last; row++) {
        const double count = first + row * stride;
        nd_queue_add_state(table, count, states->exactly(states->model, count),
                           states->above(states->model, count));
    }
}
