/* netdim queue with a model in Kendall's notation: the question is read in queue_kendall.c, and
 * answered in queue_kendall_report.c. */
#ifndef ND_COMMAND_QUEUE_QUEUE_KENDALL_H
#define ND_COMMAND_QUEUE_QUEUE_KENDALL_H

#include "command/queue/queue.h"
#include "queue/single/kendall.h"

extern const nd_option_spec ND_KENDALL_NOTATION;
extern const nd_option_group ND_KENDALL_LINK, ND_KENDALL_SIZE, ND_KENDALL_TARGETS,
    ND_KENDALL_DETAIL;

nd_command_answer nd_kendall_solution;

typedef enum {
    ND_FIND_ARRIVALS,
    ND_FIND_SERVICE,
    ND_FIND_SERVERS,
    ND_FIND_PLACES,
    ND_FIND_NOTHING,
} nd_kendall_unknown;

/* NAN is what was not given. */
typedef struct {
    const char *notation;
    nd_kendall queue;
    nd_kendall_unknown unknown;
    double packet_bits; /* the mean */
    double percentile;
    double count;
    double initial, at_s; /* the number at the start, and the time after it */
    bool lists_states;
    bool for_page; /* with a curve */
} nd_kendall_question;

/* Finds the unknown, and fills the result. */
void nd_kendall_report(nd_kendall_question *question, nd_result *result);

/* The same at the question's time, with nothing unknown. */
nd_status nd_kendall_report_at(const nd_kendall_question *question, nd_result *result,
                               nd_error *error);

#endif
