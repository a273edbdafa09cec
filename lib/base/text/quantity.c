#include "base/text/quantity.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/text/number.h"
#include "base/text/time_span.h"

typedef struct {
    nd_quantity quantity;
    const char *spellings; /* between bars, in lower case */
    nd_unit unit;
} named_unit;

static const named_unit NAMED_UNITS[] = {
    {ND_TIME, "|s|sec|secs|second|seconds|", {0, 1, 1}},
    {ND_TIME, "|ms|msec|msecs|millisecond|milliseconds|", {-3, 1, 1}},
    {ND_TIME, "|us|usec|\u00b5s|\u03bcs|microsecond|microseconds|", {-6, 1, 1}},
    {ND_TIME, "|ns|", {-9, 1, 1}},
    {ND_TIME, "|min|mins|minute|minutes|", {0, 60, 1}},
    {ND_TIME, "|h|hr|hrs|hour|hours|", {0, 3600, 1}},
    {ND_TIME, "|d|day|days|", {0, 86400, 1}},
    {ND_TIME, "|wk|wks|week|weeks|", {0, 604800, 1}},
    {ND_FREQUENCY, "|hz|pps|", {0, 1, 1}},
    {ND_LENGTH, "|km|kms|kilometer|kilometers|kilometre|kilometres|", {0, 1, 1}},
    {ND_LENGTH, "|m|meter|meters|metre|metres|", {-3, 1, 1}},
    {ND_LENGTH, "|cm|centimeters|centimetres|", {-5, 1, 1}},
    {ND_LENGTH, "|ft|foot|feet|", {0, 3048, 1e7}},
    {ND_LENGTH, "|in|inch|inches|", {0, 254, 1e7}},
    {ND_LENGTH, "|mi|mile|miles|", {0, 1609344, 1e6}},
    {ND_LOAD, "|e|erl|erlang|erlangs|", {0, 1, 1}},
    {ND_LOAD, "|merl|millierlang|millierlangs|", {-3, 1, 1}},
    {ND_LOAD, "|ccs|", {0, 1, 36}},
    {ND_SIZE, "|byte|bytes|octet|octets|", {0, 1, 1}},
    {ND_SIZE, "|bit|bits|", {0, 1, 8}},
    {ND_SIZE, "|kbit|", {3, 1, 8}},
    {ND_SIZE, "|kib|", {0, 1024, 1}},
    {ND_PROBABILITY, "|%|", {-2, 1, 1}},
    {ND_UTILIZATION, "|%|", {-2, 1, 1}},
    {ND_RATIO, "|%|", {-2, 1, 1}},
    {ND_AVAILABILITY, "|%|", {-2, 1, 1}},
    {ND_GROWTH, "|%|%/y|%/yr|%/year|%/a|%pa|%p.a.|%ayear|%peryear|%perannum|", {-2, 1, 1}},
};

static const char *const EXPECTED[] = {
    [ND_NUMBER] = "a plain number, such as 5000 or 2.5",
    [ND_COUNT] = "a whole number",
    [ND_RATE] = "a rate, such as 10 Gb/s or 64kbps",
    [ND_SIZE] = "a size, such as 1500 B",
    [ND_TIME] = "a time, such as 2 ms, 3min or 1m 30s",
    [ND_FREQUENCY] = "a rate of events, such as 8, 20/min or 14/h",
    [ND_LENGTH] = "a length, such as 200 km",
    [ND_LOAD] = "a load, such as 15 (erlangs) or 1200CCS",
    [ND_PROBABILITY] = "a probability, such as 1% or 0.01",
    [ND_UTILIZATION] = "a share, such as 80% or 0.8",
    [ND_RATIO] = "a factor, such as 1.5 or 20%",
    [ND_AVAILABILITY] = "an availability, such as 99.95%, 0.9995 or five nines",
    [ND_GROWTH] = "a growth in a year, such as 20%, 0.2 or -5%",
};

enum { LONGEST_UNIT = 31 };

static bool is_spelled(const char *spellings, const char *text) {
    const size_t length = strlen(text);
    for (const char *bar = spellings; bar != NULL && bar[1] != '\0'; bar = strchr(bar + 1, '|')) {
        if (strncasecmp(bar + 1, text, length) == 0 && bar[1 + length] == '|') {
            return strchr(text, '|') == NULL;
        }
    }
    return false;
}

static bool parse_named(nd_quantity quantity, const char *text, nd_unit *unit) {
    for (int at = 0; at < ND_COUNT_OF(NAMED_UNITS); at++) {
        if (NAMED_UNITS[at].quantity == quantity && is_spelled(NAMED_UNITS[at].spellings, text)) {
            *unit = NAMED_UNITS[at].unit;
            return true;
        }
    }
    return false;
}

/* Skips k, M, G, T or P. No planner means millibits, so the case does not matter. */
static const char *skip_prefix(const char *text, nd_unit *unit) {
    static const char prefixes[] = "kmgtp";
    const char *prefix = *text == '\0' ? NULL : strchr(prefixes, tolower((unsigned char)*text));
    *unit = ND_BASE_UNIT;
    if (prefix == NULL) {
        return text;
    }
    unit->shift = 3 * (int)(prefix - prefixes + 1);
    return text + 1;
}

/* A capital B before a small s is bytes. "MB/S" could be either, and is no unit. */
static bool parse_rate(const char *text, nd_unit *unit) {
    const char *rest = skip_prefix(text, unit);
    if (strcmp(rest, "B/s") == 0 || strcmp(rest, "Bps") == 0 ||
        is_spelled("|byte/s|bytes/s|", rest)) {
        unit->factor = 8;
        return true;
    }
    if (*rest == 'B' && (rest[1] == '/' || rest[1] == '\0')) {
        return false;
    }
    return (*rest == '\0' && rest != text) ||
           is_spelled("|b/s|bps|bit/s|bits/s|bit/sec|b/sec|bitpersec|b|bit|bits|", rest);
}

/* Takes "calls/h", "callsperhour" or "/15min" apart, into what is counted and the time. */
static bool parse_per_time(const char *text, char counted[LONGEST_UNIT + 1], nd_unit *period) {
    size_t length = 0;
    while (text[length] != '\0' && text[length] != '/' &&
           strncasecmp(text + length, "per", 3) != 0) {
        length++;
    }
    if (text[length] == '\0' || length > LONGEST_UNIT) {
        return false;
    }
    snprintf(counted, LONGEST_UNIT + 1, "%.*s", (int)length, text);
    const char *time = text + length + (text[length] == '/' ? 1 : 3);
    *period = ND_BASE_UNIT;
    return parse_named(ND_TIME, time, period) || (nd_time_span_parse(time, 0, &period->factor) &&
                                                  period->factor >= 1e-9 && period->factor <= 1e9);
}

static bool parse_frequency(const char *text, nd_unit *unit) {
    char counted[LONGEST_UNIT + 1];
    nd_unit period;
    if (!parse_per_time(text, counted, &period) ||
        !is_spelled("||calls|call|packets|pkts|pkt|frames|arrivals|customers|jobs|requests|req|"
                    "messages|events|",
                    counted)) {
        return false;
    }
    *unit = (nd_unit){-period.shift, period.divisor, period.factor};
    return true;
}

/* A load is time in use over time gone by: "CCS/h", "call-minutes per hour". */
static bool parse_usage(const char *text, nd_unit *unit) {
    char counted[LONGEST_UNIT + 1];
    nd_unit period;
    nd_unit used = {0, 100, 1};
    if (!parse_per_time(text, counted, &period)) {
        return false;
    }
    const bool is_of_calls = strncasecmp(counted, "call", 4) == 0 && strlen(counted) > 5;
    const char *time = counted + (is_of_calls ? 4 : 0);
    time += is_of_calls && *time == '-';
    if (strcasecmp(counted, "ccs") != 0 && !parse_named(ND_TIME, time, &used)) {
        return false;
    }
    *unit = (nd_unit){used.shift - period.shift, 1, period.factor / used.factor};
    return true;
}

bool nd_unit_parse(nd_quantity quantity, const char *text, nd_unit *unit) {
    if (quantity == ND_RATE) {
        return parse_rate(text, unit);
    }
    return parse_named(quantity, text, unit) ||
           (quantity == ND_FREQUENCY && parse_frequency(text, unit)) ||
           (quantity == ND_LOAD && parse_usage(text, unit)) ||
           (quantity == ND_SIZE && strcmp(skip_prefix(text, unit), "B") == 0);
}

/* Copies the unit without its spaces, the no-break one among them. False if it is too long. */
static bool squeeze(const char *text, char unit[LONGEST_UNIT + 1]) {
    int length = 0;
    for (; *text != '\0'; text++) {
        if (text[0] == '\xc2' && text[1] == '\xa0') {
            text++;
        } else if (*text != ' ' && *text != '\t') {
            if (length == LONGEST_UNIT) {
                return false;
            }
            unit[length++] = *text;
        }
    }
    unit[length] = '\0';
    return true;
}

static nd_status check_range(nd_quantity quantity, double value, const char *text, bool is_bare,
                             nd_error *error) {
    if (isnan(value)) {
        return ND_FAIL(error, "expected %s", EXPECTED[quantity]);
    }
    if (quantity == ND_GROWTH && value <= -1) {
        return ND_FAIL(error, "%.60s would leave no traffic: write a fall such as -5%%", text);
    }
    if (value < 0 && quantity != ND_GROWTH) {
        return ND_FAIL(error, "%.60s is negative", text);
    }
    /* Far above any real quantity, and low enough that sums and squares stay finite. */
    if (value > (quantity == ND_COUNT ? INT_MAX : 1e30)) {
        return ND_FAIL(error, "%.60s is too large", text);
    }
    if (quantity == ND_COUNT && value != trunc(value)) {
        return ND_FAIL(error, "%.60s is not a whole number", text);
    }
    const bool may_be_whole = quantity == ND_UTILIZATION || quantity == ND_GROWTH ||
                              (quantity == ND_AVAILABILITY && value <= 100);
    if (is_bare && ((quantity == ND_PROBABILITY && value >= 1) || (may_be_whole && value > 1))) {
        return ND_FAIL(error, "%g would be %g%% (did you mean %g%%?)", value, value * 100, value);
    }
    if ((quantity == ND_PROBABILITY || quantity == ND_AVAILABILITY) && value > 1) {
        return ND_FAIL(error, "%.60s is more than 100%%", text);
    }
    return ND_OK;
}

/* As in "five nines", "4 nines" or "three 9s". */
static bool parse_nines(const char *text, double *value) {
    static const char *const COUNTS[] = {"|one|1|",   "|two|2|",   "|three|3|",
                                         "|four|4|",  "|five|5|",  "|six|6|",
                                         "|seven|7|", "|eight|8|", "|nine|9|"};
    const int length = (int)strcspn(text, " -_");
    char count[8];
    char rest[LONGEST_UNIT + 1];
    snprintf(count, sizeof count, "%.*s", length, text);
    if (text[length] == '\0' || !squeeze(text + length + 1, rest) ||
        !is_spelled("|nines|nine|9s|9's|", rest)) {
        return false;
    }
    for (int at = 0, power = 1; at < ND_COUNT_OF(COUNTS); at++) {
        power *= 10;
        if (is_spelled(COUNTS[at], count)) {
            *value = (power - 1.0) / power;
            return true;
        }
    }
    return false;
}

/* Of what is more than a number and its unit, only a time or some nines can be read. */
static nd_status parse_compound(nd_quantity quantity, const char *text, nd_unit bare, double *value,
                                nd_error *error) {
    if (quantity == ND_AVAILABILITY && parse_nines(text, value)) {
        return ND_OK;
    }
    double seconds = 0;
    if (quantity != ND_TIME || !nd_time_span_parse(text, bare.factor, &seconds)) {
        return ND_FAIL(error, "\"%.60s\" is not %s", text, EXPECTED[quantity]);
    }
    ND_TRY(check_range(quantity, seconds, text, false, error));
    *value = seconds;
    return ND_OK;
}

/* "100GE" is a rate, though "GE" alone is more likely a name than a unit. */
static bool parse_suffix(nd_quantity quantity, const char *text, nd_unit *unit) {
    if (quantity == ND_RATE && is_spelled("|ge|gbe|gige|", text)) {
        *unit = (nd_unit){9, 1, 1};
        return true;
    }
    return nd_unit_parse(quantity, text, unit);
}

nd_status nd_quantity_parse_in(nd_quantity quantity, const char *text, nd_unit bare, double *value,
                               nd_error *error) {
    text += strspn(text, " \t");
    double number = 0;
    const char *end = nd_number_scan(text, bare.shift, &number);
    char spelled[LONGEST_UNIT + 1] = "";
    nd_unit unit = bare;
    if (end == NULL || !squeeze(end, spelled) ||
        (spelled[0] != '\0' && !parse_suffix(quantity, spelled, &unit))) {
        return parse_compound(quantity, text, bare, value, error);
    }
    /* Nobody writes 99.95 for anything but per cent. */
    if (quantity == ND_AVAILABILITY && number >= 50 && number <= 100 && unit.shift == 0) {
        unit.shift = -2;
    }
    if (unit.shift != bare.shift) {
        nd_number_scan(text, unit.shift, &number);
    }
    number = number * unit.factor / unit.divisor;
    ND_TRY(check_range(quantity, number, text, spelled[0] == '\0' && bare.shift == 0, error));
    *value = number;
    return ND_OK;
}

nd_status nd_quantity_parse(nd_quantity quantity, const char *text, double *value,
                            nd_error *error) {
    return nd_quantity_parse_in(quantity, text, ND_BASE_UNIT, value, error);
}

nd_status nd_quantity_check(nd_quantity quantity, double value, nd_error *error) {
    if (check_range(quantity, value, "", true, NULL) == ND_OK) {
        return ND_OK;
    }
    char text[ND_NUMBER_SIZE];
    snprintf(text, sizeof text, "%.15g", value);
    return check_range(quantity, value, text, true, error);
}
