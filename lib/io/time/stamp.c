#include "io/time/stamp.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/array.h"
#include "base/text/digits.h"
#include "base/text/number.h"
#include "io/time/scan.h"
#include "io/time/zone_names.h"

enum { SPREADSHEET_DAY_0 = -25569 }; /* 1899-12-30 */

static const char *const MONTHS[] = {"january",   "february", "march",    "april",
                                     "may",       "june",     "july",     "august",
                                     "september", "october",  "november", "december"};
const char *const ND_WEEKDAYS[ND_DAYS_A_WEEK] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                 "Friday", "Saturday", "Sunday"};
/* Like the weekday, these add nothing to a date. */
static const char *const FILLERS[] = {"t", "at", "of", "st", "nd", "rd", "th"};

/* The numbers of a date in the order in which they stand, and its month if that has a name. */
typedef struct {
    int numbers[3], widths[3];
    int count;
    int named_month;
    char mark; /* after the first number */
} date_parts;

/* Adds a reading for each of `orders`, if the Gregorian calendar has that date. */
static void offer_date(nd_stamp *stamp, int orders, int year, int month, int day) {
    static const int LENGTHS[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    year += year < 69 ? 2000 : year < 100 ? 1900 : 0; /* as POSIX reads two digits */
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (year < 1000 || month < 1 || month > 12 || day < 1 ||
        day > LENGTHS[month - 1] + (month == 2 && is_leap)) {
        return;
    }
    /* Counted from March, the leap day ends a year and five months make 153 days. */
    const int years = year - (month <= 2);
    const int days = 365 * years + years / 4 - years / 100 + years / 400 +
                     (153 * ((month + 9) % 12) + 2) / 5 + day - 719469;
    for (int order = 0; order < ND_DATE_ORDERS; order++) {
        stamp->days[order] = orders & 1 << order ? days : stamp->days[order];
    }
    stamp->orders |= (unsigned char)orders;
}

static bool read_date(const date_parts *parts, nd_stamp *stamp) {
    const int *number = parts->numbers;
    const bool is_year_first = parts->widths[0] == 4 || number[0] > 31;
    if (parts->count == 0 && parts->named_month == 0) {
        return true;
    }
    if (parts->count != (parts->named_month > 0 ? 2 : 3)) {
        return false;
    }
    if (parts->named_month > 0) {
        offer_date(stamp, ND_ANY_ORDER, number[!is_year_first], parts->named_month,
                   number[is_year_first]);
    } else if (number[0] + number[1] + number[2] == 0) {
        *stamp = (nd_stamp){0};
        return true;
    } else if (is_year_first) {
        offer_date(stamp, ND_ANY_ORDER, number[0], number[1], number[2]);
    } else {
        offer_date(stamp, 1 << ND_DAY_FIRST, number[2], number[1], number[0]);
        offer_date(stamp, 1 << ND_MONTH_FIRST, number[2], number[0], number[1]);
        if (parts->mark == '-' && parts->widths[2] <= 2) {
            offer_date(stamp, 1 << ND_YEAR_FIRST, number[0], number[1], number[2]);
        }
        stamp->is_dotted = parts->mark == '.';
    }
    return stamp->orders != 0;
}

/* Passes AM or p.m. if it is there, and puts the hour on the 24-hour clock. */
static const char *read_half_day(const char *text, int *hour) {
    const char *at = nd_skip_spaces(text);
    const int half = tolower((unsigned char)*at);
    if ((half != 'a' && half != 'p') || *hour > 12) {
        return text;
    }
    at += at[1] == '.' ? 2 : 1;
    if (tolower((unsigned char)*at) != 'm') {
        return text;
    }
    *hour = *hour % 12 + (half == 'p' ? 12 : 0);
    return at + (at[1] == '.' ? 2 : 1);
}

/* Reads 9:30, 09:30:15.25, 09.30.15 or 093015, and what may follow. NULL if it is no time. */
static const char *read_time(const char *text, nd_stamp *stamp) {
    int fields[3] = {0};
    int count = 0;
    const int width = nd_digits_at(text);
    const char mark = text[width];
    if (width == 4 || width == 6) {
        for (; count < width / 2; text += 2) {
            fields[count++] = nd_number_at(text, 2);
        }
    } else if (width <= 2) {
        fields[count++] = nd_number_at(text, width);
        for (text += width; count < 3 && (mark == ':' || mark == '.') && *text == mark &&
                            nd_digits_at(text + 1) >= 1 && nd_digits_at(text + 1) <= 2;
             text += 1 + nd_digits_at(text + 1)) {
            fields[count++] = nd_number_at(text + 1, nd_digits_at(text + 1));
        }
    }
    int fraction_ms = 0;
    text = count == 3 ? nd_read_fraction(text, &fraction_ms) : text;
    const char *end = read_half_day(text, &fields[0]);
    stamp->time_ms = ((fields[0] * 60 + fields[1]) * 60 + fields[2]) * 1000 + fraction_ms;
    if (stamp->has_time || count == 0 || (count == 1 && end == text) || fields[1] > 59 ||
        fields[2] > 60 || stamp->time_ms > ND_DAY_MS) {
        return NULL;
    }
    stamp->has_time = true;
    return nd_zone_read(end, stamp);
}

/* Takes the number at `text` as part of the date, or as the time. NULL if it fits neither. */
static const char *read_number(const char *text, date_parts *parts, nd_stamp *stamp) {
    const int width = nd_digits_at(text);
    if (parts->count + (parts->named_month > 0) >= 3 || (width <= 2 && text[width] == ':')) {
        return read_time(text, stamp);
    }
    if (parts->count == 0 && parts->named_month == 0 &&
        (width == 8 || width == 12 || width == 14)) {
        *parts = (date_parts){
            {nd_number_at(text, 4), nd_number_at(text + 4, 2), nd_number_at(text + 6, 2)},
            .widths = {4, 2, 2},
            .count = 3};
        return text + 8;
    }
    if (width > 4 || width == 3) {
        return NULL;
    }
    if (parts->count == 0) {
        parts->mark = text[width];
    }
    parts->widths[parts->count] = width;
    parts->numbers[parts->count++] = nd_number_at(text, width);
    return text + width;
}

static const char *read_word(const char *text, date_parts *parts) {
    const int length = nd_letters_at(text);
    if (nd_find_word(FILLERS, ND_COUNT_OF(FILLERS), text, length) != ND_NONE ||
        nd_find_word(ND_WEEKDAYS, ND_DAYS_A_WEEK, text, length) != ND_NONE) {
        return text + length;
    }
    const int month = nd_find_word(MONTHS, ND_COUNT_OF(MONTHS), text, length);
    if (month == ND_NONE || parts->named_month > 0) {
        return NULL;
    }
    parts->named_month = month + 1;
    return text + length;
}

/* Reads on from the parts that are known already. */
static bool read_parts(const char *text, date_parts *parts, nd_stamp *stamp) {
    while (text != NULL && *(text = nd_skip_spaces(text)) != '\0') {
        if (nd_is_digit(*text)) {
            text = read_number(text, parts, stamp);
        } else if (strchr("-/.,:_'", *text) != NULL) {
            text++;
        } else {
            text = nd_letters_at(text) > 0 ? read_word(text, parts) : NULL;
        }
    }
    return text != NULL && read_date(parts, stamp);
}

/* Reads a count since 1970 in s, ms, µs or ns, or a spreadsheet's count of days. Their sizes tell
 * them apart, and from dates such as 20260302. */
static bool read_count(const char *text, nd_stamp *stamp) {
    const int width = nd_digits_at(text);
    int thousandths = 0;
    const bool is_unix = width == 9 || (width >= 10 && width <= 19 && width % 3 == 1);
    if ((!is_unix && width != 5) || *nd_read_fraction(text + width, &thousandths) != '\0') {
        return false;
    }
    char plain[48];
    snprintf(plain, sizeof plain, "%.*s.%.20s", width, text, text + width + (text[width] != '\0'));
    double count = 0;
    nd_number_scan(plain, !is_unix ? 0 : width == 9 ? 3 : 13 - width, &count);
    const int64_t ms = is_unix ? llround(count) : 1000 * llround(count * 86400);
    for (int order = 0; order < ND_DATE_ORDERS; order++) {
        stamp->days[order] = (int)(ms / ND_DAY_MS) + (is_unix ? 0 : SPREADSHEET_DAY_0);
    }
    stamp->orders = ND_ANY_ORDER;
    stamp->time_ms = (int)(ms % ND_DAY_MS);
    stamp->has_time = is_unix || text[width] != '\0';
    stamp->is_epoch = stamp->has_zone = is_unix;
    return true;
}

static bool read_formatted(const char *text, const char *format, nd_stamp *stamp) {
    /* strptime has no fractions and no portable zone: those are read as in any other spelling. */
    char head[128];
    snprintf(head, sizeof head, "%s", format);
    for (char *at = head; (at = strchr(at, '%')) != NULL && at[1] != '\0'; at += 2) {
        if (strchr("fzZ", at[1]) != NULL) {
            at[at[1] == 'f' && at > head ? -1 : 0] = '\0';
            break;
        }
    }
    struct tm fields = {.tm_hour = -1, .tm_year = -1};
    const char *rest = strptime(text, head, &fields);
    if (rest == NULL || (fields.tm_mday > 0) != (fields.tm_year >= 0) ||
        (rest > text && nd_is_digit(*rest) && strstr(head, "%H") != NULL)) {
        return false;
    }
    date_parts parts = {{fields.tm_year + 1900, fields.tm_mon + 1, fields.tm_mday},
                        .widths = {4, 2, 2},
                        .count = fields.tm_mday > 0 ? 3 : 0};
    if (fields.tm_hour >= 0) {
        rest = read_half_day(nd_read_fraction(rest, &stamp->time_ms), &fields.tm_hour);
        rest = nd_zone_read(rest, stamp);
        stamp->time_ms += ((fields.tm_hour * 60 + fields.tm_min) * 60 + fields.tm_sec) * 1000;
        stamp->has_time = true;
    }
    return read_parts(rest, &parts, stamp);
}

bool nd_stamp_parse(const char *text, const char *format, nd_stamp *stamp) {
    *stamp = (nd_stamp){0};
    date_parts parts = {0};
    if (strcmp(text, "0") == 0 || !nd_has_digit(text)) {
        return true;
    }
    if (format != NULL && strcmp(format, "%s") != 0) {
        return read_formatted(text, format, stamp);
    }
    if (!read_count(text, stamp) && !read_parts(text, &parts, stamp)) {
        return false;
    }
    if (stamp->orders == ND_ANY_ORDER && stamp->days[0] == 0 && stamp->time_ms == 0) {
        *stamp = (nd_stamp){0}; /* the start of 1970 is a clock that was never set */
    } else if (stamp->orders == ND_ANY_ORDER && stamp->days[0] >= SPREADSHEET_DAY_0 &&
               stamp->days[0] <= SPREADSHEET_DAY_0 + 1) {
        stamp->orders = 0; /* how a spreadsheet dates a bare time */
    }
    return true;
}

nd_date_text nd_date_show(int day) {
    nd_date_text shown = {""};
    const time_t time = (time_t)day * 86400;
    struct tm fields;
    if (gmtime_r(&time, &fields) != NULL) {
        snprintf(shown.text, sizeof shown.text, "%04d-%02d-%02d", fields.tm_year + 1900,
                 fields.tm_mon + 1, fields.tm_mday);
    }
    return shown;
}
