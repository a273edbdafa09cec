/* One sweep over the calls in the order of time, which gives each group's load. */
#ifndef ND_TRAFFIC_TALLY_H
#define ND_TRAFFIC_TALLY_H

#include "traffic/records/records.h"

enum { ND_QUARTERS = 96, ND_QUARTER_MS = 900000 };

/* ITU-T E.500 and E.492 take these among the daily peaks of a month, from the highest. */
enum { ND_HIGH_LOAD_RANK = 2, ND_NORMAL_LOAD_RANK = 4 };

/* Usage is in erlang-milliseconds: whole numbers for call records, so that sums are exact. */
typedef struct {
    double usage;
    int quarter; /* of the day, where the hour starts */
} nd_busy_hour;

typedef struct {
    double calls;
    /* Where the sweep stands. */
    int concurrent, peak_concurrent;
    double erlangs;
    int64_t now_ms;
    double recent[4]; /* the usage of the quarter-hour in progress, last, and those before it */
    int first_day, last_day; /* in service, as places among the tally's days */
    int peak_day, month;
    nd_busy_hour peak;
    double month_peaks[ND_NORMAL_LOAD_RANK]; /* falling */
    /* What it finds. */
    double peak_usage_sum;           /* of each day's own peak hour */
    double normal_usage, high_usage; /* each of the month in which it is the highest */
    double usage[ND_QUARTERS];       /* by quarter-hour of the day, over all days */
} nd_group_load;

/* A day on which a call starts. */
typedef struct {
    int day;   /* since 1970 */
    int month; /* changes when the month does */
    int line;
    double calls;
    nd_busy_hour peak;
} nd_day_load;

typedef struct {
    nd_group_load *loads; /* of all calls, then of each group */
    int load_count;
    ND_ARRAY(nd_day_load) days;
    int fullest_month_days;
    double merged_rows;
    double repeated_counts; /* those with the time and group of the one before */
} nd_tally;

/* Into a zeroed tally, which must be freed even after a failure. */
nd_status nd_tally_records(nd_records *records, nd_tally *tally, nd_error *error);
void nd_tally_free(nd_tally *tally);

/* Of the hour from that quarter-hour on, over all days. */
double nd_hour_usage(const nd_group_load *load, int first_quarter);

/* The time-consistent busy hour (ITU-T E.600). It may span midnight. Of hours that tie, it is the
 * earliest that starts with some load. */
nd_busy_hour nd_busy_hour_of(const nd_group_load *load);

static inline int nd_days_in_service(const nd_group_load *load) {
    return load->last_day - load->first_day + 1;
}

/* The mean load of an hour that has that usage over the group's days in service. */
double nd_group_erlangs(const nd_group_load *load, double usage);

/* NAN without calls. */
double nd_mean_hold_s(const nd_group_load *load);

#endif
