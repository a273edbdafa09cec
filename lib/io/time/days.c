#include "io/time/days.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/digits.h"
#include "base/text/split.h"
#include "io/time/scan.h"
#include "io/time/stamp.h"

/* Only as 2026-03-02, since no other row tells the day of 02/03/2026 from its month. */
static bool read_date(const char *text, int *day) {
    nd_stamp stamp;
    if (nd_digits_at(text) != 4 || !nd_stamp_parse(text, NULL, &stamp) ||
        stamp.orders != ND_ANY_ORDER || stamp.has_time) {
        return false;
    }
    *day = stamp.days[0];
    return true;
}

static bool read_dates(char *text, nd_date_range *range) {
    char *dots = strstr(text, "..");
    if (dots == NULL) {
        return read_date(text, &range->first) && read_date(text, &range->last);
    }
    *range = (nd_date_range){INT_MIN, INT_MAX};
    *dots = '\0';
    const bool is_read = (*text == '\0' || read_date(text, &range->first)) &&
                         (dots[2] == '\0' || read_date(dots + 2, &range->last));
    *dots = '.';
    return is_read;
}

/* A range may pass the end of the week, as sun-thu does. */
static bool read_weekdays(const char *text, unsigned *weekdays) {
    const int length = nd_letters_at(text);
    const char *end = text[length] == '\0' ? text : text + length + strspn(text + length, "-. ");
    const int first = nd_find_word(ND_WEEKDAYS, ND_DAYS_A_WEEK, text, length);
    const int last = nd_find_word(ND_WEEKDAYS, ND_DAYS_A_WEEK, end, (int)strlen(end));
    if (first == ND_NONE || last == ND_NONE || (end != text && text[length] == ' ')) {
        return false;
    }
    for (int day = first; day != last; day = (day + 1) % ND_DAYS_A_WEEK) {
        *weekdays |= 1U << day;
    }
    *weekdays |= 1U << last;
    return true;
}

static nd_status read_items(char *list, nd_days *days, nd_error *error) {
    for (char *item = NULL; (item = nd_next_part(&list, ",")) != NULL;) {
        nd_date_range range;
        if (read_weekdays(item, &days->weekdays)) {
            continue;
        }
        if (!read_dates(item, &range)) {
            return ND_FAIL(error,
                           "\"%.60s\" names no days; write them as mon-fri, sat,sun, 2026-03-02 or "
                           "2026-03-02..2026-03-13",
                           item);
        }
        if (range.last < range.first) {
            return ND_FAIL(error, "%.60s ends before it starts; put the earlier date first", item);
        }
        ND_TRY_MEMORY(ND_PUSH(&days->dates, range), error);
    }
    return ND_OK;
}

nd_status nd_days_parse(const char *list, nd_days *days, nd_error *error) {
    char *copy = strdup(list);
    const nd_status status = copy == NULL ? ND_OUT_OF_MEMORY(error) : read_items(copy, days, error);
    free(copy);
    return status;
}

static bool has_weekday(const nd_days *days, int day) {
    return (days->weekdays & 1U << nd_weekday(day)) != 0;
}

static bool has_date(const nd_days *days, int day) {
    for (int at = 0; at < days->dates.count; at++) {
        if (days->dates.items[at].first <= day && day <= days->dates.items[at].last) {
            return true;
        }
    }
    return false;
}

bool nd_day_is_chosen(const nd_days *wanted, const nd_days *unwanted, int day) {
    return (wanted->weekdays == 0 || has_weekday(wanted, day)) &&
           (wanted->dates.count == 0 || has_date(wanted, day)) && !has_weekday(unwanted, day) &&
           !has_date(unwanted, day);
}
