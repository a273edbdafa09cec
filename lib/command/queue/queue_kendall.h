/* netdim queue with a model in Kendall's notation: the question is read in queue_kendall.c, and
 * answered in queue_kendall_report.c. */
#ifndef ND_COMMAND_QUEUE_QUEUE_KENDALL_H
#define ND_COMMAND_QUEUE_QUEUE_KENDALL_H

#include "command/queue/queue.h"
#include "queue/single/kendall.h"

extern const cli_option CLI_KENDALL_NOTATION;
extern const cli_group CLI_KENDALL_LINK, CLI_KENDALL_SIZE, CLI_KENDALL_TARGETS, CLI_KENDALL_DETAIL;

cli_answer cli_kendall_answer;

typedef enum {
    CLI_FIND_ARRIVALS,
    CLI_FIND_SERVICE,
    CLI_FIND_SERVERS,
    CLI_FIND_PLACES,
    CLI_FIND_NOTHING,
} cli_kendall_unknown;

/* NAN is what was not given. */
typedef struct {
    const char *notation;
    nd_kendall queue;
    cli_kendall_unknown unknown;
    double packet_bits; /* the mean */
    double percentile;
    double count;
    bool lists_states;
    bool for_page; /* with a curve */
} cli_kendall_question;

/* Finds the unknown, and fills the result. */
void cli_kendall_report(cli_kendall_question *question, nd_result *result);

#endif
