#include "traffic/duration.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/digits.h"
#include "base/number.h"
#include "traffic/scan.h"

static double unit_at(const char *text, int length) {
    static const char *const WORDS[] = {"ms",      "msecs", "milliseconds", "s",       "secs",
                                        "seconds", "m",     "mins",         "minutes", "h",
                                        "hrs",     "hours", "hr",           "d",       "days"};
    static const double SECONDS[] = {1e-3, 1e-3, 1e-3, 1,    1,    1,     60,   60,
                                     60,   3600, 3600, 3600, 3600, 86400, 86400};
    const int word = nd_find_word(WORDS, ND_COUNT_OF(WORDS), text, length);
    return word == ND_NONE ? 0 : SECONDS[word];
}

/* The seconds in a unit such as "min" or "hours", or 0. */
static double unit_named(const char *word) {
    return unit_at(word, (int)strlen(word));
}

static bool read_clock_length(const char *text, double bare_s, double *seconds) {
    int count = 0;
    for (*seconds = 0;; text++) {
        const int width = nd_digits_at(text);
        if (width == 0 || width > 6 ||
            (count > 0 && (width > 2 || nd_number_at(text, width) > 59))) {
            return false;
        }
        *seconds = 60 * *seconds + nd_number_at(text, width);
        text += width;
        if (++count == 3 || *text != ':') {
            break;
        }
    }
    int thousandths = 0;
    text = nd_read_fraction(text, &thousandths);
    *seconds = (*seconds + thousandths / 1000.0) * (count == 2 && bare_s == 3600 ? 60 : 1);
    return *text == '\0';
}

static bool read_unit_length(const char *text, double bare_s, double *seconds) {
    *seconds = 0;
    for (int terms = 0; terms == 0 || *text != '\0'; terms++) {
        double number = 0;
        text = *text == '-' ? NULL : nd_number_scan(text, 0, &number);
        if (text == NULL) {
            return false;
        }
        text = nd_skip_spaces(text);
        const int length = nd_letters_at(text);
        const double unit_s = terms == 0 && *text == '\0' ? bare_s : unit_at(text, length);
        if (unit_s == 0) {
            return false;
        }
        *seconds += number * unit_s;
        text = nd_skip_spaces(text + length);
    }
    return isfinite(*seconds);
}

bool nd_duration_parse(const char *text, double bare_s, double *seconds) {
    const bool is_negative = *text == '-';
    text += is_negative;
    /* How a spreadsheet dates a bare time. */
    text += strncmp(text, "1899-12-3", 9) == 0 && strlen(text) > 11 ? 11 : 0;
    const bool is_read =
        strchr(text, ':') != NULL
            ? read_clock_length(text, bare_s, seconds)
            : read_unit_length(text + (strncasecmp(text, "PT", 2) == 0 ? 2 : 0), bare_s, seconds);
    if (is_read && is_negative) {
        *seconds = -*seconds;
    }
    return is_read;
}

double nd_duration_heading(const char *text, nd_heading *heading) {
    *heading = nd_heading_of(text);
    if (strcasecmp(heading->unit, "hh:mm") == 0 || strcasecmp(heading->unit, "h:mm") == 0) {
        return 3600;
    }
    char *last = strrchr(heading->name, '_');
    const double unit_s = unit_named(last == NULL ? heading->name : last + 1);
    if (last != NULL && unit_s > 0) {
        last -= last - heading->name > 3 && strncmp(last - 3, "_in", 3) == 0 ? 3 : 0;
        *last = '\0';
    }
    return unit_named(heading->unit) > 0 ? unit_named(heading->unit) : unit_s;
}
