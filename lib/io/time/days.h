/* A choice of days: by the day of the week, by date, or both. */
#ifndef ND_IO_TIME_DAYS_H
#define ND_IO_TIME_DAYS_H

#include "base/array.h"
#include "base/error.h"

typedef struct {
    int first, last; /* since 1970-01-01 */
} nd_date_range;

/* Zeroed lists nothing; free(days.dates.items) releases it. */
typedef struct {
    unsigned weekdays; /* a bit for each, from Monday */
    ND_ARRAY(nd_date_range) dates;
} nd_days;

/* Adds a list such as "mon-fri" or "sat,2026-03-02..2026-03-13". A range of dates may lack an end.
 */
nd_status nd_days_parse(const char *list, nd_days *days, nd_error *error);

/* A day is chosen if it is among both the weekdays and the dates of `wanted`, as far as that lists
 * any, and among neither of `unwanted`. */
bool nd_day_is_chosen(const nd_days *wanted, const nd_days *unwanted, int day);

#endif
