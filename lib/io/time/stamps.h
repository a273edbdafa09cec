/* Telling a column of time stamps, by its heading or by its cells. */
#ifndef ND_IO_TIME_STAMPS_H
#define ND_IO_TIME_STAMPS_H

#include <stdbool.h>

/* In rising order of how surely the column tells when a row was measured. */
typedef enum {
    ND_TIME_SPAN,   /* how long: "hold time" */
    ND_TIME_RECORD, /* when the row was written: "last updated" */
    ND_TIME_UNKNOWN,
    ND_TIME_STAMP /* "Date/time (UTC)" */
} nd_time_heading;

nd_time_heading nd_time_heading_of(const char *text);

/* A date, a time of day, or seconds or their fractions since 1970. */
bool nd_is_stamp(const char *text);

#endif
