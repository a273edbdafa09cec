/* Runs something again and again, and has it run out of memory at another place each time.
 *
 * Each time it must either fail as the system's failure, with a message that speaks of memory, or
 * do just what it does with memory enough. It may not crash, hang, print or leak. Each file in the
 * folder "out" must be whole, and one that it fails to replace must stay as it was. */
#ifndef ND_TESTS_SWEEP_H
#define ND_TESTS_SWEEP_H

#include "netdim.h"

typedef nd_status sweep_subject(const void *context, nd_error *error);

typedef enum {
    /* Each request in turn: that one alone, and then that one and all that follow. Those of
     * libxlsxwriter are spared, as it crashes. */
    SWEEP_EVERY_REQUEST,
    /* Of those, each whose stack has a call from a caller that no sweep has met yet. So each call
     * site is tried, from each site that calls its function, at every level of the stack. */
    SWEEP_NEW_CALLS,
    /* A ceiling on the bytes in use, just under each new peak in turn. Nothing is spared. */
    SWEEP_CEILINGS,
} sweep_kind;

typedef struct {
    nd_status status; /* with memory enough */
    nd_error error;
    int request_count, refused_count, fault_count;
    char first_fault[sizeof(nd_error) + 100];
} sweep_report;

/* Shows the faults under `title`, with the stack of the refused request. NULL keeps it silent. */
sweep_report sweep(const char *title, sweep_kind kind, sweep_subject *subject, const void *context);

/* For a test: it must find no fault, and the subject must end as `expected` with memory enough.
 * MEMORY_EXHAUSTIVE in the environment turns SWEEP_NEW_CALLS into SWEEP_EVERY_REQUEST. */
void check_sweep(const char *title, sweep_kind kind, sweep_subject *subject, const void *context,
                 nd_status expected);

#endif
