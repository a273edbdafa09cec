/* What the time stamps of a table's rows tell of the period that each row covers. */
#ifndef ND_COMMAND_ERLANG_ERLANG_TIMES_H
#define ND_COMMAND_ERLANG_ERLANG_TIMES_H

#include "base/array.h"
#include "base/notes.h"

/* Of one column, in milliseconds. Zeroed is empty; free its items. */
typedef nd_doubles nd_row_times;

/* Whether a cell under that heading names a time, and if so which. */
bool nd_row_time_of(const char *heading, const char *text, double *time_ms);

/* Whether they are all the same, and within the first hour of a day, as 0:30 is. */
bool nd_row_times_may_be_lengths(const nd_row_times *times);

/* The usual time from one row to the next, in whatever order they come. */
typedef struct {
    double seconds; /* 0 if there is none */
    int count;      /* of the steps that are so long */
} nd_row_step;

/* Uses the times up. */
nd_row_step nd_row_step_of(nd_row_times *times);

/* Holds the --period that the rows were given, or NAN if they took the default, against their
 * step. Refuses a contradiction, and warns of what may be a choice of intervals. */
nd_status nd_row_step_check(nd_row_step step, double period_s, nd_notes *warnings, nd_error *error);

#endif
