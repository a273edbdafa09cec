/* nd_show, declared in quantity.h. */
#include "base/text/quantity.h"

#include <math.h>
#include <string.h>

/* Under any target that is set in practice, so that the digits would be noise. */
#define NEGLIGIBLE 1e-15
#define NEGLIGIBLE_S 1e-10

typedef struct {
    const char *symbol;
    double size;
    double from; /* the least value that is shown in this unit */
} scale;

/* The thresholds are where four digits would round up to the next unit. */
static const scale RATES[] = {{" Tb/s", 1e12, 0.99995e12},
                              {" Gb/s", 1e9, 0.99995e9},
                              {" Mb/s", 1e6, 0.99995e6},
                              {" kb/s", 1e3, 0.99995e3},
                              {" b/s", 1, 0}};
static const scale TIMES[] = {{" h", 3600, 7200},         {" min", 60, 600},
                              {" s", 1, 0.99995},         {" ms", 1e-3, 0.99995e-3},
                              {" \u00b5s", 1e-6, 1e-300}, {" s", 1, 0}};
static const scale FREQUENCIES[] = {
    {"/s", 1, 0.1}, {"/min", 1.0 / 60, 1.0 / 60}, {"/h", 1.0 / 3600, 1e-300}, {"/s", 1, 0}};
static const scale PLAIN[] = {{"", 1, 0}};
static const scale BYTES[] = {{" B", 1, 0}};
static const scale KILOMETRES[] = {{" km", 1, 0}};
static const scale ERLANGS[] = {{" E", 1, 0}};
static const scale PERCENT[] = {{"%", 0.01, 0}};

static const scale *const SCALES[] = {
    [ND_NUMBER] = PLAIN,         [ND_COUNT] = PLAIN,    [ND_RATE] = RATES,
    [ND_SIZE] = BYTES,           [ND_TIME] = TIMES,     [ND_FREQUENCY] = FREQUENCIES,
    [ND_LENGTH] = KILOMETRES,    [ND_LOAD] = ERLANGS,   [ND_PROBABILITY] = PERCENT,
    [ND_UTILIZATION] = PERCENT,  [ND_RATIO] = PLAIN,    [ND_COST] = PLAIN,
    [ND_AVAILABILITY] = PERCENT, [ND_GROWTH] = PERCENT,
};

/* Every digit before the point, in groups of three. */
static void write_grouped(double value, char *text) {
    char digits[24];
    const int count = snprintf(digits, sizeof digits, "%.0f", fabs(value));
    if (value < 0) {
        *text++ = '-';
    }
    for (int at = 0; at < count; at++) {
        if (at > 0 && (count - at) % 3 == 0) {
            *text++ = ',';
        }
        *text++ = digits[at];
    }
    *text = '\0';
}

/* With three digits of what it lacks, and rounded down, since it may be a bound. */
static nd_shown show_availability(double value) {
    const double decimals = fmin(10, fmax(2, -floor(log10(1 - value))));
    const double steps = pow(10, decimals);
    nd_shown shown;
    snprintf(shown.text, sizeof shown.text, "%.13g%%", floor(value * 100 * steps + 1e-3) / steps);
    return shown;
}

nd_shown nd_show(nd_quantity quantity, double value) {
    if (!isfinite(value)) {
        return isnan(value) ? (nd_shown){"-"} : (nd_shown){"unbounded"};
    }
    if (value != 0 && fabs(value) < (quantity == ND_TIME ? NEGLIGIBLE_S : NEGLIGIBLE)) {
        return (nd_shown){"almost 0"};
    }
    if (quantity == ND_AVAILABILITY && value > 0.5 && value < 1) {
        return show_availability(value);
    }
    const scale *unit = SCALES[quantity];
    while (fabs(value) < unit->from) {
        unit++;
    }
    const double scaled = value / unit->size;
    char number[32];
    if (fabs(scaled) >= 999.95 && fabs(scaled) < 1e15) {
        write_grouped(scaled, number);
    } else {
        snprintf(number, sizeof number, "%.4g", scaled == 0 ? 0 : scaled);
    }
    nd_shown shown;
    snprintf(shown.text, sizeof shown.text, "%s%s", number, unit->symbol);
    return shown;
}

/* What ends with a sign goes before the number, and letters after it. */
nd_shown nd_show_in(nd_currency_name currency, nd_quantity quantity, double value) {
    const size_t length = strlen(currency.text);
    if (quantity != ND_COST || length == 0 || !isfinite(value)) {
        return nd_show(quantity, value);
    }
    const bool is_sign = currency.text[length - 1] == '$' || (unsigned char)*currency.text > 0x7f;
    nd_shown shown;
    if (is_sign) {
        snprintf(shown.text, sizeof shown.text, "%s%s%.30s", value < 0 ? "-" : "", currency.text,
                 nd_show(quantity, fabs(value)).text);
    } else {
        snprintf(shown.text, sizeof shown.text, "%.30s %s", nd_show(quantity, value).text,
                 currency.text);
    }
    return shown;
}
