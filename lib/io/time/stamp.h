/* Dates and times of day, as call records spell them. */
#ifndef ND_IO_TIME_STAMP_H
#define ND_IO_TIME_STAMP_H

#include <stdbool.h>
#include <stdint.h>

enum { ND_MINUTE_MS = 60000, ND_HOUR_MS = 60 * ND_MINUTE_MS, ND_DAY_MS = 24 * ND_HOUR_MS };

typedef enum { ND_DAY_FIRST, ND_MONTH_FIRST, ND_YEAR_FIRST, ND_DATE_ORDERS } nd_date_order;

enum { ND_ANY_ORDER = (1 << ND_DATE_ORDERS) - 1, ND_ZONE_NAME_SIZE = 36 };

/* 03/04/2026 is two dates until another row tells, so a stamp keeps every reading. */
typedef struct {
    int days[ND_DATE_ORDERS]; /* since 1970-01-01, by order */
    int time_ms;              /* since midnight */
    short zone_minutes;       /* ahead of UTC */
    unsigned char orders;     /* a bit for each order that gives a date; 0 without a date */
    bool has_time, has_zone;
    bool is_dotted; /* as 03.04.2026 is, which by custom has the day first */
    bool is_epoch;
    char zone_name[ND_ZONE_NAME_SIZE]; /* "" if it gives an offset, or no zone */
} nd_stamp;

/* Reads a date, a time of day or both. `format` is NULL, or as for strptime; a time or a zone may
 * follow what it describes. Words without a digit, and the zero dates of databases, give a stamp
 * with neither date nor time. */
bool nd_stamp_parse(const char *text, const char *format, nd_stamp *stamp);

typedef struct {
    char text[40];
} nd_date_text;

/* As 2026-03-02, for a day since 1970-01-01. */
nd_date_text nd_date_show(int day);

/* Rounds down, also before 1970. */
static inline int64_t nd_floor_divide(int64_t value, int64_t divisor) {
    return value / divisor - (value % divisor < 0);
}

enum { ND_SATURDAY = 5, ND_DAYS_A_WEEK = 7 };

/* From Monday. */
extern const char *const ND_WEEKDAYS[ND_DAYS_A_WEEK];

/* The place among those of a day since 1970-01-01, which was a Thursday. */
static inline int nd_weekday(int day) {
    return (day % ND_DAYS_A_WEEK + ND_DAYS_A_WEEK + 3) % ND_DAYS_A_WEEK;
}

#endif
