/* From call records, or counts of calls, to the busy-hour load. See netdim-traffic(1).
 *
 * The records are read once and may come in any order. For n of them it takes O(n log n) time, and
 * memory for the calls in progress, the groups and the days; the rest waits in a temporary file. */
#ifndef ND_TRAFFIC_TRAFFIC_H
#define ND_TRAFFIC_TRAFFIC_H

#include "base/system/watch.h"
#include "io/table/table.h"
#include "io/time/days.h"
#include "report/result.h"

enum { ND_MAX_CALL_GROUPS = 50000 };

/* What a column may stand for. */
typedef enum {
    ND_START_COLUMN,
    ND_DATE_COLUMN,
    ND_DURATION_COLUMN,
    ND_END_COLUMN,
    ND_COUNT_COLUMN,
    ND_HOLD_COLUMN,
    ND_USAGE_COLUMN,
    ND_OVERFLOW_COLUMN,
    ND_CHANNEL_COLUMN,
    ND_FAR_CHANNEL_COLUMN,
    ND_TRUNKS_COLUMN,
    ND_GROUP_COLUMN,
    ND_SECOND_GROUP_COLUMN,
    ND_COLUMN_ROLES,
} nd_column_role;

/* Ends with NULL. */
extern const char *const ND_USAGE_UNITS[];

typedef struct {
    const char *columns[ND_COLUMN_ROLES]; /* a heading or a number from 1; NULL: a usual heading */
    const char *date_format;              /* or NULL */
    const char *sheet;                    /* or NULL */
    const char *map;                      /* a file of prefixes and sites, or NULL */
    const char *timezone;                 /* the clock on which hours are counted, or NULL */
    const char *from_timezone;            /* of the times that name none, or NULL */
    const char *usage_unit;               /* or NULL */
    double limit_factor;                  /* see input_limits.h */
    nd_table_choices *choices;            /* --where, or NULL */
    nd_decimal decimal;
    bool keeps_internal; /* calls that take no trunk */
    nd_days days, except_days;
    int last_days;           /* or 0 */
    double hold_s, period_s; /* of counts; 0 if not given */
    double blocking;         /* 0 if not given */
    const char *site;        /* the node where saved flows start */
    bool makes_flows;        /* as the network of the result, with an unsized link for each */
    bool is_by_hour;         /* a matrix of them for each hour of the day */
    nd_watch watch;
} nd_traffic_options;

static inline bool nd_picks_days(const nd_traffic_options *options) {
    return options->last_days > 0 || options->days.weekdays != 0 || options->days.dates.count > 0 ||
           options->except_days.weekdays != 0 || options->except_days.dates.count > 0;
}

/* Of all calls together. */
typedef struct {
    double erlangs;
    double trunks; /* 0 without a target for blocking */
} nd_traffic_outcome;

/* `paths` are of files or folders. */
nd_status nd_traffic_study(const char *const *paths, int path_count,
                           const nd_traffic_options *options, nd_traffic_outcome *outcome,
                           nd_result **result, nd_error *error);

/* Whether a file has the usual headings of call records, or a maker's columns, and then a time. */
bool nd_holds_call_records(const char *path);

#endif
