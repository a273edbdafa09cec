#include "base/text/time_span.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/text/digits.h"
#include "base/text/number.h"
#include "base/text/unicode.h"

enum { MINUTE_S = 60, HOUR_S = 3600, DAY_S = 86400, WEEK_S = 7 * DAY_S };

/* A word may be cut short after its third letter. */
static double unit_at(const char *text, size_t length) {
    static const struct {
        const char *word;
        double seconds;
    } UNITS[] = {
        {"s", 1},
        {"secs", 1},
        {"seconds", 1},
        {"m", MINUTE_S},
        {"mn", MINUTE_S},
        {"mins", MINUTE_S},
        {"minutes", MINUTE_S},
        {"h", HOUR_S},
        {"hr", HOUR_S},
        {"hrs", HOUR_S},
        {"hours", HOUR_S},
        {"ms", 1e-3},
        {"msecs", 1e-3},
        {"milliseconds", 1e-3},
        {"d", DAY_S},
        {"days", DAY_S},
        {"w", WEEK_S},
        {"wk", WEEK_S},
        {"wks", WEEK_S},
        {"weeks", WEEK_S},
    };
    for (int at = 0; at < ND_COUNT_OF(UNITS); at++) {
        if (strncasecmp(UNITS[at].word, text, length) == 0 &&
            (length >= 3 || UNITS[at].word[length] == '\0')) {
            return UNITS[at].seconds;
        }
    }
    return 0;
}

double nd_time_span_unit(const char *word) {
    return unit_at(word, strlen(word));
}

/* The no-break ones too. */
static const char *skip_spaces(const char *text) {
    for (;;) {
        if (*text == ' ' || *text == '\t') {
            text++;
        } else if (strncmp(text, "\u00a0", 2) == 0) {
            text += 2;
        } else if (strncmp(text, "\u202f", 3) == 0) {
            text += 3;
        } else {
            return text;
        }
    }
}

/* Passes a unit, with the full stop of an abbreviation, and the spaces around it. */
static const char *read_unit(const char *text, double *unit_s) {
    text = skip_spaces(text);
    size_t length = 0;
    while (isalpha((unsigned char)text[length])) {
        length++;
    }
    *unit_s = unit_at(text, length);
    if (*unit_s == 0) {
        return text;
    }
    return skip_spaces(text + length + (text[length] == '.' && !nd_is_digit(text[length + 1])));
}

/* Two or three fields with colons between, in units of the last. NULL if it is not that. */
static const char *read_fields(const char *text, int *count, double *sum) {
    *count = 0;
    for (*sum = 0;; text++) {
        const int width = nd_digits_at(text);
        if (width == 0 || width > (*count == 0 ? 6 : 2)) {
            return NULL;
        }
        const int field = nd_number_at(text, width);
        text += width;
        if (*count > 0 && field > 59) {
            return NULL;
        }
        *sum = 60 * *sum + field;
        if (++*count == 3 || *text != ':') {
            break;
        }
    }
    int thousandths = 0;
    text = nd_read_fraction(text, &thousandths);
    *sum += thousandths / 1000.0;
    return *count > 1 ? text : NULL;
}

/* A unit after it is that of its first field. */
static bool read_clock(const char *text, double bare_s, double *seconds) {
    int count = 0;
    double unit_s = 0;
    text = read_fields(text, &count, seconds);
    if (text == NULL || (*text != '\0' && *read_unit(text, &unit_s) != '\0')) {
        return false;
    }
    if (count == 2 && (unit_s == 0 ? bare_s : unit_s) == HOUR_S) {
        *seconds *= 60;
    }
    return unit_s == 0 || unit_s == HOUR_S || (unit_s == MINUTE_S && count == 2);
}

static const char *skip_conjunction(const char *text) {
    const char *next = *text == ',' && text[1] == ' ' ? skip_spaces(text + 1) : text;
    next = strncasecmp(next, "and ", 4) == 0 ? skip_spaces(next + 4) : next;
    return *next == '\0' ? text : next;
}

/* In 1h30 and 2m05 the last two digits are in the next smaller unit. */
static double implied_unit(const char *number, double last_unit_s) {
    const bool is_field = nd_digits_at(number) == 2 && number[0] < '6' && number[2] == '\0';
    return is_field && (last_unit_s == HOUR_S || last_unit_s == MINUTE_S) ? last_unit_s / 60 : 0;
}

/* Units must fall, so that "1m 30m" is taken for the slip that it is. A clock may follow days. */
static bool read_terms(const char *text, double bare_s, double *seconds) {
    double last_unit_s = INFINITY;
    *seconds = 0;
    do {
        double number = 0;
        double unit_s = 0;
        if (last_unit_s == DAY_S && text[nd_digits_at(text)] == ':') {
            const bool is_read = read_clock(text, HOUR_S, &number);
            *seconds += number;
            return is_read;
        }
        const char *start = text;
        text = *text == '-' ? NULL : nd_number_scan(text, 0, &number);
        if (text == NULL) {
            return false;
        }
        text = *text == '\0' ? text : read_unit(text, &unit_s);
        if (unit_s == 0 && *text == '\0') {
            unit_s = isinf(last_unit_s) ? bare_s : implied_unit(start, last_unit_s);
        }
        if (unit_s == 0 || unit_s >= last_unit_s) {
            return false;
        }
        *seconds += number * unit_s;
        last_unit_s = unit_s;
        text = skip_conjunction(text);
    } while (*text != '\0');
    return isfinite(*seconds);
}

/* ISO 8601, after its P. Before the T, an M is a month, which has no one length. */
static bool read_iso(const char *text, double *seconds) {
    *seconds = 0;
    if (toupper((unsigned char)*text) != 'T') {
        double number = 0;
        text = nd_is_digit(*text) ? nd_number_scan(text, 0, &number) : NULL;
        if (text == NULL || *text == '\0' || unit_at(text, 1) < DAY_S) {
            return false;
        }
        *seconds = number * unit_at(text++, 1);
        if (*text == '\0') {
            return true;
        }
    }
    double time_s = 0;
    const bool is_read = toupper((unsigned char)*text) == 'T' && read_terms(text + 1, 0, &time_s);
    *seconds += time_s;
    return is_read;
}

const char *nd_time_span_plain(const char *text, char room[ND_TIME_SPAN_SIZE]) {
    const char *plain = nd_fold_number(text, room, ND_TIME_SPAN_SIZE);
    return plain == NULL ? text : plain;
}

bool nd_time_span_parse(const char *text, double bare_s, double *seconds) {
    char room[ND_TIME_SPAN_SIZE];
    text = nd_time_span_plain(text, room);
    if (text[nd_digits_at(text)] == ':') {
        return read_clock(text, bare_s, seconds);
    }
    return *text == 'P' || *text == 'p' ? read_iso(text + 1, seconds) && isfinite(*seconds)
                                        : read_terms(text, bare_s, seconds);
}

bool nd_time_span_is_open(const char *text) {
    char room[ND_TIME_SPAN_SIZE];
    text = nd_time_span_plain(text, room);
    int count = 0;
    double sum = 0;
    text = read_fields(skip_spaces(text), &count, &sum);
    return text != NULL && count == 2 && *skip_spaces(text) == '\0';
}

void nd_time_span_note(nd_notes *assumptions, const char *name, const char *text, double bare_s) {
    nd_notes_add_if(assumptions, bare_s != HOUR_S && nd_time_span_is_open(text),
                    "%.80s: a time such as 1:30 is minutes and seconds; for hours, write 1:30 h",
                    name);
}
