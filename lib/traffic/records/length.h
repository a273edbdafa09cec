/* For how long a call holds its trunk, from whichever of its times the row has. */
#ifndef ND_TRAFFIC_RECORDS_LENGTH_H
#define ND_TRAFFIC_RECORDS_LENGTH_H

#include "traffic/records/layout.h"

/* What one row says, in milliseconds. NAN where it is silent. */
typedef struct {
    double span;       /* from its start to its end */
    double duration;   /* with the parts that are surely outside it */
    double wait;       /* ringing and queueing that the duration may or may not hold; else 0 */
    bool ends_at_zero; /* at 0:00:00 without a date, which may stand for no end */
    bool is_coarse;    /* the end has no seconds */
} nd_call_times;

typedef struct {
    int count, line; /* the first */
} nd_row_count;

static inline void nd_count_row(nd_row_count *rows, int line) {
    rows->line = rows->count++ == 0 || line < rows->line ? line : rows->line;
}

/* What the rows so far have shown. Zeroed is nothing. */
typedef struct {
    bool wait_exceeds_duration, wait_equals_duration;
    bool zero_is_no_end;
    int wait_line;
    nd_row_count too_long, too_short, clock_moved;
} nd_length_evidence;

/* Learns from a row. False if its length depends on rows that are yet to come. */
bool nd_length_learn(nd_length_evidence *evidence, const nd_call_times *times, int line);

/* After the last row: refuses a file that has left its lengths open. */
nd_status nd_length_settle(const nd_length_evidence *evidence, const nd_call_layout *layout,
                           nd_error *error);

/* NAN if the row has none. */
double nd_length_ms(nd_length_evidence *evidence, const nd_call_layout *layout,
                    const nd_call_times *times, int line);

void nd_length_report(const nd_length_evidence *evidence, const nd_call_layout *layout,
                      nd_result *result);

#endif
