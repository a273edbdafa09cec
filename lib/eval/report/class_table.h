/* The table `classes`, for any command: each flow is counted into its class's row. */
#ifndef ND_EVAL_REPORT_CLASS_TABLE_H
#define ND_EVAL_REPORT_CLASS_TABLE_H

#include "eval/evaluation.h"

/* How one flow fares. A figure that is not known is NAN. */
typedef struct {
    const nd_matrix *matrix;
    int flow;
    bool is_idle;       /* it is not offered, as an end of it is down */
    bool is_in_failure; /* so the targets for failures hold */
    nd_standing standing;
    const char *doubt; /* if it stands as fine, but a run could not tell: the status; else NULL */
    double figure;     /* the delay on its slowest path, or its blocking */
    double measures[ND_MEASURE_COUNT];
    const char *scenario; /* of its worst case; or NULL. It must last until the table is added */
} nd_flow_outcome;

typedef struct {
    const nd_network *network;
    struct nd_class_row *rows; /* NULL without classes */
    nd_result *result;
} nd_class_tally;

/* A class is offered the most that any of the matrices gives it. A failure sticks in the result. */
nd_class_tally nd_class_tally_start(const nd_network *network, const nd_matrix *matrices,
                                    int matrix_count, nd_result *result);
void nd_class_tally_count(nd_class_tally *tally, const nd_flow_outcome *outcome);

/* Adds nothing for a network without classes. */
void nd_class_tally_report(const nd_class_tally *tally, bool has_scenarios);

/* All three, for one evaluation. */
void nd_add_classes_table(const nd_evaluation *evaluation, nd_result *result);

#endif
